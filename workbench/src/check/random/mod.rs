//! Differential testing on generated programs (McKeeman, "Differential Testing for Software",
//! 1998). Nobody knows what a random program should do, but every way of running it must do the
//! same. A program on which they differ is shrunk, and reported.
//!
//! Each case has a number, and its program depends only on that number and the seed. The threads
//! take batches of cases. `batch` runs a batch in each of Landin's ways, and `worker` then asks
//! the peer and shrinks a counterexample.

mod batch;
mod grammar;
mod operators;
mod peer_grammar;
mod report;
mod worker;

use std::sync::atomic::AtomicUsize;

use landin_machine::engine::Engine;
use landin_machine::options::Options;

use crate::generate::search::Search;
use crate::host::Host;
use crate::peer::Judge;
use crate::way::Way;
pub use report::{Counterexample, Report, Tally};
use worker::Worker;

#[derive(Clone, Copy)]
pub struct RandomCheck<'c> {
    /// The others are compared with the first, so there must be at least one.
    pub ways: &'c [Way],
    /// The limit on steps is for the first way, and that on memory is for all the threads together.
    pub options: Options,
    pub search: Search,
    pub seed: u64,
    pub judge: Option<&'c Judge>,
    /// This is `Engine::new`, unless a test plants a fault.
    pub engine: &'c (dyn Fn(Options) -> Engine + Sync),
}

impl RandomCheck<'_> {
    /// Tries `cases` programs, and stops at the first on which the runs disagree.
    pub fn run(&self, cases: u64, host: &dyn Host) -> Report {
        let peer = self.judge.map(|judge| judge.peer);
        let grammars = peer.map_or_else(grammar::grammars, peer_grammar::grammars);
        let (search, options) =
            self.search.share_memory(host, Options { count: true, ..self.options });
        let (check, unanswered) = (RandomCheck { search, options, ..*self }, AtomicUsize::new(0));
        let tallies = search.run(host, cases, || Worker::new(check, &grammars, &unanswered));
        Report { seed: self.seed, ways: self.ways.len(), peer, outcome: tallies.map(Tally::sum) }
    }
}

#[cfg(test)]
mod tests {
    use landin_frontend::cps::Style;
    use landin_machine::options::MachineKind;

    use super::*;
    use crate::compare::planted_faults::{faulty_engine, shift_as_control};
    use crate::host::Bare;

    #[test]
    fn a_planted_fault_is_found_and_shrunk() {
        let ways = [MachineKind::Cek, MachineKind::Secd]
            .map(|machine| Way { machine, style: Style::Direct });
        let check = RandomCheck {
            ways: &ways,
            options: Options::default(),
            search: Search::default(),
            seed: 1,
            judge: None,
            engine: &|options| faulty_engine(options, ways[1], shift_as_control),
        };
        let Counterexample { program, difference, .. } =
            *check.run(50_000, &Bare).outcome.unwrap_err();
        assert!(program.contains("(shift") && program.len() < 200, "{program}");
        assert_eq!(difference.sides[1].0, ways[1].into());
    }
}

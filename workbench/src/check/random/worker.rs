//! One thread of the search. It generates programs, has them run and judged, and shrinks the first
//! on which the runs disagree.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::RandomCheck;
use super::batch::Checked;
use super::operators::as_program;
use super::report::{Counterexample, Tally, Unanswered};
use crate::compare::{Difference, Runner};
use crate::generate::search::Tester;
use crate::generate::{Dice, Grammar, Tree};
use crate::peer::{Opinion, Server};

/// The search stops when the peer has given no answer this many times, since each may be a long wait.
const MOST_UNANSWERED: usize = 5;

pub struct Worker<'w> {
    check: RandomCheck<'w>,
    /// The cases use these in turn.
    grammars: &'w [Grammar],
    peer: Option<Server<'w>>,
    /// How many programs have had no answer from the peer, on all the threads together.
    unanswered: &'w AtomicUsize,
}

impl<'w> Worker<'w> {
    pub fn new(
        check: RandomCheck<'w>,
        grammars: &'w [Grammar],
        unanswered: &'w AtomicUsize,
    ) -> Worker<'w> {
        Worker { check, grammars, peer: check.judge.map(Server::new), unanswered }
    }

    fn grammar(&self, case: u64) -> &'w Grammar {
        &self.grammars[(case % self.grammars.len() as u64) as usize]
    }

    fn tree(&self, case: u64) -> Tree {
        Dice::new(self.check.seed, case).program(self.grammar(case), self.check.search.size)
    }

    fn has_given_up(&self) -> bool {
        self.unanswered.load(Ordering::Relaxed) >= MOST_UNANSWERED
    }

    /// The peer is asked only if Landin's own ways agree.
    fn opinion(&mut self, program: &str, Checked { first, difference }: &Checked) -> Opinion {
        let opinion = match (difference, &mut self.peer) {
            (Some(difference), _) => Opinion::Differs(difference.clone()),
            (None, None) => Opinion::Agrees,
            (None, Some(peer)) => {
                peer.judge(program, self.check.ways[0], &first.output, &first.ending)
            }
        };
        if let Opinion::NoAnswer(_) = opinion {
            self.unanswered.fetch_add(1, Ordering::Relaxed);
        }
        opinion
    }

    /// A process of Guile that has run thousands of programs can give an answer that a new one does
    /// not. So a peer that differs is started afresh, and its second answer stands.
    fn confirmed_opinion(&mut self, program: &str, checked: &Checked) -> Opinion {
        match (self.opinion(program, checked), &mut self.peer) {
            (Opinion::Differs(_), Some(peer)) if checked.difference.is_none() => {
                peer.restart();
                self.opinion(program, checked)
            }
            (opinion, _) => opinion,
        }
    }

    fn shrink(&mut self, case: u64, mut difference: Difference) -> Counterexample {
        // If it is the peer that differs, then Landin's ways agree, and one of them is enough.
        let peer_differs = matches!(difference.sides[1].0, Runner::Peer(_));
        let ways = if peer_differs { &self.check.ways[..1] } else { self.check.ways };
        let (check, grammar) = (RandomCheck { ways, ..self.check }, self.grammar(case));
        let smallest = grammar.shrink(self.tree(case), |tree| {
            let program = [grammar.text(tree)];
            let checked = check.run_batch(&program).remove(0);
            let is_for_peer =
                peer_differs && !checked.first.ending.is_limit() && !self.has_given_up();
            if (is_for_peer || checked.difference.is_some())
                && let Opinion::Differs(found) = self.opinion(&program[0], &checked)
            {
                difference = found;
                return true;
            }
            false
        });
        Counterexample { case, program: as_program(&grammar.text(&smallest)), difference }
    }
}

impl Tester for Worker<'_> {
    type Tally = Tally;
    type Failure = Box<Counterexample>;

    fn test(&mut self, cases: &[u64]) -> Result<Tally, Self::Failure> {
        let mut tally = Tally::default();
        if self.has_given_up() {
            return Ok(Tally { skipped: cases.len() as u64, ..tally });
        }
        let programs: Vec<_> =
            cases.iter().map(|&case| self.grammar(case).text(&self.tree(case))).collect();
        let batch = self.check.run_batch(&programs);
        for ((&case, program), checked) in cases.iter().zip(&programs).zip(batch) {
            if self.has_given_up() {
                tally.skipped += 1;
            } else if checked.first.ending.is_limit() {
                tally.limited += 1;
            } else {
                match self.confirmed_opinion(program, &checked) {
                    Opinion::Agrees => tally.agreed += 1,
                    Opinion::Differs(found) => return Err(Box::new(self.shrink(case, found))),
                    Opinion::NoAnswer(reason) => {
                        let program = as_program(program);
                        tally.unanswered.push(Unanswered { case, program, reason });
                    }
                }
            }
        }
        Ok(Tally { version: self.peer.as_ref().and_then(|peer| peer.version.clone()), ..tally })
    }
}

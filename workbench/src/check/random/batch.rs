//! Running a batch of generated programs in each of Landin's ways. The programs become the forms
//! of one file, since that is far quicker than starting a machine for each.

use std::cell::RefCell;
use std::rc::Rc;

use landin_machine::engine::Engine;
use landin_machine::inspect::Value;
use landin_machine::options::MachineKind;

use landin_machine::world::{Access, System};

use super::RandomCheck;
use super::operators::DECLARATIONS;
use crate::compare::Difference;
use crate::ending::Ending;
use crate::way::Way;

/// The steps that the first way may take, unless the options have a limit.
const STEPS: u64 = 3000;
/// The other ways may take this many times more steps. One that needs even more is taken to loop.
const SLOWDOWN: u64 = 1000;
const LONGEST_VALUE: usize = 100_000;

/// What can be observed of one run.
pub struct Behaviour {
    pub output: String,
    pub ending: Ending,
    source_calls: Option<u64>,
}

/// What the runs of one program showed.
pub struct Checked {
    /// The behaviour of the first way.
    pub first: Behaviour,
    /// How another way differed from that.
    pub difference: Option<Difference>,
}

impl RandomCheck<'_> {
    pub(super) fn run_batch(&self, programs: &[String]) -> Vec<Checked> {
        // In CPS, a call makes the form begin with a new metacontinuation, whatever the form before
        // it left behind.
        let form = |program| format!("(begin (list-tabulate 0 list) {program})\n");
        let text: String = programs.iter().map(form).collect();
        let text = format!("{DECLARATIONS}{text}");
        let (first_way, steps) = (self.ways[0], self.options.max_steps.unwrap_or(STEPS));
        let firsts = self.behaviours(first_way, &text, &vec![Some(steps); programs.len()]);
        let mut all: Vec<_> =
            firsts.into_iter().flatten().map(|first| Checked { first, difference: None }).collect();
        let budget = |checked: &Checked| {
            (!checked.first.ending.is_limit()).then(|| steps.saturating_mul(SLOWDOWN))
        };
        let budgets: Vec<_> = all.iter().map(budget).collect();
        for &way in &self.ways[1..] {
            for (checked, other) in all.iter_mut().zip(self.behaviours(way, &text, &budgets)) {
                if let (None, Some(other)) = (&checked.difference, other) {
                    checked.difference = difference([first_way, way], &checked.first, &other);
                }
            }
        }
        all
    }

    /// Runs each form of the text with its budget of steps. A form that has none is skipped.
    fn behaviours(&self, way: Way, text: &str, budgets: &[Option<u64>]) -> Vec<Option<Behaviour>> {
        let mut engine = (self.engine)(way.options(self.options));
        let system = Rc::new(RefCell::new(System::new(Access::NONE, self.options.max_memory)));
        engine.runtime().enter(system.clone());
        let source = engine.runtime().frontend.sources.add("<generated>", text.into());
        let thunks = engine.load_text(source, false).expect("generated programs are well formed");
        let (library, forms): (Vec<_>, Vec<_>) = thunks.iter().partition(|thunk| thunk.is_library);
        library.into_iter().for_each(|thunk| _ = engine.run_thunk(thunk));
        let run = |(form, &budget): (_, &Option<u64>)| {
            engine.runtime().options.max_steps = Some(budget?);
            let outcome = engine.run_thunk(form);
            let ending = match (&outcome, self.judge) {
                (Ok(value), Some(_)) => in_full(&mut engine, *value),
                _ => Ending::brief(&mut engine, &outcome),
            };
            let output =
                String::from_utf8_lossy(&std::mem::take(&mut system.borrow_mut().kept[0])).into();
            let source_calls =
                (way.machine == MachineKind::Cek).then_some(engine.runtime().counters.source_calls);
            Some(Behaviour { output, ending, source_calls })
        };
        forms.into_iter().zip(budgets).map(run).collect()
    }
}

/// A peer is shown the whole of a value. One that is too long for that counts as a limit.
fn in_full(engine: &mut Engine, value: Value) -> Ending {
    let text = engine.runtime().store().written_within(value, LONGEST_VALUE);
    text.map_or_else(|| Ending::Limit("the value is too long".into()), Ending::Value)
}

fn difference(ways: [Way; 2], a: &Behaviour, b: &Behaviour) -> Option<Difference> {
    let (what, texts) = match (a.source_calls, b.source_calls) {
        _ if a.ending != b.ending => {
            ("how the run ended", [a, b].map(|run| run.ending.to_string()))
        }
        _ if a.output != b.output => ("the output", [a, b].map(|run| run.output.clone())),
        (Some(x), Some(y)) if x != y => {
            ("the number of source calls", [x, y].map(|n| n.to_string()))
        }
        _ => return None,
    };
    let [first, second] = texts;
    Some(Difference {
        what: what.into(),
        sides: [(ways[0].into(), first), (ways[1].into(), second)],
    })
}

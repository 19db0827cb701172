//! Whether an encoding keeps more and more on loops that the built-in operators run in constant space.

use std::cell::RefCell;
use std::rc::Rc;

use landin_machine::heap::Value;
use landin_machine::options::Options;

use super::subject::Subject;
use crate::commands::compare::Ending;
use crate::commands::console::{Failure, stopped};
use crate::commands::generate::features::{Operator, Role};
use crate::commands::program::Program;

const ROUNDS: usize = 1000;
const STEPS: u64 = 20_000_000;
/// Each loop has this where its memory is measured. No file has a reason to use the name.
const PROBE: &str = "(|measure memory| n) ";

pub struct Leak {
    pub program: String,
    pub bytes_per_round: usize,
}

/// `operators` are the same ones twice: as they are built in, and as the file has them.
pub fn find(
    file: &Program,
    options: Options,
    operators: [&[Operator]; 2],
) -> Result<Vec<Leak>, Failure> {
    let mut built_in = Meter::new(Subject::built_in(options))?;
    let mut encoded = Meter::new(Subject::of_encoding(file, options)?)?;
    let pairs = loops(operators[0]).into_iter().zip(loops(operators[1]));
    let leak = |(plain, program): (String, String)| {
        built_in.growth(&plain).filter(|&bytes| bytes == 0)?;
        let bytes_per_round = encoded.growth(&program).filter(|&bytes| bytes > 0)?;
        Some(Leak { program: program.replace(PROBE, ""), bytes_per_round })
    };
    Ok(pairs.filter_map(leak).collect())
}

fn loops(operators: &[Operator]) -> Vec<String> {
    let repeat =
        |body: String| format!("(let loop ((n {})) {PROBE}(when (> n 0) {body}))", ROUNDS + 1);
    let again = "(loop (- n 1))";
    let mut loops = Vec::new();
    for &capture in operators.iter().filter(|operator| operator.role != Role::Delimiter) {
        let capturing = |body| capture.around("tag", "k", body);
        if capture.role == Role::Whole {
            loops.extend([
                repeat(capturing(again)),
                repeat(format!("{} {again}", capturing("(k n)"))),
            ]);
            continue;
        }
        let fits = |other: &&Operator| {
            other.role == Role::Delimiter && other.is_tagged() == capture.is_tagged()
        };
        let is_own = |other: &&Operator| {
            crate::commands::generate::features::FAMILIES.contains(&[other.name, capture.name])
        };
        let Some(delimiter) = operators.iter().filter(fits).max_by_key(is_own) else { continue };
        let delimited = |body: &str| delimiter.around("tag", "", body);
        let producer = delimited(&format!("(let produce () {} (produce))", capturing("k")));
        let bodies = [
            delimited(&repeat(format!("{} {again}", capturing("(k n)")))),
            repeat(format!("{} {again}", delimited(&capturing("(k n)")))),
            format!(
                "(let ((next {producer})) {})",
                repeat(format!("(set! next {}) {again}", delimited("(next n)")))
            ),
        ];
        let with_tag = |body| format!("(let ((tag (make-continuation-prompt-tag))) {body})");
        loops.extend(bodies.map(|body| if capture.is_tagged() { with_tag(body) } else { body }));
    }
    loops
}

struct Meter {
    subject: Subject,
    /// The live bytes, one round after each request for a collection.
    readings: Rc<RefCell<Vec<usize>>>,
}

impl Meter {
    fn new(mut subject: Subject) -> Result<Meter, Failure> {
        let readings = Rc::new(RefCell::new(Vec::new()));
        let (log, engine) = (readings.clone(), &mut subject.engine);
        let probe = engine.host_procedure(Rc::new(move |rt, arguments| {
            match arguments.first().and_then(|n| n.as_fixnum()).map(|n| n as usize % (ROUNDS - 1)) {
                Some(1) => rt.heap.request_major_collection(),
                Some(0) => log.borrow_mut().push(rt.heap.used_bytes()),
                _ => {}
            }
            Ok(Value::UNSPECIFIED)
        }));
        let probe = probe.map_err(|stop| stopped(&stop, &engine.runtime().frontend.sources))?;
        engine.runtime().define("measure memory", probe);
        Ok(Meter { subject, readings })
    }

    /// Bytes kept for each round, if the loop ends with a value.
    fn growth(&mut self, program: &str) -> Option<usize> {
        let (behaviour, _) = self.subject.run(program, STEPS);
        match (behaviour.ending, &self.readings.take()[..]) {
            (Ending::Value(_), [first, last]) => Some(last.saturating_sub(*first) / (ROUNDS - 1)),
            _ => None,
        }
    }
}

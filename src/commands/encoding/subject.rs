//! A machine with one set of operators, which runs programs each from a fresh state.

use std::cell::RefCell;
use std::fmt::{self, Display};
use std::rc::Rc;

use landin_frontend::cps::Style;
use landin_machine::engine::{Engine, Thunk};
use landin_machine::heap::{Heap, Value};
use landin_machine::number::random::Random;
use landin_machine::options::{MachineKind, Options};
use landin_machine::printer::abbreviated;
use landin_machine::stop::Stop;
use landin_machine::world::{Access, System};

use crate::commands::compare::Ending;
use crate::commands::console::{Failure, stopped};
use crate::commands::generate::features::Operator;
use crate::commands::program::Program;

/// The steps that the file's own forms may take.
const SETUP_STEPS: u64 = 10_000_000;
/// So many parts of a value are compared.
const MOST_PARTS: usize = 2000;

pub struct Subject {
    pub engine: Engine,
    system: Rc<RefCell<System>>,
    /// The file's forms. They are expanded once, and run before each program.
    setup: Vec<Thunk>,
    seed: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Behaviour {
    pub output: String,
    pub ending: Ending,
}

impl Behaviour {
    /// Whether it looked for a delimiter where there was none.
    pub fn is_undelimited(&self) -> bool {
        matches!(&self.ending, Ending::Error(message) if message.contains("has no prompt"))
    }
}

impl Display for Behaviour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.ending {
            Ending::Value(text) => write!(out, "{text}"),
            other => write!(out, "{other}"),
        }?;
        match self.output.char_indices().nth(100) {
            Some((end, _)) => write!(out, ", after printing {}…", &self.output[..end]),
            None if self.output.is_empty() => Ok(()),
            None => write!(out, ", after printing {}", self.output),
        }
    }
}

impl Subject {
    /// Here the top level is no delimiter, so a program that would rely on it shows up.
    pub fn built_in(options: Options) -> Subject {
        let options = Options { top_level_resets: false, ..options };
        Subject::of_encoding(&Program::default(), options).expect("an empty file has no errors")
    }

    /// The file may read others, as `include` does, and touch nothing else.
    pub fn of_encoding(file: &Program, options: Options) -> Result<Subject, Failure> {
        let mut engine =
            Engine::new(Options { machine: MachineKind::Cek, style: Style::Direct, ..options });
        let access = Access { reads_files: true, ..Access::NONE };
        let system = Rc::new(RefCell::new(System::new(access, options.max_memory)));
        let source = file.prepare(&mut engine, system.clone());
        let mut subject = Subject { engine, system, setup: Vec::new(), seed: file.seed };
        let loaded = subject.engine.load_text(source, true).and_then(|setup| {
            subject.setup = setup;
            subject.start_afresh()
        });
        loaded.map_err(|stop| match stop {
            Stop::Exit(_) => Failure::new(
                crate::commands::status::Status::Usage,
                format!("{} calls `exit`, so it cannot be tested", file.name),
            ),
            _ => stopped(&stop, &subject.engine.runtime().frontend.sources),
        })?;
        Ok(subject)
    }

    pub fn own_operators(&mut self) -> Vec<Operator> {
        let frontend = &mut self.engine.runtime().frontend;
        let own = |operator: Operator| {
            Some(Operator { is_procedure: !frontend.own_meaning(operator.name)?, ..operator })
        };
        Operator::all().filter_map(own).collect()
    }

    fn start_afresh(&mut self) -> Result<(), Stop> {
        let rt = self.engine.runtime();
        (rt.options.max_steps, rt.random) = (Some(SETUP_STEPS), Random::new(self.seed));
        let outcome =
            self.setup.iter().try_for_each(|thunk| self.engine.run_thunk(thunk).map(drop));
        self.system.borrow_mut().kept.iter_mut().for_each(Vec::clear);
        outcome
    }

    /// What the program does, and in how many steps.
    pub fn run(&mut self, program: &str, most_steps: u64) -> (Behaviour, u64) {
        let outcome = self.start_afresh().and_then(|()| {
            self.engine.runtime().options.max_steps = Some(most_steps);
            // The program comes last, and only it can fail.
            let mut outcome = Ok(Value::UNSPECIFIED);
            for thunk in self.engine.load_expression(program)? {
                outcome = self.engine.run_thunk(&thunk);
                self.engine.forget(thunk);
            }
            outcome
        });
        let ending = match outcome {
            Ok(value) => {
                Ending::Value(shape(&self.engine.runtime().heap, value, &mut { MOST_PARTS }))
            }
            _ => Ending::brief(&mut self.engine, &outcome),
        };
        let output = String::from_utf8_lossy(&self.system.borrow().kept[0]).into();
        (Behaviour { output, ending }, self.engine.runtime().counters.steps)
    }
}

/// The value as text, in which all procedures look alike.
fn shape(heap: &Heap, value: Value, parts: &mut usize) -> String {
    let (mut items, mut rest) = (Vec::new(), value);
    while let Some(pair) = rest.as_pair().filter(|_| *parts > 0) {
        *parts -= 1;
        items.push(landin_frontend::deep(|| shape(heap, pair.car(), parts)));
        rest = pair.cdr();
    }
    let end = match rest {
        _ if rest.is_pair() => "...".into(),
        _ if rest.is_procedure() => "#<procedure>".into(),
        _ => abbreviated(heap, rest),
    };
    match (&items[..], rest) {
        ([], _) => end,
        (_, Value::NIL) => format!("({})", items.join(" ")),
        _ => format!("({} . {end})", items.join(" ")),
    }
}

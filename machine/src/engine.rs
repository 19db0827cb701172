//! Joins the front end to a machine, and runs programs form by form.

use crate::cek::Cek;
use crate::heap::{Root, Value};
use crate::options::{MachineKind, Options};
use crate::runtime::Runtime;
use crate::stop::Stop;
use bumpalo::Bump;
use landin_frontend::core::{Builder, Lambda, Origin, Term};
use landin_frontend::span::SourceId;
use std::time::{Duration, Instant};

pub trait Machine {
    fn runtime(&mut self) -> &mut Runtime;

    /// Calls a procedure with a list of arguments, under a new top-level prompt. This may collect.
    fn run(&mut self, procedure: Value, arguments: Value) -> Result<Value, Stop>;
}

/// A machine's way to load the terms of one unit. Each is a lambda with no free local variables,
/// and the result is their closures. The last argument is what `Datum::Object`s stand for.
pub type Load = for<'a> fn(&mut Runtime, &[Term<'a>], &Builder<'a>, &[Value]) -> Vec<Value>;

pub struct Engine {
    machine: Box<dyn Machine>,
    /// Time spent reading, expanding, translating and loading, other than by `eval`.
    pub translation_time: Duration,
}

impl Engine {
    pub fn new(options: Options) -> Engine {
        Engine::on(match options.machine {
            MachineKind::Secd | MachineKind::Cek => Box::new(Cek::new(options)),
        })
    }

    pub fn on(machine: Box<dyn Machine>) -> Engine {
        Engine { machine, translation_time: Duration::ZERO }
    }

    pub fn runtime(&mut self) -> &mut Runtime {
        self.machine.runtime()
    }

    /// Runs a text in the front end's source map. The value of its last form is good until the
    /// next run. If `interactive`, later programs go on in the same top level.
    pub fn run(&mut self, source: SourceId, interactive: bool) -> Result<Value, Stop> {
        let mut started = Instant::now();
        let mut program = self.runtime().frontend.program(source, interactive)?;
        let mut value = Value::UNSPECIFIED;
        loop {
            let (library, thunks) = {
                let arena = Bump::new();
                let (builder, rt) = (Builder::new(&arena), self.runtime());
                let Some(unit) = rt.frontend.next_unit(&mut program, &builder)? else {
                    return Ok(value);
                };
                let terms = unit.library.iter().chain(&unit.forms);
                let thunks: Vec<Term> = terms.map(|term| thunk(&builder, term)).collect();
                let thunks = (rt.load)(rt, &thunks, &builder, &[]);
                let thunks = rt.heap.list(&thunks);
                (unit.library.len(), rt.heap.root(thunks))
            };
            self.translation_time += started.elapsed();
            value = self.run_thunks(thunks, library)?;
            started = Instant::now();
        }
    }

    /// The first `library` thunks define built-in names. They are neither counted nor limited.
    fn run_thunks(&mut self, mut thunks: Root, mut library: usize) -> Result<Value, Stop> {
        let mut value = Value::UNSPECIFIED;
        while let Some(pair) = self.runtime().heap.release(thunks).as_pair() {
            let rt = self.runtime();
            thunks = rt.heap.root(pair.cdr());
            let (counters, options) = (rt.counters, rt.options);
            rt.in_prelude = library > 0;
            if rt.in_prelude {
                rt.options.max_steps = None;
            }
            let outcome = self.machine.run(pair.car(), Value::NIL);
            let rt = self.runtime();
            if std::mem::take(&mut rt.in_prelude) {
                (rt.counters, rt.options, library) = (counters, options, library - 1);
            }
            match outcome {
                Ok(result) => value = result,
                Err(stop) => {
                    rt.heap.release(thunks);
                    return Err(stop);
                }
            }
        }
        Ok(value)
    }
}

fn thunk<'a>(build: &Builder<'a>, body: Term<'a>) -> Term<'a> {
    let origin = Origin::Library;
    build.lambda(
        body.span,
        Lambda { name: None, params: &[], rest: None, body, origin, takes_continuation: false },
    )
}

//! The state that primitives and both machines share.

use crate::engine::Load;
use crate::heap::{Heap, Place, Value};
use crate::library::builtins;
use crate::number::random::Random;
use crate::options::{Counters, Options};
use crate::stop::Trace;
use landin_frontend::core::{Builder, Form, GlobalId, Lambda};
use landin_frontend::{Frontend, Unit};

pub struct Runtime {
    pub heap: Heap,
    pub frontend: Frontend,
    pub options: Options,
    pub counters: Counters,
    pub random: Random,
    /// How the machine that owns this runtime loads code.
    pub load: Load,
    /// The machine is defining built-in names, which is no part of the program's own work.
    pub in_prelude: bool,
    globals: Vec<Place>,
    /// The procedure that raises the machine's errors, or `#f` while the program has no handlers.
    pub(crate) error_hook: Place,
    /// The object that was raised last, and where.
    pub(crate) last_raised: Place,
    pub(crate) last_trace: Trace,
}

impl Runtime {
    pub fn new(options: Options, load: Load) -> Runtime {
        let mut heap = Heap::new(options.max_memory);
        if options.stress {
            heap.stress();
        }
        Runtime {
            frontend: Frontend::new(builtins(options.style), options.style),
            options,
            counters: Counters::default(),
            random: Random::default(),
            load,
            in_prelude: false,
            globals: Vec::new(),
            error_hook: heap.permanent_place(Value::FALSE),
            last_raised: heap.permanent_place(Value::UNASSIGNED),
            last_trace: Trace::default(),
            heap,
        }
    }

    /// Where a global lives. It holds [`Value::UNASSIGNED`] until it is defined.
    pub fn global(&mut self, id: GlobalId) -> Place {
        while self.globals.len() <= id.0 as usize {
            self.globals.push(self.heap.permanent_place(Value::UNASSIGNED));
        }
        self.globals[id.0 as usize]
    }

    /// Loads what [`Frontend::eval_unit`] gave, as a thunk in the program's style. `objects` are
    /// what its `Datum::Object`s stand for.
    pub fn procedure_for<'a>(
        &mut self,
        unit: Unit<'a>,
        build: &Builder<'a>,
        objects: &[Value],
    ) -> Value {
        let (Unit { library: mut terms, forms }, load) = (unit, self.load);
        let Form::Lambda(thunk) = forms[0].form else { unreachable!("`eval_unit` gives a lambda") };
        terms.push(thunk.body);
        let body = build.begin(forms[0].span, &terms);
        load(self, &[build.lambda(forms[0].span, Lambda { body, ..*thunk })], build, objects)[0]
    }
}

//! The instruction for a primitive that has a quick case: `sink ← operation(operands)`.

use super::operands::{Branch, Operands, Return, Shape, Sink, To};
use super::operations::FORMS;
use crate::heap::{Heap, Value};
use crate::primitives::Primitive;
use crate::secd::compile::{Assembler, Source, Target};
use crate::secd::dispatch::{Here, Instruction, Pc};
use rustc_hash::FxHashMap;
use std::marker::PhantomData;
use std::sync::LazyLock;

pub trait Operation: Copy {
    const NAME: &str;
    /// The primitive itself, which defines the result.
    fn primitive() -> &'static Primitive;
    /// `None`, with nothing changed, leaves the work to the primitive.
    fn quickly(heap: &mut Heap, arguments: &[Value]) -> Option<Value>;
}

#[derive(Clone, Copy)]
struct Inlined<Op, O, S> {
    operands: O,
    sink: S,
    operation: PhantomData<Op>,
}

impl<Op: Operation, O: Operands, S: Sink> Instruction for Inlined<Op, O, S> {
    #[inline(always)]
    fn quickly(&self, mut here: Here<Self>) -> Pc {
        if S::POLLS && here.must_pause() {
            return here.slowly();
        }
        let arguments = self.operands.get(here.frame);
        match Op::quickly(here.heap(), arguments.as_ref()) {
            Some(value) => self.sink.deliver(value, here),
            None => here.slowly(),
        }
    }

    fn slowly(&self, here: Here<Self>) -> Pc {
        let arguments = self.operands.get(here.frame);
        match here.vm.call_primitive(Op::primitive(), arguments.as_ref(), here.pc, here.frame) {
            Ok(value) => {
                let (pc, frame) = self.sink.take(value, here.after(), here.frame);
                here.leave(pc, frame)
            }
            Err(elsewhere) => elsewhere,
        }
    }
}

/// One primitive with one shape of operands.
pub struct Form {
    pub name: &'static str,
    pub shapes: &'static [Shape],
    pub encode: fn(&mut Assembler, &[Source], Target),
}

pub fn encode<Op: Operation, O: Operands>(asm: &mut Assembler, sources: &[Source], target: Target) {
    let (operands, operation) = (O::encode(sources, asm), PhantomData::<Op>);
    match target {
        Target::Slot(slot) => asm.put(Inlined { operands, sink: To(slot), operation }),
        Target::Return => asm.put(Inlined { operands, sink: Return, operation }),
        Target::Branch(true, label) => {
            asm.put(Inlined { operands, sink: Branch::<true>(asm.label(label)), operation })
        }
        Target::Branch(false, label) => {
            asm.put(Inlined { operands, sink: Branch::<false>(asm.label(label)), operation })
        }
        Target::Repeat(sense, label) => {
            let label = asm.label(label);
            // Constant, so that the other operations get no such handlers.
            if const { !ends_loops(Op::NAME) } {
                unreachable!("`can_repeat` said so");
            } else if sense {
                asm.put(Inlined { operands, sink: Branch::<true, true>(label), operation })
            } else {
                asm.put(Inlined { operands, sink: Branch::<false, true>(label), operation })
            }
        }
    }
}

const fn ends_loops(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        b"=" | b"<" | b">" | b"<=" | b">=" | b"zero?" | b"eq?" | b"null?" | b"pair?" | b"%value"
    )
}

/// Whether the test has an instruction that branches backwards.
pub fn can_repeat(primitive: &Primitive) -> bool {
    ends_loops(primitive.shape.name)
}

/// The form that suits the operands best, and those of them that must be put in slots for it.
pub fn form_for(primitive: &Primitive, operands: &[Source]) -> Option<(&'static Form, Vec<usize>)> {
    static BY_NAME: LazyLock<FxHashMap<&str, &[Form]>> =
        LazyLock::new(|| FORMS.iter().map(|forms| (forms[0].name, *forms)).collect());
    let with_loads = |form: &'static Form| {
        let misfits = (0..operands.len()).filter(|&at| !form.shapes[at].fits(&operands[at]));
        let loads: Vec<_> = misfits.collect();
        loads.iter().all(|&at| form.shapes[at] == Shape::Slot).then_some((form, loads))
    };
    let forms = BY_NAME.get(primitive.shape.name)?.iter();
    let forms = forms.filter(|form| form.shapes.len() == operands.len());
    forms.filter_map(with_loads).min_by_key(|(_, loads)| loads.len())
}

/// `None` if the call is not inlined.
pub fn loads_for(primitive: &Primitive, operands: &[Source]) -> Option<Vec<usize>> {
    form_for(primitive, operands).map(|(_, loads)| loads)
}

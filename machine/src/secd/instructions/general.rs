//! The other instructions: primitives in general, globals, closures, `apply` and control.

use super::calls::Linkage;
use super::operands::{Any, Operand};
use crate::heap::{Location, Value};
use crate::primitives::Primitive;
use crate::secd::Secd;
use crate::secd::dispatch::{Here, Instruction};
use crate::secd::frame::{Frame, PROCEDURE, Pc};
use landin_frontend::core::{Control, Family, GlobalId};
use std::ops::ControlFlow::Continue;

impl Secd {
    /// A primitive may allocate much, so each call is a safe point. `Err` is where to go instead
    /// of using the result.
    #[inline(always)]
    pub(super) fn call_primitive(
        &mut self,
        primitive: &Primitive,
        arguments: &[Value],
        pc: Pc,
        frame: Frame,
    ) -> Result<Value, Pc> {
        if self.rt.heap.alarm.is_ringing() {
            return Err(self.safe_point(pc, frame));
        }
        primitive.call(&mut self.rt, arguments).map_err(|fault| self.fail(fault, pc, frame))
    }
}

/// `to ← primitive(operands)`, with the free slots from `scratch` for the arguments.
#[derive(Clone, Copy)]
pub struct Compute {
    pub primitive: &'static Primitive,
    pub operands: &'static [Any],
    pub scratch: u32,
    pub to: u32,
}

impl Instruction for Compute {
    #[inline(always)]
    fn slow_path(&self, here: Here<Self>) -> Pc {
        let frame = here.frame;
        self.operands
            .iter()
            .zip(self.scratch..)
            .for_each(|(o, slot)| frame.set(slot, o.get(frame)));
        let arguments = frame.slots(self.scratch, self.operands.len());
        match here.vm.call_primitive(self.primitive, arguments, here.pc, frame) {
            Ok(value) => finish(here, self.to, value),
            Err(elsewhere) => elsewhere,
        }
    }
}

#[inline(always)]
fn finish<I: Instruction>(here: Here<I>, to: u32, value: Value) -> Pc {
    let (next, frame) = (here.after(), here.frame);
    frame.set(to, value);
    here.with_result(value).leave(next, frame)
}

/// `to ← primitive(elements of list)`
#[derive(Clone, Copy)]
pub struct Spread {
    pub primitive: &'static Primitive,
    pub list: Any,
    pub to: u32,
}

impl Instruction for Spread {
    fn slow_path(&self, here: Here<Self>) -> Pc {
        if here.needs_safe_point() {
            return here.vm.safe_point(here.pc, here.frame);
        }
        match self.primitive.apply(&mut here.vm.rt, self.list.get(here.frame)) {
            Ok(value) => finish(here, self.to, value),
            Err(fault) => here.vm.fail(fault, here.pc, here.frame),
        }
    }
}

/// `location ← from`. If it `assigns` a global, that must have a value already.
#[derive(Clone, Copy)]
pub struct Store {
    pub location: Location,
    pub from: u32,
    pub assigns: Option<GlobalId>,
}

impl Instruction for Store {
    #[inline(always)]
    fn fast_path(&self, mut here: Here<Self>) -> Pc {
        let value = here.frame.get(self.from);
        if self.location.get() != Value::UNASSIGNED && here.heap().try_store(self.location, value) {
            here.next()
        } else {
            here.take_slow_path()
        }
    }

    fn slow_path(&self, mut here: Here<Self>) -> Pc {
        let (next, frame) = (here.after(), here.frame);
        if let Some(global) = self.assigns.filter(|_| self.location.get() == Value::UNASSIGNED) {
            return here.vm.fail(here.vm.rt.unbound(global), here.pc, frame);
        }
        here.heap().store(self.location, frame.get(self.from));
        here.leave(next, frame)
    }
}

/// A closure with more captured values than this is read one field at a time.
pub const MOST_UNPACKED: usize = 12;

/// Copies the running closure's `N` captured values to the slots from `first`.
#[derive(Clone, Copy)]
pub struct Unpack<const N: usize> {
    pub first: u32,
}

impl<const N: usize> Instruction for Unpack<N> {
    #[inline(always)]
    #[allow(unsafe_code)]
    fn fast_path(&self, here: Here<Self>) -> Pc {
        let slots = here.frame.above(self.first);
        // SAFETY: this is a function's first instruction, and every call of a function that has
        // captured values passes one of its own closures.
        let values: [Value; N] = unsafe {
            let closure = here.frame.get(PROCEDURE).to_object(crate::heap::Kind::Closure);
            std::array::from_fn(|index| closure.get_unchecked(1 + index))
        };
        values.into_iter().zip(0..).for_each(|(value, slot)| slots.set(slot, value));
        here.next()
    }
}

/// Calls a procedure with the elements of a list.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Apply<L> {
    pub procedure: Any,
    pub list: Any,
    pub blames: bool,
    pub linkage: L,
}

impl<L: Linkage> Instruction for Apply<L> {
    #[inline(always)]
    fn slow_path(&self, here: Here<Self>) -> Pc {
        if here.needs_safe_point() {
            return here.vm.safe_point(here.pc, here.frame);
        }
        if self.blames {
            here.vm.last_call = here.pc;
        }
        let (procedure, list) = (self.procedure.get(here.frame), self.list.get(here.frame));
        let frame = self.linkage.open(here.frame, here.after());
        let entry = here.vm.apply(frame, procedure, list);
        here.vm.follow(entry)
    }
}

/// `to ← operator(operands)`, for a control operator that only looks at the metacontinuation.
#[derive(Clone, Copy)]
pub struct Query {
    pub operator: Control,
    pub operands: [Any; 3],
    pub to: u32,
}

impl Instruction for Query {
    #[inline(always)]
    fn slow_path(&self, here: Here<Self>) -> Pc {
        let operands = self.operands.map(|operand| operand.get(here.frame));
        let value = here.vm.k.query(&mut here.vm.rt.heap, self.operator, &operands);
        finish(here, self.to, value)
    }
}

/// The operators that have a handler with their rule alone, by number. `None` stands for the
/// handler that holds every rule.
pub const fn specialised(which: usize) -> Option<Control> {
    match which {
        1 => Some(Control::Prompt),
        2 => Some(Control::CallCC),
        3.. if which - 3 < Family::ALL.len() => Some(Family::ALL[which - 3].operator),
        _ => None,
    }
}

/// A control operator that is not a query. If it `captures` nothing, the frames that it discards
/// are not saved. `WHICH` is its number in [`specialised`].
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Perform<L, const WHICH: usize> {
    pub operands: [Any; 3],
    pub operator: Control,
    pub captures: bool,
    pub blames: bool,
    pub linkage: L,
}

impl<L: Linkage, const WHICH: usize> Instruction for Perform<L, WHICH> {
    #[inline(always)]
    fn slow_path(&self, here: Here<Self>) -> Pc {
        if here.needs_safe_point() {
            return here.vm.safe_point(here.pc, here.frame);
        }
        let operator = const { specialised(WHICH) }.unwrap_or(self.operator);
        let operands = self.operands.map(|operand| operand.get(here.frame));
        let (frame, vm) = (self.linkage.open(here.frame, here.after()), here.vm);
        if self.blames {
            vm.last_call = here.pc;
        }
        // A fault is reported with the frames that led to it.
        if self.captures || !vm.k.has_prompt(operands[0]) {
            vm.flush(frame);
        }
        let Secd { k, rt, .. } = vm;
        let step = if let Some(family) = operator.family() {
            k.capture_and_leave(&mut rt.heap, family, operands[0], operands[1], self.captures)
        } else {
            k.perform(&mut rt.heap, operator, &operands)
        };
        vm.follow(Continue(step))
    }
}

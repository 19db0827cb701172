//! The dispatch loop.
//!
//! Code is a sequence of [`Encoded`] instructions, each beginning with the function that runs it.
//! That function returns the address of the next one to the loop in [`run`]. Where the compiler is
//! known to turn a call in tail position into a jump (`build.rs` decides, and `.ci/run` checks), it
//! calls the next function itself, which keeps the registers in registers.
//!
//! # Why this is sound
//!
//! The assembler alone makes code. It gives each instruction its own handler, points every jump at
//! an instruction, and ends no function with one that falls through. Code that is running is a root
//! of each collection. An instruction reads `last` only where the assembler has found it to be a copy
//! of a live slot, and a collection reads it from that slot again; test builds compare the two.
#![allow(unsafe_code)]

use super::Secd;
use super::stack::Frame;
use crate::heap::{Heap, Signature, Value};
use std::marker::PhantomData;

type Handler = unsafe fn(Pc, Frame, &mut Secd, Value) -> Pc;

/// The address of an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Pc(*const u8);

impl Pc {
    pub const HALT: Pc = Pc(std::ptr::null());

    pub fn at<T>(address: *const T) -> Pc {
        Pc(address.cast())
    }

    /// The code of a function follows its signature.
    #[inline(always)]
    pub fn entry(signature: *const Signature) -> Pc {
        Pc::at(signature.wrapping_add(1))
    }

    #[inline(always)]
    pub fn to_value(self) -> Value {
        Value::from_code(self.0)
    }

    #[inline(always)]
    pub fn from_value(value: Value) -> Pc {
        Pc(value.to_code())
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Encoded<I> {
    handler: Handler,
    instruction: I,
}

impl<I: Instruction> Encoded<I> {
    pub const fn new(instruction: I) -> Self {
        Encoded { handler: quickly::<I>, instruction }
    }
}

pub trait Instruction: Copy {
    /// The common case. It avoids calls outside tail position, since they make it save the
    /// registers.
    #[inline(always)]
    fn quickly(&self, here: Here<Self>) -> Pc {
        // SAFETY: a `Here<Self>` is made only at an instruction of this type.
        unsafe { slowly::<Self>(here.pc, here.frame, here.vm, here.last) }
    }

    /// The rest, from the start again. It ends in [`Here::leave`], or in one of the machine's rules.
    fn slowly(&self, here: Here<Self>) -> Pc {
        here.vm.pause(here.pc, here.frame)
    }
}

/// The registers, at an instruction of type `I`.
pub struct Here<'m, I> {
    pub pc: Pc,
    pub frame: Frame,
    pub vm: &'m mut Secd,
    /// A copy of the latest result, so that the next instruction need not wait for memory.
    pub last: Value,
    instruction: PhantomData<I>,
}

impl<I: Instruction> Here<'_, I> {
    #[inline(always)]
    pub fn heap(&mut self) -> &mut Heap {
        &mut self.vm.rt.heap
    }

    /// The address of the next instruction.
    #[inline(always)]
    pub fn after(&self) -> Pc {
        Pc(self.pc.0.wrapping_add(size_of::<Encoded<I>>()))
    }

    /// Whether the stack is full, the heap wants a collection, or there is an interrupt.
    #[inline(always)]
    pub fn must_pause(&self) -> bool {
        self.frame.address() > self.vm.rt.heap.alarm.limit()
    }

    #[inline(always)]
    pub fn with_result(self, last: Value) -> Self {
        Here { last, ..self }
    }

    #[inline(always)]
    pub fn next(self) -> Pc {
        let (next, frame) = (self.after(), self.frame);
        self.go(next, frame)
    }

    #[inline(always)]
    pub fn go(self, pc: Pc, frame: Frame) -> Pc {
        if cfg!(threaded) {
            // SAFETY: see the top of this file.
            unsafe { (*pc.0.cast::<Handler>())(pc, frame, self.vm, self.last) }
        } else {
            self.leave(pc, frame)
        }
    }

    /// Goes on by way of the loop.
    #[inline(always)]
    pub fn leave(self, pc: Pc, frame: Frame) -> Pc {
        (self.vm.frame, self.vm.last) = (frame, self.last);
        pc
    }

    #[inline(always)]
    pub fn slowly(self) -> Pc {
        // SAFETY: a `Here<I>` is made only at an instruction of type `I`.
        unsafe { rarely::<I>(self.pc, self.frame, self.vm, self.last) }
    }
}

/// # Safety
/// `pc` points to an `Encoded<I>`.
unsafe fn quickly<I: Instruction>(pc: Pc, frame: Frame, vm: &mut Secd, last: Value) -> Pc {
    debug_assert!(vm.stack.has_room(frame, vm.rt.largest_frame) || vm.rt.heap.alarm.is_ringing());
    // SAFETY: the caller's promise.
    let instruction = unsafe { &(*pc.0.cast::<Encoded<I>>()).instruction };
    instruction.quickly(Here { pc, frame, vm, last, instruction: PhantomData })
}

/// # Safety
/// As for [`quickly`].
#[inline(never)]
unsafe fn slowly<I: Instruction>(pc: Pc, frame: Frame, vm: &mut Secd, last: Value) -> Pc {
    // SAFETY: the caller's promise.
    let instruction = unsafe { &(*pc.0.cast::<Encoded<I>>()).instruction };
    instruction.slowly(Here { pc, frame, vm, last, instruction: PhantomData })
}

/// Keeps the way here off the straight path through an instruction.
///
/// # Safety
/// As for [`quickly`].
#[cold]
#[inline(never)]
unsafe fn rarely<I: Instruction>(pc: Pc, frame: Frame, vm: &mut Secd, last: Value) -> Pc {
    // SAFETY: the caller's promise.
    unsafe { slowly::<I>(pc, frame, vm, last) }
}

pub fn run(vm: &mut Secd, mut pc: Pc) {
    while pc != Pc::HALT {
        // SAFETY: see the top of this file.
        pc = unsafe { (*pc.0.cast::<Handler>())(pc, vm.frame, vm, vm.last) };
    }
}

//! Calls and jumps. Each first moves the arguments that are in other slots.

use crate::heap::Value;
use crate::secd::calls::irregular;
use crate::secd::compile::Move;
use crate::secd::dispatch::{Here, Instruction, Pc};
use crate::secd::stack::{Frame, PROCEDURE, RESULT, ReturnPoint};

pub trait Moves: Copy {
    fn apply(&self, frame: Frame);
}

impl<const N: usize> Moves for [Move; N] {
    #[inline(always)]
    fn apply(&self, frame: Frame) {
        let values: [Value; N] = std::array::from_fn(|index| frame.get(self[index].from));
        (0..N).for_each(|index| frame.set(self[index].to, values[index]));
    }
}

/// Any number, by way of the free slots from `scratch`.
#[derive(Clone, Copy)]
pub struct ManyMoves {
    pub moves: &'static [Move],
    pub scratch: u32,
}

impl Moves for ManyMoves {
    #[inline(always)]
    fn apply(&self, frame: Frame) {
        let moves = || self.moves.iter().zip(self.scratch..);
        moves().for_each(|(step, spare)| frame.set(spare, frame.get(step.from)));
        moves().for_each(|(step, spare)| frame.set(step.to, frame.get(spare)));
    }
}

/// Where a callee's frame goes.
pub trait Link: Copy {
    fn open(&self, frame: Frame, return_address: Pc) -> Frame;
}

/// In place of the caller's.
#[derive(Clone, Copy)]
pub struct Tail;

impl Link for Tail {
    #[inline(always)]
    fn open(&self, frame: Frame, _: Pc) -> Frame {
        frame
    }
}

impl Link for ReturnPoint {
    #[inline(always)]
    fn open(&self, frame: Frame, return_address: Pc) -> Frame {
        let callee = frame.above(self.base);
        callee.set(RESULT, return_address.to_value());
        callee
    }
}

/// A jump, or a call of a function that is known to take these arguments. A backward jump `POLLS`.
/// A call that `BLAMES` answers for any fault in the library code that it leads to.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Go<M, L, const POLLS: bool, const BLAMES: bool> {
    pub code: Pc,
    pub moves: M,
    pub link: L,
}

impl<M: Moves, L: Link, const POLLS: bool, const BLAMES: bool> Instruction
    for Go<M, L, POLLS, BLAMES>
{
    #[inline(always)]
    fn quickly(&self, here: Here<Self>) -> Pc {
        if POLLS && here.must_pause() {
            return here.slowly();
        }
        if BLAMES {
            here.vm.last_call = here.pc;
        }
        self.moves.apply(here.frame);
        let frame = self.link.open(here.frame, here.after());
        here.go(self.code, frame)
    }
}

/// A call of whatever is in a slot.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Call<M, L, const BLAMES: bool> {
    pub procedure: u32,
    pub count: u32,
    pub moves: M,
    pub link: L,
}

impl<M: Moves, L: Link, const BLAMES: bool> Instruction for Call<M, L, BLAMES> {
    #[inline(always)]
    fn quickly(&self, here: Here<Self>) -> Pc {
        if here.must_pause() {
            return here.slowly();
        }
        if BLAMES {
            here.vm.last_call = here.pc;
        }
        let procedure = here.frame.get(self.procedure);
        self.moves.apply(here.frame);
        let frame = self.link.open(here.frame, here.after());
        frame.set(PROCEDURE, procedure);
        match procedure.signature() {
            Some(signature) if signature.exactly == self.count => {
                here.go(Pc::entry(signature), frame)
            }
            _ => irregular(self.count as usize, frame, here.vm),
        }
    }
}

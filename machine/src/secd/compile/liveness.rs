//! Which slots hold a value that will be read again. The collector and captures keep no others,
//! which makes the machine safe for space.

use super::ops::{Callee, Listing, Move, Op, Source, Target};
use super::tidy::positions;
use crate::secd::notes::TRACKED_SLOTS;
use crate::secd::stack::{ARGUMENTS, PROCEDURE};

/// A bit for each tracked slot.
pub type Slots = u64;

fn bit(slot: u32) -> Slots {
    if slot < TRACKED_SLOTS { 1 << slot } else { 0 }
}

pub fn below(slot: u32) -> Slots {
    bit(slot).wrapping_sub(1)
}

fn read_by<'s>(sources: impl IntoIterator<Item = &'s Source>) -> Slots {
    let slot = |source: &Source| if let Source::Slot(slot) = *source { bit(slot) } else { 0 };
    sources.into_iter().map(slot).fold(0, |all, one| all | one)
}

fn before_moves(moves: &[Move], after: Slots) -> Slots {
    let written = moves.iter().fold(0, |all, step| all | bit(step.to));
    moves.iter().fold(after & !written, |all, step| all | bit(step.from))
}

/// What is live before each line, and after the last.
pub fn live_slots(listing: &Listing) -> Vec<Slots> {
    let positions = positions(listing);
    let mut live = vec![0; listing.lines.len() + 1];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (index, line) in listing.lines.iter().enumerate().rev() {
            let after = if line.op.falls_through() { live[index + 1] } else { 0 };
            let waiting = after & line.op.base().map_or(0, below);
            let before = match &line.op {
                Op::Label(_) => after,
                Op::Compute { operands, target, .. } => {
                    read_by(operands)
                        | match *target {
                            Target::Slot(slot) => after & !bit(slot),
                            Target::Return => 0,
                            Target::Branch(_, label) | Target::Repeat(_, label) => {
                                after | live[positions[label]]
                            }
                        }
                }
                Op::Spread { list, to, .. } => after & !bit(*to) | read_by([list]),
                Op::Query { operands, to, .. } => after & !bit(*to) | read_by(operands),
                Op::Store { from, .. } => after | bit(*from),
                Op::Unpack { first, .. } => after & below(*first) | bit(PROCEDURE),
                Op::Jump { moves, label } => before_moves(moves, live[positions[*label]]),
                Op::Call { moves, callee, count, has_closure, base } => {
                    let base = base.unwrap_or(0);
                    let first = base + if *has_closure { PROCEDURE } else { ARGUMENTS };
                    let passed = below(base + ARGUMENTS + count) & !below(first);
                    let callee = if let Callee::Slot(slot) = *callee { bit(slot) } else { 0 };
                    waiting | callee | before_moves(moves, passed)
                }
                Op::Apply { procedure, list, .. } => waiting | read_by([procedure, list]),
                Op::Perform { operands, .. } => waiting | read_by(operands),
            };
            has_changed |= std::mem::replace(&mut live[index], before) != before;
        }
    }
    live
}

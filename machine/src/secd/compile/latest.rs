//! Which slot was given the latest result. Instructions pass that value on in a register, so the
//! next one need not wait for memory.

use super::ops::{Listing, Op, Target};
use super::tidy::positions;

/// By line: the slot, if it is the same on every way there.
pub fn latest_results(listing: &Listing) -> Vec<Option<u32>> {
    let positions = positions(listing);
    // By line. The outer `None` is for one that no way has reached yet.
    let mut before: Vec<Option<Option<u32>>> = vec![None; listing.lines.len()];
    let mut pending = vec![(0, None)];
    while let Some((index, slot)) = pending.pop() {
        let slot = slot.filter(|_| before[index].is_none_or(|known| known == slot));
        if before[index].replace(slot) == Some(slot) {
            continue;
        }
        let op = &listing.lines[index].op;
        let (after, label) = match *op {
            Op::Compute { target: Target::Slot(to), .. }
            | Op::Spread { to, .. }
            | Op::Query { to, .. } => (Some(to), None),
            Op::Compute { target: Target::Branch(_, to) | Target::Repeat(_, to), .. } => {
                (slot, Some(to))
            }
            Op::Jump { ref moves, label } => {
                (slot.filter(|&slot| moves.iter().all(|step| step.to != slot)), Some(label))
            }
            Op::Label(_) | Op::Store { .. } => (slot, None),
            _ => (op.base(), None),
        };
        pending.extend(label.map(|label| (positions[label], after)));
        pending.extend(op.falls_through().then_some((index + 1, after)));
    }
    before.into_iter().map(Option::flatten).collect()
}

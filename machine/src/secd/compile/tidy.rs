//! Removes the jumps that the generator makes freely.

use super::ops::{Label, Line, Listing, Op, Target};

pub fn tidy(listing: &mut Listing) {
    shorten_jumps(listing);
    // Dropping code leaves labels unused, and dropping those brings jumps next to their labels.
    for _ in 0..3 {
        drop_unreachable(listing);
        drop_idle_jumps(listing);
    }
}

/// By label: the index of its line.
pub fn positions(listing: &Listing) -> Vec<usize> {
    let mut positions = vec![0; listing.labels];
    for (index, line) in listing.lines.iter().enumerate() {
        if let Op::Label(label) = line.op {
            positions[label] = index;
        }
    }
    positions
}

fn bare_jump(op: &Op) -> Option<Label> {
    match op {
        Op::Jump { moves, label } if moves.is_empty() => Some(*label),
        _ => None,
    }
}

/// Sends each jump past the forward jumps that it would land on. A backward jump stays, because
/// that is where a loop polls.
fn shorten_jumps(listing: &mut Listing) {
    let positions = positions(listing);
    let mut ends: Vec<Label> = (0..listing.labels).collect();
    let mut onward = None;
    for (index, line) in listing.lines.iter_mut().enumerate().rev() {
        if let Op::Label(label) = line.op {
            ends[label] = onward.unwrap_or(label);
            continue;
        }
        if let Some(label) = line.op.destination() {
            *label = ends[*label];
        }
        onward = bare_jump(&line.op).filter(|&label| positions[label] > index);
    }
}

fn drop_unreachable(listing: &mut Listing) {
    let positions = positions(listing);
    let (mut is_reached, mut is_named) =
        (vec![false; listing.lines.len()], vec![false; listing.labels]);
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if index < is_reached.len() && !std::mem::replace(&mut is_reached[index], true) {
            let op = &mut listing.lines[index].op;
            pending.extend(op.falls_through().then_some(index + 1));
            if let Some(&mut label) = op.destination() {
                is_named[label] = true;
                pending.push(positions[label]);
            }
        }
    }
    let mut is_reached = is_reached.into_iter();
    listing.lines.retain(|line| {
        is_reached.next() == Some(true) && !matches!(line.op, Op::Label(label) if !is_named[label])
    });
}

fn drop_idle_jumps(listing: &mut Listing) {
    let positions = positions(listing);
    let lines = std::mem::take(&mut listing.lines);
    // By line: the index of the first instruction from there on.
    let mut instruction = vec![lines.len(); lines.len() + 1];
    for (index, line) in lines.iter().enumerate().rev() {
        let is_label = matches!(line.op, Op::Label(_));
        instruction[index] = if is_label { instruction[index + 1] } else { index };
    }
    for (index, line) in lines.into_iter().enumerate() {
        let is_next =
            |label: Label| (index + 1..instruction[index + 1]).contains(&positions[label]);
        match (bare_jump(&line.op), listing.lines.last_mut()) {
            (Some(label), _) if is_next(label) => {}
            // A branch over a forward jump becomes the opposite branch.
            (Some(label), Some(Line { op: Op::Compute { target, .. }, .. }))
                if positions[label] > index
                    && let Target::Branch(sense, over) = *target
                    && is_next(over) =>
            {
                *target = Target::Branch(!sense, label)
            }
            _ => listing.lines.push(line),
        }
    }
}

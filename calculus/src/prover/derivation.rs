//! Proofs of equations in the source calculus.

use super::effort;
use crate::limits::{Limit, Limits};
use crate::reduce::{Reduction, Theory, source_step};
use crate::term::{Arena, Term, alpha_equal};

/// A proof of `M = N`: a reduction from each to the same term.
#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    pub left: Reduction<'a>,
    pub right: Reduction<'a>,
}

impl<'a> Derivation<'a> {
    /// Joins two reductions, less the steps that they take together at the end.
    pub(super) fn new(mut left: Reduction<'a>, mut right: Reduction<'a>) -> Derivation<'a> {
        while let (Some(l), Some(r)) = (left.steps.last(), right.steps.last())
            && alpha_equal(l.before, r.before)
        {
            left.steps.pop();
            right.steps.pop();
        }
        Derivation { left, right }
    }
}

/// Reduces two pure terms, whose images have the same normal form, to their own normal form.
/// Nothing here is trusted: [`super::check`] says whether the result is a proof.
pub fn derive<'a>(
    arena: &'a Arena,
    terms: [Term<'a>; 2],
    theory: Theory,
    limits: Limits,
) -> Result<Derivation<'a>, Limit> {
    let [mut left, mut right] = terms.map(Reduction::empty);
    if !alpha_equal(terms[0], terms[1]) {
        // A derivation spells out every term on the way, and is meant to be read.
        let limits = Limits { nodes: limits.nodes.min(effort(limits) / 25), ..limits };
        for side in [&mut left, &mut right] {
            side.extend(arena, limits, |term| source_step(arena, theory.rules(), term))?;
        }
    }
    Ok(Derivation::new(left, right))
}

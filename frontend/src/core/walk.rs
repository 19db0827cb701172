//! Looking through Core terms.

use super::{Form, GlobalId, Term};

/// Visits a term and all that is inside it, in written order and without recursion.
pub fn walk<'a>(term: Term<'a>, mut visit: impl FnMut(Term<'a>)) {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        visit(term);
        let start = pending.len();
        term.for_each_child(|child| pending.push(child));
        pending[start..].reverse();
    }
}

/// The global that a term itself reads, assigns or defines.
pub fn global_of(term: Term) -> Option<GlobalId> {
    match term.form {
        Form::Global(read) => Some(read.id),
        Form::SetGlobal(global, _) | Form::Define(global, _) => Some(global),
        _ => None,
    }
}

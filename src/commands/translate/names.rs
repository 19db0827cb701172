//! Names for the globals of a translated program. The user's own have the first claim.

use std::collections::{BTreeSet, HashSet};

use bumpalo::Bump;
use landin_frontend::core::unparse::{KEYWORDS, Unparser, operators_of};
use landin_frontend::core::{Form, Term, global_of, walk};
use landin_frontend::datum::Syntax;
use landin_frontend::{Frontend, Owner};

/// The terms as data. No global has a `reserved` name, or that of a primitive in use.
pub fn unparse<'a>(
    frontend: &Frontend,
    arena: &'a Bump,
    terms: &[Term<'a>],
    reserved: &[&'static str],
) -> Vec<Syntax<'a>> {
    let mut taken: HashSet<&str> = KEYWORDS.iter().chain(reserved).copied().collect();
    let mut globals = BTreeSet::new();
    for term in terms {
        walk(term, |term| {
            taken.extend(operators_of(term).map(|name| name as &str));
            globals.extend(global_of(term).map(|id| (frontend.global_owner(id), id)));
        });
    }
    let (keeping, clashing): (Vec<_>, Vec<_>) =
        globals.into_iter().partition(|&(_, id)| taken.insert(frontend.global_name(id)));
    let own = |(_, id)| (id, &*arena.alloc_str(frontend.global_name(id)));
    let other = |(owner, id)| {
        // `car` is the primitive, and `car/k` the procedure that takes a continuation.
        let name = frontend.global_name(id);
        let marked = (owner >= Owner::Builtin).then(|| format!("{name}/k"));
        let mut candidates = marked.into_iter().chain((2..).map(|n| format!("{name}_{n}")));
        let name = candidates.find(|name| !taken.contains(name.as_str())).unwrap_or_default();
        let name = &*arena.alloc_str(&name);
        taken.insert(name);
        (id, name)
    };
    let named = keeping.into_iter().map(own).chain(clashing.into_iter().map(other));
    let mut unparser = Unparser::scoped(arena, named, terms);
    terms.iter().map(|term| unparser.term(term)).collect()
}

/// Whether a variable of the user's has a name like those of the built-in `%` operators.
pub fn has_own_private_name(frontend: &Frontend, terms: &[Term]) -> bool {
    let mut found = false;
    for term in terms {
        walk(term, |term| {
            found |= matches!(term.form, Form::Local(var) if var.name.starts_with('%'));
            found |= global_of(term).is_some_and(|id| {
                frontend.global_owner(id) < Owner::Builtin
                    && frontend.global_name(id).starts_with('%')
            });
        });
    }
    found
}

//! Linking: finding the built-in definitions that a unit needs, and translating them to its style.
//!
//! The linker starts from the globals that the unit mentions, expands the definition of each, and
//! goes on with the globals that those mention. It looks at each term after its CPS translation,
//! which adds calls of the CPS runtime. A definition goes into the first unit that needs it, and
//! into no later one.

use crate::core::{ControlEffect, Form, GlobalId, Term, global_of, walk};
use crate::cps::{Style, Translator};
use crate::expander::{Expander, Expansion};
use crate::graph::components;
use crate::span::Span;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub(crate) struct Linker<'l, 'a, 'w> {
    pub expander: &'l mut Expander<'a, 'w>,
    /// Built-in definitions in direct style, expanded once each.
    expanded: FxHashMap<GlobalId, Term<'a>>,
    /// The globals that the program defines before it uses them, so that their built-in value is
    /// not needed.
    pub(super) overwritten: FxHashSet<GlobalId>,
    /// The built-ins that [`Linker::may_jump`] has visited. Until it first says yes, none of them
    /// can jump.
    jump_free: FxHashSet<GlobalId>,
}

/// Whether a term itself captures or discards a continuation.
pub(super) fn is_jump(term: Term) -> bool {
    use ControlEffect::{Pop, Push, Query};
    matches!(term.form, Form::Control(control, _) if !matches!(control.effect(), Query | Push | Pop))
}

fn is_procedure(definition: Term) -> bool {
    matches!(definition.form, Form::Define(_, value) if super::immutable::is_procedure(value))
}

impl<'l, 'a, 'w> Linker<'l, 'a, 'w> {
    pub fn new(expander: &'l mut Expander<'a, 'w>) -> Self {
        let (expanded, overwritten, jump_free) = Default::default();
        Linker { expander, expanded, overwritten, jump_free }
    }

    /// The `Define` that gives a global its built-in value, if it has one.
    fn definition(&mut self, id: GlobalId) -> Expansion<Option<Term<'a>>> {
        let global = self.expander.namespace.global(id);
        let Some(builtin) = global.initial else { return Ok(None) };
        if !global.owner.is_builtin() {
            let value = self.expander.builtin_value(Span::NONE, builtin);
            return Ok(Some(self.expander.build.term(Span::NONE, Form::Define(id, value))));
        }
        if !self.expanded.contains_key(&id) {
            self.expanded.extend(self.expander.builtin_definitions(builtin)?);
        }
        Ok(self.expanded.get(&id).copied())
    }

    /// Whether the built-in value of a global may jump, directly or through other built-ins. The
    /// caller must not ask again after a yes, since the search then stops with some of them
    /// unchecked.
    pub(super) fn may_jump(&mut self, global: GlobalId) -> Expansion<bool> {
        let (mut pending, mut jumps) = (vec![global], false);
        while let Some(global) = pending.pop().filter(|_| !jumps) {
            if self.jump_free.insert(global)
                && let Some(definition) = self.definition(global)?
            {
                walk(definition, |term| {
                    jumps |= is_jump(term);
                    pending.extend(global_of(term));
                });
            }
        }
        Ok(jumps)
    }

    pub fn translate(
        &mut self,
        style: Style,
        term: Term<'a>,
        how: impl FnOnce(&mut Translator<'a, '_>, Term<'a>) -> Term<'a>,
    ) -> Term<'a> {
        let namespace = &mut *self.expander.namespace;
        let mut runtime = |name: &str| {
            let name = namespace.names.symbol(name);
            namespace.builtin_cell(name)
        };
        how(&mut Translator::new(style, self.expander.build, &mut runtime), term)
    }

    /// The definitions that `forms` need and that no earlier unit has had. Each comes after those
    /// that it needs. Their globals are then marked as linked.
    pub fn library(mut self, style: Style, forms: &[Term<'a>]) -> Expansion<Vec<Term<'a>>> {
        let mut needed: IndexMap<GlobalId, Option<Term>, FxBuildHasher> = IndexMap::default();
        let need = |this: &Self, needed: &mut IndexMap<_, _, _>, id: GlobalId| {
            let global = this.expander.namespace.global(id);
            let is_missing =
                global.initial.is_some() && !global.linked && !this.overwritten.contains(&id);
            is_missing
                .then(|| needed.get_index_of(&id).unwrap_or_else(|| needed.insert_full(id, None).0))
        };
        let needs_of = |this: &Self, needed: &mut IndexMap<_, _, _>, term| {
            let mut edges = Vec::new();
            walk(term, |term| edges.extend(global_of(term).and_then(|id| need(this, needed, id))));
            edges
        };
        for form in forms {
            needs_of(&self, &mut needed, form);
        }
        let mut edges = Vec::new();
        while let Some((&id, _)) = needed.get_index(edges.len()) {
            let mut definition = self.definition(id)?;
            let namespace = &self.expander.namespace;
            if namespace.catalogue.needs_translation(&namespace.global(id).name) {
                definition = definition
                    .map(|term| self.translate(style, term, |cps, term| cps.definition(term)));
            }
            needed[edges.len()] = definition;
            edges.push(definition.map_or_else(Vec::new, |term| needs_of(&self, &mut needed, term)));
        }

        let mut library = Vec::new();
        for component in components(&edges) {
            // Within a cycle, a value may be computed by a procedure that mentions it, so
            // procedures come first. Of two values, the one that was found later is more likely to
            // be needed by the other.
            let terms = component.iter().rev().filter_map(|&index| needed[index]);
            library.extend(terms.clone().filter(|term| is_procedure(term)));
            library.extend(terms.filter(|term| !is_procedure(term)));
        }
        for &id in needed.keys().chain(&self.overwritten) {
            self.expander.namespace.global_mut(id).linked = true;
        }
        Ok(library)
    }
}

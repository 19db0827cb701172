//! Values, as expressions that would make them again.

use landin_frontend::core::{GlobalId, Origin};
use landin_frontend::cps::Style;
use landin_frontend::notation::printable;
use landin_machine::inspect::{Captured, Data, Value};

use super::operators::{DEFAULT_TAG, case_lambda};
use super::recipes::Recipe;
use super::{Env, Reader};
use crate::trace::term::{HOLE, Term, elided, form, list, symbol, text};

/// How many elements of one datum are shown, and how deep values may nest.
pub(super) const MOST_ELEMENTS: usize = 48;
const MOST_NESTING: usize = 24;
/// Going into a pair, a vector or a box counts for this much nesting.
const DATA_NESTING: usize = 4;

/// The name of a procedure that the library makes to stand for a continuation, such as an escape.
pub const PROXY: &str = "%proxy";

fn is_literal(value: Value) -> bool {
    matches!(value.data(), Data::Scalar | Data::String | Data::Bytevector)
}

impl<'r> Reader<'r> {
    /// Writes `κ` for this continuation of a translated program, and so leaves out all after it.
    pub fn up_to(self, kappa: Option<Value>) -> Self {
        Reader { kappa, ..self }
    }

    pub fn value(&mut self, value: Value) -> Term {
        if Some(value) == self.kappa {
            return symbol("κ");
        } else if is_literal(value) && self.watched(value).is_none() {
            return self.written(value);
        } else if self.nesting >= MOST_NESTING || !self.spend() {
            return elided();
        }
        let nesting = if value.is_procedure() { 1 } else { DATA_NESTING };
        let substitutions = self.substitutions.len();
        self.nesting += nesting;
        let term = self.name_of(value).unwrap_or_else(|| self.object(value));
        self.nesting -= nesting;
        // Those were made in other code.
        self.substitutions.truncate(substitutions);
        term
    }

    fn written(&self, value: Value) -> Term {
        text(&printable(&self.view.rt.store().abbreviated(value)))
    }

    /// The name that a procedure of the program's or the library's was defined with, and whether it
    /// is the library's.
    fn own_name(&self, value: Value) -> (Option<&'r str>, bool) {
        let signature = value.clauses().next().and_then(Value::signature);
        let signature = signature.filter(|s| matches!(s.origin, Origin::Source | Origin::Library));
        let own = signature.and_then(|signature| self.view.rt.store().name_of(signature.name));
        (own, signature.is_some_and(|signature| !signature.span.is_known()))
    }

    /// The global that is the best name for a value. One that is assigned may come to hold another.
    pub(super) fn global_name_of(&self, value: Value) -> Option<GlobalId> {
        let (rt, (own, is_built_in)) = (self.view.rt, self.own_name(value));
        let holders = rt.globals().filter(|(_, location)| location.get() == value);
        let holders = holders.map(|(id, _)| (id, rt.frontend.global_name(id)));
        let is_fit = |&(_, name): &(_, &str)| {
            (value.is_procedure() || !name.starts_with('%'))
                && !self.memory.sensitivity.assigns(name)
        };
        let rank = |&(_, name): &(_, &str)| (Some(name) != own && !is_built_in, name.len());
        holders.filter(is_fit).min_by_key(rank).map(|(id, _)| id)
    }

    /// The name by which the value goes whether or not it is shared, if it has one.
    fn name_of(&mut self, value: Value) -> Option<Term> {
        let (rt, (own, is_built_in)) = (self.view.rt, self.own_name(value));
        let stem = match value.data() {
            Data::Continuation => return Some(self.name_for("k", value)),
            Data::Pair { .. } | Data::Vector(_) | Data::Values(_) | Data::Box(_) => return None,
            _ if !value.is_pointer() => return None,
            _ if !value.is_procedure() && self.watched(value).is_some() => return None,
            Data::PromptTag { name } => Some(rt.store().name_of(name).unwrap_or("tag")),
            _ if own == Some(PROXY) => Some("k"),
            _ => own,
        };
        match (self.global_name_of(value), stem) {
            (Some(global), _) => Some(self.global(global, value)),
            // The insides of the CPS runtime mean little without its register.
            (None, Some(stem)) if is_built_in && rt.options.style != Style::Direct => {
                let name = self.name_for(stem, value);
                self.named.retain(|named| named.value != value);
                Some(name)
            }
            (None, stem) => Some(self.name_for(stem?, value)),
        }
    }

    /// The value written out, whether it has a name or not.
    pub(super) fn contents(&mut self, value: Value) -> Term {
        self.contents_and_recipe(value).0
    }

    pub(super) fn contents_and_recipe(&mut self, value: Value) -> (Term, Option<Recipe>) {
        let met = self.sharing.met.len();
        if let Some(datum) = self.datum(value, &mut { MOST_ELEMENTS }) {
            let needs_quote = !(matches!(value.data(), Data::Vector(_)) || is_literal(value));
            return (if needs_quote { form("quote", [datum]) } else { datum }, None);
        }
        self.sharing.met.truncate(met);
        match self.recipe(value) {
            Some(recipe) => (recipe.term(), Some(recipe)),
            None => (self.other_contents(value), None),
        }
    }

    fn other_contents(&mut self, value: Value) -> Term {
        if let Some((lambda, values)) = self.view.closure(value) {
            if let (&[tag], true) =
                (&values[..], self.is_direct() && self.own_name(value).0 == Some(PROXY))
            {
                let escape = form("abort-current-continuation", [self.value(tag), symbol(HOLE)]);
                return form("lambda", [list([symbol(HOLE)]), escape]);
            }

            let first =
                lambda.signature.required as usize + usize::from(lambda.signature.has_rest());
            let env = Env::of(lambda.body, first, &values);
            return self.in_code(true, |reader| reader.lambda(lambda, env));
        } else if let Some(k) = Captured::of(value) {
            let context = self.in_code(true, |reader| reader.resumed(k, symbol(HOLE)));
            return form("lambda", [list([symbol(HOLE)]), context]);
        }
        match value.data() {
            Data::Variable(contents) => self.value(contents),
            Data::CaseLambda { .. } => {
                case_lambda(value.clauses().map(|c| self.contents(c)).collect())
            }
            Data::Suspension { procedure, argument } => {
                super::operators::thunk(list([procedure, argument].map(|part| self.value(part))))
            }
            _ if value == Value::UNSPECIFIED => form("void", []),
            _ if value == Value::EOF => form("eof-object", []),
            _ if value == Value::DEFAULT_TAG => form(DEFAULT_TAG, []),
            _ => self.written(value),
        }
    }

    /// The value as it would be quoted, if the part of it that there is room for can be.
    fn datum(&mut self, value: Value, room: &mut usize) -> Option<Term> {
        let part = |reader: &mut Self, part: Value, room: &mut usize| {
            if reader.meet(part) { None } else { reader.datum(part, room) }
        };
        let mut all = |reader: &mut Self, parts: &mut dyn Iterator<Item = Value>| {
            let mut terms = Vec::new();
            for value in parts {
                if *room == 0 {
                    terms.push(elided());
                    return Some((terms, false));
                }
                *room -= 1;
                terms.push(part(reader, value, room)?);
            }
            Some((terms, true))
        };
        if let Some(name) = self.view.rt.store().name_of(value) {
            Some(symbol(name))
        } else if let Data::Vector(mut elements) = value.data() {
            Some(Term::Vector(all(self, &mut elements)?.0.into()))
        } else if value.is_pair() || value == Value::NIL {
            let (elements, end) = self.spine(value, MOST_ELEMENTS + 1);
            let (mut terms, is_complete) = all(self, &mut elements.into_iter())?;
            if let Some(end) = end.filter(|&end| is_complete && end != Value::NIL) {
                terms.extend([text("."), part(self, end, room)?]);
            }
            Some(list(terms))
        } else {
            is_literal(value).then(|| self.written(value))
        }
    }
}

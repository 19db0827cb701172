//! Values, as expressions that would make them again.

use landin_frontend::core::Origin;
use landin_frontend::cps::Style;
use landin_frontend::notation::printable;
use landin_machine::control::inspect::captured;
use landin_machine::heap::{Kind, Value};
use landin_machine::printer::abbreviated;

use super::operators::{DEFAULT_TAG, case_lambda};
use super::{Env, Reader};
use crate::commands::trace::term::{HOLE, Term, elided, form, list, symbol, text};

/// How many elements of one datum are shown, and how deep values may nest.
const MOST_ELEMENTS: usize = 48;
const MOST_NESTING: usize = 24;
/// Going into a pair, a vector or a box counts for this much nesting.
const DATA_NESTING: usize = 4;

fn is_literal(value: Value) -> bool {
    use Kind::*;
    match value.kind() {
        Some(kind) => matches!(
            kind,
            String | Bytevector | Float | PositiveBignum | NegativeBignum | Ratio | Complex
        ),
        None => {
            value.as_bool().is_some()
                || value.is_fixnum()
                || value.is_char()
                || value.as_float().is_some()
        }
    }
}

impl Reader<'_> {
    /// Writes `κ` for this continuation of a translated program, and so leaves out all after it.
    pub fn up_to(self, kappa: Option<Value>) -> Self {
        Reader { kappa, ..self }
    }

    pub fn value(&mut self, value: Value) -> Term {
        if Some(value) == self.kappa {
            return symbol("κ");
        } else if is_literal(value) {
            return self.written(value);
        } else if self.nesting >= MOST_NESTING || !self.spend() {
            return elided();
        }
        let nesting = if value.is_procedure() { 1 } else { DATA_NESTING };
        let substitutions = self.substitutions.len();
        self.nesting += nesting;
        let term = self.name_of(value).unwrap_or_else(|| self.contents(value));
        self.nesting -= nesting;
        // Those were made in other code.
        self.substitutions.truncate(substitutions);
        term
    }

    fn written(&self, value: Value) -> Term {
        text(&printable(&abbreviated(&self.view.rt.heap, value)))
    }

    /// A global variable. A private one has a definition, since no program could name it.
    pub(super) fn global(&mut self, name: &str, value: Value) -> Term {
        let is_direct = self.view.rt.options.style == Style::Direct;
        let is_built_in = value.signature().is_some_and(|signature| !signature.span.is_known());
        match name.starts_with('%') && is_direct && is_built_in && name != "%tag" {
            true => self.define(name.into(), value),
            false => self.free(name),
        }
    }

    /// The name by which the value goes, if it is not to be written out.
    fn name_of(&mut self, value: Value) -> Option<Term> {
        let rt = self.view.rt;
        let signature = value.clauses().next().and_then(Value::signature);
        let signature = signature.filter(|s| matches!(s.origin, Origin::Source | Origin::Library));
        let own = signature.and_then(|signature| rt.heap.name_of(signature.name));
        let is_built_in = signature.is_some_and(|signature| !signature.span.is_known());
        let stem = match value.kind()? {
            Kind::Continuation | Kind::Slice => return Some(self.name_for("k", value)),
            Kind::Vector | Kind::Values | Kind::Box => return None,
            Kind::PromptTag => {
                Some(rt.heap.name_of(value.as_object(Kind::PromptTag)?.get(0)).unwrap_or("tag"))
            }
            _ => own,
        };
        let holders = rt.globals().filter(|(_, place)| place.get() == value);
        let holders = holders.map(|(id, _)| rt.frontend.global_name(id));
        let holders = holders.filter(|name| value.is_procedure() || !name.starts_with('%'));
        match (holders.min_by_key(|&name| (Some(name) != own && !is_built_in, name.len())), stem) {
            (Some(global), _) => Some(self.global(global, value)),
            // The insides of the CPS runtime mean little without its register.
            (None, Some(stem)) if is_built_in && rt.options.style != Style::Direct => {
                let name = self.name_for(stem, value);
                self.named.retain(|&(_, named)| named != value);
                Some(name)
            }
            (None, stem) => Some(self.name_for(stem?, value)),
        }
    }

    /// The value written out, whether it has a name or not.
    pub(super) fn contents(&mut self, value: Value) -> Term {
        if let Some(datum) = self.datum(value, &mut { MOST_ELEMENTS }) {
            return if value.is(Kind::Vector) { datum } else { form("quote", [datum]) };
        } else if let Some((lambda, values)) = self.view.closure(value) {
            let first =
                lambda.signature.required as usize + usize::from(lambda.signature.has_rest());
            return self.lambda(lambda, Env::of(lambda.body, first, &values));
        } else if let Some((base, layers)) = captured(value) {
            let context = self.resumed(base, layers, symbol(HOLE));
            return form("lambda", [list([symbol(HOLE)]), context]);
        } else if let Some(pair) = value.as_pair() {
            let last = std::iter::successors(Some(pair), |pair| pair.cdr().as_pair());
            return match last.take(MOST_ELEMENTS).last().map(|pair| pair.cdr()) {
                Some(end) if end == Value::NIL || end.is_pair() => self.made("list", value.items()),
                _ => self.made("cons", [pair.car(), pair.cdr()].into_iter()),
            };
        }
        let Some(object) = value.kind().and_then(|kind| value.as_object(kind)) else {
            return match value {
                Value::UNSPECIFIED => form("void", []),
                Value::EOF => form("eof-object", []),
                Value::DEFAULT_TAG => form(DEFAULT_TAG, []),
                _ => self.written(value),
            };
        };
        match object.kind() {
            Kind::Variable => self.value(object.get(0)),
            Kind::Vector => self.made("vector", object.iter()),
            Kind::Values => self.made("values", object.iter()),
            Kind::Box => self.made("box", object.iter()),
            Kind::PromptTag => {
                let name = object.iter().filter(|name| name.is_true());
                self.made("make-continuation-prompt-tag", name)
            }
            Kind::Cases => case_lambda(value.clauses().map(|c| self.contents(c)).collect()),
            Kind::Suspension => {
                super::operators::thunk(list([1, 2].map(|index| self.value(object.get(index)))))
            }
            _ => self.written(value),
        }
    }

    fn made(&mut self, constructor: &str, mut parts: impl Iterator<Item = Value>) -> Term {
        let mut terms = vec![self.free(constructor)];
        while let Some(part) = parts.next().filter(|_| terms.len() <= MOST_ELEMENTS + 1) {
            if terms.len() > MOST_ELEMENTS || !self.spend() {
                terms.push(elided());
                break;
            }
            terms.push(self.value(part));
        }
        list(terms)
    }

    /// The value as it would be quoted, if the part of it that there is room for can be.
    fn datum(&mut self, value: Value, room: &mut usize) -> Option<Term> {
        let mut all = |reader: &mut Self, parts: &mut dyn Iterator<Item = Value>| {
            let mut terms = Vec::new();
            for part in parts {
                if *room == 0 {
                    terms.push(elided());
                    return Some((terms, false));
                }
                *room -= 1;
                terms.push(reader.datum(part, room)?);
            }
            Some((terms, true))
        };
        if let Some(name) = self.view.rt.heap.name_of(value) {
            Some(symbol(name))
        } else if let Some(vector) = value.as_object(Kind::Vector) {
            Some(Term::Vector(all(self, &mut vector.iter())?.0.into()))
        } else if value.is_pair() || value == Value::NIL {
            let (mut terms, is_complete) = all(self, &mut value.items())?;
            let pairs = std::iter::successors(value.as_pair(), |pair| pair.cdr().as_pair());
            let end = if is_complete { pairs.last().map(|pair| pair.cdr()) } else { None };
            if let Some(end) = end.filter(|&end| end != Value::NIL) {
                terms.extend([text("."), self.datum(end, room)?]);
            }
            Some(list(terms))
        } else {
            is_literal(value).then(|| self.written(value))
        }
    }
}

//! From Core back to data, for people to read.
//!
//! With [`Unparser::new`], free variables keep their names. Each other variable gets its own name
//! if nothing else has taken it, and otherwise a number too: `x`, `x_2`, `x_3`. With
//! [`Unparser::scoped`], variables share a name wherever that changes no meaning.

use super::scoped_names::choose_names;
use super::{Binding, Form, GlobalId, Lambda, Term, Var, global_of, walk};
use crate::datum::{Datum, Syntax};
use crate::deep;
use crate::span::Span;
use bumpalo::Bump;
use rustc_hash::FxHashMap;

/// The syntax in which terms are shown. No local variable is given one of these names.
#[rustfmt::skip]
pub const KEYWORDS: [&str; 11] = [
    "begin", "case-lambda", "%case-lambda", "define", "if", "lambda", "let", "let*", "letrec",
    "quote", "set!",
];

/// The names that a term itself is shown with, apart from keywords and variables.
pub fn operators_of(term: Term) -> impl Iterator<Item = &'static str> + use<> {
    let operator = match term.form {
        Form::Primitive(primitive, _) | Form::ApplyPrimitive(primitive, _) => Some(primitive.name),
        Form::Control(control, _) => Some(control.name()),
        Form::Constant(Datum::DefaultTag) => Some(DEFAULT_TAG),
        Form::Constant(Datum::Unassigned) => Some(UNASSIGNED),
        _ => None,
    };
    let applies = matches!(term.form, Form::Apply(..) | Form::ApplyPrimitive(..));
    operator.into_iter().chain(applies.then_some("apply"))
}

const DEFAULT_TAG: &str = "default-continuation-prompt-tag";
const UNASSIGNED: &str = "%unassigned";

pub struct Unparser<'a> {
    arena: &'a Bump,
    /// The names in use, each with the last number that was added to it.
    taken: FxHashMap<&'a str, u32>,
    globals: FxHashMap<GlobalId, &'a str>,
    locals: FxHashMap<u32, &'a str>,
}

impl<'a> Unparser<'a> {
    /// Chooses names for `terms`, which come from one `Builder`. Any part of them can then be shown.
    pub fn new<'n>(
        arena: &'a Bump,
        global_name: &dyn Fn(GlobalId) -> &'n str,
        terms: &[Term<'a>],
    ) -> Unparser<'a> {
        let (taken, globals, locals) = Default::default();
        let mut this = Unparser { arena, taken, globals, locals };
        let (mut operators, mut namesakes) = (KEYWORDS.to_vec(), Vec::new());
        for term in terms {
            walk(term, |term| {
                operators.extend(operators_of(term));
                if let Some(id) = global_of(term).filter(|id| !this.globals.contains_key(id)) {
                    let name = &*arena.alloc_str(global_name(id));
                    this.globals.insert(id, name);
                    namesakes.extend(this.taken.insert(name, 1).map(|_| (id, name)));
                }
            });
        }
        this.taken.extend(operators.into_iter().map(|name| (name, 1)));
        for (id, name) in namesakes {
            let name = this.unused(name);
            this.globals.insert(id, name);
        }
        this
    }

    /// Shows the globals of `terms` under the given names, and renames a local only where it would
    /// hide something that is used in its scope.
    pub fn scoped(
        arena: &'a Bump,
        globals: impl IntoIterator<Item = (GlobalId, &'a str)>,
        terms: &[Term<'a>],
    ) -> Unparser<'a> {
        let (globals, mut locals) = (globals.into_iter().collect(), FxHashMap::default());
        terms.iter().for_each(|term| choose_names(arena, &globals, term, &mut locals));
        Unparser { arena, taken: FxHashMap::default(), globals, locals }
    }

    fn unused(&mut self, name: &'a str) -> &'a str {
        let mut candidate = name;
        while self.taken.contains_key(candidate) {
            let number = self.taken.entry(name).or_default();
            *number += 1;
            candidate = self.arena.alloc_str(&format!("{name}_{number}"));
        }
        self.taken.insert(candidate, 1);
        candidate
    }

    /// The name of a local variable, which is the same each time.
    pub fn variable(&mut self, var: Var<'a>) -> &'a str {
        if let Some(name) = self.locals.get(&var.id) {
            return name;
        }
        let name = self.unused(var.name);
        self.locals.insert(var.id, name);
        name
    }

    /// Each list in the result has the span of its term.
    pub fn term(&mut self, term: Term<'a>) -> Syntax<'a> {
        let span = term.span;
        let symbol = |name| Syntax { datum: Datum::Symbol(name), span };
        let global = |this: &Self, id| symbol(this.globals.get(&id).copied().unwrap_or("?"));
        let mut items = match term.form {
            Form::Constant(datum) => return self.constant(*datum, span),
            Form::Local(var) => return symbol(self.variable(var)),
            Form::Global(read) => return global(self, read.id),
            Form::SetLocal(var, _) => vec![symbol("set!"), symbol(self.variable(var))],
            Form::SetGlobal(id, _) => vec![symbol("set!"), global(self, id)],
            Form::Define(id, _) => vec![symbol("define"), global(self, id)],
            Form::If(test, then, otherwise)
                if matches!(otherwise.form, Form::Constant(Datum::Unspecified)) =>
            {
                let items = deep(|| [symbol("if"), self.term(test), self.term(then)]);
                return self.list(&items, span);
            }
            Form::If(..) => vec![symbol("if")],
            Form::Begin(_) => vec![symbol("begin")],
            Form::Call(..) => Vec::new(),
            Form::Apply(..) => vec![symbol("apply")],
            Form::Primitive(primitive, _) => vec![symbol(primitive.name)],
            Form::ApplyPrimitive(primitive, _) => vec![symbol("apply"), symbol(primitive.name)],
            Form::Control(control, _) => vec![symbol(control.name())],
            Form::Lambda(lambda) => {
                let formals = self.formals(lambda, span);
                return self.with_body([symbol("lambda"), formals], lambda.body, span);
            }
            Form::Let(bindings, body) | Form::Letrec(bindings, body) => {
                let keyword = if matches!(term.form, Form::Let(..)) { "let" } else { "letrec" };
                let bindings = deep(|| self.bindings(bindings, span));
                return self.with_body([symbol(keyword), bindings], body, span);
            }
        };
        deep(|| term.for_each_child(|child| items.push(self.term(child))));
        self.list(&items, span)
    }

    fn list(&self, items: &[Syntax<'a>], span: Span) -> Syntax<'a> {
        Syntax { datum: Datum::List(self.arena.alloc_slice_copy(items), None), span }
    }

    fn name(&mut self, var: Var<'a>, span: Span) -> Syntax<'a> {
        Syntax { datum: Datum::Symbol(self.variable(var)), span }
    }

    fn constant(&self, datum: Datum<'a>, span: Span) -> Syntax<'a> {
        let at = |datum| Syntax { datum, span };
        let form: &[Datum] = match datum {
            Datum::Symbol(_) | Datum::List(..) | Datum::Labelled(..) => {
                &[Datum::Symbol("quote"), datum]
            }
            Datum::Unspecified => &[Datum::Symbol("if"), Datum::Bool(false), Datum::Bool(false)],
            Datum::Unassigned => &[Datum::Symbol(UNASSIGNED)],
            Datum::DefaultTag => &[Datum::Symbol(DEFAULT_TAG)],
            _ => return at(datum),
        };
        at(Datum::List(self.arena.alloc_slice_fill_iter(form.iter().copied().map(at)), None))
    }

    fn formals(&mut self, lambda: &Lambda<'a>, span: Span) -> Syntax<'a> {
        let arena = self.arena;
        let params =
            arena.alloc_slice_fill_iter(lambda.params.iter().map(|var| self.name(var, span)));
        match lambda.rest.map(|var| self.name(var, span)) {
            Some(rest) if params.is_empty() => rest,
            rest => {
                Syntax { datum: Datum::List(params, rest.map(|rest| &*arena.alloc(rest))), span }
            }
        }
    }

    fn bindings(&mut self, bindings: &[Binding<'a>], span: Span) -> Syntax<'a> {
        let pairs = bindings.iter().map(|(var, value)| {
            let pair = [self.name(var, span), self.term(value)];
            self.list(&pair, span)
        });
        let pairs: Vec<_> = pairs.collect();
        self.list(&pairs, span)
    }

    fn with_body(&mut self, start: [Syntax<'a>; 2], body: Term<'a>, span: Span) -> Syntax<'a> {
        let terms = if let Form::Begin(terms) = body.form { terms } else { &[body][..] };
        let mut items = start.to_vec();
        deep(|| items.extend(terms.iter().map(|term| self.term(term))));
        self.list(&items, span)
    }
}

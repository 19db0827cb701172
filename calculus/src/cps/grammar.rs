//! The language of CPS terms (Definition 5.6 of Sabry and Felleisen): the images of the
//! compacting transform, and all that β and η make of them.
//!
//! ```text
//! P ::= K W                    programs
//! W ::= x | λk.K               values
//! K ::= k | W K | λx.P         continuations
//! ```
//!
//! The paper reserves the name `k`. Here a variable's position tells what it is, and a
//! continuation variable must be the one bound by the nearest `λk`.

use crate::deep;
use crate::term::{Arena, Scope, Shape, Term, Var};

#[derive(Clone, Copy)]
pub(super) struct Program<'a>(pub &'a Continuation<'a>, pub Value<'a>);

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Var(Var<'a>),
    /// `λk.K`
    Procedure(&'a Continuation<'a>),
}

#[derive(Clone, Copy)]
pub(super) enum Continuation<'a> {
    /// `k`
    Return,
    /// `W K`
    Call(Value<'a>, &'a Continuation<'a>),
    /// `λx.P`
    Bind(Var<'a>, Program<'a>),
}

/// The part of a term that is outside the grammar, and why.
#[derive(Debug)]
pub struct NotCps<'a> {
    pub part: Term<'a>,
    pub message: String,
}

type Parsed<'a, T> = Result<T, NotCps<'a>>;

/// Parses a program. Its binders come back renamed apart.
pub(super) fn parse<'a>(arena: &'a Arena, term: Term<'a>) -> Parsed<'a, Program<'a>> {
    let k = outermost_continuation(term).unwrap_or_else(|| arena.administrative("k"));
    Scope::new().with(k, Sort::Continuation, |scope| Parser { arena, k }.program(term, scope))
}

/// The free variable to which the program returns. It is `k`, or `k1`, `k2`, … as the printer
/// spells it when the source has a `k` of its own.
fn outermost_continuation(mut program: Term<'_>) -> Option<Var<'_>> {
    let mut bound = Vec::new();
    loop {
        let Shape::App(mut continuation, _) = program.shape() else { return None };
        while let Shape::App(_, rest) = continuation.shape() {
            continuation = rest;
        }
        match continuation.shape() {
            Shape::Lam(x, body) => {
                bound.push(x);
                program = body;
            }
            Shape::Var(k) if !bound.contains(&k) => {
                let digits = k.name().strip_prefix('k')?;
                return digits.bytes().all(|c| c.is_ascii_digit()).then_some(k);
            }
            _ => return None,
        }
    }
}

#[derive(Clone, Copy)]
enum Sort<'a> {
    /// A value, under its new name.
    Value(Var<'a>),
    Continuation,
}

type Sorts<'a> = Scope<'a, Sort<'a>>;

#[derive(Clone, Copy)]
struct Parser<'a> {
    arena: &'a Arena,
    /// The one continuation variable that may be used here.
    k: Var<'a>,
}

impl<'a> Parser<'a> {
    fn program(self, term: Term<'a>, sorts: &mut Sorts<'a>) -> Parsed<'a, Program<'a>> {
        match term.shape() {
            Shape::App(k, w) => Ok(Program(self.continuation(k, sorts)?, self.value(w, sorts)?)),
            _ => Err(expected("a continuation applied to a value", term)),
        }
    }

    fn value(self, term: Term<'a>, sorts: &mut Sorts<'a>) -> Parsed<'a, Value<'a>> {
        match term.shape() {
            Shape::Var(x) => match sorts.get(x) {
                None => Ok(Value::Var(x)),
                Some(Sort::Value(renamed)) => Ok(Value::Var(renamed)),
                Some(Sort::Continuation) => Err(NotCps {
                    part: term,
                    message: format!("the continuation `{}` is used as a value", x.name()),
                }),
            },
            Shape::Lam(k, body) => sorts.with(k, Sort::Continuation, |sorts| {
                Parser { k, ..self }.continuation(body, sorts).map(Value::Procedure)
            }),
            _ => Err(expected("a value, `x` or `λk.K`", term)),
        }
    }

    fn continuation(
        self,
        term: Term<'a>,
        sorts: &mut Sorts<'a>,
    ) -> Parsed<'a, &'a Continuation<'a>> {
        let continuation = deep(|| match term.shape() {
            Shape::Var(x) => match sorts.get(x) {
                Some(Sort::Continuation) if x == self.k => Ok(Continuation::Return),
                sort => {
                    let what = match sort {
                        Some(Sort::Continuation) => "the outer continuation",
                        _ => "the value",
                    };
                    let (k, x) = (self.k.name(), x.name());
                    let message = format!("expected the continuation `{k}`, found {what} `{x}`");
                    Err(NotCps { part: term, message })
                }
            },
            Shape::App(w, k) => {
                Ok(Continuation::Call(self.value(w, sorts)?, self.continuation(k, sorts)?))
            }
            Shape::Lam(x, body) => {
                let renamed = self.arena.source(x.name());
                let body =
                    sorts.with(x, Sort::Value(renamed), |sorts| self.program(body, sorts))?;
                Ok(Continuation::Bind(renamed, body))
            }
            _ => Err(expected("a continuation", term)),
        })?;
        Ok(self.arena.alloc(continuation))
    }
}

fn expected<'a>(wanted: &str, part: Term<'a>) -> NotCps<'a> {
    let found = match part.shape() {
        Shape::Var(_) => "a variable",
        Shape::Lam(..) => "an abstraction",
        Shape::App(..) => "an application",
        Shape::CallCc | Shape::Shift(..) | Shape::Reset(_) => "a control operator",
    };
    NotCps { part, message: format!("expected {wanted}, found {found}") }
}

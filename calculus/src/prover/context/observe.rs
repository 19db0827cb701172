//! Runs a term in its context as Scheme would, and reports what that prints.
//!
//! This is a CEK machine with a second continuation for what lies beyond each `reset`.

use crate::eval::Env;
use crate::term::{Arena, Shape, Term, Var};

#[derive(Clone, Copy)]
enum Value<'a> {
    Number(Var<'a>),
    MakeProbe,
    Probe(Var<'a>),
    Closure(Var<'a>, Term<'a>, Env<'a, Value<'a>>),
    CallCc,
    /// What `call/cc` captures.
    Escape(Frames<'a>, Resets<'a>),
    /// What `shift` captures.
    Slice(Frames<'a>),
}

/// The continuation up to the nearest `reset`.
type Frames<'a> = Option<&'a Frame<'a>>;

enum Frame<'a> {
    Operand(Term<'a>, Env<'a, Value<'a>>, Frames<'a>),
    Operator(Value<'a>, Frames<'a>),
}

/// The continuations that wait outside each `reset`.
type Resets<'a> = Option<&'a Reset<'a>>;

struct Reset<'a>(Frames<'a>, Resets<'a>);

enum Control<'a> {
    Evaluate(Term<'a>, Env<'a, Value<'a>>),
    Return(Value<'a>),
    Apply(Value<'a>, Value<'a>),
}

/// The line that `(show program)` prints, unless the program fails or runs out of fuel.
/// Its free variables are its constants: `probe`, and numerals.
pub(super) fn observe<'a>(
    t: &'a Arena,
    probe: Var<'a>,
    program: Term<'a>,
    fuel: &mut usize,
) -> Option<String> {
    use Control::{Apply, Evaluate, Return};
    let mut control = Evaluate(t.rename_apart(program), Env::EMPTY);
    let (mut frames, mut resets): (Frames, Resets) = (None, None);
    let mut output = String::new();
    loop {
        *fuel = fuel.checked_sub(1)?;
        control = match control {
            Evaluate(term, env) => match term.shape() {
                Shape::Var(x) if x == probe => Return(Value::MakeProbe),
                Shape::Var(x) => Return(env.lookup(x).unwrap_or(Value::Number(x))),
                Shape::Lam(x, body) => Return(Value::Closure(x, body, env)),
                Shape::CallCc => Return(Value::CallCc),
                Shape::App(m, n) => {
                    frames = Some(t.alloc(Frame::Operand(n, env, frames)));
                    Evaluate(m, env)
                }
                Shape::Shift(k, body) => {
                    Evaluate(body, env.bind(t, k, Value::Slice(frames.take())))
                }
                Shape::Reset(body) => {
                    resets = Some(t.alloc(Reset(frames.take(), resets)));
                    Evaluate(body, env)
                }
            },
            Return(value) => match (frames, resets) {
                (Some(&Frame::Operand(operand, env, rest)), _) => {
                    frames = Some(t.alloc(Frame::Operator(value, rest)));
                    Evaluate(operand, env)
                }
                (Some(&Frame::Operator(operator, rest)), _) => {
                    frames = rest;
                    Apply(operator, value)
                }
                (None, Some(&Reset(outside, rest))) => {
                    (frames, resets) = (outside, rest);
                    Return(value)
                }
                (None, None) => {
                    let shown = if let Value::Number(n) = value { n.name() } else { "procedure" };
                    return Some(output + "=> " + shown);
                }
            },
            Apply(operator, operand) => match (operator, operand) {
                (Value::Closure(x, body, env), _) => Evaluate(body, env.bind(t, x, operand)),
                (Value::CallCc, _) => Apply(operand, Value::Escape(frames, resets)),
                (Value::Escape(captured, outside), _) => {
                    (frames, resets) = (captured, outside);
                    Return(operand)
                }
                (Value::Slice(captured), _) => {
                    (frames, resets) = (captured, Some(t.alloc(Reset(frames, resets))));
                    Return(operand)
                }
                (Value::MakeProbe, Value::Number(n)) => Return(Value::Probe(n)),
                (Value::Probe(n), _) => {
                    output.extend([n.name(), " "]);
                    Return(operator)
                }
                (Value::Number(_) | Value::MakeProbe, _) => return None,
            },
        };
    }
}

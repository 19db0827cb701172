//! Arbitrary forms are expanded to sound Core, or refused with a position.

use crate::toy::{units, with_files};
use landin_frontend::core::{Form, Term, Var};
use proptest::prelude::*;
use proptest::sample::select;

const HEADS: &str = "lambda define define-values let let* letrec letrec* let-values let*-values do \
    if cond case and or when set! begin quote quasiquote unquote unquote-splicing case-lambda \
    define-syntax let-syntax syntax-rules define-record-type import cond-expand reset m a b";
const LEAVES: &str =
    "a b a b m car 1 () (a) (b) (a.b) ((a(b))) ((a(b))(b(a))) (((a)b)) else => _ ...";

fn form() -> impl Strategy<Value = String> {
    let words = |text: &'static str| select(text.split_whitespace().collect::<Vec<_>>());
    let leaf = words(LEAVES).prop_map(|leaf| leaf.replace("a.b", "a . b"));
    leaf.prop_recursive(4, 24, 3, move |inner| {
        (words(HEADS), prop::collection::vec(inner, 1..4))
            .prop_map(|(head, operands)| format!("({head} {})", operands.join(" ")))
    })
}

/// Every local is used inside its binding, and is marked if it is assigned.
fn is_sound<'a>(term: Term<'a>, outside: &[Var<'a>]) -> bool {
    let is_bound = |var: Var| outside.iter().any(|bound| bound.id == var.id);
    let mut inside = outside.to_vec();
    let mut sound = match term.form {
        Form::Local(var) => is_bound(var),
        Form::SetLocal(var, _) => is_bound(var) && var.assigned.get(),
        Form::Lambda(lambda) => {
            inside.extend(lambda.params.iter().chain(&lambda.rest));
            true
        }
        Form::Let(bindings, _) => {
            inside.extend(bindings.iter().map(|binding| binding.0));
            bindings.iter().all(|binding| is_sound(binding.1, outside))
        }
        Form::Letrec(bindings, _) => bindings.iter().all(|(var, value)| {
            inside.push(var);
            !var.assigned.get() && matches!(value.form, Form::Lambda(_))
        }),
        _ => true,
    };
    term.for_each_child(|child| sound &= is_sound(child, &inside));
    sound
}

fn check(text: &str) -> Result<(), TestCaseError> {
    let sound = units(&mut with_files(&[]), text, false, |_, unit, _| {
        unit.forms.iter().all(|form| is_sound(form, &[]))
    });
    match sound {
        Ok(sound) => prop_assert_eq!(sound, [true]),
        Err(error) => prop_assert!(error.span.is_known(), "{error:?}"),
    }
    Ok(())
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn any_form(form in form()) {
        check(&form)?;
    }

    #[test]
    fn any_body(members in prop::collection::vec((0..4, 0..6, 0..6), 1..6), keyword in 0..3usize) {
        let values = members.iter().enumerate().map(|(index, (kind, x, y))| match kind {
            0 => format!("v{index} (f v{x} v{y}))"),
            1 => format!("v{index} (lambda () v{x} v{y}))"),
            2 => format!("v{index} (lambda () (set! v{x} v{y})))"),
            _ => format!("v{index} v{x})"),
        });
        let (start, each, end) = [("let ()", "(define ", ""), ("letrec (", "(", ")"), ("letrec* (", "(", ")")][keyword];
        let bindings: String = values.map(|value| each.to_string() + &value).collect();
        check(&format!("({start} {bindings} {end} v0)"))?;
    }
}

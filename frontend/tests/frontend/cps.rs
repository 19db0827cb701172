//! The shapes and sizes of the CPS transforms' output. What it computes is tested on the machines.

use bumpalo::Bump;
use landin_frontend::core::{Builder, Form, Origin, Primitive, Term, walk};
use landin_frontend::cps::Style::{self, Compact, Naive, OnePass};
use landin_frontend::{Builtins, Frontend, LibraryFile, Role, deep};
use pretty_assertions::assert_eq;
use std::collections::BTreeSet;

const TRANSFORMS: [Style; 3] = [Naive, OnePass, Compact];

fn primitive(name: &str) -> Option<Primitive> {
    let name = ["+", "car", "list", "%case-lambda"].into_iter().find(|known| *known == name)?;
    Some(Primitive { name, min: 0, max: None, pure: false })
}

/// Looks at the translation of `text`, which has one form.
fn translated<T>(style: Style, text: &str, look: impl FnOnce(&Frontend, Term) -> T) -> T {
    const FILES: &[LibraryFile] =
        &[LibraryFile { text: "(define (%top-level form) form)", role: Role::CpsRuntime }];
    let mut frontend =
        Frontend::new(Builtins { primitive, primitives: Vec::new, files: FILES }, style);
    let source = frontend.sources.add("test", text.into());
    let (mut program, arena) = (frontend.program(source, false).unwrap(), Bump::new());
    let unit = frontend.next_unit(&mut program, &Builder::new(&arena)).unwrap().unwrap();
    look(&frontend, unit.forms[0])
}

fn show(style: Style, text: &str) -> String {
    translated(style, text, |frontend, term| frontend.unparse(&[term], &Bump::new())[0].to_string())
}

/// The translation of `body`, where the continuation is `k` and `f g a b` are variables.
fn body(style: Style, body: &str) -> String {
    let whole = show(style, &format!("(lambda (f g a b) {body})"));
    whole.strip_prefix("(lambda (k f g a b) ").unwrap().strip_suffix(')').unwrap().into()
}

#[test]
fn naive_is_plotkins_transform() {
    assert_eq!(body(Naive, "a"), "((lambda (k_2) (k_2 a)) k)");
    assert_eq!(
        body(Naive, "(f a)"),
        "((lambda (k_2) ((lambda (k_3) (k_3 f)) (lambda (v) \
         ((lambda (k_4) (k_4 a)) (lambda (v_2) (v k_2 v_2)))))) k)"
    );
}

#[test]
fn one_pass_leaves_no_administrative_redex() {
    assert_eq!(body(OnePass, "(f (g a))"), "(g (lambda (v) (f k v)) a)");
    assert_eq!(body(OnePass, "(f (+ 1 (g a)) b)"), "(g (lambda (v) (f k (+ 1 v) b)) a)");
    assert_eq!(body(OnePass, "(let ((x (g a))) (f x x))"), "(g (lambda (x) (f k x x)) a)");
}

#[test]
fn a_tail_call_passes_its_continuation_on() {
    assert_eq!(
        body(OnePass, "(if a (f a) (begin (car b) (g b)))"),
        "(if a (f k a) (begin (car b) (g k b)))"
    );
}

#[test]
fn compact_gives_a_redex_no_continuation() {
    let term = "(((lambda (x) (lambda (y) x)) a) b)";
    assert_eq!(body(Compact, term), "((lambda (x) ((lambda (y) (k x)) b)) a)");
    assert_eq!(
        body(OnePass, term),
        "((lambda (k_2 x) (k_2 (lambda (k_3 y) (k_3 x)))) (lambda (v) (v k b)) a)"
    );
    assert_eq!(
        body(Compact, "(f ((lambda (x) (g x)) (g a)))"),
        "(g (lambda (x) (g (lambda (v) (f k v)) x)) a)"
    );
    // It must still fail as it does in direct style.
    assert_eq!(body(Compact, "((lambda (x) x))"), "((lambda (k_2 x) (k_2 x)) k)");
}

#[test]
fn every_source_lambda_stays_one() {
    let text = "(lambda (f) ((lambda (x) x) ((lambda (y) ((lambda (p . q) p) y y)) (f))))";
    for style in Style::ALL {
        let mut count = 0;
        translated(style, text, |_, term| {
            walk(term, |term| {
                count +=
                    i32::from(matches!(term.form, Form::Lambda(l) if l.origin == Origin::Source));
            })
        });
        assert_eq!(count, 4, "{}", style.name());
    }
}

#[test]
fn a_conditional_shares_its_continuation() {
    assert_eq!(
        body(OnePass, "(f (if a (g a) b))"),
        "(let ((j (lambda (v) (f k v)))) (if a (g j a) (j b)))"
    );
}

#[test]
fn trivial_terms_stay_direct() {
    for style in [OnePass, Compact] {
        assert_eq!(body(style, "(f (if a (car a) b))"), "(f k (if a (car a) b))");
        assert_eq!(body(style, "(f (if (g) a b))"), "(g (lambda (v) (f k (if v a b))))");
    }
    for style in TRANSFORMS {
        assert_eq!(show(style, "(define x (+ 1 2))"), "(define x (+ 1 2))");
    }
}

#[test]
fn only_what_cannot_change_moves_past_a_call() {
    assert_eq!(body(OnePass, "(f a 1 (g))"), "(g (lambda (v) (f k a 1 v)))");
    assert_eq!(
        body(OnePass, "(f (car a) (g))"),
        "(let ((v (car a))) (g (lambda (v_2) (f k v v_2))))"
    );
    assert_eq!(body(OnePass, "(unknown (g))"), "(let ((v unknown)) (g (lambda (v_2) (v k v_2))))");
    assert_eq!(
        body(OnePass, "(set! a 0) (f a (g))"),
        "(set! a 0) (let ((a_2 a)) (g (lambda (v) (f k a_2 v))))"
    );
}

#[test]
fn a_continuation_has_the_span_of_its_call() {
    let text = "(lambda (f g) (+ (f 1) (g 2)))";
    let mut calls = Vec::new();
    translated(OnePass, text, |_, term| {
        walk(term, |term| {
            if matches!(term.form, Form::Lambda(lambda) if lambda.origin == Origin::Continuation) {
                calls.push(&text[term.span.start as usize..term.span.end as usize]);
            }
        })
    });
    assert_eq!(calls, ["(f 1)", "(g 2)"]);
}

/// Adds up the nodes of a term and the slots of its flat closures, and returns its free variables.
fn measure(term: Term, size: &mut usize) -> BTreeSet<u32> {
    let mut free = BTreeSet::new();
    deep(|| term.for_each_child(|child| free.append(&mut measure(child, size))));
    *size += 1;
    match term.form {
        Form::Local(var) => free.extend([var.id]),
        Form::Let(bindings, _) => free.retain(|id| bindings.iter().all(|(var, _)| var.id != *id)),
        Form::Lambda(lambda) => {
            free.retain(|id| lambda.params.iter().all(|var| var.id != *id));
            *size += free.len();
        }
        _ => {}
    }
    free
}

#[test]
fn output_and_closures_grow_linearly() {
    let families = [
        ("", "(f)", "", ""),
        ("", "(if (f) (f) 1)", "", ""),
        ("(list", " (f)", "", ")"),
        ("(f", " (car f) (f)", "", ")"),
        ("", "(+ (f) ", ")", ""),
        ("", "(f (if (f) 1 ", "))", ""),
    ];
    for (start, open, close, end) in families {
        for style in TRANSFORMS {
            let [small, large] = [100, 1000].map(|n| {
                let text =
                    format!("(lambda (f) {start}{} 0{}{end})", open.repeat(n), close.repeat(n));
                let mut size = 0;
                translated(style, &text, |_, term| measure(term, &mut size));
                size
            });
            assert!(large < 11 * small, "{open} under {}: {small}, then {large}", style.name());
        }
    }
}

#[test]
fn long_and_deep_programs_do_not_overflow_the_stack() {
    let long = format!("(lambda (f) {})", "(f)".repeat(100_000));
    let nested = format!("(lambda (f) {}0{})", "(f ".repeat(10_000), ")".repeat(10_000));
    for (text, calls, style) in
        [(&long, 100_000, OnePass), (&nested, 10_000, Naive), (&nested, 10_000, Compact)]
    {
        let mut count = 0;
        translated(style, text, |_, term| {
            walk(term, |term| {
                count += i32::from(matches!(term.form, Form::Local(var) if var.name == "f"))
            })
        });
        assert_eq!(count, calls);
    }
}

//! Reading and printing.

use landin_calculus::cps::Transform;
use landin_calculus::reduce::Strategy;
use landin_calculus::syntax::{Notation, Reader, Style};
use landin_calculus::term::Arena;
use pretty_assertions::assert_eq;

use crate::random;
use crate::support::{BRIEF, Bench, assert_same, for_all};

#[test]
fn the_notations_mean_the_same() {
    let t = &Arena::new();
    let b = Bench::new(t);
    for text in [
        r"\x.\y.f x y",
        "λx y.(f x) y",
        "(lambda (x y) (f x y))",
        "(λ (x) [lambda (y) (f x y)]) ; a comment",
        "apply = λg.g\nλx.λy.\n  f x y",
        "(define (both x y) (f x y))\r\nboth",
    ] {
        assert_same(b.read(text), b.read("λx.λy.f x y"));
    }
    assert_same(b.read("(let ((x a) (y x)) (x y))"), b.read("(λx.λy.x y) a x"));
    assert_same(b.read("f λx.x a"), b.read("f (λx.(x a))"));
}

#[test]
fn a_definition_is_not_captured_where_it_is_used() {
    let t = &Arena::new();
    assert_eq!(format!("{:?}", Bench::new(t).read("c = x\nλx.c x")), "λx1.x x1");
}

#[test]
fn a_term_is_printed_with_the_names_it_was_written_with() {
    for_all(random::with_control(6), |b, text| {
        let term = b.read(&text);
        assert_eq!(Style::SCHEME.print(term), text);
        assert_same(b.read(&Style::LAMBDA.print(term)), term);
        Some(())
    });
}

#[test]
fn printing_never_captures() {
    for_all(random::open(5), |b, text| {
        let term = b.read(&text);
        let images = Transform::ALL.map(|transform| transform.apply(b.t, term));
        let mut terms: Vec<_> = images.iter().map(|image| image.program(b.t)).collect();
        terms.extend(b.result(term, Strategy::Normal { eta: false }, BRIEF));
        for term in terms {
            for style in [Style::SCHEME, Style { marks: true, ..Style::LAMBDA }] {
                assert_same(b.read(&style.print(term)), term);
            }
        }
        Some(())
    });
}

#[test]
fn the_continuation_gives_way_to_a_free_k() {
    let t = &Arena::new();
    let image = |text| format!("{:?}", Transform::Compact.apply(t, Bench::new(t).read(text)).term);
    assert_eq!([image("f a"), image("k a"), image("k k1")], ["f k a", "k k1 a", "k k2 k1"]);
}

#[test]
fn latex_escapes_names_and_overlines_administrative_lambdas() {
    let t = &Arena::new();
    let image = Transform::PlotkinName.apply(t, Bench::new(t).read("λx1.a_%b")).term;
    assert_eq!(
        Style { notation: Notation::Latex, marks: true }.print(image),
        r"\overline{\lambda}k.k\;(\lambda x_{1}.\textit{a\_\%b})"
    );
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let t = &Arena::new();
    for (text, message, at) in [
        ("", "expected a term, found the end of the text", 0),
        ("f (g a", "this `(` is never closed", 2),
        ("f a)", "expected the end of the term, found `)`", 3),
        ("(f a]", "expected `)`, found `]`", 4),
        (r"\.x", "expected a parameter, found `.`", 1),
        ("(lambda (x) x x)", "expected `)`, found `x`", 14),
        ("f 'a", "the character '\\'' cannot start a term", 2),
        ("f = g f\nf", "`f` is used before its definition is complete", 6),
        ("f = a\nf = b\nf", "`f` is defined twice", 6),
        ("f\na", "expected nothing after the term (indent a line to continue it), found `a`", 2),
    ] {
        let error = Reader::new(t).term(text).unwrap_err();
        assert_eq!((&*error.message, error.span.bytes.start), (message, at), "{text}");
    }
}

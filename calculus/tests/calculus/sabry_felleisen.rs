//! Sections 3, 5 and 6 of Sabry and Felleisen: the compacting transform, its language, its inverse.

use landin_calculus::cps::{Transform, uncps};
use landin_calculus::reduce::Rule::{Beta, Eta, Flat, Lift};
use landin_calculus::reduce::{Step, Strategy};
use landin_calculus::term::{Arena, Branch, Shape, Term, Var, alpha_equal};

use crate::random;
use crate::support::{AMPLE, BRIEF, Bench, assert_same, for_all};

/// The parameter of the λ that a β- or η-step removes.
fn removed<'a>(step: &Step<'a>) -> Var<'a> {
    let redex = step.before.at(&step.path).unwrap();
    match redex.at(&[Branch::Operator]).unwrap_or(redex).shape() {
        Shape::Lam(x, _) => x,
        _ => panic!("{redex:?} is no redex"),
    }
}

/// Contracts β- and η-redexes, one by one, for as long as there is one whose λ is `chosen`.
fn contract<'a>(b: &Bench<'a>, mut term: Term<'a>, chosen: fn(Var) -> bool) -> Term<'a> {
    while let Some(step) = b.steps(&[Beta, Eta], term).iter().find(|step| chosen(removed(step))) {
        term = step.after;
    }
    term
}

#[test]
fn the_example_of_section_3() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let image = b.image(Transform::TwoPass, b.read("(λx.λy.x) a b"));
    assert_same(image, b.read("(λx.(λy.k0 x) b) a"));
}

#[test]
fn proposition_5_5_administrative_steps_lead_from_fischer_to_the_compact_image() {
    for_all(random::term(3), |b, text| {
        let term = b.read(&text);
        let fischer = b.t.app(Transform::Fischer.apply(b.t, term).term, b.read("k0"));
        assert_same(contract(b, fischer, |x| x.is_administrative()), b.compact(term));
        Some(())
    });
}

#[test]
fn proposition_5_5_the_two_pass_and_the_compacting_transform_agree() {
    for_all(random::term(8), |b, text| {
        assert_same(b.image(Transform::TwoPass, b.read(&text)), b.compact(b.read(&text)));
        Some(())
    });
}

#[test]
fn theorem_5_7_every_reduct_of_an_image_is_in_the_grammar() {
    for_all((random::term(5), proptest::array::uniform8(0..100_usize)), |b, (text, choices)| {
        let mut program = b.compact(b.read(&text));
        b.steps(&[Beta, Eta], program).first()?;
        for choice in choices {
            assert!(uncps(b.t, program).is_ok(), "{program:?}");
            let steps = b.steps(&[Beta, Eta], program);
            if steps.is_empty() || program.size() > 500 {
                break;
            }
            program = steps[choice % steps.len()].after;
        }
        Some(())
    });
}

/// Expands a CPS term into an image of `Cₖ`, by redexes whose variables are all called `extra`.
struct Expansion<'a>(&'a Arena);

impl<'a> Expansion<'a> {
    /// Each `(λk.K₁) K₂` becomes `extra K₂`, with `extra` bound around the nearest program.
    fn program(&self, term: Term<'a>) -> Term<'a> {
        let (t, mut lifted) = (self.0, Vec::new());
        let Shape::App(k, w) = term.shape() else { panic!("{term:?} is no program") };
        let body = t.app(self.continuation(k, &mut lifted), self.value(w));
        lifted.into_iter().fold(body, |body, (x, value)| t.app(t.lam(x, body), value))
    }

    fn value(&self, term: Term<'a>) -> Term<'a> {
        let (t, Shape::Lam(k, body)) = (self.0, term.shape()) else { return term };
        let x = t.source("extra");
        match body.shape() {
            Shape::Lam(x, program) => t.lam(k, t.lam(x, self.program(program))),
            _ => t.lam(k, t.lam(x, self.program(t.app(body, x)))),
        }
    }

    fn continuation(&self, term: Term<'a>, lifted: &mut Vec<(Var<'a>, Term<'a>)>) -> Term<'a> {
        let t = self.0;
        match term.shape() {
            Shape::Lam(x, program) => t.lam(x, self.program(program)),
            Shape::App(w, k) => {
                let x = t.source("extra");
                lifted.push((x, self.value(w)));
                t.app(x, self.continuation(k, lifted))
            }
            _ => term,
        }
    }
}

#[test]
fn theorem_5_7_every_term_of_the_grammar_is_a_reduct_of_an_image() {
    for_all(random::cps_program(3), |b, text| {
        let program = b.program(&text);
        let source = b.uncps(Expansion(b.t).program(program));
        assert_same(contract(b, b.compact(source), |x| x.name() == "extra"), program);
        Some(())
    });
}

#[test]
fn lemma_6_3_the_inverse_leaves_nothing_to_lift_or_flatten() {
    for_all(random::cps_program(5), |b, text| {
        let steps = b.steps(&[Lift, Flat], b.uncps(b.program(&text)));
        assert!(steps.is_empty(), "{steps:?}");
        Some(())
    });
}

#[test]
fn theorem_6_4_a_term_lifts_and_flattens_to_its_round_trip() {
    for_all(random::term(6), |b, text| {
        let mut term = b.read(&text);
        let round_trip = b.uncps(b.compact(term));
        b.steps(&[Lift, Flat], term).first()?;
        // Lifting must come first: see the next test.
        while let Some(step) = b.steps(&[Lift], term).pop().or_else(|| b.steps(&[Flat], term).pop())
        {
            term = step.after;
        }
        assert_same(term, round_trip);
        Some(())
    });
}

/// Section 6 speaks of "the" βlift βflat normal form, but a term can have two.
#[test]
fn lifting_and_flattening_are_not_confluent() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let term = b.read("(λx.f) a b");
    for normal in ["(λx.f b) a", "(λx.(λu.u b) f) a"].map(|text| b.read(text)) {
        assert_eq!(b.reduces(&[Lift, Flat], term, normal), Some(true));
        assert!(b.steps(&[Lift, Flat], normal).is_empty());
    }
}

#[test]
fn theorem_6_4_the_round_trip_fixes_what_the_inverse_gives() {
    for_all(random::cps_program(5), |b, text| {
        let term = b.uncps(b.program(&text));
        assert_same(b.uncps(b.compact(term)), term);
        Some(())
    });
}

#[test]
fn theorem_6_5_the_round_trip_of_a_cps_term_is_convertible_with_it() {
    for_all(random::cps_program(5), |b, text| {
        let (program, normal) = (b.program(&text), Strategy::Normal { eta: true });
        let round_trip = b.compact(b.uncps(program));
        let expected = b.result(program, normal, BRIEF)?;
        assert_same(b.result(round_trip, normal, AMPLE).expect("a normal form"), expected);
        (!alpha_equal(round_trip, program)).then_some(())
    });
}

#[test]
fn theorem_6_5_the_round_trip_fixes_an_image() {
    for_all(random::term(8), |b, text| {
        let image = b.compact(b.read(&text));
        assert_same(b.compact(b.uncps(image)), image);
        Some(())
    });
}

#[test]
fn the_inverse_covers_terms_that_are_no_image() {
    let t = &Arena::new();
    let b = Bench::new(t);
    for (program, term) in [
        ("k (λk.k)", "λx.x"),
        ("k (λk.x k)", "λy.x y"),
        ("(λk.λy.k y) k z", "(λy.y) z"),
        // The outer `x` must not be captured when its continuation moves under the inner one.
        ("(λk.λx.k x) (λy.k x) z", "(λv.(λy.x) v) z"),
    ] {
        assert_same(b.uncps(b.read(program)), b.read(term));
    }
}

#[test]
fn a_term_outside_the_grammar_is_blamed_on_its_part() {
    let t = &Arena::new();
    let b = Bench::new(t);
    for (program, part, message) in [
        ("λx.k x", "λx.k x", "expected a continuation applied to a value, found an abstraction"),
        ("k (f a)", "f a", "expected a value, `x` or `λk.K`, found an application"),
        ("f k k", "k", "the continuation `k` is used as a value"),
        ("f a b", "a", "expected the continuation `k`, found the value `a`"),
        ("k (λc.λx.k x)", "k", "expected the continuation `c`, found the outer continuation `k`"),
    ] {
        let fault = uncps(t, b.read(program)).unwrap_err();
        assert_eq!((&*format!("{:?}", fault.part), &*fault.message), (part, message));
    }
}

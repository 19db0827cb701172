//! Verdicts, and the evidence for them.

use landin_calculus::limits::{Limit, Limits};
use landin_calculus::prover::{Verdict, check, decide, derive, distinguish};
use landin_calculus::reduce::{Rule, Theory};
use landin_calculus::term::Arena;
use proptest::prelude::any;
use proptest::sample::Index;

use crate::random;
use crate::support::{AMPLE, BRIEF, Bench, for_all};

const OMEGA: &str = "((λx.x x) (λx.x x))";

#[test]
fn equations_with_control_operators() {
    let t = &Arena::new();
    let b = Bench::new(t);
    for (left, right, verdict) in [
        ("call/cc (λk.g (k a))", "a", "equal"),
        ("call/cc (λk.f a)", "f a", "equal"),
        ("g (call/cc (λk.f k))", "g (f (λx.x))", "different"),
        // Kameyama and Hasegawa's axioms for shift and reset.
        ("reset a", "a", "equal"),
        ("reset ((λx.g x) (reset (f a)))", "(λx.reset (g x)) (reset (f a))", "equal"),
        ("shift k (k (f a))", "f a", "equal"),
        ("reset (g (shift k (f k)))", "reset (f (λx.reset (g x)))", "equal"),
        ("shift k (reset (f k))", "shift k (f k)", "equal"),
        ("reset (f a)", "f a", "different"),
        ("(λx.b) (reset (f a))", "b", "different"),
        // `reset` does not stop `call/cc`.
        ("call/cc (λk.g (reset (f (k a))))", "a", "equal"),
        ("reset (call/cc (λk.f k))", "reset (f (λx.shift c x))", "different"),
    ] {
        assert_eq!(b.verdict(left, right, Theory::Full), verdict, "{left} against {right}");
    }
}

#[test]
fn only_the_theory_for_scheme_lacks_eta() {
    let t = &Arena::new();
    let b = Bench::new(t);
    assert_eq!(Theory::ALL.map(|t| b.verdict("λx.f x", "f", t)), ["equal", "different", "equal"]);
    assert_eq!(Theory::ALL.map(|t| b.verdict("(λx.f x) (g a)", "f (g a)", t)), ["equal"; 3]);
    let witness = distinguish(t, [b.read("λx.f x"), b.read("f")], AMPLE).unwrap();
    assert_eq!(witness.outputs, ["=> procedure", "=> 1"]);
}

#[test]
fn terms_without_a_normal_form_meet_in_a_checked_reduct() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let fix = "(λf.(λx.f (λv.x x v)) (λx.f (λv.x x v)))";
    for pair in [
        [OMEGA.into(), format!("(λy.y) {OMEGA}")],
        [format!("λz.(λy.{OMEGA}) z"), format!("λz.{OMEGA}")],
        [format!("{fix} g"), format!("g (λv.{fix} g v)")],
    ] {
        let terms = pair.each_ref().map(|text| b.read(text));
        let verdict = decide(t, terms, Theory::Full, AMPLE);
        let Verdict::SameReduct(derivation) = verdict else { panic!("{pair:?}: {verdict:?}") };
        assert_eq!(check(terms, &derivation, Theory::Full), Ok(()));
    }
}

#[test]
fn terms_with_control_and_no_normal_form_meet_in_their_images() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let terms = [b.read(&format!("call/cc (λk.{OMEGA})")), b.read(OMEGA)];
    assert!(matches!(decide(t, terms, Theory::Full, AMPLE), Verdict::SameImageReduct(_)));
}

#[test]
fn a_limit_is_never_taken_for_an_answer() {
    let t = &Arena::new();
    let b = Bench::new(t);
    for other in ["a", "(λx.x x x) (λx.x x x)"] {
        let verdict = decide(t, [b.read(OMEGA), b.read(other)], Theory::Full, BRIEF);
        assert!(matches!(verdict, Verdict::Unknown(Limit::Steps)), "{verdict:?}");
    }
}

#[test]
fn a_derivation_stops_where_the_sides_first_meet() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let tower = "(λf.λx.f (f x)) (λf.λx.f (f x)) (λf.λx.f (f x)) (λf.λx.f (f x)) g a";
    let terms = [b.read(&format!("(λy.{tower}) b")), b.read(tower)];
    assert_eq!(derive(t, terms, Theory::Full, BRIEF).unwrap().steps(), 1);
}

/// The search for contexts runs terms on a machine of its own, so it tests the verdict.
#[test]
fn no_context_separates_terms_that_are_equal_for_scheme() {
    let rules = [Theory::Scheme.rules(), &[Rule::Beta]].concat();
    for_all((random::with_control(4), any::<Index>()), |b, (text, index)| {
        let steps = b.steps(&rules, b.read(&text));
        let step = steps.get(index.index(steps.len().max(1)))?;
        let terms = [step.before, step.after];
        let verdict = decide(b.t, terms, Theory::Scheme, BRIEF);
        matches!(verdict, Verdict::SameNormalForm(_)).then_some(())?;
        // Little memory keeps the search to a few hundred contexts.
        let witness = distinguish(b.t, terms, Limits { memory: 2 << 20, ..BRIEF });
        assert!(witness.is_none(), "{witness:?}");
        Some(())
    });
}

#[test]
fn source_steps_keep_their_meaning_beside_control_operators() {
    for_all((random::with_control(5), any::<Index>()), |b, (text, index)| {
        let steps = b.steps(Theory::Full.rules(), b.read(&text));
        let step = steps.get(index.index(steps.len().max(1)))?;
        match decide(b.t, [step.before, step.after], Theory::Full, Limits { steps: 2_000, ..BRIEF })
        {
            Verdict::Different(forms) => panic!("{step:?} gives {forms:?}"),
            Verdict::Unknown(_) => None,
            _ => Some(()),
        }
    });
}

#[test]
fn a_context_can_look_at_what_a_shift_returns() {
    let t = &Arena::new();
    let terms = ["shift k (λx.x a)", "shift k (λx.x b)"].map(|text| Bench::new(t).read(text));
    let witness = distinguish(t, terms, AMPLE).expect("a context");
    assert!(witness.program.contains("(reset (shift k"), "{}", witness.program);
}

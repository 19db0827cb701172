//! The checker accepts every real step and refuses forged ones.

use landin_calculus::prover::{Derivation, Rejected, check};
use landin_calculus::reduce::Rule::{self, *};
use landin_calculus::reduce::{Reduction, Step, Theory};
use landin_calculus::term::{Arena, Branch, alpha_equal};

use crate::random;
use crate::support::{Bench, for_all};

fn check_step(step: Step, theory: Theory) -> Result<(), Rejected> {
    let (terms, right) = ([step.before, step.after], Reduction::empty(step.after));
    let left = Reduction { start: step.before, steps: vec![step] };
    check(terms, &Derivation { left, right }, theory)
}

/// The rewriter and the checker state the rules separately, and must agree on each claim.
#[test]
fn a_step_is_accepted_just_when_its_rule_can_take_it() {
    for theory in [Theory::Full, Theory::Moggi] {
        for_all(random::term(4), |b, text| {
            let every_rule = [Beta, Eta, BetaV, EtaV, Lift, Flat, Id, Omega, Comp, Let1, Let2];
            let steps = b.steps(&every_rule, b.read(&text));
            for (step, &rule) in
                steps.iter().flat_map(|s| theory.rules().iter().map(move |r| (s, r)))
            {
                let real = steps.iter().any(|other| {
                    other.rule == rule
                        && other.path == step.path
                        && alpha_equal(other.after, step.after)
                });
                let claim = Step { rule, ..step.clone() };
                assert_eq!(check_step(claim, theory).is_ok(), real, "{rule:?} in {step:?}");
            }
            steps.first().map(|_| ())
        });
    }
}

#[test]
fn a_step_that_breaks_a_side_condition_is_refused() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let forged: [(Rule, &str, &str); 10] = [
        (BetaV, "(λx.b) (f a)", "b"),
        (BetaV, "(λx.λy.x) y", "λy.y"),
        (EtaV, "λx.f a x", "f a"),
        (EtaV, "λx.x x", "x"),
        (Lift, "(λx.a) b x", "(λx.a x) b"),
        (Lift, "f a ((λx.x) b)", "(λx.f a x) b"),
        (Flat, "f a x", "(λx.x x) (f a)"),
        (Omega, "(λx.f x x) (g a)", "f (g a) x"),
        (Omega, "(λx.f a (g x)) (h a)", "f a (g (h a))"),
        (Id, "(λx.y) (f a)", "f a"),
    ];
    for (rule, before, after) in forged {
        let step = Step { rule, path: vec![], before: b.read(before), after: b.read(after) };
        assert_eq!(check_step(step, Theory::Full), Err(Rejected::WrongStep(1)), "{before}");
    }
}

#[test]
fn other_faults_are_named() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let step = |before, after| Step {
        rule: EtaV,
        path: vec![Branch::Operand],
        before: b.read(before),
        after: b.read(after),
    };
    assert_eq!(check_step(step("g (λx.f x)", "g f"), Theory::Full), Ok(()));
    assert_eq!(check_step(step("g (λx.f x)", "h f"), Theory::Full), Err(Rejected::WrongStep(1)));
    assert_eq!(
        check_step(step("g (λx.f x)", "g f"), Theory::Scheme),
        Err(Rejected::RuleNotInTheory(1))
    );
    assert_eq!(
        check_step(step("call/cc (λx.f x)", "call/cc f"), Theory::Full),
        Err(Rejected::NotPure)
    );
    let terms = [b.read("a"), b.read("b")];
    let [left, right] = terms.map(Reduction::empty);
    assert_eq!(
        check(terms, &Derivation { left, right }, Theory::Full),
        Err(Rejected::SidesDoNotMeet)
    );
}

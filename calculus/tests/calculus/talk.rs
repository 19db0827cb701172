//! Kiselyov's lemmas and his call/cc theorem.

use landin_calculus::prover::{Verdict, decide, distinguish};
use landin_calculus::reduce::{Strategy, Theory};
use landin_calculus::term::{Arena, free_variables};

use crate::random;
use crate::support::{AMPLE, BRIEF, Bench, assert_same, for_all};

/// Asserts that the images of both terms normalise to `expected`.
fn assert_images(left: &str, right: &str, expected: &str) {
    let t = &Arena::new();
    let b = Bench::new(t);
    // Without ηv, as the talk's normaliser has no η.
    let verdict = decide(t, [b.read(left), b.read(right)], Theory::Scheme, AMPLE);
    let Verdict::SameNormalForm(form) = verdict else { panic!("{left}: {verdict:?}") };
    let k = free_variables(form).into_iter().find(|x| x.is_administrative()).unwrap();
    assert_same(form, t.substitute(b.read(expected), b.variable("k"), t.var(k)));
}

const SELF_APPLICATION: &str = "p p k";
const CALL_CC_OF_ITSELF: &str = "k (λa.λk1.k a)";

#[test]
fn lemma_1() {
    assert_images("(λx.x x) p", "p p", SELF_APPLICATION);
}

#[test]
fn lemmas_2_and_3() {
    assert_images("call/cc (call/cc call/cc)", "call/cc call/cc", CALL_CC_OF_ITSELF);
}

#[test]
fn lemma_4() {
    assert_images("call/cc (call/cc (λu.u))", "call/cc call/cc", CALL_CC_OF_ITSELF);
}

#[test]
fn lemma_5() {
    assert_images("call/cc call/cc p", "(λx.x x) p", SELF_APPLICATION);
}

fn nested(depth: usize, core: &str) -> String {
    format!("{}({core}){}", "(call/cc ".repeat(depth), ")".repeat(depth))
}

#[test]
fn the_theorem_at_each_depth_up_to_20() {
    for depth in 0..=20 {
        for core in ["call/cc call/cc", "call/cc (λu.u)"] {
            assert_images(&format!("{} p", nested(depth, core)), "(λx.x x) p", SELF_APPLICATION);
        }
    }
}

#[test]
fn the_theorem_holds_of_abstractions_as_of_variables() {
    for_all((0..=20_usize, random::open(3)), |b, (depth, body)| {
        let terms = [nested(depth, "call/cc call/cc"), "(λx.x x)".into()];
        let terms = terms.map(|operator| b.read(&format!("{operator} (λa.{body})")));
        b.result(b.compact(terms[1]), Strategy::Normal { eta: false }, BRIEF)?;
        assert_eq!(decide(b.t, terms, Theory::Full, AMPLE).name(), "equal");
        Some(())
    });
}

#[test]
fn the_theorem_needs_its_context_and_its_value() {
    let t = &Arena::new();
    let b = Bench::new(t);
    for pair in [
        ["call/cc call/cc", "λx.x x"],
        ["call/cc call/cc", "λy.call/cc call/cc y"],
        ["call/cc call/cc (f a)", "(λx.x x) (f a)"],
    ] {
        assert_eq!(b.verdict(pair[0], pair[1], Theory::Full), "different");
        let witness = distinguish(t, pair.map(|text| b.read(text)), AMPLE).expect("a context");
        assert_ne!(witness.outputs[0], witness.outputs[1]);
    }
}

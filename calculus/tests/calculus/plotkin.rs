//! Plotkin's simulation and indifference (Theorems 1 and 2 of the thesis, Theorem 3.2 of Sabry
//! and Felleisen), for every transform.

use landin_calculus::cps::{Transform, cost};
use landin_calculus::eval::count_calls;
use landin_calculus::reduce::Strategy::{Name, Normal, Value};
use landin_calculus::term::{Arena, Branch, Term};

use crate::random;
use crate::support::{AMPLE, BRIEF, Bench, assert_same, for_all};

/// `Ψ⟦V⟧`: what the image of a value hands to its continuation.
fn psi<'a>(b: &Bench<'a>, transform: Transform, value: Term<'a>) -> Term<'a> {
    let image = transform.apply(b.t, value);
    let body = if image.continuation.is_some() { &[][..] } else { &[Branch::Body] };
    image.term.at(&[body, &[Branch::Operand]].concat()).expect("k applied to a value")
}

#[test]
fn simulation_holds_to_the_letter_for_plotkin_and_fischer() {
    for transform in [Transform::PlotkinValue, Transform::Fischer, Transform::OnePassValue] {
        for_all(random::term(6), |b, text| {
            let term = b.read(&text);
            let value = b.result(term, Value, BRIEF).filter(|result| result.is_value())?;
            for strategy in [Value, Name] {
                let result = b.result(transform.apply(b.t, term).program(b.t), strategy, AMPLE);
                assert_same(result.expect("an end"), psi(b, transform, value));
            }
            Some(())
        });
    }
}

#[test]
fn simulation_holds_to_the_letter_by_name() {
    for_all(random::closed(6), |b, text| {
        let (term, transform) = (b.read(&text), Transform::PlotkinName);
        let value = b.result(term, Name, BRIEF)?;
        let result = b.result(transform.apply(b.t, term).program(b.t), Value, AMPLE);
        assert_same(result.expect("an end"), psi(b, transform, value));
        Some(())
    });
}

/// The other transforms do not commute with substitution, so their results have extra redexes.
#[test]
fn simulation_holds_up_to_conversion_for_every_transform() {
    for_all(random::closed(5), |b, text| {
        let term = b.read(&text);
        for transform in Transform::ALL {
            let value = b.result(term, transform.strategy(), BRIEF)?;
            let expected = b.result(psi(b, transform, value), Normal { eta: true }, BRIEF)?;
            let result = b.result(transform.apply(b.t, term).program(b.t), Value, AMPLE);
            let normal = b.result(result.expect("an end"), Normal { eta: true }, AMPLE);
            assert_same(normal.expect("a normal form"), expected);
        }
        Some(())
    });
}

#[test]
fn indifference() {
    for_all(random::term(6), |b, text| {
        let term = b.read(&text);
        for transform in Transform::ALL.into_iter().filter(|&transform| !is_compacting(transform)) {
            b.result(term, transform.strategy(), BRIEF)?;
            let program = transform.apply(b.t, term).program(b.t);
            let [by_value, by_name] = [Value, Name].map(|s| b.result(program, s, AMPLE).unwrap());
            assert_same(by_value, by_name);
            assert_eq!(
                count_calls(b.t, program, Value, AMPLE),
                count_calls(b.t, program, Name, AMPLE)
            );
        }
        Some(())
    });
}

fn is_compacting(transform: Transform) -> bool {
    matches!(transform, Transform::TwoPass | Transform::Compact)
}

/// A compact continuation `x K` is not a value, so the two strategies take different steps.
#[test]
fn compact_images_of_closed_terms_are_indifferent_in_their_result() {
    for_all(random::closed(6), |b, text| {
        let term = b.read(&text);
        b.result(term, Value, BRIEF)?;
        let program = Transform::Compact.apply(b.t, term).program(b.t);
        let [by_value, by_name] = [Value, Name].map(|s| b.result(program, s, AMPLE).unwrap());
        assert_same(by_value, by_name);
        Some(())
    });
}

#[test]
fn each_transform_keeps_its_own_order_of_evaluation() {
    let t = &Arena::new();
    let term = Bench::new(t).read("(λx.λy.y) ((λx.x x) (λx.x x))");
    for transform in Transform::ALL {
        let ends = cost(t, transform, term, BRIEF).cps_steps.is_ok();
        assert_eq!(ends, transform.strategy() == Name, "{transform:?}");
    }
}

//! The environment machines against rewriting by substitution.

use landin_calculus::eval::{Outcome, evaluate, trace};
use landin_calculus::limits::{Limit, Limits};
use landin_calculus::reduce::{Reduction, Rule, Strategy, Theory, source_step};
use landin_calculus::term::{Arena, Branch, Shape};

use crate::random;
use crate::support::{BRIEF, Bench, assert_same, for_all};

const STRATEGIES: [Strategy; 4] = [
    Strategy::Value,
    Strategy::Name,
    Strategy::Normal { eta: false },
    Strategy::Normal { eta: true },
];

#[test]
fn the_machines_take_the_steps_that_rewriting_takes() {
    for_all((random::term(6), 0..30_u64), |b, (text, steps)| {
        let (term, limits) = (b.read(&text), Limits { steps, ..BRIEF });
        for strategy in STRATEGIES {
            let (reduction, outcome) = trace(b.t, term, strategy, limits);
            (outcome != Outcome::Limit(Limit::Memory)).then_some(())?;
            let run = evaluate(b.t, term, strategy, limits);
            assert_eq!((run.outcome, run.steps), (outcome, reduction.steps.len() as u64));
            // The machine takes its η-steps in another order, so a limit may stop it elsewhere.
            if outcome == Outcome::Normal || strategy != (Strategy::Normal { eta: true }) {
                assert_same(run.term?, reduction.end());
            }
        }
        Some(())
    });
}

#[test]
fn the_strategies_differ_as_they_should() {
    use Outcome::{Normal, Stuck, Value};
    let t = &Arena::new();
    let b = Bench::new(t);
    let term = b.read("(λx.λy.(λz.z) g y) (f a)");
    let expected = [
        (Stuck, term),
        (Value, b.read("λy.(λz.z) g y")),
        (Normal, b.read("λy.g y")),
        (Normal, b.read("g")),
    ];
    for (strategy, (outcome, result)) in STRATEGIES.into_iter().zip(expected) {
        let run = evaluate(t, term, strategy, BRIEF);
        assert_eq!(run.outcome, outcome);
        assert_same(run.term.unwrap(), result);
    }
}

#[test]
fn source_reduction_ends_only_in_a_normal_form_and_finds_one_if_the_image_has_one() {
    for theory in Theory::ALL {
        for_all(random::term(6), |b, text| {
            let mut reduction = Reduction::empty(b.read(&text));
            let brief = Limits { steps: 40, nodes: 500, ..BRIEF };
            b.result(b.compact(reduction.start), Strategy::Normal { eta: false }, brief)?;
            let roomy = Limits { steps: 5_000, nodes: 5_000_000, ..BRIEF };
            assert_eq!(
                reduction.extend(b.t, roomy, |m| source_step(b.t, theory.rules(), m)),
                Ok(())
            );
            let mut left_over = b.steps(theory.rules(), reduction.end());
            // On the λ of a redex, let.2 and ηv would undo each other for ever.
            left_over.retain(|step| match (theory, step.rule) {
                (Theory::Moggi, Rule::EtaV) => step.path.last() != Some(&Branch::Operator),
                (_, Rule::Let2) => {
                    let operator = step.before.at(&[&step.path[..], &[Branch::Operator]].concat());
                    !matches!(operator.unwrap().shape(), Shape::Lam(..))
                }
                _ => true,
            });
            assert!(left_over.is_empty(), "{left_over:?}");
            Some(())
        });
    }
}

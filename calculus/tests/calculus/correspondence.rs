//! Section 7 of Sabry and Felleisen: how source steps and CPS steps answer each other.

use landin_calculus::prover::{check, decide, derive};
use landin_calculus::reduce::Rule::{self, Beta, BetaV, Eta, EtaV, Flat, Id, Lift, Omega};
use landin_calculus::reduce::{Step, Strategy, Theory};
use landin_calculus::term::{Arena, Branch, Term, alpha_equal};
use proptest::prelude::{Strategy as _, any};
use proptest::sample::Index;

use crate::random;
use crate::support::{AMPLE, BRIEF, Bench, assert_same, for_all, reaches};

/// The four kinds of reduction on CPS terms (Section 7.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    BetaW,
    BetaK,
    EtaW,
    EtaK,
}
use Kind::{BetaK, BetaW, EtaK, EtaW};

/// The steps of `kinds` from a program. The sort of a redex follows from the way to it.
fn cps_steps<'a>(b: &Bench<'a>, kinds: &[Kind], program: Term<'a>) -> Vec<Step<'a>> {
    let kind = |step: &Step| {
        let sort = step.path.iter().fold('P', |sort, branch| match (sort, branch) {
            ('P', Branch::Operand) | ('K', Branch::Operator) => 'W',
            ('K', Branch::Body) => 'P',
            _ => 'K',
        });
        match (step.rule, sort) {
            (Beta, 'P') => BetaW,
            (Beta, _) => BetaK,
            (_, 'W') => EtaW,
            _ => EtaK,
        }
    };
    b.steps(&[Beta, Eta], program).into_iter().filter(|step| kinds.contains(&kind(step))).collect()
}

fn cps_reduces<'a>(b: &Bench<'a>, kinds: &[Kind], from: Term<'a>, to: Term<'a>) -> Option<bool> {
    reaches(from, to, |program| cps_steps(b, kinds, program))
}

fn pick<'a>(index: Index, steps: Vec<Step<'a>>) -> Option<Step<'a>> {
    (!steps.is_empty()).then(|| index.get(&steps).clone())
}

/// A row of Figure 2: a CPS step of this kind is matched by source steps under these rules.
fn figure_2(kind: Kind, rules: &[Rule]) {
    for_all((random::cps_program(3), any::<Index>()), |b, (text, index)| {
        let step = pick(index, cps_steps(b, &[kind], b.program(&text)))?;
        assert!(b.reduces(rules, b.uncps(step.before), b.uncps(step.after))?, "{step:?}");
        Some(())
    });
}

#[test]
fn figure_2_beta_w() {
    figure_2(BetaW, &[BetaV, Lift, Id, Omega]);
}

/// The figure says that the two inverses are identical. That fails directly under a `λk`.
#[test]
fn figure_2_beta_k_as_corrected() {
    figure_2(BetaK, &[BetaV]);
    for_all((random::cps_program(4), any::<Index>()), |b, (text, index)| {
        let step = pick(index, cps_steps(b, &[BetaK], b.program(&text)))?;
        (step.path.last() != Some(&Branch::Body)).then_some(())?;
        assert_same(b.uncps(step.before), b.uncps(step.after));
        Some(())
    });
}

#[test]
fn figure_2_beta_k_fails_as_printed() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let step = cps_steps(&b, &[BetaK], b.read("k (λk.(λk.k) (λx.k x))")).remove(0);
    assert_same(b.uncps(step.before), b.read("λy.(λx.x) y"));
    assert_same(b.uncps(step.after), b.read("λx.x"));
}

#[test]
fn figure_2_eta_w() {
    figure_2(EtaW, &[EtaV]);
}

#[test]
fn figure_2_eta_k() {
    figure_2(EtaK, &[BetaV, Id, Omega]);
}

/// Terms with a redex for each source rule, which chance alone seldom gives, in a random place.
fn rich_terms() -> impl proptest::strategy::Strategy<Value = String> {
    let shapes = ["λz.f z", "λz.(λy.#) z", "(λz.z) #", "(λz.f z) #", "(λz.a (f z) k) #", "f a #"];
    let places = ["□", "□ @", "@ □", "λy.□", "(λy.□) @", "(λy.@) □", "f □ @"];
    let choice = |texts: &[&'static str]| proptest::sample::select(texts.to_vec());
    (choice(&places), choice(&shapes), random::term(2), random::term(2)).prop_map(
        |(place, shape, m, n)| {
            place.replace('□', &format!("({shape})")).replace('#', &m).replace('@', &n)
        },
    )
}

/// A row of Figure 3: a source step by this rule is matched by CPS steps of these kinds.
fn figure_3(rule: Rule, kinds: &[Kind]) {
    for_all((rich_terms(), any::<Index>()), |b, (text, index)| {
        let step = pick(index, b.steps(&[rule], b.read(&text)))?;
        assert!(cps_reduces(b, kinds, b.compact(step.before), b.compact(step.after))?, "{step:?}");
        Some(())
    });
}

#[test]
fn figure_3_beta_v() {
    figure_3(BetaV, &[BetaW, BetaK]);
}

#[test]
fn figure_3_eta_v() {
    figure_3(EtaV, &[EtaW, EtaK]);
}

#[test]
fn figure_3_beta_lift() {
    figure_3(Lift, &[]);
}

/// The figure says that the images are identical. In general the second reduces to the first.
#[test]
fn figure_3_beta_flat_as_corrected() {
    for_all((rich_terms(), any::<Index>()), |b, (text, index)| {
        let step = pick(index, b.steps(&[Flat], b.read(&text)))?;
        let (before, after) = (b.compact(step.before), b.compact(step.after));
        assert!(cps_reduces(b, &[BetaW, BetaK], after, before)?, "{step:?}");
        Some(())
    });
}

/// No βη-reduction at all leads from the first image to the second, as Theorem 7.2 has it.
#[test]
fn figure_3_beta_flat_and_theorem_7_2_fail_as_printed() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let step = b.steps(&[Flat], b.read("(λx.f) a b")).remove(0);
    let (before, after) = (b.compact(step.before), b.compact(step.after));
    assert_same(before, b.read("(λx.f k0 b) a"));
    assert_same(after, b.read("(λx.(λu.u k0 b) f) a"));
    assert_eq!(b.reduces(&[Beta, Eta], before, after), Some(false));
}

/// The figure allows ηk alone.
#[test]
fn figure_3_beta_id_as_corrected() {
    figure_3(Id, &[EtaK, BetaW, BetaK]);
}

#[test]
fn figure_3_beta_id_fails_as_printed() {
    let t = &Arena::new();
    let b = Bench::new(t);
    let step = b.steps(&[Id], b.read("(λx.x) f a")).remove(0);
    let (before, after) = (b.compact(step.before), b.compact(step.after));
    assert_eq!(cps_reduces(&b, &[EtaK], before, after), Some(false));
    assert_eq!(cps_reduces(&b, &[BetaW], before, after), Some(true));
}

#[test]
fn figure_3_beta_omega() {
    figure_3(Omega, &[EtaK]);
}

/// `theory ⊢ M = N`, shown by a derivation that the checker accepts.
fn is_derivable<'a>(b: &Bench<'a>, theory: Theory, terms: [Term<'a>; 2]) -> Option<bool> {
    Some(check(terms, &derive(b.t, terms, theory, BRIEF).ok()?, theory).is_ok())
}

/// The normal form under βη, or under βηk if the theory lacks ηv.
fn normal_form<'a>(b: &Bench<'a>, theory: Theory, program: Term<'a>) -> Option<Term<'a>> {
    let eta = theory != Theory::Scheme;
    let mut program = b.result(program, Strategy::Normal { eta }, BRIEF)?;
    while let Some(step) = cps_steps(b, &[EtaK], program).pop() {
        program = step.after;
    }
    Some(program)
}

#[test]
fn theorem_7_3_a_term_equals_its_round_trip() {
    for theory in Theory::ALL {
        for_all(random::term(5), |b, text| {
            let term = b.read(&text);
            assert!(is_derivable(b, theory, [term, b.uncps(b.compact(term))])?, "{theory:?}");
            Some(())
        });
    }
}

#[test]
fn theorem_7_3_a_cps_term_equals_its_round_trip_without_eta_w() {
    for_all(random::cps_program(4), |b, text| {
        let normal = |program| normal_form(b, Theory::Scheme, program);
        let program = b.program(&text);
        assert_same(normal(program)?, normal(b.compact(b.uncps(program)))?);
        Some(())
    });
}

/// Checks parts 3 and 4 of Theorem 7.3 on a pair, and that the prover gives the same answer.
fn correspond<'a>(
    b: &Bench<'a>,
    theory: Theory,
    terms: [Term<'a>; 2],
    programs: [Term<'a>; 2],
) -> Option<bool> {
    let equal =
        alpha_equal(normal_form(b, theory, programs[0])?, normal_form(b, theory, programs[1])?);
    assert_eq!(is_derivable(b, theory, terms)?, equal, "{theory:?}: {terms:?}");
    assert_eq!(decide(b.t, terms, theory, AMPLE).name() == "equal", equal, "{theory:?}: {terms:?}");
    Some(equal)
}

#[test]
fn theorem_7_3_source_equations_are_those_of_the_images() {
    let every_rule = [Theory::Full.rules(), Theory::Moggi.rules(), &[Beta, Eta]].concat();
    for (theory, wanted) in Theory::ALL.into_iter().flat_map(|t| [(t, true), (t, false)]) {
        // Unrestricted β and η make pairs that are nearly equal.
        let rules = if wanted { &every_rule[..] } else { &[Beta, Eta] };
        let terms = proptest::prop_oneof![rich_terms(), random::open(5)];
        for_all((terms, any::<[Index; 2]>()), |b, (text, [i, j])| {
            let first = pick(i, b.steps(rules, b.read(&text)))?;
            let last = pick(j, b.steps(rules, first.after)).map_or(first.after, |step| step.after);
            let terms = [first.before, last];
            (correspond(b, theory, terms, terms.map(|m| b.compact(m)))? == wanted).then_some(())
        });
    }
}

#[test]
fn theorem_7_3_cps_equations_are_those_of_the_inverses() {
    for theory in Theory::ALL {
        for_all(
            (random::cps_program(4), random::cps_program(1), any::<Index>()),
            |b, (p, q, i)| {
                let step = pick(i, b.steps(&[Beta, Eta], b.program(&p)))?;
                for programs in [[step.before, step.after], [step.before, b.program(&q)]] {
                    correspond(b, theory, programs.map(|p| b.uncps(p)), programs)?;
                }
                Some(())
            },
        );
    }
}

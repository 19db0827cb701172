//! The notions of reduction: β and η, and Figures 1 and 4 of Sabry and Felleisen.

use crate::term::Shape::{App, Lam, Var};
use crate::term::{Arena, Frame, Spine, Term, occurs_free};

/// `V` is a value, `E` an evaluation context, and a new `x` is free in nothing that it comes to bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// `(λx.M) N → M[x := N]`
    Beta,
    /// `λx.M x → M`, if `x` is not free in `M`
    Eta,
    /// `(λx.M) V → M[x := V]`
    BetaV,
    /// `λx.V x → V`, if `x` is not free in `V`
    EtaV,
    /// `E[(λx.M) N] → (λx.E[M]) N`, if `E` is not empty
    Lift,
    /// `E[M N L] → (λx.E[x L]) (M N)`
    Flat,
    /// `(λx.x) M → M`
    Id,
    /// `(λx.E[y x]) M → E[y M]`, if `x` is not free in `E[y]`
    Omega,
    /// `(λy.L) ((λx.M) N) → (λx.(λy.L) M) N`
    Comp,
    /// `M N L → (λx.x L) (M N)`
    Let1,
    /// `V (M N) → (λx.V x) (M N)`
    Let2,
}

/// A set of source reductions, and the equations that they generate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    /// Figure 1, which proves the same equations as βη proves of the CPS images.
    Full,
    /// Figure 1 without ηv. It is sound where not every value is a procedure.
    Scheme,
    /// Moggi's computational λ-calculus: the equations of `Full` from the rules of Figure 4.
    Moggi,
}

impl Theory {
    pub const ALL: [Theory; 3] = [Theory::Full, Theory::Scheme, Theory::Moggi];

    pub fn name(self) -> &'static str {
        match self {
            Theory::Full => "full",
            Theory::Scheme => "scheme",
            Theory::Moggi => "moggi",
        }
    }

    pub fn rules(self) -> &'static [Rule] {
        use Rule::*;
        match self {
            Theory::Full => &[BetaV, EtaV, Id, Omega, Lift, Flat],
            Theory::Scheme => &[BetaV, Id, Omega, Lift, Flat],
            Theory::Moggi => &[BetaV, EtaV, Id, Comp, Let1, Let2],
        }
    }
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::Beta => "β",
            Rule::Eta => "η",
            Rule::BetaV => "βv",
            Rule::EtaV => "ηv",
            Rule::Lift => "βlift",
            Rule::Flat => "βflat",
            Rule::Id => "βid",
            Rule::Omega => "βΩ",
            Rule::Comp => "comp",
            Rule::Let1 => "let.1",
            Rule::Let2 => "let.2",
        }
    }

    /// Whether the left-hand side has the form `E[…]`.
    pub(super) fn moves_context(self) -> bool {
        matches!(self, Rule::Lift | Rule::Flat)
    }

    /// The right-hand side, if `context[term]` is a left-hand side. The context is empty unless
    /// the rule moves one.
    pub(super) fn contract<'a>(
        self,
        t: &'a Arena,
        context: &[Frame<'a>],
        term: Term<'a>,
    ) -> Option<Term<'a>> {
        let (operator, operand) = match term.shape() {
            App(operator, operand) => (operator, operand),
            Lam(x, body) => {
                let App(m, last) = body.shape() else { return None };
                let allowed = self == Rule::Eta || self == Rule::EtaV && m.is_value();
                return (allowed && last.is_var(x) && !occurs_free(x, m)).then_some(m);
            }
            _ => return None,
        };
        match (self, operator.shape(), operand.shape()) {
            (Rule::Beta, Lam(x, m), _) => Some(t.substitute(m, x, operand)),
            (Rule::BetaV, Lam(x, m), _) if operand.is_value() => Some(t.substitute(m, x, operand)),
            (Rule::Id, Lam(x, m), _) if m.is_var(x) => Some(operand),
            (Rule::Lift, Lam(x, m), _) if !context.is_empty() => {
                let y = t.fresh(x);
                Some(t.app(t.lam(y, t.fill(context, t.substitute(m, x, t.var(y)))), operand))
            }
            (Rule::Flat | Rule::Let1, App(..), _) => {
                let x = t.source("x");
                Some(t.app(t.lam(x, t.fill(context, t.app(x, operand))), operator))
            }
            (Rule::Omega, Lam(x, body), _) => {
                let spine = Spine::of(body);
                let (context, call) = spine.innermost();
                let App(y, last) = call.shape() else { return None };
                let fits = matches!(y.shape(), Var(y) if y != x)
                    && last.is_var(x)
                    && !context.iter().any(|frame| occurs_free(x, frame.term()));
                fits.then(|| t.fill(context, t.app(y, operand)))
            }
            (Rule::Comp, Lam(..), App(..)) => {
                Rule::Lift.contract(t, &[Frame::PassedTo(operator)], operand)
            }
            (Rule::Let2, _, App(..)) if operator.is_value() => {
                let x = t.source("x");
                Some(t.app(t.lam(x, t.app(operator, x)), operand))
            }
            _ => None,
        }
    }
}

//! The grammars of the programs that a peer judges.
//!
//! Each Scheme has its own idea of how some features interact, such as `call/cc` with delimited
//! continuations and `dynamic-wind`. So a program is drawn from one mixture of features, and each
//! peer has only the mixtures in which it means what Landin means. docs/peers.md says why the other
//! combinations are left out.

use super::grammar::RULES;
use super::operators::{self, *};
use crate::generate::features::{Feature, Operator};
use crate::generate::{Grammar, Tree};
use crate::peer::Peer;

/// An ingredient of a mixture.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    /// Data, bindings, loops and the errors of primitives.
    Core,
    Promises,
    /// Takes away the variable in which continuations are stored, so none can call itself.
    NoStore,
    ShiftReset,
    /// `control` and `prompt`, as well as `shift` and `reset`.
    ControlPrompt,
    Composable,
    /// All the delimited operators, with tags, aborts and prompt handlers.
    Prompts,
    CallCC,
    TaggedCallCC,
    Escapes,
    Winds,
    /// Winds whose thunks may do anything.
    WindThunks,
    /// Wind thunks that capture a continuation while a jump is under way.
    CapturedJumps,
    CapturedTaggedJumps,
    Parameters,
    /// Guards that catch everything.
    Guards,
    /// Guards that raise again.
    ChoosyGuards,
    Handlers,
    /// Handlers that install no other while they run.
    PlainHandlers,
    /// Some of the further operators.
    With(Rules),
}

use Part::*;

#[rustfmt::skip]
const RACKET: &[&[Part]] = &[
    &[Core, Promises, CallCC, Escapes, Winds, WindThunks, Parameters, Guards, ChoosyGuards, Handlers],
    &[Core, Prompts, Composable, Escapes, Winds, WindThunks, Parameters, Guards, ChoosyGuards, Handlers],
    &[Prompts, Composable, CallCC, TaggedCallCC, Escapes, Parameters, Guards, ChoosyGuards, Handlers],
    &[ControlPrompt, Composable, TaggedCallCC, Winds, CapturedTaggedJumps],
    &[ShiftReset, TaggedCallCC, Escapes, Winds, WindThunks, CapturedTaggedJumps, Parameters, Guards, Handlers],
    &[Core, Winds, Parameters, With(MARKS), With(LOOK_UPS), With(REPLACING_CONTINUATIONS), With(BARRIERS), With(RACKET_HANDLERS), With(SETTINGS), With(PARAMETERIZATIONS)],
    &[Prompts, Winds, Parameters, With(FRAMED_MARKS), With(LOOK_UPS), With(TAGGED_MARKS), With(CONTINUATIONS), With(ESCAPES), With(BARRIERS), With(RACKET_HANDLERS)],
    &[ShiftReset, Winds, With(MARKS), With(LOOK_UPS)],
    &[ShiftReset, With(FRAMED_MARKS), With(LOOK_UPS), With(CONTINUATIONS), With(REPLACING_CONTINUATIONS), With(BARRIERS)],
    &[ShiftReset, Winds, With(FRAMED_MARKS), With(LOOK_UPS), With(BARRIERS), With(RACKET_HANDLERS), With(RACKET_CONTROL), With(GENERATORS)],
];

#[rustfmt::skip]
const GUILE: &[&[Part]] = &[
    &[Core, Promises, CallCC, Escapes, Winds, Parameters, Guards, PlainHandlers],
    &[Core, Prompts, Composable, Escapes, Winds],
    &[Prompts, Composable, CallCC, Escapes],
    &[NoStore, ShiftReset, CallCC, Escapes, Parameters, Guards, ChoosyGuards, PlainHandlers],
    &[NoStore, Prompts, Escapes, Winds, Parameters, Guards, PlainHandlers],
    &[Core, Escapes, Winds, With(GUILE_PROMPTS), With(CATCHES)],
    &[NoStore, Escapes, Winds, Parameters, With(GUILE_PROMPTS), With(FLUIDS), With(CATCHES)],
    &[CallCC, Escapes, Winds, Parameters, With(FLUIDS), With(CATCHES), With(SETTINGS)],
];

#[rustfmt::skip]
const CHEZ: &[&[Part]] = &[
    &[Core, Promises, CallCC, Winds, WindThunks, Parameters, Guards, ChoosyGuards, Handlers],
    &[CallCC, Winds, WindThunks, Parameters, Guards, ChoosyGuards, Handlers],
    &[Core, Prompts, Composable, CallCC, Escapes, Winds, Parameters, Guards, Handlers],
    &[Prompts, Composable, Escapes, Winds, WindThunks, Parameters, Guards, ChoosyGuards, Handlers],
    &[Prompts, Composable, CallCC, Escapes, Winds, WindThunks, CapturedJumps, Parameters, Guards, Handlers],
    &[NoStore, Winds, With(ONE_SHOTS), With(FLUID_LETS)],
    &[CallCC, Winds, Parameters, With(FLUID_LETS), With(SETTINGS)],
];

/// The rules that [`Core`] leaves out. The first three may pass no value, or several, to a
/// continuation that takes one, and every Scheme treats that differently. Other parts have the next
/// two, and `Core` has a safer form of the last two.
const NOT_CORE: [&str; 7] = [
    "(values)",
    "(values □ □)",
    "({K} □ □)",
    "(continuation-prompt-available? tag)",
    PROMISE,
    "(let (({a} □) ({x} □)) □ax)",
    "(letrec (({k} (lambda (v) (list v {a}))) ({a} □k)) □ka)",
];
const PROMISE: &str = "(let (({x} (delay □))) (list (force {x}) □ (force {x})))";

impl Part {
    fn rules(self) -> Rules {
        match self {
            With(rules) => rules,
            Core => &[
                // Guile's evaluator makes an assigned variable before the later values are known.
                (0.5, "(let (({x} □) ({a} □)) □ax)"),
                // R7RS forbids re-entering an initialiser of `letrec*`, so the value is computed outside.
                (0.3, "(let ((t □)) (letrec* (({k} (lambda (v) (list v {a}))) ({a} t)) □ka))"),
            ],
            NoStore | ControlPrompt | Parameters => &[],
            Composable => &[
                (0.5, "(call-with-composable-continuation (lambda ({k}) □k))"),
                (0.4, "{E}(call-with-composable-continuation (lambda ({k}) □k) tag)"),
            ],
            Promises => &[(0.3, PROMISE)],
            ShiftReset => &[(
                0.2,
                "(call-with-values (lambda () (reset (call-with-values (lambda () (shift k (k {#} {#}))) values))) list)",
            )],
            Prompts => &[
                (0.3, "(continuation-prompt-available? tag)"),
                (0.5, "(call-with-continuation-prompt (lambda () □e) tag (lambda ({x}) □x))"),
                (0.4, "{E}(abort-current-continuation tag (lambda () □))"),
                (
                    0.2,
                    "(abort-current-continuation (default-continuation-prompt-tag) (lambda () □))",
                ),
            ],
            CallCC => &[
                (2.0, "(call/cc (lambda ({k}) □k))"),
                (0.5, "(call/cc (lambda ({k}) (set! saved {k}) □k))"),
                (0.2, "(call-with-values (lambda () (call/cc (lambda (out) (out □ □)))) list)"),
            ],
            TaggedCallCC => &[
                (1.0, "{E}(call/cc (lambda ({k}) □k) tag)"),
                (1.0, "(call/cc (lambda ({k}) □k) (default-continuation-prompt-tag))"),
            ],
            Escapes => &[(1.0, "(call/ec (lambda ({k}) □k))")],
            Winds => &[
                (
                    2.0,
                    "(dynamic-wind (lambda () (display {#})) (lambda () □) (lambda () (display {#})))",
                ),
                (
                    2.0,
                    "(dynamic-wind (lambda () (display {#})) (lambda () ({K} □)) (lambda () (display {#})))",
                ),
            ],
            WindThunks => &[
                (0.3, "(dynamic-wind (lambda () □) (lambda () □) (lambda () □))"),
                (
                    1.0,
                    "(dynamic-wind (lambda () (display {#})) (lambda () □) (lambda () (display {#}) □))",
                ),
            ],
            CapturedJumps => &[
                (
                    1.0,
                    "{D}(let/cc out (dynamic-wind void (lambda () (out □)) (lambda () (shift {k} □k))))",
                ),
                (
                    1.0,
                    "{D}(let/ec out (dynamic-wind void (lambda () (out □)) (lambda () (shift {k} □k))))",
                ),
            ],
            CapturedTaggedJumps => &[
                (
                    1.0,
                    "{D}(call/cc (lambda (out) (dynamic-wind void (lambda () (out □)) (lambda () (shift {k} □k)))) (default-continuation-prompt-tag))",
                ),
                (
                    1.0,
                    "{E}(call/cc (lambda (out) (dynamic-wind void (lambda () (out □)) (lambda () (control-at tag {k} □k)))) tag)",
                ),
                (
                    1.0,
                    "{D}(let/ec out (dynamic-wind void (lambda () (out □)) (lambda () (shift {k} □k))))",
                ),
            ],
            Guards => &[
                (1.0, "(guard ({x} (#t (if (number? {x}) □x 'error))) □)"),
                (0.5, "(guard ({x} (else □x)) □)"),
                (1.5, "(raise {#})"),
            ],
            ChoosyGuards => &[
                (2.0, "(guard ({x} ((not (exact-integer? {x})) 'error) ((even? {x}) □x)) □)"),
                (1.0, "(raise {#})"),
                (1.0, "(raise-continuable {#})"),
            ],
            PlainHandlers => &[
                (
                    1.0,
                    "(with-exception-handler (lambda (e) (if (number? e) (list e {#}) (raise e))) (lambda () □))",
                ),
                (
                    1.0,
                    "(with-exception-handler (lambda (e) (display {#}) (list (raise-continuable e))) (lambda () □))",
                ),
                (2.0, "(raise-continuable {#})"),
            ],
            Handlers => &[
                (
                    2.0,
                    "(with-exception-handler (lambda ({x}) (if (number? {x}) □x (raise {x}))) (lambda () □))",
                ),
                (2.0, "(raise-continuable {#})"),
                (0.5, "(raise {#})"),
            ],
        }
    }

    fn add_to(self, grammar: &mut Grammar) {
        let delimited = |is_wanted: &dyn Fn(&str) -> bool| {
            Vec::from_iter(Operator::all().filter(|operator| is_wanted(operator.name)))
        };
        match self {
            Core => grammar.add_all(&Vec::from_iter(
                RULES.iter().copied().filter(|rule| !NOT_CORE.contains(&rule.1)),
            )),
            ShiftReset => {
                grammar.add_operators(&delimited(&|name| matches!(name, "reset" | "shift")))
            }
            ControlPrompt => grammar.add_operators(&delimited(&|name| {
                matches!(name, "reset" | "shift" | "prompt" | "control")
            })),
            Prompts => grammar.add_operators(&delimited(&|name| !name.starts_with("call"))),
            Parameters => grammar.add_feature(Feature::Parameterize),
            _ => {}
        }
        operators::add(grammar, self.rules());
    }
}

pub fn grammars(peer: Peer) -> Vec<Grammar> {
    let mixtures = match peer {
        Peer::Racket => RACKET,
        Peer::Guile => GUILE,
        Peer::Chez => CHEZ,
    };
    let grammar = |parts: &&[Part]| {
        let mut grammar = Grammar::with_continuations();
        // This rule resumes the stored continuation just once, so it cannot loop.
        grammar
            .add(0.5, "(let ((n 0)) (list □ (begin (set! n (+ n 1)) (if (= n 1) (saved {#}) n))))");
        operators::bind_names(&mut grammar);
        parts.iter().for_each(|part| part.add_to(&mut grammar));
        if parts.contains(&NoStore) {
            let alone = |rule| grammar.text(&Tree { rule, id: 1, binder: 1, children: Vec::new() });
            let stores =
                Vec::from_iter((0..grammar.rules.len()).map(|rule| alone(rule).contains("saved")));
            let mut stores = stores.into_iter();
            grammar.rules.retain(|_| stores.next() == Some(false));
        }
        grammar
    };
    mixtures.iter().map(grammar).collect()
}

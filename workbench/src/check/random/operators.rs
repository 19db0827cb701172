//! Rules for the operators beyond the four pairs: marks, barriers, and those of Racket, Guile, Chez
//! and the libraries. Landin's own ways are compared on all of them, and a peer on those that it has.

use crate::generate::grammar::mentions;
use crate::generate::{Grammar, laid_out};

pub type Rules = &'static [(f64, &'static str)];

/// Makes the names visible that the rules use and a program with no header does not see.
pub const DECLARATIONS: &str = "\
(require racket/control racket/generator)
(import (landin effects)
        (prefix (srfi 226) s:)
        (only (srfi 158) make-coroutine-generator)
        (only (srfi 248) with-unwind-handler empty-continuation?))
";

/// A generated expression as a program that can be run.
pub fn as_program(text: &str) -> String {
    let names =
        "% abort set generator yield make-effect make-coroutine-generator with-unwind-handler";
    let needs_them = text.contains("(s:") || names.split(' ').any(|name| mentions(text, name));
    format!("{}{}", if needs_them { DECLARATIONS } else { "" }, laid_out(text))
}

/// Binds the names that the rules share, around each program that mentions them.
pub fn bind_names(grammar: &mut Grammar) {
    grammar.bind_around("fluid", "(make-fluid 0)");
    grammar.bind_around("ask", "(make-effect 'ask)");
    grammar.bind_around("tell", "(make-effect 'tell)");
}

pub const MARKS: Rules = &[
    (4.0, "(with-continuation-mark 'm {#} □)"),
    (2.0, "(with-continuation-mark 'm {#} ({K} □))"),
    (1.0, "(with-continuation-mark 'n (begin □ {#}) □)"),
];

/// These are never in tail position of a prompt, and no continuation is called in theirs.
pub const FRAMED_MARKS: Rules = &[
    (4.0, "(list (with-continuation-mark 'm {#} (list □)))"),
    (
        2.0,
        "(list (with-continuation-mark 'n {#} (with-continuation-mark 'm {#} (begin □ (with-continuation-mark 'm {#} (list □))))))",
    ),
];

pub const LOOK_UPS: Rules = &[
    (3.0, "(continuation-mark-set->list* #f '(m n))"),
    (1.0, "(continuation-mark-set->list (current-continuation-marks) 'm)"),
    (1.0, "(continuation-mark-set-first #f 'm)"),
    (1.0, "(begin (display (continuation-mark-set->list* #f '(m n))) □)"),
    (1.0, "(call-with-immediate-continuation-mark 'm (lambda ({x}) □x))"),
    (
        0.3,
        "(let (({x} (current-continuation-marks))) (list □ (continuation-mark-set-first {x} 'n)))",
    ),
    // This one is deep enough for a search to leave its answer behind.
    (
        0.3,
        "(let nest ((n 12)) (if (= n 0) □ (car (list (with-continuation-mark 'o n (nest (- n 1)))))))",
    ),
];

pub const TAGGED_MARKS: Rules = &[
    (1.0, "{E}(continuation-mark-set->list* #f '(m n) #f tag)"),
    (1.0, "{E}(continuation-mark-set-first #f 'm #f tag)"),
    (0.3, "{E}(continuation-mark-set->list (current-continuation-marks tag) 'm)"),
];

/// A variable of the sort `c` is a continuation, and not just a procedure that calls one.
pub const CONTINUATIONS: Rules = &[
    (1.0, "(call/comp (lambda ({c}) (let (({k} {c})) □ck)))"),
    (3.0, "(call-in-continuation {C} (lambda () □))"),
    (1.0, "(continuation-mark-set->list* (continuation-marks {C}) '(m n))"),
    (0.3, "(continuation? {K})"),
];

pub const ESCAPES: Rules = &[(1.0, "(call/ec (lambda ({c}) (let (({k} {c})) □ck)))")];

pub const REPLACING_CONTINUATIONS: Rules = &[
    (1.0, "(call/cc (lambda ({c}) (let (({k} {c})) □ck)))"),
    (1.0, "(call/cc (lambda ({c}) (set! saved {c}) □c) (default-continuation-prompt-tag))"),
];

pub const BARRIERS: Rules = &[
    (1.0, "(call-with-continuation-barrier (lambda () □))"),
    (1.0, "(with-handlers ((exn:fail:contract:continuation? (lambda (e) 'refused))) □)"),
];

pub const RACKET_HANDLERS: Rules = &[
    (1.0, "(with-handlers ((number? (lambda ({x}) □x))) □)"),
    (0.5, "(with-handlers* (((lambda (e) (display {#}) (memv e '(1 3 5))) (lambda (e) □))) □)"),
    (
        0.5,
        "(call-with-exception-handler (lambda (e) (display (continuation-mark-set-first #f 'm)) e) (lambda () □))",
    ),
    (1.0, "(raise {#})"),
];

pub const SETTINGS: Rules = &[(1.0, "(begin (p {#}) □)")];

pub const PARAMETERIZATIONS: Rules = &[
    (1.0, "(let (({z} (current-parameterization))) □z)"),
    (1.0, "(call-with-parameterization {Z} (lambda () □))"),
];

pub const RACKET_CONTROL: Rules = &[
    (1.0, "(let (({g} (new-prompt))) (% □g (lambda ({x} {k}) □gxk) #:tag {g}))"),
    (2.0, "(fcontrol □ #:tag {G})"),
    (0.5, "(% □ (lambda ({x} {k}) □xk) #:tag {G})"),
    (1.0, "(spawn (lambda ({s}) □s))"),
    (0.5, "(splitter (lambda ({l} {s}) □ls))"),
    (2.0, "({S} (lambda ({k}) □k))"),
    (0.5, "({L} (lambda () □))"),
    (0.5, "(set tag □e)"),
    (0.5, "{E}(cupto tag {k} □k)"),
    (0.3, "{D}(abort □)"),
];

/// The sort `y` says that a generator is around.
pub const GENERATORS: Rules = &[
    (1.0, "(let (({h} (generator {y} (list □y (yield {#}) □y)))) (list ({h} {#}) □h ({h} {#})))"),
    (2.0, "(if {Y} (yield □) #f)"),
    (1.0, "({H} □)"),
    (0.5, "(generator-state {H})"),
];

pub const GUILE_PROMPTS: Rules = &[
    (
        2.0,
        "(let (({u} (make-prompt-tag))) (call-with-prompt {u} (lambda () □u) (lambda ({k} {x}) □ukx)))",
    ),
    (1.0, "(call-with-prompt {U} (lambda () □) (lambda ({k} {x}) □kx))"),
    (3.0, "(abort-to-prompt {U} □)"),
    (2.0, "(abort-to-prompt {U} {#})"),
];

pub const FLUIDS: Rules = &[
    (2.0, "(fluid-ref fluid)"),
    (2.0, "(with-fluids ((fluid {#})) □)"),
    (1.0, "(begin (fluid-set! fluid {#}) □)"),
];

pub const CATCHES: Rules = &[
    (1.0, "(catch 'a (lambda () □) (lambda (key {x}) □x))"),
    (1.0, "(catch #t (lambda () □) (lambda (key . rest) (list (eq? key 'a) □)))"),
    (0.5, "(with-throw-handler 'a (lambda () □) (lambda (key value) (display {#})))"),
    (0.5, "(catch 'b (lambda () □) list (lambda (key value) (display {#}) (throw 'a value)))"),
    (0.5, "(with-exception-handler (lambda (e) (list (number? e) □)) (lambda () □) #:unwind? #t)"),
    (1.0, "(throw 'a {#})"),
    (0.5, "(throw 'b {#})"),
    (0.5, "(raise-exception {#})"),
];

pub const ONE_SHOTS: Rules = &[
    (3.0, "(call/1cc (lambda ({k}) □k))"),
    (0.3, "(let ((used (call/1cc values))) (if (procedure? used) (list □ (used {#})) used))"),
];

pub const FLUID_LETS: Rules =
    &[(1.0, "(let (({a} {#})) (list (fluid-let (({a} {#})) □a) {a}))"), (1.0, "{A}")];

/// No peer has these.
const LIBRARIES: Rules = &[
    (1.0, "(handle □ ((ask {x}) {k} □xk) (return ({x}) □x))"),
    (0.5, "(handle □ ((ask {x}) (once {k}) □xk) ((tell) {k} (discontinue {k} {#})))"),
    (0.5, "(handle-shallow □ ((ask {x}) {k} □xk) ((tell) {k} □k))"),
    (1.0, "(ask □)"),
    (0.5, "(tell)"),
    (
        0.5,
        "(with-unwind-handler (lambda ({x} {k}) (list (empty-continuation? {k}) □xk)) (lambda () □))",
    ),
    (0.3, "(let ((next (make-coroutine-generator (lambda ({k}) □k)))) (list (next) □ (next)))"),
    (0.3, "(s:guard ({x} ((number? {x}) □x)) □)"),
    (0.3, "(s:parameterize ((p {#})) □)"),
    (0.3, "(s:unwind-protect □ (display {#}))"),
    (0.3, "(s:force (s:delay □))"),
    (0.3, "(s:call-in-initial-continuation (lambda () □))"),
];

/// Each of these is added to a grammar of its own. In one grammar, a program would seldom have both
/// an operator and its delimiter.
#[rustfmt::skip]
pub const MIXTURES: [&[Rules]; 4] = [
    &[MARKS, LOOK_UPS, TAGGED_MARKS, CONTINUATIONS, ESCAPES, REPLACING_CONTINUATIONS, BARRIERS, SETTINGS, PARAMETERIZATIONS],
    &[MARKS, LOOK_UPS, BARRIERS, RACKET_HANDLERS, RACKET_CONTROL, GENERATORS],
    &[MARKS, LOOK_UPS, GUILE_PROMPTS, FLUIDS, CATCHES, ONE_SHOTS, FLUID_LETS, PARAMETERIZATIONS],
    &[MARKS, LOOK_UPS, CONTINUATIONS, ESCAPES, LIBRARIES],
];

/// Each program leaves out most of the rules that are not basic. The heavier rules are the point of
/// a mixture, so they are made basic.
pub fn add(grammar: &mut Grammar, rules: Rules) {
    for &(weight, template) in rules {
        grammar.add(weight, template).is_basic = weight >= 1.0;
    }
}

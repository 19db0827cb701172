//! The grammars of the programs that Landin's own ways are compared on. Each rule is a weight and a
//! template, in the notation of [`crate::generate::grammar`].

use super::operators;
use crate::generate::Grammar;
use crate::generate::features::{Feature, Operator};

/// The language apart from control. Some of these rules lead to errors, which must agree too.
pub const RULES: &[(f64, &str)] = &[
    (0.2, "1.5"),
    (0.2, "2305843009213693951"),
    (0.2, "\"s\""),
    (0.1, "unbound"),
    (2.0, "{A}"),
    (0.3, "(values)"),
    (0.3, "(error \"oops\" {#})"),
    (0.3, "(continuation-prompt-available? tag)"),
    (0.6, "(+ □ □)"),
    (0.3, "(- □ {#} □)"),
    (0.3, "(* 1000003 □)"),
    (0.3, "(if (< □ 3) □ □)"),
    (0.4, "(car □)"),
    (0.4, "(cdr (cons □ □))"),
    (0.4, "(if (pair? □) □ □)"),
    (0.4, "(not □)"),
    (0.5, "(or □ □)"),
    (0.5, "(and □ □)"),
    (0.3, "(if (or □ □) □ □)"),
    (0.3, "(case □ ((1 2 3) □) (else □))"),
    (0.3, "(vector-ref (vector □ □ □) 1)"),
    (0.3, "`(1 ,□ ,@(list □))"),
    (1.0, "(let (({a} □)) □a)"),
    (0.5, "(let (({a} □) ({x} □)) □ax)"),
    (2.0, "(begin (set! {A} □) □)"),
    (1.0, "(begin (set! {A} (list {A})) {A})"),
    (0.3, "(letrec (({k} (lambda (v) (list v {a}))) ({a} □k)) □ka)"),
    (0.3, "(let () (define {x} □) (define ({k} {a}) □xa) □xk)"),
    (0.5, "(lambda ({x}) □x)"),
    (0.3, "(□ □)"),
    (0.1, "({K} □ □)"),
    (0.5, "((lambda ({x} {a}) □xa) □ □)"),
    (0.4, "((lambda ({x} . {a}) □xa) □ □ □)"),
    (0.4, "(let (({k} (lambda {x} □x))) □k)"),
    (0.2, "(let (({k} (case-lambda (({x}) □x) (rest rest)))) □k)"),
    (0.4, "(apply {K} (list □))"),
    (0.2, "(apply (lambda ({x} . {a}) □xa) □ (list □))"),
    (0.3, "(values □ □)"),
    (0.4, "(call-with-values (lambda () □) (lambda {x} □x))"),
    (0.3, "(call-with-values (lambda () (values □ □)) (lambda ({x} {a}) □xa))"),
    (0.2, "(let-values ((({x} . {a}) □)) □xa)"),
    (0.6, "(let loop ((i 2) ({x} □) ({a} {#})) (if (= i 0) □xa (loop (- i 1) {a} □xa)))"),
    (0.4, "(let walk ((i 2) ({x} □)) (if (= i 0) {x} (cons □x (walk (- i 1) {x}))))"),
    (
        0.3,
        "(letrec ((odd (lambda (i) (if (= i 0) □ (even (- i 1))))) (even (lambda (i) (list □ (odd i))))) (odd 1))",
    ),
    (0.2, "(let (({x} (delay □))) (list (force {x}) □ (force {x})))"),
];

/// Control beyond the operators and features that the generator knows. The thunks of a
/// `dynamic-wind` may capture and jump too.
const CONTROL: &[(f64, &str)] = &[
    (0.3, "(dynamic-wind (lambda () □) (lambda () □) (lambda () □))"),
    (1.0, "(dynamic-wind (lambda () (display {#})) (lambda () □) (lambda () (display {#}) □))"),
    (2.0, "(dynamic-wind (lambda () (display {#})) (lambda () ({K} □)) (lambda () (display {#})))"),
    // These three capture a continuation in a wind thunk, while a jump is under way.
    (1.0, "{D}(let/cc out (dynamic-wind void (lambda () (out □)) (lambda () (shift {k} □k))))"),
    (1.0, "{D}(let/ec out (dynamic-wind void (lambda () (out □)) (lambda () (shift {k} □k))))"),
    (
        1.0,
        "{D}(let* ((n 0) (before (lambda () (set! n (+ n 1)) (display n) (if (= n 2) (shift {k} □k)))) \
         (back (dynamic-wind before (lambda () (call/cc values)) (lambda () (display {#}))))) \
         (if (procedure? back) (back {#}) back))",
    ),
    (0.5, "(let ((n 0)) (list □ (begin (set! n (+ n 1)) (if (= n 1) (saved {#}) n))))"),
    (0.5, "(call/cc (lambda ({k}) (set! saved {k}) □k))"),
    (1.0, "(guard ({x} (#t (if (error-object? {x}) (error-object-message {x}) □x))) □)"),
    (0.3, "(guard ({x} (else □x)) □)"),
    (0.2, "(raise □)"),
    (0.6, "(call/ec (lambda ({k}) □k))"),
    (0.4, "{E}(call/cc (lambda ({k}) □k) tag)"),
    (0.5, "(call-with-composable-continuation (lambda ({k}) □k))"),
    (0.5, "(call-with-continuation-prompt (lambda () □e) tag (lambda ({x}) □x))"),
    (0.4, "{E}(abort-current-continuation tag (lambda () □))"),
];

/// The whole grammar; one that generates control alone; and that one with each mixture of the further
/// operators. Those have the other rules with a weight of zero, so that shrinking can still use them.
pub fn grammars() -> Vec<Grammar> {
    let mut grammar = Grammar::with_continuations();
    grammar.add_operators(&Vec::from_iter(Operator::all().filter(|o| !o.name.starts_with("call"))));
    Feature::ALL.iter().for_each(|&feature| grammar.add_feature(feature));
    grammar.add_all(CONTROL);
    operators::bind_names(&mut grammar);
    let mut control = grammar.clone();
    grammar.add_all(RULES);
    // With marks, this also checks which positions of the core language are tail positions.
    operators::add(&mut grammar, operators::MARKS);
    operators::add(&mut grammar, operators::LOOK_UPS);
    RULES.iter().for_each(|(_, template)| _ = control.add(0.0, template));
    let mixed = operators::MIXTURES.map(|mixture| {
        let mut grammar = control.clone();
        mixture.iter().for_each(|rules| operators::add(&mut grammar, rules));
        grammar
    });
    [grammar, control].into_iter().chain(mixed).collect()
}

//! In a program that mutates nothing, every term of the trace has the program's value.

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::piped;
use crate::trace::{column, json};

/// What docs/stepper.md says that the two forms of notation mean, and a way to run one term.
const NOTATION: &str = "
(define top (make-continuation-prompt-tag))
(define-syntax abort-to-top (syntax-rules () ((_ e) (control-at top _ (reset e)))))
(define-syntax with-outer-handler (syntax-rules () ((_ e) e)))
(define-syntax answer (syntax-rules () ((_ e) (begin (write (prompt-at top (reset e))) (newline)))))
";

fn runnable(step: &Value) -> String {
    let definitions = step["where"].as_array().unwrap();
    let pairs = column(definitions, "name").into_iter().zip(column(definitions, "value"));
    let bindings: String = pairs.map(|(name, value)| format!("({name} {value})")).collect();
    format!("(answer (letrec* ({bindings}) {}))\n", step["term"].as_str().unwrap())
}

#[track_caller]
fn assert_terms_agree(definitions: &str, expression: &str, answer: &str) {
    let program = format!("{definitions}\n{expression}");
    assert_eq!(piped(&["run", "-e", &program], "").output().trim_end(), answer);
    let first_line = definitions.lines().count().max(1) + 1;
    let is_of_expression = |step: &Value| {
        step["place"].as_str().and_then(|place| place.split(':').nth(1)?.parse().ok())
            >= Some(first_line)
    };
    for flags in [&[][..], &["--only", "control"]] {
        let steps = json(flags, &program);
        let start =
            if flags.is_empty() { steps.iter().position(is_of_expression).unwrap() } else { 0 };
        let terms: Vec<_> = steps[start..].iter().map(runnable).collect();
        assert!(terms.len() > 2 || !flags.is_empty(), "{steps:#?}");
        let ran = piped(&["run", "-"], &format!("{NOTATION}{definitions}\n{}", terms.concat()));
        let answers: Vec<_> = ran.out.lines().collect();
        for (index, term) in terms.iter().enumerate() {
            assert_eq!(answers.get(index), Some(&answer), "{term}{}", ran.err);
        }
    }
}

#[test]
fn the_four_captures() {
    for (delimit, capture, answer) in [
        ("reset", "shift", "(a (b (1 (2 (c 0 0)))))"),
        ("prompt", "control", "(a (b (2 (1 (c 0 0)))))"),
        ("reset0", "shift0", "(a (b (1 (2 (c 0 0)))))"),
        ("prompt0", "control0", "(a (2 (b (1 (c 0 0)))))"),
    ] {
        assert_terms_agree(
            &format!("(define (emit x) ({capture} k (list x (k 0))))"),
            &format!(
                "({delimit} (list 'a ({delimit} (list 'b ({delimit} (list 'c (emit 1) (emit 2)))))))"
            ),
            answer,
        );
    }
}

#[test]
fn tags_aborts_and_composable_continuations() {
    let tag = "(define p (make-continuation-prompt-tag))";
    assert_terms_agree(tag, "(+ 1 (reset-at p (* 2 (reset (- (shift-at p k (k (k 3))))))))", "13");
    let local = "(let ((q (make-continuation-prompt-tag 'q)))
        (call-with-continuation-prompt
          (lambda () (+ 1 (reset (abort-current-continuation q 2 3)))) q *))";
    assert_terms_agree("", local, "6");
    let composable = "(- (reset (* 2 (call-with-composable-continuation (lambda (k) (k 3))))))";
    assert_terms_agree("", composable, "-12");
    assert_terms_agree(tag, "(- (reset-at p (* 2 (call/cc (lambda (k) (+ 1 (k 3))) p))))", "-6");
}

#[test]
fn full_and_escaping_continuations() {
    assert_terms_agree("", "(+ 1 (reset (* 2 (call/cc (lambda (k) (+ 100 (k 5)))))))", "11");
    assert_terms_agree("", "(let ((x (let/cc k k))) (if (procedure? x) (x 4) (* x x)))", "16");
    assert_terms_agree(
        "",
        "(+ 1 (let/ec out (for-each (lambda (x) (when (> x 1) (out x))) '(1 2 3))))",
        "3",
    );
}

#[test]
fn winds_handlers_and_parameters() {
    let wind = "(define (wind thunk) (dynamic-wind (lambda () (+ 1 1)) thunk (lambda () (+ 2 2))))";
    assert_terms_agree(wind, "(+ 1 (reset (wind (lambda () (* 2 (shift k (k (k 5))))))))", "21");
    assert_terms_agree(wind, "(+ 1 (call/cc (lambda (k) (wind (lambda () (k 2))))))", "3");
    assert_terms_agree(wind, "(+ 1 (let/ec k (wind (lambda () (k 2)))))", "3");
    let guard = "(let ((n 2)) (+ 1 (guard (e ((number? e) (* n e))) (- (raise (+ n 1))))))";
    assert_eq!(
        column(&json(&[], guard), "term")[1],
        "(+ 1 (guard (e ((number? e) (* 2 e))) (- (raise (+ 2 1)))))"
    );
    assert_terms_agree("", guard, "7");
    assert_terms_agree("", "(+ 1 (guard (e (else (* 2 e))) (- (raise 3))))", "7");
    let handler =
        "(with-exception-handler (lambda (e) (* e 2)) (lambda () (+ 1 (raise-continuable 3))))";
    assert_terms_agree("", handler, "7");
    let parameter =
        "(parameterize ((p 2)) (+ (p) (reset (parameterize ((p 3)) (* (shift k (k (p))) (p))))))";
    assert_terms_agree("(define p (make-parameter 1))", parameter, "8");
}

#[test]
fn closures_recursion_and_the_library() {
    let parity = "(letrec ((e? (lambda (n) (or (= n 0) (o? (- n 1)))))
                           (o? (lambda (n) (and (> n 0) (e? (- n 1))))))
                    (list (e? 3) (do ((i 0 (+ i 1)) (s '() (cons i s))) ((= i 2) s))))";
    assert_terms_agree("", parity, "(#f (1 0))");
    let either = "(define (either a b) (shift k (append (k a) (k b))))";
    let all = "(reset (list (map (lambda (x) (either x (- x))) '(1 2))))";
    assert_terms_agree(either, all, "((1 2) (1 -2) (-1 2) (-1 -2))");
    let data = "(let ((fs (list car (case-lambda ((x) x) (all all)) (vector 'a cdr))))
                  (list ((car fs) '((b . 1))) (apply (cadr fs) 1 '(2)) `(\"s\" ,@(cdr '(0 #\\a #(1))))))";
    assert_terms_agree("", data, "((b . 1) (1 2) (\"s\" #\\a #(1)))");
}

#[test]
fn macros_with_values_put_in() {
    let definitions = "(define (id x) x)
        (define-syntax both (syntax-rules () ((_ e) (list e e))))
        (define-syntax either (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))";
    assert_terms_agree(definitions, "(reset (both (shift k (cons 0 (k 1)))))", "(0 0 1 1)");
    assert_terms_agree(definitions, "(let* ((u (id #f)) (t (id 5))) (either (id u) t))", "5");
    let clauses = "(let ((x (id 2)))
        (cond ((id #f) 0)
              ((assv x '((2 . b))) => (lambda (p) (case (id (cdr p)) ((a) 1) (else (match (id p) ((n . _) (* n x)))))))))";
    assert_terms_agree(definitions, clauses, "4");
}

#[test]
fn no_variable_captures_what_is_put_under_it() {
    let definitions = "(define x 100)
        (define (twice f) (lambda (x) (when #t (f (f x)))))
        (define (pair-with v) (lambda (list) (cons list v)))";
    assert_terms_agree(definitions, "((twice (lambda (y) (+ x y))) 1)", "201");
    assert_terms_agree(definitions, "(length ((pair-with (list car)) 1))", "2");
}

#[test]
fn more_variables_than_a_frame_copies() {
    let all = |each: fn(usize) -> String| (0..70).map(each).collect::<Vec<_>>().join(" ");
    let (bindings, uses) = (all(|n| format!("(v{n} {n})")), all(|n| format!("v{n}")));
    let expression =
        format!("(let ({bindings}) (+ (reset (- (shift k (k ((lambda () (+ {uses}))))))) {uses}))");
    assert_terms_agree("", &expression, "0");
}

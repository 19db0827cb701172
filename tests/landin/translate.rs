//! `landin expand` and `landin cps`: what they print.

use pretty_assertions::assert_eq;

use crate::support::{landin, piped, programs_in};

/// The output with its layout taken away.
fn flat(command: &str, program: &str) -> String {
    piped(&[command, "-"], program).output().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn cps_keeps_names_that_do_not_clash() {
    assert_eq!(
        flat("cps", "(define (f x) (lambda (x) (g (g x)))) (define (g x) x)"),
        "(define (f k x) (k (lambda (k x) (g (lambda (v) (g k v)) x)))) (define (g k x) (k x))"
    );
}

#[test]
fn a_continuation_gives_way_to_the_users_name() {
    assert_eq!(
        flat("cps", "(define (f k v) (+ (k v) (k v)))"),
        "(define (f k2 k v) (k (lambda (v2) (k (lambda (v3) (k2 (+ v2 v3))) v)) v))"
    );
}

#[test]
fn cps_renames_a_variable_that_would_capture() {
    assert_eq!(
        flat("cps", "(define (f g x) (+ (let ((x (g 1))) x) x))"),
        "(define (f k g x) (g (lambda (x_2) (k (+ x_2 x))) 1))"
    );
    assert_eq!(
        flat("cps", "(define (f g x) (car (let ((car (g))) car)))"),
        "(define (f k g x) (g (lambda (car_2) (k (car car_2)))))"
    );
}

#[test]
fn cps_tells_a_primitive_from_its_procedure() {
    assert_eq!(
        flat("cps", "(define (f x) (map car (car x)))"),
        "(define (f k x) (map k car/k (car x)))"
    );
}

#[test]
fn cps_defines_only_at_the_top_level() {
    assert_eq!(
        flat("cps", "(define x (f)) (define x (f))"),
        format!(
            "(define x (if #f #f)){}",
            " (%top-level (lambda (k) (f (lambda (v) (k (set! x v))))))".repeat(2)
        )
    );
}

#[test]
fn expand_gives_distinct_bindings_distinct_names() {
    assert_eq!(flat("expand", "(lambda (x) (lambda (x) x))"), "(lambda (x) (lambda (x_2) x_2))");
    assert_eq!(
        flat("expand", "(define (let) 1) (let* ((a (let))) (let)) (map car (car a))"),
        "(define (let_2) 1) (let ((a_2 (let_2))) (let_2)) (map car (car a))"
    );
}

#[test]
fn expand_shows_control_operators_as_they_are_written() {
    for form in [
        "(reset (f (shift k (k 1))))",
        "(reset0-at p (control0-at p k (f) (k 1)))",
        "(let/cc k (k 1))",
        "(parameterize ((p 1) (q 2)) (f))",
        "(guard (e ((f e) 1) (else 2)) (g))",
        "(guard (e ((f e) 1)) (g))",
        "(case-lambda ((a) a) (b b))",
        "(let loop ((n 1)) (let* ((a n) (b a)) (loop b)))",
        "'(%shift t (lambda (k) k))",
    ] {
        assert_eq!(flat("expand", form), form);
    }
}

#[test]
fn expand_does_not_mistake_the_users_names_for_operators() {
    let own = "(define (%shift t f) (f t)) (%shift 1 (lambda (k) k))";
    assert_eq!(flat("expand", own), "(define (%shift t f) (f t)) (%shift 1 (lambda (k) k))");
    assert!(flat("expand", "(lambda (reset) (prompt reset))").contains("(%prompt "));
}

#[test]
fn the_expansion_of_a_control_program_runs_as_the_program_does() {
    for program in programs_in("tests/programs/control") {
        let expanded = landin(&["expand", program.to_str().unwrap()]).output();
        let expected = crate::support::beside(&program, "out").unwrap();
        assert_eq!(piped(&["run", "-"], &expanded).output(), expected, "{}", program.display());
    }
}

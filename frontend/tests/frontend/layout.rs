//! Code is laid out as a Scheme programmer would, and deep code stays inside the margin.

use crate::reader::{data, written};
use bumpalo::Bump;
use landin_frontend::layout::pretty;
use landin_frontend::reader::read_all;
use landin_frontend::span::SourceId;
use pretty_assertions::assert_eq;
use proptest::prelude::*;

fn laid_out(text: &str, width: usize) -> String {
    pretty(&read_all(&Bump::new(), text, SourceId(0)).unwrap()[0], width)
}

/// Asserts that the text is laid out just as it is written.
#[track_caller]
fn keeps(width: usize, text: &str) {
    let text = text.trim_start();
    assert_eq!(laid_out(text, width), text);
}

#[test]
fn what_fits_stays_on_one_line() {
    keeps(80, "(define (f x . rest) `(a ,x ,@rest #(1 \"s\" #\\a) '() #0=(b . #0#)))");
    keeps(80, "(unquote @x)");
}

#[test]
fn bodies_are_indented_and_operands_line_up() {
    keeps(
        44,
        "
(define (walk tree)
  (let loop ((tree tree) (found '()))
    (cond ((null? tree) found)
          ((pair? tree)
           (loop (car tree)
                 (loop (cdr tree) found)))
          (else (cons tree found)))))",
    );
    keeps(
        30,
        "
(if (< n 2)
    n
    (+ (fib (- n 1))
       (fib (- n 2))))",
    );
}

#[test]
fn data_fill_their_lines() {
    keeps(20, "'(one two three four\n  (five six) seven)");
}

#[test]
fn a_lambda_operand_is_indented_from_its_call() {
    keeps(30, "(call/cc (lambda (return)\n  (display 1)\n  (return 2)))");
}

#[test]
fn operands_after_a_lambda_line_up_with_it() {
    keeps(30, "(fact (lambda (v) (k (* n v)))\n      (- n 1))");
    keeps(
        34,
        "
(fib
 (lambda (a)
   (fib (lambda (b) (k (+ a b)))
        (- n 2)))
 (- n 1))",
    );
}

#[test]
fn a_chain_of_continuations_reads_as_a_sequence() {
    keeps(
        30,
        "
(read (lambda (a)
(let ((b (car a)))
(first b (lambda (c)
(second c (lambda (d)
(third d (lambda (e)
(k (list a b c d e)))))))))))",
    );
}

#[test]
fn deep_code_is_linear_and_inside_the_margin() {
    const DEPTH: usize = 5_000;
    for (before, after) in [
        ("(f x (lambda (v) ", "))"),
        ("(f (lambda (v) ", ") x y)"),
        ("((lambda (k) ", ") (lambda (v) (k v)))"),
        ("(if (p x) (k 1) ", ")"),
        ("(let ((x ", ")) x)"),
        ("(+ 1 ", ")"),
        ("(f ", ")"),
        ("(", ")"),
        ("#(", ")"),
    ] {
        let text = format!("{}x{}", before.repeat(DEPTH), after.repeat(DEPTH));
        let out = laid_out(&text, 80);
        let widest = out.lines().map(str::len).max().unwrap();
        assert!(widest <= 80, "{before}: a line of {widest} characters");
        assert!(out.len() <= 250 * DEPTH, "{before}: {} bytes", out.len());
        assert!(written(&out) == text, "{before}: it reads back differently");
    }
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn layout_changes_only_the_spacing(text in data(), width in 0..60_usize) {
        prop_assert_eq!(written(&laid_out(&text, width)), written(&text));
    }
}

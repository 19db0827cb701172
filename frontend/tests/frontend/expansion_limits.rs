//! Large, deep and endless programs.

use crate::toy::{frontend, units};
use landin_frontend::NESTING_LIMIT;
use landin_frontend::core::walk;
use landin_frontend::diagnostic::Diagnostic;

/// The number of terms in the expansion.
fn size(text: &str) -> Result<usize, Diagnostic> {
    let sizes = units(&mut frontend(), text, false, |_, unit, _| {
        let mut size = 0;
        unit.forms.iter().for_each(|form| walk(form, |_| size += 1));
        size
    });
    Ok(sizes?[0])
}

fn nest(open: &str, depth: usize) -> String {
    format!("{}0{}", open.repeat(depth), ")".repeat(depth))
}

#[test]
fn long_and_deep_programs_expand() {
    let definitions: String = (0..20_000).map(|n| format!("(define v{n} (f)) (g)")).collect();
    assert_eq!(size(&definitions), Ok(100_000));
    assert_eq!(size(&format!("(let () {definitions})")), Ok(119_999));
    assert_eq!(size(&nest("(let ((x 1)) ", 10_000)), Ok(20_001));
    assert_eq!(size(&format!("'{}", nest("(", 2 * NESTING_LIMIT))), Ok(1));
}

#[test]
fn a_recursive_macro_shares_the_rest_of_its_operands() {
    let rules = "(define-syntax m (syntax-rules () ((_) 0) ((_ a b ...) (cons a (m b ...)))))";
    assert_eq!(size(&format!("{rules} (m {})", "1 ".repeat(10_000))), Ok(20_001));
}

#[test]
fn code_past_the_nesting_limit_is_refused() {
    let error = size(&nest("(f ", NESTING_LIMIT)).unwrap_err();
    assert_eq!(
        (&*error.message, error.is_limit),
        ("this code is nested more than 100000 deep", true)
    );
}

#[test]
fn a_macro_that_expands_for_ever_is_named() {
    for template in ["(m x ...)", "(m x ... x ...)", "(reset (m x ...))", "(begin 1 (m x ...))"] {
        let text = format!("(define-syntax m (syntax-rules () ((_ x ...) {template}))) (m 1)");
        let error = size(&text).unwrap_err();
        assert!(
            error.is_limit && error.message.starts_with("the expansion of the macro `m` "),
            "{error:?}"
        );
    }
}

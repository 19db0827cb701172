//! `define-library`, `import` and `include`.

use crate::toy::{frontend, outcome, with_files};
use pretty_assertions::assert_eq;
use std::io::ErrorKind;
use std::rc::Rc;

const FILES: &[(&str, &str)] = &[
    (
        "app/my/count.sld",
        "(define-library (my count) (include-library-declarations \"exports.scm\")
           (import (scheme base)) (include-ci \"body.scm\"))",
    ),
    ("app/my/exports.scm", "(export (rename n total) bump!)"),
    ("app/my/body.scm", "(DEFINE N 0) (define-syntax bump! (syntax-rules () ((_) (set! n 1))))"),
    (
        "lib/far.sld",
        "(define-library (far) (export total) (import (scheme base)) (begin (define total 9)))",
    ),
    ("app/a.sld", "(define-library (a) (import (b)))"),
    ("app/b.sld", "(define-library (b)\n(import (a)))"),
    ("app/wrong.sld", "(define-library (other))"),
    ("app/self.scm", "(include \"self.scm\")"),
];

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let mut frontend = with_files(FILES);
        frontend.search_path.push("lib".into());
        assert_eq!(outcome(&mut frontend, text, false), *expected, "{text}");
    }
}

#[test]
fn a_library_runs_once_before_its_importer() {
    check(&[
        (
            "(import (my count)) (import (prefix (my count) c:)) (c:bump!) total",
            "(define n 0) (set! n 1) n",
        ),
        ("(import (rename (only (scheme base) car cdr) (car cdr) (cdr car))) (car 1)", "(cdr 1)"),
        ("(import (far) (except (my count) total)) total", "(define total 9) (define n 0) total"),
        (
            "(import (scheme base) (far)) (define total (+ total 1))",
            "(define total 9) (define total_2 total) (define total_2 (+ total_2 1))",
        ),
        (
            "(define-library (here) (export if) (import (scheme base))) (import (prefix (here) my-)) (my-if 1 2)",
            "(if 1 2)",
        ),
    ]);
}

#[test]
fn faults_in_libraries_are_named() {
    check(&[
        ("(import (a))", "2:9 the library (a) imports itself"),
        ("(import (no such))", "1:9 cannot find the library (no such)"),
        ("(import (wrong))", "1:9 app/wrong.sld does not define the library (wrong)"),
        ("(import (only (far) near))", "1:21 `near` is not exported by (far)"),
        ("(import (far) (my count))", "1:15 `total` is imported twice, with different meanings"),
        (
            "(import (scheme base) (far)) (set! total 1)",
            "1:36 cannot assign `total`: it is imported from a library",
        ),
        (
            "(define-library (l) (export x))",
            "1:29 `x` is exported, but neither defined nor imported",
        ),
        ("(include \"none.scm\")", "1:10 cannot find the file \"none.scm\" to include"),
        (
            "(include \"self.scm\")",
            "1:10 \"self.scm\" includes itself, or is more than 100 includes deep",
        ),
    ]);
}

#[test]
fn an_embedder_can_deny_files() {
    let mut frontend = frontend();
    frontend.read_file = Rc::new(|_| Err(ErrorKind::PermissionDenied.into()));
    assert_eq!(
        outcome(&mut frontend, "(include \"x\")", true),
        "1:10 cannot read app/x: permission denied"
    );
    assert_eq!(
        outcome(&mut frontend, "(import (x))", true),
        "1:9 cannot read app/x.sld: permission denied"
    );
}

#[test]
fn exports_without_a_definition_are_listed() {
    let missing = frontend().undefined_names().unwrap();
    let is_missing = |name: &str| missing.iter().any(|missing| missing == name);
    assert_eq!(
        ["fold", "shift", "map", "reset", "car"].map(is_missing),
        [true, true, false, false, false]
    );
}

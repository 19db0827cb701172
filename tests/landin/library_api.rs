//! The Rust API, beyond its doc tests.

use landin::{ErrorKind, Interpreter, Machine, Style, Value};
use pretty_assertions::assert_eq;

fn every_way() -> impl Iterator<Item = landin::Builder> {
    let styles = [Style::Direct, Style::Naive, Style::OnePass, Style::Compact];
    let on =
        move |machine| styles.map(|style| Interpreter::builder().machine(machine).style(style));
    [Machine::Secd, Machine::Cek].into_iter().flat_map(on)
}

#[test]
fn a_rust_function_can_be_called_caught_and_come_back_to() {
    for builder in every_way() {
        let (mut scheme, mut calls) = (builder.max_steps(100_000).build(), 0);
        let tick = move |arguments: &[Value]| {
            calls += 1;
            Ok(Value::Integer(calls * i64::try_from(arguments[0].clone())?))
        };
        scheme.register("tick", tick).unwrap();
        assert_eq!(
            scheme.eval("(reset (tick (shift k (list (k 10) (k 10)))))").unwrap(),
            vec![10, 20].into()
        );
        let caught = scheme.eval("(guard (e (#t (error-object-message e))) (tick 'a))").unwrap();
        assert_eq!(caught, "tick: expected an exact integer of 64 bits, given a".into());
    }
}

#[test]
fn values_outlive_collections_and_their_interpreter() {
    let mut scheme = Interpreter::new();
    let text = r#"(1 -2.5 "λ" #\a |b c| #(#t ()) #u8(7) (1 . 2) 1/3 100000000000000000000)"#;
    let value = scheme.eval(&format!("'{text}")).unwrap();
    scheme.define("copy", value.clone()).unwrap();
    scheme.eval("(do ((i 0 (+ i 1))) ((= i 2000)) (make-vector 2000))").unwrap();
    assert!(scheme.counters().collections > 0);
    assert_eq!(scheme.eval(&format!("(equal? copy '{text})")).unwrap(), true.into());
    let procedure = scheme.eval("car").unwrap();
    assert_eq!(scheme.define("back", procedure).unwrap_err().kind(), ErrorKind::Conversion);
    assert!(matches!(scheme.eval("(circular-list 1)").unwrap(), Value::Opaque(_)));
    drop(scheme);
    assert_eq!(value.to_string(), text);
}

#[test]
fn an_interpreter_goes_on_after_each_kind_of_stop() {
    for builder in every_way() {
        let mut scheme = builder.max_memory(8 << 20).max_steps(20_000_000).build();
        scheme.eval("(define kept 1)").unwrap();
        for (text, kind) in [
            ("(let loop ((items '())) (loop (cons (make-vector 50) items)))", ErrorKind::Memory),
            ("(exit 3)", ErrorKind::Exit(3)),
            ("(raise 'up)", ErrorKind::Program),
            ("(", ErrorKind::Program),
        ] {
            assert_eq!(scheme.eval(text).unwrap_err().kind(), kind, "{text}");
            assert_eq!(scheme.eval("(length (make-list 100000 kept))").unwrap(), 100_000.into());
        }
    }
}

#[test]
fn denied_access_is_denied_by_every_route() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("secret.sld"), "(define-library (secret))").unwrap();
    let file = folder.path().join("secret.sld");
    let mut scheme =
        Interpreter::builder().deny_files().deny_process().library_path(folder.path()).build();
    let uses = [
        "open-input-file",
        "open-binary-output-file",
        "delete-file",
        "file-exists?",
        "load",
        "include",
    ];
    let others = [
        "(import (secret))".into(),
        "(environment '(secret))".into(),
        "(get-environment-variable \"PATH\")".into(),
    ];
    for text in uses.map(|name| format!("({name} {file:?})")).into_iter().chain(others) {
        let error = scheme.eval(&text).unwrap_err();
        assert!(error.message().ends_with("is denied"), "{text}: {error}");
    }
    assert_eq!(
        scheme.eval("(list (command-line) (eof-object? (read)))").unwrap().to_string(),
        "(() #t)"
    );
    assert_eq!(std::fs::read_to_string(file).unwrap(), "(define-library (secret))");
}

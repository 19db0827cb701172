//! `landin encoding`, and the gallery.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::support::{Ran, landin, piped, programs_in};

const FROM_CALLCC: &str = "scheme-examples/encodings/shift-from-callcc.scm";
const IS_CONTROL: &str = "scheme-examples/encodings/wrong/shift-is-control.scm";
const IS_CACHED: &str = "scheme-examples/encodings/wrong/continuation-is-cached.scm";

fn object(ran: Ran, status: i32) -> Value {
    assert_eq!(ran.status, Some(status), "{ran:#?}");
    serde_json::from_str(&ran.out).unwrap()
}

fn report(flags: &[&str], status: i32) -> Value {
    object(landin(&[&["encoding", "--json"], flags].concat()), status)
}

#[test]
fn the_gallery_is_right() {
    for file in programs_in("scheme-examples/encodings") {
        let report = report(&["--cases", "2000", file.to_str().unwrap()], 0);
        assert!(
            report["agreed"].as_u64().unwrap() > 1500
                && report["exhaustive_size"].as_u64().unwrap() >= 3,
            "{report}"
        );
        assert!(report["steps_ratio"].as_f64().unwrap() > 1.0, "{report}");
    }
}

#[test]
fn each_wrong_encoding_gets_a_short_counterexample() {
    for file in programs_in("scheme-examples/encodings/wrong") {
        let found = &report(&["--cases", "6000", file.to_str().unwrap()], 3)["counterexample"];
        assert!(found["program"].as_str().unwrap().lines().count() <= 2, "{found}");
        assert_ne!(found["built_in"], found["encoded"]);
    }
}

#[test]
fn a_saved_counterexample_shows_the_fault() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("wrong.scm");
    let found = &report(&["--cases", "2000", "--save", saved.to_str().unwrap(), IS_CACHED], 3)["counterexample"];
    let text = |value: &Value| value.as_str().unwrap().to_string();
    let printed = |side: &str| text(&found[side]["output"]) + &text(&found[side]["result"]) + "\n";
    assert_eq!(landin(&[saved.to_str().unwrap()]).output(), printed("encoded"));
    assert_eq!(landin(&["-e", &text(&found["program"])]).output(), printed("built_in"));
    landin(&["encoding", "--save", IS_CONTROL, IS_CONTROL]).assert_fails(2, &["is the input"]);
}

#[test]
fn threads_and_shards_change_nothing() {
    for (file, status) in [(FROM_CALLCC, 0), (IS_CONTROL, 3)] {
        let with = |jobs| report(&["--cases", "1200", "--seed", "5", "--jobs", jobs, file], status);
        assert_eq!(with("1"), with("3"));
    }
    let agreed = |shard| {
        report(&["--cases", "1000", "--shard", shard, FROM_CALLCC], 0)["agreed"].as_u64().unwrap()
    };
    assert_eq!(agreed("1/3") + agreed("2/3") + agreed("3/3"), agreed("1/1"));
    landin(&["encoding", "--shard", "0/3", FROM_CALLCC]).assert_fails(2, &["I from 1 to N"]);
}

#[test]
fn other_features_are_tried_only_on_request() {
    for (feature, word) in
        [("dynamic-wind", "dynamic-wind"), ("parameterize", "parameterize"), ("call/cc", "call/cc")]
    {
        let found = report(&["--with", feature, FROM_CALLCC], 3);
        assert!(found["counterexample"]["program"].as_str().unwrap().contains(word), "{found}");
    }
    let all = "dynamic-wind,parameterize,exceptions,call/cc";
    report(
        &["--cases", "2000", "--with", all, "scheme-examples/encodings/shift-from-control.scm"],
        0,
    );
}

#[test]
fn a_leak_is_only_a_warning() {
    let leaks = |file| report(&["--cases", "10", file], 0)["leaks"].as_array().unwrap().len();
    assert_eq!(
        [FROM_CALLCC, "scheme-examples/encodings/shift-from-control.scm"].map(leaks),
        [1, 0]
    );
}

#[test]
fn procedures_tags_and_lone_operators_are_understood() {
    let tested =
        |text, status| object(piped(&["encoding", "--json", "--cases", "1500", "-"], text), status);
    let procedures = "(define (reset thunk) (prompt (thunk)))
                      (define (shift f) (control k (f (lambda (v) (prompt (k v))))))";
    assert_eq!(tested(procedures, 0)["operators"], json!(["reset", "shift"]));
    let tagged = "(define-syntax shift-at (syntax-rules ()
                    ((_ t k e) (control-at t j (let ((k (lambda (v) (prompt-at t (j v))))) e)))))";
    assert_eq!(tested(tagged, 0)["operators"], json!(["shift-at"]));
    let one_tag = "(define-syntax reset-at (syntax-rules () ((_ t e) (reset e))))
                   (define-syntax shift-at (syntax-rules () ((_ t k e) (shift k e))))";
    assert!(
        tested(one_tag, 3)["counterexample"]["program"].as_str().unwrap().contains("other-tag")
    );
}

#[test]
fn each_program_starts_afresh() {
    let text = "(define used 0)
                (define (reset thunk) (set! used (+ used 1)) (if (> used 3000) 'worn-out (prompt (thunk))))";
    object(piped(&["encoding", "--json", "--cases", "4000", "--jobs", "1", "-"], text), 0);
}

#[test]
fn looping_and_raising_are_failures() {
    for (body, outcome) in [("(let loop () (loop))", "limit"), ("(car '())", "error")] {
        let text = format!("(define-syntax shift (syntax-rules () ((_ k e) {body})))");
        let found = &object(piped(&["encoding", "--json", "-"], &text), 3)["counterexample"];
        assert_eq!(
            (&found["program"], &found["encoded"]["outcome"]),
            (&json!("(reset (shift k 1))"), &json!(outcome))
        );
    }
}

#[test]
fn a_limit_on_the_built_in_operators_is_not_agreement() {
    let report = report(&["--max-steps", "1", "--cases", "50", FROM_CALLCC], 4);
    assert_eq!(
        (&report["verdict"], &report["agreed"], &report["limited"]),
        (&json!("inconclusive"), &json!(0), &json!(50))
    );
}

#[test]
fn a_file_that_cannot_be_tested_is_explained() {
    piped(&["encoding", "-"], "(define x 1)")
        .assert_fails(2, &["defines no control operator", "reset, shift"]);
    piped(&["encoding", "-"], "(define reset (car 1))")
        .assert_fails(1, &["<stdin>:1:15", "expected a pair"]);
}

//! `landin lambda` against the machines. The calculus has its own tests, and its page is run too.

use landin::{ErrorKind, Interpreter, Machine, Style};
use landin_machine::number::random::Random;
use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::landin;

fn closed_term(random: &mut Random, depth: usize, variables: usize) -> String {
    match (random.fraction() * 10.0) as usize {
        draw if variables > 0 && (depth == 0 || draw < 2) => {
            format!("x{}", (random.fraction() * variables as f64) as usize)
        }
        draw if depth == 0 || draw < 5 => format!(
            "(lambda (x{variables}) {})",
            closed_term(random, depth.saturating_sub(1), variables + 1)
        ),
        _ => format!(
            "({} {})",
            closed_term(random, depth - 1, variables),
            closed_term(random, depth - 1, variables)
        ),
    }
}

#[test]
fn a_machine_makes_one_call_for_each_step_by_value() {
    let on_cek = |style| {
        Interpreter::builder().machine(Machine::Cek).style(style).max_steps(1_000_000).build()
    };
    let mut machines = [Style::Direct, Style::Naive, Style::OnePass, Style::Compact].map(on_cek);
    let (mut random, mut secd, mut steps) =
        (Random::new(6), Interpreter::builder().max_steps(1_000_000).build(), 0);
    for _ in 0..300 {
        let term = closed_term(&mut random, 6, 0);
        let ran = landin(&[
            "lambda",
            "eval",
            "--json",
            "--strategy",
            "value",
            "--max-steps",
            "500",
            &term,
        ]);
        let report: Value = serde_json::from_str(&ran.out).unwrap();
        if report["outcome"] == "limit" {
            assert_eq!(secd.eval(&term).unwrap_err().kind(), ErrorKind::Steps, "{term}");
            continue;
        }
        assert_eq!(secd.eval(&format!("(procedure? {term})")).unwrap(), true.into());
        for machine in &mut machines {
            machine.eval(&term).unwrap();
            assert_eq!(machine.counters().source_calls, report["steps"], "{term}");
        }
        steps += report["steps"].as_u64().unwrap();
    }
    assert!(steps > 500, "only {steps} steps were compared");
}

#[test]
fn a_separating_context_runs() {
    let ran = landin(&["lambda", "equiv", "--json", "(call/cc call/cc)", "(lambda (x) (x x))"]);
    assert_eq!(ran.status, Some(3));
    let context = &serde_json::from_str::<Value>(&ran.out).unwrap()["context"];
    let printed = landin(&["-e", context["program"].as_str().unwrap()]).output();
    let outputs: Vec<_> = context["outputs"]
        .as_array()
        .unwrap()
        .iter()
        .map(|output| output.as_str().unwrap())
        .collect();
    assert_eq!(printed.lines().collect::<Vec<_>>(), outputs);
    assert_ne!(outputs[0], outputs[1]);
}

//! What `docs/limits.md` promises.

use pretty_assertions::assert_eq;

use crate::support::{all_ways, landin, piped};

fn in_every_way(flags: &[&str], text: &str, check: impl Fn(crate::support::Ran)) {
    all_ways().iter().for_each(|way| check(piped(&[way, flags, &["-"]].concat(), text)));
}

#[test]
fn runaway_programs_stop_at_the_memory_limit_and_say_where() {
    for text in [
        "(define (down n) (+ 1 (down n)))\n(down 0)",
        "(define (grow items) (grow (cons 1 items)))\n(grow '())",
        "(define (grow text) (grow (string-append text text)))\n(grow \"x\")",
        "(define (grow port) (write-string (make-string 999) port) (grow port))\n(grow (open-output-string))",
    ] {
        in_every_way(&["--max-memory", "16M"], text, |ran| {
            ran.assert_fails(4, &["the limit is 16M", "--> <stdin>:1:"])
        });
    }
}

/// The REPL outlives the refusal, so the system can still be asked about it.
#[cfg(target_os = "linux")]
#[test]
fn the_process_stays_within_one_and_a_half_times_the_limit_plus_32_mb() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;

    for (limit, text) in [
        (64, "(let down () (+ 1 (down)))"),
        (256, "(let down () (+ 1 (down)))"),
        (64, "(let down () (reset (+ 1 (down))))"),
        (600, "(let grow ((items '(1))) (grow (append items items)))"),
        (
            64,
            "(let ((t (make-hash-table eq?))) (let grow () (hash-table-set! t (list 1) 1) (grow)))",
        ),
    ] {
        for machine in ["secd", "cek"] {
            let mut repl = crate::support::command(&[
                "--machine",
                machine,
                "--max-memory",
                &format!("{limit}M"),
            ]);
            let mut repl = repl.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
            writeln!(repl.stdin.as_ref().unwrap(), "{text}").unwrap();
            let mut errors = BufReader::new(repl.stderr.take().unwrap()).lines();
            assert!(errors.next().unwrap().unwrap().contains("out of memory"));
            let status = std::fs::read_to_string(format!("/proc/{}/status", repl.id())).unwrap();
            repl.wait().unwrap();
            let mut words = status.split_whitespace().skip_while(|word| *word != "VmHWM:");
            let peak = words.nth(1).unwrap().parse::<u32>().unwrap() / 1024;
            assert!(peak <= limit * 3 / 2 + 32, "{text} took {peak} MB of {limit} on {machine}");
        }
    }
}

#[test]
fn one_huge_request_is_refused() {
    for request in [
        "(make-vector 10000000000)",
        "(make-string 10000000000)",
        "(make-bytevector 10000000000)",
        "(make-list 10000000000)",
        "(expt 7 (expt 10 12))",
        "(arithmetic-shift 1 (expt 10 12))",
        "(guard (e (#t 'caught)) (make-vector (expt 10 30)))",
    ] {
        landin(&["-e", request]).assert_fails(4, &["out of memory", "<expression>:1:"]);
    }
}

#[test]
fn the_step_limit_stops_any_loop() {
    for text in [
        "(let loop () (loop))",
        "((call/cc call/cc) (call/cc call/cc))",
        "(for-each values (circular-list 1))",
        "(define e '(eval e)) (eval e)",
    ] {
        in_every_way(&["--max-steps", "5000"], text, |ran| {
            ran.assert_fails(4, &["stopped after 5000 steps"])
        });
    }
}

#[test]
fn a_macro_that_never_stops_is_named() {
    let text = "(define-syntax again (syntax-rules () ((_ x) (again (x x))))) (again 1)";
    landin(&["-e", text]).assert_fails(4, &["`again`"]);
}

#[test]
fn deep_code_runs() {
    let nested = |open: &str, core: &str, close: &str| {
        format!("(define (f x) x) (display {}{core}{})", open.repeat(10_000), close.repeat(10_000))
    };
    for (text, expected) in [
        (nested("(+ 1 ", "0", ")"), "10000"),
        (nested("(+ (f 1) ", "0", ")"), "10000"),
        (nested("(f ", "7", ")"), "7"),
        (nested("(if (f #t) ", "7", " 0)"), "7"),
        (nested("((lambda (x) ", "x", ") 7)"), "7"),
    ] {
        in_every_way(&[], &text, |ran| assert_eq!(ran.output(), expected));
    }
}

#[test]
fn a_long_body_runs() {
    let text = format!(
        "(define n 0) (define f #f) (set! f (lambda () (set! n (+ n 1)))) (define (main) {} n) (display (main))",
        "(f)".repeat(100_000)
    );
    in_every_way(&[], &text, |ran| assert_eq!(ran.output(), "100000"));
}

#[test]
fn many_live_variables_run() {
    let names: Vec<_> = (0..10_000).map(|index| format!("x{index}")).collect();
    let definitions: String = names.iter().map(|name| format!("(define {name} (f))")).collect();
    let text = format!(
        "(define f #f) (set! f (lambda () 1)) (define (main) {definitions} (+ {})) (display (main))",
        names.join(" ")
    );
    in_every_way(&["--max-memory", "256M"], &text, |ran| assert_eq!(ran.output(), "10000"));
}

#[test]
fn deep_data_is_read_compared_collected_and_written() {
    let text = format!(
        "(define literal '{}{})
         (define built (do ((i 1 (+ i 1)) (nest '() (list nest))) ((= i 1000000) nest)))
         (define port (open-output-string))
         (write built port)
         (display (list (equal? literal built) (equal? built (read (open-input-string (get-output-string port))))))",
        "(".repeat(1_000_000),
        ")".repeat(1_000_000)
    );
    for way in [&["--machine", "secd"], &["--machine", "cek"], &["--cps", "naive"]] {
        assert_eq!(piped(&[&way[..], &["-"]].concat(), &text).output(), "(#t #t)");
    }
}

#[test]
fn code_past_the_limit_is_refused() {
    let text = format!("{}1{}", "(- ".repeat(1_000_000), ")".repeat(1_000_000));
    piped(&["-"], &text).assert_fails(4, &["nested"]);
}

#[test]
fn variables_are_found_through_wide_closures() {
    // Each level reads some from far out, itself, and a procedure that refers to itself.
    let level = |index: usize| {
        let far = index / 3;
        format!(
            "(letrec ((p{index} (lambda (x{index}) (if (= x{index} 0) p{index} (begin (set! sum (+ sum x{far} (if (procedure? p{far}) 1 0))) "
        )
    };
    let (opening, count) = ((0..300).map(level).collect::<String>(), 300);
    let closing: String =
        (0..count).rev().map(|index| format!("))))) ((f p{index}) {}))", index + 1)).collect();
    let all: String = (0..count).map(|index| format!(" x{index}")).collect();
    let text = format!(
        "(define f #f) (set! f values) (display (let ((sum 0)) {opening}(+ sum{all}){closing}))"
    );
    let expected =
        (0..count).map(|index| (index / 3 + 1) + 1 + (index + 1)).sum::<usize>().to_string();
    in_every_way(&[], &text, |ran| assert_eq!(ran.output(), expected));
}

//! Criterion benchmarks of the machines, the collector and the expander. Those that come in two
//! sizes, ten times apart, show how a cost grows.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use landin::{Interpreter, Machine, Style};
use std::time::Duration;

const STYLES: [Style; 4] = [Style::Direct, Style::Naive, Style::OnePass, Style::Compact];

/// Runs `setup` once, and times `work`.
fn time(c: &mut Criterion, id: [&str; 2], mut scheme: Interpreter, setup: &str, work: &str) {
    scheme.eval(setup).expect("the setup runs");
    let mut group = c.benchmark_group(id[0]);
    group.bench_function(BenchmarkId::from_parameter(id[1]), |b| {
        b.iter(|| scheme.eval(work).expect("it runs"))
    });
}

fn direct_against_cps(c: &mut Criterion) {
    let calls = "(let fib ((n 22)) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
    let captures = "(reset (do ((i 0 (+ i 1))) ((= i 20000)) (shift k (k i))))";
    for (name, work) in [("calls", calls), ("captures", captures)] {
        for machine in [Machine::Secd, Machine::Cek] {
            for style in STYLES {
                let scheme = Interpreter::builder().machine(machine).style(style).build();
                time(c, [name, &format!("{machine:?} {style:?}")], scheme, "", work);
            }
        }
    }
}

/// Defines `(deep thunk)`, which calls the thunk under so many frames. They are made only once.
fn under_frames(depth: usize) -> String {
    format!(
        "(define bottom (reset (let dive ((n {depth})) (if (= n 0) ((shift k k)) (+ 1 (dive (- n 1)))))))
         (define (deep thunk) (bottom (lambda () (thunk) (shift dropped #t))))"
    )
}

fn capture_and_resumption(c: &mut Criterion) {
    let work = "(deep (lambda () (do ((i 0 (+ i 1))) ((= i 100000)) (shift k (k i)))))";
    for depth in [100_000, 1_000_000] {
        time(
            c,
            ["capture at depth", &depth.to_string()],
            Interpreter::new(),
            &under_frames(depth),
            work,
        );
    }
}

fn collector(c: &mut Criterion) {
    let garbage = "(lambda () (do ((i 0 (+ i 1)) (last #f (cons i i))) ((= i 2000000) last)))";
    for size in [1_000_000, 10_000_000] {
        let (id, old) = (size.to_string(), format!("(define old (make-list {size} 0))"));
        time(
            c,
            ["garbage beside old pairs", &id],
            Interpreter::new(),
            &old,
            &format!("({garbage})"),
        );
        time(
            c,
            ["garbage at depth", &id],
            Interpreter::new(),
            &under_frames(size),
            &format!("(deep {garbage})"),
        );
        let down = format!("(let down ((n {size})) (if (= n 0) 0 (+ 1 (down (- n 1)))))");
        time(c, ["recursion", &id], Interpreter::new(), "", &down);
    }
}

fn expander(c: &mut Criterion) {
    let setup =
        "(define-syntax peel (syntax-rules () ((_) 0) ((_ x . rest) (let ((y x)) (peel . rest)))))";
    for size in [1000, 10_000] {
        let work = format!("(pair? (expand '(peel{})))", " 1".repeat(size));
        time(c, ["expansion", &size.to_string()], Interpreter::new(), setup, &work);
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = direct_against_cps, capture_and_resumption, collector, expander
}
criterion_main!(benches);

//! Runs programs with a collection at every safe point, and the heap verified after each.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use landin_frontend::cps::Style;
use landin_machine::engine::Engine;
use landin_machine::options::{MachineKind, Options};
use landin_machine::world::{Access, System};
use pretty_assertions::assert_eq;

/// The output in each style.
fn stressed(machine: MachineKind, text: &str) -> [String; 4] {
    Style::ALL.map(|style| {
        let mut engine =
            Engine::new(Options { machine, style, stress: true, ..Options::default() });
        let system = Rc::new(RefCell::new(System::new(Access::NONE, usize::MAX)));
        engine.runtime().enter(system.clone());
        let source = engine.runtime().frontend.sources.add("stressed", text.into());
        engine.run(source, false).unwrap();
        assert!(engine.runtime().heap.statistics().major_collections > 0);
        String::from_utf8(system.borrow().kept[0].clone()).unwrap()
    })
}

fn programs_in(folder: &str, machine: MachineKind) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/programs").join(folder);
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|e| e == "scm")).collect();
    assert!(programs.len() >= 7);
    for program in programs {
        let [text, expected] =
            ["scm", "out"].map(|e| std::fs::read_to_string(program.with_extension(e)).unwrap());
        for output in stressed(machine, &text) {
            assert_eq!(output, expected, "{}", program.display());
        }
    }
}

#[test]
fn control_on_secd() {
    programs_in("control", MachineKind::Secd)
}

#[test]
fn control_on_cek() {
    programs_in("control", MachineKind::Cek)
}

#[test]
fn further_operators_on_secd() {
    programs_in("operators", MachineKind::Secd)
}

#[test]
fn further_operators_on_cek() {
    programs_in("operators", MachineKind::Cek)
}

#[test]
fn wide_frames_new_code_tables_and_ports() {
    let names: Vec<_> = (0..90).map(|index| format!("x{index}")).collect();
    let bindings: String = names.iter().map(|name| format!("({name} (list (f 1)))")).collect();
    let all = names.join(" ");
    let text = format!(
        "(define f #f) (set! f (lambda (x) (call/cc (lambda (k) (car (list x))))))
         (define (wide {all}) (apply + (map car (list {all}))))
         (define (main) (let* ({bindings}) (+ (wide {all}) ((f (lambda () (wide {all})))))))
         (define table (make-hash-table))
         (do ((i 0 (+ i 1))) ((= i 20))
           (hash-table-set! table (list (string->symbol (number->string i)))
                            (eval `(lambda () ',(gensym)) (environment '(scheme base)))))
         (display (list (main) ((hash-table-ref table '(|7|))) (with-output-to-string (lambda () (write 1.5e300)))))"
    );
    for machine in [MachineKind::Secd, MachineKind::Cek] {
        assert_eq!(stressed(machine, &text), ["(180 g8 1.5e+300)"; 4]);
    }
}

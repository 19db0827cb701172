//! A small built-in library, and ways to look at what the front end makes of a text.

use bumpalo::Bump;
use landin_frontend::core::{Builder, Primitive};
use landin_frontend::cps::Style;
use landin_frontend::diagnostic::Diagnostic;
use landin_frontend::layout::pretty;
use landin_frontend::{Builtins, Frontend, LibraryFile, Role, Unit};
use std::io::ErrorKind;
use std::rc::Rc;

const PRIMITIVES: [(&str, u8, Option<u8>); 22] = [
    ("+", 0, None),
    ("car", 1, Some(1)),
    ("cdr", 1, Some(1)),
    ("cons", 2, Some(2)),
    ("list", 0, None),
    ("append", 0, None),
    ("list->vector", 1, Some(1)),
    ("eq?", 2, Some(2)),
    ("eqv?", 2, Some(2)),
    ("member", 2, Some(2)),
    ("square", 1, Some(1)),
    ("display", 1, Some(1)),
    ("%initialised", 2, Some(2)),
    ("%case-lambda", 0, None),
    ("%values-check", 3, Some(3)),
    ("%values-ref", 2, Some(2)),
    ("%values-tail", 2, Some(2)),
    ("%make-record-type", 2, Some(2)),
    ("%record", 1, None),
    ("%record?", 2, Some(2)),
    ("%record-ref", 4, Some(4)),
    ("%record-set!", 5, Some(5)),
];

const LIBRARY: &str = "
(define (map f xs) (%walk f xs))
(define (%walk f xs) (f xs))
(define (member x xs . same) (member x xs))
(define (call/cc f) (%call/cc f))
(define (eval x . environment) x)
(define (load file) file)
(define-syntax reset
  (syntax-rules () ((_ e) (%prompt (%default-tag) #f (lambda () e)))))
(define-record-type box-type (box content) box? (content unbox))
";

fn primitives() -> Vec<Primitive> {
    PRIMITIVES.map(|(name, min, max)| Primitive { name, min, max, pure: false }).into()
}

pub fn frontend() -> Frontend {
    let primitive = |name: &str| primitives().into_iter().find(|found| found.name == name);
    let files = &[LibraryFile { text: LIBRARY, role: Role::Visible }];
    Frontend::new(Builtins { primitive, primitives, files }, Style::Direct)
}

/// A front end that can read these files and no others.
pub fn with_files(files: &'static [(&str, &str)]) -> Frontend {
    let mut frontend = frontend();
    frontend.read_file = Rc::new(|path| {
        let file = files.iter().find(|file| path.as_os_str() == file.0);
        file.map(|file| file.1.into()).ok_or(ErrorKind::NotFound.into())
    });
    frontend
}

/// What `look` says of each unit of a text.
pub fn units<T>(
    frontend: &mut Frontend,
    text: &str,
    interactive: bool,
    look: impl for<'a> Fn(&Frontend, &Unit<'a>, &'a Bump) -> T,
) -> Result<Vec<T>, Diagnostic> {
    let source = frontend.sources.add("app/main.scm", text.into());
    let (mut program, mut seen) = (frontend.program(source, interactive)?, Vec::new());
    let arena = Bump::new();
    while let Some(unit) = frontend.next_unit(&mut program, &Builder::new(&arena))? {
        seen.push(look(frontend, &unit, &arena));
    }
    Ok(seen)
}

pub fn show<'a>(frontend: &Frontend, unit: &Unit<'a>, arena: &'a Bump) -> String {
    let count = unit.library.len();
    let mut data = frontend.unparse(&[&unit.forms[..], &unit.library].concat(), arena);
    data.rotate_right(count);
    let text: String = data.iter().map(|datum| pretty(datum, 1000) + " ").collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The library and the forms of each unit, or else the error as `line:column message`.
pub fn outcome(frontend: &mut Frontend, text: &str, interactive: bool) -> String {
    match units(frontend, text, interactive, show) {
        Ok(units) => units.join(" | "),
        Err(error) => {
            let at = frontend.sources.locate(error.span);
            format!("{}:{} {}", at.line, at.column, error.message)
        }
    }
}

/// Checks the outcome of each text as a closed program.
#[track_caller]
pub fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        pretty_assertions::assert_eq!(outcome(&mut frontend(), text, false), *expected, "{text}");
    }
}

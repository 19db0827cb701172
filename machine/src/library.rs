//! The Scheme half of the standard library: everything that may call back into the program.

use crate::primitives;
use landin_frontend::cps::Style;
use landin_frontend::{Builtins, LibraryFile, Role};

macro_rules! files {
    ($($role:ident $name:literal,)*) => {
        &[$(LibraryFile { text: include_str!(concat!("../scheme/", $name)), role: Role::$role }),*]
    };
}

const FILES: &[LibraryFile] = files![
    CpsRuntime "cps-runtime.scm",
    CpsRuntime "cps-marks.scm",
    Visible "continuations.scm",
    Visible "control.scm",
    Visible "eval.scm",
    Visible "exceptions.scm",
    Visible "extras.scm",
    Visible "lazy.scm",
    Visible "lists.scm",
    Visible "marks.scm",
    Visible "numbers.scm",
    Visible "parameters.scm",
    Visible "ports.scm",
    Visible "sequences.scm",
    Visible "sort.scm",
    Visible "tables.scm",
    Imported "effects.scm",
    Visible "guile/control.scm",
    Visible "guile/exceptions.scm",
    Visible "guile/fluids.scm",
    Visible "racket/base.scm",
    Visible "racket/control.scm",
    Visible "racket/exceptions.scm",
    Imported "racket/generator.scm",
    Visible "srfi/1.scm",
    Imported "srfi/158.scm",
    Imported "srfi/226.scm",
    Imported "srfi/248.scm",
];

pub fn builtins(style: Style) -> Builtins {
    let runtime = FILES.partition_point(|file| file.role == Role::CpsRuntime);
    Builtins {
        primitive: |name| primitives::named(name).map(|primitive| primitive.declaration),
        primitives: || primitives::all().map(|primitive| primitive.declaration).collect(),
        files: &FILES[if style == Style::Direct { runtime } else { 0 }..],
    }
}

//! The Scheme half of the standard library: everything that may call back into the program.

use crate::primitives;
use landin_frontend::cps::Style;
use landin_frontend::{Builtins, LibraryFile};

const fn file(text: &'static str) -> LibraryFile {
    LibraryFile { text, translate: true }
}

/// The first is for CPS alone.
const FILES: &[LibraryFile] = &[
    LibraryFile { text: include_str!("../scheme/cps-runtime.scm"), translate: false },
    file(include_str!("../scheme/control.scm")),
    file(include_str!("../scheme/numbers.scm")),
];

pub fn builtins(style: Style) -> Builtins {
    Builtins {
        primitive: |name| primitives::named(name).map(|primitive| primitive.shape),
        primitives: || primitives::all().map(|primitive| primitive.shape).collect(),
        files: if style == Style::Direct { &FILES[1..] } else { FILES },
    }
}

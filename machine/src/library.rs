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
    Visible "racket/for.scm",
    Imported "racket/generator.scm",
    Visible "racket/sequences.scm",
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

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    /// The files share one namespace, in which a later definition would silently win.
    #[test]
    fn no_name_is_defined_twice() {
        let lines = super::FILES.iter().flat_map(|file| file.text.lines());
        let heads = lines.filter_map(|line| line.strip_prefix("(define")?.split_once(' '));
        let names =
            heads.filter_map(|(_, rest)| rest.trim_start_matches('(').split([' ', ')']).next());
        let mut seen = BTreeSet::new();
        let repeated: Vec<_> = names.filter(|name| !seen.insert(*name)).collect();
        assert_eq!(repeated, [""; 0]);
    }
}

//! Any text is expanded, in every style, or refused with a message that can be shown.
#![no_main]

use bumpalo::Bump;
use landin_frontend::Frontend;
use landin_frontend::core::Builder;
use landin_frontend::cps::Style;
use std::io::ErrorKind;
use std::rc::Rc;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let style = Style::ALL[text.len() % 4];
    let mut frontend = Frontend::new(landin_machine::library::builtins(style), style);
    frontend.read_file = Rc::new(|_| Err(ErrorKind::NotFound.into()));
    let source = frontend.sources.add("fuzz.scm", text.into());
    let Ok(mut program) = frontend.program(source, text.len().is_multiple_of(3)) else { return };
    let arena = Bump::new();
    loop {
        match frontend.next_unit(&mut program, &Builder::new(&arena)) {
            Ok(None) => return,
            Ok(Some(unit)) => {
                assert_eq!(frontend.unparse(&unit.forms, &arena).len(), unit.forms.len())
            }
            Err(error) => {
                assert!(error.span.is_known(), "{error:?}");
                assert!(frontend.sources.render(&error, false).contains("fuzz.scm"));
                return;
            }
        }
    }
});

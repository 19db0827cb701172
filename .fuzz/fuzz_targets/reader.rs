//! Any bytes are read or refused with a message that is safe to print, and whatever is read
//! survives being laid out and read again.
#![no_main]

use bumpalo::Bump;
use landin_frontend::diagnostic::Diagnostic;
use landin_frontend::layout::pretty;
use landin_frontend::reader::read_all;
use landin_frontend::source::{SourceMap, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (arena, mut sources) = (Bump::new(), SourceMap::default());
    let id = sources.add("fuzz.scm", decode(bytes).text);
    let show = |error: &Diagnostic| {
        let shown = sources.render(error, false);
        assert!(shown.contains(&sources.place(error.span)), "{shown}");
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    };
    match read_all(&arena, &sources.text(id), id) {
        Err(error) => show(&error),
        Ok(data) => {
            for datum in &data {
                let again = read_all(&arena, &pretty(datum, 30), id).expect("it reads back");
                assert_eq!(again[0].to_string(), datum.to_string());
            }
            data.last().inspect(|last| show(&Diagnostic::new(last.span, "here")));
        }
    }
});

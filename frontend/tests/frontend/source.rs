//! Files as people save them, and how errors in them are shown.

use bumpalo::Bump;
use landin_frontend::diagnostic::Diagnostic;
use landin_frontend::reader::read_all;
use landin_frontend::source::{Decoded, SourceMap, decode};
use landin_frontend::span::Span;
use pretty_assertions::assert_eq;

fn shown_error(bytes: &[u8]) -> String {
    let mut sources = SourceMap::default();
    let id = sources.add("a.scm", decode(bytes).text);
    sources.render(&read_all(&Bump::new(), &sources.text(id), id).unwrap_err(), false)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_and_line_ends_make_no_difference() {
    let clean = "; café\n\n(λ \"😀\" #z)\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let text = clean.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(&marked, order));
        for bytes in [text.as_bytes(), marked.as_bytes(), &wide[0], &wide[1]] {
            assert_eq!(decode(bytes), Decoded { text: clean.into(), warning: None });
            assert!(shown_error(bytes).contains("a.scm:3:8"));
        }
    }
}

#[test]
fn a_guess_or_damage_gets_a_warning() {
    for (bytes, text, warning) in [
        (&b"caf\xe9 \x80"[..], "café €", "Windows-1252"),
        (&utf16("(f é)", u16::to_be_bytes), "(f é)", "UTF-16BE"),
        (b"\xef\xbb\xbfa\xff", "a\u{fffd}", "not valid UTF-8"),
    ] {
        let decoded = decode(bytes);
        assert_eq!(decoded.text, text);
        assert!(decoded.warning.unwrap().contains(warning));
    }
}

#[test]
fn an_error_shows_its_place_line_and_note() {
    let expected = "\
error: unexpected no-break space (U+00A0)
 --> a.scm:2:6
  |
2 |     (+ 1\u{a0}2)
  |         ^
  |
  = note: replace it with an ordinary space";
    assert_eq!(shown_error("a\n\t(+ 1\u{a0}2)".as_bytes()), expected);
}

#[test]
fn a_long_line_is_cut_around_the_fault() {
    let shown = shown_error(format!("{0}#z {0}", "é ".repeat(50_000)).as_bytes());
    assert!(shown.contains("a.scm:1:100001") && shown.contains("é #z é"), "{shown}");
    assert!(shown.len() < 500 && shown.matches("...").count() == 2, "{shown}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = "\x1b[2J\x07\u{9b}\u{202e}\x7f\r";
    let mut sources = SourceMap::default();
    let span = Span { source: sources.add(hostile, hostile.into()), start: 0, end: 4 };
    let error = Diagnostic::new(span, hostile).with_note(hostile);
    let shown = sources.render(&error, false) + &sources.place(span);
    assert!(!shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}', '\x7f', '\r']), "{shown:?}");
    assert_eq!(shown.matches("[2J").count(), 5);
}

#[test]
fn an_error_without_a_place_is_its_message() {
    let error = Diagnostic::new(Span::NONE, "no place");
    assert_eq!(SourceMap::default().render(&error, false), "error: no place");
}

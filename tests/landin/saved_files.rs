//! Programs and data as editors save them and as people paste them.

use pretty_assertions::assert_eq;

use crate::support::{Ran, command, finish};

const PROGRAM: &str = "; café\n(define text \"é\nx\")\n\t(write (string->list text))\n";
const OUTPUT: &str = "(#\\é #\\newline #\\x)";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

/// For text that is all in Latin-1.
fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

/// The forms that must be read with no complaint.
fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("clean", text.into()),
        ("UTF-8 mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(text, u16::to_be_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("form feed", text.replace('\t', "\x0c").into()),
        ("no last newline", text.trim_end().into()),
    ]
}

/// Runs `program` in a folder where saved.scm has these bytes.
fn with_file(bytes: &[u8], arguments: &[&str], program: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("saved.scm"), bytes).unwrap();
    finish(command(arguments).current_dir(&folder), program.as_bytes())
}

fn run(bytes: &[u8]) -> Ran {
    with_file(bytes, &["run", "saved.scm"], "")
}

/// Each way in which a file can be reached as a program.
fn reach(bytes: &[u8]) -> [Ran; 4] {
    let through = |program| with_file(bytes, &["run", "-"], program);
    let on_standard_input = finish(&mut command(&["run", "-"]), bytes);
    [
        run(bytes),
        on_standard_input,
        through("(load \"saved.scm\")"),
        through("(include \"saved.scm\")"),
    ]
}

#[test]
fn every_form_gives_the_same_result() {
    for (form, bytes) in forms(PROGRAM) {
        for ran in reach(&bytes) {
            assert_eq!((ran.out.as_str(), ran.err.as_str()), (OUTPUT, ""), "{form}");
        }
    }
}

#[test]
fn every_form_gives_the_same_positions() {
    for (text, place) in
        [("\"é\" (car 1)\n", "saved.scm:1:5"), ("1\n\n\t\"é😀\" (car 1)\n", "saved.scm:3:7")]
    {
        for (_, bytes) in forms(text) {
            run(&bytes).assert_fails(1, &[place, "(car 1)"]);
        }
    }
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    for ran in reach(&windows_1252(PROGRAM)) {
        assert_eq!(ran.err.matches("read as Windows-1252").count(), 1, "{}", ran.err);
        assert_eq!(ran.output(), OUTPUT);
    }
    assert_eq!(run(b"(display \"\x80\x93\")").output(), "€“");
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() {
    let ran = run(&[b";\xff\n", PROGRAM.as_bytes()].concat());
    assert!(ran.err.contains("not valid UTF-8; they were read as U+FFFD"), "{}", ran.err);
    assert_eq!(ran.output(), OUTPUT);
}

#[test]
fn a_script_line_is_skipped_and_counted() {
    run(b"#!/usr/bin/env landin\r\n(car 1)").assert_fails(1, &["saved.scm:2:1"]);
}

#[test]
fn pasted_characters_are_named() {
    for (text, phrases) in [
        ("(display “hi”)", ["left double quotation mark (U+201C)", "saved.scm:1:10"]),
        ("(car ’(1))", ["right single quotation mark (U+2019)", "saved.scm:1:6"]),
        ("(+\u{a0}1 2)", ["no-break space (U+00A0)", "saved.scm:1:3"]),
        ("\n(dis\u{200b}play 1)", ["zero-width space (U+200B)", "saved.scm:2:5"]),
    ] {
        run(text.as_bytes()).assert_fails(1, &phrases);
    }
    assert_eq!(run("; “a”\n(display \"“b”\u{a0}\")".as_bytes()).output(), "“b”\u{a0}");
}

#[test]
fn data_files_are_read_in_every_form() {
    let program = "(with-input-from-file \"saved.scm\"
                     (lambda () (write (list (read-line) (read) (read)))))";
    let (text, expected) = ("café\n\t(1\n2)\n", "(\"café\" (1 2) #<eof>)");
    for (form, bytes) in forms(text) {
        let ran = with_file(&bytes, &["run", "-"], program);
        assert_eq!((ran.out.as_str(), ran.err.as_str()), (expected, ""), "{form}");
    }
    let ran = with_file(&windows_1252(text), &["run", "-"], program);
    assert_eq!(ran.err.matches("saved.scm: the file is not valid UTF-8").count(), 1, "{}", ran.err);
    assert_eq!(ran.output(), expected);
}

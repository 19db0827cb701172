//! From the bytes of a file, as people save them, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// Has no byte-order mark, and every line end is `\n`.
    pub text: String,
    /// Set when the encoding was a guess, or some bytes were not valid in it.
    pub warning: Option<String>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let mark = Encoding::for_bom(bytes);
    let (encoding, skip) = mark.unwrap_or_else(|| (guess(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[skip..]);
    let name = encoding.name();
    let warning = if damaged {
        Some(format!("the file has bytes that are not valid {name}; they were read as U+FFFD"))
    } else if encoding == WINDOWS_1252 {
        Some("the file is not valid UTF-8; it was read as Windows-1252".to_string())
    } else if mark.is_none() && encoding != UTF_8 {
        Some(format!("the file has no byte-order mark; it was read as {name}"))
    } else {
        None
    };
    let text = match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.into_owned(),
    };
    Decoded { text, warning }
}

/// A program starts with ASCII, so in UTF-16 one of its first two bytes is zero.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, ..] if bytes.len().is_multiple_of(2) => UTF_16LE,
        [0, 1..=127, ..] if bytes.len().is_multiple_of(2) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

//! R7RS leaves it to each Scheme how some values are printed. This module rewrites them to one
//! spelling, so that the output of two Schemes can be compared.

/// Each spelling, and the one that stands for it.
const SPELLINGS: [(&str, &str); 9] = [
    ("#<void>", "#<unspecified>"),
    ("#<unspecified>", "#<unspecified>"),
    ("#<eof>", "#<eof>"),
    ("#!eof", "#<eof>"),
    ("#vu8(", "#u8("),
    ("#\\null", "#\\null"),
    ("#\\nul", "#\\null"),
    ("#\\rubout", "#\\delete"),
    ("#\\esc", "#\\escape"),
];

const PROCEDURES: [&str; 9] = [
    "#<one-shot",
    "#<shot one-shot",
    "#<procedure",
    "#<continuation",
    "#<system continuation",
    "#<partial-continuation",
    "#<escape-continuation",
    "#<composable-continuation",
    "#<<parameter>",
];

pub struct Normalised {
    pub text: String,
    /// Whether something with parts, such as a record, became `#<object>`. If so, texts that are
    /// now equal may have shown different things.
    pub hides_parts: bool,
}

impl Normalised {
    pub fn of(mut rest: &str) -> Normalised {
        let mut normalised = Normalised { text: String::new(), hides_parts: false };
        let ends_word = |c: char| c.is_whitespace() || "()\",:;=".contains(c);
        while let Some(first) = rest.chars().next() {
            let spelling = SPELLINGS.iter().find(|(spelling, _)| {
                rest.strip_prefix(spelling).is_some_and(|after| {
                    !(spelling.starts_with("#\\") && after.starts_with(char::is_alphabetic))
                })
            });
            let length = if let Some((spelling, usual)) = spelling {
                normalised.text += usual;
                spelling.len()
            } else if let Some(length) = opaque_length(rest) {
                let is_procedure = PROCEDURES.iter().any(|start| rest.starts_with(start));
                normalised.hides_parts |= !is_procedure;
                normalised.text += if is_procedure { "#<procedure>" } else { "#<object>" };
                length
            } else {
                let after = &rest[first.len_utf8()..];
                let length = match ends_word(first) {
                    true => first.len_utf8(),
                    false => {
                        rest.len() - after.trim_start_matches(|c| !ends_word(c) && c != '#').len()
                    }
                };
                match float(&rest[..length]) {
                    Some(x) => normalised.text += &format!("{x:?}"),
                    None => normalised.text += &rest[..length],
                }
                length
            };
            rest = &rest[length..];
        }
        normalised
    }
}

/// The number, if the word is a float that another Scheme might spell differently.
///
/// Schemes differ in where they begin to use an exponent and in how they write it. Chez adds the
/// precision of a very small number after a bar. Other text with a point, such as `1.50`, is the
/// program's own, and stays as it is.
fn float(word: &str) -> Option<f64> {
    let word = word.split_once('|').map_or(word, |(number, _)| number);
    let x: f64 =
        word.parse().ok().filter(|_| word.contains(['.', 'e']) && !word.starts_with('+'))?;
    (x.is_finite() && (word.contains('e') || !(1e-3..1e7).contains(&x.abs())) && x != 0.0)
        .then_some(x)
}

/// The length of a `#<…>` or of Chez's `#[…]` at the start of the text, if it ends on that line.
fn opaque_length(text: &str) -> Option<usize> {
    let (open, close) = match text.as_bytes() {
        [b'#', b'<', ..] => (b'<', b'>'),
        [b'#', b'[', ..] => (b'[', b']'),
        _ => return None,
    };
    let (bytes, mut depth) = (text.as_bytes(), 0);
    for at in 1..bytes.len().min(LONGEST_OPAQUE) {
        let (before, after) = (bytes[at - 1], bytes.get(at + 1).copied().unwrap_or(b' '));
        // Angle brackets are also part of names, such as `string->list` and `<=`.
        if bytes[at] == open
            && (before == b'#' || b" <:".contains(&before) && after.is_ascii_alphabetic())
        {
            depth += 1;
        } else if bytes[at] == close && !b"- ".contains(&before) && !b"=?".contains(&after) {
            depth -= 1;
            if depth == 0 {
                return Some(at + 1);
            }
        } else if bytes[at] == b'\n' {
            break;
        }
    }
    None
}

/// This keeps the work linear in the length of the text.
const LONGEST_OPAQUE: usize = 4000;

#[cfg(test)]
mod tests {
    use super::Normalised;

    #[test]
    fn spellings_of_one_value_are_the_same() {
        for texts in [
            [
                "(#<procedure f> #<continuation>)",
                "(#<procedure:f> #<procedure 7f at <unknown port>:1:2 (x)>)",
            ],
            ["#<procedure string->list>, #<unspecified>", "#<procedure string>? (a b)>, #<void>"],
            ["(1.0e+21 0.0000001 5.0e-324)", "(1e21 1e-07 5e-324|1)"],
            ["#u8(1) #\\null #\\escape #<eof>", "#vu8(1) #\\nul #\\esc #!eof"],
        ] {
            let [a, b] = texts.map(Normalised::of);
            assert_eq!((a.text, a.hides_parts), (b.text, false));
        }
    }

    #[test]
    fn different_values_stay_different() {
        for texts in [
            ["1", "1.0"],
            ["1.5", "1.50"],
            ["0.0", "-0.0"],
            ["1e21", "1000000000000000000000"],
            ["#<procedure>", "#<void>"],
            ["(#<procedure> 1 #<procedure>)", "(#<procedure> 2 #<procedure>)"],
        ] {
            let [a, b] = texts.map(|text| Normalised::of(text).text);
            assert_ne!(a, b);
        }
        assert!(Normalised::of("#<point x: 1>").hides_parts);
    }
}

//! Splits a text into tokens.

use super::{Span, SyntaxError};

/// The line over an administrative λ. It is skipped, so that marked output can be read back.
pub(super) const OVERLINE: char = '\u{304}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    Dot,
    Equals,
    Lambda,
    Define,
    Let,
    CallCc,
    Shift,
    Reset,
    Name,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub start: usize,
    /// Whether the token stands in the first column.
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }
}

/// The tokens of text number `number`, the last of which is `End`.
pub(super) fn tokens(text: &str, number: usize) -> Result<Vec<Token<'_>>, SyntaxError> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let until = |stop: fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let (kind, length) = match first {
            ';' => (None, until(is_line_end)),
            '(' | '[' => (Some(Kind::Open), 1),
            ')' | ']' => (Some(Kind::Close), 1),
            '.' => (Some(Kind::Dot), 1),
            'λ' | '\\' => (Some(Kind::Lambda), first.len_utf8()),
            _ if first.is_whitespace() || first == OVERLINE => (None, first.len_utf8()),
            _ if is_in_name(first) && first != '\'' => {
                let length = until(|c| !is_in_name(c));
                (Some(word(&rest[..length])), length)
            }
            _ => {
                return Err(SyntaxError {
                    message: format!("the character {first:?} cannot start a term"),
                    span: Span { text: number, bytes: start..start + first.len_utf8() },
                });
            }
        };
        if let Some(kind) = kind {
            let starts_line = text[..start].ends_with(is_line_end);
            tokens.push(Token { kind, text: &rest[..length], start, starts_line });
        }
        rest = &rest[length..];
    }
    let start = tokens.last().map_or(0, |last| last.end());
    tokens.push(Token { kind: Kind::End, text: "", start, starts_line: false });
    Ok(tokens)
}

fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

fn is_in_name(c: char) -> bool {
    !(c.is_whitespace() || c.is_control() || "()[]{}.,;\\λ\"`#|\u{feff}".contains(c))
}

fn word(text: &str) -> Kind {
    match text {
        "=" => Kind::Equals,
        "lambda" => Kind::Lambda,
        "define" => Kind::Define,
        "let" => Kind::Let,
        "call/cc" | "call-with-current-continuation" => Kind::CallCc,
        "shift" => Kind::Shift,
        "reset" => Kind::Reset,
        _ => Kind::Name,
    }
}

//! A diagnostic as the terminal shows it: the message, the place, the source line and the notes.

use super::{Source, SourceMap};
use crate::diagnostic::Diagnostic;
use crate::notation::{is_hidden, printable};
use crate::span::Span;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::ops::Range;

/// The most characters of a source line that are shown.
const SHOWN: usize = 120;
/// How many of those come before the fault, when the line is cut.
const LEAD: usize = 40;
const CUT: &str = "...";

impl SourceMap {
    /// The text has no final newline.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        let span = diagnostic.span;
        let mut group =
            Group::with_title(Level::ERROR.primary_title(printable(&diagnostic.message)));
        if let Some(source) = self.get(span.source) {
            let at = self.locate(span);
            let (line, marked) = excerpt(source, span);
            let mark = AnnotationKind::Primary.span(marked);
            group = group
                .element(Origin::path(printable(&source.name)).line(at.line).char_column(at.column))
                .element(Snippet::source(line).line_start(at.line).annotation(mark));
        }
        let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        // The line is already cut; a tab, the widest character, takes four columns.
        renderer.term_width(5 * SHOWN).render(&[group.elements(notes)])
    }
}

/// The line where a span starts, cut if it is long, and the part of it that the span covers.
fn excerpt(source: &Source, span: Span) -> (String, Range<usize>) {
    let text = &*source.text;
    let start = source.offset(span.start);
    let (_, line) = source.line(start);
    let after = |from: usize| {
        text[from..line.end].char_indices().nth(SHOWN).map_or(line.end, |(at, _)| from + at)
    };
    let mut from = line.start;
    if after(from) < line.end {
        from += text[from..start].char_indices().nth_back(LEAD).map_or(0, |(at, _)| at);
    }
    let to = after(from);
    let end = source.offset(span.end).clamp(start, to);

    let mut shown = String::from(if from > line.start { CUT } else { "" });
    let mut show = |range: Range<usize>| {
        shown.extend(text[range].chars().map(stand_in));
        shown.len()
    };
    let marked = show(from..start)..show(start..end);
    show(end..to);
    if to < line.end {
        shown.push_str(CUT);
    }
    (shown, marked)
}

/// One visible character for each that a terminal would obey or hide.
fn stand_in(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\t' => c,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + c as u32).unwrap_or(c),
        _ if is_hidden(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

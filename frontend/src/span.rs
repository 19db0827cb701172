//! Positions in source text.

/// A text in the source map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SourceId(pub u32);

/// A range of bytes in a decoded source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of code that the user did not write, such as the built-in library. An error in
    /// such code is blamed on the user's call that led to it.
    pub const NONE: Span = Span { source: SourceId(0), start: 0, end: 0 };

    pub fn is_known(self) -> bool {
        self.source != Span::NONE.source
    }

    /// This span, or `other` if this one is unknown.
    pub fn or(self, other: Span) -> Span {
        if self.is_known() { self } else { other }
    }
}

//! The built-in library, which is expanded lazily.
//!
//! At start-up the [`Catalogue`] scans the library's text for lines that start with `(define`, and
//! indexes those forms by name without parsing them; only a record type is read, to find its names.
//! A definition is read and expanded when a program first needs it.
//!
//! A name may be both a primitive and a definition. A call with a number of operands that the
//! primitive accepts then becomes the primitive, and any other use gets the definition.

use crate::core::{Form, GlobalId, Lambda, Origin, Primitive, Term};
use crate::datum::{Datum, Syntax};
use crate::diagnostic::Diagnostic;
use crate::expander::definition::Item;
use crate::expander::keyword::Keyword;
use crate::expander::names::Id;
use crate::expander::namespace::{Meaning, TopLevelId};
use crate::expander::{Expander, Expansion};
use crate::reader::{Reader, read_all};
use crate::span::Span;
use bumpalo::Bump;
use memchr::memmem;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// What a machine provides.
#[derive(Clone, Copy)]
pub struct Builtins {
    pub primitive: fn(&str) -> Option<Primitive>,
    /// All the primitives. This is used only for completion and suggestions.
    pub primitives: fn() -> Vec<Primitive>,
    /// The Scheme half of the library.
    pub files: &'static [LibraryFile],
}

/// A sequence of `define`, `define-syntax` and `define-record-type` forms. Each must start in
/// column 0, and no other line may start with a parenthesis.
#[derive(Clone, Copy)]
pub struct LibraryFile {
    pub text: &'static str,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A program that does not start with `import` sees the file's public names.
    Visible,
    /// A program must import them.
    Imported,
    /// The file is written in CPS already, so the transforms do not apply to it.
    CpsRuntime,
}

const OWN_FILE: LibraryFile =
    LibraryFile { text: "(define (features) (append (%features) '()))", role: Role::Visible };

/// The text of one definition, and the role of its file.
#[derive(Clone, Copy)]
struct Entry {
    form: &'static str,
    role: Role,
}

#[derive(Clone)]
pub(crate) struct Catalogue {
    pub builtins: Builtins,
    index: FxHashMap<&'static str, Entry>,
    /// The names that have been looked up.
    known: FxHashMap<Id, (Meaning, Option<Primitive>)>,
    assigned: OnceCell<FxHashSet<&'static str>>,
}

/// The name at the start of `text`, after any opening parentheses.
fn first_name(text: &str) -> &str {
    let text = &text[text.bytes().take_while(|&byte| byte <= b' ' || byte == b'(').count()..];
    &text[..text.bytes().position(|byte| byte <= b' ' || byte == b')').unwrap_or(text.len())]
}

impl Catalogue {
    pub fn new(builtins: Builtins) -> Catalogue {
        let mut index = FxHashMap::with_capacity_and_hasher(1024, Default::default());
        for file in [OWN_FILE].iter().chain(builtins.files) {
            let starts = memmem::find_iter(file.text.as_bytes(), "\n(").map(|end| end + 1);
            let mut start = 0;
            for end in starts.chain([file.text.len()]) {
                let entry = Entry { form: &file.text[start..end], role: file.role };
                let gap = entry.form.bytes().position(|byte| byte <= b' ');
                match gap.map(|gap| entry.form.split_at(gap)) {
                    Some(("(define" | "(define-syntax", rest)) => {
                        index.insert(first_name(rest), entry);
                    }
                    Some(("(define-record-type", _)) => {
                        index
                            .extend(record_names(entry.form).into_iter().map(|name| (name, entry)));
                    }
                    _ => {}
                }
                start = end;
            }
        }
        Catalogue { builtins, index, known: FxHashMap::default(), assigned: OnceCell::new() }
    }

    /// The primitive of a name that has been looked up.
    pub fn primitive(&self, name: Id) -> Option<Primitive> {
        self.known.get(&name)?.1
    }

    pub fn has(&self, name: &str) -> bool {
        self.index.contains_key(name)
            || Keyword::named(name).is_some()
            || (self.builtins.primitive)(name).is_some()
    }

    /// Every name, private ones too, in order.
    pub fn names(&self) -> Vec<&'static str> {
        let primitives = (self.builtins.primitives)().into_iter().map(|primitive| primitive.name);
        let others = self.index.keys().chain(Keyword::NAMES).copied();
        let mut names: Vec<_> = primitives.chain(others).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Whether a program can see this name without importing it, if it is a built-in's.
    pub fn is_public(&self, name: &str) -> bool {
        !name.starts_with('%') && self.index.get(name).is_none_or(|e| e.role == Role::Visible)
    }

    pub fn public_names(&self) -> impl Iterator<Item = &'static str> {
        self.names().into_iter().filter(|name| self.is_public(name))
    }

    pub fn needs_translation(&self, name: &str) -> bool {
        self.index.get(name).is_none_or(|entry| entry.role != Role::CpsRuntime)
    }

    /// Whether the library's text has a `set!` of this name. The library never assigns a procedure
    /// that it defines as `(define (name …) …)`.
    pub fn is_assigned(&self, name: &str) -> bool {
        const SET: &str = "(set! ";
        let targets = || {
            let files = self.builtins.files.iter();
            let assignments = |text: &'static str| {
                memmem::find_iter(text.as_bytes(), SET).map(move |at| &text[at + SET.len()..])
            };
            files.flat_map(|file| assignments(file.text)).map(first_name).collect()
        };
        self.index.get(name).is_some_and(|entry| !entry.form.starts_with("(define ("))
            && self.assigned.get_or_init(targets).contains(name)
    }
}

/// The names that a `define-record-type` form defines, as parts of its text.
fn record_names(form: &'static str) -> Vec<&'static str> {
    let arena = Bump::new();
    let read = Reader::new(&arena, form, crate::span::SourceId(1)).read();
    let Ok(Some(Syntax { datum: Datum::List(parts, _), .. })) = read else { return Vec::new() };
    let names = parts.iter().enumerate().skip(1).flat_map(|(position, part)| match part.datum {
        Datum::List([constructor, ..], _) if position == 2 => std::slice::from_ref(constructor),
        Datum::List([_field, procedures @ ..], _) => procedures,
        Datum::Symbol(_) if position <= 3 => std::slice::from_ref(part),
        _ => &[],
    });
    names.map(|name| &form[name.span.start as usize..name.span.end as usize]).collect()
}

impl<'a> Expander<'a, '_> {
    pub(crate) fn builtin_meaning(&mut self, name: Id) -> Expansion<Option<Meaning>> {
        let catalogue = &self.namespace.catalogue;
        if let Some((meaning, _)) = catalogue.known.get(&name) {
            return Ok(Some(meaning.clone()));
        }
        let text = self.namespace.names.text(name);
        let (primitive, entry) =
            ((catalogue.builtins.primitive)(text), catalogue.index.get(text).copied());
        let meaning = match (Keyword::named(text), entry) {
            (Some(keyword), _) => Meaning::Keyword(keyword),
            (_, Some(entry)) if entry.form.starts_with("(define-syntax") => {
                let mut meaning = Meaning::Unbound(name);
                self.expand_entry(name, entry, |_, item| {
                    if let Item::Syntax { meaning: defined, .. } = item {
                        meaning = defined;
                    }
                    Ok(())
                })?;
                meaning
            }
            _ if entry.is_some() || primitive.is_some() => Meaning::Builtin(name),
            _ => return Ok(None),
        };
        self.namespace.catalogue.known.insert(name, (meaning.clone(), primitive));
        self.namespace.names.keep();
        Ok(Some(meaning))
    }

    /// Reads a form of the library and calls `each` on its items, with a new expander that sees
    /// none of the user's scopes.
    fn expand_entry(
        &mut self,
        name: Id,
        entry: Entry,
        mut each: impl FnMut(&mut Expander<'a, '_>, Item<'a>) -> Expansion<()>,
    ) -> Expansion<()> {
        let top =
            if entry.role == Role::CpsRuntime { TopLevelId::RUNTIME } else { TopLevelId::BUILTIN };
        let mut library = Expander::new(self.namespace, self.files.reborrow(), self.build, top);
        let expanded =
            read_all(self.build.arena, entry.form, Span::NONE.source).and_then(|forms| {
                let mut pending: Vec<_> =
                    forms.into_iter().rev().map(|form| library.tree(form)).collect();
                while let Some(item) = library.next_item(&mut pending)? {
                    each(&mut library, item)?;
                }
                Ok(())
            });
        expanded.map_err(|error| error.with_note(format!("in the built-in `{}`", self.text(name))))
    }

    /// The `Define` of a built-in variable, and of any others that the same form defines.
    pub(super) fn builtin_definitions(&mut self, name: Id) -> Expansion<Vec<(GlobalId, Term<'a>)>> {
        let (catalogue, text) = (&self.namespace.catalogue, self.namespace.names.text(name));
        let mut values = Vec::new();
        match (catalogue.index.get(text).copied(), (catalogue.builtins.primitive)(text)) {
            (Some(entry), _) => self.expand_entry(name, entry, |library, item| {
                if let Item::Definition(definition) = item {
                    values.push((
                        library.identifier(definition.name)?,
                        library.defined_value(&definition)?,
                    ));
                }
                Ok(())
            })?,
            (None, Some(primitive)) => values.push((name, self.wrapper(primitive))),
            (None, None) => {
                return Err(Diagnostic::new(
                    Span::NONE,
                    format!("the built-in library lacks `{text}`"),
                ));
            }
        }
        self.each(values, |this, (name, value)| {
            let cell = this.namespace.builtin_cell(name);
            Ok((cell, this.build.term(Span::NONE, Form::Define(cell, value))))
        })
    }

    /// The η-expansion of a primitive, for where it is used as a value.
    fn wrapper(&self, primitive: Primitive) -> Term<'a> {
        let (build, span) = (self.build, Span::NONE);
        let (params, rest, body) = if primitive.max == Some(primitive.min) {
            let params: Vec<_> = (0..primitive.min).map(|_| build.variable("x")).collect();
            let operands: Vec<_> = params.iter().map(|var| build.local(span, var)).collect();
            (build.slice(&params), None, build.primitive(span, primitive, &operands))
        } else {
            let rest = build.variable("xs");
            (
                &[][..],
                Some(rest),
                build.term(span, Form::ApplyPrimitive(primitive, build.local(span, rest))),
            )
        };
        let (name, origin) = (Some(primitive.name), Origin::Library);
        build.lambda(span, Lambda { name, params, rest, body, origin, takes_continuation: false })
    }
}

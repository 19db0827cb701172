//! Continuations, as contexts around a term.

use landin_machine::inspect::{
    Base, Captured, Data, FrameKind, Layer, Operands, PendingJump, Value,
};
use landin_machine::runtime::Runtime;

use super::operators::{abort, marked, tagged, thunk};
use super::{Env, Reader};
use crate::trace::term::{Highlight, Term, block, elided, form, list, symbol, text};

/// A term shows this many layers of its continuation: the innermost.
pub const LAYERS_IN_A_TERM: usize = 32;

impl Reader<'_> {
    /// Puts the layers around the term. If `lit` is given, the term is highlighted together with that
    /// many of the layers.
    pub fn plug(
        &mut self,
        layers: impl Iterator<Item = Layer>,
        mut term: Term,
        lit: Option<(usize, Highlight)>,
    ) -> Term {
        let (mut layers, mut lit, mut is_handling) = ((1..).zip(layers).peekable(), lit, false);
        while let Some((count, layer)) = layers.next() {
            let is_cut = count > LAYERS_IN_A_TERM || !self.spend();
            // A handler that is running needs the prompt of its `guard` to be seen.
            is_handling |= layer.kind() == Some(FrameKind::Mask);
            let outer = layers.peek().filter(|_| !is_handling && !is_cut);
            match outer.and_then(|&(_, outer)| self.guard(layer, outer, &term)) {
                Some(guard) => (term, _) = (guard, layers.next()),
                None if is_cut => {}
                None => term = self.layer(layer, term),
            }
            let next = layers.peek().map_or(count + 1, |&(next, _)| next);
            if let Some((_, highlight)) = lit.take_if(|(at, _)| *at > 0 && (*at < next || is_cut)) {
                term = term.lit(highlight);
            }
            if is_cut {
                return list([elided(), term]);
            }
        }
        term
    }

    /// `guard` makes a prompt and then a handler. One of them has the procedure for its clauses.
    fn guard(&mut self, inner: Layer, outer: Layer, body: &Term) -> Option<Term> {
        let (Layer::MetaFrame(inner), Layer::MetaFrame(outer)) = (inner, outer) else {
            return None;
        };
        let Operands::Handler { to_clauses, .. } = inner.operands()? else { return None };
        let Operands::Prompt { tag, handler } = outer.operands()? else { return None };
        let (_, kept) = self.view.closure(to_clauses?).filter(|(_, kept)| kept.contains(&tag))?;
        let is_closure = |value: &Value| matches!(value.data(), Data::Closure { .. });
        let closures = kept.into_iter().chain([handler]).filter(is_closure);
        let (clauses, span) = closures.filter_map(|c| Some((c, c.signature()?.span))).next()?;
        if *self.memory.written.head(&self.view.rt.frontend.sources, span)? != *"guard" {
            return None;
        }
        let start = (self.substitutions.len(), self.budget);
        self.contents(clauses);
        let written = self.fold(span, start)?;
        Some(form("guard", [written.operands_of("guard")?.first()?.clone(), body.clone()]))
    }

    pub fn layer(&mut self, layer: Layer, inner: Term) -> Term {
        let operands = match layer {
            Layer::MetaFrame(frame) => frame.operands(),
            Layer::Frame(frame) => {
                let Some(frame) = self.view.frame(frame) else { return inner };
                return self.node(frame.then, Env::of(frame.then, 0, &frame.saved).with(inner));
            }
        };
        match operands {
            Some(Operands::Jump(rest)) => {
                self.nesting += 1;
                let rest = self.rest_of_jump(rest);
                self.nesting -= 1;
                form("begin", [inner, rest])
            }
            Some(Operands::Prompt { tag, handler }) => {
                let (tag, handler) = (self.value(tag), self.value(handler));
                self.delimited(tag, handler, inner)
            }
            Some(Operands::Wind { before, after }) => {
                let (before, after) = (self.value(before), self.value(after));
                form("dynamic-wind", [before, thunk(inner), after])
            }
            Some(Operands::Barrier) => form("call-with-continuation-barrier", [thunk(inner)]),
            Some(Operands::Marks(marks)) => {
                let shown = shown_marks(self.view.rt, marks).take(LAYERS_IN_A_TERM);
                shown.fold(inner, |inner, (key, value)| {
                    marked(self.value(key), self.value(value), inner)
                })
            }
            Some(Operands::Thunk(thunk)) => form("begin", [inner, list([self.value(thunk)])]),
            Some(Operands::Handler { handler, .. }) => {
                form("with-exception-handler", [self.value(handler), thunk(inner)])
            }
            // A term has no way to say that a Racket `parameterize` holds all the bindings.
            Some(Operands::AllBindings) => inner,
            Some(Operands::Binding { key, value }) => {
                let (keyword, bound) = self.bound_by(key);
                block(keyword, [list([list([bound, self.value(value)])])], inner)
            }
            None => form("with-outer-handler", [inner]),
        }
    }

    /// What a call of a captured continuation does with `inner`.
    pub(super) fn resumed(&mut self, Captured { base, layers }: Captured, inner: Term) -> Term {
        let term = self.plug(layers, inner, None);
        match base {
            Base::Caller => term,
            Base::NewPrompt { tag, handler } => self.layer(Layer::prompt(tag, handler), term),
            Base::NearestPrompt { tag } => {
                tagged("control", self.value(tag), vec![symbol("_")], term)
            }
            Base::Root => form("abort-to-top", [term]),
        }
    }

    fn rest_of_jump(&mut self, rest: PendingJump) -> Term {
        match rest {
            PendingJump::Capture { tag, keeps_prompt, receiver, k } => {
                let name = if keeps_prompt { "control" } else { "control0" };
                let call = list([self.value(receiver), self.value(k)]);
                tagged(name, self.value(tag), vec![symbol("_")], call)
            }
            PendingJump::Abort { tag, values } => abort(self.value(tag), self.value(values)),
            PendingJump::Resume { k, value } => {
                let value = self.value(value);
                self.resumed(k, value)
            }
        }
    }

    /// The form that makes a binding, and its parameter or fluid. A binding knows that only by a
    /// key, so this looks for it among the globals.
    fn bound_by(&mut self, key: Value) -> (&'static str, Term) {
        let rt = self.view.rt;
        let is_cell = |cell: Value| matches!(cell.data(), Data::Pair { car, .. } if car == key);
        let keyword = |value: Value| match value.data() {
            Data::CaseLambda { parameter_key } if parameter_key == Some(key) => {
                Some("parameterize")
            }
            Data::Record(record)
                if rt.store().name_of(record.type_name()) == Some("%opaque-fluid") =>
            {
                record.fields().any(is_cell).then_some("with-fluids")
            }
            _ => None,
        };
        match rt.globals().find_map(|(id, location)| Some((keyword(location.get())?, id))) {
            Some((keyword, id)) => (keyword, self.free(rt.frontend.global_name(id))),
            None => ("parameterize", text("#<parameter>")),
        }
    }
}

/// The keys and values in a frame's list of marks. The library's own keys are symbols that start
/// with `%`, and are left out.
pub fn shown_marks(rt: &Runtime, marks: Value) -> impl Iterator<Item = (Value, Value)> {
    let parts = |pair: Value| match pair.data() {
        Data::Pair { car, cdr } => Some((car, cdr)),
        _ => None,
    };
    let pairs = std::iter::successors(parts(marks), move |&(_, rest)| parts(rest));
    let is_shown = |key| !rt.store().name_of(key).is_some_and(|name| name.starts_with('%'));
    pairs.filter_map(move |(mark, _)| parts(mark)).filter(move |&(key, _)| is_shown(key))
}

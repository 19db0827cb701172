//! The templates of `syntax-rules`: compiling them, and filling them in.

use super::pattern::Variables;
use super::{Constant, Header, Matched};
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::expander::names::{Id, Place};
use crate::expander::tree::{self, Shape, Tree};
use crate::expander::{Expander, Expansion};
use crate::span::Span;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Subtemplates are indices into [`Templates::nodes`].
#[derive(Debug)]
enum Template {
    /// One occurrence of a pattern variable.
    Variable(usize),
    /// An identifier that the macro introduces.
    Name(usize),
    Constant(Constant),
    Nil,
    Vector(usize),
    List(Vec<usize>, usize),
    /// A subtemplate and an ellipsis, which steps through the matches of these occurrences.
    Repeat(usize, Vec<usize>),
}

/// The template of one rule. The whole is the last node.
#[derive(Debug, Default)]
pub(super) struct Templates {
    nodes: Vec<(Template, Span)>,
    names: IndexSet<Id, FxBuildHasher>,
    /// The pattern variable of each occurrence.
    occurrences: Vec<usize>,
}

struct Compiler<'h> {
    header: &'h Header,
    variables: &'h Variables,
    out: Templates,
    /// How many ellipses follow the current subtemplate.
    depth: usize,
    /// For each occurrence: its depth, and how many ellipses of its pattern have been assigned.
    progress: Vec<(usize, usize)>,
    /// Each `Repeat` node, innermost first, with its depth and the occurrences inside it.
    repeats: Vec<(usize, usize, std::ops::Range<usize>)>,
}

impl Compiler<'_> {
    fn add(&mut self, template: Template, span: Span) -> usize {
        self.out.nodes.push((template, span));
        self.out.nodes.len() - 1
    }

    /// Inside `(... template)`, `escaped` is set and an ellipsis is an ordinary name.
    fn template<'a>(
        &mut self,
        expander: &mut Expander<'a, '_>,
        tree: Tree<'a>,
        escaped: bool,
    ) -> Expansion<usize> {
        expander.nested(tree.span, |expander| {
            let is_ellipsis = |tree| !escaped && expander.is_ellipsis(self.header, tree);
            let template = match tree.shape {
                Shape::Name(_) if is_ellipsis(tree) => {
                    return Err(Diagnostic::new(tree.span, "an ellipsis must follow a template")
                        .with_note("(... ...) stands for the ellipsis itself"));
                }
                Shape::Name(id) => self.name(expander, id, tree.span)?,
                Shape::Nil => Template::Nil,
                Shape::Pair { first, rest, length: 2, proper: true } if is_ellipsis(first) => {
                    return self.template(expander, rest.pair().map_or(rest, |pair| pair.0), true);
                }
                Shape::Pair { .. } => self.list(expander, tree, escaped)?,
                Shape::Vector(items) => {
                    let items = self.list(expander, items, escaped)?;
                    Template::Vector(self.add(items, tree.span))
                }
                Shape::Atom | Shape::Cycle => Template::Constant(self.header.constant(tree)?),
            };
            Ok(self.add(template, tree.span))
        })
    }

    fn name(&mut self, expander: &Expander, id: Id, span: Span) -> Expansion<Template> {
        let Some((variable, _, ellipses)) = self.variables.get_full(&id) else {
            return Ok(Template::Name(self.out.names.insert_full(id).0));
        };
        if ellipses.len() > self.depth {
            let name = expander.text(id);
            let message = format!("`{name}` needs as many ellipses here as it has in the pattern");
            return Err(Diagnostic::new(span, message));
        }
        self.out.occurrences.push(variable);
        self.progress.push((self.depth, 0));
        Ok(Template::Variable(self.progress.len() - 1))
    }

    fn list<'a>(
        &mut self,
        expander: &mut Expander<'a, '_>,
        list: Tree<'a>,
        escaped: bool,
    ) -> Expansion<Template> {
        let (mut items, mut templates) = (list.iter().peekable(), Vec::new());
        while let Some(item) = items.next() {
            let (outside, first) = (self.depth, self.progress.len());
            while items
                .next_if(|next| !escaped && expander.is_ellipsis(self.header, next))
                .is_some()
            {
                self.depth += 1;
            }
            let mut template = self.template(expander, item, escaped)?;
            while self.depth > outside {
                self.depth -= 1;
                template = self.add(Template::Repeat(template, Vec::new()), item.span);
                self.repeats.push((template, self.depth, first..self.progress.len()));
            }
            templates.push(template);
        }
        Ok(Template::List(templates, self.template(expander, list.end(), escaped)?))
    }

    /// Decides which occurrences each ellipsis steps through, from the outside in. One with
    /// ellipses to spare keeps step with its neighbours in the pattern, and otherwise waits.
    fn assign_ellipses(&mut self, expander: &mut Expander) -> Expansion<()> {
        while let Some((node, depth, inside)) = self.repeats.pop() {
            expander.spend(inside.len(), self.out.nodes[node].1)?;
            let waiting = inside.filter_map(|occurrence| {
                let (own_depth, used) = self.progress[occurrence];
                let left = &self.variables[self.out.occurrences[occurrence]][used..];
                Some((occurrence, *left.first()?, left.len() == own_depth - depth))
            });
            let waiting: Vec<_> = waiting.collect();
            let due: IndexSet<usize> =
                waiting.iter().filter(|entry| entry.2).map(|entry| entry.1).collect();
            let chosen = waiting.iter().filter(|entry| due.is_empty() || due.contains(&entry.1));
            let chosen: Vec<usize> = chosen.map(|entry| entry.0).collect();
            let (template, span) = &mut self.out.nodes[node];
            if chosen.is_empty() {
                let message =
                    "an ellipsis follows this template, but no pattern variable in it has one";
                return Err(Diagnostic::new(*span, message));
            }
            chosen.iter().for_each(|&occurrence| self.progress[occurrence].1 += 1);
            if let Template::Repeat(_, occurrences) = template {
                *occurrences = chosen;
            }
        }
        Ok(())
    }
}

impl Templates {
    pub fn compile<'a>(
        expander: &mut Expander<'a, '_>,
        header: &Header,
        variables: &Variables,
        template: Tree<'a>,
    ) -> Expansion<Templates> {
        let (out, progress, repeats) = Default::default();
        let mut compiler = Compiler { header, variables, out, depth: 0, progress, repeats };
        compiler.template(expander, template, false)?;
        compiler.assign_ellipses(expander)?;
        Ok(compiler.out)
    }

    /// The result of a use at `span` of a macro that was defined at `place`.
    pub fn run<'a>(
        &self,
        expander: &mut Expander<'a, '_>,
        place: Place,
        matched: &[Matched<'a>],
        span: Span,
    ) -> Expansion<Tree<'a>> {
        let aliases = self.names.iter().map(|&id| expander.world.names.rename(id, place)).collect();
        let current = self.occurrences.iter().map(|&variable| matched[variable]).collect();
        Filler { nodes: &self.nodes, expander, aliases, current, span }
            .fill(self.nodes.len() - 1, span)
    }
}

struct Filler<'f, 'a, 'w> {
    nodes: &'f [(Template, Span)],
    expander: &'f mut Expander<'a, 'w>,
    aliases: Vec<Id>,
    /// What each occurrence stands for at this step of the ellipses around it.
    current: Vec<Matched<'a>>,
    span: Span,
}

impl<'a> Filler<'_, 'a, '_> {
    /// The whole result takes the span of the macro's use. Its parts keep their own, if they have one.
    fn part(&mut self, node: usize) -> Expansion<Tree<'a>> {
        self.fill(node, self.nodes[node].1.or(self.span))
    }

    fn fill(&mut self, node: usize, span: Span) -> Expansion<Tree<'a>> {
        let arena = self.expander.build.arena;
        Ok(match &self.nodes[node].0 {
            Template::Variable(occurrence) => match self.current[*occurrence] {
                Matched::One(tree) => tree,
                _ => unreachable!("each ellipsis of the pattern has one in the template"),
            },
            Template::Name(index) => tree::node(arena, span, Shape::Name(self.aliases[*index])),
            Template::Constant(constant) => constant.tree(arena, span),
            Template::Nil => tree::node(arena, span, Shape::Nil),
            Template::Vector(items) => tree::node(arena, span, Shape::Vector(self.part(*items)?)),
            Template::List(templates, tail) => deep(|| self.list(templates, *tail, span))?,
            Template::Repeat(..) => unreachable!("an ellipsis is always inside a list"),
        })
    }

    fn list(&mut self, templates: &[usize], tail: usize, span: Span) -> Expansion<Tree<'a>> {
        let shared = templates.last().and_then(|&last| self.shared_tail(last, tail));
        let mut items = Vec::with_capacity(templates.len());
        for &template in &templates[..templates.len() - usize::from(shared.is_some())] {
            self.push(template, &mut items)?;
        }
        let tail = shared.map_or_else(|| self.part(tail), Ok)?;
        self.expander.spend(1, span)?;
        Ok(tree::prepend(self.expander.build.arena, span, &items, tail))
    }

    /// The matched list itself, if a template ends with `variable ...` as its pattern did.
    fn shared_tail(&self, last: usize, tail: usize) -> Option<Tree<'a>> {
        if let (Template::Repeat(item, _), Template::Nil) =
            (&self.nodes[last].0, &self.nodes[tail].0)
            && let Template::Variable(occurrence) = self.nodes[*item].0
            && let Matched::Items(list) = self.current[occurrence]
        {
            return Some(list);
        }
        None
    }

    fn push(&mut self, node: usize, out: &mut Vec<Tree<'a>>) -> Expansion<()> {
        self.expander.spend(1, self.span)?;
        let Template::Repeat(item, occurrences) = &self.nodes[node].0 else {
            out.push(self.part(node)?);
            return Ok(());
        };
        let whole: Vec<Matched> = occurrences.iter().map(|&index| self.current[index]).collect();
        let count = whole[0].count();
        if whole.iter().any(|matched| matched.count() != count) {
            let message = "the parts of this form that the macro pairs up differ in length";
            return Err(Diagnostic::new(self.span, message));
        }
        let mut rest = whole.clone();
        for _ in 0..count {
            for (&index, rest) in occurrences.iter().zip(&mut rest) {
                self.current[index] = rest.take_first();
            }
            deep(|| self.push(*item, out))?;
        }
        for (&index, whole) in occurrences.iter().zip(whole) {
            self.current[index] = whole;
        }
        Ok(())
    }
}

impl<'a> Matched<'a> {
    fn count(&self) -> usize {
        match self {
            Matched::One(_) => 1,
            Matched::Many(each) => each.len(),
            Matched::Items(list) => list.length(),
        }
    }

    fn take_first(&mut self) -> Matched<'a> {
        let (first, rest) = match *self {
            Matched::Many([first, rest @ ..]) => (*first, Matched::Many(rest)),
            Matched::Items(tree::Node { shape: Shape::Pair { first, rest, .. }, .. }) => {
                (Matched::One(first), Matched::Items(rest))
            }
            _ => unreachable!("an ellipsis takes as many steps as there are matches"),
        };
        *self = rest;
        first
    }
}

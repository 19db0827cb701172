//! Which steps of CEK change the term, and what each such reduction is called.

use std::rc::Rc;

use landin_frontend::core::{Control, Origin};
use landin_frontend::cps::Style;
use landin_frontend::span::Span;
use landin_machine::inspect::cek::{Atom, Expression, Label, Node, Operation, Rule, State, View};
use landin_machine::inspect::{Data, FrameKind, Layer, Operands, Value};

use super::readback::{PROXY, shown_marks};
use super::sensitivity::Sensitivity;
use super::written::Written;

/// These do nothing but use a control operator, which has a step of its own.
const OPERATORS: [&str; 3] = [
    "call-with-current-continuation",
    "call-with-composable-continuation",
    "abort-current-continuation",
];

pub struct Reduction {
    pub name: Rc<str>,
    /// The redexes, if they are not the whole of the control string.
    pub atoms: Vec<&'static Atom>,
}

fn named(name: &str) -> Option<Reduction> {
    Some(Reduction { name: name.into(), atoms: Vec::new() })
}

/// Decides whether a step is a reduction that the user would recognise.
pub struct Classifier<'j> {
    pub view: View<'j>,
    pub written: &'j mut Written,
    pub sensitivity: &'j Sensitivity,
    pub unfold: bool,
    /// The last step was in the user's code.
    pub is_own_call: bool,
}

impl Classifier<'_> {
    /// `None` if the step leaves the term as it is, or is folded into the one before.
    pub fn reduction(&mut self) -> Option<Reduction> {
        match (self.view.state, self.view.rule()) {
            (State::Evaluate(node), _) => self.of_node(node),
            (State::Call(procedure), _) => self.of_call(procedure),
            (State::Return(value), Rule::Leave) if self.view.depth() == 0 => {
                named("value").filter(|_| value != Value::UNSPECIFIED)
            }
            (_, Rule::Leave) if self.unfold || !self.leaves_hidden_frame() => named("leave"),
            _ => None,
        }
    }

    /// Whether the frame that a value returns to does not show in a term.
    fn leaves_hidden_frame(&self) -> bool {
        let Some(Layer::MetaFrame(frame)) = self.view.layers().next() else { return false };
        match frame.operands() {
            Some(Operands::Marks(marks)) => shown_marks(self.view.rt, marks).next().is_none(),
            _ => frame.kind() == FrameKind::Mask,
        }
    }

    fn of_call(&self, procedure: Value) -> Option<Reduction> {
        let callee = procedure.clause_for(self.view.env.len()).and_then(Value::signature);
        // The call will fail, or it is of the machine's own thunk.
        let Some(callee) = callee else {
            return named("β")
                .filter(|_| self.unfold || !matches!(procedure.data(), Data::Suspension { .. }));
        };
        let is_direct = self.view.rt.options.style == Style::Direct;
        let is_public = self.view.rt.store().name_of(callee.name).is_some_and(|name| {
            !is_direct || !(name.starts_with('%') || OPERATORS.contains(&name))
        });
        // Such as the body of a `do`, or an escape procedure.
        let is_anonymous =
            self.view.rt.store().name_of(callee.name).is_none_or(|name| name == PROXY)
                && self.is_own_call;
        match callee.origin {
            _ if !(callee.span.is_known() || self.unfold) => {
                named("built-in").filter(|_| self.is_own_call && (is_public || is_anonymous))
            }
            Origin::Continuation => named("continue"),
            Origin::Administrative => named("admin"),
            Origin::Library if !self.unfold => named("β").filter(|_| self.is_own_call),
            Origin::Source | Origin::Library => named("β"),
        }
    }

    fn of_node(&mut self, node: &'static Node) -> Option<Reduction> {
        let (keyword, atoms): (_, Vec<&'static Atom>) = match node.expression {
            Expression::Push { .. } => return None,
            Expression::Control(operator, _) => {
                // A mark changes the term only if it joins others.
                let innermost = self.view.layers().next().and_then(Layer::kind);
                let joins = operator == Control::Mark && innermost == Some(FrameKind::Marks);
                let is_shown = self.unfold || (joins && node.label.site.span.is_known());
                return named(&operator.name()[1..]).filter(|_| is_shown);
            }
            Expression::Value(atom) | Expression::Sequence(atom, _) => (None, vec![atom]),
            Expression::Let(atoms, _) => {
                (Some("let").filter(|_| !node.binds_temporaries()), atoms.iter().collect())
            }
            Expression::Letrec(..) => (Some("letrec"), Vec::new()),
            Expression::If(test, ..) => (Some("if"), vec![test]),
            Expression::Call(operator, operands) => {
                (None, [operator].into_iter().chain(operands).collect())
            }
            Expression::Apply(operator, list) => (None, vec![operator, list]),
        };
        let is_form = keyword.is_some() || matches!(node.expression, Expression::Call(..));
        if is_form && let Some(name) = self.macro_at(&node.label) {
            return named(&name);
        }
        let atoms: Vec<_> = atoms.into_iter().filter(|atom| self.computes(atom)).collect();
        match (keyword, atoms.first(), node.expression) {
            (Some(keyword), first, _) => {
                named(keyword).filter(|_| first.is_some() || self.is_written(&node.label, keyword))
            }
            (None, Some(first), _) => {
                let name = match first.operation {
                    Operation::SetBox(..) | Operation::SetGlobal(..) => "set!",
                    Operation::Define(..) => "define",
                    _ => "δ",
                };
                Some(Reduction { name: name.into(), atoms })
            }
            // Dropping a value is worth a step, but not after every `display`.
            (None, None, Expression::Sequence(atom, _)) => named("begin").filter(|_| {
                let drops = self.view.peek(atom).is_some_and(|value| value != Value::UNSPECIFIED);
                self.unfold || (drops && self.is_own(node.label.site.span))
            }),
            _ => None,
        }
    }

    /// Whether evaluating the atom is a reduction that the user would recognise.
    fn computes(&mut self, atom: &Atom) -> bool {
        let label = &atom.label;
        match atom.operation {
            Operation::Constant(_) | Operation::Local(_) | Operation::Lambda(_) => false,
            Operation::Box(contents) => self.computes(contents),
            // Its name is how such a value is shown.
            Operation::Global(id, location)
                if !self.sensitivity.assigns(self.view.rt.frontend.global_name(id))
                    && (location.get().is_procedure()
                        || matches!(location.get().data(), Data::PromptTag { .. })
                        || self.sensitivity.to(self.view.rt.store(), location.get()).is_some()) =>
            {
                false
            }
            Operation::Global(..) | Operation::Unbox(_) => self.is_written(label, ""),
            Operation::SetBox(_, new) | Operation::SetGlobal(.., new) => {
                self.is_written(label, "set!") || self.computes(new)
            }
            Operation::Define(.., new) => {
                let is_procedure = matches!(new.operation, Operation::Lambda(_));
                self.unfold || (!is_procedure && self.is_written(label, "define"))
            }
            Operation::Primitive(primitive, operands) => {
                self.is_written(label, primitive.declaration.name)
                    || self.macro_at(label).is_some()
                    || operands.iter().any(|operand| self.computes(operand))
            }
            Operation::ApplyPrimitive(..) => self.is_written(label, "apply"),
        }
    }

    fn is_own(&mut self, span: Span) -> bool {
        self.written.is_own(&self.view.rt.frontend.sources, span)
    }

    /// Whether the user wrote a form with this head there, or a variable if the head is empty.
    fn is_written(&mut self, label: &Label, head: &str) -> bool {
        let (rt, span) = (self.view.rt, label.site.span);
        let found = self.written.head(&rt.frontend.sources, span);
        // Translated code is like nothing that the user wrote.
        let is_translated = rt.options.style != Style::Direct && span.is_known();
        self.unfold
            || is_translated
            || (self.is_own(span) && found.as_deref().unwrap_or_default() == head)
    }

    fn macro_at(&mut self, label: &Label) -> Option<Rc<str>> {
        let rt = self.view.rt;
        let folds = label.is_whole && !self.unfold && rt.options.style == Style::Direct;
        self.written.macro_at(&rt.frontend.sources, label.site.span).filter(|_| folds)
    }
}

/// Whether the step, though it may be a control event, is no reduction of its own: it enters a
/// prompt or a wind, which leaves the term as it is, or it is the library's own affair.
pub fn is_silent(view: View, unfold: bool) -> bool {
    let (Rule::Control(operator), State::Evaluate(node)) = (view.rule(), view.state) else {
        return false;
    };
    let site = node.label.site;
    let is_operator =
        view.rt.store().name_of(site.within).is_some_and(|name| OPERATORS.contains(&name));
    matches!(operator, Control::Prompt | Control::Wind)
        || !(unfold || site.span.is_known() || is_operator)
}

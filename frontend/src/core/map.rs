//! Rebuilding a term around new subterms.

use super::{Binding, Builder, Form, Lambda, Term};

impl<'a> Builder<'a> {
    /// `term` with each immediate subterm changed, in the order in which they are written.
    pub fn map_children(
        &self,
        term: Term<'a>,
        mut change: impl FnMut(Term<'a>) -> Term<'a>,
    ) -> Term<'a> {
        let form = match term.form {
            Form::Constant(_) | Form::Local(_) | Form::Global(_) => return term,
            Form::SetLocal(var, value) => Form::SetLocal(var, change(value)),
            Form::SetGlobal(id, value) => Form::SetGlobal(id, change(value)),
            Form::Define(id, value) => Form::Define(id, change(value)),
            Form::If(test, then, otherwise) => {
                Form::If(change(test), change(then), change(otherwise))
            }
            Form::Lambda(lambda) => {
                return self.lambda(term.span, Lambda { body: change(lambda.body), ..*lambda });
            }
            Form::Begin(terms) => Form::Begin(self.map_terms(terms, change)),
            Form::Let(bindings, body) => {
                Form::Let(self.map_bindings(bindings, &mut change), change(body))
            }
            Form::Letrec(bindings, body) => {
                Form::Letrec(self.map_bindings(bindings, &mut change), change(body))
            }
            Form::Call(operator, operands) => {
                Form::Call(change(operator), self.map_terms(operands, change))
            }
            Form::Apply(operator, list) => Form::Apply(change(operator), change(list)),
            Form::Primitive(primitive, operands) => {
                Form::Primitive(primitive, self.map_terms(operands, change))
            }
            Form::ApplyPrimitive(primitive, list) => Form::ApplyPrimitive(primitive, change(list)),
            Form::Control(control, operands) => {
                Form::Control(control, self.map_terms(operands, change))
            }
        };
        self.term(term.span, form)
    }

    /// The same variables with their initialisers changed.
    pub fn map_bindings(
        &self,
        bindings: &[Binding<'a>],
        mut change: impl FnMut(Term<'a>) -> Term<'a>,
    ) -> &'a [Binding<'a>] {
        self.arena.alloc_slice_fill_iter(bindings.iter().map(|&(var, init)| (var, change(init))))
    }

    fn map_terms(
        &self,
        terms: &[Term<'a>],
        change: impl FnMut(Term<'a>) -> Term<'a>,
    ) -> &'a [Term<'a>] {
        self.arena.alloc_slice_fill_iter(terms.iter().copied().map(change))
    }
}

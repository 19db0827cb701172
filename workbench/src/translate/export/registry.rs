//! R7RS cannot tell a continuation from another procedure. So if an exported program asks, each
//! continuation is entered in a list when it is made. Any other program is left as it is, since the
//! list keeps them all alive.

use landin_frontend::core::{Builder, Form, GlobalId, Primitive, Term, global_of};
use landin_frontend::datum::Datum;
use landin_frontend::{Frontend, deep};

/// Adds the registrations to the built-in definitions, if they have the list.
pub fn with_registrations<'a>(
    frontend: &Frontend,
    build: &Builder<'a>,
    library: Vec<Term<'a>>,
) -> Vec<Term<'a>> {
    let is_list = |id: &GlobalId| frontend.global_name(*id) == "%continuations";
    let Some(list) = library.iter().filter_map(|term| global_of(term)).find(is_list) else {
        return library;
    };
    // The list comes first, since the linker did not know that the others would need it.
    let (first, rest): (Vec<_>, Vec<_>) =
        library.into_iter().partition(|t| global_of(t) == Some(list));
    first.into_iter().chain(rest.into_iter().map(|term| register(build, list, term))).collect()
}

fn register<'a>(build: &Builder<'a>, list: GlobalId, term: Term<'a>) -> Term<'a> {
    let term = deep(|| build.map_children(term, |child| register(build, list, child)));
    let (Form::Letrec(bindings, body) | Form::Let(bindings, body)) = term.form else { return term };
    let span = term.span;
    let call =
        |name, operands: &[Term<'a>]| build.primitive(span, Primitive::by_name(name), operands);
    let registration = bindings.iter().find_map(|&(var, init)| {
        let sort = match (var.name, init.form) {
            ("continuation", Form::Lambda(_)) => "captured",
            ("%proxy", Form::Lambda(_)) => "proxy",
            _ => return None,
        };
        let entry =
            call("cons", &[build.local(span, var), build.constant(span, Datum::Symbol(sort))]);
        let list = build.global(span, list, true);
        Some(call("set-car!", &[list, call("cons", &[entry, call("car", &[list])])]))
    });
    let Some(body) = registration.map(|first| build.begin(span, &[first, body])) else {
        return term;
    };
    match term.form {
        Form::Letrec(..) => build.term(span, Form::Letrec(bindings, body)),
        _ => build.term(span, Form::Let(bindings, body)),
    }
}

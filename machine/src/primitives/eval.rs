//! Turning data and files into procedures, for `eval.scm` to call.

use super::{Outcome, Primitive, at_least, expect, fixed};
use crate::convert::{to_syntax, to_value};
use crate::fault::Fault;
use crate::heap::{Kind, Value};
use crate::ports::file_fault;
use crate::runtime::Runtime;
use bumpalo::Bump;
use landin_frontend::Environment;
use landin_frontend::core::Builder;
use landin_frontend::datum::Syntax;
use landin_frontend::diagnostic::Diagnostic;
use landin_frontend::reader::Reader;
use landin_frontend::source::decode;
use landin_frontend::span::SourceId;

pub const ALL: &[Primitive] = &[
    fixed("interaction-environment", 0, |rt, _| Ok(wrap(rt, Environment::INTERACTION))),
    at_least("environment", 0, |rt, a| {
        let arena = Bump::new();
        let sets: Vec<_> =
            a.iter().map(|&set| to_syntax(&rt.heap, set, &arena, &mut vec![])).collect();
        let environment = rt.frontend.environment(&sets)?;
        Ok(wrap(rt, environment))
    }),
    fixed("%compile", 2, |rt, a| {
        let (arena, mut objects) = (Bump::new(), Vec::new());
        let form = to_syntax(&rt.heap, a[0], &arena, &mut objects);
        compile(rt, form, a[1], &arena, &objects).map_err(|fault| fault.within("eval"))
    }),
    fixed("expand", 1, |rt, a| {
        let (arena, mut objects) = (Bump::new(), Vec::new());
        let form = to_syntax(&rt.heap, a[0], &arena, &mut objects);
        let expanded = rt.frontend.expand_datum(form, &Builder::new(&arena))?;
        Ok(to_value(rt, &expanded.datum, &objects))
    }),
    fixed("%open-source", 1, |rt, a| open_source(rt, a[0]).map_err(|fault| fault.within("load"))),
    fixed("%compile-next", 2, compile_next),
];

fn wrap(rt: &mut Runtime, environment: Environment) -> Value {
    rt.heap.make(Kind::Environment, &[Value::count(environment.0 as usize)])
}

fn compile<'a>(
    rt: &mut Runtime,
    form: Syntax<'a>,
    environment: Value,
    arena: &'a Bump,
    objects: &[Value],
) -> Outcome {
    let number = expect::object(environment, Kind::Environment, "an environment")?.get(0);
    let build = Builder::new(arena);
    let unit = rt.frontend.eval_unit(form, Environment(number.to_count() as u32), &build)?;
    rt.show_warnings();
    Ok(rt.procedure_for(unit, &build, objects))
}

/// A cursor is `[source, offset, whether case is folded]`. It never changes, so that a continuation
/// can go back to it.
fn open_source(rt: &mut Runtime, name: Value) -> Outcome {
    let name = expect::text(name)?;
    let mut found = Err(std::io::ErrorKind::NotFound.into());
    for path in rt.frontend.load_paths(&name) {
        if found
            .as_ref()
            .is_err_and(|error: &std::io::Error| error.kind() == std::io::ErrorKind::NotFound)
        {
            found = (rt.frontend.read_file)(&path).map(|bytes| (path, decode(&bytes)));
        }
    }
    let (path, decoded) = found.map_err(|error| file_fault(&format!("read {name}"), &error))?;
    decoded.warning.iter().for_each(|warning| rt.ports.warn(&format!("{name}: {warning}")));
    let source = rt.frontend.sources.add_once(&path.display().to_string(), decoded.text);
    Ok(rt.heap.make(Kind::Internal, &[Value::count(source.0 as usize), Value::ZERO, Value::FALSE]))
}

/// A pair of a thunk for the next form and the cursor after it, or `#f` at the end.
fn compile_next(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    let cursor = expect::object(arguments[0], Kind::Internal, "a cursor")?;
    let source = SourceId(cursor.get(0).to_count() as u32);
    let (arena, text) = (Bump::new(), rt.frontend.sources.text(source));
    let mut reader = Reader::new(&arena, &text, source);
    reader.set_offset(cursor.get(1).to_count());
    reader.set_fold_case(cursor.get(2).is_true());
    let form = reader.read().map_err(|error| Fault::from(Diagnostic::from(error)))?;
    let Some(form) = form else { return Ok(Value::FALSE) };
    let thunk = compile(rt, form, arguments[1], &arena, &[])?;
    let after = [cursor.get(0), Value::count(reader.offset()), reader.fold_case().into()];
    let after = rt.heap.make(Kind::Internal, &after);
    Ok(rt.heap.cons(thunk, after))
}

//! Reading from ports. `ports.scm` supplies the current port where none is given.

use super::{Outcome, Primitive, between, bounds, expect, fixed, strings};
use crate::convert::to_value;
use crate::fault::{Class, Fault};
use crate::heap::Value;
use crate::ports::{Input, file_fault};
use crate::runtime::Runtime;
use crate::world::{Reply, Request};
use bumpalo::Bump;
use landin_frontend::reader::Reader;
use landin_frontend::span::Span;

pub const ALL: &[Primitive] = &[
    fixed("read-char", 1, |rt, a| character(rt, a[0], true)),
    fixed("peek-char", 1, |rt, a| character(rt, a[0], false)),
    fixed("read-u8", 1, |rt, a| byte(rt, a[0], true)),
    fixed("peek-u8", 1, |rt, a| byte(rt, a[0], false)),
    fixed("char-ready?", 1, |rt, a| is_ready(rt, a[0], true)),
    fixed("u8-ready?", 1, |rt, a| is_ready(rt, a[0], false)),
    fixed("read-line", 1, |rt, a| line(rt, a[0])),
    fixed("read-string", 2, |rt, a| string(rt, expect::count(a[0])?, a[1])),
    fixed("read-bytevector", 2, |rt, a| {
        let count = expect::count(a[0])?;
        Ok(bytes(rt, count, a[1])?.map_or(Value::EOF, |bytes| rt.heap.bytevector(&bytes)))
    }),
    between("read-bytevector!", 2, 4, |rt, a| {
        let target = bounds::part(a[0], expect::bytevector(a[0])?, &a[2..])?;
        let Some(bytes) = bytes(rt, target.len(), a[1])? else { return Ok(Value::EOF) };
        target.iter().zip(&bytes).for_each(|(cell, &byte)| cell.set(byte));
        Ok(Value::count(bytes.len()))
    }),
    fixed("read", 1, |rt, a| datum(rt, a[0])),
];

fn has_any(input: &Input) -> bool {
    input.waiting() > 0
}

fn character(rt: &mut Runtime, port: Value, takes: bool) -> Outcome {
    let input = rt.ports.input(&mut rt.heap, port, true, has_any)?;
    let Some(c) = input.text().chars().next() else { return Ok(Value::EOF) };
    input.advance(if takes { c.len_utf8() } else { 0 });
    Ok(c.into())
}

fn byte(rt: &mut Runtime, port: Value, takes: bool) -> Outcome {
    let input = rt.ports.input(&mut rt.heap, port, false, has_any)?;
    let Some(&byte) = input.bytes().first() else { return Ok(Value::EOF) };
    input.advance(takes.into());
    Ok(Value::count(byte.into()))
}

fn is_ready(rt: &mut Runtime, port: Value, is_textual: bool) -> Outcome {
    let port = rt.ports.usable(port, true, Some(is_textual))?;
    let Some((stream, name)) = port.stream.clone().filter(|_| !has_any(port.input())) else {
        return Ok(Value::TRUE);
    };
    let reply = rt.ports.world.borrow_mut().ask(Request::IsReady(stream));
    let reply = reply.map_err(|error| file_fault(&format!("read {name}"), &error))?;
    Ok(matches!(reply, Reply::Truth(true)).into())
}

/// A line ends in a linefeed, a carriage return, or both.
fn line(rt: &mut Runtime, port: Value) -> Outcome {
    let mut searched = 0;
    let input = rt.ports.input(&mut rt.heap, port, true, |input| {
        let text = input.text();
        searched += text[searched..].find(['\n', '\r']).unwrap_or(text.len() - searched);
        !matches!(&text[searched..], "" | "\r")
    })?;
    let text = input.text();
    if text.is_empty() {
        return Ok(Value::EOF);
    }
    let (line, rest) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
    let (value, length) = (strings::make(&mut rt.heap, line)?, line.len());
    input.advance(length + if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) });
    Ok(value)
}

fn string(rt: &mut Runtime, count: usize, port: Value) -> Outcome {
    let (mut found, mut length) = (0, 0);
    let input = rt.ports.input(&mut rt.heap, port, true, |input| {
        for c in input.text()[length..].chars().take(count - found) {
            (found, length) = (found + 1, length + c.len_utf8());
        }
        found == count
    })?;
    if found == 0 && count > 0 {
        return Ok(Value::EOF);
    }
    let value = strings::make(&mut rt.heap, &input.text()[..length])?;
    input.advance(length);
    Ok(value)
}

/// Up to `count` bytes; `None` at the end.
fn bytes(rt: &mut Runtime, count: usize, port: Value) -> Result<Option<Vec<u8>>, Fault> {
    let input = rt.ports.input(&mut rt.heap, port, false, |input| input.waiting() >= count)?;
    let bytes = input.bytes()[..count.min(input.waiting())].to_vec();
    input.advance(bytes.len());
    Ok(Some(bytes).filter(|bytes| count == 0 || !bytes.is_empty()))
}

fn datum(rt: &mut Runtime, port: Value) -> Outcome {
    /// Past this size, a datum is tried again only when the text has doubled.
    const SHORT: usize = 4096;
    let mut has_more = true;
    loop {
        let (arena, input) = (Bump::new(), rt.ports.usable(port, true, Some(true))?.input());
        rt.heap.reserve(input.waiting())?;
        let mut reader = Reader::new(&arena, input.text(), Span::NONE.source);
        reader.set_fold_case(input.folds_case);
        let (result, end, waiting) = (reader.read(), reader.offset(), input.waiting());
        // What reaches the end of the text in hand might go on.
        let is_whole = match &result {
            Ok(Some(_)) if input.text()[..end].ends_with([')', '"']) => true,
            Err(error) if error.incomplete => false,
            _ => end < waiting,
        };
        if has_more && !is_whole {
            let wanted = if waiting < SHORT { waiting + 1 } else { 2 * waiting };
            has_more =
                rt.ports.input(&mut rt.heap, port, true, |i| i.waiting() >= wanted)?.waiting()
                    >= wanted;
            continue;
        }
        input.folds_case = reader.fold_case();
        input.advance(end);
        return match result {
            Ok(Some(syntax)) => Ok(to_value(rt, &syntax.datum, &[])),
            Ok(None) => Ok(Value::EOF),
            Err(error) => Err(Fault::of_class(Class::Read, error.diagnostic.message, &[])),
        };
    }
}

//! Calls a primitive in a helper process, for work that is [too long](crate::number::apart) to do
//! where it cannot be interrupted.

use super::{Outcome, Primitive, named};
use crate::fault::{Cause, Class, Fault, Limit};
use crate::heap::Value;
use crate::number;
use crate::number::apart::message::{
    ERROR, Message, NO_MEMORY, RESULT, put_text, put_value, put_values,
};
use crate::number::apart::{ask, without_helper};
use crate::options::Options;
use crate::runtime::Runtime;

/// Finishes a call that failed with [`Cause::Long`].
#[cold]
pub fn call(rt: &mut Runtime, primitive: &Primitive, arguments: &[Value]) -> Outcome {
    if let Some(reply) = ask(&rt.heap, primitive.declaration.name, arguments) {
        let reply = reply?;
        let mut reply = Message(&reply);
        return match reply.tag() {
            ERROR => {
                let message = reply.text().to_string();
                Err(Fault::error(message, &reply.values(&mut rt.heap)?))
            }
            _ => reply.value(&mut rt.heap),
        };
    }
    without_helper(|| (primitive.run)(rt, arguments))
}

/// The helper's side, which first tells `confine` the memory limit. The reply is empty if the call
/// is better made where it came from.
pub fn serve(request: &[u8], confine: fn(usize)) -> Vec<u8> {
    let mut request = Message(request);
    let (max_memory, used, name) = (request.count(), request.count(), request.text());
    confine(max_memory);
    let options = Options { max_memory, ..Options::default() };
    let mut rt = Runtime::bare(options);
    let Ok(arguments) = request.values(&mut rt.heap) else { return vec![NO_MEMORY] };
    // The two processes together keep to the one limit.
    rt.heap.charge(used as isize);
    let mut reply = vec![RESULT];
    let Some(primitive) = named(name) else {
        let number = arguments.first().copied().and_then(number::load);
        put_text(&mut reply, &number.map_or_else(String::new, |number| number.to_string()));
        return reply;
    };
    let is_sent = match (primitive.run)(&mut rt, &arguments).map_err(|fault| *fault.0) {
        Ok(value) => put_value(&mut reply, value),
        Err(Cause::Limit(Limit::Memory)) => return vec![NO_MEMORY],
        Err(Cause::Error(complaint)) if complaint.class == Class::Contract => {
            reply[0] = ERROR;
            put_text(&mut reply, &complaint.message);
            put_values(&mut reply, &complaint.irritants)
        }
        Err(_) => None,
    };
    is_sent.map_or_else(Vec::new, |()| reply)
}

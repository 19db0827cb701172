//! What `define-record-type` expands into.

use super::{Outcome, Primitive, at_least, expect, fixed, pure};
use crate::fault::Fault;
use crate::heap::{Heap, Kind, Object, Value};
use crate::runtime::Runtime;

pub const ALL: &[Primitive] = &[
    fixed("%make-record-type", 2, |rt, a| Ok(rt.heap.make(Kind::RecordType, a))),
    at_least("%record", 1, |rt, a| Ok(rt.heap.make(Kind::Record, a))),
    pure("%record?", 2, |_, a| Ok(a[0].as_record(a[1]).is_some().into())),
    fixed("%record-ref", 4, |rt, a| {
        let (record, index) = field(&rt.heap, a, a[3])?;
        Ok(record.get(index))
    }),
    fixed("%record-set!", 5, set),
];

impl Value {
    /// The record, if it is of this type. Its own fields count from 1.
    #[inline(always)]
    pub fn as_record(self, of_type: Value) -> Option<Object> {
        self.as_object(Kind::Record).filter(|record| record.try_get(0) == Some(of_type))
    }
}

fn set(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    let (record, index) = field(&rt.heap, arguments, arguments[4])?;
    rt.heap.set(record, index, arguments[3]);
    Ok(Value::UNSPECIFIED)
}

/// Checks `record type index`.
fn field(heap: &Heap, arguments: &[Value], who: Value) -> Result<(Object, usize), Fault> {
    let index = 1 + expect::count(arguments[2])?;
    let record = arguments[0].as_record(arguments[1]).filter(|record| index < record.len());
    record.map(|record| (record, index)).ok_or_else(|| {
        let name = arguments[1].as_object(Kind::RecordType).and_then(|t| heap.name_of(t.get(0)));
        let what = format!("a record of type {}", name.unwrap_or("?"));
        Fault::expected(&what, arguments[0]).within(heap.name_of(who).unwrap_or("record"))
    })
}

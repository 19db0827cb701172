//! Hash tables. Entries stay in the order in which they were added, so a walk is the same in every run.
//!
//! A table with an equivalence of the program's own is searched by `tables.scm`, since that calls
//! back. It gives these primitives a pair of a hash and the key that is in the table, if one is.

use super::hashing::{Depth, hash};
use super::{Outcome, Primitive, bounds, equal, eqv, expect, fixed, pure};
use crate::fault::Fault;
use crate::heap::{Heap, Kind, Object, Value};

// The fields of a table.
const SORT: usize = 0;
const EQUIVALENCE: usize = 1;
const HASH_FUNCTION: usize = 2;
const COUNT: usize = 3;
/// How many entries have been used, with the deleted ones.
const USED: usize = 4;
/// For each bucket, where its first entry starts, or `#f`. There are as many buckets as entries.
const BUCKETS: usize = 5;
const ENTRIES: usize = 6;

// The fields of an entry. A deleted one has `#f` for its hash.
const HASH: usize = 0;
const KEY: usize = 1;
const VALUE: usize = 2;
const NEXT: usize = 3;
const ENTRY: usize = 4;

// The sorts of table. The third has its own equivalence.
const BY_EQV: Value = Value::count(0);
const BY_EQUAL: Value = Value::count(1);

pub const ALL: &[Primitive] = &[
    pure("hash-table?", 1, |_, a| Ok(a[0].is(Kind::Table).into())),
    fixed("%make-table", 3, |rt, a| {
        let none = Value::FALSE;
        let fields = [a[0], a[1], a[2], Value::ZERO, Value::ZERO, none, none];
        let table = Table(rt.heap.object_with(Kind::Table, fields.len(), |index| fields[index]));
        table.rebuild(&mut rt.heap)?;
        Ok(table.0.value())
    }),
    pure("%plain-table?", 1, |_, a| {
        Ok(matches!(a[0].as_object(Kind::Table).map(|t| t.get(SORT)), Some(BY_EQV | BY_EQUAL))
            .into())
    }),
    fixed("hash-table-size", 1, |_, a| Ok(table(a[0])?.0.get(COUNT))),
    fixed("hash-table-equivalence-function", 1, |_, a| Ok(table(a[0])?.0.get(EQUIVALENCE))),
    fixed("hash-table-hash-function", 1, |_, a| Ok(table(a[0])?.0.get(HASH_FUNCTION))),
    fixed("%table-ref", 3, |rt, a| {
        let table = table(a[0])?;
        let (hash, key) = table.key(&mut rt.heap, a[1])?;
        Ok(table.find(hash, key).map_or(a[2], |at| table.entries().get(at + VALUE)))
    }),
    fixed("%table-set!", 3, |rt, a| table(a[0])?.set(&mut rt.heap, a[1], a[2])),
    fixed("%table-delete!", 2, |rt, a| table(a[0])?.delete(&mut rt.heap, a[1])),
    fixed("%table-candidates", 2, |rt, a| {
        let (table, hash) = (table(a[0])?, Value::count(expect::count(a[1])?));
        let entries = table.entries();
        let alike = table.chain(hash).filter(|at| entries.get(at + HASH) == hash);
        Ok(rt.heap.list_of(alike.map(|at| entries.get(at + KEY)), Value::NIL))
    }),
    fixed("hash-table-keys", 1, |rt, a| table(a[0])?.list(&mut rt.heap, |_, key, _| key)),
    fixed("hash-table-values", 1, |rt, a| table(a[0])?.list(&mut rt.heap, |_, _, value| value)),
    fixed("hash-table->alist", 1, |rt, a| table(a[0])?.list(&mut rt.heap, Heap::cons)),
    fixed("hash-table-copy", 1, |rt, a| {
        let original = table(a[0])?.0;
        let copy =
            Table(rt.heap.object_with(Kind::Table, original.len(), |index| original.get(index)));
        copy.rebuild(&mut rt.heap)?;
        Ok(copy.0.value())
    }),
];

#[derive(Clone, Copy)]
struct Table(Object);

#[inline]
fn table(value: Value) -> Result<Table, Fault> {
    expect::object(value, Kind::Table, "a hash table").map(Table)
}

impl Table {
    #[inline]
    fn part(self, field: usize) -> Object {
        self.0.get(field).as_object(Kind::Internal).expect("`rebuild` made it")
    }

    #[inline]
    fn entries(self) -> Object {
        self.part(ENTRIES)
    }

    #[inline]
    fn key(self, heap: &mut Heap, key: Value) -> Result<(Value, Value), Fault> {
        let depth = match self.0.get(SORT) {
            BY_EQV => Depth::Identity,
            BY_EQUAL => Depth::Contents,
            _ => {
                let pair = expect::pair(key)?;
                return Ok((Value::count(expect::count(pair.car())?), pair.cdr()));
            }
        };
        Ok((Value::count(hash(heap, key, depth, false) as u32 as usize), key))
    }

    #[inline]
    fn bucket(self, hash: Value) -> usize {
        hash.to_count() & (self.part(BUCKETS).len() - 1)
    }

    #[inline]
    fn chain(self, hash: Value) -> impl Iterator<Item = usize> {
        let (entries, start) =
            (self.entries(), |link: Value| link.as_fixnum().map(|at| at as usize));
        let first = start(self.part(BUCKETS).get(self.bucket(hash)));
        std::iter::successors(first, move |at| start(entries.get(at + NEXT)))
    }

    #[inline]
    fn find(self, hash: Value, key: Value) -> Option<usize> {
        let (entries, same) =
            (self.entries(), if self.0.get(SORT) == BY_EQUAL { equal } else { eqv });
        self.chain(hash)
            .find(|at| entries.get(at + HASH) == hash && same(entries.get(at + KEY), key))
    }

    fn change(self, heap: &mut Heap, field: usize, by: isize) {
        heap.set(self.0, field, Value::count(self.0.get(field).to_count().wrapping_add_signed(by)));
    }

    fn set(self, heap: &mut Heap, key: Value, value: Value) -> Outcome {
        let (hash, key) = self.key(heap, key)?;
        if let Some(at) = self.find(hash, key) {
            heap.set(self.entries(), at + VALUE, value);
            return Ok(Value::UNSPECIFIED);
        }
        if self.0.get(USED).to_count() == self.part(BUCKETS).len() {
            self.rebuild(heap)?;
        }
        self.add(heap, [hash, key, value]);
        Ok(Value::UNSPECIFIED)
    }

    fn add(self, heap: &mut Heap, [hash, key, value]: [Value; 3]) {
        let (at, bucket) = (self.0.get(USED).to_count() * ENTRY, self.bucket(hash));
        let (buckets, entries) = (self.part(BUCKETS), self.entries());
        for (field, value) in [hash, key, value, buckets.get(bucket)].into_iter().enumerate() {
            heap.set(entries, at + field, value);
        }
        heap.set(buckets, bucket, Value::count(at));
        self.change(heap, USED, 1);
        self.change(heap, COUNT, 1);
    }

    fn delete(self, heap: &mut Heap, key: Value) -> Outcome {
        let (hash, key) = self.key(heap, key)?;
        let Some(at) = self.find(hash, key) else { return Ok(Value::UNSPECIFIED) };
        let (entries, next) = (self.entries(), self.entries().get(at + NEXT));
        match self.chain(hash).take_while(|&other| other != at).last() {
            Some(before) => heap.set(entries, before + NEXT, next),
            None => heap.set(self.part(BUCKETS), self.bucket(hash), next),
        }
        (at..at + ENTRY).for_each(|index| heap.set(entries, index, Value::FALSE));
        self.change(heap, COUNT, -1);
        Ok(Value::UNSPECIFIED)
    }

    fn live(self) -> impl DoubleEndedIterator<Item = [Value; 3]> {
        let entries = self.0.get(ENTRIES).as_object(Kind::Internal);
        let entry = move |index: usize| {
            entries.map(|all| [HASH, KEY, VALUE].map(|at| all.get(index * ENTRY + at)))
        };
        (0..self.0.get(USED).to_count()).filter_map(entry).filter(|[hash, ..]| hash.is_true())
    }

    /// Moves the entries to new vectors that are at most half full.
    fn rebuild(self, heap: &mut Heap) -> Result<(), Fault> {
        let (live, size) =
            (self.live(), (2 * self.0.get(COUNT).to_count()).next_power_of_two().max(4));
        bounds::reserve(heap, size, (ENTRY + 1) * size_of::<Value>())?;
        for (field, length) in [(BUCKETS, size), (ENTRIES, size * ENTRY)] {
            let vector = heap.make_with(Kind::Internal, length, |_| Value::FALSE);
            heap.set(self.0, field, vector);
        }
        [COUNT, USED].into_iter().for_each(|field| heap.set(self.0, field, Value::ZERO));
        live.for_each(|entry| self.add(heap, entry));
        Ok(())
    }

    fn list(self, heap: &mut Heap, item: impl Fn(&mut Heap, Value, Value) -> Value) -> Outcome {
        Ok(self.live().rfold(Value::NIL, |rest, [_, key, value]| {
            let item = item(heap, key, value);
            heap.cons(item, rest)
        }))
    }
}

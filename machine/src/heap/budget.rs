//! When to make a major collection, and when memory has run out.
//!
//! A major collection needs room for a second copy of everything that moves. So a program may use
//! its whole limit only as long as that copy keeps the process within one and a half times it.

use super::Heap;
use super::space::BLOCK_WORDS;
use bumpalo::Bump;

/// The old space may grow by this much, or by twice what was live, between major collections.
const LEAST_GROWTH: usize = 24 << 20;
/// Up to this much may be made between two safe points without a second thought.
const BURST: usize = 8 << 20;
const LARGEST_STACK: usize = 8 << 20;
/// The system is asked in advance about a request of this size.
const DOUBTFUL: usize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

pub(super) struct Budget {
    limit: usize,
    next_major: usize,
    next_burst: usize,
    /// What the last major collection left.
    live: usize,
    /// Memory outside the heap that the program is charged for.
    external: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Budget {
        let limit = limit.min(usize::MAX / 8);
        let next_major = LEAST_GROWTH.min(limit / 2);
        Budget { limit, next_major, next_burst: next_major, live: 0, external: 0 }
    }
}

impl Heap {
    pub fn max_memory(&self) -> usize {
        self.budget.limit
    }

    /// Bytes in use outside the nursery. After a major collection, that is what is live.
    pub fn used_bytes(&self) -> usize {
        self.old.bytes() + self.fixed_bytes()
    }

    fn fixed_bytes(&self) -> usize {
        let tables = self.symbols.bytes + self.units.bytes + self.hashes.bytes();
        self.large_bytes + tables + self.budget.external
    }

    /// Ask before making something whose size the program chose.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), OutOfMemory> {
        if bytes < 64 * 1024 { Ok(()) } else { self.reserve_much(bytes) }
    }

    fn reserve_much(&self, bytes: usize) -> Result<(), OutOfMemory> {
        let limit = self.budget.limit;
        let fits = bytes <= limit
            && self.used_bytes() + bytes <= limit + limit / 2
            && (bytes < DOUBTFUL || Bump::try_with_capacity(bytes).is_ok());
        if fits { Ok(()) } else { Err(OutOfMemory) }
    }

    /// As [`Heap::reserve`] for many small objects, which the next major collection must copy.
    #[inline]
    pub fn reserve_small(&self, bytes: usize) -> Result<(), OutOfMemory> {
        self.reserve(bytes)?;
        let is_too_much = bytes > BURST && self.budget.live + bytes > self.ceiling() + BURST;
        if is_too_much { Err(OutOfMemory) } else { Ok(()) }
    }

    /// If much is made at once, what is live must be found anew before a request is judged by it.
    pub(super) fn watch_for_burst(&mut self) {
        self.budget.next_burst = self.used_bytes() + BURST.max(self.budget.limit / 8);
    }

    /// How large a machine's own stack may be.
    pub fn stack_bytes(&self) -> usize {
        (self.budget.limit / 64).min(LARGEST_STACK)
    }

    /// The most that may be in use before a major collection. A full stack may be added to that.
    fn ceiling(&self) -> usize {
        let limit = self.budget.limit;
        limit.min((limit + limit / 2 + self.fixed_bytes()) / 2 - 2 * self.stack_bytes())
    }

    /// Charges the program for memory that the runtime holds on its behalf, or refunds it.
    pub fn charge(&mut self, bytes: isize) {
        self.budget.external = self.budget.external.saturating_add_signed(bytes);
        self.note_growth();
    }

    /// Makes the next safe point collect everything.
    pub fn request_major_collection(&mut self) {
        self.budget.next_major = 0;
        self.request_collection();
    }

    pub(super) fn note_growth(&mut self) {
        if self.is_major_due() {
            self.request_collection();
        }
    }

    pub(super) fn is_major_due(&self) -> bool {
        self.used_bytes() >= self.budget.next_major.min(self.budget.next_burst)
    }

    /// Sets the time of the next major collection from what the last one left.
    pub(super) fn plan_next_major(&mut self) -> Result<(), OutOfMemory> {
        let (limit, live) = (self.budget.limit, self.used_bytes());
        let ceiling = self.ceiling();
        self.budget.live = live;
        self.budget.next_major = (live + LEAST_GROWTH.max(2 * live)).min(ceiling);
        // Spare blocks beyond these could push the process past its bound.
        let room =
            (self.budget.next_major.saturating_sub(live)).min(limit.saturating_sub(live) / 2);
        self.old.spare.truncate(room / (BLOCK_WORDS * 8));
        // So close to the ceiling, the program would do little but collect.
        if live > ceiling - ceiling / 16 { Err(OutOfMemory) } else { Ok(()) }
    }
}

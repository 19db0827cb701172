//! The state that primitives and both machines share.

use crate::heap::{Heap, Place, Value};
use crate::number::random::Random;
use landin_frontend::core::GlobalId;

pub struct Runtime {
    pub heap: Heap,
    pub random: Random,
    globals: Vec<Place>,
    /// The procedure that raises the machine's errors, or `#f` while the program has no handlers.
    pub(crate) error_hook: Place,
}

impl Runtime {
    pub fn new(max_memory: usize) -> Runtime {
        let mut heap = Heap::new(max_memory);
        let error_hook = heap.permanent_place(Value::FALSE);
        Runtime { heap, random: Random::default(), globals: Vec::new(), error_hook }
    }

    /// Where a global lives. It holds [`Value::UNASSIGNED`] until it is defined.
    pub fn global(&mut self, id: GlobalId) -> Place {
        while self.globals.len() <= id.0 as usize {
            self.globals.push(self.heap.permanent_place(Value::UNASSIGNED));
        }
        self.globals[id.0 as usize]
    }
}

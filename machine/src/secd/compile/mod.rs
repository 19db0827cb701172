//! The compiler: from a [`tree`](super::tree) to threaded code, one function at a time.

mod analysis;
mod assemble;
mod calls;
mod captures;
mod closures;
mod encode;
mod generate;
mod liveness;
mod ops;
mod tidy;

pub use assemble::Assembler;
pub use ops::{Move, Source, Target};

use super::tree::Program;
use crate::heap::Value;
use crate::runtime::Runtime;
use landin_frontend::core::Origin;

/// Gives the closure of each of the program's entries.
pub fn compile(rt: &mut Runtime, mut program: Program) -> Vec<Value> {
    let analysis = analysis::analyse(&program);
    let mut generator = generate::Generator::new(&program, &analysis);
    let functions = (0..program.functions.len()).filter(|&id| analysis.is_reached[id]);
    let mut listings: Vec<_> = functions.map(|id| generator.function(id)).collect();
    listings.iter_mut().for_each(tidy::tidy);

    // A closure that was made in an inlined call may run long after that call has ended.
    let host = |site: usize| analysis.host[program.site_functions[site]];
    for (index, whence) in program.sites.iter_mut().enumerate().skip(1) {
        let is_continuation =
            program.functions[host(index)].signature.origin == Origin::Continuation;
        whence
            .caller
            .take_if(|&mut caller| host(caller as usize) != host(index) && !is_continuation);
    }
    assemble::assemble(rt, program, &listings)
}

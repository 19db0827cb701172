//! Reads the registers of CEK back as terms.
//!
//! Code is shown with the values of its variables put in, and a continuation as the context around
//! it. What has an identity or may be recursive gets a name such as `k₁`, and a [`Definition`].

mod code;
mod contexts;
mod env;
mod operators;
mod values;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use landin_frontend::cps::Style;
use landin_machine::cek::View;
use landin_machine::heap::Value;

use super::term::{Term, symbol};
use super::written::{Substitution, Written};
pub use code::names_operands;
pub use contexts::LAYERS_IN_A_TERM;
pub use env::Env;

/// How many pieces of code and data a term may have, and how many definitions.
const BUDGET: usize = 800;
const MOST_DEFINITIONS: usize = 24;

pub struct Definition {
    pub name: Rc<str>,
    pub term: Term,
    /// It is a part of the built-in library that would only distract.
    pub is_private: bool,
}

pub struct Reading {
    pub term: Term,
    pub definitions: Vec<Definition>,
    pub is_abbreviated: bool,
}

/// What lasts from step to step.
#[derive(Default)]
pub struct Memory {
    pub written: Written,
    /// `reset` and `prompt` are one operator. This says how the program last spelt it.
    pub says_prompt: bool,
    /// By address, so a collection empties it.
    names: HashMap<Value, Rc<str>>,
    collections: u64,
    last_numbers: HashMap<String, u64>,
}

pub struct Reader<'r> {
    view: View<'r>,
    memory: &'r mut Memory,
    /// Expansions are shown as the uses of their macros.
    folds: bool,
    budget: usize,
    /// How many values lie around the one in hand.
    nesting: usize,
    /// The variables that the term binds around the point in hand.
    bound: Vec<Rc<str>>,
    /// The names of variables that would capture something, and so must be renamed.
    clashes: HashSet<Rc<str>>,
    /// One of them is the name of a global, so the user's text would not mean the same.
    hides_global: bool,
    /// What has been put into the code in hand, each with its index in `bound` if it has one.
    substitutions: Vec<(Option<usize>, Substitution)>,
    /// The values that the term has called by a name of its own.
    named: Vec<(Rc<str>, Value)>,
    kappa: Option<Value>,
}

impl<'r> Reader<'r> {
    pub fn new(view: View<'r>, memory: &'r mut Memory, unfold: bool) -> Reader<'r> {
        let collections = view.rt.heap.statistics().collections();
        if std::mem::replace(&mut memory.collections, collections) != collections {
            memory.names.clear();
        }
        let folds = !unfold && view.rt.options.style == Style::Direct;
        let (bound, clashes, substitutions, named) = Default::default();

        Reader {
            view,
            memory,
            folds,
            budget: BUDGET,
            nesting: 0,
            bound,
            clashes,
            hides_global: false,
            substitutions,
            named,
            kappa: None,
        }
    }

    /// Makes one term. If a variable in it captures another, it is made again with new names.
    pub fn read(&mut self, make: impl Fn(&mut Self) -> Term) -> Term {
        self.clashes.clear();
        self.hides_global = false;
        loop {
            let known = self.clashes.len();
            self.budget = BUDGET;
            self.substitutions.clear();
            let term = make(self);
            if self.clashes.len() == known {
                return term;
            }
        }
    }

    /// Adds the definitions of all the names that have been used.
    pub fn finish(mut self, term: Term) -> Reading {
        let mut definitions = Vec::new();
        while let Some((name, value)) = self.named.get(definitions.len()).cloned() {
            if definitions.len() == MOST_DEFINITIONS {
                break;
            }
            let is_private = name.starts_with('%') && self.folds;
            definitions.push(Definition {
                term: self.read(|r| r.contents(value)),
                name,
                is_private,
            });
        }
        let is_abbreviated = definitions.len() < self.named.len()
            || definitions.iter().map(|d| &d.term).chain([&term]).any(Term::is_abbreviated);
        Reading { term, definitions, is_abbreviated }
    }

    /// Whether there is room for one more piece.
    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }

    /// A name that the term does not bind.
    fn free(&mut self, name: &str) -> Term {
        if self.bound.iter().any(|bound| **bound == *name) {
            self.clashes.insert(name.into());
            self.hides_global = true;
        }
        symbol(name)
    }

    /// The stem with a subscript that no other value has.
    fn name_for(&mut self, stem: &str, value: Value) -> Term {
        let Memory { names, last_numbers, .. } = &mut *self.memory;
        let name = names.entry(value).or_insert_with(|| {
            let number = last_numbers.entry(stem.into()).or_default();
            *number += 1;
            format!("{stem}{}", subscript(*number)).into()
        });
        let name = name.clone();
        self.define(name, value)
    }

    fn define(&mut self, name: Rc<str>, value: Value) -> Term {
        if !self.named.iter().any(|(known, _)| *known == name) {
            self.named.push((name.clone(), value));
        }
        Term::Symbol(name)
    }
}

fn subscript(number: u64) -> String {
    let lower = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(lower).collect()
}

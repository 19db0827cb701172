//! Reads the registers of CEK back as terms.
//!
//! Code is shown with the values of its variables put in, and a continuation as the context around
//! it. What has an identity or may be recursive gets a name such as `k₁`, and a [`Definition`].

mod code;
mod contexts;
mod env;
mod globals;
mod operators;
mod order;
mod recipes;
mod sharing;
mod values;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use landin_frontend::Owner;
use landin_frontend::core::GlobalId;
use landin_frontend::cps::Style;
use landin_machine::inspect::Value;
use landin_machine::inspect::cek::{Lambda, View};

use super::sensitivity::Sensitivity;
use super::term::{Term, symbol};
use super::written::{Substitution, Written};

pub use contexts::{LAYERS_IN_A_TERM, shown_marks};
pub use env::Env;
use globals::{Globals, Mentions};
pub use order::runnable;
use recipes::Recipe;
pub use sharing::Naming;
use sharing::Sharing;
pub use values::PROXY;

/// How many pieces of code and data a term may have, and how many definitions.
const BUDGET: usize = 800;
const MOST_DEFINITIONS: usize = 24;
/// How often a term is made again because more of its objects have turned out to be shared.
const MOST_PASSES: usize = 8;

pub struct Definition {
    pub name: Rc<str>,
    pub term: Term,
    /// It would only distract: it is a part of the built-in library, or repeats the program's text.
    pub is_private: bool,
    recipe: Option<Recipe>,
}

/// A name that needs a definition.
#[derive(Clone)]
pub struct Named {
    pub name: Rc<str>,
    pub value: Value,
    /// The name is that of this global, whose value may have another name.
    global: Option<GlobalId>,
}

impl Named {
    fn object(name: Rc<str>, value: Value) -> Named {
        Named { name, value, global: None }
    }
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
    pub sensitivity: Sensitivity,
    /// `reset` and `prompt` are one operator. This says how the program last spelt it.
    pub says_prompt: bool,
    /// By address, so a collection empties them.
    names: HashMap<Value, Rc<str>>,
    mentions: HashMap<*const Lambda, Rc<Mentions>>,
    collections: u64,
    last_numbers: HashMap<String, u64>,
}

pub struct Reader<'r> {
    view: View<'r>,
    memory: &'r mut Memory,
    /// Expansions are shown as the uses of their macros.
    folds: bool,
    budget: usize,
    /// How many values lie around the current one.
    nesting: usize,
    /// The variables that the term binds around the current point.
    bound: Vec<Rc<str>>,
    /// The names of variables that would capture something, and so must be renamed.
    clashes: HashSet<Rc<str>>,
    /// One of them is the name of a global, so the user's text would not mean the same.
    hides_global: bool,
    /// What has been put into the current code, each with its index in `bound` if it has one.
    substitutions: Vec<(Option<usize>, Substitution)>,
    pub named: Vec<Named>,
    sharing: Sharing,
    globals: Globals,
    kappa: Option<Value>,
}

impl<'r> Reader<'r> {
    pub fn new(view: View<'r>, memory: &'r mut Memory, unfold: bool) -> Reader<'r> {
        let collections = view.rt.store().statistics().collections();
        if std::mem::replace(&mut memory.collections, collections) != collections {
            memory.names.clear();
            memory.mentions.clear();
        }
        let folds = !unfold && view.rt.options.style == Style::Direct;
        let (bound, clashes, substitutions, named, sharing, globals) = Default::default();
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
            sharing,
            globals,
            kappa: None,
        }
    }

    pub fn naming(mut self, naming: Naming) -> Self {
        self.sharing.naming = naming;
        self
    }

    fn is_direct(&self) -> bool {
        self.view.rt.options.style == Style::Direct
    }

    /// Makes one term. It is made again if a variable in it captures another, or if an object that
    /// it has written out needs a name.
    pub fn read<T>(&mut self, make: impl Fn(&mut Self) -> T) -> T {
        self.clashes.clear();
        self.hides_global = false;
        let (met, mut passes) = (self.sharing.met.len(), 0);
        loop {
            let (clashes, shared) = (self.clashes.len(), self.sharing.shared.len());
            self.budget = BUDGET;
            self.substitutions.clear();
            self.sharing.met.truncate(met);
            let term = self.in_code(true, &make);
            passes += 1;
            let is_stable = self.sharing.shared.len() == shared || passes >= MOST_PASSES;
            if self.clashes.len() == clashes && is_stable {
                return term;
            }
        }
    }

    /// Makes a term, with the definitions of the names in it.
    pub fn reading(mut self, make: impl Fn(&mut Self) -> Term) -> Reading {
        let mut passes = 0;
        loop {
            let shared = self.sharing.shared.len();
            (self.named, self.globals) = Default::default();
            self.sharing.met.clear();
            let (term, definitions) = (self.read(&make), self.definitions());
            let is_stable = self.sharing.shared.len() == shared;
            passes += 1;
            if is_stable || passes == MOST_PASSES {
                // No definition in a program can set a global of a library.
                let owners = self.named.iter().filter_map(|named| named.global);
                let mut owners = owners.map(|id| self.view.rt.frontend.global_owner(id));
                let is_abbreviated = !is_stable
                    || definitions.len() < self.named.len()
                    || owners.any(|owner| owner != Owner::Program)
                    || definitions.iter().map(|d| &d.term).chain([&term]).any(Term::is_abbreviated);
                return Reading { term, definitions, is_abbreviated };
            }
        }
    }

    /// Has a name defined that was given in another term.
    pub fn recall(&mut self, named: Named) {
        self.sharing.shared.extend(named.global.is_none().then_some(named.value));
        self.define(named);
    }

    fn definitions(&mut self) -> Vec<Definition> {
        let mut definitions = Vec::new();
        while definitions.len() < MOST_DEFINITIONS {
            if definitions.len() == self.named.len() {
                self.define_procedures_with_live_literals();
            }
            let Some(named) = self.named.get(definitions.len()).cloned() else { break };
            definitions.push(self.definition(named));
        }
        definitions
    }

    fn definition(&mut self, Named { name, value, global }: Named) -> Definition {
        let (term, recipe) = self.read(|reader| {
            reader.in_code(false, |reader| {
                let other = global.and_then(|id| reader.value_of_global(id, value));
                other.map_or_else(|| reader.contents_and_recipe(value), |term| (term, None))
            })
        });
        let is_private = match global {
            None => name.starts_with('%') && self.folds,
            Some(_) => {
                let is_numbered = |name: &str| name.ends_with(|c| ('₀'..='₉').contains(&c));
                let sensitivity = &self.memory.sensitivity;
                let may_differ = sensitivity.mutates_data() || sensitivity.assigns(&name);
                !may_differ && !term.has_symbol(&is_numbered)
            }
        };
        Definition { name, term, is_private, recipe }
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
        self.define(Named::object(name, value))
    }

    fn define(&mut self, named: Named) -> Term {
        let term = Term::Symbol(named.name.clone());
        if !self.named.iter().any(|known| known.name == named.name) {
            self.named.push(named);
        }
        term
    }
}

fn subscript(number: u64) -> String {
    let lower = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(lower).collect()
}

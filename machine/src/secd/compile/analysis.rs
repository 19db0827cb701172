//! Which functions need a closure, and what it holds.
//!
//! A function whose every call is in tail position of the form that binds it needs none: it is a
//! *label* in the code around it, and its calls are jumps. That covers loops and join points.

use crate::secd::tree::{Form, FunctionId, Node, Program, Variable};
use indexmap::IndexSet;
use landin_frontend::deep;
use rustc_hash::FxBuildHasher;

pub struct Analysis {
    /// By variable: the function that a `letrec` binds it to.
    pub function_of: Vec<Option<FunctionId>>,
    /// The rest are by function. This is the variable that names it.
    pub name_of: Vec<Option<Variable>>,
    pub is_label: Vec<bool>,
    /// It is mentioned, and it is not a label.
    pub is_reached: Vec<bool>,
    /// The function whose code it is part of: itself, unless it is a label.
    pub host: Vec<FunctionId>,
    /// If there are none, one closure serves for ever.
    pub captures: Vec<Vec<Variable>>,
}

pub fn analyse(program: &Program) -> Analysis {
    let (variables, functions) = (program.uses.len(), program.functions.len());
    let mut analysis = Analysis {
        function_of: vec![None; variables],
        name_of: vec![None; functions],
        is_label: vec![false; functions],
        is_reached: vec![false; functions],
        host: (0..functions).collect(),
        captures: vec![Vec::new(); functions],
    };
    let roots = || (0..functions).filter(|&id| program.functions[id].is_top_level);

    let (merged, calls) = (Vec::new(), vec![Vec::new(); variables]);
    let mut labels = Labels { program, analysis: &mut analysis, merged, calls };
    roots().for_each(|id| labels.inner(program.functions[id].body));

    let (owner, is_static) = (vec![0; variables], vec![false; variables]);
    let mut captures = Captures { program, analysis: &mut analysis, owner, is_static };
    roots().for_each(|id| captures.function(id));
    let is_static = captures.is_static;
    analysis.captures.iter_mut().for_each(|list| list.retain(|&variable| !is_static[variable]));
    analysis
}

/// Terms that have the same continuation share a *context*.
type Context = usize;

struct Labels<'p, 't> {
    program: &'p Program<'t>,
    analysis: &'p mut Analysis,
    /// A union-find forest: the body of a label has the context of its binding.
    merged: Vec<Context>,
    /// By variable: the context of each known call.
    calls: Vec<Vec<Context>>,
}

impl Labels<'_, '_> {
    fn fresh(&mut self) -> Context {
        self.merged.push(self.merged.len());
        self.merged.len() - 1
    }

    fn find(&mut self, mut context: Context) -> Context {
        while self.merged[context] != context {
            self.merged[context] = self.merged[self.merged[context]];
            context = self.merged[context];
        }
        context
    }

    fn inner(&mut self, node: Node) {
        if !node.is_atom() {
            let context = self.fresh();
            self.walk(node, context)
        }
    }

    fn walk(&mut self, node: Node, context: Context) {
        deep(|| match node.form {
            Form::Lambda(id) if !self.program.functions[id].is_top_level => {
                self.inner(self.program.functions[id].body)
            }
            Form::If(test, then, otherwise) => {
                self.inner(test);
                self.walk(then, context);
                self.walk(otherwise, context)
            }
            Form::Begin(effects, last) => {
                effects.iter().for_each(|effect| self.inner(effect));
                self.walk(last, context)
            }
            Form::Let(_, init, body) => {
                self.inner(init);
                self.walk(body, context)
            }
            Form::Letrec(bindings, body) => self.letrec(bindings, body, context),
            Form::KnownCall(operator, operands) => {
                if let Form::Local(variable) = operator.form {
                    self.calls[variable].push(context);
                }
                operands.iter().for_each(|operand| self.inner(operand))
            }
            _ => node.for_each_child(|child| self.inner(child)),
        })
    }

    fn letrec(&mut self, bindings: &[(Variable, FunctionId)], body: Node, context: Context) {
        // Either the whole group are labels or none is, so its bodies can share a context.
        let bodies = self.fresh();
        for &(variable, id) in bindings {
            self.analysis.function_of[variable] = Some(id);
            self.analysis.name_of[id] = Some(variable);
            self.walk(self.program.functions[id].body, bodies);
        }
        self.walk(body, context);
        let allowed = [self.find(context), self.find(bodies)];
        let are_labels = bindings.iter().all(|&(variable, _)| {
            let calls = std::mem::take(&mut self.calls[variable]);
            calls.len() == self.program.uses[variable] as usize
                && calls.into_iter().all(|call| allowed.contains(&self.find(call)))
        });
        if are_labels {
            self.merged[allowed[1]] = allowed[0];
            bindings.iter().for_each(|&(_, id)| self.analysis.is_label[id] = true);
        }
    }
}

type Free = IndexSet<Variable, FxBuildHasher>;

struct Captures<'p, 't> {
    program: &'p Program<'t>,
    analysis: &'p mut Analysis,
    /// By variable: the function in whose frame it lives.
    owner: Vec<FunctionId>,
    /// By variable: it names a function that captures nothing.
    is_static: Vec<bool>,
}

impl Captures<'_, '_> {
    fn function(&mut self, id: FunctionId) {
        let mut free = Free::default();
        self.analysis.is_reached[id] = true;
        self.body(id, id, &mut free);
        // A function finds its own closure in its frame.
        let name = self.analysis.name_of[id];
        self.analysis.captures[id] = free.into_iter().filter(|&v| Some(v) != name).collect();
    }

    fn body(&mut self, id: FunctionId, host: FunctionId, free: &mut Free) {
        let function = self.program.functions[id];
        self.analysis.host[id] = host;
        function.params.iter().for_each(|&param| self.owner[param] = host);
        self.walk(function.body, host, free)
    }

    fn read(&self, variable: Variable, host: FunctionId, free: &mut Free) {
        if self.owner[variable] != host && !self.is_static[variable] {
            free.insert(variable);
        }
    }

    fn read_captures(&self, id: FunctionId, host: FunctionId, free: &mut Free) {
        self.analysis.captures[id].iter().for_each(|&variable| self.read(variable, host, free))
    }

    fn walk(&mut self, node: Node, host: FunctionId, free: &mut Free) {
        match node.form {
            Form::Local(variable) => self.read(variable, host, free),
            Form::Lambda(id) if !self.program.functions[id].is_top_level => {
                deep(|| self.function(id));
                self.read_captures(id, host, free)
            }
            Form::Let(variable, ..) => self.owner[variable] = host,
            Form::Letrec(bindings, _) => deep(|| self.letrec(bindings, host, free)),
            _ => {}
        }
        deep(|| node.for_each_child(|child| self.walk(child, host, free)))
    }

    fn letrec(&mut self, bindings: &[(Variable, FunctionId)], host: FunctionId, free: &mut Free) {
        bindings.iter().for_each(|&(variable, _)| self.owner[variable] = host);
        if self.analysis.is_label[bindings[0].1] {
            return bindings.iter().for_each(|&(_, id)| self.body(id, host, free));
        }
        bindings.iter().for_each(|&(_, id)| self.function(id));
        // Suppose that the group is static, and see whether it then captures anything.
        bindings.iter().for_each(|&(variable, _)| self.is_static[variable] = true);
        let mut captured = bindings.iter().flat_map(|&(_, id)| &self.analysis.captures[id]);
        if !captured.all(|&variable| self.is_static[variable]) {
            bindings.iter().for_each(|&(variable, _)| self.is_static[variable] = false);
            bindings.iter().for_each(|&(_, id)| self.read_captures(id, host, free));
        }
    }
}

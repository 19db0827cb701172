//! Which functions need a closure.
//!
//! A function whose every call is in tail position of the form that binds it needs none: it is a
//! *label* in the code around it, and its calls are jumps. That covers loops and join points.

use super::captures::Chain;
use crate::secd::tree::{Form, FunctionId, Node, Program, Variable};
use landin_frontend::deep;

pub struct Analysis {
    /// By variable: the function that a `letrec` binds it to.
    pub function_of: Vec<Option<FunctionId>>,
    /// By variable: the function in whose frame it lives.
    pub owner: Vec<FunctionId>,
    /// The rest are by function. This is the variable that names it.
    pub name_of: Vec<Option<Variable>>,
    pub is_label: Vec<bool>,
    /// It is mentioned, and it is not a label.
    pub is_reached: Vec<bool>,
    /// The function whose code it is part of: itself, unless it is a label.
    pub host: Vec<FunctionId>,
    pub captures: Vec<Vec<Variable>>,
    pub chains: Vec<Chain>,
}

impl Analysis {
    /// Whether one closure serves for ever.
    pub fn is_closed(&self, id: FunctionId) -> bool {
        self.captures[id].is_empty() && !self.chains[id].is_wide()
    }
}

pub fn analyse(program: &Program) -> Analysis {
    let (variables, functions) = (program.uses.len(), program.functions.len());
    let mut analysis = Analysis {
        function_of: vec![None; variables],
        owner: vec![0; variables],
        name_of: vec![None; functions],
        is_label: vec![false; functions],
        is_reached: vec![false; functions],
        host: (0..functions).collect(),
        captures: vec![Vec::new(); functions],
        chains: (0..functions).map(Chain::flat).collect(),
    };

    let (merged, calls) = (Vec::new(), vec![Vec::new(); variables]);
    let mut labels = Labels { program, analysis: &mut analysis, merged, calls };
    program.top_level().for_each(|id| labels.inner(program.functions[id].body));

    super::captures::find(program, &mut analysis);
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

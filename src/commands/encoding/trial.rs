//! Running one program with both sets of operators.

use landin_machine::options::Options;

use super::subject::{Behaviour, Subject};
use crate::commands::generate::search::Tester;
use crate::commands::generate::{Dice, Enumeration, Grammar, Tree, laid_out};
use crate::commands::program::Program;

/// The steps that a run with the built-in operators may take, unless `--max-steps` says otherwise.
const STEPS: u64 = 5000;
/// An encoding may take so many steps for each of those, and some more.
const ALLOWANCE: u64 = 1000;
const MORE_STEPS: u64 = 100_000;
/// A random program that captures past its outermost delimiter is drawn again, so many times.
const DRAWS: usize = 50;

#[derive(Clone, Copy)]
pub struct Plan<'p> {
    pub file: &'p Program,
    /// The same rules, for the built-in operators and for the file's.
    pub grammars: &'p [Grammar; 2],
    pub options: Options,
    pub seed: u64,
    pub size: usize,
    pub most_enumerated: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub agreed: u64,
    /// The built-in operators reached the limit on these.
    pub limited: u64,
    pub built_in_steps: u64,
    pub encoded_steps: u64,
}

impl Tally {
    pub fn add(self, other: Tally) -> Tally {
        Tally {
            agreed: self.agreed + other.agreed,
            limited: self.limited + other.limited,
            built_in_steps: self.built_in_steps + other.built_in_steps,
            encoded_steps: self.encoded_steps + other.encoded_steps,
        }
    }
}

pub struct Counterexample {
    pub case: u64,
    /// As it is written for the file's operators.
    pub program: String,
    pub built_in: Behaviour,
    pub encoded: Behaviour,
}

enum Finding {
    Undelimited,
    Counted(Tally),
    Differs(Behaviour, Behaviour),
}

pub struct Trial<'p> {
    plan: Plan<'p>,
    small: Enumeration<'p>,
    built_in: Subject,
    encoded: Subject,
}

impl<'p> Trial<'p> {
    pub fn new(plan: Plan<'p>) -> Trial<'p> {
        let small = Enumeration::new(&plan.grammars[0], plan.most_enumerated, plan.size);
        Trial { plan, small, built_in: Subject::built_in(plan.options), encoded: Trial::load(plan) }
    }

    fn load(plan: Plan) -> Subject {
        Subject::of_encoding(plan.file, plan.options)
            .expect("the file has been loaded once already")
    }

    fn examine(&mut self, tree: &Tree) -> Finding {
        let [plain, encoded] = self.plan.grammars;
        let (expected, built_in_steps) =
            self.built_in.run(&plain.text(tree), self.plan.options.max_steps.unwrap_or(STEPS));
        if expected.is_undelimited() {
            return Finding::Undelimited;
        } else if expected.ending.is_limit() {
            return Finding::Counted(Tally { limited: 1, ..Tally::default() });
        }
        let most_steps = built_in_steps.saturating_mul(ALLOWANCE).saturating_add(MORE_STEPS);
        let (actual, encoded_steps) = self.encoded.run(&encoded.text(tree), most_steps);
        match actual == expected {
            true => {
                Finding::Counted(Tally { agreed: 1, limited: 0, built_in_steps, encoded_steps })
            }
            false => Finding::Differs(expected, actual),
        }
    }

    /// As [`Trial::examine`], but a difference must show on a new machine too. Running the file
    /// again does not undo a change to one of its constants.
    fn confirm(&mut self, tree: &Tree) -> Finding {
        match self.examine(tree) {
            Finding::Differs(..) => {
                self.encoded = Trial::load(self.plan);
                self.examine(tree)
            }
            finding => finding,
        }
    }

    fn case(&mut self, case: u64) -> Result<Tally, Box<Counterexample>> {
        let Plan { grammars, seed, size, .. } = self.plan;
        let (small, mut dice) = (self.small.get(case), Dice::new(seed, case));
        let draws = if small.is_some() { 0 } else { DRAWS };
        for tree in small.into_iter().chain((0..draws).map(|_| dice.program(&grammars[0], size))) {
            match self.confirm(&tree) {
                Finding::Undelimited => {}
                Finding::Counted(tally) => return Ok(tally),
                Finding::Differs(mut built_in, mut encoded) => {
                    let small = grammars[0].shrink(tree, |tree| {
                        let Finding::Differs(expected, actual) = self.confirm(tree) else {
                            return false;
                        };
                        // A wrong answer says more than none.
                        let is_as_good = encoded.ending.is_limit() || !actual.ending.is_limit();
                        if is_as_good {
                            (built_in, encoded) = (expected, actual);
                        }
                        is_as_good
                    });
                    let program = laid_out(&grammars[1].text(&small));
                    return Err(Box::new(Counterexample { case, program, built_in, encoded }));
                }
            }
        }
        Ok(Tally::default())
    }
}

impl Tester for Trial<'_> {
    type Tally = Tally;
    type Failure = Box<Counterexample>;

    fn test(&mut self, cases: &[u64]) -> Result<Tally, Box<Counterexample>> {
        cases.iter().try_fold(Tally::default(), |tally, &case| Ok(tally.add(self.case(case)?)))
    }
}

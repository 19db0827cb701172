//! Generated programs on a peer. One process answers them in turn, so that it starts only once. If
//! one hangs it or makes it crash, the next is given to a new process.

use std::io;

use super::answer::{self, Answer};
use super::launch::{Bounds, Dialogue, Workspace, cannot_start};
use super::notation::Normalised;
use super::prelude::Prelude;
use super::{Judge, Opinion};
use crate::compare::Difference;
use crate::ending::Ending;
use crate::way::Way;

/// A generated program needs little memory, and each thread has processes of its own.
const MOST_MEMORY: usize = 256 << 20;

pub struct Server<'j> {
    judge: &'j Judge,
    /// A process for each prelude, started when it is first needed.
    sessions: [Option<Session>; 3],
    /// How many requests have been sent. An answer must repeat the number of its request.
    asked: u64,
    /// This is known once the peer has started.
    pub version: Option<String>,
}

impl<'j> Server<'j> {
    pub fn new(judge: &'j Judge) -> Server<'j> {
        Server { judge, sessions: [None, None, None], asked: 0, version: None }
    }

    /// Runs an expression on the peer, and compares the result with the output and the ending of
    /// Landin's run.
    pub fn judge(&mut self, text: &str, way: Way, output: &str, ending: &Ending) -> Opinion {
        let answer = match self.ask(text) {
            Ok(Answer { ending: Ending::Limit(reason), .. }) | Err(reason) => {
                return Opinion::NoAnswer(reason);
            }
            Ok(answer) => answer,
        };
        // The only objects here that have no standard notation are errors, whose wording may differ.
        let is_same = match (ending, &answer.ending) {
            (Ending::Value(a), Ending::Value(b)) => {
                Normalised::of(a).text == Normalised::of(b).text
            }
            (Ending::Error(_), Ending::Error(_)) => true,
            (a, b) => a == b,
        };
        let (what, [ours, theirs]) = match is_same {
            false => ("how the run ended", [ending.to_string(), answer.ending.to_string()]),
            true if output != answer.more => ("the output", [output.into(), answer.more]),
            true => return Opinion::Agrees,
        };
        let sides = [(way.into(), ours), (self.judge.peer.into(), theirs)];
        Opinion::Differs(Difference { what: what.into(), sides })
    }

    /// Ends the peer's processes, so that the next program is the first that a new one runs.
    pub fn restart(&mut self) {
        self.sessions = Default::default();
    }

    /// A session that fails is not put back, so its process is ended.
    fn ask(&mut self, text: &str) -> Result<Answer, String> {
        let words: Vec<_> = text.split(['(', ')', ' ', '\n']).collect();
        let prelude = Prelude::needed(self.judge.peer, |name| words.contains(&name));
        let mut session = match self.sessions[prelude as usize].take() {
            Some(session) => session,
            None => {
                let mut session = Session::start(self.judge, prelude).map_err(cannot_start)?;
                self.version = Some(answer::greeting(&session.line()?)?);
                session
            }
        };
        self.asked += 1;
        session.dialogue.send(format!("({} {text})\n", self.asked));
        let answer = Answer::parse(&session.line()?, self.asked)?;
        self.sessions[prelude as usize] = Some(session);
        Ok(answer)
    }
}

struct Session {
    /// This comes first, so that the process is ended before its folder is removed.
    dialogue: Box<dyn Dialogue>,
    workspace: Box<dyn Workspace>,
    bounds: Bounds,
}

impl Session {
    fn start(judge: &Judge, prelude: Prelude) -> io::Result<Session> {
        let bounds = Bounds { memory: judge.bounds.memory.min(MOST_MEMORY), ..judge.bounds };
        let workspace = judge.launcher.workspace()?;
        let launch = workspace.prepare(&prelude.script(judge.peer, "(%serve)"), bounds)?;
        Ok(Session { dialogue: workspace.converse(launch)?, workspace, bounds })
    }

    fn line(&mut self) -> Result<String, String> {
        self.dialogue.receive().map_err(|exit| self.workspace.explain(exit, self.bounds))
    }
}

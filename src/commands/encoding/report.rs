//! The result of a search, as text and as JSON.

use landin_frontend::notation::printable;
use serde_json::{Value, json};

use super::leaks::Leak;
use super::subject::Behaviour;
use super::trial::{Counterexample, Tally};
use crate::commands::generate::features::Operator;
use crate::commands::generate::{indented, laid_out};
use crate::commands::program::Program;
use crate::commands::table::{count, ratio};

pub struct Heading<'h> {
    pub file: &'h str,
    pub defined: &'h [Operator],
    pub seed: u64,
    pub shard: Option<String>,
}

impl Heading<'_> {
    fn with(&self, verdict: &str, text: &str, mut fields: Value) -> (String, Value) {
        let names: Vec<_> = self.defined.iter().map(|operator| operator.name).collect();
        let mut object = json!({ "file": self.file, "verdict": verdict, "operators": names, "seed": self.seed, "shard": self.shard });
        object
            .as_object_mut()
            .zip(fields.as_object_mut())
            .into_iter()
            .for_each(|(all, more)| all.append(more));
        let shard = self.shard.as_ref().map(|shard| format!(", shard {shard}")).unwrap_or_default();
        (
            format!(
                "{} defines {} (seed {}{shard})\n{text}",
                printable(self.file),
                names.join(", "),
                self.seed
            ),
            object,
        )
    }

    pub fn failure(
        &self,
        Counterexample { case, program, built_in, encoded }: &Counterexample,
    ) -> (String, Value) {
        let [plain, own] = [built_in, encoded].map(|behaviour| printable(&behaviour.to_string()));
        let text =
            format!("wrong on\n\n{}\n  built in: {plain}\n  encoded:  {own}\n", indented(program));
        let side = |behaviour: &Behaviour| {
            let mut fields = behaviour.ending.json();
            fields.insert("output".into(), behaviour.output.as_str().into());
            fields
        };
        let found = json!({ "case": case, "program": program, "built_in": side(built_in), "encoded": side(encoded) });
        self.with("disagree", &text, json!({ "counterexample": found }))
    }

    pub fn success(&self, tally: Tally, exhaustive: usize, leaks: &[Leak]) -> (String, Value) {
        let cost = (tally.built_in_steps > 0)
            .then(|| tally.encoded_steps as f64 / tally.built_in_steps as f64);
        let share = if self.shard.is_some() { "this shard's share of those" } else { "all" };
        let mut text = match tally.agreed {
            0 => "inconclusive: no program was compared\n".into(),
            agreed => format!(
                "agrees on {} programs, among them {share} up to size {exhaustive}\n",
                count(agreed)
            ),
        };
        if tally.limited > 0 {
            text += &format!(
                "not counted: {} on which the built-in operators reach the limit\n",
                count(tally.limited)
            );
        }
        text.extend(
            cost.map(|cost| format!("cost: {} the steps of the built-in operators\n", ratio(cost))),
        );
        text += &match leaks.first() {
            None => {
                "space: no leak on the loops that the built-in operators run in constant space\n"
                    .into()
            }
            Some(Leak { program, bytes_per_round }) => format!(
                "warning: it leaks {bytes_per_round} bytes a round where the built-in operators run in constant space:\n\n{}",
                indented(&laid_out(program))
            ),
        };
        let leaks: Vec<_> = leaks
            .iter()
            .map(|leak| json!({ "program": leak.program, "bytes_per_round": leak.bytes_per_round }))
            .collect();
        let fields = json!({ "agreed": tally.agreed, "limited": tally.limited, "exhaustive_size": exhaustive, "steps_ratio": cost, "leaks": leaks });
        self.with(if tally.agreed > 0 { "agree" } else { "inconclusive" }, &text, fields)
    }
}

/// The encoding, and then the program that it gets wrong.
pub fn runnable(
    file: &Program,
    Counterexample { program, built_in, encoded, .. }: &Counterexample,
) -> String {
    let [plain, own] = [built_in, encoded].map(|behaviour| printable(&behaviour.to_string()));
    let call = program.replace('\n', "\n       ");
    format!(
        "{}\n\n;; built in: {plain}\n;; encoded:  {own}\n(write {call})\n(newline)\n",
        file.text.trim_end()
    )
}

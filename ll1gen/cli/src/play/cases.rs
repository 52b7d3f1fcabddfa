//! Runs the grammar's cases, and makes a new one from the input.

use ll1gen::tooling::{Interrupt, printable};
use ll1gen_test::tooling::{Parsers, read, with_new_case};
use ll1gen_test::{Case, Outcome};
use serde_json::{Value, json};

use super::project::{MAX_TEXT, Project};
use super::question::Question;
use super::stage::{Stage, entry_names};

pub struct Cases<'s, 'a> {
    pub project: &'s Project,
    pub stage: &'a Stage<'a>,
    /// Or the reason why there is no parser.
    pub parsers: &'s mut Result<Parsers<'a>, &'static str>,
}

impl Cases<'_, '_> {
    /// Each case with its verdict. The file is read anew, so the list shows what an editor has saved meanwhile.
    pub fn list(&mut self, question: &Question, interrupt: &Interrupt) -> Value {
        let cases = self.text(question).and_then(|text| self.read(&text));
        let cases = match cases {
            Ok(cases) => cases,
            Err(fault) => return json!({ "cases": [], "note": printable(&fault), "isFault": true }),
        };
        let obstacle = self.obstacle();
        let note = match &obstacle {
            _ if cases.is_empty() => String::new(),
            Some(reason) => format!("{reason} No case can run."),
            None if self.stage.first_tree.is_some() => {
                "The grammar has a conflict, so the cases are compared with first trees. \
                 `ll1gen test` fails until the conflict is settled."
                    .into()
            }
            None => String::new(),
        };
        let wanted = cases.iter().take_while(|_| !interrupt.is_raised());
        let described = wanted.map(|case| {
            let (verdict, details) = match obstacle {
                _ if case.needs_scanner() => ("skipped", String::new()),
                Some(_) => ("waiting", String::new()),
                None => match self.failure(case) {
                    Some(details) => ("failed", details),
                    None => ("passed", String::new()),
                },
            };
            json!({
                "name": printable(case.name()),
                "start": case.start(),
                "input": case.input(),
                "verdict": verdict,
                "details": details,
            })
        });
        json!({ "cases": Value::from_iter(described), "note": note, "isFault": false })
    }

    /// Adds the input as a case. An example has no file, so its page gets the new text of the cases to hold.
    pub fn keep(&mut self, question: &Question, name: &str) -> Result<Value, String> {
        if let Some(reason) = self.obstacle() {
            return Err(reason);
        }
        let (grammar, _) = self.stage.parser()?;
        let entries = entry_names(grammar);
        let start = question.start.as_ref();
        let start = start.filter(|&rule| entries.first() != Some(rule));
        let start = start.map(String::as_str);
        let mut outcome = self.parse(start, &question.input)?;
        // A first tree is not one that the user has chosen, so no case may fix it.
        if self.stage.first_tree.is_some() {
            outcome = outcome.verdict();
        }
        let with_case = |text: &str| {
            let cases = self.read(text)?;
            if cases.iter().any(|case| case.name() == name.trim()) {
                return Err("another case has that name".to_string());
            }
            let whole = with_new_case(text, name, start, &question.input, &outcome)?;
            if whole.len() > MAX_TEXT {
                return Err(format!("the cases may have {MAX_TEXT} bytes at most"));
            }
            Ok(whole)
        };
        if self.project.cases_path().is_none() {
            return Ok(json!({ "text": with_case(&question.cases)? }));
        }
        self.project.edit_cases(with_case)?;
        Ok(json!({}))
    }

    fn text(&self, question: &Question) -> Result<String, String> {
        match self.project.cases_path() {
            Some(_) => self.project.cases(),
            None => Ok(question.cases.clone()),
        }
    }

    fn read(&self, text: &str) -> Result<Vec<Case>, String> {
        read(text).map_err(|fault| {
            let path = self.project.cases_path().unwrap_or("grammar.lltest".into());
            format!("{}:{}: {}", path.display(), fault.line, fault.message)
        })
    }

    /// The reason why no case can run. Without labels, every tree would differ from its expectation.
    fn obstacle(&self) -> Option<String> {
        match self.stage.parser() {
            Ok((_, built)) => Some(built.require_labels().err()?.message + "."),
            Err(reason) => Some(reason.into()),
        }
    }

    fn parse(&mut self, start: Option<&str>, input: &str) -> Result<Outcome, String> {
        let parsers = self.parsers.as_mut().map_err(|reason| *reason)?;
        Ok(Outcome::of(
            &parsers.starting_at(start)?.parse_recovering(input),
        ))
    }

    /// The diff of a case that fails, or the reason why it cannot run.
    fn failure(&mut self, case: &Case) -> Option<String> {
        let diff = match self.parse(case.start(), case.input()) {
            Ok(outcome) => case.failure(&outcome, false)?,
            Err(reason) => return Some(printable(&reason)),
        };
        Some(match case.has_expectation() {
            true => diff,
            false => format!("The case has no expectation yet.\n{diff}"),
        })
    }
}

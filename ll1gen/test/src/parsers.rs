//! The parsers that a grammar's cases need: one for its entry points, and one for each other rule that `@start` names.

use std::collections::HashMap;

use ll1gen::tooling::{Built, Grammar, Interrupt, Run, Written};
use ll1gen_runtime::{Dynamic, Parser};

use crate::case::Case;
use crate::outcome::Outcome;

/// The parsers for one grammar. Call it on a large stack, since it may build them.
pub struct Parsers<'a> {
    run: &'a Run,
    grammar: &'a Grammar,
    built: &'a Built,
    /// Each of these is built apart, since a further entry point could change the decisions of the grammar's own parser.
    for_rules: HashMap<String, Result<Built, String>>,
    /// Stops such a build.
    pub interrupt: Interrupt,
}

impl<'a> Parsers<'a> {
    /// `built` is the parser of the grammar, which `run` has read.
    pub fn new(run: &'a Run, grammar: &'a Grammar, built: &'a Built) -> Self {
        Self {
            run,
            grammar,
            built,
            for_rules: HashMap::new(),
            interrupt: Interrupt::default(),
        }
    }

    /// The parser that starts at a rule, or else at the first entry point.
    ///
    /// # Errors
    /// If no parser can start at that rule.
    pub fn starting_at(&mut self, start: Option<&str>) -> Result<Parser<'_, Dynamic>, String> {
        let Some(name) = start else {
            return Ok(self.built.parser(0));
        };
        let mut entries = self.grammar.entries.iter();
        if let Some(entry) = entries.position(|&rule| self.grammar.rules[rule].name == name) {
            return Ok(self.built.parser(entry));
        }
        if !self.for_rules.contains_key(name) {
            let built = self.build_from(name);
            // A build that was stopped says nothing of the rule, so it is not remembered.
            if self.interrupt.is_raised() {
                return Err("the build was stopped".into());
            }
            self.for_rules.insert(name.into(), built);
        }
        match &self.for_rules[name] {
            Ok(built) => Ok(built.parser(0)),
            Err(message) => Err(message.clone()),
        }
    }

    /// What a case's input gives.
    ///
    /// # Errors
    /// If no parser can start at the case's rule.
    pub fn outcome(&mut self, case: &Case) -> Result<Outcome, String> {
        let mut parser = self.starting_at(case.start())?;
        Ok(Outcome::of(&parser.parse_recovering(case.input())))
    }

    fn build_from(&self, rule: &str) -> Result<Built, String> {
        let mut grammar = self.grammar.clone();
        grammar.start_at(rule)?;
        let mut written = Written::new(&grammar);
        written.interrupt = self.interrupt.clone();
        let built = self.run.trial().build(&written);
        built.map(|(_, built)| built).ok_or_else(|| {
            format!(
                "the grammar does not build from `{rule}`; `ll1gen parse --start {rule}` says why"
            )
        })
    }
}

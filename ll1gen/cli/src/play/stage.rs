//! How far a grammar has got.

use ll1gen::Ambiguity;
use ll1gen::tooling::{Built, Code, Grammar, Run, Scanner, Written};

use crate::show::summary;

pub struct Stage<'a> {
    pub run: &'a Run,
    /// If its names are resolved.
    pub written: Option<&'a Written<'a>>,
    /// If it can also cut a text into tokens.
    pub scanner: Option<Scanner>,
    pub built: Option<Built>,
    /// If it has conflicts: the grammar with `option ambiguity = first;`, and the parser of that.
    pub first_tree: Option<(Grammar, Built)>,
    /// What `check` says of it.
    pub summary: Vec<[String; 2]>,
}

impl<'a> Stage<'a> {
    pub fn build(run: &'a mut Run, written: Option<&'a Written<'a>>) -> Self {
        let (mut scanner, mut built, mut first_tree) = (None, None, None);
        let mut summary = Vec::new();
        if let Some(written) = written {
            let grammar = written.plain.grammar;
            let checked = run.check(written);
            // The panels lex the input, which is impossible if a token has no pattern.
            scanner = checked.scanner.filter(|_| grammar.has_all_patterns());
            built = checked.built;
            first_tree = settle(run, written);
            let least_k = written.least_k(grammar.lookahead);
            summary = summary::lines(written, &run.sources, least_k, built.as_ref());
        }
        Self {
            run,
            written,
            scanner,
            built,
            first_tree,
            summary,
        }
    }

    /// The parser that inputs are given to, with its grammar.
    ///
    /// # Errors
    /// The reason why there is none.
    pub fn parser(&self) -> Result<(&Grammar, &Built), &'static str> {
        let grammar = self.written.map(|written| written.plain.grammar);
        let first = self.first_tree.as_ref();
        let first = first.map(|(grammar, built)| (grammar, built));
        let parser = grammar.zip(self.built.as_ref()).or(first);
        match (parser, &self.scanner) {
            (Some(parser), Some(_)) => Ok(parser),
            (Some(_), None) => {
                Err("A token has no pattern, so only your own lexer can read a text.")
            }
            (None, _) => Err("The grammar does not build."),
        }
    }
}

fn settle(run: &Run, written: &Written<'_>) -> Option<(Grammar, Built)> {
    let diagnostics = run.diagnostics.sorted();
    let has_conflict = diagnostics.iter().any(|own| own.code == Code::Conflict);
    if run.is_clean() || !has_conflict || written.interrupt.is_raised() {
        return None;
    }
    let built = run.first_tree_parser(written)?;
    let mut grammar = written.plain.grammar.clone();
    grammar.ambiguity = Ambiguity::First;
    Some((grammar, built))
}

/// The names of a grammar's entry points, in order.
pub fn entry_names(grammar: &Grammar) -> Vec<String> {
    let entries = grammar.entries.iter();
    entries
        .map(|&rule| grammar.rules[rule].name.clone())
        .collect()
}

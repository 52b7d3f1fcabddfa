//! A grammar that is to be compared, with as much of a parser as can be built for it.

use std::collections::BTreeSet;

use ll1gen::Ambiguity;
use ll1gen::tooling::{
    Built, Code, Fixity, Grammar, Pattern, RuleId, Run, Scanner, Token, Written,
};
use ll1gen_runtime::internal::TokenInfo;

pub struct Subject {
    /// What messages call it.
    pub name: String,
    pub grammar: Grammar,
    pub scanner: Scanner,
    /// The index of the entry point.
    pub entry: usize,
    /// Its own parser, or else one that takes the first tree. A grammar with a cycle, for example, has neither.
    pub built: Option<Built>,
    has_conflicts: bool,
    loses_sentences: bool,
}

impl Subject {
    /// `run` has read the grammar, and `scanner` is its lexer.
    pub fn new(name: String, run: &Run, grammar: Grammar, scanner: Scanner, entry: usize) -> Self {
        let written = Written::new(&grammar);
        let mut trial = run.trial();
        let own = trial.build(&written).map(|(_, built)| built);
        let diagnostics = trial.diagnostics.sorted();
        let has = |code| diagnostics.iter().any(|diagnostic| diagnostic.code == code);
        let (has_conflicts, loses_sentences) = (has(Code::Conflict), has(Code::Loses));
        let built = own.or_else(|| has_conflicts.then(|| run.first_tree_parser(&written))?);
        Self {
            name,
            grammar,
            scanner,
            entry,
            built,
            has_conflicts,
            loses_sentences,
        }
    }

    /// The rule of the entry point.
    pub fn root(&self) -> RuleId {
        self.grammar.entries[self.entry]
    }

    /// What a comparison cannot promise about this grammar.
    pub fn caveats(&self, has_trees: bool) -> Vec<String> {
        let (name, grammar) = (&self.name, &self.grammar);
        let mut caveats = Vec::new();
        if self.built.is_none() && self.needs_parser() {
            caveats.push(format!(
                "{name} does not build, so its guards, `@commit`, `nonassoc`, `split` and the counts of `@any_order` were ignored"
            ));
        }
        if self.loses_sentences {
            caveats.push(format!(
                "the parser of {name} was compared, and it rejects some sentences of its grammar; `check` shows one"
            ));
        }
        if self.scanner.has_lookaheads() {
            caveats.push(format!("{name} has tokens with lookaheads, and those were not tested against the text after them"));
        }
        if grammar.externals().next().is_some() {
            caveats.push(format!(
                "{name} has external tokens, and its scanner was not run"
            ));
        }
        let may_be_ambiguous =
            self.has_conflicts || self.built.is_none() || grammar.ambiguity == Ambiguity::Unordered;
        if has_trees && may_be_ambiguous {
            caveats.push(format!(
                "{name} may give a sentence several trees, and only one was compared"
            ));
        }
        caveats
    }

    /// Descriptions of what its lexer does that a comparison does not look at in full. Two grammars with the same
    /// descriptions do not differ in that. Modes are among them because they also decide which text is skipped.
    pub fn unseen_lexing(&self) -> BTreeSet<String> {
        let grammar = &self.grammar;
        let layout = TokenInfo::OPENS
            | TokenInfo::CLOSES
            | TokenInfo::JOINS
            | TokenInfo::OPENS_OFFSIDE_BLOCK;
        let is_unseen = |token: &&Token| {
            token.is_skipped
                || matches!(token.pattern, Pattern::Block(_))
                || !token.branches.is_empty()
                || token.flags & layout != 0
                || !token.switches.is_empty()
        };
        let describe = |token: &Token| {
            let pattern = match &token.pattern {
                Pattern::Block(own) => {
                    format!("{:?}", (&own.opener, &own.closer, &own.nests, own.is_line))
                }
                other => format!("{other:?}"),
            };
            let flags = token.flags & (layout | TokenInfo::CONTEXTUAL);
            format!(
                "{pattern} {:?}",
                (&token.branches, &token.modes, &token.switches, flags)
            )
        };
        let options = (
            grammar.start_mode,
            grammar.has_unicode_lines,
            grammar.skips_byte_order_mark,
        );
        let tokens = grammar.tokens.iter().filter(is_unseen).map(describe);
        tokens.chain([format!("{options:?}")]).collect()
    }

    /// Whether the grammar's language is other than that of its plain productions.
    fn needs_parser(&self) -> bool {
        let grammar = &self.grammar;
        grammar.first_guard.is_some()
            || !grammar.commits.is_empty()
            || !grammar.groups.is_empty()
            || grammar.tokens.iter().any(|token| token.is_split())
            || grammar
                .operators()
                .any(|own| own.fixity == Fixity::Nonassoc)
    }
}

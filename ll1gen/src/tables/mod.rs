//! From the two automata to the runtime's tables.

mod asks;
mod bars;
mod brackets;
mod clauses;
mod fuse;
mod hints;
mod items;
mod layers;
mod lexer;
mod marks;
mod merge;
mod pack;
mod program;
mod rows;
mod sharing;
mod step;

use ll1gen_runtime::internal::{
    Cow, ModeSwitch, NodeInfo, ParserTables, Tables, TokenInfo, completes_from_nothing,
};
pub use rows::Key;

use crate::analysis::written::Written;
use crate::automaton::Automaton;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::grammar::{Grammar, Node, Token};
use crate::scanner::Scanner;

/// The tables of a parser.
pub fn build(
    written: &Written<'_>,
    scanner: &Scanner,
    automaton: &Automaton,
) -> Result<Tables, Diagnostic> {
    let grammar = written.plain.grammar;
    let (mut tables, _) = with_rows(grammar, scanner, automaton, &[])?;
    tables.phrases = hints::phrases(written, automaton).into();
    tables.item_marks = items::marks(grammar).into();
    brackets::add(grammar, &mut tables);
    for (entry, &rule) in grammar.entries.iter().enumerate() {
        if !completes_from_nothing(&tables, entry) {
            let rule = &grammar.rules[rule];
            let message = format!(
                "with its preferences, precedences and guards, `{}` refuses even its shortest sentences",
                rule.name
            );
            let mut error = Diagnostic::new(Code::Unreachable, rule.span, message);
            for &span in automaton.decisions.settling.iter().take(4) {
                error = error.there(span, "this may take too much");
            }
            return Err(error);
        }
    }
    Ok(tables)
}

/// Tables without what only messages need, and with some `extra` rows, whose states come with them.
pub fn with_rows(
    grammar: &Grammar,
    scanner: &Scanner,
    automaton: &Automaton,
    extra: &[Key],
) -> Result<(Tables, Vec<u32>), Diagnostic> {
    let rows = fuse::rows(grammar, scanner, automaton, extra);
    let packed =
        rows.and_then(|rows| Some((pack::tables(&rows, grammar.columns())?, rows.contexts)));
    let Some(((parser, states), contexts)) = packed else {
        let span = grammar.rules[grammar.entries[0]].span;
        return Err(Diagnostic::limit(
            span,
            "cells in the parser's table",
            limits::CELLS,
        ));
    };
    let node = |node: &Node| NodeInfo {
        rule: grammar.rules[node.rule].name.clone().into(),
        alternative: node.name.clone().unwrap_or_default().into(),
    };
    let error_node = NodeInfo::new("error", "");
    let mut tables = Tables {
        nodes: [error_node]
            .into_iter()
            .chain(grammar.nodes.iter().map(node))
            .collect(),
        parser,
        messages: grammar
            .messages
            .iter()
            .map(|message| message.clone().into())
            .collect(),
        ..for_lexer(grammar, scanner)
    };
    tables.parser.groups = clauses::groups(grammar)?.into();
    tables.lexer.contexts = contexts.iter().flat_map(BitSet::words).copied().collect();
    Ok((tables, states))
}

/// Tables that can cut a text into tokens, unless the lexer is contextual, but cannot parse.
pub fn for_lexer(grammar: &Grammar, scanner: &Scanner) -> Tables {
    let token = |(token, flags): (&Token, u32)| TokenInfo {
        name: token.name.clone().into(),
        text: token
            .literal()
            .map_or_else(String::new, |literal| literal.text.clone())
            .into(),
        flags,
        mode: match token.switches[..] {
            [ModeSwitch::Push(mode)] => mode,
            _ => 0,
        },
    };
    Tables {
        tokens: grammar
            .tokens
            .iter()
            .zip(scanner.flags(grammar))
            .map(token)
            .collect(),
        nodes: Cow::default(),
        shapes: Cow::default(),
        fields: Cow::default(),
        lexer: lexer::tables(grammar, scanner),
        parser: ParserTables {
            cells: Cow::default(),
            ops: Cow::default(),
            entries: Cow::default(),
            groups: Cow::default(),
            asks: Cow::default(),
            has_programs: false,
            growth: 1,
        },
        phrases: Cow::default(),
        shown: hints::shown_tokens(grammar).into(),
        brackets: Cow::default(),
        item_marks: Cow::default(),
        messages: Cow::default(),
    }
}

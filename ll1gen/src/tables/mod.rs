//! From the two automata to the runtime's tables.

mod fuse;
mod hints;
mod lexer;
mod pack;
mod program;

use ll1gen_runtime::internal::{
    Cow, NodeInfo, ParserTables, Tables, TokenInfo, completes_from_nothing,
};

use crate::analysis::written::Written;
use crate::automaton::Automaton;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::grammar::{Grammar, Node, Token};
use crate::scanner::Scanner;

pub fn build(
    written: &Written<'_>,
    scanner: &Scanner,
    automaton: &Automaton,
) -> Result<Tables, Diagnostic> {
    let grammar = written.plain.grammar;
    let node = |node: &Node| NodeInfo {
        rule: grammar.rules[node.rule].name.clone().into(),
        alternative: node.name.clone().unwrap_or_default().into(),
    };
    let too_large = || {
        Diagnostic::limit(
            grammar.rules[grammar.entries[0]].span,
            "cells in the parser's table",
            limits::CELLS,
        )
    };
    let tables = Tables {
        nodes: [NodeInfo::new("error", "")]
            .into_iter()
            .chain(grammar.nodes.iter().map(node))
            .collect(),
        parser: fuse::rows(grammar, automaton)
            .and_then(|rows| pack::tables(&rows, grammar.tokens.len()))
            .ok_or_else(too_large)?,
        phrases: hints::phrases(written).into(),
        brackets: hints::brackets(grammar).into(),
        messages: grammar
            .messages
            .iter()
            .map(|message| message.clone().into())
            .collect(),
        ..for_lexer(grammar, scanner)
    };
    match (0..grammar.entries.len()).find(|&entry| !completes_from_nothing(&tables, entry)) {
        None => Ok(tables),
        Some(entry) => {
            let rule = &grammar.rules[grammar.entries[entry]];
            let message = format!(
                "with its preferences and precedences, `{}` refuses even its shortest sentences",
                rule.name
            );
            let error = Diagnostic::new(Code::Unreachable, rule.span, message);
            Err(automaton
                .decisions
                .prefers
                .iter()
                .take(4)
                .fold(error, |error, &span| {
                    error.there(span, "this may take too much")
                }))
        }
    }
}

/// Tables that can cut a text into tokens, unless the lexer is contextual, but cannot parse.
pub fn for_lexer(grammar: &Grammar, scanner: &Scanner) -> Tables {
    let token = |token: &Token| TokenInfo {
        name: token.name.clone().into(),
        text: token
            .literal()
            .map_or_else(String::new, |literal| literal.text.clone())
            .into(),
        flags: token.flags,
        mode: token.pushes as u16,
    };
    Tables {
        tokens: grammar.tokens.iter().map(token).collect(),
        nodes: Cow::default(),
        lexer: lexer::tables(grammar, scanner),
        parser: ParserTables {
            cells: Cow::default(),
            ops: Cow::default(),
            entries: Cow::default(),
            has_programs: false,
        },
        phrases: Cow::default(),
        brackets: Cow::default(),
        messages: Cow::default(),
    }
}

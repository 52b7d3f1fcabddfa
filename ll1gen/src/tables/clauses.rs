//! The table of `@any_order`: how often each clause may come, its name, and what recovery makes up if it is missing.

use ll1gen_runtime::internal::{self, ClauseGroup};

use crate::analysis::written::Written;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::render::printable;
use crate::grammar::{Clause, Expr, ExprKind, Grammar, RuleId, Symbol};

pub(super) fn groups(grammar: &Grammar) -> Result<Vec<ClauseGroup>, Diagnostic> {
    if grammar.groups.is_empty() {
        return Ok(Vec::new());
    }
    // A made-up clause need only match the types of its node, and those are the same for every setting of the flags.
    let ordered = grammar.before_copying().with_ordered_clauses();
    let written = Written::new(&ordered);
    let mut steps_left = limits::SHORTEST_DERIVATION;
    let mut groups = Vec::new();
    for group in &ordered.groups {
        let set = |is_in: fn(&Clause) -> bool| {
            let numbered = group.clauses.iter().zip(0..);
            numbered
                .map(|(clause, bit)| u64::from(is_in(clause)) << bit)
                .sum()
        };
        let mut clauses = Vec::new();
        for clause in &group.clauses {
            let mut smallest = Vec::new();
            if clause.is_required() {
                steps_left = spend(&written, clause.rule, steps_left)?;
                smallest = smallest_children(&written, clause.rule);
            }
            clauses.push(internal::Clause {
                name: name(&ordered, clause).into(),
                smallest: smallest.into(),
            });
        }
        groups.push(ClauseGroup {
            required: set(Clause::is_required),
            repeatable: set(Clause::is_repeatable),
            clauses: clauses.into(),
        });
    }
    Ok(groups)
}

/// The steps that are left after the shortest derivation of a required clause.
fn spend(written: &Written<'_>, clause: RuleId, steps_left: u64) -> Result<u64, Diagnostic> {
    let span = written.plain.grammar.rules[clause].span;
    let steps = written.shortest.cost[written.start(clause)].steps;
    if steps == u64::MAX {
        let message = "this clause is required, and always needs another required clause inside it";
        let error = Diagnostic::new(Code::Unproductive, span, message);
        return Err(error.help("put `?` after it, or add an alternative that ends the recursion"));
    }
    let what = "steps in the shortest derivations of all required clauses";
    let too_many = || Diagnostic::limit(span, what, limits::SHORTEST_DERIVATION);
    steps_left.checked_sub(steps).ok_or_else(too_many)
}

/// As [`internal::Clause::smallest`].
fn smallest_children(written: &Written<'_>, clause: RuleId) -> Vec<u16> {
    let grammar = written.plain.grammar;
    let mut kinds = Vec::new();
    // `None` stands for the end of a node.
    let mut open = vec![Some(Symbol::Rule(clause))];
    while let Some(next) = open.pop() {
        match next {
            None => kinds.push(internal::Clause::CLOSE),
            Some(Symbol::Token(token)) => kinds.push(token.0 as u16),
            Some(Symbol::Rule(rule)) => {
                let shortest = written.shortest.via[written.start(rule)];
                let own = grammar.rules.get(rule.0);
                if let Some(node) = own.and_then(|own| own.alternatives[shortest].node) {
                    kinds.push(grammar.node_kind(node));
                    open.push(None);
                }
                let symbols = &written.plain.rules[rule].productions[shortest].symbols;
                open.extend(symbols.iter().rev().copied().map(Some));
            }
        }
    }
    kinds
}

/// What a message calls a clause: the `@shown` of its first symbol, else its label, else how it starts.
fn name(grammar: &Grammar, clause: &Clause) -> String {
    let body = grammar.rules[clause.rule].alternatives[0].body.bare();
    let mut parts = match &body.kind {
        ExprKind::Sequence(parts) => Vec::from_iter(parts.iter().filter(|part| !part.is_test())),
        _ => vec![body],
    };
    let shown = parts.first().and_then(|first| match first.bare().kind {
        ExprKind::Symbol(Symbol::Rule(rule)) => grammar.rules[rule].shown.clone(),
        ExprKind::Symbol(Symbol::Token(token)) => grammar.tokens[token].shown.clone(),
        _ => None,
    });
    let literal = |part: &&Expr| match part.bare().kind {
        ExprKind::Symbol(Symbol::Token(token)) => {
            Some(printable(&grammar.tokens[token].literal()?.text))
        }
        _ => None,
    };
    let mut words = Vec::from_iter(parts.iter().map_while(literal));
    if words.is_empty() {
        parts.truncate(1);
        words.extend(parts.iter().map(|first| grammar.expr_text(first, false)));
    }
    let own = clause.label.clone().unwrap_or(words.join(" "));
    shown.unwrap_or(format!("`{own}`"))
}

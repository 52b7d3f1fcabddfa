//! Faults that no lookahead can mend: rules that derive nothing, empty loops, cycles and hidden left recursion.

use ll1gen_runtime::internal::Tally;

use super::loops::{self, DeniedBy};
use super::written::Written;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::{graph, limits};
use crate::grammar::{RuleId, Symbol};

/// Checks that every rule derives a sentence, and that its shortest derivation is within the limit.
pub fn check_sentences(written: &Written<'_>, diagnostics: &mut Diagnostics) {
    let grammar = written.plain.grammar;
    let is_productive = written.plain.productive_rules();
    let mut calls = grammar.calls();
    for (rule, callees) in calls.iter_mut().enumerate() {
        callees.retain(|&callee| !is_productive[rule] && !is_productive[callee]);
    }
    // Report only the unproductive rules that are in a cycle. Any other one is unproductive because it calls one of
    // them.
    for rule in graph::cyclic_components(&calls)
        .into_iter()
        .flatten()
        .map(|rule| &grammar.rules[rule])
    {
        let error = Diagnostic::new(
            Code::Unproductive,
            rule.span,
            format!("`{}` derives no sentence", rule.name),
        );
        diagnostics.push(
            error
                .here("every alternative needs a rule that never ends")
                .help("add an alternative that ends the recursion"),
        );
    }
    let cost = |rule: usize| written.shortest.cost[written.start(RuleId(rule))];
    let too_long = (0..grammar.rules.len())
        .filter(|&rule| (limits::SHORTEST_DERIVATION..u64::MAX).contains(&cost(rule).steps));
    if let Some(rule) = too_long.min_by_key(|&rule| cost(rule).steps) {
        let what = "steps in this rule's shortest derivation";
        diagnostics.push(Diagnostic::limit(
            grammar.rules[rule].span,
            what,
            limits::SHORTEST_DERIVATION,
        ));
    }
}

/// No rule may come back to itself before it has read a token, except as its own left operand.
pub fn check_recursion(
    written: &Written<'_>,
    denied_by: DeniedBy<'_>,
    diagnostics: &mut Diagnostics,
) {
    let before = diagnostics.errors();
    check_clauses(written, diagnostics);
    if diagnostics.errors() == before {
        loops::check(written, denied_by, diagnostics);
    }
    if diagnostics.errors() == before {
        check_cycles(written, diagnostics);
    }
    if diagnostics.errors() == before {
        check_hidden_recursion(written, diagnostics);
    }
}

/// A clause of `@any_order` is a turn of a loop, so it must take a token. And the flags must not rule a required one
/// out.
fn check_clauses(written: &Written<'_>, diagnostics: &mut Diagnostics) {
    let grammar = written.plain.grammar;
    for id in grammar.rule_ids().filter(|&rule| written.is_used(rule)) {
        let rule = &grammar.rules[id];
        if matches!(rule.tally(), Some(Tally::Clause(_))) && written.is_nullable(id) {
            let error = Diagnostic::new(
                Code::EmptyLoop,
                rule.span,
                "a clause of `@any_order` cannot be empty",
            );
            let help = r#"make it take a token; to make it optional, put `?` after all of it, as in `("key" NAME)?`"#;
            diagnostics.push(error.help(help));
        }
        for clause in grammar.impossible_clauses(rule) {
            let message = "this clause is required, but the flags can rule it out";
            let error = Diagnostic::new(Code::Unproductive, grammar.rules[clause].span, message);
            diagnostics.push(error.help(
                "make it optional, as in `(@if(strict) a)?`, or put the `@if` before the group",
            ));
        }
    }
}

/// Whether a symbol is the recursive call by which the plain rule of a `*` or `+` repeats. Once empty loops are ruled
/// out, a token is always read before that call.
fn is_next_turn(written: &Written<'_>, rule: RuleId, symbol: Symbol) -> bool {
    symbol == Symbol::Rule(rule) && written.plain.rules[rule].part.is_some()
}

fn check_cycles(written: &Written<'_>, diagnostics: &mut Diagnostics) {
    let alone = |rule: RuleId| {
        let mut alone = Vec::new();
        for production in &written.plain.rules[rule].productions {
            let solid: Vec<_> = production
                .symbols
                .iter()
                .filter(|symbol| !written.symbol_is_nullable(symbol))
                .collect();
            let candidates = if solid.is_empty() {
                production.symbols.iter().collect()
            } else {
                solid.clone()
            };
            let rules = candidates
                .into_iter()
                .filter(|&&symbol| !is_next_turn(written, rule, symbol))
                .filter_map(|symbol| Some(symbol.rule()?.0));
            alone.extend(rules.filter(|_| solid.len() <= 1));
        }
        alone
    };
    let edges: Vec<_> = written.plain.rule_ids().map(alone).collect();
    for rule in graph::cyclic_components(&edges)
        .into_iter()
        .map(|component| component[0])
    {
        let name = &written.plain.grammar.rules[written.plain.rules[rule].owner].name;
        let cycle = written
            .plain
            .cycle_text(&graph::path(&edges, rule, rule).unwrap_or_default());
        let error = Diagnostic::new(
            Code::Cycle,
            written.plain.span(RuleId(rule)),
            format!("`{name}` derives itself: {cycle}"),
        );
        diagnostics.push(
            error
                .note("so its sentences have endlessly many trees")
                .help("put a token into the cycle, or take a rule out"),
        );
    }
}

/// Reports left recursion behind a rule that can be empty, as in `a = b a "x"` with an empty `b`. The parser would have
/// to make the empty nodes first, but their number shows only later in the input.
fn check_hidden_recursion(written: &Written<'_>, diagnostics: &mut Diagnostics) {
    let plain = &written.plain;
    let corners = written.left_corners();
    // An empty option or repetition leaves no trace, so only a way through a real rule hides what follows.
    let mut needs_rule: Vec<_> = plain.rules.iter().map(|rule| rule.part.is_none()).collect();
    for id in (plain.grammar.rules.len()..plain.rules.len()).rev() {
        let is_rule = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if rule.0 != id && needs_rule[rule]);
        let mut empty = plain.rules[id]
            .productions
            .iter()
            .filter(|p| p.symbols.iter().all(|s| written.symbol_is_nullable(s)));
        needs_rule[id] = empty.any(|production| production.symbols.iter().any(is_rule));
    }
    for component in graph::cyclic_components(&corners) {
        for (&rule, production) in component.iter().flat_map(|rule| {
            plain.rules[*rule]
                .productions
                .iter()
                .map(move |p| (rule, p))
        }) {
            let mut hider = None;
            for (symbol, &span) in production.symbols.iter().zip(&production.spans) {
                let &Symbol::Rule(corner) = symbol else { break };
                if is_next_turn(written, RuleId(rule), *symbol) {
                    break;
                }
                if let Some(hider) = hider.filter(|_| component.binary_search(&corner.0).is_ok()) {
                    let mut cycle = if corner.0 == rule {
                        vec![rule]
                    } else {
                        graph::path(&corners, corner.0, rule).unwrap_or_default()
                    };
                    cycle.insert(0, rule);
                    let message = format!(
                        "hidden left recursion cannot be parsed deterministically: {}",
                        plain.cycle_text(&cycle)
                    );
                    let error = Diagnostic::new(Code::LeftRecursion, span, message)
                        .here("this can come first");
                    diagnostics.push(
                        error.there(hider, "because this can be empty").help(
                            "write the empty case as an alternative of its own, or remove it",
                        ),
                    );
                    break;
                }
                if !written.is_nullable(corner) {
                    break;
                }
                hider = hider.or(needs_rule[corner].then_some(span));
            }
        }
    }
}

//! Strict mode: reports all that keeps a grammar from being LL(1) as written.

use super::MAX_CONFLICTS;
use super::conflict::Evidence;
use super::examples::Examples;
use crate::analysis::lookahead::Clash;
use crate::analysis::witness::Witnesses;
use crate::analysis::written::Written;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{RuleId, Symbol};
use crate::scanner::Scanner;

/// `builds` says whether the grammar builds outside strict mode, and is asked only if it is refused here.
pub fn require_ll1(
    written: &Written<'_>,
    scanner: &Scanner,
    builds: impl FnOnce() -> bool,
    diagnostics: &mut Diagnostics,
) {
    let cycles = written.left_recursion();
    let clashes = if cycles.is_empty() {
        written.clashes()
    } else {
        Vec::new()
    };
    if cycles.is_empty() && clashes.is_empty() {
        return;
    }
    let builds = builds();
    for cycle in &cycles {
        if let Some(part) = written.plain.rules[cycle[0]].part {
            let message =
                "this loop is not LL(1) as written: only its guards keep a turn from being empty";
            let error = Diagnostic::new(Code::EmptyLoop, part.span, message);
            diagnostics.push(
                error.help("leave strict mode, or make the repeated part take at least one token"),
            );
            continue;
        }
        let rewrite = "rewrite it with `ll1gen transform --left-recursion`";
        let help = if builds {
            format!("leave strict mode, or {rewrite}")
        } else {
            rewrite.into()
        };
        diagnostics.push(left_recursion(written, cycle).help(help));
    }
    let examples = Examples::new(written.plain.grammar, scanner);
    let witnesses = Witnesses::new(&written.machine, &written.flow);
    for clash in clashes.iter().take(MAX_CONFLICTS) {
        let evidence = Evidence::find(&witnesses, clash, 1);
        let needed = evidence.needed_lookahead();
        let advice = match (builds, factoring_mends(written, clash)) {
            (true, true) => "leave strict mode, or factor it with `ll1gen transform --factor`",
            (true, false) => "leave strict mode",
            (false, true) => "factor it with `ll1gen transform --factor`",
            (false, false) => "rewrite it, or check it without strict mode for more advice",
        };
        let help = match needed {
            Some(tokens) => format!("{tokens} tokens of lookahead decide it; {advice}"),
            None => advice.into(),
        };
        diagnostics.push(
            evidence
                .diagnostic(written, &examples, 1, needed)
                .help(help),
        );
    }
}

fn left_recursion(written: &Written<'_>, cycle: &[usize]) -> Diagnostic {
    let plain = &written.plain;
    let rule = &plain.rules[cycle[0]];
    let corner = Symbol::Rule(RuleId(cycle[1]));
    let call = rule.productions.iter().find_map(|production| {
        let at = production
            .symbols
            .iter()
            .position(|symbol| *symbol == corner)?;
        let is_first = production.symbols[..at]
            .iter()
            .all(|symbol| written.symbol_is_nullable(symbol));
        is_first.then(|| (at, production.spans[at]))
    });
    let (symbols_before, span) = call.unwrap_or((0, plain.span(RuleId(cycle[0]))));
    let sort = if symbols_before > 0 {
        "hidden"
    } else if cycle
        .iter()
        .all(|&other| plain.rules[other].owner == rule.owner)
    {
        "direct"
    } else {
        "indirect"
    };
    let name = &plain.grammar.rules[rule.owner].name;
    let message = format!(
        "`{name}` has {sort} left recursion: {}",
        plain.cycle_text(cycle)
    );
    Diagnostic::new(Code::LeftRecursion, span, message)
}

/// Factors the clashing productions, and sees whether one token then decides: each two of them must begin
/// with the same symbol, and where they first differ, must go on with different tokens.
fn factoring_mends(written: &Written<'_>, clash: &Clash) -> bool {
    let rule = RuleId(written.machine.states[clash.state].unit.0);
    let productions = &written.plain.rules[rule].productions;
    let next_tokens = |symbols: &[Symbol]| {
        let mut tokens = written.flow.no_tokens();
        for symbol in symbols {
            match *symbol {
                Symbol::Token(token) => tokens.insert(token.0),
                Symbol::Rule(inner) => tokens.add(written.first(inner)),
            }
            if !written.symbol_is_nullable(symbol) {
                return tokens;
            }
        }
        tokens.add(written.follow(rule));
        tokens
    };
    let are_told_apart = |first: usize, second: usize| {
        let (first, second) = (&productions[first].symbols, &productions[second].symbols);
        let common = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        common > 0 && !next_tokens(&first[common..]).meets(&next_tokens(&second[common..]))
    };
    let mut moves = clash.moves.iter().enumerate();
    moves.all(|(index, &first)| {
        clash.moves[index + 1..]
            .iter()
            .all(|&second| are_told_apart(first, second))
    })
}

//! What a grammar is and what was done to build it, in a few lines.

use ll1gen::tooling::{Built, RuleId, Symbol, Written, printable};

use super::columns::{abridged, count};

/// Each line is a heading and a text.
pub fn lines(
    written: &Written<'_>,
    least_k: Option<usize>,
    built: Option<&Built>,
) -> Vec<[String; 2]> {
    let grammar = written.plain.grammar;
    let names = |rules: &[RuleId]| {
        abridged(
            rules
                .iter()
                .map(|&rule| printable(&grammar.rules[rule].name)),
            12,
        )
        .join(", ")
    };
    let tokens = grammar
        .tokens
        .iter()
        .skip(2)
        .filter(|token| !token.is_skipped)
        .count();
    let size = format!(
        "{}, {}",
        count(grammar.rules.len(), "rule", "rules"),
        count(tokens, "token", "tokens")
    );
    let class = match least_k {
        Some(1) => "LL(1)".to_string(),
        Some(k) => format!("strong LL({k}), and for no smaller k"),
        None if !written.left_recursion().is_empty() => {
            "left-recursive, so LL(k) for no k".to_string()
        }
        None => format!("strong LL(k) for no k up to {}", grammar.lookahead),
    };
    let mut lines = vec![
        ("grammar", size + linearity(written)),
        ("as written", class),
    ];
    if let Some(built) = built {
        let rewrites = &built.rewrites;
        let into = |(&rule, inner): (&RuleId, &Vec<RuleId>)| {
            format!("{} into {}", names(inner), names(&[rule]))
        };
        let preferences = built.preferences();
        lines.extend([
            ("left recursion", names(&rewrites.left_recursive)),
            ("precedence", names(&rewrites.with_precedence)),
            ("factored", names(&rewrites.factored)),
            (
                "substituted",
                abridged(rewrites.substituted.iter().map(into), 8).join("; "),
            ),
            ("by context", names(&rewrites.copied)),
            (
                "@prefer",
                if preferences == 0 {
                    String::new()
                } else {
                    count(preferences, "place", "places")
                },
            ),
            (
                "parser",
                format!(
                    "builds, with {} of lookahead",
                    count(built.lookahead(), "token", "tokens")
                ),
            ),
        ]);
    } else {
        lines.push(("parser", "does not build".to_string()));
    }
    lines
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(heading, text)| [format!("{heading}:"), text])
        .collect()
}

fn linearity(written: &Written<'_>) -> &'static str {
    let sides = || {
        written
            .plain
            .rules
            .iter()
            .flat_map(|rule| &rule.productions)
            .map(|production| &production.symbols[..])
    };
    let only_tokens = |part: Option<(_, &[Symbol])>| {
        part.is_none_or(|(_, rest)| rest.iter().all(|symbol| matches!(symbol, Symbol::Token(_))))
    };
    if sides().all(|side| only_tokens(side.split_last())) {
        "; right-linear, so its language is regular"
    } else if sides().all(|side| only_tokens(side.split_first())) {
        "; left-linear, so its language is regular"
    } else {
        ""
    }
}

//! What a grammar is and what was done to build it, in a few lines.

use ll1gen::tooling::{
    Built, Grammar, RuleId, Sources, Span, Symbol, Unbounded, Written, printable,
};
use ll1gen_runtime::internal::STEPS_A_TOKEN;

use super::columns::{abridged, count};

/// Each line is a heading and a text.
pub fn lines(
    written: &Written<'_>,
    sources: &Sources,
    least_k: Option<usize>,
    built: Option<&Built>,
) -> Vec<[String; 2]> {
    let grammar = written.plain.grammar;
    let tokens = grammar
        .tokens
        .iter()
        .skip(2)
        .filter(|token| !token.is_skipped);
    let rules = count(grammar.before_copying().rules.len(), "rule", "rules");
    let tokens = count(tokens.count(), "token", "tokens");
    let class = match least_k {
        Some(1) => "LL(1)".to_string(),
        Some(k) => format!("strong LL({k}), and for no smaller k"),
        None if !written.left_recursive_rules().is_empty() => match built {
            Some(_) => "left-recursive, which ll1gen turns into a loop".to_string(),
            None => "left-recursive, so LL(k) for no k".to_string(),
        },
        None if built.is_some() => format!(
            "not strong LL({}), which ll1gen does not require",
            grammar.lookahead
        ),
        None => format!("strong LL(k) for no k up to {}", grammar.lookahead),
    };
    let mut lines = vec![
        (
            "grammar",
            format!("{rules}, {tokens}{}", linearity(written)),
        ),
        ("as written", class),
    ];
    match built {
        Some(built) => {
            lines.extend(rewrites(grammar, built));
            lines.extend(scanner(grammar, built));
            lines.extend(parser(grammar, sources, built));
        }
        None => lines.push(("parser", "does not build".to_string())),
    }
    lines.retain(|(_, text)| !text.is_empty());
    lines
        .into_iter()
        .map(|(heading, text)| [format!("{heading}:"), text])
        .collect()
}

fn rewrites(grammar: &Grammar, built: &Built) -> [(&'static str, String); 9] {
    let names = |rules: &[RuleId]| {
        let names = rules
            .iter()
            .map(|&rule| printable(&grammar.rules[rule].name));
        abridged(names, 12).join(", ")
    };
    let places = |marks: &[Span]| match marks.iter().filter(|&&mark| built.settles(mark)).count() {
        0 => String::new(),
        places => count(places, "place", "places"),
    };
    let is_used = grammar.used_rules();
    let is_copy = |&rule: &RuleId| grammar.rules[rule].original != rule && is_used[rule];
    let copies: Vec<_> = grammar.rule_ids().filter(is_copy).collect();
    let rewrites = &built.rewrites;
    let into = |(&rule, inner): (&RuleId, &Vec<RuleId>)| {
        format!("{} into {}", names(inner), names(&[rule]))
    };
    [
        ("left recursion", names(&rewrites.left_recursive)),
        ("precedence", names(&rewrites.with_precedence)),
        ("factored", names(&rewrites.factored)),
        (
            "substituted",
            abridged(rewrites.substituted.iter().map(into), 8).join("; "),
        ),
        ("by context", names(&rewrites.copied)),
        ("by flags", names(&copies)),
        ("@prefer", places(&grammar.prefers)),
        ("@commit", places(&grammar.commits)),
        ("by order", names(&rewrites.by_order)),
    ]
}

/// For each external token, the nodes that its scanner has not heard of when it is asked.
fn scanner(grammar: &Grammar, built: &Built) -> Vec<(&'static str, String)> {
    let mut lines = Vec::new();
    for (token, nodes) in built.late_nodes(grammar) {
        let nodes = Vec::from_iter(nodes.iter().map(|&node| grammar.node_name(node)));
        let (token, nodes) = (&grammar.tokens[token].name, nodes.join(", "));
        let text = format!("may be asked for {token} before it hears of {nodes}");
        lines.push(("scanner", printable(&text)));
    }
    lines
}

fn parser(grammar: &Grammar, sources: &Sources, built: &Built) -> Vec<(&'static str, String)> {
    let lookahead = count(built.lookahead(), "token", "tokens");
    let builds = format!("builds, with {lookahead} of lookahead");
    let unbounded = built.unbounded(grammar);
    if unbounded.is_empty() {
        let may_be_unbounded = grammar.rule_ids().any(|rule| grammar.is_unbounded(rule));
        let time = if may_be_unbounded {
            "linear, proved: every decision is bounded"
        } else {
            ""
        };
        return vec![("parser", builds), ("time", time.into())];
    }
    let describe = |decision: &Unbounded| {
        let tokens = decision
            .tokens
            .iter()
            .map(|&token| grammar.token_words(token));
        let tokens = abridged(tokens, 4).join(" ");
        let (line, _) = sources.locate(decision.span);
        let rule = &grammar.rules[decision.rule].name;
        (
            "unbounded",
            printable(&format!("{rule}, line {line}, at {tokens}")),
        )
    };
    let mut lines: Vec<_> = unbounded.iter().map(describe).collect();
    let decisions = count(unbounded.len(), "decision", "decisions");
    lines.push((
        "parser",
        format!("{builds}, and makes {decisions} while parsing"),
    ));
    let time = if unbounded.iter().all(|decision| decision.is_linear) {
        "linear, proved: the rivals stay few on any input".to_string()
    } else {
        format!(
            "not proved linear; an input that needs over {STEPS_A_TOKEN} steps a token is refused"
        )
    };
    lines.push(("time", time));
    if built.rewrites.may_reorder {
        let trees =
            "no ambiguity was found; one that was missed may get another tree than the first";
        lines.push(("trees", trees.into()));
    }
    lines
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

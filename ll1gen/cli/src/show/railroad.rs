//! A rule as a railroad diagram in SVG. The `railroad` crate escapes all text.

use ll1gen::tooling::{Expr, ExprKind, Grammar, Repetition, Rule, Symbol, Wrapper, printable};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Terminal,
};

/// Labels deeper than this get no box, which would crowd out what they label.
const MAX_BOXES: usize = 4;

pub fn diagram(grammar: &Grammar, rule: &Rule) -> String {
    // A copy for other flags shows what is left of the rule, and the rule itself shows all.
    let is_copy = !std::ptr::eq(rule, &grammar.rules[rule.original]);
    let rule = grammar
        .rules_with_flags
        .get(rule.original.0)
        .filter(|_| !is_copy)
        .unwrap_or(rule);
    let alternatives = rule.alternatives.iter().map(|alternative| {
        let name = alternative
            .node
            .and_then(|node| grammar.nodes[node].name.as_ref())
            .map(|name| format!("→ {name}"));
        let error = alternative
            .error
            .map(|message| format!("error: {}", grammar.messages[message]));
        let remarks = name
            .into_iter()
            .chain(error)
            .map(|text| boxed(Comment::new(printable(&text))));
        boxed(Sequence::new(
            [node(grammar, &alternative.body, 0)]
                .into_iter()
                .chain(remarks)
                .collect(),
        ))
    });
    let track = vec![
        boxed(SimpleStart),
        boxed(Choice::new(alternatives.collect())),
        boxed(SimpleEnd),
    ];
    let diagram = Diagram::new(Sequence::new(track));
    // Without a width of its own, a diagram would stretch to fill the page.
    format!("<div style=\"width:{}px\">{diagram}</div>", diagram.width())
}

fn boxed(node: impl Node + 'static) -> Box<dyn Node> {
    Box::new(node)
}

fn node(grammar: &Grammar, expr: &Expr, boxes: usize) -> Box<dyn Node> {
    let parts = || {
        expr.parts()
            .iter()
            .map(|part| node(grammar, part, boxes))
            .collect()
    };
    match &expr.kind {
        ExprKind::Symbol(symbol) => {
            let text = printable(&grammar.symbol_text(*symbol));
            match *symbol {
                Symbol::Rule(rule) => boxed(Link::new(
                    NonTerminal::new(text),
                    format!("#rule-{}", rule.0),
                )),
                Symbol::Token(token) if grammar.tokens[token].is_declared => boxed(Link::new(
                    Terminal::new(text),
                    format!("#token-{}", token.0),
                )),
                Symbol::Token(_) => boxed(Terminal::new(text)),
            }
        }
        ExprKind::Sequence(parts) if parts.is_empty() => boxed(Empty),
        ExprKind::Sequence(_) => boxed(Sequence::new(parts())),
        ExprKind::Choice(_) => boxed(Choice::new(parts())),
        ExprKind::Repeat(part, repetition) => {
            let part = node(grammar, part, boxes);
            match repetition {
                Repetition::Optional => boxed(Optional::new(part)),
                Repetition::Plus => boxed(Repeat::new(part, Empty)),
                Repetition::Star => boxed(Optional::new(Repeat::new(part, Empty))),
            }
        }
        ExprKind::Wrap(Wrapper::Label(label), part) if boxes < MAX_BOXES => boxed(LabeledBox::new(
            node(grammar, part, boxes + 1),
            Comment::new(label.clone()),
        )),
        ExprKind::Wrap(Wrapper::Prefer(_), part) => boxed(Sequence::new(vec![
            boxed(Comment::new("@prefer".into())),
            node(grammar, part, boxes),
        ])),
        ExprKind::Wrap(Wrapper::Commit(_), part) => boxed(Sequence::new(vec![
            boxed(Comment::new("@commit".into())),
            node(grammar, part, boxes),
        ])),
        ExprKind::Wrap(Wrapper::AnyBut(_), _) => {
            boxed(Terminal::new(printable(&grammar.expr_text(expr, false))))
        }
        ExprKind::Wrap(Wrapper::Guard(_) | Wrapper::If(..), _) => {
            boxed(Comment::new(printable(&grammar.expr_text(expr, false))))
        }
        ExprKind::Wrap(Wrapper::Set(settings), part) => boxed(Sequence::new(vec![
            node(grammar, part, boxes),
            boxed(Comment::new(printable(&grammar.settings_text(settings)))),
        ])),
        ExprKind::Wrap(_, part) => node(grammar, part, boxes),
    }
}

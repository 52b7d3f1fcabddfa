//! A rule as a railroad diagram in SVG. The `railroad` crate escapes all text.

use ::railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};
use ll1gen::tooling::{Expr, ExprKind, Grammar, Repetition, Rule, Symbol, Wrapper, printable};
use ll1gen_runtime::internal::Tally;

/// Labels deeper than this get no box, which would crowd out what they label.
const MAX_BOXES: usize = 4;
/// In pixels: how wide a sequence may be before it wraps, how much of that each thing around it takes, and the least
/// that is left.
const WIDTH: i64 = 720;
const FRAME: i64 = 40;
const LEAST_WIDTH: i64 = 240;

/// What is around a part of a diagram.
#[derive(Clone, Copy)]
struct Room {
    width: i64,
    boxes: usize,
}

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
        let group = match alternative.tally {
            Some(Tally::End(group)) => Some(&grammar.groups[usize::from(group)].text),
            _ => None,
        };
        let remarks = name
            .into_iter()
            .chain(error)
            .chain(group.map(|text| format!("counted as {text}")))
            .map(|text| boxed(Comment::new(printable(&text))));
        let room = Room {
            width: WIDTH,
            boxes: 0,
        };
        let mut parts = match &alternative.body.kind {
            ExprKind::Sequence(parts) => {
                Vec::from_iter(parts.iter().map(|part| node(grammar, part, room)))
            }
            _ => vec![node(grammar, &alternative.body, room)],
        };
        parts.extend(remarks);
        wrapped(parts, WIDTH)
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

/// Parts in a row, which goes on in a new line when it is too wide.
fn wrapped(parts: Vec<Box<dyn Node>>, width: i64) -> Box<dyn Node> {
    let mut lines = vec![Vec::new()];
    let mut used = 0;
    for part in parts {
        let own = part.width() + FRAME / 4;
        if used > 0 && used + own > width {
            lines.push(Vec::new());
            used = 0;
        }
        used += own;
        let last = lines.len() - 1;
        lines[last].push(part);
    }
    match &mut lines[..] {
        [only] if only.is_empty() => boxed(Empty),
        [only] => boxed(Sequence::new(std::mem::take(only))),
        _ => boxed(Stack::new(lines.into_iter().map(Sequence::new).collect())),
    }
}

fn node(grammar: &Grammar, expr: &Expr, outer: Room) -> Box<dyn Node> {
    let room = Room {
        width: LEAST_WIDTH.max(outer.width - FRAME),
        ..outer
    };
    let parts = || {
        expr.parts()
            .iter()
            .map(|part| node(grammar, part, room))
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
        ExprKind::Sequence(_) => wrapped(parts(), outer.width),
        ExprKind::Choice(_) => boxed(Choice::new(parts())),
        ExprKind::Repeat(part, repetition) => {
            let part = node(grammar, part, room);
            match repetition {
                Repetition::Optional => boxed(Optional::new(part)),
                Repetition::Plus => boxed(Repeat::new(part, Empty)),
                Repetition::Star => boxed(Optional::new(Repeat::new(part, Empty))),
            }
        }
        ExprKind::Wrap(Wrapper::Label(label, _), part) if room.boxes < MAX_BOXES => {
            boxed(LabeledBox::new(
                node(
                    grammar,
                    part,
                    Room {
                        boxes: room.boxes + 1,
                        ..room
                    },
                ),
                Comment::new(label.clone()),
            ))
        }
        ExprKind::Wrap(Wrapper::Prefer(_), part) => boxed(Sequence::new(vec![
            boxed(Comment::new("@prefer".into())),
            node(grammar, part, room),
        ])),
        ExprKind::Wrap(Wrapper::Commit(_), part) => boxed(Sequence::new(vec![
            boxed(Comment::new("@commit".into())),
            node(grammar, part, room),
        ])),
        ExprKind::Wrap(Wrapper::AnyBut(_), _) => {
            boxed(Terminal::new(printable(&grammar.expr_text(expr, false))))
        }
        ExprKind::Wrap(Wrapper::Guard(_) | Wrapper::If(..), _) => {
            boxed(Comment::new(printable(&grammar.expr_text(expr, false))))
        }
        ExprKind::Wrap(Wrapper::Set(settings), part) => boxed(Sequence::new(vec![
            node(grammar, part, room),
            boxed(Comment::new(printable(&grammar.settings_text(settings)))),
        ])),
        ExprKind::Wrap(_, part) => node(grammar, part, outer),
    }
}

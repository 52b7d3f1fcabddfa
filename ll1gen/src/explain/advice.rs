//! The fix to suggest for a conflict that no lookahead decides.

use crate::analysis::machine::{Action, Move};
use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Fixity, Grammar, Repetition, RuleId, Symbol, TokenId};
use crate::syntax::Notation;

/// How the advice to declare an operator begins.
pub const DECLARE: &str = "declare `";

pub(super) struct Situation<'a> {
    pub grammar: &'a Grammar,
    pub rule: RuleId,
    pub steps: [&'a Move; 2],
    /// Whether each move can take the token itself.
    pub starts: [bool; 2],
    pub token: TokenId,
    pub is_ambiguous: bool,
}

impl Situation<'_> {
    pub fn advice(&self) -> String {
        let preface = if self.grammar.notation == Notation::Bnf {
            "in a `.ll` file, "
        } else {
            ""
        };
        match self.precedence().or_else(|| self.preference()) {
            Some(advice) => format!("{preface}{advice}"),
            None if self.is_ambiguous => format!("remove one reading, or {preface}put `@prefer` before the alternative that should win"),
            None => "make the alternatives start with the same rules, or parse them with one rule and tell them apart later".into(),
        }
    }

    /// The place that takes the token, where the other move would leave it to what follows.
    fn taker(&self) -> Option<Span> {
        let side = self
            .starts
            .iter()
            .position(|&starts| starts)
            .filter(|&side| !self.starts[1 - side])?;
        Some(self.steps[side].origins.first()?.span)
    }

    /// The declaration that an operator lacks, where an operand could end or go on.
    fn precedence(&self) -> Option<String> {
        let (grammar, taker) = (self.grammar, self.taker()?);
        let is_operand = |expr: Option<&Expr>| {
            expr.is_some_and(
                |e| matches!(e.bare().kind, ExprKind::Symbol(Symbol::Rule(rule)) if rule == self.rule),
            )
        };
        let bodies = || {
            grammar
                .rules
                .iter()
                .flat_map(|rule| &rule.alternatives)
                .map(|alternative| alternative.body.bare().parts())
        };
        let own = bodies().find(|parts| {
            is_operand(parts.first()) && parts.iter().any(|part| part.span.contains(taker))
        })?;
        let declared = |token: TokenId, is_prefix| {
            grammar.tokens[token]
                .operators
                .iter()
                .any(|o| (o.fixity == Fixity::Prefix) == is_prefix)
        };
        let ends = self
            .steps
            .iter()
            .any(|step| matches!(step.action, Action::Exit(_)));
        bodies()
            .any(|parts| ends && parts.len() > 1 && is_operand(parts.last()))
            .then_some(())?;
        let order = "declarations go from the loosest to the tightest";
        if !declared(self.token, false) {
            let token = grammar.token_words(self.token);
            return Some(match is_operand(own.last()) {
                true => format!("{DECLARE}left {token};`, or `right` or `nonassoc`; {order}"),
                false => format!("{DECLARE}postfix {token};`; {order}"),
            });
        }
        let operators = grammar.rules[self.rule]
            .alternatives
            .iter()
            .map(|alternative| alternative.body.bare().parts());
        operators
            .filter(|parts| parts.len() > 1 && is_operand(parts.last()))
            .find_map(|parts| {
                let is_prefix = !is_operand(parts.first());
                let symbols = leading_symbols(&parts[usize::from(!is_prefix)..]);
                let token = symbols.into_iter().find_map(|symbol| match symbol {
                    Symbol::Token(token) if !declared(token, is_prefix) => {
                        Some(grammar.token_words(token))
                    }
                    _ => None,
                })?;
                Some(format!(
                    "{DECLARE}{} {token};`; {order}",
                    if is_prefix { "prefix" } else { "left" }
                ))
            })
    }

    /// The group or alternative to mark, so that it takes the token.
    fn preference(&self) -> Option<String> {
        let (grammar, taker) = (self.grammar, self.taker()?);
        let bodies = grammar
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .map(|alternative| &alternative.body);
        let body = bodies
            .filter(|body| body.span.contains(taker))
            .min_by_key(|body| body.span.range().len())?;
        let mut marked = format!("@prefer {}", grammar.expr_text(body, true));
        body.walk(&mut |expr| {
            if let ExprKind::Repeat(part, repetition) = &expr.kind
                && expr.span.contains(taker)
            {
                marked = format!(
                    "(@prefer {}){}",
                    grammar.expr_text(part, true),
                    repetition.sign()
                );
            }
        });
        Some(format!(
            "to give {} to the innermost rule that can take it, write {marked}",
            grammar.token_words(self.token)
        ))
    }
}

/// The symbols that can open some parts, where those are plain choices, optional or not.
fn leading_symbols(parts: &[Expr]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for part in parts {
        let ExprKind::Repeat(inner, repetition) = &part.bare().kind else {
            symbols.extend(part.choice_of_symbols().into_iter().flatten());
            break;
        };
        symbols.extend(inner.choice_of_symbols().into_iter().flatten());
        if *repetition == Repetition::Plus {
            break;
        }
    }
    symbols
}

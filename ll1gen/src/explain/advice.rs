//! The fix to suggest for a conflict that no lookahead decides.

use crate::analysis::machine::{Action, Move};
use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Fixity, Grammar, Repetition, RuleId, Symbol, TokenId};
use crate::syntax::Notation;

/// What would mend a conflict. It is put into words last, so that code can compare and act on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Advice {
    /// Give an operator a level. `is_culprit` says that the conflict is at this very token.
    Declare {
        fixity: Fixity,
        token: TokenId,
        is_culprit: bool,
    },
    /// Write `marked`, which has a `@prefer`, so that it takes the token.
    Prefer {
        token: TokenId,
        marked: String,
    },
    Lookahead(usize),
    /// With the lookahead that would decide it, if any does.
    LeaveStrictMode(Option<usize>),
    RemoveReading,
    ShareRules,
}

impl Advice {
    pub fn words(&self, grammar: &Grammar) -> String {
        let preface = match grammar.notation {
            Notation::Bnf => "in a `.ll` file, ",
            Notation::Ll => "",
        };
        match self {
            Self::Declare { fixity, token, is_culprit } => {
                let (keyword, others) = match fixity {
                    Fixity::Prefix => ("prefix", ""),
                    Fixity::Postfix => ("postfix", ""),
                    _ if *is_culprit => ("left", ", or `right` or `nonassoc`"),
                    _ => ("left", ""),
                };
                let token = grammar.token_words(*token);
                format!("{preface}declare `{keyword} {token};`{others}; declarations go from the loosest to the tightest")
            }
            Self::Prefer { token, marked } => {
                let token = grammar.token_words(*token);
                format!("{preface}to give {token} to the innermost rule that can take it, write {marked}")
            }
            Self::Lookahead(k) => format!("{k} tokens of lookahead decide it: write `option lookahead = {k};`, or pass `--max-k {k}`"),
            Self::LeaveStrictMode(Some(k)) => format!("{k} tokens of lookahead decide it; leave strict mode, or try `ll1gen transform --factor`"),
            Self::LeaveStrictMode(None) => "leave strict mode, or try `ll1gen transform --factor`".into(),
            Self::RemoveReading => format!("remove one reading, or {preface}put `@prefer` before the alternative that should win"),
            Self::ShareRules => "make the alternatives start with the same rules, or parse them with one rule and tell them apart later".into(),
        }
    }
}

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
    pub fn advice(&self) -> Advice {
        match self.precedence().or_else(|| self.preference()) {
            Some(advice) => advice,
            None if self.is_ambiguous => Advice::RemoveReading,
            None => Advice::ShareRules,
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
    fn precedence(&self) -> Option<Advice> {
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
        if !ends || !bodies().any(|parts| parts.len() > 1 && is_operand(parts.last())) {
            return None;
        }
        if !declared(self.token, false) {
            let fixity = if is_operand(own.last()) {
                Fixity::Left
            } else {
                Fixity::Postfix
            };
            return Some(Advice::Declare {
                fixity,
                token: self.token,
                is_culprit: true,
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
                    Symbol::Token(token) if !declared(token, is_prefix) => Some(token),
                    _ => None,
                })?;
                let fixity = if is_prefix {
                    Fixity::Prefix
                } else {
                    Fixity::Left
                };
                Some(Advice::Declare {
                    fixity,
                    token,
                    is_culprit: false,
                })
            })
    }

    /// The group or alternative to mark, so that it takes the token.
    fn preference(&self) -> Option<Advice> {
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
        Some(Advice::Prefer {
            token: self.token,
            marked,
        })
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

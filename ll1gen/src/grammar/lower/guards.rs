//! Finds the tokens of each `!x`, `&x` and `~x`, once all tokens and rules are known.

use std::collections::BTreeSet;

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{
    Expr, ExprKind, Grammar, Guard, RuleId, SpacingGuard, Symbol, TokenId, Wrapper,
};

type Tokens = BTreeSet<TokenId>;

/// Returns the symbols that the operands name. `None` past a limit.
pub(super) fn resolve(
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<BTreeSet<Symbol>> {
    let mut resolver = Resolver {
        grammar,
        diagnostics,
        named: BTreeSet::new(),
        first_guard: None,
        spacings: 1,
        size: 0,
    };
    let called: BTreeSet<_> = grammar.calls().into_iter().flatten().collect();
    let mut rules = grammar.rules.clone();
    for rule in &mut rules {
        for alternative in &mut rule.alternatives {
            if !called.contains(&rule.original.0) {
                drop_final_end(&mut alternative.body);
            }
            resolver.resolve(&mut alternative.body)?;
        }
    }
    let Resolver {
        named,
        first_guard,
        spacings,
        ..
    } = resolver;
    grammar.rules = rules;
    grammar.first_guard = first_guard;
    grammar.spacings = spacings;
    Some(named)
}

/// A rule that nothing calls is only ever an entry point, which reads to the end of input anyway.
fn drop_final_end(body: &mut Expr) {
    if let ExprKind::Sequence(parts) = &mut body.kind {
        parts.pop_if(|last| matches!(last.kind, ExprKind::Wrap(Wrapper::Guard(Guard::End), _)));
    }
}

struct Resolver<'a> {
    grammar: &'a Grammar,
    diagnostics: &'a mut Diagnostics,
    named: BTreeSet<Symbol>,
    first_guard: Option<Span>,
    spacings: usize,
    /// The tokens that have been looked at.
    size: usize,
}

impl Resolver<'_> {
    /// `None` past a limit.
    fn resolve(&mut self, expr: &mut Expr) -> Option<()> {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Wrap(Wrapper::Guard(guard), _) => {
                self.first_guard.get_or_insert(span);
                match guard {
                    Guard::Next {
                        operand, tokens, ..
                    } => tokens.extend(self.operand(operand)),
                    Guard::Spacing(SpacingGuard::Adjacent) => self.spacings = 3,
                    Guard::Spacing(_) => self.spacings = self.spacings.max(2),
                    Guard::End => {}
                }
            }
            ExprKind::Wrap(Wrapper::AnyBut(operand), inner) => {
                inner.kind = self.any_but(operand, span)
            }
            _ => {
                return expr
                    .parts_mut()
                    .iter_mut()
                    .try_for_each(|part| self.resolve(part));
            }
        }
        if self.size > limits::SYMBOLS {
            self.diagnostics.push(Diagnostic::limit(
                span,
                "tokens in all guards and `~`",
                limits::SYMBOLS,
            ));
            return None;
        }
        Some(())
    }

    fn any_but(&mut self, operand: &Expr, span: Span) -> ExprKind {
        let excluded = self.operand(operand);
        let symbol = |token| Expr {
            kind: ExprKind::Symbol(Symbol::Token(token)),
            span,
        };
        let mut others = self.others(&excluded);
        if others.is_empty() {
            self.diagnostics.push(Diagnostic::new(
                Code::Misplaced,
                span,
                "the grammar has no other token",
            ));
            others.insert(TokenId::UNKNOWN);
        }
        let choice = ExprKind::Choice(others.into_iter().map(symbol).collect());
        let is_soft = |&token: &TokenId| self.grammar.tokens[token].soft.is_some();
        let tokens: Vec<_> = excluded.into_iter().filter(is_soft).collect();
        if tokens.is_empty() {
            return choice;
        }
        // A soft keyword would still come in as a name.
        self.first_guard.get_or_insert(span);
        let guard = Guard::Next {
            operand: Box::new(operand.clone()),
            tokens,
            is_negated: true,
        };
        let parts = [ExprKind::test(Wrapper::Guard(guard), span), choice];
        ExprKind::Sequence(parts.map(|kind| Expr { kind, span }).into())
    }

    /// All tokens that a rule can take, but for some.
    fn others(&mut self, excluded: &Tokens) -> Tokens {
        self.size += self.grammar.tokens.len();
        let is_other = |&token: &TokenId| {
            token > TokenId::UNKNOWN
                && !self.grammar.tokens[token].is_skipped
                && !excluded.contains(&token)
        };
        self.grammar.token_ids().filter(is_other).collect()
    }

    fn operand(&mut self, operand: &Expr) -> Tokens {
        self.tokens(operand, 0).unwrap_or_else(|| {
            let error = Diagnostic::new(Code::Misplaced, operand.span, "this is not one token, or a choice of single tokens");
            self.diagnostics.push(error.help(
                "`!`, `&` and `~` look at the next token only. To decide by more tokens, leave the guard out: \
                 the parser looks ahead by itself, and where that is not enough, the conflict's help says what to write",
            ));
            Tokens::from([TokenId::UNKNOWN])
        })
    }

    /// The tokens of an expression, if it matches just one of them. `depth` counts the `~` around it.
    fn tokens(&mut self, operand: &Expr, depth: usize) -> Option<Tokens> {
        let grammar = self.grammar;
        let mut tokens = Tokens::new();
        let mut seen = BTreeSet::<RuleId>::new();
        let mut open = vec![operand];
        while let Some(expr) = open.pop().filter(|_| self.size <= limits::SYMBOLS) {
            self.size += 1;
            match &expr.kind {
                &ExprKind::Symbol(symbol) => {
                    self.named.insert(symbol);
                    match symbol {
                        Symbol::Token(token) => tokens.extend([token]),
                        Symbol::Rule(rule) if seen.insert(rule) => {
                            open.extend(
                                grammar.rules[rule]
                                    .alternatives
                                    .iter()
                                    .map(|alternative| &alternative.body),
                            );
                        }
                        Symbol::Rule(_) => {}
                    }
                }
                ExprKind::Wrap(Wrapper::Guard(Guard::End), _) => tokens.extend([TokenId::END]),
                ExprKind::Wrap(Wrapper::AnyBut(inner), _) if depth < limits::NESTING => {
                    let excluded = self.tokens(inner, depth + 1)?;
                    tokens.extend(self.others(&excluded));
                }
                ExprKind::Choice(_) | ExprKind::Wrap(..) => open.extend(expr.parts()),
                ExprKind::Sequence(_) | ExprKind::Repeat(..) => return None,
            }
        }
        Some(tokens)
    }
}

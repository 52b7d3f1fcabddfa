//! Finds the loops that could go round for ever, because a turn can take no token.
//!
//! That a loop's body derives the empty text is not enough, since guards can rule an empty turn out:
//!
//! ```text
//! file = (!EOF row (NL | EOF))*;   row = NAME?;
//! ```
//!
//! An empty turn would have to pass both `!EOF` and `EOF`. It takes no token, so all its guards look at the same next
//! token. So each expression gets the set of next tokens at which it can be empty: a guard's own set, the intersection
//! for a sequence, the union for a choice, and the least fixed point for rules. A loop is refused if its body's set has
//! a token.

use super::written::Written;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::graph;
use crate::grammar::plain::PlainRule;
use crate::grammar::{Expr, ExprKind, Guard, Repetition, RuleId, Symbol, TokenId, Wrapper};

/// The columns that a guard does not let through.
pub type DeniedBy<'a> = &'a dyn Fn(&Guard) -> BitSet;

/// The most steps in finding the fixed point. After them, a rule counts as empty at every token if it can be at all.
const MAX_WORK: usize = 20_000_000;

pub(super) fn check(written: &Written<'_>, denied_by: DeniedBy<'_>, diagnostics: &mut Diagnostics) {
    let grammar = written.plain.grammar;
    let mut emptiness = None;
    for rule in &written.plain.rules {
        let Some(part) = nullable_loop(written, rule).filter(|_| !diagnostics.is_full()) else {
            continue;
        };
        let emptiness = emptiness.get_or_insert_with(|| Emptiness::new(written, denied_by));
        let columns = emptiness.of(&part.parts()[0]);
        // Unknown text stands for every token that no guard names, so a real token makes a better example.
        let is_real = |&column: &TokenId| {
            let (token, _) = grammar.in_column(column);
            token != TokenId::UNKNOWN && !grammar.tokens[token].is_skipped
        };
        let mut examples = columns.iter().map(TokenId);
        let Some(example) = examples
            .find(is_real)
            .or(columns.iter().map(TokenId).next())
        else {
            continue;
        };
        let message = "this repeats something that can be empty";
        let mut error = Diagnostic::new(Code::EmptyLoop, part.span, message)
            .here("it could go round for ever")
            .help("make the repeated part take at least one token");
        if columns != emptiness.all {
            let token = grammar.token_words(example);
            error = error.note(format!("its guards allow an empty turn before {token}"));
        }
        diagnostics.push(error);
    }
}

/// The `*` or `+` that a plain rule stands for, if its body can be empty when guards are ignored.
fn nullable_loop<'g>(written: &Written<'_>, rule: &PlainRule<'g>) -> Option<&'g Expr> {
    let part = rule.part?;
    let ExprKind::Repeat(_, Repetition::Star | Repetition::Plus) = part.kind else {
        return None;
    };
    let mut turns = rule.productions[..rule.productions.len() - 1].iter();
    let is_nullable = |symbol| written.symbol_is_nullable(symbol);
    turns
        .any(|turn| turn.symbols.iter().all(is_nullable))
        .then_some(part)
}

/// The columns at which each rule can be empty.
struct Emptiness<'a> {
    denied_by: DeniedBy<'a>,
    /// `None` stands for no column, which is what most rules have.
    rules: Vec<Option<BitSet>>,
    all: BitSet,
    none: BitSet,
    work: usize,
}

impl<'a> Emptiness<'a> {
    fn new(written: &Written<'_>, denied_by: DeniedBy<'a>) -> Self {
        let grammar = written.plain.grammar;
        let none = BitSet::new(grammar.columns());
        let mut all = none.clone();
        (0..grammar.columns()).for_each(|column| all.insert(column));
        let mut emptiness = Self {
            denied_by,
            rules: vec![None; grammar.rules.len()],
            all,
            none,
            work: 0,
        };
        let mut calls = grammar.calls();
        for callees in &mut calls {
            callees.retain(|&callee| written.is_nullable(RuleId(callee)));
        }
        for mut component in graph::components(&calls) {
            component.retain(|&rule| written.is_nullable(RuleId(rule)));
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for &rule in &component {
                    let bodies = grammar.rules[rule].alternatives.iter();
                    let columns = if emptiness.work > MAX_WORK {
                        emptiness.all.clone()
                    } else {
                        emptiness.of_any(bodies.map(|alternative| &alternative.body))
                    };
                    has_grown |= emptiness.rules[rule].as_ref() != Some(&columns);
                    emptiness.rules[rule] = Some(columns);
                }
            }
        }
        emptiness
    }

    fn of(&mut self, expr: &Expr) -> BitSet {
        self.work += 1 + self.all.words().len();
        match &expr.kind {
            ExprKind::Symbol(Symbol::Token(_)) => self.none.clone(),
            ExprKind::Symbol(Symbol::Rule(rule)) => {
                self.rules[*rule].as_ref().unwrap_or(&self.none).clone()
            }
            ExprKind::Choice(parts) => self.of_any(parts.iter()),
            ExprKind::Repeat(_, Repetition::Optional | Repetition::Star) => self.all.clone(),
            ExprKind::Wrap(Wrapper::Guard(guard), _) => {
                self.work += 64 * self.all.words().len();
                let mut columns = self.all.clone();
                columns.subtract(&(self.denied_by)(guard));
                columns
            }
            ExprKind::Sequence(_) | ExprKind::Repeat(..) | ExprKind::Wrap(..) => {
                let mut columns = self.all.clone();
                for part in expr.parts() {
                    columns.intersect(&self.of(part));
                }
                columns
            }
        }
    }

    fn of_any<'e>(&mut self, choices: impl Iterator<Item = &'e Expr>) -> BitSet {
        let mut columns = self.none.clone();
        choices.for_each(|choice| columns.add(&self.of(choice)));
        columns
    }
}

//! Advice for an ambiguity in which one reading calls a rule that matches the empty text, and the other does not call
//! it.
//!
//! ```text
//! file = row (NL row)* NL?;   row = NAME?;
//! ```
//!
//! A line break at the end of the file is either the `NL?`, or a turn of the loop with an empty `row`. A `@prefer` on
//! the loop would choose the empty row, which is hardly ever meant. The guard in `(NL !EOF row)*` chooses the `NL?`.

use super::advice::{EmptyPart, bracketed, edited_text};
use super::conflict::Evidence;
use crate::base::source::{Edit, Sources, Span};
use crate::grammar::{Expr, ExprKind, Grammar, Guard, Symbol, TokenId, Wrapper};

/// The most calls that a guard is tried on, for one conflict.
const MAX_CALLS: usize = 3;

/// The guards to try, if just one side of a conflict calls a rule that matches nothing before the token.
pub(super) fn guards_before_empty_rule(
    grammar: &Grammar,
    sources: &Sources,
    evidence: &Evidence<'_>,
) -> Vec<EmptyPart> {
    let empty_sides = (0..2).filter(|&side| evidence.calls_empty_rule(side));
    let [side] = Vec::from_iter(empty_sides)[..] else {
        return Vec::new();
    };
    // One move can stand for several calls.
    let calls = evidence.step(side).origins.iter().take(MAX_CALLS);
    calls
        .filter_map(|call| guard_before(call.span, evidence.token_kind(), grammar, sources))
        .collect()
}

fn guard_before(
    call: Span,
    token: TokenId,
    grammar: &Grammar,
    sources: &Sources,
) -> Option<EmptyPart> {
    let guard = match token {
        TokenId::END if defines_eof(grammar) => return None,
        TokenId::END => "!EOF ".to_string(),
        _ => format!("!{} ", grammar.token_text(token)),
    };
    let mut around = Vec::new();
    let mut bodies = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    bodies.find(|alternative| find(&alternative.body, call, &mut around))?;
    // The guard goes before the call's label.
    let is_label = |expr: &&&Expr| matches!(expr.kind, ExprKind::Wrap(Wrapper::Label(..), _));
    let labels = around[1..].iter().take_while(is_label).count();
    let (element, outer) = (around[labels], &around[labels + 1..]);
    let is_repeat = |expr: &&&Expr| matches!(expr.kind, ExprKind::Repeat(..));
    let (shown, edits) = match outer.first()?.kind {
        ExprKind::Sequence(_) => {
            let shown = outer.get(1).filter(is_repeat).unwrap_or(&outer[0]);
            (
                shown.span,
                vec![Edit::insert(element.span.before(), &guard)],
            )
        }
        ExprKind::Repeat(..) => (outer[0].span, bracketed(element.span, &guard)),
        _ => return None,
    };
    if !shown.contains(element.span) {
        return None;
    }
    let marked = edited_text(shown, &edits, sources);
    Some(EmptyPart {
        call,
        token,
        edits,
        marked,
    })
}

fn defines_eof(grammar: &Grammar) -> bool {
    let rules = grammar.rules.iter().map(|rule| &rule.name);
    let tokens = grammar.tokens.iter().filter(|token| token.is_declared);
    rules
        .chain(tokens.map(|token| &token.name))
        .any(|name| name == "EOF")
}

/// Whether an expression holds the call. If so, the call and the expressions around it are added, innermost first.
fn find<'g>(expr: &'g Expr, call: Span, around: &mut Vec<&'g Expr>) -> bool {
    let holds = is_call(expr, call) || expr.parts().iter().any(|part| find(part, call, around));
    around.extend(holds.then_some(expr));
    holds
}

fn is_call(expr: &Expr, call: Span) -> bool {
    expr.span == call && matches!(expr.kind, ExprKind::Symbol(Symbol::Rule(_)))
}

/// Puts the guard into a grammar. Reading the edited text again would not do: a literal is numbered where it is first
/// written, and the trial's tokens must have the same numbers as in the original grammar.
pub(super) fn add_guard(grammar: &mut Grammar, part: &EmptyPart) {
    let span = part.call;
    let operand = Expr {
        kind: ExprKind::Symbol(Symbol::Token(part.token)),
        span,
    };
    let guard = Guard::Next {
        operand: Box::new(operand),
        tokens: vec![part.token],
        is_negated: true,
    };
    let guard = Expr {
        kind: ExprKind::test(Wrapper::Guard(guard), span),
        span,
    };
    let alternatives = grammar
        .rules
        .iter_mut()
        .flat_map(|rule| &mut rule.alternatives);
    let mut open: Vec<_> = alternatives
        .map(|alternative| &mut alternative.body)
        .collect();
    while let Some(expr) = open.pop() {
        if is_call(expr, span) {
            expr.kind = ExprKind::Sequence(vec![guard.clone(), expr.clone()]);
        } else {
            open.extend(expr.parts_mut());
        }
    }
    grammar.first_guard.get_or_insert(span);
}

//! Leading flags, which hold only at the left edge of what is called.
//!
//! They become ordinary flags, which each later call turns off:
//!
//! ```text
//! flag f = leading;   e = e "+" e | "(" e ")";      becomes      e = e "+" e[-f] | "(" e[-f] ")";
//! ```

use crate::grammar::{Expr, ExprKind, Grammar, Repetition, Rule, Symbol, Wrapper};

/// The grammar's rules, with those settings written into them.
pub(super) fn spell_out(grammar: &Grammar) -> Vec<Rule> {
    let mut rules = grammar.rules.clone();
    for flag in (0..grammar.flags.len()).filter(|&flag| grammar.flags[flag].is_leading) {
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            turn_off(&mut alternative.body, flag, true);
        }
    }
    rules
}

fn turn_off(expr: &mut Expr, flag: usize, mut is_first: bool) {
    match &mut expr.kind {
        ExprKind::Symbol(Symbol::Rule(_)) if !is_first => {
            expr.kind = ExprKind::Wrap(Wrapper::Set(vec![(flag, false)]), Box::new(expr.clone()));
        }
        ExprKind::Sequence(parts) => {
            for part in parts {
                turn_off(part, flag, is_first);
                part.walk(&mut |inner| is_first &= !matches!(inner.kind, ExprKind::Symbol(_)));
            }
        }
        ExprKind::Repeat(part, Repetition::Star | Repetition::Plus) => turn_off(part, flag, false),
        ExprKind::Wrap(Wrapper::Set(settings), part) => {
            let is_set = settings.iter().any(|setting| setting.0 == flag);
            turn_off(part, flag, is_first || is_set);
        }
        _ => {
            for part in expr.parts_mut() {
                turn_off(part, flag, is_first);
            }
        }
    }
}

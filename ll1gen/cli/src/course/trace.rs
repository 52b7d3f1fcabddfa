//! A parser's steps, one by one: the predictive parser of the grammar as written, or the real one.

use ll1gen::tooling::{Predictor, RuleId, Symbol, TokenId, Walk, WalkStep, Written};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Expand(RuleId, usize),
    Match(TokenId),
    Enter(RuleId),
    /// An alternative has ended, and its node is made.
    Finish(RuleId, usize),
    Leave(RuleId),
    Accept,
    Reject,
    Skip(TokenId),
    Insert(TokenId),
    GiveUp(RuleId),
}

/// Is shown the stack with its top last, the index of the next token, and the step. False stops the parser.
pub type Observer<'a> = &'a mut dyn FnMut(&[Symbol], usize, Step) -> bool;

/// The classic table-driven parser. With `recovers`, a rule is given up at a token that can follow it.
pub fn predictive(
    written: &Written<'_>,
    predictor: &Predictor<'_>,
    start: RuleId,
    tokens: &[TokenId],
    recovers: bool,
    observe: Observer<'_>,
) {
    let (mut stack, mut at) = (vec![Symbol::Rule(start)], 0);
    loop {
        let next = tokens.get(at).copied().unwrap_or(TokenId::END);
        let step = match stack.last().copied() {
            None if next == TokenId::END => Step::Accept,
            None => Step::Skip(next),
            Some(Symbol::Token(token)) if token == next => Step::Match(token),
            Some(Symbol::Token(_)) if next == TokenId::UNKNOWN => Step::Skip(next),
            Some(Symbol::Token(token)) => Step::Insert(token),
            Some(Symbol::Rule(rule)) => {
                // Giving up the only rule on the stack would leave the rest of the input unread.
                let is_synch = written.follow(rule).contains(next.0) && stack.len() > 1;
                match predictor.choose(rule, &tokens[at..]) {
                    Some(index) => Step::Expand(rule, index),
                    None if is_synch || next == TokenId::END => Step::GiveUp(rule),
                    None => Step::Skip(next),
                }
            }
        };
        let is_recovery = matches!(step, Step::Skip(_) | Step::Insert(_) | Step::GiveUp(_));
        let step = if is_recovery && !recovers {
            Step::Reject
        } else {
            step
        };
        if !observe(&stack, at, step) || matches!(step, Step::Accept | Step::Reject) {
            return;
        }
        at += usize::from(matches!(step, Step::Match(_) | Step::Skip(_)));
        stack.pop_if(|_| !matches!(step, Step::Skip(_)));
        if let Step::Expand(rule, index) = step {
            stack.extend(
                written.plain.rules[rule].productions[index]
                    .symbols
                    .iter()
                    .rev(),
            );
        }
    }
}

/// What recovery did with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    Kept,
    Skipped,
    Inserted,
}

/// The machine that the tables are made from. Its stack is shown as the rules that are open.
pub fn real(walk: Walk<'_>, tokens: &[(TokenId, Edit)], observe: Observer<'_>) {
    let mut open = Vec::new();
    let mut at = 0;
    for step in walk {
        while let Some(&(token, Edit::Skipped)) = tokens.get(at) {
            if !observe(&open, at, Step::Skip(token)) {
                return;
            }
            at += 1;
        }
        let shown = match step {
            WalkStep::Enter(rule) => Step::Enter(rule),
            WalkStep::Match(token) if tokens[at].1 == Edit::Inserted => Step::Insert(token),
            WalkStep::Match(token) => Step::Match(token),
            WalkStep::Finish(rule, alternative) => Step::Finish(rule, alternative),
            WalkStep::Leave(rule) => Step::Leave(rule),
            WalkStep::Accept => Step::Accept,
            WalkStep::Reject => Step::Reject,
        };
        if !observe(&open, at, shown) {
            return;
        }
        match step {
            WalkStep::Enter(rule) => open.push(Symbol::Rule(rule)),
            WalkStep::Match(_) => at += 1,
            WalkStep::Leave(_) => drop(open.pop()),
            _ => {}
        }
    }
}

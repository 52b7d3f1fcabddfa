//! Warns of each place in a rule where the token that is written there can never come, and says why.

use ll1gen_runtime::internal::{ModeSwitch, TokenInfo};

use super::fixes::Fix;
use super::mode_fixes;
use super::trial::TokenTrials;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{Grammar, Token, TokenId};
use crate::scanner::{Obstacle, Scanner, TokenPlace, places};

/// The most reasons that one warning gives.
const MAX_REASONS: usize = 3;

/// Warns of each place where the lexer can never make the token. If the only obstacle is the mode, edits are tried for
/// the help. `name_of` makes the name of a token from the text of a literal.
pub fn warn_of_dead_tokens(
    trials: &mut TokenTrials<'_>,
    name_of: fn(&str) -> String,
    diagnostics: &mut Diagnostics,
) {
    let grammar = trials.grammar;
    let (all, work) = places(trials.written, trials.scanner);
    let dead = all.iter().filter(|place| !place.is_live);
    for place in dead.take(limits::DIAGNOSTICS) {
        let mut warning = warning(grammar, trials.scanner, place);
        let own_modes = &grammar.tokens[place.token].modes;
        let is_entered = |&mode: &usize| {
            mode == grammar.start_mode || grammar.tokens.iter().any(|token| enters(token, mode))
        };
        // A grammar that starts in another mode need not ever enter `default`, and may only lack a `use`.
        if own_modes[0] != 0 && !own_modes.iter().any(is_entered) {
            let mode = &grammar.modes[own_modes[0]];
            warning = warning.help(format!(
                "no token enters the mode `{mode}`: add `-> push({mode})` to the one that opens it, or write `option mode = {mode};` if a text starts in it"
            ));
        } else if let [Obstacle::Mode(mode)] = Vec::from_iter(place.obstacles.iter().copied())[..] {
            let mut fixes = mode_fixes::candidates(trials, place, mode, name_of).into_iter();
            let fix = fixes.find(|fix| {
                trials.spend(work);
                mode_fixes::revives(trials, &fix.edits, place, &all)
            });
            if let Some(Fix { edits, words }) = fix {
                warning = Diagnostic {
                    edits,
                    ..warning.help(words)
                };
            }
        }
        diagnostics.push(warning);
    }
}

fn enters(token: &Token, mode: usize) -> bool {
    let switches = [ModeSwitch::Push(mode as u16), ModeSwitch::Set(mode as u16)];
    token
        .switches
        .iter()
        .any(|switch| switches.contains(switch))
}

fn warning(grammar: &Grammar, scanner: &Scanner, place: &TokenPlace) -> Diagnostic {
    let message = match place.token {
        TokenId::END => {
            "the end of input can never come after this rule, so it parses no text".to_string()
        }
        token => format!("{} can never come here", name(grammar, token)),
    };
    let mut warning = Diagnostic::new(Code::DeadToken, place.span, message);
    for &obstacle in place.obstacles.iter().take(MAX_REASONS) {
        let (reason, help) = reason(grammar, scanner, place.token, obstacle);
        warning.notes.push(reason);
        warning.help.get_or_insert(help);
        warning.labels.extend(culprit(grammar, obstacle));
    }
    warning
}

/// A token as a message names it: a literal in its quotes, and a name in backticks.
fn name(grammar: &Grammar, token: TokenId) -> String {
    match grammar.token_words(token) {
        words if grammar.tokens[token].is_declared => format!("`{words}`"),
        words => words,
    }
}

/// The modes of a token, as in "the modes `a` and `b`".
fn modes_of(grammar: &Grammar, token: TokenId) -> String {
    let modes = grammar.tokens[token].modes.iter();
    let names: Vec<_> = modes
        .map(|&mode| format!("`{}`", grammar.modes[mode]))
        .collect();
    match &names[..] {
        [only] => format!("the mode {only}"),
        _ => format!("the modes {}", names.join(" and ")),
    }
}

/// Why an obstacle keeps a token away, and what to do about it.
fn reason(
    grammar: &Grammar,
    scanner: &Scanner,
    id: TokenId,
    obstacle: Obstacle,
) -> (String, String) {
    let token = name(grammar, id);
    let [newline, indent, dedent] = grammar
        .layout
        .unwrap_or([id; 3])
        .map(|token| name(grammar, token));
    match obstacle {
        Obstacle::Mode(mode) => {
            let (here, own) = (&grammar.modes[mode], modes_of(grammar, id));
            let first = &grammar.modes[grammar.tokens[id].modes[0]];
            (
                format!("the lexer is in the mode `{here}` here, and {token} is a token of {own}"),
                format!(
                    "add it to the mode `{here}` with `use`, or let an earlier token switch to `{first}`"
                ),
            )
        }
        Obstacle::Overrun(last) => {
            let taker = name(
                grammar,
                scanner.taker_of_both(grammar, last, id).unwrap_or(last),
            );
            let last = name(grammar, last);
            let in_mode = match grammar.modes.len() {
                1 => String::new(),
                _ => format!(" of {}", modes_of(grammar, id)),
            };
            (
                format!(
                    "the lexer takes the longest match, so it reads the {last} before it and the next character as one {taker}, and no skipped token{in_mode} can part them"
                ),
                format!(
                    "keep that character out of {taker}, or skip something that can stand between the two"
                ),
            )
        }
        Obstacle::Brackets => (
            "a bracket that `layout` ignores is open here, and layout is off until it closes"
                .into(),
            format!(
                "write this part without {newline}, {indent} and {dedent}, or take that pair of brackets out of `ignore`"
            ),
        ),
        Obstacle::EmptyLine => (
            format!(
                "{newline} ends only a line that has a token, and here the line has none; a blank line makes nothing"
            ),
            format!("remove this {newline}"),
        ),
        Obstacle::OpenLine => (
            format!("the line has a token here, so the lexer makes {newline} before {token}"),
            format!("end the line first, with {newline}"),
        ),
        Obstacle::SettledLine => (
            format!(
                "a line starts with one {indent}, or with some {dedent}s, and then has a token"
            ),
            "put a line between the two, or remove one of them".into(),
        ),
        Obstacle::NoLevel => (
            format!("{dedent} closes a level that {indent} has opened, and none is open here"),
            format!("remove this {dedent}, or put {indent} before the lines that it closes"),
        ),
        Obstacle::OpenLevel => (
            format!("a level is still open, so the lexer makes {dedent} before {token}"),
            format!("close each {indent} with a {dedent}"),
        ),
        Obstacle::BlockDue => (
            format!(
                "`after` names the token before it, so the lexer makes {indent} next, also at the end of a line"
            ),
            format!(
                "write the block as {indent}, some lines that each end in {newline}, and {dedent}"
            ),
        ),
        Obstacle::AfterBlock => (
            format!(
                "a block belongs to the line that opened it, so the lexer ends that line with {newline} before {token}"
            ),
            format!(
                "put {newline} after the block's {dedent}, or after the rule that ends in the block"
            ),
        ),
        Obstacle::LayoutOff => (
            format!(
                "layout is off outside the mode `default`, so the {newline} before it comes only at the end of input"
            ),
            format!(
                "return to `default` before the {newline}, or give the mode a token of its own for a line break"
            ),
        ),
    }
}

/// A label for the token that causes an obstacle, if only one token can be the cause.
fn culprit(grammar: &Grammar, obstacle: Obstacle) -> Option<(Span, String)> {
    let only = |is_it: &dyn Fn(&Token) -> bool| {
        let mut tokens = grammar.tokens.iter().filter(|token| is_it(token));
        tokens
            .next()
            .filter(|_| tokens.next().is_none())
            .map(|token| token.span)
    };
    match obstacle {
        Obstacle::Mode(mode) if mode != grammar.start_mode => {
            let span = only(&|token| enters(token, mode))?;
            Some((
                span,
                format!("this token enters the mode `{}`", grammar.modes[mode]),
            ))
        }
        Obstacle::Overrun(last) => Some((
            grammar.tokens[last].span,
            "this token comes before it".into(),
        )),
        Obstacle::Brackets => Some((
            only(&|token| token.flags & TokenInfo::OPENS != 0)?,
            "this bracket turns layout off".into(),
        )),
        _ => None,
    }
}

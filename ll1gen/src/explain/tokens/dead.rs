//! Warns of each place in a rule where the token that is written there can never come, and says why.

use std::collections::BTreeSet;

use ll1gen_runtime::internal::{ModeSwitch, TokenInfo};

use super::fixes::Fix;
use super::trial::TokenTrials;
use crate::analysis::written::Written;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::{Edit, Span};
use crate::explain::advice::one_line;
use crate::explain::cause::start_before;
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
        let own_mode = grammar.tokens[place.token].mode;
        if own_mode != 0 && !grammar.tokens.iter().any(|token| enters(token, own_mode)) {
            let mode = &grammar.modes[own_mode];
            warning = warning.help(format!(
                "no token enters the mode `{mode}`: add `-> push({mode})` to the one that opens it"
            ));
        } else if let [Obstacle::Mode(mode)] = Vec::from_iter(place.obstacles.iter().copied())[..] {
            let mut fixes = fixes(trials, place, mode, name_of).into_iter();
            let fix = fixes.find(|fix| {
                trials.spend(work);
                revives(trials, &fix.edits, place, &all)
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
            let (here, own) = (
                &grammar.modes[mode],
                &grammar.modes[grammar.tokens[id].mode],
            );
            (
                format!(
                    "the lexer is in the mode `{here}` here, and {token} is a token of the mode `{own}`"
                ),
                format!(
                    "declare such a token in the mode `{here}`, or let an earlier token switch to `{own}`"
                ),
            )
        }
        Obstacle::Overrun(last) => {
            let taker = name(
                grammar,
                scanner.taker_of_both(grammar, last, id).unwrap_or(last),
            );
            let (last, mode) = (name(grammar, last), &grammar.modes[grammar.tokens[id].mode]);
            let in_mode = match grammar.modes.len() {
                1 => String::new(),
                _ => format!(" of the mode `{mode}`"),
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
        Obstacle::Mode(mode) if mode != 0 => {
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

/// The edits that could give a mode the token of a place, each with its help.
fn fixes(
    trials: &TokenTrials<'_>,
    place: &TokenPlace,
    mode: usize,
    name_of: fn(&str) -> String,
) -> Vec<Fix> {
    let (grammar, sources) = (trials.grammar, trials.sources);
    let (token, mode_name) = (&grammar.tokens[place.token], &grammar.modes[mode]);
    let in_mode = |declaration: &str| match mode {
        0 => declaration.to_string(),
        _ => format!("mode {mode_name} {{ {declaration} }}"),
    };
    let old_name = match token.literal() {
        Some(literal) if !token.is_declared => name_of(&literal.text),
        _ => token.name.clone(),
    };
    let new_name = format!("{}_{old_name}", mode_name.to_uppercase());
    let rename = Edit {
        span: place.span,
        text: new_name.clone(),
    };
    let mut fixes = Vec::new();
    if token.is_declared {
        let Span { start, end, .. } = token.extent;
        let [before, after] = [
            Span {
                start,
                ..token.span.before()
            },
            Span {
                end,
                ..token.span.after()
            },
        ]
        .map(|span| sources.text(span));
        let moved = Edit {
            span: token.extent,
            text: in_mode(sources.text(token.extent)),
        };
        fixes.push(Fix::new(
            vec![moved],
            format!("move the declaration of `{old_name}` into `mode {mode_name} {{ ... }}`"),
        ));
        let copy = in_mode(&format!("{before}{new_name}{after}"));
        let words = format!(
            "a token is in one mode, so add `{}` and write `{new_name}` here",
            one_line(&copy)
        );
        fixes.push(Fix::new(vec![rename, trials.append(&copy)], words));
    } else {
        // A literal in a rule stands for the token that has its text, and for the one in `default` if there are
        // several.
        let literal = grammar.token_text(place.token);
        let copy = in_mode(&format!("token {new_name} = {literal};"));
        fixes.push(Fix::new(
            vec![trials.append(&copy)],
            format!("declare it in that mode: `{copy}`"),
        ));
        let original = format!("token {old_name} = {literal};");
        let words = format!(
            "declare it in each mode, with `{original}` and `{copy}`, and write `{new_name}` here"
        );
        fixes.push(Fix::new(
            vec![rename, trials.append(&format!("{original}\n{copy}"))],
            words,
        ));
    }
    fixes
}

/// Whether some edits make a dead place live, while every live place stays live.
fn revives(
    trials: &mut TokenTrials<'_>,
    edits: &[Edit],
    dead: &TokenPlace,
    before: &[TokenPlace],
) -> bool {
    let Some(edited) = trials
        .lexer(edits)
        .filter(|edited| !edited.has_new_overlaps(trials))
    else {
        return false;
    };
    let (after, _) = places(&Written::new(&edited.grammar), &edited.scanner);
    let live = after.iter().filter(|place| place.is_live);
    let live: BTreeSet<_> = live
        .map(|place| (place.span.file, start_before(place.span, edits)))
        .collect();
    let mut wanted = before.iter().filter(|place| place.is_live).chain([dead]);
    wanted.all(|place| live.contains(&(place.span.file, place.span.start)))
}

//! The edits that are worth trying for a token that a rule needs in another lexer mode, and the test of those edits.

use std::collections::BTreeMap;

use ll1gen_runtime::internal::ModeSwitch;

use super::fixes::Fix;
use super::trial::TokenTrials;
use crate::analysis::written::Written;
use crate::base::source::{Edit, Span};
use crate::explain::advice::one_line;
use crate::explain::cause::start_before;
use crate::scanner::{TokenPlace, places};

/// The edits that could give a mode the token of a place, each with its help.
pub(super) fn candidates(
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
    let sharing = format!(
        "mode {mode_name} {{ use {}; }}",
        grammar.token_words(place.token)
    );
    let shared = Fix::new(
        vec![trials.append(&sharing)],
        format!("add it to that mode too: `{sharing}`"),
    );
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
        // A declaration inside a `mode` block cannot be moved by an edit of its own text.
        if token.modes == [0] {
            let moved = Edit {
                span: token.extent,
                text: in_mode(sources.text(token.extent)),
            };
            fixes.push(Fix::new(
                vec![moved],
                format!("move the declaration of `{old_name}` into `mode {mode_name} {{ ... }}`"),
            ));
        }
        // A token that switches modes is seldom meant to do the same in another mode.
        fixes.extend(token.switches.is_empty().then_some(shared));
        // A token that has entered the mode, such as a quote, is written again inside it to leave it.
        let after = match after.rsplit_once("->") {
            Some((pattern, _)) if token.switches == [ModeSwitch::Push(mode as u16)] => {
                format!("{pattern}-> pop;")
            }
            _ => after.to_string(),
        };
        let copy = in_mode(&format!("{before}{new_name}{after}"));
        let words = format!(
            "give that mode a token of its own: add `{}`, and write `{new_name}` here",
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
        fixes.push(shared);
    }
    fixes
}

/// Whether some edits make a dead place live, while every live place stays live.
pub(super) fn revives(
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
    // The places are counted, since a template's parameter is several places with one span.
    let mut missing = BTreeMap::new();
    for place in before.iter().filter(|place| place.is_live).chain([dead]) {
        *missing
            .entry((place.span.file, place.span.start))
            .or_insert(0) += 1;
    }
    for place in after.iter().filter(|place| place.is_live) {
        *missing
            .entry((place.span.file, start_before(place.span, edits)))
            .or_insert(0) -= 1;
    }
    missing.into_values().all(|count: i32| count <= 0)
}

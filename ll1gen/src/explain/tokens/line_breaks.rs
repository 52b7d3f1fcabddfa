//! Warns of a token with `^` that cannot see the start of some lines, and of a skipped token that joins no lines.

use regex_syntax::hir::{Hir, HirKind};

use super::trial::TokenTrials;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::{Edit, Span};
use crate::grammar::{Pattern, Token, quoted};
use crate::scanner::{IdleJoin, LostLineStart};

pub fn warn_of_line_breaks(trials: &mut TokenTrials<'_>, diagnostics: &mut Diagnostics) {
    let (grammar, scanner) = (trials.grammar, trials.scanner);
    for lost in scanner
        .lost_line_starts(grammar)
        .into_iter()
        .take(limits::DIAGNOSTICS)
    {
        diagnostics.push(lost_line_start(trials, lost));
    }
    for join in scanner.idle_joins(grammar).iter().take(limits::DIAGNOSTICS) {
        diagnostics.push(idle_join(trials, join));
    }
}

fn lost_line_start(trials: &mut TokenTrials<'_>, lost: LostLineStart) -> Diagnostic {
    let [token, taker] = [lost.token, lost.taker].map(|token| &trials.grammar.tokens[token]);
    let character = quoted(&lost.character.to_string());
    let message = format!(
        "`{}` cannot match on a line that starts with {character}, if `{}` takes the line break before it",
        token.name, taker.name
    );
    let warning = Diagnostic::new(Code::DeadToken, token.span, message)
        .there(
            taker.span,
            format!("this token takes a line break and the {character} after it"),
        )
        .note(format!(
            "`^` holds only where a line starts, and `{}` has read past that point",
            taker.name
        ));
    let edit = stop_at_line_breaks(trials, taker).filter(|edit| {
        trials
            .lexer(std::slice::from_ref(edit))
            .is_some_and(|edited| {
                let left = edited.scanner.lost_line_starts(&edited.grammar);
                !edited.has_new_overlaps(trials) && left.iter().all(|left| left.token != lost.token)
            })
    });
    let help = format!("let `{}` end at each line break", taker.name);
    match edit {
        Some(edit) => {
            let help = format!("{help}, with the pattern `{}`", edit.text);
            Diagnostic {
                edits: vec![edit],
                ..warning.help(help)
            }
        }
        None => warning.help(help),
    }
}

/// For a token whose pattern is one repeated class, as `/\s+/` is: the edit that takes each line break on its own.
fn stop_at_line_breaks(trials: &TokenTrials<'_>, token: &Token) -> Option<Edit> {
    let Pattern::Regex(regex) = &token.pattern else {
        return None;
    };
    let is_class = |part: &Hir| matches!(part.kind(), HirKind::Class(_));
    if !matches!(regex.kind(), HirKind::Repetition(repetition) if is_class(&repetition.sub)) {
        return None;
    }
    let declaration = trials.sources.text(token.extent);
    let (start, end) = (declaration.find('/')?, declaration.rfind("+/")?);
    let others = match declaration.get(start + 1..end)? {
        r"\s" => r"[^\S\n]".to_string(),
        class if class.starts_with('[') && class.ends_with(']') => format!(r"[{class}--\n]"),
        _ => return None,
    };
    let offset = token.extent.start as usize;
    Some(Edit {
        span: Span::new(token.extent.file, offset + start, offset + end + 2),
        text: format!(r"/{others}+|\n/"),
    })
}

fn idle_join(trials: &mut TokenTrials<'_>, join: &IdleJoin) -> Diagnostic {
    let token = &trials.grammar.tokens[join.token];
    let name = &token.name;
    let warning = Diagnostic::new(Code::DeadToken, token.span, format!("`{name}` can never join two lines"))
        .note(r"for `layout`, a line break at the end of a skipped token ends the line, unless that token starts with `\`");
    let (sign, mode) = (quoted(&join.sign), format!("after_{}", name.to_lowercase()));
    let text = format!(
        "skip {name} = {sign} /[ \\t]*/ &/[\\r\\n]/ -> push({mode});\nmode {mode} {{ skip {name}_BREAK = /\\r\\n?|\\n/ -> pop; }}"
    );
    let help = "layout is off in other modes, so skip the line break in a mode of its own";
    let edits = vec![Edit {
        span: token.extent,
        text,
    }];
    let edited = is_only_sign(token, &join.sign).then(|| trials.lexer(&edits));
    if edited
        .flatten()
        .is_none_or(|edited| edited.has_new_overlaps(trials))
    {
        return warning.help(help);
    }
    let help = format!("{help}:\n{}", edits[0].text);
    Diagnostic {
        edits,
        ..warning.help(help)
    }
}

/// Whether each text of a token starts with one sign. Otherwise a new pattern with that sign would lose some texts.
fn is_only_sign(token: &Token, sign: &str) -> bool {
    let Pattern::Regex(regex) = &token.pattern else {
        return token
            .literal()
            .is_some_and(|own| own.text.starts_with(sign));
    };
    let first = match regex.kind() {
        HirKind::Concat(parts) => &parts[0],
        _ => regex,
    };
    matches!(first.kind(), HirKind::Literal(text) if text.0.starts_with(sign.as_bytes()))
}

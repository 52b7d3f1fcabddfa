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
    for join in scanner
        .idle_joins(grammar)
        .into_iter()
        .take(limits::DIAGNOSTICS)
    {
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

fn idle_join(trials: &TokenTrials<'_>, join: IdleJoin) -> Diagnostic {
    let (IdleJoin::Unnamed(id) | IdleJoin::WithoutBreak(id)) = join;
    let Token { name, span, .. } = &trials.grammar.tokens[id];
    let warning = Diagnostic::new(
        Code::DeadToken,
        *span,
        format!("`{name}` can never join two lines"),
    );
    if join == IdleJoin::WithoutBreak(id) {
        return warning
            .note("`join` keeps only the line breaks inside a token from ending the line, and this token has none")
            .help(r"end its pattern with `/[ \t]*\r?\n/`");
    }
    let last_name = trials
        .grammar
        .layout
        .map(|[.., dedent]| trials.grammar.tokens[dedent].span);
    let edit = last_name.map(|last_name| Edit {
        span: last_name.after(),
        text: format!(" join {name}"),
    });
    Diagnostic {
        edits: Vec::from_iter(edit),
        ..warning
            .note("for `layout`, a line break at the end of a skipped token ends the line")
            .help(format!("add `join {name}` to the `layout` declaration"))
    }
}

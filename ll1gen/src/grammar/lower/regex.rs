//! Reads one `/regex/`.

use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::{self, Hir, HirKind};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;

/// The library counts a group, and the choice, sequence and repetition in it, as a level each.
const LEVELS: usize = 4 * (limits::NESTING + 1);

/// A regex and its size. `span` includes the slashes.
pub(super) fn parse(text: &str, span: Span) -> Result<(Hir, usize), Diagnostic> {
    let within = |part: &ast::Span| {
        let inside = span.start as usize + 1;
        Span::new(
            span.file,
            inside + part.start.offset,
            inside + part.end.offset,
        )
    };
    let invalid = |part: &ast::Span, reason: String| {
        Diagnostic::new(
            Code::Pattern,
            within(part),
            format!("this regex is not valid: {reason}"),
        )
    };
    let too_deep = |part: &ast::Span| Diagnostic {
        code: Code::Pattern,
        ..Diagnostic::limit(within(part), "nested brackets", limits::NESTING)
    };
    let mut parser = ast::parse::ParserBuilder::new()
        .nest_limit(LEVELS as u32)
        .build();
    let ast = parser.parse(text).map_err(|error| match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => too_deep(error.span()),
        ast::ErrorKind::UnsupportedLookAround => {
            look_around(text, error.span(), within(error.span()))
        }
        other => invalid(error.span(), other.to_string()),
    })?;
    ast::visit(&ast, Brackets { open: 0 }).map_err(|bracket| too_deep(&bracket))?;
    let hir = hir::translate::TranslatorBuilder::new()
        .multi_line(true)
        .build()
        .translate(text, &ast)
        .map_err(|error| invalid(error.span(), error.kind().to_string()))?;
    let size = measure(&hir);
    Ok((hir, size))
}

/// Whether a part of a regex is under the flag `i`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Case {
    Exact,
    Ignored,
}

/// The case of each `$1` to `$9` that is outside all brackets and choices of a valid regex.
pub(super) fn group_references(text: &str) -> Vec<Case> {
    let parsed = ast::parse::Parser::new().parse(text);
    let Ok(Ast::Concat(row)) = &parsed else {
        return Vec::new();
    };
    let (mut case, mut found) = (Case::Exact, Vec::new());
    for pair in row.asts.windows(2) {
        match pair {
            [Ast::Flags(set), _] => match set.flags.flag_state(ast::Flag::CaseInsensitive) {
                Some(true) => case = Case::Ignored,
                Some(false) => case = Case::Exact,
                None => {}
            },
            [Ast::Assertion(dollar), Ast::Literal(digit)]
                if dollar.kind == ast::AssertionKind::EndLine && ('1'..='9').contains(&digit.c) =>
            {
                found.push(case);
            }
            _ => {}
        }
    }
    found
}

/// The error for `(?!`, `(?=` and the like, which is at `part` of the regex and at `span` in the file.
fn look_around(regex: &str, part: &ast::Span, span: Span) -> Diagnostic {
    let (message, help) = match &regex[part.start.offset..part.end.offset] {
        "(?!" => (
            "a lookahead goes outside the slashes",
            "write `/a(?!b)c/` as `/a/ !/b/ /c/`",
        ),
        "(?=" => (
            "a lookahead goes outside the slashes",
            "write `/a(?=b)/` as `/a/ &/b/`",
        ),
        _ => (
            "a token cannot look behind",
            "`^` tests for the start of a line. For anything else, use a mode, `contextual`, or `@adjacent` in a rule",
        ),
    };
    Diagnostic::new(Code::Pattern, span, message).help(help)
}

/// The error for the letters right after a regex, if they are flags as in JavaScript's `/x/i`.
pub(super) fn flags_after(regex: &str, letters: &str, span: Span) -> Option<Diagnostic> {
    if !letters.chars().all(|letter| "imsxUgu".contains(letter)) {
        return None;
    }
    // JavaScript's `g`, `m` and `u` are not needed: a token matches any number of times, `^` and `$` match at each
    // line, and patterns are Unicode.
    let needed = String::from_iter("isxU".chars().filter(|&flag| letters.contains(flag)));
    let help = match needed.as_str() {
        "" => format!("remove `{letters}`, which is not needed"),
        _ => format!("write `/(?{needed}){regex}/`"),
    };
    let message = "a regex has its flags inside the slashes";
    Some(Diagnostic::new(Code::Pattern, span, message).help(help))
}

/// Finds the first group or class that is nested too deeply.
struct Brackets {
    open: usize,
}

impl Brackets {
    fn enter(&mut self, is_bracket: bool, span: &ast::Span) -> Result<(), ast::Span> {
        self.open += usize::from(is_bracket);
        if self.open > limits::NESTING {
            Err(*span)
        } else {
            Ok(())
        }
    }
}

impl ast::Visitor for Brackets {
    type Output = ();
    type Err = ast::Span;

    fn finish(self) -> Result<(), ast::Span> {
        Ok(())
    }

    fn visit_pre(&mut self, part: &Ast) -> Result<(), ast::Span> {
        self.enter(
            matches!(part, Ast::Group(_) | Ast::ClassBracketed(_)),
            part.span(),
        )
    }

    fn visit_post(&mut self, part: &Ast) -> Result<(), ast::Span> {
        self.open -= usize::from(matches!(part, Ast::Group(_) | Ast::ClassBracketed(_)));
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ast::Span> {
        self.enter(matches!(item, ClassSetItem::Bracketed(_)), item.span())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), ast::Span> {
        self.open -= usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }
}

fn measure(hir: &Hir) -> usize {
    let (mut open, mut size) = (vec![hir], 0);
    while let Some(part) = open.pop() {
        size += match part.kind() {
            HirKind::Literal(literal) => literal.0.len(),
            HirKind::Class(hir::Class::Unicode(class)) => 1 + class.ranges().len() / 16,
            _ => 1,
        };
        open.extend(part.kind().subs());
    }
    size
}

//! Tells the format of a grammar's file, our own or another tool's.

use std::path::Path;

use super::{Notation, bnf, ll};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;

/// A way to write grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Our own.
    Ll,
    /// BNF, as in books.
    Bnf,
    /// ANTLR 4.
    Antlr,
    /// yacc or Bison.
    Yacc,
    /// lalrpop.
    Lalrpop,
    /// EBNF, in the style of ISO or of the W3C.
    Ebnf,
    /// pest.
    Pest,
    /// ABNF.
    Abnf,
}

impl Format {
    /// The format of a file, by its name and its text. One that reads as a `.ll` file is one, unless its
    /// name ends in `.bnf`.
    pub fn of(path: &Path, text: &str) -> Option<Self> {
        let by_name = Self::named(path);
        let by_text = Self::by_opening(text);
        if by_name == Some(Self::Bnf) || by_name == Some(Self::Ll) && by_text.is_none() {
            return by_text.or(by_name);
        }
        let mut diagnostics = Diagnostics::default();
        ll::read(text, 0, &mut diagnostics);
        if diagnostics.errors() == 0 {
            return Some(Self::Ll);
        }
        let is_bnf = bnf::has_arrow(text)
            || path
                .extension()
                .is_some_and(|own| own.eq_ignore_ascii_case("txt"))
                && !text.contains(';');
        by_name
            .filter(|&format| format != Self::Ll)
            .or(by_text)
            .or(is_bnf.then_some(Self::Bnf))
    }

    /// The format that the name of a file stands for.
    pub fn named(path: &Path) -> Option<Self> {
        Some(
            match path.extension()?.to_string_lossy().to_lowercase().as_str() {
                "ll" => Self::Ll,
                "bnf" => Self::Bnf,
                "g4" => Self::Antlr,
                "y" | "yy" | "ypp" | "yxx" | "yacc" => Self::Yacc,
                "lalrpop" => Self::Lalrpop,
                "ebnf" => Self::Ebnf,
                "pest" => Self::Pest,
                "abnf" => Self::Abnf,
                _ => return None,
            },
        )
    }

    /// The format that has some line of a text, where no other does.
    fn by_opening(text: &str) -> Option<Self> {
        text.lines().find_map(|line| {
            let words: Vec<_> = line
                .split([' ', '\t'])
                .filter(|word| !word.is_empty())
                .take(4)
                .collect();
            let is_name = |word: &str| {
                word.strip_suffix(';').is_some_and(|name| {
                    !name.is_empty() && name.chars().all(|own| own.is_alphanumeric() || own == '_')
                })
            };
            match words[..] {
                ["%%"] => Some(Self::Yacc),
                ["grammar;"] => Some(Self::Lalrpop),
                ["grammar", name] | ["lexer" | "parser", "grammar", name]
                    if is_name(name) && line.starts_with(words[0]) =>
                {
                    Some(Self::Antlr)
                }
                _ => None,
            }
        })
    }

    /// Our notation, if it is one.
    pub(super) fn notation(self) -> Option<Notation> {
        match self {
            Self::Ll => Some(Notation::Ll),
            Self::Bnf => Some(Notation::Bnf),
            _ => None,
        }
    }

    /// The error for a file in another tool's format.
    pub fn refusal(self, span: Span) -> Diagnostic {
        let import = "`ll1gen import FILE -o OUT.ll` makes a `.ll` grammar of it";
        let (name, help) = match self {
            Self::Ll | Self::Bnf => ("ll1gen", "every command takes it as it is"),
            Self::Antlr => ("ANTLR", import),
            Self::Yacc => ("yacc or Bison", import),
            Self::Lalrpop => ("lalrpop", import),
            Self::Ebnf => ("EBNF", import),
            Self::Pest => (
                "pest",
                "it cannot be imported; `docs/coming-from.md` in the manual shows how to write each form",
            ),
            Self::Abnf => (
                "ABNF",
                "it cannot be imported; `docs/coming-from.md` in the manual shows how to write each form",
            ),
        };
        Diagnostic::new(
            Code::Format,
            span,
            format!("this grammar is in the format of {name}"),
        )
        .help(help)
    }
}

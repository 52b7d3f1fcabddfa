//! The names in one grammar file: where each is defined and used. It is made whatever is wrong with the file.

mod bnf;
mod ll;

use std::ops::Range;
use std::path::Path;

use ll1gen::tooling::{Format, Notation};

use crate::protocol::highlights::Highlight;

#[derive(Default)]
pub struct Index {
    /// In the order of the text.
    pub names: Vec<Name>,
    /// The path of each import, and where it is written.
    pub imports: Vec<(String, Range<usize>)>,
    /// Of all but names, in order.
    pub highlights: Vec<(Range<usize>, Highlight)>,
}

/// One occurrence of a name.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Range<usize>,
    pub space: Space,
    pub definition: Option<Definition>,
}

/// Names that are spelt alike are the same only within one space.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    /// Rules, templates, tokens and fragments.
    Symbols,
    /// The parameters of the template that starts at this offset.
    Parameters(usize),
    /// The names of alternatives in the rule that starts at this offset.
    Alternatives(usize),
    /// A name in a precedence declaration: a token if there is one, else an alternative, else a rule.
    Ranked,
    Flags,
    Modes,
}

#[derive(Clone)]
pub struct Definition {
    pub sort: Sort,
    /// The whole declaration.
    pub extent: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Rule,
    Template,
    Token,
    Skip,
    Fragment,
    Parameter,
    Alternative,
    Flag,
    Mode,
}

impl Sort {
    pub fn word(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Template => "template",
            Self::Token => "token",
            Self::Skip => "skipped token",
            Self::Fragment => "fragment",
            Self::Parameter => "parameter",
            Self::Alternative => "alternative",
            Self::Flag => "flag",
            Self::Mode => "mode",
        }
    }
}

impl Name {
    pub fn sort(&self) -> Option<Sort> {
        Some(self.definition.as_ref()?.sort)
    }
}

impl Index {
    pub fn new(notation: Notation, text: &str) -> Self {
        match notation {
            Notation::Ll => ll::index(text),
            Notation::Bnf => bnf::index(text),
        }
    }

    /// The name that an offset is in, or else at the end of.
    pub fn name_at(&self, offset: usize) -> Option<&Name> {
        let starting = self.names.partition_point(|name| name.span.start <= offset);
        self.names[..starting]
            .last()
            .filter(|name| offset <= name.span.end)
    }
}

/// How the generator would read a file.
pub fn notation(path: &Path, text: &str) -> Notation {
    match Format::of(path, text) {
        Some(Format::Bnf) => Notation::Bnf,
        _ => Notation::Ll,
    }
}

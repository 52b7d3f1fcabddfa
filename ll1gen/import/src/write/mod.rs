//! Prints a document as a `.ll` file. Its layout is left to the formatter, apart from empty lines.

mod expr;
mod item;
mod piece;

use ll1gen::tooling::{Fixity, Span};

use crate::model::{Document, Expr, Item, Level, Role};

#[derive(Default)]
pub struct Output {
    pub text: String,
    /// Where each item starts in the text, and where the original has it.
    origins: Vec<(usize, Span)>,
}

pub fn write(document: &Document) -> Output {
    let mut output = Output::default();
    output.comments(&document.notes.before);
    output.line("");
    for (name, value) in &document.options {
        output.line(&format!("option {name} = {value};"));
    }
    output.line("");
    let first_rule = document.rules().find(|rule| rule.parameters.is_empty());
    if !matches!(&document.entries[..], [only] if first_rule.is_some_and(|rule| rule.name == *only))
    {
        output.line(&format!("start {};", document.entries.join(", ")));
    }
    output.line("");
    document.levels.iter().for_each(|level| output.level(level));
    for items in document
        .items
        .chunk_by(|a, b| a.lexing.mode == b.lexing.mode)
    {
        output.line("");
        output.mode(items);
    }
    output.line("");
    output.comments(&document.notes.after);
    output
}

/// An expression of a rule, on one line.
pub fn spelling(expr: &Expr) -> String {
    expr::piece(expr, false).flat()
}

impl Output {
    /// The place in the original of the item at an offset of the text.
    pub fn origin(&self, offset: usize) -> Span {
        let before = &self.origins[..self.origins.partition_point(|origin| origin.0 <= offset)];
        before.last().map(|origin| origin.1).unwrap_or_default()
    }

    /// The text in the style of `ll1gen fmt`. One that is past a limit of the format stays as it is.
    pub fn formatted(self) -> String {
        ll1gen_format::format_generated(&self.text).unwrap_or(self.text)
    }

    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn comments(&mut self, comments: &[String]) {
        comments.iter().for_each(|comment| self.line(comment));
    }

    fn level(&mut self, level: &Level) {
        let word = match level.fixity {
            Fixity::Left => "left",
            Fixity::Right => "right",
            Fixity::Nonassoc => "nonassoc",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
        };
        let members = Vec::from_iter(level.members.iter().map(spelling));
        self.line(&format!("{word} {};", members.join(" ")));
    }

    /// Writes some items of one mode.
    fn mode(&mut self, items: &[Item]) {
        let Some(mode) = &items[0].lexing.mode else {
            return self.items(items);
        };
        self.line(&format!("mode {mode} {{"));
        self.items(items);
        self.line("}");
    }

    /// Items of one sort stand together, up to the next with a comment above it.
    fn items(&mut self, items: &[Item]) {
        let sort = |item: &Item| (item.role.is_rule(), item.role == Role::Fragment);
        let paragraphs = items.chunk_by(|a, b| sort(a) == sort(b) && b.notes.before.is_empty());
        for paragraph in paragraphs {
            self.line("");
            for item in paragraph {
                self.comments(&item.notes.before);
                self.origins.push((self.text.len(), item.span));
                self.line(&item::item(item));
            }
        }
    }
}

//! Prints a document as a `.ll` file, in the style of our own grammars.

mod expr;
mod item;
mod layout;

use item::Written;
use layout::{Piece, WIDTH, pad, width};
use ll1gen::tooling::{Fixity, Span};

use crate::model::{Document, Expr, Item, Level, Role};

/// Heads that differ in length by more than this are not aligned.
const MOST_PADDING: usize = 16;

#[derive(Default)]
pub struct Output {
    pub text: String,
    /// Where each item starts in the text, and where the original has it.
    origins: Vec<(usize, Span)>,
}

pub fn write(document: &Document) -> Output {
    let mut output = Output::default();
    output.comments(&document.notes.before, 0);
    output.blank_line();
    for (name, value) in &document.options {
        output.text += &format!("option {name} = {value};\n");
    }
    output.blank_line();
    let first_rule = document.rules().find(|rule| rule.parameters.is_empty());
    if !matches!(&document.entries[..], [only] if first_rule.is_some_and(|rule| rule.name == *only))
    {
        let names = document.entries.iter().zip(1..).map(|(name, number)| {
            match number < document.entries.len() {
                true => Piece::Word(format!("{name},")),
                false => Piece::Word(name.clone()),
            }
        });
        output.declaration("start ", names.collect());
    }
    output.blank_line();
    output.levels(&document.levels);
    for items in document
        .items
        .chunk_by(|a, b| a.lexing.mode == b.lexing.mode)
    {
        output.blank_line();
        output.mode(items);
    }
    output.blank_line();
    output.comments(&document.notes.after, 0);
    output.text.truncate(output.text.trim_end().len());
    output.text.push('\n');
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

    fn blank_line(&mut self) {
        let is_apart =
            self.text.is_empty() || self.text.ends_with("\n\n") || self.text.ends_with("{\n");
        if !is_apart {
            self.text.push('\n');
        }
    }

    fn comments(&mut self, comments: &[String], indent: usize) {
        for comment in comments {
            if comment.is_empty() {
                self.blank_line();
            } else {
                pad(&mut self.text, indent);
                self.text += comment;
                self.text.push('\n');
            }
        }
    }

    fn declaration(&mut self, opening: &str, members: Vec<Piece>) {
        self.text += opening;
        Piece::Row(members).write(&mut self.text, 1);
        self.text += ";\n";
    }

    fn levels(&mut self, levels: &[Level]) {
        let word = |level: &Level| match level.fixity {
            Fixity::Left => "left",
            Fixity::Right => "right",
            Fixity::Nonassoc => "nonassoc",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
        };
        let longest = levels
            .iter()
            .map(|level| word(level).len())
            .max()
            .unwrap_or(0);
        for level in levels {
            let members = level
                .members
                .iter()
                .map(|member| expr::piece(member, false));
            self.declaration(&format!("{:longest$} ", word(level)), members.collect());
        }
    }

    /// Writes some items of one mode.
    fn mode(&mut self, items: &[Item]) {
        let Some(mode) = &items[0].lexing.mode else {
            return self.items(items, 0);
        };
        self.text += &format!("mode {mode} {{\n");
        self.items(items, 4);
        self.text += "}\n";
    }

    /// Items of one sort that take a line each stand together, with their `=` in a column. Others stand apart.
    fn items(&mut self, items: &[Item], indent: usize) {
        let entry = |item| {
            let written = Written::new(item);
            (item, written.line(indent), written)
        };
        let entries: Vec<_> = items.iter().map(entry).collect();
        let sort = |item: &Item| (item.role.is_rule(), item.role == Role::Fragment);
        let blocks = entries.chunk_by(|(a, a_line, _), (b, b_line, _)| {
            a_line.is_some() && b_line.is_some() && sort(a) == sort(b) && b.notes.before.is_empty()
        });
        for block in blocks {
            self.blank_line();
            let heads = block.iter().map(|(.., written)| width(&written.head));
            let shortest = heads.clone().min().unwrap_or(0);
            let aligned = heads
                .filter(|&head| head <= shortest + MOST_PADDING)
                .max()
                .unwrap_or(0);
            for (item, line, written) in block {
                self.comments(&item.notes.before, indent);
                self.origins.push((self.text.len(), item.span));
                pad(&mut self.text, indent);
                self.text += &written.head;
                match line {
                    Some(line) => {
                        if !item.alternatives.is_empty() && indent + aligned + width(line) <= WIDTH
                        {
                            pad(&mut self.text, indent + aligned);
                        }
                        self.text += line;
                    }
                    None => written.write_lines(&mut self.text, indent),
                }
                self.text += &written.trailing();
                self.text.push('\n');
            }
        }
    }
}

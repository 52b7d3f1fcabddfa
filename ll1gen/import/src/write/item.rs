//! Lays out one rule or token.

use ll1gen::tooling::quoted;

use super::expr::{inline_comment, piece};
use super::layout::{Piece, WIDTH, column, new_line, pad, width, write_choices};
use crate::model::{Alternative, Item, Role};

/// A head that ends past this column has its `=` on the next line, if the item takes several.
const LONGEST_HEAD: usize = 32;

pub(super) struct Written<'a> {
    item: &'a Item,
    /// All that comes before the `=`.
    pub head: String,
    pieces: Vec<Piece>,
}

impl<'a> Written<'a> {
    pub fn new(item: &'a Item) -> Self {
        let body = |alternative: &Alternative| piece(&alternative.body, !item.role.is_rule());
        let mut pieces: Vec<_> = item.alternatives.iter().map(body).collect();
        if let [Piece::Group(opener, choices, closer)] = &mut pieces[..]
            && (opener.as_str(), closer.as_str()) == ("(", ")")
            && is_plain(&item.alternatives[0])
        {
            pieces = std::mem::take(choices);
        }
        Self {
            item,
            head: head(item),
            pieces,
        }
    }

    /// All that comes after the head, if that fits beside it.
    pub fn line(&self, indent: usize) -> Option<String> {
        let body = match &self.item.alternatives[..] {
            [] => return Some(self.ending()),
            [only] if only.notes.before.is_empty() && self.pieces.len() == 1 => {
                self.pieces[0].flat() + &arrow(only)
            }
            all if all.iter().all(is_plain) && self.reads_well_in_a_line() => {
                Vec::from_iter(self.pieces.iter().map(Piece::flat)).join(" | ")
            }
            _ => return None,
        };
        let line = format!(" = {body}{}", self.ending());
        (indent + width(&self.head) + width(&line) <= WIDTH).then_some(line)
    }

    fn reads_well_in_a_line(&self) -> bool {
        let is_word = |piece: &Piece| matches!(piece, Piece::Word(_));
        self.pieces.len() <= 3 || self.pieces.iter().all(is_word)
    }

    fn ending(&self) -> String {
        match &self.item.lexing.switches[..] {
            [] => ";".to_string(),
            switches => format!(" -> {};", switches.join(", ")),
        }
    }

    /// The comments at the end of its last line.
    pub fn trailing(&self) -> String {
        let of_last = self
            .item
            .alternatives
            .last()
            .map_or(&[][..], |last| &last.notes.after);
        trailing(of_last.iter().chain(&self.item.notes.after))
    }

    /// Adds all that comes after the head, on several lines.
    pub fn write_lines(&self, out: &mut String, indent: usize) {
        let alternatives = &self.item.alternatives;
        let opens_with_comment = alternatives
            .first()
            .is_some_and(|first| !first.notes.before.is_empty());
        let is_broken = column(out) > LONGEST_HEAD || opens_with_comment;
        let bar = if is_broken {
            indent + 4
        } else {
            column(out) + 1
        };
        let ending = self.ending();
        if alternatives.iter().all(is_plain) {
            start(out, "= ", bar, is_broken);
            write_choices(out, &self.pieces, bar, width(&ending));
            return *out += &ending;
        }
        let arrows = self.arrow_column(bar);
        for (index, (alternative, piece)) in alternatives.iter().zip(&self.pieces).enumerate() {
            for comment in alternative
                .notes
                .before
                .iter()
                .filter(|comment| !comment.is_empty())
            {
                new_line(out, bar);
                *out += comment;
            }
            start(
                out,
                if index == 0 { "= " } else { "| " },
                bar,
                is_broken || index > 0,
            );
            let arrow = arrow(alternative);
            piece.write(out, width(&arrow) + width(&ending));
            if !arrow.is_empty() {
                pad(out, arrows);
            }
            *out += &arrow;
            match index + 1 == alternatives.len() {
                true => *out += &ending,
                false => *out += &trailing(alternative.notes.after.iter()),
            }
        }
    }

    /// Where the arrows stand: after the longest named alternative that leaves room for every name.
    fn arrow_column(&self, bar: usize) -> usize {
        let alternatives = self.item.alternatives.iter();
        let longest_arrow = alternatives
            .clone()
            .map(|alternative| width(&arrow(alternative)))
            .max();
        let named = alternatives
            .zip(&self.pieces)
            .filter(|(alternative, _)| alternative.name.is_some());
        let ends = named.map(|(_, piece)| bar + 2 + width(&piece.flat()));
        ends.filter(|end| end + longest_arrow.unwrap_or(0) < WIDTH)
            .max()
            .unwrap_or(0)
    }
}

fn start(out: &mut String, sign: &str, bar: usize, is_on_new_line: bool) {
    match is_on_new_line {
        true => new_line(out, bar),
        false => pad(out, bar),
    }
    *out += sign;
}

fn is_plain(alternative: &Alternative) -> bool {
    alternative.name.is_none() && alternative.notes.is_empty()
}

fn arrow(alternative: &Alternative) -> String {
    alternative
        .name
        .as_ref()
        .map_or_else(String::new, |name| format!(" -> {name}"))
}

fn trailing<'a>(comments: impl Iterator<Item = &'a String>) -> String {
    let written = comments.filter(|comment| !comment.is_empty());
    let on_one_line = |comment: &String| match comment.contains('\n') {
        true => format!(" {}", inline_comment(comment)),
        false => format!(" {comment}"),
    };
    written.map(on_one_line).collect()
}

fn head(item: &Item) -> String {
    let mut head = match item.role {
        Role::Rule | Role::Hidden => "",
        Role::Token => "token ",
        Role::Skip => "skip  ",
        Role::Fragment => "fragment ",
    }
    .to_string();
    head += &item.name;
    if !item.parameters.is_empty() {
        head += &format!("<{}>", item.parameters.join(", "));
    }
    if item.lexing.priority != 0 {
        head += &format!(" @priority({})", item.lexing.priority);
    }
    if let Some(shown) = &item.lexing.shown {
        head += &format!(" @shown({})", quoted(shown));
    }
    head
}

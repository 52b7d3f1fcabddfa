//! Writes one rule or token. Only its comments break its line.

use ll1gen::tooling::quoted;

use super::expr::{inline_comment, piece};
use super::piece::Piece;
use crate::model::{Alternative, Item, Role};

pub(super) fn item(item: &Item) -> String {
    let mut text = head(item);
    let mut comments_due = String::new();
    for (index, alternative) in item.alternatives.iter().enumerate() {
        if !comments_due.is_empty() {
            text += &format!("{comments_due}\n");
        }
        for comment in written(&alternative.notes.before) {
            text += &format!(
                "{}{comment}\n",
                if text.ends_with('\n') { "" } else { "\n" }
            );
        }
        text += if index == 0 { " = " } else { " | " };
        text += &body(item, alternative);
        if let Some(name) = &alternative.name {
            text += &format!(" -> {name}");
        }
        comments_due = trailing(&alternative.notes.after);
    }
    if !item.lexing.switches.is_empty() {
        text += &format!(" -> {}", item.lexing.switches.join(", "));
    }
    format!("{text};{comments_due}{}", trailing(&item.notes.after))
}

/// A choice that is all of an item needs no brackets.
fn body(item: &Item, alternative: &Alternative) -> String {
    let is_all =
        item.alternatives.len() == 1 && alternative.name.is_none() && alternative.notes.is_empty();
    match piece(&alternative.body, !item.role.is_rule()) {
        Piece::Group(opener, choices, closer) if is_all && opener == "(" && closer == ")" => {
            Piece::Group(String::new(), choices, String::new()).flat()
        }
        other => other.flat(),
    }
}

/// An empty comment stands for an empty line.
fn written(comments: &[String]) -> impl Iterator<Item = &String> {
    comments.iter().filter(|comment| !comment.is_empty())
}

fn trailing(comments: &[String]) -> String {
    let on_one_line = |comment: &String| match comment.contains('\n') {
        true => format!(" {}", inline_comment(comment)),
        false => format!(" {comment}"),
    };
    written(comments).map(on_one_line).collect()
}

fn head(item: &Item) -> String {
    let mut head = match item.role {
        Role::Rule | Role::Hidden => "",
        Role::Token => "token ",
        Role::Skip => "skip ",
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

//! A backtracking search: a drawing if it is small, and an indented list if it is not.

use super::markup::escape;
use super::tree;
use crate::course::search::Fate;
use crate::show::search_tree::{Form, SearchTree};

/// With more forms than this, a drawing is many screens wide.
const MOST_DRAWN: usize = 25;
/// Deeper forms are indented no further.
const MOST_INDENT: usize = 60;

pub fn draw(search: &SearchTree) -> String {
    let class = |form: &Form| match form.fate {
        Fate::Expanded => "rule",
        Fate::DeadEnd => "dead",
        Fate::Found => "found",
    };
    if search.forms.len() <= MOST_DRAWN {
        let node = |form: &Form| tree::Node {
            depth: form.depth,
            label: format!("{}. {}", form.number, form.text),
            class: class(form),
        };
        let drawn = tree::draw(&Vec::from_iter(search.forms.iter().map(node)));
        return format!("<div class=\"scroll\">{drawn}</div>\n");
    }
    let row = |form: &Form| {
        format!(
            "<li class=\"{}\" value=\"{}\" style=\"padding-left: {}ch\">{} <small>{}</small></li>\n",
            class(form),
            form.number,
            form.depth.min(MOST_INDENT),
            escape(&form.text),
            search.remark(form),
        )
    };
    let rows = String::from_iter(search.forms.iter().map(row));
    format!("<div class=\"scroll\"><ol class=\"forms\">\n{rows}</ol></div>\n")
}

//! Lays out what comes after the head of a rule or token.

use super::declaration::Definition;
use super::page::{Page, WIDTH, width};
use super::piece::{Choice, are_short, flat_choices, flat_row, write_choices, write_row};

/// A head that ends past this column has its `=` on the next line, if its definition takes several.
const LONGEST_HEAD: usize = 28;
/// More alternatives than this get a line each, unless they are short.
const MOST_IN_A_LINE: usize = 3;

impl Definition {
    /// All that comes after the head, if that may be one line.
    pub fn line(&self) -> Option<String> {
        let choices = &self.choices[..];
        let reads_well =
            !self.has_arrows() && (choices.len() <= MOST_IN_A_LINE || are_short(choices));
        match choices {
            [] => Some(self.ending.clone()),
            _ if reads_well || choices.len() == 1 => {
                Some(format!(" = {}{}", flat_choices(choices)?, self.ending))
            }
            _ => None,
        }
    }

    fn has_arrows(&self) -> bool {
        self.choices.iter().any(|choice| choice.arrow.is_some())
    }

    /// Adds it after its head. `column` is where the heads around it end.
    pub fn write(&self, page: &mut Page, indent: usize, column: usize) {
        let is_supplied = self.choices.is_empty();
        let line = self.line();
        if let Some(line) = line.filter(|line| is_supplied || page.has_room(width(line))) {
            if !is_supplied && column + width(&line) <= WIDTH {
                page.pad(column);
            }
            return page.push(&line);
        }
        let above = &self.choices[0].before;
        if page.column() > LONGEST_HEAD || !above.is_empty() {
            for comment in above {
                page.comment_line(comment, indent + 4);
            }
            page.new_line(indent + 4);
        } else {
            if column <= LONGEST_HEAD {
                page.pad(column);
            }
            page.push(" ");
        }
        let bar = page.column();
        page.push("= ");
        if self.has_arrows() {
            self.write_named(page, bar);
        } else {
            write_choices(page, &self.choices, bar, width(&self.ending));
        }
        page.reopen(bar);
        page.push(&self.ending);
    }

    /// Writes an alternative a line, with the arrows in a column.
    fn write_named(&self, page: &mut Page, bar: usize) {
        let arrows = self.arrow_column(bar);
        for (index, choice) in self.choices.iter().enumerate() {
            if index > 0 {
                for comment in &choice.before {
                    page.comment_line(comment, bar);
                }
                page.new_line(bar);
                page.push("| ");
            }
            write_row(page, &choice.row, arrow_width(choice) + width(&self.ending));
            if let Some(arrow) = &choice.arrow {
                page.reopen(bar + 2);
                page.space();
                page.pad(arrows + 1);
                page.push(arrow);
            }
            for comment in &choice.after {
                page.comment(comment, bar);
            }
        }
    }

    /// Where the longest named alternative ends, of those that leave room for every name.
    fn arrow_column(&self, bar: usize) -> usize {
        let longest_arrow = self.choices.iter().map(arrow_width).max().unwrap_or(0);
        let named = self.choices.iter().filter(|choice| choice.arrow.is_some());
        let ends = named.filter_map(|choice| Some(bar + 2 + width(&flat_row(&choice.row)?)));
        let fitting = ends.filter(|end| end + longest_arrow < WIDTH);
        fitting.max().unwrap_or(0)
    }
}

/// With the space before it.
fn arrow_width(choice: &Choice) -> usize {
    choice.arrow.as_ref().map_or(0, |arrow| 1 + width(arrow))
}

//! Writes declarations in paragraphs. Neighbours of one sort have their `=`, or their operators, in a column.

use super::comments::Comment;
use super::declaration::{Block, Declaration, Definition, Form};
use super::page::{Page, WIDTH, width};
use super::piece::write_row;

/// A head is not aligned with others if it is longer than the shortest by more than this.
const MOST_PADDING: usize = 16;
const MODE_INDENT: usize = 4;

/// Where the empty lines between declarations go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paragraphs {
    AsWritten,
    /// Also around each definition that takes several lines.
    AroundLongItems,
}

#[derive(PartialEq, Eq)]
enum Sort {
    Rule,
    Token,
    Fragment,
    Level,
    Other,
}

pub(super) fn write(file: &Block, paragraphs: Paragraphs) -> String {
    let mut writer = Writer {
        page: Page::default(),
        paragraphs,
        indent: 0,
    };
    writer.block(file);
    let mut text = writer.page.text;
    text.truncate(text.trim_end().len());
    if !text.is_empty() {
        text.push('\n');
    }
    text
}

struct Writer {
    page: Page,
    paragraphs: Paragraphs,
    indent: usize,
}

impl Writer {
    fn block(&mut self, block: &Block) {
        let indent = self.indent;
        let is_set_apart = {
            let paragraphs = self.paragraphs;
            move |own: &Declaration| {
                paragraphs == Paragraphs::AroundLongItems && own.is_long(indent)
            }
        };
        let runs = block.declarations.chunk_by(|above, below| {
            let is_apart = below.opens_paragraph() || is_set_apart(above) || is_set_apart(below);
            above.sort() == below.sort() && !is_apart
        });
        let mut follows_long = false;
        for run in runs {
            let is_long = is_set_apart(&run[0]);
            if is_long || follows_long {
                self.page.gap();
            }
            follows_long = is_long;
            self.run(run);
        }
        self.comments_above(&block.after);
    }

    /// Writes declarations that are aligned with each other.
    fn run(&mut self, run: &[Declaration]) {
        let longest_role = run.iter().map(|own| own.role().len()).max().unwrap_or(0);
        let heads: Vec<_> = run.iter().map(|own| own.head(longest_role)).collect();
        let widths = heads.iter().map(|head| width(head));
        let shortest = widths.clone().min().unwrap_or(0);
        let aligned = widths.filter(|&own| own <= shortest + MOST_PADDING).max();
        let column = self.indent + aligned.unwrap_or(0);
        for (declaration, head) in run.iter().zip(&heads) {
            self.comments_above(&declaration.before);
            if declaration.has_gap {
                self.page.gap();
            }
            self.page.new_line(self.indent);
            self.page.push(head);
            self.rest(&declaration.form, column);
            for comment in &declaration.after {
                self.page.comment(comment, self.indent);
            }
        }
    }

    /// Writes what comes after a head.
    fn rest(&mut self, form: &Form, column: usize) {
        match form {
            Form::Definition(definition) => definition.write(&mut self.page, self.indent, column),
            Form::List {
                is_level, members, ..
            } => {
                if *is_level {
                    self.page.pad(column);
                }
                self.page.push(" ");
                write_row(&mut self.page, members, ";".len());
                self.page.push(";");
            }
            Form::Mode {
                comments, block, ..
            } => {
                self.indent = MODE_INDENT;
                for comment in comments {
                    self.page.comment(comment, self.indent);
                }
                self.block(block);
                self.indent = 0;
                self.page.new_line(0);
                self.page.push("}");
            }
        }
    }

    fn comments_above(&mut self, comments: &[Comment]) {
        for comment in comments {
            if comment.has_gap_before {
                self.page.gap();
            }
            self.page.comment_line(comment, self.indent);
        }
    }
}

impl Declaration {
    fn opens_paragraph(&self) -> bool {
        self.has_gap || self.before.iter().any(|comment| comment.has_gap_before)
    }

    fn definition(&self) -> Option<&Definition> {
        match &self.form {
            Form::Definition(definition) => Some(definition),
            _ => None,
        }
    }

    fn role(&self) -> &str {
        self.definition().map_or("", |definition| &definition.role)
    }

    fn sort(&self) -> Sort {
        match (&self.form, self.role()) {
            (Form::Definition(_), "") => Sort::Rule,
            (Form::Definition(_), "fragment") => Sort::Fragment,
            (Form::Definition(_), _) => Sort::Token,
            (Form::List { is_level: true, .. }, _) => Sort::Level,
            _ => Sort::Other,
        }
    }

    /// All before the `=` or the members, with its role padded to a width.
    fn head(&self, role_width: usize) -> String {
        match &self.form {
            Form::Definition(Definition { role, head, .. }) if role.is_empty() => head.clone(),
            Form::Definition(Definition { role, head, .. }) => format!("{role:role_width$} {head}"),
            Form::List { word, .. } => word.clone(),
            Form::Mode { opening, .. } => opening.clone(),
        }
    }

    /// Whether it is a definition that takes several lines.
    fn is_long(&self, indent: usize) -> bool {
        let fits = |line: String| indent + width(&self.head(0)) + width(&line) <= WIDTH;
        self.definition()
            .is_some_and(|definition| !definition.line().is_some_and(fits))
    }
}

//! What a parser makes of an input, written as an expectation is.

use ll1gen::tooling::printable;
use ll1gen_runtime::{Element, Error, Grammar, Node, Tree};

const ACCEPTED: &str = "accepted";
const REJECTED: &str = "rejected";
const ERROR: &str = "error at ";
const DEPTH: &str = "[depth ";

/// Deeper lines give their depth as a number, so that the text stays linear in the size of the tree.
const MAX_INDENT: usize = 40;

/// The labelled tree of an input, or its errors. See [`check_with`](crate::check_with) for an example.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) is_accepted: bool,
    pub(crate) lines: Vec<String>,
}

impl Outcome {
    /// The outcome for a result of `parse_recovering`.
    ///
    /// ```
    /// let sums = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// let outcome = ll1gen_test::Outcome::of(&sums.parse_recovering("x+"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of<G: Grammar, const ENTRY: usize>(
        (tree, errors): &(Tree<'_, G, ENTRY>, Vec<Error<G>>),
    ) -> Self {
        let is_accepted = errors.is_empty();
        let lines = match is_accepted {
            true => tree_lines(tree.root()),
            false => errors.iter().map(error_line).collect(),
        };
        Self { is_accepted, lines }
    }

    /// The outcome that says only whether the input is valid.
    #[doc(hidden)]
    pub fn verdict(&self) -> Self {
        let word = if self.is_accepted { ACCEPTED } else { REJECTED };
        Self {
            lines: vec![word.into()],
            ..*self
        }
    }
}

/// Whether an expectation says only that its input is valid, or that it is not.
pub fn is_verdict(lines: &[String]) -> bool {
    lines == [ACCEPTED] || lines == [REJECTED]
}

/// Whether a line can come after some lines of an expectation.
pub fn can_follow(lines: &[String], line: &str) -> bool {
    match lines.first() {
        None => !matches!(line.trim().split_once(' '), Some((ACCEPTED | REJECTED, _))),
        Some(first) if first.starts_with(ERROR) => line.starts_with(ERROR),
        Some(_) => line.starts_with([' ', '\t']) || line.starts_with(DEPTH),
    }
}

fn error_line<G: Grammar>(error: &Error<G>) -> String {
    let (line, column) = (error.line(), error.column());
    let text = format!("{ERROR}{line}:{column}: {}", error.message());
    printable(text.trim_end())
}

fn tree_lines<G: Grammar>(root: Node<'_, G>) -> Vec<String> {
    let mut lines = vec![describe(Element::Node(root))];
    let mut open = vec![root.labelled_children()];
    while let Some(siblings) = open.last_mut() {
        let Some((label, child)) = siblings.next() else {
            open.pop();
            continue;
        };
        let indentation = match open.len() {
            depth @ ..=MAX_INDENT => "  ".repeat(depth),
            depth => format!("{DEPTH}{depth}] "),
        };
        let label = label.map(|label| format!("{label}: ")).unwrap_or_default();
        lines.push(indentation + &label + &describe(child));
        open.extend(child.as_node().map(|node| node.labelled_children()));
    }
    // A rule may have the name of a verdict.
    if is_verdict(&lines) {
        lines[0].insert(0, '\\');
    }
    lines
}

/// A node or token as `ll1gen parse` prints it, but without offsets. Those would change with each edit of the input.
fn describe<G: Grammar>(element: Element<'_, G>) -> String {
    let description = match element {
        Element::Node(node) => match node.alternative() {
            Some(alternative) => format!("{}:{alternative}", node.rule()),
            None => node.rule().into(),
        },
        Element::Token(token) if token.name() == token.text() => format!("{:?}", token.text()),
        Element::Token(token) => format!("{} {:?}", token.name(), token.text()),
    };
    // Otherwise a symbol such as the `#` of a `.bnf` file could make its line look like a comment.
    match description.starts_with(['#', '/', '=', '-']) {
        true => format!("\\{}", printable(&description)),
        false => printable(&description),
    }
}

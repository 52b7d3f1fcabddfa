//! Shows how an outcome differs from its expectation.

use std::time::{Duration, Instant};

use ll1gen::tooling::printable;
use similar::{Algorithm, ChangeTag, capture_diff_slices_deadline, group_diff_ops};

/// The unchanged lines on each side of a change.
const CONTEXT: usize = 2;
const MAX_LINES: usize = 24;
/// After this time the diff is still right, but may be longer than it need be.
const PATIENCE: Duration = Duration::from_secs(1);

/// The first lines of a diff. `-` marks those that were expected, and `+` those that came in their place.
pub fn diff(expected: &[String], actual: &[String], has_colour: bool) -> String {
    let deadline = Some(Instant::now() + PATIENCE);
    let operations = capture_diff_slices_deadline(Algorithm::Myers, expected, actual, deadline);
    let mut lines = Vec::new();
    for group in group_diff_ops(operations, CONTEXT) {
        if !lines.is_empty() {
            lines.push("  ...".to_string());
        }
        let changes = group
            .iter()
            .flat_map(|own| own.iter_changes(expected, actual));
        lines.extend(changes.map(|change| {
            let text = printable(&change.value());
            match (change.tag(), has_colour) {
                (ChangeTag::Equal, _) => format!("  {text}"),
                (ChangeTag::Delete, false) => format!("- {text}"),
                (ChangeTag::Insert, false) => format!("+ {text}"),
                (ChangeTag::Delete, true) => format!("\x1b[31m- {text}\x1b[0m"),
                (ChangeTag::Insert, true) => format!("\x1b[32m+ {text}\x1b[0m"),
            }
        }));
    }
    if lines.len() > MAX_LINES {
        let rest = lines.drain(MAX_LINES - 1..).count();
        lines.push(format!("  ... and {rest} more lines"));
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

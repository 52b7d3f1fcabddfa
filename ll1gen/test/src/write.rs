//! Changes the text of a `.lltest` file, and leaves all other bytes of it alone.

use crate::case::Case;
use crate::escapes::escape;
use crate::outcome::Outcome;
use crate::read::{SHORTEST_FENCE, first_line_end, read};

/// The text with new expectations for some of its cases, which must be in order.
pub fn with_expectations(text: &str, changes: &[(&Case, Vec<String>)]) -> String {
    let (mut changed, mut copied) = (String::new(), 0);
    for (Case { slot, .. }, expectation) in changes {
        changed += &text[copied..slot.bytes.start];
        if !changed.ends_with(['\r', '\n']) {
            changed += slot.line_end;
        }
        let separator = slot.missing_separator.iter();
        for line in separator.chain(expectation).chain(&slot.comments) {
            changed += line;
            changed += slot.line_end;
        }
        copied = slot.bytes.end;
    }
    changed + &text[copied..]
}

/// The text with one more case at its end, which expects an outcome. The new lines end as the text's first line does.
///
/// # Errors
/// If the text cannot be read, or the name would not be read back as it is.
pub fn with_new_case(
    text: &str,
    name: &str,
    start: Option<&str>,
    input: &str,
    outcome: &Outcome,
) -> Result<String, String> {
    read(text).map_err(|fault| format!("line {}: {}", fault.line, fault.message))?;
    let line_end = first_line_end(text);

    let escaped = escape(input);
    let signs_at_start = |line: &str| line.len() - line.trim_start_matches(['=', '-']).len();
    let longest = input.lines().map(signs_at_start).max().unwrap_or(0);
    let fence = SHORTEST_FENCE.max(longest + 1);
    let mut header = format!("{} {}", "=".repeat(fence), name.trim());
    header.extend(start.map(|rule| format!(" @start({rule})")));
    header.extend(escaped.is_some().then_some(" @escaped"));
    let input = escaped.as_deref().unwrap_or(input);
    let (separator, expectation) = ("-".repeat(fence), outcome.lines.join("\n"));
    let case = format!("{header}\n{input}\n{separator}\n{expectation}\n");
    match read(&case).as_deref() {
        Ok([only]) if only.name == name.trim() => {}
        _ => {
            return Err("a case needs a name of one line, in which no word starts with `@`".into());
        }
    }

    let gap = match text {
        "" => "",
        _ if text.ends_with(['\r', '\n']) => "\n",
        _ => "\n\n",
    };
    Ok(text.to_string() + &format!("{gap}{case}").replace('\n', line_end))
}

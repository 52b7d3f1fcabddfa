//! Makes a grammar's `///` comments safe as Rust documentation.
//!
//! rustdoc runs an indented or fenced block as a test, and warns of `[expr]`, `<b>` and a bare
//! address. In a grammar these are only text. So every block becomes a `text` block, and other lines
//! are escaped, apart from inline code and links to the web.

/// Markdown that shows `text`, and gives rustdoc nothing to run or to resolve.
pub(super) fn inert(text: &str) -> String {
    let text = text.replace('\t', "    ");
    let mut lines = text.lines().peekable();
    let mut output = Vec::new();
    while let Some(line) = lines.next() {
        if let Some(fence) = opening_fence(line) {
            let inside = lines
                .by_ref()
                .take_while(|line| !line.trim().starts_with(fence));
            output.push(text_block(&inside.collect::<Vec<_>>()));
        } else if let Some(first) = indented(line) {
            let mut inside = vec![first];
            while let Some(next) = lines.peek().and_then(|line| indented(line)) {
                inside.push(next);
                lines.next();
            }
            output.push(text_block(&inside));
        } else {
            output.push(prose(line.trim()));
        }
    }
    output.join("\n")
}

/// The backticks or tildes of a line that opens a fenced block.
fn opening_fence(line: &str) -> Option<&str> {
    let line = line.trim();
    let mark = line.chars().next().filter(|mark| "`~".contains(*mark))?;
    let (fence, language) = line.split_at(run_length(line, mark));
    (fence.len() >= 3 && !language.contains('`')).then_some(fence)
}

fn indented(line: &str) -> Option<&str> {
    line.strip_prefix("    ")
        .filter(|rest| !rest.trim().is_empty())
}

fn run_length(text: &str, mark: char) -> usize {
    text.len() - text.trim_start_matches(mark).len()
}

/// The longest run of backticks in a text.
pub(super) fn most_backticks(text: &str) -> usize {
    let runs = text.split(|character| character != '`');
    runs.map(str::len).max().unwrap_or(0)
}

fn text_block(lines: &[&str]) -> String {
    let inside = lines.join("\n");
    let fence = "`".repeat(most_backticks(&inside).max(2) + 1);
    format!("{fence}text\n{inside}\n{fence}")
}

fn prose(mut rest: &str) -> String {
    let mut output = String::new();
    while let Some(character) = rest.chars().next() {
        if let Some(length) = code_length(rest).or_else(|| link_length(rest)) {
            output.push_str(&rest[..length]);
            rest = &rest[length..];
        } else if let Some(length) = address_length(rest) {
            output.push_str(&format!("<{}>", &rest[..length]));
            rest = &rest[length..];
        } else {
            if "\\`[]<>~".contains(character) {
                output.push('\\');
            }
            // Several spaces after a list's bullet would open a block.
            if character != ' ' || !output.ends_with(' ') {
                output.push(character);
            }
            rest = &rest[character.len_utf8()..];
        }
    }
    output
}

/// The length of the inline code that a text starts with.
fn code_length(text: &str) -> Option<usize> {
    let opener = Some(run_length(text, '`')).filter(|&length| length > 0)?;
    let mut end = opener;
    loop {
        end += text[end..].find('`')?;
        let closer = run_length(&text[end..], '`');
        end += closer;
        if closer == opener {
            return Some(end);
        }
    }
}

/// The length of the `[words](address)` or `<address>` that a text starts with.
fn link_length(text: &str) -> Option<usize> {
    let (start, closer) = if text.starts_with('<') {
        (1, '>')
    } else {
        let words = text.strip_prefix('[')?.find(['[', ']', '<', '`', '\\'])?;
        let address = text[1 + words..].strip_prefix("](")?;
        (text.len() - address.len(), ')')
    };
    let end = start + address_length(&text[start..])?;
    text[end..].starts_with(closer).then_some(end + 1)
}

/// The length of the web address that a text starts with, without the punctuation after it.
fn address_length(text: &str) -> Option<usize> {
    if !text.starts_with("https://") && !text.starts_with("http://") {
        return None;
    }
    let ends = |character: char| character.is_whitespace() || "<>()[]`\"\\".contains(character);
    let address = text.split(ends).next()?;
    Some(address.trim_end_matches(['.', ',', ';', ':']).len())
}

#[cfg(test)]
mod tests {
    use super::inert;

    #[test]
    fn blocks_become_text_blocks() {
        assert_eq!(
            inert("Use:\n\n    a = 1\n    b"),
            "Use:\n\n```text\na = 1\nb\n```"
        );
        assert_eq!(
            inert("~~~rust\n``` x\n~~~\nend"),
            "````text\n``` x\n````\nend"
        );
    }

    #[test]
    fn brackets_are_escaped_outside_code_and_links() {
        assert_eq!(inert("a[0] `b[1]` <i>"), r"a\[0\] `b[1]` \<i\>");
        assert_eq!(
            inert("[spec](https://a.example/b), https://c.example."),
            "[spec](https://a.example/b), <https://c.example>."
        );
    }
}

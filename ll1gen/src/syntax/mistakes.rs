//! Explains an item of a `.ll` file that cannot be read, above all where it is written for another tool.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};

use super::readers::ll::{Parser, Rule};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;

/// The cause and the fix of a `~` that is not before its operand.
pub(super) const TILDE: (&str, &str) = (
    "a sequence needs no `~`",
    "write its parts side by side. For any token but `x`, write `~x` with a space before it and none after",
);

/// The error in the text that starts at `junk`.
pub(super) fn explain(text: &str, junk: Span) -> Option<Diagnostic> {
    let start = junk.start as usize;
    let error = Parser::parse(Rule::retry, &text[start..]).err()?;
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let expected = match error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives,
        ErrorVariant::CustomError { .. } => Vec::new(),
    };
    let (before, rest) = text.split_at(start + offset);
    let span = |length| Span::new(junk.file, before.len(), before.len() + length);
    let first = rest.chars().next();
    let error = |length, message: &str| Diagnostic::new(Code::Syntax, span(length), message);
    let known = nameless_token(before, rest, junk.file)
        .or_else(|| sign_before_guard(before, rest, junk.file))
        .or_else(|| misplaced_reuse(text, junk, before.len()));
    if known.is_some() {
        return known;
    }
    if expected.contains(&Rule::equals)
        && let Some(arrow) = ["::=", ":=", "->", "=>", "<-", ":", "→"]
            .into_iter()
            .find(|arrow| rest.starts_with(arrow))
    {
        let help = "write `name = ... ;`. A file that ends in `.bnf` can use `->` or `::=`, with a rule a line";
        return Some(
            error(
                arrow.len(),
                &format!("a definition takes `=`, not `{arrow}`"),
            )
            .help(help),
        );
    }
    // The reader gets past a bracket that could open a count or a setting, and fails inside it.
    if let Some(bracket) = before.trim_end().strip_suffix(['{', '['])
        && expected
            .iter()
            .all(|wanted| matches!(wanted, Rule::sign | Rule::setting))
        && let Some(character) = before[bracket.len()..].chars().next()
        && let Some((message, help)) = foreign(character, bracket, "", false)
    {
        let span = Span::new(junk.file, bracket.len(), bracket.len() + 1);
        return Some(Diagnostic::new(Code::Syntax, span, message).help(help));
    }
    if let Some((message, help)) = first.and_then(|first| foreign(first, before, rest, offset == 0))
    {
        return Some(error(first.map_or(0, char::len_utf8), message).help(help));
    }
    if expected.contains(&Rule::end)
        && (first.is_none_or(|first| first.is_alphabetic() || "_=}".contains(first)))
    {
        let end = end_of_item(text, start, before.len());
        return Some(
            Diagnostic::new(
                Code::Syntax,
                Span::new(junk.file, end, end),
                "a `;` is missing",
            )
            .help("end every declaration with `;`"),
        );
    }
    let found = first.map_or_else(
        || "the end of the file".to_string(),
        |first| format!("`{}`", first.escape_debug()),
    );
    let wanted = if offset == 0 {
        "a rule or a declaration".to_string()
    } else {
        describe(&expected)
    };
    Some(error(
        first.map_or(0, char::len_utf8),
        &format!("expected {wanted}, found {found}"),
    ))
}

pub(super) fn starts_with_word(text: &str, word: &str) -> bool {
    let is_letter = |next: char| next.is_alphanumeric() || next == '_';
    text.strip_prefix(word)
        .is_some_and(|rest| !rest.starts_with(is_letter))
}

/// The error for `import ... as`, and for a misplaced `use`, `extend` or `override`. The reader has failed at the
/// offset `failure`.
fn misplaced_reuse(text: &str, junk: Span, failure: usize) -> Option<Diagnostic> {
    let (item, rest) = (&text[junk.start as usize..], &text[failure..]);
    let word_at = |start: usize, word: &str| Span::new(junk.file, start, start + word.len());
    let first_word = |word| word_at(junk.start as usize, word);
    let is_in_use = |before: &str| {
        before
            .rsplit([';', '{'])
            .next()
            .is_some_and(|last| starts_with_word(last.trim_start(), "use"))
    };
    let is_token = |rest: &str| Parser::parse(Rule::token, rest.trim_start()).is_ok();
    let (span, message, help) = if starts_with_word(item, "import") && starts_with_word(rest, "as")
    {
        (
            word_at(failure, "as"),
            "an import has no name, since all files share their names",
            "to change an imported definition, write `extend rule = ...;` or `override rule = ...;`",
        )
    } else if Parser::parse(Rule::sharing, item).is_ok() {
        (
            first_word("use"),
            "`use` can stand only inside a `mode` block",
            "to share a token, write `mode name { use TOKEN; }`. To read another file, write `import \"file.ll\";`",
        )
    } else if starts_with_word(item, "mode") && starts_with_word(rest, "override") {
        (
            word_at(failure, "override"),
            "`override` cannot stand inside a `mode` block",
            "write it outside: an overridden token stays in its modes",
        )
    } else if starts_with_word(item, "mode") && rest.starts_with(',') && is_in_use(&text[..failure])
    {
        (
            word_at(failure, ","),
            "the tokens of `use` have no commas between them",
            "write only spaces between them",
        )
    } else if item.strip_prefix("extend").is_some_and(is_token) {
        (
            first_word("extend"),
            "only a rule can be extended",
            "give the token a whole new pattern, with `override`",
        )
    } else {
        return None;
    };
    Some(Diagnostic::new(Code::Syntax, span, message).help(help))
}

/// The error for the escape that `text` starts with. `backslash` is its first character.
pub(super) fn bad_escape(text: &str, backslash: Span) -> Diagnostic {
    let digits = text.strip_prefix("\\x").and_then(|rest| rest.get(..2));
    match digits.filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit())) {
        Some(digits) => {
            let span = Span { end: backslash.start + 4, ..backslash };
            Diagnostic::new(Code::Syntax, span, r"a `\x` escape goes only up to `\x7F`")
                .note("a parser reads UTF-8 text, so a literal holds characters and not bytes")
                .help(format!("for the character U+00{}, write `\\u{{{digits}}}`", digits.to_uppercase()))
        }
        None => Diagnostic::new(Code::Syntax, backslash, "this escape is not valid").help(
            r#"the escapes are \n \r \t \0 \\ \" \' \x7F and \u{1F600}; a pattern goes between slashes"#,
        ),
    }
}

/// The error for a `!`, `&` or `~` that ends `before`, if a word with `@` starts `rest`.
fn sign_before_guard(before: &str, rest: &str, file: u32) -> Option<Diagnostic> {
    let ahead = before.trim_end().strip_suffix(['!', '&', '~'])?;
    let sign = before[ahead.len()..].chars().next()?;
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    let word = rest
        .strip_prefix('@')?
        .split(|character| !is_letter(character))
        .next()?;
    let help = match (sign, word) {
        ('&', "new_line" | "same_line" | "adjacent" | "if") => {
            "remove the `&`: this is a guard already"
        }
        (_, "new_line") => "its opposite is `@same_line`",
        (_, "same_line") => "its opposite is `@new_line`",
        (_, "if") => "the opposite of `@if(name)` is `@if(!name)`",
        (_, "adjacent") => {
            "no guard asks for a space. Open the other alternative with `@commit @adjacent`, and this one gets only the rest"
        }
        _ => return None,
    };
    let span = Span::new(file, ahead.len(), before.len() + 1 + word.len());
    let message = format!("`{sign}` takes a token, and cannot stand before `@{word}`");
    Some(Diagnostic::new(Code::Syntax, span, message).help(help))
}

/// The error for a declaration that goes from its first word straight to a pattern, as `token "{";` does.
fn nameless_token(before: &str, rest: &str, file: u32) -> Option<Diagnostic> {
    let mut words = before
        .trim_end()
        .rsplit(|character: char| character.is_whitespace() || ";{}".contains(character));
    let role = words
        .next()
        .filter(|word| ["token", "skip", "fragment"].contains(word))?;
    let parsed = Parser::parse(Rule::literal, rest).or_else(|_| Parser::parse(Rule::regex, rest));
    let pattern = parsed.ok()?.next()?.as_str();
    let span = Span::new(file, before.len(), before.len() + pattern.len());
    let mut error = Diagnostic::new(
        Code::Syntax,
        span,
        format!("`{role}` needs a name before its pattern"),
    );
    if role == "token" && !pattern.starts_with('/') {
        error = error.note(format!(
            "rules can write {pattern} with or without such a declaration"
        ));
    }
    Some(error.help(format!(
        "start the declaration with `{role} NAME = {pattern}`"
    )))
}

/// Where the item most likely ends: on the last line of code before the one that could not be read.
fn end_of_item(text: &str, start: usize, failure: usize) -> usize {
    let mut item = &text[start..failure];
    if !text[failure..].is_empty()
        && let Some((earlier, _)) = item.rsplit_once('\n')
    {
        item = earlier;
    }
    while let Some((earlier, last)) = item.trim_end().rsplit_once('\n')
        && last.trim_start().starts_with("//")
    {
        item = earlier;
    }
    start + item.trim_end().len()
}

/// The cause and the fix of a character that has no place here.
fn foreign(
    character: char,
    before: &str,
    rest: &str,
    opens_item: bool,
) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
            ("these are curly quotes", "write straight quotes: \"...\"")
        }
        '"' | '\'' if Parser::parse(Rule::literal, rest).is_err() => (
            "this literal is not closed on its line",
            "close it, and write a line break in it as `\\n`",
        ),
        '{' if before.trim_end().ends_with(['=', '_']) => {
            ("a rule's body has no braces", "write `name = a b | c;`")
        }
        '{' => (
            "braces in a rule hold only a count",
            "repeat with `(...)*`, `x{4}` or `x{1,3}`. Code goes in the `Actions` trait, not in the grammar",
        ),
        '[' => (
            "square brackets in a rule only set flags, as in `expr[-structs]`",
            "write `(...)?` for an option, or `token NAME = /[...]/;` for a class",
        ),
        '~' => TILDE,
        '%' if rest.starts_with("%prec") => (
            "there is no `%prec`",
            "name the alternative with `-> Negate`, and give that name a level: `prefix Negate;`",
        ),
        '%' => (
            "declarations have no `%`",
            "write `token NAME = ...;`, `left \"+\";` or `start rule;`",
        ),
        '#' => ("`#` starts no comment", "write `//` or `/* ... */`"),
        '!' | '&' => (
            "a guard needs a token after it",
            "write `!x` or `&x`, where `x` is a token or a choice of tokens",
        ),
        '^' | '$' => (
            "anchors belong inside a token's regex",
            "write `/^.../` or `/...$/` there. In a rule, use `@new_line` or `EOF`",
        ),
        '.' => (
            "a dot means nothing outside a regex",
            "in a token, write `/(?s)./` for any character and `/[a-z]/` for a range. In a rule, write `~EOF` for any token",
        ),
        '/' if Parser::parse(Rule::regex, rest).is_err() => (
            "this `/` starts no complete regex",
            "a regex is `/.../` on one line, and alternatives are parted by `|`",
        ),
        '<' if opens_item => (
            "names have no angle brackets",
            "write `name = ...;`, or end the file's name in `.bnf`",
        ),
        _ => return None,
    })
}

fn describe(expected: &[Rule]) -> String {
    let mut words = Vec::new();
    for wanted in expected {
        let word = match wanted {
            Rule::name => "a name",
            Rule::literal => "a literal",
            Rule::number => "a number",
            Rule::path => "`unquoted`, `text`, `none` or the path of a Rust type",
            Rule::element | Rule::reference | Rule::regex | Rule::group => "a symbol",
            Rule::signs => "`above_signs`",
            Rule::equals => "`=`",
            Rule::end => "`;`",
            Rule::comma => "`,`",
            Rule::open => "`(`",
            Rule::close => "`)`",
            Rule::close_angle => "`>`",
            Rule::close_square => "`]`",
            Rule::open_brace => "`{`",
            Rule::close_brace => "`}`",
            Rule::role | Rule::token => "a token",
            Rule::sharing => "`use`",
            Rule::policy => "`sync` or `insert`",
            Rule::push | Rule::pop | Rule::set_mode => "`push(name)`, `mode(name)` or `pop`",
            Rule::list_word => "`ignore`, `join` or `after`",
            _ => continue,
        };
        if !words.contains(&word) {
            words.push(word);
        }
    }
    if words.is_empty() {
        "something else".to_string()
    } else {
        words.join(" or ")
    }
}

//! Turns any name or literal into a Rust identifier.

use proc_macro2::{Ident, Span};

const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// The name in `CamelCase` that a module has for a rule, a token or an alternative, unless it is taken.
pub fn type_name(name: &str) -> String {
    camel(&name_words(name))
}

/// The name in `SCREAMING_SNAKE_CASE` for a text, with its punctuation spelled out.
pub fn token_name(text: &str) -> String {
    snake(&literal_words(text)).to_uppercase()
}

/// The words of a rule's, token's or label's name: `foo_bar`, `fooBar` and `FOO-BAR` have the same.
pub(super) fn name_words(name: &str) -> Vec<String> {
    let words = split(name, |character| {
        matches!(character, '_' | '-' | ' ' | '<' | '>')
    });
    if words.is_empty() {
        literal_words(name)
    } else {
        words
    }
}

/// The words of a literal, with each mark of punctuation spelled out.
pub(super) fn literal_words(text: &str) -> Vec<String> {
    let is_wordy = text.starts_with(char::is_alphanumeric) && text.ends_with(char::is_alphanumeric);
    let mut words = split(text, |character| {
        is_wordy && matches!(character, '_' | '-' | ' ')
    });
    words.truncate(8);
    words
}

fn split(text: &str, parts_words: impl Fn(char) -> bool) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), String::new());
    let mut characters = text.chars().peekable();
    let mut previous = ' ';
    // A stray letter of another alphabet may look like a Latin one, and no module can turn off rustc's warning of that.
    let is_foreign_word = text
        .chars()
        .filter(|character| !character.is_ascii() && character.is_alphabetic())
        .count()
        > 2;
    let looks_latin = |character| ('\u{180}'..'\u{3040}').contains(&character) && !is_foreign_word;
    while let Some(character) = characters.next() {
        let is_letter = character.is_ascii_alphanumeric()
            || !character.is_ascii() && !looks_latin(character) && is_safe(character);
        let follows_lower = previous.is_lowercase()
            || previous.is_uppercase() && characters.peek().is_some_and(|next| next.is_lowercase());
        if !is_letter || character.is_uppercase() && follows_lower {
            words.push(std::mem::take(&mut word));
        }
        if is_letter {
            word.extend(character.to_lowercase());
        } else if !parts_words(character) {
            let name = if character == '\'' && !text.starts_with('\'') {
                "prime"
            } else {
                mark(character)
            };
            words.extend(if name.is_empty() {
                vec![format!("u{:x}", u32::from(character))]
            } else {
                name.split(' ').map(String::from).collect()
            });
        }
        previous = character;
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    words
}

/// Whether a character beyond ASCII can start an identifier in every case.
fn is_safe(character: char) -> bool {
    let forms = [
        character.to_string(),
        character.to_lowercase().collect(),
        character.to_uppercase().collect(),
    ];
    character.is_alphabetic()
        && forms
            .iter()
            .all(|form| syn::parse_str::<Ident>(form).is_ok())
}

fn mark(character: char) -> &'static str {
    const NAMES: &str = "!bang,\"quote,#hash,$dollar,%percent,&amp,'apostrophe,(l paren,)r paren,*star,+plus,-minus,.dot,\
        /slash,:colon,;semicolon,<lt,=eq,>gt,?question,@at,[l bracket,\\backslash,]r bracket,^caret,_underscore,\
        `backtick,{l brace,|pipe,}r brace,~tilde, space,\ttab,\nnewline,\rreturn,εepsilon,λlambda,αalpha,βbeta";
    if character == ',' {
        "comma"
    } else {
        NAMES
            .split(',')
            .find_map(|entry| entry.strip_prefix(character))
            .unwrap_or("")
    }
}

pub(super) fn camel(words: &[String]) -> String {
    let capital = |word: &String| {
        word.chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(word.chars().skip(1))
            .collect::<String>()
    };
    lead_with_letter(words.iter().map(capital).collect(), "N")
}

pub(super) fn snake(words: &[String]) -> String {
    lead_with_letter(words.join("_"), "n")
}

fn lead_with_letter(name: String, letter: &str) -> String {
    match name.as_str() {
        "self" | "Self" | "super" | "crate" => name + "_",
        _ if name.starts_with(char::is_alphabetic) => name,
        _ => letter.to_string() + &name,
    }
}

/// The identifier for a name that `camel` or `snake` made.
pub(super) fn ident(name: &str) -> Ident {
    if KEYWORDS.contains(&name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

#[cfg(test)]
mod tests {
    use super::{camel, ident, literal_words, name_words, snake};

    #[test]
    fn any_name_or_literal_becomes_an_identifier() {
        assert_eq!(snake(&name_words("HTTPHeader'")), "http_header_prime");
        assert_eq!(camel(&literal_words("<=")), "LtEq");
        assert_eq!(ident("type").to_string(), "r#type");
    }
}

//! What is shown for a name: its definition, its doc comment, and a rule's FIRST and FOLLOW.

use ll1gen::tooling::collections::BitSet;
use ll1gen::tooling::{Grammar, Notation, TokenId, Written, doc_comment, printable};
use serde_json::{Value, json};

use super::index::{Definition, Sort};
use super::request::{Answer, Request};
use crate::protocol::Markup;

/// The most lines of a definition that are shown, and the most tokens of a set.
const LINES: usize = 12;
const TOKENS: usize = 60;

/// Answers a hover. `grammar` is the last version that could be read, so the sets are shown even during a syntax error.
pub fn hover(request: &Request<'_>, grammar: Option<&Grammar>) -> Answer {
    let Some((scope, place)) = request.name()? else {
        return Ok(Value::Null);
    };
    let defined = scope.definitions(place).first();
    let defined = place.name.definition.as_ref().map(|_| &place).or(defined);
    let Some((file, Some(definition))) = defined.map(|own| (own.file, &own.name.definition)) else {
        return Ok(Value::Null);
    };
    let language = if file.notation == Notation::Ll {
        "ll1gen"
    } else {
        "bnf"
    };
    let markup = request.client.capabilities.hover_markup();
    let source = excerpt(&file.text[definition.extent.clone()]);
    let mut parts = vec![code(markup, language, &source)];
    parts.push(docs(markup, &file.text, definition));
    if let Some(grammar) = grammar.filter(|_| definition.sort == Sort::Rule) {
        let sets = sets(grammar, &place.name.text);
        parts.extend(sets.map(|lines| code(markup, "text", &lines)));
    }
    parts.retain(|part| !part.is_empty());
    Ok(json!({
        "contents": { "kind": markup.name(), "value": parts.join("\n\n") },
        "range": request.positions.range(place.name.span.clone()),
    }))
}

fn excerpt(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(LINES + 1).collect();
    if let Some(extra) = lines.get_mut(LINES) {
        *extra = "…";
    }
    lines.join("\n")
}

/// A block of code. In Markdown, its fence is longer than any run of backticks in it.
fn code(markup: Markup, language: &str, code: &str) -> String {
    if markup == Markup::Plain {
        return code.into();
    }
    let longest = code.split(|own| own != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}

/// The doc comment of a definition. In Markdown, its HTML, links and pictures are shown as plain text.
pub fn docs(markup: Markup, text: &str, definition: &Definition) -> String {
    let lines = doc_comment(text, definition.extent.start).into_iter();
    let shown = lines.map(|line| match markup {
        Markup::Markdown => as_text(line.trim_start()),
        Markup::Plain => line.trim_start().into(),
    });
    Vec::from_iter(shown).join("\n")
}

/// Escapes the characters that start HTML or a link. Code in backticks is left alone, since a backslash would show
/// there.
fn as_text(line: &str) -> String {
    let pairs_up = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let mut is_code = false;
    let mut escaped = String::new();
    for character in line.chars() {
        is_code ^= character == '`' && pairs_up;
        let is_active = matches!(character, '<' | '[' | '\\') || character == '`' && !pairs_up;
        if is_active && !is_code {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// With flags, the sets are those of all the rule's copies together.
fn sets(grammar: &Grammar, name: &str) -> Option<String> {
    let original = grammar
        .rule_ids()
        .find(|&rule| grammar.rules[rule].name == name)?;
    let written = Written::new(grammar);
    let [mut first, mut follow] = [(); 2].map(|()| BitSet::new(grammar.tokens.len()));
    let mut is_nullable = false;
    for rule in grammar
        .rule_ids()
        .filter(|&rule| grammar.rules[rule].original == original)
    {
        first.add(written.first(rule));
        follow.add(written.follow(rule));
        is_nullable |= written.is_nullable(rule);
    }
    let listed = |set: &BitSet| {
        let names = set
            .iter()
            .map(|token| printable(&grammar.token_text(TokenId(token))));
        let mut names = Vec::from_iter(names);
        names.rotate_left(usize::from(set.contains(TokenId::END.0)));
        if names.len() > TOKENS {
            let more = format!("and {} more", names.len() - TOKENS);
            names.splice(TOKENS.., [more]);
        }
        names.join(" ")
    };
    let empty = if is_nullable { " ε" } else { "" };
    let (first, follow) = (listed(&first), listed(&follow));
    Some(format!("FIRST   {first}{empty}\nFOLLOW  {follow}"))
}

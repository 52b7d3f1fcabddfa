//! The scanner for [`xml`]: it checks the constraints of well-formedness that depend on what came before.

mod characters;
mod entities;

use rpds::HashTrieSet;

use crate::xml::{self, Span, Token, TokenKind, Wanted};
use characters::{character, is_space, name_at};
use entities::{Entities, Place, Reference};

/// This many of a tag's attributes are compared one by one, which is quicker than a set.
const FEW_ATTRIBUTES: usize = 16;
/// A wrong end tag is compared with this many open elements, to see whether it is only early.
const SEARCHED_ELEMENTS: usize = 100;

type Found = Option<(TokenKind, usize)>;

/// Matches each end tag with its start tag, and checks attributes and references.
///
/// ```
/// use ll1gen_grammars::{xml, xml_scanner::Tags};
///
/// let mut parser = xml::parser().scanner(Tags::default());
/// let error = parser.validate("<list><item></list>").unwrap_err();
/// assert_eq!(error.to_string(), "1:7: `<item>` is not closed before `</list>`");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tags {
    /// The `<` and the name of each open element, the innermost last. Cloning this list costs no more than copying
    /// the parser's stack, which is as deep.
    open: Vec<Span>,
    /// The names of the present tag's first few attributes.
    first_attributes: Vec<Span>,
    /// The names of its other attributes. The set is persistent, so a clone takes constant time.
    later_attributes: Option<HashTrieSet<String>>,
    is_in_quotes: bool,
    entities: Entities,
}

impl xml::Scanner for Tags {
    /// No two of the external tokens can come at one place.
    #[inline]
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Found {
        match wanted.kinds().next()? {
            TokenKind::EndTag if rest.is_empty() || rest.starts_with("</") => {
                self.end_tag(rest, wanted)
            }
            TokenKind::EndTag => None,
            TokenKind::AttributeName => self.attribute_name(rest, wanted),
            TokenKind::EntityName => self.entity_name(rest, wanted),
            _ => character_code(rest, wanted),
        }
    }

    #[inline]
    fn token(&mut self, token: Token<'_>) {
        match token.kind() {
            TokenKind::StartTag => {
                self.open.push(token.span());
                self.first_attributes.clear();
                self.later_attributes = None;
            }
            TokenKind::EndTag | TokenKind::SlashGt => drop(self.open.pop()),
            TokenKind::AttributeName if self.first_attributes.len() < FEW_ATTRIBUTES => {
                self.first_attributes.push(token.span());
            }
            TokenKind::AttributeName => {
                let names = self.later_attributes.get_or_insert_default();
                names.insert_mut(token.text().to_string());
            }
            TokenKind::Quote | TokenKind::Apostrophe => self.is_in_quotes = !self.is_in_quotes,
            _ if self.open.is_empty() => self.entities.hear(token, self.is_in_quotes),
            _ => {}
        }
    }
}

impl Tags {
    fn end_tag(&self, rest: &str, wanted: Wanted<'_>) -> Found {
        let opener = self.open.last()?;
        // A start tag that recovery has made up has no text, and any end tag closes it.
        let name_of = |tag: &Span| wanted.text()[tag.clone()].get(1..).unwrap_or_default();
        let expected = name_of(opener);
        if rest.is_empty() {
            return wanted.refuse_at(opener.clone(), 0, format!("`<{expected}>` is not closed"));
        }
        // Comparing is quicker than finding the end of a name, and nearly every end tag is right.
        if rest[2..]
            .strip_prefix(expected)
            .is_some_and(|after| after.starts_with('>'))
            && !expected.is_empty()
        {
            return Some((TokenKind::EndTag, "</>".len() + expected.len()));
        }
        let name = name_at(&rest[2..]);
        let after = rest[2 + name.len()..].trim_start_matches(is_space);
        let Some(after) = after.strip_prefix('>').filter(|_| !name.is_empty()) else {
            return wanted.refuse(2 + name.len(), format!("expected `</{expected}>`"));
        };
        let length = rest.len() - after.len();
        if name == expected || expected.is_empty() {
            return Some((TokenKind::EndTag, length));
        }
        let mut outer = self.open.iter().rev().take(SEARCHED_ELEMENTS);
        if outer.any(|tag| name_of(tag) == name) {
            let message = format!("`<{expected}>` is not closed before `</{name}>`");
            return wanted.refuse_at(opener.clone(), length, message);
        }
        wanted.refuse(
            length,
            format!("expected `</{expected}>`, found `</{name}>`"),
        )
    }

    fn attribute_name(&self, rest: &str, wanted: Wanted<'_>) -> Found {
        let name = Some(name_at(rest)).filter(|name| !name.is_empty())?;
        let is_same = |other: &Span| wanted.text()[other.clone()] == *name;
        if self.first_attributes.iter().any(is_same)
            || self
                .later_attributes
                .iter()
                .any(|names| names.contains(name))
        {
            return wanted.refuse(name.len(), format!("the attribute `{name}` comes twice"));
        }
        Some((TokenKind::AttributeName, name.len()))
    }

    fn entity_name(&self, rest: &str, wanted: Wanted<'_>) -> Found {
        let name = Some(name_at(rest)).filter(|name| !name.is_empty())?;
        match self
            .entities
            .check(name, place(self.is_in_quotes), references_in)
        {
            Ok(()) => Some((TokenKind::EntityName, name.len())),
            Err(message) => wanted.refuse(name.len(), message),
        }
    }
}

/// The references in the text of an entity that stands at a place, or the message of the first error in that text.
fn references_in(text: &str, place: Place) -> Result<Vec<Reference>, String> {
    let scanner = Tags {
        entities: Entities::unknown(),
        ..Tags::default()
    };
    let found = match place {
        Place::Content => {
            let tree = xml::content_parser().scanner(scanner).parse(text);
            tree.map(|tree| references_under(tree.root()))
        }
        Place::Attribute => {
            let quoted = format!("\"{}\"", text.replace('"', "'"));
            let tree = xml::value_parser().scanner(scanner).parse(&quoted);
            tree.map(|tree| references_under(tree.root()))
        }
    };
    found.map_err(|error| error.message().to_string())
}

fn references_under(node: xml::Node<'_>) -> Vec<Reference> {
    let mut references = Vec::new();
    let mut is_in_quotes = false;
    for token in node.walk().tokens() {
        match token.kind() {
            TokenKind::Quote | TokenKind::Apostrophe => is_in_quotes = !is_in_quotes,
            TokenKind::EntityName => references.push((token.text().into(), place(is_in_quotes))),
            _ => {}
        }
    }
    references
}

fn place(is_in_quotes: bool) -> Place {
    if is_in_quotes {
        Place::Attribute
    } else {
        Place::Content
    }
}

fn character_code(rest: &str, wanted: Wanted<'_>) -> Found {
    let length = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let code = Some(&rest[..length]).filter(|code| !code.is_empty())?;
    match character(code) {
        Some(_) => Some((TokenKind::CharacterCode, length)),
        None => wanted.refuse(
            length,
            "this is not the number of a character that XML allows",
        ),
    }
}

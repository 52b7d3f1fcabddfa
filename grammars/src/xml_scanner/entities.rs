//! The general entities that a document declares, and whether a reference to one is well-formed.
//!
//! No entity is expanded. Its text is checked once for content and once for attributes, so a document in which each
//! entity refers ten times to the one before takes linear time.

use std::cell::RefCell;
use std::rc::Rc;

use rpds::{HashTrieMap, Stack};

use super::characters::character;
use crate::xml::{Token, TokenKind};

const PREDEFINED: [&str; 5] = ["amp", "apos", "gt", "lt", "quot"];
/// How deep entities may refer to each other. Each level is a call of the parser.
const MAX_DEPTH: usize = 16;

/// Where a reference stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Content,
    Attribute,
}

/// Gives the message of the first error in an entity's text at a place, where these entities are declared.
type Parse = fn(&str, Place, Entities) -> Option<String>;

#[derive(Clone, Copy, Debug, Default)]
enum Sort {
    #[default]
    Internal,
    External,
    Unparsed,
}

#[derive(Debug)]
struct Entity {
    sort: Sort,
    text: String,
    /// For each place, the result of checking the text there. It is only a cache, so clones of the scanner share it.
    verdicts: [RefCell<Option<Result<(), String>>>; 2],
}

/// A declaration that has not ended.
#[derive(Clone, Debug, Default)]
struct Declaration {
    name: Option<String>,
    sort: Sort,
    /// The pieces of its text, the last on top.
    pieces: Stack<String>,
    is_in_character: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Entities {
    declared: HashTrieMap<String, Rc<Entity>>,
    declaration: Option<Declaration>,
    is_standalone: bool,
    /// Whether the document type has an external subset, which is not read and may declare anything.
    has_external_subset: bool,
    /// Whether a parameter entity has come. It is not read either, and may override the declarations after it.
    has_parameter_reference: bool,
    /// Whether the markup declarations have begun, so that an identifier no longer names the external subset.
    is_in_subset: bool,
    /// How many entities are being checked around this text.
    depth: usize,
}

impl Entities {
    /// Hears of a token outside the root element.
    pub fn hear(&mut self, token: Token<'_>, is_in_quotes: bool) {
        match (token.kind(), &mut self.declaration) {
            (TokenKind::YesOrNo, _) => self.is_standalone = token.text().contains("yes"),
            (TokenKind::LBracket, _) => self.is_in_subset = true,
            (TokenKind::Literal, None) => self.has_external_subset |= !self.is_in_subset,
            (TokenKind::ParameterReference, _) => self.has_parameter_reference = true,
            (TokenKind::LtBangEntity, _) => self.declaration = Some(Declaration::default()),
            (TokenKind::Percent, _) => self.declaration = None,
            (TokenKind::Gt, Some(_)) => self.end_declaration(),
            (_, Some(declaration)) if is_in_quotes => declaration.add_to_text(token),
            (
                TokenKind::Name,
                Some(Declaration {
                    name: name @ None, ..
                }),
            ) => {
                *name = Some(token.text().to_string());
            }
            (TokenKind::Literal, Some(declaration)) => declaration.sort = Sort::External,
            (TokenKind::Ndata, Some(declaration)) => declaration.sort = Sort::Unparsed,
            _ => {}
        }
    }

    /// The first declaration of a name is the one that holds.
    fn end_declaration(&mut self) {
        let Declaration {
            name, sort, pieces, ..
        } = self.declaration.take().unwrap_or_default();
        let is_sure = self.is_standalone || !self.has_parameter_reference;
        let Some(name) = name.filter(|name| is_sure && !self.declared.contains_key(name)) else {
            return;
        };
        let pieces = Vec::from_iter(pieces.iter().map(String::as_str));
        let entity = Entity {
            sort,
            text: pieces.into_iter().rev().collect(),
            verdicts: Default::default(),
        };
        self.declared.insert_mut(name, Rc::new(entity));
    }

    /// Checks a reference to an entity. The error is a message.
    pub fn check(&self, name: &str, place: Place, parse: Parse) -> Result<(), String> {
        if PREDEFINED.contains(&name) {
            return Ok(());
        }
        let has_unread_parts = self.has_external_subset || self.has_parameter_reference;
        let fault = match self.declared.get(name).map(|entity| (entity.sort, entity)) {
            None if has_unread_parts && !self.is_standalone => return Ok(()),
            None => "is not declared",
            Some((Sort::External, _)) if place == Place::Content => return Ok(()),
            Some((Sort::External, _)) => "is external, and so cannot stand in an attribute",
            Some((Sort::Unparsed, _)) => "is unparsed, and so cannot be referred to",
            Some(_) if self.depth == MAX_DEPTH => "lies too deep inside other entities",
            Some((Sort::Internal, entity)) => return self.check_text(name, entity, place, parse),
        };
        Err(format!("the entity `{name}` {fault}"))
    }

    fn check_text(
        &self,
        name: &str,
        entity: &Entity,
        place: Place,
        parse: Parse,
    ) -> Result<(), String> {
        let cache = &entity.verdicts[place as usize];
        if let Some(known) = cache.borrow().clone() {
            return known;
        }
        // A reference that is met while the text is being checked finds this verdict.
        cache.replace(Some(Err(format!("the entity `{name}` refers to itself"))));
        let inner = Self {
            depth: self.depth + 1,
            ..self.clone()
        };
        let error = parse(&entity.text, place, inner);
        let verdict = error.map_or(Ok(()), |error| {
            Err(format!("in the entity `{name}`: {error}"))
        });
        cache.replace(Some(verdict.clone()));
        verdict
    }
}

impl Declaration {
    /// A reference to a character is replaced at once, and a reference to an entity stays as it is written.
    fn add_to_text(&mut self, token: Token<'_>) {
        match token.kind() {
            TokenKind::AmpHash => self.is_in_character = true,
            TokenKind::Semicolon if self.is_in_character => self.is_in_character = false,
            TokenKind::CharacterCode => self
                .pieces
                .push_mut(String::from_iter(character(token.text()))),
            _ => self.pieces.push_mut(token.text().to_string()),
        }
    }
}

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

/// Where a reference stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Content,
    Attribute,
}

/// An entity's name, and where it is referred to.
pub(super) type Reference = (String, Place);

/// Gives the references in an entity's text at a place, or the message of the first error in it.
type Parse = fn(&str, Place) -> Result<Vec<Reference>, String>;

/// The result of checking an entity's text, once that is known.
type Verdict = RefCell<Option<Result<(), String>>>;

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
    /// For each place, after the document type and inside it, where some entities are not declared yet. Clones of the
    /// scanner share the verdicts, so that no text is checked again after the parser has gone back.
    verdicts: [[Verdict; 2]; 2],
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
    /// Whether this is among the markup declarations, where an identifier does not name the external subset.
    is_in_subset: bool,
}

impl Entities {
    /// A state that lets every reference pass.
    pub fn unknown() -> Self {
        Self {
            has_external_subset: true,
            ..Self::default()
        }
    }

    /// Hears of a token outside the root element.
    pub fn hear(&mut self, token: Token<'_>, is_in_quotes: bool) {
        match (token.kind(), &mut self.declaration) {
            (TokenKind::YesOrNo, _) => self.is_standalone = token.text().contains("yes"),
            (TokenKind::LBracket, _) => self.is_in_subset = true,
            (TokenKind::RBracket, _) => self.is_in_subset = false,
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

    /// Checks a reference to an entity, and in depth-first order those that it leads to. The error is a message.
    pub fn check(&self, name: &str, place: Place, parse: Parse) -> Result<(), String> {
        // Each entity that is being checked, with its references that are left.
        let mut open = Vec::from_iter(self.enter(name, place, parse)?);
        let mut outcome = Ok(());
        while let Some((verdict, references)) = open.last_mut() {
            let Some((name, place)) = references.pop().filter(|_| outcome.is_ok()) else {
                verdict.replace(Some(outcome.clone()));
                open.pop();
                continue;
            };
            outcome = self
                .enter(&name, place, parse)
                .map(|inner| open.extend(inner));
        }
        outcome
    }

    /// Checks one reference. If its entity's text is new at that place, gives its verdict and its own references.
    fn enter(
        &self,
        name: &str,
        place: Place,
        parse: Parse,
    ) -> Result<Option<(&Verdict, Vec<Reference>)>, String> {
        let Some(entity) = self.internal_entity(name, place)? else {
            return Ok(None);
        };
        let verdict = &entity.verdicts[place as usize][usize::from(self.is_in_subset)];
        if let Some(known) = verdict.borrow().clone() {
            return known.map(|()| None);
        }
        let references = parse(&entity.text, place);
        let references = references.map_err(|error| format!("in the entity `{name}`: {error}"));
        // A reference that is met while the entity is open finds this verdict.
        let circular = format!("the entity `{name}` refers to itself");
        verdict.replace(Some(Err(references
            .as_ref()
            .err()
            .cloned()
            .unwrap_or(circular))));
        Ok(Some((verdict, references?)))
    }

    /// The entity that a reference names, or `None` if the reference is allowed and has no text to check.
    fn internal_entity(&self, name: &str, place: Place) -> Result<Option<&Entity>, String> {
        if PREDEFINED.contains(&name) {
            return Ok(None);
        }
        let has_unread_parts = self.has_external_subset || self.has_parameter_reference;
        let fault = match self.declared.get(name).map(|entity| (entity.sort, entity)) {
            None if has_unread_parts && !self.is_standalone => return Ok(None),
            None => "is not declared",
            Some((Sort::External, _)) if place == Place::Content => return Ok(None),
            Some((Sort::External, _)) => "is external, and so cannot stand in an attribute",
            Some((Sort::Unparsed, _)) => "is unparsed, and so cannot be referred to",
            Some((Sort::Internal, entity)) => return Ok(Some(entity)),
        };
        Err(format!("the entity `{name}` {fault}"))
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

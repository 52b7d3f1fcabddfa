//! The parsers that were written for one language each. A function gives its result if the text is valid.

use oxc_allocator::Allocator;
use oxc_span::SourceType;
use sqlite3_parser::{Bump, FallibleIterator as _};
use sqlparser::dialect::SQLiteDialect;
use toml_parser::parser::{Event, parse_document};

pub fn tree_sitter(
    language: impl Into<tree_sitter::Language>,
) -> impl FnMut(&str) -> Option<tree_sitter::Tree> {
    let mut parser = tree_sitter::Parser::new();
    parser
        .set_language(&language.into())
        .expect("the versions of tree-sitter agree");
    move |text| {
        parser
            .parse(text, None)
            .filter(|tree| !tree.root_node().has_error())
    }
}

/// Asking for its errors would walk the tree to validate it, so any tree counts.
pub fn rust_analyzer(text: &str) -> Option<ra_ap_syntax::Parse<ra_ap_syntax::SourceFile>> {
    Some(ra_ap_syntax::SourceFile::parse(
        text,
        ra_ap_syntax::Edition::Edition2021,
    ))
}

/// It uses one arena again and again, as its manual advises.
pub fn oxc(source_type: SourceType) -> impl FnMut(&str) -> Option<()> {
    let mut arena = Allocator::default();
    move |text| {
        arena.reset();
        let parsed = oxc_parser::Parser::new(&arena, text, source_type).parse();
        std::hint::black_box(&parsed.program);
        parsed.diagnostics.is_empty().then_some(())
    }
}

pub fn sqlparser(text: &str) -> Option<Vec<sqlparser::ast::Statement>> {
    sqlparser::parser::Parser::parse_sql(&SQLiteDialect {}, text).ok()
}

/// It too has one arena.
pub fn sqlite3_parser() -> impl FnMut(&str) -> Option<usize> {
    let mut arena = Bump::new();
    move |text| {
        arena.reset();
        sqlite3_parser::lexer::sql::Parser::new(&arena, text.as_bytes())
            .count()
            .ok()
    }
}

/// As the crate `toml_edit` calls it: all tokens first, and then room for as many events.
pub fn toml_events(text: &str) -> Option<Vec<Event>> {
    let tokens = toml_parser::Source::new(text).lex().into_vec();
    let mut events = Vec::with_capacity(tokens.len());
    let mut error = None;
    parse_document(&tokens, &mut events, &mut error);
    error.is_none().then_some(events)
}

pub fn roxmltree(text: &str) -> Option<roxmltree::Document<'_>> {
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    roxmltree::Document::parse_with_options(text, options).ok()
}

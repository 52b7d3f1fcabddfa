//! What tree-sitter-java says of the Java that is too new for javac 17.

use anyhow::{Context as _, Result};
use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator as _};

/// The forms that came after Java 17.
const NEW_FORMS: &str = "(record_pattern) @form (switch_label [(pattern) (null_literal)]) @form";

/// Says whether a text is valid Java and has one of those forms. Tree-sitter accepts many mistakes that javac finds, so
/// it is not asked about any other text.
pub(super) fn new_java() -> Result<impl FnMut(&str) -> Result<bool>> {
    let language = tree_sitter_java::LANGUAGE.into();
    let query = Query::new(&language, NEW_FORMS)?;
    let mut parser = Parser::new();
    parser.set_language(&language)?;
    Ok(move |text: &str| {
        let tree = parser
            .parse(text, None)
            .context("the parse was cancelled")?;
        let mut cursor = QueryCursor::new();
        let mut forms = cursor.matches(&query, tree.root_node(), text.as_bytes());
        Ok(!tree.root_node().has_error() && forms.next().is_some())
    })
}

//! The checks that the fuzz targets share.

use ll1gen::tooling::{Run, Written, render_all};
use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Grammar, Parser, Strategy};

/// Runs the whole generator on the bytes before the first zero, and its parser on those after.
pub fn generate(name: &str, bytes: &[u8]) {
    let mut parts = bytes.splitn(2, |&byte| byte == 0);
    let (source, input) = (
        parts.next().unwrap_or_default(),
        String::from_utf8_lossy(parts.next().unwrap_or_default()),
    );
    let mut run = Run::default();
    if let Some(grammar) = run.read_text(name, source) {
        let written = Written::new(&grammar);
        if let Some((scanner, built)) = run.build(&written) {
            if let Some(module) = run.module(&written, &scanner, &built) {
                module
                    .text(&built.tables, &run.sources)
                    .expect("the module is valid Rust");
            }
            check_parser(Parser::<Dynamic>::new(&built.tables, 0), &input);
        }
    }
    assert!(run.is_clean() || render_all(&run.diagnostics, &run.sources, false).contains("error["));
}

/// Every way to parse agrees on the verdict, and recovery loses no byte.
pub fn check_parser<G: Grammar>(parser: Parser<'_, G>, text: &str) {
    let strategies = [
        Strategy::Repair,
        Strategy::Panic,
        Strategy::Global { budget: 500 },
    ];
    let mut parser = parser
        .strategy(strategies[text.len() % strategies.len()])
        .max_errors(3);
    let (tree, errors) = parser.parse_recovering(text);
    assert_eq!(
        tree.walk()
            .with_trivia()
            .tokens()
            .map(|token| token.text())
            .collect::<String>(),
        text
    );
    assert!(
        tree.walk()
            .nodes()
            .all(|node| text.get(node.span()).is_some())
    );
    assert!(
        errors
            .iter()
            .all(|error| error.draw(text).to_string().starts_with("error: "))
    );
    assert_eq!(parser.validate(text).is_ok(), errors.is_empty());
    assert_eq!(
        parser.parse(text).ok(),
        Some(tree).filter(|_| errors.is_empty())
    );
}

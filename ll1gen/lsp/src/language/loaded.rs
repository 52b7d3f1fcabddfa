//! A grammar that has been built, and what it says of a text's tokens.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ll1gen::tooling::{Grammar, Interrupt, Pattern, Run, Written, files};
use ll1gen_runtime::internal::{Tables, is_word};
use ll1gen_runtime::{Dynamic, Highlight as Class, Parser, Tree};
use serde_json::{Value, json};

use crate::disk::Stamp;
use crate::protocol::ItemKind;
use crate::protocol::highlights::Highlight;
use crate::structure::word_start;

pub struct Language {
    tables: Tables,
    /// By kind, a text of each token that can be typed.
    pub samples: Vec<Option<String>>,
    /// What can stand between two tokens.
    pub separator: &'static str,
}

pub struct Loading {
    /// The language, or in a few words why there is none.
    pub language: Result<Language, String>,
    pub stamps: Stamps,
    /// It holds the grammar's diagnostics.
    pub run: Run,
}

/// For some files, what shows that one has changed. One that cannot be read has none.
#[derive(Default)]
pub struct Stamps(BTreeMap<PathBuf, Option<Stamp>>);

impl Stamps {
    /// Looks at the files again, and says whether any has changed.
    pub fn refresh(&mut self) -> bool {
        let mut has_changed = false;
        for (path, known) in &mut self.0 {
            has_changed |= std::mem::replace(known, Stamp::of(path)) != *known;
        }
        has_changed
    }
}

pub fn load(path: &Path, interrupt: &Interrupt) -> Loading {
    // A file is stamped before it is read, so that no change in between is missed.
    let stamps = RefCell::new(Stamps::default());
    let read = |path: &Path| {
        stamps.borrow_mut().0.insert(path.into(), Stamp::of(path));
        files::read(path)
    };
    let mut run = Run::default();
    let language = read(path)
        .map_err(|cause| cause.to_string())
        .and_then(|root| {
            let grammar = run.read(path, root, &read);
            build(&mut run, grammar, interrupt)
        });
    Loading {
        language,
        stamps: stamps.into_inner(),
        run,
    }
}

fn build(
    run: &mut Run,
    grammar: Option<Grammar>,
    interrupt: &Interrupt,
) -> Result<Language, String> {
    let first_error = |run: &Run| {
        let mut errors = run.diagnostics.sorted().into_iter();
        errors
            .find(|own| own.is_error())
            .map(|own| own.message.clone())
            .unwrap_or_default()
    };
    let grammar = grammar.ok_or_else(|| first_error(run))?;
    grammar.require_patterns().map_err(|error| error.message)?;
    let mut written = Written::new(&grammar);
    written.interrupt = interrupt.clone();
    let (scanner, built) = run.build(&written).ok_or_else(|| first_error(run))?;
    let texts = scanner.shortest_texts(&grammar).into_iter();
    let samples = texts
        .zip(&grammar.tokens)
        .map(|(text, token)| Some(text).filter(|_| !matches!(token.pattern, Pattern::BuiltIn)));
    Ok(Language {
        tables: built.tables,
        samples: samples.collect(),
        separator: scanner.separator(&grammar),
    })
}

impl Language {
    pub fn parser(&self) -> Parser<'_, Dynamic> {
        Parser::new(&self.tables, 0)
    }

    pub fn tree<'a>(&'a self, text: &'a str) -> Tree<'a, Dynamic> {
        self.parser().parse_recovering(text).0
    }

    /// The keywords that fit where the word before an offset starts.
    pub fn keywords(&self, text: &str, offset: usize) -> Value {
        let expected = self.parser().expected_at(text, word_start(text, offset));
        let infos = expected.map(|kind| &self.tables.tokens[usize::from(kind)]);
        let keywords = infos.filter(|info| is_word(&info.text));
        keywords
            .map(|info| json!({ "label": info.text, "kind": ItemKind::Keyword as u8 }))
            .collect()
    }

    pub fn highlights(&self, text: &str) -> Vec<(Range<usize>, Highlight)> {
        let tree = self.tree(text);
        let tokens = tree.walk().with_trivia().tokens();
        tokens
            .filter_map(|token| Some((token.span(), highlight(token.highlight()?))))
            .collect()
    }
}

fn highlight(class: Class) -> Highlight {
    match class {
        Class::Keyword => Highlight::Keyword,
        Class::Operator => Highlight::Operator,
        Class::Comment => Highlight::Comment,
        Class::Number => Highlight::Number,
        Class::Name => Highlight::Variable,
        _ => Highlight::String,
    }
}

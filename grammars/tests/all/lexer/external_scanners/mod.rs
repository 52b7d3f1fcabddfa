//! `external` tokens, and the scanners that their tests share.

mod answers;
mod hearing;
mod lexer_features;
mod module;
mod without_scanner;

use std::ops::Range;

use ll1gen_runtime::{Dynamic, Parser, Scanner, Token, Wanted};

const WORDS: &str = r"token N = /[a-z]+/; skip SPACE = /\s+/;";

type Found = Option<(u16, usize)>;

/// A scanner whose answers come from a function of the words for all that it has heard.
#[derive(Clone)]
struct Listening<'l, F> {
    language: &'l ll1gen::Language,
    heard: Vec<String>,
    answer: F,
}

impl<F: Fn(&[String], &str, Wanted<'_>) -> Found + Clone> Scanner for Listening<'_, F> {
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Found {
        (self.answer)(&self.heard, rest, wanted)
    }

    fn token(&mut self, token: Token<'_, Dynamic>) {
        self.heard.push(token.text().into());
    }

    fn node(&mut self, kind: u16, span: Range<usize>) {
        let (rule, _) = self.language.node_name(kind).unwrap();
        self.heard.push(format!("{rule}@{span:?}"));
    }
}

fn load(rules: &str) -> ll1gen::Language {
    ll1gen::Language::from_text("test.ll", &format!("external X; {rules} {WORDS}")).unwrap()
}

fn listening<F: Fn(&[String], &str, Wanted<'_>) -> Found + Clone>(
    language: &ll1gen::Language,
    answer: F,
) -> Parser<'_, Dynamic, 0, Listening<'_, F>> {
    language.parser().scanner(Listening {
        language,
        heard: Vec::new(),
        answer,
    })
}

/// A scanner without state, whose clone costs nothing.
#[derive(Clone)]
struct Stateless(fn(&str, Wanted<'_>) -> Found);

impl Scanner for Stateless {
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Found {
        self.0(rest, wanted)
    }
}

/// Gives `$` as the first wanted token.
fn dollar(rest: &str, wanted: Wanted<'_>) -> Found {
    wanted
        .kinds()
        .next()
        .zip(rest.starts_with('$').then_some(1))
}

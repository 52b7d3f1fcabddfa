//! The workbench's rewrites and searches, on random grammars.

use ll1gen::tooling::{Run, Symbol, Written};

use crate::support::earley::{self, Bnf};
use crate::support::model::models;
use crate::support::{Folder, for_cases, ll1gen};

/// A grammar's productions, and whether it is left-recursive. Its first rule must be its start.
fn read(name: &str, text: &str) -> (Bnf, bool) {
    let mut run = Run::default();
    let grammar = run
        .read_text(name, text)
        .filter(|_| run.is_clean())
        .unwrap_or_else(|| panic!("not valid:\n{text}"));
    let written = Written::new(&grammar);
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => {
            earley::Symbol::Terminal(grammar.tokens[token].name.chars().next().unwrap())
        }
        Symbol::Rule(rule) => earley::Symbol::Rule(rule.0),
    };
    let rules = written.plain.rules.iter().map(|rule| {
        rule.productions
            .iter()
            .map(|side| side.symbols.iter().map(symbol).collect())
            .collect()
    });
    (Bnf(rules.collect()), !written.left_recursion().is_empty())
}

fn transforms_keep_the_language(cases: u32, is_ll: bool) {
    for_cases(cases, models(is_ll), |model| {
        let mut text = format!("{model:?}");
        if !is_ll {
            text = (0..3)
                .fold(text, |text, index| {
                    text.replace(&format!(" -> A{index}"), "")
                })
                .replace(" =", " ->")
                .replace([';', '\''], "");
        }
        let (sentences, last) = (
            model.bnf().sentences(4),
            text.lines().last().unwrap().split(' ').next().unwrap(),
        );
        for options in [
            &["--left-recursion"][..],
            &["--factor"],
            &["--substitute", last],
            &["--steps"],
        ] {
            let printed = ll1gen(&[&["transform", "-"], options].concat(), &text);
            if printed.status != 0 {
                return assert!(
                    printed.err.contains("error[unproductive]")
                        || printed.err.contains("error[limit]"),
                    "{}",
                    printed.err
                );
            }
            let (bnf, is_left_recursive) =
                read(if is_ll { "out.ll" } else { "out.bnf" }, &printed.out);
            assert!(
                !is_left_recursive || ["--factor", "--substitute"].contains(&options[0]),
                "{}",
                printed.out
            );
            // The oracle is slow, and a few grammars grow very large.
            assert!(
                printed.out.len() > 2_000 || bnf.sentences(4) == sentences,
                "{options:?} gives\n{}",
                printed.out
            );
        }
    });
}

#[test]
fn every_transform_keeps_the_language_of_a_bnf_file() {
    transforms_keep_the_language(400, false);
}

#[test]
fn every_transform_keeps_the_language_of_an_ll_file() {
    transforms_keep_the_language(200, true);
}

#[test]
fn a_transform_keeps_odd_symbols_and_the_rest_of_the_file() {
    let out = ll1gen(
        &["transform", "-"],
        "<my list> -> <my list> \"|\" 'ε' | \"my list\" | <x\n",
    )
    .out;
    assert_eq!(
        out,
        "<my list> -> \"my list\" <my list>' | \"<x\" <my list>'\n<my list>' -> \"|\" \"ε\" <my list>' | ε\n"
    );
    let out = ll1gen(
        &["transform", "-"],
        "// c\nstart t;\ns = s A | A; // d\nt = x:s -> T;\nfragment s' = 'a'; token A = s';\n",
    )
    .out;
    assert_eq!(
        out,
        "// c\nstart t;\ns = A s'';\ns'' = A s'' | ε; // d\nt = x:s -> T;\nfragment s' = 'a'; token A = s';\n"
    );
}

#[test]
fn derive_and_trace_find_just_the_sentences_and_all_finds_ambiguity() {
    let folder = Folder::new();
    for_cases(150, (models(false), "[ab]{0,3}"), |(model, text)| {
        let (path, bnf) = (folder.file("g.ll", format!("{model:?}")), model.bnf());
        let all = ll1gen(&["derive", &path, &text, "--all"], "");
        if all.err.contains("unproductive") {
            return;
        }
        assert_eq!(all.status == 0, bnf.derives(0, &text), "{}", all.err);
        assert!(!all.out.contains("tree 2") || bnf.has_two_trees(&text));
        for search in ["bfs", "leftmost-bfs", "dfs"] {
            let found = ll1gen(
                &[
                    "derive", &path, &text, "--search", search, "--budget", "100",
                ],
                "",
            );
            assert!(
                found.status == all.status || found.out.contains("ran out of steps"),
                "{search}: {}",
                found.out
            );
        }
        let trace = ll1gen(&["trace", &path, &text], "");
        let has_verdict = !trace.out.is_empty() && !trace.out.contains("stopped at a clash");
        let accepts = trace.out.contains("  accept\n");
        assert!(
            !has_verdict || accepts == (all.status == 0),
            "{}",
            trace.out
        );
        assert_eq!(trace.status == 0, accepts && !trace.err.contains("error"));
    });
}

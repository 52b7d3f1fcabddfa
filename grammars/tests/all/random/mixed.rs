//! Random grammars with any mix of features, against the reference interpreter.
//!
//! A failure names its seed and prints its grammar. `LL1GEN_SEED` and `LL1GEN_CASES` work as for the other
//! property tests, and with `--nocapture` the test prints how often each pair of features met a sentence.

use std::fmt::Write;

use ll1gen::tooling::{Code, Run};
use ll1gen_fixtures::mixed::MODULES;
use ll1gen_reference::random::{Drawn, FEATURES, Mode, draw, texts};
use ll1gen_reference::scanner::Heeds;
use ll1gen_reference::{Agreement, Judge, Outcome, Reference, outcome};
use ll1gen_runtime::internal::{Class, Dynamic, tokens};

use super::scanners::{assert_scanner_hears_repairs, heeds, parse};
use crate::recovery::recovered_text::assert_recovery_keeps_text;
use crate::support::{drawn, has, here, setting, try_build_unadvised};

const GRAMMARS: u64 = 2_000;
const SCANNED_GRAMMARS: usize = 600;
/// How many texts each grammar is given, and how many of the wrong ones are also recovered from.
const TEXTS: usize = 20;
const RECOVERED: usize = 3;
/// One grammar in this many is built again with unrelated rules.
const ENLARGED: u64 = 8;

/// What the test has seen.
#[derive(Default)]
struct Tally {
    /// For each pair of features, how many grammars with both built and accepted a text.
    pairs: [[usize; FEATURES.len()]; FEATURES.len()],
    built: [usize; Mode::ALL.len()],
    sentences: usize,
    errors: usize,
    /// The texts on which the reference interpreter could not say exactly what the parser must do.
    loose: usize,
    too_ambiguous: usize,
    /// The grammars that were built again with unrelated rules, and those of them in which a mistake was then found.
    enlarged: usize,
    refused_if_enlarged: usize,
    /// The grammars that were run with a scanner, and whose parser forks.
    scanned_with_forks: usize,
    /// The external tokens that were compared in repaired trees.
    scanned_after_repairs: usize,
}

impl Tally {
    /// Checks every grammar before it fails, and then names those that failed.
    fn check_all(&mut self, grammars: impl Iterator<Item = Drawn>) {
        let mut failed = Vec::new();
        for grammar in grammars {
            let check = std::panic::AssertUnwindSafe(|| self.check_grammar(&grammar));
            if std::panic::catch_unwind(check).is_err() {
                eprintln!(
                    "the grammar of the seed {} is\n{}",
                    grammar.seed, grammar.text
                );
                failed.push(grammar.seed);
            }
        }
        println!("{}", self.report());
        assert!(failed.is_empty(), "the seeds {failed:?} fail");
    }

    fn check_grammar(&mut self, grammar: &Drawn) {
        let (language, run) = try_build_unadvised(&grammar.text);
        let Some(language) = language else {
            return assert!(!is_wrongly_refused(grammar, &run), "{}", drawn(&run));
        };
        self.built[grammar.mode as usize] += 1;
        let sentences = self.sentences;
        let heeds = heeds(grammar, &run);
        let forks = language.0.parser.has(Class::Fork);
        self.scanned_with_forks += usize::from(heeds.is_some() && forks);
        let outcomes = self.check_texts(grammar, &run, heeds, |text| parse(&language, heeds, text));
        // Only the parser itself can run a scanner.
        for (text, parsed) in outcomes
            .iter()
            .filter(|(_, own)| own.is_ok() && heeds.is_none())
        {
            let supplied = tokens::<Dynamic>(&language.0, text);
            let supplied = supplied.map(|token| (token.kind(), token.span()));
            let from_list = outcome(language.parser().parse_tokens(text, supplied));
            assert_eq!(from_list, *parsed, "{text:?}, with supplied tokens");
        }
        let wrong = outcomes.iter().filter(|(_, outcome)| outcome.is_err());
        for (text, _) in wrong.take(RECOVERED) {
            match heeds {
                Some(heeds) => {
                    self.scanned_after_repairs +=
                        assert_scanner_hears_repairs(&language, heeds, text)
                }
                None => assert_recovery_keeps_text(&language, text),
            }
        }
        if grammar.seed.is_multiple_of(ENLARGED) && grammar.mode != Mode::Unordered {
            self.check_with_unrelated_rules(grammar, heeds, &outcomes);
        }
        for &first in &grammar.features {
            for &second in &grammar.features {
                self.pairs[first][second] += usize::from(self.sentences > sentences);
            }
        }
    }

    /// Holds a parser against the reference interpreter, and returns each text with its outcome.
    fn check_texts(
        &mut self,
        grammar: &Drawn,
        run: &Run,
        heeds: Option<Heeds>,
        parse: impl Fn(&str) -> Outcome,
    ) -> Vec<(String, Outcome)> {
        let reference = Reference::new(&grammar.text).with_scanner(heeds);
        let judge = Judge::new(&reference, grammar.mode, has(run, Code::Loses));
        let mut outcomes = Vec::new();
        for text in texts(&reference, grammar.seed, TEXTS) {
            let outcome = parse(&text);
            match judge.check(&text, &outcome) {
                Ok(Agreement::Tree) => self.sentences += 1,
                Ok(Agreement::Error) => self.errors += 1,
                Ok(Agreement::Loose) => self.loose += 1,
                Ok(Agreement::Unknown) => self.too_ambiguous += 1,
                Err(fault) => panic!(
                    "seed {}: {text:?} gives {outcome:?}, but {fault}",
                    grammar.seed as u32
                ),
            }
            outcomes.push((text, outcome));
        }
        outcomes
    }

    /// Adds another entry point, with enough symbols for the generator to treat the grammar as a large one.
    fn check_with_unrelated_rules(
        &mut self,
        grammar: &Drawn,
        heeds: Option<Heeds>,
        outcomes: &[(String, Outcome)],
    ) {
        let (entry, symbols) = (&grammar.entry, "N ".repeat(700));
        let unrelated = format!("start {entry}, unrelated; unrelated = {symbols};");
        let (language, run) = try_build_unadvised(&format!("{}{unrelated}", grammar.text));
        self.enlarged += 1;
        let Some(language) = language else {
            // Under `any`, mistakes are found by searches that may miss some, and they take another way in a large
            // grammar.
            let is_found_late = grammar.mode == Mode::Any
                && (has(&run, Code::Conflict) || has(&run, Code::Unreachable));
            assert!(is_found_late, "with unrelated rules:\n{}", drawn(&run));
            self.refused_if_enlarged += 1;
            return;
        };
        // A large grammar shares fewer prefixes, and so may have to look ahead past a node.
        if heeds > Some(Heeds::Texts) && has(&run, Code::Unheard) {
            return;
        }
        for (text, before) in outcomes {
            let after = parse(&language, heeds, text);
            assert_eq!(after, *before, "{text:?}, with unrelated rules");
        }
    }

    fn report(&self) -> String {
        let mut report = String::new();
        for (mode, built) in Mode::ALL.iter().zip(self.built) {
            writeln!(report, "{mode:?}: {built} built").unwrap();
        }
        let Self {
            sentences,
            errors,
            loose,
            too_ambiguous,
            ..
        } = self;
        writeln!(
            report,
            "{sentences} trees, {errors} errors, {loose} loose, {too_ambiguous} too ambiguous"
        )
        .unwrap();
        let (enlarged, refused) = (self.enlarged, self.refused_if_enlarged);
        writeln!(report, "{enlarged} enlarged, {refused} of them refused").unwrap();
        writeln!(
            report,
            "{} with a scanner and forks",
            self.scanned_with_forks
        )
        .unwrap();
        for (index, (feature, row)) in FEATURES.iter().zip(&self.pairs).enumerate() {
            let counts: String = row[..=index]
                .iter()
                .map(|count| format!("{count:6}"))
                .collect();
            writeln!(report, "{counts}  {}", feature.name).unwrap();
        }
        report
    }
}

/// Whether a grammar is refused for a reason that cannot apply to it.
fn is_wrongly_refused(grammar: &Drawn, run: &Run) -> bool {
    let loses_sentences = drawn(run).contains("refuses even its shortest sentences");
    let may_lose_sentences =
        || grammar.mode == Mode::Bounded || Judge::has_dead_ends(&Reference::new(&grammar.text));
    grammar.mode == Mode::First && has(run, Code::Conflict)
        || loses_sentences && !may_lose_sentences()
}

#[test]
fn every_mix_of_features_means_what_the_reference_interpreter_says() {
    let count = GRAMMARS * u64::from(setting("LL1GEN_CASES"));
    let first = u64::from(setting("LL1GEN_SEED") - 1) * count;
    let mut tally = Tally::default();
    tally.check_all((first..first + count).map(draw));
    assert!(
        !tally.pairs.as_flattened().contains(&0),
        "some pair of features never met a sentence"
    );
    assert!(
        tally.built.iter().all(|&built| built as u64 > count / 40),
        "a mode seldom builds"
    );
    assert!(
        100 * (tally.loose + tally.too_ambiguous) < tally.sentences + tally.errors,
        "many texts prove little"
    );
    assert!(
        50 * tally.refused_if_enlarged < tally.enlarged,
        "unrelated rules often change whether a grammar builds"
    );
}

/// The other test draws few grammars that have both a scanner and a fork.
#[test]
fn scanners_with_state_hear_what_the_reference_interpreter_says() {
    let count = SCANNED_GRAMMARS * setting("LL1GEN_CASES") as usize;
    let seeds = u64::from(setting("LL1GEN_SEED")) << 24..;
    let grammars = seeds.map(draw).filter(Drawn::has_externals);
    let mut tally = Tally::default();
    tally.check_all(grammars.take(count));
    assert!(20 * tally.scanned_with_forks > count, "few grammars fork");
    assert!(tally.scanned_after_repairs > count / 2, "few repairs");
    assert!(tally.sentences > 2 * count && tally.errors > 2 * count);
    assert!(
        20 * (tally.loose + tally.too_ambiguous) < tally.sentences + tally.errors,
        "many texts prove little"
    );
}

#[test]
fn generated_modules_mean_the_same() {
    let mut tally = Tally::default();
    let mut features = [false; FEATURES.len()];
    for (seed, module) in MODULES {
        let mut grammar = draw(seed);
        let (language, run) = try_build_unadvised(&grammar.text);
        let language = language.unwrap();
        // A module never falls back on patterns.
        let scanner = heeds(&grammar, &run).unwrap_or(Heeds::Texts);
        let heeds = grammar.has_externals().then_some(scanner);
        // There are few modules, so each gets more texts.
        for round in 0..10 {
            grammar.seed = seed + (round << 32);
            let outcomes = tally.check_texts(&grammar, &run, heeds, |text| module(text, scanner));
            for (text, parsed) in outcomes {
                let expected = parse(&language, heeds, &text);
                assert_eq!(parsed, expected, "{text:?} in\n{}", grammar.text);
            }
        }
        grammar
            .features
            .iter()
            .for_each(|&feature| features[feature] = true);
    }
    assert!(
        !features.contains(&false) && tally.sentences > 20 * MODULES.len(),
        "{}",
        tally.report()
    );
}

#[test]
fn grammars_that_once_failed_mean_what_the_reference_interpreter_says() {
    let file = std::fs::read_to_string(here("cases/mixed.txt")).unwrap();
    let mut tally = Tally::default();
    for case in file.split("// seed ").skip(1) {
        let (seed, text) = case.split_once('\n').unwrap();
        let mut modes = Mode::ALL.into_iter();
        tally.check_grammar(&Drawn {
            seed: seed.parse().unwrap(),
            text: text.to_string(),
            mode: modes.rfind(|mode| text.starts_with(mode.option())).unwrap(),
            entry: if text.contains("file =") {
                "file"
            } else {
                "r0"
            },
            features: Vec::new(),
        });
    }
    let built: usize = tally.built.iter().sum();
    assert_eq!(built, file.matches("// seed ").count());
    assert!(tally.sentences > 50, "{}", tally.report());
}

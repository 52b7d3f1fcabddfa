//! Tests of the text ahead, which is what `!`, `&`, `$` and `\b` in a pattern come to.
//!
//! A lookahead has a bounded length, so it is a decision diagram: a *test* maps the class of the next character to the
//! test of the text after that character. `!"{{"` is two tests:
//!
//! ```text
//! A:   `{` leads to B       any other character, or the end of the text, passes
//! B:   `{` fails            any other character, or the end of the text, passes
//! ```
//!
//! Each [thread](super::subsets) of the automaton carries one test, which joins all the lookaheads that it has passed.
//! Reading a character moves the test on too. What is left of it where the token ends is run by the lexer, on the text
//! after the token. So a lookahead that is settled inside a token costs nothing at run time.

use ll1gen_runtime::internal::{FAILS, PASSES};
use regex_syntax::hir::{Hir, HirKind, Look};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Alphabet;
use super::nfa::{self, CharSet};
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::looks::{self, Lookahead};

/// The number of a test. Two tests that agree on every text have the same number.
pub type Test = u16;

/// What a look asks of the text after a character that is no part of a word, and after one that is. These differ only
/// because of `\b`.
pub(super) type TestPair = [Test; 2];

/// Past so many pairs of tests, two tests are taken to pass the same text.
const MAX_PAIRS: usize = 1_000;

/// For each test, the next test for each class, and then for the end of the text.
#[derive(Clone, Debug, Default)]
pub struct Outcomes(pub Vec<Vec<Test>>);

impl Outcomes {
    pub fn of(&self, test: Test) -> &[Test] {
        &self.0[usize::from(test)]
    }

    /// Whether some text may pass two tests.
    pub(super) fn can_pass_both(&self, first: Test, second: Test) -> bool {
        let mut open = vec![(first, second)];
        let mut seen = FxHashSet::default();
        while let Some((first, second)) = open.pop() {
            if first == FAILS || second == FAILS || !seen.insert((first, second)) {
                continue;
            }
            if first == PASSES || second == PASSES || seen.len() > MAX_PAIRS {
                return true;
            }
            let pairs = self.of(first).iter().zip(self.of(second));
            open.extend(pairs.map(|(&first, &second)| (first, second)));
        }
        false
    }
}

/// Makes tests, and combines them.
pub(super) struct Tests<'a> {
    alphabet: &'a Alphabet,
    /// Whether each class is a part of a word. All are false if no pattern has `\b`.
    pub is_word: Vec<bool>,
    /// As in [`Outcomes`].
    rows: Interner<Vec<Test>>,
    selections: FxHashMap<[Test; 3], Test>,
    work: usize,
}

impl<'a> Tests<'a> {
    pub fn new(alphabet: &'a Alphabet, word: &CharSet) -> Self {
        let mut rows = Interner::default();
        for settled in [PASSES, FAILS] {
            rows.intern(vec![settled; alphabet.len() + 1]);
        }
        Self {
            alphabet,
            is_word: alphabet.are_in(word).collect(),
            rows,
            selections: FxHashMap::default(),
            work: 0,
        }
    }

    /// Whether a limit has been passed. From then on, the tests that are made are meaningless.
    pub fn is_exhausted(&self) -> bool {
        self.work > limits::LEXER_WORK || self.rows.len() > limits::LEXER_STATES
    }

    /// The test of the text after a character of some class.
    pub fn after(&self, test: Test, class: usize) -> Test {
        self.rows[usize::from(test)][class]
    }

    pub fn and(&mut self, first: Test, second: Test) -> Test {
        self.select(first, second, FAILS)
    }

    pub fn or(&mut self, first: Test, second: Test) -> Test {
        self.select(first, PASSES, second)
    }

    /// The test that passes where `test` does and `exception` does not.
    pub fn except(&mut self, test: Test, exception: Test) -> Test {
        self.select(exception, FAILS, test)
    }

    /// The test that is `yes` on the texts that pass `condition`, and `no` on the others. It recurses once for each
    /// character of the longest lookahead.
    fn select(&mut self, condition: Test, yes: Test, no: Test) -> Test {
        match (condition, yes, no) {
            (PASSES, ..) => return yes,
            (FAILS, ..) => return no,
            (_, PASSES, FAILS) => return condition,
            _ if yes == no => return yes,
            _ => {}
        }
        let key = [condition, yes, no];
        if let Some(&known) = self.selections.get(&key) {
            return known;
        }
        let test = self.with_row(|tests, column| {
            let [condition, yes, no] = key.map(|test| tests.after(test, column));
            tests.select(condition, yes, no)
        });
        self.selections.insert(key, test);
        test
    }

    /// The test that has an outcome for each class, and last for the end of the text.
    fn with_row(&mut self, mut outcome: impl FnMut(&mut Self, usize) -> Test) -> Test {
        if self.is_exhausted() {
            return FAILS;
        }
        let columns = 0..=self.alphabet.len();
        let row: Vec<_> = columns.map(|column| outcome(self, column)).collect();
        self.work += row.len();
        self.rows.intern(row) as Test
    }

    /// What a look asks of the text.
    pub fn of_look(&mut self, look: &Hir) -> TestPair {
        if let Some(lookahead) = Lookahead::of(look) {
            let matches = self.matching(lookahead.operand, [PASSES; 2]);
            return match lookahead.is_negated {
                true => matches.map(|test| self.except(PASSES, test)),
                false => matches,
            };
        }
        match look.kind() {
            HirKind::Look(Look::WordUnicode) => {
                let is_word = self.is_word.clone();
                let word = self.next_is(&is_word, [PASSES; 2], FAILS);
                [word, self.except(PASSES, word)]
            }
            HirKind::Look(Look::End) => [self.next_in(&Vec::new(), [PASSES; 2], PASSES); 2],
            _ => [self.next_in(&nfa::line_breaks(), [PASSES; 2], PASSES); 2],
        }
    }

    /// The test that the text starts with a match of `hir`, and that the text after that match passes `then`.
    fn matching(&mut self, hir: &Hir, then: TestPair) -> TestPair {
        let either = |tests: &mut Self, first: TestPair, second: TestPair| {
            [0, 1].map(|side| tests.or(first[side], second[side]))
        };
        match hir.kind() {
            _ if self.is_exhausted() => then,
            _ if looks::is_look(hir) => {
                let own = self.of_look(hir);
                [0, 1].map(|side| self.and(own[side], then[side]))
            }
            HirKind::Literal(_) | HirKind::Class(_) => {
                let sets = nfa::sets_of(hir);
                let before = |then, set| [self.next_in(set, then, FAILS); 2];
                sets.iter().rev().fold(then, before)
            }
            HirKind::Alternation(choices) => choices.iter().fold([FAILS; 2], |others, choice| {
                let own = self.matching(choice, then);
                either(self, others, own)
            }),
            HirKind::Repetition(repetition) => {
                let mut rest = then;
                for copy in (0..repetition.max.unwrap_or(0)).rev() {
                    rest = self.matching(&repetition.sub, rest);
                    if copy >= repetition.min {
                        rest = either(self, rest, then);
                    }
                }
                rest
            }
            other => {
                let parts = other.subs().iter().rev();
                parts.fold(then, |then, part| self.matching(part, then))
            }
        }
    }

    fn next_in(&mut self, set: &CharSet, then: TestPair, at_end: Test) -> Test {
        let is_in_set: Vec<_> = self.alphabet.are_in(set).collect();
        self.next_is(&is_in_set, then, at_end)
    }

    /// The test that the next character is of a wanted class, and that the text after it passes `then`.
    fn next_is(&mut self, is_wanted: &[bool], then: TestPair, at_end: Test) -> Test {
        self.with_row(|tests, class| match is_wanted.get(class) {
            Some(true) => then[usize::from(tests.is_word[class])],
            Some(false) => FAILS,
            None => at_end,
        })
    }

    /// Keeps only some tests and those that they lead to, and gives them new numbers.
    pub fn keep<'t>(&self, wanted: impl Iterator<Item = &'t mut Test>) -> Outcomes {
        let mut kept = Interner::default();
        kept.intern(PASSES);
        kept.intern(FAILS);
        for test in wanted {
            *test = kept.intern(*test) as Test;
        }
        let mut rows = Vec::new();
        while let Some(&test) = kept.get(rows.len()) {
            let row = self.rows[usize::from(test)].iter();
            rows.push(row.map(|&next| kept.intern(next) as Test).collect());
        }
        Outcomes(rows)
    }
}

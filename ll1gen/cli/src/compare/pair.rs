//! Two acceptors side by side, which judge whether a sentence tells them apart.

use ll1gen_runtime::internal::Spacing;

use super::acceptor::{Acceptor, Letter, State};
use super::grouping::{self, Grouper};

/// What is being compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    Sentences,
    Trees,
}

/// A sentence that tells two grammars apart.
pub struct Difference {
    pub letters: Vec<Letter>,
    pub text: String,
    pub contrast: Contrast,
    /// False if the real lexers read the text as other tokens, and then agree. Two tokens can run together, for example,
    /// and layout never makes two line ends in a row.
    pub is_confirmed: bool,
}

pub enum Contrast {
    /// Only the grammar with this index has the sentence.
    OnlyIn(usize),
    /// How each grammar groups it.
    Groupings([String; 2]),
}

impl Difference {
    pub fn is_better_than(&self, other: Option<&Self>) -> bool {
        let rank = |own: &Self| (!own.is_confirmed, own.letters.len());
        other.is_none_or(|other| rank(self) < rank(other))
    }
}

/// Each grammar's state, or `None` for one that has no sentence with this prefix.
pub type States = [Option<State>; 2];

pub struct Pair<'a> {
    pub acceptors: [Acceptor<'a>; 2],
    groupers: [Grouper; 2],
    /// Each word, at each spacing that a guard of either grammar tells apart.
    pub letters: Vec<Letter>,
    pub spacings: &'static [Spacing],
    pub aspect: Aspect,
    /// How many sentences of both grammars could not be judged, for want of a tree.
    pub unjudged: usize,
}

impl<'a> Pair<'a> {
    pub fn new(acceptors: [Acceptor<'a>; 2], words: usize) -> Self {
        let [first, second] = acceptors.each_ref().map(|own| own.subject.grammar.spacings);
        let spacings = &Spacing::ALL[..first.max(second)];
        let at_spacing = |&spacing| (0..words).map(move |word| Letter { word, spacing });
        Self {
            groupers: acceptors.each_ref().map(Grouper::new),
            acceptors,
            letters: spacings.iter().flat_map(at_spacing).collect(),
            spacings,
            aspect: Aspect::Sentences,
            unjudged: 0,
        }
    }

    pub fn after(&mut self, states: States, letter: Letter) -> States {
        [0, 1].map(|side| self.acceptors[side].after(states[side]?, letter))
    }

    /// Whether all prefixes that lead to the same states are judged alike, with any continuation.
    pub fn are_states_enough(&self) -> bool {
        self.aspect == Aspect::Sentences && self.acceptors.iter().all(Acceptor::is_state_enough)
    }

    /// The work so far, which is `usize::MAX` once a recogniser has given up.
    pub fn steps(&self) -> usize {
        let grouping = self.groupers.iter().map(|own| own.work);
        let all = self.acceptors.iter().map(Acceptor::steps).chain(grouping);
        all.fold(0, usize::saturating_add)
    }

    pub fn judge_letters(&mut self, letters: &[Letter]) -> Option<Difference> {
        let states = self.acceptors.each_mut().map(|own| own.after_all(letters));
        self.judge(states, || letters.to_vec())
    }

    /// The difference that some letters show, if any. They lead to `states`, and are made only if they are needed.
    pub fn judge(
        &mut self,
        states: States,
        letters: impl Fn() -> Vec<Letter>,
    ) -> Option<Difference> {
        // Guards can also tell what stands before the end of input.
        let ends = [Spacing::Adjacent, Spacing::NewLine, Spacing::SameLine];
        ends[..self.spacings.len()].iter().find_map(|&end| {
            let accepts = |side: usize| {
                states[side].is_some_and(|own| self.acceptors[side].accepts(own, &letters, end))
            };
            match [0, 1].map(accepts) {
                _ if self.steps() == usize::MAX => None,
                [true, false] => Some(self.only_in(0, letters(), end)),
                [false, true] => Some(self.only_in(1, letters(), end)),
                [true, true] if self.aspect == Aspect::Trees => {
                    self.compare_groupings(letters(), end)
                }
                _ => None,
            }
        })
    }

    fn only_in(&mut self, side: usize, letters: Vec<Letter>, end: Spacing) -> Difference {
        let text = self.acceptors[side].spell(&letters, end).text;
        let [own, other] = [side, 1 - side].map(|index| self.acceptors[index].accepts_text(&text));
        Difference {
            letters,
            text,
            contrast: Contrast::OnlyIn(side),
            is_confirmed: own != Some(false) && other != Some(true),
        }
    }

    fn compare_groupings(&mut self, letters: Vec<Letter>, end: Spacing) -> Option<Difference> {
        let spellings = self
            .acceptors
            .each_mut()
            .map(|own| own.spell(&letters, end));
        let groups =
            [0, 1].map(|side| self.groupers[side].groups(&self.acceptors[side], &spellings[side]));
        let [Some(first), Some(second)] = groups else {
            self.unjudged += 1;
            return None;
        };
        if first == second {
            return None;
        }
        let [spelling, _] = spellings;
        Some(Difference {
            letters,
            contrast: Contrast::Groupings(
                [first, second].map(|own| grouping::draw(&spelling, &own)),
            ),
            is_confirmed: self.acceptors[0].accepts_text(&spelling.text) != Some(false),
            text: spelling.text,
        })
    }
}

//! An Earley recogniser and a counter of trees, straight from the definitions. They share no code with ll1gen.

use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(char),
    Rule(usize),
    /// It takes nothing, and holds before these characters. Only [`Bnf::guarded_prefix`] gets past one.
    Guard(&'static str),
}

/// Each rule's right sides. Every rule must derive something, or a prefix that fits may lead to no sentence.
#[derive(Clone, Debug, Default)]
pub struct Bnf(pub Vec<Vec<Vec<Symbol>>>);

/// A rule, one of its right sides, the dot, and the origin.
type Item = (usize, usize, usize, usize);

/// What is known after some terminals.
#[derive(Clone)]
pub struct Chart<'a> {
    bnf: &'a Bnf,
    start: usize,
    columns: Vec<std::rc::Rc<Vec<Item>>>,
    /// The character that guards see, while it is known.
    ahead: Option<char>,
}

impl Bnf {
    pub fn chart(&self, start: usize) -> Chart<'_> {
        Chart {
            bnf: self,
            start,
            columns: Vec::new(),
            ahead: None,
        }
        .closed(
            (0..self.0[start].len())
                .map(|side| (start, side, 0, 0))
                .collect(),
        )
    }

    pub fn derives(&self, start: usize, text: &str) -> bool {
        text.chars()
            .try_fold(self.chart(start), |chart, terminal| chart.after(terminal))
            .is_some_and(|chart| chart.is_sentence())
    }

    /// How many characters of a text fit, the last of which stands for its end. Guards see each as it is, and
    /// terminals in lower case.
    pub fn guarded_prefix(&self, text: &str) -> usize {
        let mut chart = self.chart(0);
        for (index, character) in text.char_indices() {
            let items = chart.columns.pop().unwrap().to_vec();
            chart.ahead = Some(character);
            chart = chart.closed(items);
            chart.ahead = None;
            if index + 1 == text.len() {
                return index + usize::from(chart.is_sentence());
            }
            match chart.after(character.to_ascii_lowercase()) {
                Some(next) => chart = next,
                None => return index,
            }
        }
        0
    }

    /// Every sentence of at most this many terminals.
    pub fn sentences(&self, length: usize) -> BTreeSet<String> {
        let (mut open, mut sentences) = (vec![(String::new(), self.chart(0))], BTreeSet::new());
        while let Some((text, chart)) = open.pop() {
            let next = chart.expected().into_iter().filter(|_| text.len() < length);
            open.extend(next.filter_map(|terminal| {
                Some((format!("{text}{terminal}"), chart.after(terminal)?))
            }));
            sentences.extend(chart.is_sentence().then_some(text));
        }
        sentences
    }

    pub fn has_two_trees(&self, text: &str) -> bool {
        let text: Vec<_> = text.chars().collect();
        // Counts stop at two, so repeating the sums comes to an end even where rules derive themselves.
        let mut counts: HashMap<(usize, usize, usize), u32> = HashMap::new();
        for (from, to) in (0..=text.len())
            .flat_map(|length| (0..=text.len() - length).map(move |from| (from, from + length)))
        {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for (rule, sides) in self.0.iter().enumerate() {
                    let ways = |side: &Vec<Symbol>| {
                        let start: Vec<u32> = (0..=to).map(|at| (at == from).into()).collect();
                        let step = |before: Vec<u32>, symbol: &Symbol| {
                            let own = |at: usize, end: usize| match *symbol {
                                Symbol::Terminal(terminal) => {
                                    (end == at + 1 && text[at] == terminal).into()
                                }
                                Symbol::Guard(_) => {
                                    unimplemented!("trees are counted without guards")
                                }
                                Symbol::Rule(inner) => {
                                    counts.get(&(inner, at, end)).copied().unwrap_or(0)
                                }
                            };
                            (0..=to)
                                .map(|end| {
                                    (from..=end)
                                        .filter(|&at| before[at] > 0)
                                        .map(|at| before[at] * own(at, end))
                                        .sum::<u32>()
                                        .min(2)
                                })
                                .collect()
                        };
                        side.iter().fold(start, step)[to]
                    };
                    let count = sides.iter().map(ways).sum::<u32>().min(2);
                    has_changed |= counts.insert((rule, from, to), count).unwrap_or(0) != count;
                }
            }
        }
        counts[&(0, 0, text.len())] == 2
    }
}

impl Chart<'_> {
    fn next_symbol(&self, (rule, side, dot, _): Item) -> Option<Symbol> {
        self.bnf.0[rule][side].get(dot).copied()
    }

    fn moved_over(&self, items: &[Item], symbol: Symbol) -> Vec<Item> {
        items
            .iter()
            .filter(|&&item| self.next_symbol(item) == Some(symbol))
            .map(|&(rule, side, dot, origin)| (rule, side, dot + 1, origin))
            .collect()
    }

    fn closed(mut self, mut items: Vec<Item>) -> Self {
        let (here, mut next) = (self.columns.len(), 0);
        while let Some(&item) = items.get(next) {
            let found = match self.next_symbol(item) {
                Some(Symbol::Guard(allowed))
                    if self.ahead.is_some_and(|ahead| allowed.contains(ahead)) =>
                {
                    vec![(item.0, item.1, item.2 + 1, item.3)]
                }
                Some(Symbol::Terminal(_) | Symbol::Guard(_)) => Vec::new(),
                Some(Symbol::Rule(rule)) => {
                    let is_empty = items.iter().any(|&other| {
                        (other.0, other.3) == (rule, here) && self.next_symbol(other).is_none()
                    });
                    let skipped = is_empty.then_some((item.0, item.1, item.2 + 1, item.3));
                    (0..self.bnf.0[rule].len())
                        .map(|side| (rule, side, 0, here))
                        .chain(skipped)
                        .collect()
                }
                None => self.moved_over(
                    self.columns.get(item.3).map_or(&items, |column| column),
                    Symbol::Rule(item.0),
                ),
            };
            for item in found {
                items.extend((!items.contains(&item)).then_some(item));
            }
            next += 1;
        }
        self.columns.push(items.into());
        self
    }

    fn last(&self) -> &[Item] {
        &self.columns[self.columns.len() - 1]
    }

    pub fn after(&self, terminal: char) -> Option<Self> {
        Some(self.moved_over(self.last(), Symbol::Terminal(terminal)))
            .filter(|items| !items.is_empty())
            .map(|items| self.clone().closed(items))
    }

    pub fn is_sentence(&self) -> bool {
        self.last()
            .iter()
            .any(|&item| (item.0, item.3) == (self.start, 0) && self.next_symbol(item).is_none())
    }

    pub fn expected(&self) -> BTreeSet<char> {
        self.last()
            .iter()
            .filter_map(|&item| {
                if let Some(Symbol::Terminal(terminal)) = self.next_symbol(item) {
                    Some(terminal)
                } else {
                    None
                }
            })
            .collect()
    }
}

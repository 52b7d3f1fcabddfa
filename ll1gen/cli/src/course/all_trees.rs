//! All the trees of a sentence in any grammar, read from the chart of Earley's algorithm.

use ll1gen::tooling::{RuleId, Symbol, TokenId, Written};

use super::tree::{Expansion, Tree};
use crate::earley::{Chart, Column, Item};

/// The most steps in making the chart, and again in reading trees from it.
const WORK: usize = 4_000_000;

pub enum Verdict {
    /// Some trees, and whether there may be more.
    Trees(Vec<Tree>, bool),
    /// No sentence has the token with this index after those before it.
    Stuck(usize),
    TooMuchWork,
}

/// Up to `most` trees. Those in which a rule derives itself over the same tokens are left out, since they never end.
pub fn trees(written: &Written<'_>, start: RuleId, tokens: &[TokenId], most: usize) -> Verdict {
    let mut chart = Chart::of(&written.plain);
    let (first, matches) = (chart.predictions(start, 0), |at, token| tokens[at] == token);
    let Some(last) = chart.read(first, tokens.len(), matches, |_, _| false, WORK) else {
        return Verdict::TooMuchWork;
    };
    let roots = Vec::from_iter(last.roots(start));
    let chart = chart.columns;
    if roots.is_empty() {
        return Verdict::Stuck(
            chart
                .iter()
                .rposition(|column| !column.items.is_empty())
                .unwrap_or(0),
        );
    }
    let mut reader = Reader {
        written,
        chart: &chart,
        goals: Vec::new(),
        trail: Vec::new(),
        open: Vec::new(),
    };
    roots
        .into_iter()
        .rev()
        .for_each(|root| reader.enter(root, tokens.len(), Vec::new(), None, None));
    let (mut trees, mut work) = (Vec::new(), 0);
    while let Some((goal, last)) = reader.open.pop() {
        work += 1;
        if work + reader.goals.len() > WORK || trees.len() > most {
            trees.truncate(most);
            return if trees.is_empty() {
                Verdict::TooMuchWork
            } else {
                Verdict::Trees(trees, true)
            };
        }
        if let Some(goal) = goal {
            work += reader.pursue(goal, last);
            continue;
        }
        let trail = std::iter::successors(last, |&step| reader.trail[step].1);
        let mut steps: Vec<_> = trail
            .map(|step| Expansion {
                at: None,
                production: reader.trail[step].0,
            })
            .collect();
        steps.reverse();
        work += steps.len();
        let tree = Tree::derived(&written.plain, start, &steps);
        if !trees.contains(&tree) {
            trees.push(tree);
        }
    }
    let has_more = trees.drain(most.min(trees.len())..).count() > 0;
    Verdict::Trees(trees, has_more)
}

/// The symbols before an item's dot, which must derive the tokens from its origin to `end`.
#[derive(Clone)]
struct Goal {
    item: Item,
    end: usize,
    /// Where the item's whole rule ends, and the rules above it, itself included, that cover the same tokens.
    whole: (usize, Vec<RuleId>),
    next: Option<usize>,
}

/// A backtracking reader of rightmost derivations. Goals and steps are linked lists, so a branch is two numbers.
struct Reader<'a> {
    written: &'a Written<'a>,
    chart: &'a [Column],
    goals: Vec<Goal>,
    /// A production, and the step before it.
    trail: Vec<(usize, Option<usize>)>,
    /// Branches: the first goal, and the last step.
    open: Vec<(Option<usize>, Option<usize>)>,
}

impl Reader<'_> {
    fn goal(&mut self, goal: Goal) -> Option<usize> {
        self.goals.push(goal);
        Some(self.goals.len() - 1)
    }

    fn enter(
        &mut self,
        item: Item,
        end: usize,
        mut above: Vec<RuleId>,
        next: Option<usize>,
        last: Option<usize>,
    ) {
        above.push(item.rule);
        self.trail.push((item.production, last));
        let goal = self.goal(Goal {
            item,
            end,
            whole: (end, above),
            next,
        });
        self.open.push((goal, Some(self.trail.len() - 1)));
    }

    /// Opens a branch for each way to derive a goal's last symbol, and returns the work done.
    fn pursue(&mut self, goal: usize, last: Option<usize>) -> usize {
        let (goal, chart) = (self.goals[goal].clone(), self.chart);
        let Some(dot) = goal.item.dot.checked_sub(1) else {
            self.open.push((goal.next, last));
            return 0;
        };
        let item = Item { dot, ..goal.item };
        let Symbol::Rule(rule) =
            self.written.plain.rules[item.rule].productions[item.production].symbols[dot]
        else {
            let rest = self.goal(Goal {
                item,
                end: goal.end - 1,
                ..goal
            });
            self.open.push((rest, last));
            return 0;
        };
        let children = chart[goal.end].finished(rule);
        for &child in children
            .iter()
            .rev()
            .filter(|child| chart[child.origin].has(item))
        {
            let covers_same = (child.origin, goal.end) == (item.origin, goal.whole.0);
            if !(covers_same && goal.whole.1.contains(&rule)) {
                let rest = self.goal(Goal {
                    item,
                    end: child.origin,
                    ..goal.clone()
                });
                self.enter(
                    child,
                    goal.end,
                    if covers_same {
                        goal.whole.1.clone()
                    } else {
                        Vec::new()
                    },
                    rest,
                    last,
                );
            }
        }
        children.len() * goal.whole.1.len()
    }
}

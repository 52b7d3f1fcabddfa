//! Removes left recursion, by ordered substitution among the rules that begin with each other.
//!
//! The method is only sure to work without empty rules. It is tried as the books give it first, since that result is
//! the one that readers expect. If recursion is left, it is done again with the empty cases split off.

use std::collections::BTreeMap;

use ll1gen::tooling::{RuleId, Symbol, collections};

use super::{Done, Rewriter, RightSide};

/// For a rule that can be empty, the rule that derives the rest of its sentences.
type Solid = BTreeMap<RuleId, RuleId>;

impl Rewriter<'_> {
    pub fn remove_left_recursion(&mut self) -> Done {
        let mut plainly = self.clone();
        plainly.substitute_in_order(None)?;
        if plainly.recursive_groups().is_empty() {
            *self = plainly;
            return Ok(());
        }
        let mut solid = Solid::new();
        let recursive = self.recursive_groups().concat();
        let mut split = Vec::new();
        for &rule in &recursive {
            let sides = match self.rules[rule].is_nullable {
                true => self
                    .solid_sides(&[vec![Symbol::Rule(rule)]], &mut solid)?
                    .into_iter()
                    .chain([RightSide::new()])
                    .collect(),
                false => self.solid_sides(&self.sides(rule)?, &mut solid)?,
            };
            split.push((rule, sides));
        }
        split
            .into_iter()
            .try_for_each(|(rule, sides)| self.set(rule, sides))?;
        let changed: Vec<_> = recursive
            .into_iter()
            .chain(solid.values().copied())
            .collect();
        self.record(
            "split off the empty cases, which hide left recursion".to_string(),
            &changed,
        );
        self.substitute_in_order(Some(&mut solid))?;
        self.drop_barren();
        Ok(())
    }

    fn recursive_groups(&self) -> Vec<Vec<RuleId>> {
        let corners = |side: &RightSide| {
            let hidden = side
                .iter()
                .take_while(|&&symbol| self.is_nullable(&[symbol]))
                .count();
            side.iter()
                .take(hidden + 1)
                .filter_map(|symbol| {
                    if let Symbol::Rule(rule) = symbol {
                        Some(rule.0)
                    } else {
                        None
                    }
                })
                .collect::<Vec<_>>()
        };
        let edges: Vec<_> = self
            .rules
            .iter()
            .map(|rule| rule.sides.iter().flat_map(corners).collect())
            .collect();
        collections::cyclic_components(&edges)
            .into_iter()
            .map(|group| group.into_iter().map(RuleId).collect())
            .collect()
    }

    fn substitute_in_order(&mut self, mut solid: Option<&mut Solid>) -> Done {
        for group in self.recursive_groups() {
            for (index, &rule) in group.iter().enumerate() {
                self.spend(rule, index * self.rules[rule].sides.len() / 16)?;
                group[..index]
                    .iter()
                    .try_for_each(|&earlier| self.expand(rule, earlier, true))?;
                self.remove_immediate(rule, solid.as_deref_mut())?;
            }
        }
        Ok(())
    }

    /// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`.
    fn remove_immediate(&mut self, rule: RuleId, solid: Option<&mut Solid>) -> Done {
        let (recursive, mut seeds): (Vec<_>, Vec<_>) = self.rules[rule]
            .sides
            .iter()
            .cloned()
            .partition(|side| side.first() == Some(&Symbol::Rule(rule)));
        if recursive.is_empty() {
            return Ok(());
        }
        let mut tails: Vec<_> = recursive
            .iter()
            .map(|side| side[1..].to_vec())
            .filter(|tail| !tail.is_empty())
            .collect();
        if let Some(solid) = solid {
            tails = self.solid_sides(&tails, solid)?;
        }
        let what = format!(
            "remove the immediate left recursion of {}",
            self.symbol(Symbol::Rule(rule))
        );
        let mut changed = vec![rule];
        if !tails.is_empty() {
            let tail = self.add_rule(rule, true);
            seeds
                .iter_mut()
                .chain(&mut tails)
                .for_each(|side| side.push(Symbol::Rule(tail)));
            tails.push(RightSide::new());
            self.set(tail, tails)?;
            changed.push(tail);
        }
        self.set(rule, seeds)?;
        self.record(what, &changed);
        Ok(())
    }

    /// Right sides for all but the empty sentence of the given ones. Each starts with a symbol that cannot be empty.
    fn solid_sides(&mut self, sides: &[RightSide], solid: &mut Solid) -> Done<Vec<RightSide>> {
        let mut unfilled = Vec::new();
        let made = self.lead_solidly(sides, solid, &mut unfilled)?;
        while let Some(rule) = unfilled.pop() {
            let sides = self.lead_solidly(&self.sides(rule)?, solid, &mut unfilled)?;
            self.set(solid[&rule], sides)?;
        }
        Ok(made)
    }

    fn lead_solidly(
        &mut self,
        sides: &[RightSide],
        solid: &mut Solid,
        unfilled: &mut Vec<RuleId>,
    ) -> Done<Vec<RightSide>> {
        let mut made = Vec::new();
        for side in sides {
            for (at, &symbol) in side.iter().enumerate() {
                let (Symbol::Rule(rule), true) = (symbol, self.is_nullable(&[symbol])) else {
                    made.push(side[at..].to_vec());
                    break;
                };
                let head = *solid.entry(rule).or_insert_with(|| {
                    unfilled.push(rule);
                    self.add_rule(rule, false)
                });
                self.spend(rule, side.len())?;
                made.push([&[Symbol::Rule(head)], &side[at + 1..]].concat());
            }
        }
        Ok(made)
    }

    /// Removes the right sides that derive nothing. They come from rules whose only sentence was the empty one.
    fn drop_barren(&mut self) {
        let mut is_fertile = vec![false; self.rules.len()];
        let derives = |side: &RightSide, is_fertile: &[bool]| {
            side.iter()
                .all(|symbol| !matches!(symbol, Symbol::Rule(rule) if !is_fertile[rule.0]))
        };
        for component in collections::components(&self.calls()) {
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for &rule in &component {
                    if !is_fertile[rule]
                        && self.rules[rule]
                            .sides
                            .iter()
                            .any(|side| derives(side, &is_fertile))
                    {
                        (is_fertile[rule], has_grown) = (true, true);
                    }
                }
            }
        }
        self.rules
            .iter_mut()
            .for_each(|rule| rule.sides.retain(|side| derives(side, &is_fertile)));
    }
}

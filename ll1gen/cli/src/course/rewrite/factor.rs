//! Left factoring.

use ll1gen::tooling::collections::Interner;
use ll1gen::tooling::{RuleId, Symbol};

use super::{Done, Rewriter, RightSide};

impl Rewriter<'_> {
    /// Leaves no rule with two right sides that start with the same symbol.
    pub fn factor(&mut self) -> Done {
        let kept = self.kept();
        let mut next = 0;
        while next < self.rules.len() {
            if kept.get(next) != Some(&false) {
                self.factor_rule(RuleId(next))?;
            }
            next += 1;
        }
        Ok(())
    }

    fn factor_rule(&mut self, rule: RuleId) -> Done {
        let mut heads = Interner::default();
        let mut groups = Vec::<Vec<RightSide>>::new();
        for side in &self.rules[rule].sides {
            let group = heads.intern(side.first().copied());
            groups.resize(heads.len(), Vec::new());
            groups[group].push(side.clone());
        }
        if groups.iter().all(|group| group.len() == 1) {
            return Ok(());
        }
        let what = format!("factor {}", self.symbol(Symbol::Rule(rule)));
        let mut sides = Vec::new();
        let mut changed = vec![rule];
        for group in groups {
            if group.iter().all(|side| *side == group[0]) {
                sides.push(group[0].clone());
                continue;
            }
            let shared = (0..)
                .take_while(|&at| group.iter().all(|side| side.get(at) == group[0].get(at)))
                .count();
            let mut rests: Vec<_> = group.iter().map(|side| side[shared..].to_vec()).collect();
            rests.sort_by_key(Vec::is_empty);
            let rest = self.add_rule(rule, rests.iter().any(|rest| self.is_nullable(rest)));
            self.set(rest, rests)?;
            sides.push([&group[0][..shared], &[Symbol::Rule(rest)]].concat());
            changed.push(rest);
        }
        self.set(rule, sides)?;
        self.record(what, &changed);
        Ok(())
    }
}

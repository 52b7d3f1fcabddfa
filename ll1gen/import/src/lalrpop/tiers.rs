//! `#[precedence]` and `#[assoc]`.
//!
//! lalrpop makes a rule of each level, its *tier*, and points each use of the rule at its own tier or at the
//! next tighter one. Ordinary operators become ranks here. But a rank lets a prefix operator open any operand,
//! and lets a use in brackets take every level, so other rules keep their tiers.

use std::collections::BTreeMap;

use ll1gen::tooling::Fixity;

use super::read::LalrpopRule;
use crate::model::{Alternative, Expr, Item, Kind, Names, Rank};

/// The alternatives of one tier, by their indices, each with the side that it groups to.
type Tier = Vec<(usize, String)>;

/// `height` is the highest rank so far.
pub(super) fn resolve(rule: LalrpopRule, names: &mut Names, height: &mut usize) -> Vec<Item> {
    let LalrpopRule { mut item, extras } = rule;
    if extras.iter().all(|extras| extras.level.is_none()) {
        return vec![item];
    }
    let mut tiers = BTreeMap::<_, Tier>::new();
    let (mut level, mut side) = (0, "all".to_string());
    for (index, extras) in extras.into_iter().enumerate() {
        // An alternative is like the one before it, but a new level starts with no side.
        if let Some(own) = extras.level {
            (level, side) = (own, "all".to_string());
        }
        side = extras.side.unwrap_or(side);
        tiers.entry(level).or_default().push((index, side.clone()));
    }
    let Some(fixities) = fixities(&item, &tiers) else {
        return write_out(&item, &tiers, names);
    };
    for (tier, fixity) in tiers.values().zip(fixities).rev() {
        *height += 1;
        for &(index, _) in tier {
            let alternative = &mut item.alternatives[index];
            let is_operator = uses(alternative, &item.name) > 0;
            alternative.rank = fixity.filter(|_| is_operator).map(|fixity| Rank {
                height: *height,
                fixity,
            });
        }
    }
    vec![item]
}

fn uses(alternative: &Alternative, rule: &str) -> usize {
    let mut count = 0;
    alternative.body.walk(&mut |part| {
        count += usize::from(matches!(&part.kind, Kind::Name(name) if name == rule))
    });
    count
}

/// The one form of each tier's operators, from the tightest. `None` if ranks would give another language.
fn fixities(item: &Item, tiers: &BTreeMap<u32, Tier>) -> Option<Vec<Option<Fixity>>> {
    let mut fixities: Vec<Option<Fixity>> = Vec::new();
    for tier in tiers.values() {
        let mut forms = Vec::new();
        for (index, side) in tier {
            match uses(&item.alternatives[*index], &item.name) {
                0 if fixities.is_empty() => {}
                _ => forms.push(form(&item.alternatives[*index], &item.name, side)?),
            }
        }
        forms.dedup();
        let is_infix = |fixity: &Fixity| !matches!(fixity, Fixity::Prefix | Fixity::Postfix);
        let mut tighter = fixities.iter().flatten();
        match forms[..] {
            [] => fixities.push(None),
            [infix] if is_infix(&infix) => fixities.push(Some(infix)),
            [unary] if !tighter.any(|other| is_infix(other) || *other == unary) => {
                fixities.push(Some(unary))
            }
            _ => return None,
        }
    }
    fixities
        .iter()
        .flatten()
        .any(|&fixity| fixity != Fixity::Prefix)
        .then_some(fixities)
}

/// The form of an operator, if it uses its rule only at its ends, and in the usual way.
fn form(alternative: &Alternative, rule: &str, side: &str) -> Option<Fixity> {
    let [first, .., last] = alternative.body.elements() else {
        return None;
    };
    let is_operand = |end: &Expr| end.name() == Some(rule);
    match (
        is_operand(first),
        is_operand(last),
        uses(alternative, rule),
        side,
    ) {
        _ if alternative.body.elements().len() == 2 && is_operand(first) && is_operand(last) => {
            None
        }
        (true, true, 2, "left") => Some(Fixity::Left),
        (true, true, 2, "right") => Some(Fixity::Right),
        (true, true, 2, "none") => Some(Fixity::Nonassoc),
        (true, false, 1, "all" | "left" | "right") => Some(Fixity::Postfix),
        (false, true, 1, "all" | "left" | "right") => Some(Fixity::Prefix),
        _ => None,
    }
}

/// A rule for each tier, from the loosest, which keeps the name.
fn write_out(item: &Item, tiers: &BTreeMap<u32, Tier>, names: &mut Names) -> Vec<Item> {
    let mut tier_names: Vec<_> = tiers
        .keys()
        .rev()
        .skip(1)
        .map(|level| names.fresh(&format!("{}{level}", item.name)))
        .collect();
    tier_names.insert(0, item.name.clone());
    let mut rules = Vec::new();
    for (depth, tier) in tiers.values().rev().enumerate() {
        let own = &tier_names[depth];
        let tighter = tier_names.get(depth + 1);
        let mut rule = Item::new(item.role, own, item.span);
        for (index, side) in tier {
            let mut alternative = item.alternatives[*index].clone();
            let (count, mut number) = (uses(&alternative, &item.name), 0);
            alternative.body.rewrite(&mut |part| match &mut part.kind {
                Kind::Name(name) if *name == item.name => {
                    number += 1;
                    let stays = side == "all"
                        || side == "left" && number == 1
                        || side == "right" && number == count;
                    name.clone_from(tighter.filter(|_| !stays).unwrap_or(own));
                }
                _ => {}
            });
            rule.alternatives.push(alternative);
        }
        rule.alternatives
            .extend(tighter.map(|name| Kind::name(name).at(item.span).into()));
        rules.push(rule);
    }
    rules[0].notes = item.notes.clone();
    rules
}

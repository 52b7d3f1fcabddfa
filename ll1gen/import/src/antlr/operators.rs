//! Precedence by order. In a left-recursive rule of ANTLR, an earlier alternative binds tighter.
//!
//! ```text
//! e : e '*' e | '-' e | e '+' e | ID ;       left "+";  prefix "-";  left "*";
//! ```
//!
//! An operand is a use of the rule that is the very first or last element of an alternative. Any other use
//! is a whole expression. ll1gen takes more uses for operands, so those go through a hidden rule.

use std::collections::BTreeSet;

use ll1gen::tooling::{Code, Diagnostic, Fixity};

use crate::model::{Alternative, Document, Expr, Facts, Item, Kind, Rank, Role, Terminal};
use crate::source::Original;
use crate::write::spelling;

/// `groups_right` has a flag for each alternative of each rule of the original.
pub(super) fn rank(
    document: &mut Document,
    groups_right: &[Vec<bool>],
    original: &mut Original<'_>,
) {
    let facts = Facts::of(document);
    let mut height = 0;
    let mut wholes = Vec::new();
    let rules = document
        .items
        .iter_mut()
        .enumerate()
        .filter(|(_, item)| item.role == Role::Rule);
    for ((index, rule), groups_right) in rules.zip(groups_right) {
        let fixity = |(alternative, &is_right)| fixity(alternative, &rule.name, is_right);
        let fixities: Vec<_> = rule
            .alternatives
            .iter()
            .zip(groups_right)
            .map(fixity)
            .collect();
        let has = |test: fn(Fixity) -> bool| fixities.iter().flatten().copied().any(test);
        if !has(|fixity| fixity != Fixity::Prefix) || !has(|fixity| fixity != Fixity::Postfix) {
            continue;
        }
        let mut last = None;
        for (alternative, fixity) in rule.alternatives.iter_mut().zip(fixities).rev() {
            let Some(fixity) = fixity else { continue };
            // Between two prefix operators, or two postfix ones, there is nothing to choose.
            if last.replace(fixity) != Some(fixity)
                || !matches!(fixity, Fixity::Prefix | Fixity::Postfix)
            {
                height += 1;
            }
            alternative.rank = Some(Rank { height, fixity });
        }
        warn_of_juxtaposition(rule, &facts, original);
        put_binary_first(rule, &facts);
        wholes.extend(hide_whole_uses(rule, &facts).map(|whole| (index, whole)));
    }
    document.insert_after(wholes);
}

fn fixity(alternative: &Alternative, rule: &str, groups_right: bool) -> Option<Fixity> {
    let [first, .., last] = alternative.body.elements() else {
        return None;
    };
    match (first.name() == Some(rule), last.name() == Some(rule)) {
        (true, true) if groups_right => Some(Fixity::Right),
        (true, true) => Some(Fixity::Left),
        (true, false) => Some(Fixity::Postfix),
        (false, true) => Some(Fixity::Prefix),
        (false, false) => None,
    }
}

/// What comes after the left operand of an alternative, if it has one.
fn after_operand(alternative: &Alternative) -> Option<&[Expr]> {
    let has_left = alternative.rank?.fixity != Fixity::Prefix;
    has_left.then(|| &alternative.body.elements()[1..])
}

/// In ll1gen `f - x` is always a subtraction. In ANTLR it applies `f` if that alternative is earlier.
fn warn_of_juxtaposition(rule: &Item, facts: &Facts, original: &mut Original<'_>) {
    let is_beside = |alternative: &Alternative| matches!(after_operand(alternative), Some([only]) if only.name() == Some(&rule.name));
    let Some(beside) = rule.alternatives.iter().position(is_beside) else {
        return;
    };
    let starts = facts.first(&[Kind::name(&rule.name).at(rule.span)]);
    let mut later = rule.alternatives[beside + 1..]
        .iter()
        .filter_map(after_operand);
    let is_binary = |rest: &[Expr]| matches!(rest, [_, last] if last.name() == Some(&rule.name));
    if let Some(rest) =
        later.find(|rest| is_binary(rest) && !facts.first(rest).is_disjoint(&starts))
    {
        let message = "after an operand, this is now always the binary operator";
        let warning = Diagnostic::new(Code::Inexact, rest[0].span, message);
        let span = rule.alternatives[beside].body.span;
        original
            .diagnostics
            .push(warning.there(span, "ANTLR can take it as the start of this operand"));
    }
}

/// After a left operand, ANTLR tries all binary operators before any postfix one. So where one of each may
/// read the same text, the postfix ones move down. They keep their ranks.
fn put_binary_first(rule: &mut Item, facts: &Facts) {
    let is_postfix = |alternative: &Alternative| {
        alternative
            .rank
            .is_some_and(|rank| rank.fixity == Fixity::Postfix)
    };
    let is_binary = |alternative: &Alternative| {
        after_operand(alternative).is_some() && !is_postfix(alternative)
    };
    let alternatives = &mut rule.alternatives;
    let has_later_rival = |&index: &usize| {
        let Some(own) =
            after_operand(&alternatives[index]).filter(|_| is_postfix(&alternatives[index]))
        else {
            return false;
        };
        let mut rivals = alternatives[index..]
            .iter()
            .filter(|other| is_binary(other))
            .filter_map(after_operand);
        rivals.any(|rival| may_overlap(own, rival, facts))
    };
    let first = (0..alternatives.len()).find(has_later_rival);
    if let Some((first, last)) = first.zip(alternatives.iter().rposition(is_binary)) {
        alternatives[first]
            .notes
            .before
            .push("// Moved down: ANTLR tries binary operators before postfix ones.".into());
        alternatives[first..=last].sort_by_key(is_postfix);
    }
}

/// Whether two operators can go on alike after all that they are written alike in.
fn may_overlap(first: &[Expr], second: &[Expr], facts: &Facts) -> bool {
    let alike = first
        .iter()
        .zip(second)
        .take_while(|(a, b)| spelling(a) == spelling(b))
        .count();
    let [first, second] = [first, second].map(|parts| facts.first(&parts[alike..]));
    !first.is_disjoint(&second) || first.contains(&Terminal::Any)
}

/// Replaces the uses of a rule that ll1gen would limit, and gives the hidden rule that they need.
fn hide_whole_uses(rule: &mut Item, facts: &Facts) -> Option<Item> {
    let operators = rule.alternatives.iter().filter_map(after_operand);
    let mut hider = Hider {
        facts,
        name: &rule.name,
        operators: operators.flat_map(|rest| facts.first(rest)).collect(),
        has_hidden: false,
    };
    for alternative in &mut rule.alternatives {
        let fixity = alternative.rank.map(|rank| rank.fixity);
        let has_left = fixity.is_some_and(|fixity| fixity != Fixity::Prefix);
        let has_right = fixity.is_some_and(|fixity| fixity != Fixity::Postfix);
        let elements = alternative.body.elements_mut();
        let inner = usize::from(has_left)..elements.len() - usize::from(has_right);
        hider.hide_in_row(&mut elements[inner], !has_right);
    }
    let whole = Item::new(Role::Hidden, format!("_{}", rule.name), rule.span);
    let whole = whole.with_body(Kind::name(&rule.name).at(rule.span));
    hider.has_hidden.then(|| {
        whole.with_comment(&format!(
            "A whole `{}`, which takes operators of every level.",
            rule.name
        ))
    })
}

struct Hider<'a> {
    facts: &'a Facts,
    name: &'a str,
    /// The tokens that can come after a left operand.
    operators: BTreeSet<Terminal>,
    has_hidden: bool,
}

impl Hider<'_> {
    /// `is_exposed` is whether the alternative can end after these parts, or an operator can come there.
    fn hide_in_row(&mut self, parts: &mut [Expr], mut is_exposed: bool) {
        for part in parts.iter_mut().rev() {
            let opens_like_operator = self.opens_like_operator(part);
            let is_optional = self.facts.is_optional(part);
            self.hide(part, is_exposed);
            is_exposed = opens_like_operator || is_exposed && is_optional;
        }
    }

    fn opens_like_operator(&self, expr: &Expr) -> bool {
        let symbols = self
            .facts
            .edge(std::slice::from_ref(expr), false)
            .into_iter();
        let mut tokens = symbols.filter_map(|symbol| self.facts.terminal(symbol));
        tokens.any(|token| token == Terminal::Any || self.operators.contains(&token))
    }

    fn hide(&mut self, expr: &mut Expr, is_exposed: bool) {
        let is_loop = matches!(expr.kind, Kind::Repeat(..) | Kind::Lazy(..));
        let is_exposed = is_exposed || is_loop && self.opens_like_operator(expr);
        match &mut expr.kind {
            Kind::Name(name) if name == self.name && is_exposed => {
                name.insert(0, '_');
                self.has_hidden = true;
            }
            Kind::Sequence(parts) => self.hide_in_row(parts, is_exposed),
            _ => expr
                .parts_mut()
                .iter_mut()
                .for_each(|part| self.hide(part, is_exposed)),
        }
    }
}

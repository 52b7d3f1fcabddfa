//! The grammar in plain BNF, where each group, option and repetition is a rule of its own.
//!
//! This is the grammar "as written" that sets, tables and derivations speak of. The parser is not built from it.

use std::collections::HashMap;

use super::{Expr, ExprKind, Grammar, Repetition, RuleId, Symbol, Wrapper};
use crate::base::source::Span;

/// The grammar's own rules keep their ids, and the added ones follow.
#[derive(Clone, Debug)]
pub struct Plain<'g> {
    /// The grammar that it is made from.
    pub grammar: &'g Grammar,
    /// The rules, indexed by `RuleId`.
    pub rules: Vec<PlainRule<'g>>,
}

/// A rule of the plain grammar.
#[derive(Clone, Debug)]
pub struct PlainRule<'g> {
    /// The grammar's rule that this is, or is a part of.
    pub owner: RuleId,
    /// For an added rule, what it stands for.
    pub part: Option<&'g Expr>,
    /// The productions in the order of the text. The empty production of an option or a repetition is last.
    pub productions: Vec<Production>,
}

/// A right side.
#[derive(Clone, Debug)]
pub struct Production {
    /// The symbols, from left to right.
    pub symbols: Vec<Symbol>,
    /// Where each symbol is.
    pub spans: Vec<Span>,
    /// Where it is written.
    pub span: Span,
    /// Whether it opens with `@prefer` or `@commit`.
    pub is_preferred: bool,
}

impl Production {
    fn empty(span: Span) -> Self {
        Self {
            symbols: Vec::new(),
            spans: Vec::new(),
            span,
            is_preferred: false,
        }
    }

    fn push(&mut self, symbol: Symbol, span: Span) {
        self.symbols.push(symbol);
        self.spans.push(span);
    }
}

impl<'g> Plain<'g> {
    /// Rewrites a grammar without groups, options and repetitions.
    pub fn new(grammar: &'g Grammar) -> Self {
        let own = |owner| PlainRule {
            owner,
            part: None,
            productions: Vec::new(),
        };
        let mut plain = Self {
            grammar,
            rules: grammar.rule_ids().map(own).collect(),
        };
        for id in grammar.rule_ids() {
            let bodies = grammar.rules[id]
                .alternatives
                .iter()
                .map(|alternative| &alternative.body);
            plain.rules[id].productions = bodies.map(|body| plain.production(id, body)).collect();
        }
        plain
    }

    /// For each of the grammar's own rules, whether it derives any sentence.
    pub(crate) fn productive_rules(&self) -> Vec<bool> {
        // For each rule, the productions that call it, as indices into `waiting`.
        let mut uses = vec![Vec::new(); self.rules.len()];
        // Each production's rule, and how many of its calls are not yet known to derive a sentence.
        let mut waiting = Vec::new();
        let mut open = Vec::new();
        for rule in self.rule_ids() {
            for production in &self.rules[rule].productions {
                let mut calls = 0;
                for callee in production.symbols.iter().filter_map(|symbol| symbol.rule()) {
                    uses[callee].push(waiting.len());
                    calls += 1;
                }
                waiting.push((rule, calls));
                open.extend((calls == 0).then_some(rule));
            }
        }
        let mut is_productive = vec![false; self.rules.len()];
        while let Some(rule) = open.pop() {
            if !std::mem::replace(&mut is_productive[rule], true) {
                for &production in &uses[rule] {
                    let (caller, calls) = &mut waiting[production];
                    *calls -= 1;
                    open.extend((*calls == 0).then_some(*caller));
                }
            }
        }
        is_productive.truncate(self.grammar.rules.len());
        is_productive
    }

    fn production(&mut self, owner: RuleId, expr: &'g Expr) -> Production {
        let mut production = Production {
            is_preferred: expr.is_preferred(),
            ..Production::empty(expr.span)
        };
        self.flatten(owner, expr, &mut production);
        production
    }

    fn flatten(&mut self, owner: RuleId, expr: &'g Expr, into: &mut Production) {
        let (choices, repetition) = match &expr.kind {
            ExprKind::Symbol(symbol) => return into.push(*symbol, expr.span),
            ExprKind::Wrap(Wrapper::Count, copies) => {
                return self.flatten_count(owner, copies.parts(), into);
            }
            ExprKind::Sequence(_) | ExprKind::Wrap(..) => {
                return expr
                    .parts()
                    .iter()
                    .for_each(|part| self.flatten(owner, part, into));
            }
            ExprKind::Choice(parts) => (&parts[..], None),
            ExprKind::Repeat(part, repetition) => match &part.bare().kind {
                ExprKind::Choice(parts)
                    if *repetition != Repetition::Plus && !part.is_preferred() =>
                {
                    (&parts[..], Some(*repetition))
                }
                _ => (expr.parts(), Some(*repetition)),
            },
        };
        let id = RuleId(self.rules.len());
        self.rules.push(PlainRule {
            owner,
            part: Some(expr),
            productions: Vec::new(),
        });
        let mut productions: Vec<_> = choices
            .iter()
            .map(|choice| self.production(owner, choice))
            .collect();
        if repetition == Some(Repetition::Plus) {
            into.symbols.extend(&productions[0].symbols);
            into.spans.extend(&productions[0].spans);
        }
        if matches!(repetition, Some(Repetition::Star | Repetition::Plus)) {
            productions
                .iter_mut()
                .for_each(|production| production.push(Symbol::Rule(id), expr.span));
        }
        productions.extend(repetition.map(|_| Production::empty(expr.span)));
        self.rules[id].productions = productions;
        into.push(Symbol::Rule(id), expr.span);
    }

    /// Nests the optional copies of a long count, which stand side by side: `x x? x?` is read as `x (x x?)?`.
    fn flatten_count(&mut self, owner: RuleId, copies: &'g [Expr], into: &mut Production) {
        let mut last_optional: Option<RuleId> = None;
        for copy in copies {
            let id = RuleId(self.rules.len());
            if let Some(last) = last_optional {
                self.flatten(owner, copy, &mut Production::empty(copy.span));
                // The last production leaves the copy out, and with it all later ones.
                for taken in self.rules[last].productions.iter_mut().rev().skip(1) {
                    taken.push(Symbol::Rule(id), copy.span);
                }
            } else {
                self.flatten(owner, copy, into);
            }
            if copy.optional_part().is_some() {
                last_optional = Some(id);
            }
        }
    }

    /// Every rule, the added ones too.
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// Where a rule, or the part that it stands for, is written.
    pub fn span(&self, rule: RuleId) -> Span {
        self.rules[rule]
            .part
            .map_or_else(|| self.grammar.rules[rule].span, |part| part.span)
    }

    /// Whether a production is an `@error` alternative.
    pub fn is_error(&self, rule: RuleId, production: usize) -> bool {
        self.grammar
            .rules
            .get(rule.0)
            .is_some_and(|rule| rule.alternatives[production].error.is_some())
    }

    /// Every rule's name. An added rule is named by its text, with a number if another has the same.
    pub fn names(&self) -> Vec<String> {
        let mut counts = HashMap::new();
        let name = |rule: &PlainRule<'_>| {
            let Some(part) = rule.part else {
                return self.grammar.rules[rule.owner].name.clone();
            };
            let text = self.part_text(part, false);
            let count = counts
                .entry(text.clone())
                .and_modify(|count| *count += 1)
                .or_insert(1);
            if *count == 1 {
                text
            } else {
                format!("{text}#{count}")
            }
        };
        self.rules.iter().map(name).collect()
    }

    /// What an added rule stands for, as one symbol. `annotated` keeps its labels and `@prefer`.
    pub fn part_text(&self, part: &Expr, annotated: bool) -> String {
        let text = self.grammar.expr_text(part, annotated);
        match part.kind {
            ExprKind::Repeat(_, Repetition::Plus) => format!("{}*", &text[..text.len() - 1]),
            ExprKind::Repeat(..) => text,
            _ => format!("({text})"),
        }
    }

    /// A cycle of rules as `a -> b -> a`, in the grammar's own names.
    pub fn cycle_text(&self, cycle: &[usize]) -> String {
        let mut owners: Vec<_> = cycle.iter().map(|&rule| self.rules[rule].owner).collect();
        owners.dedup();
        owners.extend((owners.len() == 1).then(|| owners[0]));
        owners
            .iter()
            .map(|&owner| self.grammar.rules[owner].name.as_str())
            .collect::<Vec<_>>()
            .join(" -> ")
    }
}

#[cfg(test)]
mod tests {
    use super::Plain;
    use crate::tests::grammar;

    #[test]
    fn a_template_is_expanded_and_its_repetition_becomes_a_rule() {
        let grammar = grammar("s = list<'a'>; list<T> = T (',' T)*;");
        let plain = Plain::new(&grammar);
        assert_eq!(plain.names(), ["s", r#"("," "a")*"#]);
        let lengths = plain.rules[1]
            .productions
            .iter()
            .map(|production| production.symbols.len());
        assert!(lengths.eq([3, 0]));
    }
}

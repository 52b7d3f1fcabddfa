//! Turns `@any_order` into the hidden rules that [`crate::grammar::ClauseGroup`]'s module describes.

use ll1gen_runtime::internal::{self, Tally};

use super::Expander;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::grammar::{
    Alternative, Clause, ClauseGroup, Expr, ExprKind, Repetition, Rule, RuleId, Symbol, Wrapper,
};

impl Expander<'_, '_> {
    /// The call of the group with these items.
    pub(super) fn any_order(&mut self, items: Vec<Expr>, span: Span) -> Option<ExprKind> {
        let most = internal::ClauseGroup::MAX_CLAUSES;
        if let Some(extra) = items.get(most) {
            let error = Diagnostic::limit(extra.span, "clauses in one `@any_order`", most);
            self.lowering.diagnostics.push(error);
            return None;
        }
        let grammar = &self.lowering.grammar;
        let texts = Vec::from_iter(items.iter().map(|item| grammar.expr_text(item, true)));
        let text = format!("@any_order({})", texts.join(", "));
        // Equal groups share their rules, so that two alternatives can start with the same group.
        let group = match self.groups.get(&text) {
            Some(&group) => group,
            None => self.add_group(text, items, span),
        };
        let call = ExprKind::Symbol(Symbol::Rule(group.rule));
        let clauses = &self.lowering.grammar.groups[group.index].clauses;
        if clauses.iter().any(Clause::is_required) {
            return Some(call);
        }
        let call = Box::new(Expr { kind: call, span });
        Some(ExprKind::Repeat(call, Repetition::Optional))
    }

    fn add_group(&mut self, text: String, items: Vec<Expr>, span: Span) -> KnownGroup {
        let index = self.lowering.grammar.groups.len();
        let name = self.group_name();
        let mut clauses = Vec::new();
        for (item, number) in items.into_iter().zip(0..) {
            let (body, repetition) = without_repetition(item);
            let label = match &body.kind {
                ExprKind::Wrap(Wrapper::Label(label, _), _) => Some(label.clone()),
                _ => None,
            };
            let name = format!("{name}.{}", number + 1);
            clauses.push(Clause {
                rule: self.add_counting_rule(name, body, Tally::Clause(number)),
                repetition,
                label,
            });
        }
        let rules = &self.lowering.grammar.rules;
        let expr = |kind| Expr { kind, span };
        let call = |clause: &Clause| Expr {
            kind: ExprKind::Symbol(Symbol::Rule(clause.rule)),
            span: rules[clause.rule].span,
        };
        let any_clause = expr(ExprKind::Choice(clauses.iter().map(call).collect()));
        // The limit on rules keeps the index within a tally's range.
        let (next, end) = (Tally::Next(index as u16), Tally::End(index as u16));
        let next = self.add_counting_rule(format!("{name}.next"), any_clause.clone(), next);
        let next = Box::new(expr(ExprKind::Symbol(Symbol::Rule(next))));
        let others = expr(ExprKind::Repeat(next, Repetition::Star));
        let body = expr(ExprKind::Sequence(vec![any_clause, others]));
        let rule = self.add_counting_rule(name, body, end);
        let group = KnownGroup { index, rule };
        self.groups.insert(text.clone(), group);
        self.lowering
            .grammar
            .groups
            .push(ClauseGroup { text, clauses });
        group
    }

    /// `table.clauses` for the first group in the rule `table`, `table.clauses2` for the second, and so on.
    fn group_name(&self) -> String {
        let rules = &self.lowering.grammar.rules;
        let stem = format!("{}.clauses", rules[self.rule].name);
        let latest = rules
            .iter()
            .rev()
            .take_while(|rule| rule.name.starts_with(&stem));
        match latest
            .filter(|rule| matches!(rule.tally(), Some(Tally::End(_))))
            .count()
        {
            0 => stem,
            earlier => format!("{stem}{}", earlier + 1),
        }
    }

    fn add_counting_rule(&mut self, name: String, body: Expr, tally: Tally) -> RuleId {
        let rules = &mut self.lowering.grammar.rules;
        let id = RuleId(rules.len());
        rules.push(Rule {
            name,
            original: id,
            shown: None,
            value: None,
            span: body.span,
            extent: body.span,
            changes: Vec::new(),
            docs: String::new(),
            is_hidden: true,
            has_any_lookahead: false,
            alternatives: vec![Alternative {
                body,
                node: None,
                error: None,
                tally: Some(tally),
                transparent: None,
                operator: None,
            }],
        });
        id
    }

    /// Gives the rules of a group `@lookahead(any)` if a rule that uses the group has it.
    pub(super) fn share_lookahead(&mut self) {
        let rules = &mut self.lowering.grammar.rules;
        let has_it = |&rule: &usize| rules[rule].has_any_lookahead;
        let mut open = Vec::from_iter((0..rules.len()).filter(has_it));
        while let Some(caller) = open.pop() {
            let mut callees = Vec::new();
            rules[caller].symbols(|symbol, _| callees.extend(symbol.rule()));
            for callee in callees {
                let rule = &mut rules[callee];
                if rule.tally().is_some() && !std::mem::replace(&mut rule.has_any_lookahead, true) {
                    open.push(callee.0);
                }
            }
        }
    }
}

/// A group that has its rules.
#[derive(Clone, Copy)]
pub(super) struct KnownGroup {
    /// Its index among the grammar's groups.
    index: usize,
    /// The rule of the whole group.
    rule: RuleId,
}

/// An item without the `?`, `*` or `+` after it, and that sign. `label:x?` gives `label:x`.
fn without_repetition(item: Expr) -> (Expr, Option<Repetition>) {
    match item.kind {
        ExprKind::Repeat(part, repetition) => (*part, Some(repetition)),
        ExprKind::Wrap(label @ Wrapper::Label(..), part) => {
            let (part, repetition) = without_repetition(*part);
            let kind = ExprKind::Wrap(label, Box::new(part));
            (Expr { kind, ..item }, repetition)
        }
        _ => (item, None),
    }
}

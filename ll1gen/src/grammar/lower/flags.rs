//! Flags: each rule is copied for each setting of the flags that matter to it.
//!
//! ```text
//! flag f = on;   s = "if" e[-f] | e;   e = @if(f) "{" | "x" | "(" e[+f] ")";
//!
//! s = "if" e[-f] | e;      e = "{" | "x" | "(" e ")";      e[-f] = "x" | "(" e ")";
//! ```
//!
//! All later stages then see an ordinary grammar. The copies' alternatives keep their nodes, so a tree
//! cannot tell them apart. A rule's own id stands for the setting that an entry point starts with.

use super::leading::{self, Leading};
use super::{Lowering, duplicate, undefined};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::interner::Interner;
use crate::base::{graph, limits};
use crate::grammar::plain::Plain;
use crate::grammar::{
    Alternative, Expr, ExprKind, Flag, Grammar, Repetition, Rule, RuleId, Symbol, TokenId, Wrapper,
};
use crate::syntax::ast::{Item, Name};

/// A bit for each flag that does not have its first value.
type Changes = u64;

impl Lowering<'_> {
    pub(super) fn declare_flags(&mut self, items: &[Item]) {
        for item in items {
            let Item::Flag(Name { text, span }, value) = item else {
                continue;
            };
            if !["on", "off", "leading"].contains(&&*value.text) {
                self.error(
                    Code::Option,
                    value.span,
                    "a flag is `on`, `off` or `leading`",
                );
            }
            let flags = &mut self.grammar.flags;
            if let Some(first) = flags.iter().find(|flag| flag.name == *text) {
                self.diagnostics
                    .push(duplicate(&format!("the flag `{text}`"), *span, first.span));
            } else if flags.len() == limits::FLAGS {
                return self
                    .diagnostics
                    .push(Diagnostic::limit(*span, "flags", limits::FLAGS));
            } else {
                flags.push(Flag {
                    name: text.clone(),
                    span: *span,
                    is_on: value.text == "on",
                    is_leading: value.text == "leading",
                });
            }
        }
    }

    pub(super) fn flag_index(&mut self, Name { text, span }: &Name) -> Option<usize> {
        let mut names = self.grammar.flags.iter().map(|flag| flag.name.as_str());
        let known = names.clone();
        let index = names.position(|name| name == text);
        if index.is_none() {
            let error = undefined(text, *span, known);
            self.diagnostics.push(error.note(format!(
                "a flag is declared with `flag {text} = on;`, or `off`"
            )));
        }
        index
    }

    /// Resolves the settings that are written after a part, such as `[+f]`, to the index and the value of each flag.
    pub(super) fn settings(&mut self, written: &[(Name, bool)], part: &Expr) -> Vec<(usize, bool)> {
        if matches!(part.kind, ExprKind::Symbol(Symbol::Token(token)) if token != TokenId::UNKNOWN)
        {
            self.error(
                Code::Misplaced,
                part.span,
                "a token has no flags; they are set for a rule",
            );
        }
        let mut settings: Vec<(usize, bool)> = Vec::new();
        for (name, is_on) in written {
            let Some(flag) = self.flag_index(name) else {
                continue;
            };
            if settings.iter().any(|setting| setting.0 == flag) {
                self.error(
                    Code::Duplicate,
                    name.span,
                    format!("`{}` is set twice here", name.text),
                );
            }
            settings.push((flag, *is_on));
        }
        settings
    }
}

/// Replaces the grammar's rules with a copy for each setting of the flags. Returns `None` if that passes a limit, or if
/// an entry point then derives no sentence.
pub(super) fn copy_rules(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Option<()> {
    if grammar.flags.is_empty() {
        return Some(());
    }
    let rules = leading::spell_out(grammar);
    let tested = tested_flags(&rules, grammar.flags.len());
    for (index, flag) in grammar.flags.iter().enumerate() {
        if tested.iter().all(|flags| flags >> index & 1 == 0) {
            let message = format!("no `@if` tests the flag `{}`", flag.name);
            diagnostics.push(Diagnostic::new(Code::Unused, flag.span, message));
        }
    }
    // A rule that derives nothing whatever the flags is a mistake, which a later check reports.
    let is_sound = !Plain::new(grammar).productive_rules().contains(&false);
    let mut copier = Copier {
        grammar,
        rules: &rules,
        tested,
        copies: Interner::default(),
        operand_rules: Vec::new(),
        size: 0,
    };
    let copies = diagnostics.check(copier.copy_all())?;
    let operand_rules = copier.operand_rules;
    grammar.rules_with_flags = std::mem::replace(&mut grammar.rules, copies);
    if is_sound {
        grammar.operand_rules = operand_rules;
        diagnostics.check(remove_empty_copies(grammar))?;
    } else {
        grammar.rules = std::mem::take(&mut grammar.rules_with_flags);
    }
    Some(())
}

/// For each rule, a bit for each flag that is tested in the rule itself or in a rule that it calls.
fn tested_flags(rules: &[Rule], flags: usize) -> Vec<Changes> {
    // A flag's value does not reach past a call that sets it, so each flag has its own graph.
    let mut matters = vec![0; rules.len()];
    for flag in 0..flags {
        let mut callers = vec![Vec::new(); rules.len()];
        let mut testers = Vec::new();
        for (caller, rule) in rules.iter().enumerate() {
            let mut open: Vec<_> = rule
                .alternatives
                .iter()
                .map(|alternative| &alternative.body)
                .collect();
            while let Some(expr) = open.pop() {
                match &expr.kind {
                    ExprKind::Symbol(Symbol::Rule(callee)) => callers[*callee].push(caller),
                    ExprKind::Wrap(Wrapper::If(tested, _), _) if *tested == flag => {
                        testers.push(caller)
                    }
                    ExprKind::Wrap(Wrapper::Set(settings), _)
                        if settings.iter().any(|setting| setting.0 == flag) => {}
                    _ => open.extend(expr.parts()),
                }
            }
        }
        for (matters, is_reached) in matters.iter_mut().zip(graph::reachable(&callers, testers)) {
            *matters |= u64::from(is_reached) << flag;
        }
    }
    matters
}

struct Copier<'a> {
    grammar: &'a Grammar,
    /// The grammar's rules, with the leading flags spelt out.
    rules: &'a [Rule],
    tested: Vec<Changes>,
    operand_rules: Vec<RuleId>,
    /// The copies that are needed so far. The index of a copy becomes its `RuleId`.
    copies: Interner<(RuleId, Changes)>,
    size: usize,
}

impl Copier<'_> {
    fn copy_all(&mut self) -> Result<Vec<Rule>, Diagnostic> {
        let grammar = self.grammar;
        for rule in grammar.rule_ids() {
            self.copies.intern((rule, 0));
        }
        let mut counts = vec![0; grammar.rules.len()];
        let flags = grammar.flags.iter().enumerate();
        let leading: Changes = flags
            .map(|(index, flag)| u64::from(flag.is_leading) << index)
            .sum();
        let mut rules = Vec::new();
        while let Some(&(id, changes)) = self.copies.get(rules.len()) {
            let mut rule = self.rules[id.0].clone();
            counts[id] += 1;
            if counts[id] > limits::FLAG_COPIES {
                return Err(Diagnostic::limit(
                    rule.span,
                    "settings of the flags for one rule",
                    limits::FLAG_COPIES,
                ));
            }
            if changes != 0 {
                let flags = (0..grammar.flags.len()).filter(|flag| changes >> flag & 1 == 1);
                let settings: Vec<_> = flags
                    .map(|flag| (flag, !grammar.flags[flag].is_on))
                    .collect();
                rule.name += &grammar.settings_text(&settings);
            }
            for (alternative, written) in rule
                .alternatives
                .iter_mut()
                .zip(&grammar.rules[id].alternatives)
            {
                check_operand(grammar, id, written)?;
                self.separate_cases(&mut alternative.body, changes);
                self.apply(&mut alternative.body, changes);
            }
            if self.size > limits::SYMBOLS || rules.len() > limits::NODES {
                return Err(Diagnostic::limit(
                    rule.span,
                    "symbols in the rules, with a copy for each setting of the flags",
                    limits::SYMBOLS,
                ));
            }
            let operand_rule = self.copies.intern((id, changes & !leading));
            self.operand_rules.push(RuleId(operand_rule));
            rules.push(rule);
        }
        Ok(rules)
    }

    /// Prepares an expression for each leading flag that is on at its start.
    fn separate_cases(&mut self, expr: &mut Expr, changes: Changes) {
        for (flag, declared) in self.grammar.flags.iter().enumerate() {
            if declared.is_leading && changes >> flag & 1 == 1 {
                let (tested, size) = (&self.tested[..], &mut self.size);
                Leading { flag, tested, size }.separate_cases(expr);
            }
        }
    }

    /// Points each call at the copy for the present flags. A true `@if` becomes the empty text, and a false one becomes
    /// a choice with no alternatives, which derives nothing.
    fn apply(&mut self, expr: &mut Expr, mut changes: Changes) {
        self.size += 1;
        let is_changed = |flag: usize, is_on| u64::from(self.grammar.flags[flag].is_on != is_on);
        match &mut expr.kind {
            ExprKind::Symbol(Symbol::Rule(rule)) => {
                *rule = RuleId(self.copies.intern((*rule, changes & self.tested[*rule])))
            }
            &mut ExprKind::Wrap(Wrapper::If(flag, is_on), _) => {
                expr.kind = match changes >> flag & 1 == is_changed(flag, is_on) {
                    true => ExprKind::Sequence(Vec::new()),
                    false => ExprKind::Choice(Vec::new()),
                };
            }
            ExprKind::Wrap(Wrapper::Set(settings), part) => {
                for &mut (flag, is_on) in settings {
                    changes = changes & !(1 << flag) | is_changed(flag, is_on) << flag;
                }
                self.separate_cases(part, changes);
                self.apply(part, changes);
                expr.kind = std::mem::replace(&mut part.kind, ExprKind::Sequence(Vec::new()));
            }
            _ => expr
                .parts_mut()
                .iter_mut()
                .for_each(|part| self.apply(part, changes)),
        }
    }
}

/// Precedence ranks the operators of one rule, and an operand with other flags would be another rule.
fn check_operand(
    grammar: &Grammar,
    rule: RuleId,
    alternative: &Alternative,
) -> Result<(), Diagnostic> {
    let ExprKind::Sequence(parts) = &alternative.body.bare().kind else {
        return Ok(());
    };
    let is_ranked = |symbol| matches!(symbol, Symbol::Token(token) if !grammar.tokens[token].operators.is_empty());
    let mut openers = parts.iter().filter_map(Expr::choice_of_symbols);
    let is_operator = alternative.operator.is_some()
        || openers
            .find(|symbols| *symbols != [Symbol::Rule(rule)])
            .is_some_and(|symbols| symbols.into_iter().any(is_ranked));
    for operand in [parts.first(), parts.last()].into_iter().flatten() {
        let mut sets = false;
        operand.walk(&mut |expr| sets |= matches!(expr.kind, ExprKind::Wrap(Wrapper::Set(_), _)));
        if is_operator && sets && operand.choice_of_symbols() == Some(vec![Symbol::Rule(rule)]) {
            let error = Diagnostic::new(
                Code::Unsupported,
                operand.span,
                "the operand of a ranked operator cannot set flags",
            );
            return Err(
                error.help("set them where the whole expression is called, or inside brackets")
            );
        }
    }
    Ok(())
}

/// Removes the parts of rules that a false `@if` has made impossible. If a copy loses all its alternatives, no rule
/// calls it any more, and it gets a placeholder alternative.
fn remove_empty_copies(grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let is_productive = Plain::new(grammar).productive_rules();
    if let Some(&entry) = grammar.entries.iter().find(|&&entry| !is_productive[entry]) {
        let rule = &grammar.rules[entry];
        let message = format!(
            "with the flags as they start, `{}` derives no sentence",
            rule.name
        );
        return Err(Diagnostic::new(Code::Unproductive, rule.span, message));
    }
    for rule in &mut grammar.rules {
        let mut stand_in = rule.alternatives[0].clone();
        stand_in.body.kind = ExprKind::Symbol(Symbol::Token(TokenId::UNKNOWN));
        rule.alternatives
            .retain_mut(|alternative| prune(&mut alternative.body, &is_productive));
        if rule.alternatives.is_empty() {
            rule.alternatives.push(stand_in);
        }
    }
    Ok(())
}

/// Removes the parts of an expression that derive nothing. Returns false if the whole expression derives nothing.
fn prune(expr: &mut Expr, is_productive: &[bool]) -> bool {
    match &mut expr.kind {
        ExprKind::Symbol(symbol) => symbol.rule().is_none_or(|rule| is_productive[rule.0]),
        ExprKind::Choice(parts) => {
            parts.retain_mut(|part| prune(part, is_productive));
            !parts.is_empty()
        }
        ExprKind::Repeat(part, Repetition::Optional | Repetition::Star) => {
            if !prune(part, is_productive) {
                *expr = Expr::empty(expr.span);
            }
            true
        }
        ExprKind::Sequence(parts) => {
            let is_possible = parts.iter_mut().all(|part| prune(part, is_productive));
            parts.retain(
                |part| !matches!(&part.kind, ExprKind::Sequence(inner) if inner.is_empty()),
            );
            is_possible
        }
        ExprKind::Repeat(part, _) | ExprKind::Wrap(_, part) => prune(part, is_productive),
    }
}

//! Macros become templates where they can, and else a rule for each list of arguments.
//!
//! A template makes no node and has no conditions. So a macro is written out if it has conditions, if it
//! uses itself, since its nodes then show how operators group, or if it passes a parameter to such a macro.

use std::collections::HashMap;

use ll1gen::tooling::collections::{cyclic_components, reachable};
use ll1gen::tooling::{Code, Diagnostic, Span, limits, token_name};

use super::read::{Condition, LalrpopRule};
use crate::model::{Expr, Kind, Names};
use crate::source::Original;
use crate::write::spelling;

/// The most parts in one list of arguments. A macro that expands for ever gets there soon.
const MAX_ARGUMENT: usize = limits::NESTING;

/// The rules, each macro that is written out replaced by its instances.
pub(super) fn expand(
    rules: Vec<LalrpopRule>,
    original: &mut Original<'_>,
) -> Option<Vec<LalrpopRule>> {
    let indices: HashMap<_, _> = rules
        .iter()
        .map(|rule| rule.item.name.clone())
        .zip(0..)
        .collect();
    let mut expander = Expander {
        is_written_out: written_out(&rules, &indices),
        names: rules.iter().map(|rule| rule.item.name.as_str()).collect(),
        indices,
        rules: &rules,
        instances: HashMap::new(),
        made: Vec::new(),
        size: 0,
    };
    let kept = rules
        .iter()
        .enumerate()
        .filter(|&(index, _)| !expander.is_written_out[index]);
    expander.made = kept.map(|(index, rule)| (index, rule.clone())).collect();
    let mut done = 0;
    while let Some((_, rule)) = expander.made.get(done) {
        let mut item = rule.item.clone();
        let mut outcome = Ok(());
        item.rewrite(|expr| outcome = outcome.clone().and_then(|()| expander.apply(expr)));
        original.diagnostics.check(outcome)?;
        expander.made[done].1.item = item;
        done += 1;
    }
    expander.made.sort_by_key(|(index, _)| *index);
    Some(expander.made.into_iter().map(|(_, rule)| rule).collect())
}

fn written_out(rules: &[LalrpopRule], indices: &HashMap<String, usize>) -> Vec<bool> {
    let mut passers = vec![Vec::new(); rules.len()];
    for (index, rule) in rules.iter().enumerate() {
        let is_parameter = |expr: &Expr| matches!(&expr.kind, Kind::Name(name) if rule.item.parameters.contains(name));
        rule.item.walk(|expr| match &expr.kind {
            Kind::Apply(name, _) if expr.contains(&is_parameter) => {
                indices
                    .get(name)
                    .into_iter()
                    .for_each(|&callee| passers[callee].push(index));
            }
            _ => {}
        });
    }
    let has_conditions = |&index: &usize| {
        let LalrpopRule { item, extras } = &rules[index];
        !item.parameters.is_empty() && extras.iter().any(|extras| extras.condition.is_some())
    };
    let recursive = cyclic_components(&passers).concat();
    reachable(
        &passers,
        (0..rules.len()).filter(has_conditions).chain(recursive),
    )
}

struct Expander<'a> {
    rules: &'a [LalrpopRule],
    indices: HashMap<String, usize>,
    is_written_out: Vec<bool>,
    names: Names,
    /// The name of each instance, by how it is applied.
    instances: HashMap<String, String>,
    /// Each with the index of the rule or macro that it is made of.
    made: Vec<(usize, LalrpopRule)>,
    size: usize,
}

impl Expander<'_> {
    /// Turns a use of a macro that is written out into the name of its instance.
    fn apply(&mut self, expr: &mut Expr) -> Result<(), Diagnostic> {
        let Kind::Apply(name, arguments) = &expr.kind else {
            return Ok(());
        };
        let error = |code, message| Diagnostic::new(code, expr.span, message);
        let index = *self
            .indices
            .get(name)
            .ok_or_else(|| error(Code::Undefined, format!("`{name}` is not defined")))?;
        let wanted = self.rules[index].item.parameters.len();
        if wanted != arguments.len() {
            return Err(error(
                Code::Template,
                format!("`{name}` takes {wanted} arguments, not {}", arguments.len()),
            ));
        }
        if !self.is_written_out[index] {
            return Ok(());
        }
        let key = spelling(expr);
        if !self.instances.contains_key(&key) {
            if expr.size() > MAX_ARGUMENT || self.size > limits::SYMBOLS / 10 {
                return Err(error(
                    Code::Template,
                    format!("`{name}` seems to expand for ever"),
                ));
            }
            let mut instance = instance(&self.rules[index], arguments)?;
            instance.item.name = self.names.fresh(&instance_name(expr));
            if self.made.iter().any(|(other, _)| *other == index) {
                instance.item.notes = Default::default();
            }
            self.size += instance.item.body().size();
            self.instances
                .insert(key.clone(), instance.item.name.clone());
            self.made.push((index, instance));
        }
        expr.kind = Kind::name(&self.instances[&key]);
        Ok(())
    }
}

fn instance(template: &LalrpopRule, arguments: &[Expr]) -> Result<LalrpopRule, Diagnostic> {
    let mut rule = template.clone();
    let parameters = std::mem::take(&mut rule.item.parameters);
    let argument = |name: &String| {
        parameters
            .iter()
            .position(|own| own == name)
            .map(|index| &arguments[index])
    };
    let alternatives = std::mem::take(&mut rule.item.alternatives);
    for (alternative, extras) in alternatives
        .into_iter()
        .zip(std::mem::take(&mut rule.extras))
    {
        if extras.condition.as_ref().map_or(Ok(true), |condition| {
            holds(condition, argument(&condition.parameter))
        })? {
            rule.item.alternatives.push(alternative);
            rule.extras.push(extras);
        }
    }
    rule.item.rewrite(|expr| {
        if let Kind::Name(name) = &expr.kind
            && let Some(argument) = argument(name)
        {
            expr.replace(argument.clone());
        }
    });
    Ok(rule)
}

fn holds(condition: &Condition, argument: Option<&Expr>) -> Result<bool, Diagnostic> {
    let error = |span: Span, message: String| Diagnostic::new(Code::Template, span, message);
    let Some(Kind::Literal(literal)) = argument.map(|argument| &argument.kind) else {
        return Err(error(
            condition.span,
            format!("this needs a string for `{}`", condition.parameter),
        ));
    };
    let is_alike = match condition.test.as_str() {
        "==" | "!=" => literal.text == condition.text,
        _ => regex_lite::Regex::new(&condition.text)
            .map_err(|cause| error(condition.span, format!("this regex is not valid: {cause}")))?
            .is_match(&literal.text),
    };
    Ok(is_alike != condition.test.starts_with('!'))
}

/// `Tier<Plus, "all">` is `Tier_Plus_all`.
fn instance_name(applied: &Expr) -> String {
    let mut words = Vec::new();
    applied.walk(&mut |part| match &part.kind {
        Kind::Name(name) | Kind::Apply(name, _) => words.push(name.clone()),
        Kind::Literal(literal) if !literal.text.is_empty() => {
            words.push(token_name(&literal.text).to_lowercase())
        }
        _ => {}
    });
    let name: String = words.join("_").chars().take(48).collect();
    name.trim_end_matches('_').to_string()
}

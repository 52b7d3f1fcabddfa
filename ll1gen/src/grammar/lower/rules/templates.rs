//! Expands a template in place. One that uses itself becomes a hidden rule for each set of arguments.

use std::collections::{HashMap, HashSet};

use super::{Expander, Job, Meaning, TemplateArguments, measure};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::{graph, limits};
use crate::grammar::{Expr, ExprKind, RuleId, Symbol, Wrapper};
use crate::syntax::ast::{self, Name};

/// The names of the templates that use themselves.
pub(super) fn recursive<'a>(templates: &[&'a ast::Rule]) -> HashSet<&'a str> {
    let numbers: HashMap<_, _> = templates
        .iter()
        .enumerate()
        .map(|(number, rule)| (&rule.name.text, number))
        .collect();
    let applications = |template: &&ast::Rule| {
        let mut open: Vec<_> = template
            .alternatives
            .iter()
            .map(|alternative| &alternative.body)
            .collect();
        let mut applied = Vec::new();
        while let Some(expr) = open.pop() {
            if let ast::ExprKind::Apply(name, _) = &expr.kind {
                applied.extend(numbers.get(&name.text));
            }
            open.extend(expr.parts());
        }
        applied
    };
    let cyclic = graph::cyclic_components(&templates.iter().map(applications).collect::<Vec<_>>());
    cyclic
        .into_iter()
        .flatten()
        .map(|number| templates[number].name.text.as_str())
        .collect()
}

impl<'a> Expander<'_, 'a> {
    pub(super) fn apply(
        &mut self,
        name: &'a Name,
        arguments: Vec<Expr>,
        span: Span,
        depth: usize,
    ) -> Option<ExprKind> {
        let Meaning::Template(template) = self.lowering.meaning(&name.text, name.span)? else {
            self.lowering.error(
                Code::Template,
                span,
                format!("`{}` is no template, and takes no arguments", name.text),
            );
            return None;
        };
        self.applied.insert(&name.text);
        if arguments.len() != template.parameters.len() {
            let message = format!(
                "`{}` takes {} arguments, not {}",
                name.text,
                template.parameters.len(),
                arguments.len()
            );
            self.lowering.diagnostics.push(
                Diagnostic::new(Code::Template, span, message)
                    .there(template.name.span, "defined here"),
            );
            return None;
        }
        let bind = |(parameter, argument): (&'a Name, Expr)| {
            let extent = measure(&argument);
            (parameter.text.as_str(), argument, extent)
        };
        let scope: TemplateArguments<'a> = template
            .parameters
            .iter()
            .zip(arguments)
            .map(bind)
            .collect();
        if !self.recursive.contains(name.text.as_str()) {
            // Its decisions become those of the rule that uses it.
            self.lowering.grammar.rules[self.rule].has_any_lookahead |=
                template.lookahead.is_some();
            let body = Expr {
                kind: self.choice(&template.alternatives, &scope, depth + 1),
                span,
            };
            return Some(ExprKind::Wrap(Wrapper::Template, Box::new(body)));
        }
        let texts: Vec<_> = scope
            .iter()
            .map(|(_, argument, _)| self.lowering.grammar.expr_text(argument, true))
            .collect();
        let instance = format!("{}<{}>", name.text, texts.join(", "));
        if let Some(&id) = self.instances.get(&instance) {
            return Some(ExprKind::Symbol(Symbol::Rule(id)));
        }
        if self.generation == limits::NESTING
            || self.generation > 0 && (instance.len() > 10_000 || self.instances.len() > 5_000)
        {
            let error = Diagnostic::new(
                Code::Template,
                span,
                format!("the template `{}` expands for ever", name.text),
            );
            self.cut(error.here("each use makes another, with new arguments"));
            return None;
        }
        let id = RuleId(self.lowering.grammar.rules.len());
        self.lowering.add_rule(instance.clone(), template, true);
        self.instances.insert(instance, id);
        self.jobs.push(Job {
            id,
            rule: template,
            scope,
            generation: self.generation + 1,
        });
        Some(ExprKind::Symbol(Symbol::Rule(id)))
    }
}

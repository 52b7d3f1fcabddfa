//! Turns the right sides of rules into expressions over typed ids.

mod any_order;
mod templates;

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Lowering, Meaning, counts, duplicate};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{
    Alternative, Expr, ExprKind, Guard, Node, NodeId, Rule, RuleId, Symbol, Token, TokenId, Wrapper,
};
use crate::syntax::ast::{self, Item, Name};

/// A template's arguments by the names of its parameters, each with its size and depth.
type TemplateArguments<'a> = Vec<(&'a str, Expr, (usize, usize))>;

impl<'a> Lowering<'a> {
    /// False if a limit cut the work short.
    pub(super) fn lower_rules(&mut self, items: &'a [Item], skips: &[Token]) -> bool {
        let written = items.iter().filter_map(|item| {
            if let Item::Rule(rule) = item {
                Some(rule)
            } else {
                None
            }
        });
        for value in written.clone().filter_map(|rule| rule.lookahead.as_ref()) {
            if value.text != "any" {
                let error = Diagnostic::new(
                    Code::Option,
                    value.span,
                    "the only value of `@lookahead` is `any`",
                );
                self.diagnostics
                    .push(error.help("a number is for the whole grammar: `option lookahead = 8;`"));
            }
        }
        let (rules, templates): (Vec<_>, Vec<_>) =
            written.partition(|rule| rule.parameters.is_empty());
        let mut jobs = Vec::new();
        for rule in rules {
            let id = RuleId(self.grammar.rules.len());
            if self.define(&rule.name, Meaning::Rule(id)) {
                self.add_rule(rule.name.text.clone(), rule, rule.hidden);
                jobs.push(Job {
                    id,
                    rule,
                    scope: Vec::new(),
                    generation: 0,
                });
            }
        }
        for template in &templates {
            if let Some(shown) = &template.shown {
                self.error(
                    Code::Misplaced,
                    shown.span,
                    "a template has no name in messages; put `@shown` on a rule that uses it",
                );
            }
            if let Some(value) = &template.value {
                self.error(
                    Code::Misplaced,
                    value.span,
                    "a template has no value; put `@value` on a token",
                );
            }
            self.define(&template.name, Meaning::Template(template));
            let mut seen = HashMap::new();
            for parameter in &template.parameters {
                if let Some(first) = seen.insert(&parameter.text, parameter.span) {
                    self.diagnostics.push(duplicate(
                        &format!("`{}`", parameter.text),
                        parameter.span,
                        first,
                    ));
                }
            }
        }
        let mut expander = Expander {
            recursive: templates::recursive(&templates),
            lowering: self,
            skips,
            jobs,
            instances: HashMap::new(),
            groups: HashMap::new(),
            applied: HashSet::new(),
            prefers: BTreeSet::new(),
            commits: BTreeSet::new(),
            rule: RuleId(0),
            generation: 0,
            size: 0,
            is_cut: false,
        };
        let mut next = 0;
        while let Some(job) = expander.jobs.get(next).cloned() {
            expander.rule(&job);
            next += 1;
        }
        expander.share_lookahead();
        let Expander {
            applied,
            prefers,
            commits,
            is_cut,
            ..
        } = expander;
        self.grammar.prefers = prefers.into_iter().collect();
        self.grammar.commits = commits.into_iter().collect();
        for Name { text, span } in templates.iter().map(|template| &template.name) {
            if !applied.contains(text.as_str()) && !is_cut {
                self.error(
                    Code::Unused,
                    *span,
                    format!("the template `{text}` is never used"),
                );
            }
        }
        !is_cut
    }

    fn add_rule(&mut self, name: String, written: &ast::Rule, is_hidden: bool) {
        let (span, docs) = (written.name.span, written.docs.clone());
        let value = self.value(written.value.as_ref());
        self.grammar.rules.push(Rule {
            value,
            name,
            original: RuleId(self.grammar.rules.len()),
            shown: written.shown.as_ref().map(|shown| shown.text.clone()),
            span,
            extent: written.extent,
            changes: written.changes.clone(),
            docs,
            is_hidden,
            has_any_lookahead: written.lookahead.is_some(),
            alternatives: Vec::new(),
        });
    }
}

/// A rule whose alternatives are still to be lowered.
#[derive(Clone)]
struct Job<'a> {
    id: RuleId,
    rule: &'a ast::Rule,
    scope: TemplateArguments<'a>,
    /// How many instances of templates led to this one.
    generation: usize,
}

struct Expander<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    skips: &'l [Token],
    recursive: HashSet<&'a str>,
    jobs: Vec<Job<'a>>,
    instances: HashMap<String, RuleId>,
    /// The uses of `@any_order`, by their text.
    groups: HashMap<String, any_order::KnownGroup>,
    applied: HashSet<&'a str>,
    prefers: BTreeSet<Span>,
    commits: BTreeSet<Span>,
    /// The rule that is being lowered.
    rule: RuleId,
    generation: usize,
    size: usize,
    is_cut: bool,
}

impl<'a> Expander<'_, 'a> {
    fn rule(&mut self, job: &Job<'a>) {
        self.rule = job.id;
        self.generation = job.generation;
        let mut nodes = HashMap::new();
        for written in &job.rule.alternatives {
            let body = self.preferred(written, &job.scope, 0);
            let grammar = &mut self.lowering.grammar;
            let error = written.error.as_ref().map(|message| {
                grammar.messages.push(message.text.clone());
                grammar.messages.len() - 1
            });
            let node = (!grammar.rules[job.id].is_hidden).then(|| {
                let name = written.name.as_ref();
                *nodes.entry(name.map(|name| &name.text)).or_insert_with(|| {
                    let (span, docs) = name.map_or((job.rule.name.span, &job.rule.docs), |name| {
                        (name.span, &written.docs)
                    });
                    grammar.nodes.push(Node {
                        rule: job.id,
                        name: name.map(|name| name.text.clone()),
                        span,
                        docs: docs.clone(),
                    });
                    NodeId(grammar.nodes.len() - 1)
                })
            });
            grammar.rules[job.id].alternatives.push(Alternative {
                body,
                node,
                error,
                tally: None,
                transparent: written.transparent,
                operator: None,
            });
            if let (None, Some(name)) = (node, &written.name) {
                let error = Diagnostic::new(
                    Code::Misplaced,
                    name.span,
                    "this rule makes no node, so there is none to name",
                );
                self.lowering
                    .diagnostics
                    .push(error.help("make the alternative a rule of its own"));
            }
            if let (None, Some(span)) = (node, written.transparent) {
                let error = Diagnostic::new(
                    Code::Misplaced,
                    span,
                    "this rule makes no node, so there is none to leave out of the model",
                );
                let help =
                    "make the alternative a rule of its own, whose name does not start with `_`";
                self.lowering.diagnostics.push(error.help(help));
            }
            if error == Some(usize::from(u16::MAX)) {
                self.cut(Diagnostic::limit(
                    written.body.span,
                    "error productions",
                    u16::MAX,
                ));
            }
        }
    }

    fn cut(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.is_cut, true) {
            self.lowering.diagnostics.push(error);
        }
    }

    /// Counts new parts. False once there are too many, or they are too deep.
    fn fits(&mut self, (size, depth): (usize, usize), span: Span) -> bool {
        self.size += size;
        if self.size > limits::SYMBOLS {
            self.cut(Diagnostic::limit(
                span,
                "symbols in the rules, with templates expanded",
                limits::SYMBOLS,
            ));
        } else if depth > limits::EXPANDED_NESTING {
            self.cut(Diagnostic::limit(
                span,
                "levels in a rule, with templates expanded",
                limits::EXPANDED_NESTING,
            ));
        }
        !self.is_cut
    }

    /// An alternative's body, inside its `@commit` and `@prefer`.
    fn preferred(
        &mut self,
        written: &'a ast::Alternative,
        scope: &TemplateArguments<'a>,
        depth: usize,
    ) -> Expr {
        self.prefers.extend(written.prefer);
        self.commits.extend(written.commit);
        let wrappers = [
            written.commit.map(Wrapper::Commit),
            written.prefer.map(Wrapper::Prefer),
        ];
        let depth = depth + wrappers.iter().flatten().count();
        let mut body = self.expr(&written.body, scope, depth);
        for wrapper in wrappers.into_iter().flatten() {
            body = Expr {
                span: body.span,
                kind: ExprKind::Wrap(wrapper, Box::new(body)),
            };
        }
        body
    }

    /// Alternatives inside a rule: those of a group or of a template.
    fn choice(
        &mut self,
        written: &'a [ast::Alternative],
        scope: &TemplateArguments<'a>,
        depth: usize,
    ) -> ExprKind {
        let mark = |choice: &ast::Alternative| {
            let name = choice.name.as_ref().or(choice.error.as_ref());
            name.map(|name| name.span).or(choice.transparent)
        };
        for span in written.iter().filter_map(mark) {
            let error = Diagnostic::new(
                Code::Misplaced,
                span,
                "only a rule's own alternatives take `->`, `@error` and `@transparent`",
            );
            self.lowering
                .diagnostics
                .push(error.help("make this group or template a rule of its own"));
        }
        match written {
            [only] => self.preferred(only, scope, depth + 1).kind,
            _ => ExprKind::Choice(
                written
                    .iter()
                    .map(|choice| self.preferred(choice, scope, depth + 1))
                    .collect(),
            ),
        }
    }

    fn expr(
        &mut self,
        written: &'a ast::Expr,
        scope: &TemplateArguments<'a>,
        depth: usize,
    ) -> Expr {
        let span = written.span;
        let kind = self
            .fits((1, depth), span)
            .then(|| self.kind(written, scope, depth))
            .flatten();
        Expr {
            kind: kind.unwrap_or(ExprKind::Symbol(Symbol::Token(TokenId::UNKNOWN))),
            span,
        }
    }

    fn kind(
        &mut self,
        written: &'a ast::Expr,
        scope: &TemplateArguments<'a>,
        depth: usize,
    ) -> Option<ExprKind> {
        let span = written.span;
        Some(match &written.kind {
            ast::ExprKind::Name(name) => {
                match scope.iter().find(|(parameter, ..)| parameter == name) {
                    Some((_, argument, (size, height))) => self
                        .fits((*size, depth + height), span)
                        .then(|| argument.kind.clone())?,
                    None if name == "EOF" && !self.lowering.names.contains_key("EOF") => {
                        ExprKind::test(Wrapper::Guard(Guard::End), span)
                    }
                    None => ExprKind::Symbol(self.symbol(name, span)?),
                }
            }
            ast::ExprKind::Literal(literal) => ExprKind::Symbol(Symbol::Token(
                self.lowering.literal(literal, span, self.skips),
            )),
            ast::ExprKind::Regex(regex) => {
                let error =
                    Diagnostic::new(Code::Misplaced, span, "a regex cannot stand in a rule");
                self.lowering.diagnostics.push(error.help(format!(
                    "declare `token NAME = /{regex}/;` and use its name"
                )));
                return None;
            }
            ast::ExprKind::Sequence(parts) => {
                let mut parts: Vec<_> = parts
                    .iter()
                    .map(|part| self.expr(part, scope, depth + 1))
                    .collect();
                parts.retain(
                    |part| !matches!(&part.kind, ExprKind::Sequence(inner) if inner.is_empty()),
                );
                if parts.len() == 1 {
                    parts.pop()?.kind
                } else {
                    ExprKind::Sequence(parts)
                }
            }
            ast::ExprKind::Group(choices) => self.choice(choices, scope, depth),
            ast::ExprKind::Repeat(part, repetition) => {
                ExprKind::Repeat(Box::new(self.expr(part, scope, depth + 1)), *repetition)
            }
            ast::ExprKind::Lazy(part, _) => {
                let error =
                    Diagnostic::new(Code::Misplaced, span, "only a token's pattern can be lazy");
                self.lowering.diagnostics.push(
                    error.help("remove the last `?`; to stop before a token, write `(!end item)*`"),
                );
                self.expr(part, scope, depth + 1).kind
            }
            ast::ExprKind::Label(label, part) => ExprKind::Wrap(
                Wrapper::Label(label.text.clone(), span),
                Box::new(self.expr(part, scope, depth + 1)),
            ),
            ast::ExprKind::Apply(name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.expr(argument, scope, depth + 1))
                    .collect();
                self.apply(name, arguments, span, depth)?
            }
            ast::ExprKind::AnyOrder(items) => {
                let items = items.iter().map(|item| self.expr(item, scope, depth + 1));
                let items = items.collect();
                self.any_order(items, span)?
            }
            ast::ExprKind::Count(part, least, most) => {
                let part = self.expr(part, scope, depth + 1);
                let (size, height) = counts::extent(measure(&part), *least, *most);
                self.fits((size, depth + height), span)
                    .then(|| counts::spell_out(&part, *least, *most, span))?
            }
            ast::ExprKind::Guard {
                operand,
                is_negated,
            } => {
                let guard = Guard::Next {
                    operand: Box::new(self.expr(operand, scope, depth + 1)),
                    tokens: Vec::new(),
                    is_negated: *is_negated,
                };
                ExprKind::test(Wrapper::Guard(guard), span)
            }
            ast::ExprKind::AnyBut(operand) => ExprKind::test(
                Wrapper::AnyBut(Box::new(self.expr(operand, scope, depth + 1))),
                span,
            ),
            ast::ExprKind::Spacing(spacing) => {
                ExprKind::test(Wrapper::Guard(Guard::Spacing(*spacing)), span)
            }
            ast::ExprKind::If(flag, is_on) => {
                ExprKind::test(Wrapper::If(self.lowering.flag_index(flag)?, *is_on), span)
            }
            ast::ExprKind::Set(part, settings) => {
                let part = self.expr(part, scope, depth + 1);
                ExprKind::Wrap(
                    Wrapper::Set(self.lowering.settings(settings, &part)),
                    Box::new(part),
                )
            }
        })
    }

    fn symbol(&mut self, name: &'a str, span: Span) -> Option<Symbol> {
        let (code, problem) = match self.lowering.meaning(name, span)? {
            Meaning::Token(token) => return Some(Symbol::Token(token)),
            Meaning::Rule(rule) => return Some(Symbol::Rule(rule)),
            Meaning::Skip => (Code::Misplaced, "is skipped, so no rule can see it"),
            Meaning::Fragment => (
                Code::Misplaced,
                "is a fragment; declare it with `token` to use it in a rule",
            ),
            Meaning::Template(_) => (
                Code::Template,
                "is a template, and needs arguments in `<...>`",
            ),
        };
        self.applied.insert(name);
        self.lowering
            .error(code, span, format!("`{name}` {problem}"));
        None
    }
}

/// An expression's size and depth.
fn measure(expr: &Expr) -> (usize, usize) {
    let operand = match &expr.kind {
        ExprKind::Wrap(
            Wrapper::AnyBut(operand) | Wrapper::Guard(Guard::Next { operand, .. }),
            _,
        ) => Some(&**operand),
        _ => None,
    };
    expr.parts()
        .iter()
        .chain(operand)
        .map(measure)
        .fold((1, 1), |(size, depth), part| {
            (size + part.0, depth.max(part.1 + 1))
        })
}

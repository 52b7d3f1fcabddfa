//! The rules of a grammar, with templates, counts, `?`, `+` and `~` written out in a few plain forms.

use std::collections::HashMap;

use ll1gen::tooling::ast::{self, Expr, ExprKind, Fixity, Item, Repetition, SpacingGuard};

use crate::clauses::{Clause, Role};
use crate::lexicon::{END, Lexicon, UNKNOWN};

/// A bit for each flag that is on.
pub type Flags = u64;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Token(usize),
    Rule(usize),
    /// The end of the alternative with this index in [`Rules::alternatives`].
    End(usize),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Loop(Box<Term>),
    Prefer(Box<Term>),
    Commit(Box<Term>),
    /// A guard: the next token must be one of the term's tokens, or with `true`, none of them.
    Next(Box<Term>, bool),
    Spacing(SpacingGuard),
    If(Flags, bool),
    /// The flags that go on and those that go off, for a part.
    Set([Flags; 2], Box<Term>),
}

impl Term {
    /// Some terms in a row. Brackets around a sequence make no difference, so a row never holds another.
    pub fn row(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<_> = terms.into_iter().flat_map(Self::into_parts).collect();
        match parts.len() {
            1 => parts.remove(0),
            _ => Self::Sequence(parts),
        }
    }

    pub fn into_parts(self) -> Vec<Self> {
        match self {
            Self::Sequence(terms) => terms,
            term => vec![term],
        }
    }

    /// A choice of some terms.
    pub fn one_of(mut terms: Vec<Self>) -> Self {
        match terms.len() {
            1 => terms.remove(0),
            _ => Self::Choice(terms),
        }
    }
}

pub const EMPTY: Term = Term::Sequence(Vec::new());

/// A precedence level: 1 is the loosest.
#[derive(Clone, Copy, PartialEq)]
pub struct Level(pub usize, pub Fixity);

pub struct Alternative {
    pub rule: usize,
    /// The name of its node, as `rule` or `rule:Name`. A hidden rule has none.
    pub node: Option<String>,
    /// The level that a precedence declaration gives to the alternative's name, or else to its rule's name.
    pub level: Option<Level>,
}

#[derive(Default)]
pub struct Rules {
    /// The names of the rules, and then of the instances of recursive templates and the hidden rules of
    /// `@any_order`.
    names: Vec<String>,
    pub bodies: Vec<Term>,
    /// The body of each rule as it is read with each setting of the flags.
    pub settled: HashMap<(usize, Flags), Term>,
    pub alternatives: Vec<Alternative>,
    /// A call of the first entry point, and the end of input.
    pub sentence: Vec<Term>,
    pub flags_at_start: Flags,
    pub leading_flags: Flags,
    pub token_levels: Vec<(usize, Level)>,
    /// The hidden rules of `@any_order`.
    pub roles: HashMap<usize, Role>,
}

/// A template's arguments by their names.
type Scope<'a> = HashMap<&'a str, Term>;

struct Reader<'a> {
    rules: Rules,
    lexicon: &'a Lexicon,
    written: HashMap<&'a str, &'a ast::Rule>,
    flags: HashMap<&'a str, Flags>,
    named_levels: HashMap<&'a str, Level>,
}

impl Rules {
    pub fn new(items: &[Item], lexicon: &Lexicon) -> Self {
        let mut reader = Reader {
            rules: Self::default(),
            lexicon,
            written: HashMap::new(),
            flags: HashMap::new(),
            named_levels: HashMap::new(),
        };
        for (index, item) in items.iter().enumerate() {
            reader.declare(item, index + 1);
        }
        let names = reader.rules.names.clone();
        reader.rules.bodies = vec![EMPTY; names.len()];
        // A rule that is the operand of a `~` has only tokens, and must be known before its use.
        let mut rules =
            Vec::from_iter(names.iter().map(|name| reader.written[&**name]).enumerate());
        rules.sort_by_key(|(_, rule)| rule.alternatives.iter().any(|own| has_any_but(&own.body)));
        for (id, rule) in rules {
            reader.define(id, rule, &Scope::new());
        }
        let entry = items.iter().find_map(|item| match item {
            Item::Start(entries) => names.iter().position(|name| *name == entries[0].text),
            _ => None,
        });
        reader.rules.sentence = vec![Term::Rule(entry.unwrap_or(0)), Term::Token(END)];
        let mut rules = reader.rules;
        for flags in 0..1 << reader.flags.len() {
            for rule in 0..rules.bodies.len() {
                let body = rules.settle(&rules.bodies[rule], flags);
                rules.settled.insert((rule, flags), body);
            }
        }
        rules
    }

    /// The tokens of a term that is one token or a choice of them.
    pub fn tokens_of(&self, term: &Term) -> Vec<usize> {
        match term {
            Term::Token(token) => vec![*token],
            Term::Rule(rule) => self.tokens_of(&self.bodies[*rule]),
            Term::Sequence(terms) | Term::Choice(terms) => {
                terms.iter().flat_map(|term| self.tokens_of(term)).collect()
            }
            Term::Next(end, false) => self.tokens_of(end),
            _ => Vec::new(),
        }
    }
}

impl<'a> Reader<'a> {
    fn declare(&mut self, item: &'a Item, level: usize) {
        match item {
            Item::Rule(rule) => {
                self.written.insert(&rule.name.text, rule);
                if rule.parameters.is_empty() {
                    self.rules.names.push(rule.name.text.clone());
                }
            }
            Item::Flag(name, value) => {
                let flag = 1 << self.flags.len();
                self.flags.insert(&name.text, flag);
                match &*value.text {
                    "on" => self.rules.flags_at_start |= flag,
                    "leading" => self.rules.leading_flags |= flag,
                    _ => {}
                }
            }
            Item::Precedence(fixity, symbols) => {
                for symbol in symbols {
                    let level = Level(level, *fixity);
                    if let Some(token) = self.lexicon.find(symbol) {
                        self.rules.token_levels.push((token, level));
                    } else if let ExprKind::Name(name) = &symbol.kind {
                        self.named_levels.insert(name, level);
                    }
                }
            }
            _ => {}
        }
    }

    fn define(&mut self, id: usize, rule: &'a ast::Rule, scope: &Scope<'a>) {
        let mut choices = Vec::new();
        for written in &rule.alternatives {
            let name = written.name.as_ref().map(|name| &*name.text);
            let node = match name {
                Some(name) => format!("{}:{name}", rule.name.text),
                None => rule.name.text.clone(),
            };
            let level = |name: &str| self.named_levels.get(name).copied();
            self.rules.alternatives.push(Alternative {
                rule: id,
                node: (!rule.hidden && rule.parameters.is_empty()).then_some(node),
                level: name.and_then(level).or(level(&rule.name.text)),
            });
            let end = Term::End(self.rules.alternatives.len() - 1);
            choices.push(Term::row([self.marked(written, scope), end]));
        }
        self.rules.bodies[id] = Term::one_of(choices);
    }

    /// An alternative's body, inside its `@commit` and `@prefer`.
    fn marked(&mut self, written: &'a ast::Alternative, scope: &Scope<'a>) -> Term {
        let mut term = self.term(&written.body, scope);
        if written.commit.is_some() {
            term = Term::Commit(Box::new(term));
        }
        if written.prefer.is_some() {
            term = Term::Prefer(Box::new(term));
        }
        term
    }

    fn group(&mut self, choices: &'a [ast::Alternative], scope: &Scope<'a>) -> Term {
        let marked = |choice| self.marked(choice, scope);
        Term::one_of(choices.iter().map(marked).collect())
    }

    fn term(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Term {
        if let ExprKind::Group(choices) = &expr.kind {
            return self.group(choices, scope);
        }
        if let ExprKind::AnyOrder(items) = &expr.kind {
            return self.any_order(items, scope);
        }
        let mut inner: Vec<_> = expr
            .parts()
            .into_iter()
            .map(|part| self.term(part, scope))
            .collect();
        let mut only = || inner.remove(0);
        match &expr.kind {
            ExprKind::Name(name) if scope.contains_key(&**name) => scope[&**name].clone(),
            ExprKind::Name(name) if name == "EOF" => Term::Next(Box::new(Term::Token(END)), false),
            ExprKind::Name(name) if self.written.contains_key(&**name) => {
                Term::Rule(self.rules.names.iter().position(|own| own == name).unwrap())
            }
            ExprKind::Name(_) | ExprKind::Literal(_) => {
                Term::Token(self.lexicon.find(expr).unwrap())
            }
            ExprKind::Label(..) => only(),
            ExprKind::Repeat(_, Repetition::Optional) => counted(only(), 0, Some(1)),
            ExprKind::Repeat(_, Repetition::Star) => counted(only(), 0, None),
            ExprKind::Repeat(_, Repetition::Plus) => counted(only(), 1, None),
            ExprKind::Count(_, least, most) => counted(only(), *least, *most),
            ExprKind::Guard { is_negated, .. } => Term::Next(Box::new(only()), *is_negated),
            ExprKind::AnyBut(_) => self.any_but(only()),
            ExprKind::Spacing(guard) => Term::Spacing(*guard),
            ExprKind::If(flag, is_on) => Term::If(self.flags[&*flag.text], *is_on),
            ExprKind::Set(_, settings) => {
                let mut changes = [0; 2];
                for (flag, is_on) in settings {
                    changes[usize::from(!is_on)] |= self.flags[&*flag.text];
                }
                Term::Set(changes, Box::new(only()))
            }
            ExprKind::Apply(name, _) => self.apply(self.written[&*name.text], inner),
            ExprKind::Sequence(_) => Term::row(inner),
            other => panic!("{other:?} cannot stand in a rule"),
        }
    }

    /// A group is a hidden rule that takes one or more clauses, and each clause is a hidden rule.
    fn any_order(&mut self, items: &'a [Expr], scope: &Scope<'a>) -> Term {
        let (mut calls, mut clauses) = (Vec::new(), Vec::new());
        for (index, mut item) in items.iter().enumerate() {
            while let ExprKind::Label(_, inner) = &item.kind {
                item = inner;
            }
            let (item, times) = match &item.kind {
                ExprKind::Repeat(item, Repetition::Optional) => (&**item, 0..=1),
                ExprKind::Repeat(item, Repetition::Star) => (&**item, 0..=usize::MAX),
                ExprKind::Repeat(item, Repetition::Plus) => (&**item, 1..=usize::MAX),
                _ => (item, 1..=1),
            };
            let body = self.term(item, scope);
            let clause = Clause { index, times };
            calls.push(self.hidden_rule(body, Role::Clause(clause.clone())));
            clauses.push(clause);
        }
        let is_required = clauses.iter().any(|clause| clause.is_missing_from(&[]));
        let body = counted(Term::one_of(calls), 1, None);
        let group = self.hidden_rule(body, Role::Group(clauses));
        counted(group, is_required.into(), Some(1))
    }

    /// A call of a new hidden rule.
    fn hidden_rule(&mut self, body: Term, role: Role) -> Term {
        let rules = &mut self.rules;
        let rule = rules.names.len();
        rules.names.push(String::new());
        rules.roles.insert(rule, role);
        rules
            .bodies
            .push(Term::row([body, Term::End(rules.alternatives.len())]));
        rules.alternatives.push(Alternative {
            rule,
            node: None,
            level: None,
        });
        Term::Rule(rule)
    }

    fn any_but(&self, operand: Term) -> Term {
        let excluded = self.rules.tokens_of(&operand);
        assert!(!excluded.is_empty(), "the operand of `~` is not known yet");
        let tokens = &self.lexicon.tokens;
        let others = (UNKNOWN + 1..tokens.len()).filter(|id| !excluded.contains(id));
        let others = others.filter(|&id| !tokens[id].is_skipped).map(Term::Token);
        // A soft keyword that is excluded does not come in as a name either.
        let soft = excluded.iter().filter(|&&id| tokens[id].is_soft);
        let soft = Term::Choice(soft.map(|&id| Term::Token(id)).collect());
        Term::Sequence(vec![
            Term::Next(Box::new(soft), true),
            Term::Choice(others.collect()),
        ])
    }

    /// A template stands for its body. One that uses itself is a hidden rule for each list of arguments.
    fn apply(&mut self, template: &'a ast::Rule, arguments: Vec<Term>) -> Term {
        let instance = format!("{}{arguments:?}", template.name.text);
        let names = template.parameters.iter().map(|name| &*name.text);
        let scope = names.zip(arguments).collect();
        let mut bodies = template.alternatives.iter().map(|choice| &choice.body);
        if !bodies.any(|body| applies(body, &template.name.text)) {
            return self.group(&template.alternatives, &scope);
        }
        if let Some(known) = self.rules.names.iter().position(|name| *name == instance) {
            return Term::Rule(known);
        }
        let id = self.rules.names.len();
        self.rules.names.push(instance);
        self.rules.bodies.push(EMPTY);
        self.define(id, template, &scope);
        Term::Rule(id)
    }
}

fn has_any_but(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::AnyBut(_)) || expr.parts().into_iter().any(has_any_but)
}

fn applies(expr: &Expr, template: &str) -> bool {
    matches!(&expr.kind, ExprKind::Apply(name, _) if name.text == template)
        || expr.parts().into_iter().any(|part| applies(part, template))
}

/// `x{1,3}` is `x (x x?)?`, and `x{1,}` is `x x*`.
fn counted(term: Term, least: u32, most: Option<u32>) -> Term {
    let once_more = |rest, _| Term::Choice(vec![Term::row([term.clone(), rest]), EMPTY]);
    let rest = match most {
        Some(most) => (least..most).fold(EMPTY, once_more),
        None => Term::Loop(Box::new(term.clone())),
    };
    let mut terms = vec![term; least as usize];
    terms.push(rest);
    Term::row(terms)
}

//! Keeps the language of a grammar that is written down to its characters.
//!
//! Such a grammar has no lexer, and ours takes the longest match whatever the parser needs. Two steps make
//! that harmless. A literal that could swallow the start of something else is cut into its characters:
//!
//! ```text
//! "if" beside name = [a-z]+        becomes        "i" "f"
//! ```
//!
//! And sets that overlap, with each other or with a literal, are cut into parts that do not.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::ClassUnicode;

use super::sets::{contains, first_characters, only};
use crate::model::{Class, Document, Expr, Facts, Follow, Item, Kind, Names, Role, Terminal};

pub(super) fn separate(document: &mut Document) {
    loop {
        let greedy = greedy_literals(document);
        if greedy.is_empty() {
            break;
        }
        for rule in document.rules_mut() {
            rule.rewrite(|expr| match &expr.kind {
                Kind::Literal(literal) if greedy.contains(&literal.text) => {
                    let letters = literal
                        .text
                        .chars()
                        .map(|letter| Kind::text(letter).at(expr.span));
                    expr.kind = Kind::Sequence(letters.collect());
                }
                _ => {}
            });
        }
    }
    declare_sets(document);
}

/// The literals that start with another terminal and go on with something that can follow that.
fn greedy_literals(document: &Document) -> BTreeSet<String> {
    let follow = Follow::of(document, &Facts::of(document));
    let firsts: BTreeMap<_, _> = follow
        .of_terminals()
        .map(|(own, _)| (own, first_characters(own)))
        .collect();
    let text = |terminal: &Terminal| match terminal {
        Terminal::Literal(literal) => Some(literal.text.clone()),
        _ => None,
    };
    let literals: Vec<_> = firsts.keys().copied().filter_map(text).collect();
    let mut greedy = BTreeSet::new();
    for (terminal, followers) in follow.of_terminals() {
        let mut next = ClassUnicode::empty();
        followers.for_each(|follower| next.union(&firsts[follower]));
        let swallows = |longer: &&String| {
            let rest = match terminal {
                Terminal::Literal(own) => longer.strip_prefix(&own.text),
                _ => longer.strip_prefix(|first| contains(&firsts[terminal], first)),
            };
            rest.is_some_and(|rest| rest.starts_with(|first| contains(&next, first)))
        };
        greedy.extend(literals.iter().filter(swallows).cloned());
    }
    greedy
}

/// A set of characters that no terminal tells apart, and what takes it in a rule.
struct Atom {
    set: ClassUnicode,
    symbol: Option<Kind>,
}

fn atoms(document: &Document) -> Vec<Atom> {
    let (mut singles, mut classes) = (BTreeSet::<char>::new(), BTreeSet::new());
    for rule in document.rules() {
        rule.walk(|expr| match &expr.kind {
            Kind::Literal(literal) => singles.extend(literal.text.parse::<char>().ok()),
            Kind::Class(class) => classes.extend([class]),
            _ => {}
        });
    }
    let mut others = ClassUnicode::empty();
    singles
        .iter()
        .for_each(|&single| others.union(&only(single)));
    others.negate();
    let mut sets = vec![others];
    for class in classes.into_iter().filter_map(Class::to_set) {
        let halves = |mut inside: ClassUnicode| {
            let mut outside = inside.clone();
            inside.intersect(&class);
            outside.difference(&class);
            [inside, outside]
        };
        sets = sets
            .into_iter()
            .flat_map(halves)
            .filter(|set| !set.ranges().is_empty())
            .collect();
    }
    let atom = |set: ClassUnicode| Atom {
        symbol: set
            .literal()
            .map(|text| Kind::text(String::from_utf8_lossy(&text))),
        set,
    };
    sets.into_iter()
        .chain(singles.into_iter().map(only))
        .map(atom)
        .collect()
}

/// Replaces each set by its atoms. One that is a whole rule, and a single atom, makes that rule a token.
fn declare_sets(document: &mut Document) {
    let mut declarer = SetDeclarer {
        atoms: atoms(document),
        names: Names::of(document),
        hidden: BTreeMap::new(),
        added: Vec::new(),
    };
    for rule in document.items.iter_mut().skip(1) {
        if let Kind::Class(class) = rule.body().kind
            && !document.entries.contains(&rule.name)
            && let [whole] = declarer.atoms_of(&class)[..]
            && declarer.atoms[whole].symbol.is_none()
        {
            declarer.atoms[whole].symbol = Some(Kind::name(&rule.name));
            rule.role = Role::Token;
        }
    }
    for rule in document.rules_mut() {
        let (name, is_whole) = (
            rule.name.clone(),
            matches!(rule.body().kind, Kind::Class(_)),
        );
        rule.rewrite(|expr| declarer.replace(expr, &name, is_whole));
    }
    declarer.added.sort_by_key(|item| !item.role.is_rule());
    document.items.extend(declarer.added);
}

struct SetDeclarer {
    atoms: Vec<Atom>,
    names: Names,
    /// The hidden rule of each set that has many atoms.
    hidden: BTreeMap<Class, String>,
    added: Vec<Item>,
}

impl SetDeclarer {
    fn atoms_of(&self, class: &Class) -> Vec<usize> {
        let set = class.to_set().unwrap_or_else(ClassUnicode::empty);
        let is_inside = |&index: &usize| {
            self.atoms[index]
                .set
                .iter()
                .take(1)
                .any(|range| contains(&set, range.start()))
        };
        (0..self.atoms.len()).filter(is_inside).collect()
    }

    /// `is_whole` is whether the expression is all of its rule.
    fn replace(&mut self, expr: &mut Expr, rule: &str, is_whole: bool) {
        let (Kind::Class(class), span) = (expr.kind.clone(), expr.span) else {
            return;
        };
        if let Some(name) = self.hidden.get(&class) {
            return expr.kind = Kind::name(name);
        }
        let atoms = self.atoms_of(&class);
        let symbol = |index: usize| {
            let Atom { set, symbol } = &mut self.atoms[index];
            let declare = || {
                let name = self.names.fresh(name_for(set));
                self.added.push(
                    Item::new(Role::Token, &name, span)
                        .with_body(Kind::Class(Class::from_set(set)).at(span)),
                );
                Kind::Name(name)
            };
            symbol.get_or_insert_with(declare).clone().at(span)
        };
        let choice = Expr::choice(Vec::from_iter(atoms.into_iter().map(symbol)), span);
        if is_whole || choice.parts().len() <= 3 {
            return expr.replace(choice);
        }
        let name = self.names.fresh(&format!("{rule}_set"));
        self.added.push(
            Item::new(Role::Hidden, &name, span)
                .with_body(choice)
                .with_comment(&class.to_string()),
        );
        self.hidden.insert(class, name.clone());
        expr.kind = Kind::Name(name);
    }
}

fn name_for(set: &ClassUnicode) -> &'static str {
    let most_are = |test: fn(char) -> bool| {
        let ends = set.iter().flat_map(|range| [range.start(), range.end()]);
        ends.filter(|&end| test(end)).count() >= set.ranges().len()
    };
    if most_are(|end| end.is_ascii_digit()) {
        "DIGIT"
    } else if most_are(char::is_alphabetic) {
        "LETTER"
    } else {
        "OTHER"
    }
}

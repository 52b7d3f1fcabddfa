//! Finds the tokens of a grammar that leaves white space to its reader.
//!
//! ```text
//! sum = number, { "+", number };      number = digit, { digit };      digit = "0" | "1";
//! ```
//!
//! `digit` is a set of letters or digits, and `number` repeats such a set without recursion. So `number` is
//! a token and `digit` a fragment. This is given up if it would leave tokens that get in each other's way.

use ll1gen::tooling::Repetition;
use ll1gen::tooling::collections::{cyclic_components, reachable};
use regex_syntax::hir::ClassUnicode;

use super::sets::{Sets, contains, first_characters, uses};
use crate::mend;
use crate::model::{Class, Document, Emptiness, Expr, Item, Kind, Names, Role, Terminal};
use crate::write::spelling;

/// The document with its words as tokens. `None` if it has none, or that would lose sentences.
pub(super) fn promote(mut document: Document) -> Option<Document> {
    name_inline_words(&mut document);
    let sets = Sets::of(&document);
    let uses = uses(&document, &sets.facts);
    let is_word = find_words(&document, &sets, &uses);
    let all = || 0..document.items.len();
    let is_inside = reachable(&uses, all().filter(|&index| is_word[index]));
    // The parser's rules are those that no word needs, and all that those use short of a word.
    let outer: Vec<_> = all()
        .map(|index| {
            if is_word[index] {
                Vec::new()
            } else {
                uses[index].clone()
            }
        })
        .collect();
    let is_seen = reachable(&outer, all().filter(|&index| !is_inside[index]));
    let is_shared = |index: usize| is_seen[index] && is_inside[index] && !is_word[index];
    let has_class = |index: usize| {
        sets.facts
            .body(index)
            .contains(&|part| matches!(part.kind, Kind::Class(_)))
    };
    let reads_characters = |index: usize| is_seen[index] && !is_word[index] && has_class(index);
    if !is_word.contains(&true) || all().any(reads_characters) {
        return None;
    }
    let words = all().filter(|&index| {
        is_seen[index] && is_word[index] && !is_in_capitals(&document.items[index].name)
    });
    let rules = all().filter(|&index| is_seen[index] && !is_word[index]);
    if starts_like_a_sign(words, rules, &sets) {
        return None;
    }
    let mut promoted = document;
    let mut copies = Vec::new();
    for (index, item) in promoted
        .items
        .iter_mut()
        .enumerate()
        .filter(|&(index, _)| is_inside[index])
    {
        if is_shared(index) {
            // A choice of signs, such as `"+" | "-"`, can be both a rule and a part of a word.
            let set = sets.of_item(index).filter(|set| !has_letters(set))?;
            copies.push((item.name.clone(), Class::from_set(set)));
            continue;
        }
        item.role = if is_seen[index] {
            Role::Token
        } else {
            Role::Fragment
        };
        if let Some(set) = sets
            .of_item(index)
            .filter(|_| item.alternatives.len() > 1 && item.uses().is_empty())
        {
            item.set_body(Kind::Class(Class::from_set(set)).at(item.span));
        }
    }
    for item in promoted
        .items
        .iter_mut()
        .filter(|item| !item.role.is_rule())
    {
        item.rewrite(|expr| {
            if let Some((_, class)) = copies.iter().find(|(name, _)| expr.name() == Some(name)) {
                expr.kind = Kind::Class(class.clone());
            }
        });
    }
    // Names in capitals are tokens by convention, and the first of them wins a tie.
    if promoted
        .items
        .iter()
        .all(|item| item.role != Role::Token || is_in_capitals(&item.name))
    {
        promoted.options.push(("ties", "first"));
    }
    mend::has_sound_lexer(&promoted).then_some(promoted)
}

/// Whether each item is a word.
fn find_words(document: &Document, sets: &Sets, uses: &[Vec<usize>]) -> Vec<bool> {
    let items = &document.items;
    let mut users = vec![Vec::new(); items.len()];
    for (user, used) in uses.iter().enumerate() {
        used.iter().for_each(|&used| users[used].push(user));
    }
    let supplied = (0..items.len()).filter(|&index| !items[index].role.is_rule());
    let is_irregular = reachable(
        &users,
        cyclic_components(uses).concat().into_iter().chain(supplied),
    );
    let has_cases = items
        .iter()
        .any(|item| item.name.contains(char::is_lowercase));
    let is_word = |index: usize| {
        let (item, body) = (&items[index], sets.facts.body(index));
        let is_named_so = has_cases && item.name.chars().count() > 1 && is_in_capitals(&item.name);
        let is_entry = index == 0 || document.entries.contains(&item.name);
        let can_be =
            !is_entry && !is_irregular[index] && sets.facts.emptiness_of(index) == Emptiness::Never;
        let is_class = sets.of_item(index).is_some()
            && body.contains(&|part| matches!(part.kind, Kind::Class(_)));
        can_be && (is_named_so || is_class || body.contains(&|part| repeats_letters(part, sets)))
    };
    (0..items.len()).map(is_word).collect()
}

fn is_letters(expr: &Expr, sets: &Sets) -> bool {
    match &expr.kind {
        Kind::Class(_) => true,
        Kind::Name(_) | Kind::Choice(_) => sets.of_expr(expr).is_some_and(|set| has_letters(&set)),
        _ => false,
    }
}

fn repeats_letters(expr: &Expr, sets: &Sets) -> bool {
    let Kind::Repeat(part, Repetition::Star | Repetition::Plus) = &expr.kind else {
        return false;
    };
    is_letters(part, sets)
        || matches!(&part.kind, Kind::Choice(parts) if parts.iter().any(|part| is_letters(part, sets)))
}

/// Gives a rule of its own to each `[a-z] [a-z0-9]*` that stands in a rule which can be no word.
fn name_inline_words(document: &mut Document) {
    let sets = Sets::of(document);
    let is_word = find_words(document, &sets, &uses(document, &sets.facts));
    let is_inside = reachable(
        &uses(document, &sets.facts),
        (0..is_word.len()).filter(|&index| is_word[index]),
    );
    let mut names = Names::of(document);
    let mut words: Vec<Item> = Vec::new();
    let mut name = |run: &[Expr]| {
        let body = Expr::sequence(run.iter().cloned(), run[0].span);
        let is_word =
            body.contains(&|part| repeats_letters(part, &sets)) && !sets.facts.is_optional(&body);
        if !is_word || !run.iter().all(|part| is_spelling(part, &sets)) {
            return run.to_vec();
        }
        let index = words
            .iter()
            .position(|word| spelling(&word.body()) == spelling(&body))
            .unwrap_or_else(|| {
                let is_digits = |first: &Terminal| {
                    first_characters(first)
                        .iter()
                        .all(|range| range.start() >= '0' && range.end() <= '9')
                };
                let wanted = if sets.facts.first(run).iter().all(is_digits) {
                    "number"
                } else {
                    "word"
                };
                words.push(Item::new(Role::Rule, names.fresh(wanted), body.span).with_body(body));
                words.len() - 1
            });
        vec![Kind::name(&words[index].name).at(run[0].span)]
    };
    for (rule, _) in document
        .items
        .iter_mut()
        .zip(is_inside)
        .filter(|(_, is_inside)| !is_inside)
    {
        for alternative in &mut rule.alternatives {
            let runs = alternative
                .body
                .elements()
                .chunk_by(|a, b| is_spelling(a, &sets) && is_spelling(b, &sets));
            let parts: Vec<_> = runs.flat_map(&mut name).collect();
            alternative.body = Expr::sequence(parts, alternative.body.span);
        }
    }
    let last_rule = document
        .items
        .iter()
        .rposition(|item| item.role.is_rule())
        .unwrap_or(0);
    document.insert_after(words.into_iter().map(|word| (last_rule, word)).collect());
}

/// Whether an expression is a letter, or some letters in a row.
fn is_spelling(expr: &Expr, sets: &Sets) -> bool {
    is_letters(expr, sets) || matches!(&expr.kind, Kind::Repeat(part, _) if is_letters(part, sets))
}

/// Whether a word can start with a sign that the rules have too. The longest match would cut `1-2` into `1` and `-2`.
fn starts_like_a_sign(
    words: impl Iterator<Item = usize>,
    rules: impl Iterator<Item = usize>,
    sets: &Sets,
) -> bool {
    let mut signs = Vec::new();
    for rule in rules {
        sets.facts.body(rule).walk(&mut |part| {
            if let Kind::Literal(literal) = &part.kind {
                signs.extend(
                    literal
                        .text
                        .chars()
                        .take(1)
                        .filter(|first| !first.is_alphanumeric()),
                );
            }
        });
    }
    let mut firsts = words.flat_map(|word| {
        sets.facts
            .first(std::slice::from_ref(sets.facts.body(word)))
    });
    firsts.any(|first| {
        signs
            .iter()
            .any(|&sign| contains(&first_characters(&first), sign))
    })
}

fn is_in_capitals(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

/// Whether a set has two or more letters or digits.
fn has_letters(set: &ClassUnicode) -> bool {
    let some = set
        .iter()
        .flat_map(|range| (range.start()..=range.end()).take(128));
    some.filter(|character| character.is_alphanumeric())
        .nth(1)
        .is_some()
        || contains(set, char::MAX)
}

//! Turns the ranks of alternatives into precedence declarations.
//!
//! A declaration reads best with tokens, as in `left "+" "-";`. But a token's level holds in every
//! alternative that it opens, so where those differ, the alternative gets the level by its name.

use std::collections::{BTreeMap, HashMap, HashSet};

use ll1gen::tooling::collections::reachable;
use ll1gen::tooling::{Fixity, token_name, type_name};

use crate::model::{Alternative, Document, Expr, Facts, Kind, Level, Names, Rank, Terminal};

/// An alternative that opens with more tokens than this is declared by its name.
const MOST_TOKENS: usize = 16;

/// A token, and whether it comes after a left operand.
type Opener = (Terminal, bool);

pub(super) fn declare(document: &mut Document) {
    let all = || document.rules().flat_map(|rule| &rule.alternatives);
    if all().all(|alternative| alternative.rank.is_none()) {
        return;
    }
    let mut declarer = LevelDeclarer::new(document);
    let mut levels = BTreeMap::new();
    for alternative in document.rules_mut().flat_map(|rule| &mut rule.alternatives) {
        let Some(Rank { height, fixity }) = alternative.rank else {
            continue;
        };
        let members = Vec::new();
        let level = levels.entry(height).or_insert(Level { fixity, members });
        level
            .members
            .extend(declarer.members(alternative, Rank { height, fixity }));
    }
    document.levels = levels
        .into_values()
        .filter(|level| !level.members.is_empty())
        .collect();
}

struct LevelDeclarer {
    facts: Facts,
    /// The ranks of the alternatives that each token opens, and those of the alternatives that have each name.
    of_openers: HashMap<Opener, Vec<Option<Rank>>>,
    of_names: HashMap<String, Vec<Option<Rank>>>,
    names: Names,
    declared_tokens: HashSet<Opener>,
    declared_names: HashSet<String>,
}

impl LevelDeclarer {
    fn new(document: &Document) -> Self {
        let facts = Facts::of(document);
        let operands = Operands::new(document, &facts);
        let mut names = Names::default();
        let (mut of_openers, mut of_names) =
            (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for (index, item) in document
            .items
            .iter()
            .enumerate()
            .filter(|(_, item)| item.role.is_rule())
        {
            for (number, alternative) in item.alternatives.iter().enumerate() {
                for opener in operands.openers(&facts, (index, number), alternative) {
                    of_openers.entry(opener).or_default().push(alternative.rank);
                }
                if let Some(name) = &alternative.name {
                    names.claim(name);
                    of_names
                        .entry(name.clone())
                        .or_default()
                        .push(alternative.rank);
                }
            }
        }
        Self {
            facts,
            of_openers,
            of_names,
            names,
            declared_tokens: HashSet::new(),
            declared_names: HashSet::new(),
        }
    }

    /// What must be added to a level to give it to an alternative, which may get a name for that.
    fn members(&mut self, alternative: &mut Alternative, rank: Rank) -> Vec<Expr> {
        let has_left = rank.fixity != Fixity::Prefix;
        let elements = alternative.body.elements();
        let operator = &elements[usize::from(has_left).min(elements.len())..];
        if let Some(tokens) = self.own_tokens(operator, rank) {
            let new = tokens
                .into_iter()
                .filter(|(token, _)| self.declared_tokens.insert((token.clone(), has_left)));
            return new.map(|(_, symbol)| symbol).collect();
        }
        let is_own =
            |name: &String| self.agree(self.of_names.get(name), rank) && !self.is_token(name);
        let name = alternative.name.clone().filter(is_own).unwrap_or_else(|| {
            let wanted = alternative
                .name
                .clone()
                .unwrap_or_else(|| self.name_for(operator, rank));
            let mut name = self.names.fresh(&wanted);
            while self.is_token(&name) {
                name = self.names.fresh(&wanted);
            }
            name
        });
        alternative.name = Some(name.clone());
        let is_new = self.declared_names.insert(name.clone());
        Vec::from_iter(is_new.then(|| Kind::Name(name).at(alternative.body.span)))
    }

    fn is_token(&self, name: &str) -> bool {
        self.facts.index(name).is_some() && self.facts.rule(name).is_none()
    }

    fn agree(&self, ranks: Option<&Vec<Option<Rank>>>, rank: Rank) -> bool {
        ranks
            .into_iter()
            .flatten()
            .all(|other| *other == Some(rank))
    }

    /// The tokens that an operator opens with, if it names them itself and they open nothing of another rank.
    fn own_tokens(&self, operator: &[Expr], rank: Rank) -> Option<Vec<(Terminal, Expr)>> {
        let has_left = rank.fixity != Fixity::Prefix;
        let is_free =
            |token: &Terminal| self.agree(self.of_openers.get(&(token.clone(), has_left)), rank);
        let own = |symbol: &Expr| {
            let token = self
                .facts
                .terminal(symbol)
                .filter(|token| *token != Terminal::Any)?;
            is_free(&token).then(|| (token, symbol.kind.clone().at(symbol.span)))
        };
        let symbols = self.facts.edge(operator, false);
        let can_be_empty = operator.iter().all(|part| self.facts.is_optional(part));
        // In `NAME "=" e`, the first token is not what a reader takes for the operator.
        let is_obscure = !has_left && operator.len() > 2;
        if can_be_empty || is_obscure || symbols.len() > MOST_TOKENS || !is_free(&Terminal::Any) {
            return None;
        }
        symbols.into_iter().map(own).collect()
    }

    /// A name made of an operator's first symbols, such as `NotIn` or `PrefixMinus`.
    fn name_for(&self, operator: &[Expr], rank: Rank) -> String {
        let word = |part: &Expr| match &self
            .facts
            .edge(std::slice::from_ref(part), false)
            .first()?
            .kind
        {
            Kind::Name(name) => Some(type_name(name)),
            Kind::Literal(literal) => Some(type_name(&token_name(&literal.text))),
            _ => None,
        };
        let is_token = |part: &&Expr| {
            self.facts
                .rules_at_edge(std::slice::from_ref(part), false)
                .is_empty()
        };
        let length = operator.iter().take(3).take_while(is_token).count().max(1);
        let words: String = operator.iter().take(length).filter_map(word).collect();
        match rank.fixity {
            Fixity::Prefix => format!("Prefix{words}"),
            _ if words.is_empty() => "Operator".to_string(),
            _ => words,
        }
    }
}

/// Where ll1gen looks for operators.
struct Operands {
    groups: Vec<Option<usize>>,
    /// For each alternative of each item, whether it can end in an operand.
    ends_in_one: Vec<Vec<bool>>,
    /// The groups of the rules that are such operands.
    ranked_groups: HashSet<usize>,
}

impl Operands {
    fn new(document: &Document, facts: &Facts) -> Self {
        let (groups, stands_in) = (facts.left_groups(), facts.stands_in());
        let mut ranked_groups = HashSet::new();
        let mut ends_in_one = Vec::new();
        for (index, item) in document.items.iter().enumerate() {
            let can_be = reachable(&stands_in, [index]);
            let ends = |alternative: &Alternative| {
                let elements = alternative.body.elements();
                let last_rules = facts.rules_at_edge(elements, true).into_iter();
                let is_alone = matches!(elements, [only] if only.name().is_some());
                let own: Vec<_> = last_rules
                    .filter(|&last| can_be[last] && !is_alone)
                    .filter_map(|last| groups[last])
                    .collect();
                ranked_groups.extend(&own);
                !own.is_empty()
            };
            ends_in_one.push(item.alternatives.iter().map(ends).collect());
        }
        Self {
            groups,
            ends_in_one,
            ranked_groups,
        }
    }

    /// The tokens whose levels would apply to an alternative, which has these indices.
    fn openers(
        &self,
        facts: &Facts,
        (rule, number): (usize, usize),
        alternative: &Alternative,
    ) -> Vec<Opener> {
        let elements = alternative.body.elements();
        let group = self.groups[rule];
        let is_corner = |corner: usize| group.is_some() && self.groups[corner] == group;
        let has_left = facts
            .rules_at_edge(elements, false)
            .into_iter()
            .any(is_corner);
        let tokens = match has_left {
            true if group.is_none_or(|group| !self.ranked_groups.contains(&group)) => {
                return Vec::new();
            }
            true if elements[0]
                .name()
                .and_then(|name| facts.rule(name))
                .is_some_and(is_corner) =>
            {
                facts.first(&elements[1..])
            }
            // Where the left operand is inside brackets, any token of the alternative may come after it.
            true => [Terminal::Any].into(),
            false if self.ends_in_one[rule][number] => facts.first(elements),
            false => return Vec::new(),
        };
        tokens.into_iter().map(|token| (token, has_left)).collect()
    }
}

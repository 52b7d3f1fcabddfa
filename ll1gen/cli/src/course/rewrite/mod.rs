//! Rewrites a grammar without changing any rule's language.

mod factor;
mod left_recursion;
mod print;

use std::collections::{HashMap, HashSet};

use ll1gen::tooling::{Code, Diagnostic, Plain, RuleId, Symbol, Written, collections};

/// The most symbols that all steps together may write.
const SYMBOLS: usize = 1_000_000;

type RightSide = Vec<Symbol>;
type Done<T = ()> = Result<T, Diagnostic>;

#[derive(Clone)]
struct Rule {
    /// `None` for a group, a repetition or a template's instance, which is written in place until it changes.
    name: Option<String>,
    /// The grammar's own rule that it is, is a part of, or was made from.
    owner: RuleId,
    sides: Vec<RightSide>,
    is_nullable: bool,
    is_changed: bool,
}

#[derive(Clone)]
pub struct Rewriter<'a> {
    plain: &'a Plain<'a>,
    rules: Vec<Rule>,
    names: HashSet<String>,
    work: usize,
    /// Whether a `.bnf` file gets all its terminals in quotes.
    quotes_terminals: bool,
    /// What was done, each with the rules that it changed.
    pub steps: Vec<(String, Vec<String>)>,
}

impl<'a> Rewriter<'a> {
    pub fn new(written: &'a Written<'a>, other_names: impl Iterator<Item = String>) -> Self {
        let plain = &written.plain;
        let grammar = written.plain.grammar;
        // Equal groups are one symbol, so that factoring sees them as a common prefix.
        let mut by_text = HashMap::new();
        let same = |id: RuleId| {
            plain.rules[id].part.map_or(id, |part| {
                *by_text.entry(plain.part_text(part, true)).or_insert(id)
            })
        };
        let same: Vec<_> = plain.rule_ids().map(same).collect();
        let rule = |id: RuleId| {
            let symbol = |symbol: &Symbol| {
                if let Symbol::Rule(rule) = *symbol {
                    Symbol::Rule(same[rule])
                } else {
                    *symbol
                }
            };
            let sides = plain.rules[id]
                .productions
                .iter()
                .map(|production| production.symbols.iter().map(symbol).collect());
            let name = grammar
                .rules
                .get(id.0)
                .filter(|rule| !print::is_instance(grammar, rule))
                .map(|rule| rule.name.clone());
            let sides = if same[id] == id {
                sides.collect()
            } else {
                Vec::new()
            };
            Rule {
                name,
                owner: plain.rules[id].owner,
                sides,
                is_nullable: written.is_nullable(id),
                is_changed: false,
            }
        };
        let tokens = grammar.tokens.iter().map(|token| token.name.clone());
        let names = grammar
            .rules
            .iter()
            .map(|rule| rule.name.clone())
            .chain(tokens)
            .chain(other_names)
            .collect();
        Self {
            plain,
            rules: plain.rule_ids().map(rule).collect(),
            names,
            work: 0,
            quotes_terminals: grammar.quotes_literals,
            steps: Vec::new(),
        }
    }

    fn ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols
            .iter()
            .all(|symbol| matches!(*symbol, Symbol::Rule(rule) if self.rules[rule].is_nullable))
    }

    /// A name with enough primes to be new.
    fn fresh_name(&mut self, like: RuleId) -> String {
        let owner = &self.plain.grammar.rules[self.rules[like].owner];
        let instance = print::is_instance(self.plain.grammar, owner)
            .then(|| owner.name.split('<').next())
            .flatten();
        let mut name = self.rules[like]
            .name
            .clone()
            .unwrap_or_else(|| instance.unwrap_or(&owner.name).to_string());
        loop {
            name.push('\'');
            self.work += 1 + name.len() / 16;
            if self.names.insert(name.clone()) {
                return name;
            }
        }
    }

    fn add_rule(&mut self, like: RuleId, is_nullable: bool) -> RuleId {
        let name = Some(self.fresh_name(like));
        let owner = self.rules[like].owner;
        self.rules.push(Rule {
            name,
            owner,
            sides: Vec::new(),
            is_nullable,
            is_changed: true,
        });
        RuleId(self.rules.len() - 1)
    }

    fn spend(&mut self, rule: RuleId, symbols: usize) -> Done {
        self.work += 1 + symbols;
        let too_many = || {
            Diagnostic::limit(
                self.plain.span(self.rules[rule].owner),
                "symbols in the rewritten grammar",
                SYMBOLS,
            )
        };
        if self.work > SYMBOLS {
            return Err(too_many());
        }
        Ok(())
    }

    /// A rule's right sides, to make others from.
    fn sides(&self, rule: RuleId) -> Done<Vec<RightSide>> {
        let rules = &self.plain.grammar.rules;
        let mut group = None;
        rules[self.rules[rule].owner].symbols(|symbol, span| {
            if symbol
                .rule()
                .is_some_and(|callee| rules[callee].tally().is_some())
            {
                group = Some(span);
            }
        });
        let owner = &rules[self.rules[rule].owner];
        if let Some(span) = group.or(owner.tally().map(|_| owner.span)) {
            let message = "a rule with `@any_order` cannot be rewritten";
            return Err(Diagnostic::new(Code::Unsupported, span, message));
        }
        let alternatives = self
            .plain
            .grammar
            .rules
            .get(rule.0)
            .into_iter()
            .flat_map(|rule| &rule.alternatives);
        match alternatives
            .into_iter()
            .find(|alternative| alternative.error.is_some())
        {
            Some(error) => Err(Diagnostic::new(
                Code::Unsupported,
                error.body.span,
                "a rule with an error production cannot be rewritten",
            )
            .help("move the error production to a rule of its own")),
            None => Ok(self.rules[rule].sides.clone()),
        }
    }

    fn set(&mut self, rule: RuleId, mut sides: Vec<RightSide>) -> Done {
        self.sides(rule)?;
        self.spend(rule, sides.iter().map(|side| 1 + side.len()).sum())?;
        let mut seen = HashSet::new();
        sides.retain(|side| seen.insert(side.clone()));
        let name = self.rules[rule]
            .name
            .clone()
            .unwrap_or_else(|| self.fresh_name(rule));
        self.rules[rule] = Rule {
            name: Some(name),
            sides,
            is_changed: true,
            ..self.rules[rule]
        };
        Ok(())
    }

    fn record(&mut self, what: String, changed: &[RuleId]) {
        let shown = changed
            .iter()
            .filter(|&&rule| !self.rules[rule].sides.is_empty());
        self.steps.push((
            what,
            shown.map(|&rule| self.definition(rule, " ")).collect(),
        ));
    }

    /// Puts the right sides of `inner` in place of its uses in `rule`, or only of those that come first.
    fn expand(&mut self, rule: RuleId, inner: RuleId, only_first: bool) -> Done {
        let is_target =
            |at: usize, symbol: &Symbol| *symbol == Symbol::Rule(inner) && (at == 0 || !only_first);
        if !self.rules[rule].sides.iter().any(|side| {
            side.iter()
                .enumerate()
                .any(|(at, symbol)| is_target(at, symbol))
        }) {
            return Ok(());
        }
        let what = format!(
            "put {} into {}",
            self.symbol(Symbol::Rule(inner)),
            self.symbol(Symbol::Rule(rule))
        );
        let inner_sides = self.sides(inner)?;
        let mut sides = Vec::new();
        for side in self.sides(rule)? {
            let mut made = vec![RightSide::new()];
            for (at, symbol) in side.iter().enumerate() {
                if is_target(at, symbol) {
                    let sizes = inner_sides
                        .iter()
                        .map(|inner| side.len() + made[0].len() + inner.len());
                    self.spend(
                        rule,
                        sizes.sum::<usize>().saturating_mul(made.len()).min(SYMBOLS),
                    )?;
                    made = made
                        .iter()
                        .flat_map(|before| {
                            inner_sides
                                .iter()
                                .map(|inner| [&before[..], inner].concat())
                        })
                        .collect();
                } else {
                    made.iter_mut().for_each(|before| before.push(*symbol));
                }
                if made.is_empty() {
                    break;
                }
            }
            sides.extend(made);
        }
        self.set(rule, sides)?;
        self.record(what, &[rule]);
        Ok(())
    }

    /// Puts a rule's right sides in place of its uses in all other rules.
    pub fn substitute(&mut self, inner: RuleId) -> Done {
        let is_outside = |rule: &RuleId| self.rules[*rule].owner != inner;
        self.ids()
            .filter(is_outside)
            .collect::<Vec<_>>()
            .into_iter()
            .try_for_each(|rule| self.expand(rule, inner, false))
    }

    fn calls(&self) -> Vec<Vec<usize>> {
        let callee = |symbol: &Symbol| {
            if let Symbol::Rule(rule) = symbol {
                Some(rule.0)
            } else {
                None
            }
        };
        self.rules
            .iter()
            .map(|rule| rule.sides.iter().flatten().filter_map(callee).collect())
            .collect()
    }

    /// The rules that are reached from an entry point, or from a rule that never was.
    fn kept(&self) -> Vec<bool> {
        let grammar = self.plain.grammar;
        let unused = grammar
            .used_rules()
            .into_iter()
            .enumerate()
            .filter(|(_, is_used)| !is_used)
            .map(|(rule, _)| rule);
        collections::reachable(
            &self.calls(),
            grammar.entries.iter().map(|entry| entry.0).chain(unused),
        )
    }
}

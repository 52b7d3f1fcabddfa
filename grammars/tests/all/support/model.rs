//! Random grammars over the terminals `a` to `d`, as text for ll1gen and as BNF for the oracles.

use std::fmt;

use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Element, Tree};
use proptest::collection::vec;
use proptest::prelude::*;

use super::earley::{Bnf, Symbol};

pub const TERMINALS: [char; 4] = ['a', 'b', 'c', 'd'];

#[derive(Clone, Debug)]
pub enum Part {
    Symbol(Symbol),
    /// Alternatives in brackets, and the sign after them, if any.
    Group(Vec<Vec<Part>>, &'static str),
}

/// Each rule, with whether it is hidden.
#[derive(Clone)]
pub struct Model(Vec<(bool, Vec<Vec<Part>>)>);

/// Grammars over two terminals only. Most of them are ambiguous, or need more than bounded lookahead.
pub fn dense_models(extended: bool) -> impl Strategy<Value = Model> {
    models_over(&TERMINALS[..2], extended)
}

/// Grammars of plain productions, or with `extended`, with groups, repetitions and hidden rules too.
pub fn models(extended: bool) -> impl Strategy<Value = Model> {
    models_over(&TERMINALS, extended)
}

fn models_over(terminals: &'static [char], extended: bool) -> impl Strategy<Value = Model> {
    (1..=4_usize).prop_flat_map(move |rules| {
        let terminal = prop::sample::select(terminals).prop_map(Symbol::Terminal);
        let symbol = prop_oneof![3 => terminal, 2 => (0..rules).prop_map(Symbol::Rule)]
            .prop_map(Part::Symbol);
        let sign = prop::sample::select(&["", "?", "*", "+"][..]);
        let group = (vec(vec(symbol.clone(), 1..3), 1..3), sign)
            .prop_map(|(sides, sign)| Part::Group(sides, sign));
        let part = if extended {
            prop_oneof![4 => symbol, 1 => group].boxed()
        } else {
            symbol.boxed()
        };
        let hidden = prop::bool::weighted(if extended { 0.4 } else { 0.0 });
        vec((hidden, vec(vec(part, 0..4), 1..4)), rules).prop_map(Model)
    })
}

impl Model {
    /// Each rule's alternatives.
    pub fn rules(&self) -> impl Iterator<Item = &[Vec<Part>]> {
        self.0.iter().map(|(_, sides)| &sides[..])
    }

    /// Its text, with `@prefer` on the alternatives and groups that the bits of `marks` pick.
    pub fn with_preferences(&self, mut marks: u64) -> String {
        let mut text = String::new();
        for character in format!("{self:?}").chars() {
            text.push(character);
            if "=|(".contains(character) {
                // One place in four gets a mark.
                text.push_str(if marks % 4 == 3 { " @prefer " } else { "" });
                marks = marks.rotate_right(2);
            }
        }
        text
    }

    pub fn is_hidden(&self, rule: usize) -> bool {
        rule > 0 && self.0[rule].0
    }

    fn name(&self, rule: usize) -> String {
        format!("{}r{rule}", if self.is_hidden(rule) { "_" } else { "" })
    }

    fn side_text(&self, side: &[Part]) -> String {
        let part = |part: &Part| match part {
            Part::Symbol(Symbol::Terminal(terminal)) => format!("'{terminal}'"),
            Part::Symbol(Symbol::Rule(rule)) => self.name(*rule),
            Part::Symbol(Symbol::Guard(_)) => unreachable!("a model has no guards"),
            Part::Group(sides, sign) => format!(
                "({}){sign}",
                sides
                    .iter()
                    .map(|side| self.side_text(side))
                    .collect::<Vec<_>>()
                    .join(" | ")
            ),
        };
        side.iter().map(part).collect::<Vec<_>>().join(" ")
    }

    pub fn bnf(&self) -> Bnf {
        self.lower(&|rule| Symbol::Rule(rule))
    }

    fn lower(&self, call: &dyn Fn(usize) -> Symbol) -> Bnf {
        fn sides(
            written: &[Vec<Part>],
            bnf: &mut Bnf,
            call: &dyn Fn(usize) -> Symbol,
        ) -> Vec<Vec<Symbol>> {
            let mut symbol = |part: &Part| match part {
                Part::Symbol(Symbol::Rule(rule)) => call(*rule),
                Part::Symbol(terminal) => *terminal,
                Part::Group(inner, sign) => {
                    let inner = sides(inner, bnf, call);
                    let (once, whole) = (Symbol::Rule(bnf.0.len()), Symbol::Rule(bnf.0.len() + 1));
                    let repeated = match *sign {
                        "?" => vec![vec![once], vec![]],
                        "*" => vec![vec![whole, once], vec![]],
                        "+" => vec![vec![whole, once], vec![once]],
                        _ => vec![vec![once]],
                    };
                    bnf.0.extend([inner, repeated]);
                    whole
                }
            };
            written
                .iter()
                .map(|side| side.iter().map(&mut symbol).collect())
                .collect()
        }
        let mut bnf = Bnf(vec![Vec::new(); self.0.len()]);
        for (rule, (_, written)) in self.0.iter().enumerate() {
            bnf.0[rule] = sides(written, &mut bnf, call);
        }
        bnf
    }

    /// A check that each node's children, error nodes aside, are what its alternative says.
    pub fn tree_check(&self) -> impl Fn(&Tree<'_, Dynamic>) {
        let digit = |rule: usize| char::from(b'0' + rule as u8);
        let children = self.lower(&|rule| {
            if self.is_hidden(rule) {
                Symbol::Rule(rule)
            } else {
                Symbol::Terminal(digit(rule))
            }
        });
        move |tree| {
            for node in tree.walk().nodes().filter(|node| !node.is_error()) {
                let letter = |child: Element<'_, Dynamic>| match child {
                    Element::Node(node) => if node.is_error() {
                        ""
                    } else {
                        &node.rule()[1..]
                    }
                    .to_string(),
                    Element::Token(token) => token.name().to_string(),
                };
                let (rule, side): (usize, usize) = (
                    node.rule()[1..].parse().unwrap(),
                    node.alternative().unwrap()[1..].parse().unwrap(),
                );
                let mut own = children.clone();
                own.0.push(vec![children.0[rule][side].clone()]);
                assert!(
                    own.derives(
                        own.0.len() - 1,
                        &node.children().map(letter).collect::<String>()
                    ),
                    "{node:?} is no production in\n{tree}"
                );
            }
        }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rule, (_, sides)) in self.0.iter().enumerate() {
            let named = |(index, side): (usize, &Vec<Part>)| {
                self.side_text(side)
                    + &if self.is_hidden(rule) {
                        String::new()
                    } else {
                        format!(" -> A{index}")
                    }
            };
            writeln!(
                f,
                "{} = {};",
                self.name(rule),
                sides
                    .iter()
                    .enumerate()
                    .map(named)
                    .collect::<Vec<_>>()
                    .join(" | ")
            )?;
        }
        Ok(())
    }
}

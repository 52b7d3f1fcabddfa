//! Random grammars in each format against Earley's algorithm, and random operators against each tool's own method.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{grouped, import_first, language};
use crate::support::earley::Symbol;
use crate::support::model::{Model, Part, dense_models};
use crate::support::{Folder, for_cases, ll1gen, try_build_unadvised};

/// How a format writes a rule, a terminal, and what comes between symbols.
struct Format {
    name: &'static str,
    opening: &'static str,
    rule: &'static str,
    quote: char,
    gap: &'static str,
    has_groups: bool,
}

const FORMATS: [Format; 5] = [
    Format {
        name: "t.g4",
        opening: "grammar T;",
        rule: "NAME : BODY ;",
        quote: '\'',
        gap: " ",
        has_groups: true,
    },
    Format {
        name: "t.y",
        opening: "%%",
        rule: "NAME : BODY ;",
        quote: '\'',
        gap: " ",
        has_groups: false,
    },
    Format {
        name: "t.lalrpop",
        opening: "grammar;",
        rule: "pub NAME: () = { BODY => () };",
        quote: '"',
        gap: " ",
        has_groups: false,
    },
    Format {
        name: "t.ebnf",
        opening: "",
        rule: "NAME = BODY ;",
        quote: '"',
        gap: ", ",
        has_groups: true,
    },
    Format {
        name: "t.ebnf",
        opening: "",
        rule: "NAME ::= BODY",
        quote: '\'',
        gap: " ",
        has_groups: true,
    },
];

impl Format {
    fn sides(&self, sides: &[Vec<Part>]) -> String {
        let part = |part: &Part| match part {
            Part::Symbol(Symbol::Terminal(terminal)) => format!("{0}{terminal}{0}", self.quote),
            Part::Symbol(Symbol::Rule(rule)) => format!("r{rule}"),
            Part::Symbol(Symbol::Guard(_)) => unreachable!("a model has no guards"),
            Part::Group(inner, sign) => format!("( {} ){sign}", self.sides(inner)),
        };
        let side = |side: &Vec<Part>| Vec::from_iter(side.iter().map(part)).join(self.gap);
        let bar = if self.name == "t.lalrpop" {
            " => (), "
        } else {
            " | "
        };
        Vec::from_iter(sides.iter().map(side)).join(bar)
    }

    fn write(&self, model: &Model) -> String {
        let rule = |(index, sides)| {
            self.rule
                .replace("NAME", &format!("r{index}"))
                .replace("BODY", &self.sides(sides))
        };
        format!(
            "{}\n{}",
            self.opening,
            Vec::from_iter(model.rules().enumerate().map(rule)).join("\n")
        )
    }
}

#[test]
fn an_imported_grammar_has_the_language_of_its_original() {
    let words: Vec<String> = (0..6)
        .flat_map(|length| {
            (0..1 << length)
                .map(move |bits| (0..length).map(|at| ['a', 'b'][bits >> at & 1]).collect())
        })
        .collect();
    for format in FORMATS {
        let built = Cell::new(0);
        for_cases(100, dense_models(format.has_groups), |model| {
            let text = format.write(&model);
            let folder = Folder::new();
            let printed = ll1gen(
                &["import", &folder.file(format.name, &text), "--start", "r0"],
                "",
            );
            assert_eq!(printed.status, 0, "{text}\n{}", printed.err);
            let Some(language) = try_build_unadvised(&printed.out).0 else {
                return assert!(
                    printed.err.contains("does not build yet"),
                    "{text}\n{}",
                    printed.out
                );
            };
            built.set(built.get() + 1);
            let oracle = model.bnf();
            for word in &words {
                assert_eq!(
                    language.accepts(word),
                    oracle.derives(0, word),
                    "{word:?} in\n{text}\n{}",
                    printed.out
                );
            }
        });
        assert!(built.get() > 40, "{}: {built:?}", format.name);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Prefix,
    Infix,
    Postfix,
}

/// An operator: its sign, its form, its level, and whether that level groups to the right.
type Operator = (char, Form, usize, bool);

/// Up to six operators on four levels. A sign may be both prefix and something else.
fn operators() -> impl Strategy<Value = Vec<Operator>> {
    let form = prop::sample::select(&[Form::Prefix, Form::Infix, Form::Infix, Form::Postfix][..]);
    (vec((form, 0..4_usize), 1..7), vec(any::<bool>(), 4)).prop_map(|(operators, sides)| {
        let mut signs = ["+-*/%^".chars(), "+-*/%^".chars()];
        let operator = |(form, level)| {
            (
                signs[usize::from(form == Form::Prefix)].next().unwrap(),
                form,
                level,
                sides[level],
            )
        };
        operators.into_iter().map(operator).collect()
    })
}

/// The operators of an expression, with `None` for each operand.
fn expression(operators: &[Operator], picks: &[usize]) -> Vec<Option<Operator>> {
    let (mut tokens, mut needs_operand) = (Vec::new(), true);
    for operator in picks.iter().map(|pick| operators[pick % operators.len()]) {
        if operator.1 == Form::Prefix && !needs_operand {
            continue;
        }
        tokens.extend((operator.1 != Form::Prefix && needs_operand).then_some(None));
        tokens.push(Some(operator));
        needs_operand = operator.1 != Form::Postfix;
    }
    tokens.extend(needs_operand.then_some(None));
    tokens
}

/// Shifts and reduces. `shifts` is given the operator that could be reduced, and the next one.
fn group(tokens: &[Option<Operator>], shifts: impl Fn(Operator, Operator) -> bool) -> String {
    let (mut values, mut open) = (Vec::<String>::new(), Vec::<Operator>::new());
    let reduce = |values: &mut Vec<String>, (sign, form, ..): Operator| {
        let last = values.pop().unwrap();
        let value = match form {
            Form::Prefix => format!("({sign} {last})"),
            Form::Infix => format!("({} {sign} {last})", values.pop().unwrap()),
            Form::Postfix => format!("({last} {sign})"),
        };
        values.push(value);
    };
    for &token in tokens {
        let Some(next) = token else {
            values.push("1".into());
            continue;
        };
        while let Some(top) = open.pop_if(|top| next.1 != Form::Prefix && !shifts(*top, next)) {
            reduce(&mut values, top);
        }
        match next.1 {
            Form::Postfix => reduce(&mut values, next),
            _ => open.push(next),
        }
    }
    open.into_iter()
        .rev()
        .for_each(|top| reduce(&mut values, top));
    values.remove(0)
}

fn alternative((sign, form, ..): Operator) -> String {
    match form {
        Form::Prefix => format!("'{sign}' e"),
        Form::Infix => format!("e '{sign}' e"),
        Form::Postfix => format!("e '{sign}'"),
    }
}

fn compare(
    name: &str,
    grammar: &str,
    operators: &[Operator],
    picks: &[Vec<usize>],
    shifts: fn(Operator, Operator) -> bool,
) {
    let language = language(name, grammar);
    for tokens in picks.iter().map(|picks| expression(operators, picks)) {
        let text: String = tokens
            .iter()
            .map(|token| token.map_or('1', |operator| operator.0))
            .collect();
        assert_eq!(
            grouped(&language, &text),
            group(&tokens, shifts),
            "{}",
            import_first(&[(name, grammar)]).out
        );
    }
}

#[test]
fn operators_group_as_in_antlr() {
    for_cases(
        120,
        (operators(), vec(vec(0..60_usize, 1..7), 20)),
        |(mut operators, picks)| {
            let count = operators.len();
            for (index, operator) in operators.iter_mut().enumerate() {
                operator.2 = count - index;
            }
            let written = |&operator: &Operator| {
                format!(
                    "{}{}",
                    if operator.3 { "<assoc=right> " } else { "" },
                    alternative(operator)
                )
            };
            let grammar = format!(
                "grammar T; e : {} | '1' ;",
                Vec::from_iter(operators.iter().map(written)).join(" | ")
            );
            compare("T.g4", &grammar, &operators, &picks, |top, next| {
                next.2 > top.2 || next.2 == top.2 && top.3
            });
        },
    );
}

#[test]
fn operators_group_as_in_yacc() {
    for_cases(
        120,
        (operators(), vec(vec(0..60_usize, 1..7), 20)),
        |(operators, picks)| {
            let mut grammar = String::new();
            for level in 0..4 {
                let own: Vec<_> = operators
                    .iter()
                    .filter(|operator| operator.2 == level)
                    .collect();
                let signs: String = own
                    .iter()
                    .filter(|own| own.1 != Form::Prefix)
                    .map(|own| format!(" '{}'", own.0))
                    .collect();
                let side = if own.iter().any(|own| own.3) {
                    "right"
                } else {
                    "left"
                };
                grammar += &format!("%{side} LEVEL{level}{signs}\n");
            }
            let written = |&operator: &Operator| {
                format!("{} %prec LEVEL{}", alternative(operator), operator.2)
            };
            grammar += &format!(
                "%%\ne : {} | '1' ;",
                Vec::from_iter(operators.iter().map(written)).join(" | ")
            );
            compare("t.y", &grammar, &operators, &picks, |top, next| {
                next.2 > top.2 || next.2 == top.2 && next.3
            });
        },
    );
}

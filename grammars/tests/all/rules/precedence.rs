//! Operators, against an independent precedence climber.

use std::collections::VecDeque;

use proptest::collection::vec;
use proptest::sample::select;

use crate::support::{build, for_cases, ll1gen, refusal};

/// Each level, loosest first, with its fixity and its operator.
struct Climber<'a> {
    levels: &'a [(&'a str, char)],
    input: VecDeque<char>,
}

impl Climber<'_> {
    fn level(&self, is_prefix: bool) -> Option<usize> {
        self.levels.iter().position(|&(fixity, operator)| {
            self.input.front() == Some(&operator) && (fixity == "prefix") == is_prefix
        })
    }

    fn climb(&mut self, least: usize) -> Option<String> {
        let mut left = match (self.level(true), self.input.pop_front()?) {
            (Some(level), operator) => format!("e[{operator} {}]", self.climb(level + 1)?),
            (None, first) => (first == 'x').then(|| "e[x]".to_string())?,
        };
        let mut last = None;
        while let Some(level) = self.level(false).filter(|&level| level >= least) {
            let ((fixity, operator), _) = (self.levels[level], self.input.pop_front());
            left = match fixity {
                "postfix" => format!("e[{left} {operator}]"),
                "nonassoc" if last == Some(level) => return None,
                _ => format!(
                    "e[{left} {operator} {}]",
                    self.climb(level + usize::from(fixity != "right"))?
                ),
            };
            last = Some(level);
        }
        Some(left)
    }
}

#[test]
fn random_operator_tables_group_as_a_climber_does() {
    let fixities = vec(
        select(&["left", "right", "nonassoc", "prefix", "postfix"][..]),
        1..7,
    );
    for_cases(
        400,
        (fixities, vec(vec(0..60_usize, 1..14), 30)),
        |(fixities, inputs)| {
            // The first prefix operator is the same token as the first of the others.
            let mut pools = ["-+*/<>", "-~!?%&"].map(str::chars);
            let levels: Vec<_> = fixities
                .iter()
                .map(|&fixity| {
                    (
                        fixity,
                        pools[usize::from(fixity == "prefix")].next().unwrap(),
                    )
                })
                .collect();
            let alternative = |&(fixity, operator): &(&str, char)| match fixity {
                "prefix" => format!("'{operator}' e | "),
                "postfix" => format!("e '{operator}' | "),
                _ => format!("e '{operator}' e | "),
            };
            let declarations: String = levels
                .iter()
                .map(|(fixity, operator)| format!("{fixity} '{operator}'; "))
                .collect();
            let language = build(&format!(
                "e = {} 'x'; {declarations}",
                levels.iter().map(alternative).collect::<String>()
            ));
            for choices in inputs {
                // Mostly well-formed: an operand is put in wherever one is due.
                let (mut text, mut has_operand) = (String::new(), false);
                for (fixity, operator) in choices
                    .into_iter()
                    .map(|choice| levels[choice % levels.len()])
                {
                    if fixity != "prefix" || !has_operand {
                        text.extend(
                            (fixity != "prefix" && !has_operand)
                                .then_some('x')
                                .into_iter()
                                .chain([operator]),
                        );
                        has_operand = fixity == "postfix";
                    }
                }
                text.extend((!has_operand).then_some('x'));
                let mut climber = Climber {
                    levels: &levels,
                    input: text.chars().collect(),
                };
                let expected = climber.climb(0).filter(|_| climber.input.is_empty());
                assert_eq!(
                    language.accepts(&text).then(|| language.shape(&text)),
                    expected,
                    "{text}"
                );
            }
        },
    );
}

#[test]
fn calls_indices_and_ternaries_take_their_levels() {
    let language = build(
        "right '?'; left '+' '-'; prefix '-'; postfix '(' '[';
         e = e '?' e ':' e | e ('+' | '-') e | '-' e | e '(' (e (',' e)*)? ')' | e '[' e ']' | 'x';",
    );
    let bare = |text| language.shape(text).replace("e[x]", "x").replace("e[", "{");
    assert_eq!(
        bare("x?x?x:x:x?x:x+x"),
        "{x ? {x ? x : x] : {x ? x : {x + x]]]"
    );
    assert_eq!(bare("-x(x+x,x)-x"), "{{- {x ( {x + x] , x )]] - x]");
    assert!(language.accepts("x[x?x:x]()"));
}

#[test]
fn an_atom_under_fifteen_levels_takes_no_more_steps_than_under_one() {
    let steps = |levels: usize| {
        let declarations: String = (0..levels)
            .map(|level| format!("left 'o{level}'; "))
            .collect();
        let alternatives: String = (0..levels)
            .map(|level| format!("e 'o{level}' e | "))
            .collect();
        let trace = ll1gen(
            &["trace", "-", "xo0x", "--format", "json"],
            format!("e = {alternatives} 'x'; {declarations}"),
        )
        .json();
        trace["steps"].as_array().unwrap().len()
    };
    assert_eq!(steps(15), steps(1));
}

#[test]
fn an_operator_without_a_declaration_is_ambiguous_and_the_fix_is_given() {
    let drawn = refusal("e = e '+' e | 'x';", "conflict");
    assert!(
        drawn.contains("is ambiguous") && drawn.contains("declare `left \"+\";`"),
        "{drawn}"
    );
}

#[test]
fn one_undeclared_operator_is_reported_once_even_if_it_is_optional() {
    let drawn = refusal(
        "left '+' '-' '*' 'in'; e = e ('+' | '-' | '*') e | e '!'? 'in' e | 'x';",
        "conflict",
    );
    assert!(
        drawn.matches("error[").count() <= 2
            && drawn.contains("declare `left \"!\";`")
            && !drawn.contains("@prefer"),
        "{drawn}"
    );
}

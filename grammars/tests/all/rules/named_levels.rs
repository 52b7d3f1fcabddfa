//! Levels for alternatives by their names, against an independent precedence climber.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::support::{Language, NAMES, build, drawn, for_cases, refusal, try_build};

/// What can come after a left operand, with `e` for each further operand. Two open alike, and one waits for another.
const FORMS: [&str; 6] = ["e", "<e", "<<e", "&e", "?e&e", "!"];

struct Climber<'a> {
    /// Loosest first, each with whether it groups to the right.
    levels: &'a [(&'a str, bool)],
    input: &'a str,
}

impl Climber<'_> {
    /// The level of the form whose operator is next. Longer operators go first.
    fn next_level(&self) -> Option<usize> {
        let operator = |level: usize| self.levels[level].0.split('e').next().unwrap();
        let is_next = |&level: &usize| match operator(level) {
            "" => self.input.starts_with('x'),
            sign => self.input.starts_with(sign),
        };
        (0..self.levels.len())
            .filter(is_next)
            .max_by_key(|&level| operator(level).len())
    }

    /// With `stops`, it leaves `&` to a form that waits for it.
    fn climb(&mut self, least: usize, stops: bool) -> Option<String> {
        self.input = self.input.strip_prefix('x')?;
        let mut left = "x".to_string();
        while let Some(level) = self.next_level().filter(|&level| level >= least) {
            let (form, is_right) = self.levels[level];
            if stops && form == "&e" {
                break;
            }
            left = format!("[{left}");
            for (index, piece) in form.char_indices() {
                match piece {
                    'e' if index + 1 < form.len() => left += &self.climb(0, true)?,
                    'e' => left += &self.climb(level + usize::from(!is_right), stops)?,
                    sign => {
                        self.input = self.input.strip_prefix(sign)?;
                        left.push(sign);
                    }
                }
            }
            left.push(']');
        }
        Some(left)
    }
}

/// A tree of `e`s, with brackets around all but single tokens.
fn grouped(language: &Language, text: &str) -> String {
    let tree = language.parser().parse(text).unwrap();
    let piece = |event| match event {
        ll1gen_runtime::Event::Enter(node) if node.children().count() > 1 => "[",
        ll1gen_runtime::Event::Leave(node) if node.children().count() > 1 => "]",
        ll1gen_runtime::Event::Token(token) => token.text(),
        _ => "",
    };
    tree.walk().map(piece).collect()
}

#[test]
fn random_tables_of_named_forms_group_as_a_climber_does() {
    let forms = subsequence(FORMS.to_vec(), 1..=FORMS.len()).prop_shuffle();
    let inputs = prop::collection::vec(
        prop::collection::vec(select(&["x", "<x", "<<x", "&x", "&x", "?x", "!"][..]), 0..7),
        60,
    );
    let accepted = std::cell::Cell::new(0);
    for_cases(
        200,
        (forms, any::<[bool; 6]>(), inputs),
        |(forms, to_the_right, inputs)| {
            let levels: Vec<_> = forms.into_iter().zip(to_the_right).collect();
            let (mut declarations, mut rule) = (String::new(), String::new());
            for (level, (form, is_right)) in levels.iter().enumerate() {
                declarations += &format!("{} F{level}; ", if *is_right { "right" } else { "left" });
                let symbols = form.chars().map(|piece| {
                    if piece == 'e' {
                        "e ".into()
                    } else {
                        format!("'{piece}' ")
                    }
                });
                rule += &format!("e {} -> F{level} | ", String::from_iter(symbols));
            }
            let language = build(&format!("{declarations} e = {rule} 'x';"));
            for pieces in inputs {
                let text = format!("x{}", pieces.concat());
                let mut climber = Climber {
                    levels: &levels,
                    input: &text,
                };
                let expected = climber.climb(0, false).filter(|_| climber.input.is_empty());
                accepted.set(accepted.get() + usize::from(expected.is_some()));
                assert_eq!(
                    language.accepts(&text).then(|| grouped(&language, &text)),
                    expected,
                    "{text}"
                );
            }
        },
    );
    assert!(accepted.get() > 2_000, "{accepted:?}");
}

#[test]
fn application_binds_by_its_level_and_leaves_a_binary_sign_alone() {
    let language = build(&format!(
        "left '+' '-'; prefix '-'; left Apply;
        e = e ('+' | '-') e | '-' e | e e -> Apply | '(' e ')' | NAME; {NAMES}"
    ));
    assert_eq!(grouped(&language, "f (a) + b"), "[[f[(a)]]+b]");
    assert_eq!(grouped(&language, "f a b - c"), "[[[fa]b]-c]");
    assert_eq!(grouped(&language, "- f a"), "[-[fa]]");
}

#[test]
fn a_middle_operand_stops_at_the_operator_that_its_form_waits_for() {
    for level in ["Between", "'between'"] {
        let (language, run) = try_build(&format!("left 'or'; left 'and'; nonassoc {level};
            e = e 'or' e | e 'and' e | e 'between' e 'and' e -> Between | '(' e ')' | NAME; {NAMES}"));
        assert_eq!(drawn(&run), "");
        let language = language.unwrap();
        assert_eq!(
            grouped(&language, "a between b and c and d"),
            "[[abetweenbandc]andd]"
        );
        assert_eq!(
            grouped(&language, "a between b or c and d"),
            "[abetween[borc]andd]"
        );
        assert!(
            language.accepts("a between (b and c) and d")
                && !language.accepts("a between b and c between d and e")
        );
    }
}

#[test]
fn an_operator_of_two_words_has_one_level() {
    let language = build(&format!(
        "prefix 'not'; nonassoc In; left Like; left '+';
        e = 'not' e | e 'not'? 'in' e -> In | e 'not'? 'like' e -> Like | e '+' e | NAME; {NAMES}"
    ));
    assert_eq!(
        grouped(&language, "not a + b not in c not like d"),
        "[not[[a+b]notin[cnotliked]]]"
    );
    assert!(!language.accepts("a in b in c") && !language.accepts("a in b not in c"));
}

#[test]
fn a_token_ranks_differently_in_two_rules() {
    let grammar = "left Pair; left '+'; left '*'; start s; s = e | ':' t;
        e = e '+' e | e '*' e | 'x'; t = t '*' t -> Pair | t '+' t | 'x';";
    let language = build(grammar);
    assert_eq!(
        [grouped(&language, "x+x*x"), grouped(&language, ":x+x*x")],
        ["[x+[x*x]]", "[:[[x+x]*x]]"]
    );
    assert!(refusal(&grammar.replace("left Pair", "left '*'"), "duplicate").contains("-> Name"));
}

#[test]
fn a_shift_of_two_signs_stands_beside_a_comparison_that_does_not_chain() {
    let language = build(
        "nonassoc Less; left Shift; e = e '<' e -> Less | e '<' @adjacent '<' e -> Shift | 'x'; skip S = ' ';",
    );
    assert_eq!(grouped(&language, "x << x < x << x"), "[[x<<x]<[x<<x]]");
    assert!(!language.accepts("x < x < x") && !language.accepts("x < < x"));
}

#[test]
fn a_level_for_something_else_is_an_error() {
    assert!(
        refusal("left Aply; e = e e -> Apply | 'x';", "undefined")
            .contains("did you mean `Apply`?")
    );
    refusal("left e; e = e '+' e | 'x';", "misplaced");
    refusal(
        "left Sum; right Sum; e = e '+' e -> Sum | 'x';",
        "duplicate",
    );
    assert!(
        drawn(&try_build("left One; e = 'x' -> One;").1).contains("this precedence is never used")
    );
}

#[test]
fn a_rule_that_is_one_operator_is_ranked_by_its_own_name() {
    let language = build(
        "postfix call; prefix new; postfix field;
        s = _e; _e = 'x' | call | new | field; call = _e '(' ')'; new = 'new' _e; field = _e '.' 'x'; skip S = ' ';",
    );
    let tree = language.parser().parse("new x.x().x").unwrap();
    let rules = tree.walk().nodes().map(|node| node.rule());
    assert!(rules.eq(["s", "field", "call", "new", "field"]));
}

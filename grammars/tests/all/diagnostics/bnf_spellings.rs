//! `.bnf` files as people type them.

use std::cell::Cell;

use ll1gen::tooling::{Code, Expr, ExprKind, Grammar, Run, Symbol};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{Folder, drawn, for_cases, ll1gen};

/// A grammar a rule a line, with every terminal in quotes; and the run that read it. `⏎` is a line end.
fn read(text: &str) -> (String, Run) {
    let mut run = Run::default();
    let grammar = run.read_text("typed.bnf", text.replace('⏎', "\n"));
    (grammar.as_ref().map(listing).unwrap_or_default(), run)
}

fn listing(grammar: &Grammar) -> String {
    fn spelling(expr: &Expr, grammar: &Grammar) -> String {
        let parts: Vec<_> = expr
            .parts()
            .iter()
            .map(|part| spelling(part, grammar))
            .collect();
        match &expr.kind {
            ExprKind::Symbol(Symbol::Rule(rule)) => grammar.rules[*rule].name.clone(),
            ExprKind::Symbol(Symbol::Token(token)) => {
                format!("{:?}", grammar.tokens[*token].literal().unwrap().text)
            }
            ExprKind::Repeat(_, repetition) => format!("({}){}", parts[0], repetition.sign()),
            ExprKind::Choice(_) => format!("({})", parts.join(" | ")),
            _ => parts.join(" "),
        }
    }
    let line = |rule: &ll1gen::tooling::Rule| {
        let sides: Vec<_> = rule
            .alternatives
            .iter()
            .map(|side| spelling(&side.body, grammar))
            .collect();
        format!("{} -> {}\n", rule.name, sides.join(" | "))
    };
    grammar.rules.iter().map(line).collect()
}

fn doubts(run: &Run) -> usize {
    run.diagnostics
        .sorted()
        .iter()
        .filter(|found| found.code == Code::Reading)
        .count()
}

#[track_caller]
fn assert_read_as(typed: &str, clean: &str, has_doubt: bool) {
    let ((found, run), (expected, clean_run)) = (read(typed), read(clean));
    assert!(
        clean_run.is_clean() && clean_run.typed.reading.is_none(),
        "{clean}\n{}",
        drawn(&clean_run)
    );
    assert_eq!(found, expected, "{typed}\n{}", drawn(&run));
    assert_eq!(doubts(&run) > 0, has_doubt, "{typed}\n{}", drawn(&run));
    assert!(run.is_clean(), "{typed}\n{}", drawn(&run));
}

#[test]
fn symbols_need_no_spaces() {
    for (typed, clean) in [
        ("S->aSb|ab", "S -> a S b | a b"),
        (
            "E → TE'⏎E' → +TE' | ε⏎T → (E) | id",
            "E -> T E'⏎E' -> + T E' | ε⏎T -> ( E ) | id",
        ),
        ("A → Aa | Ab | c", "A -> A a | A b | c"),
        (
            "E → int⏎E → (E Op E)⏎Op → +",
            "E -> int | ( E Op E )⏎Op -> +",
        ),
        (
            "S → iEtS | iEtSeS | a⏎E → b",
            "S -> i E t S | i E t S e S | a⏎E -> b",
        ),
        ("S -> 0S1 | 01", "S -> 0 S 1 | 0 1"),
        ("S -> SS+ | SS* | a", "S -> S S + | S S * | a"),
        ("S -> (L) | a⏎L -> L,S | S", "S -> ( L ) | a⏎L -> L , S | S"),
        (
            "S -> aABe⏎A -> Abc | b⏎B -> d",
            "S -> a A B e⏎A -> A b c | b⏎B -> d",
        ),
        (
            "S -> id:=E⏎E -> E+num | num",
            "S -> id := E⏎E -> E + num | num",
        ),
        (
            "sum -> sum+term | term⏎term -> (sum) | x",
            "sum -> sum + term | term⏎term -> ( sum ) | x",
        ),
        ("S -> aA/b/ε⏎A -> c", "S -> a A | b | ε⏎A -> c"),
    ] {
        assert_read_as(typed, clean, false);
    }
}

#[test]
fn the_empty_alternative_has_many_spellings() {
    let words = [
        "epsilon",
        "eps",
        "EPSILON",
        "lambda",
        "<empty>",
        "%empty",
        r"\epsilon",
        "ɛ",
        "𝜀",
        "∈",
        "Λ",
        "λ",
        "''",
    ];
    for word in words {
        assert_read_as(
            &format!("S -> A a⏎A -> a | {word}"),
            "S -> A a⏎A -> a | ε",
            false,
        );
    }
    for word in ["e", "#", "@", "&", "~", "?", "empty"] {
        assert_read_as(
            &format!("X -> else s | {word}"),
            &format!("X -> else s | \"{word}\""),
            true,
        );
    }
    assert_read_as("E -> v | λ v . E", "E -> v | \"λ\" v . E", false);
    assert_read_as("S -> a S | \"epsilon\"", "S -> a S | 'epsilon'", false);
}

#[test]
fn where_terminals_are_quoted_bare_brackets_are_ebnf() {
    let expected = "list -> item (\",\" item)*\nitem -> (\"-\")? \"n\"\n";
    for typed in [
        "list ::= item { \",\" item }⏎item ::= [ \"-\" ] \"n\"",
        "list ::= item (',' item)*⏎item ::= '-'? 'n'",
        "<list> ::= <item> {\",\"<item>}⏎<item> ::= [\"-\"]\"n\"",
    ] {
        let (found, run) = read(typed);
        assert_eq!((found.as_str(), doubts(&run)), (expected, 0), "{typed}");
    }
    assert_eq!(
        read("s ::= ('a' | 'b')+ ID").0,
        "s -> ((\"a\" | \"b\"))+ \"ID\"\n"
    );
    assert_read_as("<l> ::= x { , x }", "l -> x '{' ',' x '}'", true);
    let (_, run) = read(&format!(
        "s ::= {}'a'{}",
        "[".repeat(9_000),
        "]".repeat(9_000)
    ));
    assert!(drawn(&run).contains("too many nested brackets"));
}

#[test]
fn what_surrounds_the_rules_is_no_part_of_them() {
    for typed in [
        "S -> A b⏎A -> a | ε   // pairs",
        "S -> A b /* the start */⏎A -> a | ε # nothing",
        "# two rules⏎S -> A b⏎/* more⏎ text */⏎A -> a | ε",
        "S -> A b ;⏎A -> a | ε ;",
        "S -> A b.⏎A -> a | ε.",
        "S → A b, A → a | ε",
        "P = { S → A b, A → a | ε }",
        "0. S -> A b⏎1. A -> a⏎(2) A -> ε",
        "S -> A b (1)⏎A -> a (2)⏎A -> ε (3)",
        "• S -> A b⏎- A -> a | ε",
        "Exercise 3: a grammar⏎⏎S -> A b⏎A -> a | ε",
        "Grammar:⏎S -> A b⏎A -> a | ε",
        "S -> A⏎    b⏎A -> a |⏎  ε",
        "S -> A b⏎A -> a⏎  -> ε",
        "S⏎  : A b⏎  ;⏎A⏎  : a⏎  | /* empty */⏎  ;",
        "S -> A b $⏎A -> a | ε",
        "S -> A\0 b⏎A -> \u{1b}[1;31ma\u{1b}[0m | ε\u{200b}",
        r"$S \rightarrow A b$ \\⏎$A \to a \mid \epsilon$",
        "S ⟶ A b⏎A ⟶ a ∣ ε",
    ] {
        assert_read_as(typed, "S -> A b⏎A -> a | ε", false);
    }
    for arrow in [":", "=", ":=", "=>", "-->", "⇒"] {
        assert_read_as(&format!("S {arrow} a = S | b"), "S -> a = S | b", false);
    }
}

#[test]
fn ranges_quotes_and_names_are_read_as_meant() {
    for (typed, clean) in [
        (
            "D -> 0 | 1 | ... | 9",
            "D -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9",
        ),
        (
            "D -> 0 | 2 | … | 8 | a..c | [A-F]",
            "D -> 0 | 2 | 4 | 6 | 8 | a | b | c | A | B | C | 'D' | E | F",
        ),
        ("E -> ‘id’ E’⏎E' -> “+” E | ε", "E -> id E'⏎E' -> + E | ε"),
        ("E -> E || x | x", "E -> E '||' x | x"),
        (
            "<s> ::= <if> | x⏎<if> ::= if c then <s>",
            "s -> if | x⏎if -> 'if' c then s",
        ),
    ] {
        assert_read_as(typed, clean, false);
    }
    let (_, run) = read("<s> ::= <iten> \",\" <s> | <item>⏎<item> ::= \"x\"");
    assert!(
        drawn(&run).contains("error[undefined]: `<iten>` is not defined")
            && drawn(&run).contains("`<item>`?")
    );
    let (_, run) = read("<s> ::= <id> , <s> | x");
    assert!(drawn(&run).contains("warning[undefined]"));
    for broken in ["S -> a⏎A b | c", "a S -> b⏎S -> c", "S -> a\u{7}"] {
        assert!(drawn(&read(broken).1).contains("error[syntax]"), "{broken}");
    }
}

#[test]
fn a_second_reading_gets_a_warning() {
    for (typed, clean) in [
        ("S -> ab | ba", "S -> 'ab' | 'ba'"),
        ("S -> aSb | c d", "S -> 'aSb' | c d"),
        ("S -> a S | b // pairs", "S -> a S | b"),
        ("S -> id = id ;", "S -> id = id ';'"),
        ("S -> a S⏎b | c", "S -> a S b | c"),
        ("S -> a S | a||b", "S -> a S | a '||' b"),
    ] {
        assert_read_as(typed, clean, true);
    }
}

#[test]
fn a_file_that_is_right_as_it_stands_is_read_literally() {
    for text in [
        "S -> IF E THEN S ELSE S | ID⏎E -> L⏎L -> ID",
        "B -> True | False | B And B",
        "E -> E // T | T⏎T -> id",
        "S -> id = E ; | { S }⏎E -> id | num",
        "F -> ( E ) | \"id\"⏎E -> E \"+\" F | F",
        "E -> E O E | x⏎O -> + | & | ^ | ?",
        "V -> true | null | [ V ] | ... | a .. b",
        "T -> T -> T | ( T , T ) | int",
        "S -> A # A | # S⏎A -> a",
        "S -> a $ S | $",
        "p -> <p> \"</p>\" | end-p | #if",
        "E′ -> + E′ | ε",
        "S -> 'a;' | \"’\" | '…'",
        "a:b -> x | y a:b",
    ] {
        let (_, run) = read(text);
        assert!(
            run.typed.reading.is_none() && drawn(&run).is_empty(),
            "{text}\n{:?}\n{}",
            run.typed.reading,
            drawn(&run)
        );
    }
}

#[test]
fn the_commands_show_their_reading_and_take_the_users_word() {
    let folder = Folder::new();
    let path = folder.file("notes.txt", "S->aS|id");
    let first = |flags: &[&str]| {
        let printed = ll1gen(&[&["sets", &path, "--format", "json"], flags].concat(), "");
        (printed.json()["first"]["S"].to_string(), printed.err)
    };
    assert_eq!(
        first(&[]),
        (
            r#"["a","id"]"#.into(),
            "note: the grammar is read as\n  S -> a S | id\n\n".into()
        )
    );
    assert_eq!(first(&["--symbols", "letters"]).0, r#"["a","i"]"#);
    assert_eq!(
        first(&["--symbols", "words"]),
        (r#"["aS","id"]"#.into(), String::new())
    );

    let steps = |input| ll1gen(&["trace", &path, input], "").out;
    assert!(steps("a id $") == steps("a id") && steps("a id").contains("accept"));
}

#[test]
fn a_rewritten_grammar_reads_back_as_it_was_written() {
    for (typed, sentence) in [
        ("S -> S 'aS' | 'eps'", "eps aS"),
        ("S ::= S '+' 'n' { ',' 'n' } | 'n'", "n + n , n"),
    ] {
        let folder = Folder::new();
        let rewritten = ll1gen(&["transform", &folder.file("old.bnf", typed)], "").out;
        let printed = ll1gen(
            &["parse", &folder.file("new.bnf", &rewritten), "-"],
            sentence,
        );
        assert_eq!(printed.status, 0, "{rewritten}{}", printed.err);
    }
}

const RULES: [&str; 4] = ["S", "A", "B'", "C"];
const TERMINALS: [&str; 7] = ["a", "b", "c", "+", "(", ")", "0"];

/// One way to type a grammar: an index into each list of habits.
#[derive(Clone, Debug)]
struct Habits(Vec<usize>);

impl Habits {
    fn pick<'a>(&self, habit: usize, spellings: &[&'a str]) -> &'a str {
        spellings[self.0[habit] % spellings.len()]
    }

    fn write(&self, rules: &[Vec<Vec<&str>>]) -> String {
        let arrow = self.pick(
            0,
            &[
                "->",
                "→",
                "::=",
                ":",
                "=",
                ":=",
                "=>",
                "-->",
                "⟶",
                r"\rightarrow ",
            ],
        );
        let empty = self.pick(
            1,
            &[
                "ε",
                "ϵ",
                "λ",
                "epsilon",
                "eps",
                "<empty>",
                "%empty",
                "∈",
                "Λ",
                r"\epsilon",
            ],
        );
        let bar = self.pick(2, &[" | ", "|", " ∣ ", r" \mid ", "\n   | ", " |\n    "]);
        let (gap, quote) = [(" ", ""), ("", ""), (" ", "\""), ("  ", "")][self.0[3] % 4];
        let pad = self.pick(4, &[" ", "", "\t"]);
        let ending = self.pick(5, &["", "", " ;", ";", "."]);
        let comment = self.pick(
            6,
            &[
                "",
                "",
                "   // some words here",
                "  # some words here",
                " /* some words */",
            ],
        );
        let prime = self.pick(7, &["'", "’"]);
        let symbol = |symbol: &&str| match RULES.contains(symbol) {
            true => symbol.replace('\'', prime),
            false => format!("{quote}{symbol}{quote}"),
        };
        let side = |side: &Vec<&str>| match side.is_empty() {
            true => empty.to_string(),
            false => Vec::from_iter(side.iter().map(symbol)).join(gap),
        };
        let mut text = self
            .pick(8, &["", "Homework 2\n\n", "# grammar\n", "Grammar:\n"])
            .to_string();
        for (index, sides) in rules.iter().enumerate() {
            let number = self
                .pick(9, &["", "", "N. ", "(N) ", "N) ", "• "])
                .replace('N', &index.to_string());
            let body = Vec::from_iter(sides.iter().map(side)).join(bar);
            text += &format!(
                "{number}{}{pad}{arrow}{pad}{body}{ending}{comment}",
                symbol(&RULES[index])
            );
            text += self.pick(10, &["\n", "\n\n", "\r\n"]);
        }
        text
    }
}

#[test]
fn any_grammar_in_any_spelling_reads_back_the_same() {
    let grammars = (2..=RULES.len()).prop_flat_map(|count| {
        let symbol = prop::sample::select([&RULES[..count], &TERMINALS[..]].concat());
        vec(vec(vec(symbol, 0..4), 1..4), count)
    });
    let habits = vec(0..60_usize, 11).prop_map(Habits);
    let doubtful = Cell::new(0);
    for_cases(3_000, (grammars, habits), |(mut rules, habits)| {
        // As in a real grammar, the first rule leads to the others, and the alphabet starts at `a`.
        let count = rules.len();
        rules[0].push([&["a"], &RULES[1..count]].concat());
        rules[1].push(vec!["b", "S", "c"]);
        let expected = read(&Habits(vec![0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0]).write(&rules)).0;
        let typed = habits.write(&rules);
        let (found, run) = read(&typed);
        doubtful.set(doubtful.get() + usize::from(found != expected));
        assert!(found == expected || doubts(&run) > 0, "{typed}\n{found}");
        assert!(run.is_clean(), "{typed}\n{}", drawn(&run));
    });
    // Those are such as `C -> ∈ | + | (`, which may well be a list of signs.
    assert!(doubtful.get() < 10, "{doubtful:?}");
}

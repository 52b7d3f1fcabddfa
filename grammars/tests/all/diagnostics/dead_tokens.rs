//! The warning `dead-token`: a token that can never come where a rule needs it.

use std::cell::Cell;
use std::collections::{BTreeSet, VecDeque};

use ll1gen::tooling::{Code, Diagnostic, Run};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Language, drawn, for_cases, here, ll1gen, try_build, try_build_unadvised};

const WORDS: &str = r"token N = /[a-z]+/; skip SPACE = /\s+/;";
const CODE: &str =
    "token A = '<' -> push(code); mode code { token W = /1/; token B = '>' -> pop; }";
const LAYOUT: &str = "layout NL IN DE ignore '(' ')';";

fn dead(run: &Run) -> Vec<&Diagnostic> {
    let mut all = run.diagnostics.sorted();
    all.retain(|found| found.code == Code::DeadToken);
    all
}

/// Checks that a grammar builds with one such warning, at the first character of `place`, and for this reason.
#[track_caller]
fn assert_dead(grammar: &str, place: &str, reason: &str) {
    let (language, run) = try_build(grammar);
    let [warning] = dead(&run)[..] else {
        panic!("{grammar}\n{}", drawn(&run))
    };
    assert!(language.is_some(), "{}", drawn(&run));
    assert_eq!(
        Some(warning.span().start as usize),
        grammar.find(place),
        "{}",
        drawn(&run)
    );
    assert!(warning.notes[0].contains(reason), "{}", drawn(&run));
}

/// The parser of a grammar with the edits of its first such warning, which must then have none.
#[track_caller]
fn mended(grammar: &str) -> Language {
    let run = try_build(grammar).1;
    let edits = &dead(&run)[0].edits;
    assert!(!edits.is_empty(), "{}", drawn(&run));
    let (language, run) = try_build(&run.sources.edited(edits).files[0].text);
    assert_eq!(drawn(&run), "");
    language.unwrap()
}

#[test]
fn a_token_of_another_mode_is_dead_and_the_help_brings_it_into_the_mode() {
    for (rules, place, text) in [
        ("s = A W '+' W B;".to_string(), "'+'", "<1+1>"),
        ("s = '+' A W '+' W B;".to_string(), "'+' W", "+<1+1>"),
        (format!("s = A W N B; {WORDS}"), "N B", "<1x>"),
        (format!("s = N A W N B; {WORDS}"), "N B", "x <1x>"),
        ("s = A W B W;".to_string(), "W;", "<1>1"),
    ] {
        let grammar = format!("{rules} {CODE}");
        assert_dead(&grammar, place, "the lexer is in the mode");
        assert!(mended(&grammar).accepts(text), "{grammar}");
    }
}

#[test]
fn each_argument_of_a_template_is_checked_and_the_help_keeps_the_others() {
    let grammar = format!("s = A before<W> before<'+'> B; before<X> = X W; {CODE}");
    assert_dead(&grammar, "X W", "\"+\" is a token of the mode `default`");
    assert!(mended(&grammar).accepts("<11+1>"));
}

#[test]
fn the_parser_names_the_mode_in_which_a_token_cannot_come() {
    let language = try_build(&format!("s = A W '+' W B; {CODE}")).0.unwrap();
    let message = language.error("<1+1>").to_string();
    assert!(message.contains("mode `code`"), "{message}");
}

#[test]
fn the_help_for_a_closing_quote_leaves_the_mode() {
    let grammar = format!(
        "s = (N '=' Q CHARS* '\"' ';')*; token Q = '\"' -> push(text);
        mode text {{ token CHARS = /[^\"]+/; }} {WORDS}"
    );
    assert!(mended(&grammar).accepts("a = \"x\"; b = \"y\";"));
}

#[test]
fn a_pattern_that_an_opener_always_beats_is_told_so() {
    let grammar = "s = DOC*; token DOC = '/**' /.*?/ '*/'; skip NOTE = nested('/*', '*/');";
    let warning = drawn(&try_build(grammar).1);
    assert!(warning.contains("starts with the opener"), "{warning}");
}

#[test]
fn a_reserved_word_that_a_contextual_lexer_ignores_is_warned_of() {
    let rules = format!("reserved 'null'; s = N; {WORDS}");
    assert_eq!(drawn(&try_build(&rules).1), "");
    let warning = drawn(&try_build(&format!("option lexer = contextual; {rules}")).1);
    assert!(warning.contains("cannot reserve this word"), "{warning}");
}

#[test]
fn modes_are_followed_through_nesting_of_any_depth() {
    let grammar = "e = 'x' | QUOTE (CHARS | HOLE e CLOSE '!'?)* END;
        token QUOTE = '\"' -> push(text); token CLOSE = '}' -> pop;
        mode text { token CHARS = /[a-z]+/; token HOLE = '{' -> push(default); token END = '\"' -> pop; }";
    assert_dead(grammar, "'!'", "mode `text`");
}

#[test]
fn a_token_that_can_come_on_one_way_to_its_place_is_not_dead() {
    for grammar in [
        format!("s = item A item B; item = W | '+'; {CODE}"),
        format!("s = A ~B* B '+'; {CODE}"),
        "s = 'a' W; skip ENTER = '<' -> mode(code); mode code { token W = '1'; }".to_string(),
        "split '>>'; s = A B B | A SHIFT; token A = '<' -> push(code);
            mode code { token B = '>' -> pop; token SHIFT = '>>'; }"
            .to_string(),
        format!("layout NL IN DE; s = (A W NL)? | N NL IN s DE; {CODE} {WORDS}"),
        "s = TEXT ';'; token TEXT = /[a-z][a-z ;]*/; skip BREAK = '\\n';".to_string(),
    ] {
        let (language, run) = try_build(&grammar);
        assert!(
            language.is_some() && dead(&run).is_empty(),
            "{grammar}\n{}",
            drawn(&run)
        );
    }
}

#[test]
fn layout_tokens_come_only_where_the_lines_allow_them() {
    for (rule, place, reason) in [
        (
            "s = N ('(' 'fn' NL IN s+ DE ')')? NL;",
            "NL IN s+",
            "bracket",
        ),
        ("s = N NL NL?;", "NL?", "blank line"),
        ("s = N (NL | IN s DE);", "IN s", "makes `NL` before `IN`"),
        ("s = N NL (IN DE)?;", "DE)?", "a line starts with one `IN`"),
        ("s = N NL DE?;", "DE?", "none is open"),
        ("s = N+;", "s =", "makes `NL` before the end of input"),
        (
            "s = N NL IN N NL;",
            "s =",
            "makes `DE` before the end of input",
        ),
    ] {
        assert_dead(&format!("{LAYOUT} {rule} {WORDS}"), place, reason);
    }
    let in_a_mode = format!("{LAYOUT} s = A W NL W B NL; {CODE}");
    assert_dead(
        &in_a_mode,
        "W B",
        "layout is off outside the mode `default`",
    );
}

#[test]
fn a_token_is_dead_after_one_that_always_runs_on_over_it() {
    let line = r"s = TEXT ';'; token TEXT = /[^\n]+/; skip SPACE = ' ';";
    assert_dead(line, "';'", "longest match");
    assert_dead("s = N 'x'; token N = /[a-z]+/;", "'x'", "longest match");
    assert_dead("s = '>' '>' '!' | '>>';", "'>' '!'", "as one \">>\"");
    let comment = r"s = '//' N; token N = /[a-z]+/; skip C = /\/\/.+/;";
    assert_dead(comment, "N;", "as one `C`");
}

#[test]
fn a_line_start_that_another_token_has_passed_is_warned_of() {
    for space in [r"\s", r"[ \t\r\n]"] {
        let grammar = format!(r"s = 'a'*; skip DIRECTIVE = /^[ \t]*#.*/; skip SPACE = /{space}+/;");
        assert_dead(&grammar, "DIRECTIVE", "`SPACE` has read past");
        let text = "a \n  #if\n\n\t#end\n a";
        assert!(!try_build(&grammar).0.unwrap().accepts(text));
        assert!(mended(&grammar).accepts(text));
    }
    let two_classes = r"s = 'a'*; skip D = /^[ \t]*#.*/; skip SPACE = /[ \t]*[\n ]+/;";
    assert_eq!(dead(&try_build(two_classes).1)[0].edits, []);
    let unindented = try_build(r"s = 'a'*; skip DIRECTIVE = /^#.*/; skip SPACE = /\s+/;").1;
    assert_eq!(drawn(&unindented), "");
}

#[test]
fn a_sign_and_a_line_break_that_join_nothing_are_warned_of() {
    let grammar = |skip: &str| {
        format!("layout NL IN DE; skip JOIN = {skip}; s = (N+ NL (IN s DE)?)+; {WORDS}")
    };
    for skip in [
        r"'...\n'",
        r"/\.\.\.[ \t]*\r?\n/",
        r"/(&|\.{3})\n/",
        r"/ +\.{3}\n/",
    ] {
        assert_dead(&grammar(skip), "JOIN", "ends the line");
        assert_eq!(mended(&grammar(skip)).shape("a ...\n  b\n"), "s[a b NL]");
    }
    for meant in [r"/\\\r?\n/", r"/#.*\n/", "'...'"] {
        assert_eq!(drawn(&try_build(&grammar(meant)).1), "");
    }
}

#[test]
fn a_mode_that_no_token_enters_is_told_to_get_a_push() {
    let run = try_build("s = '<' W; mode code { token W = '1'; }").1;
    assert!(
        dead(&run)[0]
            .help
            .as_ref()
            .unwrap()
            .contains("add `-> push(code)`")
    );
}

#[test]
fn the_fixtures_have_no_dead_token_and_one_planted_in_python_is_found() {
    let fixtures = std::fs::read_dir(here("fixtures")).unwrap();
    let paths = fixtures.map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|own| own == "ll")) {
        let printed = ll1gen(&["check", path.to_str().unwrap()], "");
        assert!(
            printed.status == 0 && !printed.err.contains("dead-token"),
            "{}",
            printed.err
        );
    }
    let python = std::fs::read_to_string(here("python.ll")).unwrap();
    assert_eq!(drawn(&try_build(&python).1), "");
    let planted = python.replacen("\"lambda\"", "\"lambda\" INDENT?", 1);
    assert_dead(&planted, "INDENT?", "a bracket that `layout` ignores");
}

/// The tokens of the random grammars start with these characters, and the first two may be brackets of `layout`.
const LETTERS: [char; 5] = ['a', 'b', 'c', 'd', 'e'];
const SYMBOLS: [&str; 8] = ["A", "B", "C", "D", "NL", "NL", "IN", "DE"];

/// The declarations of five tokens, of which the last may be skipped.
fn lexers() -> impl Strategy<Value = String> {
    let modes = ["default", "default", "default", "one", "two"];
    let switches = [
        "",
        "",
        "",
        "-> push(one)",
        "-> push(default)",
        "-> pop",
        "-> pop",
        "-> mode(two)",
        "-> pop, pop",
        "-> pop, push(one)",
    ];
    let tails = ["", "", "", "[ab]*", "[a-e ]*", r"[b-e \n\r]*", "c?"];
    let token = (
        select(modes.to_vec()),
        select(switches.to_vec()),
        select(tails.to_vec()),
    );
    let extras = [
        "",
        "skip S = ' ';",
        "skip S = ' '; option lexer = contextual;",
        "contextual C;",
    ];
    (vec(token, 5), any::<bool>(), select(extras.to_vec())).prop_map(
        |(tokens, has_modes, extra)| {
            let declaration = |(letter, (mode, switch, tail)): (char, (&str, &str, &str))| {
                let (mode, switch) = if has_modes {
                    (mode, switch)
                } else {
                    ("default", "")
                };
                let role = if letter == 'e' { "skip" } else { "token" };
                let name = letter.to_ascii_uppercase();
                format!("mode {mode} {{ {role} {name} = /{letter}{tail}/ {switch}; }} ")
            };
            let declarations: String = LETTERS.into_iter().zip(tokens).map(declaration).collect();
            format!("{declarations} mode one {{}} mode two {{}} {extra}")
        },
    )
}

/// Each token in a rule is a rule `pN` of its own on line N + 1, so a tree shows which places it has used.
fn grammars() -> impl Strategy<Value = String> {
    let layouts = ["", "layout NL IN DE;", "layout NL IN DE ignore A B;"];
    let rules = vec(vec(vec(0..SYMBOLS.len() + 2, 1..4), 3..7), 2);
    (lexers(), select(layouts.to_vec()), rules).prop_map(|(lexer, layout, rules)| {
        let mut places = Vec::new();
        let mut symbol = |&index: &usize| match SYMBOLS.get(index) {
            None => format!("r{}", index % 2),
            Some(&name) => {
                let name = if layout.is_empty() { SYMBOLS[index % 4] } else { name };
                places.push(format!("p{} = {name};\n", places.len() + 1));
                format!("p{}", places.len())
            }
        };
        let mut bodies = rules.iter().map(|sides| {
            let sides = sides.iter().map(|side| Vec::from_iter(side.iter().map(&mut symbol)).join(" "));
            Vec::from_iter(sides).join(" | ")
        });
        let [first, second] = [(); 2].map(|()| bodies.next().unwrap());
        format!(
            "s = (r0 | r1)+; r0 = {first}; r1 = {second}; option ambiguity = first; {layout} {lexer}\n{}",
            places.concat()
        )
    })
}

/// The rules in the trees of the shortest texts that parse. A text is extended unless it is wrong before its last
/// token.
fn used_rules(language: &Language) -> BTreeSet<String> {
    let mut used = BTreeSet::new();
    let mut open = VecDeque::from([String::new()]);
    for _ in 0..1_000 {
        let Some(text) = open.pop_front() else { break };
        match language.parser().parse(&text) {
            Ok(tree) => used.extend(tree.walk().nodes().map(|node| node.rule().to_string())),
            Err(error) if error.span().end < text.len() => continue,
            Err(_) => {}
        }
        let characters = LETTERS.into_iter().chain(['\n', ' ']);
        open.extend(characters.map(|character| format!("{text}{character}")));
    }
    used
}

#[test]
fn no_accepted_text_has_a_token_at_a_place_that_is_called_dead() {
    let (dead_places, used_places) = (Cell::new(0), Cell::new(0));
    for_cases(400, grammars(), |grammar| {
        let (Some(language), run) = try_build_unadvised(&grammar) else {
            return;
        };
        let warnings = dead(&run);
        if warnings.is_empty() {
            return;
        }
        let used = used_rules(&language);
        for warning in &warnings {
            let rule = match run.sources.locate(warning.span()).0 - 1 {
                0 if run.sources.text(warning.span()) == "s" => "s".to_string(),
                line => format!("p{line}"),
            };
            assert!(
                !used.contains(&rule),
                "{rule} is used in\n{grammar}\n{:?}",
                warning.notes
            );
        }
        if !used.is_empty() {
            dead_places.set(dead_places.get() + warnings.len());
            used_places.set(used_places.get() + used.len());
        }
    });
    println!("{dead_places:?} dead places beside {used_places:?} used rules");
    assert!(dead_places.get() > 300 && used_places.get() > 1_000);
}

//! The warning `loses`, and helps that lead somewhere.

use ll1gen::tooling::{Code, Diagnostic, Run};
use serde_json::json;

use crate::support::{Language, NAMES, build, drawn, ll1gen, refusal, try_build};

fn found(run: &Run, code: Code) -> Vec<Diagnostic> {
    let all = run.diagnostics.sorted().into_iter();
    all.filter(|found| found.code == code).cloned().collect()
}

/// The grammar with the edit of its first error made.
#[track_caller]
fn followed(grammar: &str) -> String {
    let run = try_build(grammar).1;
    let diagnostics = run.diagnostics.sorted();
    let first = diagnostics.iter().find(|found| found.is_error()).unwrap();
    assert!(!first.edits.is_empty(), "{}", drawn(&run));
    run.sources.edited(&first.edits).files.remove(0).text
}

#[track_caller]
fn build_quietly(grammar: &str) -> Language {
    let (language, run) = try_build(grammar);
    assert_eq!(drawn(&run), "", "{grammar}");
    language.unwrap()
}

#[test]
fn a_prefer_that_loses_a_sentence_is_warned_of_and_any_gets_it_back() {
    let cases = [
        ("s = c t?; c = 'f' (@prefer args)?; args = '(' e ')'; t = '(' e ')' '!'; e = 'x' | '(' e ')';".into(), "f((x))!"),
        (format!("e = 'if' e '{{' e? '}}' | @prefer NAME '{{' NAME? '}}' | NAME; {NAMES}"), "if a { b }"),
        ("block = '{' stmt* expr? '}'; stmt = expr ';' | @prefer block; expr = 'x' | '(' expr ')' | block;".into(), "{{x;x};}"),
        ("s = 'a' r 'a'; r = @prefer s | ;".into(), "aaaaaa"),
    ];
    for (grammar, lost) in cases {
        let (language, run) = try_build(&grammar);
        let (bounded, exact) = (
            language.unwrap(),
            build(&format!("option ambiguity = first; {grammar}")),
        );
        let [warning] = &found(&run, Code::Loses)[..] else {
            panic!("{grammar}\n{}", drawn(&run))
        };
        for sentence in [lost, &warning.examples[0]] {
            assert!(
                exact.accepts(sentence) && !bounded.accepts(sentence),
                "{grammar}: {sentence}"
            );
        }
    }
}

#[test]
fn the_dangling_else_and_our_own_grammars_lose_nothing_unawares() {
    build_quietly("s = 'i' s (@prefer 'e' s)? | '{' s* '}' | 'a';");
    for grammar in ["@json.ll", "@ll.ll", "@lua.ll", "@python.ll", "@toml.ll"] {
        assert_eq!(ll1gen(&["check", grammar], "").err, "", "{grammar}");
    }
}

#[test]
fn an_unambiguous_conflict_is_told_to_use_any_and_never_prefer() {
    let grammar =
        "s = c t?; c = 'f' args?; args = '(' e ')'; t = '(' e ')' '!'; e = 'x' | '(' e ')';";
    let drawn = refusal(grammar, "conflict");
    assert!(
        drawn.contains("`option lookahead = any;`") && !drawn.contains("@prefer"),
        "{drawn}"
    );
    assert!(build_quietly(&followed(grammar)).accepts("f((((x))))!"));
}

#[test]
fn an_operand_beside_an_operand_is_told_to_get_a_name_and_a_level() {
    let mended = followed(&format!(
        "left '+'; e = e '+' e | e e | '(' e ')' | NAME; {NAMES}"
    ));
    assert_eq!(
        build_quietly(&mended).shape("f (a) + b"),
        "e[e[e[f] e[( e[a] )]] + e[b]]"
    );
}

#[test]
fn a_prefer_does_not_take_the_operator_that_a_form_waits_for() {
    let grammar = format!(
        "left 'and'; nonassoc 'between'; e = @prefer e 'and' e | e 'between' e 'and' e | NAME; {NAMES}"
    );
    assert!(build(&grammar).accepts("a between b and c"));
}

#[test]
fn no_prefer_is_offered_that_would_hide_an_alternative() {
    let drawn = refusal("value = name | ref; name = 'x'; ref = 'x';", "conflict");
    assert!(
        drawn.contains("could never win: remove it") && !drawn.contains("@prefer"),
        "{drawn}"
    );
}

#[test]
fn two_prefers_that_tie_are_not_told_to_add_a_third() {
    let grammar = "s = @prefer a | @prefer b | c; a = 'x' | '1'; b = 'x' | 'y'; c = 'y' | '3';";
    let mended = followed(grammar);
    assert_eq!(mended.matches("@prefer").count(), 2);
    assert_eq!(build(&mended).shape("x"), "s[a[x]]");
}

#[test]
fn a_prefer_is_offered_at_the_place_where_it_works() {
    let mended = followed("file = form*; form = '^' (map form | form) | map | 'x'; map = '{' '}';");
    let language = build_quietly(&mended);
    assert_eq!(language.shape("^{}x"), "file[form[^ map[{ }] form[x]]]");
    assert!(language.accepts("^{}"));
}

#[test]
fn strict_mode_names_factoring_only_where_that_helps() {
    let help = |grammar| ll1gen(&["check", "-", "--strict"], grammar).err;
    let futile = help("S -> a B\nB -> C x | y\nC -> ε | x\n");
    assert!(
        futile.contains("leave strict mode") && !futile.contains("--factor"),
        "{futile}"
    );
    assert!(help("S -> a b | a c\n").contains("--factor"));
}

#[test]
fn a_tie_of_tokens_raises_the_narrower_one() {
    for (tokens, text, expected) in [
        (
            r"token NARROW = /\/\/\/.*/; skip WIDE = /\/\/.*/;",
            "/// a",
            "s[/// a]",
        ),
        (
            r"skip WIDE = /\s+/; token NARROW = /\n/;",
            "\n",
            "s[NARROW]",
        ),
    ] {
        assert_eq!(
            build(&followed(&format!("s = NARROW*; {tokens}"))).shape(text),
            expected
        );
    }
}

#[test]
fn hard_decisions_leave_the_easy_ones_their_steps() {
    let brackets: Vec<_> = (0..8)
        .map(|index| format!("'<{index}' RULE '>{index}'"))
        .collect();
    let nest = |rule: &str| brackets.join(" | ").replace("RULE", rule);
    let hard = |index| {
        format!(
            "hard{index} = 'h{index}' (l{index} '!' | r{index} '?');
        l{index} = {} | 'x'; r{index} = {} | 'x';",
            nest(&format!("l{index}")),
            nest(&format!("r{index}"))
        )
    };
    let rules: String = (0..4).map(hard).collect();
    let grammar = format!(
        "option lookahead = 16; s = hard0 | hard1 | hard2 | hard3 | easy; {rules}
        easy = p 'a' | q 'b'; p = 'e'; q = 'e';"
    );
    let run = try_build(&grammar).1;
    let conflicts = found(&run, Code::Conflict);
    assert_eq!(conflicts.len(), 4, "{}", drawn(&run));
    assert!(
        conflicts
            .iter()
            .all(|conflict| conflict.message.starts_with("`hard"))
    );
}

#[test]
fn one_ambiguity_is_one_diagnostic_however_many_operators_show_it() {
    let operators: Vec<_> = (0..16).map(|index| format!("'op{index};'")).collect();
    let levels: String = operators
        .iter()
        .map(|operator| format!("left {operator};"))
        .collect();
    let sides: String = operators
        .iter()
        .map(|operator| format!("e {operator} e | "))
        .collect();
    let run = try_build(&format!("{levels} e = {sides} 'fn' e | 'x';")).1;
    assert_eq!(found(&run, Code::Conflict).len(), 1, "{}", drawn(&run));
}

#[test]
fn ambiguities_come_first() {
    let grammar = "s = far | twice; far = p 'a'* 'b' | q 'a'* 'c'; p = 'x'; q = 'x'; twice = 'i' twice ('e' twice)? | 'z';";
    let diagnostics = &ll1gen(&["check", "-", "--format", "json"], grammar).json()["diagnostics"];
    assert_eq!(diagnostics.as_array().unwrap().len(), 2);
    assert!(
        diagnostics[0]["message"]
            .as_str()
            .unwrap()
            .contains("is ambiguous")
    );
}

#[test]
fn two_trees_are_cut_down_to_where_they_differ() {
    let filler = "'word' ".repeat(40);
    let grammar =
        format!("s = {filler} '(' v ')' {filler}; v = name | ref; name = 'x'; ref = 'x' '!'?;");
    let conflicts = found(&try_build(&grammar).1, Code::Conflict);
    assert_eq!(
        conflicts[0].trees,
        [
            "… word word ( name[x] ) word word …",
            "… word word ( ref[x] ) word word …"
        ]
    );
}

#[test]
fn one_sentence_for_both_sides_is_called_an_ambiguity() {
    for grammar in [
        "s = p 'a'* | q 'a'*; p = 'x'; q = 'x';",
        "s = l | r; l = '(' l ')' | 'x'; r = '(' r ')' | 'x';",
    ] {
        for conflict in found(&try_build(grammar).1, Code::Conflict) {
            assert!(conflict.message.contains("is ambiguous"), "{conflict:?}");
        }
    }
}

#[test]
fn the_json_has_each_edit_with_its_end() {
    let grammar = "s = 'i' s\n  tail? | 'a'; tail = 'e' s;";
    let verdict = ll1gen(&["check", "-", "--format", "json"], grammar).json();
    let conflict = &verdict["diagnostics"][0];
    let fields = |edit: &serde_json::Value| {
        json!(["line", "column", "end_line", "end_column", "text"].map(|key| &edit[key]))
    };
    let edits: Vec<_> = conflict["edits"]
        .as_array()
        .unwrap()
        .iter()
        .map(fields)
        .collect();
    assert_eq!(
        edits,
        [json!([2, 3, 2, 3, "(@prefer "]), json!([2, 7, 2, 7, ")"])]
    );
    assert_eq!(conflict["end_column"], 7);
}

#[test]
fn no_option_is_offered_that_turns_a_conflict_into_another_error() {
    let mut grammar = "r = 'b' 'b' -> Short | ('b' | r 'b')? 'b' 'b' -> Long;".to_string();
    for _ in 0..4 {
        let (language, run) = try_build(&grammar);
        assert!(
            found(&run, Code::Unreachable)
                .iter()
                .all(|found| !found.is_error()),
            "{grammar}"
        );
        if language.is_some() {
            return;
        }
        grammar = followed(&grammar);
    }
    panic!("the helps lead nowhere: {grammar}");
}

#[test]
fn the_help_for_a_tie_keeps_the_sentences_of_both_tokens() {
    let calls = "option lexer = contextual; token ID = /[a-z.]+/; token FN = /[a-z]+/;";
    for (grammar, help, texts) in [
        (
            r"pair = KEY '=' VALUE; token KEY = /[a-z]+/; token VALUE = /\S.*/; skip S = /\s+/;".into(),
            "`option lexer = contextual;`",
            ["name = big cat", "a=b"],
        ),
        (format!("e = FN '(' ')' | ID; {calls}"), "`(ID | FN)`", ["a", "f()"]),
        (format!("e = FN '(' list<name:ID> ')' | ID; list<X> = X (',' X)*; {calls}"), "`(ID | FN)`", ["a.b", "f(a,b.c)"]),
        (
            r"layout NL IN DE; s = (KEY ':' (VALUE NL | NL IN s DE))+; token KEY = /[a-z]+/; token VALUE = /[a-z0-9]+/; skip S = ' ';".into(),
            "`option lexer = contextual;`",
            ["a: b", "a:\n b: c1"],
        ),
    ] {
        let drawn = refusal(&grammar, "token-tie");
        assert!(drawn.contains(help) && !drawn.contains("rejects"), "{drawn}");
        let language = build_quietly(&followed(&grammar));
        assert!(texts.iter().all(|text| language.accepts(text)), "{grammar}");
    }
}

#[test]
fn a_help_for_a_tie_that_loses_a_sentence_says_so() {
    let grammar =
        "option lexer = contextual; e = A '!' | B '?'; token A = /[ab]/; token B = /[ac]/;";
    assert!(refusal(grammar, "token-tie").contains("but then the parser rejects \"a!\""));
}

#[test]
fn a_tie_in_a_grammar_that_cannot_be_tried_gets_no_edit() {
    let run = try_build("s = A B missing; token A = /[ab]/; token B = /a/;").1;
    assert_eq!(found(&run, Code::TokenTie)[0].edits, []);
}

#[test]
fn the_help_for_a_shadowed_token_lets_the_lexer_make_it() {
    let tokens = "token WORD @priority(1) = /[a-z]+/; token HEX = /[a-f]+/; skip S = ' ';";
    for (rule, text, expected) in [
        ("s = (word | hex)*;", "x a", "s[word[x] hex[a]]"),
        ("s = word '=' hex;", "a = a", "s[word[a] = hex[a]]"),
    ] {
        let run = try_build(&format!("{rule} word = WORD; hex = HEX; {tokens}")).1;
        let edits = &found(&run, Code::Shadowed)[0].edits;
        let language = build_quietly(&run.sources.edited(edits).files[0].text);
        assert_eq!(language.shape(text), expected);
    }
}

#[test]
fn a_literal_that_a_pattern_always_beats_is_shadowed() {
    let grammar = "option ties = first; s = 'if' | WORD; token WORD @priority(1) = /[a-z]+/;";
    assert_eq!(found(&try_build(grammar).1, Code::Shadowed).len(), 1);
}

#[test]
fn a_last_separator_is_told_to_make_no_empty_node() {
    let rows = r"file = row (NL row)* NL?; row = field (',' field)*; field = N | ε; token NL = '\n'; token N = /[a-z]+/;";
    assert!(refusal(rows, "conflict").contains("write (NL !EOF row)*"));
    let language = build_quietly(&followed(rows));
    assert_eq!(language.shape("a\n"), "file[row[field[a]] NL]");
    assert_eq!(
        language.shape("a\n\n"),
        "file[row[field[a]] NL row[field[]] NL]"
    );
    let list = followed("list = '[' item (',' next:item)* ','? ']'; item = 'x'?;");
    assert_eq!(build_quietly(&list).shape("[x,]"), "list[[item[x] , ]]");
}

#[test]
fn a_guard_goes_on_the_call_that_makes_the_empty_node() {
    let grammar = "file = (row ';')* row?; row = 'x'*;";
    assert!(refusal(grammar, "conflict").contains("write (!EOF row)?"));
    assert_eq!(
        build_quietly(&followed(grammar)).shape("x;"),
        "file[row[x] ;]"
    );
}

#[test]
fn no_prefer_is_offered_that_gives_the_token_to_the_outer_rule() {
    let language = build_quietly(&followed("s = r*; r = 'x'? 'x';"));
    assert_eq!(language.shape("xx"), "s[r[x x]]");
}

#[test]
fn a_help_that_would_only_silence_a_shadowed_token_is_not_given() {
    let run = try_build("s = KW ';' | 'if' N | 'do' N; token KW = /if|do/; token N = /[0-9]+/;").1;
    assert_eq!(found(&run, Code::Shadowed)[0].edits, []);
}

#[test]
fn tokens_with_one_pattern_are_told_to_depend_on_their_place() {
    let tokens = "token A = /[a-z]+/; token B = /[a-z]+/;";
    assert!(build_quietly(&followed(&format!("s = A '=' B; {tokens}"))).accepts("a=b"));
    assert!(
        refusal(&format!("s = A | B; {tokens}"), "token-tie").contains("use one token for both")
    );
}

#[test]
fn a_priority_is_tried_on_lines_and_comes_with_the_limit_of_the_longest_match() {
    let comments =
        r"s = (DOC* 'fn' ';')*; token DOC = /\/\/\/.*/; skip C = /\/\/.*/; skip S = /\s+/;";
    let drawn = refusal(comments, "token-tie");
    assert!(
        drawn.contains("to let `DOC` win") && !drawn.contains("rejects"),
        "{drawn}"
    );
    let escapes = r"s = (CHARS | ESCAPE)*; token CHARS = /[^!]+/; token ESCAPE = /\\./;";
    assert!(refusal(escapes, "token-tie").contains("narrow the pattern of `CHARS`"));
}

//! Guards, `~`, counts and `@shown`.

use ll1gen::Sampler;
use ll1gen_runtime::Strategy;

use crate::modern::{self, NodeKind, TokenKind, ast};
use crate::support::{Folder, NAMES, assert_lossless, build, here, ll1gen, refusal, shape};

fn statements(text: &str) -> Vec<String> {
    let tree = modern::parse(text).unwrap();
    tree.ast()
        .statements()
        .map(|statement| statement.text().trim().to_string())
        .collect()
}

#[test]
fn a_statement_ends_at_a_semicolon_a_line_end_a_brace_or_the_end() {
    assert_eq!(statements("a; b\n{ c } d"), ["a;", "b", "{ c }", "d"]);
    assert_eq!(
        statements("a +\n b\n - c\n(d)\nf(g)"),
        ["a +\n b\n - c", "(d)", "f(g)"]
    );
}

#[test]
fn an_error_lists_what_fits_after_the_space_that_is_there() {
    let error = modern::parse("a b").unwrap_err();
    assert_eq!(error.span(), 2..3);
    assert!(
        error.expected().any(|kind| kind == TokenKind::Semicolon)
            && error.expected().all(|kind| kind != TokenKind::Name)
    );
    assert!(
        error.message().starts_with("expected `;`, a line break, "),
        "{error}"
    );
    assert!(
        modern::parse("macro a !()")
            .unwrap_err()
            .to_string()
            .ends_with("which must have no space before it")
    );
}

#[test]
fn recovery_inserts_what_a_guard_asks_for() {
    let (tree, errors) = modern::parse_recovering("let a = b let c = d\nif e { f");
    assert_lossless(&tree);
    assert_eq!(
        Vec::from_iter(errors.iter().map(|error| error.suggestion())),
        [Some("insert `;`"), Some("insert `}`")]
    );
    // Here the shortest way by the tables, without the `;`, is barred.
    let language = build("s = '{' item '}' | item; item = 'a' (';' | EOF);");
    let tree = language
        .parser()
        .strategy(Strategy::Panic)
        .parse_recovering("{")
        .0;
    assert_eq!(shape(&tree), "s[{ item[<a> <;>] <}>]");
}

#[test]
fn a_guard_keeps_a_block_from_being_an_expression_statement() {
    let grammar = "s = block | GUARD e ';'; block = '{' s* '}'; e = '{' '}' | 'x' | block '!';";
    assert!(
        refusal(
            &grammar.replace("GUARD", "").replace("e ';'", "e ';'?"),
            "conflict"
        )
        .contains("a guard, as in `!\"{\"`")
    );
    let language = build(&grammar.replace("GUARD", "!'{'"));
    assert!(language.accepts("{x;{}}") && !language.accepts("{};"));
}

#[test]
fn guarded_and_unguarded_alternatives_are_factored() {
    let language = build("option lookahead = 1; s = !'(' e ';' | e '=' e; e = '(' e ')' | 'x' e?;");
    assert!(
        language.accepts("x(x);")
            && language.accepts("(x)=x")
            && language.accepts("x=x")
            && !language.accepts("(x);")
    );
}

#[test]
fn a_guard_can_name_a_rule_of_tokens_and_tells_soft_keywords_apart() {
    let language = build(&format!(
        "soft 'let' 'var'; s = !keyword NAME+ | keyword NAME '!' | ':' ~'let'; keyword = 'let' | 'var'; {NAMES}"
    ));
    assert!(
        language.accepts("a let") && language.accepts("let let!") && !language.accepts("let a")
    );
    assert!(language.accepts(": var") && !language.accepts(": let"));
}

#[test]
fn the_end_of_input_has_a_name_unless_the_grammar_takes_it() {
    let language = build(r"s = line+; line = 'a' (NL | EOF); token NL = '\n';");
    assert!(language.accepts("a\na") && language.accepts("a\n") && !language.accepts("aa"));
    assert!(build("s = 'a' EOF; token EOF = '.';").accepts("a."));
    assert_eq!(
        ll1gen(&["generate", "-", "--backend", "descent"], "s = 'a'* EOF;").status,
        0
    );
}

#[test]
fn a_token_tree_takes_any_token_but_its_brackets() {
    let tree = modern::parse("macro m!(let (1 >> ()) if)").unwrap();
    let Some(ast::Statement::Macro(call)) = tree.ast().statements().next() else {
        panic!("{tree}")
    };
    assert!(
        call.body()
            .token()
            .map(|token| token.text())
            .eq(["let", "if"])
    );
    assert!(
        call.body()
            .tree()
            .map(|inner| inner.text())
            .eq(["(1 >> ())"])
    );
    assert!(modern::validate("macro m!(()").is_err() && modern::validate("macro m!(?)").is_err());
}

#[test]
fn counts_hold_in_rules_and_in_patterns() {
    for (count, least, most) in [
        ("{3}", 3, 3),
        ("{2,}", 2, 99),
        ("{0,2}", 0, 2),
        ("{2,40}", 2, 40),
    ] {
        for grammar in [
            format!("s = ('a' 'b'){count} '.';"),
            format!("s = T; token T = ('a' 'b'){count} '.';"),
        ] {
            let language = build(&grammar);
            for times in 0..44 {
                assert_eq!(
                    language.accepts(&("ab".repeat(times) + ".")),
                    (least..=most).contains(&times),
                    "{grammar} {times}"
                );
            }
        }
    }
    assert!(
        modern::validate("address #c0.#a8.#00.#01").is_ok()
            && modern::validate("address #c0.#a8.#00").is_err()
    );
}

#[test]
fn shown_names_stand_in_messages_only() {
    assert!(
        modern::parse("let 1")
            .unwrap_err()
            .to_string()
            .contains("expected a name, found")
    );
    assert!(
        modern::parse("{ ) }")
            .unwrap_err()
            .to_string()
            .contains("expected a statement or `}`")
    );
    assert_eq!(TokenKind::Name.name(), "NAME");
    let language = build("s = '(' sign ')'; sign @shown('a sign') = '+' | '-';");
    assert!(
        language
            .error("()")
            .to_string()
            .contains("expected a sign, found")
    );
}

#[test]
fn a_lexer_of_your_own_has_spacing_too() {
    let language = build("s = A @new_line A; token A;");
    let parses = |text| {
        language
            .parser()
            .parse_tokens(text, [(2, 0..1), (2, 2..3)])
            .is_ok()
    };
    assert_eq!(["a\na", "a a"].map(parses), [true, false]);
}

#[test]
fn a_misused_guard_is_a_located_error() {
    for (grammar, code) in [
        ("s = !pair 'a'; pair = 'a' 'b';", "misplaced"),
        ("s = ~('a' 'b') 'c';", "misplaced"),
        ("s = ~'a';", "misplaced"),
        ("s = &'a' 'b';", "unreachable"),
        ("s = @new_line @adjacent 'b';", "unreachable"),
        ("e = !'x' e '+' | 'y' | 'x';", "unsupported"),
        ("s = (!'a')* 'b';", "empty-loop"),
        ("s = 'a'{3,2};", "syntax"),
        ("s = 'a'{0};", "syntax"),
        ("s = 'a'{99999999999};", "limit"),
        ("s = (('a'{1000}){1000}){1000};", "limit"),
        ("s = 'a' ~ 'b';", "syntax"),
        ("s = 'a'~'b';", "syntax"),
        ("s = t<'a'>; t<x> @shown('t') = x;", "misplaced"),
    ] {
        assert!(refusal(grammar, code).contains("test.ll:1:"), "{grammar}");
    }
}

#[test]
fn a_conflicts_example_has_the_line_breaks_that_it_needs() {
    let grammar = r"s = item+; item = 'f' call? (';' | @new_line) | call ';'; call = '(' ')'; skip S = /\s+/;";
    let verdict = ll1gen(&["check", "-", "--format", "json"], grammar).json();
    assert_eq!(verdict["diagnostics"][0]["examples"][0], "f\n( ) ;");
}

#[test]
fn samples_use_every_alternative_of_a_guarded_grammar() {
    let mut kinds = std::collections::BTreeSet::from([NodeKind::SyntaxError]);
    for sentence in Sampler::new(here("fixtures/modern.ll")).unwrap().take(200) {
        kinds.extend(
            modern::parse(&sentence)
                .unwrap()
                .walk()
                .nodes()
                .map(|node| node.kind()),
        );
    }
    assert_eq!(Vec::from_iter(kinds), NodeKind::ALL);
}

#[test]
fn each_workbench_command_takes_guards_or_says_that_it_cannot() {
    let grammar = Folder::new();
    let path = &grammar.file(
        "g.ll",
        r"s = 'a' (@new_line 'b' | @same_line 'c'); skip S = /\s+/;",
    );
    assert_eq!(
        ["a\nb", "a c", "a b", "a\nc"].map(|text| ll1gen(&["trace", path, text], "").status),
        [0, 0, 1, 1]
    );
    for command in [
        &["derive", path, "a c"][..],
        &["transform", path],
        &["automaton", path],
        &["generate", path, "--backend", "descent"],
    ] {
        let printed = ll1gen(command, "");
        assert!(
            printed.status == 1 && printed.err.contains("cannot take guards"),
            "{command:?}"
        );
    }
    for command in ["sets", "table", "report"] {
        let printed = ll1gen(&[command, path], "");
        assert!(
            printed.status == 0
                && format!("{}{}", printed.err, printed.out).contains("leave guards out"),
            "{command}: {}",
            printed.err
        );
    }
    let page = ll1gen(&["report", "@fixtures/modern.ll"], "").out;
    assert!(
        ["@same_line", "@if(records)", "[-records]"]
            .iter()
            .all(|text| page.contains(text))
    );
}

#[test]
fn the_syntax_of_other_tools_is_led_to_the_new_forms() {
    for (grammar, code, help) in [
        ("e = '-' e %prec MINUS | 'x';", "syntax", "`prefix Negate;`"),
        ("s = 'a' . 'b';", "syntax", "write `~EOF` for any token"),
        ("s = 'a' $;", "syntax", "use `@new_line` or `EOF`"),
        ("s = 'a' {'b'};", "syntax", "`x{4}`"),
        ("s = 'a' ~ 'b';", "syntax", "write `~x`"),
        ("s = 'a' ANY;", "undefined", "any token is `~EOF`"),
        ("s = 'a' EOI;", "undefined", "the end of input is `EOF`"),
    ] {
        let drawn = refusal(grammar, code);
        assert!(drawn.contains(help), "{drawn}");
    }
}

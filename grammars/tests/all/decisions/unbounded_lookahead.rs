//! Grammars that no bounded lookahead decides: `any`, `first` and `@commit`.

use ll1gen::{Ambiguity, Builder};
use serde_json::json;

use crate::support::{Folder, NAMES, build, drawn, ll1gen, refusal, try_build};

const MODIFIERS: &str = "decl = class | iface; class = cmod* 'class'; iface = imod* 'interface';
    cmod = 'public' | 'final'; imod = 'public' | 'sealed'; skip SPACE = ' ';";
const CONDITIONS: &str = "cond = '(' cond ')' | sum '<' sum; sum = '(' sum ')' | 'x';";
const SECTIONS: &str = "doc = section+; section = 'l'+;";

/// The parser of a grammar that builds only with `option lookahead = any;`.
#[track_caller]
fn with_any(grammar: &str) -> crate::support::Language {
    refusal(grammar, "conflict");
    build(&format!("option lookahead = any; {grammar}"))
}

#[test]
fn a_run_of_modifiers_is_looked_past() {
    let language = with_any(MODIFIERS);
    let run = "public ".repeat(9);
    let (in_class, in_iface) = ("cmod[public] ".repeat(9), "imod[public] ".repeat(9));
    assert_eq!(
        language.shape(&format!("{run}class")),
        format!("decl[class[{in_class}class]]")
    );
    assert_eq!(
        language.shape(&format!("{run}interface")),
        format!("decl[iface[{in_iface}interface]]")
    );
    let error = language.error(&format!("{run}final interface"));
    assert_eq!(error.span().start, run.len() + "final ".len());
    assert_eq!(language.expected(&error), ["class", "final", "public"]);
}

#[test]
fn brackets_are_looked_past() {
    let language = with_any(CONDITIONS);
    assert_eq!(
        language.shape("((x)<x)"),
        "cond[( cond[sum[( sum[x] )] < sum[x]] )]"
    );
    assert!(language.accepts("((((((((x))))<x))))") && !language.accepts("((((((((x))))))))"));

    let language = with_any(&format!(
        "e = '(' (NAME (',' NAME)*)? ')' '=>' e | '(' e (',' e)* ')' | NAME; {NAMES}"
    ));
    assert_eq!(
        language.shape("(a,b,c,d)"),
        "e[( e[a] , e[b] , e[c] , e[d] )]"
    );
    assert_eq!(
        language.shape("(a,b,c,d)=>e"),
        "e[( a , b , c , d ) => e[e]]"
    );
}

#[test]
fn the_textbooks_unambiguous_if_builds() {
    let language = with_any(
        "stmt = open | closed; closed = 'i' closed 'e' closed | 'x';
        open = 'i' stmt | 'i' closed 'e' open;",
    );
    assert_eq!(
        language.shape("iixex"),
        "stmt[open[i stmt[closed[i closed[x] e closed[x]]]]]"
    );
    assert!(language.accepts("iiiiiiixexexex") && !language.accepts("iixexexex"));
}

#[test]
fn an_ambiguity_is_an_error_until_first_takes_the_longest_loop() {
    assert!(
        refusal(&format!("option lookahead = any; {SECTIONS}"), "conflict")
            .contains("is ambiguous")
    );
    let language = build(&format!("option ambiguity = first; {SECTIONS}"));
    assert_eq!(language.shape("lll"), "doc[section[l l l]]");
}

#[test]
fn first_goes_back_where_the_earlier_choice_leads_nowhere() {
    let language = build("option ambiguity = first; s = head 'a' 'b'; head = 'a'*;");
    assert_eq!(language.shape("aaaaaaaab"), "s[head[a a a a a a a] a b]");
    let language = build("option ambiguity = first; e = e '-' e | 'x';");
    assert_eq!(language.shape("x-x-x"), "e[e[x] - e[e[x] - e[x]]]");
}

#[test]
fn with_first_an_alternative_that_never_wins_is_a_warning() {
    let (language, run) =
        try_build("option ambiguity = first; value = name | ref; name = 'x'; ref = 'x';");
    assert_eq!(language.unwrap().shape("x"), "value[name[x]]");
    assert!(
        drawn(&run).contains("warning[unreachable]"),
        "{}",
        drawn(&run)
    );
}

#[test]
fn first_still_refuses_what_has_no_first_tree() {
    for (grammar, code) in [
        ("a = b | 'x'; b = a;", "cycle"),
        ("a = b*; b = 'x'?;", "empty-loop"),
        ("a = 'x' a;", "unproductive"),
        ("a = e a 'y' | 'z'; e = ε;", "left-recursion"),
    ] {
        refusal(&format!("option ambiguity = first; {grammar}"), code);
    }
}

#[test]
fn with_first_a_rule_too_large_to_factor_builds() {
    // Its deterministic automaton has 2²⁰ states.
    let tail = "('a' | 'b') ".repeat(20);
    let language = build(&format!(
        "option ambiguity = first; s = ('a' | 'b')* 'a' {tail};"
    ));
    let ending = "b".repeat(20);
    assert!(
        language.accepts(&format!("baa{ending}")) && !language.accepts(&format!("bab{ending}"))
    );
}

#[test]
fn one_rule_can_be_unbounded_while_the_others_are_proved() {
    let marked = CONDITIONS.replacen("cond", "cond @lookahead(any)", 1);
    assert!(build(&marked).accepts("((((((x)))<x)))"));
    let other = format!("s = cond | p 'a'* 'b' | q 'a'* 'c'; p = 'y'; q = 'y'; {marked}");
    let drawn = refusal(&other, "conflict");
    assert!(
        drawn.contains("`s` cannot decide") && !drawn.contains("`cond` cannot"),
        "{drawn}"
    );
}

#[test]
fn a_grammar_that_needs_no_exploring_gets_the_same_module_with_any() {
    for grammar in ["@json.ll", "@toml.ll", "@fixtures/labels.ll"] {
        let bounded = ll1gen(&["generate", grammar], "");
        assert!(
            bounded.status == 0
                && bounded.out == ll1gen(&["generate", grammar, "--max-k", "any"], "").out,
            "{grammar}"
        );
    }
}

#[test]
fn commit_takes_its_part_whenever_its_first_token_is_next() {
    let grammar = "s = c t?; c = 'f' (@commit args)?; args = '(' e ')'; t = '(' e ')' '!'; e = 'x' | '(' e ')';";
    for option in ["", "option lookahead = any;", "option ambiguity = first;"] {
        let (language, run) = try_build(&format!("{option} {grammar}"));
        let language = language.unwrap();
        assert_eq!(drawn(&run), "");
        assert!(language.accepts("f((x))") && language.accepts("f(x)(x)!"));
        assert_eq!(
            ["f(x)!", "f((x))!"].map(|text| language.error(text).span().start),
            [4, 6]
        );
    }
}

#[test]
fn with_any_a_prefer_only_chooses_between_trees() {
    let language = build(
        "option lookahead = any; s = short 'b'? | @prefer long; short = 'a'+; long = 'a'+ 'c'?;",
    );
    assert_eq!(language.shape("aaaaaaa"), "s[long[a a a a a a a]]");
    assert_eq!(language.shape("aaaaaaab"), "s[short[a a a a a a a] b]");
}

#[test]
fn every_command_that_builds_a_parser_takes_the_flags() {
    let folder = Folder::new();
    let (conditions, sections) = (
        folder.file("c.ll", CONDITIONS),
        folder.file("s.ll", SECTIONS),
    );
    for (grammar, flag, input) in [
        (&conditions, ["--max-k", "any"], "x<x"),
        (&sections, ["--ambiguity", "first"], "ll"),
    ] {
        for command in [
            &["check", grammar][..],
            &["generate", grammar],
            &["parse", grammar, "-"],
        ] {
            assert_eq!(ll1gen(command, input).status, 1, "{command:?}");
            assert_eq!(
                ll1gen(&[command, &flag].concat(), input).status,
                0,
                "{command:?}"
            );
        }
    }
    let first = folder.file("first.ll", format!("option ambiguity = first; {SECTIONS}"));
    assert_eq!(
        ll1gen(&["check", &first, "--ambiguity", "error"], "").status,
        1
    );
    assert!(
        Builder::new()
            .ambiguity(Ambiguity::Error)
            .generate(&first)
            .is_err()
    );
}

#[test]
fn check_names_the_unbounded_decisions_and_says_whether_time_is_proved_linear() {
    let check = |grammar: &str| {
        ll1gen(
            &["check", "-", "--ambiguity", "first", "--format", "json"],
            grammar,
        )
        .json()
    };
    let verdict = check(MODIFIERS);
    assert_eq!(verdict["linear"], true);
    assert_eq!(verdict["unbounded"].as_array().unwrap().len(), 1);
    assert_eq!(verdict["unbounded"][0]["rule"], "decl");
    assert_eq!(verdict["unbounded"][0]["tokens"], json!(["public"]));
    assert_eq!(check("e = e e e | e e | 'x';")["linear"], false);
    assert_eq!(check("s = 'a' s | 'b';")["unbounded"], json!([]));
}

#[test]
fn parse_lists_the_places_with_several_trees() {
    let folder = Folder::new();
    let grammar = folder.file(
        "g.ll",
        "option ambiguity = first; file = (e ';')*; e = e '-' e | 'x';",
    );
    let list = |text: &str| {
        ll1gen(
            &["parse", &grammar, "-", "--ambiguities", "--format", "json"],
            text,
        )
        .json()
    };
    assert_eq!(list("x-x;x;")["ambiguities"], json!([]));
    let places = &list("x-x;x-x-x;x;")["ambiguities"];
    assert_eq!(places.as_array().unwrap().len(), 1);
    assert!(
        places[0]["rule"] == "e" && (4..9).contains(&places[0]["offset"].as_u64().unwrap()),
        "{places}"
    );
}

#[test]
fn the_descent_back_end_refuses_an_unbounded_decision() {
    let printed = ll1gen(
        &["generate", "-", "--max-k", "any", "--backend", "descent"],
        CONDITIONS,
    );
    assert!(
        printed.status == 1 && printed.err.contains("back end cannot"),
        "{}",
        printed.err
    );
}

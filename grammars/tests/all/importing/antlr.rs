//! Grammars for ANTLR.

use super::{grouped, import, import_first, language};
use crate::support::{Language, build};

fn combined(rules: &str) -> Language {
    language("T.g4", &format!("grammar T; {rules}"))
}

#[test]
fn a_simple_grammar_needs_no_option_and_no_warning() {
    let printed = import(
        "T.g4",
        "grammar T; // pairs\npair : key=ID '=' ID # Pair ; ID : [a-z]+ ; WS : ' ' -> skip ;",
    );
    let expected =
        "// pairs\npair = key:ID \"=\" ID -> Pair;\n\ntoken ID = /[a-z]+/;\nskip  WS = \" \";\n";
    assert_eq!((printed.out.as_str(), printed.err.as_str()), (expected, ""));
}

#[test]
fn each_option_comes_only_when_it_is_needed() {
    let options = |rules: &str| {
        let text = import("T.g4", &format!("grammar T; {rules}")).out;
        String::from_iter(text.lines().filter(|line| line.starts_with("option")))
    };
    assert_eq!(
        options("s : a | b ; a : '(' a ')' | 'x' ; b : '(' b ')' | 'y' ;"),
        "option lookahead = any;"
    );
    assert_eq!(options("s : a+ ; a : 'x'+ ;"), "option ambiguity = first;");
    assert_eq!(
        options("s : A B ; A : [a-c]+ ; B : [a-z]+ ;"),
        "option ties = first;"
    );
    assert_eq!(options("s : 'a'*? 'b' ;"), "");
}

#[test]
fn the_earlier_rule_wins_a_tie_even_against_a_keyword() {
    let language = combined("s : .* ; ID : [a-z]+ ; IF : 'if' ; t : 'do' ; ANY : . ;");
    assert_eq!(language.tokens("if do"), "ID ANY do");
}

#[test]
fn a_parser_finds_its_lexer_and_both_their_imports() {
    let printed = import_first(&[
        (
            "P.g4",
            "parser grammar P; options { tokenVocab = L; } import Lists; s : list EOF ; item : NAME | text ; text : OPEN (CHARS | NAME)* CLOSE ;",
        ),
        (
            "Lists.g4",
            "parser grammar Lists; list : item (',' item)* ; item : OVERRIDDEN ;",
        ),
        (
            "L.g4",
            r##"lexer grammar L; import Names; channels { NOTES } COMMA : ',' ; OPEN : '"' -> pushMode(IN) ;
                    NOTE : '#' ~'\n'* -> channel(NOTES) ;
                    mode IN; CHARS : ~["$]+ ; CLOSE : '"' -> popMode ; DOLLAR : '$' -> skip, mode(HOLE) ;
                    mode HOLE; INNER : [a-z]+ -> type(NAME), mode(IN) ;"##,
        ),
        ("Names.g4", "lexer grammar Names; NAME : [a-z]+ ;"),
    ]);
    assert_eq!(printed.err, "");
    let language = build(&printed.out);
    assert_eq!(
        language.tokens(r##"a,"b $c d"# x"##),
        "NAME COMMA OPEN CHARS INNER CHARS CLOSE"
    );
    assert!(!language.accepts(r#"a,"b $c d"#) && language.accepts(r#"a,"b $c d""#));
}

#[test]
fn a_lexer_can_ignore_case() {
    let language = combined(
        "options { caseInsensitive = true; } s : 'select' ID HEX ; HEX options { caseInsensitive = false; } : '0x' ;
         ID : [a-z] ~[x ] ; WS : ' ' -> skip ;",
    );
    assert!(language.accepts("SeLeCt Ab 0x"));
    for wrong in ["select aX 0x", "select ab 0X", "ſelect ab 0x"] {
        assert!(!language.accepts(wrong), "{wrong}");
    }
}

#[test]
fn loops_that_are_not_greedy_stop_early() {
    let language = combined("s : (C | X)* ; C : '/*' .*? ('*/' | EOF) ; X : . ;");
    assert_eq!(language.tokens("/* a */x/* b */*//* c"), "C X C X X C");
    let language = combined("s : part+ ; part : '<' .*? '>' ; X : [a-z] ;");
    assert_eq!(grouped(&language, "<a><<b>"), "((< a >) (< < b >))");
}

#[test]
fn laziness_that_changes_nothing_is_dropped_unless_the_grammar_is_large() {
    let has_template = |rules: usize| {
        let chain = (0..rules).map(|number| format!("r{number} : 'x' r{}? ;", number + 1));
        let chain = String::from_iter(chain);
        let text = format!("grammar G; s : 'a'*? 'b' r0 ; {chain} r{rules} : 'y' ;");
        super::import("G.g4", &text).out.contains("as_few")
    };
    assert_eq!([has_template(400), has_template(600)], [false, true]);
}

#[test]
fn the_end_of_input_can_stand_anywhere() {
    let language = combined(
        "s : line+ ; line : 'x'? (NL | EOF) ; NL : '\\n' ; C : '#' 'c' ('!' | EOF)+ ' '* -> skip ;",
    );
    assert!(
        ["x", "x\nx", "\n\n", "", "x#c", "#c!! x"]
            .iter()
            .all(|text| language.accepts(text))
    );
    assert!(!language.accepts("xx") && !language.accepts("#cx"));
}

#[test]
fn tokens_may_use_themselves() {
    let deep = |depth: usize, opener: &str, closer: &str| {
        opener.repeat(depth) + "x" + &closer.repeat(depth)
    };
    let exact = import(
        "T.g4",
        "grammar T; s : B | N ; B : '{' (B | ~[{}])* '}' ; N : [0-9] N? ;",
    );
    assert_eq!(exact.err, "");
    assert!(
        build(&exact.out).accepts(&deep(500, "{", "}"))
            && build(&exact.out).accepts("123456789012")
    );

    let limited = import(
        "T.g4",
        "grammar T; s : L ; L : '[' N ']' ; fragment N : '=' N '=' | 'x' ;",
    );
    assert!(
        limited.err.contains("now nests only 8 deep")
            && limited.out.contains("// The original nests to any depth")
    );
    let accepts = |depth| build(&limited.out).accepts(&format!("[{}]", deep(depth, "=", "=")));
    assert!(accepts(7) && !accepts(8));
}

#[test]
fn a_token_never_matches_empty_text() {
    let printed = import(
        "T.g4",
        "grammar T; s : (A | B)+ ; A : '-'? D ; B : 'b' A 'b' ; fragment D : [0-9]* ;",
    );
    assert!(printed.err.contains("`A` can match empty text"));
    assert_eq!(build(&printed.out).tokens("-12-bb"), "A A B");
}

#[test]
fn operators_group_by_their_order() {
    let language = combined(
        "e : e '!' | <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e ('+' | '-') e | e 'in' e 'and' e | e 'and' e
           | e ',' e '.'? | <assoc=right> e '?' e ':' e | N ; N : [0-9] ;",
    );
    for (text, expected) in [
        ("-1^2^3!", "(- (1 ^ (2 ^ (3 !))))"),
        ("1-2--3*4", "((1 - 2) - ((- 3) * 4))"),
        ("1?2:3?4:5", "(1 ? 2 : (3 ? 4 : 5))"),
        // A use that is not last takes all that it can.
        ("1in2and3and4", "(1 in (2 and 3) and 4)"),
        ("1,2?3:4", "(1 , (2 ? 3 : 4))"),
    ] {
        assert_eq!(grouped(&language, text), expected);
    }
    let language = combined("e : e '-' N | e '-' e | N ; N : [0-9] ;");
    assert_eq!(language.shape("1-2"), "e[e[1] - e[2]]");
}

#[test]
fn code_that_could_change_the_language_leaves_a_comment_and_a_warning() {
    let printed = import(
        "T.g4",
        "grammar T; @members { char c = '}'; } s[int[] a] returns [int b] @init { b = 0; } : {ok(\"}\")}? A { b++; } ;
         catch [E e] { } A : 'a' {hide();} ;",
    );
    assert_eq!(printed.err.matches("warning[dropped]").count(), 2);
    assert!(
        printed
            .out
            .contains("/* dropped predicate: {ok(\"}\")}? */ A"),
        "{}",
        printed.out
    );
    assert!(
        printed.out.contains("/* dropped action: {hide();} */") && !printed.out.contains("b++")
    );
}

#[test]
fn what_can_never_match_is_left_out_with_a_warning() {
    let printed = import(
        "T.g4",
        "grammar T; tokens { INDENT } s : 'a' WS? 'b' | WS 'c' | INDENT | t ; t : 't' t ; WS : ' ' -> skip ;",
    );
    for warning in [
        "`WS` is skipped",
        "no rule of the lexer makes `INDENT`",
        "`t` matches no input",
    ] {
        assert!(printed.err.contains(warning), "{}", printed.err);
    }
    assert!(build(&printed.out).accepts("a b") && !build(&printed.out).accepts(" c"));
}

#[test]
fn names_that_would_clash_in_rust_are_changed() {
    let text = import(
        "T.g4",
        "grammar T; type_ : type a_b=A aB=A_ # X_Y | A # XY ; type : 'x' ; A : 'a' ; A_ : 'b' ;",
    )
    .out;
    assert_eq!(
        crate::support::ll1gen(&["check", "-"], &text).status,
        0,
        "{text}"
    );
    assert!(text.starts_with("type_ = type_2 a_b:A aB2:A_2"), "{text}");
}

#[test]
fn sets_and_escapes_keep_their_characters() {
    let language = combined(
        r"s : (A | B | C)* ; A : [\]\-^&&~~/\\] ; B : '\u00e9' | '\uD83D\uDE00' | [\uD800-\uDBFF] ; C : [\p{Greek}\u{1F40D}] ;",
    );
    assert_eq!(language.tokens(r"]-^&~/\é😀λ🐍"), "A A A A A A A B B C C");
}

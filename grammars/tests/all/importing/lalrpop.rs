//! Grammars for lalrpop.

use super::{grouped, import, import_first, language};
use crate::support::{Language, build};

fn rules(text: &str) -> Language {
    language("t.lalrpop", &format!("grammar;\n{text}"))
}

#[test]
fn a_macro_that_uses_itself_keeps_its_nodes() {
    let language = rules(
        r#"pub Sum = Tier<"+", Product>; Product = Tier<("*" "*"), r"[0-9]/?">;
           Tier<Op, Next>: Box<dyn Fn(A) -> B> = { <l:Tier<Op, Next>> Op <r:Next> => f(l, r), Next };"#,
    );
    assert_eq!(
        grouped(&language, "1 + 2/ ** 3 + 4"),
        "((1 + (2/ * * 3)) + 4)"
    );
}

#[test]
fn conditions_choose_the_alternatives_of_an_instance() {
    let language = rules(
        r#"pub S = { "a" Pass<"all">, "n" Pass<"none">, "s" Pass<"some"> }; Pass<K> = X<K>;
           X<K>: () = { "0" => (), "1" if K == "all", "2" if K != "none", "3" if K ~~ "o.e$", "4" if K !~ "^[an]" };"#,
    );
    let accepted = |kind| {
        String::from_iter(('0'..='4').filter(|digit| language.accepts(&format!("{kind}{digit}"))))
    };
    assert_eq!(['a', 'n', 's'].map(accepted), ["012", "03", "0234"]);
}

#[test]
fn levels_become_declarations_only_where_the_language_stays_the_same() {
    let grammar = |first: &str| {
        format!(
            r#"grammar; pub E: i32 = {{ #[precedence(level="0")] "1",
                 #[precedence(level="{first}")] "-" <E>,
                 #[precedence(level="2")] #[assoc(side="right")] <E> "^" <E>,
                 #[precedence(level="3")] #[assoc(side="left")] <E> "+" <E>, <E> "-" <E>,
                 #[precedence(level="4")] #[assoc(side="none")] <E> "<" <E> }};"#
        )
    };
    let (tight, loose) = (
        import("t.lalrpop", &grammar("1")).out,
        import("t.lalrpop", &grammar("5")).out,
    );
    assert!(tight.contains("nonassoc \"<\";") && !loose.contains("nonassoc"));
    assert_eq!(
        grouped(&build(&tight), "-1^1^1-1+-1"),
        "((((- 1) ^ (1 ^ 1)) - 1) + (- 1))"
    );
    assert_eq!(
        grouped(&build(&loose), "-1^1^1-1"),
        "(- ((1 ^ (1 ^ 1)) - 1))"
    );
    assert!(
        !build(&loose).accepts("1+-1")
            && !build(&loose).accepts("1<1<1")
            && !build(&tight).accepts("1<1<1")
    );
}

#[test]
fn the_match_block_ranks_renames_and_skips() {
    let language = rules(
        r##"match { r"(?i)begin" => "BEGIN", "end", r#"#[^"]*""# => { }, r" *" => { } } else { r"[a-zA-Z]+" => ID, _ }
            pub S = "BEGIN" ID* r"[0-9]+" "end";"##,
    );
    assert!(language.accepts("BeGiN beginner #note\" 12 end"));
    assert!(!language.accepts("begin begin 1 end") && !language.accepts("begin\n1 end"));
}

#[test]
fn an_external_lexer_supplies_the_tokens_that_have_values() {
    let text = import(
        "t.lalrpop",
        r#"grammar<'i>; extern { type Location = usize; enum Tok<'i> { "(" => Tok::Open, "a name" => Tok::Name(<&'i str>), Eol => Tok::Eol } }
           pub S: () = <l:@L> "(" <name:"a name"> Eol => ();"#,
    )
    .out;
    assert!(
        text.contains("S = \"(\" name:A_NAME Eol;")
            && text.contains("token A_NAME @shown(\"a name\");"),
        "{text}"
    );
}

#[test]
fn a_macro_that_expands_for_ever_is_an_error() {
    let printed = import_first(&[(
        "t.lalrpop",
        r#"grammar; pub S = M<"a">; M<X> = { X, M<(X X)> };"#,
    )]);
    assert!(
        printed.status == 1 && printed.err.contains("seems to expand for ever"),
        "{}",
        printed.err
    );
}

#[test]
fn the_error_token_can_be_the_argument_of_a_macro() {
    let language = language("t.lalrpop", r#"grammar; pub S = M<!>; M<X> = { X, "a" };"#);
    assert!(language.accepts("a") && !language.accepts(""));
}

//! Grammars for yacc and Bison.

use super::{grouped, import, language};
use crate::support::{build, ll1gen};

#[test]
fn named_tokens_have_no_pattern() {
    let text = import(
        "t.y",
        "%token NUM \"number\" EQ \"==\" END 0\n%%\ns : NUM \"==\" 'x' '\\n' '\\101' END ;",
    )
    .out;
    assert!(
        text.contains("s = NUM EQ \"x\" \"\\n\" \"A\" EOF;"),
        "{text}"
    );
    assert!(
        text.contains("token NUM @shown(\"number\");") && text.contains("= \"==\";"),
        "{text}"
    );
    assert_eq!(ll1gen(&["check", "-"], &text).status, 0);
}

#[test]
fn precedence_and_prec_are_kept() {
    let language = language(
        "t.y",
        "%right '=' \n %nonassoc '<' \n %left '-' '+' \n %left '*' \n %right NEG \n %right '^' \n %left '['
         %%
         e : e '=' e | e '<' e | e '+' e | e '-' e | e '*' e | '-' e %prec NEG | '+' e | e '^' e | e '[' e ']' | '1'",
    );
    for (text, expected) in [
        ("1=1=1-1-1", "(1 = (1 = ((1 - 1) - 1)))"),
        ("-1*1", "((- 1) * 1)"),
        ("+1*1+1", "((+ (1 * 1)) + 1)"),
        ("-1^1[1=1]", "(- (1 ^ (1 [ (1 = 1) ])))"),
    ] {
        assert_eq!(grouped(&language, text), expected);
    }
    assert!(!language.accepts("1<1<1"));
}

#[test]
fn a_conflict_is_settled_by_shifting() {
    for rules in [
        "s : 'i' s 'e' s | 'i' s | 'x'",
        "s : 'i' s | 'i' s 'e' s | 'x'",
    ] {
        let printed = import("t.y", &format!("%%\n{rules}"));
        assert!(printed.err.contains("the grammar is ambiguous"));
        assert_eq!(grouped(&build(&printed.out), "iixex"), "(i (i x e x))");
    }
    let language = language(
        "t.y",
        "%%\ns : item item ; item : 'a' tail | 'b' ; tail : %empty | 'b' ; s : item 'b' 'b'",
    );
    assert_eq!(language.shape("abb"), "s[item[a tail[b]] item[b]]");
}

#[test]
fn an_operator_with_two_precedences_is_warned_of() {
    let printed = import(
        "t.y",
        "%left '+'\n%left '*'\n%left '^'\n%%\ne : e '+' e %prec '^' | e '*' e | '1' ;",
    );
    assert!(
        printed.err.contains("several precedences"),
        "{}",
        printed.err
    );
}

#[test]
fn the_forms_of_bison_are_read() {
    let language = language(
        "t.yy",
        "%require \"3.2\"\n%define api.value.type {std::vector<int>}\n%code requires { struct A { int b; }; }
         %type <std::map<int, int>> list.of-x _hidden\n%name-prefix=\"x\"\n%expect 0\n%start top
         %%
         list.of-x[out] : /* empty */ | list.of-x[in] { mid('{'); }[m] _hidden %dprec 1 ;;
         %token UNUSED;
         _hidden : 'x' <int>{ $$ = 1; }
         top : list.of-x ';' | error ';'
         %% } ' \"",
    );
    let tree = language.parser().parse_tokens("", []).map(|_| ());
    assert!(tree.is_err_and(|error| language.expected(&error) == [";", "x"]));
}

//! Grammars that are wrong. `goldens/diagnostics` holds how such errors look.

use crate::support::{Folder, build, ll1gen, refusal};

#[test]
fn a_token_that_can_match_nothing_is_a_located_error() {
    assert!(refusal("s = A;\ntoken A = /a*/;", "empty-token").contains("test.ll:2:7"));
    assert!(refusal("s = 'a';\nskip S = / */;", "empty-token").contains("test.ll:2:6"));
    refusal("s = '';", "empty-token");
}

#[test]
fn empty_loops_cycles_and_barren_rules_are_located_errors() {
    assert!(refusal("s = ('a'?)*;", "empty-loop").contains("test.ll:1:5"));
    refusal("e = e;", "unproductive");
    refusal("e = e | 'x';", "cycle");
    assert!(refusal("s = 'a' | t; t = 'b' t;", "unproductive").contains("`t` derives no sentence"));
}

#[test]
fn a_template_that_expands_for_ever_is_a_located_error() {
    refusal("s = t<'a'>; t<X> = X | t<(X X)>;", "template");
    refusal(
        "s = t<'a'>; t<X> = X | '(' u<X?> ')'; u<Y> = t<Y>;",
        "template",
    );
    assert_eq!(
        build("s = t<'a'>; t<X> = X | '(' t<X> ')';").shape("((a))"),
        "s[( ( a ) )]"
    );
}

#[test]
fn cyclic_imports_are_a_located_error() {
    let folder = Folder::new();
    folder.file("sub/b.ll", "import \"../a.ll\"; b = 'b';");
    let printed = ll1gen(
        &["check", &folder.file("a.ll", "import \"sub/b.ll\"; a = b;")],
        "",
    );
    assert!(
        printed.status == 1
            && printed.err.contains("import each other")
            && printed.err.contains("b.ll:1:8"),
        "{}",
        printed.err
    );
}

#[test]
fn a_mistake_in_an_import_points_into_that_file() {
    let folder = Folder::new();
    folder.file("lists.ll", "\nlist<X> = X (COMA X)*; token COMMA = ',';");
    let printed = ll1gen(
        &[
            "check",
            &folder.file("a.ll", "import \"lists.ll\"; a = list<'a'>;"),
        ],
        "",
    );
    assert!(
        printed.err.contains("lists.ll:2:14") && printed.err.contains("did you mean `COMMA`?"),
        "{}",
        printed.err
    );
}

#[test]
fn a_file_that_is_imported_twice_is_read_once() {
    let folder = Folder::new();
    folder.file("b.ll", "import \"c.ll\"; b = c;");
    folder.file("c.ll", "c = 'c';");
    assert_eq!(
        ll1gen(
            &[
                "parse",
                &folder.file("a.ll", "import \"b.ll\"; import \"./c.ll\"; a = b c;"),
                "-"
            ],
            "cc"
        )
        .status,
        0
    );
}

#[test]
fn the_descent_back_end_says_where_it_cannot_go() {
    for grammar in [
        "e = e 'a' | 'b';",
        "s = 'a' 'b' | 'a' 'c';",
        "s = 'a' | @error('no') 'b';",
    ] {
        let printed = ll1gen(&["generate", "-", "--backend", "descent"], grammar);
        assert!(
            printed.status == 1
                && printed.err.contains("back end cannot")
                && printed.err.contains("stdin.ll:1:"),
            "{}",
            printed.err
        );
    }
}

#[test]
fn every_code_has_a_golden_and_a_section_in_the_manual() {
    let manual = std::fs::read_to_string(crate::support::here("../docs/diagnostics.md")).unwrap();
    let folders = ["goldens/diagnostics", "goldens/imports"].map(crate::support::here);
    let entries = folders
        .iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let goldens: String = entries
        .flat_map(|entry| std::fs::read_to_string(entry.unwrap().path()))
        .collect();
    for code in ll1gen::tooling::Code::ALL.iter().map(|code| code.name()) {
        assert!(
            manual.contains(&format!("| `{code}` |")) && goldens.contains(&format!("[{code}]: ")),
            "{code}"
        );
    }
}

#[test]
fn a_habit_from_elsewhere_is_told_what_to_write() {
    for (grammar, code, words) in [
        ("s = 'a' | '';", "empty-token", "write `ε`"),
        ("s = X; token X = /x/i;", "pattern", "write `/(?i)x/`"),
        (
            "s = X; token X = 'a' /x./gs;",
            "pattern",
            "write `/(?s)x./`",
        ),
        ("s = X; token X = /x/g;", "pattern", "remove `g`"),
        ("s = X; token X = /x/ i;", "undefined", "`i` is not defined"),
        (
            "s = c; c = 'x'; skip C = '#' c;",
            "misplaced",
            "`c` is a rule",
        ),
        ("s = 'a' !@adjacent 'b';", "syntax", "`@commit @adjacent`"),
        (
            "s = 'a' !@new_line 'b';",
            "syntax",
            "opposite is `@same_line`",
        ),
        ("s = 'a' &@same_line 'b';", "syntax", "remove the `&`"),
        ("flag f = on; s = !@if(f) 'b';", "syntax", "`@if(!name)`"),
        ("s = '{'; token '{' -> pop;", "syntax", "`token NAME = '{'`"),
        (
            "s = 'a'; mode m { skip / +/; }",
            "syntax",
            "`skip NAME = / +/`",
        ),
        (r"s = '\x89';", "syntax", r"only up to `\x7F`"),
        (r"s = '\x89';", "syntax", r"write `\u{89}`"),
        (r"s = '\x8g';", "syntax", "this escape is not valid"),
    ] {
        let drawn = refusal(grammar, code);
        assert!(drawn.contains(words), "{drawn}");
    }
}

#[test]
fn a_fragment_right_after_a_regex_is_no_flag() {
    assert!(build("s = X; token X = /x/i; fragment i = 'y';").accepts("xy"));
}

#[test]
fn a_guard_on_two_tokens_is_not_told_to_set_an_option() {
    let drawn = refusal(
        "option lookahead = any; s = !('a' 'b') 'a' 'c';",
        "misplaced",
    );
    assert!(
        drawn.contains("leave the guard out") && !drawn.contains("write `option"),
        "{drawn}"
    );
}

#[test]
fn a_check_that_succeeds_does_not_read_as_a_failure() {
    for grammar in ["e = e '+' 'x' | 'x';", "s = 'a'* 'b' | 'a'* 'c';"] {
        let printed = ll1gen(&["check", "-"], grammar);
        assert!(
            printed.status == 0 && !printed.out.contains("for no k"),
            "{}",
            printed.out
        );
    }
}

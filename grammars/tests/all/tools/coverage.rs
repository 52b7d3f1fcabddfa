//! `ll1gen test --coverage`.

use crate::support::{Folder, NAMES, Printed, ll1gen};

/// What `--coverage` prints for some inputs, which are valid or not, without the folder's path.
fn coverage(grammar: &str, inputs: &[&str]) -> String {
    let folder = Folder::new();
    let path = folder.file("g.ll", format!("{grammar}\n{NAMES}"));
    folder.file(
        "g.lltest",
        String::from_iter(inputs.iter().map(|input| format!("=== case\n{input}\n"))),
    );
    let Printed { status, out, err } = ll1gen(&["test", &path, "--update", "--coverage"], "");
    assert_eq!(status, 0, "{err}");
    let lines = out
        .lines()
        .skip(1)
        .map(|line| line.replace(&path, "") + "\n");
    lines.collect()
}

#[test]
fn each_unused_part_is_named_at_its_place_with_a_sentence() {
    let grammar =
        "s = 'f' _arguments? ';'* | 'g';\n_arguments = '(' (NAME | '_')+ ')';\nskip NOTE = /#.*/;";
    assert_eq!(
        coverage(grammar, &["f (a b)"]),
        r#":1:9: nothing leaves out the option `_arguments?`; this would:
    f
:1:21: nothing uses the token `";"`; this would:
    f ;
:1:21: nothing uses the option `';'*`; this would:
    f ;
:1:28: nothing uses the alternative `'g'`; this would:
    g
:1:28: nothing uses the token `"g"`; this would:
    g
:2:26: nothing uses the alternative `'_'`; this would:
    f ( _ )
:2:26: nothing uses the token `"_"`; this would:
    f ( _ )
:3:6: nothing uses the token `NOTE`; this would:
    f #
coverage: 10 of 18 alternatives, options and tokens
"#
    );
}

#[test]
fn guards_and_flags_tell_alternatives_apart_that_give_the_same_tree() {
    let guarded = coverage("s = (NAME (';' | @new_line !EOF | EOF))+;", &["a; b"]);
    assert!(
        guarded.starts_with(
            ":1:18: nothing uses the alternative `@new_line !EOF`; this would:\n    a\n    a\n"
        ),
        "{guarded}"
    );
    assert_eq!(guarded.matches("nothing").count(), 1);

    let flagged = coverage(
        "flag f = off; s = t | '!' t[+f]; t = @if(f) NAME | @if(!f) NAME;",
        &["! a"],
    );
    assert!(
        flagged.contains("`@if(!f) NAME`") && !flagged.contains("`@if(f) NAME`"),
        "{flagged}"
    );
}

#[test]
fn a_text_counts_if_its_only_errors_come_from_error_productions() {
    let grammar = "s = NAME '=' NAME | @error('no') NAME '==' NAME | @error('no') '!';";
    let printed = coverage(grammar, &["a == b", "a = "]);
    assert!(
        printed.contains("`NAME '=' NAME`") && printed.contains("'!'"),
        "{printed}"
    );
    assert!(
        !printed.contains("==") && !printed.contains("no sentence"),
        "{printed}"
    );
}

#[test]
fn a_choice_of_which_flags_leave_one_alternative_is_counted() {
    let grammar = "flag f = on; s = t[-f] | 'x' t; t = 'a' (@if(f) | !'b') ('b' | 'c');";
    assert_eq!(
        coverage(grammar, &["a c", "x a b"])
            .matches("nothing")
            .count(),
        0
    );
}

#[test]
fn an_optional_clause_must_be_left_out_too() {
    let grammar = "s = @any_order('a', 'b'?) '!' @any_order('c'?, 'd'?);";
    let printed = coverage(grammar, &["b a ! d c", "a b !"]);
    assert!(
        printed.starts_with(":1:21: nothing leaves out the option `'b'`; this would:\n    a !\n"),
        "{printed}"
    );
    assert_eq!(printed.matches("nothing").count(), 1, "{printed}");
    assert_eq!(
        coverage(grammar, &["b a ! d c", "a !"])
            .matches("nothing")
            .count(),
        0
    );
}

#[test]
fn a_token_that_runs_to_the_end_of_its_line_gets_a_line_of_its_own() {
    let printed = coverage("s = DOC? NAME; token DOC = /#.*/;", &["a"]);
    assert!(
        printed.contains("`DOC?`; this would:\n    #\n    a\n"),
        "{printed}"
    );
}

#[test]
fn a_part_of_another_entry_point_names_it() {
    let printed = coverage("start s, t; s = 'a'; t = 'b';", &[" a"]);
    assert!(
        printed.contains("`'b'`; with @start(t), this would:\n    b\n"),
        "{printed}"
    );
}

#[test]
fn a_part_that_no_text_can_use_gets_no_sentence() {
    let printed = coverage("s = NAME (@adjacent NAME)?;", &[" a"]);
    assert!(
        printed.contains("the option `(@adjacent NAME)?`, and no sentence was found that would\n"),
        "{printed}"
    );
}

#[test]
fn a_folder_of_real_files_counts_too() {
    let folder = Folder::new();
    let grammar = folder.file("g.ll", "s = ('a' | 'b' | 'c')+;");
    let files = folder.file("files/one", "a");
    folder.file("files/deep/two", "b".repeat(30_000));
    folder.file("files/.hidden", "c");
    folder.file("files/wrong", "cd");
    let printed = ll1gen(
        &[
            "test",
            &grammar,
            "--coverage",
            files.trim_end_matches("one"),
        ],
        "",
    );
    assert_eq!(printed.status, 0);
    assert_eq!(printed.out.matches("'c'").count(), 1);
    assert!(
        printed
            .out
            .ends_with("coverage: 5 of 7 alternatives, options and tokens\n")
    );
    assert!(
        printed.err.contains("wrong:1:2: ") && printed.err.ends_with("this text is not counted\n")
    );
    assert_eq!(
        ll1gen(&["test", &grammar, "--coverage", "absent"], "").status,
        2
    );
}

#[test]
fn the_cases_of_json_use_all_of_it() {
    let printed = ll1gen(&["test", "@json.ll", "--coverage"], "");
    assert!(
        printed
            .out
            .ends_with("failed\ncoverage: 31 of 31 alternatives, options and tokens\n")
    );
}

#[test]
fn each_unused_part_of_lua_gets_a_sentence() {
    let printed = ll1gen(&["test", "@lua.ll", "--coverage"], "");
    assert!(printed.out.matches("this would:").count() > 100);
    assert!(!printed.out.contains("no sentence"), "{}", printed.out);
}

//! `extend`, `override` and `option keywords = any_case;`.

use ll1gen::Language;

use crate::support::{Folder, NAMES, build, ll1gen, refusal, shape};

const BASE: &str = r"
helper = '(' NAME ')';
start program;
program = statement*;
statement = 'print' list<value> -> Print;
value = NAME | helper;
list<Item> = Item;
fragment LETTER = /[a-z]/;
token NAME = LETTER+;
skip SPACE = /\s+/;
";

/// A folder with `base.ll` and some more files, and the path of the last of those.
fn with_base(files: &[(&str, &str)]) -> (Folder, String) {
    let folder = Folder::new();
    let mut path = folder.file("base.ll", BASE);
    for (name, text) in files {
        path = folder.file(name, text);
    }
    (folder, path)
}

/// The grammar in the last of some files, which must draw no warning.
#[track_caller]
fn load(files: &[(&str, &str)]) -> Language {
    let (_folder, path) = with_base(files);
    let language = Language::load(path).unwrap();
    assert_eq!(Vec::from_iter(language.warnings()), [""; 0]);
    language
}

#[track_caller]
fn dialect(changes: &str) -> Language {
    load(&[("dialect.ll", &format!("import 'base.ll'; {changes}"))])
}

/// What `check` says of the last of some files, which must be refused.
#[track_caller]
fn complaint(files: &[(&str, &str)]) -> String {
    let (_folder, path) = with_base(files);
    let printed = ll1gen(&["check", &path], "");
    assert_eq!(printed.status, 1, "{}", printed.err);
    printed.err
}

fn accepts(language: &Language, text: &str) -> bool {
    language.parser().validate(text).is_ok()
}

#[test]
fn extend_adds_alternatives_to_a_rule_or_a_template() {
    let language = dialect(
        "extend statement = 'loop' block -> Loop; block = '{' statement* '}';
        extend list<Item> = '[' Item* ']';",
    );
    let tree = language.parser().parse("loop { print [a b] }").unwrap();
    assert_eq!(
        shape(&tree),
        "program[statement[loop block[{ statement[print [value[a] value[b] ]] }]]]"
    );
}

#[test]
fn override_replaces_a_rule_a_template_a_token_or_a_fragment() {
    for (change, valid, invalid) in [
        ("override value = '?';", "print ?", "print a"),
        ("override list<X> = X ',' X;", "print a, b", "print a"),
        ("override token NAME = /[A-Z]+/;", "print A", "print a"),
        (
            "override fragment LETTER = /[a-z-]/;",
            "print a-b",
            "print A",
        ),
        ("override skip SPACE = '_';", "print_a", "print a"),
    ] {
        let language = dialect(change);
        assert!(
            accepts(&language, valid) && !accepts(&language, invalid),
            "{change}"
        );
    }
}

#[test]
fn an_overridden_token_stays_in_its_modes() {
    let language = build(
        "s = OPEN WORD; token OPEN = '<' -> push(m); mode m { token WORD = 'a'; } override token WORD = 'b';",
    );
    assert!(language.accepts("<b") && !language.accepts("<a"));
}

#[test]
fn a_dialect_has_the_entry_points_of_its_base_unless_it_starts_with_its_own() {
    let root = |language: Language, text| {
        language
            .parser()
            .parse(text)
            .unwrap()
            .root()
            .rule()
            .to_string()
    };
    assert_eq!(
        root(dialect("extend value = number; number = '1';"), "print 1"),
        "program"
    );
    assert_eq!(
        root(
            dialect("file = program '.'; extend value = '1';"),
            "print 1."
        ),
        "file"
    );
    assert_eq!(
        root(
            dialect("override token NAME = 'x'; file = program '.';"),
            "."
        ),
        "file"
    );
    assert_eq!(
        root(dialect("start value, program; override value = '1';"), "1"),
        "value"
    );
    let files = [
        ("lists.ll", "pair<X> = X X;"),
        ("plain.ll", "first = second; second = 'a';"),
        (
            "one.ll",
            "import 'lists.ll'; import 'plain.ll'; extend second = pair<'b'>;",
        ),
        (
            "two.ll",
            "import 'one.ll'; extend second = third; third = 'c';",
        ),
    ];
    assert_eq!(root(load(&files), "c"), "first");
}

#[test]
fn a_file_changes_a_rule_as_that_file_sees_it() {
    let first = ("first.ll", "import 'base.ll'; extend value = '1';");
    let second = ("second.ll", "import 'first.ll'; override value = '2';");
    let beside = ("beside.ll", "import 'base.ll'; extend value = '3';");
    let accepted = |main| {
        let language = load(&[first, second, beside, ("main.ll", main)]);
        let values = "a1234".chars();
        String::from_iter(values.filter(|value| accepts(&language, &format!("print {value}"))))
    };
    assert_eq!(accepted("import 'first.ll'; extend value = '4';"), "a14");
    assert_eq!(accepted("import 'second.ll'; extend value = '4';"), "24");
    assert_eq!(
        accepted("import 'first.ll'; import 'beside.ll'; import 'second.ll'; start program;"),
        "23"
    );
    assert_eq!(
        accepted("import 'second.ll'; import 'beside.ll'; override value = '4';"),
        "4"
    );
}

#[test]
fn the_alternatives_of_an_imported_file_come_first() {
    let files = [
        ("plain.ll", "option ambiguity = first; s = 'a' -> Base;"),
        (
            "one.ll",
            "import 'plain.ll'; extend s = ('a' | 'b') -> One;",
        ),
        (
            "two.ll",
            "import 'one.ll'; extend s = ('a' | 'b' | 'c') -> Two;",
        ),
    ];
    let (_folder, path) = with_base(&files);
    let language = Language::load(path).unwrap();
    for (text, expected) in [("a", "Base"), ("b", "One"), ("c", "Two")] {
        let tree = language.parser().parse(text).unwrap();
        assert_eq!(tree.root().alternative(), Some(expected));
    }
}

#[test]
fn two_overrides_need_a_third_that_imports_both() {
    let left = ("left.ll", "import 'base.ll'; override value = 'l';");
    let right = ("right.ll", "import 'base.ll';\noverride value = 'r';");
    let both = "import 'left.ll'; import 'right.ll'; start program;";
    let drawn = complaint(&[left, right, ("main.ll", both)]);
    assert!(
        drawn.contains("overridden twice")
            && drawn.contains("right.ll:2:10")
            && drawn.contains("left.ll:1:"),
        "{drawn}"
    );
    let settled = load(&[
        left,
        right,
        ("main.ll", &format!("{both} override value = 'm';")),
    ]);
    assert!(accepts(&settled, "print m"));
    refusal("s = 'a'; override s = 'b'; override s = 'c';", "duplicate");
}

#[test]
fn a_mistake_is_shown_in_the_file_that_has_it() {
    for (change, expected) in [
        ("extend valeu = '1';", "did you mean `value`?"),
        (
            "override token NUMBER = '1';",
            "import the file that defines it",
        ),
        ("extend NAME = '1';", "`override token NAME = ...;`"),
        ("extend token NAME = '1';", "only a rule can be extended"),
        ("override token value = '1';", "`override value = ...;`"),
        ("extend list<X> = X X;", "repeat the parameters"),
        ("extend value @shown('it') = '1';", "with `override`"),
        ("extend value = number;", "`number` is not defined"),
        ("value = '1';", "write `extend` before its name"),
        ("token NAME = '1';", "write `override`"),
        ("import 'base.ll' as base;", "`extend rule = ...;`"),
    ] {
        let drawn = complaint(&[("dialect.ll", &format!("import 'base.ll';\n{change}"))]);
        assert!(
            drawn.contains(expected) && drawn.contains("dialect.ll:2:"),
            "{change}\n{drawn}"
        );
    }
}

#[test]
fn a_conflict_between_a_base_and_its_dialect_shows_both_files() {
    let drawn = complaint(&[(
        "dialect.ll",
        "import 'base.ll';\nextend statement = 'print' NAME -> Short;",
    )]);
    assert!(
        drawn.contains("error[conflict]")
            && drawn.contains("base.ll:")
            && drawn.contains("dialect.ll:"),
        "{drawn}"
    );
}

#[test]
fn the_report_shows_each_change_and_a_transformation_refuses_to_split_a_rule() {
    let (_folder, path) = with_base(&[("dialect.ll", "import 'base.ll'; extend value = '1';")]);
    let report = ll1gen(&["report", &path], "").out;
    assert!(
        report.contains("value = NAME | helper;\nextend value ="),
        "{report}"
    );
    let printed = ll1gen(
        &["transform", "-", "--left-recursion"],
        "s = 'a'; extend s = s 'b';",
    );
    assert!(
        printed.err.contains("is made with `extend` or `override`"),
        "{}",
        printed.err
    );
}

#[test]
fn the_words_extend_override_and_use_can_still_name_rules() {
    let language = build(
        "extend = override use; override = 'a'; use = 'b'; extend extend = 'c'; override use = 'd';",
    );
    assert!(language.accepts("ad") && language.accepts("c") && !language.accepts("ab"));
}

#[test]
fn keywords_in_any_case_are_every_literal_with_a_letter() {
    let language = build(&format!(
        "option keywords = any_case; soft 'from'; reserved 'goto'; left 'or';
        s = 'select' e FROM NAME; e = e 'or' e | HEX | NAME; token FROM = 'from'; token HEX = '0x' /[0-9a-f]+/; {NAMES}"
    ));
    assert_eq!(
        language.tokens("SELECT 0Xa Or b fRoM"),
        "select HEX or NAME FROM"
    );
    assert!(language.accepts("Select a From FROM"));
    assert!(
        build(&format!(
            "option keywords = any_case; soft 'type'; s = 'TYPE' NAME; {NAMES}"
        ))
        .accepts("type type")
    );
    // A regex keeps its own case.
    assert!(!language.accepts("select 0xA from b") && !language.accepts("select GOTO from b"));
    refusal("option keywords = upper; s = 'a';", "option");
}

#[test]
fn a_level_that_repeats_an_imported_operator_goes_to_its_place() {
    let files = [
        (
            "sums.ll",
            "left '+'; left '*'; prefix '-'; e = e ('+' | '*') e | '-' e | 'x';",
        ),
        (
            "one.ll",
            "import 'sums.ll'; left '|'; left '+'; left '&'; left '%' '*'; extend e = e ('|' | '&' | '%') e;",
        ),
        (
            "two.ll",
            "import 'one.ll'; left '%'; right '^'; left '!'; extend e = e ('^' | '!') e;",
        ),
    ];
    let language = load(&files);
    let grouped = |text: &str| shape(&language.parser().parse(text).unwrap()).replace("e[x]", "x");
    assert_eq!(
        grouped("x|x+x&x*x^x!-x"),
        "e[x | e[x + e[x & e[x * e[x ^ e[x ! e[- x]]]]]]]"
    );
    assert_eq!(
        grouped("-x!x^x*x&x+x|x"),
        "e[e[e[e[e[e[e[- x] ! x] ^ x] * x] & x] + x] | x]"
    );
    assert_eq!(grouped("x%x*x%x"), "e[e[e[x % x] * x] % x]");
    for level in ["left '+' '*';", "right '+';"] {
        let drawn = complaint(&[files[0], ("bad.ll", &format!("import 'sums.ll';\n{level}"))]);
        assert!(
            drawn.contains("twice") && drawn.contains("bad.ll:2:"),
            "{drawn}"
        );
    }
}

#[test]
fn levels_and_entry_points_do_not_depend_on_the_order_of_imports() {
    let sums = ("sums.ll", "left '+'; left '*'; e = e ('+' | '*') e | 'x';");
    let loose = (
        "loose.ll",
        "import 'sums.ll'; start top; left '?'; left '*' '%'; top = e ';'; extend e = e ('?' | '%') e;",
    );
    let twin = ("twin.ll", "left '*' '%'; extend e = 'y';");
    for imports in [
        "import 'sums.ll'; import 'loose.ll';",
        "import 'loose.ll'; import 'sums.ll';",
    ] {
        let main = format!("{imports} import 'twin.ll'; extend e = 'z';");
        let language = load(&[sums, loose, twin, ("main.ll", &main)]);
        let tree = language.parser().parse("x?y+z%x;").unwrap();
        assert_eq!(shape(&tree), "top[e[e[x] ? e[e[y] + e[e[z] % e[x]]]] ;]");
    }
    let drawn = complaint(&[sums, ("turned.ll", "import 'sums.ll'; left '*'; left '+';")]);
    assert!(drawn.contains("cannot change the order"), "{drawn}");
}

#[test]
fn an_overridden_token_keeps_its_place_among_ties() {
    let language = load(&[
        (
            "ties.ll",
            "option ties = first; s = HEX | WORD; token HEX = /[0-9a-f]+/; token WORD = /[a-z]+/;",
        ),
        (
            "dialect.ll",
            "import 'ties.ll'; override token WORD = /[a-z_]+/;",
        ),
    ]);
    let tree = language.parser().parse("abc").unwrap();
    assert_eq!(tree.root().first_token().unwrap().name(), "HEX");
}

#[test]
fn an_override_does_not_hide_that_the_base_is_never_reached() {
    let text = "import 'base.ll'; override token NAME = 'x'; number = '1'; extend value = number;";
    let (_folder, path) = with_base(&[("dialect.ll", text)]);
    let printed = ll1gen(&["check", &path], "");
    assert!(
        printed.err.contains("the rule `program` is never used"),
        "{}",
        printed.err
    );
}

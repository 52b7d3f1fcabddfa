//! A module's quick path reads a token that a `contextual` one may beat, if it sees that no such rival fits. A
//! `Language` has no quick path, so it is the oracle.

use crate::user::User;

const ALPHABET: [char; 5] = ['a', '/', ';', '(', '\n'];
const LONGEST: usize = 6;

/// Every text over the alphabet, up to the longest.
fn texts() -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut index = 0;
    while let Some(text) = texts.get(index).filter(|text| text.len() < LONGEST) {
        texts.extend(ALPHABET.map(|last| format!("{text}{last}")));
        index += 1;
    }
    texts
}

#[track_caller]
fn assert_module_agrees(rules: &str) {
    let grammar = format!(r"{rules} contextual R; token R = /\/a*\//; skip LINE = '\n';");
    let language = ll1gen::Language::from_text("g.ll", &grammar).unwrap();
    let user = User::new().with_grammar("g.ll", &grammar);
    let texts = texts();
    std::fs::write(user.folder().join("texts"), texts.join("|")).unwrap();
    let program = r#"ll1gen_runtime::include_grammar!(mod g);
        fn main() {
            for text in include_str!("texts").split('|') {
                println!("{:?}", g::parse(text).map(|tree| tree.to_string()).map_err(|error| error.span()));
            }
        }"#;
    let printed = user.run(program).unwrap();
    assert_eq!(printed.lines().count(), texts.len());
    for (text, found) in texts.iter().zip(printed.lines()) {
        let tree = language.parse(text).map(|tree| tree.to_string());
        let expected = format!("{:?}", tree.map_err(|error| error.span()));
        assert_eq!(found, expected, "{text:?}");
    }
    // Some tree has the rival, and some tree has the contested token.
    assert!(printed.contains(" R ") && printed.contains(r#" \"/\""#));
}

#[test]
fn a_rival_may_fit_only_after_some_rules_have_ended() {
    assert_module_agrees("s = (sum ';' | '(' sum R)*; sum = item ('/' item)*; item = 'a' 'a'?;");
}

#[test]
fn a_rival_may_fit_only_on_a_new_line() {
    assert_module_agrees("s = item*; item = 'a' ('/' 'a')* (@commit @new_line R)? ';' | R;");
}

#[test]
fn a_rival_may_fit_inside_a_lookahead() {
    assert_module_agrees("s = (first | second)*; first = 'a' R; second = 'a' '/' ';' | '(' '/';");
}

#[test]
fn a_token_and_its_rival_may_lead_a_lookahead_to_the_same_outcome() {
    let rules = "s = (call | item ('/' | R) | '(' item ';')*; call = 'a' '('; item = 'a';";
    assert_module_agrees(rules);
}

#[test]
fn a_rival_may_fit_only_an_outcome_that_a_preference_drops() {
    assert_module_agrees(
        "s = (item '/' | '(' item R)*; item = @prefer short | long; short = 'a'; long = 'a' R ';';",
    );
}

#[test]
fn a_contested_token_is_counted_by_layout() {
    assert_module_agrees(
        "layout NL IN OUT ignore '(' ';'; s = (line NL)*; line = ('a' '/'? | '(' R? ';')+;",
    );
}

#[test]
fn a_contested_token_still_switches_modes() {
    assert_module_agrees(
        "s = ('a' SLASH? 'a'* END? | '(' R)*; token SLASH = '/' -> push(inner); mode inner { token END = ';' -> pop; }",
    );
}

#[test]
fn a_token_at_the_start_of_a_line_beats_one_whose_contextual_rival_does_not_fit() {
    assert_module_agrees(r"s = ('a' '/'* | '(' R | HEAD | ';')*; token HEAD = /^\/;/;");
}

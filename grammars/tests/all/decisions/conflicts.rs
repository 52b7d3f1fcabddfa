//! What builds though it is not LL(1), and what is said when a grammar does not build.

use crate::support::{build, drawn, ll1gen, refusal, try_build};

#[test]
fn a_rule_is_copied_where_its_decision_needs_the_calling_context() {
    let grammar = "S -> a A a a | b A b a\nA -> b | ε\n";
    let verdict = ll1gen(&["check", "-", "--max-k", "2", "--format", "json"], grammar).json();
    assert_eq!(
        (&verdict["ok"], &verdict["least_k"]),
        (&true.into(), &serde_json::Value::Null)
    );
    let language = build("option lookahead = 2; S = 'a' A 'a' 'a' | 'b' A 'b' 'a'; A = 'b' | ε;");
    assert_eq!(
        ["abaa", "bba", "bbba"].map(|text| language.shape(text)),
        ["S[a A[b] a a]", "S[b A[] b a]", "S[b A[b] b a]"]
    );
}

#[test]
fn rules_with_an_unbounded_common_prefix_are_substituted_and_keep_their_nodes() {
    let language = build("s = p | q; p = x 'a'; q = x 'b'; x = '(' x ')' | ε;");
    assert_eq!(language.shape("(())b"), "s[q[x[( x[( x[] )] )] b]]");
}

#[test]
fn a_wide_common_prefix_makes_no_sets_of_tuples() {
    let tokens: Vec<_> = (1..=50).map(|index| format!("'t{index};'")).collect();
    // There are 50^16 tuples, so any answer at all shows that none were listed.
    let grammar = format!("s = x 'a' | x 'b'; x = ({})*;", tokens.join(" | "));
    let verdict = ll1gen(
        &["check", "-", "--max-k", "16", "--format", "json"],
        &grammar,
    )
    .json();
    assert_eq!(
        (&verdict["ok"], &verdict["least_k"]),
        (&true.into(), &serde_json::Value::Null)
    );
}

#[test]
fn left_recursion_behind_an_optional_is_seen_and_its_cycle_named() {
    let grammar = "a = 'x'? b; b = a 'y' | 'z';";
    assert!(refusal(grammar, "conflict").contains("left-recursive: a -> b -> a"));
    assert!(
        ll1gen(&["check", "-", "--strict"], grammar)
            .err
            .contains("hidden left recursion: a -> b -> a")
    );
    assert!(refusal("a = e a 'y' | 'z'; e = ε;", "left-recursion").contains("a -> a"));
}

#[test]
fn prefer_gives_the_else_to_the_nearest_if() {
    let language = build("s = 'i' s (@prefer 'e' s)? | 'a';");
    assert_eq!(language.shape("iiaea"), "s[i s[i s[a] e s[a]]]");
    assert!(refusal("s = 'i' s ('e' s)? | 'a';", "conflict").contains("write (@prefer 'e' s)?"));
}

#[test]
fn prefer_settles_only_its_own_conflict() {
    refusal(
        "s = 'i' s (@prefer 'e' s)? | p | q; p = 'a'; q = 'a';",
        "conflict",
    );
}

#[test]
fn a_prefer_that_hides_an_alternative_is_an_error_and_an_idle_one_a_warning() {
    refusal("s = @prefer p | q; p = 'a'; q = 'a';", "unreachable");
    assert!(
        drawn(&try_build("s = @prefer 'a' | 'b';").1)
            .contains("warning[unused]: this `@prefer` settles nothing")
    );
}

#[test]
fn a_mark_that_keeps_another_from_winning_is_not_called_idle() {
    let warnings = |rules: &str| {
        let (language, run) = try_build(&format!("option ambiguity = first; {rules}"));
        assert!(language.is_some(), "{}", drawn(&run));
        drawn(&run).matches("settles nothing").count()
    };
    for rules in [
        "s = (@prefer a)? b?; a = 'x'; b = @prefer 'x';",
        "s = @commit 'a' 'b' | @commit 'a' 'c';",
        "s = @prefer 'k'? '-' -> A | @prefer '-'+ -> B;",
        "soft 'k'; s = @commit N '.' | @commit 'k' '!'; token N = /[a-z]+/;",
    ] {
        assert_eq!(warnings(rules), 0, "{rules}");
    }
    assert_eq!(warnings("s = @commit 'a' 'b' | @commit 'c' | 'd';"), 2);
    assert_eq!(warnings("s = @prefer 'a' 'b' | @commit 'c' 'a';"), 2);
}

#[test]
fn a_conflict_says_whether_more_lookahead_would_do() {
    let drawn = refusal(
        "option lookahead = 1; s = p 'a' 'b' | q 'a' 'c'; p = 'x'; q = 'x';",
        "conflict",
    );
    assert!(
        drawn.contains("3 tokens of lookahead decide it") && !drawn.contains("ambiguous"),
        "{drawn}"
    );
    let drawn = refusal("s = p 'a'* 'b' | q 'a'* 'c'; p = 'x'; q = 'x';", "conflict");
    assert!(
        drawn.contains("no lookahead up to 16") && !drawn.contains("is ambiguous"),
        "{drawn}"
    );
}

#[test]
fn an_example_is_not_led_through_a_call_that_cannot_end() {
    for grammar in [
        "s = (a ';')*; a = 'a' b 'a' -> A | ε -> E; b = b+ (a 'a')? b -> L | a 'b' -> B;",
        "right '?'; left ':'; left '!';
        e = e '?' e ':' k? e -> C | e ':' e -> D | t ':' 'y' -> F | 'x' 'x' 'x' -> X;
        t = t ':' t -> P | 'z' -> Z | e '!' -> B; k = m | n; m = 'k'; n = 'k';",
    ] {
        let (language, run) = crate::support::try_build_unadvised(grammar);
        assert!(language.is_none() && crate::support::drawn(&run).contains("error[conflict]"));
    }
}

//! The rules of `docs/meaning.md`, each on small grammars, in every mode in which those build.

use ll1gen_grammars::rust;
use ll1gen_reference::random::Mode;
use ll1gen_reference::{Agreement, Judge, Reference, outcome};
use ll1gen_runtime::ErrorKind;

use crate::support::{Language, assert_linear, build, drawn, refusal, try_build};

const TOKENS: &str = r"token N = /[a-z]+/; skip SPACE = /\s+/;";
const ANY: &[Mode] = &[Mode::Any, Mode::First, Mode::Unordered];
const FIRST: &[Mode] = &[Mode::First];

fn text(mode: Mode, rules: &str) -> String {
    format!("{} {rules} {TOKENS}", mode.option())
}

/// Asserts that the parser gives a tree for a sentence, and that the reference interpreter agrees.
#[track_caller]
fn assert_tree(modes: &[Mode], rules: &str, sentence: &str, tree: &str) {
    for &mode in modes {
        let grammar = text(mode, rules);
        let parsed = outcome(build(&grammar).parser().parse(sentence));
        assert_eq!(parsed.as_deref(), Ok(tree), "{grammar}");
        let reference = Reference::new(&grammar);
        let agreement = Judge::new(&reference, mode, false).check(sentence, &parsed);
        assert_eq!(agreement, Ok(Agreement::Tree), "{grammar}");
    }
}

fn language(mode: Mode, rules: &str) -> Language {
    build(&text(mode, rules))
}

#[test]
fn a_prefer_that_is_in_neither_tree_plays_no_part() {
    let rules = "s = q -> A | p -> B | @prefer p '!' -> C; p = 'a' | 'b'; q = 'a' | 'c';";
    for mode in [Mode::Bounded, Mode::Any, Mode::Unordered] {
        assert!(refusal(&text(mode, rules), "conflict").contains("`s` is ambiguous"));
    }
    assert_tree(FIRST, rules, "a", "s:A[q[a]]");
    assert_tree(FIRST, rules, "a !", "s:C[p[a] !]");
}

#[test]
fn a_prefer_wins_although_its_alternative_shares_a_call() {
    let rules = "p = q -> A | @prefer q? 'c' -> B; q = 'c';";
    assert_tree(FIRST, rules, "c", "p:B[c]");
    assert!(!drawn(&try_build(&text(Mode::First, rules)).1).contains("settles nothing"));
}

#[test]
fn a_prefer_wins_however_deep_it_is() {
    for (marks, modes) in [("'-'*", FIRST), ("", &Mode::ALL)] {
        let rules = format!("e = n ':' n | n; n = p {marks}; p = @prefer pat | N; pat = N ':' n;");
        assert_tree(modes, &rules, "a:b", "e[n[p[pat[N(a) : n[p[N(b)]]]]]]");
    }
    let rules = "s = a | b; a = 'x' | 'y'; b = @prefer 'x' | 'z';";
    assert_tree(&Mode::ALL, rules, "x", "s[b[x]]");
}

#[test]
fn a_rule_that_may_enter_a_prefer_wins_only_where_it_does() {
    let rules = "s = a | b; a = 'x' N* 'y'?; b = @prefer 'x' N* 'y' -> Marked | 'x' N+ -> Plain;";
    assert_tree(
        FIRST,
        rules,
        "x k l m n o p y",
        "s[b:Marked[x N(k) N(l) N(m) N(n) N(o) N(p) y]]",
    );
    assert_tree(
        FIRST,
        rules,
        "x k l m n o p",
        "s[a[x N(k) N(l) N(m) N(n) N(o) N(p)]]",
    );
}

#[test]
fn a_prefer_counts_after_a_rule_has_returned() {
    assert_tree(
        &Mode::ALL,
        "s = t (@prefer 'x')?; t = 'a' 'x'?;",
        "a x",
        "s[t[a] x]",
    );
}

#[test]
fn of_two_prefers_the_one_on_the_choice_itself_wins() {
    let inner = "s[if s[if s[N(a)] else s[N(b)]]]";
    for rules in [
        "s = 'if' s (@prefer 'else' s)? | N;",
        "s = 'if' s | @prefer 'if' s 'else' s | N;",
        "s = @prefer 'if' s 'else' s | 'if' s | N;",
    ] {
        assert_tree(&Mode::ALL, rules, "if if a else b", inner);
    }
    let nested = "s = @prefer (a | @prefer b) | c; a = N | '1'; b = N; c = N | '2';";
    assert_tree(&Mode::ALL, nested, "x", "s[b[N(x)]]");
}

#[test]
fn brackets_labels_and_templates_do_not_move_the_dangling_else() {
    let inner = "s[if s[if s[N(a)] else s[N(b)]]]";
    for rules in [
        "s = ('if' s) | @prefer ('if' s) 'else' s | N;",
        "s = 'if' s | @prefer 'if' (s 'else') s | N;",
        "s = 'if' s | (@prefer 'if' s 'else' s) | N;",
        "s = 'if' yes:s | @prefer head:('if' s) 'else' s | N;",
        "s = head<s> | @prefer head<s> 'else' s | N; head<X> = 'if' X;",
        "s = head<s> | @prefer 'if' s 'else' s | N; head<X> = 'if' X;",
        "s = 'if' s | full<s> | N; full<X> = @prefer 'if' X 'else' X;",
    ] {
        assert_tree(&Mode::ALL, rules, "if if a else b", inner);
    }
}

#[test]
fn a_repetition_can_add_to_a_shorter_alternative() {
    for longer in ["s s", "s{2}", "s s+", "s+", "s{1,2}", "s{1,20}"] {
        let rules = format!("s = 'if' s | @prefer 'if' {longer} '!' | N;");
        assert_tree(
            FIRST,
            &rules,
            "if if a b !",
            "s[if s[if s[N(a)] s[N(b)] !]]",
        );
    }
}

#[test]
fn alternatives_are_compared_after_their_flags_are_settled() {
    let rules = "flag f = on; s = @if(f) 'if' s | @prefer ('if' s)[+f] 'else' s | N;";
    let inner = "s[if s[if s[N(a)] else s[N(b)]]]";
    assert_tree(&Mode::ALL, rules, "if if a else b", inner);
}

#[test]
fn an_earlier_prefer_goes_before_one_in_a_shared_call() {
    let rules = "s = t 'z' -> Late | @prefer t 'y' 'z' -> Early; t = 'x' (@prefer 'y')?;";
    assert_tree(ANY, rules, "x y z", "s:Early[t[x] y z]");
    let warning = drawn(&try_build(&text(Mode::Bounded, rules)).1);
    assert!(warning.contains("rejected: x y z"), "{warning}");
}

#[test]
fn a_later_prefer_settles_a_conflict_but_does_not_overrule_order() {
    let rules = "s = 'a' b -> A | 'a' (@prefer c) -> B; b = 'x' | 'y'; c = 'x';";
    assert_tree(&[Mode::Bounded, Mode::Any], rules, "a x", "s:B[a c[x]]");
    assert_tree(FIRST, rules, "a x", "s:A[a b[x]]");
}

#[test]
fn a_commit_at_the_start_of_another_is_a_part_of_that() {
    let rules = "s = N '.' | @commit (@commit t | N '!') '?'; t = N | '1';";
    let (language, run) = try_build(&text(Mode::First, rules));
    assert!(drawn(&run).contains("this `@commit` settles nothing"));
    assert!(!language.unwrap().accepts("x ."));
    assert_tree(FIRST, rules, "x ! ?", "s[N(x) ! ?]");
}

#[test]
fn a_row_of_parts_that_can_be_empty_is_explored_within_the_budget() {
    let language = build(
        "option ambiguity = first; option lookahead = 1; s = 'd' (r | 'x'){0,40} r 'b';
        r = @prefer 'a' -> One | @prefer (@prefer 'a' 'a')? -> Two | @prefer -> Empty;",
    );
    assert!(language.accepts("daab") && language.accepts("daaaaaab"));
}

#[test]
fn a_soft_keyword_that_is_read_as_a_name_gets_the_tree_of_any_name() {
    let rules = "soft 'k'; s = @prefer a | b; a = N; b = N | 'k' '1';";
    assert_tree(&Mode::ALL, rules, "x", "s[a[N(x)]]");
    assert_tree(&Mode::ALL, rules, "k", "s[a[N(k)]]");
    assert_tree(&Mode::ALL, rules, "k 1", "s[b[k 1]]");
}

#[test]
fn a_keyword_beats_a_name_however_far_from_the_choice() {
    let rules = "soft 'k'; s = a | b; a = '1'* N; b = '1'* 'k';";
    assert_tree(ANY, rules, "1 1 1 1 1 1 1 k", "s[b[1 1 1 1 1 1 1 k]]");
    let language = language(Mode::First, rules);
    assert_linear(1_250, |count| {
        let far = format!("{}k", "1 ".repeat(count));
        assert!(language.shape(&far).starts_with("s[b["));
    });
}

#[test]
fn a_soft_keyword_that_loses_a_sentence_is_warned_of() {
    let rules = "soft 'k'; s = 'k' e '1' | N e '2'; e = '(' e ')' | N;";
    let warning = drawn(&try_build(&text(Mode::Bounded, rules)).1);
    assert!(
        warning.contains("warning[loses]: this soft keyword")
            && warning.contains("rejected: k ( ( a ) ) 2"),
        "{warning}"
    );
    // Here the keyword fits only as a name, and it wins on the lookahead of another caller of `e`.
    let as_name = text(
        Mode::Bounded,
        "soft 'k'; s = e 'k'?; e = 'a' e '-' | N | N '-' N;",
    );
    assert!(drawn(&try_build(&as_name).1).contains("warning[loses]: this soft keyword"));
    assert_tree(ANY, rules, "k ((x)) 2", "s[N(k) e[( e[( e[N(x)] )] )] 2]");
}

#[test]
fn a_token_competes_only_where_its_guards_hold() {
    for declaration in ["contextual R;", "option lexer = contextual;"] {
        let rules =
            format!(r"{declaration} s = N (@adjacent R | '/' N '/'); token R = /\/[a-z]\//;");
        assert_tree(&Mode::ALL, &rules, "x /a/", "s[N(x) / N(a) /]");
        assert_tree(&Mode::ALL, &rules, "x/a/", "s[N(x) R(/a/)]");
    }
}

#[test]
fn a_split_token_is_decided_however_far_away_that_is() {
    let language = language(Mode::Any, "split '>>'; s = '>>' N* '1' | '>' '>' N* '2';");
    let check = |names| {
        let tokens = |last| language.shape(&format!(">> {}{last}", "x ".repeat(names)));
        assert!(tokens(1).starts_with("s[>> ") && tokens(2).starts_with("s[> > "));
    };
    check(0);
    check(198);
    assert_linear(5_000, check);
}

#[test]
fn split_tokens_whose_readings_multiply_are_followed_together() {
    let language = language(Mode::Any, "split '>>'; s = '>>' s '1' | '>' '>' s '2' | N;");
    let text = format!("{}x{}", ">> ".repeat(60), " 2 1".repeat(30));
    assert!(language.shape(&text).starts_with("s[>> s[> > s[>> "));
}

/// Each `<<` may also open a qualified path, and only the `;` rules that out.
#[test]
fn a_chain_of_split_tokens_parses_until_its_steps_run_out() {
    let shifts = |count| format!("fn f() {{ x = a{}; }}", " << b".repeat(count));
    assert!(rust::parse(&shifts(250)).is_ok());
    assert_linear(1_250, |count| {
        let error = rust::parse(&shifts(count)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    });
    let (_, errors) = rust::parse_recovering(&shifts(5_000));
    assert_eq!(
        Vec::from_iter(errors.iter().map(|error| error.kind())),
        [ErrorKind::Limit]
    );
}

#[test]
fn a_leading_flag_does_not_move_the_dangling_else() {
    let flag = "flag f = leading; top = s[+f]; k = 'i' | @if(f) 'j';";
    for rule in [
        "s = 'l'? k s | @prefer 'l'? k s 'e' s | N;",
        "s = 'l'? (k s | @prefer k s 'e' s) | N;",
    ] {
        let tree = "top[s[k[j] s[k[i] s[N(x)] e s[N(y)]]]]";
        assert_tree(&Mode::ALL, &format!("{flag} {rule}"), "j i x e y", tree);
    }
}

#[test]
fn many_marked_alternatives_with_one_prefix_build() {
    let mark = |index: usize| ["", "@prefer"][index % 2];
    let alternatives = (0..600).map(|index| format!("{} 'a' 'b' 't{index}'", mark(index)));
    let rule = format!("s = {};", Vec::from_iter(alternatives).join(" | "));
    assert!(language(Mode::Bounded, &rule).accepts("a b t7"));
}

#[test]
fn a_leading_flag_reaches_only_the_call_that_comes_first() {
    let cases = [
        ("q q", "b c", "b b"),
        ("q+", "b c c", "c c"),
        ("q*", "b c", "b b"),
        ("q{2}", "b c", "b b"),
        ("'a'? q", "b", "c"),
        ("'a'? q", "a c", "a b"),
        ("'a' @if(f) q", "a c", "a b"),
        ("'a' (q q)[+f]", "a b c", "a c c"),
    ];
    for (body, sentence, wrong) in cases {
        let rules = format!(
            "flag f = leading; s = r[+f] | '!' q; r = {body}; q = @if(f) 'b' | @if(!f) 'c';"
        );
        let language = language(Mode::Bounded, &rules);
        assert!(
            language.accepts(sentence) && !language.accepts(wrong),
            "{body}"
        );
        let reference = Reference::new(&text(Mode::Bounded, &rules));
        let is_sentence = |text| !reference.read(text).unwrap().readings.is_empty();
        assert!(is_sentence(sentence) && !is_sentence(wrong), "{body}");
    }
}

#[test]
fn a_leading_flag_passes_over_the_empty_copies_of_any_count() {
    for count in ["{2,4}", "{2,18}", "{2,20}"] {
        let rules = format!(
            "flag f = leading; s = r[+f]; r = (q | @new_line){count} '!'; q = @if(f) 'b' | @if(!f) 'c';"
        );
        let language = language(Mode::First, &rules);
        assert_eq!(language.shape("\nb !"), "s[r[q[b] !]]", "{count}");
        assert!(language.accepts("\n!") && language.accepts("\nb c !"));
        assert!(!language.accepts("\nc !") && !language.accepts("b !"));
    }
}

#[test]
fn an_ambiguity_that_is_missed_gets_the_first_tree_in_a_grammar_of_any_size() {
    // The two trees meet only after 2,048 tokens, which is more than the search for an ambiguity follows.
    let mut rules =
        "start s, unrelated; s = t 'y' _u11 -> Short | t _w11 -> Long; t = 'x' 'y' | 'x';"
            .to_string();
    for name in ["_u", "_w"] {
        rules += &format!("{name}0 = 'z';");
        rules
            .extend((0..11).map(|half| format!("{name}{} = {name}{half} {name}{half};", half + 1)));
    }
    let sentence = format!("x y {}", "z ".repeat(2_048));
    for size in [1, 700] {
        let rules = format!("{rules} unrelated = {};", "N ".repeat(size));
        let tree = outcome(language(Mode::Any, &rules).parser().parse(&sentence));
        assert!(tree.unwrap().starts_with("s:Short[t[x] y"));
        // Either tree is allowed here. This one shows that the order above was not kept by chance.
        let tree = outcome(language(Mode::Unordered, &rules).parser().parse(&sentence));
        assert!(tree.unwrap().starts_with("s:Long[t[x y]"));
    }
}

#[test]
fn bounded_lookahead_decides_by_a_chain_that_nonassoc_refuses() {
    let rules = "nonassoc '<'; s = e ';' | t N ';'; t = N ('<' t '>')?; e = e '<' e | N;";
    assert_tree(&Mode::ALL, rules, "a<b;", "s[e[e[N(a)] < e[N(b)]] ;]");
    let nested = "s[t[N(a) < t[N(b) < t[N(c)] >] >] N(d) ;]";
    assert_tree(&Mode::ALL, rules, "a<b<c>> d;", nested);
    assert_eq!(language(Mode::Bounded, rules).error("a<b<c;").span(), 5..6);
}

#[test]
fn an_operand_takes_a_tighter_operator_although_a_caller_has_that_token_too() {
    // The first alternative makes the generator substitute `e` into `s`.
    let rules = "s = '(' e ')' '!' | e '+' 'b' | e; e = N | '-' e | e '+' e | '(' e ')'; prefix '-'; nonassoc '+';";
    assert_tree(&Mode::ALL, rules, "- c + c", "s[e[- e[e[N(c)] + e[N(c)]]]]");
    assert_tree(&Mode::ALL, rules, "- c + b", "s[e[- e[N(c)]] + b]");
    for mode in Mode::ALL {
        assert!(!language(mode, rules).accepts("- c + c + c"));
    }
}

#[test]
fn nonassoc_refuses_only_a_chain_of_its_own_operators() {
    let rules = "nonassoc '<'; s = e '<' 'end'; e = e '<' e | 'x';";
    assert_tree(&Mode::ALL, rules, "x < x < end", "s[e[e[x] < e[x]] < end]");
    let rules = "left '+'; nonassoc '<'; s = e '<' '('* 'end' | e; e = e '+' e | e '<' e | '(' e ')' | 'x';";
    for &mode in ANY {
        let language = language(mode, rules);
        assert!(language.accepts("x + x < x < (((((( end"));
        assert_eq!(language.error("x + x < x < ((((((x))))))").span(), 18..19);
        assert_eq!(language.error("(x < x < x)").span(), 7..8);
    }
}

//! `split` and `contextual`: tokens that the parser has a say in.

use proptest::collection::vec;
use proptest::sample::select;

use crate::modern;
use crate::quoted::{self, Span, Token};
use crate::support::earley::{Bnf, Symbol};
use crate::support::{
    NAMES, assert_linear, assert_lossless, build, drawn, for_cases, ll1gen, on_small_stack,
    refusal, shape, try_build,
};

fn texts(text: &str) -> String {
    let tree = modern::parse(text).unwrap();
    Vec::from_iter(tree.walk().tokens().map(|token| token.text())).join(" ")
}

#[test]
fn a_split_token_is_its_parts_in_a_type_and_whole_in_an_expression() {
    assert_eq!(
        texts("let a: v<v<t>> = b >> c"),
        "let a : v < v < t > > = b >> c"
    );
    assert_eq!(
        texts("let a: v<v<t>>= b >>= c >= d"),
        "let a : v < v < t > > = b >>= c >= d"
    );
    assert_eq!(
        texts("let a: v<v<v<&&t>>> = b"),
        "let a : v < v < v < & & t > > > = b"
    );
    assert!(
        shape(&modern::parse("a < b >> c").unwrap()).contains("expr[a] < expr[expr[b] >> expr[c]]")
    );
    assert!(modern::validate("a > > b").is_err() && modern::validate("let let = a").is_err());
}

#[test]
fn where_both_readings_last_the_whole_token_wins() {
    assert_eq!(
        texts("let a = &&b && c && &&d"),
        "let a = & & b && c && & & d"
    );
    assert_linear(750, |count| {
        let long = vec!["a"; count].join(" && ");
        assert_eq!(texts(&long), long);
    });
}

const GENERIC_CALLS: &str = "option ambiguity = first; split '>>'; left '<' '>'; left '>>';
    e = @prefer NAME '<' type '>' '(' ')' | e ('<' | '>' | '>>') e | '(' e ')' | NAME; type = NAME ('<' type '>')?;";

#[test]
fn later_tokens_decide_where_both_readings_fit_at_first() {
    let language = build(&format!("{GENERIC_CALLS} {NAMES}"));
    assert_eq!(language.tokens("f<g<t>>()"), "NAME < NAME < NAME > > ( )");
    assert_eq!(
        language.tokens("f<g<t>>(x)"),
        "NAME < NAME < NAME >> ( NAME )"
    );
    assert!(language.accepts("f<g<t>>()") && language.accepts("f<g<h<t>>>() >> a"));
}

#[test]
fn a_text_is_accepted_just_if_some_way_to_split_it_is_a_sentence() {
    // For the oracle `>>` is `S`, and a space keeps two signs apart.
    let symbols = |side: &str| {
        Vec::from_iter(side.chars().map(|piece| match piece {
            'e' => Symbol::Rule(0),
            't' => Symbol::Rule(1),
            _ => Symbol::Terminal(piece),
        }))
    };
    let sides = |sides: &[&str]| Vec::from_iter(sides.iter().map(|side| symbols(side)));
    let bnf = Bnf(vec![
        sides(&["x<t>()", "e<e", "e>e", "eSe", "(e)", "x"]),
        sides(&["x", "x<t>"]),
    ]);
    let language = build(&format!(
        "{GENERIC_CALLS} token NAME = 'x'; skip SPACE = ' ';"
    ));
    let accepted = std::cell::Cell::new(0);
    let pieces = select(
        &[
            "<x", "<x", "<x", ">>()", ">>x", ">>(x)", "> ()", "> x", ">>> ()", ">>",
        ][..],
    );
    for_cases(3000, vec(pieces, 0..7), |pieces| {
        let text = format!("x{}", pieces.concat());
        let mut readings = vec![String::new()];
        for (index, piece) in text.split(">>").enumerate() {
            let signs = if index == 0 { &[""][..] } else { &["S", ">>"] };
            readings = readings
                .iter()
                .flat_map(|front| {
                    signs
                        .iter()
                        .map(move |sign| format!("{front}{sign}{piece}"))
                })
                .collect();
        }
        let is_sentence = readings
            .iter()
            .any(|reading| bnf.derives(0, &reading.replace(' ', "")));
        let (tree, errors) = language.parser().parse_recovering(&text);
        assert_lossless(&tree);
        assert_eq!(errors.is_empty(), is_sentence, "{text}");
        accepted.set(accepted.get() + usize::from(is_sentence));
    });
    assert!(accepted.get() > 300, "{accepted:?}");
}

#[test]
fn a_regex_competes_only_where_an_operand_is_due() {
    assert_eq!(
        texts("let a = b/c/d + /e/ / f(/g/)"),
        "let a = b / c / d + /e/ / f ( /g/ )"
    );
    assert_eq!(modern::parse("let /a/ = b").unwrap_err().span(), 4..5);
}

#[test]
fn lookahead_and_layout_see_a_contextual_token_too() {
    let language = build(
        r"contextual REGEX; layout NL IN OUT; s = line*;
        line = a NAME '~' REGEX NL | b NAME '~' NAME ('/' NAME)* NL | REGEX NL (IN line+ OUT)?; a = 'k'; b = 'k';
        token NAME = /[a-z]+/; token REGEX = /\/[a-z]+\//; skip SPACE = ' '; skip NOTE = /\/\/.*/;",
    );
    let text = "k x ~ /y/\n/a/\n    // note\n  /b/\nk x ~ y/z/w\n";
    assert_eq!(
        language.shape(text),
        "s[line[a[k] x ~ /y/ NL] line[/a/ NL IN line[/b/ NL] OUT] line[b[k] x ~ y / z / w NL]]"
    );
    assert_lossless(&language.parser().parse(text).unwrap());
}

#[test]
fn a_contextual_word_is_a_name_elsewhere_and_keywords_stay_reserved() {
    let language = build(&format!(
        "contextual 'get' WORD; s = NAME 'get' NAME | ':' (WORD | 'if' '!'); token WORD = /[a-z-]+/; {NAMES}"
    ));
    assert_eq!(language.tokens("get get get"), "NAME get NAME");
    assert!(
        language.accepts(":a-b")
            && language.accepts(":iffy")
            && !language.accepts(":if")
            && !language.accepts("a getter")
    );
}

#[test]
fn recovery_splits_tokens_too() {
    let (tree, errors) =
        modern::parse_recovering("let = a; let b: v<v<t>> = /c/; let d: v<t>> = e");
    assert_lossless(&tree);
    assert_eq!(
        Vec::from_iter(errors.iter().map(|error| error.span())),
        [4..5, 42..43]
    );
    assert!(
        shape(&tree).contains("type[v < type[v < type[t] >] >] = expr[/c/]"),
        "{tree}"
    );
}

#[test]
fn guided_tokens_deep_in_the_input_cost_no_more_than_others() {
    let nested = |depth| {
        let text = format!("let a: {}t{} = b", "v<".repeat(depth), ">".repeat(depth));
        assert!(modern::validate(&text).is_ok());
    };
    let divided = |depth| {
        let text = format!("{}a{}", "(".repeat(depth), "/b)".repeat(depth));
        assert!(modern::validate(&text).is_ok());
    };
    // The larger size is a depth of 100,000.
    on_small_stack(|| {
        assert_linear(25_000, nested);
        assert_linear(25_000, divided);
    });
}

#[test]
fn a_misused_split_or_contextual_is_a_located_error() {
    refusal("split '>>'; s = '>>';", "misplaced");
    refusal("split N; s = N; token N = /n+/;", "misplaced");
    refusal("split '>>'; s = '>>' '>' OWN; token OWN;", "unsupported");
    refusal("contextual SPACE; s = 'a'; skip SPACE = ' ';", "misplaced");
    refusal(
        "contextual A B; s = A | B; token A = /a+/; token B = /[ab]+/;",
        "token-tie",
    );
    build("contextual A B; s = A ':' B; token A = /a+/; token B = /[ab]+/;");
    assert!(
        drawn(&try_build("option lexer = contextual; split '>>'; s = '>>' '>';").1)
            .contains("warning[unused]")
    );
    let printed = ll1gen(
        &["generate", "-", "--backend", "descent"],
        "split '>>'; s = '>>' '>';",
    );
    assert!(
        printed.err.contains("back end cannot take `split`"),
        "{}",
        printed.err
    );
}

/// Writes each node as text.
struct Describer;

impl<'a> quoted::Actions<'a> for Describer {
    type Error = quoted::Error;
    type Lines = Vec<String>;
    type Item = String;

    fn lines(&mut self, items: Vec<String>, _: Span) -> Result<Vec<String>, quoted::Error> {
        Ok(items)
    }

    fn quote(
        &mut self,
        tokens: Vec<Token<'a>>,
        inner: Vec<String>,
        _: Span,
    ) -> Result<String, quoted::Error> {
        Ok(format!("{} tokens, {}", tokens.len(), inner.concat()))
    }

    fn paths(&mut self, paths: Vec<Token<'a>>, _: Span) -> Result<String, quoted::Error> {
        Ok(paths.iter().map(|path| path.text()).collect())
    }

    fn sign(&mut self, span: Span) -> Result<String, quoted::Error> {
        Ok(format!("a sign of {} bytes", span.len()))
    }
}

#[test]
fn actions_get_the_children_of_guided_guarded_and_flagged_rules() {
    let described = quoted::parse_with("<a / b </c/d>>\n>> /", &mut Describer).unwrap();
    assert_eq!(described, ["3 tokens, /c/d", "a sign of 4 bytes"]);
}

#[test]
fn a_contextual_pattern_takes_the_place_of_a_sign_only_if_it_asks_to() {
    let language = |priority| {
        build(&format!(
            "contextual F; s = '<' F '>' | 'a' ':'; token F {priority} = /:[0-9]*/;"
        ))
    };
    assert!(language("").accepts("<:1>") && !language("").accepts("<:>"));
    let above = language("@priority(above_signs)");
    assert!(above.accepts("<:>") && above.accepts("a:"));
    let everywhere =
        try_build("s = '<' F | 'a' ':'; token F @priority(above_signs) = /:[0-9]*/;").1;
    assert!(
        drawn(&everywhere).contains("write `contextual F;`"),
        "{}",
        drawn(&everywhere)
    );
}

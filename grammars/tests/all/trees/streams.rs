//! `items`, held against `parse` with reads of every size.

use std::cell::Cell;
use std::io::{self, Read};

use ll1gen::Sampler;
use ll1gen_grammars::{json, json_lines, python};
use ll1gen_runtime::{Element, Error, ErrorKind, Grammar, Lines, Node, OwnedTree, Parser, Unit};
use proptest::collection::vec;
use proptest::sample::select;

use crate::support::model::{TERMINALS, models};
use crate::support::{build, for_cases, here, on_small_stack, try_build_unadvised};

/// Gives at most so many bytes at a time.
struct Slow<'a>(&'a [u8], usize);

impl Read for Slow<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = self.1.min(buffer.len());
        self.0.read(&mut buffer[..most])
    }
}

/// The children of a root. One without tokens is only named, since it lies at the next token.
fn children<G: Grammar>(root: Node<'_, G>) -> impl Iterator<Item = String> {
    root.children().map(|child| match child {
        Element::Node(node) if node.span().is_empty() => node.rule().to_string(),
        Element::Node(node) => format!("{node:#}"),
        Element::Token(token) => format!("{token:?}"),
    })
}

/// Returns how many items there are, before the error if there is one.
#[track_caller]
fn check<G: Grammar>(
    parser: &Parser<'_, G>,
    text: &str,
    sizes: impl IntoIterator<Item = usize>,
) -> usize {
    let (whole, lines) = (parser.clone().parse(text), Lines::new(text));
    let facts = |error: &Error<G>| {
        (
            error.kind(),
            error.span(),
            error.line(),
            error.column(),
            error.found(),
        )
    };
    let mut counts = Vec::new();
    for size in sizes {
        let results = Vec::from_iter(parser.items(Slow(text.as_bytes(), size)));
        let trees = Vec::from_iter(results.iter().flatten());
        assert!(text.starts_with(&String::from_iter(trees.iter().map(|tree| tree.text()))));
        for tree in &trees {
            let (offset, line, column) = tree.origin();
            assert_eq!(lines.position(offset, Unit::Characters), (line, column));
            assert_eq!(tree.slice(tree.root().span()), &text[tree.root().span()]);
        }
        let error = results.last().and_then(|last| last.as_ref().err());
        assert_eq!(
            error.map(facts),
            whole.as_ref().err().map(facts),
            "{text:?} by {size}"
        );
        if let Ok(whole) = &whole {
            let found = Vec::from_iter(trees.iter().flat_map(|tree| children(tree.root())));
            assert_eq!(
                found,
                Vec::from_iter(children(whole.root())),
                "{text:?} by {size}"
            );
        }
        counts.push(trees.len());
    }
    counts.dedup();
    assert_eq!(counts.len(), 1, "{text:?}");
    counts[0]
}

#[track_caller]
fn with_every_size(grammar: &str, text: &str) -> usize {
    let language = build(grammar);
    let count = check(&language.parser(), text, 1..=text.len().max(1));
    for (end, _) in text.char_indices() {
        check(&language.parser(), &text[..end], [1, 3, 99]);
        check(
            &language.parser(),
            &format!("{}?{}", &text[..end], &text[end..]),
            [1, 99],
        );
    }
    count
}

#[test]
fn tokens_and_characters_may_straddle_reads() {
    let text = "12 1.5e3\r\n\"é😀\\n\" [1, {\"a\": null}]\rtrue{}0";
    assert_eq!(check(&json_lines::parser(), text, 1..=text.len()), 7);
    let samples = Vec::from_iter(Sampler::new(here("json.ll")).unwrap().take(3_000));
    assert_eq!(
        check(
            &json_lines::parser(),
            &samples.join("\n"),
            [17, 1_000, 1 << 20]
        ),
        3_000
    );
}

#[test]
fn an_item_is_known_by_its_start_or_by_its_end() {
    let tokens =
        r"token N = /[a-z]+/; skip S = /\s+/; skip C = '#' /[^\n]*/; skip B = nested('/*', '*/');";
    let count = |rules: &str, text| with_every_size(&format!("{rules} {tokens}"), text);
    assert_eq!(
        count("s = (N '=' N ';')+;", "a = b; # c\nd = /* /* */ */ e;\n"),
        2
    );
    assert_eq!(
        count("s = ('let' N* tail)*; tail = '!'?;", "let a b let let c !"),
        3
    );
    assert_eq!(
        count(
            "s = _item*; _item = N | set | call; set = N '=' N; call = N '(' ')';",
            "a b = c d() e"
        ),
        4
    );
    assert_eq!(
        count("left '/'; s = e*; e = e '/' e | N;", "a / b c /* */ / d e"),
        3
    );
    assert_eq!(
        count(
            "option lookahead = any; s = (a | b)*; a = '(' N* ')' '!'; b = '(' N* ')' N;",
            "(a b c)! (d) e ()!"
        ),
        3
    );
    assert_eq!(
        count("s = i*; i = N ';' | @error('no') ';';", "a; b; ; c;"),
        2
    );
}

#[test]
fn the_lexer_keeps_its_modes_its_layout_and_its_line() {
    let modes = r#"s = i*; i = N | ON | OFF | DIGIT; token N = /[a-z]/; token ON = '<' -> push(inner);
        mode inner { token DIGIT = /[0-9a]/; token OFF = '>' -> pop; }"#;
    assert_eq!(check(&build(modes).parser(), "a<1a2>b", 1..8), 7);
    assert_eq!(
        with_every_size(
            r"s = (H | N)*; token H = /^#/; token N = /[a-z#]/; skip S = /\s+/;",
            "#a#\n#"
        ),
        4
    );
    let text = "if a:\n  b\n\n  # c\nelse: d\ne = (1,\n2); f\n\ndef g():\n  if h:\n    i\nj";
    assert_eq!(check(&python::parser(), text, 1..=text.len()), 4);
}

#[test]
fn a_stream_keeps_the_line_of_a_block_and_the_counts_of_clauses() {
    let blocks = "layout NL IN OUT after 'do'; s = part*; part = N | NL | 'do' IN part* OUT;
        token N = /[a-z]+/; skip S = / +/;";
    assert_eq!(with_every_size(blocks, "a do b\n     c\n  d\ndo e\nf"), 8);
    let clauses = "s = i*; i = @any_order('a', 'b'?) ';'; skip S = / +/;";
    assert_eq!(with_every_size(clauses, "b a; a; a b;"), 3);
}

#[test]
fn the_parser_guides_the_lexer_in_a_stream_too() {
    let settings = r"option lexer = contextual; s = entry*; entry = KEY '=' VALUE ';';
        token KEY = /[a-z]+/; token VALUE = /[a-z][^;]*/; skip S = /\s+/;";
    assert_eq!(with_every_size(settings, "a = b = c;\nd = e f;"), 2);
    let divisions = r"contextual R; split '>>'; left '/'; s = (e ';')*; e = e '/' e | N ('<' e '>')? | R;
        token N = /[a-z]+/; token R = /\/[a-z ]+\//; skip S = /\s+/;";
    assert_eq!(with_every_size(divisions, "a / b / c; /d e/; f<g<h>>;"), 3);
}

#[test]
fn each_fault_says_where_it_is_after_the_items_before_it() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is on fire"))
        }
    }
    fn fault(
        items: impl Iterator<Item = Result<json_lines::OwnedTree, json_lines::Error>>,
    ) -> (usize, ErrorKind, String) {
        let mut results = Vec::from_iter(items);
        let error = results.pop().unwrap().unwrap_err();
        (results.len(), error.kind(), error.to_string())
    }
    let parser = json_lines::parser();
    let io = fault(parser.items(b"[]\n[1".chain(Broken)));
    assert_eq!(
        io,
        (
            1,
            ErrorKind::Io,
            "2:3: cannot read the stream: the disk is on fire".into()
        )
    );
    let encoding = fault(parser.items(&b"[]\n\"\xff\""[..]));
    assert_eq!(
        encoding,
        (
            1,
            ErrorKind::Encoding,
            "2:2: the byte 0xFF is not UTF-8".into()
        )
    );
    assert_eq!(
        fault(parser.items(&b"[] \xc3"[..])).2,
        "1:4: the stream ends inside a character"
    );
    let endless = fault(
        parser
            .items(b"[]\n \"".chain(io::repeat(b'a')))
            .max_item_size(1_000),
    );
    assert_eq!(
        endless,
        (
            1,
            ErrorKind::Limit,
            "2:2: this item is too large: the limit is 1000 bytes".into()
        )
    );
    assert_eq!(
        fault(parser.max_depth(2).items(&b"[]\n[[]]"[..])).2,
        "2:2: the input is nested too deeply"
    );
}

#[test]
fn a_grammar_of_another_shape_is_refused() {
    fn is_refused<G: Grammar>(parser: Parser<'_, G>) -> bool {
        let results: Vec<Result<OwnedTree<G>, _>> = parser.items(io::empty()).collect();
        matches!(&results[..], [Err(error)] if error.kind() == ErrorKind::Unsupported)
    }
    assert!(is_refused(json::parser()) && is_refused(build("s = ('a' 'a')*;").parser()));
    assert!(!is_refused(build("s = 'a'* EOF;").parser()));
}

#[test]
fn an_item_comes_before_the_next_read_and_may_be_of_any_depth() {
    struct Never;
    impl Read for Never {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this would wait for ever")
        }
    }
    let first = json_lines::parser()
        .items(b"{\"a\": 1}\n".chain(Never))
        .next();
    assert_eq!(first.unwrap().unwrap().root().span(), 0..8);
    on_small_stack(|| {
        let text = "[".repeat(1_000_000) + &"]".repeat(1_000_000) + " 1";
        let counts = json_lines::parser()
            .items(text.as_bytes())
            .map(|tree| tree.unwrap().walk().nodes().count());
        assert!(counts.eq([1_000_001, 1]));
    });
}

#[test]
fn random_grammars_of_items_agree_with_parse() {
    let streamed = Cell::new(0);
    for_cases(
        200,
        (models(true), vec(vec(select(&TERMINALS[..]), 0..10), 6)),
        |(model, inputs)| {
            let rules = format!("{model:?}");
            let first = rules
                .lines()
                .find_map(|line| Some(line.split_once(" =")?.0))
                .unwrap();
            let grammar = format!("stream = ({first} ';')*;\n{rules}");
            let Some(language) = try_build_unadvised(&grammar).0 else {
                return;
            };
            let sentences = model.bnf().sentences(5).into_iter().take(6);
            let pieces = inputs
                .into_iter()
                .map(String::from_iter)
                .chain(sentences)
                .map(|piece| piece + ";");
            let (valid, invalid): (Vec<_>, Vec<_>) =
                pieces.partition(|piece| language.accepts(piece));
            let text = valid.concat().repeat(2);
            assert_eq!(
                check(&language.parser(), &text, [1, 2, 5, 99]),
                2 * valid.len()
            );
            check(&language.parser(), &(text + &invalid.concat()), [1, 99]);
            streamed.set(streamed.get() + valid.len());
        },
    );
    assert!(streamed.get() > 50, "{streamed:?}");
}

#[test]
fn a_lookahead_waits_for_the_text_that_it_needs() {
    let grammar =
        "s = (SHORT | LONG | 'b' | 'c' | 'd')*; token SHORT = 'a' !'bcd'; token LONG = 'a' &'bcd';";
    assert_eq!(with_every_size(grammar, "abcabcda"), 8);
}

#[test]
fn a_stream_starts_and_goes_on_in_the_first_mode() {
    let grammar = "option mode = text; s = (TEXT | hole)*; hole = OPEN NAME CLOSE;
        mode text { token TEXT = (!'<%' /./)+; token OPEN = '<%' -> push(default); }
        token NAME = /[a-z]+/; token CLOSE = '%>' -> pop;";
    assert_eq!(with_every_size(grammar, "a<b<%c%><%d%>e"), 4);
}

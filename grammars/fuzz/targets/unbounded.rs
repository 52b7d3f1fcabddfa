//! Decisions that are made while parsing, with guards, guided tokens and recovery.
//!
//! The first bytes spell a small grammar with `option ambiguity = first;`, and the others its inputs.

#![no_main]

use ll1gen::tooling::{Run, Written};

const RULES: usize = 3;
const GRAMMAR_BYTES: usize = 20;
/// With longer ones, the most ambiguous grammars would spend the whole run on reaching their limit.
const INPUT_BYTES: usize = 16;

const DECLARATIONS: &str =
    r"flag f = on; split 'aa'; contextual RUN; token RUN = /ab+/; skip SPACE = /\s/;";

/// What a byte can add to a rule.
const PIECES: [&str; 30] = [
    "'a'",
    "'b'",
    "'c'",
    "r0",
    "r1",
    "r2",
    "|",
    "|",
    "'a'?",
    "'a'*",
    "'b'+",
    "r1?",
    "r2*",
    "r0+",
    "('a' | r1)",
    "('a' r2)*",
    "(@prefer 'b' r0)?",
    "(@commit 'a' r1)?",
    "| @prefer",
    "'(' r0 ')'",
    "'aa'",
    "!'a'",
    "&('b' | EOF)",
    "@new_line",
    "@adjacent",
    "~'('",
    "RUN",
    "@if(f)",
    "r1[-f]",
    "r2[+f]{0,2}",
];

fn grammar(bytes: &[u8]) -> String {
    let lookahead = 1 + bytes.len() % 3;
    let mut text =
        format!("option ambiguity = first; option lookahead = {lookahead}; {DECLARATIONS}");
    let mut parts = bytes.chunks(bytes.len().div_ceil(RULES).max(1));
    for rule in 0..RULES {
        let pieces = parts.next().unwrap_or_default().iter();
        let pieces: Vec<_> = pieces
            .map(|&byte| PIECES[usize::from(byte) % PIECES.len()])
            .collect();
        text += &format!("r{rule} = {} | 'a';", pieces.join(" "));
    }
    text
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|&byte| byte == 0);
    let source = parts.next().unwrap_or_default();
    let mut run = Run::default();
    let grammar = run.read_text(
        "fuzz.ll",
        grammar(&source[..source.len().min(GRAMMAR_BYTES)]),
    );
    let Some((_, built)) = grammar.and_then(|grammar| run.build(&Written::new(&grammar))) else {
        return;
    };
    for input in parts.take(8) {
        let letter = |&byte: &u8| char::from(b"aabc() \n?"[usize::from(byte) % 9]);
        let text: String = input.iter().take(INPUT_BYTES).map(letter).collect();
        ll1gen_fuzz::check_parser(built.parser(0), &text);
    }
});

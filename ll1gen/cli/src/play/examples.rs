//! The grammars that the playground offers when it is given none.

use serde_json::{Value, json};

/// A title, a notation, a grammar, an input and some cases.
const EXAMPLES: [[&str; 5]; 6] = [
    [
        "A calculator",
        "ll",
        include_str!("examples/calculator.ll"),
        "let r = 2;\n3.14 * r ^ 2 - sqrt(r, -1);\n",
        include_str!("examples/calculator.lltest"),
    ],
    [
        "Settings, with a mistake",
        "ll",
        include_str!("examples/settings.ll"),
        "name = \"demo\"\nserver {\n  ports = [80 443]  # a comma is lost\n  secure = true\n}\n",
        include_str!("examples/settings.lltest"),
    ],
    [
        "The dangling else",
        "ll",
        include_str!("examples/dangling_else.ll"),
        "if a then if b then c else d\n",
        "",
    ],
    [
        "LL(1) expressions",
        "bnf",
        include_str!("examples/expressions.bnf"),
        "id + id * id\n",
        "",
    ],
    [
        "Ambiguous sums",
        "bnf",
        include_str!("examples/sums.bnf"),
        "n + n + n\n",
        "",
    ],
    [
        "Backtracking",
        "bnf",
        include_str!("examples/backtracking.bnf"),
        "a a b c\n",
        "",
    ],
];

pub fn all() -> Value {
    let example = |[title, notation, grammar, input, cases]: [&str; 5]| {
        json!({
            "title": title,
            "notation": notation,
            "grammar": grammar,
            "input": input,
            "cases": cases,
        })
    };
    EXAMPLES.into_iter().map(example).collect()
}

//! What the calculator answers.

use crate::calculator::evaluate;

#[test]
fn operators_group_as_declared() {
    let cases = [
        ("(1 + 2) * 7 - 4 - 3", 14.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1", 0.5),
        ("8 / 4 / 2", 1.0),
    ];
    for (text, value) in cases {
        assert_eq!(evaluate(text), Ok(value), "{text}");
    }
}

#[test]
fn division_by_zero_is_drawn_under_its_operands() {
    let text = "1 + 6 / (2 - 2)";
    let drawn = evaluate(text).unwrap_err().draw(text).to_string();
    assert_eq!(
        drawn,
        "error: division by zero\n --> 1:5\n  |\n1 | 1 + 6 / (2 - 2)\n  |     ^^^^^^^^^^^"
    );
}

#[test]
fn a_million_nested_brackets_are_evaluated_on_a_small_stack() {
    let text = format!("{}7{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let thread = std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(move || evaluate(&text));
    assert_eq!(thread.unwrap().join().unwrap(), Ok(7.0));
}

#[test]
fn a_million_terms_are_summed() {
    assert_eq!(evaluate(&vec!["1"; 1_000_000].join("+")), Ok(1e6));
}

//! What the interpreter prints.

use crate::machine::Machine;
use crate::value::Value;

/// What the REPL prints for some lines, and the errors that it draws.
fn session(lines: &str) -> (Vec<String>, Vec<String>) {
    let (mut printed, mut errors) = (Vec::new(), Vec::new());
    let mut print = |value: &Value| printed.push(value.to_string());
    let mut machine = Machine::new(&mut print);
    crate::repl(&mut machine, lines.as_bytes(), &mut |error| {
        errors.push(error)
    })
    .unwrap();
    (printed, errors)
}

#[test]
fn loops_conditions_and_functions_run() {
    let (printed, errors) = session(include_str!("primes.script"));
    assert_eq!(printed.join(" "), "2 3 5 7 11 13 17 19 23 29 55");
    assert!(errors.is_empty());
}

#[test]
fn strings_have_their_escapes_and_can_be_joined() {
    let (printed, _) = session(r#"print "caf\u{e9}\t" + (1 + 2) * -3; print "a" == "a";"#);
    assert_eq!(printed, ["café\t-9", "1"]);
}

#[test]
fn a_fault_is_drawn_in_the_input_that_defined_its_function() {
    let (printed, errors) =
        session("fn half(n) {\n  return 1 / n;\n}\nprint half(0);\nprint half(1);");
    let drawing =
        "error: this divides by zero\n --> 2:10\n  |\n2 |   return 1 / n;\n  |          ^^^^^";
    assert_eq!((printed, errors), (vec!["1".into()], vec![drawing.into()]));
}

#[test]
fn every_kind_of_mistake_is_reported_and_nothing_of_its_line_runs() {
    let cases = [
        ("print y;", &["`y` has no value"][..]),
        ("print \"a\" * 2;", &["`*` needs two numbers"]),
        (
            "fn f(a) {} print f();",
            &["this has the wrong number of arguments"],
        ),
        (
            "fn f() { return f(); } print f();",
            &["this is nested too deeply"],
        ),
        ("print 1", &["missing `;`"]),
        (
            r#"print 1; x = ; print "\q"; y = 9999999999999999999;"#,
            &["expected an expression", "`\\q`", "`999"],
        ),
    ];
    for (line, starts) in cases {
        let (printed, errors) = session(line);
        let is_same =
            |(error, start): (&String, &&str)| error.starts_with(&format!("error: {start}"));
        assert!(
            printed.is_empty()
                && errors.len() == starts.len()
                && errors.iter().zip(starts).all(is_same),
            "{errors:#?}"
        );
    }
}

//! Nullable, FIRST, FOLLOW and PREDICT as rows of text, each list with its heading.

use ll1gen::tooling::Written;

use super::columns;
use super::symbols::Symbols;

pub fn of_rules(written: &Written<'_>, symbols: &Symbols<'_>) -> Vec<Vec<String>> {
    let mut rows = vec![columns::row(["rule", "nullable", "FIRST", "FOLLOW"])];
    for rule in written.plain.rule_ids() {
        let is_nullable = written.is_nullable(rule);
        rows.push(columns::row([
            symbols.rule(rule),
            if is_nullable { "yes" } else { "no" },
            &symbols.first(written.first(rule), is_nullable),
            &symbols.set(written.follow(rule)).join(" "),
        ]));
    }
    rows
}

pub fn of_productions(written: &Written<'_>, symbols: &Symbols<'_>) -> Vec<Vec<String>> {
    let mut rows = vec![columns::row(["production", "PREDICT"])];
    for rule in written.plain.rule_ids() {
        for index in 0..written.plain.rules[rule].productions.len() {
            let predict = symbols.set(&written.predict(rule, index)).join(" ");
            rows.push(vec![symbols.production(rule, index), predict]);
        }
    }
    rows
}

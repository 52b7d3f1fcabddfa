//! Applies the `option` declarations. They come first, since tokens depend on some.

use super::{Lowering, duplicate};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::grammar::Ambiguity;
use crate::syntax::ast::{Item, Name};

/// Each option, with the words that can be its value.
pub const OPTIONS: [(&str, &[&str]); 11] = [
    ("ambiguity", &["error", "first", "unordered"]),
    ("bom", &["skip"]),
    ("case", &["ascii", "unicode"]),
    ("keywords", &["any_case"]),
    ("lexer", &["contextual"]),
    ("lookahead", &["any"]),
    ("mode", &["default"]),
    ("model", &["off", "on"]),
    ("new_line", &["ascii", "unicode"]),
    ("scanner", &["nodes", "tokens"]),
    ("ties", &["error", "first"]),
];

impl<'a> Lowering<'a> {
    pub(super) fn apply_options(&mut self, items: &'a [Item]) {
        for item in items {
            let Item::Option(name, value) = item else {
                continue;
            };
            if let Some(first) = self.options.insert(&name.text, name.span) {
                let what = format!("the option `{}`", name.text);
                self.diagnostics.push(duplicate(&what, name.span, first));
            }
            let outcome = self.option(name, value);
            self.diagnostics.check(outcome);
        }
    }

    fn option(&mut self, name: &Name, value: &Name) -> Result<(), Diagnostic> {
        let grammar = &mut self.grammar;
        grammar.option_values.insert(name.text.clone(), value.span);
        let wrong = |message: &str| Diagnostic::new(Code::Option, value.span, message);
        match (name.text.as_str(), value.text.as_str()) {
            ("lookahead", "any") => grammar.has_any_lookahead = true,
            ("lookahead", number) => match number.parse() {
                Ok(tokens @ 1..=limits::LOOKAHEAD) => grammar.lookahead = tokens,
                _ => {
                    let most = limits::LOOKAHEAD;
                    return Err(wrong(&format!(
                        "the lookahead is `any`, or a number from 1 to {most}"
                    )));
                }
            },
            ("ambiguity", "first") => grammar.ambiguity = Ambiguity::First,
            ("ambiguity", "unordered") => grammar.ambiguity = Ambiguity::Unordered,
            ("ambiguity", "error") => {}
            ("ambiguity", _) => {
                return Err(wrong(
                    "the values of `ambiguity` are `error`, `first` and `unordered`",
                ));
            }
            ("lexer", "contextual") => grammar.contextual = true,
            ("lexer", _) => return Err(wrong("the only value of `lexer` is `contextual`")),
            ("bom", "skip") => grammar.skips_byte_order_mark = true,
            ("bom", _) => return Err(wrong("the only value of `bom` is `skip`")),
            ("case", "ascii") => grammar.has_ascii_case = true,
            ("case", "unicode") => {}
            ("case", _) => return Err(wrong("the values of `case` are `ascii` and `unicode`")),
            ("keywords", "any_case") => self.ignores_case = true,
            ("keywords", _) => return Err(wrong("the only value of `keywords` is `any_case`")),
            // The modes are not declared yet.
            ("mode", _) => {}
            ("model", "on") => grammar.has_model = true,
            ("model", "off") => {}
            ("model", _) => return Err(wrong("the values of `model` are `on` and `off`")),
            ("new_line", "unicode") => grammar.has_unicode_lines = true,
            ("new_line", "ascii") => {}
            ("new_line", _) => {
                return Err(wrong("the values of `new_line` are `ascii` and `unicode`"));
            }
            ("scanner", "tokens") => grammar.tells_nodes = false,
            ("scanner", "nodes") => {}
            ("scanner", _) => {
                return Err(wrong("the values of `scanner` are `nodes` and `tokens`"));
            }
            ("ties", "first") => grammar.has_ordered_tokens = true,
            ("ties", "error") => {}
            ("ties", _) => return Err(wrong("the values of `ties` are `error` and `first`")),
            (other, _) => {
                let message = format!("there is no option `{other}`");
                return Err(Diagnostic::new(Code::Option, name.span, message).help(
                    "the options are `ambiguity`, `bom`, `case`, `keywords`, `lexer`, `lookahead`, `mode`, `model`, `new_line`, `scanner` and `ties`",
                ));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::OPTIONS;
    use crate::tests::grammar;

    #[test]
    fn every_listed_value_is_taken() {
        for (name, values) in OPTIONS {
            for value in values {
                let grammar = grammar(&format!("option {name} = {value}; s = 'a';"));
                assert!(grammar.option_values.contains_key(name));
            }
        }
    }
}

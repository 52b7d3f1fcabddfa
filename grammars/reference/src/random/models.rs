//! Draws random grammars that mix the forms of rule which the model treats differently. The build script of the
//! fixtures includes this file too, so it uses no other crate.
//!
//! A test can tell from a node's names what the node is in the model. A rule whose name ends in `_s` is a struct, and
//! so is an alternative whose name starts with `S`. Any other node stands for its one child. In a struct, every child
//! that is in the model has a label.

use super::grammars::Dice;

const TOKENS: &str = r#"
option ambiguity = first;
_word @value(text) = WORD | 'w';
token NAME = /[X-Z]{1,30}/;
token WORD = /W+/;
token NUMBER @value(u8) = /[0-9]{1,3}/;
token STRING @value(unquoted) = /"([a-cé ]|\\n)*"/;
skip SPACE = /\s+/;
"#;

const VALUES: [&str; 4] = ["NAME", "NUMBER", "STRING", "_word"];
const LITERALS: [&str; 3] = ["'p'", "'q'", "'r'"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Struct,
    Choice,
    HiddenChoice,
    Wrapper,
}

const SORTS: [Sort; 7] = [
    Sort::Struct,
    Sort::Struct,
    Sort::Struct,
    Sort::Choice,
    Sort::Choice,
    Sort::HiddenChoice,
    Sort::Wrapper,
];

/// One grammar that has the rules of several seeds, each behind a keyword. It may well not build.
pub fn joined(seeds: &[u64]) -> String {
    let (mut entries, mut rules) = (Vec::new(), String::new());
    for &seed in seeds {
        let mut drawing = Drawing::new(seed);
        entries.push(format!(
            "'seed{seed}' value:{} -> Seed{seed}",
            drawing.rules[0].1
        ));
        (0..drawing.rules.len()).for_each(|rule| rules += &drawing.rule(rule));
    }
    format!("all = {};\n{rules}{TOKENS}", entries.join("\n    | "))
}

struct Drawing {
    dice: Dice,
    seed: u64,
    rules: Vec<(Sort, String)>,
    /// The rule that is being drawn.
    rule: usize,
    /// How many keywords have been used. Each alternative starts with its own.
    keywords: usize,
}

impl Drawing {
    fn new(seed: u64) -> Self {
        let mut dice = Dice(seed);
        let mut rules = Vec::new();
        for index in 0..3 + dice.below(4) {
            let sort = dice.pick(&SORTS);
            let name = format!("g{seed}r{index}");
            rules.push(match sort {
                Sort::Struct => (sort, name + "_s"),
                Sort::HiddenChoice => (sort, format!("_{name}")),
                Sort::Choice | Sort::Wrapper => (sort, name),
            });
        }
        Self {
            dice,
            seed,
            rules,
            rule: 0,
            keywords: 0,
        }
    }

    fn rule(&mut self, rule: usize) -> String {
        self.rule = rule;
        let (sort, name) = self.rules[rule].clone();
        // Each rule uses the next one, so that all are reached.
        let next = self.rules.get(rule + 1).map(|next| next.1.clone());
        let next = next.unwrap_or_else(|| self.forward());
        let body = match sort {
            Sort::Struct if self.dice.one_in(4) => format!("next:{next}?"),
            Sort::Struct => self.structure(&format!("next:{next}")),
            Sort::Wrapper => self.transparent(&next),
            Sort::Choice | Sort::HiddenChoice => {
                let mut alternatives = vec![next];
                for index in 0..1 + self.dice.below(3) {
                    alternatives.push(if sort == Sort::Choice {
                        self.alternative(index)
                    } else {
                        self.member()
                    });
                }
                alternatives.join(" | ")
            }
        };
        format!("{name} = {body};\n")
    }

    fn alternative(&mut self, index: usize) -> String {
        let name = format!("{}r{}a{index}", self.seed, self.rule);
        let (own, any) = (self.rules[self.rule].1.clone(), self.any());
        match self.dice.below(6) {
            0 => self.member(),
            1 => self.transparent(&any),
            2 => format!("{} -> T{name}", self.transparent(&any)),
            3 => format!(
                "left:{own} operator:('m' | 'n') right:{} -> S{name}",
                self.forward()
            ),
            _ => format!("{} -> S{name}", self.structure("")),
        }
    }

    fn transparent(&mut self, child: &str) -> String {
        let keyword = self.keyword();
        format!(
            "@transparent {keyword} {child} {}",
            self.dice.pick(&["';'", "','? ';'"])
        )
    }

    fn structure(&mut self, first_field: &str) -> String {
        let keyword = self.keyword();
        let labels = &["a", "b", "c"][..self.dice.below(4)];
        let fields: Vec<_> = labels.iter().map(|label| self.field(label)).collect();
        format!(
            "{keyword} {first_field} {} {}",
            fields.join(" "),
            self.dice.pick(&["';'", "';'", ""])
        )
    }

    fn field(&mut self, label: &str) -> String {
        let (forward, any, member) = (self.forward(), self.any(), self.member());
        match self.dice.below(12) {
            0 => format!("{label}:{forward}"),
            1 => format!("(':' {label}:{any})?"),
            2 => format!("'[' ({label}:{any} (',' {label}:{any})*)? ']'"),
            3 => format!("{label}:{}?", self.dice.pick(&LITERALS)),
            4 => format!("{label}:('p' | 'q'){}", self.dice.pick(&["", "?", "*"])),
            5 => format!("{label}:({forward} | {member})"),
            6 => format!("('=' {label}:({any} | {member}))*"),
            7 => format!("({label}:{forward} '<' | {label}_too:{forward} '>')"),
            // In these, only its position or the child after it tells a child's field.
            8 => format!("({label}:{forward} '=')+ {label}_too:{forward}"),
            9 => format!("'[' ({label}:{any} '<')* ({label}_too:{any} '>')? ']'"),
            10 => format!("{label}:{forward} (',' {label}_too:{forward})*"),
            _ => format!("{label}:{}", self.dice.pick(&VALUES)),
        }
    }

    fn keyword(&mut self) -> String {
        self.keywords += 1;
        format!("'k{}'", self.keywords)
    }

    /// A bare alternative of a choice.
    fn member(&mut self) -> String {
        match self.dice.one_in(3) {
            true => self.dice.pick(&LITERALS).to_string(),
            false => self.forward(),
        }
    }

    /// A later rule or a token, which cannot make a rule recursive.
    fn forward(&mut self) -> String {
        let later = &self.rules[self.rule + 1..];
        if later.is_empty() || self.dice.one_in(3) {
            return self.dice.pick(&VALUES).to_string();
        }
        later[self.dice.below(later.len())].1.clone()
    }

    /// Any rule, or a token.
    fn any(&mut self) -> String {
        match self.dice.one_in(4) {
            true => self.forward(),
            false => self.rules[self.dice.below(self.rules.len())].1.clone(),
        }
    }
}

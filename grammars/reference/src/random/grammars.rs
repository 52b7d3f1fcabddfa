//! Draws a random grammar that mixes some features. The build script of the fixtures includes this file too, so it
//! uses no other crate.

/// A small generator of random numbers (SplitMix64).
pub(super) struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) % bound as u64) as usize
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// How a grammar's decisions are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The default.
    Bounded,
    /// `lookahead = any`
    Any,
    /// `ambiguity = first`
    First,
    /// `ambiguity = unordered`
    Unordered,
}

impl Mode {
    /// All modes, in the order of their discriminants.
    pub const ALL: [Self; 4] = [Self::Bounded, Self::Any, Self::First, Self::Unordered];

    /// The declaration that chooses it.
    pub fn option(self) -> &'static str {
        match self {
            Self::Bounded => "",
            Self::Any => "option lookahead = any;",
            Self::First => "option ambiguity = first;",
            Self::Unordered => "option ambiguity = unordered;",
        }
    }
}

/// A feature of the grammar format, and the text that brings it into a grammar.
pub struct Feature {
    /// What the report calls it.
    pub name: &'static str,
    /// One of these is put among the declarations.
    declarations: &'static [&'static str],
    /// Pieces of rules. In them `$t` stands for a token, `$s` for a token or a rule, `$p` for any piece and `$r` for a
    /// call.
    pieces: &'static [&'static str],
}

/// A new form of the grammar gets a row here.
#[rustfmt::skip]
pub const FEATURES: [Feature; 31] = [
    Feature { name: "prefer", declarations: &[""], pieces: &["(@prefer $s)?", "(@prefer $s $s)?", "($s | @prefer $p)", "(@prefer $s | $p)", "(@prefer $s)*"] },
    Feature { name: "commit", declarations: &[""], pieces: &["(@commit $s)?", "(@commit $s $p)?", "($s | @commit $p)", "(@commit $s)*"] },
    Feature { name: "recursion", declarations: &[""], pieces: &["$r"] },
    Feature { name: "hidden", declarations: &[""], pieces: &["$r"] },
    Feature { name: "precedence", declarations: &[""], pieces: &["e", "e", "e '<' $s", "e '+' 'b'", "'(' e ')'"] },
    Feature { name: "guards", declarations: &[""], pieces: &["!'a' $s", "&('a' | N) $p", "$s !'b'", "($s | EOF)", "!N $p", "($s | &'b')", "(!EOF ($t | EOF))*"] },
    Feature { name: "spacing", declarations: &["", "option new_line = unicode;"], pieces: &["@adjacent $s", "@same_line $s", "@new_line $s", "($s | @new_line)", "(@adjacent $s)?"] },
    Feature { name: "flags", declarations: &["flag f = on;", "flag f = off;"], pieces: &["(@if(f) $s | $s)", "(@if(!f) $s)?", "$t $r[+f]", "$t $r[-f]", "$t ($p)[+f]"] },
    Feature { name: "leading", declarations: &["flag g = leading;"], pieces: &["(@if(g) $s | $s)", "(@if(!g) $s | @if(g) $s)", "$t $r[+g]", "$t ($p $r)[+g]", "$t ($r+)[+g]", "$t ($r{0,17})[+g]"] },
    Feature { name: "counts", declarations: &[""], pieces: &["$s{2}", "$s{1,3}", "($t $p){0,2}", "$s{2,}", "$t{0,17}", "($t $s){1,18}"] },
    Feature { name: "any-but", declarations: &["letter = 'a' | 'b';"], pieces: &["~'a'", "~('b' | N)", "~$t", "~letter"] },
    Feature { name: "templates", declarations: &["list<X, Y> = X (Y X)*; nest<X> = '(' nest<X> ')' | X; either<X, Y> = X | Y;"], pieces: &["list<$s, $t>", "nest<$s>", "either<$p, $s>"] },
    Feature { name: "labels", declarations: &[""], pieces: &["one:$s", "some:($t $p)", "($s last:$t)?"] },
    Feature { name: "soft", declarations: &["soft 'k';", "soft 'k' 'a';"], pieces: &["'k'", "'k'", "'k' $s", "('k' | N)", "N"] },
    Feature { name: "reserved", declarations: &["reserved 'r';", "reserved 'x' 'r'i;"], pieces: &["N"] },
    Feature { name: "split", declarations: &["split '>>';", "split '>>' '>>>';"], pieces: &["('>>' | '>')", "'>>'", "'>'", "'>' '>'", "'>' $s '>'", "'>>>'"] },
    Feature { name: "contextual", declarations: &[r"contextual R; token R = /\/[a-z]\//;", r"contextual R 'b'; token R = /\/[a-z]\//;", r"contextual R; token R @priority(above_signs) = /\/([a-z]\/)?/;"], pieces: &["R", "'/' N '/'", "(R | '/')"] },
    Feature { name: "lexer", declarations: &["option lexer = contextual; token W @priority(1) = /[x0-9]+/;", "option lexer = contextual; token W @priority(-1) = /[a-z0-9]+-?/;"], pieces: &["W", "W '-'?"] },
    Feature { name: "edges", declarations: &[r"token F = /2\./ !/[.a-z]/ | /2\.2/; token H = /^#/; token Z = /!$/ | /%x\b/ | '?' &'?';", r"token F = /2\./ &/[.a-z]/; token H = /\A#/; token Z = /!\z/;"], pieces: &["F", "'2' '.'", "(H | '#')", "Z", "('!' | '%' | '?')"] },
    Feature { name: "lookaheads", declarations: &[r"token T = '<' (!'<x' !'-->' /[a-z<>-]/)+; token U = '9' !/ab?c/;", r"token T = '<' (&(/[a-z]{2}/ | /x$/) /./ | '<')+ !(/x/ !'-'); token U = /9+/ &('ab' | /x\b/ | /\z/ | ' ');"], pieces: &["T", "T '<'?", "U", "(U | '9') N?"] },
    Feature { name: "lazy", declarations: &["token L = '@' /.*?/ '>';", "token L = '@' /[a-z>]/+? '>'; skip M = '~' /(?s).*?/ '~';"], pieces: &["L", "L '>'?"] },
    Feature { name: "blocks", declarations: &[r#"token K = nested('[', ']'); token D = delimited(/(=+):/, ':$1'); skip C = nested('(*', '*)');"#, r"token K = nested('[[', ']'); token D = delimited(/&([a-z])\n/, line('$1'));", r"token K = delimited('[', /x?\]\]*/); token D = delimited(/&([a-z])\n/, line(/ *$1x*/));", r"token K = delimited(/\[(\[?)/, /\]|x/); token D = delimited(/(=+):/, /::?$1=*/);"], pieces: &["K", "D", "(K | D)"] },
    Feature { name: "modes", declarations: &[r#"token Q = '"' -> push(text); token UP = '}' -> pop; mode text { token CH = /[^"{]+/; token DOWN = '{' -> push(default); token QE = '"' -> pop; }"#, r#"token Q = '"' -> mode(text); token UP = '}' -> pop, mode(text); mode text { token CH = /[^"{]+/; token DOWN = '{' -> mode(default), push(default); token QE = '"' -> mode(default); }"#], pieces: &["Q CH? QE", "Q (CH | DOWN $s UP)* QE", "Q DOWN $p UP QE"] },
    Feature { name: "shared", declarations: &["option mode = first; mode first { skip GO = '%%' -> mode(default); use N 'a' 'b' S; } mode default, first { token J = '0'; }", r"mode default, inner { token J = '0' -> push(inner); } mode inner { use N 'a' S; skip BACK = /;|\n\n/ -> pop; }"], pieces: &["J", "J $t", "J N*"] },
    Feature { name: "dialects", declarations: &["token O = '5'; override token O = '6';", "fragment SIX = '5'; token O = SIX; override fragment SIX = '6';"], pieces: &["$r", "O"] },
    Feature { name: "layout", declarations: &["layout NL IN DE ignore '(' ')';", r"layout NL IN DE; skip J = /\\\n/;"], pieces: &["NL", "$s NL IN ($s NL)+ DE", "'(' $s ')'", "NL (IN $p NL DE)?"] },
    Feature { name: "after", declarations: &[r"layout NL IN DE ignore '(' ')' join MORE after 'do'; skip MORE = /~\n/;", r"layout NL IN DE after 'do' '(' ignore '(' ')';"], pieces: &["'do' IN ($s NL)* DE", "'do' IN $p NL DE", "'do' IN $t NL DE $t", "'(' ('do' IN ($s NL)? DE | IN $s NL DE | $t) ')'", "'do' IN $t (NL IN $t NL DE | NL) DE"] },
    Feature { name: "any-order", declarations: &[""], pieces: &["@any_order($s, 'b'?)", "@any_order('g' $s, ('h' $p)?)", "@any_order(first:'g'?, rest:($t 'h')*, 'i'?)", "@any_order('g'+, last:$s)", "@any_order(('g' $r)?, 'h'?)"] },
    Feature { name: "model", declarations: &["option model = on; token V @value(u8) = /7+/; plain = @transparent 't' r0 't' | @transparent 'u' V -> Worth | V;"], pieces: &["V", "plain", "plain $s"] },
    Feature { name: "external", declarations: &["external E TN X Y;", "external E TN X Y;", "external E TN X Y; token E = /°/; token TN = /x/; token X = /§/; token Y = /§!/;"], pieces: &["(X | Y)", "(X | Y)", "$s (X | Y)", "(X $s | Y)*", "X?", "E? $t", "$s E?", "(TN | N)", "(TN $s)?"] },
    Feature { name: "cases", declarations: &["", "option keywords = any_case;"], pieces: &["'go'i", "('go'i | N)"] },
];

/// The alternatives that the rule `e` may have, each with the declarations that can rank it.
const OPERATORS: [(&str, &[&str]); 10] = [
    ("e '+' e", &["left '+'", "right '+'", "nonassoc '+'"]),
    ("e '<' e", &["nonassoc '<'", "nonassoc '<'", "left '<'"]),
    ("e ('*' | '-') e", &["left '*' '-'"]),
    ("'-' e", &["prefix '-'"]),
    ("e '^'", &["postfix '^'"]),
    ("e ',' e ';' e", &["right ','", "left ','"]),
    (
        "e '|' e '+' e -> Between",
        &["left Between", "nonassoc Between"],
    ),
    ("e e -> Apply", &["left Apply"]),
    ("sum", &["left '_'", "right sum"]),
    ("e sign e", &["left '$'; left '`'"]),
];

/// Each mode, as often as it is drawn.
const MODES: [Mode; 7] = [
    Mode::Bounded,
    Mode::Bounded,
    Mode::Any,
    Mode::Any,
    Mode::First,
    Mode::First,
    Mode::Unordered,
];

/// A random grammar, which may well not build.
pub struct Drawn {
    /// What it was drawn from.
    pub seed: u64,
    /// Its `.ll` file.
    pub text: String,
    /// The mode that its options choose.
    pub mode: Mode,
    /// The name of its first rule.
    pub entry: &'static str,
    /// Indices into [`FEATURES`].
    pub features: Vec<usize>,
}

impl Drawn {
    /// Whether its parser needs a scanner, or the patterns that stand in for one.
    pub fn has_externals(&self) -> bool {
        self.text.contains("external ")
    }
}

struct Drawing {
    dice: Dice,
    features: Vec<usize>,
    rules: Vec<String>,
    /// The rule that is being drawn.
    rule: usize,
}

/// The grammar of a seed.
pub fn draw(seed: u64) -> Drawn {
    let mut dice = Dice(seed);
    let count = 2 + dice.below(4);
    let mut features: Vec<_> = (0..count).map(|_| dice.below(FEATURES.len())).collect();
    // `@prefer` is drawn more often, since a wrong ranking shows in few grammars.
    let prefer = FEATURES.iter().position(|feature| feature.name == "prefer");
    features.extend(prefer.filter(|_| dice.one_in(4)));
    features.sort_unstable();
    features.dedup();
    let mut drawing = Drawing {
        dice,
        features,
        rules: Vec::new(),
        rule: 0,
    };
    let rules = drawing.grammar();
    let mode = drawing.dice.pick(&MODES);
    // With less lookahead in the tables, more is guessed or left to the runtime.
    let lookahead = match mode {
        Mode::Any => String::new(),
        _ => format!("option lookahead = {};", drawing.dice.pick(&[1, 2, 5])),
    };
    Drawn {
        seed,
        text: format!("{}{lookahead}\n{rules}", mode.option()),
        mode,
        entry: if drawing.has_layout() { "file" } else { "r0" },
        features: drawing.features,
    }
}

impl Drawing {
    fn has(&self, name: &str) -> bool {
        self.features
            .iter()
            .any(|&index| FEATURES[index].name == name)
    }

    fn has_layout(&self) -> bool {
        self.has("layout") || self.has("after")
    }

    fn grammar(&mut self) -> String {
        for rule in 0..2 + self.dice.below(3) {
            let is_hidden = self.has("hidden") && (rule == 1 || rule > 1 && self.dice.one_in(2));
            self.rules
                .push(format!("{}r{rule}", if is_hidden { "_" } else { "" }));
        }
        let mut text = String::new();
        if self.has_layout() {
            text += "file = r0 NL?;\n";
        }
        let mut owed = vec![Vec::new(); self.rules.len()];
        for &feature in &self.features {
            owed[self.dice.below(self.rules.len())].push(feature);
        }
        for (rule, owed) in owed.into_iter().enumerate() {
            self.rule = rule;
            text += &self.rule_text(&owed);
        }
        if self.has("precedence") {
            text += &self.operators();
        }
        for &feature in &self.features {
            // A grammar has one `layout` at most.
            if FEATURES[feature].name != "layout" || !self.has("after") {
                text += self.dice.pick(FEATURES[feature].declarations);
            }
        }
        let space = if self.has_layout() { r"[ \t]+" } else { r"\s+" };
        text + &format!("\ntoken N = /[a-z]+/; skip S = /{space}/;\n")
    }

    /// A rule that calls the next one, and has a piece of each feature that it is `owed`.
    fn rule_text(&mut self, owed: &[usize]) -> String {
        let name = self.rules[self.rule].clone();
        let mut alternatives = vec![Vec::new(); 1 + self.dice.below(3)];
        let mut pieces: Vec<_> = owed
            .iter()
            .map(|&feature| self.piece_of(feature, 2))
            .collect();
        pieces.extend(self.rules.get(self.rule + 1).cloned());
        pieces.extend((0..self.dice.below(2 * alternatives.len() + 1)).map(|_| self.piece(2)));
        for piece in pieces {
            let index = self.dice.below(alternatives.len());
            let at = self.dice.below(alternatives[index].len() + 1);
            alternatives[index].insert(at, piece);
        }
        // Some alternatives start with a token that no other has. Otherwise few grammars would build with bounded
        // lookahead.
        let is_sparse = self.dice.one_in(2);
        for (pieces, own) in alternatives.iter_mut().zip(["'c'", "'d'", "'f'"]) {
            if is_sparse && !self.dice.one_in(4) {
                pieces.insert(0, own.to_string());
            } else if pieces.is_empty() && !self.dice.one_in(4) {
                pieces.push(self.token());
            }
        }
        if self.dice.one_in(4) {
            let mut alike = alternatives[self.dice.below(alternatives.len())].clone();
            alike.truncate(1 + self.dice.below(alike.len() + 1));
            // Brackets must not change how the two alternatives are compared.
            if self.dice.one_in(3) && !alike.is_empty() {
                alike = vec![format!("({})", alike.join(" "))];
            }
            alike.push(self.piece(1));
            alternatives.insert(self.dice.below(alternatives.len() + 1), alike);
        }
        if self.has("recursion") && (self.rule == 0 || self.dice.one_in(3)) {
            let first = self.rules[self.dice.below(self.rule + 1)].clone();
            let last = if self.dice.one_in(2) {
                self.symbol()
            } else {
                String::new()
            };
            alternatives.push(vec![first, self.token(), last]);
        }
        let mut texts = Vec::new();
        for (index, pieces) in alternatives.iter().enumerate() {
            let node = if name.starts_with('_') {
                String::new()
            } else {
                format!(" -> A{index}")
            };
            texts.push(format!("{}{}{node}", self.mark(), pieces.join(" ")));
        }
        self.declarations(&name, &texts)
    }

    /// The declarations that give a rule its alternatives.
    fn declarations(&mut self, name: &str, alternatives: &[String]) -> String {
        if !self.has("dialects") {
            return format!("{name} = {};\n", alternatives.join(" | "));
        }
        let (own, added) = alternatives.split_at(1 + self.dice.below(alternatives.len()));
        let extensions = added
            .iter()
            .map(|more| format!("extend {name} = {more};\n"));
        let start = if self.dice.one_in(2) {
            format!("{name} = 'z' N; override ")
        } else {
            String::new()
        };
        format!(
            "{start}{name} = {};\n{}",
            own.join(" | "),
            String::from_iter(extensions)
        )
    }

    /// What may open an alternative.
    fn mark(&mut self) -> &'static str {
        match self.dice.below(12) {
            0..3 if self.has("prefer") => "@prefer ",
            3..5 if self.has("commit") => "@commit ",
            _ => "",
        }
    }

    fn operators(&mut self) -> String {
        let mut chosen: Vec<_> = (0..1 + self.dice.below(4))
            .map(|_| self.dice.below(OPERATORS.len()))
            .collect();
        chosen.sort_unstable();
        chosen.dedup();
        let mut alternatives = vec![
            "N".to_string(),
            format!("'(' {} ')'", self.dice.pick(&["e", "r0"])),
        ];
        let mut levels = Vec::new();
        let mut text = String::new();
        for (alternative, declarations) in chosen.into_iter().map(|index| OPERATORS[index]) {
            alternatives.insert(
                self.dice.below(alternatives.len() + 1),
                alternative.to_string(),
            );
            levels.insert(
                self.dice.below(levels.len() + 1),
                self.dice.pick(declarations),
            );
            text += match alternative {
                "sum" => "sum = e '_' e;\n",
                "e sign e" => "sign = '$' | '`';\n",
                _ => "",
            };
        }
        text + &format!(
            "e = {};\n{};\n",
            alternatives.join(" | "),
            levels.join("; ")
        )
    }

    fn token(&mut self) -> String {
        let is_soft = self.has("soft") && self.dice.one_in(4);
        let tokens: &[&str] = if is_soft {
            &["'k'"]
        } else {
            &["'a'", "'a'", "'b'", "N", "N"]
        };
        self.dice.pick(tokens).to_string()
    }

    /// A call of a rule. It is mostly a later rule, so that most grammars have sentences.
    fn call(&mut self) -> String {
        let later = self.rules.len() - self.rule - 1;
        match later {
            _ if self.dice.one_in(6) => {
                format!("({})?", self.rules[self.dice.below(self.rules.len())])
            }
            0 => format!("({})", self.token()),
            _ => self.rules[self.rule + 1 + self.dice.below(later)].clone(),
        }
    }

    fn symbol(&mut self) -> String {
        match self.rules.len() - self.rule - 1 {
            later @ 1.. if self.dice.one_in(3) => {
                self.rules[self.rule + 1 + self.dice.below(later)].clone()
            }
            _ => self.token(),
        }
    }

    fn piece(&mut self, depth: usize) -> String {
        match self.dice.below(10) {
            _ if depth == 0 => self.symbol(),
            0..3 => self.symbol(),
            3 => self.call(),
            4..6 => {
                let form =
                    self.dice
                        .pick(&["$s?", "$s*", "$s+", "($p | $p)", "($t $p)*", "($p $s)?"]);
                self.fill(form, depth)
            }
            _ => {
                let feature = self.features[self.dice.below(self.features.len())];
                self.piece_of(feature, depth)
            }
        }
    }

    fn piece_of(&mut self, feature: usize, depth: usize) -> String {
        let form = self.dice.pick(FEATURES[feature].pieces);
        self.fill(form, depth)
    }

    fn fill(&mut self, form: &str, depth: usize) -> String {
        let mut parts = form.split('$');
        let mut text = parts.next().unwrap_or_default().to_string();
        for part in parts {
            text += &match &part[..1] {
                "t" => self.token(),
                "s" => self.symbol(),
                "r" if part.len() > 1 => format!("({} | {})", self.call(), self.token()),
                "r" => self.call(),
                _ => self.piece(depth - 1),
            };
            text += &part[1..];
        }
        text
    }
}

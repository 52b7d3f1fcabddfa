//! Writes a rewritten grammar in the notation that it came in. A `.ll` file keeps all text but its changed rules.

use std::collections::BTreeMap;

use ll1gen::tooling::{Code, Diagnostic, Grammar, Notation, RuleId, Run, Symbol, collections};

use super::{Done, Rewriter, RightSide};

/// A longer rule of a `.ll` file gets a line for each alternative.
const WIDTH: usize = 100;

/// Whether a rule was made from a template that uses itself.
pub(super) fn is_instance(grammar: &Grammar, rule: &ll1gen::tooling::Rule) -> bool {
    grammar.notation == Notation::Ll && rule.name.ends_with('>')
}

impl Rewriter<'_> {
    pub(super) fn symbol(&self, symbol: Symbol) -> String {
        let grammar = self.plain.grammar;
        match (symbol, grammar.notation) {
            (Symbol::Token(token), Notation::Ll) => grammar.token_text(token),
            (Symbol::Token(token), Notation::Bnf) => self.bnf_terminal(
                grammar.tokens[token]
                    .literal()
                    .map_or("", |literal| &literal.text),
            ),
            (Symbol::Rule(rule), _) => {
                match (
                    &self.rules[rule].name,
                    self.plain.rules.get(rule.0).and_then(|rule| rule.part),
                ) {
                    (Some(name), _)
                        if name.contains(char::is_whitespace)
                            || ["->", "→", "::="].iter().any(|arrow| name.contains(arrow)) =>
                    {
                        let stem = name.trim_end_matches('\'');
                        format!("<{stem}>{}", &name[stem.len()..])
                    }
                    (Some(name), _) => name.clone(),
                    (None, Some(part)) => self.plain.part_text(part, true),
                    (None, None) => grammar.rules[rule].name.clone(),
                }
            }
        }
    }

    fn bnf_terminal(&self, text: &str) -> String {
        let is_special = self.quotes_terminals
            || text.contains(|c: char| c.is_whitespace() || "|'\"“”‘’„\u{feff}".contains(c))
            || text.contains('<') && text.contains(|c: char| c.is_alphabetic() || c == '_')
            || ["ε", "ϵ", "λ"].contains(&text)
            || self
                .plain
                .grammar
                .rules
                .iter()
                .any(|rule| rule.name == text);
        match ['"', '\'']
            .into_iter()
            .find(|&quote| is_special && !text.contains(quote))
        {
            Some(quote) => format!("{quote}{text}{quote}"),
            None => text.to_string(),
        }
    }

    /// A rule, with `gap` before each bar.
    pub(super) fn definition(&self, rule: RuleId, gap: &str) -> String {
        let side = |side: &RightSide| {
            if side.is_empty() {
                "ε".to_string()
            } else {
                side.iter()
                    .map(|&symbol| self.symbol(symbol))
                    .collect::<Vec<_>>()
                    .join(" ")
            }
        };
        let name = self.symbol(Symbol::Rule(rule));
        let body = self.rules[rule]
            .sides
            .iter()
            .map(side)
            .collect::<Vec<_>>()
            .join(&format!("{gap}| "));
        match self.plain.grammar.notation {
            Notation::Ll => format!("{name} = {body};"),
            Notation::Bnf => format!("{name} -> {body}"),
        }
    }

    /// The whole grammar. `source` is the text of its own file.
    pub fn finish(&mut self, source: &str) -> Done<String> {
        let grammar = self.plain.grammar;
        self.change_holders()?;
        let kept = self.kept();
        let mut families: BTreeMap<RuleId, Vec<RuleId>> = BTreeMap::new();
        for id in self.ids().filter(|&id| self.rules[id].name.is_some()) {
            families
                .entry(self.rules[id].owner)
                .or_default()
                .extend(kept[id].then_some(id));
        }
        if grammar.notation == Notation::Bnf {
            return Ok(self.bnf_text(&Vec::from_iter(families.into_values().flatten())));
        }
        let mut patches = Vec::new();
        for (owner, family) in families
            .into_iter()
            .filter(|(owner, family)| *family != [*owner] || self.rules[*owner].is_changed)
        {
            let extent = grammar.rules[owner].extent;
            if extent.file != 0 && family.iter().any(|&rule| self.rules[rule].is_changed) {
                let error = Diagnostic::new(
                    Code::Unsupported,
                    grammar.rules[owner].span,
                    "this rule needs rewriting, but is in an imported file",
                );
                return Err(error.help("transform that file, or move the rule"));
            }
            let stays = kept[owner] && !self.rules[owner].is_changed;
            if let (Some(&change), false) = (grammar.rules[owner].changes.first(), stays) {
                let message = "this rule needs rewriting, but is made with `extend` or `override`";
                let error = Diagnostic::new(Code::Unsupported, change, message);
                return Err(error.help("write the whole rule in one place"));
            }
            let is_added = stays || is_instance(grammar, &grammar.rules[owner]);
            let texts = family
                .into_iter()
                .filter(|&rule| self.rules[rule].is_changed)
                .map(|rule| self.laid_out(rule));
            let text = is_added
                .then(String::new)
                .into_iter()
                .chain(texts)
                .collect::<Vec<_>>()
                .join("\n");
            let start = if is_added { extent.end } else { extent.start };
            patches
                .extend((extent.file == 0).then_some((start as usize..extent.end as usize, text)));
        }
        patches.sort_by_key(|(range, _)| range.start);
        let (mut text, mut copied) = (String::new(), 0);
        for (range, patch) in patches {
            text.extend([&source[copied..range.start], &patch]);
            copied = range.end;
        }
        Ok(text + &source[copied..])
    }

    /// Terminals are bare, unless a reader would then take some for something else.
    fn bnf_text(&mut self, rules: &[RuleId]) -> String {
        let text = |rewriter: &Self| {
            String::from_iter(
                rules
                    .iter()
                    .map(|&rule| rewriter.definition(rule, " ") + "\n"),
            )
        };
        let mut run = Run::default();
        run.read_text("rewritten.bnf", text(self));
        self.quotes_terminals |= run.typed.reading.is_some() || !run.is_clean();
        text(self)
    }

    fn laid_out(&self, rule: RuleId) -> String {
        let line = self.definition(rule, " ");
        let indent = " ".repeat(self.symbol(Symbol::Rule(rule)).chars().count().min(WIDTH) + 1);
        if line.len() <= WIDTH {
            line
        } else {
            self.definition(rule, &format!("\n{indent}"))
        }
    }

    /// A group that changed has a name now, so all that held it in place must be written anew.
    fn change_holders(&mut self) -> Done {
        let is_inline = |rule: usize| {
            self.plain.rules.get(rule).is_some_and(|plain| {
                plain.part.is_some()
                    || is_instance(self.plain.grammar, &self.plain.grammar.rules[rule])
            })
        };
        let mut holders = vec![Vec::new(); self.rules.len()];
        for (holder, callees) in self.calls().into_iter().enumerate() {
            callees
                .into_iter()
                .filter(|&callee| is_inline(callee))
                .for_each(|callee| holders[callee].push(holder));
        }
        let stale = collections::reachable(
            &holders,
            self.ids()
                .filter(|&rule| self.rules[rule].is_changed)
                .map(|rule| rule.0),
        );
        let unchanged: Vec<_> = self
            .ids()
            .filter(|&rule| stale[rule] && !self.rules[rule].is_changed)
            .collect();
        unchanged
            .into_iter()
            .try_for_each(|rule| self.set(rule, self.rules[rule].sides.clone()))
    }
}

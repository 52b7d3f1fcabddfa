//! Rules and entry points that a tool's user asks for by name.

use super::{Grammar, RuleId};
use crate::base::diagnostic::nearest;

impl Grammar {
    /// The rule with a name.
    ///
    /// # Errors
    /// A message that suggests a similar name, if there is one.
    pub fn rule_named(&self, name: &str) -> Result<RuleId, String> {
        let found = self.rule_ids().find(|&rule| self.rules[rule].name == name);
        found.ok_or_else(|| {
            let near = nearest(name, self.rules.iter().map(|rule| rule.name.as_str()));
            let hint = near.map(|near| format!("; did you mean `{near}`?"));
            format!(
                "the grammar has no rule `{name}`{}",
                hint.unwrap_or_default()
            )
        })
    }

    /// The index of the entry point with a name. If that rule is not an entry point, it becomes the only one.
    ///
    /// # Errors
    /// If there is no such rule, or it is hidden.
    pub fn start_at(&mut self, name: &str) -> Result<usize, String> {
        let rule = self.rule_named(name)?;
        if self.rules[rule].is_hidden {
            return Err(format!(
                "`{name}` makes no node, so it cannot be the root of a tree"
            ));
        }
        if !self.entries.contains(&rule) {
            self.entries = vec![rule];
        }
        Ok(self
            .entries
            .iter()
            .take_while(|&&entry| entry != rule)
            .count())
    }
}

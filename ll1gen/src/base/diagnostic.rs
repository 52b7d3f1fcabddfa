//! What is wrong with a grammar, as data.

use super::limits;
use super::source::{Edit, Span};

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        /// The stable name of a kind of diagnostic. `docs/diagnostics.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name that users see.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// Whether it stops the build, unless a diagnostic says otherwise.
            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Encoding "encoding" Error,
    Format "format" Error,
    Syntax "syntax" Error,
    Import "import" Error,
    Undefined "undefined" Error,
    Duplicate "duplicate" Error,
    Misplaced "misplaced" Error,
    Option "option" Error,
    Pattern "pattern" Error,
    Template "template" Error,
    EmptyToken "empty-token" Error,
    TokenTie "token-tie" Error,
    Unproductive "unproductive" Error,
    EmptyLoop "empty-loop" Error,
    Cycle "cycle" Error,
    LeftRecursion "left-recursion" Error,
    Conflict "conflict" Error,
    Unreachable "unreachable" Error,
    NameClash "name-clash" Error,
    Unsupported "unsupported" Error,
    Limit "limit" Error,
    Unused "unused" Warning,
    Shadowed "shadowed" Warning,
    Loses "loses" Warning,
    Reading "reading" Warning,
    Dropped "dropped" Warning,
    Inexact "inexact" Warning,
    DeadToken "dead-token" Warning,
    Unheard "unheard" Warning,
}

/// How serious a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The grammar does not build.
    Error,
    /// The grammar builds, but perhaps not as it was meant.
    Warning,
}

impl Severity {
    /// The name that users see.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// Whether it stops the build.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// Places with a word on each. The first is where the diagnostic is.
    pub labels: Vec<(Span, String)>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// The changes to the grammar's text that the help names, in order. They have been tried.
    pub edits: Vec<Edit>,
    /// Input texts that show the problem.
    pub examples: Vec<String>,
    /// Two trees of the first example, if it is ambiguous.
    pub trees: Vec<String>,
    /// The same trees in full, for a tool to draw. Each node comes before its children.
    pub whole_trees: Vec<Vec<TreeNode>>,
}

/// A node or a token in the tree of an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeNode {
    /// How many nodes are above it.
    pub depth: usize,
    /// The name of its rule, or a text of the token.
    pub label: String,
    /// Whether it is a token.
    pub is_token: bool,
}

impl Diagnostic {
    /// A diagnostic at one place.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        let labels = vec![(span, String::new())];
        Self {
            code,
            severity: code.severity(),
            message,
            labels,
            notes: Vec::new(),
            help: None,
            edits: Vec::new(),
            examples: Vec::new(),
            trees: Vec::new(),
            whole_trees: Vec::new(),
        }
    }

    /// The grammar has more of something than a limit allows.
    pub fn limit(span: Span, what: &str, limit: impl std::fmt::Display) -> Self {
        Self::new(
            Code::Limit,
            span,
            format!("too many {what}: the limit is {limit}"),
        )
    }

    /// Where it is.
    pub fn span(&self) -> Span {
        self.labels[0].0
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Says something at the diagnostic's own place.
    pub fn here(mut self, text: impl Into<String>) -> Self {
        self.labels[0].1 = text.into();
        self
    }

    /// Says something at another place.
    pub fn there(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    /// Adds a note.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Sets the help.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }
}

/// The diagnostics of one run, without repeats, and with a cap on errors and another on warnings.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    /// Records a diagnostic, unless it is a repeat or past the cap.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let alike = if diagnostic.is_error() {
            self.errors
        } else {
            self.list.len() - self.errors
        };
        let repeats = |other: &Diagnostic| {
            (other.span(), &other.message) == (diagnostic.span(), &diagnostic.message)
        };
        if alike < limits::DIAGNOSTICS && !self.list.iter().any(repeats) {
            self.errors += usize::from(diagnostic.is_error());
            self.list.push(diagnostic);
        }
    }

    /// The value, or nothing once the diagnostic is recorded.
    pub fn check<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    /// Drops the warnings that pass a test.
    pub(crate) fn drop_warnings(&mut self, is_dropped: impl Fn(&Diagnostic) -> bool) {
        self.list.retain(|own| own.is_error() || !is_dropped(own));
    }

    /// How many are errors.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Whether further errors are dropped.
    pub fn is_full(&self) -> bool {
        self.errors == limits::DIAGNOSTICS
    }

    /// All of them, in the order of the files' text. Conflicts without two trees come last, since mending
    /// an ambiguity often mends them too.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        let mut sorted: Vec<_> = self.list.iter().collect();
        sorted.sort_by_key(|diagnostic| {
            let is_undecided = diagnostic.code == Code::Conflict && diagnostic.trees.is_empty();
            (is_undecided, diagnostic.span())
        });
        sorted
    }
}

/// The name that is nearest to a misspelt one, if any is near.
pub fn nearest<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wrong: Vec<_> = wrong.to_lowercase().chars().take(40).collect();
    let most = wrong.len() / 3;
    let near = names.into_iter().filter_map(|name| {
        let right: Vec<_> = name.to_lowercase().chars().take(40).collect();
        let distance =
            (right.len().abs_diff(wrong.len()) <= most).then(|| edit_distance(&wrong, &right))?;
        (distance <= most).then_some((distance, name))
    });
    near.min().map(|(_, name)| name)
}

/// Inserts, deletes, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut cost = (rows[i][j] + usize::from(a[i] != b[j]))
                .min(rows[i][j + 1] + 1)
                .min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                cost = cost.min(rows[i - 1][j - 1] + 1);
            }
            row.push(cost);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

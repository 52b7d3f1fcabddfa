//! A way for another thread to stop a build whose result nobody wants any more.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::diagnostic::{Code, Diagnostic};
use super::source::Span;

/// A flag that all its clones share. A build looks at it between its rounds, each of which has a budget, and
/// then fails.
///
/// ```
/// use ll1gen::tooling::{Run, Written};
///
/// let mut run = Run::default();
/// let grammar = run.read_text("list.ll", "list = '[' list* ']';").unwrap();
/// let written = Written::new(&grammar);
/// written.interrupt.raise();
/// assert!(run.build(&written).is_none());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Asks the build to stop.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been asked to.
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn check(&self) -> Result<(), Diagnostic> {
        if self.is_raised() {
            let message = "the build was interrupted";
            return Err(Diagnostic::new(Code::Limit, Span::default(), message));
        }
        Ok(())
    }
}

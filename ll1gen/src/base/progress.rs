//! A way for a tool to hear how far a long build has come.

use std::fmt;
use std::sync::Arc;

/// A function that is told of each state of the parser before its decision is made, which is most of a long build. The
/// default tells nobody.
///
/// A grammar may be built several times, so the count can start again.
///
/// ```
/// use std::sync::mpsc::channel;
///
/// use ll1gen::tooling::{Progress, Run, Written};
///
/// let mut run = Run::default();
/// let grammar = run.read_text("list.ll", "list = '[' list* ']';").unwrap();
/// let mut written = Written::new(&grammar);
/// let (sender, heard) = channel();
/// written.progress = Progress::new(move |done, _total| sender.send(done).unwrap());
/// run.build(&written).unwrap();
/// assert!(heard.try_iter().take(3).eq([0, 1, 2]));
/// ```
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Listener>>);

type Listener = dyn Fn(usize, usize) + Send + Sync;

impl Progress {
    /// `listener` is given how many states are done, and how many there are.
    pub fn new(listener: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(listener)))
    }

    pub(crate) fn report(&self, done: usize, total: usize) {
        if let Some(listener) = &self.0 {
            listener(done, total);
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Progress").finish_non_exhaustive()
    }
}

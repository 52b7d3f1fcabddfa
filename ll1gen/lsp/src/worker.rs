//! A thread for slow work, which drops a task as soon as a newer one for the same subject comes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crossbeam_channel::{Receiver, Sender, unbounded};
use ll1gen::tooling::{Interrupt, STACK_SIZE};

type Task<T> = Box<dyn FnOnce(&Interrupt) -> T + Send>;

/// What a task gave.
pub struct Done<T> {
    subject: PathBuf,
    interrupt: Interrupt,
    /// `None` if it panicked.
    result: Option<T>,
}

pub struct Worker<T> {
    tasks: Sender<(PathBuf, Interrupt, Task<T>)>,
    pub results: Receiver<Done<T>>,
    latest: HashMap<PathBuf, Interrupt>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn start() -> std::io::Result<Self> {
        let (tasks, queue) = unbounded::<(PathBuf, Interrupt, Task<T>)>();
        let (done, results) = unbounded();
        let work = move || {
            for (subject, interrupt, task) in queue {
                if interrupt.is_raised() {
                    continue;
                }
                let task = std::panic::AssertUnwindSafe(|| task(&interrupt));
                let result = std::panic::catch_unwind(task).ok();
                let finished = Done {
                    subject,
                    interrupt,
                    result,
                };
                done.send(finished).unwrap_or_default();
            }
        };
        std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(work)?;
        Ok(Self {
            tasks,
            results,
            latest: HashMap::new(),
        })
    }

    pub fn begin(&mut self, subject: &Path, task: impl FnOnce(&Interrupt) -> T + Send + 'static) {
        self.cancel(subject);
        let interrupt = Interrupt::default();
        self.latest.insert(subject.into(), interrupt.clone());
        let queued = (subject.into(), interrupt, Box::new(task) as Task<T>);
        self.tasks.send(queued).unwrap_or_default();
    }

    pub fn cancel(&mut self, subject: &Path) {
        if let Some(interrupt) = self.latest.remove(subject) {
            interrupt.raise();
        }
    }
}

impl<T> Done<T> {
    /// The subject and the result, unless the task has been dropped. The result is `None` if the task panicked.
    pub fn wanted(self) -> Option<(PathBuf, Option<T>)> {
        (!self.interrupt.is_raised()).then_some((self.subject, self.result))
    }
}

#[cfg(test)]
mod tests {
    use super::Worker;

    #[test]
    fn a_newer_task_stops_the_one_that_is_running() {
        let mut worker = Worker::start().unwrap();
        let (started, has_started) = crossbeam_channel::bounded(0);
        worker.begin("a".as_ref(), move |interrupt| {
            started.send(()).unwrap();
            while !interrupt.is_raised() {
                std::thread::yield_now();
            }
            "old"
        });
        has_started.recv().unwrap();
        worker.begin("a".as_ref(), |_| "new");
        let wanted = worker.results.iter().find_map(|done| done.wanted());
        assert_eq!(wanted, Some(("a".into(), Some("new"))));
    }
}

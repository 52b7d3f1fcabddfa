//! The thread that builds grammars and answers questions, one at a time. It keeps a grammar for as long as the
//! questions are about the same one.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use ll1gen::tooling::{Interrupt, Run, STACK_SIZE, Written};
use serde_json::Value;
use tokio::sync::oneshot;

use super::project::Project;
use super::question::Question;
use super::stage::Stage;
use super::view;
use crate::show::summary;

const MAX_WAITING: usize = 32;

pub struct Engine(SyncSender<Task>);

struct Task {
    question: Question,
    interrupt: Interrupt,
    answer: oneshot::Sender<Value>,
}

/// Stops a build when its request ends: the page has gone on to a newer text, or the time is up.
struct RaiseOnDrop(Interrupt);

impl Drop for RaiseOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

impl Engine {
    pub fn start(project: Arc<Project>) -> io::Result<Self> {
        let (sender, tasks) = sync_channel(MAX_WAITING);
        let work = move || {
            let mut next = None;
            while let Some(task) = next.take().or_else(|| tasks.recv().ok()) {
                // After a panic the request is answered with an error, and the next starts afresh.
                let serve = AssertUnwindSafe(|| serve_grammar(&project, task, &tasks));
                next = catch_unwind(serve).ok().flatten();
            }
        };
        std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(work)?;
        Ok(Self(sender))
    }

    pub async fn ask(&self, question: Question) -> Result<Value, &'static str> {
        let stop = RaiseOnDrop(Interrupt::default());
        let (answer, answered) = oneshot::channel();
        let task = Task {
            question,
            interrupt: stop.0.clone(),
            answer,
        };
        self.0
            .try_send(task)
            .map_err(|_| "too many requests are waiting")?;
        answered
            .await
            .map_err(|_| "ll1gen failed on this, which is a bug")
    }
}

/// Answers a task, and the following tasks for the same grammar. Returns the first task for another grammar.
fn serve_grammar(project: &Project, first: Task, tasks: &Receiver<Task>) -> Option<Task> {
    if first.interrupt.is_raised() {
        return None;
    }
    let identity = |question: &Question| {
        (
            question.grammar.clone(),
            question.is_bnf,
            project.imported(),
        )
    };
    let own = identity(&first.question);
    let (path, name) = project.grammar_path(first.question.is_bnf);
    let mut run = Run::new(project.options);
    let root = (name, first.question.grammar.clone().into_bytes());
    let grammar = run.read(&path, root, &|import| project.read_import(import));
    let mut written = grammar
        .as_ref()
        .filter(|_| run.is_clean())
        .map(Written::new);
    if let Some(written) = &mut written {
        written.interrupt = first.interrupt.clone();
    }
    let stage = build(&mut run, written.as_ref());
    if first.interrupt.is_raised() {
        return None;
    }
    for task in [first].into_iter().chain(tasks) {
        if identity(&task.question) != own {
            return Some(task);
        }
        if !task.interrupt.is_raised() {
            // Sending fails if the request has ended, and then nobody needs the answer.
            drop(task.answer.send(view::answer(&stage, &task.question)));
        }
    }
    None
}

fn build<'a>(run: &'a mut Run, written: Option<&'a Written<'a>>) -> Stage<'a> {
    let (mut scanner, mut built, mut summary) = (None, None, Vec::new());
    if let Some(written) = written {
        let grammar = written.plain.grammar;
        let checked = run.check(written);
        // The panels lex the input, which is impossible if a token has no pattern.
        scanner = checked.scanner.filter(|_| grammar.has_all_patterns());
        built = checked.built;
        let least_k = written.least_k(grammar.lookahead);
        summary = summary::lines(written, &run.sources, least_k, built.as_ref());
    }
    Stage {
        run,
        written,
        scanner,
        built,
        summary,
    }
}

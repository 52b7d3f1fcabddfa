//! The thread that builds grammars and answers questions, one at a time. It keeps a grammar for as long as the
//! questions are about the same one.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use ll1gen::tooling::{Interrupt, Run, STACK_SIZE, Written};
use ll1gen_test::tooling::Parsers;
use serde_json::Value;
use tokio::sync::oneshot;

use super::cases::Cases;
use super::colours::LastParser;
use super::project::Project;
use super::question::{Question, Wish};
use super::stage::{Stage, entry_names};
use super::{panels, view};

const MAX_WAITING: usize = 32;
/// The answer after a panic.
pub const BUG: &str = "ll1gen failed on this, which is a bug";

/// An error says why a case was not kept.
type Answer = Result<Value, String>;

pub struct Engine(SyncSender<Task>);

struct Task {
    question: Question,
    interrupt: Interrupt,
    answer: oneshot::Sender<Answer>,
}

/// Stops a build, a search or a run of cases when its request ends: the page has gone on to a newer text, or the time is up.
struct RaiseOnDrop(Interrupt);

impl Drop for RaiseOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

impl Engine {
    pub fn start(project: Arc<Project>, last_parser: Arc<LastParser>) -> io::Result<Self> {
        let (sender, tasks) = sync_channel(MAX_WAITING);
        let work = move || {
            let mut next = None;
            while let Some(task) = next.take().or_else(|| tasks.recv().ok()) {
                // After a panic the request is answered with an error, and the next starts afresh.
                let serve =
                    AssertUnwindSafe(|| serve_grammar(&project, &last_parser, task, &tasks));
                next = catch_unwind(serve).ok().flatten();
            }
        };
        std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(work)?;
        Ok(Self(sender))
    }

    pub async fn ask(&self, question: Question) -> Result<Answer, &'static str> {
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
        answered.await.map_err(|_| BUG)
    }
}

/// Answers a task, and the following tasks for the same grammar. Returns the first task for another grammar.
fn serve_grammar(
    project: &Project,
    last_parser: &LastParser,
    first: Task,
    tasks: &Receiver<Task>,
) -> Option<Task> {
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
    let stage = Stage::build(&mut run, written.as_ref());
    if first.interrupt.is_raised() {
        return None;
    }
    let parser = stage.parser();
    let number = parser
        .map(|(grammar, built)| last_parser.replace(built.tables.clone(), entry_names(grammar)));
    let mut parsers = parser.map(|(grammar, built)| Parsers::new(stage.run, grammar, built));
    for task in [first].into_iter().chain(tasks) {
        if task.interrupt.is_raised() {
            continue;
        }
        let Task {
            question,
            interrupt,
            ..
        } = &task;
        if identity(question) != own {
            return Some(task);
        }
        if let Ok(parsers) = &mut parsers {
            parsers.interrupt = interrupt.clone();
        }
        let mut cases = Cases {
            project,
            stage: &stage,
            parsers: &mut parsers,
        };
        let answer = match &question.wish {
            Wish::View => {
                let mut view = view::answer(&stage, &mut parsers, question);
                view["parser"] = number.ok().into();
                Ok(view)
            }
            Wish::Panel(panel) => Ok(panels::answer(&stage, panel, question, interrupt)),
            Wish::Cases => Ok(cases.list(question, interrupt)),
            Wish::Keep(name) => cases.keep(question, name),
        };
        // Sending fails if the request has ended, and then nobody needs the answer.
        drop(task.answer.send(answer));
    }
    None
}

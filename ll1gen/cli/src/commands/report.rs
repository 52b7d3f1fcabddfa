//! `ll1gen report`. A grammar with conflicts gets its page too, since that is where they are shown.

use ll1gen::tooling::Written;

use crate::arguments::Report;
use crate::console::{Console, Outcome};
use crate::course::table::LlTable;
use crate::job::Job;
use crate::show::html::page;

pub fn run(arguments: &Report, console: &mut Console<'_>) -> Outcome {
    let (mut job, grammar) = Job::open(console, &arguments.file, false)?;
    job.warn_of_guards(&grammar);
    let written = Written::new(&grammar);
    let table = job.check(LlTable::new(&written, 1))?;
    let built = job.run.build(&written).map(|(_, built)| built);
    let page = page::report(&job.run, &written, built.as_ref(), &table);
    job.write(arguments.output.as_deref(), &page)
}

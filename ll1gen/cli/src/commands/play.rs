//! `ll1gen play`.

use std::net::{Ipv4Addr, TcpListener};

use ll1gen::tooling::Options;

use crate::arguments::Play;
use crate::console::{Console, Failure, Outcome};
use crate::play::{self, Project};

pub fn run(arguments: &Play, console: &mut Console<'_>) -> Outcome {
    let options = arguments.overrides.over(Options::default());
    let project = Project::open(
        arguments.grammar.as_deref(),
        arguments.input.as_deref(),
        options,
    )
    .map_err(Failure::Usage)?;
    let failed = |cause| {
        Failure::Usage(format!(
            "cannot serve on 127.0.0.1:{}: {cause}",
            arguments.port
        ))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port)).map_err(failed)?;
    let address = format!("http://{}/", listener.local_addr().map_err(failed)?);
    writeln!(console.out, "{address}")?;
    console.tell("The playground runs until you press Ctrl+C.\n");
    if !arguments.no_open && open::that_detached(&address).is_err() {
        console.tell("No browser could be started, so open that address yourself.\n");
    }
    play::serve(listener, project).map_err(failed)
}

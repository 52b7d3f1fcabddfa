//! The language server. This crate is a part of the command line, and can change in any release.
//!
//! `server` runs the protocol for one of two services: `grammars` for `.ll` and `.bnf` files, and `language`
//! for files in the language of one grammar. Requests are answered on the main thread, from work that is
//! about linear in a text. Building a parser is not, so a `worker` does that.

#![forbid(unsafe_code)]

mod disk;
mod findings;
mod grammars;
mod language;
mod protocol;
mod server;
mod structure;
mod worker;

use std::io;
use std::path::Path;

pub use grammars::colours::colours;
use protocol::transport;

/// Serves one client on standard input and output, until it says to exit. With a grammar, the files are in that
/// grammar's language; without, they are grammars. Returns whether the client asked for a shutdown first.
///
/// # Errors
/// If the streams fail. A malformed message is no error: the client is told, and the server goes on.
///
/// ```no_run
/// let was_orderly = ll1gen_lsp::serve(Some("json.ll".as_ref()))?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn serve(grammar: Option<&Path>) -> io::Result<bool> {
    let incoming = transport::start_reading()?;
    let (outgoing, writer) = transport::start_writing()?;
    let was_orderly = match grammar {
        Some(path) => server::run(&incoming, outgoing, |client| {
            language::LanguageServer::new(path, client)
        }),
        None => server::run(&incoming, outgoing, grammars::GrammarServer::new),
    }?;
    // The last responses may still be on their way.
    let written = writer.join();
    written.map_err(|_| io::Error::other("the thread that writes has panicked"))??;
    Ok(was_orderly)
}

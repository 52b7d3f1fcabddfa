//! The playground: a page, and a server on loopback that answers it.
//!
//! The page sends its texts with each request, so the server holds nothing but the last grammar that it
//! built. `server` speaks HTTP, `guard` says who may ask, `engine` builds grammars on a thread of its own,
//! `view` and `panels` make the answers, and `project` is all that touches files.

mod engine;
mod examples;
mod guard;
mod panels;
mod project;
mod question;
mod server;
mod stage;
mod view;

pub use project::Project;
pub use server::serve;

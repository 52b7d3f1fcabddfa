//! `ll1gen parse`.

use std::fmt::Display;
use std::path::Path;

use ll1gen::tooling::files::decode;
use ll1gen::tooling::{Written, printable};
use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Error, ErrorKind, Parser, Strategy, Tree};
use serde_json::{Value, json};

use crate::arguments::{self, Parse};
use crate::console::{Console, Failure, Outcome, cannot, each_file};
use crate::job::Job;
use crate::show::ambiguities::{Lister, Listing};
use crate::show::json_tree;

pub fn run(arguments: &Parse, console: &mut Console<'_>) -> Outcome {
    let (mut job, mut grammar) = Job::open(console, &arguments.file, arguments.output.is_json())?;
    let entry = arguments.start.entry(&mut grammar)?;
    job.check(grammar.require_patterns())?;
    let built = job.run.build(&Written::new(&grammar));
    let (scanner, built) = job.require(built)?;
    if arguments.tree.labels {
        job.check(built.require_labels())?;
    }
    let finder = match arguments.ambiguities {
        true => Some(job.check(built.ambiguity_finder(&grammar, &scanner))?),
        false => None,
    };
    let strategy = match arguments.strategy {
        None | Some(arguments::Strategy::Repair) => Strategy::Repair,
        Some(arguments::Strategy::Panic) => Strategy::Panic,
        Some(arguments::Strategy::Global) => Strategy::Global {
            budget: arguments.budget,
        },
    };
    let parser = built
        .parser(entry)
        .strategy(strategy)
        .max_errors(arguments.max_errors);
    let mut command = ParseCommand {
        arguments,
        console: job.console,
        lister: finder.map(|finder| Lister {
            finder,
            built: &built,
            grammar: &grammar,
            sources: &job.run.sources,
            entry,
        }),
        parser,
    };
    each_file(&arguments.inputs, |path| command.file(path))
}

struct ParseCommand<'a, 'c> {
    arguments: &'a Parse,
    console: &'a mut Console<'c>,
    lister: Option<Lister<'a>>,
    parser: Parser<'a, Dynamic>,
}

impl ParseCommand<'_, '_> {
    fn file(&mut self, path: &Path) -> Outcome {
        let name = path.to_string_lossy();
        let bytes = match self.console.read(path, u32::MAX.into()) {
            Ok(bytes) => bytes,
            Err(cause) if self.arguments.output.is_json() => {
                self.write_json(
                    &name,
                    None,
                    None,
                    &[Error::custom("", 0..0, cannot("read", path, &cause))],
                )?;
                return Err(Failure::Told);
            }
            Err(cause) => return Err(self.console.report_file_error("read", path, &cause)),
        };
        let decoded = decode(bytes);
        let text = decoded.as_ref().unwrap_or_else(|fault| &fault.before);
        let (tree, errors) = match &decoded {
            Err(fault) => (
                None,
                vec![Error::custom(text, text.len()..text.len(), &fault.message)],
            ),
            Ok(_) if self.arguments.recover || self.arguments.strategy.is_some() => {
                let (tree, errors) = self.parser.parse_recovering(text);
                (Some(tree).filter(|_| !self.arguments.tree.no_tree), errors)
            }
            Ok(_) if self.arguments.tree.no_tree => {
                (None, Vec::from_iter(self.parser.validate(text).err()))
            }
            Ok(_) => self
                .parser
                .parse(text)
                .map_or_else(|error| (None, vec![error]), |tree| (Some(tree), Vec::new())),
        };
        let listing = self.lister.as_ref().map(|lister| match errors[..] {
            [] => lister.list(&mut self.parser, text, self.arguments.max_errors),
            _ => Listing::default(),
        });
        if let Some(listing) = listing
            .as_ref()
            .filter(|_| !self.arguments.output.is_json())
        {
            self.console.tell(&listing.text(&printable(&name)));
        }
        let printed = match self.arguments.output.is_json() {
            true => self.write_json(&name, tree.as_ref(), listing.as_ref(), &errors),
            false => self.write_text(&printable(&name), text, tree.as_ref(), &errors),
        };
        printed.and(if errors.is_empty() {
            Ok(())
        } else {
            Err(Failure::Rejected)
        })
    }

    fn write_text(
        &mut self,
        name: &str,
        text: &str,
        tree: Option<&Tree<'_, Dynamic>>,
        errors: &[Error<Dynamic>],
    ) -> Outcome {
        for error in errors {
            let cause = invisible_cause(error, text)
                .map(|cause| format!("\n  = note: {cause}"))
                .unwrap_or_default();
            self.console
                .tell(&format!("{}{cause}\n\n", error.draw(text).with_path(name)));
        }
        let Some(tree) = tree else { return Ok(()) };
        if self.arguments.inputs.len() > 1 {
            writeln!(self.console.out, "{name}:")?;
        }
        let labelled = tree.with_labels();
        let tree: &dyn Display = if self.arguments.tree.labels {
            &labelled
        } else {
            tree
        };
        Ok(if self.arguments.tree.trivia {
            write!(self.console.out, "{tree:#}")
        } else {
            write!(self.console.out, "{tree}")
        }?)
    }

    fn write_json(
        &mut self,
        name: &str,
        tree: Option<&Tree<'_, Dynamic>>,
        listing: Option<&Listing>,
        errors: &[Error<Dynamic>],
    ) -> Outcome {
        let out = &mut *self.console.out;
        write!(
            out,
            r#"{{"file":{},"ok":{},"tree":"#,
            Value::from(name),
            errors.is_empty()
        )?;
        match tree {
            Some(tree) => json_tree::write(out, tree)?,
            None => write!(out, "null")?,
        }
        if let Some(listing) = listing {
            write!(
                out,
                r#","ambiguities":{},"more_ambiguities":{}"#,
                listing.json(),
                listing.has_more
            )?;
        }
        Ok(writeln!(out, r#","errors":{}}}"#, json!(errors))?)
    }
}

/// A note for a lexical error at an invisible character. The input is never normalised, since only the grammar says
/// what white space is.
fn invisible_cause(error: &Error<Dynamic>, text: &str) -> Option<&'static str> {
    match text[error.span()]
        .chars()
        .next()
        .filter(|_| error.kind() == ErrorKind::Lexical)?
    {
        '\r' => Some(
            "this is a carriage return; save the file with LF line ends, or add `\\r` to a `skip` token",
        ),
        '\t' => Some("this is a tab; write spaces, or add `\\t` to a `skip` token"),
        '\u{a0}' | '\u{202f}' => {
            Some("this is a no-break space; write a plain one, or use `\\s` in a `skip` token")
        }
        _ => None,
    }
}

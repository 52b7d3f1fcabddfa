//! How soon the language server answers an edit of a large grammar.

use std::io::BufReader;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context as _, Result};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::system::{self, root};

const EDITS: usize = 41;

/// The edits take turns to misspell a name and to mend it, each while the build for the one before is running.
pub fn run() -> Result<()> {
    let text = system::read(&root().join("grammars/java.ll"))?;
    let mut command = Command::new(system::build_command("release")?);
    let mut server = command
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut input = server.stdin.take().context("no pipe")?;
    let mut output = BufReader::new(server.stdout.take().context("no pipe")?);
    let notification =
        |method: &str, params: Value| Message::from(Notification::new(method.into(), params));
    Message::from(Request::new(0.into(), "initialize".into(), json!({}))).write(&mut input)?;
    let opened = json!({ "textDocument": { "uri": "untitled:java", "text": text } });
    notification("textDocument/didOpen", opened).write(&mut input)?;
    let mut times = Vec::new();
    for version in 1..=EDITS {
        let is_misspelt = version % 2 == 1;
        let addition = if is_misspelt { "extra = klass;" } else { "" };
        let change = json!({
            "textDocument": { "uri": "untitled:java", "version": version },
            "contentChanges": [{ "text": text.clone() + addition }],
        });
        let start = Instant::now();
        notification("textDocument/didChange", change).write(&mut input)?;
        let published = loop {
            match Message::read(&mut output)?.context("the server has stopped")? {
                Message::Notification(own) if own.params["version"] == version => break own.params,
                _ => {}
            }
        };
        times.push(start.elapsed().as_secs_f64() * 1e3);
        anyhow::ensure!(
            published.to_string().contains("klass") == is_misspelt,
            "{published}"
        );
    }
    drop(input);
    server.wait()?;
    times.sort_by(f64::total_cmp);
    let (median, most) = (times[EDITS / 2], times[EDITS - 1]);
    println!(
        "from an edit of java.ll to the diagnostics of its names: median {median:.0} ms, most {most:.0} ms"
    );
    Ok(())
}

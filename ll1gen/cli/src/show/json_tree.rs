//! A tree as JSON, written as it is walked: a `serde_json::Value` would recurse.

use std::io::{self, Write};

use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Event, Tree};
use serde_json::Value;

pub fn write(out: &mut dyn Write, tree: &Tree<'_, Dynamic>) -> io::Result<()> {
    let mut comma = "";
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                write!(out, r#"{comma}{{"rule":{}"#, Value::from(node.rule()))?;
                node.alternative().map_or(Ok(()), |name| {
                    write!(out, r#","alternative":{}"#, Value::from(name))
                })?;
                let error = if node.is_error() {
                    r#","error":true"#
                } else {
                    ""
                };
                write!(
                    out,
                    r#"{error},"start":{},"end":{},"children":["#,
                    node.span().start,
                    node.span().end
                )?;
            }
            Event::Token(token) => {
                let name = Value::from(token.name());
                let text = Value::from(token.text());
                let span = token.span();
                let missing = if token.is_missing() {
                    r#","missing":true"#
                } else {
                    ""
                };
                write!(
                    out,
                    r#"{comma}{{"token":{name},"text":{text},"start":{},"end":{}{missing}}}"#,
                    span.start, span.end
                )?;
            }
            Event::Leave(_) => out.write_all(b"]}")?,
        }
        comma = if matches!(event, Event::Enter(_)) {
            ""
        } else {
            ","
        };
    }
    Ok(())
}

//! A long stream of JSON lines: its speed beside `parse`, and its memory.

use std::io::{self, Read};

use serde_json::Value;

use crate::race::{median, time};
use crate::scaling::peak_megabytes;
use crate::{Input, json_lines};

/// The lines are repeated up to this size for `parse`, and for the streams.
const IN_MEMORY: usize = 2_000_000;
const GIGABYTE: usize = 1_000_000_000;
/// Past what 32 bits can count.
const LONG: usize = 4_400_000_000;

/// Some text over and over, in whole copies.
struct Repeated<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    copies: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.copies > 0 {
            (self.rest, self.copies) = (self.text, self.copies - 1);
        }
        self.rest.read(buffer)
    }
}

/// For each input, a line for each item of its longest outer list.
fn lines(inputs: &[Input]) -> Vec<(String, String)> {
    let of_input = |input: &Input| {
        let value: Value = serde_json::from_str(&input.text).ok()?;
        let lists = match &value {
            Value::Object(members) => members.values().filter_map(Value::as_array).collect(),
            other => vec![other.as_array()?],
        };
        let longest = lists
            .into_iter()
            .max_by_key(|list| list.len())
            .filter(|list| list.len() > 1)?;
        Some((
            input.name.clone(),
            longest.iter().map(|item| format!("{item}\n")).collect(),
        ))
    };
    inputs.iter().filter_map(of_input).collect()
}

pub fn run(folder: &std::path::Path, inputs: &[Input]) {
    let small =
        r#"{"id": 17, "level": "info", "tags": ["a", "b"], "message": "the request took 12 ms"}"#;
    let program = std::env::current_exe().expect("the benchmark has a path");
    for (name, text) in lines(inputs)
        .into_iter()
        .chain([("a log".into(), format!("{small}\n"))])
    {
        std::fs::write(folder.join("lines"), &text).expect("the folder can be written to");
        println!("{name}, {} bytes a line", text.len() / text.lines().count());
        let status = std::process::Command::new(&program)
            .arg(folder)
            .arg("stream-child")
            .status();
        assert!(status.is_ok_and(|status| status.success()));
    }
    let text = format!("{small}{}\n", " ".repeat(10_000));
    let last = stream(&text, LONG).expect("the stream is valid");
    println!(
        "the last item of a long stream ends at byte {}\n",
        last.root().span().end
    );
}

fn stream(text: &str, size: usize) -> Option<json_lines::OwnedTree> {
    let reader = Repeated {
        text: text.as_bytes(),
        rest: &[],
        copies: size / text.len(),
    };
    json_lines::parser().items(reader).last()?.ok()
}

pub fn child(folder: &std::path::Path) {
    let lines = std::fs::read_to_string(folder.join("lines")).expect("the lines were written");
    let text = lines.repeat(IN_MEMORY.div_ceil(lines.len()));
    let streamed = (GIGABYTE / text.len() * text.len()) as f64;
    let of_items = streamed / 1e6 / time("items", || stream(&text, GIGABYTE));
    let peak = peak_megabytes();
    let times = (0..50).map(|_| time("parse", || json_lines::parse(&text).ok()));
    let of_parse = text.len() as f64 / 1e6 / median(times.collect());
    println!(
        "  1 GB at {of_items:.0} MB/s, which is {:.0}% of parse's speed; {peak:.1} MB peak",
        100.0 * of_items / of_parse
    );
}

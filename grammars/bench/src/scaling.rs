//! Time and peak memory at ten times the input. Each size runs in a process of its own, which has its own peak.

use std::path::Path;
use std::process::Command;

use crate::race::{median, time};
use crate::{Input, arrows, json, lua};

/// What is measured, and its smaller size in megabytes.
const CASES: [(&str, usize); 6] = [
    ("parse", 25),
    ("recover-json", 1),
    ("recover-lua", 1),
    ("lambdas", 1),
    ("casts", 1),
    ("brackets", 1),
];

pub fn run(folder: &Path) {
    for (case, megabytes) in CASES {
        let run = |megabytes: usize| {
            let mut child =
                Command::new(std::env::current_exe().expect("the benchmark has a path"));
            let output = child
                .arg(folder)
                .args(["child", case, &megabytes.to_string()])
                .output()
                .expect("the benchmark runs");
            String::from_utf8_lossy(&output.stdout)
                .split_whitespace()
                .flat_map(str::parse)
                .collect::<Vec<f64>>()
        };
        let runs: Vec<_> = (0..5)
            .map(|_| [run(megabytes), run(10 * megabytes)])
            .collect();
        let [small, large] = [0, 1].map(|size| {
            [0, 1].map(|figure| median(runs.iter().map(|run| run[size][figure]).collect()))
        });
        println!(
            "{case:<14}{megabytes:>3} MB: {:>6.3} s, {:>4.0} MB peak; ten times that: {:.1} times the time, {:.1} times the memory",
            small[0],
            small[1],
            large[0] / small[0],
            large[1] / small[1]
        );
    }
    println!();
}

/// Prints the seconds that one case takes, and the peak of memory in megabytes where Linux tells it.
pub fn child(case: &str, megabytes: usize, inputs: &[Input]) {
    let size = megabytes * 1_000_000;
    let seconds = match case {
        "parse" => {
            let text = json_copies(megabytes, inputs);
            time(case, || json::parse(&text).ok())
        }
        "recover-json" => {
            let text = garbage(size);
            time(case, || Some(json::parse_recovering(&text).1.len()))
        }
        "recover-lua" => {
            let text = garbage(size);
            time(case, || Some(lua::parse_recovering(&text).1.len()))
        }
        _ => {
            let text = nested(case, size);
            time(case, || arrows::parse(&text).ok())
        }
    };
    println!("{seconds} {}", peak_megabytes());
}

/// The most memory that this process has had, where Linux tells it.
pub fn peak_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .trim()
            .strip_suffix(" kB")?
            .parse::<f64>()
            .ok()
    });
    peak.unwrap_or(f64::NAN) * 1024.0 / 1e6
}

/// Whole copies of the inputs in one array, and exactly ten times as many at the larger size.
fn json_copies(megabytes: usize, inputs: &[Input]) -> String {
    let unit: String = inputs.iter().flat_map(|input| [&input.text, ","]).collect();
    let copies = (25_000_000 / unit.len()).max(1) * megabytes / 25;
    let mut text = String::with_capacity(copies * unit.len() + 3);
    text.push('[');
    text.extend(std::iter::repeat_n(&unit[..], copies));
    text + "0]"
}

fn garbage(size: usize) -> String {
    let pieces = [
        "(", ")", "[ ", "]", "{", "}", ",", ":", "=", "1 ", "x ", "\"a\"", "if ", "end ", "null ",
        "?", "\n",
    ];
    let mut state = 1_u64;
    let mut text = String::new();
    while text.len() < size {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        text.push_str(pieces[(state >> 33) as usize % pieces.len()]);
    }
    text
}

/// One level for each twenty bytes, each with a decision that the tables cannot make.
fn nested(case: &str, size: usize) -> String {
    let (open, close) = match case {
        "lambdas" => ("((a, b, c, d, e) =>", ")"),
        "casts" => ("((((((((type)))))))", ")"),
        // No level is decided before the very last token.
        _ => ("(                  ", ")"),
    };
    let depth = size / 20;
    open.repeat(depth) + "x" + &close.repeat(depth)
}

//! Runs a command with a limit on its time, and notes what it took.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::Result;

const PATIENCE: Duration = Duration::from_secs(120);

pub struct Watched {
    pub is_success: bool,
    pub out: String,
    pub err: String,
    pub time: Duration,
    /// The most bytes that it was seen to have in memory. It is 0 where there is no `/proc`.
    pub memory: u64,
}

/// The output goes through files in `scratch`, since a pipe that nobody reads would stop the command.
pub fn watch(command: &mut Command, scratch: &Path) -> Result<Watched> {
    let (out, err) = (scratch.join("out"), scratch.join("err"));
    let start = Instant::now();
    let mut child = command
        .stdout(File::create(&out)?)
        .stderr(File::create(&err)?)
        .spawn()?;
    let mut memory = 0;
    let status = loop {
        memory = memory.max(peak_memory(child.id()).unwrap_or(0));
        match child.try_wait()? {
            Some(status) => break status,
            None if start.elapsed() > PATIENCE => child.kill()?,
            None => std::thread::sleep(Duration::from_millis(2)),
        }
    };
    let text = |path| std::fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let mut err = text(err)?;
    if !matches!(status.code(), Some(0..=2)) {
        err.insert_str(
            0,
            &format!(
                "error: stopped after {:.0?}, with {status}\n",
                start.elapsed()
            ),
        );
    }
    Ok(Watched {
        is_success: status.success(),
        time: start.elapsed(),
        out: text(out)?,
        err,
        memory,
    })
}

fn peak_memory(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

//! A line on the terminal that shows how far a long build has come.

use std::io::{self, IsTerminal as _, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use ll1gen::tooling::Progress;

/// Most builds end sooner than this, and show nothing.
const FIRST_DRAWING: Duration = Duration::from_secs(1);
const BETWEEN_DRAWINGS: Duration = Duration::from_millis(100);

/// Does some work, and shows its progress on standard error if that is a terminal. The line is erased at the end, so
/// the work must print nothing.
pub fn with_status_line<T>(work: impl FnOnce(Progress) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(Progress::default());
    }
    let line = Arc::new(Mutex::new(StatusLine::new(io::stderr())));
    let (shared, start) = (Arc::clone(&line), Instant::now());
    let result = work(Progress::new(move |done, total| {
        if let Ok(mut line) = shared.lock() {
            line.update(done, total, start.elapsed());
        }
    }));
    if let Ok(mut line) = line.lock() {
        line.erase();
    }
    result
}

struct StatusLine<W> {
    terminal: W,
    /// How many times the count of decisions has started.
    passes: usize,
    next_drawing: Duration,
    /// The length of the longest text that has been drawn.
    width: usize,
}

impl<W: Write> StatusLine<W> {
    fn new(terminal: W) -> Self {
        Self {
            terminal,
            passes: 0,
            next_drawing: FIRST_DRAWING,
            width: 0,
        }
    }

    fn update(&mut self, done: usize, total: usize, elapsed: Duration) {
        self.passes += usize::from(done == 0);
        if elapsed < self.next_drawing {
            return;
        }
        self.next_drawing = elapsed + BETWEEN_DRAWINGS;
        let (passes, percent, seconds) = (self.passes, 100 * done / total, elapsed.as_secs());
        self.draw(&format!(
            "building the parser: pass {passes}, {percent}% ({seconds} s)"
        ));
    }

    fn erase(&mut self) {
        if self.width > 0 {
            self.draw("");
        }
    }

    /// It uses no escape sequences, so it works on any terminal. The cursor is left at the start of the line.
    fn draw(&mut self, text: &str) {
        self.width = self.width.max(text.len());
        let line = format!("{text:width$}\r", width = self.width);
        self.terminal.write_all(line.as_bytes()).unwrap_or_default();
    }
}

#[cfg(test)]
mod tests {
    use super::{Duration, StatusLine};

    /// What is printed for some updates, each of which is a count out of 10 and a time in milliseconds.
    fn printed(updates: &[(usize, u64)]) -> String {
        let mut line = StatusLine::new(Vec::new());
        for &(done, time) in updates {
            line.update(done, 10, Duration::from_millis(time));
        }
        line.erase();
        String::from_utf8(line.terminal).unwrap()
    }

    #[test]
    fn a_quick_build_prints_nothing() {
        assert_eq!(printed(&[(0, 0), (9, 900)]), "");
    }

    #[test]
    fn a_long_build_redraws_one_line_and_erases_it() {
        let lines = [
            "building the parser: pass 1, 50% (1 s)",
            "building the parser: pass 2, 0% (2 s) ",
            "                                      ",
        ];
        let updates = [(0, 0), (5, 1_000), (6, 1_050), (0, 2_000)];
        assert_eq!(printed(&updates), lines.join("\r") + "\r");
    }
}

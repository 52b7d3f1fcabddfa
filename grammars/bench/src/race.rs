//! Times contestants in turn, round after round, so that all of them meet the same noise.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 21;

/// A name, and a run that returns its time in seconds.
pub type Contestant<'a> = (&'static str, Box<dyn FnMut() -> f64 + 'a>);

/// The time of `work`, which must succeed, and of dropping its result.
pub fn time<T>(name: &str, work: impl FnOnce() -> Option<T>) -> f64 {
    let start = Instant::now();
    let is_accepted = black_box(work()).is_some();
    let elapsed = start.elapsed().as_secs_f64();
    assert!(is_accepted, "{name} rejects the input");
    elapsed
}

pub fn contestant<'a, T>(
    name: &'static str,
    mut work: impl FnMut() -> Option<T> + 'a,
) -> Contestant<'a> {
    (name, Box::new(move || time(name, &mut work)))
}

/// Each contestant's median time.
pub struct Times(pub Vec<(&'static str, f64)>);

impl Times {
    /// Prints each one's speed, and how many times as fast the first is.
    pub fn print(&self, megabytes: f64) {
        for (name, time) in &self.0 {
            println!(
                "  {name:<20}{:>8.1} MB/s{:>8.2}",
                megabytes / time,
                time / self.0[0].1
            );
        }
    }

    pub fn of(&self, name: &str) -> f64 {
        self.0
            .iter()
            .find(|(known, _)| *known == name)
            .unwrap_or_else(|| panic!("no contestant is called {name}"))
            .1
    }
}

pub fn race(mut contestants: Vec<Contestant<'_>>) -> Times {
    // For a profiler: only the contestant with this name runs, and for longer.
    if let Ok(only) = std::env::var("LL1GEN_BENCH_ONLY") {
        let mut chosen = contestants
            .iter_mut()
            .filter(|(name, _)| *name == only)
            .peekable();
        let time = chosen.peek_mut().map_or(f64::NAN, |(_, run)| {
            median((0..20 * ROUNDS).map(|_| run()).collect())
        });
        return Times(
            contestants
                .iter()
                .map(|&(name, _)| (name, if name == only { time } else { f64::NAN }))
                .collect(),
        );
    }
    let mut samples = vec![Vec::new(); contestants.len()];
    for _ in 0..ROUNDS {
        for ((_, run), samples) in contestants.iter_mut().zip(&mut samples) {
            // The first run pays for what the contestant before it did to the caches and the allocator.
            run();
            samples.push(run());
        }
    }
    Times(
        contestants
            .iter()
            .map(|(name, _)| *name)
            .zip(samples.into_iter().map(median))
            .collect(),
    )
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

//! Prints the races on the JSON files as a table, with a column for each file.

use crate::input::Input;
use crate::race::Times;

/// Prints each contestant's speeds, and then how many times as fast the first of each pair is as the second.
pub fn print_table(inputs: &[Input], times: &[Times], pairs: &[(&str, &str)]) {
    let heading: String = inputs
        .iter()
        .map(|input| format!("{:>19}", input.name))
        .collect();
    println!("{:<40}{heading}", "JSON, MB/s");
    for (name, _) in &times[0].0 {
        let speeds = inputs.iter().zip(times).map(|(input, times)| {
            format!("{:>19.0}", input.text.len() as f64 / times.of(name) / 1e6)
        });
        println!("{name:<40}{}", speeds.collect::<String>());
    }
    println!("\n{:<40}{heading}{:>8}", "JSON, times as fast", "mean");
    for (ours, theirs) in pairs {
        let ratios: Vec<_> = times
            .iter()
            .map(|times| times.of(theirs) / times.of(ours))
            .collect();
        let product: f64 = ratios.iter().product();
        let mean = product.powf(1.0 / ratios.len() as f64);
        let each: String = ratios
            .iter()
            .map(|ratio| format!("{ratio:>19.2}"))
            .collect();
        println!(
            "{:<40}{each}{mean:>8.2}",
            format!("{ours} against {theirs}")
        );
    }
}

//! Time and memory for reading a matrix. Both should stay constant per entry as the order grows.

use std::fs;
use std::time::Instant;

use orthant::{Format, Matrix, Rational, read_matrix, write_matrix};

pub fn run() {
    println!(
        "{:<24}{:>7}{:>10}{:>11}{:>11}{:>13}",
        "text", "order", "MB", "ms", "ns/entry", "bytes/entry"
    );
    for (name, denominator, format, title) in [
        ("plain integers", 1, Format::Plain, ""),
        ("CSV decimals", 10_000, Format::Csv, ""),
        ("CSV with a title", 10_000, Format::Csv, "Covariance\n"),
        ("Matrix Market", 10_000, Format::MatrixMarket, ""),
        ("NumPy fractions", 7, Format::Numpy, ""),
        ("LaTeX integers", 1, Format::Latex, ""),
    ] {
        for order in [200, 300, 1_000, 3_000] {
            let mut random = fastrand::Rng::with_seed(1);
            let matrix = Matrix::from_fn(order, |_, _| {
                Rational::from(random.i64(-9_999..10_000)) / Rational::from(denominator)
            });
            let text = format!("{title}{}", write_matrix(&matrix, format));
            // Linux forgets the peak when it is told to.
            let before = fs::write("/proc/self/clear_refs", "5")
                .ok()
                .and_then(|()| peak_bytes());
            let time = || {
                let start = Instant::now();
                let reading = read_matrix(&text).expect("the text is a matrix");
                let seconds = start.elapsed().as_secs_f64();
                assert!(reading.matrix == matrix);
                seconds
            };
            let seconds = (0..(3_000 / order).max(2))
                .map(|_| time())
                .fold(f64::INFINITY, f64::min);
            let entries = (order * order) as f64;
            let memory = before
                .zip(peak_bytes())
                .map_or("-".into(), |(before, peak)| {
                    format!("{:.1}", (peak - before) / entries)
                });
            let (megabytes, nanoseconds) = (text.len() as f64 / 1e6, 1e9 * seconds / entries);
            println!(
                "{name:<24}{order:>7}{megabytes:>10.1}{:>11.2}{nanoseconds:>11.1}{memory:>13}",
                1e3 * seconds
            );
        }
    }
}

/// The most memory that the process has held. Pages that the allocator uses again do not count a second time.
pub fn peak_bytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(
        1024.0
            * status
                .split_once("VmHWM:")?
                .1
                .split_whitespace()
                .next()?
                .parse::<f64>()
                .ok()?,
    )
}

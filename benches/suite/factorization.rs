//! Factors BBᵀ for a random B ≥ 0 with twice as many columns as rows, beside a NumPy baseline.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use orthant::{
    FactorOptions, FactorVerdict, Factorization, Format, Matrix, Monitor, factor, write_matrix,
};

use crate::reading::peak_bytes;

pub fn run() {
    println!("order  numerical s  columns  NumPy s  iterations  speed-up  exact s  terms  peak MB");
    for order in [50, 100] {
        let mut random = fastrand::Rng::with_seed(1);
        let rows: Vec<Vec<i64>> = (0..order)
            .map(|_| (0..2 * order).map(|_| random.i64(0..1_000_000)).collect())
            .collect();
        let matrix = Matrix::from_fn(order, |i, j| {
            rows[i]
                .iter()
                .zip(&rows[j])
                .map(|(a, b)| a * b)
                .sum::<i64>()
                .into()
        });

        let (numerical_seconds, numerical) = timed(&matrix, true);
        assert!(numerical.residual < 1e-12);
        let columns = numerical.weights.len();
        let baseline = match baseline(&matrix, columns).as_deref() {
            Some(&[seconds, iterations, converged]) => {
                let speed_up = format!(
                    "{}{:.1}",
                    if converged == 1.0 { "" } else { ">" },
                    seconds / numerical_seconds
                );
                format!("{seconds:>9.2}{iterations:>12}{speed_up:>10}")
            }
            _ => format!("{:>31}", "needs python3 with NumPy"),
        };

        // Linux forgets the peak when it is told to. Elsewhere there is none to read.
        let _ = fs::write("/proc/self/clear_refs", "5");
        let (exact_seconds, exact) = timed(&matrix, false);
        assert!(exact.exact);
        let (terms, peak) = (
            exact.weights.len(),
            peak_bytes().map_or("-".into(), |bytes| format!("{:.0}", bytes / 1e6)),
        );
        println!(
            "{order:>5}{numerical_seconds:>13.3}{columns:>9}{baseline}{exact_seconds:>9.2}{terms:>7}{peak:>9}"
        );
    }
}

fn timed(matrix: &Matrix, numerical: bool) -> (f64, Factorization) {
    let mut options = FactorOptions::default();
    options.numerical = numerical;
    let start = Instant::now();
    match factor(matrix, &options, &mut Monitor::default())
        .expect("the order is within the limit")
        .verdict
    {
        FactorVerdict::CompletelyPositive { factorization, .. }
        | FactorVerdict::ApproximatelyFactored { factorization, .. } => {
            (start.elapsed().as_secs_f64(), factorization)
        }
        other => panic!("{other:?}"),
    }
}

/// What the script prints. Like Orthant here, it gets one thread.
fn baseline(matrix: &Matrix, columns: usize) -> Option<Vec<f64>> {
    let mut python = Command::new("python3");
    python
        .arg(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/benches/alternating_projections.py"
        ))
        .arg(columns.to_string());
    let mut child = python
        .env("OMP_NUM_THREADS", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .ok()?;
    child
        .stdin
        .take()?
        .write_all(write_matrix(matrix, Format::Plain).as_bytes())
        .ok()?;
    let printed = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    printed
        .split_whitespace()
        .map(|word| word.parse().ok())
        .collect()
}

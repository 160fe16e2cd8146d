//! Projects random matrices onto both cones, to a relative gap of 10⁻⁶ within 10 seconds each.

use std::time::{Duration, Instant};

use orthant::{Cone, Matrix, Monitor, ProjectOptions, Rational, project};

const INSTANCES: usize = 10;

pub fn run() {
    println!(
        "{:<20}{:>6}{:>8}{:>12}{:>12}",
        "cone", "order", "closed", "worst gap", "slowest s"
    );
    for cone in [Cone::Copositive, Cone::CompletelyPositive] {
        for order in [5, 10, 20] {
            let (mut random, mut options) =
                (fastrand::Rng::with_seed(1), ProjectOptions::default());
            options.cone = cone;
            let (mut closed, mut worst, mut slowest) = (0, 0.0_f64, 0.0_f64);
            for _ in 0..INSTANCES {
                let matrix = Matrix::from_fn(order, |_, _| {
                    Rational::from(random.i64(-1_000_000..=1_000_000))
                });
                let (start, monitor) = (
                    Instant::now(),
                    &mut Monitor::default().with_time_limit(Duration::from_secs(10)),
                );
                let gap = project(&matrix, &options, monitor)
                    .ok()
                    .and_then(|report| report.gap)
                    .unwrap_or(1.0);
                closed += usize::from(gap <= 1e-6);
                (worst, slowest) = (worst.max(gap), slowest.max(start.elapsed().as_secs_f64()));
            }
            println!(
                "{:<20}{order:>6}{:>8}{worst:>12.1e}{slowest:>12.3}",
                format!("{cone:?}"),
                format!("{closed}/{INSTANCES}")
            );
        }
    }
}

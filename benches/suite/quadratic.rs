//! `solve` on the random family of Deng's section 4.5: 10 variables in the intersection of 5 ellipsoids.

use std::time::{Duration, Instant};

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use orthant::{Monitor, SolveMethod, SolveOptions, SolveStatus, read_problem, solve};

const VARIABLES: usize = 10;
const CONSTRAINTS: usize = 5;
const INSTANCES: u64 = 25;
const TIME_LIMIT: Duration = Duration::from_secs(10);

fn uniform(low: f64, high: f64, random: &mut Rng) -> f64 {
    low + (high - low) * random.f64()
}

/// xᵀPx + 2qᵀx, where P has the given eigenvalues, and three random reflections make its eigenvectors.
fn function(eigenvalues: DVector<f64>, (low, high): (f64, f64), random: &mut Rng) -> String {
    let mut matrix = DMatrix::from_diagonal(&eigenvalues);
    for _ in 0..3 {
        let normal = DVector::from_fn(VARIABLES, |_, _| uniform(-1.0, 1.0, random)).normalize();
        let reflection =
            DMatrix::identity(VARIABLES, VARIABLES) - 2.0 * &normal * normal.transpose();
        matrix = &reflection * matrix * &reflection;
    }
    let mut text = String::new();
    for i in 0..VARIABLES {
        text += &format!(" {:+} x{i}", 2.0 * uniform(low, high, random));
        text.extend((0..VARIABLES).map(|j| format!(" {:+} x{i} x{j}", matrix[(i, j)])));
    }
    text
}

pub fn instance(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let signed = DVector::from_fn(VARIABLES, |i, _| {
        uniform(0.0, if i < VARIABLES / 2 { -50.0 } else { 50.0 }, random)
    });
    let mut text = format!("min {}\n", function(signed, (-10.0, 10.0), random));
    for _ in 0..CONSTRAINTS {
        let positive = DVector::from_fn(VARIABLES, |_, _| uniform(0.0, 50.0, random));
        text += &format!(
            "{} <= {}\n",
            function(positive, (-50.0, 0.0), random),
            uniform(0.0, 5.0, random)
        );
    }
    text
}

pub fn run() {
    println!(
        "{:<12}{:>10}{:>12}{:>12}",
        "method", "solved", "median s", "longest s"
    );
    for method in [SolveMethod::Auto, SolveMethod::Ellipsoid] {
        let mut options = SolveOptions::default();
        options.method = method;
        let (mut seconds, mut solved) = (Vec::new(), 0);
        for seed in 0..INSTANCES {
            let problem = read_problem(instance(seed).as_bytes()).unwrap().problem;
            let start = Instant::now();
            let report = solve(
                &problem,
                &options,
                &mut Monitor::default().with_time_limit(TIME_LIMIT),
            )
            .unwrap();
            seconds.push(start.elapsed().as_secs_f64());
            solved += u64::from(report.status == SolveStatus::Optimal);
        }
        seconds.sort_by(f64::total_cmp);
        let (median, longest) = (seconds[seconds.len() / 2], seconds[seconds.len() - 1]);
        println!(
            "{:<12}{:>10}{median:>12.3}{longest:>12.3}",
            format!("{method:?}"),
            format!("{solved}/{INSTANCES}")
        );
    }
}

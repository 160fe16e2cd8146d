//! Programs over the copositive cone by the default method, and Bundfuss and Dür's random problems by theirs.

use std::time::{Duration, Instant};

use orthant::{
    Cone, Constraint, Matrix, Monitor, Program, ProgramOptions, Rational, Relation, Sense,
    StqpMethod, StqpOptions, program, stqp,
};

fn monitor() -> Monitor<'static> {
    Monitor::default().with_time_limit(Duration::from_secs(30))
}

pub fn run() {
    println!(
        "{:<42}{:>7}{:>7}{:>10}{:>10}",
        "problem", "order", "steps", "gap", "seconds"
    );
    let print = |name: &str, order: usize, steps: u64, gap: f64, start: Instant| {
        println!(
            "{name:<42}{order:>7}{steps:>7}{gap:>10.1e}{:>10.3}",
            start.elapsed().as_secs_f64()
        );
    };
    let mut random = fastrand::Rng::with_seed(1);
    for order in [5, 8, 10, 12] {
        let objective = Matrix::from_fn(order, |i, j| {
            (random.i64(-2..=9) + 4 * i64::from(i == j)).into()
        });
        let matrix = Matrix::from_fn(order, |i, j| (1 + i64::from(i == j)).into());
        let size = Constraint {
            matrix,
            relation: Relation::Equal,
            value: Rational::ONE,
        };
        let problem = Program::primal(Cone::Copositive, Sense::Minimize, objective, vec![size])
            .expect("the orders agree");
        let start = Instant::now();
        let report = program(&problem, &ProgramOptions::default(), &mut monitor())
            .expect("the size is allowed");
        print(
            "min <C, X>, <I + E, X> = 1, X copositive",
            order,
            report.steps,
            report.gap.unwrap_or(f64::INFINITY),
            start,
        );
    }
    let mut options = StqpOptions::default();
    options.method = StqpMethod::Partition;
    for order in [100, 1_000, 10_000] {
        let (range, scale) = (order as i64 * 1_000_000, Rational::from(1_000_000));
        let matrix = Matrix::from_fn(order, |_, _| {
            Rational::from(random.i64(-range..=range)) / &scale
        });
        let start = Instant::now();
        let report = stqp(&matrix, &options, &mut monitor()).expect("the size is allowed");
        let (lower, upper) = (report.lower_bound.to_f64(), report.upper_bound.to_f64());
        print(
            "stqp by partition, entries in [-n, n]",
            order,
            report.steps,
            (upper - lower) / (1.0 + upper.abs() + lower.abs()),
            start,
        );
    }
}

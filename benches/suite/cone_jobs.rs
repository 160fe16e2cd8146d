//! `factor`, `program` and `project` on the kinds of input that applications bring, up to ten times a small order.

use std::f64::consts::TAU;
use std::time::{Duration, Instant};

use fastrand::Rng;
use orthant::{
    Cone, Constraint, FactorOptions, FactorVerdict, Matrix, Monitor, Program, ProgramOptions,
    ProjectOptions, Rational, Relation, Sense, factor, program, project,
};

const LIMIT: Duration = Duration::from_secs(20);

/// Makes an input of this order, and returns the job on it. The job says how it ended.
type Family = fn(usize, &mut Rng) -> Job;
type Job = Box<dyn Fn(&mut Monitor) -> String>;

const FAMILIES: [(&str, [usize; 3], Family); 6] = [
    (
        "factor, sparse B of rank n/2",
        [12, 60, 120],
        |order, random| factoring(sparse_product(order, order / 2, 0.35, random)),
    ),
    (
        "factor, B with 3 entries a column",
        [8, 50, 80],
        |order, random| factoring(sparse_product(order, 3 * order, 3.0 / order as f64, random)),
    ),
    ("factor, Gaussian kernel", [6, 30, 60], |order, random| {
        factoring(gaussian_kernel(order, random))
    }),
    ("program, X copositive", [6, 30, 60], |order, random| {
        solving(random_program(Cone::Copositive, order, random))
    }),
    (
        "program, X completely positive",
        [4, 30, 40],
        |order, random| solving(random_program(Cone::CompletelyPositive, order, random)),
    ),
    ("project, uniform entries", [5, 30, 50], |order, random| {
        projecting(uniform(order, -10_000, 10_000, random))
    }),
];

pub fn run() {
    println!("{:<36}{:>6}{:>10}  result", "family", "order", "seconds");
    for (name, orders, family) in FAMILIES {
        for order in orders {
            let job = family(order, &mut Rng::with_seed(1));
            let start = Instant::now();
            let result = job(&mut Monitor::default().with_time_limit(LIMIT));
            println!(
                "{name:<36}{order:>6}{:>10.3}  {result}",
                start.elapsed().as_secs_f64()
            );
        }
    }
}

fn factoring(matrix: Matrix) -> Job {
    Box::new(move |monitor| {
        let report = factor(&matrix, &FactorOptions::default(), monitor);
        match report.expect("the order is allowed").verdict {
            FactorVerdict::CompletelyPositive { factorization, .. } if factorization.exact => {
                format!("{} exact terms", factorization.weights.len())
            }
            _ => "no exact factors".into(),
        }
    })
}

fn solving(problem: Program) -> Job {
    Box::new(move |monitor| {
        let report = program(&problem, &ProgramOptions::default(), monitor);
        gap(report.expect("the size is allowed").gap)
    })
}

fn projecting(matrix: Matrix) -> Job {
    Box::new(move |monitor| {
        let report = project(&matrix, &ProjectOptions::default(), monitor);
        gap(report.expect("the order is allowed").gap)
    })
}

fn gap(gap: Option<f64>) -> String {
    format!("gap {:.1e}", gap.unwrap_or(f64::INFINITY))
}

fn uniform(order: usize, least: i64, most: i64, random: &mut Rng) -> Matrix {
    Matrix::from_fn(order, |_, _| random.i64(least..=most).into())
}

/// BBᵀ for the B with these entries.
fn product(order: usize, columns: usize, mut entry: impl FnMut() -> i64) -> Matrix {
    let entries: Vec<i64> = (0..order * columns).map(|_| entry()).collect();
    Matrix::from_fn(order, |i, j| {
        entries
            .chunks(order)
            .map(|column| column[i] * column[j])
            .sum::<i64>()
            .into()
    })
}

fn sparse_product(order: usize, columns: usize, density: f64, random: &mut Rng) -> Matrix {
    product(order, columns, || {
        i64::from(random.f64() < density) * random.i64(1..10)
    })
}

/// For normal points in the plane, with a ridge of 10⁻⁴.
fn gaussian_kernel(order: usize, random: &mut Rng) -> Matrix {
    let mut point = || {
        let (radius, angle) = (
            1.5 * (-2.0 * (1.0 - random.f64()).ln()).sqrt(),
            TAU * random.f64(),
        );
        (radius * angle.cos(), radius * angle.sin())
    };
    let points: Vec<_> = (0..order).map(|_| point()).collect();
    Matrix::from_fn(order, |i, j| {
        let distance = (points[i].0 - points[j].0).hypot(points[i].1 - points[j].1);
        let entry = (-distance * distance / 2.0).exp() + if i == j { 1e-4 } else { 0.0 };
        Rational::from_f64(entry).expect("it is finite")
    })
}

/// As many dense equations as the order, around a point inside each cone.
fn random_program(cone: Cone, order: usize, random: &mut Rng) -> Program {
    let inside = |first: Matrix, second: Matrix| {
        Matrix::from_fn(order, |i, j| {
            first.get(i, j) + second.get(i, j) + Rational::from(i64::from(i == j))
        })
    };
    let copositive = inside(
        product(order, order / 2, || random.i64(-2..=2)),
        uniform(order, 0, 9, random),
    );
    let factored = inside(
        product(order, order, || random.i64(0..=3)),
        uniform(order, 1, 1, random),
    );
    let (feasible, objective) = if cone == Cone::Copositive {
        (copositive, factored)
    } else {
        (factored, copositive)
    };
    let equation = |_| {
        let matrix = uniform(order, -9, 9, random);
        let products = matrix
            .rows()
            .concat()
            .into_iter()
            .zip(feasible.rows().concat());
        Constraint {
            value: products.map(|(a, b)| a * b).sum(),
            matrix,
            relation: Relation::Equal,
        }
    };
    Program::primal(
        cone,
        Sense::Minimize,
        objective,
        (0..order).map(equation).collect(),
    )
    .expect("the orders agree")
}

//! The matrices that applications bring, at two orders and against Gurobi, and cliques against a plain search.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use fastrand::Rng;
use nalgebra::DMatrix;
use orthant::{Graph, Matrix, Monitor, Rational, Verification, check, clique, stqp, verify};

use crate::engine::timed;

const GUROBI_SECONDS: &str = "10";

type Generator = fn(&mut Rng, usize) -> DMatrix<f64>;

enum Job {
    Check,
    Stqp,
}

fn integers(random: &mut Rng, rows: usize, columns: usize, size: i32) -> DMatrix<f64> {
    DMatrix::from_fn(rows, columns, |_, _| random.i32(-size..=size).into())
}

/// By Box and Muller.
fn normal(random: &mut Rng, rows: usize, columns: usize) -> DMatrix<f64> {
    DMatrix::from_fn(rows, columns, |_, _| {
        (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
    })
}

/// The Gram matrix of integer vectors in half the dimension, of which the first `support` sum to zero.
fn singular_gram(random: &mut Rng, order: usize, support: usize) -> DMatrix<f64> {
    let mut vectors = integers(random, order, order / 2, 9);
    let sum = vectors.rows(1, support - 1).row_sum();
    vectors.set_row(0, &-sum);
    &vectors * vectors.transpose()
}

fn semidefinite(random: &mut Rng, order: usize) -> DMatrix<f64> {
    singular_gram(random, order, 3 * order / 4)
}

fn spn_on_the_boundary(random: &mut Rng, order: usize) -> DMatrix<f64> {
    singular_gram(random, order, order / 4).map_with_location(|i, j, entry| {
        entry + f64::from(i != j && i.max(j) >= order / 4) * random.usize(..6 * order) as f64
    })
}

fn spn_inside(random: &mut Rng, order: usize) -> DMatrix<f64> {
    let vectors = integers(random, order, order, 999);
    (&vectors * vectors.transpose())
        .map(|entry| entry + (5e5 * (order as f64).sqrt() * random.f64()).ceil())
}

/// Of returns that follow five factors.
fn covariance(random: &mut Rng, order: usize) -> DMatrix<f64> {
    let loadings = (normal(random, order, 5) * 0.1).add_scalar(0.15);
    let returns = loadings * normal(random, 5, 2 * order) + normal(random, order, 2 * order) * 0.2;
    &returns * returns.transpose() / (2 * order) as f64
}

/// The minimizer is the densest of three clusters of points.
fn affinity(random: &mut Rng, order: usize) -> DMatrix<f64> {
    let points = normal(random, 3, order).map_with_location(|_, j, x| x + (3 * (j % 3)) as f64);
    DMatrix::from_fn(order, order, |i, j| {
        f64::from(i == j) - (-(points.column(i) - points.column(j)).norm_squared() / 4.0).exp()
    })
}

fn two_negative_eigenvalues(random: &mut Rng, order: usize) -> DMatrix<f64> {
    let vectors = normal(random, order, order).qr().q();
    let values = DMatrix::from_fn(order, order, |i, j| {
        f64::from(i == j) * random.f64() * if i < 2 { -1.0 } else { 5.0 }
    });
    &vectors * values * vectors.transpose()
}

/// The lower triangle, to eight decimals.
fn exact(floats: &DMatrix<f64>) -> Matrix {
    Matrix::from_fn(floats.nrows(), |i, j| {
        Rational::from((floats[(i, j)] * 1e8).round() as i64) / Rational::from(100_000_000)
    })
}

/// The seconds to solve, and those to check the certificate.
fn solve(job: &Job, matrix: &Matrix) -> (f64, f64) {
    let (monitor, mut proof, start) = (&mut Monitor::default(), Vec::new(), Instant::now());
    let (seconds, written) = match job {
        Job::Check => {
            let report = check(matrix, &Default::default(), monitor).expect("it is a matrix");
            (
                start.elapsed(),
                report.write_certificate(matrix, &mut proof, monitor),
            )
        }
        Job::Stqp => {
            let report = stqp(matrix, &Default::default(), monitor).expect("it is not empty");
            (
                start.elapsed(),
                report.write_certificate(matrix, &mut proof, monitor),
            )
        }
    };
    written.expect("it is solved");
    let start = Instant::now();
    let verification = verify(&proof, Some(matrix), monitor);
    assert!(matches!(verification, Verification::Accepted { .. }));
    (seconds.as_secs_f64(), start.elapsed().as_secs_f64())
}

/// What Gurobi takes for the minimum on the simplex, with the largest entry scaled to 1. `None` if it does not run.
fn gurobi(matrix: &Matrix) -> Option<String> {
    let floats = DMatrix::from_fn(matrix.order(), matrix.order(), |i, j| {
        matrix.get(i, j).to_f64()
    });
    let mut child = Command::new("python3")
        .args([
            concat!(env!("CARGO_MANIFEST_DIR"), "/benches/gurobi_simplex.py"),
            GUROBI_SECONDS,
        ])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let input = child.stdin.as_mut()?;
    let written = (&floats / floats.amax()).row_iter().try_for_each(|row| {
        let entries: Vec<String> = row.iter().map(f64::to_string).collect();
        writeln!(input, "{}", entries.join(" "))
    });
    let output = child.wait_with_output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    (written.is_ok() && output.status.success()).then(|| {
        match text.split(' ').next().map(str::parse::<f64>) {
            Some(Ok(seconds)) => format!("{seconds:.3}"),
            _ => format!("over {GUROBI_SECONDS}"),
        }
    })
}

pub fn families() {
    let families: [(&str, Job, Generator, usize); 6] = [
        ("Gram matrix of half the rank", Job::Check, semidefinite, 60),
        ("SPN, on the boundary", Job::Check, spn_on_the_boundary, 80),
        ("SPN, inside", Job::Check, spn_inside, 80),
        ("Covariance", Job::Stqp, covariance, 100),
        ("Affinity", Job::Stqp, affinity, 100),
        (
            "Two negative eigenvalues",
            Job::Stqp,
            two_negative_eigenvalues,
            60,
        ),
    ];
    println!(
        "| Family | Order n | Orthant, s | Gurobi, s | At 10n, s | Growth | Its proof checked, s |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (name, job, generate, order) in families {
        let [small, large] =
            [order, 10 * order].map(|order| exact(&generate(&mut Rng::with_seed(1), order)));
        let ((first, _), (second, checking)) = (solve(&job, &small), solve(&job, &large));
        let peer = gurobi(&small).unwrap_or_else(|| "not run".into());
        println!(
            "| {name} | {order} | {first:.3} | {peer} | {second:.2} | {:.0} | {checking:.2} |",
            second / first
        );
    }
}

/// A set of up to 256 vertices.
type Set = [u64; 4];

/// The plain branch and bound: colour the candidates greedily, and branch from the highest colour down.
fn plain_search(neighbours: &[Set], mut candidates: Set, size: usize, best: &mut usize) {
    let first = |set: &Set| {
        (0..4)
            .find(|&word| set[word] != 0)
            .map(|word| 64 * word + set[word].trailing_zeros() as usize)
    };
    let remove = |set: &mut Set, vertex: usize| set[vertex / 64] &= !(1 << (vertex % 64));
    *best = size.max(*best);
    let (mut uncoloured, mut colour, mut branches) = (candidates, 0, Vec::new());
    while uncoloured != [0; 4] {
        colour += 1;
        let mut open = uncoloured;
        while let Some(vertex) = first(&open) {
            remove(&mut uncoloured, vertex);
            remove(&mut open, vertex);
            open = std::array::from_fn(|word| open[word] & !neighbours[vertex][word]);
            if size + colour > *best {
                branches.push((vertex, colour));
            }
        }
    }
    while let Some((vertex, _)) = branches.pop().filter(|&(_, colour)| size + colour > *best) {
        remove(&mut candidates, vertex);
        let common = std::array::from_fn(|word| candidates[word] & neighbours[vertex][word]);
        plain_search(neighbours, common, size + 1, best);
    }
}

/// The vertices are numbered by falling degree.
fn plain_clique_number(graph: &Graph) -> usize {
    let mut order: Vec<usize> = (0..graph.order()).collect();
    order.sort_by_cached_key(|&i| {
        (0..graph.order())
            .filter(|&j| !graph.has_edge(i, j))
            .count()
    });
    let set = |is_member: &dyn Fn(usize) -> bool| {
        let mut set = [0; 4];
        for (at, &vertex) in order.iter().enumerate() {
            set[at / 64] |= u64::from(is_member(vertex)) << (at % 64);
        }
        set
    };
    let neighbours: Vec<Set> = order
        .iter()
        .map(|&i| set(&|j| graph.has_edge(i, j)))
        .collect();
    let mut best = 0;
    plain_search(&neighbours, set(&|_| true), 0, &mut best);
    best
}

pub fn cliques() {
    println!(
        "| Vertices | Density | Clique | `clique`, s | Plain search, s | Ratio |\n|---|---|---|---|---|---|"
    );
    for (order, percent) in [(250, 50), (200, 75), (125, 90)] {
        let mut random = Rng::with_seed(1);
        let graph = Graph::from_fn(order, |_, _| random.u8(..100) < percent);
        let (report, seconds) = timed(|| {
            clique(&graph, &Default::default(), &mut Monitor::default()).expect("it is a graph")
        });
        let (size, plain) = timed(|| plain_clique_number(&graph));
        assert_eq!((report.set.len(), report.upper_bound), (size, size));
        println!(
            "| {order} | {percent}% | {size} | {seconds:.3} | {plain:.3} | {:.1} |",
            seconds / plain
        );
    }
}

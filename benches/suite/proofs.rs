//! Writing and checking a proof, against the search that found it.

use std::time::Instant;

use fastrand::Rng;
use orthant::{Graph, Matrix, Monitor, Rational, Verification, check, clique, stqp, verify};

/// The matrix of Motzkin and Straus for a random graph, at its clique number. `excess` thousandths more move it inside the cone.
fn clique_matrix(order: usize, percent: u8, excess: i64) -> Matrix {
    let mut random = Rng::with_seed(1);
    let graph = Graph::from_fn(order, |_, _| random.u8(..100) < percent);
    let largest =
        clique(&graph, &Default::default(), &mut Monitor::default()).expect("it is a graph");
    let apart = 1000 * largest.set.len() as i64 + excess;
    Matrix::from_fn(order, |i, j| {
        (if graph.has_edge(i, j) { 0 } else { apart } - 1000).into()
    })
}

/// After Nowak: a random form with this share of convex edges, shifted to just above its minimum on the simplex.
fn random_matrix(order: usize, percent: u8) -> Matrix {
    let mut random = Rng::with_seed(1);
    let halves: Vec<i64> = (0..order).map(|_| random.i64(0..100_000)).collect();
    let form = Matrix::from_fn(order, |i, j| {
        let curvature = random.i64(1..1_000_000) * if random.u8(..100) < percent { 1 } else { -1 };
        (halves[i] + halves[j] - curvature * i64::from(i != j)).into()
    });
    let least = stqp(&form, &Default::default(), &mut Monitor::default())
        .expect("it is not empty")
        .value;
    let shift = Rational::from(least.to_f64() as i64 - 100);
    Matrix::from_fn(order, |i, j| form.get(i, j) - &shift)
}

/// The least time in seconds of three runs, on each number of threads in turn.
fn timed<const N: usize>(threads: [usize; N], mut work: impl FnMut(&mut Monitor)) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    for place in (0..N).cycle().take(3 * N) {
        let start = Instant::now();
        work(&mut Monitor::default().with_threads(threads[place]));
        least[place] = least[place].min(start.elapsed().as_secs_f64());
    }
    least
}

pub fn run() {
    println!(
        "| Matrix | Proof | Search | Check | Check / search | Checking on two threads | Writing on two threads |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (name, matrix) in [
        (
            "Clique, order 140, on the boundary",
            clique_matrix(140, 65, 0),
        ),
        ("Clique, order 200, inside", clique_matrix(200, 65, 999)),
        ("Random, order 100", random_matrix(100, 90)),
        ("Random, order 200", random_matrix(200, 75)),
    ] {
        let decide = |monitor: &mut Monitor| {
            check(&matrix, &Default::default(), monitor).expect("it is not empty")
        };
        let [search] = timed([1], |monitor| drop(decide(monitor)));
        let (report, mut proof) = (decide(&mut Monitor::default()), Vec::new());
        let writing = timed([2, 1], |monitor| {
            proof.clear();
            report
                .write_certificate(&matrix, &mut proof, monitor)
                .expect("it is copositive");
        });
        let checking = timed([2, 1], |monitor| {
            assert!(matches!(
                verify(&proof, None, monitor),
                Verification::Accepted { .. }
            ))
        });
        println!(
            "| {name} | {:.1} MB | {:.0} ms | {:.0} ms | {:.1} | {:.1}x | {:.1}x |",
            proof.len() as f64 / 1e6,
            1e3 * search,
            1e3 * checking[1],
            checking[1] / search,
            checking[1] / checking[0],
            writing[1] / writing[0]
        );
    }
}

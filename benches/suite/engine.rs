//! The engine on many small matrices, on named graphs and on very large standard quadratic programs.

use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use orthant::{
    Graph, Matrix, Monitor, Rational, Verdict, check, clique, kernel_times, stable_set, stqp,
};

/// The result, and the least time in seconds of three runs.
pub fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let mut once = || {
        let start = Instant::now();
        (work(), start.elapsed().as_secs_f64())
    };
    [once(), once(), once()]
        .into_iter()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .expect("there are three")
}

pub fn small() {
    let mut random = Rng::with_seed(1);
    println!("| 5×5 matrices | Copositive | Decided in a second |\n|---|---|---|");
    for (name, diagonal) in [
        ("all entries in [−1000, 1000]", -1000..=1000),
        ("diagonal in [1, 1000]", 1..=1000),
        ("diagonal 1000", 1000..=1000),
    ] {
        let mut entry = |i, j| {
            random
                .i64(if i == j {
                    diagonal.clone()
                } else {
                    -1000..=1000
                })
                .into()
        };
        let matrices: Vec<Matrix> = (0..100_000)
            .map(|_| Matrix::from_fn(5, &mut entry))
            .collect();
        let is_strict = |matrix: &&Matrix| {
            check(matrix, &Default::default(), &mut Monitor::default())
                .is_ok_and(|report| report.verdict == Verdict::StrictlyCopositive)
        };
        let (strict, seconds) = timed(|| matrices.iter().filter(is_strict).count());
        println!(
            "| {name} | {:.0}% | {:.0} |",
            strict as f64 / 1000.0,
            matrices.len() as f64 / seconds
        );
    }
}

pub fn kernels() {
    let times = kernel_times();
    for (name, time) in ["plain SIMD update", "a child's update", "the filter"]
        .iter()
        .zip(&times)
    {
        println!(
            "{name}: {time:.3} ns an entry, {:.0}% of the plain speed",
            100.0 * times[0] / time
        );
    }
}

pub fn graphs() {
    // Vertices 0 to 5 are u, 6 to 11 are v, and 12 to 16 are w, in the graph of Peña, Vera and Zuluaga.
    let g17 = Graph::from_fn(17, |a, b| match a {
        6..12 => b < 6 && (b == 0 || a == 6 || b > a - 6),
        _ => a >= 12 && (b == a - 11 || b == a - 5),
    });
    let hamming = Graph::from_fn(64, |a, b| (a ^ b).count_ones() >= 4);
    for (name, job, graph) in [
        (
            "G17, stable set",
            stable_set as fn(&_, &_, &mut Monitor) -> _,
            g17,
        ),
        ("hamming6-4, clique", clique, hamming),
    ] {
        let (report, seconds) = timed(|| {
            job(&graph, &Default::default(), &mut Monitor::default()).expect("it is a graph")
        });
        println!(
            "{name}: size {}, bound {}, {:.2} ms",
            report.set.len(),
            report.upper_bound,
            1e3 * seconds
        );
    }
}

/// Bundfuss and Dür's random problems, with entries uniform in [−n, n] to three decimals.
pub fn large_stqp() {
    println!("| Order | Seed | One pass, s | Solved, s | Ratio |\n|---|---|---|---|---|");
    for (order, seed) in [
        (1000, 1),
        (1000, 2),
        (3000, 1),
        (3000, 2),
        (10_000, 1),
        (10_000, 2),
        (10_000, 3),
    ] {
        let (mut random, range) = (Rng::with_seed(seed), 1000 * order as i64);

        // Each stored entry has 16 bytes. Summing as many is the cheapest pass there is.
        let words = vec![black_box(1_u64); order * (order + 1)];
        let (_, pass) = timed(|| black_box(black_box(&words).iter().sum::<u64>()));
        drop(words);
        let matrix = Matrix::from_fn(order, |_, _| {
            Rational::from(random.i64(-range..=range)) / Rational::from(1000)
        });
        let (report, seconds) = timed(|| {
            stqp(&matrix, &Default::default(), &mut Monitor::default()).expect("it is not empty")
        });
        assert_eq!(report.lower_bound, report.value);
        println!(
            "| {order} | {seed} | {pass:.4} | {seconds:.4} | {:.1} |",
            seconds / pass
        );
    }
}

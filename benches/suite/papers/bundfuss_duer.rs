//! Bundfuss and Dür's section 6.

use fastrand::Rng;
use orthant::{Matrix, Rational, Rounding, StqpMethod, StqpOptions, StqpReport, stqp};

use super::instances::instances;
use super::rows::{heading, list, monitor, row};

const SAMPLE: u32 = 100;

fn solved(matrix: &Matrix, rounding: Rounding) -> StqpReport {
    let mut options = StqpOptions::default();
    (options.method, options.rounding) = (StqpMethod::Partition, rounding);
    let report = stqp(matrix, &options, &mut monitor()).unwrap();
    assert_eq!(report.limit, None);
    report
}

pub fn run() {
    heading("Bundfuss and Dür");
    // For Q2 they round the bounds to the reciprocals of integers.
    let roundings = [
        Rounding::None,
        Rounding::Reciprocal,
        Rounding::None,
        Rounding::None,
    ];
    let counts = instances().into_iter().zip(roundings);
    row(
        [
            "`stqp` by `partition`",
            "Q₁ to Q₄",
            "Their iterations, our bisections",
            "6, 158, 44, 27",
        ],
        list(counts.map(|((matrix, _), rounding)| solved(&matrix, rounding).steps)),
    );
    let mut random = Rng::with_seed(1);
    let means = [10, 100, 500].map(|order| random_means(order, &mut random));
    let column = |place: usize| list(means.map(|pair| format!("{:.1}", pair[place])));
    row(
        [
            "",
            "Table 1, orders 10, 100, 500",
            "The same, mean of 100",
            "4.25, 3.32, 3.17",
        ],
        column(0),
    );
    row(["", "", "Edges that must be bisected", ""], column(1));
}

/// The bisections, and the edges whose entry is below the final lower bound, with entries uniform in [−n, n].
fn random_means(order: usize, random: &mut Rng) -> [f64; 2] {
    let (range, unit) = (1_000_000 * order as i64, Rational::from(1_000_000));
    let (mut bisections, mut edges) = (0, 0);
    for _ in 0..SAMPLE {
        let matrix = Matrix::from_fn(order, |_, _| {
            Rational::from(random.i64(-range..=range)) / &unit
        });
        let report = solved(&matrix, Rounding::None);
        let pairs = (0..order).flat_map(|i| (0..i).map(move |j| (i, j)));
        edges += pairs
            .filter(|&(i, j)| matrix.get(i, j) < report.lower_bound)
            .count();
        bisections += report.steps;
    }
    [bisections as f64, edges as f64].map(|total| total / f64::from(SAMPLE))
}

//! The default methods of `stqp`, `clique` and `stable-set`.

use std::time::Duration;

use fastrand::Rng;
use orthant::{
    Claim, Graph, Limit, Matrix, Monitor, Rational, StqpOptions, StqpReport, Verification, clique,
    stable_set, stqp, verify,
};

use crate::brute_force::{Kind, classify, exact, sample, symmetric};

/// Solves, and has the checker confirm the optimum.
fn solved(matrix: &Matrix, maximize: bool) -> StqpReport {
    let mut options = StqpOptions::default();
    options.maximize = maximize;
    let (report, mut bytes) = (
        stqp(matrix, &options, &mut Monitor::default()).unwrap(),
        Vec::new(),
    );
    assert_eq!(
        (&report.lower_bound, &report.upper_bound, report.limit),
        (&report.value, &report.value, None)
    );
    report
        .write_certificate(matrix, &mut bytes, &mut Monitor::default())
        .unwrap();
    match verify(&bytes, Some(matrix), &mut Monitor::default()) {
        Verification::Accepted {
            claim: Claim::Minimum { value, .. },
            ..
        } if !maximize => {
            assert_eq!(value, report.value)
        }
        Verification::Accepted {
            claim: Claim::Maximum { value, .. },
            ..
        } if maximize => {
            assert_eq!(value, report.value)
        }
        other => panic!("{other:?} for {matrix:?}"),
    }
    report
}

#[test]
fn the_optimum_puts_the_shifted_matrix_on_the_boundary() {
    let mut random = Rng::with_seed(1);
    for round in 0..3000 {
        let (rows, maximize) = (sample(&mut random, 1 + round % 5), round % 7 == 0);
        let value = solved(&exact(&rows), maximize).value.to_string();
        let (top, bottom) = value.split_once('/').unwrap_or((&value, "1"));
        let (top, bottom): (i64, i64) = (top.parse().unwrap(), bottom.parse().unwrap());
        if bottom < 200 {
            let shifted = symmetric(rows.len(), |i, j| {
                (bottom * rows[i][j] - top) * if maximize { -1 } else { 1 }
            });
            assert_eq!(classify(&shifted), Kind::Boundary, "{rows:?}");
        }
    }
}

#[test]
fn uniform_random_problems_are_proved_from_a_core() {
    let mut random = Rng::with_seed(2);
    for order in (32..150).step_by(3) {
        let range = if order % 2 == 0 {
            order as i64
        } else {
            1_000_000
        };
        let matrix = exact(&symmetric(order, |_, _| random.i64(-range..=range)));
        let value = solved(&matrix, false).value;
        assert!((0..order).all(|i| value <= matrix.get(i, i)));
    }
}

#[test]
fn a_diagonal_matrix_has_the_harmonic_optimum_at_any_scale() {
    for scale in [
        "1".to_string(),
        format!("1{}", "0".repeat(400)),
        format!("1/1{}", "0".repeat(400)),
    ] {
        let scale: Rational = scale.parse().unwrap();
        let matrix = Matrix::from_fn(40, |i, j| {
            Rational::from(if i == j { 1 + i as i64 % 2 } else { 0 }) * &scale
        });
        assert_eq!(solved(&matrix, false).value, scale / Rational::from(30));
    }
}

fn random_graph(random: &mut Rng, order: usize, percent: u8) -> Graph {
    Graph::from_fn(order, |_, _| random.u8(..100) < percent)
}

#[test]
fn cliques_and_stable_sets_match_enumeration() {
    let mut random = Rng::with_seed(3);
    for round in 0..400 {
        let graph = random_graph(&mut random, round % 13, [10, 30, 50, 70, 90][round % 5]);
        let all_pairs = |set: &[usize], joined: bool| {
            set.iter().all(|&i| {
                set.iter()
                    .all(|&j| i <= j || graph.has_edge(i - 1, j - 1) == joined)
            })
        };
        let subsets = || {
            (0..1_usize << graph.order()).map(|bits| {
                (1..=graph.order())
                    .filter(|i| bits >> (i - 1) & 1 == 1)
                    .collect::<Vec<_>>()
            })
        };
        for (job, joined) in [
            (clique as fn(&_, &_, &mut Monitor) -> _, true),
            (stable_set, false),
        ] {
            let (report, mut bytes) = (
                job(&graph, &Default::default(), &mut Monitor::default()).unwrap(),
                Vec::new(),
            );
            let largest = subsets()
                .filter(|set| all_pairs(set, joined))
                .map(|set| set.len())
                .max()
                .unwrap();
            assert!(all_pairs(&report.set, joined));
            assert_eq!((report.set.len(), report.upper_bound), (largest, largest));
            report
                .write_certificate(&mut bytes, &mut Monitor::default())
                .unwrap();
            assert!(matches!(
                verify(&bytes, None, &mut Monitor::default()),
                Verification::Accepted { .. }
            ));
        }
    }
}

#[test]
fn a_limit_keeps_the_best_bounds() {
    let graph = random_graph(&mut Rng::with_seed(4), 300, 10);
    let hurried = || Monitor::default().with_time_limit(Duration::from_millis(20));
    let report = stable_set(&graph, &Default::default(), &mut hurried()).unwrap();
    assert!(
        report.limit == Some(Limit::Time) && (20..report.upper_bound).contains(&report.set.len())
    );

    let matrix = exact(&symmetric(300, |i, j| {
        (i == j || graph.has_edge(i, j)).into()
    }));
    let report = stqp(&matrix, &Default::default(), &mut hurried()).unwrap();
    assert!(report.limit == Some(Limit::Time) && report.lower_bound < report.value);
    assert_eq!(report.value, matrix.form(&report.point));
}

//! The exact engine against brute force and against matrices whose answers follow from their construction.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;
use orthant::{
    CheckOptions, CheckReport, Limit, Matrix, Monitor, Rational, Reason, Verdict, Verification,
    check, verify,
};

use crate::brute_force::{Kind, Rows, classify, cyclic, exact, kind_of, sample, symmetric};

pub fn decide(matrix: &Matrix) -> CheckReport {
    check(matrix, &CheckOptions::default(), &mut Monitor::default()).unwrap()
}

pub fn certificate(matrix: &Matrix, report: &CheckReport) -> Vec<u8> {
    let mut bytes = Vec::new();
    report
        .write_certificate(matrix, &mut bytes, &mut Monitor::default())
        .unwrap();
    bytes
}

/// Decides, and has the checker confirm it.
pub fn proved(matrix: &Matrix) -> (Kind, Reason) {
    let report = decide(matrix);
    let verification = verify(
        &certificate(matrix, &report),
        Some(matrix),
        &mut Monitor::default(),
    );
    assert!(
        matches!(verification, Verification::Accepted { .. }),
        "{verification:?} for {matrix:?}"
    );
    (kind_of(matrix, &report.verdict), report.reason)
}

fn power_of_ten(exponent: i32) -> Rational {
    let zeros = "0".repeat(exponent.unsigned_abs() as usize);
    if exponent < 0 {
        format!("1/1{zeros}")
    } else {
        format!("1{zeros}")
    }
    .parse()
    .unwrap()
}

/// PᵀDADP for a random permutation P and the given scales.
fn disguised(
    matrix: &Matrix,
    random: &mut Rng,
    mut scale: impl FnMut(&mut Rng) -> Rational,
) -> Matrix {
    let mut order: Vec<usize> = (0..matrix.order()).collect();
    random.shuffle(&mut order);
    let scales: Vec<Rational> = order.iter().map(|_| scale(random)).collect();
    Matrix::from_fn(order.len(), |i, j| {
        matrix.get(order[i], order[j]) * &scales[i] * &scales[j]
    })
}

fn shifted(matrix: &Matrix, shift: &Rational) -> Matrix {
    Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) + shift)
}

#[test]
fn agrees_with_brute_force_on_100_000_small_matrices() {
    let (mut random, mut counts) = (Rng::with_seed(1), [0; 3]);
    for round in 0..100_000 {
        let rows = sample(&mut random, 1 + round % 7);
        let (kind, _) = proved(&exact(&rows));
        assert_eq!(kind, classify(&rows), "{rows:?}");
        counts[kind as usize] += 1;
    }
    assert!(counts.iter().all(|&count| count > 15_000), "{counts:?}");
}

#[test]
fn agrees_with_brute_force_where_merging_and_the_hunt_take_part() {
    let mut random = Rng::with_seed(2);
    for round in 0..1200 {
        let rows = sample(&mut random, 9 + round % 3);
        assert_eq!(proved(&exact(&rows)).0, classify(&rows), "{rows:?}");
    }
}

#[test]
fn permuting_and_scaling_keep_the_verdict() {
    let mut random = Rng::with_seed(3);
    for round in 0..2400 {
        let rows = sample(&mut random, 2 + round % 9);
        let factor = power_of_ten([0, 0, 400, -400][round % 4]);
        let matrix = Matrix::from_fn(rows.len(), |i, j| Rational::from(rows[i][j]) * &factor);
        let matrix = disguised(&matrix, &mut random, |random| match round % 16 {
            0 => power_of_ten(random.i32(-200..=200)),
            _ => Rational::from(random.i64(1..1000)) / Rational::from(random.i64(1..1000)),
        });
        assert_eq!(proved(&matrix).0, classify(&rows), "{rows:?}");
    }
}

/// A zero makes A − εE violate, and A + εE is strictly copositive.
#[test]
fn tells_the_two_sides_of_the_boundary_apart_at_ten_to_the_minus_thirty() {
    let (mut random, step) = (Rng::with_seed(4), power_of_ten(-30));
    let samples = (0..6000).map(|round| sample(&mut random, 2 + round % 8));
    let boundary: Vec<Rows> = samples
        .filter(|rows| classify(rows) == Kind::Boundary)
        .chain([cyclic(15)])
        .collect();
    assert!(boundary.len() > 1000);
    for rows in &boundary {
        let matrix = disguised(&exact(rows), &mut random, |random| random.i64(1..10).into());
        assert_eq!(proved(&shifted(&matrix, &step)).0, Kind::Strict, "{rows:?}");
        assert_eq!(proved(&shifted(&matrix, &-&step)).0, Kind::Not, "{rows:?}");
    }
}

fn clique_number(joined: &Rows, candidates: &[usize]) -> i64 {
    let through = |(at, &v): (usize, &usize)| {
        let rest: Vec<usize> = candidates[..at]
            .iter()
            .copied()
            .filter(|&w| joined[v][w] == 1)
            .collect();
        1 + clique_number(joined, &rest)
    };
    candidates
        .iter()
        .enumerate()
        .map(through)
        .max()
        .unwrap_or(0)
}

/// t(E − A) − E is copositive exactly when t is at least the clique number (Motzkin and Straus).
#[test]
fn clique_matrices_change_sides_at_the_clique_number() {
    let mut random = Rng::with_seed(5);
    for order in [20, 33, 45, 70, 130] {
        let density = if order < 50 { 7 } else { 4 };
        let joined = symmetric(order, |i, j| (i != j && random.u8(..10) < density).into());
        let omega = clique_number(&joined, &(0..order).collect::<Vec<_>>());
        for (offset, kind) in [(-1, Kind::Not), (0, Kind::Boundary), (1, Kind::Strict)] {
            let rows = symmetric(order, |i, j| {
                (1000 * omega + offset) * (1 - joined[i][j]) - 1000
            });
            assert_eq!(
                proved(&disguised(&exact(&rows), &mut random, |random| random
                    .i64(1..10)
                    .into()))
                .0,
                kind
            );
        }
    }
}

/// GGᵀ + N, where the first `support` rows of G sum to zero and N vanishes on them.
pub fn semidefinite_plus_nonnegative(random: &mut Rng, order: usize, support: usize) -> Matrix {
    let mut vectors: Rows = (0..order)
        .map(|_| (0..order / 2).map(|_| random.i64(-9..10)).collect())
        .collect();
    vectors[0] = (0..order / 2)
        .map(|k| {
            -vectors[1..support]
                .iter()
                .map(|vector| vector[k])
                .sum::<i64>()
        })
        .collect();
    let product = |i: usize, j: usize| {
        vectors[i]
            .iter()
            .zip(&vectors[j])
            .map(|(a, b)| a * b)
            .sum::<i64>()
    };
    exact(&symmetric(order, |i, j| {
        product(i, j)
            + if i != j && i >= support {
                random.i64(0..6 * order as i64)
            } else {
                0
            }
    }))
}

#[test]
fn subtracts_squares_from_large_spn_matrices_also_on_the_boundary() {
    let mut random = Rng::with_seed(6);
    let matrix = semidefinite_plus_nonnegative(&mut random, 72, 18);
    for exponent in [0, -40] {
        let scale =
            |random: &mut Rng| power_of_ten(exponent / 2) * Rational::from(random.i64(1..10));
        assert_eq!(
            proved(&disguised(&matrix, &mut random, scale)),
            (Kind::Boundary, Reason::Squares)
        );
    }
    assert_eq!(proved(&shifted(&matrix, &Rational::ONE)).0, Kind::Strict);
    assert_eq!(proved(&shifted(&matrix, &-power_of_ten(-30))).0, Kind::Not);
}

/// R(y − x·Σy) has the zero x, if Σx = 1 and R is a definite block on x's support beside a copositive one.
pub fn planted(random: &mut Rng, order: usize, support: usize) -> Matrix {
    let vectors: Rows = (0..order)
        .map(|_| (0..order).map(|_| random.i64(-9..10)).collect())
        .collect();
    let (horn, tail) = (cyclic(5), order - 5);
    let blocks = symmetric(order, |i, j| match (i < support, j < support) {
        _ if j >= tail => 10_000 * horn[i - tail][j - tail],
        (false, true) => 0,
        _ if i >= tail => random.i64(0..10_000),
        _ => {
            vectors[i]
                .iter()
                .zip(&vectors[j])
                .map(|(a, b)| a * b)
                .sum::<i64>()
                + i64::from(i == j)
        }
    });
    let x: Vec<i64> = (0..order)
        .map(|i| if i < support { random.i64(1..100) } else { 0 })
        .collect();
    let dot = |row: &[i64]| row.iter().zip(&x).map(|(a, b)| a * b).sum::<i64>();
    let (total, image): (i64, Vec<i64>) =
        (x.iter().sum(), blocks.iter().map(|row| dot(row)).collect());
    exact(&symmetric(order, |i, j| {
        total * total * blocks[i][j] - total * (image[i] + image[j]) + dot(&image)
    }))
}

#[test]
fn frees_the_support_of_a_planted_zero() {
    let matrix = planted(&mut Rng::with_seed(7), 44, 20);
    assert_eq!(proved(&matrix), (Kind::Boundary, Reason::Freed));
    assert_eq!(
        proved(&shifted(&matrix, &power_of_ten(-30))).0,
        Kind::Strict
    );
    assert_eq!(proved(&shifted(&matrix, &-power_of_ten(-30))).0, Kind::Not);
}

/// The Hilbert matrix is definite, with a condition number near 10^29 at order 20, and stays so under sign changes.
#[test]
fn decides_matrices_that_floats_cannot_factor() {
    let sign = |i: usize, j: usize| Rational::from(if (i + j).is_multiple_of(2) { 1 } else { -1 });
    let hilbert = Matrix::from_fn(20, |i, j| sign(i, j) / Rational::from((i + j + 1) as i64));
    assert_eq!(proved(&hilbert).0, Kind::Strict);
}

#[test]
fn witnesses_are_small_integers() {
    let witness = |rows: &Rows| match decide(&exact(rows)).verdict {
        Verdict::NotCopositive { witness, .. } | Verdict::CopositiveBoundary { witness } => witness,
        other => panic!("{other:?}"),
    };
    assert_eq!(
        witness(&vec![vec![1000, -1001], vec![-1001, 1000]]),
        [1.into(), 1.into()]
    );
    assert_eq!(
        witness(&vec![vec![9, -6], vec![-6, 4]]),
        [2.into(), 3.into()]
    );
    assert_eq!(
        witness(&symmetric(12, |i, j| if i == j { 1099 } else { -100 })),
        vec![Rational::ONE; 12]
    );
}

#[test]
fn a_limit_gives_undecided_with_progress() {
    let mut random = Rng::with_seed(8);
    let hard = exact(&symmetric(300, |i, j| {
        if i == j || random.u8(..10) == 0 {
            55
        } else {
            -1
        }
    }));
    let enough = |progress: &orthant::Progress| {
        if progress.steps > 100 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let report = check(
        &hard,
        &CheckOptions::default(),
        &mut Monitor::default().with_observer(enough),
    )
    .unwrap();
    assert!(
        matches!(&report.verdict, Verdict::Undecided { limit: Limit::Cancelled, progress } if progress.steps > 100)
    );
    assert!(
        report
            .write_certificate(&hard, &mut Vec::new(), &mut Monitor::default())
            .is_err()
    );

    let report = check(
        &hard,
        &CheckOptions::default(),
        &mut Monitor::default().with_time_limit(Duration::ZERO),
    )
    .unwrap();
    assert!(matches!(
        report.verdict,
        Verdict::Undecided {
            limit: Limit::Time,
            ..
        }
    ));
}

/// A helper that missed the limit would go on alone for hours.
#[test]
fn a_limit_stops_every_thread() {
    let mut random = Rng::with_seed(8);
    let hard = exact(&symmetric(300, |i, j| {
        if i == j || random.u8(..10) == 0 {
            55
        } else {
            -1
        }
    }));
    let monitor = Monitor::default().with_time_limit(Duration::from_millis(500));
    let report = check(
        &hard,
        &CheckOptions::default(),
        &mut monitor.with_threads(2),
    )
    .unwrap();
    assert!(matches!(
        report.verdict,
        Verdict::Undecided {
            limit: Limit::Time,
            ..
        }
    ));
}

/// An SPN block, weakly joined to a Horn block with a raised diagonal. The whole is not SPN, but most nodes are.
pub fn spn_beside_horn(random: &mut Rng, order: usize) -> Matrix {
    let (block, horn) = (semidefinite_plus_nonnegative(random, order, 2), cyclic(5));
    Matrix::from_fn(order + 5, |i, j| {
        match (i.checked_sub(order), j.checked_sub(order)) {
            (Some(a), Some(b)) => (1000 * horn[a][b] + i64::from(a == b) * 50).into(),
            (Some(_), None) => Rational::from(-i64::from(j % 7 == 0)),
            _ => block.get(i, j) + Rational::from(if i == j { 30 } else { 0 }),
        }
    })
}

#[test]
fn closes_costly_nodes_by_the_spn_bound() {
    let uses_the_bound = |matrix: &Matrix| {
        String::from_utf8(certificate(matrix, &decide(matrix)))
            .unwrap()
            .contains("below")
    };
    let matrix = (46..64)
        .map(|order| spn_beside_horn(&mut Rng::with_seed(9), order))
        .find(uses_the_bound)
        .unwrap();
    assert_eq!(proved(&matrix), (Kind::Strict, Reason::Search));
}

#[test]
fn the_verdict_does_not_depend_on_the_threads() {
    let mut random = Rng::with_seed(10);
    for _ in 0..3 {
        let joined = symmetric(150, |i, j| (i != j && random.u8(..10) < 6).into());
        let omega = clique_number(&joined, &(0..150).collect::<Vec<_>>());
        for (offset, kind) in [(-1, Kind::Not), (0, Kind::Boundary), (1, Kind::Strict)] {
            let matrix = exact(&symmetric(150, |i, j| {
                (1000 * omega + offset) * (1 - joined[i][j]) - 1000
            }));
            for threads in [2, 5] {
                let report = check(
                    &matrix,
                    &CheckOptions::default(),
                    &mut Monitor::default().with_threads(threads),
                );
                assert_eq!(kind_of(&matrix, &report.unwrap().verdict), kind);
            }
        }
    }
}

/// Laplacians of cycles have zeros of large support, and long scales send those ties to the modular test.
#[test]
fn settles_ties_between_long_entries() {
    let mut random = Rng::with_seed(11);
    for round in 0..60 {
        let order = 6 + round % 4;
        let rows = symmetric(order, |i, j| match i - j {
            0 => 2,
            1 => -1,
            _ if i - j == order - 1 || (i - j == order - 2 && random.bool()) => -1,
            _ => random.i64(-3..3).max(0),
        });
        let long = |random: &mut Rng| power_of_ten(80) + Rational::from(random.i64(1..1 << 60));
        assert_eq!(
            proved(&disguised(&exact(&rows), &mut random, long)).0,
            classify(&rows),
            "{rows:?}"
        );
    }
}

#[test]
fn frees_a_planted_minimizer_just_inside_the_cone() {
    let matrix = shifted(&planted(&mut Rng::with_seed(7), 60, 30), &Rational::ONE);
    assert_eq!(proved(&matrix), (Kind::Strict, Reason::Freed));
}

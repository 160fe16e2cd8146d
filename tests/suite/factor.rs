//! `factor`. Every factorization is multiplied out here, and every verdict's certificate is checked.

use std::time::Duration;

use fastrand::Rng;
use orthant::{
    FactorMethod, FactorOptions, FactorReason, FactorReport, FactorVerdict, Factorization, Limit,
    Matrix, Monitor, Rational, Theorem, Verification, factor, verify,
};

use crate::command::{orthant, scratch};
use crate::hierarchies::{PENTAGON, read};
use crate::trace::{float, recorded, typed};

/// Witzel's §4.4.1. Its cp-rank is 5.
pub const WITZEL: &str = "2 1 1 1 2\n1 2 2 1 1\n1 2 6 5 1\n1 1 5 6 2\n2 1 1 2 3";

pub fn inner(left: &Matrix, right: &Matrix) -> Rational {
    left.rows()
        .iter()
        .flatten()
        .zip(right.rows().iter().flatten())
        .map(|(a, b)| a * b)
        .sum()
}

pub fn product(
    order: usize,
    Factorization {
        weights, factors, ..
    }: &Factorization,
) -> Matrix {
    assert!(
        !weights
            .iter()
            .chain(factors.iter().flatten())
            .any(Rational::is_negative)
    );
    Matrix::from_fn(order, |i, j| {
        weights
            .iter()
            .zip(factors)
            .map(|(weight, v)| weight * &v[i] * &v[j])
            .sum()
    })
}

/// BBᵀ for a random B with entries in `entries`, of which the negative ones count as zero.
fn gram(random: &mut Rng, order: usize, columns: usize, entries: std::ops::Range<i64>) -> Matrix {
    let rows: Vec<Vec<i64>> = (0..order)
        .map(|_| {
            (0..columns)
                .map(|_| random.i64(entries.clone()).max(0))
                .collect()
        })
        .collect();
    Matrix::from_fn(order, |i, j| {
        rows[i]
            .iter()
            .zip(&rows[j])
            .map(|(a, b)| a * b)
            .sum::<i64>()
            .into()
    })
}

pub fn certificate(matrix: &Matrix, report: &FactorReport) -> Vec<u8> {
    let mut bytes = Vec::new();
    report
        .write_certificate(matrix, &mut bytes, &mut Monitor::default())
        .unwrap();
    bytes
}

pub fn checked(matrix: &Matrix, change: impl FnOnce(&mut FactorOptions)) -> FactorReport {
    let mut options = FactorOptions::default();
    change(&mut options);
    let report = factor(matrix, &options, &mut Monitor::default()).unwrap();
    match &report.verdict {
        FactorVerdict::CompletelyPositive {
            factorization,
            cp_rank,
        } => {
            assert_eq!(
                product(matrix.order(), factorization) == *matrix,
                factorization.exact
            );
            assert!(
                cp_rank.rank <= cp_rank.lower
                    && cp_rank.upper.is_none_or(|upper| cp_rank.lower <= upper)
            );
        }
        FactorVerdict::NotCompletelyPositive { cut, value, .. } => {
            assert!(value.is_negative() && inner(cut, matrix) == *value);
        }
        _ => return report,
    }
    let verification = verify(
        &certificate(matrix, &report),
        Some(matrix),
        &mut Monitor::default(),
    );
    assert!(
        matches!(verification, Verification::Accepted { .. }),
        "{verification:?}"
    );
    report
}

fn exact_terms(report: &FactorReport) -> usize {
    match &report.verdict {
        FactorVerdict::CompletelyPositive { factorization, .. } if factorization.exact => {
            factorization.weights.len()
        }
        other => panic!("{other:?}"),
    }
}

fn depth(report: &FactorReport) -> f64 {
    let FactorVerdict::NotCompletelyPositive { depth, .. } = report.verdict else {
        panic!("{report:?}")
    };
    -depth
}

/// `diagonal` on the diagonal and 1 on the edges of a cycle. It is completely positive from 2 on.
fn cycle(order: usize, diagonal: &str) -> Matrix {
    let diagonal: Rational = diagonal.parse().unwrap();
    Matrix::from_fn(order, |i, j| {
        if i == j {
            diagonal.clone()
        } else {
            i64::from(i - j == 1 || i - j == order - 1).into()
        }
    })
}

#[test]
fn the_default_factors_witzels_example_with_exactly_five_terms() {
    assert_eq!(exact_terms(&checked(&read(WITZEL), |_| {})), 5);
}

#[test]
fn each_search_alone_factors_it_exactly_too() {
    for method in [FactorMethod::Rotation, FactorMethod::Columns] {
        let report = checked(&read(WITZEL), |options| options.method = method);
        assert!(exact_terms(&report) <= 15 && report.reason == FactorReason::Search);
    }
}

#[test]
fn her_own_method_factors_it_from_the_vertices_of_a_partition() {
    let report = checked(&read(WITZEL), |options| {
        (options.method, options.trace) = (FactorMethod::Partition, true)
    });
    assert!((5..=15).contains(&exact_terms(&report)));
    let residuals: Vec<f64> = recorded(&report, "/steps")
        .iter()
        .map(|step| float(&step["residual"]))
        .collect();
    assert!(residuals.len() > 10 && residuals.windows(2).all(|pair| pair[1] <= pair[0] + 1e-12));
}

#[test]
fn each_structure_gives_its_own_reason_and_the_fewest_terms() {
    for (matrix, reason, terms) in [
        (read("0 0\n0 0"), FactorReason::LowRank, 0),
        (
            read("2 3 1 4\n3 5 1 7\n1 1 1 1\n4 7 1 10"),
            FactorReason::LowRank,
            2,
        ),
        (
            read("6 5 3 0\n5 11 4 0\n3 4 2 0\n0 0 0 0"),
            FactorReason::Elimination,
            3,
        ),
        (cycle(5, "2"), FactorReason::TriangleFree, 5),
        (cycle(60, "2"), FactorReason::TriangleFree, 60),
    ] {
        let report = checked(&matrix, |_| {});
        assert_eq!((exact_terms(&report), report.reason), (terms, reason));
    }
}

#[test]
fn no_tolerance_hides_that_a_cycle_is_just_outside() {
    for order in [5, 45] {
        let report = checked(
            &cycle(order, "199999999999999999999/100000000000000000000"),
            |_| {},
        );
        assert!(depth(&report) < 1e-19 && report.reason == FactorReason::TriangleFree);
    }
}

#[test]
fn a_dominant_matrix_with_too_many_edges_is_settled_by_the_theorem() {
    let report = checked(
        &Matrix::from_fn(200, |i, j| if i == j { 199 } else { 1 }.into()),
        |_| {},
    );
    assert_eq!(
        report.reason,
        FactorReason::Theorems {
            theorems: vec![Theorem::DiagonallyDominant]
        }
    );
}

#[test]
fn a_theorem_proves_what_is_only_factored_numerically() {
    let report = checked(&read("6 0 2 2\n0 5 4 2\n2 4 6 0\n2 2 0 6"), |options| {
        (options.terms, options.numerical) = (Some(4), true);
    });
    let FactorVerdict::CompletelyPositive { factorization, .. } = report.verdict else {
        panic!()
    };
    assert!(factorization.weights.len() == 4 && factorization.residual < 1e-12);

    let report = checked(
        &read("13 6 0 9\n6 22 12 2\n0 12 13 3\n9 2 3 10"),
        |options| options.numerical = true,
    );
    assert_eq!(
        report.reason,
        FactorReason::Theorems {
            theorems: vec![Theorem::SmallOrder]
        }
    );
}

#[test]
fn products_of_nonnegative_matrices_are_never_refused_and_nearly_always_exact() {
    let mut random = Rng::with_seed(8);
    let mut exact = 0;
    for round in 0..40 {
        let (order, columns) = (random.usize(4..9), random.usize(3..11));
        let matrix = gram(&mut random, order, columns, -(round % 4)..5);
        match checked(&matrix, |_| {}).verdict {
            FactorVerdict::CompletelyPositive { factorization, .. } => {
                exact += usize::from(factorization.exact)
            }
            FactorVerdict::ApproximatelyFactored { factorization, .. } => {
                assert!(factorization.residual < 1e-9)
            }
            other => panic!("{matrix:?}: {other:?}"),
        }
    }
    assert!(exact >= 36, "{exact}");
}

#[test]
fn larger_interior_matrices_take_a_number_of_terms_linear_in_the_order() {
    let mut random = Rng::with_seed(9);
    for (order, columns, most) in [(30, 60, 6 * 30), (18, 40, 2 * 18), (40, 8, 4 * 8)] {
        assert!(exact_terms(&checked(&gram(&mut random, order, columns, 1..50), |_| {})) <= most);
    }
}

#[test]
fn blocks_of_wildly_different_scales_are_factored_one_by_one() {
    let (witzel, huge) = (
        read(WITZEL),
        format!("1{}", "0".repeat(400)).parse::<Rational>().unwrap(),
    );
    let scale = |i: usize| {
        if i.is_multiple_of(3) {
            huge.clone()
        } else {
            Rational::ONE
        }
    };
    let entry = |i: usize, j: usize| {
        if i % 2 == j % 2 {
            witzel.get(i / 2, j / 2)
        } else {
            Rational::ZERO
        }
    };
    assert_eq!(
        exact_terms(&checked(
            &Matrix::from_fn(10, |i, j| entry(i, j) * scale(i) * scale(j)),
            |_| {}
        )),
        10
    );
}

#[test]
fn a_size_can_be_asked_for_and_an_impossible_one_is_no_limit() {
    let numerical = checked(&cycle(5, "3"), |options| options.terms = Some(5));
    let FactorVerdict::CompletelyPositive {
        factorization,
        cp_rank,
    } = &numerical.verdict
    else {
        panic!()
    };
    assert!(
        factorization.weights.len() == 5 && factorization.residual < 1e-12 && cp_rank.lower == 5
    );
    let impossible = checked(&read(WITZEL), |options| options.terms = Some(4));
    assert_eq!((exact_terms(&impossible), impossible.limit), (5, None));
}

#[test]
fn every_method_that_cuts_refuses_a_doubly_nonnegative_matrix() {
    let positive = Matrix::from_fn(5, |i, j| {
        cycle(5, "17/10").get(i, j) * Rational::from(200) + Rational::ONE
    });
    for method in [FactorMethod::Auto, FactorMethod::Columns] {
        // The Horn matrix has the value 5 · 340 − 2,000 + 5 and the norm 5.
        let horn = 295.0 / 5.0 / inner(&positive, &positive).to_f64().sqrt();
        assert!(depth(&checked(&positive, |options| options.method = method)) > 0.8 * horn);
        assert!(depth(&checked(&read(PENTAGON), |options| options.method = method)) > 1e-4);
    }
    let rotation = checked(&positive, |options| options.method = FactorMethod::Rotation);
    assert!(
        matches!(rotation.verdict, FactorVerdict::Undecided { .. })
            && rotation.limit == Some(Limit::Steps)
    );
}

#[test]
fn a_barely_indefinite_matrix_hears_whether_it_is_far_for_a_real_reason() {
    // The least eigenvalue of the cycle is 1.618033988… below its diagonal.
    let far = checked(&cycle(5, "1618033988/1000000000"), |_| {});
    assert!(matches!(far.reason, FactorReason::Indefinite { .. }) && depth(&far) > 0.05);

    let mut near = gram(&mut Rng::with_seed(1), 7, 3, 1..9);
    near.set(
        0,
        0,
        near.get(0, 0) - "1/1000000000".parse::<Rational>().unwrap(),
    );
    let FactorVerdict::NotCompletelyPositive { nearest, .. } = checked(&near, |_| {}).verdict
    else {
        panic!()
    };
    assert!(nearest.unwrap().residual < 1e-9);
}

#[test]
fn the_trace_of_a_rotation_keeps_the_angles_and_ends_in_the_octant() {
    let matrix =
        read("41 43 80 56 50\n43 62 89 78 51\n80 89 162 120 93\n56 78 120 104 62\n50 51 93 62 65");
    let report = checked(&matrix, |options| {
        (options.method, options.trace) = (FactorMethod::Rotation, true)
    });
    let grams: Vec<Vec<Vec<f64>>> = recorded(&report, "/steps")
        .iter()
        .map(|step| typed(&step["gram"]))
        .collect();
    for gram in &grams {
        let cosine: f64 = gram[0].iter().zip(&gram[1]).map(|(a, b)| a * b).sum();
        assert!(gram[0].len() == 3 && (cosine - 43.0 / (41.0_f64 * 62.0).sqrt()).abs() < 1e-9);
    }
    assert!(grams.last().unwrap().iter().flatten().all(|&x| x > -1e-6));
}

#[test]
fn a_time_limit_is_a_result() {
    let monitor = &mut Monitor::default().with_time_limit(Duration::ZERO);
    let report = factor(&read(WITZEL), &FactorOptions::default(), monitor).unwrap();
    assert_eq!(
        (report.verdict, report.limit),
        (
            FactorVerdict::Undecided { nearest: None },
            Some(Limit::Time)
        )
    );
}

#[test]
fn the_command_answers_in_words_and_writes_a_proof() {
    let proof = scratch("factor").join("proof.json");
    let proof = proof.to_str().unwrap();
    for (text, sentence) in [
        (WITZEL, "is completely positive"),
        (PENTAGON, "is not completely positive"),
    ] {
        let run = orthant(&["factor", "-e", text, "--certificate", proof]);
        assert!(
            run.status == 0 && run.stdout.contains(sentence),
            "{}",
            run.stdout
        );
        assert!(orthant(&["verify", proof]).stdout.contains(sentence));
    }
    let report = orthant(&["factor", "-e", "[1 2; 2 4]", "--json"]).json();
    assert_eq!(report["factors"], serde_json::json!([["1", "2"]]));
    assert_eq!(
        orthant(&[
            "factor",
            "-e",
            WITZEL,
            "--method",
            "partition",
            "--terms",
            "5"
        ])
        .status,
        2
    );
}

/// The default's factors, which must be exact and sum to the matrix.
fn exact_factors(matrix: &Matrix) -> Factorization {
    let report = factor(matrix, &FactorOptions::default(), &mut Monitor::default()).unwrap();
    let FactorVerdict::CompletelyPositive { factorization, .. } = report.verdict else {
        panic!("{report:?}");
    };
    assert_eq!(product(matrix.order(), &factorization), *matrix);
    factorization
}

#[test]
fn sparse_products_of_low_and_of_full_rank_are_factored_exactly() {
    let mut random = Rng::with_seed(8);
    for _ in 0..4 {
        exact_factors(&gram(&mut random, 20, 10, -15..10));
    }
    exact_factors(&gram(&mut random, 24, 70, -70..10));
}

/// A Gaussian kernel is the integral of the squares of Gaussian bumps, so it is completely positive.
#[test]
fn a_kernel_with_tiny_entries_is_factored_exactly() {
    let mut random = Rng::with_seed(2);
    let points: Vec<_> = (0..18)
        .map(|_| (7.0 * random.f64(), 4.0 * random.f64()))
        .collect();
    exact_factors(&Matrix::from_fn(18, |i, j| {
        let distance = (points[i].0 - points[j].0).hypot(points[i].1 - points[j].1);
        let entry = (-distance * distance / 2.0).exp() + if i == j { 1e-3 } else { 0.0 };
        Rational::from_f64(entry).unwrap()
    }));
}

/// Bomze, Schachinger and Ullrich show that its cp-rank is 26.
#[test]
fn a_matrix_of_order_nine_gets_its_twenty_six_exact_terms() {
    let matrix = read(
        "[2548 1628 363 60 55 55 60 363 1628; \
         1628 2548 1628 363 60 55 55 60 363; \
         363 1628 2483 1562 363 42 22 55 60; \
         60 363 1562 2476 1628 363 42 55 55; \
         55 60 363 1628 2548 1628 363 60 55; \
         55 55 42 363 1628 2476 1562 363 60; \
         60 55 22 42 363 1562 2483 1628 363; \
         363 60 55 55 60 363 1628 2548 1628; \
         1628 363 60 55 55 60 363 1628 2548]",
    );
    assert_eq!(exact_factors(&matrix).weights.len(), 26);
}

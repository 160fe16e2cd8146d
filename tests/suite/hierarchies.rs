//! The hierarchies, against Bomze and de Klerk's values as Bundfuss and Dür quote them.

use std::time::Duration;

use orthant::Hierarchy::{self, C, CPsd, K, Moment, Q, T, TPsd, Td};
use orthant::{BoundOptions, BoundResult, Limit, Matrix, Monitor, Rational, bound, read_matrix};

use crate::command::orthant;

pub const HORN: &str = "1 -1 1 1 -1\n-1 1 -1 1 1\n1 -1 1 -1 1\n1 1 -1 1 -1\n-1 1 1 -1 1";
const Q1: &str = "1 0 1 1 0\n0 1 0 1 1\n1 0 1 0 1\n1 1 0 1 0\n0 1 1 0 1";
const Q2: [&str; 12] = [
    "100000111111",
    "010011001111",
    "001101010111",
    "001110101011",
    "010110110101",
    "011001111001",
    "100111100110",
    "101011011010",
    "110101011100",
    "111010101100",
    "111100110010",
    "111111000001",
];
pub const Q3: &str = "-14 -15 -16 0 0\n-15 -14 -12.5 -22.5 -15\n-16 -12.5 -10 -26.5 -16\n0 -22.5 -26.5 0 0\n0 -15 -16 0 -14";
pub const Q4: &str = "0.9044 0.1054 0.5140 0.3322 0\n0.1054 0.8715 0.7385 0.5866 0.9751\n\
                      0.5140 0.7385 0.6936 0.5368 0.8086\n0.3322 0.5866 0.5368 0.5633 0.7478\n\
                      0 0.9751 0.8086 0.7478 1.2932";
/// Doubly nonnegative, and not completely positive: its inner product with the Horn matrix is −5.
pub const PENTAGON: &str = "17 9 0 0 9\n9 17 9 0 0\n0 9 17 9 0\n0 0 9 17 9\n9 0 0 9 17";

pub fn read(text: &str) -> Matrix {
    read_matrix(text.as_bytes()).unwrap().matrix
}

fn options(hierarchy: Hierarchy, level: usize, membership: bool) -> BoundOptions {
    let mut options = BoundOptions::default();
    (options.hierarchy, options.level, options.membership) = (hierarchy, level, membership);
    options
}

fn member(matrix: &Matrix, hierarchy: Hierarchy, level: usize) -> BoundResult {
    bound(
        matrix,
        &options(hierarchy, level, true),
        &mut Monitor::default(),
    )
    .unwrap()
    .result
}

fn value(matrix: &Matrix, hierarchy: Hierarchy, level: usize) -> f64 {
    match bound(
        matrix,
        &options(hierarchy, level, false),
        &mut Monitor::default(),
    )
    .unwrap()
    .result
    {
        BoundResult::Exact { bound, .. } => bound.to_f64(),
        BoundResult::Numerical {
            bound, estimate, ..
        } if (bound - estimate).abs() < 1e-5 => bound,
        other => panic!("{hierarchy:?} {level}: {other:?}"),
    }
}

#[test]
fn the_published_bounds_are_reproduced() {
    let q2 = Matrix::from_fn(12, |i, j| i64::from(Q2[i].as_bytes()[j] - b'0').into());
    let (q1, q3, q4) = (read(Q1), read(Q3), read(Q4));
    assert_eq!(
        [
            value(&q1, C, 0),
            value(&q1, C, 1),
            value(&q2, C, 1),
            value(&q3, C, 1)
        ],
        [0.0, 1.0 / 3.0, 0.0, -21.0]
    );
    assert!((value(&q4, C, 1) - 0.3015).abs() < 5e-5);
    for (matrix, level, expected) in [
        (&q1, 0, 0.2f64.sqrt()),
        (&q1, 1, 0.5),
        (&q3, 1, -49.0 / 3.0),
    ] {
        assert!((expected - 1e-5..=expected).contains(&value(matrix, K, level)));
    }
    assert!((value(&q2, K, 1) - 0.309).abs() < 5e-4);
    assert!((value(&q4, K, 1) - 0.483933).abs() < 2e-6);
}

#[test]
fn each_hierarchy_agrees_with_its_dual_and_they_are_nested() {
    let mut random = fastrand::Rng::with_seed(11);
    let horn = read(HORN);
    for _ in 0..3 {
        let matrix = Matrix::from_fn(5, |i, j| {
            horn.get(i, j) + Rational::from(random.i64(0..10)) / Rational::from(50)
        });
        let mut lower_level = [f64::NEG_INFINITY; 4];
        for level in 0..4 {
            let values = [C, CPsd, Q, K].map(|hierarchy| value(&matrix, hierarchy, level));
            let duals = [T, TPsd, Td, Moment].map(|hierarchy| value(&matrix, hierarchy, level));
            assert!(
                (0..4)
                    .all(|k| (values[k] - duals[k]).abs() < 1e-5
                        && values[k] > lower_level[k] - 1e-5)
            );
            assert!(values.is_sorted_by(|a, b| *a < b + 1e-5), "{values:?}");
            lower_level = values;
        }
    }
}

#[test]
fn the_horn_matrix_is_in_the_first_level_of_parrilo_and_not_below() {
    let horn = read(HORN);
    assert!(matches!(
        member(&horn, K, 0),
        BoundResult::NotMember {
            separator: Some(_),
            ..
        }
    ));
    assert!(matches!(
        member(&horn, K, 1),
        BoundResult::NumericallyMember { .. }
    ));
    assert!(matches!(
        member(&horn, CPsd, 1),
        BoundResult::NumericallyNotMember { .. }
    ));
    assert!(matches!(
        member(&horn, C, 6),
        BoundResult::NotMember {
            monomial: Some(_),
            ..
        }
    ));
    let inside = Matrix::from_fn(5, |i, j| {
        horn.get(i, j) * Rational::from(1000) + Rational::ONE
    });
    assert_eq!(member(&inside, K, 1), BoundResult::Member);
}

#[test]
fn the_dual_cones_hold_completely_positive_matrices_and_cut_off_others() {
    let (factored, pentagon) = (
        read("2 1 0 0 1\n1 2 1 0 0\n0 1 2 1 0\n0 0 1 2 1\n1 0 0 1 2"),
        read(PENTAGON),
    );
    for level in 0..3 {
        assert_eq!(
            [member(&factored, T, level), member(&factored, TPsd, level)],
            [const { BoundResult::Member }; 2]
        );
    }
    assert!(matches!(
        member(&factored, Td, 1),
        BoundResult::NumericallyMember { .. }
    ));
    assert_eq!(member(&pentagon, Td, 0), BoundResult::Member);
    assert!(matches!(
        member(&pentagon, Td, 1),
        BoundResult::NumericallyNotMember { .. }
    ));
    assert!(matches!(
        member(&pentagon, Moment, 2),
        BoundResult::NumericallyNotMember { .. }
    ));

    // T¹ of order 2 is spanned by the two unit matrices, [1 1; 1 0] and [0 1; 1 1].
    let indefinite = read("1 2\n2 1");
    assert_eq!(member(&indefinite, T, 1), BoundResult::Member);
    assert!(matches!(
        member(&indefinite, TPsd, 1),
        BoundResult::NotMember { .. }
    ));
    let BoundResult::NotMember {
        separator: Some(cut),
        ..
    } = member(&indefinite, T, 3)
    else {
        panic!()
    };
    assert!((cut.get(0, 0) + cut.get(1, 1) + cut.get(0, 1) * Rational::from(4)).is_negative());
    assert_eq!(member(&cut, C, 3), BoundResult::Member);
}

#[test]
fn level_zero_of_a_large_matrix_is_the_reciprocal_of_theta() {
    let cycle = Matrix::from_fn(45, |i, j| i64::from(matches!(i - j, 0 | 1 | 44)).into());
    let expected = (1.0 + 1.0 / (std::f64::consts::PI / 45.0).cos()) / 45.0;
    assert!((expected - 1e-6..=expected).contains(&value(&cycle, K, 0)));
}

#[test]
fn sizes_are_refused_and_a_limit_keeps_a_bound() {
    for hierarchy in [C, CPsd, Q, K, T, TPsd, Td, Moment] {
        for (level, membership) in [
            (900, false),
            (usize::MAX, false),
            (900, true),
            (usize::MAX, true),
        ] {
            let refusal = bound(
                &read(Q1),
                &options(hierarchy, level, membership),
                &mut Monitor::default(),
            );
            assert!(refusal.unwrap_err().cause().contains("too large"));
        }
        let expired = &mut Monitor::default().with_time_limit(Duration::ZERO);
        let result = bound(&read(Q3), &options(hierarchy, 1, false), expired)
            .unwrap()
            .result;
        assert_eq!(
            result,
            BoundResult::Stopped {
                limit: Limit::Time,
                bound: Some(-26.5)
            }
        );
    }
}

#[test]
fn the_command_bounds_both_ways() {
    let run = orthant(&[
        "bound",
        "-e",
        Q3,
        "--hierarchy",
        "c",
        "--level",
        "1",
        "--json",
    ]);
    assert_eq!((run.status, run.json()["bound"].as_str()), (0, Some("-21")));
    let run = orthant(&[
        "bound",
        "-e",
        "0 1\n1 0",
        "--hierarchy",
        "t",
        "--level",
        "2",
        "--maximize",
    ]);
    assert!(
        run.stdout.starts_with("By T^2, xᵀAx is at most 2/3"),
        "{}",
        run.stdout
    );
    let run = orthant(&["bound", "-e", HORN, "--level", "1", "--membership"]);
    assert!(
        run.stdout
            .starts_with("Numerically, the matrix lies in K^1")
    );
}

#[test]
fn the_first_order_method_takes_the_second_level_of_parrilo_at_order_12() {
    // The minimum is 1/3, where K¹ gives only 0.309.
    let q2 = Matrix::from_fn(12, |i, j| i64::from(Q2[i].as_bytes()[j] - b'0').into());
    assert!((0.3333..=1.0 / 3.0).contains(&value(&q2, K, 2)));
}

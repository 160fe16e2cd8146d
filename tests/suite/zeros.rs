//! Minimal zeros, against the enumeration of all supports and against published matrices.

use fastrand::Rng;
use orthant::{Limit, Matrix, Monitor, Rational, ZerosOptions, ZerosReport, zeros};

use crate::brute_force::{Kind, Rows, classify, cyclic, exact, kind_of, sample, symmetric};
use crate::engine::decide;
use crate::hierarchies::read;

fn listed(matrix: &Matrix) -> ZerosReport {
    zeros(matrix, &ZerosOptions::default(), &mut Monitor::default())
}

/// The least sets on which a copositive matrix is not strictly copositive.
fn minimal_supports(rows: &Rows) -> Vec<Vec<usize>> {
    let (order, mut found) = (rows.len(), Vec::<usize>::new());
    let members = |set: usize| (0..order).filter(move |i| set >> i & 1 == 1);
    for set in 1..1 << order {
        let part: Rows = members(set)
            .map(|i| members(set).map(|j| rows[i][j]).collect())
            .collect();
        if found.iter().all(|known| known & !set != 0) && classify(&part) == Kind::Boundary {
            found.push(set);
        }
    }
    let mut supports: Vec<Vec<usize>> = found
        .into_iter()
        .map(|set| members(set).map(|i| i + 1).collect())
        .collect();
    supports.sort();
    supports
}

fn assert_parts(matrix: &Matrix, parts: &[Matrix]) {
    assert_eq!(
        Matrix::from_fn(matrix.order(), |i, j| parts[0].get(i, j)
            + parts[1].get(i, j)),
        *matrix
    );
    for part in parts {
        assert!(kind_of(part, &decide(part).verdict) >= Kind::Boundary);
        let pairs: Vec<_> = part
            .rows()
            .concat()
            .into_iter()
            .zip(matrix.rows().concat())
            .collect();
        assert!(
            pairs
                .iter()
                .any(|(a, b)| pairs.iter().any(|(c, d)| a * d != b * c)),
            "{part:?} is a multiple"
        );
    }
}

#[test]
fn the_zeros_are_those_of_an_enumeration() {
    let (mut random, mut long) = (Rng::with_seed(1), 0);
    for round in 0..400 {
        let order = 1 + round % 7;
        let vectors: Rows = (0..1 + round % 3)
            .map(|_| (0..order).map(|_| random.i64(-2..3)).collect())
            .collect();
        let rows = match round % 2 {
            0 => sample(&mut random, order.max(2)),
            _ => symmetric(order, |i, j| {
                vectors.iter().map(|v| v[i] * v[j]).sum::<i64>() + i64::from(random.u8(..12) == 0)
            }),
        };
        let (matrix, kind) = (exact(&rows), classify(&rows));
        let report = listed(&matrix);
        if kind == Kind::Not {
            assert!(report.minimal_zeros.is_empty() && report.copositive_plus == Some(false));
            continue;
        }
        assert_eq!(
            (&report.supports, report.complete),
            (&minimal_supports(&rows), true),
            "{rows:?}"
        );
        for zero in &report.minimal_zeros {
            assert!(matrix.form(zero).is_zero() && !zero.iter().any(Rational::is_negative));
        }
        match &report.parts {
            Some(parts) => assert_parts(&matrix, parts),
            None => assert_eq!(report.extreme, Some(matrix != Matrix::zeros(rows.len()))),
        }
        long += report
            .supports
            .iter()
            .filter(|support| support.len() > 2)
            .count();
    }
    assert!(long > 50, "{long}");
}

/// Hall and Newman give the extreme rays among the semidefinite and the nonnegative matrices.
#[test]
fn published_matrices_are_placed_rightly() {
    for (matrix, count, plus, extreme) in [
        (exact(&cyclic(5)), 5, false, true),
        (exact(&cyclic(7)), 7, false, true),
        (exact(&cyclic(21)), 21, false, true),
        (read("1 -2 1; -2 4 -2; 1 -2 1"), 2, true, true),
        (read("0 1; 1 0"), 2, false, true),
        (read("1 0; 0 0"), 1, true, true),
        (read("1 2; 2 4"), 0, true, false),
        (read("2 -1 -1; -1 2 -1; -1 -1 2"), 1, true, false),
        (read("3"), 0, true, true),
    ] {
        let report = listed(&matrix);
        assert_eq!(
            (
                report.minimal_zeros.len(),
                report.copositive_plus,
                report.extreme
            ),
            (count, Some(plus), Some(extreme)),
            "{matrix:?}"
        );
    }
}

/// The form (x₁ + … + x₆ − x₇ − … − x₁₂)² has 36 minimal zeros.
#[test]
fn too_many_zeros_leave_the_rest_open() {
    let matrix = exact(&symmetric(
        12,
        |i, j| if (i < 6) == (j < 6) { 1 } else { -1 },
    ));
    for (most, limit) in [(36, None), (35, Some(Limit::Steps))] {
        let mut options = ZerosOptions::default();
        options.most = most;
        let report = zeros(&matrix, &options, &mut Monitor::default());
        assert_eq!(
            (report.minimal_zeros.len(), report.limit, report.complete),
            (most, limit, limit.is_none())
        );
        assert_eq!(
            [report.copositive_plus, report.extreme],
            [limit.is_none().then_some(true); 2]
        );
    }
}

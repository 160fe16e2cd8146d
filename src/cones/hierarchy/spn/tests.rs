use super::*;
use crate::base::exact::semidefinite::is_semidefinite;
use crate::cones::hierarchy::tests::horn;

/// Rechecks the evidence, and says which kind it was.
fn decided(matrix: &Matrix) -> Option<bool> {
    let monitor = &mut Monitor::default();
    let is_nonnegative = |matrix: &Matrix| {
        matrix
            .rows()
            .iter()
            .flatten()
            .all(|entry| !entry.is_negative())
    };
    match decide(matrix, monitor).unwrap() {
        Spn::Split {
            semidefinite,
            nonnegative,
        } => {
            assert!(
                is_semidefinite(&semidefinite, monitor).unwrap() && is_nonnegative(&nonnegative)
            );
            assert_eq!(
                &Matrix::from_fn(matrix.order(), |i, j| semidefinite.get(i, j)
                    + nonnegative.get(i, j)),
                matrix
            );
            Some(true)
        }
        Spn::Separated(x) => {
            assert!(
                is_semidefinite(&x, monitor).unwrap()
                    && is_nonnegative(&x)
                    && x.inner(matrix).is_negative()
            );
            Some(false)
        }
        Spn::Numerical { .. } | Spn::Failed(_) => None,
    }
}

/// P + N, where both vanish on a nonnegative vector if `on_boundary`.
fn planted(order: usize, on_boundary: bool, random: &mut fastrand::Rng) -> Matrix {
    let size = if on_boundary {
        random.usize(2..order)
    } else {
        0
    };
    let zero: Vec<i64> = (0..order)
        .map(|i| if i < size { random.i64(1..30) } else { 0 })
        .collect();
    let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<i64>();
    let terms = random.usize(2..=order);
    let mut orthogonal = |_| -> Vec<i64> {
        let raw: Vec<i64> = (0..order).map(|_| random.i64(-4..5)).collect();
        (0..order)
            .map(|i| raw[i] * dot(&zero, &zero).max(1) - zero[i] * dot(&raw, &zero))
            .collect()
    };
    let vectors: Vec<_> = (0..terms).map(&mut orthogonal).collect();
    Matrix::from_fn(order, |i, j| {
        let square = Rational::ratio(
            vectors.iter().map(|v| v[i] * v[j]).sum::<i64>(),
            dot(&zero, &zero).max(1).pow(2),
        );
        square
            + Rational::from(if i < size {
                0
            } else {
                random.i64(-10..20).max(i64::from(i == j))
            })
    })
}

#[test]
fn planted_splits_are_found_inside_and_on_the_boundary() {
    let mut random = fastrand::Rng::with_seed(4);
    for round in 0..300 {
        let matrix = planted(3 + round % 7, round % 3 > 0, &mut random);
        assert_eq!(decided(&matrix), Some(true), "{matrix:?}");
    }
    assert_eq!(decided(&planted(40, false, &mut random)), Some(true));
}

#[test]
fn the_horn_matrix_is_separated_at_any_scale_and_in_a_large_matrix() {
    let huge: Rational = format!("1{}", "0".repeat(400)).parse().unwrap();
    let scales = [
        huge.clone(),
        Rational::ONE / huge,
        3.into(),
        70.into(),
        1.into(),
    ];
    assert_eq!(decided(&horn()), Some(false));
    assert_eq!(
        decided(&Matrix::from_fn(5, |i, j| horn().get(i, j)
            * &scales[i]
            * &scales[j])),
        Some(false)
    );
    assert_eq!(
        decided(&Matrix::from_fn(35, |i, j| horn().get(i % 5, j % 5))),
        Some(false)
    );
}

#[test]
fn the_threshold_of_the_shifted_horn_matrix_is_met_from_both_sides() {
    // H + tI is SPN exactly from t = √5 − 2 = 0.2360679… on.
    for (millionths, inside) in [(236_067, false), (236_069, true)] {
        let shift = |i, j| Rational::ratio(if i == j { millionths } else { 0 }, 1_000_000);
        assert_eq!(
            decided(&Matrix::from_fn(5, |i, j| horn().get(i, j) + shift(i, j))),
            Some(inside)
        );
    }
}

#[test]
fn zero_and_negative_diagonals_are_handled() {
    assert_eq!(
        decided(&Matrix::from_rows(&[[0, 1, 2], [1, 1, -1], [2, -1, 1]]).unwrap()),
        Some(true)
    );
    assert_eq!(
        decided(&Matrix::from_rows(&[[0, -1], [-1, 5]]).unwrap()),
        Some(false)
    );
    assert_eq!(decided(&Matrix::from_rows(&[[-1]]).unwrap()), Some(false));
    assert_eq!(decided(&Matrix::zeros(2)), Some(true));
}

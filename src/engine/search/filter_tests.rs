//! The filter's error bounds against exact numbers, along paths through ill-conditioned matrices.

use dashu_int::IBig;

use super::path::Path;
use crate::base::exact::triangle;
use crate::base::graph::bits;
use crate::engine::scaled::{Scaled, Wide};
use crate::{Matrix, Monitor, Rational};

/// A Gram matrix of vectors whose coordinates fade by `decay` each, some of them sparse.
fn fading(random: &mut fastrand::Rng, order: usize, decay: i64) -> Matrix {
    let sparse = random.bool();
    let mut coordinate = |i: usize, k: usize| {
        let size = if k == i {
            1000
        } else {
            random.i64(-999..1000) * i64::from(k < i && (!sparse || i - k < 3))
        };
        Rational::ratio(size * IBig::from(10).pow(k), IBig::from(decay).pow(k))
    };
    let vectors: Vec<Vec<Rational>> = (0..order)
        .map(|i| (0..order).map(|k| coordinate(i, k)).collect())
        .collect();
    Matrix::from_fn(order, |i, j| {
        vectors[i].iter().zip(&vectors[j]).map(|(a, b)| a * b).sum()
    })
}

#[test]
fn the_floats_stay_within_their_tolerances() {
    let (mut random, monitor) = (fastrand::Rng::with_seed(1), &mut Monitor::default());
    let (mut largest_error, mut reloads) = (0.0_f64, 0);
    for round in 0..60 {
        let matrix = fading(&mut random, 14, 10 + round);
        let Ok(mut path) = Path::new(&matrix, &Scaled::new(&matrix), (0..14).collect(), monitor)
        else {
            panic!("it is definite")
        };
        while path.node().size() > 2 {
            let (mut live, pivot) = (Vec::new(), random.usize(..path.node().size()));
            bits::fill(&mut live, path.node().size());
            assert!(path.descend(pivot, &live, false, monitor).is_ok());
            while path.is_unsettled {
                assert!(path.settle(monitor).is_ok());
            }
            assert!(path.tableau(monitor).is_ok());
            let (node, tableau) = (path.node(), path.node().tableau.as_ref().unwrap());
            reloads += usize::from(node.age == 0);
            let scale = |i: usize| Wide::from_integer(&tableau.schur(i, i)).inverse_root();
            for (i, j) in triangle(node.size()).filter(|(i, j)| i != j) {
                let exact = Wide::from_integer(&tableau.schur(i, j))
                    .times(scale(i).times(scale(j)))
                    .clamped(0);
                let error = (node.entry(i, j) - exact).abs();
                assert!(
                    error <= node.tolerance && (node.entry(i, j) == 0.0) == (exact == 0.0),
                    "{error} in round {round}"
                );
                largest_error = largest_error.max(error);
            }
            for (slot, row) in
                (0..node.size()).flat_map(|slot| (0..node.depth).map(move |row| (slot, row)))
            {
                let (float, exact) = (node.lift(slot).as_flattened()[row], tableau.lift(row, slot));
                if float == 0.0 || float.abs() > node.lift_tolerance {
                    assert_eq!(
                        float.partial_cmp(&0.0),
                        Some(exact.cmp(&IBig::ZERO)),
                        "round {round}"
                    );
                }
            }
        }
    }
    assert!(
        largest_error > 1e-10 && reloads > 10,
        "the matrices are too tame: {largest_error}, {reloads}"
    );
}

/// Definite matrices that are ill-conditioned in five different ways, with random signs and scales on their rows.
fn ill_conditioned(random: &mut fastrand::Rng, family: usize, order: usize) -> Matrix {
    let nodes: Vec<i64> = (1..=order as i64)
        .map(|i| i.pow(3) + random.i64(0..i))
        .collect();
    let directions: Vec<[i64; 3]> = (0..order)
        .map(|_| [(); 3].map(|()| random.i64(-99..100)))
        .collect();
    let scales: Vec<Rational> = (0..order)
        .map(|_| {
            Rational::ratio(
                if random.bool() { 1 } else { -1 },
                IBig::from(3).pow(random.usize(..8)),
            )
        })
        .collect();
    let entry = |i: usize, j: usize| match family {
        // Cauchy's matrix.
        0 => Rational::ratio(1, nodes[i] + nodes[j]),
        // RᵀR for a triangle R with 3 on the diagonal and −1 above: no pivot is small, and T grows exponentially.
        1 => Rational::from(j as i64 + if i == j { 9 } else { -3 }),
        // Fourth differences, which are sparse.
        2 => Rational::from([6, -4, 1, 0][(i - j).min(3)]),
        // Rank 3, plus a small multiple of the identity.
        3 => Rational::from(
            (0..3)
                .map(|k| directions[i][k] * directions[j][k])
                .sum::<i64>()
                * 100
                + i64::from(i == j),
        ),
        // Nearly the Gram matrix of a regular simplex, which is singular only as a whole.
        _ => Rational::from(if i == j {
            1_000_000 * (order as i64 - 1) + 1
        } else {
            -1_000_000
        }),
    };
    Matrix::from_fn(order, |i, j| entry(i, j) * &scales[i] * &scales[j])
}

/// The number with this square and the sign of `like`.
fn signed_root(square: Rational, like: &IBig) -> f64 {
    square.to_f64().sqrt() * like.signum().to_f64().value()
}

/// The largest errors of the current node in S and in T, as shares of their tolerances. It also checks the filter's
/// decisions. T is compared in size until the first reload, which scales its rows.
fn errors(path: &Path, matrix: &Matrix) -> [f64; 2] {
    let (node, tableau) = (path.node(), path.node().tableau.as_ref().unwrap());
    let (mut in_schur, mut in_lifts) = (0.0_f64, 0.0_f64);
    for (i, j) in triangle(node.size()).filter(|(i, j)| i != j) {
        let entry = tableau.schur(i, j);
        let exact = signed_root(
            Rational::ratio(&entry * &entry, tableau.schur(i, i) * tableau.schur(j, j)),
            &entry,
        );
        in_schur = in_schur.max((node.entry(i, j) - exact).abs() / node.tolerance);
        assert!(node.allowed.has_edge(i, j));
        assert_eq!(node.negative.has_edge(i, j), entry < IBig::ZERO);
    }
    for slot in (0..node.size()).filter(|_| node.age == node.depth) {
        let lift = |row: usize| Rational::ratio(tableau.lift(row, slot), tableau.denominator());
        let index = node.indices[slot];
        let value = (0..node.depth)
            .map(|row| lift(row) * matrix.get(index, path.chosen(row)))
            .sum::<Rational>()
            + matrix.get(index, index);
        for row in 0..node.depth {
            let square =
                lift(row) * lift(row) * matrix.get(path.chosen(row), path.chosen(row)) / &value;
            let float = node.lift(slot).as_flattened()[row];
            let error = float - signed_root(square, &tableau.lift(row, slot));
            // The whole column has the scale of the computed S_jj, which changes no sign.
            in_lifts =
                in_lifts.max((error.abs() - float.abs() * node.tolerance) / node.lift_tolerance);
        }
    }
    [in_schur, in_lifts]
}

#[test]
fn the_bounds_hold_at_depth() {
    const ORDER: usize = 24;
    let (mut random, monitor) = (fastrand::Rng::with_seed(2), &mut Monitor::default());
    for family in 0..5 {
        let (mut oldest, mut widest) = (0, 0.0_f64);
        for round in 0..3 {
            let matrix = ill_conditioned(&mut random, family, ORDER);
            let Ok(mut path) = Path::new(
                &matrix,
                &Scaled::new(&matrix),
                (0..ORDER).collect(),
                monitor,
            ) else {
                panic!("it is definite")
            };
            while path.node().size() > 2 {
                let (mut live, size) = (Vec::new(), path.node().size());
                bits::fill(&mut live, size);
                let pivot = [0, size - 1, random.usize(..size)][round];
                assert!(path.descend(pivot, &live, false, monitor).is_ok());
                while path.is_unsettled {
                    assert!(path.settle(monitor).is_ok());
                }
                assert!(path.tableau(monitor).is_ok());
                // The tolerance of S is said to be three times the error.
                let [in_schur, in_lifts] = errors(&path, &matrix);
                assert!(
                    in_schur <= 1.0 / 3.0 && in_lifts <= 1.0,
                    "{in_schur}, {in_lifts} in family {family}"
                );
                (oldest, widest) = (
                    oldest.max(path.node().age),
                    widest.max(path.node().tolerance),
                );
            }
        }
        assert!(
            oldest >= 8 && widest > 1e-11,
            "family {family} is too tame: {oldest}, {widest}"
        );
    }
}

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
            assert!(
                path.descend(pivot, &live, false, monitor).is_ok() && path.tableau(monitor).is_ok()
            );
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

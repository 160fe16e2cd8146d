use super::*;
use crate::numeric::conic::{MatrixExpression, Model};
use crate::{Matrix, Monitor, Rational};

pub(super) fn horn() -> Matrix {
    Matrix::from_fn(5, |i, j| {
        if matches!(i - j, 1 | 4) {
            (-1).into()
        } else {
            1.into()
        }
    })
}

#[test]
fn monomials_are_counted_and_weighted_like_the_powers_of_a_sum() {
    for (order, degree) in [(1, 4), (3, 2), (4, 5), (7, 3)] {
        let all = monomials::list(order, degree, usize::MAX);
        assert_eq!(all.len() as f64, monomials::count(order, degree));
        assert_eq!(
            all.iter()
                .map(monomials::multinomial)
                .sum::<dashu_int::UBig>(),
            order.pow(degree as u32).into()
        );
        assert!(all.iter().all(
            |alpha| monomials::pairs(alpha).map(|pair| pair.2).sum::<usize>()
                == degree * (degree - 1)
        ));
    }
}

#[test]
fn the_linear_programs_of_both_polyhedral_cones_match_the_exact_bound() {
    let monitor = &mut Monitor::default();
    let mut random = fastrand::Rng::with_seed(8);
    for level in 0..4 {
        let matrix = Matrix::from_fn(4, |i, j| {
            (random.i64(-9..10) + if i == j { 9 } else { 0 }).into()
        });
        let expected = polya::least_coefficient(&matrix, level, monitor).unwrap().0;
        let found = Level::new(Hierarchy::C, level, 4)
            .unwrap()
            .relax(&matrix, monitor)
            .unwrap();
        assert_eq!(found.proven, expected);
        assert!((found.margin * found.unit.to_f64() - expected.to_f64()).abs() < 1e-6);

        let mut model = Model::new();
        let x: MatrixExpression = model.symmetric(4);
        Level::new(Hierarchy::T, level, 4)
            .unwrap()
            .require(&mut model, &x);
        model.equal(x.total(), 1.0);
        model.minimize(x.inner(&matrix.to_floats()));
        assert!(
            (model.solve_simplex(monitor).unwrap().objective(&model) - expected.to_f64()).abs()
                < 1e-6
        );
    }
}

#[test]
fn wrong_gram_matrices_only_weaken_the_bound() {
    // The Horn matrix has zeros, so no valid bound is positive.
    let mut random = fastrand::Rng::with_seed(9);
    for (hierarchy, number) in [(Hierarchy::K, 2), (Hierarchy::Q, 1), (Hierarchy::CPsd, 1)] {
        let level = Level::new(hierarchy, number, 5).unwrap();
        let orders = level
            .blocks
            .iter()
            .map(|block| block.scales.len())
            .chain((hierarchy == Hierarchy::CPsd).then_some(5));
        let grams: Vec<_> = orders
            .map(|n| nalgebra::DMatrix::from_fn(n, n, |_, _| random.f64() - 0.9))
            .collect();
        assert!(
            level
                .proven_bound(&horn(), &Rational::ONE, &grams, &[])
                .is_negative()
        );
    }
}

//! The exact minimum of a form of order at most 3 on the standard simplex.

use serde::Serialize;

use crate::{Matrix, Rational};

/// The minimum, and the whole set on which it is attained.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct FaceMinimum {
    pub(super) value: Rational,
    /// Minimizers, as weights of the corners.
    pub(super) points: Vec<Vec<Rational>>,
    /// Pairs of `points`, counted from 1, between which the form is constant.
    pub(super) segments: Vec<[usize; 2]>,
}

/// A form that is not strictly convex on a face takes its minimum over that face on the face's boundary.
/// So it is enough to try the corners, and the stationary points of the strictly convex faces.
pub(super) fn minimum(form: &Matrix) -> FaceMinimum {
    let order = form.order();
    let mut points: Vec<Vec<Rational>> = (0..order)
        .map(|i| point(order, [(i, Rational::ONE)]))
        .collect();
    points.extend(pairs(order).filter_map(|(i, j)| inside_edge(form, i, j)));
    if order == 3 {
        points.extend(inside_triangle(form));
    }
    let value = points
        .iter()
        .map(|point| form.form(point))
        .min()
        .unwrap_or_default();
    points.retain(|point| form.form(point) == value);
    // A parabola with three equal values is constant. The sum of two points is twice their midpoint.
    let constant = |&(i, j): &(usize, usize)| {
        let sum: Vec<Rational> = points[i]
            .iter()
            .zip(&points[j])
            .map(|(a, b)| a + b)
            .collect();
        form.form(&sum) == Rational::from(4) * &value
    };
    let segments = pairs(points.len())
        .filter(constant)
        .map(|(i, j)| [i + 1, j + 1])
        .collect();
    FaceMinimum {
        value,
        points,
        segments,
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|j| (0..j).map(move |i| (i, j)))
}

fn point<const COUNT: usize>(order: usize, weights: [(usize, Rational); COUNT]) -> Vec<Rational> {
    let mut point = vec![Rational::ZERO; order];
    for (index, weight) in weights {
        point[index] = weight;
    }
    point
}

fn inside_edge(form: &Matrix, i: usize, j: usize) -> Option<Vec<Rational>> {
    let (first, second) = (
        form.get(j, j) - form.get(i, j),
        form.get(i, i) - form.get(i, j),
    );
    let total = &first + &second;
    (first.is_positive() && second.is_positive())
        .then(|| point(form.order(), [(i, first / &total), (j, second / &total)]))
}

/// With x = e₀ + s(e₁ − e₀) + t(e₂ − e₀), the form is a₀₀ − 2gᵀ(s, t) + (s, t)ᵀH(s, t).
fn inside_triangle(form: &Matrix) -> Option<Vec<Rational>> {
    let g = |i| form.get(0, 0) - form.get(0, i);
    let h = |i, j| form.get(i, j) - form.get(0, j) + g(i);
    let determinant = h(1, 1) * h(2, 2) - h(1, 2) * h(1, 2);
    if !h(1, 1).is_positive() || !determinant.is_positive() {
        return None;
    }
    let s = (g(1) * h(2, 2) - g(2) * h(1, 2)) / &determinant;
    let t = (g(2) * h(1, 1) - g(1) * h(1, 2)) / &determinant;
    let point = vec![Rational::ONE - &s - &t, s, t];
    point.iter().all(Rational::is_positive).then_some(point)
}

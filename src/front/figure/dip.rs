//! A large matrix near one point of the simplex: the block that the point uses, and the form on a line through it.

use serde::Serialize;

use super::corners::{Face, validate_vector};
use super::form::{FormFigure, form};
use crate::{Error, Matrix, Rational};

/// The cells of a larger block would be too small to tell apart.
const LARGEST_BLOCK: usize = 24;
/// The line reaches this many times as far from the parabola's vertex as the form takes to change by its own size.
const WIDTHS: f64 = 3.0;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Dip {
    /// The number of the point's nonzero entries.
    support: usize,
    /// Where the largest of them are, what they are once they all sum to 1, and the matrix on those rows.
    indices: Vec<usize>,
    weights: Vec<f64>,
    block: Matrix,
    /// Along the line this entry runs through `range`. The others keep their proportions, and the sum stays 1.
    coordinate: usize,
    range: [f64; 2],
    /// The form between the two ends of the range.
    line: FormFigure,
}

pub(super) fn dip(matrix: &Matrix, vector: &[Rational]) -> Result<Dip, Error> {
    validate_vector(matrix.order(), vector)?;
    if matrix.order() < 2 {
        return Err(Error::new("a line needs an order of at least 2"));
    }
    let total: Rational = vector.iter().sum();
    let point: Vec<Rational> = vector.iter().map(|entry| entry / &total).collect();
    let mut indices: Vec<usize> = (0..point.len()).filter(|&i| !point[i].is_zero()).collect();
    indices.sort_by(|&i, &j| point[j].cmp(&point[i]));
    let (support, coordinate) = (indices.len(), indices[0]);
    indices.truncate(LARGEST_BLOCK);
    indices.sort_unstable();

    let whole = on_whole_line(matrix, &point, coordinate);
    let here = &point[coordinate];
    let [low, high] = close_up(&whole, here);
    let ends = [&low, &high];
    let part = Matrix::from_fn(2, |i, j| product(&whole, ends[i], ends[j]));
    let through = Face::Through {
        vector: vec![&high - here, here - &low],
    };
    Ok(Dip {
        support,
        weights: indices.iter().map(|&i| point[i].to_f64()).collect(),
        block: matrix.principal(&indices),
        indices: indices.iter().map(|i| i + 1).collect(),
        coordinate: coordinate + 1,
        range: ends.map(Rational::to_f64),
        line: form(&part, &through)?,
    })
}

/// The form in the basis (r, eₖ), where r is the point without its entry k, scaled to sum to 1.
/// For a point that has no other entry, r is the unit vector that pulls the form down most.
fn on_whole_line(matrix: &Matrix, point: &[Rational], k: usize) -> Matrix {
    let mut rest = point.to_vec();
    rest[k] = Rational::ZERO;
    if point[k] == Rational::ONE {
        let others = (0..point.len()).filter(|&i| i != k);
        rest[others.min_by_key(|&i| matrix.get(i, k)).unwrap_or(0)] = Rational::ONE;
    }
    let total: Rational = rest.iter().sum();
    let mixed: Rational = (0..rest.len()).map(|i| matrix.get(i, k) * &rest[i]).sum();
    let mut whole = Matrix::zeros(2);
    whole.set(0, 0, matrix.form(&rest) / (&total * &total));
    whole.set(0, 1, mixed / &total);
    whole.set(1, 1, matrix.get(k, k));
    whole
}

/// uᵀAv, for the points of the line whose entries k are s and t.
fn product(whole: &Matrix, s: &Rational, t: &Rational) -> Rational {
    let [u, v] = [s, t].map(|share| [Rational::ONE - share, share.clone()]);
    (0..4)
        .map(|k| whole.get(k / 2, k % 2) * &u[k / 2] * &v[k % 2])
        .sum()
}

/// A part of [0, 1] that holds `here`, in which a dip fills a good share of the picture however shallow it is.
fn close_up(whole: &Matrix, here: &Rational) -> [Rational; 2] {
    let all = [Rational::ZERO, Rational::ONE];
    let fall = whole.get(0, 0) - whole.get(0, 1);
    let curvature = &fall + whole.get(1, 1) - whole.get(0, 1);
    if !curvature.is_positive() {
        return all;
    }
    let vertex = (fall / &curvature).clamp(Rational::ZERO, Rational::ONE);
    let width = (product(whole, &vertex, &vertex) / curvature)
        .abs()
        .to_f64()
        .sqrt();
    match Rational::from_f64(WIDTHS * width).filter(Rational::is_positive) {
        Some(reach) => [
            (here.min(&vertex) - &reach).max(Rational::ZERO),
            (here.max(&vertex) + &reach).min(Rational::ONE),
        ],
        None => all,
    }
}

//! A copositive program of order 2 between the inner and the outer cone of a partition that the user makes.
//!
//! The program chooses the diagonal y of a matrix whose other entry is given, and minimizes cᵀy for positive costs c.
//! The cones are those of Bundfuss and Dür, "An adaptive linear approximation algorithm for copositive programs",
//! SIAM Journal on Optimization 20 (2009).

use serde::Serialize;

use super::cells::{CellSplit, cells};
use crate::{Error, Matrix, Rational};

/// The linear programs are solved by trying every corner, which takes the cube of this.
const MAX_SPLITS: usize = 24;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Bracket {
    pieces: Vec<SegmentPiece>,
    inner: Relaxed,
    outer: Relaxed,
    /// The inner value less the outer one.
    gap: Option<Rational>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct SegmentPiece {
    ends: Vec<Vec<Rational>>,
    /// Its constraint is tight at the inner optimum, or there is no such point.
    is_active: bool,
}

/// The program over one of the two cones. A half-plane [a₁, a₂, c] stands for aᵀy ≤ c.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Relaxed {
    half_spaces: Vec<[f64; 3]>,
    optimum: Option<[f64; 2]>,
    value: Option<Rational>,
}

/// uᵀAv as `slopes` · y + `constant`.
#[derive(Clone)]
struct Constraint {
    slopes: [Rational; 2],
    constant: Rational,
}

impl Constraint {
    fn new(entry: &Rational, u: &[Rational], v: &[Rational]) -> Self {
        Self {
            slopes: [&u[0] * &v[0], &u[1] * &v[1]],
            constant: entry * (&u[0] * &v[1] + &u[1] * &v[0]),
        }
    }

    fn slack(&self, y: &[Rational; 2]) -> Rational {
        &self.slopes[0] * &y[0] + &self.slopes[1] * &y[1] + &self.constant
    }

    /// The point at which both are tight, by Cramer's rule.
    fn meet(&self, other: &Self) -> Option<[Rational; 2]> {
        let ([a, b], [c, d]) = (&self.slopes, &other.slopes);
        let determinant = a * d - b * c;
        (!determinant.is_zero()).then(|| {
            [
                (b * &other.constant - d * &self.constant) / &determinant,
                (c * &self.constant - a * &other.constant) / &determinant,
            ]
        })
    }
}

pub(super) fn bracket(
    matrix: &Matrix,
    costs: &[Rational; 2],
    splits: &[CellSplit],
) -> Result<Bracket, Error> {
    if matrix.order() != 2 || splits.len() > MAX_SPLITS || !costs.iter().all(Rational::is_positive)
    {
        return Err(Error::new(format!(
            "a bracket needs the order 2, positive costs and at most {MAX_SPLITS} splits"
        )));
    }
    let entry = matrix.get(0, 1);
    let ends: Vec<_> = cells(matrix, splits)?
        .into_iter()
        .map(|cell| cell.vertices)
        .collect();
    let on_edge = |ends: &Vec<Vec<Rational>>| Constraint::new(&entry, &ends[0], &ends[1]);
    let mut vertices: Vec<_> = ends.iter().flatten().collect();
    vertices.sort();
    vertices.dedup();
    let mut constraints: Vec<_> = vertices
        .into_iter()
        .map(|vertex| Constraint::new(&entry, vertex, vertex))
        .collect();
    let (outer, _) = minimize(costs, &constraints);
    constraints.extend(ends.iter().map(on_edge));
    let (inner, best) = minimize(costs, &constraints);
    let piece = |ends| SegmentPiece {
        is_active: best
            .as_ref()
            .is_none_or(|y| on_edge(&ends).slack(y).is_zero()),
        ends,
    };
    let values = inner.value.as_ref().zip(outer.value.as_ref());
    Ok(Bracket {
        gap: values.map(|(upper, lower)| upper - lower),
        pieces: ends.into_iter().map(piece).collect(),
        inner,
        outer,
    })
}

/// The unit vectors give y ≥ 0, so a feasible program has its minimum at a corner.
fn minimize(costs: &[Rational; 2], constraints: &[Constraint]) -> (Relaxed, Option<[Rational; 2]>) {
    let cost = |y: &[Rational; 2]| &costs[0] * &y[0] + &costs[1] * &y[1];
    let best = (0..constraints.len())
        .flat_map(|i| (0..i).filter_map(move |j| constraints[i].meet(&constraints[j])))
        .filter(|y| constraints.iter().all(|side| !side.slack(y).is_negative()))
        .min_by_key(cost);
    let half_plane = |Constraint { slopes, constant }: &Constraint| {
        [-slopes[0].to_f64(), -slopes[1].to_f64(), constant.to_f64()]
    };
    let relaxed = Relaxed {
        half_spaces: constraints.iter().map(half_plane).collect(),
        optimum: best.as_ref().map(|y| y.each_ref().map(Rational::to_f64)),
        value: best.as_ref().map(cost),
    };
    (relaxed, best)
}

#[cfg(test)]
mod tests {
    use serde_json::{from_value, json};

    use super::*;

    #[test]
    fn one_bisection_brackets_the_optimum() {
        // The optimum is 2√6. The midpoint asks for y₁ + y₂ ≥ 2, and the two halves for y₁ ≥ 1 and y₂ ≥ 1.
        let matrix = Matrix::from_rows(&[[0, -1], [-1, 0]]).unwrap();
        let costs = [2, 3].map(Rational::from);
        assert_eq!(bracket(&matrix, &costs, &[]).unwrap().gap, None);
        let split = from_value(json!({"vertices": [["1", "0"], ["0", "1"]]})).unwrap();
        let found = bracket(&matrix, &costs, &[split]).unwrap();
        assert_eq!(found.outer.value, Some(4.into()));
        assert_eq!(found.inner.value, Some(5.into()));
        assert_eq!(found.gap, Some(Rational::ONE));
        assert!(found.pieces.iter().all(|piece| piece.is_active));
    }
}

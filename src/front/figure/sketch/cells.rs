//! A partition of the simplex that the user makes, edge by edge.

use serde::{Deserialize, Serialize};

use crate::base::exact::triangle;
use crate::cones::partition::{Cell, CellState};
use crate::{Error, Matrix, Rational};

const MAX_SPLITS: usize = 2_000;

/// Splits the edge between the first two of `vertices`, in every cell that has them all.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct CellSplit {
    vertices: Vec<Vec<Rational>>,
    /// Where on the edge. The default is its midpoint.
    #[cfg_attr(feature = "wasm", tsify(optional))]
    point: Option<Vec<Rational>>,
}

/// The columns of V, and VᵀAV. The state `split` means that the signs settle nothing.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct DrawnCell {
    pub(super) vertices: Vec<Vec<Rational>>,
    form: Matrix,
    state: CellState,
}

pub(super) fn cells(matrix: &Matrix, splits: &[CellSplit]) -> Result<Vec<DrawnCell>, Error> {
    let order = matrix.order();
    if order > 3 || splits.len() > MAX_SPLITS {
        return Err(Error::new(format!(
            "a drawn partition has an order of at most 3, and {MAX_SPLITS} splits"
        )));
    }
    let with_corners = |cell: Cell| {
        (
            cell.vertices
                .iter()
                .map(|vertex| vertex.dense(order))
                .collect(),
            cell,
        )
    };
    let mut cells: Vec<(Vec<Vec<Rational>>, Cell)> = vec![with_corners(Cell::new(matrix))];
    for split in splits {
        let weight = split
            .weight()
            .ok_or_else(|| Error::new("a split needs an edge, and a point inside it"))?;
        for (corners, cell) in std::mem::take(&mut cells) {
            let find = |vertex| corners.iter().position(|corner| corner == vertex);
            match split.vertices.iter().map(find).collect::<Option<Vec<_>>>() {
                Some(at) if cells.len() < 2 * MAX_SPLITS => {
                    cells.extend(cell.split(at[0], at[1], &weight).map(with_corners));
                }
                _ => cells.push((corners, cell)),
            }
        }
    }
    Ok(cells
        .into_iter()
        .map(|(vertices, Cell { form, .. })| DrawnCell {
            vertices,
            state: state(&form),
            form,
        })
        .collect())
}

impl CellSplit {
    /// The share of the first end in the new vertex.
    fn weight(&self) -> Option<Rational> {
        let [from, to, ..] = self.vertices.as_slice() else {
            return None;
        };
        let axis = from.iter().zip(to).position(|(from, to)| from != to)?;
        let Some(point) = &self.point else {
            return Some(Rational::ratio(1, 2));
        };
        let weight = (point.get(axis)? - &to[axis]) / (&from[axis] - &to[axis]);
        (weight.is_positive() && weight < Rational::ONE).then_some(weight)
    }
}

fn state(form: &Matrix) -> CellState {
    if (0..form.order()).any(|i| form.sign(i, i).is_lt()) {
        CellState::Negative
    } else if triangle(form.order()).all(|(i, j)| form.sign(i, j).is_ge()) {
        CellState::Nonnegative
    } else {
        CellState::Split
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_midpoint_shows_a_dip() {
        let ends = vec![
            vec![Rational::ONE, Rational::ZERO],
            vec![Rational::ZERO, Rational::ONE],
        ];
        let splits = [CellSplit {
            vertices: ends,
            point: None,
        }];
        // At (1/2, 1/2) the form is (1 + a)/2, for the entry a off the diagonal.
        for (entry, expected) in [(-1, CellState::Nonnegative), (-2, CellState::Negative)] {
            let matrix = Matrix::from_rows(&[[1, entry], [entry, 1]]).unwrap();
            assert_eq!(cells(&matrix, &[]).unwrap()[0].state, CellState::Split);
            let halves = cells(&matrix, &splits).unwrap();
            assert_eq!(
                halves.iter().map(|half| half.state).collect::<Vec<_>>(),
                [expected; 2]
            );
            assert_eq!(halves[0].form.get(0, 0), Rational::ratio(1 + entry, 2));
        }
    }
}

//! Coordinates on a line, a plane or a space of matrices.

use serde::{Deserialize, Serialize};

use crate::front::figure::axis;
use crate::{Error, Matrix, Rational};

/// Beyond this order a slice takes too long to be dragged through.
const MAX_ORDER: usize = 10;
/// Half the width of a window, in units of its axis's scale.
pub(super) const REACH: f64 = 1.5;

/// Entries that move together. Its coordinate is their mean, with the `opposed` ones counted negatively.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Direction {
    pub(super) entries: Vec<[usize; 2]>,
    #[serde(default)]
    pub(super) opposed: Vec<[usize; 2]>,
}

impl Direction {
    /// The row and column, from 0, and the sign of each entry.
    fn terms(&self) -> impl Iterator<Item = (usize, usize, Rational)> {
        let signed = self
            .entries
            .iter()
            .map(|place| (place, 1))
            .chain(self.opposed.iter().map(|place| (place, -1)));
        signed.map(|(&[row, column], sign)| (row - 1, column - 1, Rational::from(sign)))
    }

    fn count(&self) -> usize {
        self.entries.len() + self.opposed.len()
    }

    pub(super) fn coordinate(&self, matrix: &Matrix) -> Rational {
        self.terms()
            .map(|(i, j, sign)| matrix.get(i, j) * sign)
            .sum::<Rational>()
            / Rational::integer(self.count())
    }

    /// Moves `matrix` along this direction until it has the given coordinate.
    pub(super) fn set(&self, matrix: &mut Matrix, coordinate: &Rational) {
        let change = coordinate - self.coordinate(matrix);
        for (i, j, sign) in self.terms() {
            matrix.set(i, j, matrix.get(i, j) + &change * sign);
        }
    }

    pub(super) fn matrix(&self, order: usize) -> Matrix {
        let mut matrix = Matrix::zeros(order);
        self.set(&mut matrix, &Rational::ONE);
        matrix
    }

    /// The mean of √|aᵢᵢaⱼⱼ|, which is where an entry meets the boundary of the semidefinite cone.
    fn scale(&self, matrix: &Matrix) -> f64 {
        let root = |i| matrix.approximate(i, i).abs().sqrt();
        self.terms().map(|(i, j, _)| root(i) * root(j)).sum::<f64>() / self.count() as f64
    }
}

/// Refuses directions whose coordinates would not be independent, and matrices that floats cannot draw.
pub(super) fn validate(matrix: &Matrix, axes: &[Direction]) -> Result<(), Error> {
    let order = matrix.order();
    if order > MAX_ORDER {
        return Err(Error::new(format!(
            "slices are drawn up to order {MAX_ORDER}"
        )));
    }
    let largest = matrix.to_floats().amax();
    if largest > 1e100 || (largest < 1e-100 && *matrix != Matrix::zeros(order)) {
        return Err(Error::new(
            "the entries are too large or too small to draw. Scale the matrix first",
        ));
    }
    for (index, axis) in axes.iter().enumerate() {
        let mut places: Vec<_> = axis
            .entries
            .iter()
            .chain(&axis.opposed)
            .map(|&[i, j]| [i.min(j), i.max(j)])
            .collect();
        places.sort_unstable();
        places.dedup();
        if places.is_empty()
            || places.len() < axis.count()
            || places.iter().any(|&[i, j]| i < 1 || j > order)
        {
            return Err(Error::new(format!(
                "a direction needs different entries, with indices from 1 to {order}"
            )));
        }
        if axes[..index]
            .iter()
            .any(|other| !other.coordinate(&axis.matrix(order)).is_zero())
        {
            return Err(Error::new("the directions must be orthogonal"));
        }
    }
    Ok(())
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct SliceAxis {
    /// The matrix's coordinate.
    exact: Rational,
    value: f64,
    /// The length that stands for 1 in a body.
    scale: f64,
    /// A range that holds the matrix and shows the cones.
    window: [f64; 2],
    ticks: Vec<f64>,
}

/// Where a matrix lies along some directions, of which the first two span the slice.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct SliceFrame {
    axes: Vec<SliceAxis>,
    /// The slice's matrix at the coordinates (0, 0). It stays the same while the matrix moves in the slice.
    origin: Matrix,
}

/// A `zoom` above 1 narrows the windows around the matrix.
pub(crate) fn frame(
    matrix: &Matrix,
    directions: &[Direction],
    zoom: f64,
) -> Result<SliceFrame, Error> {
    validate(matrix, directions)?;
    if !(1e-3..=1e6).contains(&zoom) {
        return Err(Error::new("the zoom must lie between 0.001 and a million"));
    }
    let largest = matrix.to_floats().amax();
    let values: Vec<f64> = directions
        .iter()
        .map(|direction| direction.coordinate(matrix).to_f64())
        .collect();
    // All of a matrix of order 2 is in view, so one scale serves every axis and a circle stays a circle.
    let shared =
        (matrix.order() == 2).then(|| values.iter().fold(0.0, |most, value| value.abs().max(most)));
    let describe = |(direction, &value): (&Direction, &f64)| {
        let own = shared.unwrap_or_else(|| direction.scale(matrix));
        let scale = [own, largest]
            .into_iter()
            .find(|&scale| scale > 1e-100)
            .unwrap_or(1.0);
        let (reach, margin) = (REACH * scale, 0.25 * scale.max(value.abs()));
        let window = match zoom > 1.0 {
            true => [value - reach / zoom, value + reach / zoom],
            false => [
                (-reach).min(value - margin) / zoom,
                reach.max(value + margin) / zoom,
            ],
        };
        // Ticks are counted from a nearby multiple, because a narrow window may be very many steps from 0.
        let step = axis::step(window[1] - window[0], 8);
        let first = (window[0] / step).ceil();
        let ticks = (0..=8)
            .map(|index| (first + f64::from(index)) * step)
            .filter(|&tick| tick <= window[1])
            .collect();
        SliceAxis {
            exact: direction.coordinate(matrix),
            value,
            scale,
            window,
            ticks,
        }
    };
    let axes = directions.iter().zip(&values).map(describe).collect();
    Ok(SliceFrame {
        axes,
        origin: origin(matrix, &directions[..directions.len().min(2)]),
    })
}

pub(super) fn origin(matrix: &Matrix, directions: &[Direction]) -> Matrix {
    let mut origin = matrix.clone();
    directions
        .iter()
        .for_each(|direction| direction.set(&mut origin, &Rational::ZERO));
    origin
}

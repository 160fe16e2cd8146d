//! Moving a matrix to where the pointer is. It lands on simple fractions, and exactly on a boundary that is near.

use serde::Deserialize;

use super::frame::{Direction, validate};
use super::layer::{Layer, slice};
use super::polygon::{Point, between};
use crate::base::exact::rounding::power_of_ten;
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::engine::decide;
use crate::{Error, Matrix, Monitor, Rational, Verdict};

/// The denominators of free moves, the most welcome first.
const SIMPLE: [i64; 12] = [1, 2, 4, 3, 5, 10, 8, 20, 50, 100, 200, 1000];
/// Enough for a rational point every few pixels along a circle.
const MAX_DENOMINATOR: i64 = 65;

/// Where one coordinate should go.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Aim {
    /// Without a target the coordinate stays exactly as it is.
    #[serde(default)]
    target: Option<f64>,
    /// How far from the target a boundary attracts. A simple fraction attracts from half as far.
    reach: f64,
}

impl Aim {
    /// Fractions are counted in this power of ten, which is 1 for numbers of everyday size.
    fn unit(self) -> Rational {
        let everyday = self.reach.clamp(0.004, 0.5);
        power_of_ten((self.reach / everyday).log10().floor() as i32)
    }

    /// The nearest number with this denominator.
    fn round(self, value: f64, denominator: i64) -> Rational {
        let step = self.unit() / Rational::from(denominator);
        Rational::from_f64((value / step.to_f64()).round()).unwrap_or_default() * step
    }

    fn simple(self) -> Option<Rational> {
        let target = self.target?;
        let mut candidates = SIMPLE
            .into_iter()
            .map(|denominator| self.round(target, denominator));
        candidates.find(|candidate| (candidate.to_f64() - target).abs() <= self.reach / 2.0)
    }

    /// The numbers with this denominator that are within reach.
    fn stops(self, target: f64, denominator: i64) -> Vec<Rational> {
        let (nearest, step) = (
            self.round(target, denominator),
            self.unit() / Rational::from(denominator),
        );
        let count = (self.reach / step.to_f64()).ceil().min(8.0) as i64;
        let around = (-count..=count).map(|index| &nearest + &step * Rational::from(index));
        around
            .filter(|stop| (stop.to_f64() - target).abs() <= self.reach)
            .collect()
    }
}

/// The matrix, moved in the plane of `axes`. Of the cones `magnets`, COP and PSD attract it to their boundaries.
pub(crate) fn moved(
    matrix: &Matrix,
    axes: &[Direction; 2],
    aims: [Aim; 2],
    magnets: &[Layer],
) -> Result<Matrix, Error> {
    validate(matrix, axes)?;
    if aims.iter().any(|aim| !(1e-110..1e110).contains(&aim.reach)) {
        return Err(Error::new("the reach of a move must be a positive number"));
    }
    for layer in [Layer::Copositive, Layer::Semidefinite]
        .into_iter()
        .filter(|layer| magnets.contains(layer))
    {
        if let Some(found) = on_boundary(matrix, axes, aims, layer)? {
            return Ok(found);
        }
    }
    let mut free = matrix.clone();
    for (axis, aim) in axes.iter().zip(aims) {
        aim.simple()
            .inspect(|coordinate| axis.set(&mut free, coordinate));
    }
    Ok(free)
}

/// The drawn boundary proposes points, the simplest first, and exact arithmetic accepts one.
fn on_boundary(
    matrix: &Matrix,
    axes: &[Direction; 2],
    aims: [Aim; 2],
    layer: Layer,
) -> Result<Option<Matrix>, Error> {
    let now = axes.each_ref().map(|axis| axis.coordinate(matrix));
    let centre = [0, 1].map(|k| aims[k].target.unwrap_or_else(|| now[k].to_f64()));
    let window = [0, 1].map(|k| [centre[k] - aims[k].reach, centre[k] + aims[k].reach]);
    let runs = slice(matrix, axes, window, layer)?.boundary;
    let most = if runs.is_empty() { 0 } else { MAX_DENOMINATOR };
    for (denominator, (fixed, free)) in (1..=most).flat_map(|q| [(q, (0, 1)), (q, (1, 0))]) {
        let stops = match (aims[fixed].target, aims[free].target) {
            (_, None) => continue,
            (None, _) => vec![now[fixed].clone()],
            (Some(target), _) => aims[fixed].stops(target, denominator),
        };
        for stop in stops {
            for crossing in crossings(&runs, fixed, stop.to_f64()) {
                let rounded = aims[free].round(crossing[free], denominator);
                if (rounded.to_f64() - crossing[free]).abs() > 4e-3 * aims[free].reach {
                    continue;
                }
                let mut candidate = matrix.clone();
                axes[fixed].set(&mut candidate, &stop);
                axes[free].set(&mut candidate, &rounded);
                if is_on_boundary(&candidate, layer) {
                    return Ok(Some(candidate));
                }
            }
        }
    }
    Ok(None)
}

/// Where lines meet the line on which the coordinate `axis` has this value.
fn crossings(lines: &[Vec<Point>], axis: usize, value: f64) -> impl Iterator<Item = Point> {
    lines
        .iter()
        .flat_map(|line| line.windows(2))
        .filter_map(move |ends| {
            let share = (value - ends[0][axis]) / (ends[1][axis] - ends[0][axis]);
            (-1e-3..=1.0 + 1e-3)
                .contains(&share)
                .then(|| between(ends[0], ends[1], share))
        })
}

fn is_on_boundary(matrix: &Matrix, layer: Layer) -> bool {
    let monitor = &mut Monitor::default();
    match layer {
        Layer::Copositive => matches!(
            decide(matrix, monitor).verdict,
            Verdict::CopositiveBoundary { .. }
        ),
        _ => {
            matches!(definiteness(matrix, monitor), Ok(Definiteness::Semidefinite(squares)) if squares.len() < matrix.order())
        }
    }
}

//! The picture of a problem in two variables: its feasible set, and contour bands of its objective.

use serde::Serialize;

use super::axis;
use super::form::Band;
use super::lattice::{Lattice, Point};
use crate::base::problem::Quadratic;
use crate::solvers::solve::feasible_box;
use crate::{Error, Problem};

/// The view is the square [0, ½]² of the lattice's triangle, with half as many divisions a side.
const DIVISIONS: usize = 240;
/// The margin on each side, as a share of the width. It leaves room for the ellipse around the whole box.
const MARGIN: f64 = 0.25;
const MAX_CONSTRAINTS: usize = 100;

/// All points are in the problem's own coordinates, and lie within the view.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ProblemFigure {
    /// The horizontal and the vertical axis.
    axes: [ProblemAxis; 2],
    /// The objective.
    bands: Vec<Band>,
    /// Outlines of the set on which the inequalities and the bounds hold, to be filled by the even-odd rule.
    feasible: Vec<Vec<[f64; 2]>>,
    boundaries: Vec<ProblemBoundary>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ProblemAxis {
    name: String,
    low: f64,
    high: f64,

    /// If so, only the lines at whole numbers are feasible.
    integer: bool,
}

/// The curves on which a constraint or a bound holds with equality.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ProblemBoundary {
    /// If so, only these curves are feasible.
    equality: bool,
    curves: Vec<Vec<[f64; 2]>>,
}

/// The view holds the feasible set where that is bounded, and also `points`.
pub(crate) fn problem_figure(problem: &Problem, points: &[Point]) -> Result<ProblemFigure, Error> {
    if problem.variables.len() != 2 || problem.constraints.len() > MAX_CONSTRAINTS {
        return Err(Error::new(format!(
            "the picture is for two variables and at most {MAX_CONSTRAINTS} constraints"
        )));
    }
    let ranges = feasible_box(problem);
    let axes = [0, 1].map(|index| {
        let (low, high) = view(ranges[index], points.iter().map(|point| point[index]));

        let variable = &problem.variables[index];
        ProblemAxis {
            name: variable.name.clone(),
            low,
            high,
            integer: variable.integer,
        }
    });
    let locate = |point: Point| {
        [0, 1].map(|i| axes[i].low + (axes[i].high - axes[i].low) * (2.0 * point[i]).min(1.0))
    };
    let sample = |function: &dyn Fn(Point) -> f64| {
        Lattice::sample(DIVISIONS, |point| function(locate(point)))
    };
    let outlines = |lattice: &Lattice, level: f64| -> Vec<Vec<Point>> {
        lattice
            .below(level)
            .outlines
            .into_iter()
            .map(|outline| through_corner(&outline).map(locate).collect())
            .collect()
    };

    let conditions: Vec<_> = problem
        .constraints
        .iter()
        .cloned()
        .chain(problem.bounds())
        .collect();
    let (mut boundaries, mut excess) = (Vec::new(), sample(&|_| f64::MIN));
    for condition in conditions {
        let lattice = sample(&evaluator(&condition.function.negated()));
        let contours = lattice.below(0.0).contours;
        let inside = contours
            .iter()
            .flat_map(|contour| contour.split(|point| point[0].max(point[1]) > 0.5));
        let curves = inside
            .filter(|run| run.len() > 1)
            .map(|run| run.iter().copied().map(locate).collect())
            .collect();
        if !condition.equality {
            let scale = lattice
                .values
                .iter()
                .flatten()
                .fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
            let pairs = excess
                .values
                .iter_mut()
                .flatten()
                .zip(lattice.values.iter().flatten());
            pairs.for_each(|(worst, value)| *worst = worst.max(value / scale));
        }
        boundaries.push(ProblemBoundary {
            equality: condition.equality,
            curves,
        });
    }

    let objective = sample(&evaluator(&problem.objective));
    let values = || objective.values.iter().flatten().copied();
    let (least, greatest) = (
        values().fold(f64::INFINITY, f64::min),
        values().fold(f64::NEG_INFINITY, f64::max),
    );
    let greatest = greatest.max(least + 1e-6 * least.abs()).max(least + 1e-100);
    let levels: Vec<_> =
        axis::multiples(least, greatest, axis::step(greatest - least, 16)).collect();
    let band = |pair: &[f64]| {
        let cut = if Some(&pair[1]) == levels.last() {
            f64::INFINITY
        } else {
            pair[1]
        };
        Band {
            low: pair[0],
            high: pair[1],
            outlines: outlines(&objective, cut),
        }
    };
    let (bands, feasible) = (
        levels.windows(2).map(band).collect(),
        outlines(&excess, 0.0),
    );
    Ok(ProblemFigure {
        axes,
        bands,
        feasible,
        boundaries,
    })
}

/// An outline that runs along the triangle's long side must keep the view's corner (½, ½), where it turns.
fn through_corner(outline: &[Point]) -> impl Iterator<Item = Point> {
    outline
        .iter()
        .zip(outline.iter().cycle().skip(1))
        .flat_map(|(&from, &to)| {
            let passes = [from, to].iter().all(|[s, t]| s + t > 1.0 - 1e-9)
                && (from[0] - 0.5) * (to[0] - 0.5) < 0.0;
            [from].into_iter().chain(passes.then_some([0.5, 0.5]))
        })
}

fn evaluator(function: &Quadratic) -> impl Fn(Point) -> f64 + use<> {
    let terms: Vec<_> = function
        .terms
        .iter()
        .map(|(&(i, j), coefficient)| (i, j, coefficient.to_f64()))
        .collect();
    move |[x, y]| {
        terms
            .iter()
            .map(|&(i, j, weight)| weight * [1.0, x, y][i] * [1.0, x, y][j])
            .sum()
    }
}

/// An open side reaches as far beyond the known values as they are wide or large.
fn view((lower, upper): (f64, f64), points: impl Iterator<Item = f64>) -> (f64, f64) {
    let known: Vec<_> = points
        .chain([lower, upper])
        .filter(|value| value.abs() < 1e30)
        .collect();
    let low = known.iter().copied().reduce(f64::min).unwrap_or(0.0);
    let high = known.iter().copied().reduce(f64::max).unwrap_or(0.0);
    let size = low.abs().max(high.abs());
    let is_narrow = high - low <= 1e-6 * size;
    let reach = |is_closed: bool| {
        if is_closed && !is_narrow {
            0.0
        } else {
            (high - low).max(size).max(1.0)
        }
    };
    let (low, high) = (
        low - reach(lower.is_finite()),
        high + reach(upper.is_finite()),
    );
    (low - MARGIN * (high - low), high + MARGIN * (high - low))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read_problem;

    fn area(outlines: &[Vec<Point>]) -> f64 {
        let edges = outlines
            .iter()
            .flat_map(|outline| outline.iter().zip(outline.iter().cycle().skip(1)));
        edges
            .map(|(from, to)| from[0] * to[1] - from[1] * to[0])
            .sum::<f64>()
            / 2.0
    }

    #[test]
    fn half_a_ring_has_its_area_and_its_circles() {
        let problem = read_problem(b"min x + 0y; 1 <= x^2 + y^2 <= 4; y >= 0")
            .unwrap()
            .problem;
        let figure = problem_figure(&problem, &[]).unwrap();
        assert!((area(&figure.feasible) - 1.5 * std::f64::consts::PI).abs() < 0.01);
        assert!(
            figure.boundaries[0]
                .curves
                .iter()
                .flatten()
                .all(|[x, y]| (x.hypot(*y) - 1.0).abs() < 1e-3)
        );
        let [horizontal, vertical] = &figure.axes;
        for band in &figure.bands {
            let expected =
                (band.high.min(horizontal.high) - horizontal.low) * (vertical.high - vertical.low);
            assert!((area(&band.outlines) - expected).abs() < 0.01);
        }
    }
}

//! Where to split a box.

use crate::solvers::solve::bounds::lifted::{Lifted, Relaxed};
use crate::solvers::solve::model::float_problem::{Domain, FloatProblem, Region};

/// Below this relative width, rounding errors outweigh what a split could gain.
const NARROW: f64 = 1e-9;
/// A value this near an integer may be off only by the error of the solver.
const INTEGRALITY: f64 = 1e-6;
/// The weight of a row without a multiplier, so that its products still count a little.
const IDLE_WEIGHT: f64 = 1e-3;
/// Products that are wrong by less than this, on the cube, give no hint where to split.
const MIN_PRODUCT_ERROR: f64 = 1e-9;
/// A split moves this share of the way towards the middle, which keeps both parts from being thin.
const CENTRING: f64 = 0.25;

/// The two parts of `region` on either side of `value`. None if the interval is too narrow to split.
pub(crate) fn split(
    floats: &FloatProblem,
    region: &Region,
    index: usize,
    value: f64,
) -> Vec<Region> {
    let (lower, upper) = region[index];
    let (left, right) = match floats.domains[index] {
        Domain::Ends => (lower, upper),
        Domain::Integers => {
            let below = value.floor().min(upper - 1.0).max(lower);
            (below, below + 1.0)
        }
        Domain::Interval => (value, value),
    };
    if !(lower <= left && left < upper && lower < right && right <= upper) {
        return Vec::new();
    }
    let mut parts = vec![region.clone(); 2];
    (parts[0][index].1, parts[1][index].0) = (left, right);
    parts
}

/// Is the interval worth a split? The second one is that of the root.
pub(crate) fn is_wide((lower, upper): (f64, f64), (first, last): (f64, f64)) -> bool {
    upper - lower > NARROW * lower.abs().max(upper.abs()).max((last - first).min(1.0))
}

/// The integer variable that is farthest from an integer, if one is clearly not.
fn most_fractional(floats: &FloatProblem, x: &[f64]) -> Option<usize> {
    let distance = |index: usize| (x[index] - x[index].round()).abs();
    let integers = floats
        .indices()
        .filter(|&index| floats.domains[index] == Domain::Integers);
    integers
        .filter(|&index| distance(index) > INTEGRALITY)
        .max_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

/// The interval that is widest in proportion to `root`, among those whose split can tighten a relaxation.
pub(crate) fn bisect_widest(floats: &FloatProblem, region: &Region, root: &Region) -> Vec<Region> {
    let matters = |&index: &usize| {
        (floats.nonlinear[index] || floats.domains[index] != Domain::Interval)
            && is_wide(region[index], root[index])
    };
    let widest = floats
        .indices()
        .filter(matters)
        .max_by(|&a, &b| share(region, root, a).total_cmp(&share(region, root, b)));
    widest.map_or(Vec::new(), |index| {
        split(
            floats,
            region,
            index,
            region[index].0.midpoint(region[index].1),
        )
    })
}

/// Splits at a fractional entry of `point`, or else the widest interval.
pub(crate) fn split_integer_or_widest(
    floats: &FloatProblem,
    region: &Region,
    root: &Region,
    point: Option<&[f64]>,
) -> Vec<Region> {
    match point.and_then(|x| most_fractional(floats, x).map(|index| (index, x[index]))) {
        Some((index, value)) => split(floats, region, index, value),
        None => bisect_widest(floats, region, root),
    }
}

/// The width of an interval, in proportion to its width at the root.
pub(crate) fn share(region: &Region, root: &Region, index: usize) -> f64 {
    let ((lower, upper), (first, last)) = (region[index], root[index]);
    (upper - lower)
        / if (last - first).is_finite() {
            last - first
        } else {
            1f64.max(upper.abs()).max(lower.abs())
        }
}

/// Splits the variable whose products are most wrong, with each product weighed by its part in the Lagrangian.
pub(crate) fn split_worst(
    floats: &FloatProblem,
    region: &Region,
    root: &Region,
    lifted: &Lifted,
    relaxed: &Relaxed,
) -> Vec<Region> {
    let (Some(moments), Some(mut x)) = (&relaxed.moments, relaxed.point(&lifted.scaling)) else {
        return bisect_widest(floats, region, root);
    };
    // Probing may have narrowed the box since the relaxation was solved.
    for (value, range) in x.iter_mut().zip(region) {
        *value = value.clamp(range.0, range.1);
    }
    let mut scores = vec![0.0; lifted.scaling.order()];
    let rows = lifted.rows[..lifted.given]
        .iter()
        .zip(&relaxed.multipliers)
        .map(|(row, multiplier)| (&row.form, multiplier.abs() + IDLE_WEIGHT));
    for (form, factor) in rows.chain([(&lifted.objective, 1.0)]) {
        for &(i, j, weight) in form.products() {
            let error =
                factor * weight.abs() * (moments[(i, j)] - moments[(0, i)] * moments[(0, j)]).abs();
            scores[i] += error;
            scores[j] += error;
        }
    }
    let score =
        |index: usize| scores[lifted.scaling.axes[index].place] * share(region, root, index).sqrt();
    let candidates = floats
        .indices()
        .filter(|&index| is_wide(region[index], root[index]));
    let worst = candidates
        .max_by(|&a, &b| score(a).total_cmp(&score(b)))
        .filter(|&index| scores[lifted.scaling.axes[index].place] > MIN_PRODUCT_ERROR);
    let is_integer = |index: &usize| floats.domains[*index] == Domain::Integers;
    let Some(index) = worst
        .filter(is_integer)
        .or(most_fractional(floats, &x))
        .or(worst)
    else {
        return bisect_widest(floats, region, root);
    };

    let value = if is_integer(&index) {
        x[index]
    } else {
        centred(x[index], region[index])
    };
    split(floats, region, index, value)
}

/// Where to split an interval for a relaxation that has this value in it.
pub(crate) fn centred(value: f64, (lower, upper): (f64, f64)) -> f64 {
    (1.0 - CENTRING) * value + CENTRING * lower.midpoint(upper)
}

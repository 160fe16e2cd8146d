//! Bound tightening by interval arithmetic, one constraint and one variable at a time.

use crate::solvers::solve::model::float_problem::{Domain, FloatProblem, Region};
use crate::solvers::solve::model::form::Form;
use crate::{Limit, Monitor};

const ROUNDS: usize = 10;
/// Another round follows only if some interval has shrunk to this share of its width.
const PROGRESS: f64 = 0.95;
/// A row costs its terms times its variables. Beyond this it is left out.
const MAX_WORK: usize = 5_000_000;
/// Relative room for rounding errors.
const PADDING: f64 = 1e-13;
/// A derived bound of this size would only spoil the scaling.
const USELESS: f64 = 1e30;

type Interval = (f64, f64);

/// Narrows `region` around its feasible points with an objective of at most `cutoff`. False if it has none.
pub(crate) fn propagate(
    floats: &FloatProblem,
    region: &mut Region,
    cutoff: f64,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    let cutoff = floats.cutoff_row(cutoff);
    let forms: Vec<_> = floats
        .rows
        .iter()
        .chain(&cutoff)
        .flat_map(|row| row.sides())
        .collect();
    for _ in 0..ROUNDS {
        let mut progress = false;
        for form in &forms {
            monitor.poll()?;
            let variables = form.variables();
            if variables.is_empty() && form.constant() < 0.0 {
                return Ok(false);
            }
            for &index in variables
                .iter()
                .filter(|_| variables.len() * form.terms.len() <= MAX_WORK)
            {
                let before = region[index];
                if !narrow(floats, region, index, allowed(form, index, region)) {
                    return Ok(false);
                }
                let after = region[index];
                progress |=
                    after != before && (after.1 - after.0 <= PROGRESS * (before.1 - before.0));
            }
        }
        if !progress {
            break;
        }
    }
    Ok(region.iter().all(|range| range.0 <= range.1))
}

/// Intersects one interval with `range`, and keeps its ends in the variable's domain. False if nothing is left.
pub(crate) fn narrow(
    floats: &FloatProblem,
    region: &mut Region,
    index: usize,
    range: Interval,
) -> bool {
    let (lower, upper) = region[index];
    let mut low = if range.0 > -USELESS {
        range.0.max(lower)
    } else {
        lower
    };
    let mut high = if range.1 < USELESS {
        range.1.min(upper)
    } else {
        upper
    };
    match floats.domains[index] {
        Domain::Interval => {}
        Domain::Integers => (low, high) = (low.ceil(), high.floor()),
        Domain::Ends => {
            (low, high) = (
                if low > lower { low.max(upper) } else { low },
                if high < upper { high.min(lower) } else { high },
            );
        }
    }
    let is_left = low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY;
    if is_left {
        region[index] = (low, high);
    }
    is_left
}

/// The hull of the values x of one variable for which ax² + bx + c ≥ 0 can hold, as b and c range over the region.
fn allowed(form: &Form, index: usize, region: &Region) -> Interval {
    let (mut square, mut slope, mut rest) = (0.0, (0.0, 0.0), 0.0);
    let linear = &form.terms[..form.terms.len() - form.products().len()];
    let coefficient = |terms: &[(usize, usize, f64)], key| {
        terms
            .binary_search_by_key(&key, |term| (term.0, term.1))
            .map_or(0.0, |at| terms[at].2)
    };
    for &(i, j, weight) in &form.terms {
        if (i, j) == (index, index) {
            square = weight;
        } else if i == index || j == index {
            let (low, high) = product((weight, weight), region[i + j - index]);
            slope = (-sum_above(-slope.0, -low), sum_above(slope.1, high));
        } else if i == j && i > 0 {
            rest = sum_above(
                rest,
                parabola_maximum(weight, coefficient(linear, (0, i)), region[i]),
            );
        } else if i > 0 || j == 0 || coefficient(form.products(), (j, j)) == 0.0 {
            rest = sum_above(
                rest,
                product((weight, weight), product(region[i], region[j])).1,
            );
        }
    }
    let (lower, upper) = region[index];
    let right = nonnegative_solutions(square, slope.1, rest, (lower.max(0.0), upper));
    let left = nonnegative_solutions(square, -slope.0, rest, ((-upper).max(0.0), -lower))
        .map(|(low, high)| (-high, -low));
    let hull = |a: Interval, b: Interval| (a.0.min(b.0), a.1.max(b.1));
    left.into_iter()
        .chain(right)
        .fold((f64::INFINITY, f64::NEG_INFINITY), hull)
}

fn sum_above(sum: f64, term: f64) -> f64 {
    sum + term + 4.0 * f64::EPSILON * (sum.abs() + term.abs())
}

fn product(left: Interval, right: Interval) -> Interval {
    let times = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
    let corners = [
        times(left.0, right.0),
        times(left.0, right.1),
        times(left.1, right.0),
        times(left.1, right.1),
    ];
    corners
        .into_iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (low.min(value), high.max(value))
        })
}

/// At least the maximum of ax² + bx, for a ≠ 0.
fn parabola_maximum(a: f64, b: f64, (lower, upper): Interval) -> f64 {
    let at = |x: f64| {
        if x.is_finite() {
            sum_above(a * x * x, b * x)
        } else {
            f64::INFINITY
        }
    };
    if a < 0.0 {
        at((-b / (2.0 * a)).max(lower).min(upper))
    } else {
        at(lower).max(at(upper))
    }
}

/// The hull of the x in `range`, which starts at 0 or above, with ax² + bx + c ≥ 0. Both b and c may be +∞.
fn nonnegative_solutions(a: f64, b: f64, c: f64, range: Interval) -> Option<Interval> {
    let within = |low: f64, high: f64| {
        let (low, high) = (
            range.0.max(low * (1.0 - PADDING)),
            range.1.min(high * (1.0 + PADDING)),
        );
        (low <= high).then_some((low, high))
    };
    let discriminant = b * b - 4.0 * a * c + PADDING * (b * b + (a * c).abs());
    if !discriminant.is_finite() || (a == 0.0 && b == 0.0) {
        return within(0.0, f64::INFINITY)
            .filter(|_| c >= 0.0 || a != 0.0 || b != 0.0 || c.is_nan());
    }
    if a == 0.0 {
        return if b > 0.0 {
            within(-c / b, f64::INFINITY)
        } else {
            within(0.0, -c / b)
        };
    }
    if discriminant < 0.0 {
        return within(0.0, f64::INFINITY).filter(|_| a > 0.0);
    }
    // This form of the roots avoids cancellation. The padded discriminant is undone for a > 0.
    let discriminant = if a > 0.0 {
        (discriminant - 2.0 * PADDING * (b * b + (a * c).abs())).max(0.0)
    } else {
        discriminant
    };
    let half = -(b + discriminant.sqrt().copysign(b)) / 2.0;
    let (first, second) = (half / a, if half == 0.0 { 0.0 } else { c / half });
    let (small, large) = (first.min(second), first.max(second));
    match (a < 0.0, within(0.0, small), within(large, f64::INFINITY)) {
        (true, ..) => within(small, large),
        (_, Some(left), Some(right)) => Some((left.0, right.1)),
        _ if discriminant == 0.0 => within(0.0, f64::INFINITY),
        (_, left, right) => left.or(right),
    }
}

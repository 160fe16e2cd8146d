//! Scaling: coordinates t in which a region is the cube [−1, 1]ⁿ, and its fixed variables are gone.

use super::float_problem::{Region, is_bounded};
use super::form::{Form, Row};

/// An equation with a larger relative rounding error is widened to a strip.
const SHARP: f64 = 1e-10;
/// A local search scales a variable by at most this many times its size at the start.
const LOCAL_REACH: f64 = 10.0;

/// xᵢ = centre + radius t[place]. A fixed variable has the place 0 and the radius 0.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub centre: f64,
    pub radius: f64,
    pub place: usize,
}

#[derive(Clone)]
pub(crate) struct Scaling {
    pub axes: Vec<Axis>,
    /// For each coordinate of t, its index in x.
    pub variables: Vec<usize>,
    /// The region, in t.
    pub ranges: Region,
    region: Region,
}

impl Scaling {
    /// The variables for which `is_early` holds come first. An unbounded variable is only shifted.
    pub(crate) fn new(region: &Region, is_early: impl Fn(usize) -> bool) -> Self {
        Self::with_axes(region, is_early, |index| {
            let (lower, upper) = region[index];
            let centre = lower.midpoint(upper);
            match is_bounded(region[index]) {
                true => (centre, (upper - centre).max(centre - lower), (-1.0, 1.0)),
                false => around(0f64.clamp(lower, upper), 1.0, region[index]),
            }
        })
    }

    /// Coordinates for a local search, centred at `start`. Very wide intervals do not set the scale.
    pub(crate) fn local(region: &Region, start: &[f64]) -> Self {
        Self::with_axes(
            region,
            |_| true,
            |index| {
                let radius = (region[index].1 - region[index].0)
                    .min(LOCAL_REACH * start[index].abs().max(1.0));
                around(start[index], radius, region[index])
            },
        )
    }

    fn with_axes(
        region: &Region,
        is_early: impl Fn(usize) -> bool,
        axis: impl Fn(usize) -> (f64, f64, (f64, f64)),
    ) -> Self {
        let mut axes: Vec<_> = region
            .iter()
            .map(|range| Axis {
                centre: range.0,
                radius: 0.0,
                place: 0,
            })
            .collect();
        let mut variables: Vec<_> = (0..region.len())
            .filter(|&i| i == 0 || region[i].0 < region[i].1)
            .collect();
        variables[1..].sort_by_key(|&index| !is_early(index));
        let mut ranges = vec![(1.0, 1.0)];
        for &index in &variables[1..] {
            let (centre, radius, range) = axis(index);
            axes[index] = Axis {
                centre,
                radius,
                place: ranges.len(),
            };
            ranges.push(range);
        }
        Self {
            axes,
            variables,
            ranges,
            region: region.clone(),
        }
    }

    pub(crate) fn order(&self) -> usize {
        self.variables.len()
    }

    /// The point x, moved into the region. The ends of the intervals are met exactly.
    pub(crate) fn point(&self, t: &[f64]) -> Vec<f64> {
        let coordinate = |(axis, &(lower, upper)): (&Axis, &(f64, f64))| match t[axis.place] {
            value if value >= self.ranges[axis.place].1 => upper,
            value if value > self.ranges[axis.place].0 => {
                (axis.centre + axis.radius * value).clamp(lower, upper)
            }
            _ => lower,
        };
        self.axes.iter().zip(&self.region).map(coordinate).collect()
    }

    /// The smallest interval of x that holds this interval of t, rounded outwards.
    pub(crate) fn interval(&self, place: usize, (lower, upper): (f64, f64)) -> (f64, f64) {
        let Axis { centre, radius, .. } = self.axes[self.variables[place]];
        let end = |t: f64, side: f64| {
            centre + radius * t + side * 4.0 * f64::EPSILON * (centre.abs() + radius * t.abs())
        };
        (
            if lower.is_finite() {
                end(lower, -1.0)
            } else {
                lower
            },
            if upper.is_finite() {
                end(upper, 1.0)
            } else {
                upper
            },
        )
    }

    /// The function in t, and a bound on the rounding error of its values on the cube.
    pub(crate) fn form(&self, form: &Form) -> (Form, f64) {
        substitute(form, &self.axes)
    }

    /// The row in t, with the largest coefficient 1.
    pub(crate) fn row(&self, row: &Row) -> Row {
        let (form, error) = self.form(&row.form);
        let scale = if form.variables().is_empty() {
            form.constant().abs().max(f64::MIN_POSITIVE)
        } else {
            form.scale()
        };
        Row {
            form: form.scaled(1.0 / scale),
            equality: row.equality,
            error: (error + row.error) / scale,
        }
    }

    /// The row in t, without the sides that the whole region satisfies. On a small box those have huge constants,
    /// which would defeat the interior-point method.
    pub(crate) fn binding_rows(&self, row: &Row) -> Vec<Row> {
        let row = self.row(row);
        if row.equality && row.error < SHARP {
            return vec![row];
        }
        let can_fail = |side: &Form| side.constant() < self.spread(side);
        row.sides()
            .filter(can_fail)
            .map(Row::at_least_zero)
            .collect()
    }

    /// The most by which a form in t differs from its constant on the region.
    pub(crate) fn spread(&self, form: &Form) -> f64 {
        let reach = |place: usize| self.ranges[place].1.max(-self.ranges[place].0);
        let terms = form.terms.iter().filter(|term| term.1 > 0);
        terms
            .map(|&(i, j, weight)| weight.abs() * reach(i) * reach(j))
            .sum()
    }

    /// A row that holds on the cube, as a row in x that holds on the region.
    pub(crate) fn row_in_region(&self, form: &Form) -> Row {
        let inverse = |&index: &usize| match self.axes[index] {
            Axis { place: 0, .. } => self.axes[0],
            Axis { centre, radius, .. } => Axis {
                centre: -centre / radius,
                radius: 1.0 / radius,
                place: index,
            },
        };
        let axes: Vec<_> = self.variables.iter().map(inverse).collect();
        let reach: Vec<_> = axes
            .iter()
            .map(|axis| 2.0 * axis.centre.abs() + 1.0)
            .collect();
        let error = (form.terms.len() + 16) as f64 * f64::EPSILON * form.magnitude(&reach);
        Row {
            form: substitute(form, &axes).0,
            equality: false,
            error,
        }
    }
}

fn around(centre: f64, radius: f64, (lower, upper): (f64, f64)) -> (f64, f64, (f64, f64)) {
    (
        centre,
        radius,
        ((lower - centre) / radius, (upper - centre) / radius),
    )
}

fn substitute(form: &Form, axes: &[Axis]) -> (Form, f64) {
    let (mut terms, mut magnitude) = (Vec::with_capacity(4 * form.terms.len()), 0.0);
    for &(i, j, weight) in &form.terms {
        let parts = |axis: Axis| {
            [(0, axis.centre), (axis.place, axis.radius)]
                .into_iter()
                .filter(|part| part.1 != 0.0)
        };
        for ((p, left), (q, right)) in
            parts(axes[i]).flat_map(|left| parts(axes[j]).map(move |right| (left, right)))
        {
            terms.push((p, q, weight * left * right));
            magnitude += (weight * left * right).abs();
        }
    }
    // The allowance also covers the rounding of the data and of the axes, and a later scaling.
    (
        Form::new(terms),
        (form.terms.len() + 8) as f64 * f64::EPSILON * magnitude,
    )
}

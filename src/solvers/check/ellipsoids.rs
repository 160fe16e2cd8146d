//! Deng's adaptive ellipsoid-based algorithm for detecting copositivity, AEA-DC (§3.5), with RLT (§3.5.3).
//!
//! It minimizes the form over a cover of the standard simplex by ellipsoids, and halves the rectangle of the
//! ellipsoid that holds the most sensitive point. A no is confirmed exactly. A yes is ε-copositivity.

use nalgebra::{DMatrix, DVector};

use super::published::{epsilon, report, require_order};
use super::{CheckOptions, CheckReport, EllipsoidStep, Reason};
use crate::base::exact::triangle;
use crate::cones::ellipsoid::{Lifting, Rectangle, SensitivePoint};
use crate::engine;
use crate::numeric::conic::{Expression, MatrixExpression, Model};
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational, Verdict};

const MAX_ORDER: usize = 60;
const MAX_STEPS: u64 = 1_000;
/// Deng takes ε = 0.001. Here that is relative to the largest entry.
const RELATIVE_EPSILON: i64 = 1_000;

struct Search<'a> {
    matrix: &'a Matrix,
    /// The matrix in multiples of `unit`, its largest magnitude. The bounds are in that unit too.
    floats: DMatrix<f64>,
    unit: f64,
    cover: Vec<Rectangle>,
    lower: f64,
    upper: f64,
    progress: Progress,
    steps: Vec<EllipsoidStep>,
}

pub(super) fn check(
    matrix: &Matrix,
    options: &CheckOptions,
    monitor: &mut Monitor,
) -> Result<CheckReport, Error> {
    require_order(matrix, "the ellipsoid method", MAX_ORDER)?;
    let order = matrix.order();
    let (floats, unit) = matrix.to_unit_floats();
    let tolerance = (epsilon(matrix, options, RELATIVE_EPSILON)? / &unit).to_f64();
    let unit = unit.to_f64();
    if !(1e-290..1e290).contains(&unit) {
        return Err(Error::new(
            "the entries are outside the range of floating-point numbers: use the method auto",
        ));
    }
    let mut search = Search {
        matrix,
        unit,
        cover: vec![Rectangle {
            lower: vec![0.0; order],
            upper: vec![1.0; order],
        }],
        lower: -1.0,
        upper: floats
            .diagonal()
            .iter()
            .fold(1.0, |least, &entry| entry.min(least)),
        floats,
        progress: Progress::new("ellipsoid cover", 0),
        steps: Vec::new(),
    };
    let result = if order == 0 {
        Ok(Verdict::StrictlyCopositive)
    } else {
        search.run(tolerance, monitor)
    };
    let reason = Reason::EllipsoidCover {
        ellipsoids: search.cover.len(),
        lower_bound: search.lower * unit,
    };
    Ok(CheckReport {
        ellipsoids: options.trace.then_some(search.steps),
        ..report(result, reason, search.progress)
    })
}

impl Search<'_> {
    fn run(&mut self, tolerance: f64, monitor: &mut Monitor) -> Result<Verdict, Limit> {
        while self.progress.steps < MAX_STEPS {
            monitor.report(&self.progress)?;
            let SensitivePoint { rectangle, point } = self.relax(monitor)?;
            let clipped = point.map(|entry| entry.max(0.0));
            self.upper = self.upper.min(self.value(&clipped) / clipped.sum().powi(2));
            let (lower_bound, upper_bound) = (self.lower * self.unit, self.upper * self.unit);
            self.progress.steps += 1;
            (self.progress.lower_bound, self.progress.upper_bound) =
                (Some(lower_bound), Some(upper_bound));

            let x: Vec<Rational> = clipped
                .iter()
                .map(|&entry| Rational::from_f64(entry).unwrap_or_default())
                .collect();
            let verdict = if self.matrix.form(&x).is_negative() {
                Some(engine::violated(self.matrix, &x))
            } else {
                (self.lower >= -tolerance).then_some(Verdict::NearlyCopositive {
                    tolerance: lower_bound.min(0.0).abs(),
                })
            };
            let chosen = self.cover[rectangle].clone();
            let halves = if verdict.is_none() {
                halves_on_the_simplex(&chosen, &point)
            } else {
                Vec::new()
            };
            let point = point.data.into();
            self.steps.push(EllipsoidStep {
                lower_bound,
                upper_bound,
                point,
                rectangle: chosen,
                halves: halves.clone(),
            });
            if let Some(verdict) = verdict {
                return Ok(verdict);
            }
            self.cover.splice(rectangle..=rectangle, halves);
        }
        Err(Limit::Steps)
    }

    fn value(&self, x: &DVector<f64>) -> f64 {
        x.dot(&(&self.floats * x))
    }

    /// Solves (RLT-StQP), raises the lower bound, and returns the most sensitive point.
    fn relax(&mut self, monitor: &mut Monitor) -> Result<SensitivePoint, Limit> {
        let order = self.matrix.order();
        let mut model = Model::new();
        let lifting = Lifting::new(&mut model, &self.cover);
        let y = &lifting.matrix;
        model.equal((1..=order).map(|i| &y[(0, i)]).sum::<Expression>(), 1.0);
        for place in triangle(order + 1).filter(|(i, j)| i != j) {
            model.at_least(&y[place], 0.0);
        }
        model.minimize(
            MatrixExpression::from_fn(order, |i, j| &y[(i + 1, j + 1)]).inner(&self.floats),
        );
        let outcome = model.solve(&mut monitor.inner(self.progress.clone()));
        let solution = outcome.candidate()?.ok_or(Limit::Steps)?;
        // The allowance is for the rounding of the matrix and of the ellipsoids to floats.
        self.lower = self.lower.max(model.safe_bound(&solution) - 1e-12);
        let points = lifting.sensitive_points(&solution).into_iter();
        points
            .min_by(|a, b| self.value(&a.point).total_cmp(&self.value(&b.point)))
            .ok_or(Limit::Steps)
    }
}

/// Halves across the most negative coordinate of the point, and keeps the halves that the simplex cuts through.
fn halves_on_the_simplex(rectangle: &Rectangle, point: &DVector<f64>) -> Vec<Rectangle> {
    let (axis, least) = point.argmin();
    let halves = rectangle.halves(if least < 0.0 {
        axis
    } else {
        rectangle.longest_axis()
    });
    let cut = |half: &Rectangle| {
        half.lower.iter().sum::<f64>() < 1.0 && half.upper.iter().sum::<f64>() > 1.0
    };
    halves.into_iter().filter(cut).collect()
}

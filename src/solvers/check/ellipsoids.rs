//! AEA-DC, Deng's adaptive ellipsoid-based algorithm for detecting copositivity.
//!
//! It bounds the form over a cover of the standard simplex by ellipsoids, and halves the rectangle of the ellipsoid that
//! holds the most sensitive point. It takes any matrix. A no is confirmed exactly, and a yes is ε-copositivity.
//!
//! In (RLT-StQP) the sum of the ellipsoids' matrices lies on the simplex, so each round solves one program over all of
//! them. Here each matrix does, as in his (RLT-ETRS). That bound is at least as good, and it is the least of the bounds
//! over single ellipsoids, so each is solved once.
//!
//! Z. Deng, "Conic reformulations and approximations to some subclasses of nonconvex quadratic programming
//! problems" (dissertation, 2013), section 3.5.

use nalgebra::{DMatrix, DVector};

use super::published::{epsilon, report, require_order};
use super::{CheckOptions, CheckReport, EllipsoidStep, Reason};
use crate::cones::ellipsoid::Rectangle;
use crate::engine;
use crate::numeric::conic::dnn::{DnnProgram, DnnStatus, Row};
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational, Verdict};

const MAX_ORDER: usize = 100;
const MAX_STEPS: u64 = 10_000;
/// Deng takes ε = 0.001. Here that is relative to the largest entry.
const RELATIVE_EPSILON: i64 = 1_000;
/// The largest entry must lie in this range, so that bounds in its unit neither overflow nor vanish.
const UNITS: std::ops::Range<f64> = 1e-290..1e290;
/// Covers the rounding of the matrix and of the ellipsoids to floats.
const ROUNDING_ALLOWANCE: f64 = 1e-12;
/// The trace of (1, x)(1, x)ᵀ on the simplex is at most this.
const MAX_TRACE: f64 = 2.0;

/// A rectangle of the cover, with what the relaxation over its ellipsoid has found.
struct Part {
    rectangle: Rectangle,
    bound: f64,
    /// Its most sensitive point.
    point: DVector<f64>,
}

struct Cover<'a> {
    matrix: &'a Matrix,
    /// The matrix in multiples of `unit`, its largest magnitude. The bounds are in that unit too.
    floats: DMatrix<f64>,
    unit: f64,
    parts: Vec<Part>,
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
    let (floats, unit) = matrix.to_unit_floats();
    let tolerance = (epsilon(matrix, options, RELATIVE_EPSILON)? / &unit).to_f64();
    let unit = unit.to_f64();
    if !UNITS.contains(&unit) {
        return Err(Error::new(
            "the entries are outside the range of floating-point numbers: use the method auto",
        ));
    }
    let mut cover = Cover {
        matrix,
        unit,
        parts: Vec::new(),
        lower: -1.0,
        upper: floats
            .diagonal()
            .iter()
            .fold(1.0, |least, &entry| entry.min(least)),
        floats,
        progress: Progress::new("ellipsoid cover", 0),
        steps: Vec::new(),
    };
    let result = match matrix.order() {
        0 => Ok(Verdict::StrictlyCopositive),
        _ => cover.refine(tolerance, monitor),
    };
    let reason = Reason::EllipsoidCover {
        ellipsoids: cover.parts.len().max(1),
        lower_bound: cover.lower * unit,
    };
    Ok(CheckReport {
        ellipsoids: options.trace.then_some(cover.steps),
        ..report(result, reason, cover.progress)
    })
}

impl Cover<'_> {
    fn refine(&mut self, tolerance: f64, monitor: &mut Monitor) -> Result<Verdict, Limit> {
        let order = self.matrix.order();
        let mut newest = vec![Rectangle {
            lower: vec![0.0; order],
            upper: vec![1.0; order],
        }];
        while self.progress.steps < MAX_STEPS {
            monitor.report(&self.progress)?;
            for rectangle in newest {
                let part = self.relax(rectangle, monitor)?;
                self.parts.push(part);
            }
            let weakest = self.weakest().ok_or(Limit::Steps)?;
            self.lower = self.parts[weakest].bound;
            if let Some(verdict) = self.judge(weakest, tolerance) {
                self.record(weakest, &[]);
                return Ok(verdict);
            }
            newest =
                halves_on_the_simplex(&self.parts[weakest].rectangle, &self.parts[weakest].point);
            self.record(weakest, &newest);
            self.parts.remove(weakest);
        }
        Err(Limit::Steps)
    }

    fn value(&self, x: &DVector<f64>) -> f64 {
        x.dot(&(&self.floats * x))
    }

    /// The part with the most sensitive ellipsoid.
    fn weakest(&self) -> Option<usize> {
        (0..self.parts.len()).min_by(|&a, &b| self.parts[a].bound.total_cmp(&self.parts[b].bound))
    }

    /// Solves (RLT-StQP) on one ellipsoid. If the solver fails, the part keeps the bound of the one that it halves.
    fn relax(&self, rectangle: Rectangle, monitor: &mut Monitor) -> Result<Part, Limit> {
        let order = self.matrix.order();
        let objective = self.floats.clone().insert_row(0, 0.0).insert_column(0, 0.0);
        let mut program = DnnProgram::new(objective, MAX_TRACE);
        program.cutoff = 0.0;
        program.rows.extend([
            Row::new(vec![(0, 0, 1.0)], 1.0, 1.0),
            Row::new((1..=order).map(|i| (0, i, 1.0)).collect(), 1.0, 1.0),
            Row::new(rectangle.ellipsoid(), f64::NEG_INFINITY, 0.0),
        ]);
        let solution = program.solve(&mut monitor.inner(self.progress.clone()));
        if let DnnStatus::Stopped(limit) = solution.status {
            return Err(limit);
        }
        let points = solution
            .point
            .iter()
            .flat_map(|found| rectangle.sensitive_points(&found.matrix));
        let point = points
            .min_by(|a, b| self.value(a).total_cmp(&self.value(b)))
            .unwrap_or_else(|| DVector::from_column_slice(&rectangle.upper));
        Ok(Part {
            bound: self.lower.max(solution.bound - ROUNDING_ALLOWANCE),
            rectangle,
            point,
        })
    }

    /// A no if the most sensitive point is a witness once its negative entries are cleared, and a yes if the bound
    /// has reached −ε.
    fn judge(&mut self, weakest: usize, tolerance: f64) -> Option<Verdict> {
        let clipped = self.parts[weakest].point.map(|entry| entry.max(0.0));
        self.upper = self.upper.min(self.value(&clipped) / clipped.sum().powi(2));
        let exact = |&entry: &f64| Rational::from_f64(entry).unwrap_or_default();
        let x: Vec<_> = clipped.iter().map(exact).collect();
        if self.matrix.form(&x).is_negative() {
            return Some(engine::violated(self.matrix, &x));
        }
        (self.lower >= -tolerance).then(|| Verdict::NearlyCopositive {
            tolerance: (self.lower * self.unit).min(0.0).abs(),
        })
    }

    fn record(&mut self, weakest: usize, halves: &[Rectangle]) {
        let (lower_bound, upper_bound) = (self.lower * self.unit, self.upper * self.unit);
        self.progress.steps += 1;
        self.progress.lower_bound = Some(lower_bound);
        self.progress.upper_bound = Some(upper_bound);
        self.steps.push(EllipsoidStep {
            lower_bound,
            upper_bound,
            point: self.parts[weakest].point.as_slice().into(),
            rectangle: self.parts[weakest].rectangle.clone(),
            halves: halves.into(),
        });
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

//! The step `convex`, which proves a minimum on the simplex by a convex form below the given one, case by case.
//!
//! It never forms A − νE, whose entries would all be as long as ν.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::failure::{Failure, require};
use super::step::{Convexity, Index};
use crate::base::exact::integers::check_bytes;
use crate::base::exact::rounding::over_one_denominator;
use crate::base::exact::{position, triangle};
use crate::{Limit, Matrix, Monitor, Rational};

/// The minimizers that vanish outside `open` and are positive on `inside`.
#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) open: Vec<usize>,
    pub(crate) inside: Vec<usize>,
}

impl Case {
    pub(crate) fn whole(order: usize) -> Self {
        Self {
            open: (0..order).collect(),
            inside: Vec::new(),
        }
    }

    pub(crate) fn is_undecided(&self, index: usize) -> bool {
        self.open.binary_search(&index).is_ok() && !self.inside.contains(&index)
    }

    /// Keeps the minimizers that are positive at an undecided `index`, and returns the case of the others.
    pub(crate) fn split_off(&mut self, index: usize) -> Self {
        let mut without = self.clone();
        without.open.retain(|&other| other != index);
        self.inside.push(index);
        without
    }
}

/// The claim that a point of the simplex has the least value, in integers.
pub(crate) struct Minimum {
    /// The lower triangle of the matrix, times `unit`.
    lower: Vec<IBig>,
    unit: IBig,
    /// The point's nonzero entries, times `total`.
    point: Vec<(usize, IBig)>,
    total: IBig,
    value: Rational,
}

impl Minimum {
    /// The `point` must lie on the simplex and give the `value`.
    pub(crate) fn new(
        matrix: &Matrix,
        point: &[Rational],
        value: Rational,
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let (lower, unit) = matrix.to_integers(monitor)?;
        let (integers, total) = over_one_denominator(point, monitor)?;
        let entries = integers.into_iter().enumerate();
        Ok(Self {
            lower,
            unit,
            point: entries.filter(|(_, x)| !x.is_zero()).collect(),
            total,
            value,
        })
    }

    /// A positive multiple of the matrix that `step` needs to be semidefinite, or `None` if it fails before that.
    pub(crate) fn propose(
        &self,
        case: &Case,
        step: &Convexity,
        monitor: &mut Monitor,
    ) -> Result<Option<Matrix>, Limit> {
        match self.curvature(case, step, monitor) {
            Ok(matrix) => Ok(Some(matrix)),
            Err(Failure::Invalid(_)) => Ok(None),
            Err(Failure::Stopped(limit)) => Err(limit),
        }
    }

    /// Checks all of `step` but its basis, and returns a positive multiple of the matrix that must be semidefinite.
    pub(super) fn curvature(
        &self,
        case: &Case,
        step: &Convexity,
        monitor: &mut Monitor,
    ) -> Result<Matrix, Failure> {
        let size = case.open.len();
        require!(!step.weight.is_negative(), "the weight is negative");
        require!(
            step.less.is_empty() || step.less.iter().map(Vec::len).eq(0..size),
            "the rows do not form a triangle on the open indices"
        );
        let equations = self.equations(case, step.level.is_none());
        require!(
            step.multipliers.len() == equations.len()
                && step.multipliers.iter().all(|row| row.len() == size),
            "each equation needs a multiplier with one entry for each open index"
        );
        let level = step.level.clone().unwrap_or_default();
        let numbers = [vec![step.weight.clone(), level], step.multipliers.concat()].concat();
        let (numbers, scale) = over_one_denominator(&numbers, monitor)?;
        let longest = numbers.iter().chain([&scale]).map(IBig::bit_len).max();
        check_bytes(position(size, 0).saturating_mul(longest.unwrap_or(0) / 8))?;
        let (weight, level) = (&numbers[0] * &self.unit, &numbers[1] * &self.unit);
        // An entry of A − N, times `unit` and `scale`.
        let lowered = |a: usize, b: usize| {
            let less = step.less.get(a.max(b)).and_then(|row| row.get(a.min(b)));
            self.entry(case.open[a], case.open[b]) * &scale - &weight * *less.unwrap_or(&0)
        };
        match &step.level {
            Some(level) => require!(*level >= self.value, "the level is below the claimed value"),
            None => self.check_tangent(case, &lowered, &scale, monitor)?,
        }
        let mut curvature = Matrix::zeros(size);
        for (a, b) in triangle(size) {
            if b == 0 || !equations.is_empty() && b % 64 == 0 {
                monitor.poll()?;
            }
            let terms = equations.iter().zip(numbers[2..].chunks(size.max(1)));
            let products = terms.map(|(e, y)| &e[a] * &y[b] + &e[b] * &y[a]);
            let entry = products.fold(lowered(a, b) - &level, |sum, product| sum + product);
            curvature.set(a, b, Rational::integer(entry));
        }
        Ok(curvature)
    }

    fn entry(&self, i: usize, j: usize) -> &IBig {
        &self.lower[position(i, j)]
    }

    /// Their coefficients, times `unit`. At a minimizer the gradient is level where the minimizer is positive.
    fn equations(&self, case: &Case, is_touching: bool) -> Vec<Vec<IBig>> {
        let ones = is_touching.then(|| vec![self.unit.clone(); case.open.len()]);
        let difference = |&i: &usize| {
            let entry = |&j: &usize| self.entry(i, j) - self.entry(case.inside[0], j);
            case.open.iter().map(entry).collect()
        };
        let differences = case.inside.iter().skip(1).map(difference);
        ones.into_iter().chain(differences).collect()
    }

    /// The point must be of the case, and the gradient of the `lowered` form there at least the value.
    fn check_tangent(
        &self,
        case: &Case,
        lowered: &dyn Fn(usize, usize) -> IBig,
        scale: &IBig,
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let mut point = Vec::new();
        for (i, x) in &self.point {
            let place = case.open.binary_search(i);
            require!(place.is_ok(), "the point is positive at {}", Index(*i));
            point.extend(place.map(|place| (place, x)));
        }
        let value = self.value.numerator() * &self.unit * &self.total;
        let (least, denominator) = (&value * scale, self.value.denominator());
        for (a, &i) in case.open.iter().enumerate() {
            monitor.poll()?;
            let slope: IBig = point.iter().map(|&(b, x)| lowered(a, b) * x).sum();
            require!(
                slope * denominator >= least,
                "the convex form descends towards {}",
                Index(i)
            );
        }
        for &i in &case.inside {
            monitor.poll()?;
            let slope: IBig = self.point.iter().map(|(j, x)| self.entry(i, *j) * x).sum();
            require!(
                slope * denominator == value,
                "the gradient is not level at {}",
                Index(i)
            );
        }
        Ok(())
    }
}

//! The best matrices of both cones so far, and the bounds on the distance that they prove.
//!
//! A matrix of the wanted cone gives the upper bound. A half-space ⟨G, ·⟩ ≥ h that holds the feasible set gives the
//! lower bound (h − ⟨G, A⟩)/‖G‖, and every matrix of the other cone is such a G, with h = 0.

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use nalgebra::DMatrix;

use super::problem::Problem;
use super::report::HalfSpace;
use super::{ConstraintPlane, ProjectReport, ProjectStatus, ProjectStep};
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::terms::Terms;
use crate::cones::partition::{MAX_STEPS, MAX_TRACED_ORDER};
use crate::engine::{Membership, is_copositive};
use crate::numeric::layout::rows;
use crate::{Cone, Factorization, Limit, Matrix, Monitor, Rational};

/// Bounds that differ by this share of ‖A‖ count as equal, since floating point sees no finer.
const RESOLUTION: f64 = 1e-12;

pub(super) struct Bounds<'a> {
    problem: &'a Problem<'a>,
    /// X, proved copositive and feasible.
    copositive: Option<Matrix>,
    /// P and its terms.
    factored: (Matrix, Terms),
    /// The multipliers of the inequalities that go with P.
    multipliers: Vec<(usize, Rational)>,
    /// The squares of the two bounds.
    lower: Rational,
    upper: Option<Rational>,
    pub(super) rounds: u64,
    pub(super) steps: Vec<ProjectStep>,
    pub(super) plane: Option<ConstraintPlane>,
}

impl<'a> Bounds<'a> {
    /// It starts from P = 0, and from the positive part of T if that is feasible.
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (order, target) = (problem.order(), &problem.target);
        let upper =
            (problem.options.cone == Cone::CompletelyPositive).then(|| target.inner(target));
        let (factored, lower) = ((Matrix::zeros(order), Terms::default()), Rational::ZERO);
        let mut bounds = Self {
            problem,
            copositive: None,
            factored,
            multipliers: Vec::new(),
            lower,
            upper,
            rounds: 0,
            steps: vec![],
            plane: None,
        };
        let positive = Matrix::from_fn(order, |i, j| target.get(i, j).max(Rational::ZERO));
        if problem.is_feasible(&positive) {
            bounds.offer_copositive(positive);
        }
        bounds
    }

    fn is_primal(&self) -> bool {
        self.problem.options.cone == Cone::Copositive
    }

    /// Takes a matrix that is proved copositive and feasible.
    pub(super) fn offer_copositive(&mut self, matrix: Matrix) {
        let target = &self.problem.target;
        let is_better = match self.is_primal() {
            true => self.lower_upper(Matrix::from_fn(matrix.order(), |i, j| {
                matrix.get(i, j) - target.get(i, j)
            })),
            false => self.raise_lower(matrix.inner(target), &matrix),
        };
        if is_better {
            self.copositive = Some(matrix);
        }
    }

    /// Asks the engine about a feasible matrix. Returns a violating point if it is not copositive.
    pub(super) fn try_copositive(
        &mut self,
        matrix: Matrix,
        context: &mut SearchContext,
    ) -> Result<Option<Vec<Rational>>, Limit> {
        match is_copositive(&matrix, &mut context.oracle())? {
            Membership::Inside(_) => self.offer_copositive(matrix),
            Membership::Outside(point) => return Ok(Some(point)),
        }
        Ok(None)
    }

    /// Takes the terms of P, and nonnegative multipliers for some of the problem's inequalities.
    pub(super) fn offer_terms(
        &mut self,
        terms: Terms,
        multipliers: &[(usize, Rational)],
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let Problem {
            target,
            inequalities,
            ..
        } = self.problem;
        let (order, sum) = (target.order(), terms.sum(target.order(), monitor)?);
        let is_better = if self.is_primal() {
            let rows = || {
                multipliers
                    .iter()
                    .map(|(index, weight)| (&inequalities[*index], weight))
            };
            let entry = |i, j| {
                sum.get(i, j)
                    + rows()
                        .map(|(row, weight)| row.matrix.get(i, j) * weight)
                        .sum::<Rational>()
            };
            let normal = Matrix::from_fn(order, entry);
            let level: Rational = rows().map(|(row, weight)| &row.bound * weight).sum();
            self.raise_lower(level - normal.inner(target), &normal)
        } else {
            self.lower_upper(Matrix::from_fn(order, |i, j| {
                sum.get(i, j) + target.get(i, j)
            }))
        };
        if is_better {
            (self.factored, self.multipliers) = ((sum, terms), multipliers.to_vec());
        }
        Ok(())
    }

    /// Keeps the terms and the multipliers that show the constraints to be infeasible.
    pub(super) fn refute(&mut self, terms: Terms, multipliers: Vec<(usize, Rational)>) {
        (self.factored.1, self.multipliers) = (terms, multipliers);
    }

    fn lower_upper(&mut self, difference: Matrix) -> bool {
        let squared = difference.inner(&difference);
        let is_better = self.upper.as_ref().is_none_or(|upper| squared < *upper);
        if is_better {
            self.upper = Some(squared);
        }
        is_better
    }

    fn raise_lower(&mut self, violation: Rational, normal: &Matrix) -> bool {
        let length = Some(normal.inner(normal))
            .filter(|length| length.is_positive() && violation.is_positive());
        let squared = length
            .map(|length| &violation * &violation / length)
            .filter(|squared| *squared > self.lower);
        squared.map(|squared| self.lower = squared).is_some()
    }

    /// Both bounds, rounded outwards.
    fn floats(&self) -> (f64, Option<f64>) {
        (
            root(&self.lower).0,
            self.upper.as_ref().map(|upper| root(upper).1),
        )
    }

    /// The share of the upper bound by which the bounds differ.
    pub(super) fn gap(&self) -> Option<f64> {
        let (lower, upper) = self.floats();
        upper.map(|upper| (upper - lower) / upper.max(f64::MIN_POSITIVE))
    }

    pub(super) fn is_closed(&self) -> bool {
        let floor = RESOLUTION * self.problem.floats.norm() * self.problem.unit.to_f64();
        let (lower, upper) = self.floats();
        upper.is_some_and(|upper| {
            upper - lower <= (self.problem.options.tolerance * upper).max(floor)
        })
    }

    /// Ends a round whose projections onto an inner and an outer approximation of the copositive cone were these.
    /// Returns its step, if it is traced.
    pub(super) fn end_round(
        &mut self,
        inner: Option<&DMatrix<f64>>,
        outer: &DMatrix<f64>,
        context: &mut SearchContext,
    ) -> Option<&mut ProjectStep> {
        let (problem, (lower_bound, upper_bound)) = (self.problem, self.floats());
        (context.progress.lower_bound, context.progress.upper_bound) =
            (Some(lower_bound), upper_bound);
        self.rounds += 1;
        if !problem.options.trace || self.steps.len() >= MAX_STEPS {
            return None;
        }
        // Moreau's decomposition turns an inner approximation of one cone into an outer one of the other.
        let (inner, outer) = match self.is_primal() {
            true => (inner.cloned(), Some(outer.clone())),
            false => (
                Some(outer - &problem.floats),
                inner.map(|inner| inner - &problem.floats),
            ),
        };
        let drawn = |matrix: Option<DMatrix<f64>>| {
            matrix
                .filter(|_| problem.order() <= MAX_TRACED_ORDER)
                .map(|matrix| rows(&(matrix * problem.unit.to_f64())))
        };
        let (inner, outer) = (drawn(inner), drawn(outer));
        self.steps.push(ProjectStep {
            lower_bound,
            upper_bound,
            inner,
            outer,
            bisection: None,
            view: None,
        });
        self.steps.last_mut()
    }

    pub(super) fn into_report(self, ending: Result<ProjectStatus, Limit>) -> ProjectReport {
        let ((lower_bound, upper_bound), gap, options) =
            (self.floats(), self.gap(), self.problem.options);
        let (status, limit) = match ending {
            _ if self.is_closed() => (ProjectStatus::Optimal, None),
            Ok(status) => (status, None),
            Err(limit) => (ProjectStatus::Limit, Some(limit)),
        };
        let half_space = HalfSpace {
            terms: self.factored.1.clone(),
            multipliers: self.problem.multipliers(&self.multipliers),
        };
        let (is_primal, (factored, terms)) = (self.is_primal(), self.factored);
        let (matrix, complement, factorization) = match is_primal {
            true => (
                self.copositive,
                options.constraints.is_empty().then_some(factored),
                None,
            ),
            false => {
                let complement = self
                    .copositive
                    .unwrap_or_else(|| Matrix::zeros(factored.order()));
                (
                    Some(factored),
                    Some(complement),
                    Some(Factorization::exact(terms)),
                )
            }
        };
        let (cone, rounds, plane, steps) = (
            options.cone,
            self.rounds,
            self.plane,
            options.trace.then_some(self.steps),
        );
        ProjectReport {
            status,
            cone,
            matrix,
            lower_bound,
            upper_bound,
            gap,
            complement,
            factorization,
            limit,
            rounds,
            steps,
            plane,
            half_space,
        }
    }
}

/// A float on either side of the square root: √(p/q) = √(pq)/q.
fn root(square: &Rational) -> (f64, f64) {
    let product = square.numerator().unsigned_abs() * square.denominator();
    let shift = 140_usize.saturating_sub(product.bit_len()) / 2;
    let (product, denominator) = (product << (2 * shift), square.denominator() << shift);
    let below = product.sqrt();
    let above = &below + u8::from(&below * &below < product);
    (
        Rational::ratio(below, denominator.clone()).to_f64_below(),
        (-Rational::ratio(above, denominator)).to_f64_below().abs(),
    )
}

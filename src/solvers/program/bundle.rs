//! A proximal bundle method in floating point, for max bᵀy with C − Σ yᵢAᵢ a small margin inside a cone.
//!
//! Each round steps from the centre along the objective, and projects that point onto the cuts so far. The centre
//! moves there if the objective, less a penalty for the violation, gains a share of what the cuts predicted. Otherwise
//! only the new cuts are kept. It needs strictly feasible points on both sides, and only ever proposes.
//!
//! K. Kiwiel, "Proximity control in bundle methods for convex nondifferentiable minimization", Mathematical
//! Programming 46 (1990), 105–122.

use std::cell::Cell;
use std::rc::Rc;

use nalgebra::{DMatrix, DVector};

use super::float_cuts::{Cut, Separator, Shape};
use super::orthonormal::Orthonormal;
use crate::numeric::nearest::Nearest;
use crate::numeric::stall::Stall;
use crate::{Cone, Limit, Monitor, Progress};

/// The shares of the allowed gap that go to the margin, to the margin of the multipliers, and to convergence.
const MARGIN_COST: f64 = 0.3;
const DUAL_MARGIN_COST: f64 = 0.1;
const CONVERGENCE_COST: f64 = 0.4;
/// The margin as a share of the largest entry. Below this range it drowns in rounding, and above it may not fit.
const MARGINS: (f64, f64) = (1e-11, 1e-1);
/// The most that the margin of the multipliers may add to the trace of X, whose norm is at least 1.
const MAX_DUAL_MARGIN: f64 = 1e-2;
/// The share of the predicted gain that moves the centre, and the share that also doubles the step.
const SERIOUS: f64 = 0.1;
const GOOD: f64 = 0.5;
/// The step is halved after this many rounds in which the centre stayed.
const FAILURES_PER_HALVING: usize = 10;
/// The cuts that are kept. Fewer slow the convergence, and more slow each round.
const CUTS_PER_COORDINATE: usize = 8;
/// The step as a share of the norm of the matrix. A longer one costs the projection too many digits.
const STEPS: (f64, f64) = (1e-4, 1e3);
/// The rounds without a gain after which it gives up, besides one for each coordinate.
const MAX_IDLE_ROUNDS: usize = 300;
/// A point this far out suggests that the program is unbounded.
const FAR: f64 = 1e8;
/// A projection that moves by less than this share of the step has reached the optimum of the cuts.
const STATIONARY: f64 = 1e-10;
/// The random descents for each index in an ordinary round, and before a point is handed over.
const BREADTH: usize = 1;
const LAST_BREADTH: usize = 100;

pub(super) struct Bundle<'a> {
    pencil: &'a Orthonormal,
    cone: Cone,
    pub(super) separator: Separator,
    cuts: Nearest<Rc<Cut>>,
    pub(super) centre: DVector<f64>,
    /// The least value of a cut at the centre, as far as is known.
    centre_value: f64,
    step: f64,
    /// The rounds since the centre last moved.
    failures: usize,
    /// Every cut must have at least this value.
    pub(super) margin: f64,
    /// The multipliers sum to the objective less this multiple of the identity, which leaves room to round them.
    pub(super) dual_margin: f64,
    pub(super) rounds: usize,
}

/// The cuts that carry the optimum of the linear program, each with the multiplier of its matrix.
pub(super) type Multipliers = Vec<(Rc<Cut>, f64)>;

impl<'a> Bundle<'a> {
    /// It starts from the shortest matrix of the pencil.
    pub(super) fn new(pencil: &'a Orthonormal, cone: Cone, blocks: &[usize]) -> Self {
        let centre = pencil.pairings(&pencil.constant);
        Self {
            pencil,
            cone,
            separator: Separator::new(cone, blocks, &pencil.positions),
            cuts: Nearest::new(centre.clone()),
            centre,
            centre_value: f64::NEG_INFINITY,
            step: 1.0,
            failures: 0,
            margin: 0.0,
            dual_margin: 0.0,
            rounds: 0,
        }
    }

    pub(super) fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.cuts.labels().map(|cut| &cut.shape)
    }

    /// Runs until the centre seems to have half the margin, and to be within the relative gap `tolerance` of the
    /// optimum of the cuts. `None` if the program seems infeasible or unbounded, or progress ends.
    pub(super) fn converge(
        &mut self,
        tolerance: f64,
        progress: &Progress,
        monitor: &mut Monitor,
    ) -> Result<Option<Multipliers>, Limit> {
        let mut stall = Stall::default();
        while stall.idle_rounds() < MAX_IDLE_ROUNDS + self.centre.len() && self.centre.amax() < FAR
        {
            self.rounds += 1;
            monitor.report(&Progress {
                steps: self.rounds as u64,
                ..progress.clone()
            })?;
            let matrix = self.pencil.at(&self.centre);
            let size = matrix
                .norm()
                .max(self.pencil.constant.amax())
                .max(f64::MIN_POSITIVE);
            let Some(weight) = self.project_step(size, monitor)? else {
                return Ok(None);
            };
            self.drop_idle_cuts();
            let predicted = self.judge_trial(weight, monitor)?;
            let allowed = self.allowed_gap(tolerance);
            let wanted = CONVERGENCE_COST * allowed;
            stall.observe([predicted.max(wanted)]);
            if self.fit_margins(&matrix, allowed, weight) || predicted > wanted || !self.is_inside()
            {
                continue;
            }
            let Some(multipliers) = self.optimum_of_cuts(wanted, STEPS.1 * size, monitor)? else {
                // The cuts do not yet surround the optimum, and a longer step finds where.
                self.step *= 2.0;
                continue;
            };
            self.separate(&self.centre.clone(), LAST_BREADTH, monitor)?;
            if self.is_inside() {
                return Ok(Some(multipliers));
            }
        }
        Ok(None)
    }

    /// Finds the trial point, and returns the sum of its multipliers. If no point has the margin, it drops that.
    fn project_step(&mut self, size: f64, monitor: &mut Monitor) -> Result<Option<f64>, Limit> {
        self.step = self.step.clamp(STEPS.0 * size, STEPS.1 * size);
        self.cuts
            .retarget(&self.centre + self.step * self.objective());
        if !self.cuts.solve(monitor)? {
            self.set_margin(0.0);
            return Ok(None);
        }
        Ok(Some(
            self.cuts.weights().map(|(_, weight)| weight).sum::<f64>() / self.step,
        ))
    }

    /// Cuts the trial point off, and moves the centre there if it is better. Returns the gain that was predicted.
    fn judge_trial(&mut self, weight: f64, monitor: &mut Monitor) -> Result<f64, Limit> {
        let trial = self.cuts.point().clone();
        let trial_value = self.separate(&trial, BREADTH, monitor)?;
        // Twice the sum of the multipliers is an exact penalty.
        let penalty =
            |value: f64| 2.0 * weight.max(f64::MIN_POSITIVE) * (self.margin - value).max(0.0);
        let predicted = self.objective().dot(&(&trial - &self.centre)) + penalty(self.centre_value);
        let gain = predicted - penalty(trial_value);
        if gain >= SERIOUS * predicted {
            (self.centre, self.centre_value, self.failures) = (trial, trial_value, 0);
            if gain >= GOOD * predicted && predicted.is_finite() {
                self.step *= 2.0;
            }
        } else {
            self.failures += 1;
            if self.failures.is_multiple_of(FAILURES_PER_HALVING) {
                self.step /= 2.0;
            }
        }
        Ok(predicted)
    }

    /// The relative gap `tolerance`, in the units of the objective here.
    fn allowed_gap(&self, tolerance: f64) -> f64 {
        tolerance
            * (self.pencil.value_unit().recip()
                + 2.0 * self.pencil.objective.dot(&self.centre).abs())
    }

    fn objective(&self) -> DVector<f64> {
        let order = self.pencil.constant.nrows();
        &self.pencil.objective
            - self.pencil.pairings(&DMatrix::from_diagonal_element(
                order,
                order,
                self.dual_margin,
            ))
    }

    fn is_inside(&self) -> bool {
        self.centre_value >= self.margin / 2.0
    }

    /// Adds the cuts that a point violates, and returns the least value of a cut there, up to the margin.
    fn separate(
        &mut self,
        point: &DVector<f64>,
        breadth: usize,
        monitor: &mut Monitor,
    ) -> Result<f64, Limit> {
        let (matrix, mut least) = (self.pencil.at(point), self.margin);
        let active: Vec<&Shape> = self.cuts.weights().map(|(cut, _)| &cut.shape).collect();
        for shape in self
            .separator
            .cuts(&matrix, self.margin, &active, breadth, monitor)?
        {
            monitor.poll()?;
            least = least.min(self.add(shape).dot(&matrix));
        }
        Ok(least)
    }

    /// Adds a cut, and returns its matrix as the row has it.
    pub(super) fn add(&mut self, shape: Shape) -> DMatrix<f64> {
        let mut matrix = shape.matrix();
        // Only a cut on entries that never vary has no size.
        let size = matrix
            .dot(&self.separator.interior)
            .max(f64::EPSILON * matrix.amax());
        matrix /= size;
        let (pairings, constant) = (
            self.pencil.pairings(&matrix),
            matrix.dot(&self.pencil.constant),
        );
        self.centre_value = self.centre_value.min(constant - pairings.dot(&self.centre));
        let cut = Cut {
            shape,
            size,
            last_used: Cell::new(self.rounds),
        };
        self.cuts
            .add(Rc::new(cut), -pairings, self.margin - constant);
        matrix
    }

    /// Keeps the cuts that were used last, a few for each coordinate.
    fn drop_idle_cuts(&mut self) {
        self.cuts
            .weights()
            .for_each(|(cut, _)| cut.last_used.set(self.rounds));
        let mut uses: Vec<usize> = self.cuts.labels().map(|cut| cut.last_used.get()).collect();
        if let Some(surplus) = uses
            .len()
            .checked_sub(100 + CUTS_PER_COORDINATE * self.centre.len())
        {
            let oldest = *uses.select_nth_unstable(surplus).1;
            self.cuts
                .retain(|cut, is_active| is_active || cut.last_used.get() >= oldest);
        }
    }

    /// Sets the margins so that they cost their shares of the `allowed` gap. True if one had to change.
    /// The margin costs `weight`, the sum of the multipliers, and theirs costs the trace of the matrix.
    fn fit_margins(&mut self, matrix: &DMatrix<f64>, allowed: f64, weight: f64) -> bool {
        let largest = matrix
            .amax()
            .max(self.pencil.constant.amax())
            .max(f64::MIN_POSITIVE);
        let margin =
            (MARGIN_COST * allowed / weight).clamp(MARGINS.0 * largest, MARGINS.1 * largest);
        let dual_margin = match self.cone {
            Cone::Copositive => 0.0,
            Cone::CompletelyPositive => (DUAL_MARGIN_COST * allowed / matrix.trace().max(largest))
                .min(MAX_DUAL_MARGIN / matrix.nrows() as f64),
        };
        let fits = |now: f64, most: f64| (most / 2.0..=most).contains(&now);
        if fits(self.margin, margin) && fits(self.dual_margin, dual_margin) {
            return false;
        }
        self.set_margin(0.75 * margin);
        self.dual_margin = 0.75 * dual_margin;
        true
    }

    fn set_margin(&mut self, margin: f64) {
        let change = margin - self.margin;
        self.cuts.tighten(|_| change);
        self.margin = margin;
    }

    /// The multipliers of the linear program over the cuts, if its optimum is at most `allowed` above the centre.
    /// On a polyhedron, projected steps reach the optimum after finitely many.
    fn optimum_of_cuts(
        &self,
        allowed: f64,
        longest: f64,
        monitor: &mut Monitor,
    ) -> Result<Option<Multipliers>, Limit> {
        let (objective, mut cuts, mut step) = (self.objective(), self.cuts.clone(), self.step);
        for _ in 0..30 {
            let from = cuts.point().clone();
            step = longest.min(10.0 * step);
            cuts.retarget(&from + step * &objective);
            if !cuts.solve(monitor)? || objective.dot(&(cuts.point() - &self.centre)) > allowed {
                break;
            }
            if cuts.point().metric_distance(&from) <= STATIONARY * step {
                let multiplier =
                    |(cut, weight): (&Rc<Cut>, f64)| (cut.clone(), weight / step / cut.size);
                return Ok(Some(cuts.weights().map(multiplier).collect()));
            }
        }
        Ok(None)
    }
}

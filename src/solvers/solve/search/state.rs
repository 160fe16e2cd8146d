//! What every method shares: the best point, the bound, the test for a closed gap, and the steps to replay.

use super::trace::{SolveStage, SolveStep, drawn_point};
use crate::cones::partition::MAX_STEPS;
use crate::solvers::solve::SolveOptions;
use crate::solvers::solve::heuristics::augmented_lagrangian::descend;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region};
use crate::solvers::solve::model::point::{exact_value, survives_cancellation};
use crate::{Limit, Monitor, Problem, Progress, Rational};

/// Where floating point gives the objective to worse than this relative error, it is evaluated exactly.
const TRUSTED_ERROR: f64 = 1e-12;
/// A local search may lose this share of the gap in making its start feasible.
const DESCENT_LOSS: f64 = 0.1;

/// All values are those of the minimization.
pub(crate) struct SolveState<'a> {
    pub problem: &'a Problem,
    pub floats: &'a FloatProblem,
    pub options: &'a SolveOptions,
    /// The bounds as tightened so far. They hold an optimal point, unless `best` is one.
    pub region: Region,
    pub best: Option<Vec<f64>>,
    /// The objective at `best`, or +∞.
    pub value: f64,
    /// No feasible point is better than both this and `value`.
    bound: f64,
    pub ray: Option<Vec<Rational>>,
    /// Why the gap may stay open, as a sentence.
    pub obstacle: Option<String>,
    pub nodes: u64,
    pub cuts: u64,
    pub steps: Vec<SolveStep>,
}

impl<'a> SolveState<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        floats: &'a FloatProblem,
        options: &'a SolveOptions,
    ) -> Self {
        let (value, bound, region) = (f64::INFINITY, f64::NEG_INFINITY, floats.region.clone());
        let (best, ray, obstacle, steps) = Default::default();
        Self {
            problem,
            floats,
            options,
            region,
            best,
            value,
            bound,
            ray,
            obstacle,
            nodes: 0,
            cuts: 0,
            steps,
        }
    }

    pub(crate) fn bound(&self) -> f64 {
        self.bound.min(self.value)
    }

    pub(crate) fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
    }

    /// The size against which the gap is measured. Near 0 it is 1, or the objective's largest coefficient if less.
    pub(crate) fn size(&self) -> f64 {
        self.value.abs().max(self.floats.objective.scale().min(1.0))
    }

    /// A part of the search with a bound of at least this needs no more work.
    pub(crate) fn target(&self) -> f64 {
        if self.best.is_some() {
            self.value - self.options.gap * self.size()
        } else {
            f64::INFINITY
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.ray.is_some() || self.bound >= self.target()
    }

    pub(crate) fn is_feasible(&self, x: &[f64]) -> bool {
        let mut rows = self.floats.rows.iter().zip(&self.problem.constraints);
        self.floats.is_feasible(x)
            && rows.all(|(row, condition)| survives_cancellation(row, &condition.function, x))
    }

    /// Keeps the point if it is feasible and the best so far.
    pub(crate) fn offer(&mut self, x: Vec<f64>) {
        let objective = &self.floats.objective;
        let (mut value, noise) = (
            objective.value(&x),
            8.0 * f64::EPSILON * objective.magnitude(&x),
        );
        if noise.is_finite() && value - noise < self.value && self.is_feasible(&x) {
            if noise > TRUSTED_ERROR * value.abs() {
                value = exact_value(&self.problem.objective, &x)
                    * if self.problem.maximize { -1.0 } else { 1.0 };
            }
            if value < self.value {
                (self.best, self.value) = (Some(x), value);
            }
        }
    }

    /// Ends the search with a direction in which `start` improves for ever, if `start` is feasible.
    pub(crate) fn offer_ray(&mut self, start: Vec<f64>, ray: Vec<Rational>) {
        if self.is_feasible(&start) {
            (self.best, self.value, self.ray) = (None, f64::INFINITY, Some(ray));
            self.offer(start);
        }
    }

    /// Names rounding as the obstacle, in case the gap is open and nothing else is to blame.
    pub(crate) fn blame_rounding(&mut self) {
        let sentence = "Rounding errors keep the gap open: allow a larger one, or centre and scale the variables.";
        self.obstacle.get_or_insert_with(|| sentence.into());
    }

    /// Passes a result on. If something was too large, `sentence` says what.
    pub(crate) fn explain_memory<T>(
        &mut self,
        result: Result<T, Limit>,
        sentence: impl FnOnce() -> String,
    ) -> Result<T, Limit> {
        if let Err(Limit::Memory) = result {
            self.obstacle = Some(sentence());
        }
        result
    }

    /// Offers the end of a local search from `start`, and `start` itself if that leads nowhere.
    pub(crate) fn descend_from(
        &mut self,
        start: &[f64],
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let found = descend(self.floats, &self.region, start, monitor)?;
        let is_good = self.floats.is_feasible(&found)
            && self.floats.objective.value(&found)
                <= self.floats.objective.value(start)
                    + DESCENT_LOSS * self.options.gap * self.floats.objective.value(start).abs();
        self.offer(found);
        if !is_good {
            self.offer(start.to_vec());
        }
        Ok(())
    }

    /// The lower and the upper bound on the problem's own objective, where they are finite.
    fn bracket(&self) -> (Option<f64>, Option<f64>) {
        let ends = if self.problem.maximize {
            (-self.value, -self.bound())
        } else {
            (self.bound(), self.value)
        };
        (
            ends.0.is_finite().then_some(ends.0),
            ends.1.is_finite().then_some(ends.1),
        )
    }

    pub(crate) fn progress(&self, stage: SolveStage) -> Progress {
        let (lower_bound, upper_bound) = self.bracket();
        Progress {
            lower_bound,
            upper_bound,
            ..Progress::new(stage.name(), self.nodes)
        }
    }

    /// Records a step, to which `details` adds, and tells the monitor.
    pub(crate) fn record(
        &mut self,
        stage: SolveStage,
        monitor: &mut Monitor,
        details: impl FnOnce(&mut SolveStep),
    ) -> Result<(), Limit> {
        if self.options.trace {
            let (lower_bound, upper_bound) = self.bracket();
            let best = self.best.as_deref().and_then(drawn_point);
            let mut step = SolveStep {
                stage,
                lower_bound,
                upper_bound,
                best,
                cuts: self.cuts,
                point: None,
                cell: None,
                parts: Vec::new(),
            };
            details(&mut step);
            // Beyond the first steps, only the last one is kept.
            if self.steps.len() > MAX_STEPS {
                self.steps.pop();
                (step.cell, step.parts) = (None, Vec::new());
            }
            self.steps.push(step);
        }
        monitor.report(&self.progress(stage))
    }
}

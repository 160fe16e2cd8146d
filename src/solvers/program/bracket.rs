//! The best point of each side of a standard pair, whose values bracket the optimum. Every method narrows it.

use super::Standard;
use super::report::{ProgramStep, Snapshot};
use crate::cones::partition::{Goal, MAX_STEPS, MAX_TRACED_ORDER, Point, relative_gap};
use crate::{Limit, Monitor, Progress, Rational};

/// An optimum may be irrational, and closing in further would only make the numbers longer.
const LEAST_GAP: f64 = 1e-30;

/// The completely positive matrix Σ weight·vvᵀ.
pub(super) type WeightedPoints = Vec<(Point, Rational)>;

/// How a search ends, unless it meets a limit.
pub(super) enum End {
    /// The bounds meet the goal.
    Solved,
    /// A ray of the completely positive side, with ⟨Aᵢ, X⟩ = 0 and ⟨C, X⟩ < 0. The copositive side is infeasible.
    CompletelyPositiveRay(WeightedPoints),
    /// A ray of the copositive side, with −Σ dᵢAᵢ ∈ COP and bᵀd > 0. The completely positive side is infeasible.
    CopositiveRay(Vec<Rational>),
}

pub(super) struct Bracket<'a> {
    pub(super) pair: &'a Standard,
    /// With no goal, any feasible point of the completely positive side will do.
    goal: Option<Goal>,
    /// The best value of the copositive side, and its y, for which S(y) is proved copositive.
    pub(super) lower: Option<(Rational, Vec<Rational>)>,
    /// The best value of the completely positive side, and its X.
    pub(super) upper: Option<(Rational, WeightedPoints)>,
    pub(super) steps: u64,
    pub(super) trace: Option<Vec<ProgramStep>>,
}

impl<'a> Bracket<'a> {
    pub(super) fn new(pair: &'a Standard, goal: Option<Goal>, trace: bool) -> Self {
        Self {
            pair,
            goal,
            lower: None,
            upper: None,
            steps: 0,
            trace: trace.then(Vec::new),
        }
    }

    pub(super) fn offer_lower(&mut self, y: Vec<Rational>) {
        let value = self.pair.value(&y);
        if self.lower.as_ref().is_none_or(|(best, _)| value > *best) {
            self.lower = Some((value, y));
        }
    }

    pub(super) fn offer_upper(&mut self, value: Rational, terms: impl FnOnce() -> WeightedPoints) {
        if self.upper.as_ref().is_none_or(|(best, _)| value < *best) {
            self.upper = Some((value, terms()));
        }
    }

    /// The lower and the upper bound on the program's own objective.
    pub(super) fn bounds(&self) -> [Option<Rational>; 2] {
        let values = [
            self.lower.as_ref().map(|(value, _)| value),
            self.upper.as_ref().map(|(value, _)| value),
        ];
        let [first, second] = values.map(|value| value.map(|value| self.pair.program_value(value)));
        if self.pair.sign.is_negative() {
            [second, first]
        } else {
            [first, second]
        }
    }

    pub(super) fn gap(&self) -> Option<f64> {
        let [lower, upper] = self.bounds();
        Some(relative_gap(&lower?, &upper?))
    }

    pub(super) fn is_done(&self) -> bool {
        match (self.goal, self.bounds()) {
            (None, _) => self.upper.is_some(),
            (Some(goal), [Some(lower), Some(upper)]) => goal.is_met(&lower, &upper),
            _ => false,
        }
    }

    /// Would this upper bound on the standard pair meet the goal?
    pub(super) fn is_done_at(&self, upper: Rational) -> bool {
        let lower = self
            .lower
            .as_ref()
            .map(|(value, _)| (value.clone(), Vec::new()));
        Self {
            lower,
            upper: Some((upper, Vec::new())),
            ..Self::new(self.pair, self.goal, false)
        }
        .is_done()
    }

    pub(super) fn progress(&self, stage: &'static str) -> Progress {
        let [lower_bound, upper_bound] =
            self.bounds().map(|bound| bound.map(|bound| bound.to_f64()));
        Progress {
            lower_bound,
            upper_bound,
            ..Progress::new(stage, self.steps)
        }
    }

    /// Counts a step, and records it if a trace is wanted. `describe` adds what only the method knows.
    pub(super) fn step(
        &mut self,
        stage: &'static str,
        monitor: &mut Monitor,
        describe: impl FnOnce(&mut ProgramStep),
    ) -> Result<(), Limit> {
        self.steps += 1;
        let progress = self.progress(stage);
        if let Some(trace) = self.trace.as_mut().filter(|trace| trace.len() < MAX_STEPS) {
            let (lower_bound, upper_bound) = (progress.lower_bound, progress.upper_bound);
            let mut step = ProgramStep {
                lower_bound,
                upper_bound,
                ..ProgramStep::default()
            };
            describe(&mut step);
            trace.push(step);
        }
        if self.is_done() {
            return Ok(());
        }
        monitor.report(&progress)?;
        if self.gap().is_some_and(|gap| gap < LEAST_GAP) {
            Err(Limit::Steps)
        } else {
            Ok(())
        }
    }
}

impl Standard {
    /// A picture of one of the two linear programs, whose rows are uᵀS(y)v ≥ 0 for these pairs.
    pub(super) fn snapshot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Point, &'a Point)>,
        optimum: Option<&[Rational]>,
    ) -> Option<Snapshot> {
        let half_plane = |(u, v)| {
            let inequality = self.pencil.inequality(u, v);
            inequality
                .coefficients
                .iter()
                .chain([&inequality.constant])
                .map(Rational::to_f64)
                .collect()
        };
        // A picture with more rows shows nothing new, and the trace would grow with the square of the steps.
        let rows: Vec<_> = pairs.take(201).collect();
        (self.pencil.dimension() <= 3
            && self.pencil.order() <= MAX_TRACED_ORDER
            && rows.len() <= 200)
            .then(|| Snapshot {
                half_spaces: rows.into_iter().map(half_plane).collect(),
                optimum: optimum.map(|y| y.iter().map(Rational::to_f64).collect()),
            })
    }
}

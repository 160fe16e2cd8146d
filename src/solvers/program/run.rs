//! Runs a method on a program's standard pair, and reads the outcome as a status of the program.

use super::bracket::{Bracket, End};
use super::large::{self, Findings, keep_better};
use super::recover::Kind;
use super::standard::{Swapped, Written};
use super::{
    ProgramMethod, ProgramOptions, ProgramReport, ProgramSolution, ProgramStatus, ProgramTrace,
    Standard, adaptive, cuts, faces, oracle,
};
use crate::cones::partition::{Edge, Goal, Point, Rounding};
use crate::{Cone, Form, Limit, Matrix, Monitor, Progress, Rational};

/// Exact cutting planes often meet a simple optimum exactly, but are slow with this many coordinates, or with several
/// at a larger order.
const MANY_COORDINATES: usize = oracle::MAX_POLISHED_COORDINATES;
const SEVERAL_COORDINATES: usize = 8;
const SMALL_ORDER: usize = 20;

pub(super) struct Run<'a> {
    written: Written<'a>,
    options: &'a ProgramOptions,
    /// The exact method that is running.
    method: ProgramMethod,
    start: Vec<Point>,
    pub(super) report: ProgramReport,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        written: Written<'a>,
        options: &'a ProgramOptions,
        start: Vec<Point>,
    ) -> Self {
        Self {
            written,
            options,
            method: options.method,
            start,
            report: ProgramReport::new(options.rounding),
        }
    }

    /// A large program is solved in floating point. Where that fails, the exact methods take over if they can.
    pub(super) fn solve(&mut self, goal: Goal, monitor: &mut Monitor) -> Result<(), Limit> {
        if self.options.method != ProgramMethod::Auto || !self.start.is_empty() || !self.is_large()
        {
            return self.solve_exactly(goal, monitor);
        }
        let mut findings = Findings::default();
        if self.suits_cuts(monitor)? {
            self.method = ProgramMethod::Cuts;
            match self.solve_exactly(goal, monitor) {
                Err(Limit::Steps) => self.method = ProgramMethod::Auto,
                ending => return ending,
            }
            findings = self.take_points();
        }
        let ending = match large::solve(&self.written, goal, &mut findings, monitor) {
            Ok(true) => {
                self.report.status = ProgramStatus::Optimal;
                Ok(())
            }
            Ok(false) if self.written.fits_exact_methods() => self.solve_exactly(goal, monitor),
            Ok(false) => Err(Limit::Steps),
            Err(limit) => Err(limit),
        };
        self.include(findings);
        ending
    }

    /// In Burer's reformulation X has no interior point, without which the bundle method finds no good one. The zeros
    /// that the rounds of cuts meet do lie on its face.
    fn suits_cuts(&self, monitor: &mut Monitor) -> Result<bool, Limit> {
        let pair = &self.written.pair;
        Ok(self.written.is_standard()
            && cuts::check(pair.pencil.order(), &self.options.cuts).is_ok()
            && faces::hides_one(pair, monitor)?)
    }

    /// Moves the report's points out of the way of the next method, until [`Self::include`] brings them back.
    fn take_points(&mut self) -> Findings {
        let (own, dual) = (
            self.report.solution.take(),
            self.report.dual_solution.take(),
        );
        let (variables, matrix) = match self.written.program.form {
            Form::Primal => (dual, own),
            Form::Dual => (own, dual),
        };
        Findings {
            variables,
            matrix,
            ..Findings::default()
        }
    }

    fn is_large(&self) -> bool {
        let coordinates = self.written.coordinates();
        coordinates > MANY_COORDINATES
            || coordinates > SEVERAL_COORDINATES && self.written.program.order() > SMALL_ORDER
    }

    /// Adds the points that floating point led to, where they are better than those of the report.
    fn include(&mut self, findings: Findings) {
        let (report, sign) = (&mut self.report, &self.written.pair.sign);
        report.steps += findings.rounds;
        if self.options.trace && report.trace.is_none() {
            let (order, steps) = (self.written.pair.pencil.order(), findings.steps);
            report.trace = Some(ProgramTrace {
                order,
                axes: Vec::new(),
                objective: Vec::new(),
                steps,
            });
        }
        if !matches!(report.status, ProgramStatus::Optimal | ProgramStatus::Limit) {
            return;
        }
        let (variables, matrix) = match self.written.program.form {
            Form::Primal => (&mut report.dual_solution, &mut report.solution),
            Form::Dual => (&mut report.solution, &mut report.dual_solution),
        };
        keep_better(variables, findings.variables, sign);
        keep_better(matrix, findings.matrix, &-sign);
        let [first, second] =
            [variables, matrix].map(|point| point.as_ref().map(|point| point.value.clone()));
        [report.lower_bound, report.upper_bound] = if sign.is_negative() {
            [second, first]
        } else {
            [first, second]
        };
    }

    fn solve_exactly(&mut self, goal: Goal, monitor: &mut Monitor) -> Result<(), Limit> {
        let written = &self.written;
        if written.is_standard() {
            let turned = written.program.form == Form::Primal && written.pair.sign.is_negative();
            let axes = (1..=written.pair.objective.len())
                .map(|i| format!("{}y{i}", if turned { "−" } else { "" }));
            return self.optimize(&written.pair.clone(), axes.collect(), goal, monitor);
        }
        if let Some(Swapped { pair, parameters }) =
            written.swap(&written.pair.objective, monitor)?
        {
            let axes = parameters
                .iter()
                .map(|Edge(i, j)| format!("X[{},{}]", i + 1, j + 1));
            return self.optimize(&pair, axes.collect(), goal, monitor);
        }
        if written.program.form == Form::Primal {
            self.report.status = ProgramStatus::Infeasible;
            return Ok(());
        }
        // No X has ⟨Aᵢ, X⟩ = bᵢ, so some change of y improves the objective and leaves the matrix alone.
        self.report.ray = written.idle_ray(monitor)?;
        let zeros = vec![Rational::ZERO; written.pair.objective.len()];
        let homogeneous = written.swap(&zeros, monitor)?.ok_or(Limit::Steps)?;
        self.settle_ray(&homogeneous.pair, monitor)
    }

    fn is_copositive(&self) -> bool {
        self.written.program.cone == Cone::Copositive
    }

    fn run_method(&mut self, bracket: &mut Bracket, monitor: &mut Monitor) -> Result<End, Limit> {
        let end = match self.method {
            ProgramMethod::Auto => oracle::solve(bracket, &self.start, monitor),
            ProgramMethod::Partition => adaptive::solve(bracket, &self.start, monitor),
            ProgramMethod::Cuts => cuts::solve(
                bracket,
                &self.start,
                (&self.options.cuts, &mut self.report.cuts),
                monitor,
            ),
        };
        self.report.steps += bracket.steps;
        end
    }

    fn optimize(
        &mut self,
        pair: &Standard,
        axes: Vec<String>,
        goal: Goal,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let mut bracket = Bracket::new(pair, Some(goal), self.options.trace);
        let end = self.run_method(&mut bracket, monitor);
        let objective = pair.objective.iter().map(Rational::to_f64).collect();
        self.report.trace = bracket.trace.take().map(|steps| ProgramTrace {
            order: pair.pencil.order(),
            axes,
            objective,
            steps,
        });
        [self.report.lower_bound, self.report.upper_bound] = bracket.bounds();
        [self.report.solution, self.report.dual_solution] = self.points(&bracket);
        if self.record_ray(pair, end?) {
            [self.report.lower_bound, self.report.upper_bound] = [None, None];
            return self.settle_ray(pair, monitor);
        }
        self.report.status = ProgramStatus::Optimal;
        Ok(())
    }

    /// The best points of the program and of its dual.
    fn points(&self, bracket: &Bracket) -> [Option<ProgramSolution>; 2] {
        let (written, pair) = (&self.written, bracket.pair);
        let first = bracket
            .lower
            .as_ref()
            .map(|(_, y)| written.copositive_solution(pair, y, Kind::Point));
        let second = bracket
            .upper
            .as_ref()
            .and_then(|(_, terms)| written.completely_positive_solution(pair, terms, Kind::Point));
        if self.is_copositive() {
            [first, second]
        } else {
            [second, first]
        }
    }

    /// Says whether the search ended in a ray.
    fn record_ray(&mut self, pair: &Standard, end: End) -> bool {
        let (ray, copositive) = match end {
            End::Solved => return false,
            End::CopositiveRay(ray) => (
                Some(self.written.copositive_solution(pair, &ray, Kind::Ray)),
                true,
            ),
            End::CompletelyPositiveRay(terms) => (
                self.written
                    .completely_positive_solution(pair, &terms, Kind::Ray),
                false,
            ),
        };
        *if copositive == self.is_copositive() {
            &mut self.report.ray
        } else {
            &mut self.report.dual_ray
        } = ray;
        true
    }

    /// A ray of the dual proves the program infeasible. One of its own leaves it unbounded or infeasible,
    /// and a search with a trivial objective tells which.
    fn settle_ray(&mut self, pair: &Standard, monitor: &mut Monitor) -> Result<(), Limit> {
        if self.report.dual_ray.is_none() && self.report.solution.is_none() {
            let mut trivial = pair.clone();
            if self.is_copositive() {
                trivial.objective.fill(Rational::ZERO);
            } else {
                let identity = |i, j| Rational::from(i64::from(i == j));
                trivial.pencil.constant = Matrix::from_fn(pair.pencil.order(), identity);
            }
            let goal = self.is_copositive().then_some(Goal {
                tolerance: 0.0,
                rounding: Rounding::None,
            });
            let mut bracket = Bracket::new(&trivial, goal, false);
            let end = self.run_method(
                &mut bracket,
                &mut monitor.inner(Progress::new("seeking a feasible point", 0)),
            )?;
            bracket.pair = pair;
            [self.report.solution, _] = self.points(&bracket);
            self.record_ray(pair, end);
        }
        self.report.status = ProgramStatus::Unbounded;
        if self.report.dual_ray.is_some() {
            (self.report.status, self.report.ray) = (ProgramStatus::Infeasible, None);
        }
        Ok(())
    }
}

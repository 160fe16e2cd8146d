//! The bound that one level of a hierarchy gives for a program.
//!
//! Of a program and its dual, one is over the copositive cone. The level's inner cone restricts that one, and the dual
//! cone relaxes the other. A point of the restriction is feasible, so its value bounds the optimum of both.

mod polyhedral;
mod relaxation;
mod restriction;
mod semidefinite;

use super::faces;
use super::recover::Kind;
use super::report::{BoundSide, LevelOutcome, ProgramLevel};
use super::standard::Written;
use super::{ProgramOptions, ProgramReport, ProgramStatus};
use crate::numeric::layout::rows;
use crate::{Cone, Error, Hierarchy, Limit, Monitor, ProgramMethod, Sense};
use restriction::{Blocks, Coordinates, Ending, Restriction};

/// Runs the level of the options, which default as those of `bound` do.
pub(super) fn solve(
    written: &Written,
    options: &ProgramOptions,
    monitor: &mut Monitor,
) -> Result<ProgramReport, Error> {
    if options.method != ProgramMethod::Auto || !options.start.is_empty() {
        return Err(Error::new(
            "a hierarchy takes the place of a method, and has no use for starting vectors",
        ));
    }
    let level = unsolved(
        written,
        options.hierarchy.unwrap_or_default(),
        options.level.unwrap_or_default(),
    );
    let blocks = Blocks::new(written, level.hierarchy, level.level)?;
    let mut run = LevelRun {
        written,
        report: ProgramReport::new(options.rounding),
        level,
    };
    let ending = run.solve(&blocks, monitor);
    let LevelRun {
        mut report, level, ..
    } = run;
    if report.status == ProgramStatus::Limit {
        report.limit = Some(ending.err().unwrap_or(Limit::Steps));
    }
    report.hierarchy = Some(level);
    Ok(report)
}

/// Either name of a dual pair stands for the cone that suits the program.
fn unsolved(written: &Written, named: Hierarchy, level: usize) -> ProgramLevel {
    let restricts = written.program.cone == Cone::Copositive;
    ProgramLevel {
        hierarchy: match named.is_copositive() == restricts {
            true => named,
            false => named.dual(),
        },
        level,
        side: match restricts == (written.program.sense == Sense::Maximize) {
            true => BoundSide::Lower,
            false => BoundSide::Upper,
        },
        outcome: LevelOutcome::Unsolved,
        exact: false,
        estimate: None,
        relaxed_matrix: None,
        cause: None,
    }
}

struct LevelRun<'a> {
    written: &'a Written<'a>,
    report: ProgramReport,
    level: ProgramLevel,
}

impl LevelRun<'_> {
    fn solve(&mut self, blocks: &Blocks, monitor: &mut Monitor) -> Result<(), Limit> {
        let faces = match self.written.is_standard() && !self.level.hierarchy.is_polyhedral() {
            true => faces::find(&self.written.pair, monitor)?,
            false => Vec::new(),
        };
        let restriction = Restriction {
            written: self.written.clone(),
            blocks,
            faces: &faces,
        };
        let mut best = None;
        let ending = self.optimize(&restriction, &mut best, monitor);
        if let (Some(point), Ok(Ending::Solved(_) | Ending::Failed(_)) | Err(_)) = (&best, &ending)
        {
            self.record_bound(&restriction, point);
        }
        match (ending?, self.written.program.cone) {
            (Ending::Ray(ray), Cone::Copositive) => self.follow_ray(&restriction, ray, monitor)?,
            (Ending::Ray(ray), Cone::CompletelyPositive) => self.refute(&restriction, ray),
            (Ending::Empty, Cone::Copositive) => self.give_no_bound(LevelOutcome::Infeasible),
            (Ending::Empty, Cone::CompletelyPositive) => self.seek_ray(&restriction, monitor)?,
            (Ending::Failed(cause), _) => self.level.cause = Some(cause),
            (Ending::Solved(optimum), _) => {
                self.level.outcome = optimum.outcome;
                self.level.estimate = Some(optimum.estimate).filter(|value| value.is_finite());
                let order = self.written.program.order();
                self.level.relaxed_matrix = Some(optimum.matrix.view((0, 0), (order, order)))
                    .filter(|matrix| matrix.iter().all(|entry| entry.is_finite()))
                    .map(|matrix| rows(&matrix.into_owned()));
                match best {
                    Some(_) => self.report.status = ProgramStatus::Bound,
                    None => self.fail_to_prove("point"),
                }
            }
        }
        Ok(())
    }

    /// Leaves the best proved point in `best`, even if a limit strikes.
    fn optimize(
        &mut self,
        restriction: &Restriction,
        best: &mut Option<Coordinates>,
        monitor: &mut Monitor,
    ) -> Result<Ending, Limit> {
        self.report.steps += 1;
        if polyhedral::takes(restriction, self.level.hierarchy) {
            let ending = polyhedral::solve(restriction, best, monitor);
            self.level.exact = ending.is_ok();
            ending
        } else {
            semidefinite::solve(restriction, best, monitor)
        }
    }

    fn record_bound(&mut self, restriction: &Restriction, point: &Coordinates) {
        let solution = restriction.solution(point, Kind::Point);
        *match self.level.side {
            BoundSide::Lower => &mut self.report.lower_bound,
            BoundSide::Upper => &mut self.report.upper_bound,
        } = Some(solution.value.clone());
        *match self.written.program.cone {
            Cone::Copositive => &mut self.report.solution,
            Cone::CompletelyPositive => &mut self.report.dual_solution,
        } = Some(solution);
    }

    fn give_no_bound(&mut self, outcome: LevelOutcome) {
        (self.level.outcome, self.report.status) = (outcome, ProgramStatus::NoBound);
    }

    fn fail_to_prove(&mut self, what: &str) {
        self.level.cause = Some(format!("the solver's {what} could not be made exact"));
    }

    /// A ray of the restricted dual shows that the relaxation is infeasible, and so is the program.
    fn refute(&mut self, restriction: &Restriction, ray: Option<Coordinates>) {
        self.level.outcome = LevelOutcome::Infeasible;
        let Some(ray) = ray else {
            return self.fail_to_prove("ray");
        };
        self.report.dual_ray = Some(restriction.solution(&ray, Kind::Ray));
        self.report.status = ProgramStatus::Infeasible;
    }

    /// The restricted dual is empty, so the relaxation is unbounded unless it is infeasible too.
    fn seek_ray(&mut self, restriction: &Restriction, monitor: &mut Monitor) -> Result<(), Limit> {
        match self.optimize(&restriction.homogeneous(), &mut None, monitor)? {
            Ending::Ray(ray) => self.refute(restriction, ray),
            Ending::Failed(cause) => self.level.cause = Some(cause),
            Ending::Solved(_) | Ending::Empty => self.give_no_bound(LevelOutcome::Unbounded),
        }
        Ok(())
    }

    /// The restriction has a ray. With a point to start from, the program is unbounded.
    fn follow_ray(
        &mut self,
        restriction: &Restriction,
        ray: Option<Coordinates>,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let mut point = None;
        let ending = self.optimize(&restriction.without_objective(), &mut point, monitor)?;
        match (point, ray, ending) {
            (Some(point), Some(ray), _) => {
                self.report.solution = Some(restriction.solution(&point, Kind::Point));
                self.report.ray = Some(restriction.solution(&ray, Kind::Ray));
                self.report.status = ProgramStatus::Unbounded;
                self.level.outcome = LevelOutcome::Unbounded;
            }
            (None, _, Ending::Empty) => self.give_no_bound(LevelOutcome::Infeasible),
            (None, _, Ending::Failed(cause)) => self.level.cause = Some(cause),
            (point, ..) => {
                self.level.outcome = LevelOutcome::Unbounded;
                self.fail_to_prove(if point.is_some() { "ray" } else { "point" });
            }
        }
        Ok(())
    }
}

//! The cutting-plane loop: solve the doubly nonnegative relaxation, cut its solution off, and solve again.
//!
//! The separator sees only the solution. Each cut is exactly copositive, and its floats are rounded up, which
//! keeps it so. Every bound of the relaxation therefore holds for the completely positive program.

use super::{CutOptions, CutReport, CutRound, CutsEnd};
use crate::numeric::conic::dnn::{DnnPoint, DnnProgram, DnnStatus, Row};
use crate::numeric::layout::rows;
use crate::solvers::separate::{Cut, Reader, Separator};
use crate::{Error, Monitor, Progress, Rational};

/// A cut that has been slack for this many solves is dropped.
const MAX_IDLE_ROUNDS: usize = 3;
const SLACK: f64 = 1e-4;
const STALLED_ROUNDS: usize = 10;
/// A smaller relative change of the value is within the error of the interior-point method.
const SOLVER_ACCURACY: f64 = 1e-8;
const MAX_TRACED_ROUNDS: usize = 100;
const MAX_TRACED_CUTS: usize = 20;
const MAX_TRACED_ORDER: usize = 30;

/// The state between rounds. The caller may stop after any of them.
pub(crate) struct CuttingPlanes {
    /// The cuts are its last rows.
    program: DnnProgram,
    /// For each cut, the solves since it was last tight.
    idle: Vec<usize>,
    options: CutOptions,
    separator: Separator,
    /// What turns a value of the program into one of the caller's.
    sign: f64,
    bound: f64,
    point: Option<DnnPoint>,
    rounds: Vec<CutRound>,
    end: Option<CutsEnd>,
}

impl CuttingPlanes {
    /// Refuses what [`Self::new`] would, before a large program is built.
    pub(crate) fn check(order: usize, options: &CutOptions) -> Result<(), Error> {
        if options.per_round == 0 {
            return Err(Error::new(
                "a round must be allowed at least one cut; for the relaxation alone take 0 rounds",
            ));
        }
        Separator::check(options.method, order)
    }

    pub(crate) fn new(program: DnnProgram, options: &CutOptions) -> Result<Self, Error> {
        Self::check(program.objective.nrows(), options)?;
        let separator = Separator::new(
            options.method,
            program.objective.nrows(),
            Reader::Solver,
            options.per_round,
        )?;
        Ok(Self {
            program,
            idle: Vec::new(),
            options: options.clone(),
            separator,
            sign: 1.0,
            bound: f64::NEG_INFINITY,
            point: None,
            rounds: Vec::new(),
            end: None,
        })
    }

    /// For a caller that has negated its objective: the report and the progress negate it back.
    pub(crate) fn maximizing(self) -> Self {
        Self { sign: -1.0, ..self }
    }

    /// A lower bound on the program's minimum over the completely positive cone. It may be infinite.
    pub(crate) fn bound(&self) -> f64 {
        self.bound
    }

    /// The last solution of the relaxation.
    pub(crate) fn point(&self) -> Option<&DnnPoint> {
        self.point.as_ref()
    }

    /// The rows ⟨K, X⟩ ≥ 0 that the relaxation holds now.
    pub(crate) fn cuts(&self) -> &[Row] {
        &self.program.rows[self.program.rows.len() - self.idle.len()..]
    }

    /// Adds cuts, except in the first call, and solves. False if the loop has ended and nothing was solved.
    pub(crate) fn round(&mut self, monitor: &mut Monitor) -> bool {
        if self.end.is_some() {
            return false;
        }
        let mut progress = Progress::new("rounds of cuts", self.rounds.len() as u64);
        *if self.sign > 0.0 {
            &mut progress.lower_bound
        } else {
            &mut progress.upper_bound
        } = self.shown(self.bound);
        let reported = monitor
            .report(&progress)
            .map_err(|limit| CutsEnd::Stopped { limit });
        let monitor = &mut monitor.inner(progress);
        let solved = self.rounds.len();
        self.end = reported
            .and_then(|()| self.add_cuts(monitor))
            .and_then(|round| self.solve(round, monitor))
            .err();
        self.rounds.len() > solved
    }

    /// Has the relaxation turned out to have no solution, or none that the solver can find?
    pub(crate) fn has_failed(&self) -> bool {
        matches!(self.end, Some(CutsEnd::Infeasible | CutsEnd::Failed { .. }))
    }

    /// A loop that the caller has left early counts as closed.
    pub(crate) fn finish(self) -> CutReport {
        CutReport {
            end: self.end.unwrap_or(CutsEnd::Closed),
            rounds: self.rounds,
        }
    }

    fn shown(&self, value: f64) -> Option<f64> {
        value.is_finite().then_some(self.sign * value)
    }

    fn is_tracing(&self) -> bool {
        self.options.trace && self.rounds.len() < MAX_TRACED_ROUNDS
    }

    fn is_stalled(&self) -> bool {
        let estimate = |back: usize| self.rounds.iter().rev().nth(back)?.estimate;
        estimate(0)
            .zip(estimate(STALLED_ROUNDS))
            .is_some_and(|(now, then)| (now - then).abs() <= SOLVER_ACCURACY * now.abs())
    }

    fn add_cuts(&mut self, monitor: &mut Monitor) -> Result<CutRound, CutsEnd> {
        let Some(point) = &self.point else {
            return Ok(CutRound::default());
        };
        if self.rounds.len() > self.options.rounds {
            return Err(CutsEnd::Rounds);
        }
        if self.is_stalled() {
            return Err(CutsEnd::Stalled);
        }
        let (mut cuts, bisected) = (Vec::new(), self.separator.bisections().len());
        self.separator
            .cut(&point.matrix, &mut cuts, monitor)
            .map_err(|limit| CutsEnd::Stopped { limit })?;
        if cuts.is_empty() {
            return Err(CutsEnd::NoCut);
        }
        cuts.sort_by(|a, b| a.depth.total_cmp(&b.depth));
        cuts.truncate(self.options.per_round);

        let (slack, first) = (
            SLACK * point.matrix.norm(),
            self.program.rows.len() - self.idle.len(),
        );
        let old = self
            .program
            .rows
            .split_off(first)
            .into_iter()
            .zip(std::mem::take(&mut self.idle));
        let aged = old.map(|(row, idle)| {
            (
                if row.value(&point.matrix) > slack {
                    idle + 1
                } else {
                    0
                },
                row,
            )
        });
        for (idle, row) in aged
            .filter(|(idle, _)| *idle < MAX_IDLE_ROUNDS)
            .chain(cuts.iter().map(|cut| (0, row(cut))))
        {
            self.program.rows.push(row);
            self.idle.push(idle);
        }
        let mut round = CutRound {
            added: cuts.len(),
            ..CutRound::default()
        };
        if self.is_tracing() {
            round.cuts = cuts.iter().take(MAX_TRACED_CUTS).map(Cut::step).collect();
            round.bisections = self.separator.bisections()[bisected..].to_vec();
        }
        Ok(round)
    }

    fn solve(&mut self, mut round: CutRound, monitor: &mut Monitor) -> Result<(), CutsEnd> {
        let solution = self.program.solve(monitor);
        self.bound = self.bound.max(solution.bound);
        if let Some(point) = solution.point {
            (round.bound, round.estimate) = (self.shown(self.bound), self.shown(point.objective));
            if self.is_tracing() && point.matrix.nrows() <= MAX_TRACED_ORDER {
                round.solution = rows(&point.matrix);
            }
            self.rounds.push(round);
            self.point = Some(point);
        }
        match solution.status {
            DnnStatus::Optimal | DnnStatus::Inaccurate => Ok(()),
            DnnStatus::CutOff => Err(CutsEnd::Closed),
            DnnStatus::Infeasible => Err(CutsEnd::Infeasible),
            DnnStatus::Failed(cause) => Err(CutsEnd::Failed { cause }),
            DnnStatus::Stopped(limit) => Err(CutsEnd::Stopped { limit }),
        }
    }
}

/// ⟨K, X⟩ ≥ 0, with the largest entry of K near 1. Since X ≥ 0, rounding up keeps the row valid.
fn row(cut: &Cut) -> Row {
    let entries: Vec<_> = cut
        .entries()
        .filter(|(_, _, entry)| !entry.is_zero())
        .collect();
    let unit = entries
        .iter()
        .map(|(_, _, entry)| entry.abs())
        .max()
        .unwrap_or(Rational::ONE);
    let term = |(i, j, entry): (usize, usize, Rational)| {
        (
            i,
            j,
            -(-entry / &unit).to_f64_below() * if i == j { 1.0 } else { 2.0 },
        )
    };
    Row::new(entries.into_iter().map(term).collect(), 0.0, f64::INFINITY)
}

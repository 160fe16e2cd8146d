//! The default method. The best known value ν is the minimum exactly if Q − νE is copositive,
//! and a violating vector is a better point.

use super::classes::lowest_vertex;
use super::heights::Heights;
use super::low_entries::LowEntries;
use super::relaxation::{Outcome, relax};
use super::{Improvement, StqpReport, face};
use crate::base::exact::least::least_entry;
use crate::base::exact::rounding::on_unit_scale;
use crate::certificate::Step;
use crate::engine::{Membership, Proof, is_copositive_on, padded};
use crate::{Limit, Matrix, Monitor, Progress, Rational};

/// Below these orders the engine is as quick, with steps of format version 1. Above, a step would be too large to check.
const RELAXED_ORDERS: std::ops::RangeInclusive<usize> = 32..=3000;
/// Below this order there is nothing to gain from a core.
const CORE_ORDER: usize = 32;

struct Solver<'a> {
    matrix: &'a Matrix,
    /// Ever better points. There is at least one.
    improvements: Vec<Improvement>,
    rounds: u64,
}

pub(super) fn minimize(matrix: &Matrix, trace: bool, monitor: &mut Monitor<'_>) -> StqpReport {
    let point = lowest_vertex(matrix);
    let start = Improvement {
        value: matrix.form(&point),
        point,
    };
    let mut solver = Solver {
        matrix,
        improvements: vec![start],
        rounds: 0,
    };
    let outcome = solver.solve(monitor);
    let best = solver.best().clone();
    let lower_bound = match outcome {
        Ok(_) => best.value.clone(),
        Err(_) => least_entry(matrix),
    };
    let report = StqpReport::at(
        best,
        lower_bound,
        outcome.as_ref().err().copied(),
        solver.rounds,
    );
    StqpReport {
        improvements: if trace {
            solver.improvements
        } else {
            Vec::new()
        },
        proof: outcome.ok(),
        ..report
    }
}

impl Solver<'_> {
    fn best(&self) -> &Improvement {
        &self.improvements[self.improvements.len() - 1]
    }

    fn solve(&mut self, monitor: &mut Monitor<'_>) -> Result<Proof, Limit> {
        let matrix = self.matrix;
        let low = (matrix.order() >= CORE_ORDER)
            .then(|| LowEntries::collect(matrix))
            .flatten();
        if let Some((i, j)) = low.as_ref().and_then(LowEntries::best_edge) {
            self.offer(
                &padded(matrix.order(), &[i, j], [Rational::ONE, Rational::ONE]),
                monitor,
            )?;
        }
        loop {
            self.rounds += 1;
            let level = self.best().value.clone();
            let core = low.as_ref().map(|low| low.core(matrix, &level));
            // A core with most of the indices saves little, and the relaxation needs them all.
            let core = core
                .filter(|core| {
                    2 * core.len() < matrix.order() || !RELAXED_ORDERS.contains(&matrix.order())
                })
                .unwrap_or_else(|| (0..matrix.order()).collect());
            let upper_bound = Some(level.to_f64());
            let monitor = &mut monitor.translated(|progress| Progress {
                upper_bound,
                ..progress.clone()
            });
            if let Some(proof) = self.round(&core, monitor)? {
                return Ok(proof);
            }
        }
    }

    /// Finds a better point, or proves that there is none: by local search, by the relaxation, or by the engine.
    fn round(&mut self, core: &[usize], monitor: &mut Monitor<'_>) -> Result<Option<Proof>, Limit> {
        let (matrix, order, level) = (self.matrix, self.matrix.order(), self.best().value.clone());
        let heights = Heights::new(matrix, core, &level, monitor)?;
        if let Some(point) = heights.search(monitor)?
            && self.offer(&padded(order, core, point), monitor)?
        {
            return Ok(None);
        }
        if core.len() == order && RELAXED_ORDERS.contains(&order) {
            match relax(matrix, self.best(), &heights, monitor)? {
                Outcome::Optimal(steps) => {
                    return Ok(Some(Proof::of(
                        steps.into_iter().map(|step| Step::Convex(Box::new(step))),
                    )));
                }
                Outcome::Better(point) if self.offer(&point, monitor)? => return Ok(None),
                Outcome::Better(_) | Outcome::Open => {}
            }
        }
        match is_copositive_on(
            &matrix.shifted(core, &level, monitor)?,
            core,
            order,
            monitor,
        )? {
            Membership::Inside(proof) => return Ok(Some(proof)),
            Membership::Outside(x) => {
                // Exact descent is slow, so floats go first.
                if let Some(point) = heights.descend(&on_unit_scale(&x), monitor)?
                    && self.offer(&padded(order, core, point), monitor)?
                {
                    return Ok(None);
                }
                self.offer(&padded(order, core, x), monitor)?;
            }
        }
        Ok(None)
    }

    /// Descends from `x`, and keeps the result if it is the best so far.
    fn offer(&mut self, x: &[Rational], monitor: &mut Monitor<'_>) -> Result<bool, Limit> {
        let settled = face::settle(self.matrix, x, monitor)?;
        let better = settled.value < self.best().value;
        if better {
            self.improvements.push(settled);
        }
        Ok(better)
    }
}

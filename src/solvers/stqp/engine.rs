//! The default method. The best known value ν is the minimum exactly if Q − νE is copositive,
//! and a violating vector is a better point.

use super::classes::lowest_vertex;
use super::low_entries::LowEntries;
use super::{Improvement, StqpReport, face};
use crate::engine::{Membership, Proof, is_copositive_on, padded};
use crate::numeric::descent::{Descent, Multistart};

use crate::base::exact::least::least_entry;
use crate::base::exact::triangle;
use crate::{Limit, Matrix, Monitor, Progress, Rational};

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
    let Improvement { point, value } = solver.best().clone();
    let lower_bound = match outcome {
        Ok(_) => value,
        Err(_) => least_entry(matrix),
    };
    let report = StqpReport::new(
        matrix,
        point,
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
            let core = low.as_ref().map_or_else(
                || (0..matrix.order()).collect(),
                |low| low.core(matrix, &level),
            );
            let shifted = matrix.shifted(&core, &level, monitor)?;
            let upper_bound = Some(level.to_f64());
            let monitor = &mut monitor.translated(|progress| Progress {
                upper_bound,
                ..progress.clone()
            });
            if let Some(point) = search_locally(&shifted, monitor)?
                && self.offer(&padded(matrix.order(), &core, point), monitor)?
            {
                continue;
            }
            match is_copositive_on(&shifted, &core, matrix.order(), monitor)? {
                Membership::Inside(proof) => return Ok(proof),
                Membership::Outside(x) => self.offer(&padded(matrix.order(), &core, x), monitor)?,
            };
        }
    }

    /// Descends from `x`, and keeps the result if it is the best so far.
    fn offer(&mut self, x: &[Rational], monitor: &mut Monitor<'_>) -> Result<bool, Limit> {
        let point = face::settle(self.matrix, x, monitor)?;
        let value = self.matrix.form(&point);
        let better = value < self.best().value;
        if better {
            self.improvements.push(Improvement { point, value });
        }
        Ok(better)
    }
}

/// The lowest point that a short numerical search finds, if its value seems negative.
fn search_locally(
    matrix: &Matrix,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<Rational>>, Limit> {
    let (order, mut floats) = (matrix.order(), matrix.to_floats());
    match floats.amax() {
        largest @ 1e-100..1e100 => floats /= largest,
        _ if triangle(order).all(|(i, j)| matrix.sign(i, j).is_eq()) => return Ok(None),
        _ => floats = matrix.to_unit_floats().0,
    }
    let mut multistart = Multistart::new(
        Descent::new(floats.as_slice(), order, 1.0 - floats.min()),
        0,
    );
    let (mut best, mut best_value, mut descents) = (Vec::new(), -1e-13, 0);
    while descents < 2 || multistart.descent.work < 100 * (order as u64).pow(2) {
        monitor.poll()?;
        if let Some((value, point)) = multistart.step() {
            descents += 1;
            if value < best_value {
                (best, best_value) = (point, value);
            }
        }
    }
    let exact = |(i, x): (usize, f64)| (i, Rational::from((x * 1e12).ceil() as i64));
    let (support, weights): (Vec<usize>, Vec<Rational>) = best.into_iter().map(exact).unzip();
    Ok((!support.is_empty()).then(|| padded(order, &support, weights)))
}

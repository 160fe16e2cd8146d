//! The hunt for a violating vector or a zero: numerical descent proposes, and exact arithmetic decides.

use super::lift::first_indefinite;
use super::scaled::Scaled;
use super::stop::Stop;
use super::witness;
use crate::base::exact::rounding::simplest_near;
use crate::base::exact::{dot, lifting};
use crate::numeric::descent::{Descent, Multistart};
use crate::{Matrix, Monitor, Rational};

/// A local minimum below this is worth an exact look.
const PROMISING: f64 = 1e-10;
/// Values of the scaled form that differ by less than this differ by rounding.
const NOISE: f64 = 1e-14;
/// Just inside the cone, a minimizer is a zero of a nearby matrix plus traces of other indices, below this size.
const TRACE: f64 = 1e-6;
/// The bits of a point that the descent gets right, at best.
const POINT_BITS: i64 = 48;
/// Two fractions with denominators below `SIMPLE_DENOMINATOR` lie ten times `RATIO_ERROR` apart.
const RATIO_ERROR: f64 = 1e-9;
const SIMPLE_DENOMINATOR: u32 = 10_000;
/// The work between two looks at the monitor.
const POLL_WORK: u64 = 200_000;
/// On a larger support than this, p-adic lifting is faster than elimination.
const LARGEST_ELIMINATED: usize = 32;
const LIFTING_TRIES: usize = 3;
/// The most zeros that are collected.
const MOST_ZEROS: usize = 4;

pub(super) struct Hunt<'a> {
    matrix: &'a Matrix,
    scaled: &'a Scaled,
    multistart: Multistart<'a>,
    allowance: u64,
    pub(super) best_value: f64,
    /// The lowest point so far, largest entry first.
    pub(super) best_point: Vec<(usize, f64)>,
    pub(super) zeros: Vec<Vec<Rational>>,
    examined: Vec<Vec<usize>>,
}

impl<'a> Hunt<'a> {
    pub(super) fn new(matrix: &'a Matrix, scaled: &'a Scaled) -> Self {
        let lowest = |i: usize| {
            scaled
                .row(i)
                .iter()
                .fold(0.0, |least, &entry| entry.min(least))
        };
        let (start, least) = (0..scaled.order)
            .map(|i| (i, lowest(i)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default();
        let multistart = Multistart::new(
            Descent::new(scaled.values(), scaled.order, 1.0 - least),
            start,
        );
        let (best_point, zeros, examined) = Default::default();
        Self {
            matrix,
            scaled,
            multistart,
            allowance: 0,
            best_value: f64::INFINITY,
            best_point,
            zeros,
            examined,
        }
    }

    /// Goes on for about `work` nanoseconds. A violation stops it.
    pub(super) fn run(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        self.allowance += work;
        let mut polled = self.multistart.descent.work;
        while self.multistart.descent.work < self.allowance {
            if let Some((value, point)) = self.multistart.step() {
                if value < self.best_value - NOISE {
                    (self.best_value, self.best_point) = (value, point.clone());
                }
                if value < PROMISING {
                    self.examine(value, &point, monitor)?;
                }
            }
            if self.multistart.descent.work > polled + POLL_WORK {
                polled = self.multistart.descent.work;
                monitor.poll()?;
            }
        }
        Ok(())
    }

    pub(super) fn complete_first_descent(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        while self.best_point.is_empty() {
            monitor.poll()?;
            self.run(POLL_WORK, monitor)?;
        }
        Ok(())
    }

    /// The support of the lowest point so far, largest entry first, without its traces.
    pub(super) fn best_support(&self) -> Vec<usize> {
        let entries = self.best_point.iter().filter(|&&(_, x)| x > TRACE);
        entries.map(|&(i, _)| i).collect()
    }

    fn examine(
        &mut self,
        value: f64,
        point: &[(usize, f64)],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        let mut support: Vec<usize> = point.iter().map(|&(i, _)| i).collect();
        support.sort_unstable();
        if self.examined.contains(&support) || (self.zeros.len() >= MOST_ZEROS && value > -NOISE) {
            return Ok(());
        }
        self.multistart.descent.work += 300 * support.len().pow(2) as u64;
        self.examined.push(support);

        let rounded = self.scaled.unscaled(point, POINT_BITS);
        let found = if self.matrix.form(&rounded).is_negative() {
            Some(rounded)
        } else if let Some(simple) =
            simple_ratios(&rounded).filter(|x| !self.matrix.form(x).is_positive())
        {
            Some(simple)
        } else if point.len() > LARGEST_ELIMINATED {
            self.solve_by_lifting(point, monitor)?
        } else {
            self.solve(point, monitor)?
        };
        if let Some(found) = found {
            self.zeros.push(witness::require_zero(self.matrix, found)?);
        }
        Ok(())
    }

    /// Pivots through the support until a diagonal entry is not positive, and returns its lift if that is nonnegative.
    fn solve(
        &mut self,
        point: &[(usize, f64)],
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Rational>>, Stop> {
        let support: Vec<usize> = point.iter().map(|&(i, _)| i).collect();
        let lift = first_indefinite(
            &self.matrix.principal(&support),
            &mut self.multistart.descent.work,
            monitor,
        )?;
        Ok(lift
            .filter(|u| !u.iter().any(Rational::is_negative))
            .map(|u| witness::padded(self.matrix.order(), &support, u)))
    }

    /// The same for a large support: the vector that minimizes the form given its largest entry, if it is nonnegative
    /// and its value is not positive. Indices that come out negative were traces, and it tries again without them.
    fn solve_by_lifting(
        &mut self,
        point: &[(usize, f64)],
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Rational>>, Stop> {
        let (matrix, largest) = (self.matrix, point[0].0);
        let mut others: Vec<usize> = point[1..].iter().map(|&(i, _)| i).collect();
        for _ in 0..LIFTING_TRIES {
            self.multistart.descent.work += 10 * (others.len() as u64).pow(3);
            let equation = |&i: &usize| {
                let coefficients = others.iter().map(|&j| matrix.get(i, j));
                coefficients.chain([-matrix.get(i, largest)]).collect()
            };
            let Some(solution) = lifting::solve(others.iter().map(equation), monitor)? else {
                break;
            };
            let entries = solution.numerators.into_iter().map(Rational::integer);
            let mut u = witness::padded(matrix.order(), &others, entries);
            u[largest] = Rational::integer(solution.denominator);
            if !u.iter().any(Rational::is_negative) {
                // Au vanishes at the other indices, so this has the sign of the value.
                let slope = dot(&matrix.row(largest), &u);
                return Ok((!slope.is_positive()).then_some(u));
            }
            others.retain(|&i| u[i].is_positive());
        }
        Ok(None)
    }
}

/// The vector whose ratios to the largest entry are the simplest fractions near those of `x`, if they are simple.
fn simple_ratios(x: &[Rational]) -> Option<Vec<Rational>> {
    let largest = x.iter().max().filter(|largest| largest.is_positive())?;
    let simple = |entry: &Rational| {
        simplest_near((entry / largest).to_f64(), RATIO_ERROR)
            .filter(|ratio| *ratio.denominator() < SIMPLE_DENOMINATOR.into())
    };
    x.iter().map(simple).collect()
}

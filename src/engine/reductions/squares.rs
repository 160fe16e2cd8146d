//! Subtracts a sum of squares that leaves a nonnegative matrix, or nearly so.
//!
//! On the boundary the squares must vanish at the known zeros, and on their supports a thin semidefinite part stays behind.
//! The floats only propose. The remainder is computed exactly and has to be proved like any other matrix.

use dashu_int::IBig;
use nalgebra::{DMatrix, DVector};

use super::Reduction;
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::common_denominator;
use crate::base::exact::triangle;
use crate::certificate::Step;
use crate::engine::block::Block;
use crate::engine::hunt::Hunt;
use crate::engine::scaled::Wide;
use crate::engine::splitting::{FIRST_FLOOR, ROUNDING, Split, Splitting};
use crate::numeric::cholesky::cholesky;
use crate::{Limit, Matrix, Monitor, Rational};

/// The bits to which the factor is rounded.
const BITS: i64 = 40;
/// Products of integers this short add up within 128 bits, at any order.
const SHORT: u64 = 1 << 56;
/// The slack of the entries outside the zeros' supports, to begin with. Several zeros need more, since a split then
/// only comes near to its bound.
const SLACK_FOR_ONE_ZERO: f64 = 1e-4;
const SLACK_FOR_SEVERAL: f64 = 1e-2;
/// After a stall the slack shrinks by this factor, down to the least that still survives rounding.
const SHRINKING: f64 = 0.01;
const LEAST_SLACK: f64 = 100.0 * ROUNDING;

/// What the squares are to leave behind.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// Any positive matrix.
    Positive,
    /// This level in every entry. It is the hunt's lowest value, whose point thereby becomes a zero. A low value
    /// would otherwise leave the splitting too little room.
    Level(f64),
    /// This slack outside the supports of the zeros, and half that share of the entries within.
    Slack(f64),
}

pub(crate) struct Squares<'a> {
    block: Block<'a>,
    /// The number of zeros, and the equations that make a linear form vanish at them.
    zeros: usize,
    vanishing: Echelon,
    aim: Aim,
    splitting: Splitting,
}

impl<'a> Squares<'a> {
    pub(crate) fn new(block: Block<'a>, hunt: &Hunt<'_>) -> Self {
        let square: f64 = hunt.best_point.iter().map(|(_, x)| x * x).sum();
        let aim = match hunt.zeros.len() {
            0 if (2.0 * ROUNDING..FIRST_FLOOR * square).contains(&hunt.best_value) => {
                Aim::Level(hunt.best_value)
            }
            0 => Aim::Positive,
            1 => Aim::Slack(SLACK_FOR_ONE_ZERO),
            _ => Aim::Slack(SLACK_FOR_SEVERAL),
        };
        Self::aiming(aim, block, hunt)
    }

    fn aiming(aim: Aim, block: Block<'a>, hunt: &Hunt<'_>) -> Self {
        let order = block.matrix.order();
        let bound = DMatrix::from_column_slice(order, order, block.scaled.values());
        let splitting = match aim {
            Aim::Positive => Splitting::new(bound, Vec::new(), 2.0 * ROUNDING),
            Aim::Level(level) => {
                let mut point = DVector::zeros(order);
                hunt.best_point.iter().for_each(|&(i, x)| point[i] = x);
                Splitting::new(bound.add_scalar(-level), vec![point], 0.0)
            }
            Aim::Slack(slack) => {
                let zeros = hunt.zeros.iter().map(|zero| scaled_zero(block, zero));
                Splitting::new(bound, zeros.collect(), slack)
            }
        };
        let mut vanishing = Echelon::new(order);
        for zero in &hunt.zeros {
            vanishing.add_homogeneous(zero.clone());
        }
        Self {
            block,
            zeros: hunt.zeros.len(),
            vanishing,
            aim,
            splitting,
        }
    }

    /// Starts again if the hunt has found something new, or with a lower aim if this one seems out of reach.
    pub(crate) fn update(&mut self, hunt: &Hunt<'_>) {
        let is_stalled = self.splitting.stalls > 0;
        *self = match self.aim {
            _ if self.zeros != hunt.zeros.len() => Self::new(self.block, hunt),
            Aim::Level(level) if level != hunt.best_value => Self::new(self.block, hunt),
            Aim::Level(_) if is_stalled => Self::aiming(Aim::Positive, self.block, hunt),
            Aim::Slack(slack) if is_stalled && slack > 2.0 * LEAST_SLACK => {
                Self::aiming(Aim::Slack(slack * SHRINKING), self.block, hunt)
            }
            _ => return,
        };
    }

    pub(crate) fn is_hopeless(&self) -> bool {
        self.splitting.is_hopeless()
    }

    /// One step of the splitting. Once its squares look good enough, subtracts them.
    pub(crate) fn step(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Reduction>, Limit> {
        let kept = match self.aim {
            Aim::Slack(slack) => 1.0 - slack / 2.0,
            Aim::Positive | Aim::Level(_) => 1.0,
        };
        match self.splitting.step(monitor)? {
            Some(split) if self.leaves_enough(&split, kept, monitor)? => {
                self.subtract(&split, kept, monitor).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Is the remainder positive outside the zeros' supports, and on them definite apart from the zeros themselves?
    fn leaves_enough(
        &self,
        split: &Split,
        kept: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Limit> {
        let order = self.block.matrix.order();
        let is_tight = |i: usize, j: usize| self.zeros > 0 && self.splitting.tight[(j, i)];
        let left =
            |i: usize, j: usize| self.block.scaled.row(i)[j] - kept * split.semidefinite[(j, i)];
        if !triangle(order).all(|(i, j)| is_tight(i, j) || left(i, j) > ROUNDING) {
            return Ok(false);
        }
        let is_pivot = |i: usize| self.vanishing.equations().any(|(pivot, _)| pivot == i);
        let inner: Vec<usize> = (0..order)
            .filter(|&i| is_tight(i, i) && !is_pivot(i))
            .collect();
        let factor = cholesky(
            inner.len(),
            |a, b| left(inner[a], inner[b]),
            ROUNDING,
            monitor,
        )?;
        Ok(factor.is_some_and(|factor| factor.pivots.len() == inner.len()))
    }

    /// Rounds the factor to integers that vanish exactly at the zeros, and subtracts their squares.
    fn subtract(
        &self,
        split: &Split,
        kept: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Reduction, Limit> {
        let (order, scales) = (self.block.matrix.order(), &self.block.scaled.scales);
        let magnitudes = scales.iter().filter_map(|scale| scale.magnitude());
        let shift = BITS + magnitudes.max().unwrap_or(0);
        let grid = IBig::from(common_denominator(
            self.vanishing.equations().flat_map(|(_, zero)| zero),
        ));
        let mut rows = Vec::new();
        for k in 0..split.factor.pivots.len() {
            monitor.poll()?;
            let rounded = |(row, scale): (&Vec<f64>, &Wide)| {
                let entry = row.get(k).map_or(0.0, |entry| entry * kept.sqrt());
                Rational::integer(scale.recip().rounded(entry, shift) * &grid)
            };
            let guess = split.factor.rows.iter().zip(scales).map(rounded).collect();
            rows.push(self.vanishing.solution_near(guess));
        }
        let power = Rational::integer(IBig::ONE << (2 * shift.unsigned_abs()) as usize);
        let weight = if shift < 0 {
            power
        } else {
            Rational::ONE / power
        } / Rational::integer(&grid * &grid);
        Ok(Reduction {
            matrix: remainder(self.block.matrix, &weight, &rows, monitor)?,
            labels: self.block.labels.to_vec(),
            work: 5 * (order * order * rows.len()) as u64,
            step: Step::Squares { weight, rows },
        })
    }
}

/// The zero in the scaled coordinates, with a largest entry near 1.
fn scaled_zero(block: Block<'_>, zero: &[Rational]) -> DVector<f64> {
    let entries = zero.iter().zip(&block.scaled.scales);
    let wide: Vec<Wide> = entries
        .map(|(z, &d)| Wide::from_rational(z).over(d))
        .collect();
    let top = wide.iter().filter_map(|entry| entry.magnitude()).max();
    DVector::from_fn(zero.len(), |i, _| wide[i].clamped(-top.unwrap_or(0)))
}

/// A − w Σ llᵀ for the integer `rows` l. It is kept times the weight's denominator, which saves a gcd for each entry.
fn remainder(
    matrix: &Matrix,
    weight: &Rational,
    rows: &[Vec<Rational>],
    monitor: &mut Monitor<'_>,
) -> Result<Matrix, Limit> {
    let short = |entry: &Rational| {
        let word = i64::try_from(entry.numerator()).ok();
        word.filter(|word| word.unsigned_abs() < SHORT)
    };
    let columns: Vec<Option<Vec<i64>>> = (0..matrix.order())
        .map(|i| rows.iter().map(|row| short(&row[i])).collect())
        .collect();
    let square = |i: usize, j: usize| -> IBig {
        if let (Some(left), Some(right)) = (&columns[i], &columns[j]) {
            let terms = left.iter().zip(right);
            let sum: i128 = terms.map(|(&a, &b)| i128::from(a) * i128::from(b)).sum();
            return sum.into();
        }
        let terms = rows
            .iter()
            .map(|row| row[i].numerator() * row[j].numerator());
        terms.sum()
    };
    let denominator = Rational::integer(weight.denominator().clone());
    let mut remainder = Matrix::zeros(matrix.order());
    for i in 0..matrix.order() {
        monitor.poll()?;
        for j in 0..=i {
            let subtracted = Rational::integer(square(i, j) * weight.numerator());
            remainder.set(i, j, matrix.get(i, j) * &denominator - subtracted);
        }
    }
    Ok(remainder)
}

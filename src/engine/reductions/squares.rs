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
use crate::numeric::cholesky::{Cholesky, cholesky};
use crate::numeric::kernels::Kernels;
use crate::{Graph, Limit, Matrix, Monitor, Rational};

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
/// A level is given up at this drift or after so many stalls. Any positive remainder may still be within reach.
const LEVEL_DRIFT: f64 = 1.0;
const LEVEL_STALLS: u32 = 40;
/// Squares in floats can prove a least value above this.
pub(crate) const CLEAR_VALUE: f64 = 2.0 * ROUNDING;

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

impl Aim {
    fn first(hunt: &Hunt<'_>) -> Self {
        let square: f64 = hunt.best_point.iter().map(|(_, x)| x * x).sum();
        match hunt.zeros.len() {
            0 if (CLEAR_VALUE..FIRST_FLOOR * square).contains(&hunt.best_value) => {
                Self::Level(hunt.best_value)
            }
            0 => Self::Positive,
            1 => Self::Slack(SLACK_FOR_ONE_ZERO),
            _ => Self::Slack(SLACK_FOR_SEVERAL),
        }
    }
}

pub(crate) struct Squares<'a> {
    block: Block<'a>,
    /// The number of zeros, and the equations that make a linear form vanish at them.
    zeros: usize,
    vanishing: Echelon,
    /// The hunt's lowest value when it was last seen, and its point while its tangent has not been tried.
    value: f64,
    untried_point: Option<Vec<(usize, f64)>>,
    aim: Aim,
    splitting: Splitting,
}

impl<'a> Squares<'a> {
    pub(crate) fn new(block: Block<'a>, hunt: &Hunt<'_>) -> Self {
        Self::aiming(Aim::first(hunt), block, hunt)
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
            value: f64::INFINITY,
            untried_point: None,
            aim,
            splitting,
        }
    }

    /// Starts again if the hunt has found something new, or with a lower aim if this one seems out of reach.
    pub(crate) fn update(&mut self, hunt: &Hunt<'_>) {
        let is_lower = self.zeros == 0 && self.value != hunt.best_value;
        let (stalls, drift) = (self.splitting.stalls, self.splitting.drift);
        let aim = match (self.aim, Aim::first(hunt)) {
            (_, first) if self.zeros != hunt.zeros.len() => Some(first),
            (_, first @ Aim::Level(_)) if is_lower => Some(first),
            (Aim::Level(_), _) if drift > LEVEL_DRIFT || stalls > LEVEL_STALLS => {
                Some(Aim::Positive)
            }
            (Aim::Slack(slack), _) if stalls > 0 && slack > 2.0 * LEAST_SLACK => {
                Some(Aim::Slack(slack * SHRINKING))
            }
            _ => None,
        };
        if let Some(aim) = aim {
            *self = Self::aiming(aim, self.block, hunt);
        }
        if is_lower && hunt.zeros.is_empty() && hunt.best_value > CLEAR_VALUE {
            self.untried_point = Some(hunt.best_point.clone());
        }
        self.value = hunt.best_value;
    }

    pub(crate) fn is_hopeless(&self) -> bool {
        self.splitting.is_hopeless()
    }

    /// One step of the splitting. Once its squares look good enough, subtracts them.
    pub(crate) fn step(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Reduction>, Limit> {
        if let Some(point) = self.untried_point.take()
            && let Some(factor) = self.beside_tangent(&point, monitor)?
        {
            return self.subtract(&factor, 1.0, monitor).map(Some);
        }
        let kept = match self.aim {
            Aim::Slack(slack) => 1.0 - slack / 2.0,
            Aim::Positive | Aim::Level(_) => 1.0,
        };
        match self.splitting.step(monitor)? {
            Some(split) if self.leaves_enough(&split, kept, monitor)? => {
                self.subtract(&split.factor, kept, monitor).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// If A is semidefinite, its minimizer x with the value ν has g = Ax ≥ ν, and A − ggᵀ/ν is semidefinite too.
    /// Its factor leaves at least ν in each entry, which also makes up for some noise in A. This needs no iteration.
    fn beside_tangent(
        &self,
        point: &[(usize, f64)],
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Cholesky>, Limit> {
        let (scaled, kernels) = (self.block.scaled, Kernels::new());
        let mut gradient = vec![0.0; scaled.order];
        for &(i, x) in point {
            kernels.add(&mut gradient, x / self.value.sqrt(), scaled.row(i));
        }
        let entry = |i: usize, j: usize| scaled.row(j)[i] - gradient[i] * gradient[j];
        let Some(factor) = cholesky(scaled.order, entry, self.value / 2.0, monitor)? else {
            return Ok(None);
        };
        for (i, row) in factor.rows.iter().enumerate() {
            monitor.poll()?;
            if !(0..=i).all(|j| scaled.row(i)[j] - kernels.dot(row, &factor.rows[j]) > ROUNDING) {
                return Ok(None);
            }
        }
        Ok(Some(factor))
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
        // Only positive entries join the groups of overlapping supports, so each group can be proved alone.
        let mut groups = vec![0; order];
        for (number, group) in Graph::from_fn(order, is_tight)
            .components()
            .iter()
            .enumerate()
        {
            group.iter().for_each(|&i| groups[i] = number);
        }
        let within = |a: usize, b: usize| {
            f64::from(groups[inner[a]] == groups[inner[b]]) * left(inner[a], inner[b])
        };
        let factor = cholesky(inner.len(), within, ROUNDING, monitor)?;
        Ok(factor.is_some_and(|factor| factor.pivots.len() == inner.len()))
    }

    /// Rounds the factor to integers that vanish exactly at the zeros, and subtracts their squares.
    fn subtract(
        &self,
        factor: &Cholesky,
        kept: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Reduction, Limit> {
        let scales = &self.block.scaled.scales;
        let magnitudes = scales.iter().filter_map(|scale| scale.magnitude());
        let shift = BITS + magnitudes.max().unwrap_or(0);
        let grid = IBig::from(common_denominator(
            self.vanishing.equations().flat_map(|(_, zero)| zero),
        ));
        let mut rows = Vec::new();
        for k in 0..factor.pivots.len() {
            monitor.poll()?;
            let rounded = |(row, scale): (&Vec<f64>, &Wide)| {
                let entry = row.get(k).map_or(0.0, |entry| entry * kept.sqrt());
                Rational::integer(scale.recip().rounded(entry, shift) * &grid)
            };
            let guess = factor.rows.iter().zip(scales).map(rounded).collect();
            rows.push(self.vanishing.solution_near(guess));
        }
        let power = Rational::integer(IBig::ONE << (2 * shift.unsigned_abs()) as usize);
        let weight = if shift < 0 {
            power
        } else {
            Rational::ONE / power
        } / Rational::integer(&grid * &grid);
        reduction(self.block, weight, rows, monitor)
    }
}

/// Subtracts `weight` times the square of each integer row.
pub(super) fn reduction(
    block: Block<'_>,
    weight: Rational,
    rows: Vec<Vec<Rational>>,
    monitor: &mut Monitor<'_>,
) -> Result<Reduction, Limit> {
    Ok(Reduction {
        matrix: remainder(block.matrix, &weight, &rows, monitor)?,
        labels: block.labels.to_vec(),
        work: 5 * (block.matrix.order().pow(2) as u64) * rows.len() as u64,
        step: Step::Squares { weight, rows },
    })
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

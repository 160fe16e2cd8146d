//! The form's height above a level, in floating point, and the local search on it.

use dashu_base::BitTest;
use dashu_int::IBig;
use nalgebra::DMatrix;

use crate::base::exact::triangle;
use crate::numeric::descent::{Descent, Multistart};
use crate::{Limit, Matrix, Monitor, Rational};

/// If Q − νE is smaller than this share of ν, subtracting in floats loses too many digits.
const CANCELLATION: f64 = 1e-3;
/// Entries of these sizes neither overflow nor underflow on the way.
const FLOAT_RANGE: std::ops::Range<f64> = 1e-100..1e100;
/// A point must be this far below the level to be worth an exact look.
const CLEARLY_BELOW: f64 = -1e-13;
/// The local search does this much work for each entry, and at least two descents.
const WORK_PER_ENTRY: u64 = 100;
/// Taking in a start cannot be interrupted, so it has at most so many entries.
const LARGEST_START: usize = 300;
/// A point of the simplex is rounded up to multiples of one over this.
const GRID: f64 = 1e12;

/// A principal submatrix of Q − νE, in multiples of `unit`, a power of two that makes its largest entry about 1.
pub(super) struct Heights {
    pub(super) floats: DMatrix<f64>,
    pub(super) unit: Rational,
}

impl Heights {
    pub(super) fn new(
        matrix: &Matrix,
        indices: &[usize],
        level: &Rational,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Limit> {
        let (order, near) = (indices.len(), level.to_f64());
        let mut floats = DMatrix::zeros(order, order);
        for (a, &i) in indices.iter().enumerate() {
            monitor.poll()?;
            for (b, &j) in indices[..=a].iter().enumerate() {
                floats[(b, a)] = matrix.approximate(i, j) - near;
            }
        }
        floats.fill_lower_triangle_with_upper_triangle();
        let largest = floats.amax();
        if FLOAT_RANGE.contains(&largest) && largest > CANCELLATION * near.abs() {
            let unit = power_of_two_near(&Rational::from_f64(largest).unwrap_or_default());
            floats /= unit.to_f64();
            return Ok(Self { floats, unit });
        }
        let shifted = matrix.shifted(indices, level, monitor)?;
        let unit = power_of_two_near(&shifted.unit());
        for (a, b) in triangle(order) {
            monitor.poll()?;
            floats[(b, a)] = (shifted.get(a, b) / &unit).to_f64();
        }
        floats.fill_lower_triangle_with_upper_triangle();
        Ok(Self { floats, unit })
    }

    /// The lowest point that a short search finds, if it seems below the level.
    pub(super) fn search(&self, monitor: &mut Monitor<'_>) -> Result<Option<Vec<Rational>>, Limit> {
        let order = self.floats.nrows();
        if order == 0 || self.floats.min() >= 0.0 {
            return Ok(None);
        }
        let mut multistart = Multistart::new(self.descent(), 0);
        let (mut best, mut best_value, mut descents) = (None, CLEARLY_BELOW, 0);
        while descents < 2 || multistart.descent.work < WORK_PER_ENTRY * (order as u64).pow(2) {
            monitor.poll()?;
            if let Some((value, point)) = multistart.step() {
                descents += 1;
                if value < best_value {
                    (best, best_value) = (Some(point), value);
                }
            }
        }
        Ok(best.map(|point| self.rounded(point)))
    }

    /// The local minimizer that the largest entries of `start` lead to, if it seems below the level.
    pub(super) fn descend(
        &self,
        start: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Rational>>, Limit> {
        let (mut start, mut places): (_, Vec<usize>) = (start.to_vec(), (0..start.len()).collect());
        places.sort_by(|&i, &j| start[j].total_cmp(&start[i]));
        places
            .iter()
            .skip(LARGEST_START)
            .for_each(|&i| start[i] = 0.0);
        let mut descent = self.descent();
        descent.start_at(&start);
        while descent.step() {
            monitor.poll()?;
        }
        Ok((descent.value() < CLEARLY_BELOW).then(|| self.rounded(descent.point())))
    }

    fn descent(&self) -> Descent<'_> {
        Descent::new(
            self.floats.as_slice(),
            self.floats.nrows(),
            1.0 - self.floats.min(),
        )
    }

    fn rounded(&self, point: Vec<(usize, f64)>) -> Vec<Rational> {
        let mut dense = vec![Rational::ZERO; self.floats.nrows()];
        for (i, x) in point {
            dense[i] = Rational::from((x * GRID).ceil() as i64);
        }
        dense
    }
}

/// Within a factor of 2 of a positive number.
fn power_of_two_near(number: &Rational) -> Rational {
    Rational::ratio(
        IBig::ONE << number.numerator().bit_len(),
        IBig::ONE << number.denominator().bit_len(),
    )
}

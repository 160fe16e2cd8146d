//! Exact symmetric matrices.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use nalgebra::DMatrix;

use super::Rational;
use super::integers::{bytes, bytes_of_length, check_bytes};
use super::rounding::{common_denominator, include_denominator};
use crate::{Error, Limit, Monitor};

/// The largest order that any job accepts.
pub(crate) const MAX_ORDER: usize = if cfg!(target_arch = "wasm32") {
    3_000
} else {
    10_000
};

/// A fraction in lowest terms. A zero denominator makes the numerator an index into `large`.
/// That is a third of the size of a `Rational`, so order 10,000 takes 800 MB.
#[derive(Clone, Copy)]
struct Entry {
    numerator: i64,
    denominator: u64,
}

/// A symmetric matrix of exact rationals. Its indices count from 0. In JSON it is a list of rows.
#[derive(Clone)]
pub struct Matrix {
    order: usize,
    /// The lower triangle, row by row.
    entries: Vec<Entry>,
    large: Vec<Rational>,
}

/// The places (row, column) of the lower triangle, row by row.
pub(crate) fn triangle(order: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..order).flat_map(|row| (0..=row).map(move |column| (row, column)))
}

/// Where an entry or its mirror image comes in [`triangle`].
pub(crate) fn position(row: usize, column: usize) -> usize {
    let (long, short) = (row.max(column), row.min(column));
    long * (long + 1) / 2 + short
}

impl Matrix {
    /// The zero matrix.
    pub fn zeros(order: usize) -> Self {
        let entries = vec![
            Entry {
                numerator: 0,
                denominator: 1
            };
            position(order, 0)
        ];
        Self {
            order,
            entries,
            large: Vec::new(),
        }
    }

    /// Calls `entry(row, column)` once for each `column <= row`, row by row, and mirrors it.
    pub fn from_fn(order: usize, mut entry: impl FnMut(usize, usize) -> Rational) -> Self {
        let mut matrix = Self::zeros(order);
        for row in 0..order {
            for column in 0..=row {
                matrix.set(row, column, entry(row, column));
            }
        }
        matrix
    }

    /// The same, for an order at which one pass takes long enough to need stopping.
    pub(crate) fn try_from_fn(
        order: usize,
        monitor: &mut Monitor<'_>,
        mut entry: impl FnMut(usize, usize) -> Rational,
    ) -> Result<Self, Limit> {
        let mut matrix = Self::zeros(order);
        for row in 0..order {
            if row > 100 {
                monitor.poll()?;
            }
            (0..=row).for_each(|column| matrix.set(row, column, entry(row, column)));
        }
        Ok(matrix)
    }

    /// The matrix with these rows, which must be square and symmetric.
    ///
    /// # Errors
    ///
    /// The rows do not form a square, or two mirrored entries differ.
    pub fn from_rows<T: Clone + Into<Rational>>(rows: &[impl AsRef<[T]>]) -> Result<Self, Error> {
        let order = rows.len();
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != order) {
            let (number, length) = (row + 1, rows[row].as_ref().len());
            return Err(Error::new(format!(
                "the matrix is not square: it has {order} rows, and row {number} has {length} entries"
            )));
        }
        let entry = |row: usize, column: usize| rows[row].as_ref()[column].clone().into();
        for row in 0..order {
            if let Some(column) = (0..row).find(|&column| entry(row, column) != entry(column, row))
            {
                let (i, j) = (row + 1, column + 1);
                return Err(Error::new(format!(
                    "the matrix is not symmetric: entries ({i}, {j}) and ({j}, {i}) differ"
                )));
            }
        }
        Ok(Self::from_fn(order, entry))
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        self.order
    }

    /// One entry. Panics if an index is out of range.
    pub fn get(&self, row: usize, column: usize) -> Rational {
        match self.entries[position(row, column)] {
            Entry {
                numerator,
                denominator: 0,
            } => self.large[numerator as usize].clone(),
            Entry {
                numerator,
                denominator: 1,
            } => numerator.into(),
            Entry {
                numerator,
                denominator,
            } => Rational::ratio(numerator, denominator),
        }
    }

    /// Sets an entry and its mirror image. Panics if an index is out of range.
    pub fn set(&mut self, row: usize, column: usize, value: Rational) {
        let entry = &mut self.entries[position(row, column)];
        if entry.denominator == 0 {
            self.large[entry.numerator as usize] = value;
        } else if let (Ok(numerator), Ok(denominator)) =
            (value.numerator().try_into(), value.denominator().try_into())
        {
            *entry = Entry {
                numerator,
                denominator,
            };
        } else {
            *entry = Entry {
                numerator: self.large.len() as i64,
                denominator: 0,
            };
            self.large.push(value);
        }
    }

    /// Sets an entry to a fraction that is in lowest terms already.
    pub(crate) fn set_small(
        &mut self,
        row: usize,
        column: usize,
        numerator: i64,
        denominator: u64,
    ) {
        self.entries[position(row, column)] = Entry {
            numerator,
            denominator,
        };
    }

    /// An entry's numerator and denominator, if it is stored in two machine words.
    pub(crate) fn small(&self, row: usize, column: usize) -> Option<(i64, u64)> {
        let Entry {
            numerator,
            denominator,
        } = self.entries[position(row, column)];
        (denominator != 0).then_some((numerator, denominator))
    }

    /// An entry's numerator and denominator, without the gcd that a `Rational` costs.
    fn parts(&self, row: usize, column: usize) -> (IBig, UBig) {
        match self.small(row, column) {
            Some((numerator, denominator)) => (numerator.into(), denominator.into()),
            None => self.get(row, column).0.into_parts(),
        }
    }

    /// All the rows.
    pub fn rows(&self) -> Vec<Vec<Rational>> {
        (0..self.order).map(|row| self.row(row)).collect()
    }

    pub(crate) fn row(&self, row: usize) -> Vec<Rational> {
        (0..self.order)
            .map(|column| self.get(row, column))
            .collect()
    }

    /// The value xᵀAx. Panics if `x` is longer than the order.
    pub fn form(&self, x: &[Rational]) -> Rational {
        let support: Vec<usize> = (0..x.len()).filter(|&i| !x[i].is_zero()).collect();
        if let Some(value) = self.form_in_words(x, &support) {
            return Rational::integer(value);
        }
        // Over a common denominator, no sum needs the gcd of two long numbers.
        let scale = Rational::integer(common_denominator(x));
        let x: Vec<Rational> = x.iter().map(|entry| entry * &scale).collect();
        let row_times_x = |i: usize| {
            support
                .iter()
                .filter(|&&j| self.sign(i, j).is_ne())
                .map(|&j| self.get(i, j) * &x[j])
                .sum::<Rational>()
        };
        let terms = support.iter().map(|&i| row_times_x(i) * &x[i]);
        terms.sum::<Rational>() / (&scale * &scale)
    }

    /// The value of the form, if everything is an integer and nothing overflows.
    fn form_in_words(&self, x: &[Rational], support: &[usize]) -> Option<i128> {
        let word = |i: usize| {
            i64::try_from(x[i].numerator())
                .ok()
                .filter(|_| x[i].denominator().is_one())
                .map(i128::from)
        };
        support.iter().try_fold(0_i128, |value, &i| {
            let row = support.iter().try_fold(0_i128, |sum, &j| {
                let (entry, 1) = self.small(i, j)? else {
                    return None;
                };
                sum.checked_add(i128::from(entry) * word(j)?)
            });
            value.checked_add(row?.checked_mul(word(i)?)?)
        })
    }

    /// How an entry compares with 0.
    pub(crate) fn sign(&self, row: usize, column: usize) -> Ordering {
        match self.entries[position(row, column)] {
            Entry {
                numerator,
                denominator: 0,
            } => self.large[numerator as usize].cmp(&Rational::ZERO),
            Entry { numerator, .. } => numerator.cmp(&0),
        }
    }

    /// An entry as a float, within three roundings unless it is outside the range of `f64`.
    pub(crate) fn approximate(&self, row: usize, column: usize) -> f64 {
        self.small_entry(row, column)
            .unwrap_or_else(|| self.get(row, column).to_f64())
    }

    /// An entry as a float, within three roundings, if its numerator and denominator are machine words.
    pub(crate) fn small_entry(&self, row: usize, column: usize) -> Option<f64> {
        let Entry {
            numerator,
            denominator,
        } = self.entries[position(row, column)];
        (denominator != 0).then(|| numerator as f64 / denominator as f64)
    }

    /// Every entry as by [`Self::approximate`].
    pub(crate) fn to_floats(&self) -> DMatrix<f64> {
        DMatrix::from_fn(self.order, self.order, |row, column| {
            self.approximate(row, column)
        })
    }

    /// The largest magnitude of an entry, or 1 if all are 0.
    pub(crate) fn unit(&self) -> Rational {
        let largest = triangle(self.order)
            .map(|(row, column)| self.get(row, column).abs())
            .max();
        largest
            .filter(Rational::is_positive)
            .unwrap_or(Rational::ONE)
    }

    /// The entries divided by [`Self::unit`], so that none overflows, and that unit.
    pub(crate) fn to_unit_floats(&self) -> (DMatrix<f64>, Rational) {
        let unit = self.unit();
        (
            Self::from_fn(self.order, |row, column| self.get(row, column) / &unit).to_floats(),
            unit,
        )
    }

    /// The matrix xxᵀ.
    pub(crate) fn outer(x: &[Rational]) -> Self {
        Self::from_fn(x.len(), |row, column| &x[row] * &x[column])
    }

    /// The sum of the products of corresponding entries.
    pub(crate) fn inner(&self, other: &Self) -> Rational {
        self.inner_terms(other).sum()
    }

    /// The terms of [`Self::inner`], one for each place of the lower triangle.
    pub(crate) fn inner_terms(&self, other: &Self) -> impl Iterator<Item = Rational> {
        triangle(self.order).map(|(i, j)| {
            self.get(i, j) * other.get(i, j) * Rational::from(if i == j { 1 } else { 2 })
        })
    }

    /// The lower triangle times its least common denominator, row by row, and that denominator.
    /// It can be far larger than the matrix itself.
    pub(crate) fn to_integers(
        &self,
        monitor: &mut Monitor<'_>,
    ) -> Result<(Vec<IBig>, IBig), Limit> {
        let nonzero =
            || triangle(self.order()).filter(|&(row, column)| self.sign(row, column).is_ne());
        let (count, mut denominator) = (nonzero().count(), UBig::ONE);
        for (row, column) in nonzero() {
            include_denominator(&mut denominator, &self.parts(row, column).1);
            if denominator.bit_len() > 1_000 {
                check_bytes(count.saturating_mul(bytes_of_length(denominator.bit_len())))?;
                monitor.poll()?;
            }
        }
        let mut integers = Vec::with_capacity(position(self.order(), 0));
        let mut held = 0;
        for row in 0..self.order() {
            let entries = (0..=row).map(|column| self.parts(row, column));
            integers.extend(entries.map(|(top, bottom)| match top.is_zero() {
                true => top,
                false => top * (&denominator / bottom),
            }));
            held += bytes(&integers[position(row, 0)..]);
            if held > 1 << 16 {
                check_bytes(held)?;
                monitor.poll()?;
            }
        }
        Ok((integers, denominator.into()))
    }

    /// The principal submatrix of A − νE on `indices`. A long ν makes every entry long.
    pub(crate) fn shifted(
        &self,
        indices: &[usize],
        level: &Rational,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Limit> {
        let bits = level.numerator().bit_len() + level.denominator().bit_len();
        if bits > 64 {
            check_bytes(
                position(indices.len(), 0).saturating_mul(size_of::<Rational>() + bits / 8),
            )?;
        }
        Self::try_from_fn(indices.len(), monitor, |a, b| {
            self.get(indices[a], indices[b]) - level
        })
    }

    /// The principal submatrix on `indices`, in their order.
    pub(crate) fn principal(&self, indices: &[usize]) -> Self {
        Self::from_fn(indices.len(), |row, column| {
            self.get(indices[row], indices[column])
        })
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order
            && (0..self.order).all(|i| (0..=i).all(|j| self.get(i, j) == other.get(i, j)))
    }
}

impl Eq for Matrix {}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.rows())
    }
}

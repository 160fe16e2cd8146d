//! Rows and vectors as integers, with floats beside them that settle most signs.

use std::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use nalgebra::DVector;

use crate::Rational;
use crate::base::exact::rounding::{common_denominator, primitive};

/// aᵀy ≤ c.
pub(crate) struct Inequality {
    pub(crate) coefficients: Vec<Rational>,
    pub(crate) constant: Rational,
}

/// Within a few roundings, even where the two integers are beyond the range of `f64`.
fn quotient(numerator: &IBig, denominator: &IBig) -> f64 {
    let leading = |value: &IBig| {
        let dropped = value.bit_len().saturating_sub(64);
        ((value >> dropped).to_f64().value(), dropped as i32)
    };
    let ((top, up), (bottom, down)) = (leading(numerator), leading(denominator));
    let half = (up - down) / 2;
    top / bottom * 2_f64.powi(half) * 2_f64.powi(up - down - half)
}

/// A point, or a ray if it leaves out the rows' constants.
pub(super) struct Vector {
    numerators: Vec<IBig>,
    denominator: IBig,
    floats: Vec<f64>,
    is_ray: bool,
}

impl Vector {
    /// The denominator is positive.
    pub(super) fn new(numerators: Vec<IBig>, denominator: IBig, is_ray: bool) -> Self {
        let floats = numerators
            .iter()
            .map(|numerator| quotient(numerator, &denominator))
            .collect();
        Self {
            numerators,
            denominator,
            floats,
            is_ray,
        }
    }

    pub(super) fn point(entries: &[Rational]) -> Self {
        let (numerators, denominator) = over_one_denominator(entries);
        Self::new(numerators, denominator, false)
    }

    pub(super) fn to_rationals(&self) -> Vec<Rational> {
        self.numerators
            .iter()
            .map(|numerator| Rational::ratio(numerator.clone(), self.denominator.clone()))
            .collect()
    }
}

pub(super) fn over_one_denominator(entries: &[Rational]) -> (Vec<IBig>, IBig) {
    let denominator = common_denominator(entries);
    (
        entries
            .iter()
            .map(|entry| entry.numerator() * (&denominator / entry.denominator()))
            .collect(),
        denominator.into(),
    )
}

/// An inequality times `scale`, which makes its coefficients coprime integers.
pub(super) struct Row<Label> {
    pub(super) label: Label,
    pub(super) scale: Rational,
    pub(super) constant: Rational,
    /// The nonzero ones, by index.
    pub(super) coefficients: Vec<(usize, IBig)>,
    /// The same and the constant, divided by the largest coefficient.
    floats: Vec<f64>,
    pub(super) float_constant: f64,
}

impl<Label> Row<Label> {
    pub(super) fn new(label: Label, inequality: &Inequality) -> Self {
        let integers = primitive(&inequality.coefficients);
        let nonzero = || {
            integers
                .iter()
                .enumerate()
                .filter(|(_, entry)| !entry.is_zero())
        };
        let scale = nonzero().next().map_or(Rational::ONE, |(index, entry)| {
            entry / &inequality.coefficients[index]
        });
        let coefficients: Vec<_> = nonzero()
            .map(|(index, entry)| (index, entry.numerator().clone()))
            .collect();
        let largest = coefficients
            .iter()
            .map(|(_, entry)| entry.unsigned_abs())
            .max()
            .map_or(IBig::ONE, IBig::from);
        let constant = &inequality.constant * &scale;
        let floats = coefficients
            .iter()
            .map(|(_, entry)| quotient(entry, &largest))
            .collect();
        let float_constant = quotient(constant.numerator(), &(largest * constant.denominator()));
        Self {
            label,
            scale,
            constant,
            coefficients,
            floats,
            float_constant,
        }
    }

    pub(super) fn times(&self, vector: &[IBig]) -> IBig {
        self.coefficients
            .iter()
            .map(|(index, entry)| entry * &vector[*index])
            .sum()
    }

    pub(super) fn float_column(&self, size: usize) -> DVector<f64> {
        let mut column = DVector::zeros(size);
        self.coefficients
            .iter()
            .zip(&self.floats)
            .for_each(|((index, _), entry)| column[*index] = *entry);
        column
    }

    pub(super) fn float_slack(&self, point: &[f64]) -> f64 {
        self.float_constant
            - self
                .coefficients
                .iter()
                .zip(&self.floats)
                .map(|((index, _), entry)| entry * point[*index])
                .sum::<f64>()
    }

    /// The slack times the denominators of the vector and the constant.
    fn integer_slack(&self, vector: &Vector) -> IBig {
        let used = self.times(&vector.numerators) * self.constant.denominator();
        if vector.is_ray {
            -used
        } else {
            self.constant.numerator() * &vector.denominator - used
        }
    }

    pub(super) fn slack(&self, vector: &Vector) -> Rational {
        Rational::ratio(
            self.integer_slack(vector),
            &vector.denominator * self.constant.denominator(),
        )
    }

    /// The exact sign of the slack, and an estimate of its size.
    pub(super) fn slack_sign(&self, vector: &Vector) -> (Ordering, f64) {
        let mut estimate = if vector.is_ray {
            0.0
        } else {
            self.float_constant
        };
        let (mut size, mut length) = (estimate.abs(), 1.0);
        for ((index, _), coefficient) in self.coefficients.iter().zip(&self.floats) {
            let entry = vector.floats[*index];
            estimate -= coefficient * entry;
            size += (coefficient * entry).abs();
            length += entry.abs();
        }
        // The first term bounds the roundings and the second the underflows. An overflow fails the comparison.
        let error = (self.floats.len() + 16) as f64 * (f64::EPSILON * size + 1e-290 * length);
        let sign = if estimate.abs() > error {
            estimate.total_cmp(&0.0)
        } else {
            self.integer_slack(vector).cmp(&IBig::ZERO)
        };
        (sign, estimate)
    }
}

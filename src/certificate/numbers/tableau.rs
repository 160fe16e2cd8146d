//! S in exact integers, with the common factor cancelled.

use dashu_base::{DivRem, Gcd};
use dashu_int::IBig;

use super::memory::{Memory, Reservation};
use crate::base::exact::integers::bytes;
use crate::base::exact::rounding::common_denominator;
use crate::base::exact::{position, triangle};
use crate::{Limit, Monitor, Rational};

/// Some integers divided by their greatest common divisor.
pub(super) struct Primitive<'a> {
    pub(super) integers: Vec<IBig>,
    /// That divisor, or 0 if all are 0.
    divisor: IBig,
    reservation: Reservation<'a>,
}

impl<'a> Primitive<'a> {
    /// Divides each value by the common divisor so far, which seldom changes after the first few.
    pub(super) fn new(
        values: impl Iterator<Item = IBig>,
        memory: &'a Memory,
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let mut this = Self {
            integers: Vec::new(),
            divisor: IBig::ZERO,
            reservation: memory.reserve(0)?,
        };
        for value in values {
            let quotient = this.divided(value)?;
            if this.reservation.grow(bytes([&quotient]))? {
                monitor.poll()?;
            }
            this.integers.push(quotient);
        }
        Ok(this)
    }

    fn divided(&mut self, value: IBig) -> Result<IBig, Limit> {
        if value.is_zero() || self.divisor.is_one() {
            return Ok(value);
        }
        if !self.divisor.is_zero() {
            let (quotient, remainder) = (&value).div_rem(&self.divisor);
            if remainder.is_zero() {
                return Ok(quotient);
            }
        }
        let smaller = IBig::from((&self.divisor).gcd(&value));
        let factor = &self.divisor / &smaller;
        for earlier in &mut self.integers {
            let before = bytes([&*earlier]);
            *earlier *= &factor;
            self.reservation
                .grow(bytes([&*earlier]).saturating_sub(before))?;
        }
        self.divisor = smaller;
        Ok(value / &self.divisor)
    }
}

/// S_ij is `unit` times an integer, over the scales of i and j. A scale for each row keeps the integers short where
/// one common denominator would not.
pub(super) struct Tableau<'a> {
    /// The lower triangle.
    entries: Primitive<'a>,
    pub(super) scales: Vec<IBig>,
    unit: Rational,
}

impl<'a> Tableau<'a> {
    pub(super) fn new(
        size: usize,
        entry: impl Fn(usize, usize) -> Rational,
        memory: &'a Memory,
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let mut scales = Vec::new();
        for i in 0..size {
            monitor.poll()?;
            scales.push(IBig::from(common_denominator(
                (0..size).map(|j| entry(i, j)),
            )));
        }
        let integers = triangle(size).map(|(i, j)| {
            let entry = entry(i, j);
            entry.numerator() * (&scales[i] / entry.denominator()) * &scales[j]
        });
        let entries = Primitive::new(integers, memory, monitor)?;
        let unit = Rational::integer(entries.divisor.clone());
        Ok(Self {
            entries,
            scales,
            unit,
        })
    }

    /// An entry, up to a positive factor for each row and the same for each column.
    pub(super) fn integer(&self, i: usize, j: usize) -> &IBig {
        &self.entries.integers[position(i, j)]
    }

    /// The numerator and the positive denominator of an entry.
    pub(super) fn fraction(&self, i: usize, j: usize) -> (IBig, IBig) {
        (
            self.integer(i, j) * self.unit.numerator(),
            &self.scales[i] * &self.scales[j] * self.unit.denominator(),
        )
    }

    pub(super) fn restricted(&self, slots: &[usize], monitor: &mut Monitor) -> Result<Self, Limit> {
        self.derived(
            slots,
            &IBig::ONE,
            |i, j| self.integer(i, j).clone(),
            monitor,
        )
    }

    /// The Schur complement of a positive pivot, on `slots`.
    pub(super) fn pivoted(
        &self,
        pivot: usize,
        slots: &[usize],
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let diagonal = self.integer(pivot, pivot);
        let entry =
            |i, j| diagonal * self.integer(i, j) - self.integer(i, pivot) * self.integer(j, pivot);
        self.derived(slots, diagonal, entry, monitor)
    }

    /// The tableau on `slots` whose integers are `entry` over `denominator`.
    fn derived(
        &self,
        slots: &[usize],
        denominator: &IBig,
        entry: impl Fn(usize, usize) -> IBig,
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let integers = triangle(slots.len()).map(|(a, b)| entry(slots[a], slots[b]));
        let entries = Primitive::new(integers, self.entries.reservation.memory, monitor)?;
        let unit = &self.unit * Rational::ratio(entries.divisor.clone(), denominator.clone());
        let scales = slots.iter().map(|&i| self.scales[i].clone()).collect();
        Ok(Self {
            entries,
            scales,
            unit,
        })
    }
}

//! A matrix over its common denominator, which can be far larger than the matrix itself.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::rounding::include_denominator;
use super::{Matrix, position, triangle};
use crate::{Limit, Monitor};

/// The most bytes in one triangle of integers, and in all that a search or the checker holds between its steps.
/// A step can briefly hold as much again.
const MOST_BYTES: usize = if cfg!(target_pointer_width = "64") {
    2000
} else {
    750
} * 1_000_000;

/// The memory that an integer of this length takes. Two words are stored in place.
fn bytes_of_length(bits: usize) -> usize {
    size_of::<IBig>()
        + if bits > 2 * usize::BITS as usize {
            16 + bits / 8
        } else {
            0
        }
}

pub(crate) fn bytes<'a>(integers: impl IntoIterator<Item = &'a IBig>) -> usize {
    integers
        .into_iter()
        .map(|integer| bytes_of_length(integer.bit_len()))
        .fold(0, usize::saturating_add)
}

pub(crate) fn check_bytes(bytes: usize) -> Result<(), Limit> {
    if bytes > MOST_BYTES {
        Err(Limit::Memory)
    } else {
        Ok(())
    }
}

impl Matrix {
    /// The lower triangle times its least common denominator, row by row, and that denominator.
    pub(crate) fn to_integers(
        &self,
        monitor: &mut Monitor<'_>,
    ) -> Result<(Vec<IBig>, IBig), Limit> {
        let nonzero =
            || triangle(self.order()).filter(|&(row, column)| self.sign(row, column).is_ne());
        let (count, mut denominator) = (nonzero().count(), UBig::ONE);
        for (row, column) in nonzero() {
            let entry = self.get(row, column);
            include_denominator(&mut denominator, &entry);
            if denominator.bit_len() > 1_000 {
                check_bytes(count.saturating_mul(bytes_of_length(denominator.bit_len())))?;
                monitor.poll()?;
            }
        }
        let mut integers = Vec::with_capacity(position(self.order(), 0));
        let mut held = 0;
        for row in 0..self.order() {
            let entries = (0..=row).map(|column| self.get(row, column));
            integers.extend(entries.map(|entry| match entry.is_zero() {
                true => IBig::ZERO,
                false => entry.numerator() * (&denominator / entry.denominator()),
            }));
            held += bytes(&integers[position(row, 0)..]);
            if held > 1 << 16 {
                check_bytes(held)?;
                monitor.poll()?;
            }
        }
        Ok((integers, denominator.into()))
    }
}

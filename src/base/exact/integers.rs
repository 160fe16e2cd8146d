//! The memory that long integers take, and its limit.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::Limit;

/// The most bytes in one triangle of integers, and in all that a search or the checker holds between its steps.
/// A step can briefly hold as much again.
const MOST_BYTES: usize = if cfg!(target_pointer_width = "64") {
    2000
} else {
    750
} * 1_000_000;

/// The memory that an integer of this length takes. Two words are stored in place.
pub(crate) fn bytes_of_length(bits: usize) -> usize {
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

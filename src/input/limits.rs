//! The limits on input, which are checked before anything large is allocated.

use crate::Error;
use crate::base::error::{Cause, ErrorKind};
use crate::base::exact::MAX_ORDER;
pub(crate) use crate::base::monitor::{MAX_DEPTH, too_deep};

/// The most bytes of input that any job accepts.
pub const MAX_INPUT_BYTES: usize = if cfg!(target_arch = "wasm32") {
    200_000_000
} else {
    2_000_000_000
};
/// The most digits in a number, where an exponent counts as the zeros that it stands for.
pub(crate) const MAX_DIGITS: usize = 20_000;

pub(crate) fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_INPUT_BYTES {
        return Err(Error::new(format!(
            "the input is too large: the limit is {} MB",
            MAX_INPUT_BYTES / 1_000_000
        )));
    }
    Ok(())
}

pub(crate) fn check_order(order: usize) -> Result<usize, Cause> {
    if order > MAX_ORDER {
        let cause = format!("the order is too large: the limit is {MAX_ORDER}");
        return Err(ErrorKind::OrderTooLarge.because(cause));
    }
    Ok(order)
}

/// Stops a reader that is still collecting cells. `side` counts its lines, or the cells in one of them.
/// The margins leave room for labels and for blocks of columns.
pub(crate) fn check_cells(side: usize, cells: usize) -> Result<(), Cause> {
    if side > 40 * MAX_ORDER || cells > (MAX_ORDER + 64).pow(2) {
        check_order(usize::MAX)?;
    }
    Ok(())
}

pub(crate) fn too_many_digits() -> String {
    format!("this number is too large: the limit is {MAX_DIGITS} digits, counting its exponent")
}

/// Keeps memory linear in the input, though `1e19999` or `(x1 + … + x9999)^2` is short to write.
#[derive(Clone)]
pub(crate) struct Budget {
    digits: usize,
}

impl Budget {
    pub(crate) fn new(input_bytes: usize) -> Self {
        Self {
            digits: input_bytes.saturating_mul(64).saturating_add(100_000_000),
        }
    }

    pub(crate) fn spend(&mut self, digits: usize) -> Result<(), String> {
        let cause = "written out, the numbers are too large: the limit is 100 million digits, and 64 for each byte of input";
        self.digits = self.digits.checked_sub(digits).ok_or(cause)?;
        Ok(())
    }
}

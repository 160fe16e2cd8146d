//! Real numbers that are given by formulas: their enclosures, and how near to zero an algebraic one can come.
//! All of it is done in integers.

mod ball;
mod enclosure;
mod gap;
mod series;

pub(crate) use enclosure::{approximate, check_defined, enclose, reach, require, sign};
pub(crate) use gap::{MAX_GAP_BITS, NoGap, matrix_gap};

//! The matrices S and T of a goal. The rules ask them only exact questions.
//!
//! Most questions are settled by an enclosure in fixed point. The exact integers are computed when it is in doubt.

mod ball;
mod enclosure;
mod frame;
mod memory;
mod pairs;
mod tableau;

pub(super) use frame::{FIXED_BITS, Frame};
pub(super) use memory::Memory;
pub(super) use pairs::Pairs;

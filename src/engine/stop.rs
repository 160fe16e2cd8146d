//! What ends a proof early.

use crate::{Limit, Rational};

pub(super) enum Stop {
    /// An x ≥ 0 with xᵀAx < 0.
    Violation(Vec<Rational>),
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

//! The completely positive cone: the sums of matrices vvᵀ with v ≥ 0.

pub(crate) mod separation;

//! Searches for feasible points and for rays. They only ever propose.

pub(super) mod augmented_lagrangian;
pub(super) mod coordinate_search;
pub(super) mod ray;

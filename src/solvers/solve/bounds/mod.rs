//! Relaxations of the problem on one box, which bound its optimum and its variables.

pub(super) mod convex;
pub(super) mod exact_bound;
pub(super) mod lifted;
pub(super) mod posed;
pub(super) mod propagate;
pub(super) mod splitting;
pub(super) mod tangent;

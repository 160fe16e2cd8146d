//! Relaxations of the problem on one box, which bound its optimum and its variables.

pub(super) mod alternating_directions;
pub(super) mod convex;
pub(super) mod exact_linear;
pub(super) mod lifted;
pub(super) mod lifted_model;
pub(super) mod propagate;
pub(super) mod safe_model;
pub(super) mod tangent_plane;

//! The problem in floating point, its scaling, and the way back to exact points.

pub(super) mod float_problem;
pub(super) mod form;
pub(super) mod point;
pub(super) mod polyhedron;
pub(super) mod scaling;

//! The problem in floating point, its scaling, and the way back to exact points.

pub(super) mod form;
pub(super) mod frame;
pub(super) mod point;
pub(super) mod program;

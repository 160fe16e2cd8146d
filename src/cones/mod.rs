//! Approximations of the copositive and the completely positive cone, which several solvers share.

pub(crate) mod ellipsoid;
pub(crate) mod factors;
pub(crate) mod hierarchy;
pub(crate) mod partition;

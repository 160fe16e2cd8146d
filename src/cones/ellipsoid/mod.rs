//! Covers by ellipsoids, and the semidefinite relaxation over one (Deng, "Conic Reformulations and
//! Approximations to Some Subclasses of Nonconvex Quadratic Programming Problems", chapters 3 and 4).
//!
//! The cone spanned by (1, x)(1, x)ᵀ for x in one ellipsoid has an exact semidefinite description. For a
//! union of ellipsoids it is the sum of those cones. A rank-one decomposition leads back to points.

mod cover;
mod rank_one;

pub(crate) use cover::Rectangle;
pub(crate) use cover::{Lifting, SensitivePoint};

//! Covers by ellipsoids, for Deng's methods.
//!
//! The cone spanned by (1, x)(1, x)ᵀ for x in one ellipsoid has an exact semidefinite description: one linear row on a
//! semidefinite matrix. A rank-one decomposition leads from such a matrix back to points.
//!
//! Z. Deng, "Conic reformulations and approximations to some subclasses of nonconvex quadratic programming
//! problems" (dissertation, 2013), chapters 3 and 4.

mod cover;
mod rank_one;

pub(crate) use cover::Rectangle;

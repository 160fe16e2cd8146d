//! Numerical and exact tools that have no opinion on copositivity.

#[cfg(feature = "rust-blas")]
mod blas;
pub(crate) mod cholesky;
pub(crate) mod conic;
pub(crate) mod dense;
pub(crate) mod descent;
pub(crate) mod eigen;
pub(crate) mod exact_lp;
pub(crate) mod exact_qp;
pub(crate) mod fixed_point;
pub(crate) mod grid;
pub(crate) mod kernels;
pub(crate) mod layout;
pub(crate) mod low_spectrum;
pub(crate) mod nearest;
pub(crate) mod stall;

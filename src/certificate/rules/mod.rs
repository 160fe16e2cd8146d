//! The steps of a proof, one function each. The letters are those of docs/certificates.md.

mod cholesky;
mod closing;
mod goal;
mod reductions;
mod semidefinite;

pub(super) use goal::Goal;

//! The steps of a proof, one function each. The letters are those of docs/certificates.md.

mod cholesky;
mod closing;
mod goal;
mod reductions;
mod semidefinite;
mod view;

pub(super) use goal::Goal;
pub(crate) use view::View;

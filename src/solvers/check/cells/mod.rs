//! Published tests that cut the orthant into simplicial cones and look at the form on each.

mod cell_test;
pub(super) mod schur;
mod simplicial;
mod witnesses;

pub(super) use cell_test::CellTest;
pub(super) use simplicial::Simplicial;

//! Doubly nonnegative relaxations, and the copositive cuts that tighten them.

mod cut_report;
mod cutting_planes;

pub use cut_report::{CutOptions, CutReport, CutRound, CutsEnd};
pub(crate) use cutting_planes::CuttingPlanes;

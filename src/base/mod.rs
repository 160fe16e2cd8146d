//! What everything stands on: exact numbers and matrices, graphs, the monitor, errors and the problem types.

pub(crate) mod cluster;
pub(crate) mod error;
pub(crate) mod exact;
pub(crate) mod graph;
pub(crate) mod monitor;
pub(crate) mod parallel;
pub(crate) mod polynomial;
pub(crate) mod problem;
pub(crate) mod program;
pub(crate) mod symbolic;

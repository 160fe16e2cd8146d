//! The parts of a search that the methods share: its state, its preparation, and the tree of boxes.

pub(super) mod branching;
pub(super) mod prepare;
pub(super) mod probing;
pub(super) mod state;
pub(super) mod trace;
pub(super) mod tree;

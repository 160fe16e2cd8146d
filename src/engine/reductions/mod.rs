//! Steps that replace a matrix by a smaller or an easier one.

pub(super) mod free;
pub(super) mod merge;
pub(super) mod squares;

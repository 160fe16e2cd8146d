//! Bounds that close many of a node's candidates at once, by showing that they hold no violation.

pub(super) mod cholesky;
pub(super) mod colouring;
pub(super) mod row;
pub(super) mod safe_set;
pub(super) mod spn;
pub(super) mod survey;

//! One folder a job. A solver uses another only through what that one's mod.rs exports.

pub(crate) mod check;
pub(crate) mod classify;
pub(crate) mod conditions;
pub(crate) mod explain;
pub(crate) mod factor;
pub(crate) mod program;
pub(crate) mod project;
pub(crate) mod real;
pub(crate) mod relaxation;
pub(crate) mod scan;
pub(crate) mod separate;
pub(crate) mod solve;
pub(crate) mod stable_set;
pub(crate) mod stqp;
pub(crate) mod zeros;

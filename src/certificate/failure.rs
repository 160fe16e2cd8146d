//! Why a certificate is not accepted.

use crate::Limit;

pub(crate) enum Failure {
    /// The first fault, in words.
    Invalid(String),
    Stopped(Limit),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

/// Rejects the certificate, with a formatted reason, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err(Failure::Invalid(format!($($reason)+)));
        }
    };
}
pub(super) use require;

//! The certificate format and its checker, as specified in docs/certificates.md.
//!
//! Nothing here searches, uses floating point or imports a solver.

mod checker;
mod claim;
mod factorization;
mod goal;
mod reductions;
mod safe;
mod size;
mod step;
mod writer;

pub use checker::{Verification, verify};
pub use claim::Claim;
pub use factorization::Theorem;

pub(crate) use step::{BELOW_UNIT, Index, Step};
pub use writer::CertificateError;
pub(crate) use writer::{StepSink, write};

const FORMAT: &str = "orthant-certificate";
const VERSION: u64 = 1;

/// Why a certificate is not accepted.
enum Failure {
    Invalid(String),
    Stopped(crate::Limit),
}

impl From<crate::Limit> for Failure {
    fn from(limit: crate::Limit) -> Self {
        Self::Stopped(limit)
    }
}

/// Rejects the certificate, with a formatted reason, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err($crate::certificate::Failure::Invalid(format!($($reason)+)));
        }
    };
}
use require;

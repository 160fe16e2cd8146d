//! The certificate format and its checker, as specified in docs/certificates.md.
//!
//! Nothing here searches, uses floating point or imports a solver.

mod checker;
mod claims;
mod convex;
mod failure;
mod format;
mod formulas;
mod numbers;
mod proof;
pub(crate) mod real;
mod rules;
mod scanner;
mod stack;
mod step;
mod walk;
mod writer;

#[cfg(feature = "wasm")]
pub(crate) use checker::verify_version_1;
pub use checker::{Verification, verify, verify_stream};
pub use claims::{
    Claim, ConeClaim, ConeMember, ConeVerdict, ProgramClaim, ProgramPoint, ProjectionClaim,
    RealEntries, RealVerdict, Theorem,
};
pub(crate) use claims::{adjacency, motzkin_straus};
pub(crate) use convex::{Case, Minimum};
pub(crate) use formulas::is_about;
pub use formulas::verify_symbolic;
pub(crate) use rules::View;
pub(crate) use step::{BELOW_UNIT, Convexity, Index, Step};
pub(crate) use walk::walk;
pub use writer::CertificateError;
pub(crate) use writer::{Lines, StepSink, write};

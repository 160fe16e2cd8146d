//! What a certificate can say, and the part of each claim that is checked without proof steps.
//!
//! A claim of version 2 has a file of its own, with its fields and its check. It is a variant of [`Claim`], and has
//! an arm in [`check`].

mod by_cases;
mod claim;
mod cone;
mod evidence;
mod factorization;
mod graph;
mod member;
mod program;
mod projection;
mod real_entries;
mod version_1;

pub use claim::Claim;
pub use cone::{ConeClaim, ConeVerdict};
pub(super) use evidence::Subject;
pub use factorization::Theorem;
pub(crate) use graph::{adjacency, motzkin_straus};
pub use member::ConeMember;
pub use program::{ProgramClaim, ProgramPoint};
pub use projection::ProjectionClaim;
pub use real_entries::{RealEntries, RealVerdict};

use super::failure::Failure;
use super::format::Version;
use super::scanner::Scanner;
use crate::{Matrix, Monitor};

/// Checks a claim's own evidence, and returns what the steps must prove, in their order.
type Check = for<'a> fn(&'a Claim, &'a Matrix, &mut Monitor) -> Result<Vec<Subject<'a>>, Failure>;

/// Checks a claim with its proof, given the first step, if that is a proof by cases. Returns the number of steps.
type ByCases =
    fn(&Claim, &Matrix, &[u8], &mut Scanner, &mut Monitor) -> Result<Option<u64>, Failure>;

/// The claims that a checker knows. The page's first download links only those of version 1.
pub(super) struct Vocabulary {
    pub(super) newest: Version,
    pub(super) read: fn(&[u8]) -> serde_json::Result<Claim>,
    pub(super) check: Check,
    pub(super) by_cases: Option<ByCases>,
}

#[cfg(feature = "wasm")]
pub(super) const VERSION_1: Vocabulary = Vocabulary {
    newest: Version::One,
    read: version_1::read,
    check: version_1::check,
    by_cases: None,
};

pub(super) const EVERY_VERSION: Vocabulary = Vocabulary {
    newest: Version::Two,
    read,
    check,
    by_cases: Some(by_cases::check),
};

fn read(json: &[u8]) -> serde_json::Result<Claim> {
    version_1::read(json).or_else(|error| {
        let claim: Claim = serde_json::from_slice(json)?;
        match claim.version() {
            Version::One => Err(error),
            Version::Two => Ok(claim),
        }
    })
}

fn check<'a>(
    claim: &'a Claim,
    matrix: &'a Matrix,
    monitor: &mut Monitor,
) -> Result<Vec<Subject<'a>>, Failure> {
    match claim {
        Claim::StableSet { set } => graph::check(&graph::graph_of(matrix)?, set),
        Claim::Clique { set } => graph::check(&graph::graph_of(matrix)?.complement(), set),
        Claim::Cone(claim) => claim.check(matrix, monitor),
        Claim::Program(claim) => claim.check(matrix, monitor),
        Claim::Projection(claim) => claim.check(matrix, monitor),
        Claim::RealEntries(claim) => claim.check(matrix, monitor),
        _ => version_1::check(claim, matrix, monitor),
    }
}

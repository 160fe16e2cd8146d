//! The steps of a proof of copositivity.

use std::fmt;
use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

use super::format::Version;
use crate::Rational;

/// An index of the certificate's matrix. It counts from 0 here and from 1 in writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "NonZeroUsize", into = "usize")]
pub(crate) struct Index(pub(crate) usize);

impl From<NonZeroUsize> for Index {
    fn from(written: NonZeroUsize) -> Self {
        Self(written.get() - 1)
    }
}

impl From<Index> for usize {
    fn from(index: Index) -> usize {
        index.0 + 1
    }
}

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        usize::from(*self).fmt(f)
    }
}

/// The diagonal of the matrix in [`Step::Below`].
pub(crate) const BELOW_UNIT: i32 = 1 << 30;

/// One step, which acts on the newest open goal.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Step {
    /// Removes candidates whose rows have no negative entry.
    Drop(Vec<Index>),
    /// Moves candidates with no negative entry to the others into a goal of their own.
    Split(Vec<Index>),
    /// Keeps only these candidates: the rows that are not diagonally dominant, and their partners.
    Core(Vec<Index>),
    /// Removes `index`, whose row is at least `ratio` times the row of `into`.
    Merge {
        index: Index,
        into: Index,
        ratio: Rational,
    },
    /// Eliminates a definite block as if its variables had no sign.
    Free(Vec<Index>),
    /// Subtracts `weight` times the square of each row, a linear form in the candidates.
    Squares {
        weight: Rational,
        rows: Vec<Vec<Rational>>,
    },
    /// Starts the search for a critical set.
    Search,
    /// Opens a goal for the critical sets that hold this candidate, and removes it.
    Branch(Index),
    /// Closes the goal, because this chosen index has no positive entry in its row of T.
    Row(Index),
    /// Closes the goal by k colour classes, with no scaled entry below −1/(k − 1).
    Colouring(Vec<Vec<Index>>),
    /// Closes the goal by a Cholesky factorization, class by class, of a matrix below it.
    Eliminate(Vec<Vec<Index>>),
    /// Closes the goal by a Cholesky factorization in this order.
    Definite(Vec<Index>),
    /// Closes the goal by a definite matrix below the scaled S: its rows left of the diagonal [`BELOW_UNIT`].
    Below(Vec<Vec<i32>>),
    /// Closes the goal, because S is definite on these candidates and has no higher rank.
    Semidefinite(Vec<Index>),
    /// Closes a case of a minimum. It acts on no goal, so claims/by_cases.rs reads it.
    #[serde(skip_deserializing)]
    Convex(Box<Convexity>),
}

/// The fields of [`Step::Convex`]. Its vectors and matrices are on the open indices of its case, in ascending order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Convexity {
    /// The indices on which the top case is split first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) split: Vec<Index>,
    /// A level that the form stays above. Without one, the convex form touches the given one at the claim's point.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) level: Option<Rational>,
    /// The nonnegative matrix N is `weight` times these rows left of a zero diagonal. There are none for N = 0.
    pub(crate) weight: Rational,
    pub(crate) less: Vec<Vec<u64>>,
    /// A vector for each equation of the case.
    pub(crate) multipliers: Vec<Vec<Rational>>,
    /// As for the step `semidefinite`.
    pub(crate) basis: Vec<Index>,
}

impl Step {
    /// The oldest version of the format that has this step.
    pub(crate) fn version(&self) -> Version {
        match self {
            Self::Drop(_)
            | Self::Split(_)
            | Self::Core(_)
            | Self::Merge { .. }
            | Self::Free(_)
            | Self::Squares { .. }
            | Self::Search
            | Self::Branch(_)
            | Self::Row(_)
            | Self::Colouring(_)
            | Self::Eliminate(_)
            | Self::Definite(_)
            | Self::Below(_) => Version::One,
            Self::Semidefinite(_) | Self::Convex(_) => Version::Two,
        }
    }
}

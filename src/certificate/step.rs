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
        }
    }
}

//! What a certificate can say about its matrix.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::cone::ConeClaim;
use super::factorization::Theorem;
use super::program::ProgramClaim;
use super::projection::ProjectionClaim;
use super::real_entries::RealEntries;
use crate::certificate::format::Version;
use crate::{Matrix, Rational};

/// A statement about a matrix A, with the evidence that needs no proof steps.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Claim {
    /// xᵀAx > 0 for every nonzero x ≥ 0.
    StrictlyCopositive,
    /// xᵀAx ≥ 0 for every x ≥ 0.
    Copositive,
    /// A is copositive, and not strictly.
    CopositiveBoundary {
        /// A nonzero x ≥ 0 with xᵀAx = 0.
        witness: Vec<Rational>,
    },
    /// A is not copositive.
    NotCopositive {
        /// An x ≥ 0 with xᵀAx < 0.
        witness: Vec<Rational>,
    },
    /// The least value of xᵀAx on the standard simplex.
    Minimum {
        /// That value.
        value: Rational,
        /// A point of the simplex that gives it.
        point: Vec<Rational>,
    },
    /// The greatest value of xᵀAx on the standard simplex.
    Maximum {
        /// That value.
        value: Rational,
        /// A point of the simplex that gives it.
        point: Vec<Rational>,
    },
    /// A is a sum of matrices vvᵀ with v ≥ 0.
    CompletelyPositive {
        /// The weights w ≥ 0.
        weights: Vec<Rational>,
        /// The vectors v ≥ 0.
        factors: Vec<Vec<Rational>>,
        /// The theorems that cover the blocks of A − Σ wvvᵀ. With none, that difference is zero.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        theorems: Vec<Theorem>,
    },
    /// A is not completely positive.
    NotCompletelyPositive {
        /// A copositive K with ⟨K, A⟩ < 0.
        cut: Matrix,
    },
    /// A is the adjacency matrix of a graph, in which this is a largest stable set.
    StableSet {
        /// Its vertices, which count from 1.
        set: Vec<usize>,
    },
    /// A is the adjacency matrix of a graph, in which this is a largest clique.
    Clique {
        /// Its vertices, which count from 1.
        set: Vec<usize>,
    },
    /// A verdict on A over a polyhedral cone.
    Cone(Box<ConeClaim>),
    /// The answer to a linear program, of which A is the matrix C.
    Program(Box<ProgramClaim>),
    /// Bounds on the distance from A to a cone.
    Projection(Box<ProjectionClaim>),
    /// A verdict on a matrix of formulas, which the certificate's matrix bounds.
    RealEntries(Box<RealEntries>),
}

impl Claim {
    /// Must the steps prove strict copositivity?
    pub(crate) fn is_strict(&self) -> bool {
        match self {
            Self::Cone(claim) => claim.is_strict(),
            _ => *self == Self::StrictlyCopositive,
        }
    }

    /// The oldest version of the format that has this claim.
    pub(crate) fn version(&self) -> Version {
        let is_first = matches!(
            self,
            Self::StrictlyCopositive
                | Self::Copositive
                | Self::CopositiveBoundary { .. }
                | Self::NotCopositive { .. }
                | Self::Minimum { .. }
                | Self::Maximum { .. }
                | Self::CompletelyPositive { .. }
                | Self::NotCompletelyPositive { .. }
        );
        if is_first { Version::One } else { Version::Two }
    }
}

/// A clause about "the matrix".
impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StrictlyCopositive => f.write_str("the matrix is strictly copositive"),
            Self::Copositive => f.write_str("the matrix is copositive"),
            Self::CopositiveBoundary { .. } => {
                f.write_str("the matrix is copositive, on the boundary")
            }
            Self::NotCopositive { .. } => f.write_str("the matrix is not copositive"),
            Self::Minimum { value, .. } => {
                write!(f, "the minimum of the form on the simplex is {value}")
            }
            Self::Maximum { value, .. } => {
                write!(f, "the maximum of the form on the simplex is {value}")
            }
            Self::RealEntries(claim) => claim.fmt(f),
            Self::CompletelyPositive { .. } => f.write_str("the matrix is completely positive"),
            Self::NotCompletelyPositive { .. } => {
                f.write_str("the matrix is not completely positive")
            }
            Self::StableSet { set } | Self::Clique { set } => {
                let noun = if matches!(self, Self::Clique { .. }) {
                    "clique"
                } else {
                    "stable set"
                };
                let vertices: Vec<String> = set.iter().map(usize::to_string).collect();
                write!(
                    f,
                    "{{{}}} is a largest {noun} of the graph, with size {}",
                    vertices.join(", "),
                    set.len()
                )
            }
            Self::Cone(claim) => claim.fmt(f),
            Self::Program(claim) => claim.fmt(f),
            Self::Projection(claim) => claim.fmt(f),
        }
    }
}

//! Hierarchies of cones inside the copositive cone, and their duals around the completely positive cone.
//!
//! Level r looks at the polynomial (Σxᵢ)ʳ xᵀAx, which has degree r + 2, for a reason why it is
//! nonnegative on the orthant.
//!
//! - Cʳ: E. de Klerk and D. Pasechnik, "Approximation of the stability number of a graph via copositive programming",
//!   SIAM Journal on Optimization 12 (2002), 875–892.
//! - Qʳ: J. Peña, J. Vera and L. Zuluaga, "Computing the stability number of a graph via linear and semidefinite
//!   programming", SIAM Journal on Optimization 18 (2007), 87–105.
//! - Kʳ: P. Parrilo, "Structured semidefinite programs and semialgebraic geometry methods in robustness and
//!   optimization", thesis, California Institute of Technology (2000).
//! - Tʳ and TDʳ: H. Dong, "Symmetric tensor approximation hierarchies for the completely positive cone", SIAM Journal
//!   on Optimization 23 (2013), 1850–1866.

mod bound;
mod level;
mod membership;
mod monomials;
mod multiples;
mod polya;
mod recheck;
mod relaxation;
mod report;
mod size;
pub(crate) mod spn;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use bound::{BoundOptions, bound};
pub(crate) use level::{DualMember, Level};
pub(crate) use membership::negative_entry;
pub(crate) use multiples::{Cofactors, Polynomial};
pub use report::{BoundReport, BoundResult};

/// A margin this close to 0 is within the interior-point method's error.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// The relative residual and gap at which the first-order method ends.
pub(crate) const FIRST_ORDER_TOLERANCE: f64 = 1e-7;

/// A hierarchy of cones. The first four grow towards the copositive cone. The last four are their duals,
/// in the same order, and shrink towards the completely positive cone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Hierarchy {
    /// Cʳ of de Klerk and Pasechnik: the polynomial has no negative coefficient.
    C,
    /// Cʳ plus the semidefinite cone.
    CPsd,
    /// Qʳ of Peña, Vera and Zuluaga: the polynomial is a sum of monomials times SPN quadratic forms.
    Q,
    /// Kʳ of Parrilo: the polynomial is a sum of squares once each xᵢ is replaced by xᵢ².
    #[default]
    K,
    /// Tʳ of Dong: the sums of the slices of a nonnegative symmetric tensor.
    T,
    /// The semidefinite matrices in Tʳ.
    TPsd,
    /// TDʳ of Dong: the sums of the slices of a symmetric tensor whose slices are doubly nonnegative.
    Td,
    /// The dual of Kʳ, after Gvozdenović and Laurent: the tensor's moment matrices are semidefinite.
    Moment,
}

/// What may be subtracted from the polynomial before its coefficients must be nonnegative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Squares {
    None,
    /// (Σxᵢ)ʳ times one semidefinite form.
    Shared,
    /// Each monomial of degree r times a semidefinite form of its own.
    Quadratic,
    /// Each square-free monomial times a sum of squares.
    AnyDegree,
}

impl Hierarchy {
    /// Do its cones lie inside the copositive cone? If not, they contain the completely positive one.
    pub fn is_copositive(self) -> bool {
        matches!(self, Self::C | Self::CPsd | Self::Q | Self::K)
    }

    /// The hierarchy of the dual cones.
    #[must_use]
    pub fn dual(self) -> Self {
        match self {
            Self::C => Self::T,
            Self::CPsd => Self::TPsd,
            Self::Q => Self::Td,
            Self::K => Self::Moment,
            Self::T => Self::C,
            Self::TPsd => Self::CPsd,
            Self::Td => Self::Q,
            Self::Moment => Self::K,
        }
    }

    pub(crate) fn is_polyhedral(self) -> bool {
        self.squares() == Squares::None
    }

    fn squares(self) -> Squares {
        match self {
            Self::C | Self::T => Squares::None,
            Self::CPsd | Self::TPsd => Squares::Shared,
            Self::Q | Self::Td => Squares::Quadratic,
            Self::K | Self::Moment => Squares::AnyDegree,
        }
    }

    /// The name of one of its cones, such as `K^1`.
    pub fn cone_name(self, level: usize) -> String {
        match self {
            Self::C => format!("C^{level}"),
            Self::CPsd => format!("C^{level} + PSD"),
            Self::Q => format!("Q^{level}"),
            Self::K => format!("K^{level}"),
            Self::T => format!("T^{level}"),
            Self::TPsd => format!("T^{level} ∩ PSD"),
            Self::Td => format!("TD^{level}"),
            Self::Moment => format!("(K^{level})*"),
        }
    }
}

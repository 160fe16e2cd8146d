//! The families of cuts.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A way to find a copositive K with ⟨K, A⟩ < 0. docs/methods.md says when each one applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SeparateMethod {
    /// The other families, from the cheap to the costly, keeping the deepest cuts.
    #[default]
    Auto,
    /// The projection of −A onto the copositive cone, with the engine as oracle. No cut is deeper.
    Deepest,
    /// A negative entry, or a vector x with xᵀAx < 0.
    DoublyNonnegative,
    /// Transformed Horn cuts (Burer, Anstreicher and Dür; Dong and Anstreicher, Theorem 2).
    Horn,
    /// Berman and Xu's exact test for a 5×5 matrix with a zero entry.
    BermanXu,
    /// The conic cut for five indices with a zero entry, and its completion (Dong and Anstreicher, Theorems 5 to 7).
    Conic,
    /// Blocks that meet only through a first one (Dong and Anstreicher, Lemma 1 and Theorem 8).
    Blocks,
    /// Four stable sets in the graph of the matrix (Dong and Anstreicher, Lemma 2 and Theorem 9).
    Colouring,
    /// Burer and Dong's full separation for five indices.
    BurerDong,
    /// A Horn or Hildebrand matrix, scaled by a Perron vector (Witzel, §6.2).
    Perron,
    /// Projection cuts that bisect the edges of largest weight (Witzel, §6.3, strategy 1).
    ProjectionWeight,
    /// Projection cuts that bisect the edges of least objective value (strategy 2).
    ProjectionObjective,
    /// Projection cuts that use both rules (strategy 3).
    ProjectionMixed,
    /// A triangle-free induced subgraph, scaled by its Perron vector (Witzel, §6.4.1).
    TriangleFree,
    /// An induced odd cycle with its Hoffman–Pereira matrix, scaled likewise.
    HoffmanPereira,
    /// The unscaled cut of a triangle-free subgraph (Bomze, Frommlet and Locatelli; Witzel, §6.4.2.1).
    Subgraph,
    /// The cut of a subgraph with any clique number, which the engine finds, both unscaled and scaled.
    Clique,
}

/// The name that options and JSON use.
impl fmt::Display for SeparateMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

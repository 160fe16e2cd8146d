//! The pieces of a surface in space, which the page lights and paints.

use serde::Serialize;

pub(super) type Vector = [f64; 3];

/// What a facet is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FacetKind {
    /// One of many that stand for a curved part of the boundary.
    Curved,
    /// A whole flat part of the boundary.
    Flat,
    /// No part of the boundary: the picture cuts an unbounded body off here.
    Window,
}

/// A convex polygon on the surface of a body.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Facet {
    pub(super) kind: FacetKind,
    pub(super) corners: Vec<[f64; 3]>,
    /// For each corner, a vector that points out of the true surface there.
    pub(super) normals: Vec<[f64; 3]>,
}

impl Facet {
    pub(super) fn plane(kind: FacetKind, corners: Vec<Vector>, normal: Vector) -> Self {
        Self {
            kind,
            normals: vec![normal; corners.len()],
            corners,
        }
    }

    /// From corners that each come with their normal.
    pub(super) fn curved(corners: impl IntoIterator<Item = (Vector, Vector)>) -> Self {
        let (corners, normals) = corners.into_iter().unzip();
        Self {
            kind: FacetKind::Curved,
            corners,
            normals,
        }
    }

    /// Its image under a map that only swaps and negates coordinates.
    pub(super) fn mapped(&self, map: impl Fn(Vector) -> Vector) -> Self {
        Self {
            kind: self.kind,
            corners: self.corners.iter().copied().map(&map).collect(),
            normals: self.normals.iter().copied().map(&map).collect(),
        }
    }
}

//! Geometry for the page's pictures. The page maps it to pixels and does no mathematics of its own.
//!
//! Indices in requests and figures count from 1.

mod axis;
mod corners;
mod form;
mod lattice;
mod minimum;
mod signs;
pub(crate) mod sketch;

use serde::{Deserialize, Serialize};

use crate::{Error, Matrix};

/// Which figure of a matrix to compute.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "figure", rename_all = "kebab-case")]
pub(crate) enum FigureRequest {
    /// The leading principal block, of order at most `limit`.
    Entries { limit: usize },
    /// The quadratic form on a segment or a triangle in the standard simplex.
    Form { face: corners::Face },
    /// Where the negative entries are.
    Signs,
}

/// The answer to the request with the same tag.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "figure", rename_all = "kebab-case")]
pub(crate) enum Figure {
    Entries { order: usize, block: Matrix },
    Form(form::FormFigure),
    Signs { signs: signs::Signs },
}

pub(crate) fn figure(matrix: &Matrix, request: &FigureRequest) -> Result<Figure, Error> {
    Ok(match request {
        FigureRequest::Entries { limit } => {
            let leading: Vec<usize> = (0..matrix.order().min(*limit)).collect();
            Figure::Entries { order: matrix.order(), block: matrix.principal(&leading) }
        }
        FigureRequest::Form { face } => Figure::Form(form::form(matrix, face)?),
        FigureRequest::Signs => Figure::Signs { signs: signs::signs(matrix) },
    })
}

#[cfg(test)]
mod tests;

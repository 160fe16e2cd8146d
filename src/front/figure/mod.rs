//! Geometry for the page's pictures. The page maps it to pixels and does no mathematics of its own.
//!
//! Indices in requests and figures count from 1.

mod axis;
mod coefficients;
mod cones;
mod corners;
mod dip;
mod facet;
mod feasible_set;
#[cfg(feature = "wasm")]
pub(crate) mod first;
mod form;
mod lattice;
mod minimum;
mod signs;
pub(crate) mod sketch;
mod tetrahedron;

use serde::{Deserialize, Serialize};

use crate::{Error, Matrix, Rational};

/// Which figure of a matrix to compute.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "figure", rename_all = "kebab-case")]
pub(crate) enum FigureRequest {
    /// The leading principal block, of order at most `limit`.
    Entries { limit: usize },
    /// The quadratic form on a segment or a triangle in the standard simplex.
    Form { face: corners::Face },
    /// The block that a nonnegative vector uses, and the form on a line through that vector.
    Dip { vector: Vec<Rational> },
    /// The form of order 4, around a nonnegative vector at which it is low.
    Tetrahedron { vector: Vec<Rational> },
    /// The form of order 3, multiplied out at a level of Pólya's hierarchy.
    Coefficients { level: usize },
    /// The inner product with another matrix, along some directions.
    Pairing {
        axes: Vec<cones::Direction>,
        partner: cones::Partner,
    },
    /// Where the negative entries are.
    Signs,
    /// The matrix's coordinates along some directions, with a window for each.
    Frame {
        axes: Vec<cones::Direction>,
        zoom: f64,
    },
    /// The part of a cone in a window of the plane through the matrix.
    Slice {
        axes: [cones::Direction; 2],
        window: [[f64; 2]; 2],
        layer: cones::Layer,
    },
    /// A cone in three dimensions, for matrices of this one's order.
    Body { layer: cones::Layer },
    /// The matrix, moved in a plane. The boundaries of the `magnets` attract it.
    Move {
        axes: [cones::Direction; 2],
        aims: [cones::Aim; 2],
        magnets: Vec<cones::Layer>,
    },
}

/// The answer to the request with the same tag.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "figure", rename_all = "kebab-case")]
pub(crate) enum Figure {
    Entries {
        order: usize,
        block: Matrix,
    },
    Form(form::FormFigure),
    Dip(dip::Dip),
    Tetrahedron(tetrahedron::Tetrahedron),
    Coefficients {
        terms: Vec<coefficients::Coefficient>,
    },
    Pairing(cones::Pairing),
    Signs {
        signs: signs::Signs,
    },
    Frame(cones::SliceFrame),
    Slice(cones::Region),
    Body(cones::Body),
    Move {
        matrix: Matrix,
    },
}

pub(crate) fn figure(matrix: &Matrix, request: &FigureRequest) -> Result<Figure, Error> {
    Ok(match request {
        FigureRequest::Entries { limit } => entries(matrix, *limit),
        FigureRequest::Form { face } => Figure::Form(form::form(matrix, face)?),
        FigureRequest::Dip { vector } => Figure::Dip(dip::dip(matrix, vector)?),
        FigureRequest::Tetrahedron { vector } => {
            Figure::Tetrahedron(tetrahedron::tetrahedron(matrix, vector)?)
        }
        FigureRequest::Coefficients { level } => Figure::Coefficients {
            terms: coefficients::coefficients(matrix, *level)?,
        },
        FigureRequest::Pairing { axes, partner } => {
            Figure::Pairing(cones::pairing(matrix, axes, partner)?)
        }
        FigureRequest::Signs => Figure::Signs {
            signs: signs::signs(matrix),
        },
        FigureRequest::Frame { axes, zoom } => Figure::Frame(cones::frame(matrix, axes, *zoom)?),
        FigureRequest::Slice {
            axes,
            window,
            layer,
        } => Figure::Slice(cones::slice(matrix, axes, *window, *layer)?),
        FigureRequest::Body { layer } => Figure::Body(cones::body(matrix.order(), *layer)?),
        FigureRequest::Move {
            axes,
            aims,
            magnets,
        } => Figure::Move {
            matrix: cones::moved(matrix, axes, *aims, magnets)?,
        },
    })
}

fn entries(matrix: &Matrix, limit: usize) -> Figure {
    let leading: Vec<usize> = (0..matrix.order().min(limit)).collect();
    Figure::Entries {
        order: matrix.order(),
        block: matrix.principal(&leading),
    }
}

#[cfg(test)]
mod tests;

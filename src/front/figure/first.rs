//! The figures beside the page's first verdict, which link into the small module.

use serde::Deserialize;

use super::{Figure, corners, entries, form, signs};
use crate::{Error, Matrix};

/// A `FigureRequest` for one of three figures.
#[derive(Deserialize)]
#[serde(tag = "figure", rename_all = "kebab-case")]
pub(crate) enum FirstFigure {
    Entries { limit: usize },
    Form { face: corners::Face },
    Signs,
}

pub(crate) fn figure(matrix: &Matrix, request: &FirstFigure) -> Result<Figure, Error> {
    Ok(match request {
        FirstFigure::Entries { limit } => entries(matrix, *limit),
        FirstFigure::Form { face } => Figure::Form(form::form(matrix, face)?),
        FirstFigure::Signs => Figure::Signs {
            signs: signs::signs(matrix),
        },
    })
}

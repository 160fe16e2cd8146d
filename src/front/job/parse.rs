//! How is this text read?

use serde::{Deserialize, Serialize};

use super::Context;
use crate::{Error, Format, Matrix, write_matrix};

/// The options of the `parse` job.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Also write the matrix in this format.
    pub to: Option<Format>,
}

/// The matrix that a text stands for.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ParseReport {
    /// The number of rows.
    pub order: usize,
    /// The matrix, or its symmetric part.
    pub matrix: Matrix,
    /// The matrix in the format that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

pub(super) fn run(options: &ParseOptions, context: &mut Context) -> Result<ParseReport, Error> {
    let matrix = context.matrix()?;
    let text = options.to.map(|format| write_matrix(&matrix, format));
    Ok(ParseReport {
        order: matrix.order(),
        matrix,
        text,
    })
}

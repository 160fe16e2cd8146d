//! How is this text read?

use serde::{Deserialize, Serialize};

use super::Context;
use super::symbolic::Entries;
use crate::input::expression::Language;
use crate::{Error, Format, Matrix, write_matrix, write_symbolic};

/// The options of the `parse` job.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Also write the matrix in this format.
    pub to: Option<Format>,
    /// Round each irrational entry to this many significant digits.
    pub digits: Option<usize>,
}

/// The matrix that a text stands for.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ParseReport {
    /// The number of rows.
    pub order: usize,
    /// The matrix, or its symmetric part. It is empty if `symbolic` has the entries.
    #[serde(skip_serializing_if = "is_empty")]
    pub matrix: Matrix,
    /// The entries, unless all are rational. In JSON its fields stand beside these.
    #[serde(flatten)]
    pub symbolic: Option<SymbolicEntries>,
    /// The matrix in the format that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

/// A matrix with roots, functions or parameters.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SymbolicEntries {
    /// The rows, with each entry as a formula such as `sqrt(3)/2`.
    pub matrix: Vec<Vec<String>>,
    /// The names that have no value.
    pub parameters: Vec<String>,
}

fn is_empty(matrix: &Matrix) -> bool {
    matrix.order() == 0
}

pub(super) fn run(options: &ParseOptions, context: &mut Context) -> Result<ParseReport, Error> {
    let matrix = match (context.entries()?, options.digits) {
        (Entries::Rational(_), _) => return run_on_numbers(options, context),
        (Entries::Formulas(reading), Some(digits)) => {
            return Ok(report(reading.matrix.rounded(digits)?, options));
        }
        (Entries::Formulas(reading), None) => reading.matrix,
    };
    let order = matrix.order();
    let row = |i| {
        (0..order)
            .map(|j| Language::Plain.write(matrix.entry(i, j)))
            .collect()
    };
    Ok(ParseReport {
        order,
        matrix: Matrix::zeros(0),
        symbolic: Some(SymbolicEntries {
            matrix: (0..order).map(row).collect(),
            parameters: matrix.parameters().map(String::from).collect(),
        }),
        text: options
            .to
            .map(|format| write_symbolic(&matrix, format))
            .transpose()?,
    })
}

pub(super) fn run_on_numbers(
    options: &ParseOptions,
    context: &mut Context,
) -> Result<ParseReport, Error> {
    Ok(report(context.matrix()?, options))
}

fn report(matrix: Matrix, options: &ParseOptions) -> ParseReport {
    let text = options.to.map(|format| write_matrix(&matrix, format));
    ParseReport {
        order: matrix.order(),
        matrix,
        symbolic: None,
        text,
    }
}

//! How the jobs take a matrix with roots, cosines or parameters. The page's first module reaches none of this.

use serde::Serialize;

use super::Context;
use crate::base::exact::rounding::on_unit_scale;
use crate::base::symbolic::Expression;
use crate::input::expression::Language;
use crate::input::{AnyMatrix, read_any};
use crate::{Error, MatrixReading, Rational, SymbolicReading, Symbols, Verdict, WrittenForm};

/// The verdict in the words of the polynomial that was given.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct FormAnswer {
    /// How it was read.
    #[serde(flatten)]
    pub form: WrittenForm,
    /// Is the inequality true, or the polynomial nowhere negative? A strict one need not hold where all variables are 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holds: Option<bool>,
    /// The witness, as a value for each variable. Decimals are only near a zero.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point: Option<Vec<String>>,
}

impl FormAnswer {
    pub(super) fn new(form: WrittenForm, verdict: &Verdict, is_exact: bool) -> Self {
        let exactly = |witness: &[Rational]| {
            let value = |entry: &Rational| Expression::from(entry.clone());
            let value = |entry| {
                if form.squares {
                    value(entry).square_root()
                } else {
                    value(entry)
                }
            };
            Some(
                witness
                    .iter()
                    .map(|entry| Language::Python.write(&value(entry)))
                    .collect(),
            )
        };
        let nearly = |witness: &[Rational]| {
            let value =
                |entry: f64| format!("{:.6}", if form.squares { entry.sqrt() } else { entry });
            Some(on_unit_scale(witness).into_iter().map(value).collect())
        };
        let (holds, point) = match verdict {
            Verdict::StrictlyCopositive => (Some(true), None),
            Verdict::CopositiveBoundary { witness } if is_exact => {
                (Some(!form.strict), exactly(witness))
            }
            Verdict::CopositiveBoundary { witness } => (Some(!form.strict), nearly(witness)),
            Verdict::NotCopositive { witness, .. } => (Some(false), exactly(witness)),
            Verdict::Copositive if !form.strict => (Some(true), None),
            _ => (None, None),
        };
        Self { form, holds, point }
    }
}

/// The input of a job that needs rational entries.
pub(super) fn read_numbers(input: &[u8], symbols: &Symbols) -> Result<MatrixReading, Error> {
    match read_any(input, symbols)? {
        AnyMatrix::Numbers(reading) => Ok(reading),
        AnyMatrix::Formulas(reading) => {
            reading.matrix.require_values()?;
            reading
                .to_numbers()
                .unwrap_or_else(|| Err(needs_decimals("this job")))
        }
    }
}

pub(super) fn needs_decimals(what: &str) -> Error {
    Error::new(format!(
        "{what} needs rational entries. `check` and `classify` take these as they are, and `parse --digits 16 --to csv` \
         rounds them to decimals"
    ))
}

pub(super) enum Entries {
    /// [`Context::reading`] gives the matrix. It may have been written as this polynomial.
    Rational(Option<WrittenForm>),
    Formulas(SymbolicReading),
}

impl Context<'_, '_> {
    /// Reads the input of a job that takes either kind.
    pub(super) fn entries(&mut self) -> Result<Entries, Error> {
        let (numbers, form) = match read_any(self.input, self.symbols)? {
            AnyMatrix::Numbers(reading) => (reading, None),
            AnyMatrix::Formulas(mut reading) => match reading.to_numbers() {
                Some(numbers) => (numbers?, reading.form),
                None => {
                    self.notes.append(&mut reading.notes);
                    return Ok(Entries::Formulas(reading));
                }
            },
        };
        self.ready = Some(numbers);
        Ok(Entries::Rational(form))
    }

    /// The input, with its parameters.
    pub(super) fn symbolic(&mut self) -> Result<SymbolicReading, Error> {
        let mut reading = crate::read_symbolic(self.input, self.symbols)?;
        self.notes.append(&mut reading.notes);
        Ok(reading)
    }
}

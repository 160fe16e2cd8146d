//! Reads a matrix whose entries may be formulas, a sum of such matrices, or a polynomial that stands for one.
//!
//! The readers of the shapes are those of every matrix. They hand over their cells as text.

mod cells;
mod combination;
mod declared;
mod polynomial;
mod shape;
mod stored;
mod table;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::sheet::address_at;
use super::xlsx::{Content, Copied};
use super::{MatrixReading, Reader, ZIP, read_matrix};
use crate::base::error::ErrorKind;
use crate::base::symbolic::{Expression, Parameter, Requirement, SymbolicMatrix};
use crate::certificate::real::check_defined;
use crate::input::expression::Scope;
use crate::input::expression::spelling::natural_order;
use crate::input::expression::words::{is_among, not_a_number};
use crate::input::{Source, decode};
use crate::{Error, Matrix, Place};
pub use polynomial::WrittenForm;
pub(crate) use values::read_constant;

/// The most parameters in a matrix.
const MAX_PARAMETERS: usize = 200;
/// Finding a place takes a pass over the text, so only this many operations get one.
const MOST_PLACES: usize = 200;

/// What the letters of an input stand for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Symbols {
    /// Values of parameters, by name. A value is the text of a number, such as `1/4` or `sqrt(5) - 1`.
    pub set: BTreeMap<String, String>,
    /// The variables of a polynomial, in the order of the matrix's rows. If empty, they are found from its degrees.
    pub variables: Vec<String>,
}

impl Symbols {
    pub(crate) fn is_empty(&self) -> bool {
        self.set.is_empty() && self.variables.is_empty()
    }
}

/// A matrix of formulas, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SymbolicReading {
    /// The matrix, or its symmetric part, at the values that were set.
    pub matrix: SymbolicMatrix,
    /// The polynomial or the inequality that it stands for, if it was written as one.
    pub form: Option<WrittenForm>,
    /// Sentences on every choice that the reader made.
    pub notes: Vec<String>,
}

/// An input as one of the two readers took it.
pub(crate) enum AnyMatrix {
    Numbers(MatrixReading),
    Formulas(SymbolicReading),
}

/// Reads a matrix whose entries may have roots, functions and parameters, in any format of docs/input.md.
///
/// ```
/// let mut symbols = orthant::Symbols::default();
/// symbols.set.insert("a".into(), "sqrt(2)".into());
/// let reading = orthant::read_symbolic("[a -t; -t cos(pi/5)]", &symbols)?;
/// assert!(reading.matrix.parameters().eq(["t"]));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
/// If the text is no matrix, if an entry has no value, or if `symbols` names a letter that does not occur.
pub fn read_symbolic(input: impl AsRef<[u8]>, symbols: &Symbols) -> Result<SymbolicReading, Error> {
    match read_any(input.as_ref(), symbols)? {
        AnyMatrix::Formulas(reading) => Ok(reading),
        AnyMatrix::Numbers(reading) => Ok(SymbolicReading {
            matrix: SymbolicMatrix::from(&reading.matrix),
            form: None,
            notes: reading.notes,
        }),
    }
}

/// Whatever is a matrix of numbers is read as one, and never meets a formula.
pub(crate) fn read_any(bytes: &[u8], symbols: &Symbols) -> Result<AnyMatrix, Error> {
    let refusal = match read_matrix(bytes) {
        Ok(reading) if symbols.is_empty() => return Ok(AnyMatrix::Numbers(reading)),
        Ok(_) => None,
        // Formulas have a lower limit still, and their reader would first store every cell.
        Err(error) if error.kind() == ErrorKind::OrderTooLarge => return Err(error),
        Err(error) => Some(error),
    };
    let mut reading = match bytes.starts_with(ZIP) {
        true => read_workbook(bytes, symbols, refusal)?,
        false => read_text(bytes, symbols, refusal)?,
    };
    let values: Vec<_> = symbols
        .set
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()))
        .collect();
    reading.matrix = reading.matrix.with_values(&values)?;
    Ok(AnyMatrix::Formulas(reading))
}

fn read_text(
    bytes: &[u8],
    symbols: &Symbols,
    refusal: Option<Error>,
) -> Result<SymbolicReading, Error> {
    let mut notes = Vec::new();
    let text = match decode(bytes, &mut notes) {
        Ok(text) => text,
        Err(error) => return Err(refusal.unwrap_or(error)),
    };
    let mut session = Session::new(&text, notes, symbols);
    let outcome = session
        .shape(text.trim_end())
        .and_then(|triangle| session.finish(triangle));
    session.choose(outcome, refusal)
}

/// A cell that a spreadsheet computes has its stored value. Only text is read as a formula.
fn read_workbook(
    bytes: &[u8],
    symbols: &Symbols,
    refusal: Option<Error>,
) -> Result<SymbolicReading, Error> {
    let read = |text: &str| Session::new(text, Vec::new(), symbols).sheet().ok();
    let copied = match Copied::new(bytes, Content::Formulas(table::is_entry), read) {
        Ok(copied) => copied,
        Err(error) => {
            return Err(refusal
                .filter(|refusal| refusal.kind() != ErrorKind::Word)
                .unwrap_or(error));
        }
    };
    let mut session = Session::new(&copied.text, copied.notes.clone(), symbols);
    let outcome = session
        .sheet()
        .and_then(|triangle| session.finish(triangle));
    let mut reading = session.choose(outcome.map_err(|error| copied.locate(error)), refusal)?;
    // In a sheet, a line is a row and a column is one of cells.
    let SymbolicMatrix {
        parameters, domain, ..
    } = &mut reading.matrix;
    let places = parameters.iter_mut().map(|parameter| &mut parameter.place);
    for place in places
        .chain(domain.iter_mut().map(|requirement| &mut requirement.place))
        .flatten()
    {
        let (line, column) = address_at(*place, &copied.text);
        *place = Place { line, column };
    }
    Ok(reading)
}

impl SymbolicReading {
    /// The reading as one of numbers, if every entry is rational. They count as exact.
    pub(crate) fn to_numbers(&self) -> Option<Result<MatrixReading, Error>> {
        let matrix: Matrix = self.matrix.to_rational()?;
        Some(Reader::new("", self.notes.clone()).finish(matrix))
    }
}

/// The lower triangle of a matrix, row by row.
#[derive(PartialEq)]
struct Triangle {
    order: usize,
    entries: Vec<Expression>,
}

/// One attempt to read a text with formulas.
struct Session<'a> {
    reader: Reader<'a>,
    scope: Scope<'a>,
    symbols: &'a Symbols,
    form: Option<WrittenForm>,
    /// Was a formula met? Until then, the reader of numbers knows better what is wrong.
    has_formula: bool,
    /// Is the text a table without brackets, where a word may be anything?
    is_bare: bool,
    /// What to add if the reader of numbers has the last word.
    advice: Option<&'static str>,
}

impl<'a> Session<'a> {
    fn new(text: &'a str, notes: Vec<String>, symbols: &'a Symbols) -> Self {
        let mut scope = Scope::default();
        symbols
            .set
            .keys()
            .chain(&symbols.variables)
            .for_each(|name| scope.names.declare(name));
        Self {
            reader: Reader::new(text, notes),
            scope,
            symbols,
            form: None,
            has_formula: false,
            is_bare: false,
            advice: None,
        }
    }

    /// Settles between its outcome and the `refusal` of the reader of numbers, if that gave one.
    fn choose(
        &self,
        outcome: Result<SymbolicReading, Error>,
        refusal: Option<Error>,
    ) -> Result<SymbolicReading, Error> {
        let Some(refusal) = refusal else {
            return outcome.map_err(|error| match self.has_formula {
                true => error,
                false => Error::new("this matrix has only numbers, so there is no letter to set"),
            });
        };
        match (outcome, refusal.kind(), self.advice) {
            (Ok(reading), ..) if self.has_formula => Ok(reading),
            // The reader of numbers has refusals of its own, such as that of a list of triplets.
            // And the name of a second matrix is no parameter.
            (Ok(_), ..) | (_, ErrorKind::SecondMatrix, _) => Err(refusal),
            (Err(error), ..) if self.has_formula => Err(error),
            (Err(error), ErrorKind::Word, _) if !self.is_bare => Err(error),
            (_, _, Some(advice)) => Err(Error::placed(
                refusal.place(),
                format!("{}. {advice}", refusal.cause()),
            )),
            _ => Err(refusal),
        }
    }

    fn finish(&mut self, Triangle { order, entries }: Triangle) -> Result<SymbolicReading, Error> {
        let text = self.reader.text.trim_start();
        if self.form.is_none() && !self.symbols.variables.is_empty() {
            self.has_formula = true;
            return Err(Error::new(
                "only a polynomial has variables, and this is a matrix",
            ));
        }
        let mut matrix = SymbolicMatrix::from_triangle(order, entries);
        matrix.domain = self.domain();
        matrix.parameters = self.parameters(&matrix)?;
        for value in matrix.values.iter().filter(|value| !value.has_name()) {
            check_defined(value)
                .map_err(|cause| self.reader.error(text, format!("in an entry, {cause}")))?;
        }
        let mut notes = self.reader.clone().finish(Matrix::zeros(order))?.notes;
        notes.append(&mut self.scope.names.notes);
        notes.extend(twins(&matrix.parameters));
        notes.extend(euler(&matrix.parameters));
        Ok(SymbolicReading {
            matrix,
            form: self.form.take(),
            notes,
        })
    }

    fn domain(&mut self) -> Vec<Requirement> {
        let mut domain: Vec<_> = std::mem::take(&mut self.scope.domain).into_iter().collect();
        domain.sort_by_key(|(_, (rank, _))| *rank);
        let source = Source::new(self.reader.text);
        let requirement = |((operand, need), (rank, place))| Requirement {
            operand,
            need,
            place: (rank < MOST_PLACES).then(|| source.place(place)).flatten(),
        };
        domain.into_iter().map(requirement).collect()
    }

    fn parameters(&self, matrix: &SymbolicMatrix) -> Result<Vec<Parameter>, Error> {
        let mut names = BTreeSet::new();
        for formula in matrix
            .values
            .iter()
            .chain(matrix.domain.iter().map(|requirement| &requirement.operand))
        {
            formula.walk(&mut |part| {
                if let Expression::Name(name) = part {
                    names.insert(name.clone());
                }
            });
        }
        if names.len() > MAX_PARAMETERS {
            return Err(Error::new(format!(
                "there are too many parameters: the limit is {MAX_PARAMETERS}"
            )));
        }
        let mut parameters = Vec::new();
        for name in names {
            let place = self
                .scope
                .names
                .place(&name)
                .and_then(|place| Source::new(self.reader.text).place(place));
            if is_among(&name, "i j I im") {
                return Err(Error::placed(place, not_a_number(&name)));
            }
            parameters.push(Parameter { name, place });
        }
        parameters.sort_by_cached_key(|parameter| natural_order(&parameter.name));
        Ok(parameters)
    }
}

/// SymPy, Mathematica and Julia print Euler's number as a letter. After d, it is only the next one.
fn euler(parameters: &[Parameter]) -> Option<String> {
    let find = |letters| {
        parameters
            .iter()
            .find(|parameter| is_among(&parameter.name, letters))
    };
    let name = &find("e E").filter(|_| find("d D").is_none())?.name;
    Some(format!(
        "\"{name}\" was read as a parameter. For Euler's number, write exp(1)."
    ))
}

/// Two names that differ only in letter case may be a slip.
fn twins(parameters: &[Parameter]) -> Option<String> {
    let mut spellings = BTreeMap::new();
    let mut names = parameters
        .iter()
        .map(|parameter| &parameter.name)
        .filter(|name| name.chars().count() > 1);
    let (first, second) =
        names.find_map(|name| Some((spellings.insert(name.to_lowercase(), name)?, name)))?;
    Some(format!(
        "\"{first}\" and \"{second}\" were read as different parameters."
    ))
}

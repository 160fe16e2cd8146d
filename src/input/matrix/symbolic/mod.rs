//! Reads a matrix whose entries may be formulas, a sum of such matrices, or a polynomial that stands for one.
//!
//! The readers of the shapes are those of every matrix. They hand over their cells as text.

mod cells;
mod combination;
mod polynomial;
mod shape;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::advice::SECOND_MATRIX;
use super::{MatrixReading, Reader, preamble, read_matrix};
use crate::base::symbolic::{Expression, Parameter, Requirement, SymbolicMatrix};
use crate::certificate::real::check_defined;
use crate::input::expression::Scope;
use crate::input::expression::spelling::natural_order;
use crate::input::expression::words::{is_among, not_a_number};
use crate::input::limits::ORDER_TOO_LARGE;
use crate::input::{Source, decode};
use crate::{Error, Matrix};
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
        Err(error) if error.cause().starts_with(ORDER_TOO_LARGE) => return Err(error),
        Err(error) => Some(error),
    };
    let mut notes = Vec::new();
    let text = match decode(bytes, &mut notes) {
        Ok(text) => text,
        Err(error) => return Err(refusal.unwrap_or(error)),
    };
    let mut session = Session::new(&text, notes, symbols);
    match (session.read(), refusal) {
        // The reader of numbers has refusals of its own, such as that of a list of triplets.
        (Ok(_), Some(refusal)) if !session.has_formula => Err(refusal),
        (Ok(mut reading), _) => {
            let values: Vec<_> = symbols
                .set
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str()))
                .collect();
            reading.matrix = reading.matrix.with_values(&values)?;
            Ok(AnyMatrix::Formulas(reading))
        }
        // The second matrix's name is no parameter.
        (Err(_), Some(refusal)) if refusal.cause() == SECOND_MATRIX => Err(refusal),
        (Err(error), Some(refusal))
            if session.has_formula || is_about_a_word(&refusal) && !session.is_bare =>
        {
            Err(error)
        }
        (Err(_), Some(refusal)) => Err(refusal),
        (Err(error), None) if session.has_formula => Err(error),
        (Err(_), None) => Err(Error::new(
            "this matrix has only numbers, so there is no letter to set",
        )),
    }
}

fn is_about_a_word(error: &Error) -> bool {
    error.cause().ends_with("is not a number") || error.cause().contains("need not be rational")
}

impl SymbolicReading {
    /// The reading as one of numbers, if every entry is rational. They count as exact.
    pub(crate) fn to_numbers(&self) -> Option<Result<MatrixReading, Error>> {
        let matrix: Matrix = self.matrix.to_rational()?;
        Some(Reader::new("", self.notes.clone()).finish(matrix))
    }
}

/// The lower triangle of a matrix, row by row.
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
        }
    }

    fn read(&mut self) -> Result<SymbolicReading, Error> {
        let text = preamble::strip(self.reader.text.trim_end(), &mut self.reader)?;
        let Triangle { order, entries } = self.shape(text)?;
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

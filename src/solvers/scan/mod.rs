//! A verdict for each row of a table whose columns name the parameters of a matrix.

mod filter;

use std::borrow::Cow;
use std::fmt;

use serde::Serialize;

use filter::{Filter, Range};

use crate::base::symbolic::{Expression, SymbolicMatrix};
use crate::input::{Columns, quoted, read_constant, read_number, workbook_table};
use crate::solvers::real;
use crate::{Error, Monitor, Verdict};

/// The most lines of titles and comments before the line that names the columns.
const MOST_TITLE_LINES: usize = 1_000;

/// The verdict at one row, without its evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RowVerdict {
    /// xᵀAx > 0 for every nonzero x ≥ 0.
    StrictlyCopositive,
    /// Copositive, and not strictly.
    CopositiveBoundary,
    /// Not copositive.
    NotCopositive,
    /// Copositive. Whether strictly is left open.
    Copositive,
    /// Too near to the boundary to tell.
    NearlyCopositive,
    /// A limit was reached first.
    Undecided,
}

/// Its name in JSON.
impl fmt::Display for RowVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// One row of a table, and what was found there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScannedRow<'line> {
    /// Its cells, without quotation marks.
    pub cells: Vec<Cow<'line, str>>,
    /// The verdict, or why the row has none.
    pub verdict: Result<RowVerdict, Error>,
}

/// Decides a matrix at one row of a table after another. Threads may share it.
///
/// ```
/// use orthant::{Monitor, RowVerdict, Scanner, Symbols, read_symbolic};
///
/// let matrix = read_symbolic("[a b; b 1]", &Symbols::default())?.matrix;
/// let mut lines = "a,b\n4,-2".lines();
/// let scanner = Scanner::new(matrix, &mut lines)?;
/// let row = scanner.row(lines.next().unwrap(), &mut Monitor::default()).unwrap();
/// assert_eq!(row.verdict?, RowVerdict::CopositiveBoundary);
/// # Ok::<(), orthant::Error>(())
/// ```
pub struct Scanner {
    matrix: SymbolicMatrix,
    columns: Columns,
    /// The column of each parameter.
    positions: Vec<usize>,
    filter: Option<Filter>,
}

impl Scanner {
    /// Takes lines up to the one that names the columns.
    ///
    /// # Errors
    /// If the matrix has no parameter, or if no line names each parameter once.
    pub fn new(
        matrix: SymbolicMatrix,
        lines: &mut impl Iterator<Item = impl AsRef<str>>,
    ) -> Result<Self, Error> {
        if matrix.parameters.is_empty() {
            return Err(Error::new("the matrix has no parameter to scan"));
        }
        let mut best = vec![None; matrix.parameters.len()];
        for line in lines.take(MOST_TITLE_LINES) {
            for columns in Columns::readings(line.as_ref()) {
                let mut positions = vec![None; best.len()];
                let numbers = columns
                    .names
                    .iter()
                    .enumerate()
                    .filter_map(|(at, name)| Some((at, matrix.find_parameter(name)?)));
                let twice = numbers
                    .filter(|&(at, number)| positions[number].replace(at).is_some())
                    .last();
                if let Some(positions) = positions.iter().copied().collect() {
                    if let Some((at, _)) = twice {
                        return Err(Error::new(format!(
                            "the table has two columns for {}",
                            quoted(&columns.names[at])
                        )));
                    }
                    return Ok(Self {
                        filter: Filter::new(&matrix),
                        matrix,
                        columns,
                        positions,
                    });
                }
                if positions.iter().flatten().count() > best.iter().flatten().count() {
                    best = positions;
                }
            }
        }
        let missing: Vec<_> = matrix
            .parameters()
            .zip(best)
            .filter(|(_, position)| position.is_none())
            .map(|(name, _)| name)
            .collect();
        Err(Error::new(format!(
            "the table has no column for {}: name the columns in its first line, or give a value with --set",
            missing.join(", ")
        )))
    }

    /// The first table in an .xlsx workbook, as lines for [`Self::new`] and [`Self::row`].
    ///
    /// # Errors
    /// If the workbook is damaged, or has no table of numbers.
    pub fn text_of_workbook(bytes: &[u8]) -> Result<String, Error> {
        workbook_table(bytes)
    }

    /// The names of all columns.
    pub fn columns(&self) -> &[String] {
        &self.columns.names
    }

    /// `None` for an empty line, a comment or a rule.
    pub fn row<'line>(
        &self,
        line: &'line str,
        monitor: &mut Monitor<'_>,
    ) -> Option<ScannedRow<'line>> {
        let cells = self.columns.cells(line)?;
        let verdict = self.decide(&cells, monitor);
        Some(ScannedRow { cells, verdict })
    }

    fn decide(&self, cells: &[Cow<str>], monitor: &mut Monitor<'_>) -> Result<RowVerdict, Error> {
        let (count, expected) = (cells.len(), self.columns.names.len());
        if count != expected {
            return Err(Error::new(format!(
                "the row has {count} cells, and the table has {expected} columns"
            )));
        }
        if let Some(filter) = &self.filter
            && let Some(ranges) = self
                .positions
                .iter()
                .map(|&at| Range::around(self.columns.with_point(&cells[at]).parse().ok()?))
                .collect::<Option<Vec<_>>>()
            && let Some(is_copositive) = filter.decide(&self.matrix, &ranges)
        {
            return Ok(if is_copositive {
                RowVerdict::StrictlyCopositive
            } else {
                RowVerdict::NotCopositive
            });
        }
        let value = |&at: &usize| {
            let value = cell_value(&self.columns.with_point(&cells[at]));
            value.map(Some).map_err(|cause| {
                Error::new(format!(
                    "in the column {}, {cause}",
                    quoted(&self.columns.names[at])
                ))
            })
        };
        let values: Vec<_> = self.positions.iter().map(value).collect::<Result<_, _>>()?;
        let matrix = self
            .matrix
            .at(&values)
            .map_err(|error| Error::new(error.cause()))?;
        Ok(match real::decide(&matrix, monitor).report.verdict {
            Verdict::StrictlyCopositive => RowVerdict::StrictlyCopositive,
            Verdict::CopositiveBoundary { .. } => RowVerdict::CopositiveBoundary,
            Verdict::NotCopositive { .. } => RowVerdict::NotCopositive,
            Verdict::Copositive => RowVerdict::Copositive,
            Verdict::NearlyCopositive { .. } => RowVerdict::NearlyCopositive,
            Verdict::Undecided { .. } => RowVerdict::Undecided,
        })
    }
}

/// Arithmetic on numbers alone is refused, since it may be a date.
fn cell_value(cell: &str) -> Result<Expression, String> {
    match read_number(cell) {
        Ok(number) => Ok(number.into()),
        Err(_) if cell.is_empty() => Err("the cell is empty".into()),
        Err(_) if cell.contains(|mark: char| mark.is_alphabetic() || "√^".contains(mark)) => {
            read_constant(cell)
        }
        Err(cause) => Err(cause),
    }
}

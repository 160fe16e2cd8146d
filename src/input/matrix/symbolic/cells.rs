//! From the cells of a matrix to its entries, and to its symmetric part.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Session, Triangle};
use crate::base::exact::{position, triangle};
use crate::base::symbolic::{Expression, MAX_SYMBOLIC_ORDER};
use crate::certificate::real::sign;
use crate::input::expression::token::{Dialect, Token, Tokens};
use crate::input::expression::{Atoms, Cursor, Formulas, MAX_DEGREE, Parser};
use crate::input::matrix::entry::{self, Style};
use crate::input::matrix::grid::{self, Shapes};
use crate::input::matrix::reader::offset;
use crate::input::matrix::row::Row;
use crate::input::matrix::target::Target;
use crate::input::matrix::{Reader, cell};
use crate::input::{Precision, read_count};
use crate::{Error, Matrix, Rational};

const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// The cells of a square or a triangle, still as text.
#[derive(PartialEq)]
pub(super) struct Cells {
    pub(super) order: usize,
    style: Style,
    /// Each has its row, its column and its place in the text.
    cells: Vec<(usize, usize, Range<usize>)>,
}

impl Target for Cells {
    const IS_SQUARE: bool = true;
    type Reading = Self;

    fn entries<'a>(
        rows: Vec<Row<'a>>,
        is_aligned: bool,
        reader: &mut Reader,
    ) -> Result<Vec<Vec<&'a str>>, Error> {
        Matrix::entries(rows, is_aligned, reader)
    }

    fn assemble(
        rows: &[Vec<&str>],
        shapes: Shapes,
        style: Style,
        reader: &mut Reader,
    ) -> Result<Self, Error> {
        let cells = grid::placed(rows, shapes, reader)?
            .into_iter()
            .map(|(row, column, cell)| {
                let start = offset(reader.text, cell);
                (row, column, start..start + cell.len())
            });
        Ok(Self {
            order: rows.len(),
            style,
            cells: cells.collect(),
        })
    }

    fn width(&self) -> usize {
        self.order
    }

    fn finish(self, _: Reader) -> Result<Self, Error> {
        Ok(self)
    }
}

impl<'a> Session<'a> {
    /// Reads the cells that `reader` has cut, and goes on with that reader.
    pub(super) fn entries(
        &mut self,
        (cut, reader): (Cells, Reader<'a>),
    ) -> Result<Triangle, Error> {
        self.reader = reader;
        let (order, text) = (cut.order, self.reader.text);
        let cells = || {
            cut.cells
                .iter()
                .map(|(row, column, range)| (*row, *column, &text[range.clone()]))
        };
        let formulas = || {
            cells()
                .map(|(.., cell)| cell)
                .filter(|cell| may_be_formula(cell))
        };
        if order > MAX_SYMBOLIC_ORDER {
            let first = formulas().next().unwrap_or(text);
            let cause = format!(
                "this is not a number, and a matrix of formulas may have order {MAX_SYMBOLIC_ORDER} at most"
            );
            return Err(self.reader.error(first, cause));
        }
        formulas().for_each(|cell| self.scope.names.survey(&tokens(cell)));
        let factor = self.reader.factor.take().unwrap_or(Rational::ONE);
        let mut sides = [(); 2].map(|()| vec![None; position(order, 0)]);
        for (row, column, cell) in cells() {
            let entry = self.entry(cell, cut.style)?;
            sides[usize::from(row > column)][position(row, column)] =
                Some(entry.times(factor.clone().into()));
        }
        let [upper, lower] = sides;
        let pairs = triangle(order).zip(upper.into_iter().zip(lower));
        let mut first_difference = None;
        let symmetric = |((row, column), pair)| match pair {
            (Some(upper), Some(lower)) if upper != lower => match are_equal(&upper, &lower) {
                Some(true) => upper,
                answer => {
                    first_difference = first_difference.or(answer.map(|_| (column + 1, row + 1)));
                    upper.plus(lower).times(Rational::ratio(1, 2).into())
                }
            },
            (upper, lower) => upper.or(lower).unwrap_or(0.into()),
        };
        let entries = pairs.map(symmetric).collect();
        if let Some((i, j)) = first_difference {
            self.reader.note(&format!(
                "The matrix is not symmetric, so its symmetric part (A + Aᵀ)/2 is used, which has the same quadratic \
                 form. The entries ({i}, {j}) and ({j}, {i}) differ."
            ));
        }
        Ok(Triangle { order, entries })
    }

    fn entry(&mut self, cell: &'a str, style: Style) -> Result<Expression, Error> {
        // If d is a name, `2d+1` is not Fortran's 20.
        let is_name = |mark: &str| self.scope.names.is_known(mark);
        if !cell.matches(['d', 'D', 'f', 'L']).any(is_name) {
            match entry::value(cell, style, &mut self.reader) {
                Ok(number) => return Ok(number.into_rational().into()),
                Err(error) if !may_be_formula(cell) => return Err(error),
                Err(_) => {}
            }
        }
        if style == Style::Shown(',') && cell.contains([',', '.']) {
            return Err(self.reader.error(
                cell,
                "a formula needs decimal points, and this table has decimal commas",
            ));
        }
        self.formula(&tokens(cell))
    }

    pub(super) fn formula(&mut self, tokens: &[Token<'a>]) -> Result<Expression, Error> {
        self.has_formula = true;
        let (cursor, precision) = (Cursor::new(tokens), &mut Precision::default());
        let algebra = Formulas(&mut self.scope);
        let formula = Parser::new(
            cursor,
            Dialect::Formula,
            algebra,
            precision,
            &mut self.reader.budget,
        )
        .whole(Parser::sum);
        formula.map_err(|(place, cause)| self.reader.error(place, cause))
    }
}

fn tokens(cell: &str) -> Vec<Token<'_>> {
    Tokens::of(cell::bare(cell), Dialect::Formula).listed()
}

/// Arithmetic on numbers alone is left to the reader of numbers, with its care for dates. So are `2-Jan` and `1O`.
fn may_be_formula(cell: &str) -> bool {
    let is_month = |part: &str| MONTHS.contains(&part.to_lowercase().as_str());
    let is_date = cell
        .split_once('-')
        .is_some_and(|(left, right)| is_month(left) || is_month(right));
    let is_slip = cell
        .trim_start_matches('-')
        .strip_suffix(['O', 'o'])
        .and_then(read_count)
        .is_some();
    let has_mark = cell.contains(|mark: char| mark.is_alphabetic() || "√∛^|".contains(mark))
        || cell.contains("**");
    has_mark && !is_date && !is_slip && !cell.contains(['#', '%']) && cell.parse::<f64>().is_err()
}

/// `None` if two numbers are too near to tell.
fn are_equal(left: &Expression, right: &Expression) -> Option<bool> {
    let difference = left.clone().minus(right.clone());
    if Atoms::new(MAX_DEGREE)
        .expand(&difference)
        .is_ok_and(|polynomial| polynomial.length() == 0)
    {
        return Some(true);
    }
    if difference.has_name() {
        return Some(false);
    }
    sign(&difference).map(Ordering::is_eq)
}

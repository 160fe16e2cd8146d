//! From the cells of a matrix to its entries, and to its symmetric part.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Session, Triangle};
use crate::base::exact::{position, triangle};
use crate::base::symbolic::{Expression, MAX_SYMBOLIC_ORDER};
use crate::certificate::real::sign;
use crate::input::expression::token::{Dialect, Token, Tokens};
use crate::input::expression::words::{is_among, is_function, not_a_number};
use crate::input::expression::{Atoms, Cursor, Formulas, MAX_DEGREE, Parser};
use crate::input::matrix::entry::{self, Style};
use crate::input::matrix::grid::{self, Shapes};
use crate::input::matrix::reader::offset;
use crate::input::matrix::row::Row;
use crate::input::matrix::sheet::DATE;
use crate::input::matrix::target::Target;
use crate::input::matrix::{Reader, cell};
use crate::input::{Precision, quoted, read_count};
use crate::{Error, Matrix, Rational};

const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// What a notation allows in a formula.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grammar {
    Mathematics,
    /// A cell without brackets around the matrix may be a remark, such as `3 kg`. So a blank is no product.
    Table,
    /// The arithmetic of C and its relatives.
    Declaration,
}

/// The cells of a square or a triangle, still as text.
#[derive(PartialEq)]
pub(super) struct Cells {
    pub(super) order: usize,
    style: Style,
    pub(super) grammar: Grammar,
    /// Does a cell without a mirror image stand for that too? Otherwise the image is zero.
    pub(super) mirrors: bool,
    /// Each has its row, its column and its place in the text. Those at one place add up.
    cells: Vec<(usize, usize, Range<usize>)>,
}

impl Cells {
    /// From the row, the column and the slice of `text` of each cell.
    pub(super) fn new<'a>(
        order: usize,
        style: Style,
        cells: impl IntoIterator<Item = (usize, usize, &'a str)>,
        text: &str,
    ) -> Self {
        let placed = |(row, column, cell): (usize, usize, &str)| {
            let start = offset(text, cell);
            (row, column, start..start + cell.len())
        };
        Self {
            order,
            style,
            grammar: Grammar::Mathematics,
            mirrors: true,
            cells: cells.into_iter().map(placed).collect(),
        }
    }

    pub(super) fn of<'a>(&self, text: &'a str) -> impl Iterator<Item = (usize, usize, &'a str)> {
        let cells = self.cells.iter();
        cells.map(|(row, column, range)| (*row, *column, &text[range.clone()]))
    }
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
        let cells = grid::placed(rows, shapes, reader)?;
        Ok(Self::new(rows.len(), style, cells, reader.text))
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
        let cells = || cut.of(text);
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
            let entry = self.entry(cell, &cut)?.times(factor.clone().into());
            let slot: &mut Option<Expression> =
                &mut sides[usize::from(row > column)][position(row, column)];
            *slot = Some(match slot.take() {
                Some(earlier) => earlier
                    .plus(entry)
                    .checked()
                    .map_err(|cause| self.reader.error(cell, cause))?,
                None => entry,
            });
        }
        let [upper, lower] = sides;
        let side = |entry: Option<Expression>| entry.or((!cut.mirrors).then(|| 0.into()));
        let pairs =
            triangle(order).zip(upper.into_iter().map(side).zip(lower.into_iter().map(side)));
        let mut first_difference = None;
        let symmetric = |((row, column), pair)| match pair {
            (Some(upper), Some(lower)) if row != column && upper != lower => {
                match are_equal(&upper, &lower) {
                    Some(true) => upper,
                    answer => {
                        first_difference =
                            first_difference.or(answer.map(|_| (column + 1, row + 1)));
                        upper.plus(lower).times(Rational::ratio(1, 2).into())
                    }
                }
            }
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

    fn entry(&mut self, cell: &'a str, cut: &Cells) -> Result<Expression, Error> {
        let style = cut.style;
        if cell == DATE {
            return Err(self.reader.error(cell, not_a_number(cell)));
        }
        if cut.grammar == Grammar::Declaration && may_be_formula(cell) {
            return self.declared_formula(cell);
        }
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
        let tokens = tokens(cell);
        if cut.grammar == Grammar::Table
            && let Some(word) = remark(&tokens)
        {
            self.has_formula |= cut
                .of(self.reader.text)
                .any(|(.., cell)| has_function(cell));
            let cause = "is not a number, and may be a unit or a remark. For a product, write *";
            return Err(self.reader.error(word, format!("{} {cause}", quoted(word))));
        }
        self.formula(&tokens)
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

/// A name or a bracket that only a blank joins to what stands before it.
fn remark<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    let is_remark = |pair: &&[Token]| {
        let [before, next] = [pair[0], pair[1]];
        let is_known =
            is_function(next.text) || is_among(next.text, "pi Pi π") || next.text.starts_with('\\');
        before.ends_operand()
            && !is_function(before.text)
            && next.spaced
            && next.starts_operand()
            && !is_known
    };
    Some(tokens.windows(2).find(is_remark)?[1].text)
}

pub(super) fn tokens(cell: &str) -> Vec<Token<'_>> {
    Tokens::of(cell::bare(cell), Dialect::Formula).listed()
}

/// Arithmetic on numbers alone is left to the reader of numbers, with its care for dates. So are `2-Jan` and `1O`.
pub(super) fn may_be_formula(cell: &str) -> bool {
    let is_month = |part: &str| MONTHS.contains(&part.to_lowercase().as_str());
    let is_date = cell == DATE
        || cell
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

pub(super) fn has_function(cell: &str) -> bool {
    let tokens = tokens(cell);
    tokens.len() > 1 && tokens.iter().any(|token| is_function(token.text))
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

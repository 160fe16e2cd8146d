//! Writes a matrix of formulas in the notation of other tools.

use super::expression::Language;
use super::matrix::symbolic::{Symbols, read_symbolic};
use super::write::{Format, layout, write_matrix};
use crate::base::exact::rounding::{decade, power_of_ten};
use crate::base::symbolic::{Expression, SymbolicMatrix, too_large};
use crate::certificate::real::approximate;
use crate::{Error, Matrix, Rational};

/// The most digits that an entry is rounded to.
const MAX_ROUNDED_DIGITS: usize = 10_000;

/// The text of `matrix` in `format`, without a final line end. It is exact, and reads back as the same matrix.
///
/// # Errors
/// If the format holds only numbers, as Matrix Market does for other programs.
pub fn write_symbolic(matrix: &SymbolicMatrix, format: Format) -> Result<String, Error> {
    if let Some(rational) = matrix.to_rational() {
        return Ok(write_matrix(&rational, format));
    }
    let language = match format {
        Format::MatrixMarket => {
            return Err(Error::new(
                "this format holds only numbers: choose another, or round with --digits",
            ));
        }
        Format::Form => return Ok(form(matrix)),
        Format::Numpy => Language::Numpy,
        Format::Latex => Language::Latex,
        Format::Mathematica => Language::Mathematica,
        _ => Language::Plain,
    };
    let mut cells: Vec<String> = matrix
        .values
        .iter()
        .map(|value| language.write(value))
        .collect();
    // In a table without brackets, words may be taken for labels, and one cell for a polynomial.
    let format = match format {
        Format::Plain if !matrix.parameters.is_empty() => Format::Matlab,
        Format::Csv | Format::Markdown if matrix.order() == 1 => Format::Matlab,
        _ => format,
    };
    let width = cells
        .iter()
        .map(|cell| cell.chars().count())
        .max()
        .unwrap_or(0)
        .min(24);
    for cell in &mut cells {
        match format {
            Format::Plain => *cell = format!("{cell:>width$}"),
            Format::Csv if cell.contains(',') => *cell = format!("\"{cell}\""),
            _ => {}
        }
    }
    let order = matrix.order();
    if format == Format::Compact {
        let places = (0..order).flat_map(|i| (i..order).map(move |j| matrix.number(i, j)));
        let upper: Vec<_> = places.map(|number| cells[number].as_str()).collect();
        return Ok(format!("{order}#{}", upper.join(",")));
    }
    let row = |i| {
        (0..order)
            .map(|j| cells[matrix.number(i, j)].clone())
            .collect()
    };
    let mut rows: Vec<Vec<String>> = (0..order).map(row).collect();
    let text = layout(format, order, rows.iter().cloned());
    let reads_back = || {
        read_symbolic(&text, &Symbols::default())
            .is_ok_and(|reading| reading.matrix.order() == order)
    };
    if !matches!(format, Format::Csv | Format::Markdown) || reads_back() {
        return Ok(text);
    }
    // A product in the corner shows that the first row and column are no labels.
    let corner = &mut rows[0][0];
    corner.insert_str(usize::from(corner.starts_with('"')), "1*");
    Ok(layout(format, order, rows.into_iter()))
}

fn form(matrix: &SymbolicMatrix) -> String {
    let is_free = |letter: &char| !matrix.parameters().any(|name| name.starts_with(*letter));
    let letter = "xyzuvw".chars().find(is_free).unwrap_or('ξ');
    let variable = |index: usize| format!("{letter}{}", index + 1);
    let mut terms = Vec::new();
    for i in 0..matrix.order() {
        for j in i..matrix.order() {
            let names = if i == j {
                format!("{}^2", variable(i))
            } else {
                format!("{}*{}", variable(i), variable(j))
            };
            let coefficient = matrix
                .entry(i, j)
                .clone()
                .times(if i == j { 1 } else { 2 }.into());
            // A square is always written, because it shows that its letter is a variable.
            terms.push(
                match coefficient.as_number().is_some_and(Rational::is_zero) {
                    true if i == j => Expression::Name(format!("0*{names}").into()),
                    true => continue,
                    false => coefficient.times(Expression::Name(names.into())),
                },
            );
        }
    }
    Language::Plain.write(&Expression::Sum(terms))
}

impl SymbolicMatrix {
    /// The matrix with each irrational entry rounded to this many significant digits.
    ///
    /// # Errors
    /// If a parameter has no value, or if `digits` is not from 1 to 10,000.
    pub fn rounded(&self, digits: usize) -> Result<Matrix, Error> {
        self.require_values()?;
        if !(1..=MAX_ROUNDED_DIGITS).contains(&digits) {
            return Err(Error::new(format!(
                "the digits must be from 1 to {MAX_ROUNDED_DIGITS}"
            )));
        }
        let round = |value: &Expression| match value.as_number() {
            Some(number) => Ok(number.clone()),
            None => approximate(value, 4 * digits + 16)
                .map_err(|_| Error::new(too_large()))
                .map(|near| {
                    let unit = power_of_ten(decade(&near) + 1 - digits as i32);
                    Rational::integer((near / &unit).0.round()) * unit
                }),
        };
        Ok(self.filled(
            &self
                .values
                .iter()
                .map(round)
                .collect::<Result<Vec<_>, _>>()?,
        ))
    }
}

//! Writes a matrix in the notation of other tools. Every format is exact, and reads back as the same matrix.

use std::fmt::Write;

use dashu_int::UBig;
use serde::{Deserialize, Serialize};

use super::limits::MAX_DIGITS;
use crate::{Matrix, Rational};

/// A notation for a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// Rows of numbers in aligned columns.
    Plain,
    /// Comma-separated values: decimals where they are exact, else fractions.
    Csv,
    /// A MATLAB or Octave literal.
    Matlab,
    /// A call of `np.array`.
    Numpy,
    /// A `pmatrix` environment.
    Latex,
    /// Nested lists in braces.
    Mathematica,
    /// A Julia literal, with `//` for fractions.
    Julia,
    /// A call of `rbind`.
    R,
    /// A Markdown table.
    Markdown,
    /// Nested lists of strings.
    Json,
    /// A symmetric Matrix Market array: decimals where they are exact, else fractions.
    MatrixMarket,
    /// `n#` and the upper triangle, row by row.
    Compact,
    /// The quadratic form in x1, x2 and so on.
    Form,
}

/// The text of `matrix` in `format`, without a final line end.
pub fn write_matrix(matrix: &Matrix, format: Format) -> String {
    let order = matrix.order();
    let fraction = Rational::to_string;
    let upper = |entry: fn(&Rational) -> String, separator| {
        let row = |i| {
            (i..order)
                .map(|j| entry(&matrix.get(i, j)))
                .collect::<Vec<_>>()
                .join(separator)
        };
        (0..order).map(row).collect::<Vec<_>>().join(separator)
    };
    let rows = |entry: &dyn Fn(&Rational) -> String| {
        layout(
            format,
            order,
            (0..order).map(|row| matrix.row(row).iter().map(entry).collect()),
        )
    };
    match format {
        Format::Plain => {
            let widest = |i| (0..=i).map(|j| fraction(&matrix.get(i, j)).len()).max();
            // One long entry must not pad all the others.
            let width = (0..order).filter_map(widest).max().unwrap_or(0).min(24);
            rows(&|entry| format!("{entry:>width$}"))
        }
        Format::Csv => rows(&spreadsheet_cell),
        Format::Latex => rows(&latex),
        Format::Julia => rows(&|entry| fraction(entry).replace('/', "//")),
        Format::MatrixMarket => {
            let entries = upper(
                |entry| decimal(entry).unwrap_or_else(|| entry.to_string()),
                "\n",
            );
            format!("%%MatrixMarket matrix array real symmetric\n{order} {order}\n{entries}")
        }
        Format::Compact => format!("{order}#{}", upper(fraction, ",")),
        Format::Form => form(matrix),
        _ => rows(&fraction),
    }
}

/// The formats that also suit rows which are no symmetric matrix, such as factors.
#[cfg(any(feature = "wasm", test))]
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Notation {
    Csv,
    Matlab,
    Numpy,
    Latex,
}

#[cfg(any(feature = "wasm", test))]
impl Notation {
    pub(crate) fn write(self, rows: impl IntoIterator<Item = Vec<Rational>>) -> String {
        let (format, entry): (_, fn(&Rational) -> String) = match self {
            Self::Csv => (Format::Csv, spreadsheet_cell),
            Self::Matlab => (Format::Matlab, Rational::to_string),
            Self::Numpy => (Format::Numpy, Rational::to_string),
            Self::Latex => (Format::Latex, latex),
        };
        layout(
            format,
            0,
            rows.into_iter().map(|row| row.iter().map(entry).collect()),
        )
    }
}

/// The text of a DIMACS file.
#[cfg(any(feature = "wasm", test))]
pub(crate) fn write_dimacs(graph: &crate::Graph) -> String {
    let pairs = (0..graph.order()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let edges = pairs.filter(|&(i, j)| graph.has_edge(i, j));
    let size = format!("p edge {} {}", graph.order(), edges.clone().count());
    edges.fold(size, |text, (i, j)| {
        text + &format!("\ne {} {}", i + 1, j + 1)
    })
}

/// Puts the marks of a format around rows of cells. Only Markdown needs the number of columns.
pub(super) fn layout(
    format: Format,
    columns: usize,
    rows: impl Iterator<Item = Vec<String>>,
) -> String {
    let head = format!(
        "|{}\n|{}\n| ",
        "   |".repeat(columns),
        "--:|".repeat(columns)
    );
    let [start, between_entries, between_rows, end] = match format {
        Format::Csv => ["", ",", "\n", ""],
        Format::Matlab | Format::Julia => ["[", " ", ";\n ", "]"],
        Format::Numpy => ["np.array([[", ", ", "],\n          [", "]])"],
        Format::Latex => ["\\begin{pmatrix}\n", " & ", " \\\\\n", "\n\\end{pmatrix}"],
        Format::Mathematica => ["{{", ", ", "},\n {", "}}"],
        Format::R => ["rbind(c(", ", ", "),\n      c(", "))"],
        Format::Markdown => [&head, " | ", " |\n| ", " |"],
        Format::Json => ["[[\"", "\", \"", "\"],\n [\"", "\"]]"],
        _ => ["", " ", "\n", ""],
    };
    let mut text = String::from(start);
    for (index, row) in rows.enumerate() {
        text += if index == 0 { "" } else { between_rows };
        text += &row.join(between_entries);
    }
    text + end
}

/// The finite decimal expansion, if there is one that the readers accept.
fn decimal(value: &Rational) -> Option<String> {
    let twos = value.denominator().trailing_zeros()?;
    let mut rest = value.denominator() >> twos;
    let places = twos.max(rest.remove(&UBig::from(5u8))?);
    if !rest.is_one() {
        return None;
    }
    let scaled = value.abs() * Rational::integer(UBig::from(10u8).pow(places));
    let mut text = format!(
        "{:0>width$}",
        scaled.to_string(),
        width = places.min(MAX_DIGITS) + 1
    );
    if text.len() > MAX_DIGITS {
        return None;
    }
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    Some(if value.is_negative() {
        format!("-{text}")
    } else {
        text
    })
}

/// A spreadsheet takes `-1/3` for a formula and `1/3` for a date. Its own notation is the mixed number `-0 1/3`.
fn spreadsheet_cell(value: &Rational) -> String {
    decimal(value).unwrap_or_else(|| {
        let (magnitude, denominator) = (value.abs(), value.denominator());
        let (whole, rest) = (
            magnitude.numerator() / denominator,
            magnitude.numerator() % denominator,
        );
        format!(
            "\"{}{whole} {rest}/{denominator}\"",
            if value.is_negative() { "-" } else { "" }
        )
    })
}

fn latex(value: &Rational) -> String {
    if value.denominator().is_one() {
        return value.to_string();
    }
    let sign = if value.is_negative() { "-" } else { "" };
    format!(
        "{sign}\\frac{{{}}}{{{}}}",
        value.abs().numerator(),
        value.denominator()
    )
}

fn form(matrix: &Matrix) -> String {
    let mut text = String::new();
    for i in 0..matrix.order() {
        for j in i..matrix.order() {
            let coefficient = matrix.get(i, j) * Rational::from(if i == j { 1 } else { 2 });
            // The last square is always written, because it fixes the order.
            if coefficient.is_zero() && i + 1 < matrix.order() {
                continue;
            }
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let factor = if coefficient.abs() == Rational::ONE {
                String::new()
            } else {
                format!("{}*", coefficient.abs())
            };
            let second = if i == j {
                "^2".into()
            } else {
                format!("*x{}", j + 1)
            };
            let _ = write!(text, "{factor}x{}{second}", i + 1);
        }
    }
    text
}

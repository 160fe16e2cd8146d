//! An .xlsx workbook. Its first sheet with a number becomes tab-separated text, and is read like a pasted table.

use super::cell::{bare, is_numeric};
use super::grid::Shapes;
use super::npy::FLOAT_RULE;
use super::workbook::{Event, Workbook, damaged, walk};
use super::{MatrixReading, Reader, table};
use crate::Error;
use crate::input::limits::Budget;
use crate::input::{decode, quoted, read_count};

/// The size of a sheet in Excel.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;
/// The most sheets that are searched for numbers.
const MOST_SHEETS: usize = 64;

/// Stands for a date. It is a word, so that a date can be a title or a label.
const DATE: &str = "⟨date⟩";
const NO_VALUE: &str =
    "this formula has no stored value: open the workbook in a spreadsheet, and save it again";
const NO_DATE: &str =
    "a spreadsheet shows this cell as a date: if it was typed as a fraction, enter it as a decimal";

pub(super) fn read(bytes: &[u8]) -> Result<MatrixReading, Error> {
    let mut workbook = Workbook::new(bytes);
    let sheets = workbook.sheets()?;
    let (strings, date_styles) = (workbook.strings()?, workbook.date_styles()?);
    for (name, path) in sheets.iter().take(MOST_SHEETS) {
        let in_sheet =
            |error: Error| Error::new(format!("sheet {}, {}", quoted(name), error.cause()));
        let Some(text) =
            sheet_text(&workbook.part(path)?, &strings, &date_styles).map_err(in_sheet)?
        else {
            continue;
        };
        let text = decode(text.as_bytes(), &mut Vec::new())?;
        let mut reader = Reader::new(&text, vec![FLOAT_RULE.into()]);
        if sheets.len() > 1 {
            reader.note(&format!(
                "Of {} sheets, {} was read: it is the first with numbers.",
                sheets.len(),
                quoted(name)
            ));
        }
        let matrix = table::split_by(text.lines(), b'\t', Shapes::SquareOrTriangle, &mut reader);
        let matrix = matrix.map_err(|error| in_sheet(locate(error, &text)))?;
        return reader.finish(matrix);
    }
    Err(Error::new(
        "there is no matrix in this workbook: no sheet has a number",
    ))
}

/// `None` if the sheet has no number.
fn sheet_text(
    xml: &str,
    strings: &[String],
    date_styles: &[bool],
) -> Result<Option<String>, Error> {
    let (mut text, mut budget, mut has_number) = (String::new(), Budget::new(xml.len()), false);
    let (mut row, mut line, mut column, mut tabs) = (0, 1, 0, 0);
    let (mut kind, mut is_date, mut is_formula, mut is_inside, mut content) =
        ("", false, false, false, String::new());
    walk(xml, |event| {
        match event {
            Event::Start("row", attributes) => {
                let number = read_count(attributes.get("r")).unwrap_or(row + 1);
                row = Some(number)
                    .filter(|&number| number > row && number <= MOST_ROWS)
                    .ok_or_else(|| damaged(()))?;
                text += &"\n".repeat(row - line);
                (line, column, tabs) = (row, 0, 0);
            }
            Event::Start("c", attributes) => {
                let letters = attributes
                    .get("r")
                    .bytes()
                    .take_while(u8::is_ascii_uppercase)
                    .take(4);
                let number = letters
                    .map(|letter| usize::from(letter - b'A') + 1)
                    .reduce(|number, digit| 26 * number + digit);
                let number = number.unwrap_or(column + 1);
                column = Some(number)
                    .filter(|&number| number > column && number <= MOST_COLUMNS)
                    .ok_or_else(|| damaged(()))?;
                is_date =
                    date_styles.get(read_count(attributes.get("s")).unwrap_or(0)) == Some(&true);
                (kind, is_formula) = (attributes.get("t"), false);
                content.clear();
            }
            Event::Start(name, _) => {
                (is_inside, is_formula) = (matches!(name, "v" | "t"), is_formula || name == "f")
            }
            Event::Text(part) if is_inside => content += part,
            Event::End("c") if column > 0 && (is_formula || !content.is_empty()) => {
                let cell = match kind {
                    _ if content.is_empty() && kind != "str" => {
                        return Err(at_cell(row, column, NO_VALUE));
                    }
                    "s" => as_text(
                        read_count(&content)
                            .and_then(|index| strings.get(index))
                            .ok_or_else(|| damaged(()))?,
                    ),
                    "b" => if content == "0" { "FALSE" } else { "TRUE" }.into(),
                    "" | "n" if is_date => DATE.into(),
                    "" | "n" => number_text(content.trim().parse().map_err(damaged)?),
                    _ => as_text(&content),
                };
                has_number |= is_numeric(bare(&cell));
                budget
                    .spend(column - tabs + cell.len())
                    .map_err(Error::new)?;
                text += &"\t".repeat(column - 1 - tabs);
                text += &cell;
                tabs = column - 1;
            }
            _ => is_inside = false,
        }
        Ok(())
    })?;
    Ok(has_number.then_some(text))
}

/// An integer may be a label. The exponent of any other number shows that its point is a decimal mark.
fn number_text(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

fn as_text(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace(
            |character: char| character.is_control()
                || character.is_whitespace()
                || "\"“”＂".contains(character),
            " "
        )
    )
}

/// Turns a place in the text back into a cell.
fn locate(error: Error, text: &str) -> Error {
    let Some(place) = error.place() else {
        return error;
    };
    let line = text.lines().nth(place.line - 1).unwrap_or_default();
    let column = line
        .chars()
        .take(place.column - 1)
        .filter(|&character| character == '\t')
        .count();
    match line
        .split('\t')
        .position(|cell| cell == DATE)
        .filter(|_| error.cause().contains(DATE))
    {
        Some(date) => at_cell(place.line, date + 1, NO_DATE),
        None => at_cell(place.line, column + 1, error.cause()),
    }
}

fn at_cell(row: usize, mut column: usize, cause: &str) -> Error {
    let mut name = row.to_string();
    while column > 0 {
        name.insert(0, char::from(b'A' + ((column - 1) % 26) as u8));
        column = (column - 1) / 26;
    }
    Error::new(format!("cell {name}: {cause}"))
}

//! An .xlsx workbook. Its first sheet with a number becomes tab-separated text, and is read like a pasted table.

use super::cell::{bare, is_numeric};
use super::grid::Shapes;
use super::npy::FLOAT_RULE;
use super::workbook::{Event, Workbook, damaged, walk};
use super::{MatrixReading, Reader, table};
use crate::input::limits::Budget;
use crate::input::{decode, quoted, read_count};
use crate::{Error, Place};

/// The size of a sheet in Excel.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;
/// The most sheets that are searched for numbers.
const MOST_SHEETS: usize = 64;

pub(super) fn read(bytes: &[u8]) -> Result<MatrixReading, Error> {
    let mut workbook = Workbook::new(bytes);
    let sheets = workbook.sheets()?;
    let (strings, date_styles) = (workbook.strings()?, workbook.date_styles()?);
    for (name, path) in sheets.iter().take(MOST_SHEETS) {
        let Some(text) = sheet_text(&workbook.part(path)?, &strings, &date_styles)? else { continue };
        let text = decode(text.as_bytes(), &mut Vec::new())?;
        let mut reader = Reader::new(&text, vec![FLOAT_RULE.into()]);
        if sheets.len() > 1 {
            reader.note(&format!(
                "Of {} sheets, {} was read: it is the first with numbers.",
                sheets.len(),
                quoted(name)
            ));
        }
        let matrix = table::split_by(text.lines(), b'\t', Shapes::SquareOrTriangle, &mut reader).map_err(|error| {
            let cell = error.place().map_or(String::new(), |place| format!(", cell {}", cell_name(&text, place)));
            Error::new(format!("sheet {}{cell}: {}", quoted(name), error.cause()))
        })?;
        return reader.finish(matrix);
    }
    Err(Error::new("there is no matrix in this workbook: no sheet has a number"))
}

/// `None` if the sheet has no number.
fn sheet_text(xml: &str, strings: &[String], date_styles: &[bool]) -> Result<Option<String>, Error> {
    let (mut text, mut budget, mut has_number) = (String::new(), Budget::new(xml.len()), false);
    let (mut row, mut line, mut column, mut tabs) = (0, 1, 0, 0);
    let (mut kind, mut is_date, mut is_formula, mut is_inside, mut content) = ("", false, false, false, String::new());
    walk(xml, |event| {
        match event {
            Event::Start("row", attributes) => {
                let number = read_count(attributes.get("r")).unwrap_or(row + 1);
                row = Some(number).filter(|&number| number > row && number <= MOST_ROWS).ok_or_else(|| damaged(()))?;
                text += &"\n".repeat(row - line);
                (line, column, tabs) = (row, 0, 0);
            }
            Event::Start("c", attributes) => {
                let letters = attributes.get("r").bytes().take_while(u8::is_ascii_uppercase).take(4);
                let number =
                    letters.map(|letter| usize::from(letter - b'A') + 1).reduce(|number, digit| 26 * number + digit);
                let number = number.unwrap_or(column + 1);
                column = Some(number)
                    .filter(|&number| number > column && number <= MOST_COLUMNS)
                    .ok_or_else(|| damaged(()))?;
                is_date = date_styles.get(read_count(attributes.get("s")).unwrap_or(0)) == Some(&true);
                (kind, is_formula) = (attributes.get("t"), false);
                content.clear();
            }
            Event::Start(name, _) => (is_inside, is_formula) = (matches!(name, "v" | "t"), is_formula || name == "f"),
            Event::Text(part) if is_inside => content += part,
            Event::End("c") if column > 0 && (is_formula || !content.is_empty()) => {
                let cell = match kind {
                    _ if content.is_empty() && kind != "str" => "=formula without a stored value".into(),
                    "s" => {
                        as_text(read_count(&content).and_then(|index| strings.get(index)).ok_or_else(|| damaged(()))?)
                    }
                    "b" => if content == "0" { "FALSE" } else { "TRUE" }.into(),
                    "" | "n" if is_date => format!("{}-date", content.split('.').next().unwrap_or_default()),
                    "" | "n" => number_text(content.trim().parse().map_err(damaged)?),
                    _ => as_text(&content),
                };
                has_number |= is_numeric(bare(&cell)) || is_date || is_formula;
                budget.spend(column - tabs + cell.len()).map_err(Error::new)?;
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
    if value.fract() == 0.0 && value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") }
}

fn as_text(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace(
            |character: char| character.is_control() || character.is_whitespace() || "\"“”＂".contains(character),
            " "
        )
    )
}

/// Such as `B3`.
fn cell_name(text: &str, place: Place) -> String {
    let line = text.lines().nth(place.line - 1).unwrap_or_default();
    let mut column = line.chars().take(place.column - 1).filter(|&character| character == '\t').count() + 1;
    let mut name = place.line.to_string();
    while column > 0 {
        name.insert(0, char::from(b'A' + ((column - 1) % 26) as u8));
        column = (column - 1) / 26;
    }
    name
}

//! The cells of one sheet of a workbook, as tab-separated text.

use std::ops::RangeInclusive;

use super::cell::bare;
use super::workbook::Meanings;
use super::xml::{Attributes, Event, damaged, walk};
use crate::input::limits::Budget;
use crate::input::number::float_text;
use crate::input::{decode, read_count};
use crate::{Error, Place};

/// The size of a sheet in Excel.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;

/// Stands for a date. It is a word, so that a date can be a title or a label.
pub(super) const DATE: &str = "⟨date⟩";
const NO_VALUE: &str = "this formula has no stored value, since it was never computed: open the workbook in a \
                        spreadsheet, recalculate it and save it again";
const NO_DATE: &str =
    "a spreadsheet shows this cell as a date: if it was typed as a fraction, enter it as a decimal";
const MERGED: &str =
    "this number lies in merged cells, which stand for several entries: give each entry a cell";

/// A row and a column, counted from 1.
type Address = (usize, usize);

struct Cell {
    address: Address,
    /// Where its text ends in the sheet's `contents`.
    end: usize,
    is_number: bool,
    is_hidden: bool,
}

#[derive(Default)]
pub(super) struct Sheet {
    /// The cells that are not empty, row by row.
    cells: Vec<Cell>,
    contents: String,
    merges: Vec<RangeInclusive<Address>>,
    /// The first formula whose value is missing.
    uncomputed: Option<Address>,
    pub(super) has_formulas: bool,
}

/// The element `c` that is being read.
#[derive(Default)]
struct OpenCell<'a> {
    kind: &'a str,
    is_date: bool,
    is_formula: bool,
    /// A formula for a range has the other values in cells of their own.
    fills_range: bool,
    content: String,
}

impl Sheet {
    /// `is_number` tells the cells that are entries from titles and labels.
    pub(super) fn new(
        xml: &str,
        meanings: &Meanings,
        is_number: fn(&str) -> bool,
    ) -> Result<Self, Error> {
        let (mut sheet, mut cell) = (Self::default(), OpenCell::default());
        let (mut row, mut column, mut is_row_hidden) = (0, 0, false);
        let (mut hidden_columns, mut budget) =
            (vec![false; MOST_COLUMNS + 1], Budget::new(xml.len()));
        let after = |previous: usize, stated: Option<usize>, most: usize| {
            Some(stated.unwrap_or(previous + 1))
                .filter(|&number| number > previous && number <= most)
                .ok_or_else(|| damaged(()))
        };
        let hides = |element: Attributes, extent| {
            element.is_set("hidden") || element.get(extent).parse() == Ok(0.0)
        };
        walk(xml, |event| {
            match event {
                Event::Start("col", columns) if hides(columns, "width") => {
                    let [first, last] = ["min", "max"]
                        .map(|end| read_count(columns.get(end)).unwrap_or(0).min(MOST_COLUMNS));
                    budget.spend(last).map_err(Error::new)?;
                    hidden_columns[first.min(last)..=last].fill(true);
                }
                Event::Start("row", element) => {
                    row = after(row, read_count(element.get("r")), MOST_ROWS)?;
                    (column, is_row_hidden) = (0, hides(element, "ht"));
                }
                Event::Start("c", element) => {
                    column = after(column, column_number(element.get("r")), MOST_COLUMNS)?;
                    let style = read_count(element.get("s")).unwrap_or(0);
                    cell = OpenCell {
                        kind: element.get("t"),
                        is_date: meanings.date_styles.get(style) == Some(&true),
                        ..OpenCell::default()
                    };
                }
                Event::Start("f", formula) => {
                    cell.is_formula = true;
                    cell.fills_range =
                        formula.get("t") == "array" && formula.get("ref").contains(':');
                }
                Event::Text(part) => cell.content += part,
                Event::End("c") if row > 0 && column > 0 => {
                    let text =
                        sheet.text_of(&std::mem::take(&mut cell), (row, column), meanings)?;
                    budget.spend(text.len()).map_err(Error::new)?;
                    sheet.push(
                        (row, column),
                        &text,
                        is_number(bare(&text)),
                        is_row_hidden || hidden_columns[column],
                    );
                }
                Event::Start("mergeCell", merge) => {
                    let corners = merge.get("ref").split_once(':');
                    let range =
                        corners.and_then(|(first, last)| Some(address(first)?..=address(last)?));
                    sheet.merges.extend(range);
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(sheet)
    }

    fn text_of(
        &mut self,
        cell: &OpenCell,
        at: Address,
        meanings: &Meanings,
    ) -> Result<String, Error> {
        let content = cell.content.as_str();
        self.has_formulas |= cell.is_formula;
        // A program that computes nothing stores 0 or no value, and asks the spreadsheet to compute on opening.
        let is_placeholder =
            meanings.awaits_computation && (cell.fills_range || matches!(content, "0" | ""));
        if cell.is_formula && (is_placeholder || content.is_empty() && cell.kind != "str") {
            self.uncomputed.get_or_insert(at);
            return Ok("0".into());
        }
        Ok(match cell.kind {
            _ if content.is_empty() => String::new(),
            "s" => as_text(
                read_count(content)
                    .and_then(|index| meanings.strings.get(index))
                    .ok_or_else(|| damaged(()))?,
            )?,
            "b" => if content == "0" { "FALSE" } else { "TRUE" }.into(),
            "" | "n" if cell.is_date => DATE.into(),
            "" | "n" => float_text(content.trim().parse().map_err(damaged)?),
            _ => as_text(content)?,
        })
    }

    fn push(&mut self, address: Address, text: &str, is_number: bool, is_hidden: bool) {
        if !text.is_empty() {
            self.contents += text;
            self.cells.push(Cell {
                address,
                end: self.contents.len(),
                is_number,
                is_hidden,
            });
        }
    }

    fn numbers(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.is_number)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub(super) fn has_number(&self) -> bool {
        self.numbers().next().is_some()
    }

    /// Do its numbers fill several rows, and several cells of one row? Those of a cover, such as a version, do not.
    pub(super) fn has_table(&self) -> bool {
        let rows = || self.numbers().map(|cell| cell.address.0);
        let shares_row = || rows().zip(rows().skip(1)).map(|(row, next)| row == next);
        shares_row().any(|shares| shares) && shares_row().any(|shares| !shares)
    }

    pub(super) fn hidden_number(&self) -> Option<Address> {
        Some(self.numbers().find(|cell| cell.is_hidden)?.address)
    }

    /// Refuses a sheet whose cells do not hold what it shows.
    pub(super) fn check(&self) -> Result<(), Error> {
        if let Some(address) = self.uncomputed {
            return Err(at_cell(address, NO_VALUE));
        }
        if self.merges.is_empty() {
            return Ok(());
        }
        let (mut is_row_used, mut is_column_used) =
            (vec![false; MOST_ROWS + 1], vec![false; MOST_COLUMNS + 1]);
        for &Cell {
            address: (row, column),
            ..
        } in self.numbers()
        {
            (is_row_used[row], is_column_used[column]) = (true, true);
        }
        let mut budget = Budget::new(self.contents.len());
        for merge in &self.merges {
            let (&(top, left), &(bottom, right)) = (merge.start(), merge.end());
            let start = self
                .cells
                .partition_point(|cell| cell.address < (top, left));
            let end = self
                .cells
                .partition_point(|cell| cell.address <= (bottom, right));
            budget
                .spend(end.abs_diff(start) + bottom.abs_diff(top) + right.abs_diff(left))
                .map_err(damaged)?;
            let is_inside =
                |cell: &&Cell| cell.is_number && (left..=right).contains(&cell.address.1);
            // Cells may be merged only to be wider, and then no number stands in line with the covered ones.
            if let Some(cell) = self.cells[start..end.max(start)].iter().find(is_inside)
                && ((top + 1..=bottom).any(|row| is_row_used[row])
                    || (left + 1..=right).any(|column| is_column_used[column]))
            {
                return Err(at_cell(cell.address, MERGED));
            }
        }
        Ok(())
    }

    /// Each cell stands at the line and after the tabs that its address gives.
    pub(super) fn text(&self, with_hidden: bool) -> Result<String, Error> {
        let (mut text, mut budget) = (String::new(), Budget::new(self.contents.len()));
        let (mut start, mut line, mut field) = (0, 1, 1);
        for cell in &self.cells {
            let content = &self.contents[std::mem::replace(&mut start, cell.end)..cell.end];
            let (row, column) = cell.address;
            if cell.is_hidden && !with_hidden {
                continue;
            }
            let tabs = column - if row > line { 1 } else { field };
            budget.spend(tabs).map_err(Error::new)?;
            text += &"\n".repeat(row - line);
            text += &"\t".repeat(tabs);
            text += content;
            (line, field) = (row, column);
        }
        Ok(text)
    }
}

/// A quoted cell on one line, with the minus signs and the digits of ASCII.
fn as_text(text: &str) -> Result<String, Error> {
    let is_blank = |character: char| {
        character.is_control() || character.is_whitespace() || "\"“”＂".contains(character)
    };
    let quoted = format!("\"{}\"", text.replace(is_blank, " "));
    Ok(decode(quoted.as_bytes(), &mut Vec::new())?.into_owned())
}

/// The column in a name such as `AB12`.
fn column_number(name: &str) -> Option<usize> {
    let letters = name.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters
        .map(|letter| usize::from(letter - b'A') + 1)
        .reduce(|number, digit| 26 * number + digit)
}

fn address(name: &str) -> Option<Address> {
    let row = read_count(name.trim_start_matches(|letter: char| letter.is_ascii_uppercase()))?;
    Some((row.min(MOST_ROWS), column_number(name)?.min(MOST_COLUMNS)))
}

/// The row and the column of the cell at a place in the text.
pub(super) fn address_at(place: Place, text: &str) -> Address {
    let line = text.lines().nth(place.line - 1).unwrap_or_default();
    let before = line.chars().take(place.column - 1);
    (place.line, before.filter(|&mark| mark == '\t').count() + 1)
}

/// Turns a place in the text back into a cell.
pub(super) fn locate(error: Error, text: &str) -> Error {
    let Some(place) = error.place() else {
        return error;
    };
    let line = text.lines().nth(place.line - 1).unwrap_or_default();
    match line
        .split('\t')
        .position(|cell| cell == DATE)
        .filter(|_| error.cause().contains(DATE))
    {
        Some(date) => at_cell((place.line, date + 1), NO_DATE),
        None => {
            let located = at_cell(address_at(place, text), error.cause());
            Error::new(error.kind().because(located.cause()))
        }
    }
}

pub(super) fn at_cell((row, mut column): Address, cause: &str) -> Error {
    let mut name = row.to_string();
    while column > 0 {
        name.insert(0, char::from(b'A' + ((column - 1) % 26) as u8));
        column = (column - 1) / 26;
    }
    Error::new(format!("cell {name}: {cause}"))
}

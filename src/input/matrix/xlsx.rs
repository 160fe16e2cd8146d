//! An .xlsx workbook. Its first sheet with a table of numbers is read like a copy of its cells.

use super::cell::is_numeric;
use super::grid::Shapes;
use super::npy::FLOAT_RULE;
use super::sheet::{Sheet, at_cell, locate};
use super::target::Target;
use super::workbook::{Meanings, Workbook};
use super::{Reader, table, triplets};
use crate::Error;
use crate::input::limits::Budget;
use crate::input::quoted;

/// The most sheets that are searched for numbers.
const MOST_SHEETS: usize = 64;

/// What the sheet is to hold.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Numbers,
    /// Also the formulas that this function knows. If no sheet has one, words may do.
    Formulas(fn(&str) -> bool),
}

/// The cells of the sheet that was chosen, as tab-separated text.
pub(super) struct Copied {
    pub(super) text: String,
    pub(super) notes: Vec<String>,
    name: String,
    /// How to have another sheet read.
    mend: &'static str,
}

pub(super) fn read<T: Target>(bytes: &[u8]) -> Result<T::Reading, Error> {
    let read = |text: &str| read_cells::<T>(&mut Reader::new(text, Vec::new())).ok();
    let copied = Copied::new(bytes, Content::Numbers, read)?;
    let mut reader = Reader::new(&copied.text, copied.notes.clone());
    read_cells::<T>(&mut reader)
        .and_then(|cells| cells.finish(reader))
        .map_err(|error| copied.locate(error))
}

/// The first table of numbers in a workbook, as lines with equally many tabs. Hidden rows count.
pub(crate) fn workbook_table(bytes: &[u8]) -> Result<String, Error> {
    let text = Copied::new(bytes, Content::Numbers, |_| Some(()))?.text;
    let tabs = |line: &str| line.matches('\t').count();
    let most = text.lines().map(tabs).max().unwrap_or(0);
    let (mut table, mut budget) = (String::new(), Budget::new(text.len()));
    for line in text.lines() {
        budget.spend(most).map_err(Error::new)?;
        let cells: Vec<_> = line.split('\t').map(as_typed).collect();
        table += &(cells.join("\t") + &"\t".repeat(most - tabs(line)) + "\n");
    }
    Ok(table)
}

/// A number without its exponent, unless that makes it longer.
fn as_typed(cell: &str) -> String {
    let decimal = cell.parse::<f64>().ok().map(|value| value.to_string());
    let is_short = |decimal: &String| decimal.len() <= cell.len() + 1;
    decimal.filter(is_short).unwrap_or_else(|| cell.into())
}

impl Copied {
    /// `read` is tried only if there are hidden numbers, to see whether they belong to the matrix.
    pub(super) fn new<Reading: PartialEq>(
        bytes: &[u8],
        content: Content,
        read: impl Fn(&str) -> Option<Reading>,
    ) -> Result<Self, Error> {
        let mut workbook = Workbook::open(bytes)?;
        let meanings = workbook.meanings()?;
        let (name, sheet) = choose(&mut workbook, &meanings, content)?;
        let (name, mut notes) = (quoted(&name), vec![FLOAT_RULE.into()]);
        let (count, mut mend) = (workbook.sheets.len(), "");
        if count > 1 {
            mend = ". To have another sheet read, move it to the front";
            notes.push(format!(
                "Of {count} sheets, {name} was read: it is the first visible one with a table of numbers{mend}."
            ));
        }
        if sheet.has_formulas && meanings.awaits_computation {
            notes.push(
                "Formulas gave the values stored with them, which no spreadsheet has checked."
                    .into(),
            );
        }
        let mut copied = Self {
            text: String::new(),
            notes,
            name,
            mend,
        };
        copied.text =
            text_of(&sheet, &mut copied.notes, read).map_err(|error| copied.locate(error))?;
        Ok(copied)
    }

    /// Names the sheet and the cell of an error in the text.
    pub(super) fn locate(&self, error: Error) -> Error {
        let error = locate(error, &self.text);
        let cause = format!("sheet {}, {}{}", self.name, error.cause(), self.mend);
        Error::new(error.kind().because(cause))
    }
}

/// The first visible sheet with a table. Fewer numbers will do only if no other sheet has any.
fn choose(
    workbook: &mut Workbook,
    meanings: &Meanings,
    content: Content,
) -> Result<(String, Sheet), Error> {
    let (mut with_numbers, mut with_words, mut count) = (None, None, 0);
    let (is_number, takes_words) = match content {
        Content::Numbers => (is_numeric as fn(&str) -> bool, false),
        Content::Formulas(is_entry) => (is_entry, true),
    };
    for tab in workbook.sheets.clone().into_iter().take(MOST_SHEETS) {
        let sheet = Sheet::new(&workbook.part(&tab.path)?, meanings, is_number)?;
        if tab.is_visible && sheet.has_table() {
            return Ok((tab.name, sheet));
        }
        if sheet.has_number() {
            count += 1;
            with_numbers = tab.is_visible.then_some((tab.name, sheet));
        } else if takes_words && tab.is_visible && !sheet.is_empty() {
            with_words.get_or_insert((tab.name, sheet));
        }
    }
    match count {
        0 => with_words,
        1 => with_numbers,
        _ => None,
    }
    .ok_or_else(|| {
        Error::new(match count {
            0 => "there is no matrix in this workbook: no sheet has a number",
            _ => "there is no matrix in this workbook: no visible sheet has a table of numbers",
        })
    })
}

/// Hidden rows and columns may be part of the matrix or not. That is clear if only one choice gives a matrix.
fn text_of<Reading: PartialEq>(
    sheet: &Sheet,
    notes: &mut Vec<String>,
    read: impl Fn(&str) -> Option<Reading>,
) -> Result<String, Error> {
    sheet.check()?;
    let text = sheet.text(true)?;
    let Some(hidden) = sheet.hidden_number() else {
        return Ok(text);
    };
    let visible_text = sheet.text(false)?;
    match (read(&text), read(&visible_text)) {
        (Some(whole), Some(visible)) if whole != visible => Err(at_cell(
            hidden,
            "this number is hidden, and may belong to the matrix or not: show its row or column, or delete it",
        )),
        (None, Some(_)) => {
            notes.push("Hidden rows and columns were skipped.".into());
            Ok(visible_text)
        }
        _ => {
            notes.push("Hidden rows and columns were read too.".into());
            Ok(text)
        }
    }
}

fn read_cells<T: Target>(reader: &mut Reader) -> Result<T, Error> {
    let text = reader.text;
    if T::IS_SQUARE {
        triplets::refuse(text, reader)?;
    }
    table::split_by(text.lines(), b'\t', Shapes::SquareOrTriangle, reader)
}

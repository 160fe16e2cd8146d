//! An .xlsx workbook. Its first sheet with a table of numbers is read like a copy of its cells.

use super::grid::Shapes;
use super::npy::FLOAT_RULE;
use super::sheet::{Sheet, at_cell, locate};
use super::target::Target;
use super::workbook::{Meanings, Workbook};
use super::{Reader, table, triplets};
use crate::Error;
use crate::input::quoted;

/// The most sheets that are searched for numbers.
const MOST_SHEETS: usize = 64;

pub(super) fn read<T: Target>(bytes: &[u8]) -> Result<T::Reading, Error> {
    let mut workbook = Workbook::open(bytes)?;
    let meanings = workbook.meanings()?;
    let (name, sheet) = choose(&mut workbook, &meanings)?;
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
            "Formulas gave the values stored with them, which no spreadsheet has checked.".into(),
        );
    }
    read_sheet::<T>(&sheet, notes)
        .map_err(|error| Error::new(format!("sheet {name}, {}{mend}", error.cause())))
}

/// The first visible sheet with a table. Fewer numbers will do only if no other sheet has any.
fn choose(workbook: &mut Workbook, meanings: &Meanings) -> Result<(String, Sheet), Error> {
    let (mut with_numbers, mut count) = (None, 0);
    for tab in workbook.sheets.clone().into_iter().take(MOST_SHEETS) {
        let sheet = Sheet::new(&workbook.part(&tab.path)?, meanings)?;
        if tab.is_visible && sheet.has_table() {
            return Ok((tab.name, sheet));
        }
        if sheet.has_number() {
            count += 1;
            with_numbers = tab.is_visible.then_some((tab.name, sheet));
        }
    }
    with_numbers.filter(|_| count == 1).ok_or_else(|| {
        Error::new(match count {
            0 => "there is no matrix in this workbook: no sheet has a number",
            _ => "there is no matrix in this workbook: no visible sheet has a table of numbers",
        })
    })
}

/// Hidden rows and columns may be part of the matrix or not. That is clear if only one choice gives a matrix.
fn read_sheet<T: Target>(sheet: &Sheet, notes: Vec<String>) -> Result<T::Reading, Error> {
    sheet.check()?;
    let text = sheet.text(true)?;
    let mut reader = Reader::new(&text, notes.clone());
    let whole = read_cells::<T>(&mut reader);
    let Some(hidden) = sheet.hidden_number() else {
        return whole?.finish(reader);
    };
    let visible_text = sheet.text(false)?;
    let mut visible_reader = Reader::new(&visible_text, notes);
    match (whole, read_cells::<T>(&mut visible_reader)) {
        (Ok(whole), Ok(visible)) if whole != visible => Err(at_cell(
            hidden,
            "this number is hidden, and may belong to the matrix or not: show its row or column, or delete it",
        )),
        (Err(_), Ok(visible)) => {
            visible_reader.note("Hidden rows and columns were skipped.");
            visible.finish(visible_reader)
        }
        (whole, _) => {
            reader.note("Hidden rows and columns were read too.");
            whole?.finish(reader)
        }
    }
}

fn read_cells<T: Target>(reader: &mut Reader) -> Result<T, Error> {
    let text = reader.text;
    let mut read = || {
        if T::IS_SQUARE {
            triplets::refuse(text, reader)?;
        }
        table::split_by(text.lines(), b'\t', Shapes::SquareOrTriangle, reader)
    };
    read().map_err(|error| locate(error, text))
}

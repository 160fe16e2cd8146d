//! Two oddities in the way that pandas prints a data frame.

use super::Reader;
use super::cell::is_label;
use super::reader::offset;
use super::row::Row;
use crate::Error;
use crate::input::quoted;

/// A frame of one entry has the cells of a lower triangle. Only its heading, which stands over the entry, tells.
pub(super) fn refuse_single_entry(rows: &[Row], reader: &Reader) -> Result<(), Error> {
    let column = |cell: &str| {
        reader.text[..offset(reader.text, cell)]
            .chars()
            .rev()
            .take_while(|&c| c != '\n')
            .count()
    };
    if let [first, second] = rows
        && let ([heading], [label, _]) = (&first.cells[..], &second.cells[..])
        && heading == label
        && !is_label(label)
        && column(heading) > column(label) + label.len()
    {
        let cause = "this may be one labelled entry or a triangle: give the entry alone, or the whole matrix";
        return Err(reader.error(heading, cause));
    }
    Ok(())
}

/// The name of the row labels gets a line of its own, below the column labels.
pub(super) fn strip_index_name(rows: &mut Vec<Row>, reader: &mut Reader) {
    if let [heading, name, first, _, ..] = &rows[..]
        && let [name] = name.cells[..]
        && is_label(name)
        && (2..first.cells.len()).contains(&heading.cells.len())
    {
        reader.note(&format!(
            "The line {} was read as the name of the row labels.",
            quoted(name)
        ));
        rows.remove(1);
    }
}

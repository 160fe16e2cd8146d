//! The text that Octave's `save` writes. Its comments say what the numbers mean. A full matrix needs no reader.

use super::market::{self, Symmetry};
use super::square::Square;
use super::{Reader, entry};
use crate::input::{quoted, read_count};
use crate::{Error, Matrix};

/// Are there comments at the top, one of which names a type?
pub(super) fn is_saved(text: &str) -> bool {
    field(text, "name").is_some() && field(text, "type").is_some()
}

fn field<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let mut comments = text.lines().take_while(|line| line.starts_with('#'));
    comments.find_map(|line| {
        let value = line.strip_prefix("# ")?.strip_prefix(key)?;
        Some(value.strip_prefix(':')?.trim())
    })
}

fn count<'a>(text: &'a str, key: &str) -> Option<(usize, &'a str)> {
    field(text, key).and_then(|size| Some((read_count(size)?, size)))
}

/// Refuses a file whose lines are not the rows of one matrix.
pub(super) fn check_full<'a>(text: &'a str, reader: &mut Reader<'a>) -> Result<(), Error> {
    if let Some((_, second)) = text.match_indices("# name:").nth(1) {
        let cause =
            "the file holds several variables, and the second starts here: save the matrix alone";
        return Err(reader.error(second, cause));
    }
    let sizes = [count(text, "rows"), count(text, "columns")];
    reader.stated_sizes.extend(sizes.into_iter().flatten());
    let kind = field(text, "type").unwrap_or_default();
    if !matches!(
        kind.trim_start_matches("float "),
        "matrix" | "scalar" | "global matrix"
    ) {
        let cause = "is not read: save full(double(A)), which must be real";
        return Err(reader.error(kind, format!("Octave's type {} {cause}", quoted(kind))));
    }
    Ok(())
}

/// The matrix, if the file has only some of its entries. `None` if the numbers are a table.
pub(super) fn read<'a>(text: &'a str, reader: &mut Reader<'a>) -> Result<Option<Matrix>, Error> {
    let kind = field(text, "type").unwrap_or_default();
    let is_alone = text.matches("# name:").count() == 1;
    let (is_sparse, needed) = match kind.trim_start_matches("float ") {
        "sparse matrix" | "sparse bool matrix" if is_alone => (true, count(text, "nnz")),
        "diagonal matrix" if is_alone => (false, count(text, "rows")),
        _ => return check_full(text, reader).map(|()| None),
    };
    let sizes = [count(text, "rows"), count(text, "columns")];
    let lines = text
        .lines()
        .map(str::trim_ascii)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let ([Some((order @ 1.., place)), Some((columns, _))], Some((needed, _))) = (sizes, needed)
    else {
        return Err(reader.error(kind, "the matrix is empty, or its size is missing"));
    };
    market::check_square(order, columns).map_err(|cause| reader.error(place, cause))?;
    market::check_count(needed, lines.clone().count())
        .map_err(|cause| reader.error(kind, cause))?;
    let square = if is_sparse {
        market::coordinates(lines, order, Symmetry::General, false, reader)?
    } else {
        let mut square = Square::new(order);
        for (at, line) in lines.enumerate() {
            square.set(at, at, entry::value(line, entry::Style::Plain, reader)?);
        }
        square
    };
    reader.note(&format!("The file was read as Octave's {kind}."));
    Ok(Some(square.finish(&mut reader.notes)))
}

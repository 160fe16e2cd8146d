//! Prints that cannot be read as they are. Once reading has failed, naming one helps more than its first odd token.

use super::triplets::SPARSE;
use super::{Reader, literal, preamble};
use crate::Error;
use crate::base::error::ErrorKind;
use crate::input::{Source, foreign, read_count};

/// Such a print shows itself within this many lines.
const MOST_LINES: usize = 8;

const SECOND_MATRIX: &str =
    "the input holds more than one matrix, and the second starts here: give one, or use --batch";

pub(super) fn improve(error: Error, reader: &Reader) -> Error {
    if let Some(second) = second_matrix(reader.text) {
        return reader.error(second, ErrorKind::SecondMatrix.because(SECOND_MATRIX));
    }
    if !reader.text.trim_start().starts_with("{\"")
        && let Err(named) = foreign::refuse_text(reader.text, Source::new(reader.text))
    {
        return named;
    }
    for line in reader
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .take(MOST_LINES)
    {
        if is_sparse_entry(line) {
            return reader.error(line, SPARSE);
        }
        if line.starts_with(['⎡', '⎢', '⎛', '⎜']) && line.contains('─') {
            return reader.error(
                line,
                "this fraction is drawn over three lines: print the matrix as code, with 1/2",
            );
        }
    }
    error
}

/// The second line that gives a name to a literal, or to the lines below it.
fn second_matrix(text: &str) -> Option<&str> {
    let names_matrix = |line: &&str| {
        preamble::after_name(line)
            .is_some_and(|value| value.is_empty() || literal::start(value).is_some())
    };
    text.lines().map(str::trim_end).filter(names_matrix).nth(1)
}

/// Such as `(1, 2) -> 5` or `(1,2)  5`.
fn is_sparse_entry(line: &str) -> bool {
    let Some((place, value)) = line.strip_prefix('(').and_then(|rest| rest.split_once(')')) else {
        return false;
    };
    let is_place = place
        .split_once(',')
        .is_some_and(|(i, j)| read_count(i).and(read_count(j.trim())).is_some());
    is_place
        && value
            .trim_start()
            .trim_start_matches("->")
            .trim()
            .parse::<f64>()
            .is_ok()
}

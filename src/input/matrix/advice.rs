//! Prints that cannot be read as they are. Once reading has failed, naming one helps more than its first odd token.

use super::Reader;
use crate::Error;
use crate::input::read_count;

/// Such a print shows itself within this many lines.
const MOST_LINES: usize = 8;

pub(super) fn improve(error: Error, reader: &Reader) -> Error {
    for line in reader
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .take(MOST_LINES)
    {
        if is_sparse_entry(line) {
            let cause = "this lists the entries of a sparse matrix, and may leave some out: print full(A) or \
                         A.toarray(), or save a Matrix Market file";
            return reader.error(line, cause);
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

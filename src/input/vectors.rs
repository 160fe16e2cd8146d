//! A list of vectors of one length, such as the generators of a cone.

use super::limits::{Budget, check_order};
use super::matrix::read_rows;
use super::program::read_entry;
use super::{Source, decode};
use crate::{Error, Rational};

/// Reads the rows of a matrix of any shape, in any notation of docs/input.md. Numbers are exact as typed.
///
/// ```
/// let vectors = orthant::read_vectors("G = np.array([[1, 0, 2], [0, 1, -1]])")?;
/// assert_eq!((vectors.len(), vectors[0].len()), (2, 3));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
/// If there is no vector, their lengths differ, or an entry is not a number.
pub fn read_vectors(input: impl AsRef<[u8]>) -> Result<Vec<Vec<Rational>>, Error> {
    let input = input.as_ref();
    read_rows(input).or_else(|error| typed_loosely(input).ok_or(error))
}

/// Bare numbers, one vector a line, where blanks and commas separate entries in any mixture, as in no table.
fn typed_loosely(input: &[u8]) -> Option<Vec<Vec<Rational>>> {
    let text = decode(input, &mut Vec::new()).ok()?;
    let (source, mut budget) = (Source::new(&text), Budget::new(input.len()));
    let mut vectors: Vec<Vec<Rational>> = Vec::new();
    for line in text
        .split(['\n', ';'])
        .filter(|line| !line.trim().is_empty())
    {
        let words = line.split(',').map(str::split_whitespace);
        let length = words.clone().flatten().count();
        let is_even = vectors.first().is_none_or(|first| first.len() == length);
        if !is_even || words.clone().any(|mut cell| cell.next().is_none()) {
            return None;
        }
        check_order(length.max(vectors.len() + 1)).ok()?;
        let entries = words
            .flatten()
            .map(|word| read_entry(source, word, &mut budget).ok());
        vectors.push(entries.collect::<Option<_>>()?);
    }
    (!vectors.is_empty()).then_some(vectors)
}

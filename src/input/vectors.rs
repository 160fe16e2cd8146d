//! A list of vectors of one length, such as the generators of a cone.

use super::limits::{Budget, check_order};
use super::program::read_entry;
use super::{Source, decode};
use crate::{Error, Rational};

/// Reads one vector a line, or `[1 0; 1 1]`, or `[[1, 0], [1, 1]]`. Numbers are exact as typed.
pub fn read_vectors(input: impl AsRef<[u8]>) -> Result<Vec<Vec<Rational>>, Error> {
    let input = input.as_ref();
    let text = decode(input, &mut Vec::new())?;
    let (source, mut budget) = (Source::new(&text), Budget::new(input.len()));
    let ends: &[char] = if text.matches('[').nth(1).is_some() {
        &[']']
    } else {
        &['\n', ';']
    };
    let mut vectors: Vec<Vec<Rational>> = Vec::new();
    for line in text.split(ends) {
        let words = line
            .split(|c: char| c.is_whitespace() || "[],\"".contains(c))
            .filter(|word| !word.is_empty());
        let Some(first) = words.clone().next() else {
            continue;
        };
        let length = words.clone().count();
        check_order(length.max(vectors.len() + 1)).map_err(|cause| source.error(first, cause))?;
        if let Some(expected) = vectors
            .first()
            .map(Vec::len)
            .filter(|&expected| expected != length)
        {
            return Err(source.error(
                first,
                format!("this vector has {length} entries, and the first has {expected}"),
            ));
        }
        vectors.push(
            words
                .map(|word| read_entry(source, word, &mut budget))
                .collect::<Result<_, _>>()?,
        );
    }
    if vectors.is_empty() {
        return Err(Error::new("there are no vectors: write one a line"));
    }
    Ok(vectors)
}

//! The fast path: n lines of n numbers, read in one pass straight into the matrix.

use super::Reader;
use super::square::Square;
use crate::Matrix;
use crate::base::exact::MAX_ORDER;
use crate::input::limits::Budget;
use crate::input::number::{Number, Precision, digits, read_literal, scan_small};

/// `None` for anything else, valid or not. The general readers then find the shape or the cause.
pub(super) fn read(text: &str, reader: &mut Reader) -> Option<Matrix> {
    if reader.factor.is_some() {
        return None;
    }
    let mut lines = text
        .lines()
        .map(str::trim_ascii)
        .filter(|line| !line.is_empty());
    let first = lines.clone().next()?;
    let separator = first.bytes().find(|byte| b",;".contains(byte));
    let mut row = Row {
        separator,
        precision: Precision::default(),
        budget: Budget::new(text.len()),
    };
    let order = row.scan(first, MAX_ORDER, |_, _| {})?;
    if text.len() < order * (2 * order - 1) || lines.clone().count() != order {
        return None;
    }
    let mut square = Square::new(order);
    for index in 0..order {
        row.scan(lines.next()?, order, |column, number| {
            square.put(index, column, number)
        })
        .filter(|&length| length == order)?;
    }
    // Beside semicolons, 1.234 may be in thousands. That calls for a note.
    if separator == Some(b';') && row.precision.decimals == 3 {
        return None;
    }
    reader.precision = row.precision;
    Some(square.finish(&mut reader.notes))
}

struct Row {
    /// What stands between two numbers, besides blanks.
    separator: Option<u8>,
    precision: Precision,
    budget: Budget,
}

impl Row {
    /// Hands over the numbers of a line, and counts them.
    #[inline]
    fn scan(
        &mut self,
        line: &str,
        most: usize,
        mut take: impl FnMut(usize, Number),
    ) -> Option<usize> {
        let bytes = line.as_bytes();
        let ends_number =
            |at: usize| matches!(bytes.get(at), None | Some(b' ' | b'\t' | b',' | b';'));
        let skip_blanks = |at: &mut usize| {
            while matches!(bytes.get(*at), Some(b' ' | b'\t')) {
                *at += 1;
            }
        };
        let mut at = 0;
        for column in 0..most {
            match scan_small(&bytes[at..], &mut self.precision) {
                Some((number, length)) if ends_number(at + length) => {
                    take(column, number);
                    at += length;
                }
                _ => {
                    let end = (at..).find(|&end| ends_number(end))?;
                    take(column, self.long_number(&line[at..end])?);
                    at = end;
                }
            }
            if at == bytes.len() {
                return Some(column + 1);
            }
            skip_blanks(&mut at);
            if self.separator.is_some() {
                if bytes.get(at).copied() != self.separator {
                    return None;
                }
                at += 1;
                skip_blanks(&mut at);
            }
        }
        None
    }

    fn long_number(&mut self, text: &str) -> Option<Number> {
        let value = read_literal(text, &mut self.precision)
            .ok()?
            .into_rational();
        self.budget.spend(digits(&value)).ok()?;
        Some(Number::Large(value))
    }
}

//! The format graph6 (McKay, "Description of graph6, sparse6 and digraph6 encodings"): the order, and then the upper
//! triangle column by column, at six bits a character.

use crate::input::Source;
use crate::input::limits::check_order;
use crate::{Error, Graph};

const HEADER: &str = ">>graph6<<";
/// The character for six zero bits, and that for six ones, which announces a longer order.
const ZEROS: u8 = b'?';
const ONES: u8 = b'~';

/// `None` if the text is not in this format.
pub(super) fn read(text: &str, source: Source) -> Result<Option<Graph>, Error> {
    let text = text.trim();
    let body = text.strip_prefix(HEADER);
    let mut lines = body.unwrap_or(text).lines().map(str::trim);
    let first = lines.next().unwrap_or(text);
    let Some((order, bits)) = split(first.as_bytes()) else {
        return match body {
            Some(_) => Err(source.error(first, "this graph6 line is damaged or cut off")),
            None if first
                .strip_prefix(':')
                .is_some_and(|rest| is_encoded(rest.as_bytes())) =>
            {
                Err(source.error(
                    first,
                    "this is sparse6, which is not read: export graph6 or an edge list",
                ))
            }
            None => Ok(None),
        };
    };
    if let Some(second) = lines.find(|line| !line.is_empty()) {
        if body.is_none() && split(second.as_bytes()).is_none() {
            return Ok(None);
        }
        return Err(source.error(
            second,
            "a second graph starts here: give one, or use --batch",
        ));
    }
    check_order(order).map_err(|cause| source.error(first, cause))?;
    Ok(Some(Graph::from_fn(order, |column, row| {
        let at = column * (column - 1) / 2 + row;
        (bits[at / 6] - ZEROS) & (32 >> (at % 6)) != 0
    })))
}

fn is_encoded(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().all(|byte| (ZEROS..=ONES).contains(byte))
}

/// The order and the characters of the triangle, if there are as many as it needs.
fn split(line: &[u8]) -> Option<(usize, &[u8])> {
    let (size, bits) = match line {
        _ if !is_encoded(line) => return None,
        [ONES, rest @ ..] => rest.split_at_checked(3)?,
        _ => line.split_at(1),
    };
    let order = size
        .iter()
        .fold(0, |order, byte| order << 6 | usize::from(byte - ZEROS));
    let pairs = order.checked_mul(order.checked_sub(1)?)? / 2;
    (bits.len() == pairs.div_ceil(6)).then_some((order, bits))
}

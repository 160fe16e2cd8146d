//! The limits on a certificate's JSON, which are checked before any of it becomes numbers.

use serde_json::value::RawValue;

use super::failure::{Failure, require};
use crate::Limit;
use crate::base::exact::integers::check_bytes;
use crate::base::monitor::{MAX_DEPTH, too_deep};

/// What reading one number of a claim or a step costs at most, besides its digits.
const BYTES_PER_ITEM: usize = 128;

/// The bytes outside strings.
fn structure(json: &[u8]) -> impl Iterator<Item = u8> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    json.iter().copied().filter(move |&byte| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = is_quoted && byte == b'\\' && !is_escaped;
        !is_quoted
    })
}

pub(super) fn check_depth(json: &[u8]) -> Result<(), Failure> {
    let mut depth = 0_usize;
    for byte in structure(json) {
        depth = depth.saturating_sub(usize::from(matches!(byte, b']' | b'}')));
        depth += usize::from(matches!(byte, b'[' | b'{'));
        require!(depth <= MAX_DEPTH, "{}", too_deep());
    }
    Ok(())
}

/// A claim or a step is in memory whole.
pub(super) fn check_items(part: &RawValue) -> Result<(), Limit> {
    let json = part.get().as_bytes();
    let fits = |items: usize| check_bytes(items.saturating_mul(BYTES_PER_ITEM));
    fits(json.len()).or_else(|_| fits(structure(json).filter(|byte| b",[{".contains(byte)).count()))
}

//! What a cell of a table holds: nothing, a label, or something that is meant as a value.

use super::token::{is_among, is_ellipsis};
use super::words::{IRRATIONAL, NOT_FINITE};

pub(super) const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];
const SHEET_ERRORS: [&str; 9] = [
    "#N/A", "#SPILL", "#CALC", "#DIV/0", "#VALUE", "#REF", "#NUM", "#NAME", "#NULL",
];

/// Without quotation marks, and the marks of Markdown for bold type, code and mathematics.
pub(super) fn bare(cell: &str) -> &str {
    let mut cell = cell.trim_ascii();
    if !cell.starts_with(['"', '\'', '*', '`', '$']) {
        return cell;
    }
    for mark in ["\"", "'", "**", "`", "$"] {
        cell = cell
            .strip_prefix(mark)
            .and_then(|inner| inner.strip_suffix(mark))
            .unwrap_or(cell)
            .trim_ascii();
    }
    cell
}

/// A broken or missing value is not a label, so that it is reported and never skipped.
pub(super) fn is_label(cell: &str) -> bool {
    let Some(first) = cell.chars().next() else {
        return false;
    };
    if first.is_ascii_digit() {
        // Such as 10Y or 2nd.
        let unit = cell.trim_start_matches(|digit: char| digit.is_ascii_digit());
        return !unit.is_empty()
            && unit.chars().all(char::is_alphabetic)
            && !is_among(unit, "i j e E L");
    }
    if first == '\\' {
        return !cell.contains("frac")
            && !cell.contains("sqrt")
            && !is_ellipsis(cell)
            && cell != "\\cdot"
            && cell != "\\pi";
    }
    if first == '(' || first == '{' {
        return cell[1..].starts_with(char::is_alphabetic);
    }
    if first.is_numeric()
        || "+-.,⋅·√∞*?=—'".contains(first)
        || CURRENCIES.contains(&first)
        || is_ellipsis(cell)
    {
        return false;
    }
    let name = cell
        .split(['(', '/', '*'])
        .next()
        .unwrap_or(cell)
        .to_lowercase();
    let is_missing = is_among(&cell.to_lowercase(), NOT_FINITE) || is_among(&name, "true false");
    !is_missing && !is_among(&name, IRRATIONAL) && !is_sheet_error(cell)
}

pub(super) fn is_value(cell: &str) -> bool {
    !cell.is_empty() && !is_label(cell)
}

/// Does it look like a number, in any convention?
pub(super) fn is_numeric(cell: &str) -> bool {
    let cell = cell.trim_end_matches(['%', ' ']).replace(CURRENCIES, "");
    let has_comma = cell.matches(',').count() == 1 && !cell.ends_with(',');
    let plain = if has_comma {
        cell.replace('.', "").replace(',', ".")
    } else {
        cell
    };
    let is_decimal = |part: &str| {
        part.contains(|digit: char| digit.is_ascii_digit()) && part.parse::<f64>().is_ok()
    };
    plain.splitn(2, '/').all(is_decimal)
}

pub(in crate::input) fn is_sheet_error(cell: &str) -> bool {
    SHEET_ERRORS.iter().any(|error| cell.starts_with(error))
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    (line.starts_with(['#', '%']) || line.starts_with("//"))
        && !is_sheet_error(line)
        && !line.starts_with("###")
        || line.starts_with("### ")
}

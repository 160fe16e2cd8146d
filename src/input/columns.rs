//! A long table with named columns, read one line at a time: CSV, a copy from a spreadsheet, or aligned text.

use std::borrow::Cow;

/// In order of precedence. A space stands for any run of blanks.
const SEPARATORS: [char; 5] = [',', '\t', ';', '|', ' '];

/// The heading of a table, and how its lines are cut.
pub(crate) struct Columns {
    pub(crate) names: Vec<String>,
    separator: char,
    /// The blanks before the heading.
    indent: usize,
}

impl Columns {
    /// The ways to read a line as a heading. NumPy and gnuplot write it as a comment.
    pub(crate) fn readings(line: &str) -> impl Iterator<Item = Self> {
        let indent = line.len() - line.trim_start_matches(' ').len();
        let line = line
            .trim_start_matches(['\u{feff}', '#', '%'])
            .trim_end_matches(['\r', '\n']);
        let is_single = !line.trim().contains(SEPARATORS);
        let separators = SEPARATORS.into_iter().filter(move |&separator| {
            line.contains(separator) && !is_single || is_single && separator == ';'
        });
        separators.map(move |separator| Self {
            names: split(line, separator)
                .into_iter()
                .map(Cow::into_owned)
                .collect(),
            separator,
            indent,
        })
    }

    /// `None` for an empty line, a comment or a rule.
    pub(crate) fn cells<'line>(&self, line: &'line str) -> Option<Vec<Cow<'line, str>>> {
        let line = line.trim_end_matches(['\r', '\n']);
        let start = line.trim_start();
        let is_comment = start.starts_with('%')
            || start.starts_with("```")
            || start.starts_with('#') && !start[1..].starts_with(char::is_uppercase);
        if is_comment
            || line
                .chars()
                .all(|mark| mark.is_whitespace() || mark == self.separator)
            || line.contains("--") && !line.contains(char::is_alphanumeric)
        {
            return None;
        }
        let mut cells = split(line, self.separator);
        // R and pandas write no heading over the names of their rows. Those are quoted, or end before the heading starts.
        let is_left = |name: &str| {
            self.separator == ' ' && line.len() - start.len() + name.len() < self.indent
        };
        if cells.len() == self.names.len() + 1
            && (start.starts_with('"') && self.separator != ',' || is_left(&cells[0]))
        {
            cells.remove(0);
        }
        while cells.len() > self.names.len() && cells.pop_if(|last| last.is_empty()).is_some() {}
        Some(cells)
    }

    /// The cell with a decimal point for a decimal comma. Only beside semicolons is `1,234` known to have one.
    pub(crate) fn with_point<'cell>(&self, cell: &'cell str) -> Cow<'cell, str> {
        if cell.is_ascii() && !cell.contains(',') {
            return cell.into();
        }
        let may_be_thousands = cell.split_once(',').is_some_and(|(whole, rest)| {
            rest.len() == 3 && !whole.trim_start_matches('-').starts_with('0')
        });
        let is_decimal = !cell.contains(['.', '(']) && (self.separator == ';' || !may_be_thousands);
        let plain = cell.replace('−', "-");
        if is_decimal {
            plain.replacen(',', ".", 1)
        } else {
            plain
        }
        .into()
    }
}

/// The cells, trimmed and without quotation marks. A separator between such marks is text.
fn split(line: &str, separator: char) -> Vec<Cow<'_, str>> {
    let line = if separator == '|' {
        line.trim().trim_matches('|')
    } else {
        line
    };
    let mut is_quoted = false;
    let ends_cell = |mark| {
        is_quoted ^= mark == '"';
        !is_quoted && (mark == separator || separator == ' ' && mark == '\t')
    };
    let cells = line
        .split(ends_cell)
        .map(str::trim)
        .filter(|cell| separator != ' ' || !cell.is_empty());
    cells
        .map(|cell| {
            match cell
                .strip_prefix('"')
                .and_then(|inner| inner.strip_suffix('"'))
            {
                Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
                inner => inner.unwrap_or(cell).into(),
            }
        })
        .collect()
}

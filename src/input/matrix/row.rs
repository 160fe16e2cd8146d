//! A row of a table.

/// The cells of a line. The last one is not empty.
pub(super) struct Row<'a> {
    pub(super) cells: Vec<&'a str>,
    /// Does an empty line come before it?
    pub(super) is_apart: bool,
}

impl<'a> Row<'a> {
    pub(super) fn new(mut cells: Vec<&'a str>, is_apart: bool) -> Option<Self> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        cells.shrink_to_fit();
        Some(Self { cells, is_apart })
    }
}

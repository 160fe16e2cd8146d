//! A table without brackets, where a word may be an entry, a label, a title or a slip.
//!
//! Labels come before parameters. A word is an entry only if it cannot be a label, and a table that fits both
//! readings equally well is refused.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{Cells, Grammar, has_function, may_be_formula, tokens};
use super::{Session, Triangle};
use crate::Error;
use crate::input::expression::names::pieces;
use crate::input::expression::spelling::{greek_start, key};
use crate::input::expression::token::Kind;
use crate::input::matrix::cell::{bare, is_comment, is_label, is_numeric, is_value};
use crate::input::matrix::entry::Style;
use crate::input::matrix::grid::Shapes;
use crate::input::matrix::labels::{
    ROW_LABELS, is_counting, is_symmetric, margin, note_column_labels,
};
use crate::input::matrix::line::{is_rule, unframed};
use crate::input::matrix::preamble::is_balanced;
use crate::input::matrix::reader::span;
use crate::input::matrix::target::Target;
use crate::input::matrix::{Reader, table, triplets};
use crate::input::quoted;

/// In order of precedence. Otherwise blanks separate the cells of a table.
const SEPARATORS: [char; 4] = ['\t', '&', ';', ','];
const TWO_READINGS: &str = "the first row and column may be labels or entries. If they are labels, empty this corner. \
    If they are entries, write this one as a product, such as 1*a";
const AS_PARAMETERS: &str = "If the words are parameters, put the matrix in brackets, or write them as products, such as 1*a";
const DRAWN: &str = "If a power or a root is drawn over several lines, print the matrix as code";

type Cut<'a> = (Cells, Reader<'a>);

/// Is the cell a number, or a formula that cannot be a label?
pub(super) fn is_entry(cell: &str) -> bool {
    is_numeric(cell) || is_value(cell) && may_be_formula(cell)
}

/// Does it stand between tall brackets?
pub(super) fn is_drawn(text: &str) -> bool {
    text.lines().any(|line| unframed(line).len() < line.len())
}

impl<'a> Session<'a> {
    /// Reads the copy of a workbook's sheet.
    pub(super) fn sheet(&mut self) -> Result<Triangle, Error> {
        let text = self.reader.text;
        self.refuse_triplets(text)?;
        let labelled = self
            .cut(|reader| table::split_by(text.lines(), b'\t', Shapes::SquareOrTriangle, reader));
        let grid = Grid::with_separator(text.lines(), '\t');
        // The reader of numbers may not even have found this sheet.
        self.has_formula = grid
            .rows
            .iter()
            .flatten()
            .any(|cell| is_value(cell) && may_be_formula(cell));
        let cut = self.settle(grid, labelled)?;
        self.table(cut)
    }

    pub(super) fn cut_table(&mut self, text: &'a str) -> Result<Cut<'a>, Error> {
        if is_drawn(text) {
            // Between drawn brackets there are no labels.
            let grid = Grid::of(text);
            let framed = self.cut(|reader| match grid.title {
                Some(title) => Err(reader.error(title, "this belongs to no row")),
                None => grid.assemble(&grid.rows, Shapes::Square, reader),
            });
            // A fraction bar has its own advice.
            (self.is_bare, self.advice) = (true, Some(DRAWN).filter(|_| !text.contains('─')));
            return framed;
        }
        self.refuse_triplets(text)?;
        let labelled = self.cut(|reader| table::read(text, reader));
        self.settle(Grid::of(text), labelled)
    }

    pub(super) fn table(&mut self, (mut cells, reader): Cut<'a>) -> Result<Triangle, Error> {
        (cells.grammar, self.advice) = (Grammar::Table, None);
        self.scope.names.splits_words = false;
        self.entries((cells, reader))
    }

    /// Chooses between the whole `grid`, the grid without labels, and what the reader of numbers took for the entries.
    fn settle(
        &mut self,
        grid: Grid<'a>,
        labelled: Result<Cut<'a>, Error>,
    ) -> Result<Cut<'a>, Error> {
        self.is_bare = !grid.rows.iter().flatten().any(|cell| has_function(cell));
        let whole = |session: &Self| session.cut(|reader| grid.cells(reader));
        let labels = grid.labels();
        // The reader of numbers may have cut at the commas of a call.
        let text = self.reader.text;
        let labelled = labelled.and_then(|cut| {
            let piece = cut.0.of(text).find(|(.., cell)| !is_balanced(cell));
            match piece {
                Some((.., cell)) => Err(self
                    .reader
                    .error(cell, "a bracket is missing in this entry")),
                None => Ok(cut),
            }
        });
        let labelled = labelled.map(|cut| (cut.0.order > 1, cut));
        let cut = match labelled {
            Ok((true, cut)) if cut.0.order == grid.rows.len() => cut,
            _ if labels.is_some() => {
                self.cut(|reader| grid.without(labels.unwrap_or_default(), reader))?
            }
            _ if grid.has_formulas_on_top() => whole(self)?,
            Ok((true, _)) if grid.has_numbers_on_top() => return Err(self.two_readings(&grid)),
            Ok((true, cut)) => cut,
            _ if grid.may_have_title() => return Err(self.doubt(grid.rows[0][0])),
            _ if grid.may_have_named_corner() => return Err(self.two_readings(&grid)),
            // One entry under a title is more likely a table that was cut wrongly.
            single => whole(self).or_else(|error| single.map(|(_, cut)| cut).map_err(|_| error))?,
        };
        match unmatched_word(&cut.0, text) {
            Some(word) => Err(self.doubt(word)),
            None => Ok(cut),
        }
    }

    fn refuse_triplets(&mut self, text: &str) -> Result<(), Error> {
        self.is_bare = true;
        triplets::refuse(text, &mut self.reader)
    }

    fn two_readings(&mut self, grid: &Grid) -> Error {
        self.has_formula = true;
        self.reader.error(grid.rows[0][0], TWO_READINGS)
    }

    fn doubt(&mut self, word: &str) -> Error {
        self.advice = Some(AS_PARAMETERS);
        self.reader.error(
            word,
            format!("this word may be a label or a slip. {AS_PARAMETERS}"),
        )
    }
}

/// A word off the diagonal that its mirror image does not have.
fn unmatched_word<'a>(cells: &Cells, text: &'a str) -> Option<&'a str> {
    let places: BTreeMap<_, _> = cells
        .of(text)
        .map(|(row, column, cell)| ((row, column), cell))
        .collect();
    places.iter().find_map(|(&(row, column), &cell)| {
        let mirror = *places.get(&(column, row))?;
        (mirror != cell && is_word(cell) && !names(mirror).any(|name| name == key(cell)))
            .then_some(cell)
    })
}

fn is_word(cell: &str) -> bool {
    is_label(cell) && tokens(cell).iter().all(|token| token.kind == Kind::Word)
}

fn names(cell: &str) -> impl Iterator<Item = String> {
    let words = tokens(cell)
        .into_iter()
        .filter(|token| token.kind == Kind::Word);
    words.map(|word| key(word.text))
}

/// The cells of a table, with its labels. Empty ones keep their places, except at the end of a row.
struct Grid<'a> {
    rows: Vec<Vec<&'a str>>,
    shapes: Shapes,
    /// The first of the titles that were left out.
    title: Option<&'a str>,
}

/// Where the labels of a grid stand.
#[derive(Clone, Copy, Default)]
struct Labels {
    on_top: bool,
    on_left: bool,
}

impl<'a> Grid<'a> {
    fn of(text: &'a str) -> Self {
        let lines = || {
            text.lines()
                .filter(|line| !line.trim().is_empty() && !is_comment(line) && !is_rule(line))
        };
        let semicolons_end_rows = lines().nth(1).is_none()
            || lines().all(|line| !line.trim_end().trim_end_matches(';').contains(';'));
        let lines: Vec<_> = lines()
            .flat_map(|line| line.split(move |mark| mark == ';' && semicolons_end_rows))
            .map(unframed)
            .collect();
        // Without a rule or blanks, the bars may be those of absolute values.
        let has_rule = text.lines().any(is_rule);
        let inside_bars = |line: &&'a str| {
            let inner = line.trim().strip_prefix('|')?.strip_suffix('|')?;
            (has_rule || inner.starts_with(' ')).then_some(inner)
        };
        if let Some(lines) = lines.iter().map(inside_bars).collect::<Option<Vec<_>>>() {
            return Self::with_separator(lines.into_iter(), '|');
        }
        let separator = SEPARATORS.into_iter().find(|&mark| {
            lines
                .iter()
                .any(|line| split(line.trim(), mark).nth(1).is_some())
        });
        Self::with_separator(lines.into_iter(), separator.unwrap_or(' '))
    }

    fn with_separator(lines: impl Iterator<Item = &'a str>, separator: char) -> Self {
        let (mut rows, mut shapes) = (Vec::new(), Shapes::SquareOrTriangle);
        for line in lines {
            let mut cells: Vec<_> = split(line, separator).map(bare).collect();
            if separator == ' ' {
                cells.retain(|cell| !cell.is_empty());
                // A stray blank could also have shortened the row to that of a triangle.
                if join_operations(line, &mut cells) {
                    shapes = Shapes::Square;
                }
            }
            while cells.pop_if(|last| last.is_empty()).is_some() {}
            rows.extend((!cells.is_empty()).then_some(cells));
        }
        let titles = rows.drain(..title_count(&rows)).flatten();
        let title = { titles }.find(|cell| !cell.is_empty());
        let margin = margin(&rows);
        rows.iter_mut().for_each(|row| drop(row.drain(..margin)));
        Self {
            rows,
            shapes,
            title,
        }
    }

    /// Every cell as an entry.
    fn cells(&self, reader: &mut Reader) -> Result<Cells, Error> {
        if self.rows.len() < 2 {
            return Err(Error::new("there is no matrix here"));
        }
        self.assemble(&self.rows, self.shapes, reader)
    }

    fn body(&self, labels: Labels) -> Vec<Vec<&'a str>> {
        let rows = self.rows.iter().skip(labels.on_top.into());
        rows.map(|row| row[labels.on_left.into()..].to_vec())
            .collect()
    }

    fn without(&self, labels: Labels, reader: &mut Reader) -> Result<Cells, Error> {
        if labels.on_left {
            reader.note(ROW_LABELS);
        }
        if labels.on_top {
            note_column_labels(&self.rows[0], reader);
        }
        self.assemble(&self.body(labels), Shapes::Square, reader)
    }

    fn assemble(
        &self,
        rows: &[Vec<&str>],
        shapes: Shapes,
        reader: &mut Reader,
    ) -> Result<Cells, Error> {
        if let Some(title) = self.title {
            reader.note(&format!("The title {} was skipped.", quoted(title)));
        }
        Cells::assemble(rows, shapes, Style::Code, reader)
    }

    /// Labels that the shape shows: an empty corner, or one row or column more than a symmetric square has.
    fn labels(&self) -> Option<Labels> {
        let (first, width) = (self.rows.first()?, self.rows.last()?.len());
        let has_empty_corner = first[0].is_empty() || first.len() + 1 == width;
        let labels = Labels {
            on_top: self.rows.len() == width + 1 || has_empty_corner,
            on_left: self.rows.len() + 1 == width || has_empty_corner,
        };
        let body = self.body(labels);
        let heading = &first[first.len().saturating_sub(body.len())..];
        let column: Vec<_> = self
            .rows
            .iter()
            .skip(labels.on_top.into())
            .map(|row| row[0])
            .collect();
        if body.len() < 2 || body.iter().any(|row| row.len() != body.len()) {
            return None;
        }
        let used = names_in(&body);
        let are_words = |cells: &[&str]| {
            cells
                .iter()
                .all(|cell| is_label(cell) && !is_formula(cell, &used))
        };
        let are_labels = |cells: &[&str]| are_words(cells) || is_counting(cells.iter().copied());
        // Labels that differ on the two sides cannot show that the order is the same. Symmetry does.
        let are_apart = || {
            are_words(&column)
                && !heading.iter().any(|label| column.contains(label))
                && is_symmetric(&body, 0)
        };
        let is_clear = match labels {
            _ if has_empty_corner => {
                first.len() <= width
                    && (heading == column || first[0].is_empty() && are_apart())
                    && (heading.iter().all(|cell| is_label(cell)) || are_labels(heading))
            }
            Labels { on_top: true, .. } => {
                first.len() == width && are_labels(heading) && is_symmetric(&body, 0)
            }
            Labels { on_left: true, .. } => are_words(&column) && is_symmetric(&body, 0),
            _ => false,
        };
        is_clear.then_some(labels)
    }

    /// The first row and column of a square without their corner, if that is filled, and the names in the rest.
    fn border(&self) -> Option<(Vec<&'a str>, BTreeSet<String>)> {
        let order = self.rows.len();
        if order < 2 || self.rows.iter().any(|row| row.len() != order) || self.rows[0][0].is_empty()
        {
            return None;
        }
        let border = (1..order).flat_map(|at| [self.rows[0][at], self.rows[at][0]]);
        Some((
            border.collect(),
            names_in(&self.body(Labels {
                on_top: true,
                on_left: true,
            })),
        ))
    }

    /// Do the first row and column of a square hold something that no label would?
    fn has_formulas_on_top(&self) -> bool {
        self.border().is_some_and(|(border, used)| {
            let corner = self.rows[0][0];
            let is_no_label =
                |cell: &&str| is_formula(cell, &used) || is_value(cell) && may_be_formula(cell);
            is_formula(corner, &used) || border.iter().any(is_no_label)
        })
    }

    fn has_numbers_on_top(&self) -> bool {
        self.border()
            .is_some_and(|(border, _)| border.iter().all(|cell| is_numeric(cell)))
    }

    /// Is it a square with words along its top and its left, and a corner such as `name`?
    fn may_have_named_corner(&self) -> bool {
        self.border().is_some_and(|(border, _)| {
            let top: Vec<_> = border.iter().step_by(2).collect();
            border.iter().all(|cell| is_label(cell))
                && border.iter().skip(1).step_by(2).eq(top)
                && !self.corner_is_symbol()
        })
    }

    /// Is it no square, with a first line of words that look like nothing below them?
    fn may_have_title(&self) -> bool {
        let [first, rest @ ..] = &self.rows[..] else {
            return false;
        };
        let used = names_in(rest);
        let is_title = first
            .iter()
            .all(|cell| is_word(cell) && !is_formula(cell, &used));
        let is_triangle = rest
            .last()
            .is_some_and(|last| last.len() != first.len() || last[0].is_empty());
        is_triangle && is_title && (used.is_empty() || !self.corner_is_symbol())
    }

    /// Is it a letter with its index, or does it start like the last entry of the diagonal?
    fn corner_is_symbol(&self) -> bool {
        let (corner, last) = (self.rows[0][0], self.rows.last().and_then(|row| row.last()));
        let initial = |cell: &str| cell.chars().next();
        is_value(corner)
            || pieces(corner).len() == 1
            || greek_start(corner.trim_start_matches('\\')).is_some()
            || last.is_some_and(|last| initial(last) == initial(corner))
    }
}

/// The lines of one label each, if they stand over rows of equal length.
fn title_count(rows: &[Vec<&str>]) -> usize {
    let is_title = |row: &&Vec<&str>| {
        let mut filled = row.iter().filter(|cell| !cell.is_empty());
        filled.next().is_some_and(|cell| is_label(cell)) && filled.next().is_none()
    };
    let count = rows.iter().take_while(is_title).count();
    let rest = &rows[count..];
    let is_even = rest.len() > 1 && rest.iter().all(|row| row.len() == rest[0].len());
    if is_even { count } else { 0 }
}

/// Is a cell that starts like a label a product, a power, a fraction, a call, or made of names that the entries have `used`?
fn is_formula(cell: &str, used: &BTreeSet<String>) -> bool {
    let divides = |(_, rest): (&str, &str)| rest.starts_with(|first: char| first.is_ascii_digit());
    cell.contains(['*', '^', '⋅'])
        || cell.split_once('/').is_some_and(divides)
        || has_function(cell)
        || names(cell).any(|name| used.contains(&name))
}

fn names_in(rows: &[Vec<&str>]) -> BTreeSet<String> {
    let formulas = rows.iter().flatten().filter(|cell| may_be_formula(cell));
    formulas.flat_map(|cell| names(cell)).collect()
}

/// The pieces of a line. A separator inside brackets belongs to its formula, unless it is a tab.
pub(super) fn split(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    line.split(move |mark| {
        depth +=
            i32::from(matches!(mark, '(' | '[' | '{')) - i32::from(matches!(mark, ')' | ']' | '}'));
        mark == separator && (depth == 0 || mark == '\t')
    })
}

/// As in MATLAB, `a - b` is one entry. Returns whether there was such a one.
fn join_operations<'a>(line: &'a str, cells: &mut Vec<&'a str>) -> bool {
    let (length, mut awaits_operand) = (cells.len(), false);
    cells.dedup_by(|next, cell| {
        let is_sign = matches!(*next, "+" | "-" | "*" | "/" | "⋅");
        let belongs = std::mem::replace(&mut awaits_operand, is_sign) || is_sign;
        if belongs {
            *cell = span(line, cell, next);
        }
        belongs
    });
    cells.len() < length
}

//! The MPS format, free and fixed, with the quadratic sections of CPLEX, Gurobi, HiGHS and SCIP.

mod bounds;
mod records;

use std::collections::{BTreeMap, HashMap};

use super::builder::{Builder, Relation};
use super::side::Side;
use crate::base::problem::Quadratic;
use crate::input::quoted;
use crate::{Error, Rational};
use bounds::Bounds;
use records::{Layout, Listing, Section, fields, heading};

struct Row<'a> {
    name: &'a str,
    /// `None` for the objective, and for a row that constrains nothing.
    relation: Option<Relation>,
    function: Quadratic,
    side: Side,
    range: Option<Side>,
}

struct Reader<'r, 'a, 'b> {
    builder: &'r mut Builder<'b>,
    rows: Vec<Row<'a>>,
    numbers: HashMap<&'a str, usize>,
    /// The name of the objective's row.
    objective: Option<&'a str>,
    /// Do the columns stand between the markers for integers?
    in_integers: bool,
    bounds: Bounds,
    /// The first set that the current section names. A file may hold alternatives to it.
    set: Option<&'a str>,
    /// The entries of the current quadratic section, each with its place.
    products: BTreeMap<(usize, usize), (Rational, &'a str)>,
}

fn line_with<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.lines()
        .find(|line| line.trim().eq_ignore_ascii_case(word))
}

pub(super) fn is_mps(text: &str) -> bool {
    line_with(text, "ROWS").is_some() && line_with(text, "End").is_none()
}

/// The free layout also covers fixed files, unless their names hold blanks. If neither fits, the error is that of
/// the layout which got further.
pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(), Error> {
    builder.default_lower = Some(Rational::ZERO);
    builder.note(
        "The text was read as an MPS file, in which a variable is at least 0 unless BOUNDS says otherwise.".into(),
    );
    let fresh = builder.clone();
    read_layout(text, Layout::Free, builder).or_else(|free| {
        *builder = fresh;
        let line = |error: &Error| error.place().map(|place| place.line);
        read_layout(text, Layout::Fixed, builder).map_err(|fixed| {
            if line(&fixed) > line(&free) {
                fixed
            } else {
                free
            }
        })
    })
}

fn read_layout(text: &str, layout: Layout, builder: &mut Builder) -> Result<(), Error> {
    let margin = line_with(text, "ROWS").map_or(0, |line| line.len() - line.trim_start().len());
    let mut reader = Reader {
        builder,
        rows: Vec::new(),
        numbers: HashMap::new(),
        objective: None,
        in_integers: false,
        bounds: Bounds::default(),
        set: None,
        products: BTreeMap::new(),
    };
    let (mut section, mut argument) = (Section::Name, None);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        if line.trim_start().starts_with('*') {
            reader.comment(line.trim());
        } else if let Some(next) = heading(line, margin) {
            if let Section::Products(listing) = section {
                reader.add_products(listing, argument)?;
            }
            (section, argument, reader.set) = (next.0, next.1, None);
            match (section, argument) {
                (Section::End, _) => return reader.finish(),
                (Section::Sense | Section::ObjectiveName, Some(word)) => {
                    reader.record(section, word, &[word])?;
                }
                _ => {}
            }
        } else {
            let is_word = matches!(section, Section::Sense | Section::ObjectiveName);
            let fields = fields(line, if is_word { Layout::Free } else { layout });
            reader.record(section, line.trim_start(), &fields.unwrap_or_default())?;
        }
    }
    let cause =
        "this MPS file has no ENDATA line, so it may have been cut off. If it is whole, add one";
    Err(builder.error(&text[text.trim_end().len()..], cause))
}

impl<'a> Reader<'_, 'a, '_> {
    /// PuLP gives the sense in a comment only.
    fn comment(&mut self, line: &str) {
        if line.eq_ignore_ascii_case("*SENSE:Maximize") {
            self.builder.problem.maximize = true;
            let note = "The objective is maximized, as the comment *SENSE:Maximize says.";
            self.builder.note(note.into());
        }
    }

    fn record(&mut self, section: Section, line: &'a str, fields: &[&'a str]) -> Result<(), Error> {
        let expected = match (section, fields) {
            (Section::Sense, &[sense]) => return self.sense(sense),
            (Section::Sense, _) => "MIN or MAX",
            (Section::ObjectiveName, &[name]) => {
                self.objective = Some(name);
                return Ok(());
            }
            (Section::ObjectiveName, _) => "the name of a row",
            (Section::Rows | Section::Cuts, &[kind, name]) => return self.row(section, kind, name),
            (Section::Rows, ["N", _, _, _, _, _]) => {
                return Err(self
                    .builder
                    .error(line, "multiple objectives are not supported"));
            }
            (Section::Rows | Section::Cuts, _) => "N, L, G or E, and the name of a row",
            (Section::Columns, &[_, "'MARKER'", marker]) => return self.marker(marker),
            (Section::Columns, [name, entries @ ..]) if matches!(entries.len(), 2 | 4) => {
                return self.column(name, entries);
            }
            (Section::Columns, _) => "a column, and one or two rows with a number each",
            (Section::Sides | Section::Ranges, [_, _, ..]) if fields.len() <= 5 => {
                return self.sides(section, fields);
            }
            (Section::Sides | Section::Ranges, _) => "one or two rows with a number each",
            (Section::Bounds, [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => {
                return self.bound(kind, rest);
            }
            (Section::Bounds, _) => "a kind of bound, a set, a column and a number",
            (Section::Products(_), &[left, right, value]) => {
                let key = (self.known_column(left)?, self.known_column(right)?);
                let value = self.builder.number(value)?;
                let entry = self.products.entry(key).or_insert((Rational::ZERO, line));
                entry.0 += value;
                return Ok(());
            }
            (Section::Products(_), _) => "two columns and a number",
            (Section::Unsupported(what), _) => {
                return Err(self
                    .builder
                    .error(line, format!("{what} are not supported")));
            }
            (Section::Name | Section::End, _) => "a heading such as ROWS",
        };
        let cause = format!(
            "expected {expected} in this MPS file, but found {}",
            quoted(line)
        );
        Err(self.builder.error(line, cause))
    }

    fn sense(&mut self, word: &str) -> Result<(), Error> {
        self.builder.problem.maximize = match word.to_ascii_uppercase().as_str() {
            "MIN" | "MINIMIZE" => false,
            "MAX" | "MAXIMIZE" => true,
            _ => return Err(self.builder.error(word, "expected MIN or MAX")),
        };
        Ok(())
    }

    fn row(&mut self, section: Section, kind: &str, name: &'a str) -> Result<(), Error> {
        let relation = match kind {
            "N" | "n" => None,
            "L" | "l" => Some(Relation::AtMost),
            "G" | "g" => Some(Relation::AtLeast),
            "E" | "e" => Some(Relation::Equal),
            _ => {
                return Err(self
                    .builder
                    .error(kind, "the kind of a row is N, L, G or E"));
            }
        };
        if self.numbers.insert(name, self.rows.len()).is_some() {
            let cause = format!("there are two rows named {}", quoted(name));
            return Err(self.builder.error(name, cause));
        }
        if relation.is_none() && *self.objective.get_or_insert(name) != name {
            const SKIPPED: &str = "is not the objective, and was skipped.";
            let note = || format!("The N row {} {SKIPPED}", quoted(name));
            self.builder.note_once(SKIPPED, note);
        }
        self.rows.push(Row {
            name,
            relation: relation.filter(|_| section == Section::Rows),
            function: Quadratic::default(),
            side: Side::Finite(Rational::ZERO),
            range: None,
        });
        Ok(())
    }

    fn known_row(&mut self, name: &str) -> Result<&mut Row<'a>, Error> {
        let cause = || format!("ROWS has no row named {}", quoted(name));
        match self.numbers.get(name) {
            Some(&number) => Ok(&mut self.rows[number]),
            None => Err(self.builder.error(name, cause())),
        }
    }

    fn known_column(&self, name: &str) -> Result<usize, Error> {
        let cause = || format!("COLUMNS has no column named {}", quoted(name));
        let index = self.builder.find(name);
        index.ok_or_else(|| self.builder.error(name, cause()))
    }

    fn marker(&mut self, marker: &str) -> Result<(), Error> {
        self.in_integers = match marker {
            "'INTORG'" => true,
            "'INTEND'" => false,
            _ => {
                let cause = "markers other than 'INTORG' and 'INTEND' are not supported";
                return Err(self.builder.error(marker, cause));
            }
        };
        Ok(())
    }

    fn column(&mut self, name: &str, entries: &[&str]) -> Result<(), Error> {
        let index = self.builder.index(name, name)?;
        self.builder.variable(index).integer |= self.in_integers;
        for &[row, value] in entries.as_chunks().0 {
            let value = self.builder.number(value)?;
            self.known_row(row)?.function.add_term(0, index, value);
        }
        Ok(())
    }

    /// Only the first set of a section counts.
    fn is_chosen(&mut self, set: Option<&'a str>) -> bool {
        const SKIPPED: &str = "was skipped, as only the first set of a section counts.";
        let Some(set) = set.filter(|&set| *self.set.get_or_insert(set) != set) else {
            return true;
        };
        let note = || format!("The set {} {SKIPPED}", quoted(set));
        self.builder.note_once(SKIPPED, note);
        false
    }

    /// A record of RHS or RANGES. The name of the set may be missing.
    fn sides(&mut self, section: Section, fields: &[&'a str]) -> Result<(), Error> {
        let (set, entries) = fields.as_rchunks();
        let is_chosen = self.is_chosen(set.first().copied());
        for &[row, value] in entries {
            let value = Side::read(value, self.builder)?;
            let row = self.known_row(row)?;
            match section {
                _ if !is_chosen => {}
                Section::Ranges => row.range = Some(value),
                _ => row.side = value,
            }
        }
        Ok(())
    }

    /// A record of BOUNDS. The name of the set may be missing, and some kinds need no number.
    fn bound(&mut self, kind: &str, rest: &[&'a str]) -> Result<(), Error> {
        let (set, column, value) = match *rest {
            [set, column, value] => (Some(set), column, Some(value)),
            [set, column] if !bounds::needs_number(kind) && self.builder.find(column).is_some() => {
                (Some(set), column, None)
            }
            [column, value] => (None, column, Some(value)),
            _ => (None, rest[0], None),
        };
        let index = self.known_column(column)?;
        if !self.is_chosen(set) {
            return Ok(());
        }
        self.bounds.set(kind, index, value, self.builder)
    }

    /// Adds the quadratic section that has just ended to its row, which is the objective unless one is named.
    fn add_products(&mut self, listing: Listing, row: Option<&'a str>) -> Result<(), Error> {
        let (entries, mut function) = (std::mem::take(&mut self.products), Quadratic::default());
        for (&(i, j), (value, place)) in &entries {
            let mirror = entries.get(&(j, i)).map(|entry| &entry.0);
            let divisor = match listing {
                Listing::Triangle if i != j && mirror.is_some() => {
                    let cause = "this section lists one triangle, but the mirror image of this entry is \
                                 there too: for a whole matrix, use QMATRIX";
                    return Err(self.builder.error(place, cause));
                }
                Listing::Halved if mirror.unwrap_or(&Rational::ZERO) != value => {
                    let cause = "QMATRIX lists a whole symmetric matrix, but the mirror image of this \
                                 entry differs: for one triangle, use QUADOBJ";
                    return Err(self.builder.error(place, cause));
                }
                Listing::Triangle if i != j => 1,
                Listing::Triangle | Listing::Halved => 2,
                Listing::Whole => 1,
            };
            function.add_term(i, j, value / Rational::integer(divisor));
        }
        match (row, entries.values().next()) {
            (Some(row), _) => &mut self.known_row(row)?.function,
            (None, Some((_, place))) if listing == Listing::Whole => {
                return Err(self.builder.error(
                    place,
                    "QMATRIX is for the objective, and QCMATRIX names its row",
                ));
            }
            (None, _) => &mut self.builder.problem.objective,
        }
        .add_scaled(&Rational::ONE, &function);
        Ok(())
    }

    fn finish(mut self) -> Result<(), Error> {
        if let Some(name) = self.objective {
            let row = self.known_row(name)?;
            let mut objective = std::mem::take(&mut row.function);
            row.relation = None;
            // The right-hand side of the objective is its constant, moved across.
            let Side::Finite(side) = row.side.clone() else {
                return Err(self
                    .builder
                    .error(name, "the objective has an infinite constant"));
            };
            objective.add_term(0, 0, -side);
            self.builder
                .problem
                .objective
                .add_scaled(&Rational::ONE, &objective);
        }
        let place = self.objective.unwrap_or_default();
        self.builder
            .check_range(&self.builder.problem.objective, place)?;
        for row in &self.rows {
            for (relation, side) in row.sides() {
                side.constrain(
                    Some(row.name),
                    &row.function,
                    relation,
                    row.name,
                    self.builder,
                )?;
            }
        }
        self.bounds.complete(self.builder);
        Ok(())
    }
}

impl Row<'_> {
    /// A range adds a second side at that distance. For an equation, its sign says in which direction.
    fn sides(&self) -> Vec<(Relation, Side)> {
        let Some(mut relation) = self.relation else {
            return Vec::new();
        };
        let Some(range) = &self.range else {
            return vec![(relation, self.side.clone())];
        };
        relation = match (relation, range) {
            (Relation::Equal, Side::Finite(range)) if range.is_zero() => {
                return vec![(relation, self.side.clone())];
            }
            (Relation::Equal, Side::Finite(range)) if range.is_negative() => Relation::AtMost,
            (Relation::Equal, Side::MinusInfinity) => Relation::AtMost,
            (Relation::Equal, _) => Relation::AtLeast,
            (relation, _) => relation,
        };
        let mut sides = vec![(relation, self.side.clone())];
        if let (Side::Finite(side), Side::Finite(range)) = (&self.side, range) {
            let is_outwards = range.is_negative() == (relation == Relation::AtMost);
            let other = if is_outwards {
                side + range
            } else {
                side - range
            };
            sides.push((relation.reversed(), Side::Finite(other)));
        }
        sides
    }
}

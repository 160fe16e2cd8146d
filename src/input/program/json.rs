//! A program as JSON. Values stay slices of the text, so numbers are exact and errors have a place.

use std::collections::HashSet;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Reader, read_entry};
use crate::input::read_count;
use crate::{Cone, Constraint, Error, Form, Matrix, Program, Rational, Relation, Sense};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document<'a> {
    cone: Option<Cone>,
    #[serde(borrow)]
    minimize: Option<&'a RawValue>,
    maximize: Option<&'a RawValue>,
    constraints: Option<Vec<&'a RawValue>>,
    constant: Option<&'a RawValue>,
    matrices: Option<Vec<&'a RawValue>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a constraint such as {\"matrix\": [[1]], \"equals\": 1}"
)]
struct Row<'a> {
    #[serde(borrow)]
    matrix: &'a RawValue,
    equals: Option<&'a RawValue>,
    at_most: Option<&'a RawValue>,
    at_least: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Sparse<'a> {
    order: usize,
    #[serde(borrow)]
    entries: Vec<[&'a RawValue; 3]>,
}

impl Reader<'_> {
    pub(super) fn json(
        &mut self,
        text: &str,
        cone: Option<Cone>,
        form: Option<Form>,
    ) -> Result<Program, Error> {
        let document: Document = self.parse(text)?;
        let source = self.source;
        let refuse = |cause: &str| Err(source.error(text.trim_start(), cause));
        let cone = match (document.cone, cone) {
            (Some(written), Some(given)) if written != given => {
                return refuse("the option names another cone than this program");
            }
            (Some(cone), _) | (_, Some(cone)) => cone,
            _ => {
                return refuse(
                    "\"cone\" is missing: it is \"copositive\" or \"completely-positive\"",
                );
            }
        };
        let (sense, objective) = match (document.minimize, document.maximize) {
            (Some(objective), None) => (Sense::Minimize, objective),
            (None, Some(objective)) => (Sense::Maximize, objective),
            _ => return refuse("a program needs either \"minimize\" or \"maximize\""),
        };
        let program = match (document.constraints, document.constant, document.matrices) {
            (Some(constraints), None, None) => {
                let objective = self.matrix(objective, None)?;
                let order = objective.order();
                Program::check_size(order, constraints.len())
                    .map_err(|cause| source.error(text, cause))?;
                let constraints = constraints
                    .iter()
                    .map(|row| self.constraint(row, order))
                    .collect::<Result<_, _>>()?;
                Program::primal(cone, sense, objective, constraints)?
            }
            (None, Some(constant), Some(matrices)) => {
                let (constant, costs) = (
                    self.matrix(constant, None)?,
                    self.parse::<Vec<&RawValue>>(objective.get())?,
                );
                let (order, count) = (constant.order(), matrices.len());
                Program::check_size(order, count).map_err(|cause| source.error(text, cause))?;
                if costs.len() != count {
                    let cause = format!(
                        "the objective has {} numbers, and there are {count} matrices",
                        costs.len()
                    );
                    return Err(source.error(objective.get(), cause));
                }
                let variable =
                    |(cost, matrix)| Ok((self.number(cost)?, self.matrix(matrix, Some(order))?));
                let variables = costs
                    .into_iter()
                    .zip(matrices)
                    .map(variable)
                    .collect::<Result<_, Error>>()?;
                Program::dual(cone, sense, constant, variables)?
            }
            _ => {
                return refuse(
                    "a program has either \"constraints\" (the primal form), or \"constant\" and \"matrices\" (the dual form)",
                );
            }
        };
        if form.is_some_and(|form| form != program.form) {
            return refuse("the option names another form than this program has");
        }
        Ok(program)
    }

    fn parse<'a, T: Deserialize<'a>>(&self, part: &'a str) -> Result<T, Error> {
        serde_json::from_str(part).map_err(|error| {
            let line_start: usize = part
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1))
                .map(str::len)
                .sum();
            let end = (line_start + error.column().saturating_sub(1)).min(part.len());
            let rest = (0..=end)
                .rev()
                .find_map(|start| part.get(start..))
                .unwrap_or(part);
            let message = error.to_string();
            let cause = message
                .rsplit_once(" at line ")
                .map_or(&*message, |(cause, _)| cause);
            self.source.error(
                rest,
                cause
                    .chars()
                    .filter(|c| !c.is_control())
                    .take(200)
                    .collect::<String>(),
            )
        })
    }

    fn number(&mut self, value: &RawValue) -> Result<Rational, Error> {
        read_entry(self.source, value.get().trim_matches('"'), &mut self.budget)
    }

    fn constraint(&mut self, value: &RawValue, order: usize) -> Result<Constraint, Error> {
        let row: Row = self.parse(value.get())?;
        let (relation, right) = match (row.equals, row.at_most, row.at_least) {
            (Some(right), None, None) => (Relation::Equal, right),
            (None, Some(right), None) => (Relation::AtMost, right),
            (None, None, Some(right)) => (Relation::AtLeast, right),
            _ => {
                return Err(self.source.error(
                    value.get(),
                    "a constraint needs just one of \"equals\", \"at_most\" and \"at_least\"",
                ));
            }
        };
        Ok(Constraint {
            matrix: self.matrix(row.matrix, Some(order))?,
            relation,
            value: self.number(right)?,
        })
    }

    fn zeros(
        &self,
        value: &RawValue,
        order: usize,
        expected: Option<usize>,
    ) -> Result<Matrix, Error> {
        match expected {
            Some(expected) if expected != order => Err(format!(
                "this matrix has order {order}, and the program has order {expected}"
            )),
            _ => Program::check_size(order, 0).map(|()| Matrix::zeros(order)),
        }
        .map_err(|cause| self.source.error(value.get(), cause))
    }

    fn matrix(&mut self, value: &RawValue, expected: Option<usize>) -> Result<Matrix, Error> {
        if value.get().starts_with('{') {
            return self.sparse_matrix(value, expected);
        }
        let rows: Vec<&RawValue> = self.parse(value.get())?;
        let (order, mut symmetric) = (rows.len(), true);
        let mut matrix = self.zeros(value, order, expected)?;
        for (i, row) in rows.into_iter().enumerate() {
            let entries: Vec<&RawValue> = self.parse(row.get())?;
            if entries.len() != order {
                let cause = format!(
                    "this row has {} entries, and the matrix has {order} rows",
                    entries.len()
                );
                return Err(self.source.error(row.get(), cause));
            }
            for (j, entry) in entries.into_iter().enumerate() {
                let entry = self.number(entry)?;
                symmetric &= j >= i || entry == matrix.get(i, j);
                matrix.set(
                    i,
                    j,
                    if j >= i {
                        entry
                    } else {
                        (entry + matrix.get(i, j)) / Rational::from(2)
                    },
                );
            }
        }
        if !symmetric && let Some(place) = self.source.place(value.get()) {
            let (line, column) = (place.line, place.column);
            self.notes.push(format!(
                "The matrix at line {line}, column {column} is not symmetric, and was read as (A + Aᵀ)/2."
            ));
        }
        Ok(matrix)
    }

    fn sparse_matrix(
        &mut self,
        value: &RawValue,
        expected: Option<usize>,
    ) -> Result<Matrix, Error> {
        let Sparse { order, entries } = self.parse(value.get())?;
        let (mut matrix, mut seen) = (self.zeros(value, order, expected)?, HashSet::new());
        for [row, column, entry] in entries {
            let index = |word: &str| {
                let index = read_count(word).filter(|index| (1..=order).contains(index));
                index.ok_or_else(|| {
                    self.source.error(
                        word,
                        format!("an index must be a whole number from 1 to {order}"),
                    )
                })
            };
            let (i, j) = (index(row.get())?, index(column.get())?);
            if !seen.insert((i.min(j), i.max(j))) {
                return Err(self.source.error(
                    row.get(),
                    format!("entry ({i}, {j}) or its mirror image was given before"),
                ));
            }
            matrix.set(i - 1, j - 1, self.number(entry)?);
        }
        Ok(matrix)
    }
}

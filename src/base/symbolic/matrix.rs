//! Symmetric matrices whose entries are formulas.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::expression::{Expression, Need};
use crate::base::exact::{position, triangle};
use crate::{Error, Matrix, Place, Rational};

/// The largest order of a matrix of formulas.
pub(crate) const MAX_SYMBOLIC_ORDER: usize = 1_000;

/// A symmetric matrix whose entries may have roots, cosines and parameters.
/// [`read_symbolic`](crate::read_symbolic) makes one from text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolicMatrix {
    order: usize,
    /// The different entries.
    pub(crate) values: Vec<Expression>,
    /// Which of them stands at each place of the lower triangle, row by row.
    places: Vec<u32>,
    pub(crate) parameters: Vec<Parameter>,
    /// What the parameters must meet for every entry to have a value, inner operations first.
    pub(crate) domain: Vec<Requirement>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parameter {
    pub(crate) name: Arc<str>,
    /// Where it first occurs.
    pub(crate) place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Requirement {
    pub(crate) operand: Expression,
    pub(crate) need: Need,
    pub(crate) place: Option<Place>,
}

impl SymbolicMatrix {
    /// Takes the lower triangle, row by row.
    pub(crate) fn from_triangle(
        order: usize,
        entries: impl IntoIterator<Item = Expression>,
    ) -> Self {
        let (mut numbers, mut values) = (BTreeMap::new(), Vec::new());
        let mut number = |entry| {
            *numbers
                .entry(entry)
                .or_insert_with_key(|entry: &Expression| {
                    values.push(entry.clone());
                    values.len() as u32 - 1
                })
        };
        let places = entries.into_iter().map(&mut number).collect();
        Self {
            order,
            values,
            places,
            parameters: Vec::new(),
            domain: Vec::new(),
        }
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The names that have no value yet, in alphabetical order.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.parameters.iter().map(|parameter| &*parameter.name)
    }

    /// The same matrix, if every entry is written as a rational number.
    pub fn to_rational(&self) -> Option<Matrix> {
        let numbers: Option<Vec<_>> = self
            .values
            .iter()
            .map(|value| value.as_number().cloned())
            .collect();
        Some(self.filled(&numbers.filter(|_| self.parameters.is_empty())?))
    }

    /// The position of an entry in `values`.
    pub(crate) fn number(&self, row: usize, column: usize) -> usize {
        self.places[position(row, column)] as usize
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> &Expression {
        &self.values[self.number(row, column)]
    }

    /// The rational matrix that has these in place of `values`.
    pub(crate) fn filled(&self, numbers: &[Rational]) -> Matrix {
        Matrix::from_fn(self.order, |row, column| {
            numbers[self.number(row, column)].clone()
        })
    }

    /// The matrix without parameters that has these in place of `values`.
    pub(crate) fn replaced(&self, values: &[Expression]) -> Self {
        let entries = self
            .places
            .iter()
            .map(|&number| values[number as usize].clone());
        Self::from_triangle(self.order, entries)
    }

    /// The principal submatrix of a matrix without parameters.
    pub(crate) fn principal(&self, indices: &[usize]) -> Self {
        let entries =
            triangle(indices.len()).map(|(i, j)| self.entry(indices[i], indices[j]).clone());
        Self::from_triangle(indices.len(), entries)
    }

    /// Fails at the first name that has no value. It may well be a typing error.
    pub(crate) fn require_values(&self) -> Result<(), Error> {
        let position =
            |parameter: &&Parameter| parameter.place.map(|place| (place.line, place.column));
        let Some(Parameter { name, place }) = self.parameters.iter().min_by_key(position) else {
            return Ok(());
        };
        let cause = format!(
            "\"{name}\" is not a number. If it is a parameter, give it a value with --set {name}=VALUE, or ask the job \
             `conditions` for which values the matrix is copositive"
        );
        Err(Error::placed(*place, cause))
    }
}

impl From<&Matrix> for SymbolicMatrix {
    fn from(matrix: &Matrix) -> Self {
        let entries = triangle(matrix.order()).map(|(row, column)| matrix.get(row, column).into());
        Self::from_triangle(matrix.order(), entries)
    }
}

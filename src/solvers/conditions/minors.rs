//! A matrix of polynomials: its minors, and the sets of indices on which it could fail to be copositive.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::base::polynomial::Polynomial;
use crate::base::symbolic::{Expression, MAX_BITS, SymbolicMatrix};
use crate::input::expression::{Atoms, MAX_DEGREE};
use crate::{Limit, Monitor, Progress, Rational};

/// A set of indices, as the bits of a word.
pub(super) type Set = u64;

const MAX_ORDER: usize = Set::BITS as usize;
const MAX_SETS: usize = 5_000;
/// The most products of two terms. They take a few seconds.
const MAX_PRODUCTS: usize = 5_000_000;

/// Why no conditions were found.
pub(super) enum Stop {
    Limit(Limit),
    /// One of this job's own limits, in words.
    TooHard(String),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub(super) fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    (0..MAX_ORDER).filter(move |index| set >> index & 1 == 1)
}

pub(super) struct Minors<'m> {
    pub(super) matrix: &'m SymbolicMatrix,
    pub(super) atoms: Atoms,
    /// The matrix's values, multiplied out.
    pub(super) values: Vec<Polynomial>,
    known: BTreeMap<(Set, Set), Rc<Polynomial>>,
    products: usize,
}

impl<'m> Minors<'m> {
    /// The parameters are the first atoms, in their order.
    pub(super) fn new(matrix: &'m SymbolicMatrix) -> Result<Self, Stop> {
        let mut atoms = Atoms::new(MAX_DEGREE);
        for parameter in &matrix.parameters {
            atoms.atom(Expression::Name(parameter.name.clone()));
        }
        let values = matrix
            .values
            .iter()
            .map(|value| atoms.expand(value))
            .collect::<Result<_, _>>()
            .map_err(Stop::TooHard)?;
        Ok(Self {
            matrix,
            atoms,
            values,
            known: BTreeMap::new(),
            products: 0,
        })
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> &Polynomial {
        &self.values[self.matrix.number(row, column)]
    }

    pub(super) fn multiply(
        &mut self,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Result<Polynomial, Stop> {
        let weight = 1 + (left.longest_coefficient() + right.longest_coefficient()) / 512;
        self.products += left.length() * right.length() * weight + 1;
        let product = (self.products <= MAX_PRODUCTS)
            .then(|| left.times(right, MAX_BITS))
            .flatten();
        product.ok_or_else(|| {
            Stop::TooHard(format!(
                "the minors take more than {MAX_PRODUCTS} products of terms, which is the limit"
            ))
        })
    }

    /// Laplace's expansion along the first row, with every minor computed once.
    pub(super) fn minor(
        &mut self,
        rows: Set,
        columns: Set,
        monitor: &mut Monitor,
    ) -> Result<Rc<Polynomial>, Stop> {
        let key = (rows.min(columns), rows.max(columns));
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let Some(row) = members(rows).next() else {
            return Ok(Rc::new(Rational::ONE.into()));
        };
        monitor.report(&Progress::new("expanding minors", self.known.len() as u64))?;
        let mut sum = Polynomial::default();
        for (at, column) in members(columns).enumerate() {
            let entry = self.entry(row, column).clone();
            if entry.length() > 0 {
                let rest = self.minor(rows ^ 1 << row, columns ^ 1 << column, monitor)?;
                sum.add(self.multiply(&if at % 2 == 0 { entry } else { entry.negated() }, &rest)?);
            }
        }
        Ok(self.known.entry(key).or_insert(Rc::new(sum)).clone())
    }

    /// The sets that entries connect for which `joins` holds, the smaller first. With `skips_excluded`, none has a
    /// pair whose rational entries are aᵢⱼ > 0 and aᵢⱼ² ≥ aᵢᵢaⱼⱼ, since no critical set has one.
    pub(super) fn connected_sets(
        &self,
        joins: impl Fn(&Polynomial) -> bool,
        skips_excluded: bool,
    ) -> Result<Vec<Set>, Stop> {
        let order = self.matrix.order();
        if order > MAX_ORDER {
            return Err(Stop::TooHard(format!(
                "above order {MAX_ORDER}, the matrix must be linear in one parameter"
            )));
        }
        let is_excluded = |i: usize, j: usize| match [(i, j), (i, i), (j, j)]
            .map(|(i, j)| self.entry(i, j).as_number())
        {
            [Some(entry), Some(first), Some(second)] => {
                skips_excluded && entry.is_positive() && entry * entry >= first * second
            }
            _ => false,
        };
        let row = |i: usize, holds: &dyn Fn(usize, usize) -> bool| {
            (0..order)
                .filter(|&j| j != i && holds(i, j))
                .map(|j| 1 << j)
                .sum::<Set>()
        };
        let rows: Vec<_> = (0..order)
            .map(|i| {
                (
                    row(i, &|i, j| joins(self.entry(i, j))),
                    row(i, &is_excluded),
                )
            })
            .collect();
        let mut sets: Vec<Set> = (0..order).map(|index| 1 << index).collect();
        let mut done = 0;
        while done < sets.len() {
            let mut larger = BTreeSet::new();
            for &set in &sets[done..] {
                let (near, barred) = members(set).fold((0, set), |(near, barred), i| {
                    (near | rows[i].0, barred | rows[i].1)
                });
                larger.extend(members(near & !barred).map(|index| set | 1 << index));
            }
            done = sets.len();
            sets.extend(larger);
            if sets.len() > MAX_SETS {
                return Err(Stop::TooHard(format!(
                    "more than {MAX_SETS} sets of indices would need a condition, which is the limit"
                )));
            }
        }
        Ok(sets)
    }
}

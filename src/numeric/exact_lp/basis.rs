//! A basis of Σ λa = b with its inverse, kept in integers by Edmonds' fraction-free pivots.

use std::cmp::Ordering;
use std::rc::Rc;

use dashu_int::IBig;

use super::Weights;
use super::row::{Row, Vector, over_one_denominator};
use crate::Rational;

pub(super) struct Basis<Label> {
    /// `None` is an artificial column. It costs M, which is larger than any number in sight.
    members: Vec<Option<Rc<Row<Label>>>>,
    /// For each member its row of the inverse and then its weight, all times the determinant.
    table: Vec<Vec<IBig>>,
    /// Positive.
    determinant: IBig,
    /// What the objective was multiplied by to make it integral.
    scale: IBig,
}

impl<Label: Clone + PartialEq> Basis<Label> {
    pub(super) fn new(objective: &[Rational]) -> Self {
        let (objective, scale) = over_one_denominator(objective);
        let size = objective.len();
        let line = |(index, entry): (usize, IBig)| {
            let mut line = vec![IBig::ZERO; size];
            line[index] = if entry < IBig::ZERO {
                IBig::NEG_ONE
            } else {
                IBig::ONE
            };
            line.push(entry * &line[index]);
            line
        };
        let table = objective.into_iter().enumerate().map(line).collect();
        Self {
            members: vec![None; size],
            table,
            determinant: IBig::ONE,
            scale,
        }
    }

    /// A removed row stays as an artificial column until it is driven out.
    pub(super) fn release(&mut self, label: &Label) {
        for member in &mut self.members {
            member.take_if(|row| row.label == *label);
        }
    }

    /// The simplex multipliers, as `point` + M·`ray`. Without artificial columns there is no ray.
    pub(super) fn multipliers(&self) -> (Option<Vector>, Vector) {
        let combine = |costs: &[IBig]| -> Vec<IBig> {
            let lines = || {
                self.table
                    .iter()
                    .zip(costs)
                    .filter(|(_, cost)| !cost.is_zero())
            };
            (0..costs.len())
                .map(|j| lines().map(|(line, cost)| &line[j] * cost).sum())
                .collect()
        };
        let ray = self.members.iter().any(Option::is_none).then(|| {
            let costs: Vec<IBig> = self
                .members
                .iter()
                .map(|member| member.is_none().into())
                .collect();
            Vector::new(combine(&costs), self.determinant.clone(), true)
        });
        let cost = |member: &Option<Rc<Row<Label>>>| {
            member
                .as_ref()
                .map_or(Rational::ZERO, |row| row.constant.clone())
        };
        let (costs, denominator) =
            over_one_denominator(&self.members.iter().map(cost).collect::<Vec<_>>());
        (
            ray,
            Vector::new(combine(&costs), denominator * &self.determinant, false),
        )
    }

    /// Brings in a violated row. If no member has to leave, the error is Farkas' proof of infeasibility.
    pub(super) fn exchange(&mut self, row: Rc<Row<Label>>) -> Result<(), Weights<Label>> {
        let size = self.members.len();
        let column: Vec<IBig> = self.table.iter().map(|line| row.times(line)).collect();
        // The lexicographic ratio test cannot cycle.
        let compare = |&i: &usize, &k: &usize| {
            let at =
                |j: usize| (&self.table[i][j] * &column[k]).cmp(&(&self.table[k][j] * &column[i]));
            [size]
                .into_iter()
                .chain(0..size)
                .map(at)
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        };
        let Some(leaving) = (0..size)
            .filter(|&i| column[i] > IBig::ZERO)
            .min_by(compare)
        else {
            let mut weights = self.label(column.into_iter().map(|entry| -entry), &self.determinant);
            weights.push((row.label.clone(), row.scale.clone()));
            return Err(weights);
        };
        let pivot_line = std::mem::take(&mut self.table[leaving]);
        for (line, factor) in self.table.iter_mut().zip(&column) {
            for (entry, other) in line.iter_mut().zip(&pivot_line) {
                *entry = (&*entry * &column[leaving] - factor * other) / &self.determinant;
            }
        }
        self.table[leaving] = pivot_line;
        self.determinant = column[leaving].clone();
        self.members[leaving] = Some(row);
        Ok(())
    }

    /// The members, unless one is artificial.
    pub(super) fn rows(&self) -> Option<Vec<Rc<Row<Label>>>> {
        self.members.iter().cloned().collect()
    }

    fn levels(&self) -> impl Iterator<Item = IBig> {
        self.table
            .iter()
            .map(|line| line[self.members.len()].clone())
    }

    /// Do the rows alone, without artificial columns, sum to the objective?
    pub(super) fn is_feasible(&self) -> bool {
        self.members
            .iter()
            .zip(self.levels())
            .all(|(member, level)| member.is_some() || level.is_zero())
    }

    pub(super) fn weights(&self) -> Weights<Label> {
        self.label(self.levels(), &(&self.determinant * &self.scale))
    }

    /// Σ λc.
    pub(super) fn value(&self) -> Rational {
        let terms = self.members.iter().zip(self.levels());
        let sum: Rational = terms
            .filter_map(|(row, level)| Some(&row.as_ref()?.constant * Rational::integer(level)))
            .sum();
        sum / Rational::integer(&self.determinant * &self.scale)
    }

    fn label(&self, numerators: impl Iterator<Item = IBig>, denominator: &IBig) -> Weights<Label> {
        let positive = self
            .members
            .iter()
            .zip(numerators)
            .filter(|(_, numerator)| !numerator.is_zero());
        let weight = |row: &Row<Label>, numerator| {
            Rational::ratio(numerator, denominator.clone()) * &row.scale
        };
        positive
            .filter_map(|(row, numerator)| {
                row.as_ref()
                    .map(|row| (row.label.clone(), weight(row, numerator)))
            })
            .collect()
    }
}

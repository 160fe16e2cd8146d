//! Linear programs in exact arithmetic, for bounds that no rounding error can spoil.
//!
//! It maximizes bᵀy subject to rows aᵀy ≤ c by the simplex method on the dual problem,
//! min Σ λc subject to Σ λa = b and λ ≥ 0. Rows come and go between solves, and the basis is kept.

mod basis;
mod guide;
mod row;

use std::cmp::Ordering;
use std::rc::Rc;

use basis::Basis;
use guide::Guide;
pub(crate) use row::Inequality;
use row::{Row, Vector};

use crate::{Limit, Monitor, Rational};

/// Positive multipliers λ, by the labels of their rows.
pub(crate) type Weights<Label> = Vec<(Label, Rational)>;

/// Nearly an optimal y, and the labels of the rows that carry it.
type Estimate<Label> = (Vec<Rational>, Vec<Label>);

/// The answer, with its evidence.
pub(crate) enum ExactOutcome<Label> {
    /// Σ λa = b, and Σ λc = bᵀy = `value`.
    Optimal {
        point: Vec<Rational>,
        value: Rational,
        weights: Weights<Label>,
    },
    /// `point` is feasible, and stays so along `ray`, which raises the objective.
    Unbounded {
        point: Vec<Rational>,
        ray: Vec<Rational>,
    },
    /// Σ λa = 0 and Σ λc < 0.
    Infeasible { weights: Weights<Label> },
}

/// The program, with a label on each row.
pub(crate) struct ExactLp<Label> {
    objective: Vec<Rational>,
    rows: Vec<Rc<Row<Label>>>,
    basis: Basis<Label>,
    guide: Option<Guide<Label>>,
}

impl<Label: Clone + PartialEq> ExactLp<Label> {
    pub(crate) fn maximize(objective: Vec<Rational>) -> Self {
        Self {
            basis: Basis::new(&objective),
            objective,
            rows: Vec::new(),
            guide: None,
        }
    }

    /// Adds a row, unless it reads 0 ≤ c and holds.
    pub(crate) fn add(&mut self, label: Label, inequality: &Inequality) {
        if inequality.constant.is_negative()
            || !inequality.coefficients.iter().all(Rational::is_zero)
        {
            self.rows.push(Rc::new(Row::new(label, inequality)));
        }
    }

    pub(crate) fn remove(&mut self, label: &Label) {
        self.rows.retain(|row| row.label != *label);
        self.basis.release(label);
        self.guide = None;
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = &Label> {
        self.rows.iter().map(|row| &row.label)
    }

    /// Have the rows grown to some 400 MB?
    pub(crate) fn is_full(&self) -> bool {
        self.rows.len() * (self.objective.len() + 8) > 10_000_000
    }

    /// Each row's label, and how its slack c − aᵀy compares with 0.
    pub(crate) fn slacks(
        &self,
        point: &[Rational],
    ) -> impl Iterator<Item = (&Label, Ordering)> + use<'_, Label> {
        let point = Vector::point(point);
        self.rows
            .iter()
            .map(move |row| (&row.label, row.slack_sign(&point).0))
    }

    /// Solves in floating point, going on from the last solve or estimate.
    /// `None` where that basis has artificial columns or floats fail, and for sizes that are quick to solve exactly.
    pub(crate) fn estimate(
        &mut self,
        monitor: &mut Monitor,
    ) -> Result<Option<Estimate<Label>>, Limit> {
        let guide = self
            .guide
            .take()
            .or_else(|| self.basis.rows().map(|members| Guide { members }));
        let Some(mut guide) = guide.filter(|guide| guide.members.len() > 8) else {
            return Ok(None);
        };
        let Some(point) = guide.solve(&self.objective, &self.rows, monitor)? else {
            return Ok(None);
        };
        let labels = guide.members.iter().map(|row| row.label.clone()).collect();
        self.guide = Some(guide);
        Ok(Some((
            point
                .iter()
                .map(|&entry| Rational::from_f64(entry).unwrap_or_default())
                .collect(),
            labels,
        )))
    }

    /// The exact upper bound that the rows of the last estimate give, if they give one.
    pub(crate) fn confirm_estimate(
        &self,
        monitor: &mut Monitor,
    ) -> Result<Option<(Rational, Weights<Label>)>, Limit> {
        self.guide
            .as_ref()
            .map_or(Ok(None), |guide| guide.confirm(&self.objective, monitor))
    }

    pub(crate) fn solve(&mut self, monitor: &mut Monitor) -> Result<ExactOutcome<Label>, Limit> {
        loop {
            monitor.poll()?;
            let (ray, point) = self.basis.multipliers();
            let Some(row) = self.most_violated(ray.as_ref(), &point) else {
                return Ok(self.conclude(ray, &point));
            };
            if let Err(weights) = self.basis.exchange(row) {
                return Ok(ExactOutcome::Infeasible { weights });
            }
        }
    }

    /// At `point` + M·`ray`, where M is larger than any number in sight.
    fn most_violated(&self, ray: Option<&Vector>, point: &Vector) -> Option<Rc<Row<Label>>> {
        let violation = |row: &Row<Label>| match ray.map(|ray| row.slack_sign(ray)) {
            Some((Ordering::Less, estimate)) => Some((0, estimate)),
            Some((Ordering::Greater, _)) => None,
            _ => Some(row.slack_sign(point))
                .filter(|(sign, _)| sign.is_lt())
                .map(|(_, estimate)| (1, estimate)),
        };
        let violated = self
            .rows
            .iter()
            .filter_map(|row| Some((violation(row)?, row)));
        violated
            .min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
            .map(|(_, row)| row.clone())
    }

    fn conclude(&self, ray: Option<Vector>, base: &Vector) -> ExactOutcome<Label> {
        let mut point = base.to_rationals();
        if let Some(ray) = ray {
            let violated = self
                .rows
                .iter()
                .filter(|row| row.slack_sign(base).0.is_lt());
            let length = violated
                .map(|row| -row.slack(base) / row.slack(&ray))
                .max()
                .unwrap_or_default();
            let ray = ray.to_rationals();
            point
                .iter_mut()
                .zip(&ray)
                .for_each(|(entry, step)| *entry += step * &length);
            if !self.basis.is_feasible() {
                return ExactOutcome::Unbounded { point, ray };
            }
        }
        ExactOutcome::Optimal {
            point,
            value: self.basis.value(),
            weights: self.basis.weights(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::exact::dot;

    #[test]
    fn a_confirmed_estimate_is_the_exact_optimum() {
        let (mut random, monitor) = (fastrand::Rng::with_seed(3), &mut Monitor::default());
        let mut vector = || {
            (0..12)
                .map(|_| Rational::ratio(random.i64(-99..=99), 7))
                .collect::<Vec<_>>()
        };
        let mut program = ExactLp::maximize(vector());
        for label in 0..200 {
            program.add(
                label,
                &Inequality {
                    coefficients: vector(),
                    constant: Rational::ONE,
                },
            );
            if label == 60 {
                program.solve(monitor).unwrap();
            }
        }
        assert!(program.estimate(monitor).unwrap().is_some());
        let (bound, mut found) = program.confirm_estimate(monitor).unwrap().unwrap();
        let Ok(ExactOutcome::Optimal {
            value, mut weights, ..
        }) = program.solve(monitor)
        else {
            panic!()
        };
        found.sort();
        weights.sort();
        assert_eq!((bound, found), (value, weights));
    }

    /// Weak duality makes each kind of evidence a proof, so no reference solver is needed.
    #[test]
    fn every_outcome_carries_valid_evidence_as_rows_come_and_go() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut number = || Rational::ratio(random.i64(-2..=3), random.i64(1..=3));
        let mut seen = [0; 3];
        for round in 0..200 {
            let objective: Vec<Rational> = (0..round % 5).map(|_| number()).collect();
            let mut program = ExactLp::maximize(objective.clone());
            let mut rows = Vec::new();
            for label in 0..14_usize {
                rows.push(Inequality {
                    constant: number(),
                    coefficients: objective.iter().map(|_| number()).collect(),
                });
                program.add(label, &rows[label]);
                let first = label / 3;
                program.remove(&first.wrapping_sub(1));
                let feasible = |y: &[Rational]| {
                    rows[first..]
                        .iter()
                        .all(|row| dot(&row.coefficients, y) <= row.constant)
                };
                let combine = |weights: &[(usize, Rational)]| {
                    assert!(
                        weights
                            .iter()
                            .all(|(row, weight)| *row >= first && weight.is_positive())
                    );
                    let sum = |j: usize| {
                        weights
                            .iter()
                            .map(|(row, weight)| &rows[*row].coefficients[j] * weight)
                            .sum()
                    };
                    let constant: Rational = weights
                        .iter()
                        .map(|(row, weight)| &rows[*row].constant * weight)
                        .sum();
                    (
                        (0..objective.len()).map(sum).collect::<Vec<Rational>>(),
                        constant,
                    )
                };
                match program.solve(&mut Monitor::default()).unwrap() {
                    ExactOutcome::Optimal {
                        point,
                        value,
                        weights,
                    } => {
                        assert!(feasible(&point) && dot(&objective, &point) == value);
                        assert_eq!(combine(&weights), (objective.clone(), value));
                        seen[0] += 1;
                    }
                    ExactOutcome::Unbounded { point, ray } => {
                        assert!(feasible(&point) && dot(&objective, &ray).is_positive());
                        assert!(
                            rows[first..]
                                .iter()
                                .all(|row| !dot(&row.coefficients, &ray).is_positive())
                        );
                        seen[1] += 1;
                    }
                    ExactOutcome::Infeasible { weights } => {
                        let (sum, constant) = combine(&weights);
                        assert!(sum.iter().all(Rational::is_zero) && constant.is_negative());
                        seen[2] += 1;
                    }
                }
            }
        }
        assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
    }
}

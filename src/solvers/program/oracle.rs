//! Cutting planes with the exact engine as the separation oracle.
//!
//! The outer linear program holds the inequalities vᵀS(y)v ≥ 0 found so far. Its multipliers are a
//! completely positive X, which gives the upper bound. The oracle is asked about a point between the
//! outer optimum and the best feasible point, as in Ben-Ameur and Neto's in-out scheme: a yes raises the
//! lower bound, and a no gives a deeper cut than the outer optimum would.
//!
//! W. Ben-Ameur and J. Neto, "Acceleration of cutting-plane and column generation algorithms: applications to
//! network design", Networks 49 (2007), 3–17.

use std::collections::HashSet;

use dashu_base::BitTest;

use super::Standard;
use super::bracket::{Bracket, End};
use super::separation::separate;
use crate::base::exact::echelon::reduce;
use crate::base::exact::rounding::{primitive, simplest_near};
use crate::cones::partition::{MAX_TRACED_ORDER, Point};
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::{Limit, Matrix, Monitor, Rational};

/// How far the numbers of a solution within the usual gap may be from the simple fractions of the optimum.
const POLISHING_TOLERANCES: [f64; 4] = [1e-2, 2e-3, 1e-4, 1e-5];
/// With more coordinates a simple optimum is rare, and each try costs an exact solve.
pub(super) const MAX_POLISHED_COORDINATES: usize = 30;
const STAGE: &str = "cutting";

struct Cutting<'a> {
    pair: &'a Standard,
    outer: ExactLp<Point>,
    /// Until a feasible point is known: max t subject to vᵀS(y)v ≥ t on the cuts. Its last variable is t.
    margin: Option<ExactLp<Option<Point>>>,
    known: HashSet<Point>,
    /// The cuts since the last step.
    fresh: Vec<Point>,
    /// The cuts that carry the outer optimum. The next ones are likely to lie near them.
    hints: Vec<Point>,
    /// The last outer optimum that led to a cut. If it comes again, the cut was too shallow to remove it.
    blocked: Option<Vec<Rational>>,
}

/// Refines the bounds of `bracket` until they meet its goal. The points in `start` are the first cuts.
pub(super) fn solve(
    bracket: &mut Bracket,
    start: &[Point],
    monitor: &mut Monitor,
) -> Result<End, Limit> {
    let pair = bracket.pair;
    let mut cutting = Cutting::new(pair, start, monitor)?;
    loop {
        let (optimum, ray) = match cutting.estimate(bracket, monitor)? {
            Some(estimate) => (Some(estimate), None),
            None => match cutting.outer.solve(monitor)? {
                ExactOutcome::Infeasible { weights } => {
                    return Ok(End::CompletelyPositiveRay(weights));
                }
                ExactOutcome::Unbounded { ray, .. } => (None, Some(primitive(&ray))),
                ExactOutcome::Optimal {
                    point,
                    value,
                    weights,
                } => {
                    cutting.hints = weights.iter().map(|(point, _)| point.clone()).collect();
                    bracket.offer_upper(value, || weights);
                    (Some(point), None)
                }
            },
        };
        let fresh = std::mem::take(&mut cutting.fresh);
        bracket.step(STAGE, monitor, |step| {
            let order = pair.pencil.order();
            step.outer = pair.snapshot(
                cutting.outer.labels().map(|point| (point, point)),
                optimum.as_deref(),
            );
            step.cuts = fresh
                .iter()
                .filter(|_| order <= MAX_TRACED_ORDER)
                .map(|point| point.dense(order))
                .collect();
        })?;
        if bracket.is_done() {
            // The goal is met, so a limit here loses only the shorter numbers.
            cutting.polish(bracket, monitor).ok();
            return Ok(End::Solved);
        }
        if cutting.outer.is_full() {
            return Err(Limit::Memory);
        }

        let monitor = &mut monitor.inner(bracket.progress(STAGE));
        if bracket.lower.is_none() {
            cutting.seek_feasible(bracket, monitor)?;
        }
        if let Some(ray) = ray
            && cutting.accepts(&pair.pencil.along(&ray), monitor)?
        {
            return Ok(End::CopositiveRay(ray));
        }
        if let Some(optimum) = optimum {
            cutting.approach(optimum, bracket, monitor)?;
        }
    }
}

impl<'a> Cutting<'a> {
    fn new(pair: &'a Standard, start: &[Point], monitor: &mut Monitor) -> Result<Self, Limit> {
        let pencil = &pair.pencil;
        let mut only_margin = vec![Rational::ZERO; pencil.dimension()];
        only_margin.push(Rational::ONE);
        let mut margin = ExactLp::maximize(only_margin.clone());
        let constant = pencil.constant.unit();
        margin.add(
            None,
            &Inequality {
                coefficients: only_margin,
                constant,
            },
        );

        let outer = ExactLp::maximize(pair.objective.clone());
        let mut cutting = Self {
            pair,
            outer,
            margin: Some(margin),
            known: HashSet::new(),
            fresh: Vec::new(),
            hints: Vec::new(),
            blocked: None,
        };

        let centre = Point::on_simplex(&vec![Rational::ONE; pencil.order()]);
        for point in pencil
            .first_points()
            .chain(centre)
            .chain(start.iter().cloned())
        {
            monitor.poll()?;
            cutting.add(point);
        }
        Ok(cutting)
    }

    fn add(&mut self, point: Point) {
        if !self.known.insert(point.clone()) {
            return;
        }
        let mut inequality = self.pair.pencil.inequality(&point, &point);
        self.outer.add(point.clone(), &inequality);
        if let Some(margin) = &mut self.margin {
            inequality.coefficients.push(Rational::ONE);
            margin.add(Some(point.clone()), &inequality);
        }
        self.fresh.push(point);
    }

    /// The outer optimum from floats, for as long as they see the new cuts. Its bound is confirmed when it would
    /// meet the goal, and at doubling intervals so that a limit finds a recent one.
    fn estimate(
        &mut self,
        bracket: &mut Bracket,
        monitor: &mut Monitor,
    ) -> Result<Option<Vec<Rational>>, Limit> {
        let Some((point, support)) = self
            .outer
            .estimate(monitor)?
            .filter(|(point, _)| self.blocked.as_ref() != Some(point))
        else {
            return Ok(None);
        };
        let is_final = bracket.is_done_at(self.pair.value(&point));
        if (is_final || bracket.steps.is_power_of_two())
            && let Some((value, weights)) = self.outer.confirm_estimate(monitor)?
        {
            bracket.offer_upper(value, || weights);
        }
        self.hints = support;
        Ok((!is_final || bracket.is_done()).then_some(point))
    }

    /// Is the matrix proved copositive? If not, the cuts that show it are kept.
    fn accepts(&mut self, matrix: &Matrix, monitor: &mut Monitor) -> Result<bool, Limit> {
        let cuts = separate(matrix, &self.hints, monitor)?;
        let accepted = cuts.is_empty();
        cuts.into_iter().for_each(|cut| self.add(cut));
        Ok(accepted)
    }

    /// One round of the search for a point well inside the feasible set, or on its boundary if it has no inside.
    fn seek_feasible(&mut self, bracket: &mut Bracket, monitor: &mut Monitor) -> Result<(), Limit> {
        let Some(margin) = &mut self.margin else {
            return Ok(());
        };
        let is_clear = |y: &[Rational]| {
            y.last().is_some_and(|t| {
                y.iter()
                    .all(|entry| entry.abs().to_f64() < 1e7 * t.to_f64())
            })
        };
        let mut point = match margin.estimate(monitor)? {
            Some((point, _)) if is_clear(&point) => point,
            _ => match margin.solve(monitor)? {
                ExactOutcome::Optimal { point, .. } => point,
                _ => return Ok(()),
            },
        };
        let value = point.pop().unwrap_or_default();
        let (matrix, kept) = (self.pair.pencil.at(&point), value / Rational::from(4));
        if !kept.is_negative()
            && self.accepts(
                &Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) - &kept),
                monitor,
            )?
        {
            self.margin = None;
            bracket.offer_lower(point);
        }
        Ok(())
    }

    /// Raises the lower bound towards the outer optimum, or finds a cut.
    fn approach(
        &mut self,
        optimum: Vec<Rational>,
        bracket: &mut Bracket,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let has_room = bracket.lower.is_some() && self.blocked.as_ref() != Some(&optimum);
        let stepped = has_room && self.step_towards(&optimum, bracket, monitor)?;
        // After a step the optimum itself is worth a try only while it is short. Cutting off long numbers breeds longer ones.
        let is_short = optimum
            .iter()
            .all(|entry| entry.numerator().bit_len() <= 64);
        if (!has_room || (stepped && is_short))
            && self.accepts(&self.pair.pencil.at(&optimum), monitor)?
        {
            bracket.offer_lower(optimum);
        } else if !stepped {
            self.blocked = Some(optimum);
        }
        Ok(())
    }

    /// Tries a point about halfway from the best feasible one to `target`. False if a cut was in the way.
    fn step_towards(
        &mut self,
        target: &[Rational],
        bracket: &mut Bracket,
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        let Some((value, from)) = &bracket.lower else {
            return Ok(true);
        };
        let middle: Vec<Rational> = from
            .iter()
            .zip(target)
            .map(|(a, b)| (a + b) / Rational::from(2))
            .collect();
        let distance = from
            .iter()
            .zip(target)
            .map(|(a, b)| (a - b).abs().to_f64())
            .fold(0.0, f64::max);
        let wanted = (value * Rational::from(2) + self.pair.value(target)) / Rational::from(3);
        let roundings = [6, 12, 20, 30].into_iter().filter_map(|bits| {
            let grid = Rational::from_f64((distance.log2().floor() - f64::from(bits)).exp2())
                .filter(Rational::is_positive)?;
            Some(
                middle
                    .iter()
                    .map(|entry| Rational::integer((entry / &grid).0.round()) * &grid)
                    .collect::<Vec<_>>(),
            )
        });
        let mut useful = roundings.filter(|y| {
            self.pair.value(y) >= wanted && self.outer.slacks(y).all(|(_, slack)| slack.is_ge())
        });
        let trial = useful.next().unwrap_or_else(|| middle.clone());
        let accepted = self.accepts(&self.pair.pencil.at(&trial), monitor)?;
        if accepted {
            bracket.offer_lower(trial);
        }
        Ok(accepted)
    }

    /// Tries simple fractions near both solutions, which closes the gap when the optimum is made of them.
    fn polish(&mut self, bracket: &mut Bracket, monitor: &mut Monitor) -> Result<(), Limit> {
        for tolerance in POLISHING_TOLERANCES {
            let (Some((lower, y)), Some((upper, terms))) = (&bracket.lower, &bracket.upper) else {
                break;
            };
            if lower == upper || y.len() > MAX_POLISHED_COORDINATES {
                break;
            }
            let order = self.pair.pencil.order();
            for (point, _) in terms {
                if let Some(cut) = simple_fractions(&point.dense(order), tolerance)
                    .and_then(|vector| Point::on_simplex(&vector))
                {
                    self.add(cut);
                }
            }
            if let Some(y) = simple_fractions(y, tolerance)
                .filter(|y| (lower..=upper).contains(&&self.pair.value(y)))
                && self.accepts(&self.pair.pencil.at(&y), monitor)?
            {
                bracket.offer_lower(y);
            }
            if self.outer.estimate(monitor)?.is_some() {
                self.outer
                    .confirm_estimate(monitor)?
                    .into_iter()
                    .for_each(|(value, weights)| bracket.offer_upper(value, || weights));
            } else if let ExactOutcome::Optimal { value, weights, .. } =
                self.outer.solve(monitor)?
            {
                bracket.offer_upper(value, || weights);
            }
            if let Some(y) = self.complementary(bracket, tolerance, monitor)?
                && self.accepts(&self.pair.pencil.at(&y), monitor)?
            {
                bracket.offer_lower(y);
            }
        }
        Ok(())
    }

    /// If X = Σ wvvᵀ is optimal, each v minimizes the form of an optimal S(y), so S(y)v vanishes where v does not.
    /// This is a y that meets those equations, and is otherwise within `tolerance` of the best one.
    fn complementary(
        &self,
        bracket: &Bracket,
        tolerance: f64,
        monitor: &mut Monitor,
    ) -> Result<Option<Vec<Rational>>, Limit> {
        let (Some((lower, y)), Some((upper, terms))) = (&bracket.lower, &bracket.upper) else {
            return Ok(None);
        };
        if lower == upper {
            return Ok(None);
        }
        let places = terms.iter().flat_map(|(point, _)| {
            point
                .coordinates()
                .iter()
                .map(move |&(index, _)| (index, point))
        });
        let equations = places.map(|(index, point)| {
            let row = self.pair.pencil.inequality(&Point::unit(index), point);
            (row.coefficients, row.constant)
        });
        let system = reduce(equations, y.len(), monitor)?;
        Ok(system
            .zip(simple_fractions(y, tolerance))
            .map(|(system, guess)| system.solution_near(guess)))
    }
}

fn simple_fractions(vector: &[Rational], tolerance: f64) -> Option<Vec<Rational>> {
    vector
        .iter()
        .map(|entry| simplest_near(entry.to_f64(), tolerance))
        .collect()
}

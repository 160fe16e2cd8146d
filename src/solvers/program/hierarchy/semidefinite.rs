//! Solves a restriction in floating point, and makes a point of it exact.
//!
//! The solver's optimum lies on the boundary of the cone, and once rounded it may lie just outside. The exact recheck
//! tells by how much. A second solve finds a point with room to spare, and the answer lies between the two.

use super::relaxation::Relaxation;
use super::restriction::{Coordinates, Ending, Optimum, Restriction};
use crate::base::exact::rounding::{decade, decimal, power_of_ten, simplest_near};
use crate::base::exact::triangle;
use crate::cones::hierarchy::FIRST_ORDER_TOLERANCE;
use crate::cones::partition::Edge;
use crate::engine::{Membership, is_copositive};
use crate::numeric::conic::{Outcome, Solution};
use crate::solvers::program::orthonormal::Orthonormal;
use crate::solvers::program::recover::Kind;
use crate::solvers::program::report::LevelOutcome;
use crate::{Limit, Monitor, Rational};

/// The room that is asked for, as a share of the data. The narrow one is for a thin feasible set.
const WIDE_MARGIN: f64 = 1e-2;
const NARROW_MARGIN: f64 = 1e-5;
/// A solve with a margin need only be right to this share of it.
const MARGIN_TOLERANCE: f64 = 0.05;
/// A little more than the solvers have.
const DECIMALS: i32 = 10;
/// Without room, a point is moved to the simplest fractions within each of these distances in turn.
const FRACTION_TOLERANCES: [f64; 7] = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
/// The share of the objective that such a move may change.
const FRACTION_LOSS: f64 = 1e-5;
/// The engine proves those, which above this order may take far longer than the level did.
const MAX_ENGINE_ORDER: usize = 40;

/// A point that meets the equations, and a λ for which its matrix less λE is proved to lie in the cone.
#[derive(Clone)]
struct Candidate {
    coordinates: Coordinates,
    /// The proof rests on these multiples of the linear forms that vanish on the faces.
    cofactors: Vec<Vec<Rational>>,
    margin: Rational,
}

impl Candidate {
    /// The first point towards `inner`, to two digits, whose margin is positive. The cone is convex.
    fn towards(&self, inner: &Self) -> Self {
        let needed = (-&self.margin / (&inner.margin - &self.margin)).max(power_of_ten(-DECIMALS));
        let grain = power_of_ten(decade(&needed) - 1);
        let grains = Rational::from((needed / &grain).to_f64() as i64 + 2);
        let share = (grains * grain).min(Rational::ONE);
        let mix = |own: &Rational, other: &Rational| own + (other - own) * &share;
        let mix_all = |(own, other): (&Vec<Rational>, &Vec<Rational>)| {
            own.iter().zip(other).map(|(a, b)| mix(a, b)).collect()
        };
        Self {
            coordinates: mix_all((&self.coordinates, &inner.coordinates)),
            cofactors: (self.cofactors.iter().zip(&inner.cofactors).map(mix_all)).collect(),
            margin: mix(&self.margin, &inner.margin),
        }
    }
}

struct Prover<'a> {
    restriction: &'a Restriction<'a>,
    relaxation: Relaxation<'a>,
    /// The entries of X by which it is made to meet its equations.
    pivots: Vec<Edge>,
}

pub(super) fn solve(
    restriction: &Restriction,
    best: &mut Option<Coordinates>,
    monitor: &mut Monitor,
) -> Result<Ending, Limit> {
    let written = &restriction.written;
    let floats = (!written.is_standard()).then(|| Orthonormal::of_any_objective(&written.pair));
    let mut prover = Prover {
        restriction,
        relaxation: Relaxation::new(restriction, monitor)?,
        pivots: floats.flatten().map(|own| own.pivots()).unwrap_or_default(),
    };
    // The point with room comes first, so that a limit finds a bound.
    let inner = prover.inner_point(WIDE_MARGIN, best, monitor)?;
    let outcome = (prover.relaxation).solve(0.0, FIRST_ORDER_TOLERANCE, monitor);
    let (solution, outcome) = match outcome {
        Outcome::Optimal(solution) => (solution, LevelOutcome::Solved),
        Outcome::Inaccurate(solution) => (solution, LevelOutcome::Inaccurate),
        Outcome::Infeasible(ray) => return prover.prove_ray(&ray, monitor).map(Ending::Ray),
        Outcome::Unbounded if inner.is_some() => {
            return Ok(Ending::Failed("the solver contradicted itself".into()));
        }
        Outcome::Unbounded => return Ok(Ending::Empty),
        Outcome::Failed(cause) => return Ok(Ending::Failed(cause)),
        Outcome::Stopped(limit) => return Err(limit),
    };
    prover.prove_optimum(&solution, inner, best, monitor)?;
    if outcome == LevelOutcome::Inaccurate {
        monitor.poll()?;
    }
    Ok(Ending::Solved(Optimum {
        outcome,
        estimate: prover.relaxation.estimate(&solution),
        matrix: prover.relaxation.relaxed_matrix(&solution),
    }))
}

impl Prover<'_> {
    fn offer(&self, best: &mut Option<Coordinates>, point: Option<Coordinates>) {
        let points = best.take().into_iter().chain(point);
        *best = points.max_by_key(|point| self.restriction.merit(point));
    }

    /// A good point whose proved margin is positive.
    fn inner_point(
        &mut self,
        margin: f64,
        best: &mut Option<Coordinates>,
        monitor: &mut Monitor,
    ) -> Result<Option<Candidate>, Limit> {
        let outcome = (self.relaxation).solve(margin, margin * MARGIN_TOLERANCE, monitor);
        let Some(solution) = outcome.candidate()? else {
            return Ok(None);
        };
        let found = self.recheck(&solution, Kind::Point, monitor)?;
        let inner = found.filter(|found| found.margin.is_positive());
        self.offer(best, inner.clone().and_then(|own| self.feasible(own)));
        Ok(inner)
    }

    fn prove_optimum(
        &mut self,
        solution: &Solution,
        mut inner: Option<Candidate>,
        best: &mut Option<Coordinates>,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        if let Some(found) = self.recheck(solution, Kind::Point, monitor)? {
            if let Some(point) = self.feasible(found.clone()) {
                self.offer(best, Some(point));
                return Ok(());
            }
            if inner.is_none() {
                inner = self.inner_point(NARROW_MARGIN, best, monitor)?;
            }
            if let Some(inner) = inner {
                self.offer(best, self.feasible(found.towards(&inner)));
                return Ok(());
            }
        }
        let unit = self.relaxation.merit_unit();
        let loss = FRACTION_LOSS * (1.0 + solution.objective.abs());
        let is_near =
            |merit: Rational| ((merit / &unit).to_f64() - solution.objective).abs() < loss;
        let point = self.simple_fractions(solution, Kind::Point, is_near, monitor)?;
        self.offer(best, point);
        Ok(())
    }

    /// The interior-point method's ray lies inside the cone if any ray does.
    fn prove_ray(
        &self,
        solution: &Solution,
        monitor: &mut Monitor,
    ) -> Result<Option<Coordinates>, Limit> {
        let found = self.recheck(solution, Kind::Ray, monitor)?;
        match found.and_then(|found| self.feasible(found)) {
            Some(ray) if self.restriction.merit(&ray).is_positive() => Ok(Some(ray)),
            _ => self.simple_fractions(solution, Kind::Ray, |merit| merit.is_positive(), monitor),
        }
    }

    /// Rounds the multipliers, and takes their margin in exact arithmetic.
    fn recheck(
        &self,
        solution: &Solution,
        kind: Kind,
        monitor: &mut Monitor,
    ) -> Result<Option<Candidate>, Limit> {
        let round = |value| decimal(value, DECIMALS);
        let rounded = self.relaxation.coordinates(solution, round);
        let Some(coordinates) = self.meet_equations(rounded, kind, monitor)? else {
            return Ok(None);
        };
        let cofactors = self.relaxation.cofactors(solution, round);
        let matrix = self.restriction.matrix(&coordinates, kind);
        let margin = self.relaxation.proven_margin(&matrix, &cofactors, solution);
        Ok(Some(Candidate {
            coordinates,
            cofactors,
            margin,
        }))
    }

    fn meet_equations(
        &self,
        point: Coordinates,
        kind: Kind,
        monitor: &mut Monitor,
    ) -> Result<Option<Coordinates>, Limit> {
        let written = &self.restriction.written;
        if written.is_standard() {
            return Ok(Some(point));
        }
        let values = match kind {
            Kind::Point => written.pair.objective.clone(),
            Kind::Ray => vec![Rational::ZERO; written.pair.objective.len()],
        };
        let matrix = self.restriction.matrix(&point, kind);
        let met = (written.pair.pencil).meet(matrix, &values, &self.pivots, monitor)?;
        Ok(met.map(|met| triangle(met.order()).map(|(i, j)| met.get(i, j)).collect()))
    }

    /// A point of the restriction, if the margin shows one. It lies so far along the faces that the loss is smaller.
    fn feasible(&self, found: Candidate) -> Option<Coordinates> {
        let loss = self.relaxation.loss(&found.cofactors);
        let mut point = found.coordinates;
        if loss.is_zero() {
            return (!found.margin.is_negative()).then_some(point);
        }
        if !found.margin.is_positive() {
            return None;
        }
        let length = power_of_ten(decade(&(loss / found.margin)) + 1);
        for face in self.restriction.faces {
            face.advance(&mut point, &length);
        }
        Some(point)
    }

    /// On the boundary of the cone only simple fractions can be right, and the engine has to prove them copositive.
    fn simple_fractions(
        &self,
        solution: &Solution,
        kind: Kind,
        is_useful: impl Fn(Rational) -> bool,
        monitor: &mut Monitor,
    ) -> Result<Option<Coordinates>, Limit> {
        let blocks = &self.restriction.blocks.0;
        if (blocks.iter()).any(|(indices, _)| indices.len() > MAX_ENGINE_ORDER) {
            return Ok(None);
        }
        let size = match kind {
            Kind::Point => 1.0,
            Kind::Ray => self.relaxation.size(solution),
        };
        for tolerance in FRACTION_TOLERANCES {
            let round = |value| simplest_near(value / size, tolerance).unwrap_or_default();
            let rounded = self.relaxation.coordinates(solution, round);
            if let Some(point) = self.meet_equations(rounded, kind, monitor)?
                && is_useful(self.restriction.merit(&point))
                && let Membership::Inside(_) =
                    is_copositive(&self.restriction.matrix(&point, kind), monitor)?
            {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}

//! The values of t for which A + tB is copositive. They are one closed interval, since the cone is convex.
//!
//! A witness x rules out a half-line, on the side that xᵀBx tells. Let J be a smallest set of indices on which the
//! matrix fails there. Its proper subsets pass all the way to any copositive member, so J goes on failing until its
//! determinant vanishes. Each round thus moves an end to a root, and the engine then tests a number just inside.

use super::contact;
use super::pencil::Pencil;
use super::range::{BRACKET_DIGITS, Bound, Span};
use super::roots::{Point, roots};
use crate::base::exact::rounding::simplest_near;
use crate::certificate::real::matrix_gap;
use crate::engine::{Membership, attempt, is_copositive};
use crate::solvers::real;
use crate::{Limit, Matrix, Monitor, Progress, Rational, Verdict};

/// From this order on, an end is first tried as a contact. Below it the engine proves any end quickly.
const LEAST_CONTACT_ORDER: usize = 13;
/// Before that, the engine gets this much work for each entry, to find a witness if there is one.
const HUNT_WORK: u64 = 8_000;
/// A deepened witness is used this far, relatively, before its own bound. Floats have it that accurately.
const STEP_BACK: f64 = 1e-7;
/// An irrational end is proved exact if the bits of its gap times the square of the order stay below this.
const MOST_PROOF_WORK: usize = 2_500_000;

/// The search for the lower end. That for the upper end is the same on A − tB.
struct Side {
    pencil: Pencil,
    state: State,
}

#[derive(Clone)]
enum State {
    Unbounded,
    /// Everything below the point fails on the set. `digits` is how near to it the next test is.
    Cut {
        point: Point,
        set: Vec<usize>,
        digits: i32,
    },
    /// The end, and a member of the interval at it or just above it.
    Settled(Point, Bound, Rational),
}

fn just_below(bound: f64) -> Option<Rational> {
    let step = STEP_BACK * bound.abs().max(STEP_BACK);
    simplest_near(bound - step, step / 2.0)
}

fn support(x: &[Rational]) -> Vec<usize> {
    (0..x.len()).filter(|&index| !x[index].is_zero()).collect()
}

/// A smallest subset on which `matrix` is not copositive, given a witness for it, and a witness with that support.
fn critical_set(
    matrix: &Matrix,
    mut x: Vec<Rational>,
    monitor: &mut Monitor,
) -> Result<Vec<Rational>, Limit> {
    for index in support(&x) {
        let rest: Vec<usize> = support(&x)
            .into_iter()
            .filter(|&other| other != index)
            .collect();
        if !x[index].is_zero()
            && !rest.is_empty()
            && let Membership::Outside(smaller) = is_copositive(&matrix.principal(&rest), monitor)?
        {
            x.fill(Rational::ZERO);
            rest.into_iter()
                .zip(smaller)
                .for_each(|(at, value)| x[at] = value);
        }
    }
    Ok(x)
}

/// The interval is empty.
struct Empty;

struct Search {
    /// The lower side, and the upper one mirrored.
    sides: [Side; 2],
    rounds: u64,
}

/// The interval, with a member away from its ends unless it is one point.
pub(super) fn span(
    pencil: &Pencil,
    monitor: &mut Monitor,
) -> Result<Option<(Span, Option<Rational>)>, Limit> {
    let slope = Matrix::from_fn(pencil.slope.order(), |i, j| -pencil.slope.get(i, j));
    let mirrored = Pencil {
        constant: pencil.constant.clone(),
        slope,
    };
    let sides = [pencil.clone(), mirrored].map(|pencil| Side {
        pencil,
        state: State::Unbounded,
    });
    let mut search = Search { sides, rounds: 0 };
    Ok(search.run(monitor)?.ok())
}

impl Search {
    fn run(
        &mut self,
        monitor: &mut Monitor,
    ) -> Result<Result<(Span, Option<Rational>), Empty>, Limit> {
        for side in 0..2 {
            // There is a lower end exactly if −B is not copositive.
            if let Membership::Outside(x) =
                is_copositive(&self.sides[1 - side].pencil.slope, monitor)?
            {
                let start =
                    self.sides[side].pencil.bound_from(&x).unwrap_or_default() - Rational::ONE;
                if self.cut(side, start, x, monitor)?.is_err() {
                    return Ok(Err(Empty));
                }
            }
        }
        loop {
            self.rounds += 1;
            monitor.report(&Progress::new("narrowing the range", self.rounds))?;
            if let (Some(lower), Some(upper)) = (self.point(0), self.point(1).map(Point::negated))
                && lower.compare(&upper).is_ge()
            {
                let point = lower.reduced(monitor)?;
                let is_member = point.compare(&upper).is_eq()
                    && real::holds(&self.sides[0].pencil.at_point(&point), false, monitor)?;
                let bound = Some(Bound::Exact {
                    point,
                    closed: true,
                });
                return Ok(is_member
                    .then(|| ([bound.clone(), bound], None))
                    .ok_or(Empty));
            }
            match (0..2).find(|&side| matches!(self.sides[side].state, State::Cut { .. })) {
                Some(side) if self.test(side, monitor)?.is_err() => return Ok(Err(Empty)),
                Some(_) => {}
                None => return self.finish(monitor),
            }
        }
    }

    fn point(&self, side: usize) -> Option<Point> {
        match &self.sides[side].state {
            State::Unbounded => None,
            State::Cut { point, .. } | State::Settled(point, ..) => Some(point.clone()),
        }
    }

    /// Moves an end past `t`, where x is a witness.
    fn cut(
        &mut self,
        mut side: usize,
        mut t: Rational,
        mut x: Vec<Rational>,
        monitor: &mut Monitor,
    ) -> Result<Result<(), Empty>, Limit> {
        if self.sides[side].pencil.slope.form(&x).is_negative() {
            (side, t) = (1 - side, -t);
        }
        let pencil = &self.sides[side].pencil;
        if let Some(deeper) = pencil.deepened(&x)
            && let Some(bound) = pencil.bound_from(&deeper)
            && let Some(near) = just_below(bound.to_f64())
            && t < near
            && near < bound
        {
            (t, x) = (near, deeper);
        }
        let x = critical_set(&pencil.at(&t), x, monitor)?;
        let set = support(&x);
        // The first witness rules out everything below t. One that does not rise rules out everything above.
        let rises = pencil.slope.form(&x).is_positive();
        let next = roots(
            &pencil.principal(&set).determinant(monitor)?,
            Some(&t),
            1,
            monitor,
        )?
        .pop();
        let Some(point) = next.filter(|_| rises) else {
            return Ok(Err(Empty));
        };
        if self
            .point(side)
            .is_none_or(|old| old.compare(&point).is_lt())
        {
            self.sides[side].state = State::Cut {
                point,
                set,
                digits: BRACKET_DIGITS,
            };
        }
        Ok(Ok(()))
    }

    /// Asks the engine at the end so far, or just inside it.
    fn test(&mut self, side: usize, monitor: &mut Monitor) -> Result<Result<(), Empty>, Limit> {
        let State::Cut { point, set, digits } = self.sides[side].state.clone() else {
            return Ok(Ok(()));
        };
        let [outer, inner] = point.bracket(digits);
        let finer = State::Cut {
            point: point.clone(),
            set: set.clone(),
            digits: 2 * digits,
        };
        if self.point(1 - side).is_some_and(|other| {
            other
                .negated()
                .compare(&Point::Rational(inner.clone()))
                .is_le()
        }) {
            self.sides[side].state = finer;
            return Ok(Ok(()));
        }
        let pencil = &self.sides[side].pencil;
        let finding = examine(pencil, &set, &[outer.clone(), inner.clone()], monitor)?;
        if let Finding::Witness(x) = finding {
            return self.cut(side, inner, x, monitor);
        }
        let point = point.reduced(monitor)?;
        let is_end = match finding {
            Finding::Contact => Some(true),
            _ => is_end(pencil, &point, &set, &inner, monitor)?,
        };
        self.sides[side].state = match is_end {
            Some(true) => State::Settled(
                point.clone(),
                Bound::Exact {
                    point,
                    closed: true,
                },
                inner,
            ),
            Some(false) => finer,
            None => State::Settled(
                point,
                Bound::Bracketed {
                    inner: inner.clone(),
                    outer,
                    closed: true,
                },
                inner,
            ),
        };
        Ok(Ok(()))
    }

    fn finish(
        &self,
        monitor: &mut Monitor,
    ) -> Result<Result<(Span, Option<Rational>), Empty>, Limit> {
        let [lower, upper] = [0, 1].map(|side| match &self.sides[side].state {
            State::Settled(_, bound, member) => Some((bound.clone(), member.clone())),
            _ => None,
        });
        let member = match (&lower, &upper) {
            (Some(lower), Some(upper)) => (&lower.1 - &upper.1) / Rational::from(2),
            (Some(lower), None) => &lower.1 + Rational::ONE,
            (None, Some(upper)) => -&upper.1 - Rational::ONE,
            // Then B is zero.
            (None, None) => match is_copositive(&self.sides[0].pencil.constant, monitor)? {
                Membership::Inside(_) => Rational::ZERO,
                Membership::Outside(_) => return Ok(Err(Empty)),
            },
        };
        Ok(Ok((
            [lower.map(|end| end.0), upper.map(|end| end.0.negated())],
            Some(member),
        )))
    }
}

/// What is known at the upper end of a bracket around a root.
enum Finding {
    Witness(Vec<Rational>),
    Copositive,
    /// It is copositive there, and at the root too.
    Contact,
}

fn examine(
    pencil: &Pencil,
    set: &[usize],
    bracket: &[Rational; 2],
    monitor: &mut Monitor,
) -> Result<Finding, Limit> {
    let matrix = pencil.at(&bracket[1]);
    if matrix.order() >= LEAST_CONTACT_ORDER {
        match attempt(&matrix, HUNT_WORK * (matrix.order() as u64).pow(2), monitor) {
            Some(Verdict::NotCopositive { witness, .. }) => return Ok(Finding::Witness(witness)),
            Some(_) if bracket[0] == bracket[1] => return Ok(Finding::Copositive),
            _ if contact::is_proved(pencil, set, bracket, monitor)? => return Ok(Finding::Contact),
            Some(_) => return Ok(Finding::Copositive),
            None => {}
        }
    }
    Ok(match is_copositive(&matrix, monitor)? {
        Membership::Outside(x) => Finding::Witness(x),
        Membership::Inside(_) => Finding::Copositive,
    })
}

/// Is the matrix copositive at a point below which it fails on `set`, given that it is at `inner` just above?
/// `None` if the proof would be too dear.
fn is_end(
    pencil: &Pencil,
    point: &Point,
    set: &[usize],
    inner: &Rational,
    monitor: &mut Monitor,
) -> Result<Option<bool>, Limit> {
    let (order, is_inner) = (pencil.constant.order(), |point: &Point| {
        point.compare(&Point::Rational(inner.clone()))
    });
    if is_inner(point).is_eq() {
        return Ok(Some(true));
    }
    // If the set is everything, the end is a root of its determinant, and there may be no other up to `inner`.
    if set.len() == order {
        let start = &point.bracket(2 * BRACKET_DIGITS)[0];
        let near = roots(&pencil.determinant(monitor)?, Some(start), 2, monitor)?;
        if near.get(1).is_none_or(|next| is_inner(next).is_gt()) {
            return Ok(Some(true));
        }
    }
    let matrix = pencil.at_point(point);
    if !matrix_gap(&matrix).is_ok_and(|bits| bits * order * order <= MOST_PROOF_WORK) {
        return Ok(None);
    }
    real::holds(&matrix, false, monitor).map(Some)
}

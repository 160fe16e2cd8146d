//! Preisig's problem: min xᵀQx subject to xᵀAx = b and x ≥ 0.
//!
//! Its value is b times the greatest y for which Q − yA is copositive, and this bisects on y with exact tests. It needs
//! A strictly copositive and b > 0.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone"
//! (dissertation, 2013), section 5.5.2.

use crate::base::exact::rounding::simplest_near;
use crate::engine::{self, Membership};
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::search::state::SolveState;
use crate::{Limit, Matrix, Monitor, Problem, Rational, Verdict};

pub(crate) const SHAPE: &str = "it takes a quadratic form as the objective, one constraint xᵀAx = b with b > 0 and A strictly \
                                copositive, and continuous variables with the bounds x ≥ 0 alone";

/// Every other test halves the range, so this many exhaust any precision.
const MAX_TESTS: u64 = 1_000;

pub(crate) struct SingleConstraint {
    cost: Matrix,
    constraint: Matrix,
    level: Rational,
    offset: Rational,
}

impl SingleConstraint {
    /// `None` if the problem has another shape.
    pub(crate) fn recognize(
        problem: &Problem,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, Limit> {
        let [row] = &problem.constraints[..] else {
            return Ok(None);
        };
        let (cost, count) = (problem.cost(), problem.variables.len());
        let is_orthant = problem
            .variables
            .iter()
            .all(|x| x.lower == Some(Rational::ZERO) && x.upper.is_none() && !x.integer);
        let are_forms = [&cost, &row.function]
            .iter()
            .all(|function| function.terms.range((0, 1)..(1, 0)).next().is_none());
        let constant = row.function.coefficient(0, 0);
        if !row.equality || !is_orthant || !are_forms || constant.is_zero() {
            return Ok(None);
        }
        let constraint = if constant.is_negative() {
            row.function.matrix(count)
        } else {
            row.function.negated().matrix(count)
        };
        match engine::decide(&constraint, monitor).verdict {
            Verdict::StrictlyCopositive => Ok(Some(Self {
                cost: cost.matrix(count),
                constraint,
                level: constant.abs(),
                offset: cost.coefficient(0, 0),
            })),
            _ => monitor.poll().map(|()| None),
        }
    }

    /// Bisects on y. A failed test gives a point, whose own ratio xᵀQx / xᵀAx is the new upper end.
    pub(crate) fn run(&self, state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
        let order = self.cost.order();
        let first: Vec<_> = (0..order)
            .map(|index| Rational::integer(u8::from(index == 0)))
            .collect();
        let (mut lower, mut upper) = (None, self.take_point(&first, state, monitor)?);
        let mut stride = upper.abs().max(Rational::ONE);
        while !state.is_done() {
            // Every other test is near the upper end, where success ends the search.
            let trial = match &lower {
                _ if state.nodes % 2 == 1 => self.just_below(&upper, state),
                Some(lower) => {
                    let (low, high) = (Rational::to_f64(lower), upper.to_f64());
                    simplest_near(low.midpoint(high), (high - low) / 8.0).ok_or(Limit::Steps)?
                }
                None => {
                    stride = &stride + &stride;
                    &upper - &stride
                }
            };
            let pencil = Matrix::from_fn(order, |i, j| {
                self.cost.get(i, j) - &trial * self.constraint.get(i, j)
            });
            let answer = engine::is_copositive(
                &pencil,
                &mut monitor.inner(state.progress(SolveStage::Bisection)),
            )?;
            match answer {
                Membership::Outside(witness) => {
                    upper = self.take_point(&witness, state, monitor)?
                }
                Membership::Inside(_) => {
                    state.raise_bound((&trial * &self.level + &self.offset).to_f64_below());
                    lower = lower.max(Some(trial));
                }
            }
            state.nodes += 1;
            state.record(SolveStage::Bisection, monitor, |_| ())?;
            if state.nodes > MAX_TESTS {
                break;
            }
        }
        Ok(())
    }

    /// A simple fraction within half the gap of the best value, over b.
    fn just_below(&self, upper: &Rational, state: &SolveState) -> Rational {
        let (best, slack) = (
            (state.value - self.offset.to_f64()) / self.level.to_f64(),
            (state.value - state.target()) / self.level.to_f64(),
        );
        simplest_near(best - slack / 4.0, slack / 2.0)
            .filter(|trial| trial < upper)
            .unwrap_or_else(|| upper.clone())
    }

    /// Scales a nonzero x ≥ 0 onto the constraint and offers it. The answer is its ratio.
    fn take_point(
        &self,
        x: &[Rational],
        state: &mut SolveState,
        monitor: &mut Monitor,
    ) -> Result<Rational, Limit> {
        let size = self.constraint.form(x);
        let scaled = x
            .iter()
            .map(|entry| (entry * entry * &self.level / &size).to_f64().sqrt());
        state.descend_from(
            &[1.0].into_iter().chain(scaled).collect::<Vec<_>>(),
            monitor,
        )?;
        Ok(self.cost.form(x) / size)
    }
}

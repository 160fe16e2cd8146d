//! Sufficient conditions for a form to be nonnegative on a cell. Each is confirmed exactly.

use super::witnesses::Witnesses;
use crate::base::exact::semidefinite::is_semidefinite;
use crate::base::exact::triangle;
use crate::cones::hierarchy::spn::{self, Spn};
use crate::cones::partition::{Cell, CellState};
use crate::numeric::exact_qp::convex_minimizer;
use crate::{Limit, Matrix, Monitor, Rational};

/// The cone that VᵀAV must lie in. Each test also makes those before it, since convergence needs the first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum CellTest {
    Nonnegative,
    Semidefinite,
    Spn,
}

pub(super) struct Tester {
    pub(super) test: CellTest,
    pub(super) epsilon: Rational,
}

impl Tester {
    /// What settles this cell, if anything does. Any zero in a cell that is settled exactly is noted.
    pub(super) fn settle(
        &self,
        cell: &Cell,
        witnesses: &mut Witnesses,
        allow_epsilon: bool,
        monitor: &mut Monitor,
    ) -> Result<Option<CellState>, Limit> {
        let form = &cell.form;
        if triangle(form.order()).all(|(i, j)| form.sign(i, j).is_ge()) {
            return Ok(Some(CellState::Nonnegative));
        }
        if self.test >= CellTest::Semidefinite && proves(cell, form, witnesses, monitor)? {
            return Ok(Some(CellState::Semidefinite));
        }
        if self.test == CellTest::Spn
            && let Spn::Split { semidefinite, .. } = spn::decide(form, monitor)?
            && proves(cell, &semidefinite, witnesses, monitor)?
        {
            return Ok(Some(CellState::Spn));
        }
        let within = allow_epsilon
            && self.epsilon.is_positive()
            && self.passes_with_epsilon(form, monitor)?;
        Ok(within.then_some(CellState::WithinEpsilon))
    }

    /// On the simplex λᵀIλ ≤ λᵀEλ = 1, so the form is at least −ε if it passes with εE or εI added.
    fn passes_with_epsilon(&self, form: &Matrix, monitor: &mut Monitor) -> Result<bool, Limit> {
        if triangle(form.order()).all(|(i, j)| -form.get(i, j) <= self.epsilon) {
            return Ok(true);
        }
        let raised = || {
            Matrix::from_fn(form.order(), |i, j| {
                if i == j {
                    form.get(i, j) + &self.epsilon
                } else {
                    form.get(i, j)
                }
            })
        };
        match self.test {
            CellTest::Nonnegative => Ok(false),
            CellTest::Semidefinite => is_semidefinite(&raised(), monitor),
            CellTest::Spn => Ok(matches!(
                spn::decide(&raised(), monitor)?,
                Spn::Split { .. }
            )),
        }
    }
}

/// Is `part`, which is at most the form in every entry, semidefinite in a way that also settles strictness?
fn proves(
    cell: &Cell,
    part: &Matrix,
    witnesses: &mut Witnesses,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    if !is_semidefinite(part, monitor)? {
        return Ok(false);
    }
    if witnesses.has_zero() {
        return Ok(true);
    }
    let lowest = convex_minimizer(part, monitor)?;
    if cell.form.form(&lowest).is_zero() {
        witnesses.note_zero(cell, &lowest);
    }
    Ok(witnesses.has_zero() || part.form(&lowest).is_positive())
}

//! The open goals, and the steps that act on the newest.

use super::failure::{Failure, require};
use super::format::Version;
use super::rules::Goal;
use super::scanner::check_items;
use super::step::Step;
use crate::Monitor;

/// No goal on it is closed.
#[derive(Clone)]
pub(super) struct Stack<'a> {
    pub(super) goals: Vec<Goal<'a>>,
    pub(super) version: Version,
}

impl<'a> Stack<'a> {
    pub(super) fn read(&self, json: &[u8]) -> Result<Step, Failure> {
        check_items(json)?;
        let step: Step = serde_json::from_slice(json)
            .map_err(|error| Failure::Invalid(format!("it cannot be read: {error} of the step")))?;
        require!(
            step.version() <= self.version,
            "it needs format version {}",
            step.version().number()
        );
        Ok(step)
    }

    pub(super) fn top(&mut self) -> Result<&mut Goal<'a>, Failure> {
        self.goals
            .last_mut()
            .ok_or_else(|| Failure::Invalid("no goal is open".into()))
    }

    pub(super) fn apply(&mut self, step: &Step, monitor: &mut Monitor) -> Result<(), Failure> {
        let (goal, mut opened) = (self.top()?, None);
        match step {
            Step::Drop(indices) => goal.drop_nonnegative(indices, monitor)?,
            Step::Split(indices) => opened = Some(goal.split(indices, monitor)?),
            Step::Search => goal.search(monitor)?,
            Step::Branch(index) => opened = Some(goal.branch(*index, monitor)?),
            Step::Row(index) => goal.close_by_row(*index, monitor)?,
            Step::Colouring(classes) => goal.close_by_colouring(classes, monitor)?,
            Step::Eliminate(classes) => goal.close_by_elimination(classes, monitor)?,
            Step::Definite(order) => goal.close_by_definiteness(order, monitor)?,
            Step::Below(rows) => goal.close_by_matrix_below(rows, monitor)?,
            Step::Semidefinite(basis) => goal.close_by_basis(basis, monitor)?,
            Step::Convex(_) => return Err(Failure::Invalid("it closes no goal".into())),
            Step::Free(indices) => goal.free(indices, monitor)?,
            Step::Squares { weight, rows } => goal.subtract_squares(weight, rows, monitor)?,
            Step::Merge { index, into, ratio } => goal.merge(*index, *into, ratio, monitor)?,
            Step::Core(indices) => goal.keep_core(indices, monitor)?,
        }
        self.settle(opened);
        Ok(())
    }

    /// Pops the top goal if a step has closed it, and pushes the one that the step opened.
    pub(super) fn settle(&mut self, opened: Option<Goal<'a>>) {
        self.goals.pop_if(|goal| goal.is_closed());
        self.goals.extend(opened.filter(|goal| !goal.is_closed()));
    }
}

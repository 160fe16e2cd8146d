//! Runs a proof under the eyes of a visitor, which sees the goal of each step.

use std::borrow::Cow;

use super::failure::Failure;
use super::format::Version;
use super::numbers::{Frame, Memory};
use super::rules::Goal;
use super::stack::Stack;
use super::step::Step;
use super::writer::CertificateError;
use crate::{Limit, Matrix, Monitor};

/// Takes the number of a step, the branches and splits that lie around it, and its goal.
pub(crate) type Visitor<'a> =
    &'a mut dyn FnMut(usize, usize, &Goal, &mut Monitor) -> Result<(), Limit>;

/// The error is `Unavailable` if the steps do not prove that `matrix` is copositive, or strictly so.
pub(crate) fn walk(
    matrix: &Matrix,
    strict: bool,
    steps: &[Step],
    visit: Visitor,
    monitor: &mut Monitor,
) -> Result<(), CertificateError> {
    let failed = |failure| match failure {
        Failure::Stopped(limit) => CertificateError::Stopped(limit),
        Failure::Invalid(_) => CertificateError::Unavailable,
    };
    let memory = Memory::default();
    let mut stack = Stack {
        goals: Vec::new(),
        version: Version::Two,
    };
    stack.settle(Some(Goal::new(
        Frame::new(Cow::Borrowed(matrix), &memory)?,
        matrix.order(),
        strict,
    )));
    let mut depths = vec![0];
    for (number, step) in steps.iter().enumerate() {
        monitor.poll()?;
        let (height, goal) = (stack.goals.len(), stack.top().map_err(failed)?);
        let depth = depths[height - 1];
        visit(number, depth, goal, monitor)?;
        stack.apply(step, monitor).map_err(failed)?;
        // A goal that takes the place of its finished parent keeps the depth of that.
        depths.resize(stack.goals.len(), depth + 1);
    }
    stack
        .goals
        .is_empty()
        .then_some(())
        .ok_or(CertificateError::Unavailable)
}

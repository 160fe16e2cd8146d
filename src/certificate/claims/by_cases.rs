//! A proof of a minimum or a maximum that consists of steps `convex` alone.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::claim::Claim;
use super::evidence::check_point;
use crate::certificate::convex::{Case, Minimum};
use crate::certificate::failure::{Failure, require};
use crate::certificate::numbers::{Frame, Memory};
use crate::certificate::rules::Goal;
use crate::certificate::scanner::{Scanner, check_items};
use crate::certificate::step::{Convexity, Index};
use crate::{Matrix, Monitor, Progress};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum OnlyStep<T> {
    Convex(T),
}

/// Checks the claim and its proof, of which the `first` step has been read, and returns the number of steps.
/// `None` if the claim or that step is of another kind.
pub(super) fn check(
    claim: &Claim,
    matrix: &Matrix,
    first: &[u8],
    rest: &mut Scanner,
    monitor: &mut Monitor,
) -> Result<Option<u64>, Failure> {
    let (Claim::Minimum { value, point } | Claim::Maximum { value, point }) = claim else {
        return Ok(None);
    };
    if serde_json::from_slice::<OnlyStep<IgnoredAny>>(first).is_err() {
        return Ok(None);
    }
    check_point(matrix, point, value, monitor)?;
    let minimum = if matches!(claim, Claim::Maximum { .. }) {
        let negated = Matrix::try_from_fn(matrix.order(), monitor, |i, j| -matrix.get(i, j))?;
        Minimum::new(&negated, point, -value, monitor)?
    } else {
        Minimum::new(matrix, point, value.clone(), monitor)?
    };
    let (mut cases, mut text, mut steps) = (vec![Case::whole(matrix.order())], first.to_vec(), 0);
    loop {
        steps += 1;
        monitor.report(&Progress::new("checking the proof", steps))?;
        apply(&text, &minimum, &mut cases, monitor).map_err(|failure| match failure {
            Failure::Invalid(reason) => Failure::Invalid(format!("step {steps}: {reason}")),
            stopped => stopped,
        })?;
        if !rest.has_item(false, b']')? {
            require!(
                cases.is_empty(),
                "the proof ends with {} case(s) still open",
                cases.len()
            );
            return Ok(Some(steps));
        }
        text.clear();
        rest.value(&mut text)?;
    }
}

fn apply(
    json: &[u8],
    minimum: &Minimum,
    cases: &mut Vec<Case>,
    monitor: &mut Monitor,
) -> Result<(), Failure> {
    check_items(json)?;
    let OnlyStep::<Convexity>::Convex(step) = serde_json::from_slice(json)
        .map_err(|error| Failure::Invalid(format!("it cannot be read: {error} of the step")))?;
    let Some(mut case) = cases.pop() else {
        return Err(Failure::Invalid("no case is open".into()));
    };
    for &index in &step.split {
        monitor.poll()?;
        require!(case.is_undecided(index.0), "{index} cannot be split on");
        cases.push(case.split_off(index.0));
    }
    let place = |index: &Index| match case.open.binary_search(&index.0) {
        Ok(place) => Ok(Index(place)),
        Err(_) => Err(Failure::Invalid(format!("{index} is not open"))),
    };
    let basis = step
        .basis
        .iter()
        .map(place)
        .collect::<Result<Vec<_>, _>>()?;
    let (curvature, memory) = (minimum.curvature(&case, &step, monitor)?, Memory::default());
    let frame = Frame::new(Cow::Owned(curvature), &memory)?;
    Goal::new(frame, case.open.len(), false).close_by_basis(&basis, monitor)
}

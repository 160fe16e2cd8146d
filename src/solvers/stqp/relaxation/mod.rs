//! Proves a local minimizer x global by a convex form that lies below Q and touches it at x. Such a form exists where
//! the doubly nonnegative relaxation has no gap, as for most matrices that come from data. A narrow gap is closed by
//! branching: a minimizer either vanishes at an index, or has a level gradient there.
//!
//! The form is Q less a nonnegative matrix of short numbers. So however long the minimum ν is, no entry is.
//!
//! I. M. Bomze, M. Locatelli and F. Tardella, "New and old bounds for standard quadratic optimization: dominance,
//! equivalence and incomparability", Mathematical Programming 115 (2008). S. Burer and D. Vandenbussche, "A finite
//! branch-and-bound algorithm for nonconvex quadratic programming via semidefinite relaxations", Mathematical
//! Programming 113 (2008).

mod leaf;

use super::Improvement;
use super::heights::Heights;
use crate::base::exact::triangle;
use crate::certificate::{Case, Convexity, Index};
use crate::engine::reach;
use crate::engine::splitting::{HOPELESS_DRIFT, ROUNDING};
use crate::{Limit, Matrix, Monitor, Progress, Rational};
use leaf::{Attempt, Leaves};

/// A height on the diagonal that is this small cannot be scaled to 1.
const LEAST_DIAGONAL: f64 = 1e-7;
/// The engine's search is quick if x has fewer nonzero entries than this, and this share of the pairs is excluded
/// from the start. The engine then goes first, since it also subtracts squares, in turns with its search.
const SMALL_SUPPORT: usize = 20;
const MANY_EXCLUDED: f64 = 0.02;
/// Up to this order, each of many relaxations is quick.
const LARGEST_BRANCHED: usize = 300;
/// Branching begins only if the engine's search does less than this share of its work in so many nanoseconds.
const LEAST_REACH: f64 = 1e-3;
const TRIAL_WORK: u64 = 30_000_000;
/// The trial is on integers of this size, raised a little so that the minimum is no violation.
const TRIAL_SIZE: f64 = 1e12;
const TRIAL_RAISE: i64 = 10;
/// A case that can be branched on is given up at a much smaller drift than the first.
const HASTY_DRIFT: f64 = 0.3;
/// The most numbers in all the steps together. They take about 500 MB.
const MOST_NUMBERS: usize = 20_000_000;

pub(super) enum Outcome {
    Optimal(Vec<Convexity>),
    /// A point that seems better than x.
    Better(Vec<Rational>),
    Open,
}

/// `heights` are those of the whole matrix, above the value of `best`.
pub(super) fn relax(
    matrix: &Matrix,
    best: &Improvement,
    heights: &Heights,
    monitor: &mut Monitor<'_>,
) -> Result<Outcome, Limit> {
    let (order, mut leaves) = (matrix.order(), Leaves::new(matrix, best, heights));
    if let Some(step) = leaves.by_convexity(monitor)? {
        return Ok(Outcome::Optimal(vec![step]));
    }
    let support = best.point.iter().filter(|x| x.is_positive()).count();
    let excluded = excluded_share(heights);
    if heights.floats.diagonal().min() < LEAST_DIAGONAL
        || (support < SMALL_SUPPORT && excluded > MANY_EXCLUDED)
    {
        return Ok(Outcome::Open);
    }
    match leaves.close(&Case::whole(order), HOPELESS_DRIFT, monitor)? {
        Attempt::Closed(step) => Ok(Outcome::Optimal(vec![step])),
        Attempt::Better(point) => Ok(Outcome::Better(point)),
        Attempt::Gap(indices)
            if order <= LARGEST_BRANCHED
                && excluded <= MANY_EXCLUDED
                && is_beyond_the_search(heights, monitor) =>
        {
            branch_and_bound(&mut leaves, order, indices, monitor)
        }
        Attempt::Gap(_) => Ok(Outcome::Open),
    }
}

fn is_beyond_the_search(Heights { floats, .. }: &Heights, monitor: &mut Monitor<'_>) -> bool {
    let rounded = |i: usize, j: usize| ((floats[(j, i)] * TRIAL_SIZE) as i64 + TRIAL_RAISE).into();
    reach(
        &Matrix::from_fn(floats.nrows(), rounded),
        TRIAL_WORK,
        monitor,
    ) < LEAST_REACH
}

/// The share of the pairs on which Q − νE is not definite.
fn excluded_share(Heights { floats, .. }: &Heights) -> f64 {
    let is_excluded = |&(i, j): &(usize, usize)| {
        i != j && floats[(j, i)] > (1.0 - ROUNDING) * (floats[(i, i)] * floats[(j, j)]).sqrt()
    };
    2.0 * triangle(floats.nrows()).filter(is_excluded).count() as f64 / floats.len() as f64
}

/// Splits the whole on `indices`, and walks the cases in the checker's order.
fn branch_and_bound(
    leaves: &mut Leaves,
    order: usize,
    mut indices: Vec<usize>,
    monitor: &mut Monitor<'_>,
) -> Result<Outcome, Limit> {
    let (mut cases, mut steps, mut split) = (vec![Case::whole(order)], Vec::new(), Vec::new());
    while let Some(mut case) = cases.pop() {
        for index in indices.drain(..) {
            split.push(Index(index));
            cases.push(case.split_off(index));
        }
        let drift = if leaves.is_narrowest(&case) {
            HOPELESS_DRIFT
        } else {
            HASTY_DRIFT
        };
        let progress = Progress::new("branching", steps.len() as u64);
        match leaves.close(&case, drift, &mut monitor.inner(progress))? {
            Attempt::Closed(step) => steps.push(Convexity {
                split: std::mem::take(&mut split),
                ..step
            }),
            Attempt::Better(point) => return Ok(Outcome::Better(point)),
            Attempt::Gap(next)
                if !next.is_empty() && steps.len() * order * order < MOST_NUMBERS =>
            {
                indices = next;
                cases.push(case);
            }
            Attempt::Gap(_) => return Ok(Outcome::Open),
        }
    }
    Ok(Outcome::Optimal(steps))
}

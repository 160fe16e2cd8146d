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
use crate::engine::splitting::ROUNDING;
use crate::{Limit, Matrix, Monitor, Progress, Rational};
use leaf::{Attempt, Leaves};

/// A height on the diagonal that is this small cannot be scaled to 1.
const LEAST_DIAGONAL: f64 = 1e-7;
/// The engine's search is quick if x has fewer nonzero entries than this, and this share of the pairs is excluded
/// from the start. The engine then goes first, since it also subtracts squares, in turns with its search.
const SMALL_SUPPORT: usize = 20;
const MANY_EXCLUDED: f64 = 0.02;
/// Branching beats that search only where next to no pair is excluded, x has this many nonzero entries, and the
/// order keeps each of many relaxations quick.
const FEW_EXCLUDED: f64 = 0.001;
const DEEP_SUPPORT: usize = 14;
const BRANCHED_ORDERS: std::ops::RangeInclusive<usize> = 60..=300;
/// The stalls after which a relaxation is given up. A narrow gap can close late, which matters without branching.
const STALLS_WITH_BRANCHING: u32 = 1;
const STALLS_WITHOUT: u32 = 40;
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
    if support >= DEEP_SUPPORT && excluded < FEW_EXCLUDED && BRANCHED_ORDERS.contains(&order) {
        return branch_and_bound(&mut leaves, order, monitor);
    }
    Ok(
        match leaves.close(&Case::whole(order), STALLS_WITHOUT, monitor)? {
            Attempt::Closed(step) => Outcome::Optimal(vec![step]),
            Attempt::Better(point) => Outcome::Better(point),
            Attempt::Gap { .. } => Outcome::Open,
        },
    )
}

/// The share of the pairs on which Q − νE is not definite.
fn excluded_share(Heights { floats, .. }: &Heights) -> f64 {
    let is_excluded = |&(i, j): &(usize, usize)| {
        i != j && floats[(j, i)] > (1.0 - ROUNDING) * (floats[(i, i)] * floats[(j, j)]).sqrt()
    };
    2.0 * triangle(floats.nrows()).filter(is_excluded).count() as f64 / floats.len() as f64
}

/// Walks the cases in the checker's order.
fn branch_and_bound(
    leaves: &mut Leaves,
    order: usize,
    monitor: &mut Monitor<'_>,
) -> Result<Outcome, Limit> {
    let (mut cases, mut steps, mut split) = (vec![Case::whole(order)], Vec::new(), Vec::new());
    while let Some(mut case) = cases.pop() {
        let progress = Progress::new("branching", steps.len() as u64);
        match leaves.close(&case, STALLS_WITH_BRANCHING, &mut monitor.inner(progress))? {
            Attempt::Closed(step) => steps.push(Convexity {
                split: std::mem::take(&mut split),
                ..step
            }),
            Attempt::Better(point) => return Ok(Outcome::Better(point)),
            Attempt::Gap { index: Some(index) } if steps.len() * order * order < MOST_NUMBERS => {
                split.push(Index(index));
                cases.extend([case.split_off(index), case]);
            }
            Attempt::Gap { .. } => return Ok(Outcome::Open),
        }
    }
    Ok(Outcome::Optimal(steps))
}

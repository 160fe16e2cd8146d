//! Chooses, for a goal, the few candidates to branch on and the rule that closes the rest.

use std::cmp::{Ordering, Reverse};

use fearless_simd::dispatch;

use super::path::Path;
use crate::base::graph::bits;
use crate::engine::bounds::cholesky::{CholeskyBound, Multipliers};
use crate::engine::bounds::colouring::{Colouring, Ties};
use crate::engine::bounds::row::RowBound;
use crate::engine::bounds::safe_set::{Rule, SafeSet};
use crate::engine::bounds::survey::Survey;
use crate::{Limit, Monitor};

/// A bound sits out one goal for so many recent losses.
const LOSSES_PER_REST: u32 = 8;
/// So a bound that never wins is still tried at one goal in 64.
const MOST_LOSSES: u32 = 512;

/// The bounds that compete with the row bound, which is cheap enough to try always.
#[derive(Clone, Copy)]
enum Bound {
    Colouring,
    GreedyCholesky,
    Definite,
}

const BOUNDS: [Bound; 3] = [Bound::Colouring, Bound::GreedyCholesky, Bound::Definite];

/// Which bounds a plan tries.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breadth {
    /// All of them, so that the plan does not depend on earlier nodes.
    EveryBound,
    /// Those that have been winning, and the others now and then.
    RecentWinners,
}

/// A goal that needs a plan.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    pub(super) candidates: &'a [u64],
    /// Must the bounds hold strictly?
    pub(super) strict: bool,
    pub(super) breadth: Breadth,
}

/// How a goal is to be closed.
#[derive(Default)]
pub(super) struct Plan {
    /// The candidates to branch on, last first.
    pub(super) branches: Vec<usize>,
    /// All the others.
    pub(super) safe: SafeSet,
}

/// Tries a bound less often the longer it has not been the best.
#[derive(Clone, Copy, Default)]
struct TrackRecord {
    losses: u32,
    rest: u32,
}

impl TrackRecord {
    fn is_due(&mut self) -> bool {
        self.rest = self.rest.saturating_sub(1);
        self.rest == 0
    }

    fn note(&mut self, won: bool) {
        self.losses = if won {
            self.losses / 2
        } else {
            (self.losses + 1).min(MOST_LOSSES)
        };
        self.rest = self.losses / LOSSES_PER_REST;
    }
}

/// The scratch space of all the bounds.
#[derive(Default)]
pub(super) struct Planner {
    survey: Survey,
    row: RowBound,
    colouring: Colouring,
    cholesky: CholeskyBound,
    /// The set of the bound that is being tried.
    rival: SafeSet,
    records: [TrackRecord; BOUNDS.len()],
}

impl Planner {
    /// Finds the largest safe set that it can, and branches on the rest.
    pub(super) fn plan(
        &mut self,
        path: &mut Path<'_>,
        goal: Goal<'_>,
        plan: &mut Plan,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        let node = path.node();
        dispatch!(path.level, simd => {
            self.survey.take(simd, node, goal.candidates);
            self.row.grow(simd, node, &self.survey, &mut plan.safe);
        });
        for bound in BOUNDS {
            let to_beat = plan.safe.members.len();
            if to_beat == self.survey.slots.len() {
                break;
            }
            if goal.breadth == Breadth::EveryBound || self.records[bound as usize].is_due() {
                self.grow_rival(bound, path, goal.strict, to_beat, monitor)?;
                let won = self.rival.members.len() > to_beat;
                self.records[bound as usize].note(won);
                if won {
                    std::mem::swap(&mut plan.safe, &mut self.rival);
                }
            }
        }
        self.list_branches(path, goal.candidates, plan);
        Ok(())
    }

    fn grow_rival(
        &mut self,
        bound: Bound,
        path: &mut Path<'_>,
        strict: bool,
        to_beat: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        match bound {
            Bound::Colouring => self.colour(path, strict, to_beat, monitor)?,
            Bound::GreedyCholesky => self.factor(path, Multipliers::Clipped, monitor)?,
            Bound::Definite => self.factor(path, Multipliers::Whole, monitor)?,
        }
        let (members, classes) = (self.rival.members.len(), self.rival.class_ends.len());
        path.work += (self.survey.slots.len() * members * (4 + classes / 8) / 4) as u64;
        Ok(())
    }

    fn factor(
        &mut self,
        path: &Path<'_>,
        multipliers: Multipliers,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        let node = path.node();
        dispatch!(path.level, simd => {
            self.cholesky.grow(simd, node, &self.survey, multipliers, &mut self.rival, monitor)
        })
    }

    /// Colours with ties, and settles a tie exactly if the set is larger than `to_beat`.
    fn colour(
        &mut self,
        path: &mut Path<'_>,
        strict: bool,
        to_beat: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        let node = path.node();
        dispatch!(path.level, _simd => self.colouring.grow(node, &self.survey, Ties::Taken, &mut self.rival));
        if self.rival.rule == Rule::Colouring
            && self.rival.members.len() > to_beat
            && !self.tie_holds(path, strict, monitor)?
        {
            self.colouring
                .grow(path.node(), &self.survey, Ties::Refused, &mut self.rival);
        }
        Ok(())
    }

    /// With k classes in the rival set, is each of its scaled entries at least (strict: above) −1/(k − 1)?
    fn tie_holds(
        &self,
        path: &mut Path<'_>,
        strict: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Limit> {
        path.tableau(monitor)?;
        let (node, others) = (path.node(), self.rival.class_ends.len() - 1);
        let limit = if strict {
            Ordering::Less
        } else {
            Ordering::Equal
        };
        let holds = |i: usize, j: usize| {
            let entry = node.entry(i, j);
            entry >= 0.0
                || (node.tolerance - entry) * (others as f64) < 1.0 - node.tolerance
                || node
                    .tableau
                    .as_ref()
                    .is_some_and(|tableau| tableau.compare_pair(i, j, others) <= limit)
        };
        let members = &self.rival.members;
        Ok(members
            .iter()
            .enumerate()
            .all(|(a, &i)| members[..a].iter().all(|&j| holds(i, j))))
    }

    /// The smallest subproblem goes first, and its pivot is then missing from the larger ones.
    fn list_branches(&mut self, path: &Path<'_>, candidates: &[u64], plan: &mut Plan) {
        for &slot in &plan.safe.members {
            bits::remove(&mut self.survey.live, slot);
        }
        plan.branches.clear();
        plan.branches.extend(bits::members(&self.survey.live));
        let partners = |slot| bits::count_common(path.node().allowed.neighbours(slot), candidates);
        plan.branches
            .sort_unstable_by_key(|&slot| (Reverse(partners(slot)), slot));
    }
}

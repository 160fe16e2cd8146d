//! Chooses, for a goal, the few candidates to branch on and the rule that closes the rest.

use std::cmp::{Ordering, Reverse};

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4};

use super::node::{LANES, Lanes, Node, load, reset};
use super::path::Path;
use crate::base::graph::bits;
use crate::certificate::{Index, Step};
use crate::engine::bounds::cholesky::CholeskyBound;
use crate::engine::bounds::colouring::Colouring;
use crate::engine::scaled::power_of_two;
use crate::{Limit, Monitor};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Rule {
    /// This row of T has no positive entry in the set.
    Row(usize),
    /// A colouring that floats cannot tell from a tie.
    Colouring,
    #[default]
    Eliminate,
    Definite,
}

/// A set of slots that holds no critical set, in classes that are pairwise excluded.
#[derive(Default)]
pub(crate) struct SafeSet {
    pub(crate) rule: Rule,
    pub(crate) members: Vec<usize>,
    pub(crate) class_ends: Vec<usize>,
}

impl SafeSet {
    #[inline(always)]
    pub(crate) fn clear(&mut self, rule: Rule) {
        self.rule = rule;
        self.members.clear();
        self.class_ends.clear();
    }

    /// The step that closes a goal with exactly these candidates.
    pub(crate) fn step(&self, path: &Path<'_>, labels: &[Index]) -> Step {
        let named = |slots: &[usize]| {
            slots
                .iter()
                .map(|&slot| labels[path.node().indices[slot]])
                .collect()
        };
        let starts = [0].into_iter().chain(self.class_ends.iter().copied());
        let classes = starts
            .zip(&self.class_ends)
            .map(|(start, &end)| named(&self.members[start..end]));
        match self.rule {
            Rule::Row(row) => Step::Row(labels[path.chosen(row)]),
            Rule::Colouring => Step::Colouring(classes.collect()),
            Rule::Eliminate => Step::Eliminate(classes.collect()),
            Rule::Definite => Step::Definite(named(&self.members)),
        }
    }
}

/// What the bounds need to know about a goal.
#[derive(Default)]
pub(crate) struct Survey {
    /// The candidates, as a set and as a list.
    pub(crate) live: Vec<u64>,
    pub(crate) slots: Vec<usize>,
    /// By slot: the size of the row's most negative entry, and the sum of its negative entries' squares.
    pub(crate) worst: Vec<f64>,
    pub(crate) mass: Vec<f64>,
    /// 1 for a candidate and 0 for any other slot.
    pub(crate) mask: Vec<Lanes>,
    /// What a bound subtracts from each entry. It covers the node's error, its own and the checker's.
    pub(crate) margin: f64,
}

impl Survey {
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, node: &Node, live: &[u64]) {
        self.live.clear();
        self.live.extend_from_slice(live);
        self.slots.clear();
        self.slots.extend(bits::members(live));
        self.margin = node.tolerance + (self.slots.len() + 8) as f64 * power_of_two(-49);
        reset(&mut self.mask, node.width(), [0.0; LANES]);
        for &slot in &self.slots {
            self.mask.as_flattened_mut()[slot] = 1.0;
        }
        self.worst.resize(LANES * node.width(), 0.0);
        self.mass.resize(LANES * node.width(), 0.0);
        let zero = f64x4::splat(simd, 0.0);
        for group in 0..node.width() {
            let (mut least, mut mass) = (zero, zero);
            for &slot in &self.slots {
                let negative = load(simd, &node.row(slot)[group]).min(zero);
                least = least.min(negative);
                mass += negative * negative;
            }
            (-least).store_slice(&mut self.worst[LANES * group..][..LANES]);
            mass.store_slice(&mut self.mass[LANES * group..][..LANES]);
        }
    }
}

/// Tries a bound less often the longer it has not been the best.
#[derive(Clone, Copy, Default)]
struct Record {
    losses: u32,
    rest: u32,
}

impl Record {
    fn is_due(&mut self) -> bool {
        self.rest = self.rest.saturating_sub(1);
        self.rest == 0
    }

    fn note(&mut self, won: bool) {
        self.losses = if won {
            self.losses / 2
        } else {
            (self.losses + 1).min(512)
        };
        self.rest = self.losses / 8;
    }
}

/// The scratch space of all the bounds.
#[derive(Default)]
pub(crate) struct Planner {
    survey: Survey,
    colouring: Colouring,
    cholesky: CholeskyBound,
    rival: SafeSet,
    counts: Vec<Lanes>,
    records: [Record; 3],
}

impl Planner {
    /// Finds the largest safe set that it can within `live`, and lists the rest in `branches`, last first.
    /// With `thorough` every bound is tried, so the plan does not depend on earlier nodes.
    pub(crate) fn plan(
        &mut self,
        path: &mut Path<'_>,
        (live, strict, thorough): (&[u64], bool, bool),
        safe: &mut SafeSet,
        branches: &mut Vec<usize>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        let (level, node) = (path.level, path.node());
        dispatch!(level, simd => {
            self.survey.take(simd, node, live);
            self.best_row(simd, node, safe);
        });
        let size = self.survey.slots.len();
        for bound in 0..self.records.len() {
            if safe.members.len() == size || !(thorough || self.records[bound].is_due()) {
                continue;
            }

            if bound == 0 {
                self.colour(path, strict, safe.members.len(), monitor)?;
            } else {
                let (node, clip) = (path.node(), bound == 1);
                dispatch!(level, simd => self.cholesky.grow(simd, node, &self.survey, clip, &mut self.rival, monitor))?;
            }
            path.work += (size * self.rival.members.len() * (4 + self.rival.class_ends.len() / 8)
                / 4) as u64;
            let won = self.rival.members.len() > safe.members.len();
            self.records[bound].note(won);
            if won {
                std::mem::swap(safe, &mut self.rival);
            }
        }

        for &slot in &safe.members {
            bits::remove(&mut self.survey.live, slot);
        }
        branches.clear();
        branches.extend(bits::members(&self.survey.live));
        let node = path.node();
        // The smallest subproblem goes first, and its pivot is then missing from the larger ones.
        branches.sort_unstable_by_key(|&slot| {
            (
                Reverse(bits::count_common(node.allowed.neighbours(slot), live)),
                slot,
            )
        });
        Ok(())
    }

    /// The candidates outside the positive entries of the row of T that has the fewest.
    #[inline(always)]
    fn best_row<S: Simd>(&mut self, simd: S, node: &Node, safe: &mut SafeSet) {
        let doubt = if node.age == 0 {
            0.0
        } else {
            -node.lift_tolerance
        };
        let (zero, one) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 1.0));
        reset(&mut self.counts, node.depth.div_ceil(LANES), [0.0; LANES]);
        for &slot in &self.survey.slots {
            for (counts, lift) in self.counts.iter_mut().zip(node.lift(slot)) {
                let lift = load(simd, lift);
                let maybe_positive = lift.simd_gt(doubt) & !lift.simd_eq(zero);
                *counts = (load(simd, counts) + maybe_positive.select(one, zero)).to_array();
            }
        }
        let counts = self.counts.as_flattened();
        let best = (0..node.depth).min_by(|&a, &b| counts[a].total_cmp(&counts[b]));
        safe.clear(Rule::Row(best.unwrap_or(0)));
        if let Some(row) = best {
            safe.members
                .extend(self.survey.slots.iter().filter(|&&slot| {
                    let lift = node.lift(slot).as_flattened()[row];
                    lift <= doubt || lift == 0.0
                }));
        }
    }

    /// Colours hopefully, and settles a tie exactly if the set is larger than `to_beat`.
    fn colour(
        &mut self,
        path: &mut Path<'_>,
        strict: bool,
        to_beat: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        let node = path.node();
        dispatch!(path.level, _simd => self.colouring.grow(node, &self.survey, true, &mut self.rival));
        if self.rival.rule != Rule::Colouring || self.rival.members.len() <= to_beat {
            return Ok(());
        }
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
        if !members
            .iter()
            .enumerate()
            .all(|(a, &i)| members[..a].iter().all(|&j| holds(i, j)))
        {
            self.colouring
                .grow(node, &self.survey, false, &mut self.rival);
        }
        Ok(())
    }
}

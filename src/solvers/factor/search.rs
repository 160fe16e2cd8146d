//! The search for a factorization of one block: first any numerical one, then shorter ones, then an exact one.

use nalgebra::DMatrix;

use super::block::Block;
use super::rational::{
    conjugate, interior, peel, round_and_weigh, spread, with_dominant_remainder,
};
use super::rotate::{factor_at_rank, factor_near};
use super::{FactorMethod, FactorOptions, FactorReason};
use crate::cones::factors::columns::Columns;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::cut;
use crate::cones::factors::newton::{Aim, polish};
use crate::cones::factors::terms::Terms;
use crate::cones::factors::tidy;
use crate::{Limit, Matrix};

/// The work that shortening may take, and then again peeling. A request for a size multiplies it by ten.
const OPTIONAL_WORK: u64 = 400_000_000;
/// Above this rank the digits of [`conjugate`] are a worse evil than the terms of [`interior`].
const MAX_CONJUGATE_RANK: usize = 24;
/// Above this order a step of peeling takes too long.
const MAX_PEELED_ORDER: usize = 24;
/// In a near miss, a column this much shorter than the longest only makes up for the errors of the others.
const FAINT: f64 = 1e-2;

pub(super) struct BlockSearch<'a, 'b, 'observer> {
    pub(super) block: &'a mut Block,
    pub(super) options: &'a FactorOptions,
    /// The terms that the caller's request leaves for this block.
    pub(super) allowance: Option<usize>,
    pub(super) context: &'a mut SearchContext<'b, 'observer>,
    pub(super) tried: Tried,
}

/// The costly searches that have had their turn.
#[derive(Default)]
pub(super) struct Tried {
    reflection: bool,
    undershoot: bool,
}

impl BlockSearch<'_, '_, '_> {
    /// Records what it finds in the block. Returns a cut for the block if there is one.
    pub(super) fn run(&mut self) -> Result<Option<Matrix>, Limit> {
        let exact_terms = self.block.exact_terms();
        let is_enough = self
            .allowance
            .map_or(self.block.exact.is_some() && !self.is_small(), |most| {
                exact_terms <= most
            });
        if is_enough || exact_terms == self.block.least_terms {
            return Ok(None);
        }
        let mut found = match self.options.method {
            FactorMethod::Columns => None,
            _ => self.probe()?,
        };
        if found.is_none()
            && self.block.exact.is_none()
            && self.options.method != FactorMethod::Rotation
        {
            let mut columns = Columns::new(self.block.floats.clone());
            let cut = cut::generate(&mut columns, &self.block.matrix, self.context);
            self.block.numerical = Some(columns.factors.clone());
            if let Some(cut) = cut? {
                return Ok(Some(cut));
            }
            found = self.polished(columns.factors)?;
            if found.is_none() && !self.round_near_miss()? {
                self.undershoot()?;
                found = self.reflect()?;
            }
        }
        let Some(first) = found else { return Ok(None) };
        self.block.numerical = Some(first.clone());
        let chain = if self.is_small() || self.allowance.is_some() {
            self.shorten(first)?
        } else {
            vec![first]
        };
        if !self.options.numerical {
            self.make_exact(&chain)?;
            self.undershoot()?;
        }
        Ok(None)
    }

    /// Is it small enough to look for the fewest terms unasked?
    fn is_small(&self) -> bool {
        let order = self.block.order();
        !self.options.any_length && (order <= 16 || order <= 60 && self.block.rank <= 6)
    }

    fn deadline(&self) -> u64 {
        self.context.work + OPTIONAL_WORK * if self.allowance.is_some() { 10 } else { 1 }
    }

    /// Rotations with more and more columns. More columns make the search easier.
    fn probe(&mut self) -> Result<Option<DMatrix<f64>>, Limit> {
        if !self.is_small() && self.allowance.is_none() && self.block.has_tiny_entries() {
            self.undershoot()?;
            if self.block.exact.is_some() {
                return Ok(None);
            }
        }
        let least = self.block.least_terms;
        let halves: &[usize] = if self.is_small() {
            &[2, 2, 2, 3, 3, 4, 4, 6, 8]
        } else {
            &[3, 4, 6]
        };
        let asked = self
            .allowance
            .filter(|&most| most >= least && most < 2 * least && !self.is_small());
        let sizes = asked
            .into_iter()
            .chain(halves.iter().map(|halves| (halves * least).div_ceil(2)));
        let shorter = self.block.exact_terms() - 1;
        for columns in sizes.map(|columns| columns.min(shorter)) {
            self.context.begin("rotating the factors");
            if let Some(found) = self.rotate(columns)? {
                return Ok(Some(found));
            }
            // A small block is quickly rotated again or cut off, and a large one is not.
            if !self.is_small() && self.block.exact.is_none() {
                self.undershoot()?;
                let found = if self.block.rank < self.block.order() {
                    self.reflect()?
                } else {
                    None
                };
                if found.is_some() || self.block.exact.is_some() && self.allowance.is_none() {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    /// Isolated factors on the boundary are approached too slowly to be reached, but may be recognized on the way.
    fn round_near_miss(&mut self) -> Result<bool, Limit> {
        let Some(factors) = self
            .block
            .numerical
            .as_ref()
            .filter(|_| !self.options.numerical)
        else {
            return Ok(false);
        };
        let least = FAINT * factors.amax();
        let strong: Vec<usize> = (0..factors.ncols())
            .filter(|&k| factors.column(k).max() > least)
            .collect();
        let terms = round_and_weigh(
            &self.block.matrix,
            &factors.select_columns(&strong),
            self.context,
        )?;
        self.block
            .propose(terms, FactorReason::Search, self.context.monitor)
    }

    /// Seeks factors with many zeros and no column to spare, which a rotation misses. It runs once.
    fn reflect(&mut self) -> Result<Option<DMatrix<f64>>, Limit> {
        let is_settled = self.block.exact.is_some() && self.allowance.is_none();
        if self.options.method != FactorMethod::Auto
            || is_settled
            || std::mem::replace(&mut self.tried.reflection, true)
        {
            return Ok(None);
        }
        factor_at_rank(self.block, self.context)
    }

    /// Records exact factors of a definite block with many zeros or tiny entries. It runs once.
    fn undershoot(&mut self) -> Result<(), Limit> {
        if self.options.method == FactorMethod::Auto
            && self.block.exact.is_none()
            && !std::mem::replace(&mut self.tried.undershoot, true)
        {
            let terms = with_dominant_remainder(self.block, self.context)?;
            self.block
                .propose(terms, FactorReason::Search, self.context.monitor)?;
        }
        Ok(())
    }

    /// One rotation from a random start. Only a success stays in the trace.
    fn rotate(&mut self, columns: usize) -> Result<Option<DMatrix<f64>>, Limit> {
        if columns * self.block.order() > 4_000_000 {
            return Ok(None);
        }
        let recorded = self.context.trace.steps.len();
        let found = factor_near(
            self.block,
            &self.block.root,
            &self.block.floats,
            columns,
            self.context,
        )?;
        if found.is_none() {
            self.context.trace.steps.truncate(recorded);
        }
        Ok(found)
    }

    fn polished(&mut self, mut factors: DMatrix<f64>) -> Result<Option<DMatrix<f64>>, Limit> {
        let aim = Aim::Factorization(&self.block.pattern);
        Ok(polish(&mut factors, &self.block.floats, aim, self.context)?.then(|| tidy(&factors)))
    }

    /// Ever shorter factorizations, each from the last by dropping a column, or else from a new start.
    fn shorten(&mut self, first: DMatrix<f64>) -> Result<Vec<DMatrix<f64>>, Limit> {
        self.context.begin("dropping terms");
        let (deadline, allowance) = (self.deadline(), self.allowance);
        let tries = |columns: usize| {
            if allowance.is_some_and(|most| columns > most) {
                60
            } else {
                6
            }
        };
        let goal = self
            .allowance
            .filter(|_| !self.is_small())
            .unwrap_or(0)
            .max(self.block.least_terms);
        let (mut chain, mut last, mut failures) = (Vec::new(), first, 0);
        while last.ncols() > goal && failures < tries(last.ncols()) && self.context.work < deadline
        {
            let (fewer, recorded) = (last.ncols() - 1, self.context.trace.steps.len());
            let shorter = match failures % 2 {
                1 if self.options.method != FactorMethod::Columns => self.rotate(fewer)?,
                _ => self.polished(
                    last.clone()
                        .remove_column(fewer - failures / 2 % last.ncols()),
                )?,
            };
            self.context.trace.steps.truncate(recorded);
            failures += 1;
            if let Some(shorter) = shorter {
                self.block.numerical = Some(shorter.clone());
                chain.push(std::mem::replace(&mut last, shorter));
                failures = 0;
            }
        }
        chain.push(last);
        Ok(chain)
    }

    /// Tries the ways that keep the number of terms, on the shortest factorization first. Then come those that add terms.
    fn make_exact(&mut self, chain: &[DMatrix<f64>]) -> Result<(), Limit> {
        self.context.begin("making the factors exact");
        let deadline = self.deadline();
        for factors in chain.iter().rev() {
            self.keep_size(factors, deadline)?;
        }
        // The shortest factors may well be irrational, so other ones and slightly longer ones get a chance.
        let fewest = self.block.numerical.as_ref().map_or(0, DMatrix::ncols);
        let rotates = self.is_small() && self.options.method != FactorMethod::Columns;
        for columns in (fewest..=2 * fewest)
            .flat_map(|columns| [columns; 4])
            .filter(|_| rotates)
        {
            let recorded = self.context.trace.steps.len();
            if columns < self.block.exact_terms()
                && self.context.work < deadline
                && let Some(factors) = self.rotate(columns)?
            {
                self.context.trace.steps.truncate(recorded);
                self.keep_size(&factors, deadline)?;
            }
        }
        // Spreading gives few terms, but its exact linear program is slow.
        if self.options.any_length {
            self.pad_interior(&chain[0])?;
            self.undershoot()?;
        }
        let Self { block, context, .. } = self;
        for factors in chain.iter().rev().take(3).chain(chain.first()) {
            if block.exact.is_none() {
                let terms = spread(block, factors, context)?;
                block.propose(terms, FactorReason::Search, context.monitor)?;
            }
        }
        if !self.options.any_length {
            self.pad_interior(&chain[0])?;
        }
        // A small block has been peeled already.
        if !self.is_small() && self.block.order() <= MAX_PEELED_ORDER && self.block.exact.is_none()
        {
            let terms = self.peeled(&chain[0], self.deadline())?;
            self.block
                .propose(terms, FactorReason::Search, self.context.monitor)?;
        }
        Ok(())
    }

    fn pad_interior(&mut self, factors: &DMatrix<f64>) -> Result<(), Limit> {
        if self.block.exact.is_none() {
            let terms = interior(self.block, factors.ncols(), self.context)?;
            self.block
                .propose(terms, FactorReason::Search, self.context.monitor)?;
        }
        Ok(())
    }

    /// Peels with ever finer roundings.
    fn peeled(&mut self, factors: &DMatrix<f64>, deadline: u64) -> Result<Option<Terms>, Limit> {
        let mut terms = None;
        for skipped in 0..4 {
            if terms.is_none() && self.context.work < deadline {
                terms = peel(&self.block.matrix, factors, skipped, deadline, self.context)?;
            }
        }
        Ok(terms)
    }

    /// Seeks exact factors beside these numerical ones, if they are fewer than the best so far.
    fn keep_size(&mut self, factors: &DMatrix<f64>, deadline: u64) -> Result<(), Limit> {
        if factors.ncols() >= self.block.exact_terms() {
            return Ok(());
        }
        let mut terms = round_and_weigh(&self.block.matrix, factors, self.context)?;
        if terms.is_none() && self.is_small() {
            terms = self.peeled(factors, deadline)?;
        }
        let Self {
            block,
            context,
            allowance,
            ..
        } = self;
        if terms.is_none()
            && (block.rank <= MAX_CONJUGATE_RANK
                || block.rank < block.order()
                || allowance.is_some())
        {
            terms = conjugate(block, factors, context)?;
        }
        block
            .propose(terms, FactorReason::Search, context.monitor)
            .map(drop)
    }
}

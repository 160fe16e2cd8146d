//! Interleaves the search, the hunt and the two reductions under growing budgets, so that none can make an
//! easy matrix slow. Budgets count work, not time, which keeps every run the same.

use std::sync::atomic::Ordering;

use super::hunt::Hunt;
use super::proof::{Part, Reduction};
use super::prover::{Prover, SMALL_ORDER, Zero};
use super::reductions::free;
use super::reductions::squares::Squares;
use super::scaled::Scaled;
use super::search::Search;
use super::splitting::Splitting;
use super::threads::Crew;
use super::{Stop, witness};

use crate::base::exact::triangle;
use crate::certificate::Index;
use crate::{Limit, Matrix};

/// One eigendecomposition cannot be interrupted, so the SPN bound stops at this order.
const LARGEST_SQUARES: usize = 1000;

/// A search that ends within this much work is not divided.
const SOLO_WORK: u64 = 3_000_000;

/// The state of the attempts beside the search.
struct Shortcuts<'a> {
    matrix: &'a Matrix,
    scaled: &'a Scaled,
    labels: &'a [Index],
    hunt: Hunt<'a>,
    /// The last support that was freed, with its reduction while only the budget has stood in the way.
    freed: (Vec<usize>, Option<Reduction>),
    squares: Option<Squares<'a>>,
    /// The work that the reductions may spend. It is negative after an overrun.
    credit: i64,
    /// A proof of copositivity that says nothing about strictness.
    fallback: Option<Vec<Part>>,
    /// The work of the search's next turn, and of all its turns so far.
    slice: u64,
    spent: u64,
}

enum Attempt {
    Proved,
    Failed,
    OutOfBudget,
}

impl Prover<'_, '_> {
    /// Proves a matrix with a positive diagonal that cannot be taken apart.
    pub(super) fn attack(&mut self, matrix: &Matrix, labels: &[Index]) -> Result<Zero, Stop> {
        let scaled = &Scaled::new(matrix);
        if let Some((i, j)) =
            triangle(matrix.order()).find(|&(i, j)| scaled.row(i)[j] < -1.0 - 1e-14)
        {
            return Err(Stop::Violation(witness::of_pair(matrix, i, j)));
        }
        let (hunt, freed) = (Hunt::new(matrix, scaled), Default::default());
        let slice = 50_000 + 20 * (matrix.order() as u64).pow(2);
        let shortcuts = &mut Shortcuts {
            matrix,
            scaled,
            labels,
            hunt,
            freed,
            squares: None,
            credit: 0,
            fallback: None,
            slice,
            spent: 0,
        };
        if matrix.order() > SMALL_ORDER {
            shortcuts.hunt.run(slice / 2, self.monitor)?;
        }
        let outcome = self.search(shortcuts, None).and_then(|crew| match crew {
            Some(crew) => {
                let outcome = crew.work(matrix, scaled, || self.search(shortcuts, Some(&crew)));
                self.nodes += crew.nodes.load(Ordering::Relaxed);
                outcome.map(drop)
            }
            None => Ok(()),
        });
        match (outcome, shortcuts.fallback.take()) {
            (Err(Stop::Limit(_)), Some(parts)) => {
                self.parts.extend(parts);
                self.strictness_open = true;
            }
            (outcome, _) => outcome?,
        }
        Ok(shortcuts.hunt.zeros.first().cloned())
    }

    /// Proves the matrix, unless the search turns out long and there is a crew to start it afresh with.
    fn search(
        &mut self,
        shortcuts: &mut Shortcuts<'_>,
        crew: Option<&Crew>,
    ) -> Result<Option<Crew>, Stop> {
        let mut search = Search::new(
            shortcuts.matrix,
            shortcuts.scaled,
            self.strict,
            crew,
            self.monitor,
        )?;
        let outcome = loop {
            match self.round(&mut search, shortcuts, crew) {
                Ok(false)
                    if crew.is_none() && self.budget.is_none() && shortcuts.spent > SOLO_WORK =>
                {
                    if let Some(crew) = Crew::gather(self.strict, self.monitor) {
                        break Ok(Some(crew));
                    }
                }
                Ok(false) => {}
                done => break done.map(|_| None),
            }
        };
        self.nodes += search.nodes;
        if outcome.is_err() {
            self.progress = search.progress();
        }
        outcome
    }

    /// Gives each its turn. Returns true if that completes the proof.
    fn round(
        &mut self,
        search: &mut Search<'_>,
        shortcuts: &mut Shortcuts<'_>,
        crew: Option<&Crew>,
    ) -> Result<bool, Stop> {
        let slice = shortcuts.slice;
        self.strict &= shortcuts.hunt.zeros.is_empty();
        search.strict = self.strict;
        let finished = match crew {
            Some(crew) => {
                if let Some(zero) = shortcuts.hunt.zeros.first() {
                    crew.zero.get_or_init(|| zero.clone());
                }
                crew.lead(search, slice, self.monitor)?
            }
            None => search.run(slice, self.monitor)?,
        };
        if shortcuts.hunt.zeros.is_empty() {
            shortcuts.hunt.zeros.extend(
                search
                    .zero()
                    .or(crew.and_then(|crew| crew.zero.get()))
                    .cloned(),
            );
        }
        self.strict &= shortcuts.hunt.zeros.is_empty();
        if finished {
            self.parts.push(Part::Search(
                shortcuts.matrix.clone(),
                shortcuts.labels.to_vec(),
            ));
            return Ok(true);
        }
        (shortcuts.spent, shortcuts.slice) = (shortcuts.spent + slice, slice + slice / 2);
        if let Some(budget) = &mut self.budget {
            *budget = budget.checked_sub(slice).ok_or(Limit::Steps)?;
        }
        // The nearer the search seems to its end, the less the shortcuts get.
        let remaining =
            shortcuts.spent as f64 * (search.progress().fraction.unwrap_or(0.0).recip() - 1.0);
        let share = (remaining / 200.0).clamp(slice as f64 / 32.0, 2.0 * slice as f64) as u64;
        shortcuts.hunt.run(share / 2, self.monitor)?;
        self.strict &= shortcuts.hunt.zeros.is_empty();
        if let Some(parts) = shortcuts.fallback.take_if(|_| !self.strict) {
            self.parts.extend(parts);
            return Ok(true);
        }
        Ok(self.budget.is_none() && self.reduce(shortcuts, share)?)
    }

    /// Tries to free the best support, and then to subtract squares. Returns true if that completes the proof.
    fn reduce(&mut self, shortcuts: &mut Shortcuts<'_>, share: u64) -> Result<bool, Limit> {
        let Shortcuts {
            matrix,
            scaled,
            labels,
            hunt,
            freed,
            squares,
            credit,
            fallback,
            ..
        } = shortcuts;
        *credit += share as i64;
        if freed.0 != hunt.best_support && *credit > 0 {
            let reduction =
                free::eliminate((matrix, scaled, labels), &hunt.best_support, self.monitor)?;
            *credit -= reduction
                .as_ref()
                .map_or(0, |reduction| reduction.work as i64);
            *freed = (hunt.best_support.clone(), reduction);
        }
        if let Some(reduction) = &freed.1 {
            match self.attempt(reduction, share, fallback)? {
                Attempt::Proved => return Ok(true),
                Attempt::Failed => freed.1 = None,
                Attempt::OutOfBudget => {}
            }
        }
        let step_work = Splitting::step_work(matrix.order()) as i64;
        while *credit >= step_work && matrix.order() <= LARGEST_SQUARES {
            self.monitor.poll()?;
            *credit -= step_work;
            squares.take_if(|squares| squares.zeros != hunt.zeros.len());
            let squares = squares.get_or_insert_with(|| Squares::new(matrix, scaled, &hunt.zeros));
            squares
                .splitting
                .narrow(&hunt.best_support, hunt.best_value);
            if let Some(factor) = squares.step() {
                let reduction = squares.subtract(&factor, labels, self.monitor)?;
                let budget = 4 * reduction.work + share;
                if let Attempt::Proved = self.attempt(&reduction, budget, fallback)? {
                    return Ok(true);
                }
                *credit -= budget as i64;
            }
        }
        Ok(false)
    }

    fn attempt(
        &mut self,
        reduction: &Reduction,
        budget: u64,
        fallback: &mut Option<Vec<Part>>,
    ) -> Result<Attempt, Limit> {
        let mut inner = Prover::new(self.strict, Some(budget), self.monitor);
        inner.parts.push(Part::Step(reduction.step.clone()));
        let outcome = inner.prove(&reduction.matrix, &reduction.labels);
        self.nodes += inner.nodes;
        match outcome {
            Ok(Some(_)) if self.strict => {
                // A zero of the remainder need not be one of the matrix.
                *fallback = Some(inner.parts);
                Ok(Attempt::Failed)
            }
            Ok(_) => {
                self.parts.extend(inner.parts);
                Ok(Attempt::Proved)
            }
            Err(Stop::Violation(_) | Stop::Limit(Limit::Memory)) => Ok(Attempt::Failed),
            Err(Stop::Limit(Limit::Steps)) => Ok(Attempt::OutOfBudget),
            Err(Stop::Limit(limit)) => Err(limit),
        }
    }
}

//! Interleaves the search, the hunt and the two reductions under growing budgets, so that none can make an
//! easy matrix slow. Budgets count work, not time, which keeps every run the same.

use super::block::Block;
use super::decomposition::prove_by_blocks;
use super::hunt::Hunt;
use super::proof::Part;
use super::prover::{Prover, Zero};
use super::reductions::free::Freeing;
use super::reductions::squares::{CLEAR_VALUE, Squares};
use super::reductions::{Reduction, precise_squares};
use super::scaled::Scaled;
use super::search::SMALL_ORDER;
use super::search::cliques::UniformGraph;
use super::searcher::Searcher;
use super::semidefinite::{self, Finding};
use super::splitting::Splitting;
use super::stop::Stop;
use super::threads::Team;
use super::witness;
use crate::base::exact::triangle;
use crate::certificate::{Index, Step};
use crate::{Limit, Matrix, Progress};

/// Above this order the squares and their remainder would take more than a gigabyte.
const LARGEST_SQUARES: usize = 2000;
/// Once the squares seem hopeless, each of their steps costs so many times its work.
const HOPELESS_PRICE: i64 = 8;
/// Up to this order exact elimination proves a semidefinite matrix as quickly, with steps of format version 1.
const LARGEST_ELIMINATED: usize = 40;
/// An elimination may take this much work at once, ahead of its turns. Most need no more.
const FREEING_OVERDRAFT: u64 = 50_000_000;
/// A search that ends within this much work is not divided.
const SOLO_WORK: u64 = 3_000_000;
/// A scaled entry below this is below −1, whatever its twelve roundings were.
const SURELY_BELOW_MINUS_ONE: f64 = -1.0 - 1e-14;
/// The shortcuts get one part in so many of the work that the search seems to have left.
const REMAINING_PER_SHARE: f64 = 200.0;
/// The limits of that share, in turns of the search.
const LEAST_SHARE: f64 = 1.0 / 32.0;
const MOST_SHARE: f64 = 2.0;

/// Proves `matrix` copositive. The certificate knows its indices as `labels`, which ascend.
pub(super) fn prove(
    prover: &mut Prover<'_, '_>,
    matrix: &Matrix,
    labels: &[Index],
) -> Result<Zero, Stop> {
    prove_by_blocks(prover, matrix, labels, prove_block)
}

fn prove_block(
    prover: &mut Prover<'_, '_>,
    matrix: &Matrix,
    labels: &[Index],
) -> Result<Zero, Stop> {
    let scaled = &Scaled::new(matrix);
    let violates = |&(i, j): &(usize, usize)| scaled.row(i)[j] < SURELY_BELOW_MINUS_ONE;
    if let Some((i, j)) = triangle(matrix.order()).find(violates) {
        return Err(Stop::Violation(witness::of_pair(matrix, i, j)));
    }
    let uniform = UniformGraph::new(matrix, scaled, prover.monitor)?;
    let block = Block {
        matrix,
        scaled,
        uniform: uniform.as_ref(),
        labels,
    };
    Schedule::new(prover, block).run()
}

fn progress(search: &Searcher<'_>, team: Option<&Team>) -> Progress {
    team.map_or_else(|| search.progress(), |team| team.progress(search))
}

/// Where the proof of a block stands after somebody's turn.
#[derive(PartialEq)]
enum Turn {
    Proved,
    Open,
}

/// How an attempt on a reduced matrix ended.
#[derive(PartialEq)]
enum Attempt {
    Proved,
    Failed,
    OutOfBudget,
}

/// The search of one block, and the shortcuts beside it.
struct Schedule<'a, 'monitor, 'observer> {
    prover: &'a mut Prover<'monitor, 'observer>,
    block: Block<'a>,
    hunt: Hunt<'a>,
    /// The last support that was freed, and its elimination while that is under way.
    freed_support: Vec<usize>,
    freeing: Option<Freeing<'a>>,
    /// What that left, while only the budget has stood in the way of its proof.
    freed: Option<Reduction>,
    squares: Option<Squares<'a>>,
    /// The work that the reductions may spend. It is negative after an overrun.
    credit: i64,
    /// A proof of copositivity that says nothing about strictness.
    fallback: Option<Vec<Part>>,
    /// The work of the search's next turn, and of all its turns so far.
    slice: u64,
    spent: u64,
}

impl<'a, 'monitor, 'observer> Schedule<'a, 'monitor, 'observer> {
    fn new(prover: &'a mut Prover<'monitor, 'observer>, block: Block<'a>) -> Self {
        Self {
            prover,
            block,
            hunt: Hunt::new(block.matrix, block.scaled),
            freed_support: Vec::new(),
            freeing: None,
            freed: None,
            squares: None,
            credit: 0,
            fallback: None,
            slice: 50_000 + 20 * (block.matrix.order() as u64).pow(2),
            spent: 0,
        }
    }

    fn run(mut self) -> Result<Zero, Stop> {
        match (self.prove(), self.fallback.take()) {
            (Err(Stop::Limit(_)), Some(parts)) => {
                self.prover.parts.extend(parts);
                self.prover.strictness_open = true;
            }
            (outcome, _) => outcome?,
        }
        Ok(self.hunt.zeros.into_iter().next())
    }

    /// Searches alone, and afresh with a team if that turns out long.
    fn prove(&mut self) -> Result<(), Stop> {
        if self.block.matrix.order() > SMALL_ORDER {
            self.hunt.run(self.slice / 2, self.prover.monitor)?;
        }
        let Some(team) = self.search(None)? else {
            return Ok(());
        };
        let outcome = team.work(self.block, || self.search(Some(&team)));
        self.prover.nodes += team.helpers_nodes();
        outcome.map(drop)
    }

    /// Plays rounds until the block is proved, or until there is a team to hand it to.
    fn search(&mut self, team: Option<&Team>) -> Result<Option<Team>, Stop> {
        let mut search = Searcher::new(
            self.block,
            self.prover.strict,
            team.map(Team::division),
            self.prover.monitor,
        )?;
        let outcome = loop {
            match self.round(&mut search, team) {
                Ok(Turn::Open) if team.is_none() && self.is_worth_dividing(&search) => {
                    let (matrix, strict) = (self.block.matrix, self.prover.strict);
                    if let Some(team) = Team::gather(matrix, strict, self.prover.monitor)? {
                        break Ok(Some(team));
                    }
                }
                Ok(Turn::Open) => {}
                ended => break ended.map(|_| None),
            }
        };
        self.prover.nodes += search.progress().steps;
        if outcome.is_err() {
            self.prover.progress = progress(&search, team);
        }
        outcome
    }

    fn is_worth_dividing(&self, search: &Searcher<'_>) -> bool {
        let cluster = self.prover.monitor.cluster();
        // On its first way down, every thread would only compute and keep the same large nodes.
        let is_first_descent = search.progress().steps < self.block.matrix.order() as u64;
        let would_repeat =
            is_first_descent && cluster.is_none() && self.prover.monitor.threads() > 1;
        self.prover.budget.is_none()
            && !would_repeat
            && self.spent > cluster.map_or(SOLO_WORK, |cluster| cluster.head_start())
    }

    /// Gives each its turn.
    fn round(&mut self, search: &mut Searcher<'_>, team: Option<&Team>) -> Result<Turn, Stop> {
        let start = search.work();
        if self.advance_search(search, team)? == Turn::Proved {
            return Ok(Turn::Proved);
        }
        // A large node can take many slices.
        self.slice = self.slice.max((search.work() - start) / 2);
        let is_first_round = self.spent == 0;
        if is_first_round
            && self.block.matrix.order() > LARGEST_ELIMINATED
            && self.try_semidefinite()? == Turn::Proved
        {
            return Ok(Turn::Proved);
        }
        // The work of the whole team counts, or else each helper would shrink the shortcuts' share.
        let pace = team.map_or(1, Team::size) as f64;
        let share = self.close_slice(progress(search, team).fraction.unwrap_or(0.0), pace)?;
        self.hunt.run(share / 2, self.prover.monitor)?;
        self.note_zeros();
        if let Some(parts) = self.fallback.take_if(|_| !self.prover.strict) {
            self.prover.parts.extend(parts);
            return Ok(Turn::Proved);
        }
        // An attempt on a reduced matrix does not reduce it again.
        if self.prover.budget.is_some() {
            return Ok(Turn::Open);
        }
        self.credit += share as i64;
        match self.free_best_support(share)? {
            Turn::Proved => Ok(Turn::Proved),
            Turn::Open => Ok(self.subtract_squares(share)?),
        }
    }

    /// Once a zero is known, no bound needs to be strict.
    fn note_zeros(&mut self) {
        self.prover.strict &= self.hunt.zeros.is_empty();
    }

    fn advance_search(
        &mut self,
        search: &mut Searcher<'_>,
        team: Option<&Team>,
    ) -> Result<Turn, Stop> {
        self.note_zeros();
        if !self.prover.strict {
            search.give_up_strictness();
        }
        let finished = match team {
            Some(team) => {
                team.share_zero(self.hunt.zeros.first());
                team.lead(search, self.slice, self.prover.monitor)?
            }
            None => search.run(self.slice, self.prover.monitor)?,
        };
        if self.hunt.zeros.is_empty() {
            let zero = search.zero().or(team.and_then(Team::zero));
            self.hunt.zeros.extend(zero.cloned());
        }
        self.note_zeros();
        if !finished {
            return Ok(Turn::Open);
        }
        let Block { matrix, labels, .. } = self.block;
        self.prover
            .parts
            .push(Part::Search(matrix.clone(), labels.to_vec()));
        Ok(Turn::Proved)
    }

    /// Books the search's turn and lengthens its next. Returns the work that the shortcuts get in this round:
    /// the larger the `fraction` of the search that seems done, the less.
    fn close_slice(&mut self, fraction: f64, pace: f64) -> Result<u64, Limit> {
        let slice = self.slice;
        self.spent += slice;
        self.slice += slice / 2;
        if let Some(budget) = &mut self.prover.budget {
            *budget = budget.checked_sub(slice).ok_or(Limit::Steps)?;
        }
        let remaining = pace * self.spent as f64 * (fraction.recip() - 1.0);
        let share = (remaining / REMAINING_PER_SHARE)
            .clamp(LEAST_SHARE * slice as f64, MOST_SHARE * slice as f64);
        Ok(share as u64)
    }

    /// Proves the block if it is semidefinite. If it is singular too, strictness is left to the other methods.
    fn try_semidefinite(&mut self) -> Result<Turn, Stop> {
        let Block {
            matrix,
            scaled,
            labels,
            ..
        } = self.block;
        let basis = match semidefinite::examine(matrix, scaled, self.prover.monitor) {
            Ok(Finding::Basis(basis)) => basis,
            Ok(Finding::NearlySemidefinite) if self.prover.budget.is_none() => {
                return self.try_precise_squares();
            }
            Ok(_) | Err(Limit::Memory) => return Ok(Turn::Open),
            Err(limit) => return Err(limit.into()),
        };
        let step = Step::Semidefinite(basis.iter().map(|&i| labels[i]).collect());
        if basis.len() == matrix.order() || !self.prover.strict {
            self.prover.record(step);
            return Ok(Turn::Proved);
        }
        self.fallback = Some(vec![Part::Step(step)]);
        // The form is convex, so one descent finds a zero if there is any.
        self.hunt.complete_first_descent(self.prover.monitor)?;
        Ok(Turn::Open)
    }

    /// For a matrix that is semidefinite as far as floats can tell. Unless its least value is clear of their rounding,
    /// no other method will end soon.
    fn try_precise_squares(&mut self) -> Result<Turn, Stop> {
        self.hunt.complete_first_descent(self.prover.monitor)?;
        if self.hunt.best_value > CLEAR_VALUE || !self.hunt.zeros.is_empty() {
            return Ok(Turn::Open);
        }
        let remainder = match precise_squares::subtract(self.block, self.prover.monitor) {
            Err(Limit::Memory) => None,
            outcome => outcome?,
        };
        Ok(match remainder {
            Some(remainder) if self.attempt(&remainder, self.slice)? == Attempt::Proved => {
                Turn::Proved
            }
            _ => Turn::Open,
        })
    }

    fn free_best_support(&mut self, share: u64) -> Result<Turn, Limit> {
        match self.eliminate_best_support(share) {
            Err(Limit::Memory) => self.freeing = None,
            outcome => outcome?,
        }
        if let Some(freed) = self.freed.take() {
            match self.attempt(&freed, share)? {
                Attempt::Proved => return Ok(Turn::Proved),
                Attempt::OutOfBudget => self.freed = Some(freed),
                Attempt::Failed => {}
            }
        }
        Ok(Turn::Open)
    }

    /// Starts on a new best support, or goes on with a long elimination.
    fn eliminate_best_support(&mut self, share: u64) -> Result<(), Limit> {
        let (monitor, support) = (&mut *self.prover.monitor, self.hunt.best_support());
        let is_new = self.freed_support != support && self.credit > 0;
        if is_new {
            (self.freeing, self.freed) = (Freeing::start(self.block, &support, monitor)?, None);
            self.freed_support = support;
        }
        if let Some(freeing) = &mut self.freeing {
            self.freed = freeing.run(if is_new { FREEING_OVERDRAFT } else { share }, monitor)?;
            if is_new {
                self.credit -= freeing.work as i64;
            }
            self.freeing.take_if(|_| self.freed.is_some());
        }
        Ok(())
    }

    fn subtract_squares(&mut self, share: u64) -> Result<Turn, Limit> {
        let order = self.block.matrix.order();
        let step_work = Splitting::step_work(order) as i64;
        while self.credit >= step_work && order <= LARGEST_SQUARES {
            self.prover.monitor.poll()?;
            let squares = self
                .squares
                .get_or_insert_with(|| Squares::new(self.block, &self.hunt));
            squares.update(&self.hunt);
            self.credit -= step_work
                * if squares.is_hopeless() {
                    HOPELESS_PRICE
                } else {
                    1
                };
            if let Some(remainder) = squares.step(self.prover.monitor)? {
                let budget = 4 * remainder.work + share;
                if self.attempt(&remainder, budget)? == Attempt::Proved {
                    return Ok(Turn::Proved);
                }
                self.credit -= budget as i64;
            }
        }
        Ok(Turn::Open)
    }

    /// Tries to prove what a reduction leaves, within `budget`.
    fn attempt(&mut self, reduction: &Reduction, budget: u64) -> Result<Attempt, Limit> {
        let mut inner = Prover::new(self.prover.strict, Some(budget), self.prover.monitor);
        inner.record(reduction.step.clone());
        let outcome = prove(&mut inner, &reduction.matrix, &reduction.labels);
        self.prover.nodes += inner.nodes;
        match outcome {
            Ok(zero) if self.prover.strict && (zero.is_some() || inner.strictness_open) => {
                // The remainder is only known to be copositive, and a zero of it need not be one of the matrix.
                self.fallback = Some(inner.parts);
                Ok(Attempt::Failed)
            }
            Ok(_) => {
                self.prover.parts.extend(inner.parts);
                Ok(Attempt::Proved)
            }
            Err(Stop::Violation(_) | Stop::Limit(Limit::Memory)) => Ok(Attempt::Failed),
            Err(Stop::Limit(Limit::Steps)) => Ok(Attempt::OutOfBudget),
            Err(Stop::Limit(limit)) => Err(limit),
        }
    }
}

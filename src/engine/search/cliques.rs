//! The search for a matrix whose allowed pairs all have one scaled entry −c, such as that of Motzkin and Straus.
//!
//! On a clique of allowed pairs the matrix is (1 + c)I − cE, so only the clique's size matters. Every Schur complement
//! is of the same kind, and a node needs no numbers: it is a set of bits, bounded by a greedy colouring. A certificate
//! is written by the general search.
//!
//! P. San Segundo, D. Rodríguez-Losada and A. Jiménez, "An exact bit-parallel algorithm for the maximum clique
//! problem", Computers & Operations Research 38 (2011).

use dashu_base::SquareRoot;
use dashu_int::{IBig, UBig};

use super::division::{Branch, Division, Place, Top};
use super::ordering::smallest_last;
use super::{REPORT_WORK, SMALL_ORDER};
use crate::base::exact::{position, triangle};
use crate::base::graph::bits;
use crate::engine::lift::first_indefinite;
use crate::engine::scaled::Scaled;
use crate::engine::stop::Stop;
use crate::engine::witness;
use crate::{Graph, Limit, Matrix, Monitor, Progress, Rational};

/// Scaled entries that differ by more than this differ, whatever their twelve roundings were.
const SURELY_DIFFERENT: f64 = 1e-14;

/// The allowed pairs of such a matrix.
pub(crate) struct UniformGraph {
    /// The matrix index of each vertex. Those with many neighbours come first.
    indices: Vec<usize>,
    allowed: Graph,
    /// The size of the smallest clique on which the matrix is not definite.
    critical_size: usize,
    /// Is the matrix singular there? Then such a clique has a zero, and only a larger one violates.
    is_tie: bool,
}

impl UniformGraph {
    /// `None` if the matrix is small, or not of this kind. Floats turn most matrices away, and exact numbers accept
    /// the others.
    pub(crate) fn new(
        matrix: &Matrix,
        scaled: &Scaled,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Limit> {
        if matrix.order() <= SMALL_ORDER {
            return Ok(None);
        }
        let pairs = || triangle(scaled.order).filter(|(i, j)| i != j);
        let Some((p, q)) = pairs().find(|&(i, j)| scaled.row(i)[j] < 0.0) else {
            return Ok(None);
        };
        let fits = |entry: f64| {
            entry > 1.0 - SURELY_DIFFERENT || (entry - scaled.row(p)[q]).abs() < SURELY_DIFFERENT
        };
        if !pairs().all(|(i, j)| fits(scaled.row(i)[j])) {
            return Ok(None);
        }
        let (integers, _) = matrix.to_integers(monitor)?;
        let entry = |i: usize, j: usize| &integers[position(i, j)];
        let squared =
            |i: usize, j: usize| (IBig::from(entry(i, j).sqr()), entry(i, i) * entry(j, j));
        // c² is `top` over `bottom`.
        let (top, bottom) = squared(p, q);
        for (i, j) in pairs() {
            if j == 0 {
                monitor.poll()?;
            }
            let (square, product) = squared(i, j);
            let holds = match *entry(i, j) < IBig::ZERO {
                true => square * &bottom == product * &top,
                false => square >= product,
            };
            if !holds {
                return Ok(None);
            }
        }
        // A clique of size k is definite while (k − 1)c < 1.
        let root = UBig::try_from(&bottom / &top).map(|quotient| quotient.sqrt());
        let Some(root) = root.ok().and_then(|root| u32::try_from(root).ok()) else {
            return Ok(None);
        };
        let is_tie = top * root * root == bottom;
        let indices = smallest_last(scaled);
        Ok(Some(Self {
            allowed: Graph::from_fn(indices.len(), |a, b| {
                matrix.sign(indices[a], indices[b]).is_lt()
            }),
            indices,
            critical_size: (root as usize).saturating_add(if is_tie { 1 } else { 2 }),
            is_tie,
        }))
    }
}

/// The vertices that are joined to all the chosen ones.
#[derive(Default)]
struct Level {
    candidates: Vec<u64>,
    /// Those that the colouring left over, and how many there were.
    branches: Vec<usize>,
    planned_branches: usize,
    /// Only in the top of a divided search.
    place: Option<Place>,
}

pub(crate) struct CliqueSearch<'a> {
    matrix: &'a Matrix,
    graph: &'a UniformGraph,
    pub(crate) top: Option<Top<'a>>,
    chosen: Vec<usize>,
    /// One for each chosen vertex, and the root. Those beyond only keep their memory for reuse.
    levels: Vec<Level>,
    uncoloured: Vec<u64>,
    open: Vec<u64>,
    /// Are zeros still wanted?
    pub(crate) strict: bool,
    pub(crate) zero: Option<Vec<Rational>>,
    pub(crate) nodes: u64,
    /// About the nanoseconds spent.
    pub(crate) work: u64,
}

impl<'a> CliqueSearch<'a> {
    pub(crate) fn new(
        matrix: &'a Matrix,
        graph: &'a UniformGraph,
        strict: bool,
        division: Option<&'a Division>,
    ) -> Self {
        let mut root = Level {
            place: division.map(|_| Place::ROOT),
            ..Level::default()
        };
        bits::fill(&mut root.candidates, graph.indices.len());
        let mut search = Self {
            matrix,
            graph,
            top: division.map(Top::new),
            chosen: Vec::new(),
            levels: vec![root],
            uncoloured: Vec::new(),
            open: Vec::new(),
            strict,
            zero: None,
            nodes: 0,
            work: 0,
        };
        search.plan();
        search
    }

    /// Goes on for about `work` nanoseconds. Returns true when no branch is left.
    pub(crate) fn run(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Stop> {
        let end = self.work.saturating_add(work);
        let mut next_report = self.work + REPORT_WORK;
        while self.work < end {
            if self.work >= next_report {
                monitor.report(&self.progress())?;
                next_report = self.work + REPORT_WORK;
            }
            match self.levels[self.chosen.len()].branches.pop() {
                Some(vertex) => self.branch(vertex, monitor)?,
                None if self.chosen.pop().is_none() => return Ok(true),
                None => {}
            }
        }
        Ok(false)
    }

    pub(crate) fn progress(&self) -> Progress {
        let levels = self.levels[..self.chosen.len()].iter();
        super::progress(
            levels.map(|level| (level.planned_branches, level.branches.len())),
            self.nodes,
        )
    }

    fn branch(&mut self, vertex: usize, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let depth = self.chosen.len();
        if self.levels.len() == depth + 1 {
            self.levels.push(Level::default());
        }
        let (above, below) = self.levels.split_at_mut(depth + 1);
        let (parent, child) = (&mut above[depth], &mut below[0]);
        bits::remove(&mut parent.candidates, vertex);
        let top = self.top.as_mut().zip(parent.place);
        child.place = match top.map(|(top, place)| top.branch(place, parent.planned_branches)) {
            Some(Branch::Top(place)) => Some(place),
            Some(Branch::Subtree { is_claimed, .. }) if is_claimed => None,
            Some(Branch::Subtree { .. } | Branch::OtherGroup) => return Ok(()),
            None => None,
        };
        let common = parent
            .candidates
            .iter()
            .zip(self.graph.allowed.neighbours(vertex));
        child.candidates.clear();
        child
            .candidates
            .extend(common.map(|(left, right)| left & right));
        self.chosen.push(vertex);
        if self.chosen.len() < self.graph.critical_size {
            self.plan();
            return Ok(());
        }
        if self.zero.is_none() || bits::first(&child.candidates).is_some() {
            self.examine_clique(monitor)?;
        }
        self.chosen.pop();
        Ok(())
    }

    /// The chosen clique violates, or it has a zero. That leads to a violation if any vertex extends the clique.
    fn examine_clique(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let support: Vec<usize> = self
            .chosen
            .iter()
            .map(|&vertex| self.graph.indices[vertex])
            .collect();
        let weights = first_indefinite(&self.matrix.principal(&support), &mut self.work, monitor)?;
        let weights = weights.expect("the matrix is not definite on a clique of this size");
        let x = witness::padded(self.matrix.order(), &support, weights);
        self.zero = Some(witness::require_zero(self.matrix, x)?);
        Ok(())
    }

    /// Takes as many colour classes as cannot complete a clique that is wanted, and branches on the other candidates.
    fn plan(&mut self) {
        let level = &mut self.levels[self.chosen.len()];
        // The top of a divided search must come out the same whatever a member knows.
        let top = self.top.as_mut().zip(level.place);
        let strict = match &top {
            Some((top, _)) => top.is_strict(),
            None => self.strict && self.zero.is_none(),
        };
        let classes = self.graph.critical_size
            - self.chosen.len()
            - usize::from(strict || !self.graph.is_tie);
        self.uncoloured.clone_from(&level.candidates);
        let mut coloured = 0;
        for _ in 0..classes {
            self.open.clone_from(&self.uncoloured);
            let size = take_class(&self.graph.allowed, &mut self.open, &mut self.uncoloured);
            if size == 0 {
                break;
            }
            coloured += size;
        }
        level.branches.clear();
        level.branches.extend(bits::members(&self.uncoloured));
        level.planned_branches = level.branches.len();
        if let Some((top, place)) = top {
            let slots = bits::members(&level.candidates).chain(level.branches.iter().copied());
            let words = slots.map(|slot| self.graph.indices[slot]);
            top.note_plan(place, words.chain([level.planned_branches, classes]));
        }
        self.nodes += 1;
        self.work += (50 + coloured * (8 + self.open.len())) as u64;
    }
}

/// Removes a greedy stable set within `open` from `uncoloured`, and returns its size.
fn take_class(graph: &Graph, open: &mut [u64], uncoloured: &mut [u64]) -> usize {
    let mut size = 0;
    for word in 0..open.len() {
        let mut current = open[word];
        while current != 0 {
            let bit = current.trailing_zeros() as usize;
            let neighbours = &graph.neighbours(64 * word + bit)[word..];
            uncoloured[word] &= !(1 << bit);
            current &= (current - 1) & !neighbours[0];
            bits::subtract(&mut open[word + 1..], &neighbours[1..]);
            size += 1;
        }
    }
    size
}

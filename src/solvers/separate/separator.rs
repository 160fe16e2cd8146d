//! Runs the families on a matrix of floats, and proves the deepest of what they propose.

use nalgebra::DMatrix;

use super::SeparateMethod::{self, *};
use super::blocks::{self, Structure};
use super::candidate::{Candidate, Cut, Reader};
use super::covering::Covering;
use super::projection::Projector;
use super::target::Target;
use super::{conic, deepest, doubly_nonnegative, five, perron, subgraphs};
use crate::cones::partition::Bisection;
use crate::{Error, Limit, Monitor, Progress};

/// The largest order, and that of the methods that solve for every entry of the cut.
const MAX_ORDER: usize = 500;
const MAX_PROJECTION_ORDER: usize = 30;
const MAX_DEEPEST_ORDER: usize = 40;
const MAX_AUTO_DEEPEST_ORDER: usize = 20;
/// The engine has to prove a cut on all the indices.
const MAX_COVERED_ORDER: usize = 40;
/// The sets of five that get a semidefinite program or a search for angles.
const MAX_COSTLY_SETS: usize = 60;
/// The sum of the cubed orders of the pieces in one call's block structures. The first structure is always tried.
const MAX_PIECE_WORK: usize = 100_000;
/// The candidates of one family that may fail their proof before the shallower ones are given up.
const MAX_FAILURES: usize = 8;
/// `Auto` goes on to its next stage unless it has a cut this deep.
const DEEP: f64 = -2e-3;

/// The families that need no conic program.
const CHEAP: &[SeparateMethod] = &[Horn, HoffmanPereira, TriangleFree, Clique];
const COSTLY: &[SeparateMethod] = &[Conic, BurerDong, Colouring, Blocks];

/// Cuts off one matrix after another.
pub(crate) struct Separator {
    method: SeparateMethod,
    reader: Reader,
    /// The most cuts that one family may add in a call.
    count: usize,
    random: fastrand::Rng,
    projector: Projector,
}

/// One call's matrix, and what is known of it.
struct Analysis {
    target: Target,
    sets: Option<Vec<five::Five>>,
}

impl Separator {
    /// Refuses a method that cannot cut off matrices of floats of this order.
    pub(crate) fn check(method: SeparateMethod, order: usize) -> Result<(), Error> {
        let (largest, advice) = match method {
            BermanXu => {
                return Err(Error::new(
                    "berman-xu tests one exact matrix; for rounds of cuts take conic",
                ));
            }
            ProjectionWeight | ProjectionObjective | ProjectionMixed => {
                (MAX_PROJECTION_ORDER, "try auto")
            }
            Deepest => (MAX_DEEPEST_ORDER, "try auto"),
            _ => (
                MAX_ORDER,
                "separate a principal submatrix, or take the job's default method",
            ),
        };
        if order > largest {
            return Err(Error::new(format!(
                "the cuts of {method} need an order up to {largest}, not {order}; {advice}"
            )));
        }
        Ok(())
    }

    pub(crate) fn new(
        method: SeparateMethod,
        order: usize,
        reader: Reader,
        count: usize,
    ) -> Result<Self, Error> {
        Self::check(method, order)?;
        Ok(Self {
            method,
            reader,
            count,
            random: fastrand::Rng::with_seed(1),
            projector: Projector::new(order),
        })
    }

    pub(crate) fn bisections(&self) -> &[Bisection] {
        &self.projector.bisections
    }

    /// Adds proved cuts to `cuts`, where they stay if a limit is reached.
    pub(crate) fn cut(
        &mut self,
        matrix: &DMatrix<f64>,
        cuts: &mut Vec<Cut>,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let last: &[_] = if matrix.nrows() <= MAX_AUTO_DEEPEST_ORDER {
            &[Deepest]
        } else {
            &[]
        };
        let stages = match (self.method, self.reader) {
            (Auto, Reader::Person) => vec![[&[DoublyNonnegative], CHEAP, COSTLY, last].concat()],
            (Auto, Reader::Solver) => vec![CHEAP.to_vec(), COSTLY.to_vec(), last.to_vec()],
            (method, _) => vec![vec![method]],
        };
        let mut analysis = Analysis {
            target: Target::new(matrix),
            sets: None,
        };
        for stage in stages {
            for method in stage {
                let progress = Progress::new("separating", cuts.len() as u64);
                monitor.report(&progress)?;
                let monitor = &mut monitor.inner(progress);
                let candidates = self.propose(method, &mut analysis, monitor)?;
                self.prove(candidates, &analysis.target, cuts, monitor)?;
            }
            if cuts.iter().any(|cut| cut.depth < DEEP) {
                break;
            }
        }
        Ok(())
    }

    /// Adds the cut on a structure that holds every index, which the samples of [`Self::cut`] can miss.
    pub(super) fn cut_whole(
        &self,
        matrix: &DMatrix<f64>,
        Covering { structure, cliques }: &Covering,
        cuts: &mut Vec<Cut>,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        if matrix.nrows() > MAX_COVERED_ORDER {
            return Ok(());
        }
        let (target, support) = (Target::new(matrix), structure.blocks.concat());
        let places = |clique: &Vec<usize>| {
            (0..support.len())
                .filter(|&place| clique.contains(&support[place]))
                .collect()
        };
        let pieces: Vec<Vec<usize>> = cliques.iter().map(places).collect();
        let candidate = conic::completed_cut(&target, structure, &pieces, monitor)?;
        self.prove(Vec::from_iter(candidate), &target, cuts, monitor)
    }

    fn propose(
        &mut self,
        method: SeparateMethod,
        Analysis { target, sets }: &mut Analysis,
        monitor: &mut Monitor,
    ) -> Result<Vec<Candidate>, Limit> {
        if sets.is_none() && matches!(method, Horn | Perron | Conic | BurerDong) {
            *sets = Some(five::sets(target, &mut self.random, monitor)?);
        }
        let sets = sets.iter().flatten().copied();
        match method {
            Auto | BermanXu => Ok(Vec::new()),
            Deepest => deepest::cuts(target, monitor),
            DoublyNonnegative => Ok(doubly_nonnegative::candidates(target)),
            Horn => gather(sets, monitor, |set, _| Ok(five::horn_cuts(target, set))),
            Perron => gather(sets.take(MAX_COSTLY_SETS), monitor, |set, _| {
                Ok(perron::cuts(target, set))
            }),
            BurerDong => gather(sets.take(MAX_COSTLY_SETS), monitor, |set, monitor| {
                conic::burer_dong_cut(target, set, monitor)
            }),
            Conic => {
                let structures = sets.filter_map(|set| blocks::around_zero(target, set));
                completed_cuts(target, structures.take(MAX_COSTLY_SETS), monitor)
            }
            Blocks | Colouring => {
                let structures = blocks::structures(target, method, &mut self.random, monitor)?;
                completed_cuts(target, structures.into_iter(), monitor)
            }
            ProjectionWeight | ProjectionObjective | ProjectionMixed => {
                Ok(Vec::from_iter(self.projector.cut(target, method, monitor)?))
            }
            TriangleFree | HoffmanPereira | Subgraph => {
                subgraphs::triangle_free_cuts(target, method, monitor)
            }
            Clique => subgraphs::clique_cuts(target, monitor),
        }
    }

    fn prove(
        &self,
        candidates: Vec<Candidate>,
        target: &Target,
        cuts: &mut Vec<Cut>,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        // A solver's point is no more accurate than its tolerance, and an exact matrix than its floats.
        let noise = if self.reader == Reader::Solver {
            -1e-8
        } else {
            -1e-14
        };
        let ranked = candidates
            .into_iter()
            .map(|candidate| (candidate.depth(target), candidate));
        let mut ranked: Vec<_> = ranked.filter(|(depth, _)| *depth < noise).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut proved, mut failures) = (0, 0);
        for (_, candidate) in ranked {
            if proved == self.count || failures == MAX_FAILURES {
                break;
            }
            monitor.poll()?;
            match candidate.prove(target, self.reader, monitor)? {
                Some(cut) => {
                    proved += 1;
                    if !cuts.iter().any(|known| cut.repeats(known)) {
                        cuts.push(cut);
                    }
                }
                None => failures += 1,
            }
        }
        Ok(())
    }
}

fn gather<Item, Found: IntoIterator<Item = Candidate>>(
    items: impl Iterator<Item = Item>,
    monitor: &mut Monitor,
    mut propose: impl FnMut(Item, &mut Monitor) -> Result<Found, Limit>,
) -> Result<Vec<Candidate>, Limit> {
    let mut candidates = Vec::new();
    for (steps, item) in (0..).zip(items) {
        monitor.report(&Progress::new("trying structures", steps))?;
        candidates.extend(propose(item, monitor)?);
    }
    Ok(candidates)
}

fn completed_cuts(
    target: &Target,
    structures: impl Iterator<Item = Structure>,
    monitor: &mut Monitor,
) -> Result<Vec<Candidate>, Limit> {
    let mut work = 0;
    let affordable = structures.take_while(|structure| {
        let has_room = work < MAX_PIECE_WORK;
        work += structure
            .pieces()
            .iter()
            .map(|piece| piece.len().pow(3))
            .sum::<usize>();
        has_room
    });
    gather(affordable, monitor, |structure, monitor| {
        conic::completed_cut(target, &structure, &structure.pieces(), monitor)
    })
}

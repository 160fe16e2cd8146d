//! The depth-first search for a critical set. It can pause, and it mirrors the checker's stack of goals.

pub(super) mod cliques;
pub(super) mod division;
#[cfg(test)]
mod filter_tests;
pub(crate) mod kernel_speed;
mod modular;
mod ordering;
mod path;
mod plan;
pub(super) mod recorder;

use super::bounds::safe_set::Rule;
use super::bounds::spn::SpnBound;
use super::scaled::Scaled;
use super::stop::Stop;
use crate::base::graph::bits;
use crate::certificate::{Index, Step};
use crate::{Matrix, Monitor, Progress, Rational};
use division::{Branch, Division, Place, Top};
use ordering::smallest_last;
use path::Path;
use plan::{Breadth, Goal, Plan, Planner};
use recorder::{Record, Recorder};

/// Up to this order the search alone is faster than any preparation.
pub(super) const SMALL_ORDER: usize = 8;
/// Above this depth a plan decides over so much work that it tries every bound.
const THOROUGH_DEPTH: usize = 2;
/// The work between two reports to the monitor.
const REPORT_WORK: u64 = 200_000;

/// For the `path` above the current node: at each node, the branches that were planned and those not yet begun.
fn progress(path: impl Iterator<Item = (usize, usize)>, nodes: u64) -> Progress {
    let (mut fraction, mut share) = (0.0, 1.0);
    for (planned, waiting) in path {
        share /= planned as f64;
        fraction += share * (planned - waiting - 1) as f64;
    }
    Progress {
        fraction: Some(fraction),
        ..Progress::new("searching", nodes)
    }
}

/// What is left to do at one node.
#[derive(Default)]
struct Agenda {
    /// The candidates of each open goal, as sets of slots. The last one is current.
    goals: Vec<u64>,
    planned: bool,
    plan: Plan,
    /// The number of branches in the current plan, for the estimate of progress.
    planned_branches: usize,
    /// The work that had been done when the current goal was planned, or last tried by the SPN bound.
    mark: u64,
    /// Only in the top of a divided search.
    place: Option<Place>,
}

pub(super) struct SupportSearch<'a> {
    path: Path<'a>,
    agendas: Vec<Agenda>,
    planner: Planner,
    spn_bound: SpnBound,
    pub(super) top: Option<Top<'a>>,
    /// Must the bounds hold strictly? Not once a zero is known.
    pub(super) strict: bool,
    pub(super) nodes: u64,
    pub(super) recorder: Option<Recorder<'a>>,
    slots: Vec<usize>,
}

impl<'a> SupportSearch<'a> {
    /// The matrix must have a positive diagonal.
    pub(super) fn new(
        matrix: &'a Matrix,
        scaled: &Scaled,
        strict: bool,
        division: Option<&'a Division>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        let path = Path::new(matrix, scaled, smallest_last(scaled), monitor)?;
        let (agendas, slots) = (Vec::new(), Vec::new());
        let mut search = Self {
            path,
            agendas,
            planner: Planner::default(),
            spn_bound: SpnBound::new(),
            top: division.map(Top::new),
            strict,
            nodes: 0,
            recorder: None,
            slots,
        };
        search.enter(division.map(|_| Place::ROOT));
        Ok(search)
    }

    /// The first zero of the form that the search has met.
    pub(super) fn zero(&self) -> Option<&Vec<Rational>> {
        self.path.zero.as_ref()
    }

    /// About the nanoseconds spent.
    pub(super) fn work(&self) -> u64 {
        self.path.work
    }

    /// Keeps a strict search strict from here on, whatever zeros it meets. Returns those met since the last call.
    pub(super) fn list_zeros(&mut self) -> Vec<Vec<Rational>> {
        self.path.zero = None;
        self.path.listed.replace(Vec::new()).unwrap_or_default()
    }

    /// Goes on for about `work` nanoseconds. Returns true when no goal is left.
    pub(super) fn run(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Stop> {
        let end = self.path.work.saturating_add(work);
        let mut next_report = self.path.work + REPORT_WORK;
        while self.path.work < end {
            if self.path.work >= next_report {
                monitor.report(&self.progress())?;
                next_report = self.path.work + REPORT_WORK;
            }
            let agenda = &mut self.agendas[self.path.depth];
            if self.path.is_unsettled {
                self.path.settle(monitor)?;
            } else if agenda.goals.is_empty() {
                let Some(parent) = self.path.depth.checked_sub(1) else {
                    return Ok(true);
                };
                self.path.depth = parent;
                self.try_spn_bound(monitor)?;
            } else if !agenda.planned {
                self.plan(monitor)?;
            } else if let Some(pivot) = agenda.plan.branches.pop() {
                self.branch(pivot, monitor)?;
            } else {
                self.close();
            }
        }
        Ok(false)
    }

    pub(super) fn progress(&self) -> Progress {
        let agendas = self.agendas[..self.path.depth].iter();
        progress(
            agendas.map(|agenda| (agenda.planned_branches, agenda.plan.branches.len())),
            self.nodes,
        )
    }

    fn enter(&mut self, place: Option<Place>) {
        if self.agendas.len() == self.path.depth {
            self.agendas.push(Agenda::default());
        }
        let agenda = &mut self.agendas[self.path.depth];
        bits::fill(&mut agenda.goals, self.path.node().size());
        (agenda.planned, agenda.place) = (false, place);
        self.nodes += 1;
    }

    /// Where the current goal starts in the node's list of goals.
    fn current(&self) -> usize {
        self.agendas[self.path.depth].goals.len() - bits::words_for(self.path.node().size())
    }

    /// Drops the candidates with no negative neighbour, splits off one component and bounds it.
    fn plan(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let mut start = self.current();
        let (node, agenda) = (self.path.node(), &mut self.agendas[self.path.depth]);
        let mut record = |step: fn(Vec<Index>) -> Step, slots: &[usize]| {
            if let Some(Recorder { labels, records }) = &mut self.recorder {
                let named = slots.iter().map(|&slot| labels[node.indices[slot]]);
                records.push(Record::Step(step(named.collect()), node.depth));
            }
        };
        let live = &mut agenda.goals[start..];
        self.slots.clear();
        self.slots.extend(bits::members(live).filter(|&slot| {
            bits::common(node.negative.neighbours(slot), live)
                .next()
                .is_none()
        }));
        if !self.slots.is_empty() {
            self.slots.iter().for_each(|&slot| bits::remove(live, slot));
            record(Step::Drop, &self.slots);
        }
        node.negative.take_component(live, &mut self.slots);
        if self.slots.is_empty() {
            agenda.goals.truncate(start);
            return Ok(());
        }
        if bits::first(live).is_some() {
            record(Step::Split, &self.slots);
            let words = live.len();
            start += words;
            agenda.goals.resize(start + words, 0);
        }
        let live = &mut agenda.goals[start..];
        self.slots.iter().for_each(|&slot| bits::insert(live, slot));

        let top = self.top.as_mut().zip(agenda.place);
        let goal = Goal {
            candidates: live,
            strict: match &top {
                Some((top, _)) => top.is_strict(),
                None => self.strict && self.path.zero.is_none(),
            },
            breadth: if top.is_some() || self.path.depth < THOROUGH_DEPTH {
                Breadth::EveryBound
            } else {
                Breadth::RecentWinners
            },
        };
        self.planner
            .plan(&mut self.path, goal, &mut agenda.plan, monitor)?;
        (agenda.planned, agenda.planned_branches, agenda.mark) =
            (true, agenda.plan.branches.len(), self.path.work);
        if let Some((top, place)) = top {
            let (node, plan) = (self.path.node(), &agenda.plan);
            let slots = bits::members(live).chain(plan.branches.iter().copied());
            let words = slots.map(|slot| node.indices[slot]);
            top.note_plan(place, words.chain([plan.branches.len(), node.depth]));
        }
        Ok(())
    }

    fn branch(&mut self, pivot: usize, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        if let Some(Recorder { labels, records }) = &mut self.recorder {
            let step = Step::Branch(labels[self.path.node().indices[pivot]]);
            records.push(Record::Step(step, self.path.depth));
        }
        let start = self.current();
        let agenda = &mut self.agendas[self.path.depth];
        let live = &mut agenda.goals[start..];
        bits::remove(live, pivot);
        let top = self.top.as_mut().zip(agenda.place);
        let place = match top.map(|(top, parent)| top.branch(parent, agenda.planned_branches)) {
            None => None,
            Some(Branch::Top(place)) => Some(place),
            Some(Branch::OtherGroup) => return Ok(()),
            Some(Branch::Subtree { number, is_claimed }) => {
                if let Some(recorder) = &mut self.recorder {
                    recorder.records.push(Record::Subtree {
                        number,
                        depth: self.path.depth,
                        is_claimed,
                    });
                }
                if !is_claimed {
                    return Ok(());
                }
                None
            }
        };
        // The top of a divided search must come out the same whatever a member knows.
        let lenient = place.is_none() && !(self.strict && self.path.zero.is_none());
        self.path.descend(pivot, live, lenient, monitor)?;
        self.enter(place);
        Ok(())
    }

    /// Closes the current goal at once if its branches have proved costly and the SPN bound holds.
    fn try_spn_bound(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let start = self.current();
        let (node, agenda) = (self.path.node(), &mut self.agendas[self.path.depth]);
        let live = &agenda.goals[start..];
        if agenda.plan.branches.is_empty()
            || agenda.place.is_some()
            || !self
                .spn_bound
                .is_due(bits::count(live), self.path.work - agenda.mark)
        {
            return Ok(());
        }
        agenda.mark = self.path.work;
        let mut slots: Vec<usize> = bits::members(live).collect();
        slots.sort_unstable_by_key(|&slot| node.indices[slot]);
        if let Some(rows) = self.spn_bound.find(node, &slots, monitor)? {
            if let Some(recorder) = &mut self.recorder {
                recorder
                    .records
                    .push(Record::Step(Step::Below(rows), node.depth));
            }
            agenda.goals.truncate(start);
            agenda.planned = false;
        }
        Ok(())
    }

    fn close(&mut self) {
        let start = self.current();
        let agenda = &mut self.agendas[self.path.depth];
        if let Some(Recorder { labels, records }) = &mut self.recorder
            && !agenda.plan.safe.members.is_empty()
        {
            let (safe, indices) = (&agenda.plan.safe, &self.path.node().indices);
            let named = |slots: &[usize]| slots.iter().map(|&slot| labels[indices[slot]]).collect();
            let step = match safe.rule {
                Rule::Row(row) => Step::Row(labels[self.path.chosen(row)]),
                Rule::Colouring => Step::Colouring(safe.classes().map(named).collect()),
                Rule::Eliminate => Step::Eliminate(safe.classes().map(named).collect()),
                Rule::Definite => Step::Definite(named(&safe.members)),
            };
            records.push(Record::Step(step, self.path.depth));
        }
        agenda.goals.truncate(start);
        agenda.planned = false;
    }
}

//! Runs a search again, and writes its steps in their order, on all threads or on a cluster.
//!
//! Every thread walks the top of the tree, as in any divided search. The lead writes the top's steps, and between
//! them the text of each subtree, whoever has searched it.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use super::scaled::Scaled;
use super::search::SupportSearch;
use super::search::division::Division;
use super::search::recorder::{Record, Recorder};
use super::searcher::Searcher;
use super::shares::{DividedSearch, Outcome, Shares};
use super::stop::Stop;
use crate::base::cluster::Cluster;
use crate::base::exact::integers::check_bytes;
use crate::base::monitor::Share;
use crate::base::parallel::{PATIENCE, beside};
use crate::certificate::{Index, Lines, Step, StepSink};
use crate::{CertificateError, Limit, Matrix, Monitor, Progress};

/// The work of a search between two writings of its steps.
const FLUSH_WORK: u64 = 1_000_000;
/// A search that ends within this much work is not divided, so a short proof is the same on any number of threads.
const UNDIVIDED_WORK: u64 = 10_000_000;

/// A search that is known to succeed.
pub(super) struct Replay<'a> {
    pub(super) matrix: &'a Matrix,
    /// The certificate's name for each index.
    pub(super) labels: &'a [Index],
    pub(super) strict: bool,
}

impl Replay<'_> {
    pub(super) fn write(
        &self,
        sink: StepSink<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let monitor = &mut monitor.translated(|progress| Progress {
            stage: "writing the proof",
            ..progress.clone()
        });
        let (scaled, board) = (Scaled::new(self.matrix), Board::default());
        let mut alone = Member::new(self, &scaled, None, &board, monitor)?;
        if let Some(cluster) = monitor.cluster() {
            if alone.advance(cluster.head_start(), monitor)? {
                return alone.lead(sink, monitor);
            }
            return self.join_shares(cluster, &scaled, sink, monitor);
        }
        let whole = Share { index: 0, count: 1 };
        let division = Division::new(self.strict, whole, monitor.threads());
        if division.is_none() || alone.advance(UNDIVIDED_WORK, monitor)? {
            return alone.lead(sink, monitor);
        }
        drop(alone);
        let dismissed = Arc::new(AtomicBool::new(false));
        let help = || {
            let monitor = &mut Monitor::default().with_cancel_flag(dismissed.clone());
            let member = Member::new(self, &scaled, division.as_ref(), &board, monitor);
            if let Err(error) = member.and_then(|mut member| member.help(monitor)) {
                board.failure.get_or_init(|| error);
            }
        };
        beside(monitor.threads() - 1, help, || {
            let member = Member::new(self, &scaled, division.as_ref(), &board, monitor);
            let outcome = member
                .map_err(Into::into)
                .and_then(|member| member.lead(sink, monitor));
            dismissed.store(true, Relaxed);
            outcome
        })
    }

    /// Writes the top's steps, and between them the subtrees that the cluster has written down.
    fn join_shares(
        &self,
        cluster: Arc<dyn Cluster>,
        scaled: &Scaled,
        sink: StepSink<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let shares = Shares::start(cluster, self.matrix, self.strict, Some(self.labels))?;
        let division = Division::of_cluster(self.strict, None, shares.count());
        let board = Board::default();
        let mut lead = Member::new(self, scaled, Some(&division), &board, monitor)?;
        while !lead.advance(FLUSH_WORK, monitor)? {}
        let top = lead.search.top.as_ref().expect("it was given a division");
        while !shares.wait(top, u64::MAX, monitor)? {}
        for (top, number) in &lead.waiting {
            monitor.poll()?;
            sink(top)?;
            sink(&shares.subtree(*number)?)?;
        }
        Ok(sink(&lead.top)?)
    }
}

/// How a share ended, as JSON, and the steps of each of its subtrees by number, if they were asked for.
pub type SearchedShare = (String, Vec<(u64, Vec<u8>)>);

/// Searches one share for a [`Cluster`].
///
/// # Errors
///
/// The monitor has stopped it.
pub fn search_share(
    search: &DividedSearch,
    index: u64,
    monitor: &mut Monitor<'_>,
) -> Result<SearchedShare, Limit> {
    let block = search.block(monitor)?;
    let division = Division::of_cluster(search.strict, Some(index), search.shares);
    let board = Board::default();
    let mut run = || {
        // Only the general search can write its steps down.
        if search.labels.is_none() {
            let mut searcher = Searcher::new(block, search.strict, Some(&division), monitor)?;
            while !searcher.run(u64::MAX, monitor)? {}
            return Ok(searcher);
        }
        let replay = Replay {
            matrix: block.matrix,
            labels: block.labels,
            strict: search.strict,
        };
        let mut member = Member::new(&replay, block.scaled, Some(&division), &board, monitor)?;
        member.help(monitor)?;
        Ok(Searcher::Supports(member.search))
    };
    let searched = run().map(|searcher| Outcome::Searched {
        index,
        top: searcher.top().map_or(0, |top| top.digest(index)),
        nodes: searcher.progress().steps,
        zero: searcher.zero().cloned(),
    });
    let outcome = match searched {
        Ok(outcome) => outcome,
        Err(Stop::Violation(x)) => Outcome::Violation(x),
        Err(Stop::Limit(Limit::Memory)) => Outcome::OutOfMemory,
        Err(Stop::Limit(limit)) => return Err(limit),
    };
    let subtrees = std::mem::take(&mut *board.finished()).into_iter();
    let subtrees = subtrees.map(|(number, lines)| (number, lines.into()));
    let outcome = serde_json::to_string(&outcome).expect("a string takes every outcome");
    Ok((outcome, subtrees.collect()))
}

impl From<Stop> for CertificateError {
    fn from(stop: Stop) -> Self {
        (&stop).into()
    }
}

impl From<&Stop> for CertificateError {
    fn from(stop: &Stop) -> Self {
        match stop {
            Stop::Limit(limit) => Self::Stopped(*limit),
            Stop::Violation(_) => Self::Unavailable,
        }
    }
}

/// What the threads share.
#[derive(Default)]
struct Board {
    /// The subtrees that are searched and not yet written.
    finished: Mutex<BTreeMap<u64, Lines>>,
    failure: OnceLock<Stop>,
}

impl Board {
    fn finished(&self) -> MutexGuard<'_, BTreeMap<u64, Lines>> {
        self.finished
            .lock()
            .expect("no code panics while it holds this lock")
    }
}

/// One thread's search, and the steps that it has not yet passed on.
struct Member<'a> {
    search: SupportSearch<'a>,
    board: &'a Board,
    /// Steps of the top, each followed by the subtree with this number.
    waiting: VecDeque<(Lines, u64)>,
    /// The steps of the top since the last subtree.
    top: Lines,
    /// The subtree that it is searching: its number, the depth of its branch, and its steps.
    subtree: Option<(u64, usize, Lines)>,
}

impl<'a> Member<'a> {
    fn new(
        replay: &Replay<'a>,
        scaled: &'a Scaled,
        division: Option<&'a Division>,
        board: &'a Board,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        let mut search =
            SupportSearch::new(replay.matrix, scaled, replay.strict, division, monitor)?;
        search.recorder = Some(Recorder {
            labels: replay.labels,
            records: vec![Record::Step(Step::Search, 0)],
        });
        Ok(Self {
            search,
            board,
            waiting: VecDeque::new(),
            top: Lines::default(),
            subtree: None,
        })
    }

    fn lead(
        mut self,
        sink: StepSink<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        loop {
            let is_searched = self.advance(FLUSH_WORK, monitor)?;
            while let Some((top, number)) = self.waiting.front() {
                let Some(subtree) = self.board.finished().remove(number) else {
                    break;
                };
                sink(top).and_then(|()| sink(&subtree))?;
                self.waiting.pop_front();
            }
            if self.waiting.is_empty() {
                sink(&std::mem::take(&mut self.top))?;
            }
            if let Some(failure) = self.board.failure.get() {
                return Err(failure.into());
            }
            match (is_searched, self.waiting.is_empty()) {
                (true, true) => return Ok(()),
                (true, false) => std::thread::sleep(PATIENCE),
                (false, _) => {}
            }
            monitor.report(&self.search.progress())?;
        }
    }

    fn help(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        while !self.advance(FLUSH_WORK, monitor)? {
            self.waiting.clear();
        }
        Ok(())
    }

    /// Searches on, and sorts the new steps. Returns true when its part of the search has ended.
    fn advance(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Stop> {
        let has_ended = self.search.run(work, monitor)?;
        let records = self
            .search
            .recorder
            .as_mut()
            .map(|recorder| std::mem::take(&mut recorder.records));
        for record in records.into_iter().flatten() {
            match (record, &mut self.subtree) {
                (Record::Step(step, depth), Some((_, above, lines))) if depth > *above => {
                    lines.push(&step, depth)
                }
                (Record::Step(step, depth), _) => {
                    self.hand_in();
                    self.top.push(&step, depth);
                }
                (
                    Record::Subtree {
                        number,
                        depth,
                        is_claimed,
                    },
                    _,
                ) => {
                    self.waiting
                        .push_back((std::mem::take(&mut self.top), number));
                    self.subtree = is_claimed.then(|| (number, depth, Lines::default()));
                }
            }
        }
        if has_ended {
            self.hand_in();
        }
        check_bytes(self.subtree.as_ref().map_or(0, |(.., lines)| lines.bytes()))?;
        Ok(has_ended)
    }

    fn hand_in(&mut self) {
        if let Some((number, _, lines)) = self.subtree.take() {
            self.board.finished().insert(number, lines);
        }
    }
}

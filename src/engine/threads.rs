//! Several threads, or a cluster, on one search. The lead also runs the schedule, and the helpers only search.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, RwLock};

use super::block::Block;
use super::search::division::Division;
use super::searcher::Searcher;
use super::shares::Shares;
use super::stop::Stop;
use crate::base::parallel::{PATIENCE, beside};
use crate::{Limit, Matrix, Monitor, Progress, Rational};

/// The work between two looks at what the others have found.
const MEETING_WORK: u64 = 200_000;

pub(super) struct Team {
    division: Division,
    helpers: usize,
    /// In place of helpers.
    shares: Option<Shares>,
    /// Each helper holds this for reading while it may have a subtree unfinished.
    busy: RwLock<()>,
    dismissed: Arc<AtomicBool>,
    /// What stopped a helper first.
    failure: Mutex<Option<Stop>>,
    zero: OnceLock<Vec<Rational>>,
    helpers_nodes: AtomicU64,
}

impl Team {
    /// `None` if the monitor has no threads, cluster or share. A share is used up: after one divided search the
    /// workers may know different zeros, and would no longer plan alike.
    pub(super) fn gather(
        matrix: &Matrix,
        strict: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Limit> {
        let Some(cluster) = monitor.cluster() else {
            let division = Division::new(strict, monitor.take_share(), monitor.threads());
            return Ok(division.map(|division| Self::new(division, monitor.threads() - 1, None)));
        };
        let shares = Shares::start(cluster, matrix, strict, None)?;
        let division = Division::of_cluster(strict, None, shares.count());
        Ok(Some(Self::new(division, 0, Some(shares))))
    }

    fn new(division: Division, helpers: usize, shares: Option<Shares>) -> Self {
        Self {
            division,
            helpers,
            shares,
            busy: RwLock::default(),
            dismissed: Arc::default(),
            failure: Mutex::default(),
            zero: OnceLock::new(),
            helpers_nodes: AtomicU64::new(0),
        }
    }

    /// The number of threads.
    pub(super) fn size(&self) -> usize {
        self.helpers + 1
    }

    pub(super) fn division(&self) -> &Division {
        &self.division
    }

    /// The first zero of the form that any member has met.
    pub(super) fn zero(&self) -> Option<&Vec<Rational>> {
        self.zero.get()
    }

    pub(super) fn share_zero(&self, zero: Option<&Vec<Rational>>) {
        if let Some(zero) = zero {
            self.zero.get_or_init(|| zero.clone());
        }
    }

    pub(super) fn helpers_nodes(&self) -> u64 {
        self.helpers_nodes.load(Relaxed) + self.shares().map_or(0, Shares::nodes)
    }

    pub(super) fn progress(&self, lead: &Searcher<'_>) -> Progress {
        self.shares()
            .map_or_else(|| lead.progress(), Shares::progress)
    }

    fn shares(&self) -> Option<&Shares> {
        self.shares
            .as_ref()
            .filter(|_| cfg!(not(target_arch = "wasm32")))
    }

    /// Runs `lead` on this thread while the helpers search, and then dismisses them.
    pub(super) fn work<T>(&self, block: Block<'_>, lead: impl FnOnce() -> T) -> T {
        let help = || {
            let _busy = self.busy.read();
            if let (Err(stop), Ok(mut failure)) = (self.help(block), self.failure.lock()) {
                failure.get_or_insert(stop);
            }
        };
        beside(self.helpers, help, || {
            let outcome = lead();
            self.dismissed.store(true, Relaxed);
            outcome
        })
    }

    /// A helper's whole work.
    fn help(&self, block: Block<'_>) -> Result<(), Stop> {
        let monitor = &mut Monitor::default().with_cancel_flag(self.dismissed.clone());
        let (strict, division) = (self.division.strict, Some(&self.division));
        let mut search = Searcher::new(block, strict, division, monitor)?;
        let outcome = loop {
            match self.search_and_meet(&mut search, monitor) {
                Ok(false) => {}
                ended => break ended.map(drop),
            }
        };
        self.helpers_nodes
            .fetch_add(search.progress().steps, Relaxed);
        outcome
    }

    /// The lead's turn: as [`Searcher::run`], and the search is finished only once every helper is.
    pub(super) fn lead(
        &self,
        search: &mut Searcher<'_>,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Stop> {
        // One large node can take many times the work between two meetings.
        let end = search.work() + work;
        while search.work() < end {
            let finished = self.search_and_meet(search, monitor)?;
            self.check_helpers()?;
            if finished && let Some((shares, top)) = self.shares().zip(search.top()) {
                let is_complete = shares.wait(top, work, monitor)?;
                self.share_zero(shares.zero().as_ref());
                return Ok(is_complete);
            }
            if finished {
                return self.wait_for_helpers(search, monitor).map(|()| true);
            }
        }
        Ok(false)
    }

    fn wait_for_helpers(
        &self,
        search: &Searcher<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        while self.busy.try_write().is_err() {
            self.check_helpers()?;
            monitor.report(&search.progress())?;
            std::thread::sleep(PATIENCE);
        }
        self.check_helpers()
    }

    fn check_helpers(&self) -> Result<(), Stop> {
        self.failure
            .lock()
            .expect("no code panics while it holds this lock")
            .take()
            .map_or(Ok(()), Err)
    }

    /// Searches up to the next meeting. Returns true when no subtree is left to take.
    fn search_and_meet(
        &self,
        search: &mut Searcher<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Stop> {
        // The search's own reports lie further apart than the meetings, and would never stop a helper.
        monitor.poll()?;
        if self.zero().is_some() {
            search.give_up_strictness();
        }
        let finished = search.run(MEETING_WORK, monitor)?;
        self.share_zero(search.zero());
        Ok(finished)
    }
}

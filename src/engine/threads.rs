//! Several threads or workers on one search.
//!
//! Each walks the same top of the tree, planned without regard to anything that it has learnt on the way.
//! The subtrees below are numbered in that walk, and each number goes to exactly one of them.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, RwLock};

use super::Stop;
use super::scaled::Scaled;
use super::search::Search;
use crate::base::monitor::Share;
use crate::{Matrix, Monitor, Rational};

/// The work between two looks at what the others have found.
const MEETING_WORK: u64 = 200_000;
/// About how many subtrees there are for each member.
const SUBTREES_EACH: u64 = 256;

pub(super) struct Crew {
    /// Whether the top of the tree is planned with strict bounds.
    pub(super) strict: bool,
    /// The top ends where the product of the numbers of branches along a path reaches this.
    pub(super) subtrees: u64,
    /// The fixed part of a worker that shares no memory with the others.
    share: Share,
    threads: usize,
    next_subtree: AtomicU64,
    /// Each helper holds this for reading while it may have a subtree unfinished.
    busy: RwLock<()>,
    dismissed: Arc<AtomicBool>,
    failure: Mutex<Option<Stop>>,
    pub(super) zero: OnceLock<Vec<Rational>>,
    pub(super) nodes: AtomicU64,
}

impl Crew {
    /// `None` if the monitor has neither threads nor a share. A share is used up: after one divided search the
    /// workers may know different zeros, and would no longer plan alike.
    pub(super) fn gather(strict: bool, monitor: &mut Monitor<'_>) -> Option<Self> {
        let (share, threads) = (monitor.take_share(), monitor.threads());
        let (next_subtree, busy, dismissed, failure, zero, nodes) = Default::default();
        let members = share.count * threads as u64;
        let subtrees = SUBTREES_EACH.saturating_mul(members);
        (members > 1).then_some(Self {
            strict,
            subtrees,
            share,
            threads,
            next_subtree,
            busy,
            dismissed,
            failure,
            zero,
            nodes,
        })
    }

    /// Is this subtree the caller's? Each member must ask for 0, 1, 2, … in turn.
    pub(super) fn claim(&self, subtree: u64) -> bool {
        let first = self
            .next_subtree
            .compare_exchange(subtree, subtree + 1, Relaxed, Relaxed)
            .is_ok();
        first && subtree % self.share.count == self.share.index
    }

    /// Runs `lead` on this thread while the helpers search, and then dismisses them.
    pub(super) fn work<T>(&self, matrix: &Matrix, scaled: &Scaled, lead: impl FnOnce() -> T) -> T {
        let help = || {
            let _busy = self.busy.read();
            let monitor = &mut Monitor::default().with_cancel_flag(self.dismissed.clone());
            let outcome = Search::new(matrix, scaled, self.strict, Some(self), monitor).and_then(
                |mut search| {
                    let outcome = self.advance(&mut search, u64::MAX, monitor);
                    self.nodes.fetch_add(search.nodes, Relaxed);
                    outcome
                },
            );
            if let (Err(stop), Ok(mut failure)) = (outcome, self.failure.lock()) {
                failure.get_or_insert(stop);
            }
        };
        beside(self.threads - 1, help, || {
            let outcome = lead();
            self.dismissed.store(true, Relaxed);
            outcome
        })
    }

    /// The lead's turn: as [`Search::run`], and the search is finished only once every helper is.
    pub(super) fn lead(
        &self,
        search: &mut Search<'_>,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Stop> {
        let mut finished = false;
        for _ in 0..work.div_ceil(MEETING_WORK) {
            finished = self.advance(search, MEETING_WORK, monitor)?;
            self.check_helpers()?;
            if finished {
                break;
            }
        }
        while finished && self.busy.try_write().is_err() {
            self.check_helpers()?;
            monitor.report(&search.progress())?;
            std::thread::sleep(std::time::Duration::from_micros(50));
        }
        self.check_helpers().map(|()| finished)
    }

    fn check_helpers(&self) -> Result<(), Stop> {
        self.failure
            .lock()
            .expect("no code panics while it holds this lock")
            .take()
            .map_or(Ok(()), Err)
    }

    fn advance(
        &self,
        search: &mut Search<'_>,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Stop> {
        for _ in 0..work.div_ceil(MEETING_WORK) {
            search.strict &= self.zero.get().is_none();
            let finished = search.run(MEETING_WORK, monitor)?;
            if let Some(zero) = search.zero() {
                self.zero.get_or_init(|| zero.clone());
            }
            if finished {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A helper that starts late finds its subtrees taken, so the lead never waits for a free thread.
#[cfg(not(target_arch = "wasm32"))]
fn beside<T>(helpers: usize, help: impl Fn() + Sync, lead: impl FnOnce() -> T) -> T {
    rayon::in_place_scope(|scope| {
        (0..helpers).for_each(|_| scope.spawn(|_| help()));
        lead()
    })
}

#[cfg(target_arch = "wasm32")]
fn beside<T>(_helpers: usize, _help: impl Fn() + Sync, lead: impl FnOnce() -> T) -> T {
    lead()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Verdict;
    use crate::engine::decide;

    /// The workers' nodes add up to the whole tree, and none of them walks it all.
    #[test]
    fn shares_divide_the_search() {
        let mut random = fastrand::Rng::with_seed(1);
        let matrix = Matrix::from_fn(130, |i, j| {
            if i == j || random.u8(..10) < 3 {
                16
            } else {
                -1
            }
            .into()
        });
        let nodes = |index, count| {
            let decision = decide(
                &matrix,
                &mut Monitor::default().with_share(Share { index, count }),
            );
            assert_eq!(decision.verdict, Verdict::StrictlyCopositive);
            decision.nodes
        };
        let (whole, parts) = (nodes(0, 1), [0, 1, 2].map(|index| nodes(index, 3)));
        assert!(
            parts.iter().all(|&part| part < whole * 2 / 3),
            "{parts:?} of {whole}"
        );
        assert!(
            parts.iter().sum::<u64>() > whole * 9 / 10,
            "{parts:?} of {whole}"
        );
    }
}

//! What every step of a floating-point search needs: the monitor, a count of the work, random numbers and the trace.

use super::trace::Trace;
use crate::{Limit, Monitor, Progress};

pub(crate) struct SearchContext<'a, 'observer> {
    pub(crate) monitor: &'a mut Monitor<'observer>,
    pub(crate) progress: Progress,
    pub(crate) random: fastrand::Rng,
    pub(crate) trace: Trace,
    /// About the nanoseconds spent. Optional stages end by this count, not by the clock, so that runs repeat.
    pub(crate) work: u64,
}

impl<'a, 'observer> SearchContext<'a, 'observer> {
    pub(crate) fn new(stage: &'static str, monitor: &'a mut Monitor<'observer>) -> Self {
        let (random, progress) = (fastrand::Rng::with_seed(1), Progress::new(stage, 0));
        Self {
            monitor,
            progress,
            random,
            trace: Trace::default(),
            work: 0,
        }
    }

    pub(crate) fn begin(&mut self, stage: &'static str) {
        self.progress = Progress::new(stage, 0);
    }

    /// Counts one step of this much work, and polls.
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.work += work as u64;
        self.progress.steps += 1;
        self.monitor.report(&self.progress)
    }

    /// The monitor for a call of the engine, whose own progress stays hidden.
    pub(crate) fn oracle(&mut self) -> Monitor<'_> {
        self.monitor.inner(self.progress.clone())
    }
}

//! Time limits, cancellation and progress. Every long loop reports here.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde::Serialize;
use web_time::Instant;

use super::cluster::Cluster;

/// The least time between two calls of the observer.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// The deepest nesting of brackets in any input, which bounds the recursion of its readers.
pub(crate) const MAX_DEPTH: usize = 64;

pub(crate) fn too_deep() -> String {
    format!("brackets are nested too deeply: the limit is {MAX_DEPTH}")
}

/// Why a job stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Limit {
    /// The time limit passed.
    Time,
    /// The caller cancelled.
    Cancelled,
    /// Going on would need more memory than the method allows itself.
    Memory,
    /// The method used up its steps, or can make no more progress.
    Steps,
}

/// How far a job has come. All its numbers are numerical, and only for display.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Progress {
    /// What is running, in a few words.
    pub stage: &'static str,
    /// The nodes, cells or iterations done in this stage.
    pub steps: u64,
    /// An estimate of the share of the work that is done, from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fraction: Option<f64>,
    /// The best lower bound so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<f64>,
    /// The best upper bound so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_bound: Option<f64>,
}

impl Progress {
    pub(crate) fn new(stage: &'static str, steps: u64) -> Self {
        Self {
            stage,
            steps,
            ..Self::default()
        }
    }
}

/// One of `count` fixed parts of a long search, for workers that share no memory. A verdict of copositive
/// then holds only if every part gives one.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

type Observer<'a> = Box<dyn FnMut(&Progress) -> ControlFlow<()> + 'a>;

/// Watches a job and can stop it. The default never stops anything.
#[derive(Default)]
pub struct Monitor<'a> {
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    observer: Option<Observer<'a>>,
    last_report: Option<Instant>,
    stopped: Option<Limit>,
    threads: usize,
    share: Option<Share>,
    cluster: Option<Arc<dyn Cluster>>,
}

impl<'a> Monitor<'a> {
    /// Stops the job once `limit` has passed, counted from now.
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Stops the job once `flag` is set, from any thread.
    pub fn with_cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = Some(flag);
        self
    }

    /// Calls `observer` up to twenty times a second. It cancels the job by returning `Break`.
    pub fn with_observer(
        mut self,
        observer: impl FnMut(&Progress) -> ControlFlow<()> + 'a,
    ) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Lets long exact searches use up to `threads` threads of rayon's current pool. The default is one.
    /// No verdict depends on it, but a witness may.
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    #[cfg(any(feature = "wasm", test))]
    pub(crate) fn with_share(mut self, share: Share) -> Self {
        self.share = Some(share);
        self
    }

    /// Hands long exact searches to `cluster`. It serves Orthant's Python package, and may change.
    #[doc(hidden)]
    pub fn with_cluster(mut self, cluster: Arc<dyn Cluster>) -> Self {
        self.cluster = Some(cluster);
        self
    }

    /// A browser has none, which keeps the code for one out of its module.
    pub(crate) fn cluster(&self) -> Option<Arc<dyn Cluster>> {
        if cfg!(target_arch = "wasm32") {
            return None;
        }
        self.cluster.clone()
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads.max(1)
    }

    /// The share, which is the whole from then on. No inner monitor has one.
    pub(crate) fn take_share(&mut self) -> Share {
        self.share.take().unwrap_or(Share { index: 0, count: 1 })
    }

    /// Fails once a limit is reached, and ever after.
    pub(crate) fn poll(&mut self) -> Result<(), Limit> {
        if self.stopped.is_none() {
            if self
                .cancel
                .as_ref()
                .is_some_and(|flag| flag.load(Ordering::Relaxed))
            {
                self.stopped = Some(Limit::Cancelled);
            } else if self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
            {
                self.stopped = Some(Limit::Time);
            }
        }
        self.stopped.map_or(Ok(()), Err)
    }

    /// Tells the observer, if it is due, and then polls.
    pub(crate) fn report(&mut self, progress: &Progress) -> Result<(), Limit> {
        if let Some(observer) = &mut self.observer
            && self
                .last_report
                .is_none_or(|last| last.elapsed() >= REPORT_INTERVAL)
        {
            if observer(progress).is_break() {
                self.stopped.get_or_insert(Limit::Cancelled);
            }
            self.last_report = Some(Instant::now());
        }
        self.poll()
    }

    /// The time that is left, for a back end that keeps its own clock.
    pub(crate) fn remaining(&self) -> Option<Duration> {
        self.deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// A monitor for an inner job. It has the same limits, and the observer sees `outer`
    /// in place of the inner job's own progress.
    pub(crate) fn inner(&mut self, outer: Progress) -> Monitor<'_> {
        self.translated(move |_| outer.clone())
    }

    /// A monitor for a job that minimizes the negative of what the observer wants maximized.
    pub(crate) fn negated(&mut self) -> Monitor<'_> {
        self.translated(|progress| Progress {
            lower_bound: progress.upper_bound.map(|bound| -bound),
            upper_bound: progress.lower_bound.map(|bound| -bound),
            ..progress.clone()
        })
    }

    /// A monitor with the same limits, whose progress the observer sees through `translate`.
    pub(crate) fn translated<'b>(
        &'b mut self,
        translate: impl Fn(&Progress) -> Progress + 'b,
    ) -> Monitor<'b> {
        let (deadline, cancel, stopped) = (self.deadline, self.cancel.clone(), self.stopped);
        let mut inner = Monitor {
            deadline,
            cancel,
            stopped,
            threads: self.threads,
            cluster: self.cluster.clone(),
            ..Monitor::default()
        };
        if self.observer.is_some() {
            inner.observer = Some(Box::new(move |progress| {
                match self.report(&translate(progress)) {
                    Err(Limit::Cancelled) => ControlFlow::Break(()),
                    _ => ControlFlow::Continue(()),
                }
            }));
        }
        inner
    }
}

//! One search on a [`Cluster`].
//!
//! Every share walks its group's top of the tree, and searches the subtrees whose numbers leave its index as their
//! remainder. The lead walks all of the top, and takes no subtree. It counts the search as done only when it has
//! heard from each share, and each has seen the same top.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::block::Block;
use super::scaled::Scaled;
use super::search::cliques::UniformGraph;
use super::search::division::Top;
use super::stop::Stop;
use crate::base::cluster::{Cluster, ClusterFailure};
use crate::certificate::{Index, Lines};
use crate::{Limit, Matrix, Monitor, Progress, Rational};

/// Everything that a machine needs to search any share.
#[derive(Serialize, Deserialize)]
pub struct DividedSearch {
    /// Its diagonal is positive.
    pub(super) matrix: Matrix,
    pub(super) strict: bool,
    pub(super) shares: u64,
    /// If the steps are wanted: the certificate's name for each index.
    pub(super) labels: Option<Vec<Index>>,
    /// Made once for all the shares that a machine gets.
    #[serde(skip)]
    prepared: OnceLock<(Scaled, Option<UniformGraph>)>,
}

impl DividedSearch {
    pub(super) fn block(&self, monitor: &mut Monitor<'_>) -> Result<Block<'_>, Limit> {
        let (scaled, uniform) = match self.prepared.get() {
            Some(prepared) => prepared,
            None => {
                let scaled = Scaled::new(&self.matrix);
                let uniform = UniformGraph::new(&self.matrix, &scaled, monitor)?;
                self.prepared.get_or_init(|| (scaled, uniform))
            }
        };
        Ok(Block {
            matrix: &self.matrix,
            scaled,
            uniform: uniform.as_ref(),
            labels: self.labels.as_deref().unwrap_or_default(),
        })
    }
}

/// How the search of one share ended.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Outcome {
    /// None of its subtrees holds a violation.
    Searched {
        index: u64,
        /// The digest of its group's top of the tree.
        top: u64,
        nodes: u64,
        /// The first zero of the form that it met.
        zero: Option<Vec<Rational>>,
    },
    /// An x ≥ 0 with xᵀAx < 0.
    Violation(Vec<Rational>),
    OutOfMemory,
}

/// The shares of a search that is under way. Dropping it cancels them.
pub(super) struct Shares {
    cluster: Arc<dyn Cluster>,
    search: DividedSearch,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    /// The nodes of each share that has ended.
    nodes: BTreeMap<u64, u64>,
    zero: Option<Vec<Rational>>,
}

impl Shares {
    /// With `labels`, the shares write their steps down.
    pub(super) fn start(
        cluster: Arc<dyn Cluster>,
        matrix: &Matrix,
        strict: bool,
        labels: Option<&[Index]>,
    ) -> Result<Self, Limit> {
        let search = DividedSearch {
            matrix: matrix.clone(),
            strict,
            shares: cluster.shares().max(1),
            labels: labels.map(<[Index]>::to_vec),
            prepared: OnceLock::new(),
        };
        let shares = Self {
            cluster,
            search,
            tally: Mutex::default(),
        };
        let text = serde_json::to_vec(&shares.search).expect("a vector takes every search");
        shares.cluster.start(&text).map_err(cancelled)?;
        Ok(shares)
    }

    pub(super) fn count(&self) -> u64 {
        self.search.shares
    }

    pub(super) fn nodes(&self) -> u64 {
        self.tally().nodes.values().sum()
    }

    pub(super) fn zero(&self) -> Option<Vec<Rational>> {
        self.tally().zero.clone()
    }

    pub(super) fn progress(&self) -> Progress {
        let fraction = self.tally().nodes.len() as f64 / self.count() as f64;
        Progress {
            fraction: Some(fraction),
            ..Progress::new("searching on the cluster", self.nodes())
        }
    }

    pub(super) fn subtree(&self, number: u64) -> Result<Lines, Limit> {
        Ok(self.cluster.subtree(number).map_err(cancelled)?.into())
    }

    /// Waits for about `work` nanoseconds, once the `lead` has walked the top. Returns true when no share is missing.
    pub(super) fn wait(
        &self,
        lead: &Top<'_>,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Stop> {
        let start = Instant::now();
        while (self.tally().nodes.len() as u64) < self.count() {
            match self.cluster.next_outcome().map_err(cancelled)? {
                Some(outcome) => self.book(&outcome, lead)?,
                None if start.elapsed() > Duration::from_nanos(work) => return Ok(false),
                None => {}
            }
            monitor.report(&self.progress())?;
        }
        Ok(true)
    }

    /// An outcome has come a long way, perhaps through a file, so its vectors are multiplied out again.
    fn book(&self, outcome: &str, lead: &Top<'_>) -> Result<(), Stop> {
        let refuse = |cause| Err(cancelled(self.cluster.refuse(cause)).into());
        let Ok(outcome) = serde_json::from_str(outcome) else {
            return refuse("the outcome of a share cannot be read");
        };
        match outcome {
            Outcome::Searched { index, top, .. }
                if index >= self.count() || top != lead.digest(index) =>
            {
                refuse("a share was cut from another tree, perhaps by another version of Orthant")
            }
            Outcome::Searched { zero: Some(x), .. } if self.value(&x) != Some(Rational::ZERO) => {
                refuse("a share's zero is not one of this matrix")
            }
            Outcome::Searched {
                index, nodes, zero, ..
            } => {
                let mut tally = self.tally();
                tally.nodes.insert(index, nodes);
                tally.zero = tally.zero.take().or(zero);
                Ok(())
            }
            Outcome::Violation(x) if self.value(&x).is_some_and(|value| value.is_negative()) => {
                Err(Stop::Violation(x))
            }
            Outcome::Violation(_) => refuse("a share's witness is not one of this matrix"),
            Outcome::OutOfMemory => Err(Limit::Memory.into()),
        }
    }

    /// xᵀAx, if x is a nonzero vector of the orthant.
    fn value(&self, x: &[Rational]) -> Option<Rational> {
        let matrix = &self.search.matrix;
        let is_in_orthant = x.len() == matrix.order() && !x.iter().any(Rational::is_negative);
        (is_in_orthant && x.iter().any(Rational::is_positive)).then(|| matrix.form(x))
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally
            .lock()
            .expect("no code panics while it holds this lock")
    }
}

fn cancelled(_: ClusterFailure) -> Limit {
    Limit::Cancelled
}

impl Drop for Shares {
    fn drop(&mut self) {
        self.cluster.finish();
    }
}

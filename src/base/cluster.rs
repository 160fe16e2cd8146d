//! Machines that share no memory, and take over a long search in fixed shares. The Python package provides them.

/// The cluster cannot go on. It knows why, and the job ends as if cancelled.
pub struct ClusterFailure;

/// Runs the shares of one search at a time. It only carries the texts that the engine writes and reads.
pub trait Cluster: Send + Sync {
    /// A search that ends within this much work, in about nanoseconds, stays here.
    fn head_start(&self) -> u64;

    /// Into how many shares a search is cut.
    fn shares(&self) -> u64;

    /// Starts every share of a `DividedSearch`, given as JSON.
    fn start(&self, search: &[u8]) -> Result<(), ClusterFailure>;

    /// The outcome of another share, if one arrives within a few milliseconds.
    fn next_outcome(&self) -> Result<Option<String>, ClusterFailure>;

    /// The steps of a subtree whose share has ended.
    fn subtree(&self, number: u64) -> Result<Vec<u8>, ClusterFailure>;

    /// Hears that an outcome cannot be right, for this cause.
    fn refuse(&self, cause: &str) -> ClusterFailure;

    /// Cancels the shares that have not ended.
    fn finish(&self);
}

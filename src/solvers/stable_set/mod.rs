//! Largest stable sets and cliques.

mod cuts;
mod exact;
mod grounds;

use std::io::Write;

use serde::{Deserialize, Serialize};

use crate::{CertificateError, CutOptions, CutReport, Error, Graph, Limit, Monitor};

/// A method for [`stable_set`] and [`clique`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StableSetMethod {
    /// The exact copositivity engine, on the matrix of Motzkin and Straus.
    #[default]
    Auto,
    /// Schrijver's bound ϑ′, and then rounds of copositive cuts.
    Cuts,
}

/// The options of [`stable_set`] and [`clique`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct StableSetOptions {
    /// The method to run.
    pub method: StableSetMethod,
    /// The cuts of the method `cuts`.
    pub cuts: CutOptions,
}

/// The result of [`stable_set`] and [`clique`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct StableSetReport {
    /// The largest set found, in ascending order. Its vertices count from 1.
    pub set: Vec<usize>,
    /// No set is larger than this.
    pub upper_bound: usize,
    /// What stopped the method early.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The rounds of the method `cuts`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cuts: Option<CutReport>,
    #[serde(skip)]
    grounds: Option<grounds::Grounds>,
}

impl StableSetReport {
    /// Streams a certificate that holds the graph and the set, and proves the set a largest one. This may run the engine.
    ///
    /// # Errors
    ///
    /// The set is smaller than `upper_bound`. A limit is reached or the writer fails.
    pub fn write_certificate(
        &self,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        self.grounds
            .as_ref()
            .ok_or(CertificateError::Unavailable)?
            .write_certificate(&self.set, out, monitor)
    }
}

/// Finds a largest set of vertices of which no two are joined.
///
/// # Errors
///
/// The method `cuts` does not take the graph's order or its options. The default method never fails.
pub fn stable_set(
    graph: &Graph,
    options: &StableSetOptions,
    monitor: &mut Monitor<'_>,
) -> Result<StableSetReport, Error> {
    match options.method {
        StableSetMethod::Auto => Ok(exact::solve(graph, monitor)),
        StableSetMethod::Cuts => cuts::solve(graph, &options.cuts, monitor),
    }
}

/// Finds a largest set of vertices of which every two are joined.
///
/// ```
/// use orthant::{Graph, Monitor, StableSetOptions, clique};
///
/// let wheel = Graph::from_fn(6, |i, j| i == 5 || i - j == 1 || i - j == 4);
/// let report = clique(&wheel, &StableSetOptions::default(), &mut Monitor::default())?;
/// assert_eq!((report.set.len(), report.upper_bound), (3, 3));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// As for [`stable_set`].
pub fn clique(
    graph: &Graph,
    options: &StableSetOptions,
    monitor: &mut Monitor<'_>,
) -> Result<StableSetReport, Error> {
    let mut report = stable_set(&graph.complement(), options, monitor)?;
    if let Some(grounds) = &mut report.grounds {
        grounds.is_clique = true;
    }
    Ok(report)
}

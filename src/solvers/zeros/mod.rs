//! Where a copositive form vanishes, and what follows from that.
//!
//! A zero is minimal if no other has a smaller support. Up to scaling there are finitely many, and every zero is a sum
//! of them.
//!
//! R. Hildebrand, "Minimal zeros of copositive matrices", Linear Algebra and its Applications 459 (2014).

mod extreme;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::base::exact::dot;
use crate::engine::{decide, minimal_zeros};
use crate::{Limit, Matrix, Monitor, Rational, Verdict};

/// The options of [`zeros`].
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ZerosOptions {
    /// The most zeros to list. With more, the job ends with the limit `steps`. The default is 10,000.
    pub most: usize,
}

impl Default for ZerosOptions {
    fn default() -> Self {
        Self { most: 10_000 }
    }
}

/// The result of [`zeros`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ZerosReport {
    /// Whether the matrix is copositive. If it is not, no zeros are listed.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The minimal zeros, with coprime integer entries, in the order of their supports.
    pub minimal_zeros: Vec<Vec<Rational>>,
    /// The support of each. Its indices count from 1.
    pub supports: Vec<Vec<usize>>,
    /// Are these all?
    pub complete: bool,
    /// Is A copositive, with Ax = 0 at each of its zeros? A limit can leave this open.
    pub copositive_plus: Option<bool>,
    /// Does A span an extreme ray of the copositive cone? A limit can leave this open.
    pub extreme: Option<bool>,
    /// If it is copositive, nonzero and not extreme: two copositive matrices that sum to it and are no multiples of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parts: Option<Vec<Matrix>>,
    /// The limit that was reached after the verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
}

/// Lists the minimal zeros of a copositive matrix, and decides whether it is copositive-plus and whether it is extreme.
///
/// ```
/// use orthant::{Monitor, ZerosOptions, read_matrix, zeros};
///
/// let horn = read_matrix("[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]")?.matrix;
/// let report = zeros(&horn, &ZerosOptions::default(), &mut Monitor::default());
/// assert_eq!(report.supports, [[1, 2], [1, 5], [2, 3], [3, 4], [4, 5]]);
/// assert_eq!(report.extreme, Some(true));
/// # Ok::<(), orthant::Error>(())
/// ```
pub fn zeros(matrix: &Matrix, options: &ZerosOptions, monitor: &mut Monitor<'_>) -> ZerosReport {
    let mut report = ZerosReport {
        verdict: decide(matrix, monitor).verdict,
        minimal_zeros: Vec::new(),
        supports: Vec::new(),
        complete: false,
        copositive_plus: None,
        extreme: None,
        parts: None,
        limit: None,
    };
    match report.verdict {
        Verdict::Undecided { .. } => {}
        Verdict::NotCopositive { .. } => {
            (report.copositive_plus, report.extreme) = (Some(false), Some(false))
        }
        _ => report.limit = report.examine(matrix, options, monitor).err(),
    }
    report
}

fn support(vector: &[Rational]) -> Vec<usize> {
    (1..=vector.len())
        .filter(|&i| !vector[i - 1].is_zero())
        .collect()
}

impl ZerosReport {
    fn examine(
        &mut self,
        matrix: &Matrix,
        options: &ZerosOptions,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let mut found = BTreeSet::new();
        let listing = match self.verdict {
            Verdict::StrictlyCopositive => Ok(()),
            _ => minimal_zeros(matrix, options.most, &mut found, monitor),
        };
        self.minimal_zeros = found.into_iter().collect();
        self.minimal_zeros.sort_by_cached_key(|zero| support(zero));
        self.minimal_zeros.truncate(options.most);
        self.supports = self
            .minimal_zeros
            .iter()
            .map(|zero| support(zero))
            .collect();
        self.complete = listing.is_ok();

        let mut flat_rows = Vec::new();
        for zero in &self.minimal_zeros {
            monitor.poll()?;
            flat_rows.push(flat(matrix, zero));
        }
        let is_plus = flat_rows.iter().all(|rows| rows.len() == matrix.order());
        self.copositive_plus = Some(is_plus).filter(|_| self.complete || !is_plus);
        listing?;

        if *matrix == Matrix::zeros(matrix.order()) {
            self.extreme = Some(false);
            return Ok(());
        }
        let direction = extreme::direction(matrix, &self.minimal_zeros, &flat_rows, monitor)?;
        self.extreme = Some(direction.is_none());
        self.parts = direction
            .map(|direction| extreme::parts(matrix, &direction, monitor))
            .transpose()?;
        Ok(())
    }
}

/// The rows i with (Au)ᵢ = 0.
pub(crate) fn flat(matrix: &Matrix, zero: &[Rational]) -> Vec<usize> {
    let (indices, entries): (Vec<usize>, Vec<Rational>) = zero
        .iter()
        .cloned()
        .enumerate()
        .filter(|(_, entry)| !entry.is_zero())
        .unzip();
    let row = |i: usize| {
        indices
            .iter()
            .map(|&j| matrix.get(i, j))
            .collect::<Vec<_>>()
    };
    (0..matrix.order())
        .filter(|&i| dot(&row(i), &entries).is_zero())
        .collect()
}

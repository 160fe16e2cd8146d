//! Is a matrix with roots and cosines copositive?
//!
//! If L ≤ A ≤ U entry by entry, then xᵀLx ≤ xᵀAx ≤ xᵀUx for x ≥ 0. So the engine is asked about ever closer rational L
//! and U. That settles every matrix off the boundary. Algebraic entries have a gap, within which the minimum on the
//! simplex can only be 0, and that settles the boundary too. docs/certificates.md proves the gap.

mod semidefinite;

use std::io::Write;

use serde::Serialize;

pub(crate) use semidefinite::is_semidefinite;

use crate::base::exact::triangle;
use crate::base::symbolic::SymbolicMatrix;
use crate::certificate::real::{MAX_GAP_BITS, NoGap, enclose, matrix_gap, reach};
use crate::engine::{self, Decision, Membership, Proof};
use crate::{
    CertificateError, CheckReport, Claim, Error, Limit, Matrix, Monitor, Progress, Rational,
    RealEntries, RealVerdict, Reason, Verdict,
};

/// The first enclosures still fit machine words, and settle all but close calls.
const FIRST_BITS: usize = 24;
/// Each round takes this many times the bits of the one before.
const GROWTH: usize = 4;
/// Enclosures are narrower than half the gap once they have this many bits more.
const GAP_MARGIN: usize = 4;
/// A tolerance is a float, so a finer one is rounded up to this.
const LEAST_TOLERANCE: f64 = 1e-300;

/// The result of [`check_symbolic`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealReport {
    /// The verdict. Its certificate comes from [`Self::write_certificate`].
    pub report: CheckReport,
    /// How the entries were enclosed. `None` if all are rational.
    pub enclosure: Option<Enclosure>,
    evidence: Option<Evidence>,
}

/// How a matrix with irrational entries was decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Enclosure {
    /// The decimals to which the entries were enclosed.
    pub digits: usize,
    /// Is the witness's value exact? If not, a negative value is an upper bound, and a witness on the boundary is
    /// only near a zero of the form. The verdict is exact either way.
    pub exact_value: bool,
}

#[derive(Clone, Debug)]
struct Evidence {
    claim: Claim,
    /// The rational matrix that the proof is about.
    bound: Matrix,
    proof: Proof,
}

impl RealReport {
    /// Streams a certificate of the verdict. It has format version 1 if every entry is rational.
    ///
    /// # Errors
    /// If the verdict is not exact, if a limit is reached, or if the writer fails.
    pub fn write_certificate(
        &self,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let Evidence {
            claim,
            bound,
            proof,
        } = self
            .evidence
            .as_ref()
            .ok_or(CertificateError::Unavailable)?;
        proof.write_certificate(bound, claim, out, monitor)
    }
}

/// Decides whether a matrix without parameters is copositive.
///
/// A matrix on the boundary whose entries are not algebraic, or whose gap passes its limit, is
/// [`Verdict::NearlyCopositive`].
///
/// ```
/// use orthant::{Monitor, Symbols, Verdict, check_symbolic, read_symbolic};
///
/// let matrix = read_symbolic("[3 -sqrt(6); -sqrt(6) 2]", &Symbols::default())?.matrix;
/// let answer = check_symbolic(&matrix, &mut Monitor::default())?;
/// assert!(matches!(answer.report.verdict, Verdict::CopositiveBoundary { .. }));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
/// If a parameter has no value.
pub fn check_symbolic(
    matrix: &SymbolicMatrix,
    monitor: &mut Monitor<'_>,
) -> Result<RealReport, Error> {
    matrix.require_values()?;
    Ok(decide(matrix, monitor))
}

/// The same, for a matrix that is known to have no parameters.
pub(crate) fn decide(matrix: &SymbolicMatrix, monitor: &mut Monitor<'_>) -> RealReport {
    if let Some(rational) = matrix.to_rational() {
        return decide_rational(rational, monitor);
    }
    let mut squeeze = Squeeze {
        matrix,
        gap: matrix_gap(matrix),
        bits: FIRST_BITS,
        nodes: 0,
        copositive: None,
    };
    match (squeeze.run(monitor), squeeze.copositive.take()) {
        (Ok(report), _) if report.evidence.is_some() => report,
        (_, Some(report)) | (Ok(report), None) => report,
        (Err(limit), None) => {
            let progress = Progress::new("enclosing the entries", squeeze.nodes);
            squeeze.report(Verdict::Undecided { limit, progress }, Reason::Unfinished)
        }
    }
}

/// Is it copositive, or strictly so? A verdict that leaves this open counts as a limit.
pub(crate) fn holds(
    matrix: &SymbolicMatrix,
    strictly: bool,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Limit> {
    match decide(matrix, monitor).report.verdict {
        Verdict::StrictlyCopositive => Ok(true),
        Verdict::NotCopositive { .. } => Ok(false),
        Verdict::CopositiveBoundary { .. } => Ok(!strictly),
        Verdict::Copositive if !strictly => Ok(true),
        Verdict::Undecided { limit, .. } => Err(limit),
        _ => monitor.poll().and(Err(Limit::Steps)),
    }
}

fn decide_rational(matrix: Matrix, monitor: &mut Monitor<'_>) -> RealReport {
    let report = CheckReport::from(engine::decide(&matrix, monitor));
    let claim = match report.verdict.clone() {
        Verdict::StrictlyCopositive => Some(Claim::StrictlyCopositive),
        Verdict::Copositive => Some(Claim::Copositive),
        Verdict::CopositiveBoundary { witness } => Some(Claim::CopositiveBoundary { witness }),
        Verdict::NotCopositive { witness, .. } => Some(Claim::NotCopositive { witness }),
        _ => None,
    };
    let proof = report.proof.clone().unwrap_or_default();
    RealReport {
        report,
        enclosure: None,
        evidence: claim.map(|claim| Evidence {
            claim,
            bound: matrix,
            proof,
        }),
    }
}

/// Rational matrices L ≤ A ≤ U that differ by at most 2^(3 − `bits`).
pub(crate) fn bounds(
    matrix: &SymbolicMatrix,
    bits: usize,
    monitor: &mut Monitor<'_>,
) -> Result<[Matrix; 2], Limit> {
    let ends = enclose(&matrix.values, bits, monitor)?;
    Ok([0, 1].map(|side| {
        matrix.filled(
            &ends
                .iter()
                .map(|pair| pair[side].clone())
                .collect::<Vec<_>>(),
        )
    }))
}

/// The bits of the next round, which end at `needed`. Without a need, they end where a difference could still hide.
fn next_bits(matrix: &SymbolicMatrix, bits: usize, needed: Option<usize>) -> Option<usize> {
    let last = needed.unwrap_or_else(|| {
        matrix
            .values
            .iter()
            .map(reach)
            .max()
            .unwrap_or(0)
            .min(MAX_GAP_BITS)
    });
    (bits < last).then(|| {
        if 2 * GROWTH * bits > last {
            last
        } else {
            GROWTH * bits
        }
    })
}

struct Squeeze<'m> {
    matrix: &'m SymbolicMatrix,
    gap: Result<usize, NoGap>,
    bits: usize,
    nodes: u64,
    /// The answer if strictness stays open.
    copositive: Option<RealReport>,
}

impl Squeeze<'_> {
    fn run(&mut self, monitor: &mut Monitor<'_>) -> Result<RealReport, Limit> {
        loop {
            let [lower, upper] = bounds(self.matrix, self.bits, monitor)?;
            let low_point = match self.test_below(lower, monitor)? {
                Below::Settled(report) => return Ok(*report),
                Below::NotPositiveAt(x) => x,
            };
            if upper.form(&low_point).is_negative() {
                return Ok(self.refuted(upper, &low_point));
            }
            let proof = match engine::is_copositive(&upper, monitor)? {
                Membership::Outside(x) => return Ok(self.refuted(upper, &x)),
                Membership::Inside(proof) => proof,
            };
            // Even with a wide gap there are two rounds, so that the witness has its first digits right.
            let needed = self
                .gap
                .ok()
                .map(|gap| (gap + GAP_MARGIN).max(GROWTH * FIRST_BITS));
            match next_bits(self.matrix, self.bits, needed) {
                Some(bits) => self.bits = bits,
                None if needed.is_some() => return Ok(self.within_gap(upper, low_point, proof)),
                None => return Ok(self.nearly()),
            }
        }
    }

    fn test_below(&mut self, lower: Matrix, monitor: &mut Monitor<'_>) -> Result<Below, Limit> {
        let Decision {
            verdict,
            proof,
            nodes,
            ..
        } = engine::decide(&lower, monitor);
        self.nodes += nodes;
        let (claim, witness) = match &verdict {
            Verdict::NotCopositive { witness, .. } => {
                return Ok(Below::NotPositiveAt(witness.clone()));
            }
            Verdict::StrictlyCopositive => (RealVerdict::StrictlyCopositive, None),
            Verdict::Copositive => (RealVerdict::Copositive, None),
            Verdict::CopositiveBoundary { witness } if self.is_rational_on(witness) => {
                (RealVerdict::CopositiveBoundary, Some(witness.clone()))
            }
            Verdict::CopositiveBoundary { witness } => {
                let report = self.report(Verdict::Copositive, Reason::Enclosed);
                self.copositive = Some(self.proved(
                    report,
                    (RealVerdict::Copositive, None),
                    lower,
                    proof.unwrap_or_default(),
                ));
                return Ok(Below::NotPositiveAt(witness.clone()));
            }
            _ => return Err(monitor.poll().err().unwrap_or(Limit::Memory)),
        };
        let report = self.report(verdict, Reason::Enclosed);
        Ok(Below::Settled(Box::new(self.proved(
            report,
            (claim, witness),
            lower,
            proof.unwrap_or_default(),
        ))))
    }

    fn refuted(&self, upper: Matrix, x: &[Rational]) -> RealReport {
        let verdict = engine::violated(&upper, x);
        let witness = match &verdict {
            Verdict::NotCopositive { witness, .. } => Some(witness.clone()),
            _ => None,
        };
        self.proved(
            self.report(verdict, Reason::Violation),
            (RealVerdict::NotCopositive, witness),
            upper,
            Proof::default(),
        )
    }

    /// The minimum is above −gap since U is copositive, and below it since L is not positive at `x`.
    fn within_gap(&self, upper: Matrix, x: Vec<Rational>, proof: Proof) -> RealReport {
        let report = self.report(
            Verdict::CopositiveBoundary { witness: x.clone() },
            Reason::Gap,
        );
        self.proved(
            report,
            (RealVerdict::AlgebraicBoundary, Some(x)),
            upper,
            proof,
        )
    }

    fn nearly(&self) -> RealReport {
        let width = 2_f64.powi(3 - self.bits.min(2_000) as i32);
        let reason = if self.gap == Err(NoGap::TooFine) {
            Reason::GapTooFine
        } else {
            Reason::Transcendental
        };
        self.report(
            Verdict::NearlyCopositive {
                tolerance: width.max(LEAST_TOLERANCE),
            },
            reason,
        )
    }

    fn is_rational_on(&self, x: &[Rational]) -> bool {
        triangle(x.len()).all(|(i, j)| {
            x[i].is_zero() || x[j].is_zero() || self.matrix.entry(i, j).as_number().is_some()
        })
    }

    fn report(&self, verdict: Verdict, reason: Reason) -> RealReport {
        let exact_value = match &verdict {
            Verdict::CopositiveBoundary { witness } | Verdict::NotCopositive { witness, .. } => {
                self.is_rational_on(witness)
            }
            _ => true,
        };
        RealReport {
            report: CheckReport::new(verdict, reason, self.nodes),
            enclosure: Some(Enclosure {
                digits: (self.bits - 3) * 3 / 10,
                exact_value,
            }),
            evidence: None,
        }
    }

    fn proved(
        &self,
        report: RealReport,
        (verdict, witness): (RealVerdict, Option<Vec<Rational>>),
        bound: Matrix,
        proof: Proof,
    ) -> RealReport {
        let gap = self
            .gap
            .ok()
            .filter(|_| verdict == RealVerdict::AlgebraicBoundary);
        let claim = Claim::RealEntries(Box::new(RealEntries {
            verdict,
            entries: self.matrix.clone(),
            witness,
            gap,
        }));
        RealReport {
            evidence: Some(Evidence {
                claim,
                bound,
                proof,
            }),
            ..report
        }
    }
}

/// What the matrix below shows.
enum Below {
    Settled(Box<RealReport>),
    NotPositiveAt(Vec<Rational>),
}

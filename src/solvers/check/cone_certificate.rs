//! The certificate of a verdict over a cone.

use std::io::Write;

use super::generated_cone::{CheckConeOptions, CheckConeReport};
use crate::base::exact::congruence::combination;
use crate::base::exact::dot;
use crate::engine::{Membership, Proof, is_copositive};
use crate::{CertificateError, Claim, ConeClaim, ConeVerdict, Matrix, Monitor, Rational, Verdict};

impl CheckConeReport {
    /// Streams a certificate of the verdict, for the `matrix` and the cone in `options` that were checked. This runs
    /// the search again.
    ///
    /// # Errors
    ///
    /// The verdict has no exact proof. A limit is reached or the writer fails.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        options: &CheckConeOptions,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let verdict = match self.verdict {
            Verdict::StrictlyCopositive => ConeVerdict::StrictlyCopositive,
            Verdict::Copositive => ConeVerdict::Copositive,
            Verdict::CopositiveBoundary { .. } => ConeVerdict::CopositiveBoundary,
            Verdict::NotCopositive { .. } => ConeVerdict::NotCopositive,
            _ => return Err(CertificateError::Unavailable),
        };
        let mut claim = ConeClaim {
            generators: self
                .generators
                .as_ref()
                .unwrap_or(&options.generators)
                .clone(),
            inequalities: Some(options.inequalities.clone()).filter(|rows| !rows.is_empty()),
            verdict,
            weights: self.weights.clone(),
            margin: None,
        };
        let proof = match &self.reduced {
            Some(reduced)
                if verdict == ConeVerdict::StrictlyCopositive
                    && reduced.verdict != self.verdict =>
            {
                prove_margin(&mut claim, matrix, monitor)?
            }
            Some(reduced) if verdict != ConeVerdict::NotCopositive => {
                reduced.proof.clone().ok_or(CertificateError::Unavailable)?
            }
            _ => Proof::default(),
        };
        proof.write_certificate(matrix, &Claim::Cone(Box::new(claim)), out, monitor)
    }
}

/// Finds a margin, where generators that cancel keep GᵀAG from being strictly copositive. Each vector that refutes a
/// margin brings it below half of that vector's quotient xᵀAx / xᵀx, whose least value on the cone is positive.
fn prove_margin(
    claim: &mut ConeClaim,
    matrix: &Matrix,
    monitor: &mut Monitor,
) -> Result<Proof, CertificateError> {
    let (mut margin, two) = (Rational::ONE, Rational::from(2));
    loop {
        claim.margin = Some(margin.clone());
        let x = match is_copositive(&claim.reduced(matrix, monitor)?, monitor)? {
            Membership::Inside(proof) => return Ok(proof),
            Membership::Outside(weights) => combination(&claim.generators, &weights),
        };
        let quotient = matrix.form(&x) / dot(&x, &x);
        if !quotient.is_positive() {
            return Err(CertificateError::Unavailable);
        }
        while &margin * &two > quotient {
            monitor.poll()?;
            margin /= &two;
        }
    }
}

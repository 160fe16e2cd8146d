//! The certificate of both bounds of a projection.

use std::io::Write;

use super::ProjectOptions;
use super::report::{ProjectReport, ProjectStatus};
use crate::base::exact::outer_sum;
use crate::engine::{Proof, prove_and_write};
use crate::{
    CertificateError, Claim, Cone, ConeMember, Matrix, Monitor, ProjectionClaim, Rational,
};

impl ProjectReport {
    /// Streams a certificate of both bounds, or that the constraints cannot be met, for the `matrix` and the `options`
    /// that were given. This runs the engine.
    ///
    /// # Errors
    ///
    /// A limit is reached or the writer fails.
    pub fn write_bounds_certificate(
        &self,
        matrix: &Matrix,
        options: &ProjectOptions,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let (order, terms) = (matrix.order(), &self.half_space.terms.0);
        let sum = outer_sum(
            order,
            terms.iter().map(|(weight, factor)| (weight, factor)),
            monitor,
        )?;
        let (weights, factors) = terms.iter().cloned().unzip();
        let factored = ConeMember::completely_positive(sum, weights, factors);
        let (nearest, complement, copositive) = match self.cone {
            Cone::Copositive => (
                self.matrix.clone().map(ConeMember::copositive),
                factored,
                &self.matrix,
            ),
            Cone::CompletelyPositive => {
                let complement = self
                    .complement
                    .clone()
                    .ok_or(CertificateError::Unavailable)?;
                (
                    Some(factored),
                    ConeMember::copositive(complement),
                    &self.complement,
                )
            }
        };
        let claim = Claim::Projection(Box::new(ProjectionClaim {
            cone: self.cone,
            constraints: options.constraints.clone(),
            upper: self.upper_bound.and_then(Rational::from_f64),
            nearest,
            lower: Rational::from_f64(self.lower_bound)
                .filter(|_| self.status != ProjectStatus::Infeasible),
            complement,
            multipliers: self.half_space.multipliers.clone(),
        }));
        match copositive {
            Some(form) => prove_and_write(form, matrix, &claim, out, monitor),
            None => Proof::default().write_certificate(matrix, &claim, out, monitor),
        }
    }
}

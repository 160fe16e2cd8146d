//! The certificate of a program's answer.

use std::io::Write;

use super::report::{ProgramReport, ProgramSolution, ProgramStatus};
use crate::base::exact::echelon::Echelon;
use crate::base::exact::triangle;
use crate::engine::{Membership, Proof, is_copositive};
use crate::{
    CertificateError, Claim, Cone, ConeMember, Matrix, Monitor, Program, ProgramClaim,
    ProgramPoint, Rational, Relation, Sense,
};

impl ProgramReport {
    /// Streams a certificate for the `program` that was solved: of both bounds, or that it is infeasible or unbounded.
    /// The bounds are the values of the two solutions, before any rounding on a promise. This runs the engine.
    ///
    /// # Errors
    ///
    /// No bound was found. A limit is reached or the writer fails.
    pub fn write_certificate(
        &self,
        program: &Program,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let is_copositive_cone = program.cone == Cone::Copositive;
        let own = |found: &Option<_>| found.as_ref().map(|found| point(found, is_copositive_cone));
        let dual = |found: &Option<_>| {
            found
                .as_ref()
                .map(|found| point(found, !is_copositive_cone))
        };
        let (solution, dual_solution, ray, dual_ray) = match self.status {
            ProgramStatus::Infeasible => (
                None,
                None,
                None,
                dual(&self.dual_ray).or_else(|| contradiction(program)),
            ),
            ProgramStatus::Unbounded => (own(&self.solution), None, own(&self.ray), None),
            _ => (own(&self.solution), dual(&self.dual_solution), None, None),
        };
        let Program {
            form, cone, sense, ..
        } = *program;
        let claim = ProgramClaim {
            form,
            cone,
            sense,
            terms: program.terms.clone(),
            solution,
            dual_solution,
            ray,
            dual_ray,
        };
        claim.points().next().ok_or(CertificateError::Unavailable)?;
        let mut proof = Proof::default();
        for ProgramPoint { member, .. } in claim
            .points()
            .filter(|point| point.member.factors.is_none())
        {
            match is_copositive(&member.matrix, monitor)? {
                Membership::Inside(next) => proof.append(next),
                Membership::Outside(_) => return Err(CertificateError::Unavailable),
            }
        }
        proof.write_certificate(
            &program.matrix,
            &Claim::Program(Box::new(claim)),
            out,
            monitor,
        )
    }
}

fn point(found: &ProgramSolution, is_copositive: bool) -> ProgramPoint {
    let ProgramSolution {
        value,
        matrix,
        variables,
        weights,
        factors,
    } = found.clone();
    let member = match is_copositive {
        true => ConeMember::copositive(matrix),
        false => ConeMember::completely_positive(
            matrix,
            weights.unwrap_or_default(),
            factors.unwrap_or_default(),
        ),
    };
    ProgramPoint {
        value,
        variables,
        member,
    }
}

/// The dual ray of equations that contradict each other by themselves: Σ yᵢAᵢ = 0, and Σ yᵢbᵢ is not.
fn contradiction(program: &Program) -> Option<ProgramPoint> {
    let (terms, order) = (&program.terms, program.order());
    let column = |entry: &dyn Fn(usize) -> Rational| {
        let of_equation = |k: usize| {
            if terms[k].relation == Relation::Equal {
                entry(k)
            } else {
                Rational::ZERO
            }
        };
        (0..terms.len()).map(of_equation).collect()
    };
    let (mut system, value) = (
        Echelon::new(terms.len()),
        Rational::from(if program.sense == Sense::Minimize {
            1
        } else {
            -1
        }),
    );
    for (i, j) in triangle(order) {
        system.add_homogeneous(column(&|k| terms[k].matrix.get(i, j)));
    }
    system
        .add(column(&|k| terms[k].value.clone()), value.clone())
        .ok()?;
    let member = match program.cone {
        Cone::Copositive => {
            ConeMember::completely_positive(Matrix::zeros(order), Vec::new(), Vec::new())
        }
        Cone::CompletelyPositive => ConeMember::copositive(Matrix::zeros(order)),
    };
    Some(ProgramPoint {
        value,
        variables: Some(system.solution_near(vec![Rational::ZERO; terms.len()])),
        member,
    })
}

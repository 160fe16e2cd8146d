//! `orthant classify`

use std::io::{self, Write};

use orthant::{ClassifyOptions, ClassifyReport, Evidence, MatrixCone, Request, Standing};

use super::Job;
use crate::failure::Failure;
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {}

impl Job for Arguments {
    type Report = ClassifyReport;
    const EXAMPLES: &str = "  orthant classify -e '[1 -1 2; -1 1 0; 2 0 1]'";

    fn request(&self) -> Result<Request, Failure> {
        Ok(Request::Classify(ClassifyOptions::default()))
    }

    fn describe(report: &ClassifyReport, out: &mut dyn Write) -> io::Result<()> {
        let inside = report
            .cones
            .iter()
            .filter(|entry| entry.standing == Standing::Inside);
        let stands = |cone, standing| {
            report
                .cones
                .iter()
                .any(|entry| (entry.cone, entry.standing) == (cone, standing))
        };
        // These two gaps open only at order 5, and are the news if the matrix lies in one.
        let gaps = [
            (MatrixCone::Copositive, MatrixCone::Spn),
            (
                MatrixCone::DoublyNonnegative,
                MatrixCone::CompletelyPositive,
            ),
        ];
        let gap = gaps.into_iter().find(|&(wide, narrow)| {
            stands(wide, Standing::Inside) && stands(narrow, Standing::Outside)
        });
        let but = gap.map_or(String::new(), |(_, narrow)| format!(", but not {narrow}"));
        match inside
            .map(|entry| entry.cone.to_string())
            .collect::<Vec<_>>()
            .split_last()
        {
            None if report
                .cones
                .iter()
                .all(|entry| entry.standing == Standing::Outside) =>
            {
                writeln!(out, "The matrix lies in none of these cones.\n")?
            }
            None => writeln!(
                out,
                "The matrix is not proved to lie in any of these cones.\n"
            )?,
            Some((only, [])) => writeln!(out, "The matrix is {only}{but}.\n")?,
            Some((last, others)) => writeln!(
                out,
                "The matrix is {} and {last}{but}.\n",
                others.join(", ")
            )?,
        }
        for entry in &report.cones {
            let answer = match entry.standing {
                Standing::Inside => "yes",
                Standing::Outside => "no",
                Standing::NumericallyInside => "numerically yes",
                Standing::NumericallyOutside => "numerically no",
                _ => "undecided",
            };
            writeln!(out, "{}: {answer}", entry.cone)?;
            evidence(&entry.evidence)
                .lines()
                .try_for_each(|line| writeln!(out, "  {line}"))?;
        }
        Ok(())
    }
}

fn evidence(evidence: &Evidence) -> String {
    match evidence {
        Evidence::LeastEntry { row, column, value } => {
            format!("The least entry is {value}, at ({row}, {column}).")
        }
        Evidence::Squares { rank: 1, .. } => "The form is one square.".into(),
        Evidence::Squares { rank, .. } => format!("The form is a sum of {rank} squares."),
        Evidence::Witness { witness, value } => {
            format!("xᵀAx = {value} at x = {}.", text::vector(witness))
        }
        Evidence::Split {
            semidefinite,
            nonnegative,
        } => format!(
            "A = P + N, with P semidefinite and N nonnegative.\n{}\n{}",
            text::named_matrix("P", semidefinite),
            text::named_matrix("N", nonnegative)
        ),
        Evidence::Separator { separator, value } => {
            format!(
                "⟨A, X⟩ = {value} for a matrix X of the dual cone.\n{}",
                text::named_matrix("X", separator)
            )
        }
        Evidence::Checked { reason, zero: None } => reason.to_string(),
        Evidence::Checked {
            reason,
            zero: Some(zero),
        } => format!("{reason}\nxᵀAx = 0 at x = {}.", text::vector(zero)),
        Evidence::Factored {
            reason,
            factorization,
        } if factorization.exact => {
            format!(
                "{reason}\nA = Σ w vvᵀ exactly, with {} terms. `factor` lists them.",
                factorization.weights.len()
            )
        }
        Evidence::Factored {
            reason,
            factorization,
        } if factorization.weights.is_empty() => reason.to_string(),
        Evidence::Factored {
            reason,
            factorization,
        } => {
            format!(
                "{reason}\nThe factors are numerical, with the residual {:.1e}.",
                factorization.residual
            )
        }
        Evidence::Implied { by } => {
            let names: Vec<_> = by.iter().map(ToString::to_string).collect();
            format!("This follows from the answer for {}.", names.join(" and "))
        }
        Evidence::SmallOrder { equals } => {
            format!("Up to order 4 this is the same as {equals} (Diananda).")
        }
        Evidence::Margin { margin, tolerance } => {
            format!("The margin is {margin:.2e}, and the tolerance {tolerance:e}.")
        }
        Evidence::Stopped { limit } => format!("No answer: {}.", text::limit(*limit)),
        Evidence::Open { cause } => format!("No answer: {cause}."),
        other => format!("{other:?}"),
    }
}

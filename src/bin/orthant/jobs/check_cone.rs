//! `orthant check-cone`

use std::io::{self, Write};
use std::path::PathBuf;

use orthant::{CheckConeOptions, CheckConeReport, CheckMethod, Request, Verdict};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::input::read_vector_file;
use crate::text::{limit, number, vector};

#[derive(clap::Args)]
pub struct Arguments {
    /// The vectors that span the cone, one a line
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    generators: PathBuf,
    /// The test to run on GᵀAG, where the columns of G are the generators
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named::<CheckMethod>())]
    method: CheckMethod,
}

impl Job for Arguments {
    type Report = CheckConeReport;
    const EXAMPLES: &str =
        "  echo '[1 1; 1 -1]' | orthant check-cone -e '[1 0; 0 -1]' --generators -";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = CheckConeOptions::default();
        (options.generators, options.check.method) =
            (read_vector_file(&self.generators)?, self.method);
        Ok(Request::CheckCone(options))
    }

    fn describe(report: &CheckConeReport, out: &mut dyn Write) -> io::Result<()> {
        match &report.verdict {
            Verdict::StrictlyCopositive => writeln!(
                out,
                "The matrix is strictly copositive over the cone: xᵀAx > 0 for every nonzero x in it."
            )?,
            Verdict::CopositiveBoundary { witness } => {
                writeln!(
                    out,
                    "The matrix is copositive over the cone, on the boundary: xᵀAx ≥ 0 for every x in it."
                )?;
                writeln!(out, "The witness x = {} gives xᵀAx = 0.", vector(witness))?;
            }
            Verdict::NotCopositive { witness, value } => {
                writeln!(out, "The matrix is not copositive over the cone.")?;
                writeln!(
                    out,
                    "The witness x = {} gives xᵀAx = {}.",
                    vector(witness),
                    number(value)
                )?;
            }
            Verdict::Copositive => writeln!(
                out,
                "The matrix is copositive over the cone. Whether strictly is left open."
            )?,
            Verdict::NearlyCopositive { tolerance } => writeln!(
                out,
                "The matrix is nearly copositive over the cone: xᵀAx ≥ −{tolerance:.1e} on the convex hull of the generators. This is not an exact verdict."
            )?,
            Verdict::Undecided { limit: reached, .. } => writeln!(
                out,
                "Whether the matrix is copositive over the cone is undecided: {}.",
                limit(*reached)
            )?,
            other => writeln!(out, "{other:?}")?,
        }
        report.weights.iter().try_for_each(|weights| {
            writeln!(
                out,
                "It is the sum of the generators with the weights {}.",
                vector(weights)
            )
        })
    }
}

//! `orthant check-cone`

use std::io::{self, Write};
use std::path::PathBuf;

use orthant::{CheckConeOptions, CheckConeReport, CheckMethod, Request, Verdict};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::input::read_vector_file;
use crate::text::{limit, number, vector};

/// More generators than this would bury the answer.
const MAX_LISTED: usize = 8;

#[derive(clap::Args)]
pub struct Arguments {
    /// The vectors that span the cone, one a line
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    #[arg(required_unless_present = "inequalities")]
    generators: Option<PathBuf>,
    /// In place of generators: a matrix H, for the cone Hx ≥ 0
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    #[arg(conflicts_with = "generators")]
    inequalities: Option<PathBuf>,
    /// The test to run on GᵀAG, where the columns of G are the generators
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named::<CheckMethod>())]
    method: CheckMethod,
}

impl Job for Arguments {
    type Report = CheckConeReport;
    const EXAMPLES: &str = "  echo '[1 1; 1 -1]' | orthant check-cone -e '[1 0; 0 -1]' --generators -\n  \
         echo '[-2 1; 2 1]' | orthant check-cone -e '-4x^2 + 2y^2' --inequalities -";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = CheckConeOptions::default();
        let read =
            |path: &Option<PathBuf>| path.as_deref().map_or(Ok(Vec::new()), read_vector_file);
        options.generators = read(&self.generators)?;
        options.inequalities = read(&self.inequalities)?;
        options.check.method = self.method;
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
        if let Some(generators) = &report.generators {
            let listed: Vec<_> = generators
                .iter()
                .map(|generator| vector(generator))
                .collect();
            return match listed.len() {
                0 => writeln!(out, "Only x = 0 satisfies the inequalities."),
                1..=MAX_LISTED => writeln!(out, "The cone is spanned by {}.", listed.join(", ")),
                count => writeln!(out, "The cone has {count} generators, which --json lists."),
            };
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

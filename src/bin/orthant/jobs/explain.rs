//! `orthant explain`

use std::io::{self, Write};

use orthant::{Cone, ExplainOptions, ExplainReport, Markup, Request};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// Write plain text, or a whole LaTeX document
    #[arg(long, value_name = "FORMAT", default_value = "text", value_parser = named::<Markup>())]
    to: Markup,
    /// The cone in question
    #[arg(long, value_name = "NAME", default_value = "copositive", value_parser = named::<Cone>())]
    cone: Cone,
    /// Give the cases of the engine's proof even where an identity is shorter
    #[arg(long)]
    cases: bool,
    /// Write out at most this many steps of those cases, and fold the deepest
    #[arg(long, value_name = "COUNT", default_value_t = ExplainOptions::default().steps)]
    steps: usize,
}

impl Job for Arguments {
    type Report = ExplainReport;
    const EXAMPLES: &str = "  orthant explain -e '[1 -1 2; -1 1 0; 2 0 0]'\n  orthant explain matrix.txt --to latex > proof.tex";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = ExplainOptions::default();
        (options.to, options.cone) = (self.to, self.cone);
        (options.cases, options.steps) = (self.cases, self.steps);
        Ok(Request::Explain(options))
    }

    fn describe(report: &ExplainReport, out: &mut dyn Write) -> io::Result<()> {
        match report.limit {
            Some(limit) => writeln!(out, "No proof was written out: {}.", text::limit(limit)),
            None => write!(out, "{}", report.text),
        }
    }
}

//! `orthant clique`

use std::io::{self, Write};

use orthant::{Request, StableSetReport};

use super::{Job, stable_set};
use crate::failure::Failure;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    search: stable_set::Arguments,
}

impl Job for Arguments {
    type Report = StableSetReport;
    const EXAMPLES: &str =
        "  printf '1 2\\n2 3\\n3 1\\n3 4\\n' | orthant clique -\n  orthant clique graph.clq --json";

    fn request(&self) -> Result<Request, Failure> {
        Ok(Request::Clique(self.search.options()))
    }

    fn describe(report: &StableSetReport, out: &mut dyn Write) -> io::Result<()> {
        stable_set::describe_set("clique", report, out)
    }
}

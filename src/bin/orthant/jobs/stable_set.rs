//! `orthant stable-set`

use std::io::{self, Write};

use orthant::{Request, SeparateMethod, StableSetMethod, StableSetOptions, StableSetReport};

use super::Job;
use crate::cuts;
use crate::failure::Failure;
use crate::text::limit;

#[derive(clap::Args)]
pub struct Arguments {
    /// The exact engine (auto), or the bound ϑ′ and rounds of cuts: of any family (cuts) or of a named one
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = cuts::method_or_family::<StableSetMethod>())]
    method: (StableSetMethod, SeparateMethod),
    #[command(flatten)]
    rounds: cuts::Rounds,
    /// With cuts: add each round's cuts and solution to the JSON report
    #[arg(long)]
    trace: bool,
}

impl Arguments {
    pub fn options(&self) -> StableSetOptions {
        let mut options = StableSetOptions::default();
        (options.method, options.cuts) = (
            self.method.0,
            self.rounds.options(self.method.1, self.trace),
        );
        options
    }
}

impl Job for Arguments {
    type Report = StableSetReport;
    const EXAMPLES: &str = "  printf '1 2\\n2 3\\n3 4\\n4 5\\n5 1\\n' | orthant stable-set -\n  orthant stable-set graph.col --time-limit 60\n  \
                            orthant stable-set graph.col --method triangle-free --rounds 3";

    fn request(&self) -> Result<Request, Failure> {
        Ok(Request::StableSet(self.options()))
    }

    fn describe(report: &StableSetReport, out: &mut dyn Write) -> io::Result<()> {
        describe_set("stable set", report, out)
    }
}

pub fn describe_set(name: &str, report: &StableSetReport, out: &mut dyn Write) -> io::Result<()> {
    let (size, bound) = (report.set.len(), report.upper_bound);
    let vertices = report
        .set
        .iter()
        .map(usize::to_string)
        .collect::<Vec<_>>()
        .join(", ");
    if size == bound {
        writeln!(
            out,
            "The largest {name} has size {size}.\nOne is {{{vertices}}}."
        )?;
    } else {
        let cause = report
            .limit
            .map(|reached| format!(": {}", limit(reached)))
            .unwrap_or_default();
        writeln!(
            out,
            "The size of the largest {name} lies between {size} and {bound}{cause}."
        )?;
        writeln!(out, "The best one found is {{{vertices}}}.")?;
    }
    report
        .cuts
        .as_ref()
        .map_or(Ok(()), |rounds| cuts::describe(rounds, "ϑ′", out))
}

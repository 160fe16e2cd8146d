//! `orthant stable-set`

use std::io::{self, Write};

use orthant::{Request, StableSetMethod, StableSetOptions, StableSetReport};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text::limit;

#[derive(clap::Args)]
pub struct Arguments {
    /// The method to run
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named::<StableSetMethod>())]
    method: StableSetMethod,
}

impl Arguments {
    pub fn options(&self) -> StableSetOptions {
        let mut options = StableSetOptions::default();
        options.method = self.method;
        options
    }
}

impl Job for Arguments {
    type Report = StableSetReport;
    const EXAMPLES: &str = "  printf '1 2\\n2 3\\n3 4\\n4 5\\n5 1\\n' | orthant stable-set -\n  orthant stable-set graph.col --time-limit 60";

    fn request(&self) -> Result<Request, Failure> {
        Ok(Request::StableSet(self.options()))
    }

    fn describe(report: &StableSetReport, out: &mut dyn Write) -> io::Result<()> {
        describe_set("stable set", report, out)
    }
}

pub fn describe_set(name: &str, report: &StableSetReport, out: &mut dyn Write) -> io::Result<()> {
    let (size, bound) = (report.set.len(), report.upper_bound);
    let vertices = report.set.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    if size == bound {
        return writeln!(out, "The largest {name} has size {size}.\nOne is {{{vertices}}}.");
    }
    let cause = report.limit.map(|reached| format!(": {}", limit(reached))).unwrap_or_default();
    writeln!(out, "The size of the largest {name} lies between {size} and {bound}{cause}.")?;
    writeln!(out, "The best one found is {{{vertices}}}.")
}

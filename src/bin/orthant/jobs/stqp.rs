//! `orthant stqp`

use std::io::{self, Write};
use std::path::PathBuf;

use orthant::{Request, Rounding, StqpMethod, StqpOptions, StqpReport};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::input::read_vector_file;
use crate::text::{limit, number, vector};

#[derive(clap::Args)]
pub struct Arguments {
    /// The method to run. A named one runs that published algorithm alone
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named::<StqpMethod>())]
    method: StqpMethod,
    /// Find the greatest value instead
    #[arg(long)]
    maximize: bool,
    /// Add the method's steps to the JSON report
    #[arg(long)]
    trace: bool,
    /// For the method partition: stop when the relative gap is below this [default: 1e-6]
    #[arg(long, value_name = "GAP", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// For the method partition: promise that the optimum is an integer, or 1 over a positive integer
    #[arg(long, value_name = "KIND", default_value = "none", value_parser = named::<Rounding>())]
    rounding: Rounding,
    /// For the method partition: make these points, one a line, vertices of the first partition
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    start: Option<PathBuf>,
}

impl Job for Arguments {
    type Report = StqpReport;
    const EXAMPLES: &str = "  orthant stqp -e '[1 0; 0 2]'\n  orthant stqp matrix.mtx --maximize --certificate proof.json";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = StqpOptions::default();
        (options.method, options.maximize, options.trace) =
            (self.method, self.maximize, self.trace);
        (options.tolerance, options.rounding) = (self.tolerance, self.rounding);
        options.start = self
            .start
            .as_deref()
            .map(read_vector_file)
            .transpose()?
            .unwrap_or_default();
        Ok(Request::Stqp(options))
    }

    fn describe(report: &StqpReport, out: &mut dyn Write) -> io::Result<()> {
        let optimum = if report.maximize {
            "maximum"
        } else {
            "minimum"
        };
        let promise = if report.rounding == Rounding::None {
            ""
        } else {
            ", if your promise about it holds"
        };
        if report.lower_bound == report.upper_bound {
            writeln!(
                out,
                "The {optimum} of xᵀQx on the simplex is {}{promise}.",
                number(&report.value)
            )?;
            return writeln!(out, "It is reached at x = {}.", vector(&report.point));
        }
        let (lower, upper) = (number(&report.lower_bound), number(&report.upper_bound));
        let cause = report
            .limit
            .map(|reached| format!(": {}", limit(reached)))
            .unwrap_or_default();
        writeln!(
            out,
            "The {optimum} of xᵀQx on the simplex lies between {lower} and {upper}{promise}{cause}."
        )?;
        writeln!(out, "The best point is x = {}.", vector(&report.point))
    }
}

//! `orthant solve`

use std::fmt::Display;
use std::io::{self, Write};

use orthant::{Request, SeparateMethod, SolveMethod, SolveOptions, SolveReport, SolveStatus};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The method. shor, lp-rlt and sdp-rlt are relaxations, which may leave a gap
    #[arg(long, value_name = "NAME", value_parser = named::<SolveMethod>(), default_value = "auto")]
    method: SolveMethod,
    /// The relative gap at which a point counts as optimal
    #[arg(long, default_value = "1e-6", allow_negative_numbers = true)]
    gap: f64,
    /// Leave out the polar cuts of branch-and-cut, or the copositive cuts of burer
    #[arg(long)]
    no_cuts: bool,
    /// The family of cuts for burer
    #[arg(long, value_name = "NAME", value_parser = named::<SeparateMethod>(), default_value = "auto")]
    family: SeparateMethod,
    /// Run ellipsoid or branch-and-cut without the departures that make them faster
    #[arg(long)]
    as_published: bool,
    /// Add the triangle inequalities to a relaxation, or to burer
    #[arg(long)]
    triangles: bool,
    /// Put the steps of the search in the JSON report
    #[arg(long)]
    trace: bool,
}

impl Job for Arguments {
    type Report = SolveReport;
    const EXAMPLES: &str = "  orthant solve -e 'min -x^2 + x + 4y^2; x^2 + y^2 <= 4'\n  \
                            orthant solve pooling.lp --gap 1e-4 --time-limit 60\n  \
                            orthant solve box.lp --method sdp-rlt --triangles";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = SolveOptions::default();
        (options.method, options.gap, options.trace) = (self.method, self.gap, self.trace);
        (options.cuts, options.triangles) = (!self.no_cuts, self.triangles);
        (options.family, options.as_published) = (self.family, self.as_published);
        Ok(Request::Solve(options))
    }

    fn describe(report: &SolveReport, out: &mut dyn Write) -> io::Result<()> {
        let (optimum, beyond) = if report.maximize {
            ("maximum", "above")
        } else {
            ("minimum", "below")
        };
        match (report.status, report.value) {
            (SolveStatus::Optimal, Some(value)) => {
                writeln!(out, "The global {optimum} is {value:?}, numerically, at")?
            }
            (SolveStatus::Infeasible, _) => {
                return writeln!(
                    out,
                    "The problem is infeasible: no point satisfies its constraints."
                );
            }
            (SolveStatus::Unbounded, _) => writeln!(
                out,
                "The problem is unbounded. It has no {optimum} on the ray that starts at"
            )?,
            (_, value) => {
                writeln!(
                    out,
                    "The {optimum} is not settled: {}.",
                    report.limit.map_or("the search stopped", text::limit)
                )?;
                report
                    .message
                    .iter()
                    .try_for_each(|message| writeln!(out, "{message}"))?;
                match value {
                    Some(value) => writeln!(out, "The best value found is {value:?}, at")?,
                    None => writeln!(out, "No feasible point was found.")?,
                }
            }
        }
        list(
            report
                .point
                .iter()
                .map(|(name, value)| (name, format!("{value:?}"))),
            out,
        )?;
        if !report.ray.is_empty() {
            writeln!(out, "and has the direction")?;
            list(report.ray.iter().map(|(name, value)| (name, value)), out)?;
        }
        if let Some(violation) = &report.violation {
            match &violation.constraint {
                Some(name) => writeln!(
                    out,
                    "The point's largest violation is {:.1e}, in {name}.",
                    violation.amount
                )?,
                None => writeln!(out, "The point satisfies every constraint exactly.")?,
            }
        }
        if let Some(bound) = report.bound {
            let gap = report.gap.map_or(String::new(), |gap| {
                format!(", a relative gap of {gap:.1e}")
            });
            writeln!(
                out,
                "No feasible point has a value {beyond} {bound:?}{gap}."
            )?;
        }
        writeln!(
            out,
            "Method: {}. Nodes: {}. Cuts: {}.",
            serde_json::to_value(report.method)?
                .as_str()
                .unwrap_or_default(),
            report.nodes,
            report.cuts
        )
    }
}

fn list<'a>(
    mut entries: impl Iterator<Item = (&'a String, impl Display)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    entries.try_for_each(|(name, value)| writeln!(out, "  {name} = {value}"))
}

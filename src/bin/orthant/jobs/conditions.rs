//! `orthant conditions`

use std::io::{self, Write};

use orthant::{ConditionFormat, ConditionsOptions, ConditionsReport, Cone, Request};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text::limit;

#[derive(clap::Args)]
pub struct Arguments {
    /// Ask for strict copositivity
    #[arg(long)]
    strict: bool,
    /// The cone
    #[arg(long, value_name = "CONE", default_value = "copositive", value_parser = named::<Cone>())]
    cone: Cone,
    /// Print only the conditions, in this notation
    #[arg(long, value_name = "FORMAT", value_parser = named::<ConditionFormat>())]
    to: Option<ConditionFormat>,
}

impl Job for Arguments {
    type Report = ConditionsReport;
    const EXAMPLES: &str = "  orthant conditions -e 'a^2 + b^2 + c^2 + d^2 >= k(ab + bc + cd)'\n  \
                            orthant conditions -e 'V = lH*h^4 + lS*s^4 + lHS*h^2*s^2' --to python";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = ConditionsOptions::default();
        (options.strict, options.cone, options.to) = (self.strict, self.cone, self.to);
        Ok(Request::Conditions(options))
    }

    fn describe(report: &ConditionsReport, out: &mut dyn Write) -> io::Result<()> {
        let (property, names) = (&report.property, report.parameters.join(", "));
        if let Some(reached) = report.limit {
            let cause = report.cause.as_deref().unwrap_or(limit(reached));
            writeln!(out, "No conditions were found: {cause}.")?;
            return writeln!(
                out,
                "`check --set` and `check --scan` decide the matrix at given values."
            );
        }
        if let Some(text) = &report.text {
            return writeln!(out, "{text}");
        }
        let exactly = if report.exact { "exactly " } else { "" };
        match &report.conditions[..] {
            [] => writeln!(out, "The matrix is {property} for all {names}.")?,
            _ if report.formula.as_deref() == Some("False") => {
                writeln!(out, "The matrix is {property} for no {names}.")?
            }
            [only] => writeln!(out, "The matrix is {property} {exactly}for {}.", only.text)?,
            all => {
                writeln!(
                    out,
                    "The matrix is {property} {exactly}if all of these hold:"
                )?;
                for condition in all {
                    let joint = if condition.text.chars().count() > 100 {
                        "\n    or "
                    } else {
                        " or "
                    };
                    writeln!(out, "  {}", condition.text.replace(" or ", joint))?;
                }
            }
        }
        let intervals = report.intervals.iter().flatten();
        let mut ends: Vec<_> = intervals
            .flat_map(|interval| interval.lower.iter().chain(&interval.upper))
            .collect();
        ends.dedup();
        for end in ends {
            let (about, [lower, upper]) = (
                format!("{:.14e}", end.approximately)
                    .parse()
                    .unwrap_or(end.approximately),
                &end.between,
            );
            match (&end.exact, &end.polynomial) {
                (Some(_), _) if lower == upper => {}
                (Some(exact), _) => writeln!(out, "The end {exact} is about {about}.")?,
                (None, Some(polynomial)) if polynomial.len() <= 200 => {
                    writeln!(out, "The end {about} is a root of {polynomial}.")?
                }
                (None, Some(_)) => writeln!(
                    out,
                    "The end {about} is a root of a long polynomial, which --json shows."
                )?,
                (None, None) => writeln!(
                    out,
                    "The end {about} is proved to lie between {lower} and {upper}."
                )?,
            }
        }
        Ok(())
    }
}

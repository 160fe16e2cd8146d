//! `orthant bound`

use std::io::{self, Write};

use orthant::{BoundOptions, BoundReport, BoundResult, Format, Hierarchy, Request, write_matrix};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The hierarchy: c, c-psd, q and k lie inside the copositive cone, and t, t-psd, td and moment are their duals
    #[arg(long, value_name = "NAME", value_parser = named::<Hierarchy>(), default_value = "k")]
    hierarchy: Hierarchy,
    /// Its level
    #[arg(long, value_name = "R", default_value_t = 0)]
    level: usize,
    /// Ask whether the matrix lies in the cone, in place of a bound
    #[arg(long, conflicts_with = "maximize")]
    membership: bool,
    /// Bound the maximum from above, in place of the minimum from below
    #[arg(long)]
    maximize: bool,
}

impl Job for Arguments {
    type Report = BoundReport;
    const EXAMPLES: &str = "  orthant bound -e '[2 -1; -1 2]' --hierarchy c --level 3\n  \
                            orthant bound horn.txt --hierarchy k --level 1 --membership";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = BoundOptions::default();
        (options.hierarchy, options.level) = (self.hierarchy, self.level);
        (options.membership, options.maximize) = (self.membership, self.maximize);
        Ok(Request::Bound(options))
    }

    fn describe(report: &BoundReport, out: &mut dyn Write) -> io::Result<()> {
        let cone = report.hierarchy.cone_name(report.level);
        let claim = format!(
            "xᵀAx is at {} ",
            if report.maximize { "most" } else { "least" }
        );
        match &report.result {
            BoundResult::Exact { bound, monomial } => {
                writeln!(out, "By {cone}, {claim}{bound} on the standard simplex.")?;
                writeln!(
                    out,
                    "That value is exact. The coefficient of {} sets it.",
                    product(monomial)
                )
            }
            BoundResult::Numerical {
                bound,
                estimate,
                accurate,
            } => {
                writeln!(out, "By {cone}, {claim}{bound:?} on the standard simplex.")?;
                writeln!(
                    out,
                    "The solver's error is accounted for. Its own estimate of this level is {estimate:?}."
                )?;
                if *accurate {
                    Ok(())
                } else {
                    writeln!(
                        out,
                        "It fell short of its tolerance, so the level may give more."
                    )
                }
            }
            BoundResult::Member => writeln!(
                out,
                "The matrix lies in {cone}. That was checked in exact arithmetic."
            ),
            BoundResult::NotMember {
                monomial,
                separator,
            } => {
                writeln!(
                    out,
                    "The matrix does not lie in {cone}. That was checked in exact arithmetic."
                )?;
                if let Some(monomial) = monomial {
                    writeln!(
                        out,
                        "In (Σxᵢ)^{} xᵀAx the coefficient of {} is negative.",
                        report.level,
                        product(monomial)
                    )?;
                }
                if let Some(separator) = separator {
                    writeln!(
                        out,
                        "Its inner product with this matrix of the dual cone is negative:"
                    )?;
                    writeln!(out, "{}", write_matrix(separator, Format::Plain))?;
                }
                Ok(())
            }
            BoundResult::NumericallyMember { margin, tolerance } => {
                writeln!(
                    out,
                    "Numerically, the matrix lies in {cone}: margin {margin:.2e}, tolerance {tolerance:e}."
                )
            }
            BoundResult::NumericallyNotMember { margin, tolerance } => {
                writeln!(
                    out,
                    "Numerically, the matrix lies outside {cone}: margin {margin:.2e}, tolerance {tolerance:e}."
                )
            }
            BoundResult::Failed { cause } => {
                writeln!(out, "There is no answer for {cone}: {cause}.")
            }
            BoundResult::Stopped { limit, bound } => {
                writeln!(
                    out,
                    "There is no answer for {cone}: {}.",
                    text::limit(*limit)
                )?;
                bound.map_or(Ok(()), |bound| {
                    writeln!(out, "So far, {claim}{bound:?} on the standard simplex.")
                })
            }
            other => writeln!(out, "{other:?}"),
        }
    }
}

/// The monomial with these exponents, such as `x1^2 x3`.
fn product(exponents: &[usize]) -> String {
    let factors = exponents
        .iter()
        .zip(1..)
        .filter(|(exponent, _)| **exponent > 0);
    let factor = |(&exponent, index): (&usize, usize)| match exponent {
        1 => format!("x{index}"),
        _ => format!("x{index}^{exponent}"),
    };
    factors.map(factor).collect::<Vec<_>>().join(" ")
}

//! `orthant factor`

use std::io::{self, Write};

use orthant::{
    CpRank, FactorMethod, FactorOptions, FactorReason, FactorReport, FactorVerdict, Factorization,
    Format, Rational, Request, write_matrix,
};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text;

/// A factorization with more numbers than this is left to `--json`.
const MAX_PRINTED: usize = 2_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// The method: auto tries the structure, then rotation, then columns; partition is Witzel's bisection
    #[arg(long, value_name = "NAME", value_parser = named::<FactorMethod>(), default_value = "auto")]
    method: FactorMethod,
    /// Try hard for at most this many terms, even if they are only numerical
    #[arg(long, value_name = "K")]
    terms: Option<usize>,
    /// Do not make numerical factors exact
    #[arg(long)]
    numerical: bool,
    /// Record the steps in the JSON report
    #[arg(long)]
    trace: bool,
}

impl Job for Arguments {
    type Report = FactorReport;
    const EXAMPLES: &str = "  orthant factor -e '[2 1 1; 1 2 1; 1 1 2]'\n  \
                            orthant factor matrix.txt --terms 6 --certificate proof.json";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = FactorOptions::default();
        (options.method, options.terms) = (self.method, self.terms);
        (options.numerical, options.trace) = (self.numerical, self.trace);
        Ok(Request::Factor(options))
    }

    fn describe(report: &FactorReport, out: &mut dyn Write) -> io::Result<()> {
        match &report.verdict {
            FactorVerdict::CompletelyPositive {
                factorization,
                cp_rank,
            } => {
                writeln!(out, "The matrix is completely positive. {}", report.reason)?;
                describe_terms(factorization, out)?;
                describe_size(report, cp_rank, factorization, out)?;
            }
            FactorVerdict::ApproximatelyFactored {
                factorization,
                cp_rank,
            } => {
                writeln!(
                    out,
                    "The matrix is approximately factored. That does not prove it completely positive."
                )?;
                describe_terms(factorization, out)?;
                describe_size(report, cp_rank, factorization, out)?;
            }
            FactorVerdict::NotCompletelyPositive {
                cut,
                value,
                depth,
                nearest,
            } => {
                writeln!(
                    out,
                    "The matrix is not completely positive. {}",
                    report.reason
                )?;
                if let FactorReason::Indefinite { witness } = &report.reason {
                    writeln!(out, "The vector {} gives xᵀAx < 0.", text::vector(witness))?;
                }
                writeln!(
                    out,
                    "This copositive matrix K has ⟨K, A⟩ = {}:",
                    text::number(value)
                )?;
                writeln!(out, "{}", write_matrix(cut, Format::Plain))?;
                writeln!(
                    out,
                    "So no completely positive matrix is nearer than {:.2e} of the norm of A.",
                    depth.abs()
                )?;
                if let Some(Factorization { residual, .. }) = nearest {
                    let remark = if *residual < 1e-6 {
                        ", so the \"no\" may be due to rounded input"
                    } else {
                        ""
                    };
                    writeln!(
                        out,
                        "The nearest that was found is at {residual:.2e}{remark}."
                    )?;
                }
            }
            FactorVerdict::Undecided {
                nearest: Some(Factorization { residual, .. }),
            } => {
                writeln!(out, "Undecided. {}", report.reason)?;
                writeln!(
                    out,
                    "A completely positive matrix lies within {residual:.2e} of the norm of A."
                )?;
            }
            _ => writeln!(out, "Undecided. {}", report.reason)?,
        }
        report.limit.map_or(Ok(()), |limit| {
            writeln!(out, "The search stopped because {}.", text::limit(limit))
        })
    }
}

fn describe_terms(factorization: &Factorization, out: &mut dyn Write) -> io::Result<()> {
    let Factorization {
        exact,
        weights,
        factors,
        residual,
        ..
    } = factorization;
    let count = if weights.len() == 1 {
        "1 term".into()
    } else {
        format!("{} terms", weights.len())
    };
    match (exact, weights.is_empty()) {
        (true, true) => return writeln!(out, "It is zero, the empty sum."),
        (false, true) => return writeln!(out, "No factors are listed."),
        (true, _) => writeln!(out, "It is exactly Σ w vvᵀ, with {count}:")?,
        (false, _) => writeln!(
            out,
            "Numerically it is Σ w vvᵀ, with {count} and the relative residual {residual:.1e}:"
        )?,
    }
    if factors.iter().map(Vec::len).sum::<usize>() > MAX_PRINTED {
        return writeln!(out, "  (too many to show; --json lists them)");
    }
    for (weight, factor) in weights.iter().zip(factors) {
        if *exact {
            writeln!(out, "  w = {weight}, v = {}", text::vector(factor))?;
        } else {
            let entries: Vec<_> = factor
                .iter()
                .map(Rational::to_f64)
                .map(|entry| format!("{entry:?}"))
                .collect();
            writeln!(
                out,
                "  w = {:?}, v = ({})",
                weight.to_f64(),
                entries.join(", ")
            )?;
        }
    }
    Ok(())
}

fn describe_size(
    report: &FactorReport,
    bounds: &CpRank,
    listed: &Factorization,
    out: &mut dyn Write,
) -> io::Result<()> {
    let CpRank {
        rank, lower, upper, ..
    } = *bounds;
    match upper {
        Some(upper) if upper == lower => {
            writeln!(out, "The rank is {rank}, and the cp-rank is {lower}.")?
        }
        Some(upper) => writeln!(
            out,
            "The rank is {rank}, and the cp-rank is between {lower} and {upper}."
        )?,
        None => writeln!(
            out,
            "The rank is {rank}, and no factorization has fewer than {lower} terms."
        )?,
    }
    match report.terms_asked {
        Some(most) if most < lower => writeln!(
            out,
            "So the size that was asked for, {most}, is impossible."
        ),
        Some(most) if most < listed.weights.len() => {
            writeln!(out, "The size that was asked for, {most}, was not found.")
        }
        _ => Ok(()),
    }
}

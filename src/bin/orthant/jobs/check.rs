//! `orthant check`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;
use orthant::{
    CheckAnswer, CheckMethod, CheckOptions, FormAnswer, Rational, Reason, Request, Verdict,
};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text::{about, limit, named_matrix, number, vector};

#[derive(clap::Args)]
pub struct Arguments {
    /// The test to run. A named one runs that published algorithm alone
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named::<CheckMethod>())]
    method: CheckMethod,
    /// The ε of a method that may show only xᵀAx ≥ −ε on the simplex
    /// [default: 1e-6 times the largest entry; 1e-3 times for ellipsoid]
    #[arg(long, value_name = "EPSILON", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Put the steps of a named method in the JSON report
    #[arg(long)]
    trace: bool,
    /// For a small matrix, look for a split A = P + N to give as the reason. Without --json it always does
    #[arg(long)]
    explain: bool,
    /// Decide the matrix at each row of this table, whose columns name its parameters. The time limit is for one row
    #[arg(long, value_name = "TABLE", value_hint = ValueHint::FilePath, conflicts_with_all = ["batch", "certificate", "method", "trace"])]
    pub scan: Option<PathBuf>,
}

impl Job for Arguments {
    type Report = CheckAnswer;
    const EXAMPLES: &str = "  orthant check -e '[1 -2; -2 3]'\n  orthant check matrix.csv --certificate proof.json\n  \
         orthant check -e '[a -sqrt(2); -sqrt(2) b]' --set a=1,b=2\n  orthant check potential.txt --scan couplings.csv";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = CheckOptions::default();
        (options.method, options.tolerance, options.trace) =
            (self.method, self.tolerance, self.trace);
        options.explain = self.explain;
        Ok(Request::Check(options))
    }

    fn request_for_people(&self) -> Result<Request, Failure> {
        Self {
            explain: true,
            scan: None,
            ..*self
        }
        .request()
    }

    fn describe(answer: &CheckAnswer, out: &mut dyn Write) -> io::Result<()> {
        if let Some(form) = &answer.form
            && let Some(holds) = form.holds
        {
            return describe_form(form, holds, answer, out);
        }
        let is_bound = answer
            .enclosure
            .is_some_and(|enclosure| !enclosure.exact_value);
        match &answer.report.verdict {
            Verdict::CopositiveBoundary { witness } if is_bound => {
                let top = witness.iter().max().cloned().unwrap_or(Rational::ONE);
                let near: Vec<_> = witness
                    .iter()
                    .map(|entry| format!("{:.6}", (entry / &top).to_f64()))
                    .collect();
                writeln!(
                    out,
                    "The matrix is copositive, on the boundary: xᵀAx ≥ 0 for every x ≥ 0."
                )?;
                writeln!(
                    out,
                    "The form comes down to 0, and nearly does at x = ({}).",
                    near.join(", ")
                )?;
            }
            Verdict::NotCopositive { witness, value } if is_bound => {
                writeln!(out, "The matrix is not copositive.")?;
                return writeln!(
                    out,
                    "The witness x = {} gives xᵀAx < 0: it is {} or less.",
                    vector(witness),
                    about(value)
                );
            }
            Verdict::StrictlyCopositive => writeln!(
                out,
                "The matrix is strictly copositive: xᵀAx > 0 for every nonzero x ≥ 0."
            )?,
            Verdict::CopositiveBoundary { witness } => {
                writeln!(
                    out,
                    "The matrix is copositive, on the boundary: xᵀAx ≥ 0 for every x ≥ 0."
                )?;
                writeln!(out, "The witness x = {} gives xᵀAx = 0.", vector(witness))?;
            }
            Verdict::NotCopositive { witness, value } => {
                writeln!(out, "The matrix is not copositive.")?;
                return writeln!(
                    out,
                    "The witness x = {} gives xᵀAx = {}.{}",
                    vector(witness),
                    number(value),
                    scaled_value(answer, witness).unwrap_or_default()
                );
            }
            Verdict::Copositive => writeln!(
                out,
                "The matrix is copositive. Whether strictly is left open."
            )?,
            Verdict::NearlyCopositive { tolerance } => writeln!(
                out,
                "The matrix is nearly copositive: xᵀAx ≥ −{tolerance:.1e} on the simplex. This is not an exact verdict."
            )?,
            Verdict::Undecided {
                limit: reached,
                progress,
            } => {
                writeln!(
                    out,
                    "Whether the matrix is copositive is undecided: {}.",
                    limit(*reached)
                )?;
                let share = progress
                    .fraction
                    .map(|share| format!(", an estimated {:.1}% of the work", 100.0 * share));
                return writeln!(
                    out,
                    "The test took {} steps{}.",
                    answer.report.steps,
                    share.unwrap_or_default()
                );
            }
            other => writeln!(out, "{other:?}")?,
        }
        if let Some(value) = answer
            .simplex_value
            .as_ref()
            .filter(|value| value.is_positive())
        {
            writeln!(
                out,
                "On the simplex, where x sums to 1, the minimum of xᵀAx is {} or less.",
                about(value)
            )?;
        }
        writeln!(out, "{}", answer.report.reason)?;
        if let Reason::Split {
            semidefinite,
            nonnegative,
        } = &answer.report.reason
        {
            writeln!(
                out,
                "{}\n{}",
                named_matrix("P", semidefinite),
                named_matrix("N", nonnegative)
            )?;
        }
        Ok(())
    }
}

/// The value on the simplex, where the call is close or the size of the witness hides how close it is.
fn scaled_value(answer: &CheckAnswer, witness: &[Rational]) -> Option<String> {
    const SMALL_SUM: i64 = 10;
    let is_large = witness.iter().sum::<Rational>() > Rational::from(SMALL_SUM);
    let value = answer
        .simplex_value
        .as_ref()
        .filter(|_| is_large || answer.rounding.is_some())?;
    Some(format!(
        " Scaled to the simplex, where x sums to 1, it gives {}.",
        about(value)
    ))
}

fn describe_form(
    answer: &FormAnswer,
    holds: bool,
    check: &CheckAnswer,
    out: &mut dyn Write,
) -> io::Result<()> {
    let form = &answer.form;
    let names = form.variables.join(", ");
    let domain = if form.squares {
        format!("all real {names}")
    } else {
        format!("all {names} ≥ 0")
    };
    let values = form.variables.iter().zip(answer.point.iter().flatten());
    let point = values
        .map(|(name, value)| format!("{name} = {value}"))
        .collect::<Vec<_>>()
        .join(", ");
    let is_near = check
        .enclosure
        .is_some_and(|enclosure| !enclosure.exact_value);
    let at = if is_near { "at about" } else { "at" };
    match (form.inequality, holds, &check.report.verdict) {
        (true, false, Verdict::CopositiveBoundary { .. }) => writeln!(
            out,
            "The strict inequality is false: its sides are equal {at} {point}."
        ),
        (true, false, _) => writeln!(out, "The inequality is false. A counterexample is {point}."),
        (false, false, _) => writeln!(
            out,
            "The polynomial is not bounded below: it is negative at {point}."
        ),
        (inequality, true, verdict) => {
            let claim = if inequality {
                "The inequality is true"
            } else {
                "The polynomial is nonnegative"
            };
            let [equal, strict] = if inequality {
                ["Its sides are equal", "It is strict"]
            } else {
                ["It is 0", "It is positive"]
            };
            match verdict {
                Verdict::CopositiveBoundary { .. } => {
                    writeln!(out, "{claim} for {domain}.\n{equal} {at} {point}.")
                }
                Verdict::StrictlyCopositive => writeln!(
                    out,
                    "{claim} for {domain}.\n{strict} unless all of them are 0."
                ),
                _ => writeln!(out, "{claim} for {domain}."),
            }
        }
    }
}

//! Is it copositive?

use serde::Serialize;

use super::rounded_digits::{self, RoundedDigits};
use super::symbolic::{Entries, FormAnswer, needs_decimals};
use super::{Context, Outcome};
use crate::{
    CheckMethod, CheckOptions, CheckReport, Enclosure, Error, Matrix, Monitor, Rational, Reason,
    SymbolicMatrix, Verdict, check, check_symbolic,
};

/// The verdict on a matrix that was read from text.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CheckAnswer {
    /// The verdict on the matrix exactly as it was written.
    #[serde(flatten)]
    pub report: CheckReport,
    /// How close the call is: xᵀAx at an x ≥ 0 whose entries sum to 1, so the minimum on the simplex is at most this.
    /// For a matrix that is not copositive, x is the witness, scaled. For others it comes only with `rounding`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simplex_value: Option<Rational>,
    /// The number of rows.
    pub order: usize,
    /// A warning, if the rounding of the last digits may have decided the verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding: Option<RoundedDigits>,
    /// How irrational entries were enclosed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enclosure: Option<Enclosure>,
    /// The verdict on an inequality or a potential, in its own variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub form: Option<FormAnswer>,
}

pub(super) fn run(options: &CheckOptions, context: &mut Context) -> Result<CheckAnswer, Error> {
    let (mut answer, form) = match context.entries()? {
        Entries::Rational(form) => (
            run_test(|matrix, monitor| check(matrix, options, monitor), context)?,
            form,
        ),
        Entries::Formulas(reading) => (
            run_on_formulas(&reading.matrix, options, context)?,
            reading.form,
        ),
    };
    let is_exact = answer
        .enclosure
        .is_none_or(|enclosure| enclosure.exact_value);
    answer.form = form.map(|form| FormAnswer::new(form, &answer.report.verdict, is_exact));
    Ok(answer)
}

fn run_on_formulas(
    matrix: &SymbolicMatrix,
    options: &CheckOptions,
    context: &mut Context,
) -> Result<CheckAnswer, Error> {
    matrix.require_values()?;
    if options.method != CheckMethod::Auto {
        return Err(needs_decimals("a named method"));
    }
    let real = check_symbolic(matrix, context.monitor)?;
    note_limit(&real.report, context);
    if real.report.reason == Reason::GapTooFine {
        context.outcome = Outcome::Limit;
    }
    context.certify(|out, monitor| real.write_certificate(out, monitor));
    let simplex_value = match &real.report.verdict {
        Verdict::NotCopositive { witness, value } => {
            Some(rounded_digits::on_simplex(value, witness))
        }
        _ => None,
    };
    Ok(CheckAnswer {
        report: real.report,
        order: matrix.order(),
        simplex_value,
        rounding: None,
        enclosure: real.enclosure,
        form: None,
    })
}

fn note_limit(report: &CheckReport, context: &mut Context) {
    // A method may also prove copositivity and leave strictness open without meeting a limit.
    let is_cut_short = report.verdict == Verdict::Copositive && context.monitor.poll().is_err();
    if is_cut_short || matches!(report.verdict, Verdict::Undecided { .. }) {
        context.outcome = Outcome::Limit;
    }
}

pub(super) fn run_test(
    test: impl FnOnce(&Matrix, &mut Monitor) -> Result<CheckReport, Error>,
    context: &mut Context,
) -> Result<CheckAnswer, Error> {
    let reading = context.reading()?;
    let report = test(&reading.matrix, context.monitor)?;
    note_limit(&report, context);
    context.certify(|out, monitor| report.write_certificate(&reading.matrix, out, monitor));
    let (rounding, near_zero) =
        rounded_digits::examine(&reading, &report.verdict, context.monitor).unzip();
    let simplex_value = match &report.verdict {
        Verdict::NotCopositive { witness, value } => {
            Some(rounded_digits::on_simplex(value, witness))
        }
        _ => near_zero,
    };
    context
        .notes
        .extend(rounding.as_ref().map(RoundedDigits::note));
    Ok(CheckAnswer {
        report,
        simplex_value,
        order: reading.matrix.order(),
        rounding,
        enclosure: None,
        form: None,
    })
}

//! `orthant program`

use std::io::{self, Write};
use std::path::PathBuf;

use orthant::{
    Cone, Form, ProgramMethod, ProgramReport, ProgramRequest, ProgramSolution, ProgramStatus,
    Rational, Request, Rounding, SeparateMethod,
};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::input::read_vector_file;
use crate::{cuts, text};

#[derive(clap::Args)]
pub struct Arguments {
    /// Cutting planes with the exact engine as oracle (auto), Bundfuss and Dür's simplicial partitions, or the
    /// doubly nonnegative relaxation and rounds of cuts: of any family (cuts) or of a named one
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = cuts::method_or_family::<ProgramMethod>())]
    method: (ProgramMethod, SeparateMethod),
    #[command(flatten)]
    rounds: cuts::Rounds,
    /// The cone, which an SDPA file does not name
    #[arg(long, value_parser = named::<Cone>())]
    cone: Option<Cone>,
    /// For an SDPA file: minimize over its vector (dual, the default) or maximize over its matrix (primal)
    #[arg(long, value_parser = named::<Form>())]
    form: Option<Form>,
    /// Stop when the relative gap between the bounds is below this
    #[arg(
        long,
        value_name = "GAP",
        default_value = "1e-6",
        allow_negative_numbers = true
    )]
    tolerance: f64,
    /// Promise that the optimal value is an integer, or 1 over a positive integer, and round the bounds
    #[arg(long, value_name = "KIND", default_value = "none", value_parser = named::<Rounding>())]
    rounding: Rounding,
    /// Start from the factors of a known completely positive solution, one a line
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    start: Option<PathBuf>,
    /// Put the steps in the JSON report
    #[arg(long)]
    trace: bool,
}

impl Job for Arguments {
    type Report = ProgramReport;
    const EXAMPLES: &str = r#"  orthant program -e '{"cone": "copositive", "maximize": [[0, 0], [0, 1]], "constraints": [{"matrix": [[2, 1], [1, 2]], "equals": 2}]}'
  orthant program problem.dat-s --cone completely-positive --form primal"#;

    fn request(&self) -> Result<Request, Failure> {
        let mut request = ProgramRequest::default();
        (request.cone, request.form) = (self.cone, self.form);
        let options = &mut request.options;
        (
            options.method,
            options.tolerance,
            options.rounding,
            options.trace,
        ) = (self.method.0, self.tolerance, self.rounding, self.trace);
        options.cuts = self.rounds.options(self.method.1, self.trace);
        options.start = self
            .start
            .as_deref()
            .map(read_vector_file)
            .transpose()?
            .unwrap_or_default();
        Ok(Request::Program(request))
    }

    fn describe(report: &ProgramReport, out: &mut dyn Write) -> io::Result<()> {
        let mut answer = Vec::new();
        write_answer(report, &mut answer)?;
        let answer = String::from_utf8_lossy(&answer);
        let note = if answer.contains('≈') {
            "Numbers after ≈ are shortened here, and whole in --json.\n"
        } else {
            ""
        };
        write!(out, "{answer}{note}")
    }
}

fn write_answer(report: &ProgramReport, out: &mut dyn Write) -> io::Result<()> {
    let bound =
        |bound: &Option<Rational>, missing: &str| bound.as_ref().map_or(missing.into(), short);
    let (lower, upper) = (
        bound(&report.lower_bound, "−∞"),
        bound(&report.upper_bound, "+∞"),
    );
    match (report.status, report.limit) {
        (ProgramStatus::Infeasible, _) => writeln!(out, "The program is infeasible.")?,
        (ProgramStatus::Unbounded, _) => writeln!(out, "The program is unbounded.")?,
        (_, Some(limit)) => writeln!(
            out,
            "Not solved: {}. The optimal value lies between {lower} and {upper}.",
            text::limit(limit)
        )?,
        _ if report.lower_bound == report.upper_bound => {
            writeln!(out, "The optimal value is {lower}.")?
        }
        _ => writeln!(out, "The optimal value lies between {lower} and {upper}.")?,
    }
    if report.lower_bound.is_some() || report.upper_bound.is_some() {
        let gap = report
            .gap
            .filter(|&gap| gap > 0.0)
            .map_or(String::new(), |gap| {
                format!(", with a relative gap of {gap:.1e}")
            });
        writeln!(out, "The bounds are exact{gap}.")?;
        if report.rounding != Rounding::None {
            writeln!(
                out,
                "They were rounded, and rest on your promise about the optimal value."
            )?;
        }
    }
    if let Some(rounds) = &report.cuts {
        cuts::describe(rounds, "the doubly nonnegative relaxation", out)?;
    }
    let evidence = [
        (
            "This solution is feasible, proved to lie in the cone, and has the value",
            &report.solution,
        ),
        (
            "Along this ray a solution stays feasible, and the objective changes by",
            &report.ray,
        ),
        (
            "The proof is this ray of the dual program, along which its objective changes by",
            &report.dual_ray,
        ),
    ];
    for (title, solution) in evidence {
        if let Some(solution) = solution {
            writeln!(out, "{title} {}:", short(&solution.value))?;
            write_solution(solution, out)?;
        }
    }
    Ok(())
}

/// The number itself, or its first digits if it is long.
fn short(number: &Rational) -> String {
    let (exact, float) = (number.to_string(), number.to_f64());
    match float.abs() {
        size if exact.len() <= 16 || !size.is_normal() => exact,
        1e-3..1e7 => format!("≈{float:.9}"),
        _ => format!("≈{float:.9e}"),
    }
}

fn write_solution(solution: &ProgramSolution, out: &mut dyn Write) -> io::Result<()> {
    let list = |vector: &[Rational]| vector.iter().map(short).collect::<Vec<_>>().join(", ");
    if let Some(variables) = &solution.variables {
        writeln!(out, "  y = ({})", list(variables))?;
    }
    let rows: Vec<Vec<String>> = solution
        .matrix
        .rows()
        .iter()
        .map(|row| row.iter().map(short).collect())
        .collect();
    let width = rows
        .iter()
        .flatten()
        .map(|entry| entry.chars().count())
        .max()
        .unwrap_or(0);
    for row in rows {
        writeln!(
            out,
            "{}",
            row.iter()
                .map(|entry| format!("  {entry:>width$}"))
                .collect::<String>()
        )?;
    }
    if let (Some(weights), Some(factors)) = (&solution.weights, &solution.factors)
        && !weights.is_empty()
    {
        writeln!(out, "The matrix is the sum of w vvᵀ over:")?;
        for (weight, factor) in weights.iter().zip(factors) {
            writeln!(out, "  w = {}, v = ({})", short(weight), list(factor))?;
        }
    }
    Ok(())
}

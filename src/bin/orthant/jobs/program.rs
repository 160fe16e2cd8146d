//! `orthant program`

use std::io::{self, Write};
use std::path::PathBuf;

use orthant::{
    BoundSide, Cone, Form, Hierarchy, LevelOutcome, ProgramLevel, ProgramMethod, ProgramReport,
    ProgramRequest, ProgramSolution, ProgramStatus, Rational, Request, Rounding, SeparateMethod,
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
    /// In place of a method, give the bound of one level of a hierarchy. Its inner cone (c, c-psd, q, k) restricts a
    /// copositive program, and the dual cone (t, t-psd, td, moment) relaxes a completely positive one. Either name will do
    #[arg(long, value_name = "NAME", value_parser = named::<Hierarchy>(), conflicts_with_all = ["method", "start"])]
    hierarchy: Option<Hierarchy>,
    /// That level. Alone it is one of k, and without it the level is 0
    #[arg(long, value_name = "R", conflicts_with_all = ["method", "start"])]
    level: Option<usize>,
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
  orthant program problem.dat-s --cone completely-positive --form primal
  orthant program problem.json --hierarchy k --level 1"#;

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
        (options.hierarchy, options.level) = (self.hierarchy, self.level);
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
        match &report.hierarchy {
            Some(level) => write_level(report, level, &mut answer)?,
            None => write_answer(report, &mut answer)?,
        }
        write_evidence(report, &mut answer)?;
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
        write_promise(report, "They were rounded, and rest", out)?;
    }
    if let Some(rounds) = &report.cuts {
        cuts::describe(rounds, "the doubly nonnegative relaxation", out)?;
    }
    Ok(())
}

fn write_promise(report: &ProgramReport, subject: &str, out: &mut dyn Write) -> io::Result<()> {
    match report.rounding {
        Rounding::None => Ok(()),
        _ => writeln!(out, "{subject} on your promise about the optimal value."),
    }
}

/// What a level of a hierarchy proves, and then how.
fn write_level(
    report: &ProgramReport,
    level: &ProgramLevel,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [cone, dual] =
        [level.hierarchy, level.hierarchy.dual()].map(|own| own.cone_name(level.level));
    let (bound, word) = match level.side {
        BoundSide::Lower => (&report.lower_bound, "least"),
        BoundSide::Upper => (&report.upper_bound, "most"),
    };
    if let Some(limit) = report.limit {
        let cause = level.cause.as_deref().unwrap_or(text::limit(limit));
        writeln!(out, "Not solved: {cause}.")?;
    }
    match (report.status, bound) {
        (ProgramStatus::Infeasible, _) => writeln!(out, "By {cone}, the program is infeasible.")?,
        (ProgramStatus::Unbounded, _) => writeln!(out, "By {cone}, the program is unbounded.")?,
        (_, None) => writeln!(out, "There is no bound from {cone}.")?,
        (_, Some(bound)) => {
            writeln!(
                out,
                "By {cone}, the optimal value is at {word} {}. That bound is exact.",
                short(bound)
            )?;
            write_promise(report, "It was rounded, and rests", out)?;
        }
    }
    let name = if level.hierarchy.is_copositive() {
        writeln!(
            out,
            "{cone} lies inside the copositive cone, so it restricts the program. The dual program sees {dual}."
        )?;
        "restriction"
    } else {
        writeln!(
            out,
            "{cone} contains the completely positive cone, so it relaxes the program. The dual program sees {dual}."
        )?;
        "relaxation"
    };
    let is_proved = level.exact
        || matches!(
            report.status,
            ProgramStatus::Infeasible | ProgramStatus::Unbounded
        );
    let how = if is_proved {
        "In exact arithmetic"
    } else {
        "Numerically"
    };
    let value = match (
        report.solution.as_ref().or(report.dual_solution.as_ref()),
        level.estimate,
    ) {
        (Some(point), _) if level.exact => short(&point.value),
        (_, Some(estimate)) => Rational::from_f64(estimate)
            .as_ref()
            .map(short)
            .unwrap_or_default(),
        _ => "beyond floating point".into(),
    };
    match level.outcome {
        LevelOutcome::Solved => writeln!(out, "{how}, the value of the {name} is {value}.")?,
        LevelOutcome::Inaccurate => writeln!(
            out,
            "The solver fell short of its tolerance at {value}, so the level may give more."
        )?,
        LevelOutcome::Infeasible => writeln!(out, "{how}, the {name} is infeasible.")?,
        LevelOutcome::Unbounded => writeln!(out, "{how}, the {name} is unbounded.")?,
        _ => {}
    }
    if report.status == ProgramStatus::NoBound {
        writeln!(
            out,
            "That says nothing of the program itself. A higher level may give a bound."
        )?;
    }
    Ok(())
}

fn write_evidence(report: &ProgramReport, out: &mut dyn Write) -> io::Result<()> {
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

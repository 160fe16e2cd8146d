//! `orthant project`

use std::io::{self, Write};

use orthant::{
    Cone, Constraint, Matrix, ProjectMethod, ProjectOptions, ProjectReport, ProjectStatus,
    Rational, Relation, Request, read_matrix,
};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The cone to project onto
    #[arg(long, value_name = "NAME", value_parser = named::<Cone>(), default_value = "copositive")]
    cone: Cone,
    /// The method: auto generates columns with the engine as oracle, and partition is Witzel's Algorithm 4.2.1
    #[arg(long, value_name = "NAME", value_parser = named::<ProjectMethod>(), default_value = "auto")]
    method: ProjectMethod,
    /// Stop once the bounds differ by at most this share of the upper one
    #[arg(
        long,
        value_name = "GAP",
        default_value = "1e-6",
        allow_negative_numbers = true
    )]
    tolerance: f64,
    /// Require ⟨C, X⟩ = b of the result X, written 'C = b', or with <= or >=. It may be repeated
    #[arg(long, value_name = "TEXT", value_parser = constraint, allow_hyphen_values = true)]
    constraint: Vec<Constraint>,
    /// Record the steps in the JSON report
    #[arg(long)]
    trace: bool,
}

pub(super) fn constraint(text: &str) -> Result<Constraint, String> {
    let (left, right) = text
        .rsplit_once('=')
        .ok_or("write a matrix, then =, <= or >=, then a number")?;
    let (left, relation) = match (left.strip_suffix('<'), left.strip_suffix('>')) {
        (Some(left), _) => (left, Relation::AtMost),
        (_, Some(left)) => (left, Relation::AtLeast),
        _ => (left, Relation::Equal),
    };
    let read = |part: &str, side| {
        read_matrix(part).map_err(|error| format!("on the {side}: {}", error.cause()))
    };
    let (matrix, value) = (read(left, "left")?.matrix, read(right, "right")?.matrix);
    let value = (value.order() == 1)
        .then(|| value.get(0, 0))
        .ok_or("the right side must be one number")?;
    Ok(Constraint {
        matrix,
        relation,
        value,
    })
}

impl Job for Arguments {
    type Report = ProjectReport;
    const EXAMPLES: &str = "  orthant project -e '[1 -3; -3 1]'\n  \
                            orthant project matrix.txt --cone completely-positive\n  \
                            orthant project -e '[0.6 -1.2; -1.2 1.6]' --constraint '[2 1; 1 2] = 2' --method partition";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = ProjectOptions::default();
        (options.cone, options.method, options.tolerance) =
            (self.cone, self.method, self.tolerance);
        (options.constraints, options.trace) = (self.constraint.clone(), self.trace);
        Ok(Request::Project(options))
    }

    fn describe(report: &ProjectReport, out: &mut dyn Write) -> io::Result<()> {
        let cone = if report.cone == Cone::Copositive {
            "copositive"
        } else {
            "completely positive"
        };
        let lower = report.lower_bound;
        match report.upper_bound {
            _ if report.status == ProjectStatus::Infeasible => {
                writeln!(out, "No {cone} matrix meets the constraints.")?
            }
            None => writeln!(
                out,
                "No {cone} matrix that meets the constraints was found. None is nearer than {lower:?}."
            )?,
            Some(0.0) => {
                return writeln!(out, "The matrix is {cone}, so it is its own projection.");
            }
            Some(upper) if upper == lower => writeln!(
                out,
                "The nearest {cone} matrix is at the distance {upper:?}."
            )?,
            Some(upper) => writeln!(
                out,
                "The nearest {cone} matrix is at a distance between {lower:?} and {upper:?}."
            )?,
        }
        if let Some(matrix) = &report.matrix {
            describe_matrix(matrix, cone, out)?;
        }
        report.limit.map_or(Ok(()), |limit| {
            writeln!(out, "The search stopped because {}.", text::limit(limit))
        })
    }
}

/// Exactly if its entries are short, since nobody can read fractions of thirty digits.
fn describe_matrix(matrix: &Matrix, cone: &str, out: &mut dyn Write) -> io::Result<()> {
    let rows = matrix.rows();
    if rows
        .iter()
        .flatten()
        .all(|entry| entry.to_string().len() <= 12)
    {
        return writeln!(
            out,
            "This one is proved {cone}, and gives the upper bound:\n{}",
            text::named_matrix("X", matrix)
        );
    }
    writeln!(
        out,
        "The upper bound is that of a matrix that is proved {cone}. It is rounded here, and exact with --json:\nX ≈"
    )?;
    let line = |row: &[Rational]| {
        row.iter()
            .map(|entry| format!("{:>15.7e}", entry.to_f64()))
            .collect::<String>()
    };
    rows.iter()
        .try_for_each(|row| writeln!(out, "{}", line(row)))
}

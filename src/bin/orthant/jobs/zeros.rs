//! `orthant zeros`

use std::io::{self, Write};

use orthant::{Limit, Request, Verdict, ZerosOptions, ZerosReport};

use super::Job;
use crate::failure::Failure;
use crate::text;

/// More zeros than this would bury the answer.
const MAX_LISTED: usize = 100;

#[derive(clap::Args)]
pub struct Arguments {
    /// Stop once there are more minimal zeros than this
    #[arg(long, value_name = "COUNT", default_value_t = ZerosOptions::default().most)]
    most: usize,
}

impl Job for Arguments {
    type Report = ZerosReport;
    const EXAMPLES: &str = "  orthant zeros -e '[1 -1 1; -1 1 -1; 1 -1 1]'";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = ZerosOptions::default();
        options.most = self.most;
        Ok(Request::Zeros(options))
    }

    fn describe(report: &ZerosReport, out: &mut dyn Write) -> io::Result<()> {
        let count = report.minimal_zeros.len();
        match &report.verdict {
            Verdict::Undecided { limit, .. } => {
                return writeln!(out, "No verdict: {}.", text::limit(*limit));
            }
            Verdict::NotCopositive { witness, value } => {
                let (witness, value) = (text::vector(witness), text::number(value));
                return writeln!(
                    out,
                    "The matrix is not copositive, so no zeros are listed: x = {witness} gives xᵀAx = {value}."
                );
            }
            _ if report.complete && count == 0 => writeln!(
                out,
                "The matrix is strictly copositive, so it has no zeros."
            )?,
            _ => {
                let (more, plural) = (
                    if report.complete { "" } else { "at least " },
                    if count == 1 { "" } else { "s" },
                );
                writeln!(
                    out,
                    "The matrix is copositive, with {more}{count} minimal zero{plural}:"
                )?;
            }
        }
        for zero in report.minimal_zeros.iter().take(MAX_LISTED) {
            writeln!(out, "  {}", text::vector(zero))?;
        }
        if count > MAX_LISTED {
            writeln!(
                out,
                "  and {} more, which --json lists.",
                count - MAX_LISTED
            )?;
        }
        match report.copositive_plus {
            Some(true) => writeln!(out, "It is copositive-plus: Ax = 0 at each of its zeros.")?,
            Some(false) => writeln!(
                out,
                "It is not copositive-plus: Ax ≠ 0 at one of its zeros."
            )?,
            None => {}
        }
        match (report.extreme, report.parts.as_deref()) {
            (Some(true), _) => writeln!(out, "It spans an extreme ray of the copositive cone.")?,
            (_, Some([first, second])) => {
                writeln!(
                    out,
                    "It is not extreme: A = B + C, both copositive and no multiples of A."
                )?;
                writeln!(
                    out,
                    "{}\n{}",
                    text::named_matrix("B", first),
                    text::named_matrix("C", second)
                )?;
            }
            (Some(false), _) => writeln!(out, "It is not extreme.")?,
            (None, _) => {}
        }
        match report.limit {
            Some(Limit::Steps) => writeln!(
                out,
                "There are more zeros than --most allows, so the rest is open."
            ),
            Some(limit) => writeln!(out, "The rest is open: {}.", text::limit(limit)),
            None => Ok(()),
        }
    }
}

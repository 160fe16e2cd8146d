//! `orthant parse`

use std::io::{self, Write};

use orthant::{Format, ParseOptions, ParseReport, Request, write_matrix};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print only the matrix, in this format
    #[arg(long, value_name = "FORMAT", value_parser = named::<Format>())]
    to: Option<Format>,
    /// Round each irrational entry to this many significant digits
    #[arg(long, value_name = "COUNT")]
    digits: Option<usize>,
}

impl Job for Arguments {
    type Report = ParseReport;
    const EXAMPLES: &str =
        "  orthant parse -e 'x^2 - 3xy + y^2'\n  orthant parse -e '[1 -0.5; -0.5 2]' --to latex";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = ParseOptions::default();
        (options.to, options.digits) = (self.to, self.digits);
        Ok(Request::Parse(options))
    }

    fn describe(report: &ParseReport, out: &mut dyn Write) -> io::Result<()> {
        match &report.text {
            Some(text) => writeln!(out, "{text}"),
            None => {
                writeln!(
                    out,
                    "The input is this symmetric matrix of order {}:",
                    report.order
                )?;
                let Some(symbolic) = &report.symbolic else {
                    return writeln!(out, "{}", write_matrix(&report.matrix, Format::Plain));
                };
                let width = symbolic
                    .matrix
                    .iter()
                    .flatten()
                    .map(|entry| entry.chars().count())
                    .max()
                    .unwrap_or(0)
                    .min(24);
                for row in &symbolic.matrix {
                    writeln!(
                        out,
                        "{}",
                        row.iter()
                            .map(|entry| format!("{entry:>width$}"))
                            .collect::<Vec<_>>()
                            .join("  ")
                    )?;
                }
                match &symbolic.parameters[..] {
                    [] => Ok(()),
                    names => writeln!(out, "It depends on {}.", names.join(", ")),
                }
            }
        }
    }
}

//! `orthant verify`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;
use orthant::{Request, Verification, VerifyOptions, read_matrix};

use super::Job;
use crate::failure::Failure;
use crate::input::Input;
use crate::text::limit;

#[derive(clap::Args)]
pub struct Arguments {
    /// Also require that the proof is about the matrix in this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    matrix: Option<PathBuf>,
}

impl Job for Arguments {
    type Report = Verification;
    const EXAMPLES: &str = "  orthant verify proof.json --matrix matrix.csv";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = VerifyOptions::default();
        if let Some(path) = &self.matrix {
            let input = Input::read(path)?;
            options.matrix =
                Some(read_matrix(&input.bytes).map_err(|error| input.failure(&error))?);
        }
        Ok(Request::Verify(options))
    }

    fn describe(verification: &Verification, out: &mut dyn Write) -> io::Result<()> {
        match verification {
            Verification::Accepted {
                claim,
                order,
                steps,
                ..
            } => {
                writeln!(out, "The proof is valid: {claim}.")?;
                let plural = if *steps == 1 { "" } else { "s" };
                writeln!(
                    out,
                    "The matrix has order {order}. The proof has {steps} step{plural}, checked in exact arithmetic."
                )
            }
            Verification::Rejected { reason } => {
                // The reason may quote the file, which must not be able to steer the terminal.
                writeln!(
                    out,
                    "The certificate is rejected: {}.",
                    reason.replace(char::is_control, " ")
                )
            }
            Verification::Stopped { limit: reached } => {
                writeln!(
                    out,
                    "The proof was not checked to its end: {}.",
                    limit(*reached)
                )
            }
            other => writeln!(out, "{other:?}"),
        }
    }
}

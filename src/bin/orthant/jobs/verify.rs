//! `orthant verify`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;
use orthant::{
    Claim, Cone, Constraint, Form, Request, Symbols, Verification, VerifyOptions, read_matrix,
    read_symbolic,
};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::input::{Input, read_vector_file};
use crate::text::limit;

#[derive(clap::Args)]
pub struct Arguments {
    /// Also require that the proof is about the matrix in this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    matrix: Option<PathBuf>,
    /// Also require that it is about the graph in this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    graph: Option<PathBuf>,
    /// Also require that it is about the program in this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    program: Option<PathBuf>,
    /// The cone of that program, which an SDPA file does not name
    #[arg(long, requires = "program", value_parser = named::<Cone>())]
    cone: Option<Cone>,
    /// The form of that program, for an SDPA file
    #[arg(long, requires = "program", value_parser = named::<Form>())]
    form: Option<Form>,
    /// Also require that it is about the cone with these generators
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    generators: Option<PathBuf>,
    /// Also require that it is about the cone with these inequalities
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    inequalities: Option<PathBuf>,
    /// Also require that it is about a projection with exactly these constraints, written as for `project`
    #[arg(long, value_name = "TEXT", value_parser = super::project::constraint, allow_hyphen_values = true)]
    constraint: Vec<Constraint>,
}

impl Job for Arguments {
    type Report = Verification;
    const EXAMPLES: &str = "  orthant verify proof.json --matrix matrix.csv\n  orthant verify proof.json --graph graph.clq";

    fn request(&self) -> Result<Request, Failure> {
        Ok(Request::Verify(VerifyOptions::default()))
    }

    fn with_symbols(&self, _: Request, symbols: &Symbols) -> Result<Request, Failure> {
        let mut options = VerifyOptions::default();
        if let Some(path) = &self.matrix {
            let input = Input::read(path)?;
            match read_matrix(&input.bytes) {
                Ok(reading) if *symbols == Symbols::default() => options.matrix = Some(reading),
                _ => {
                    let reading = read_symbolic(&input.bytes, symbols);
                    options.symbolic = Some(reading.map_err(|error| input.failure(&error))?.matrix);
                }
            }
        }
        let bytes = |path: &Option<PathBuf>| {
            path.as_deref()
                .map(|path| Input::read(path).map(|input| input.bytes))
                .transpose()
        };
        let vectors = |path: &Option<PathBuf>| path.as_deref().map(read_vector_file).transpose();
        (options.graph, options.program) = (bytes(&self.graph)?, bytes(&self.program)?);
        (options.cone, options.form) = (self.cone, self.form);
        options.generators = vectors(&self.generators)?;
        options.inequalities = vectors(&self.inequalities)?;
        options.constraints = Some(self.constraint.clone()).filter(|given| !given.is_empty());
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
                let subject = match claim {
                    Claim::StableSet { .. } | Claim::Clique { .. } => "graph",
                    Claim::Program(_) => "program",
                    _ => "matrix",
                };
                let plural = if *steps == 1 { "" } else { "s" };
                writeln!(
                    out,
                    "The {subject} has order {order}. The proof has {steps} step{plural}, checked in exact arithmetic."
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

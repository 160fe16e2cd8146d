//! One file a job: its arguments, and its answer in words.

mod bound;
mod check;
mod check_cone;
mod classify;
mod clique;
mod conditions;
mod explain;
mod factor;
mod parse;
mod program;
mod project;
mod separate;
mod solve;
mod stable_set;
mod stqp;
mod verify;
mod zeros;

use std::io::{self, Write};
use std::path::Path;

use clap::{Args, Subcommand};
use orthant::{Answer, Request, Symbols};

use crate::arguments::Common;
use crate::failure::Failure;

/// The arguments that a job has besides the common ones.
trait Job: Args {
    /// What the library answers.
    type Report;
    /// Command lines for the help, each indented by two spaces.
    const EXAMPLES: &str;

    fn request(&self) -> Result<Request, Failure>;

    /// The request when the answer goes to a person, and not into JSON.
    fn request_for_people(&self) -> Result<Request, Failure> {
        self.request()
    }

    /// Adds what depends on --set and --variables.
    fn with_symbols(&self, request: Request, _: &Symbols) -> Result<Request, Failure> {
        Ok(request)
    }

    /// Writes the answer as a plain sentence, and then the evidence.
    fn describe(report: &Self::Report, out: &mut dyn Write) -> io::Result<()>;
}

/// Each line has a job's summary for the help, its variant of `Answer`, and its module.
macro_rules! jobs {
    ($($summary:literal $Job:ident => $module:ident,)*) => {
        #[derive(Subcommand)]
        pub enum Jobs {
            $(
                #[command(about = $summary, after_help = format!("Examples:\n{}", $module::Arguments::EXAMPLES))]
                $Job {
                    #[command(flatten)]
                    common: Common,
                    #[command(flatten)]
                    arguments: $module::Arguments,
                },
            )*
        }

        impl Jobs {
            pub fn request(&self) -> Result<(&Common, Request), Failure> {
                match self {
                    $(Self::$Job { common, arguments } => {
                        let request = if common.json || common.batch { arguments.request() } else { arguments.request_for_people() };
                        Ok((common, arguments.with_symbols(request?, &common.symbols()?)?))
                    })*
                }
            }
        }

        pub fn describe(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
            match answer {
                $(Answer::$Job(report) => $module::Arguments::describe(report, out),)*
                _ => writeln!(out, "{answer:#?}"),
            }
        }
    };
}

jobs! {
    "Show how a text is read, or convert a matrix to another format" Parse => parse,
    "Decide whether a matrix is copositive" Check => check,
    "Decide whether a matrix is copositive over a cone given by generators" CheckCone => check_cone,
    "Find the values of its parameters for which a matrix is copositive" Conditions => conditions,
    "Write a proof that a person can follow, as text or LaTeX" Explain => explain,
    "List the minimal zeros of a copositive matrix, and say whether it is extreme" Zeros => zeros,
    "Check a certificate in exact arithmetic" Verify => verify,
    "Minimize xᵀQx on the simplex, exactly" Stqp => stqp,
    "Find a largest stable set of a graph" StableSet => stable_set,
    "Find a largest clique of a graph" Clique => clique,
    "Place a matrix in each of six cones, with evidence" Classify => classify,
    "Bound xᵀAx on the simplex by a level of a hierarchy, or test membership in it" Bound => bound,
    "Solve a nonconvex quadratic problem to global optimality" Solve => solve,
    "Solve a linear program over the copositive or the completely positive cone" Program => program,
    "Find a copositive cut that separates a matrix from the completely positive cone" Separate => separate,
    "Decide whether a matrix is completely positive, and factor it" Factor => factor,
    "Find the nearest copositive or completely positive matrix" Project => project,
}

impl Jobs {
    /// The table of `check --scan`.
    pub fn table(&self) -> Option<&Path> {
        match self {
            Self::Check { arguments, .. } => arguments.scan.as_deref(),
            _ => None,
        }
    }
}

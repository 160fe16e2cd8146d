//! From a request to a report: the one door for the command and the JavaScript module.

mod bound;
mod check;
mod check_cone;
mod classify;
mod clique;
mod conditions;
mod context;
mod explain;
mod factor;
#[cfg(feature = "wasm")]
pub(crate) mod first;
mod near_boundary;
mod parse;
mod program;
mod project;
mod rounded_digits;
mod scan;
mod separate;
mod solve;
mod stable_set;
mod stqp;
mod symbolic;
mod verify;
mod zeros;

use std::io::{Read, Write};

use serde::{Deserialize, Serialize};

use crate::cones::hierarchy::{BoundOptions, BoundReport};
use crate::input::limits::check_size;
use crate::solvers::classify::{ClassifyOptions, ClassifyReport};
use crate::solvers::explain::{ExplainOptions, ExplainReport};
use crate::solvers::factor::{FactorOptions, FactorReport};
use crate::solvers::project::{ProjectOptions, ProjectReport};
use crate::solvers::separate::{SeparateOptions, SeparateReport};
use crate::solvers::solve::{SolveOptions, SolveReport};
use crate::solvers::zeros::{ZerosOptions, ZerosReport};
use crate::{
    CheckConeOptions, CheckConeReport, CheckOptions, Error, Limit, Monitor, ProgramReport,
    Verification,
};
use crate::{
    ConditionsOptions, ConditionsReport, StableSetOptions, StableSetReport, StqpOptions,
    StqpReport, Symbols,
};
pub use check::CheckAnswer;
use context::Context;
pub use parse::{ParseOptions, ParseReport, SymbolicEntries};
pub use program::ProgramRequest;
pub use rounded_digits::RoundedDigits;
pub use scan::{ScanOptions, ScanReport};
pub use symbolic::FormAnswer;
pub use verify::VerifyOptions;

/// Each line names a job, its module, its options and its report.
macro_rules! jobs {
    ($($(#[$doc:meta])* $Job:ident => $module:ident($Options:ident) -> $Report:ident,)*) => {
        /// A job and its options. In JSON the options stand beside the tag: `{"job": "parse", "to": "latex"}`.
        #[derive(Debug, Deserialize)]
        #[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
        #[serde(tag = "job", rename_all = "kebab-case")]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "there is one at a time, and its variants are a promise")]
        pub enum Request {
            $($(#[$doc])* $Job($Options),)*
        }

        /// What a job found.
        #[derive(Debug, Serialize)]
        #[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
        #[serde(tag = "job", rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Answer {
            $($(#[$doc])* $Job(Box<$Report>),)*
        }

        fn answer(request: &Request, context: &mut Context) -> Result<Answer, Error> {
            match request {
                $(Request::$Job(options) => Ok(Answer::$Job(Box::new($module::run(options, context)?))),)*
            }
        }
    };
}

jobs! {
    /// How is this text read?
    Parse => parse(ParseOptions) -> ParseReport,
    /// Is it copositive?
    Check => check(CheckOptions) -> CheckAnswer,
    /// Is it copositive over a cone given by generators or by inequalities?
    CheckCone => check_cone(CheckConeOptions) -> CheckConeReport,
    /// For which values of its parameters is it copositive?
    Conditions => conditions(ConditionsOptions) -> ConditionsReport,
    /// Is it copositive at each row of a table of values?
    Scan => scan(ScanOptions) -> ScanReport,
    /// Why, in a proof that a person can follow?
    Explain => explain(ExplainOptions) -> ExplainReport,
    /// Where does a copositive form vanish?
    Zeros => zeros(ZerosOptions) -> ZerosReport,
    /// Is this proof valid?
    Verify => verify(VerifyOptions) -> Verification,
    /// What is the optimum on the simplex?
    Stqp => stqp(StqpOptions) -> StqpReport,
    /// How large is the largest stable set?
    StableSet => stable_set(StableSetOptions) -> StableSetReport,
    /// How large is the largest clique?
    Clique => clique(StableSetOptions) -> StableSetReport,
    /// Which cones hold it?
    Classify => classify(ClassifyOptions) -> ClassifyReport,
    /// What does a level of a hierarchy give?
    Bound => bound(BoundOptions) -> BoundReport,
    /// What is the global optimum of this quadratic problem?
    Solve => solve(SolveOptions) -> SolveReport,
    /// A linear program over either cone.
    Program => program(ProgramRequest) -> ProgramReport,
    /// A cut by a named method.
    Separate => separate(SeparateOptions) -> SeparateReport,
    /// Is it completely positive?
    Factor => factor(FactorOptions) -> FactorReport,
    /// Which matrix of a cone is nearest?
    Project => project(ProjectOptions) -> ProjectReport,
}

/// A job's answer, with what all jobs have in common. In JSON the answer's fields stand at the top.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Report {
    /// What the job found.
    #[serde(flatten)]
    pub answer: Answer,
    /// Sentences on how the input was read.
    pub notes: Vec<String>,
    /// What became of the certificate, if one was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<CertificateStatus>,
    #[serde(skip)]
    outcome: Outcome,
}

impl Report {
    /// How the job ended. A limit that stopped only the certificate counts too.
    pub fn outcome(&self) -> Outcome {
        match self.certificate {
            Some(CertificateStatus::Stopped { .. }) => Outcome::Limit,
            _ => self.outcome,
        }
    }
}

/// How a job ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The question has an answer, be it yes or no.
    Answered,
    /// The certificate under test is not a valid proof.
    Rejected,
    /// A limit was reached. The report has the best bounds so far.
    Limit,
}

/// What became of a certificate. Unless it is `Written`, discard whatever the writer received.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "status", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CertificateStatus {
    /// It is complete.
    Written,
    /// A limit was reached first.
    Stopped {
        /// Which limit.
        limit: Limit,
    },
    /// The writer failed.
    Failed {
        /// What it reported.
        cause: String,
    },
    /// This answer comes with no proof.
    Unavailable,
}

/// Reads `input` and runs a job on it. The proof of the answer, if it has one, is streamed to `certificate`.
///
/// ```
/// use orthant::{Monitor, Request, run};
///
/// let request: Request = serde_json::from_str(r#"{"job": "parse", "to": "compact"}"#)?;
/// let report = run(&request, b"1 -0.5\n-0.5 2", None, &mut Monitor::default())?;
/// assert_eq!(serde_json::to_value(report)?["text"], "2#1,-1/2,2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn run(
    request: &Request,
    input: &[u8],
    certificate: Option<&mut dyn Write>,
    monitor: &mut Monitor,
) -> Result<Report, Error> {
    run_with(request, input, &Symbols::default(), certificate, monitor)
}

/// Like [`run`], with values for the parameters of the matrix, and names for the variables of a polynomial.
///
/// # Errors
/// If the input or the options cannot be used, as when the job reads no matrix and `symbols` is not empty.
pub fn run_with(
    request: &Request,
    input: &[u8],
    symbols: &Symbols,
    certificate: Option<&mut dyn Write>,
    monitor: &mut Monitor,
) -> Result<Report, Error> {
    check_size(input.len())?;
    let reads_no_matrix = matches!(
        request,
        Request::Solve(_) | Request::Program(_) | Request::StableSet(_) | Request::Clique(_)
    );
    if reads_no_matrix && !symbols.is_empty() {
        return Err(Error::new(
            "only the jobs that read a matrix take parameters and variables",
        ));
    }
    let mut context = Context::new(input, certificate, monitor);
    (context.symbols, context.read) = (symbols, symbolic::read_numbers);
    let answer = answer(request, &mut context)?;
    Ok(Report {
        answer,
        notes: context.notes,
        certificate: context.certificate,
        outcome: context.outcome,
    })
}

/// Like [`run`] for the job `verify`, on a certificate of any length, which is checked as it is read.
///
/// # Errors
///
/// If the certificate, or the input that `options` names, cannot be read.
pub fn run_verify(
    options: &VerifyOptions,
    certificate: &mut dyn Read,
    monitor: &mut Monitor,
) -> Result<Report, Error> {
    let mut context = Context::new(&[], None, monitor);
    let verification = verify::run_on_stream(options, certificate, &mut context)?;
    Ok(Report {
        answer: Answer::Verify(Box::new(verification)),
        notes: context.notes,
        certificate: None,
        outcome: context.outcome,
    })
}

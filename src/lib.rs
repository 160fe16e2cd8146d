//! A symmetric matrix A is *copositive* if xᵀAx ≥ 0 for every x ≥ 0, and *completely positive* if it is a sum of
//! matrices vvᵀ with v ≥ 0. Orthant decides both in exact arithmetic, optimizes over the two cones, and writes
//! proofs that a small separate checker accepts.
//!
//! ```
//! use orthant::{CheckOptions, Monitor, Verdict, Verification, check, read_matrix, verify};
//!
//! let horn = read_matrix("[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]")?.matrix;
//! let monitor = &mut Monitor::default();
//! let report = check(&horn, &CheckOptions::default(), monitor)?;
//! assert!(matches!(report.verdict, Verdict::CopositiveBoundary { .. }));
//!
//! let mut certificate = Vec::new();
//! report.write_certificate(&horn, &mut certificate, monitor)?;
//! assert!(matches!(verify(&certificate, Some(&horn), monitor), Verification::Accepted { .. }));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each job is a function of its input, its options and a [`Monitor`], which can limit, cancel and watch it. A limit
//! is a result with the best bounds so far, and only bad input is an [`Error`]. [`run`] does any job on raw text.
//! The steps that the option `trace` records appear only when a report is serialized.
//!
//! | Question | Job |
//! |---|---|
//! | Is it copositive? In which cones is it? | [`check`], [`check_cone`], [`classify()`] |
//! | Is it completely positive? What cuts it off? | [`factor`], [`separate`] |
//! | Which matrix of a cone is nearest? | [`project`] |
//! | What is the optimum? | [`stqp()`], [`bound`], [`program()`], [`stable_set()`], [`clique`], [`solve`] |
//! | Is this proof valid? | [`verify`] |

mod certificate;
mod classify;
mod completely_positive;
mod conic;
mod copositive;
mod ellipsoid;
mod error;
mod exact;
mod graph;
mod hierarchy;
mod input;
mod job;
mod monitor;
mod partition;
mod problem;
mod program;
mod projection;
mod qcqp;
mod relaxation;
mod stable_set;
mod stqp;

#[cfg(any(feature = "wasm", test))]
mod figure;
#[cfg(feature = "wasm")]
mod wasm;

/// The manual's Rust examples run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/getting-started.md")]
#[doc = include_str!("../docs/libraries.md")]
struct Manual;

pub use certificate::{CertificateError, Claim, Theorem, Verification, verify};
pub use classify::{
    ClassifyOptions, ClassifyReport, Evidence, MatrixCone, Placement, Standing, classify,
};
pub use completely_positive::separation::{
    BermanXu, CutOrigin, SeparateMethod, SeparateOptions, SeparateReport, Separation, separate,
};
pub use completely_positive::{
    CpRank, FactorMethod, FactorOptions, FactorReason, FactorReport, FactorVerdict, Factorization,
    factor,
};
#[doc(hidden)]
pub use copositive::engine::kernel_speed::kernel_times;
pub use copositive::{
    CheckConeOptions, CheckConeReport, CheckMethod, CheckOptions, CheckReport, Reason, Verdict,
    check, check_cone,
};
pub use error::{Error, Place};
pub use exact::semidefinite::Square;
pub use exact::{Matrix, Rational};
pub use graph::Graph;
pub use hierarchy::{BoundOptions, BoundReport, BoundResult, Hierarchy, bound};
pub use input::{
    Cone, Constraint, Form, Format, GraphReading, MAX_INPUT_BYTES, MatrixReading, ProblemReading,
    Program, ProgramReading, Relation, Sense, read_graph, read_matrix, read_problem, read_program,
    read_vectors, write_matrix,
};
pub use job::{
    Answer, CertificateStatus, CheckAnswer, Outcome, ParseOptions, ParseReport, ProgramRequest,
    Report, Request, RoundedDigits, VerifyOptions, run,
};
pub use monitor::{Limit, Monitor, Progress};
pub use partition::Rounding;
pub use problem::Problem;
pub use program::{
    ProgramMethod, ProgramOptions, ProgramReport, ProgramSolution, ProgramStatus, program,
};
pub use projection::{ProjectMethod, ProjectOptions, ProjectReport, ProjectStatus, project};
pub use qcqp::{SolveMethod, SolveOptions, SolveReport, SolveStatus, Violation, solve};
pub use relaxation::{CutOptions, CutReport, CutRound, CutsEnd};
pub use stable_set::{StableSetMethod, StableSetOptions, StableSetReport, clique, stable_set};
pub use stqp::{SpecialClass, StqpMethod, StqpOptions, StqpReport, stqp};

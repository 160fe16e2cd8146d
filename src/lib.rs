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
//! | The same with roots and cosines? For which values of its parameters? | [`check_symbolic`], [`conditions()`], [`Scanner`] |
//! | Is it completely positive? What cuts it off? | [`factor`], [`separate`] |
//! | Which matrix of a cone is nearest? | [`project`] |
//! | What is the optimum? | [`stqp()`], [`bound`], [`program()`], [`stable_set()`], [`clique`], [`solve`] |
//! | Why is that so? Where does the form vanish? | [`explain()`], [`zeros()`] |
//! | Is this proof valid? | [`verify`] |

mod base;
mod certificate;
mod cones;
mod engine;
mod front;
mod input;
mod numeric;
mod solvers;

/// The manual's Rust examples run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/getting-started.md")]
#[doc = include_str!("../docs/libraries.md")]
struct Manual;

#[doc(hidden)]
pub use base::cluster::{Cluster, ClusterFailure};
pub use base::error::{Error, Place};
pub use base::exact::semidefinite::Square;
pub use base::exact::{Matrix, Rational};
pub use base::graph::Graph;
pub use base::monitor::{Limit, Monitor, Progress};
pub use base::problem::Problem;
pub use base::program::{Cone, Constraint, Form, Program, Relation, Sense};
pub use base::symbolic::SymbolicMatrix;
pub use certificate::{
    CertificateError, Claim, ConeClaim, ConeMember, ConeVerdict, ProgramClaim, ProgramPoint,
    ProjectionClaim, RealEntries, RealVerdict, Theorem, Verification, verify, verify_stream,
    verify_symbolic,
};
pub use cones::hierarchy::{BoundOptions, BoundReport, BoundResult, Hierarchy, bound};
pub use cones::partition::Rounding;
pub use engine::Verdict;
#[doc(hidden)]
pub use engine::{DividedSearch, SearchedShare, kernel_times, search_share};
pub use front::job::{
    Answer, CertificateStatus, CheckAnswer, FormAnswer, Outcome, ParseOptions, ParseReport,
    ProgramRequest, Report, Request, RoundedDigits, ScanOptions, ScanReport, SymbolicEntries,
    VerifyOptions, run, run_verify, run_with,
};
pub use input::{
    Format, GraphReading, MAX_INPUT_BYTES, MatrixReading, ProblemBuilder, ProblemReading,
    ProgramReading, QuadraticFunction, SymbolicReading, Symbols, WrittenForm, read_graph,
    read_matrix, read_problem, read_program, read_symbolic, read_vectors, write_matrix,
    write_symbolic,
};
pub use solvers::check::{
    CheckConeOptions, CheckConeReport, CheckMethod, CheckOptions, CheckReport, Reason, check,
    check_cone,
};
pub use solvers::classify::{
    ClassifyOptions, ClassifyReport, Evidence, MatrixCone, Placement, Standing, classify,
    classify_symbolic,
};
pub use solvers::conditions::{
    Condition, ConditionFormat, ConditionsOptions, ConditionsReport, End, Interval, conditions,
};
pub use solvers::explain::{
    Argument, ExplainOptions, ExplainReport, Markup, Passage, ProofStep, explain,
};
pub use solvers::factor::{
    CpRank, FactorMethod, FactorOptions, FactorReason, FactorReport, FactorVerdict, Factorization,
    factor,
};
pub use solvers::program::{
    BoundSide, LevelOutcome, ProgramLevel, ProgramMethod, ProgramOptions, ProgramReport,
    ProgramSolution, ProgramStatus, program,
};
pub use solvers::project::{ProjectMethod, ProjectOptions, ProjectReport, ProjectStatus, project};
pub use solvers::real::{Enclosure, RealReport, check_symbolic};
pub use solvers::relaxation::{CutOptions, CutReport, CutRound, CutsEnd};
pub use solvers::scan::{RowVerdict, ScannedRow, Scanner};
pub use solvers::separate::{
    BermanXu, CutOrigin, Decomposition, Piece, SeparateMethod, SeparateOptions, SeparateReport,
    Separation, separate,
};
pub use solvers::solve::{SolveMethod, SolveOptions, SolveReport, SolveStatus, Violation, solve};
pub use solvers::stable_set::{
    StableSetMethod, StableSetOptions, StableSetReport, clique, stable_set,
};
pub use solvers::stqp::{SpecialClass, StqpMethod, StqpOptions, StqpReport, stqp};
pub use solvers::zeros::{ZerosOptions, ZerosReport, zeros};

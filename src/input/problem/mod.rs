//! Reads a quadratic problem, from an LP or MPS file or as a person writes it.

mod builder;
mod lp;
mod mps;
mod numbers;
mod scope;
mod side;
mod written;

use super::{Source, decode};
use crate::{Error, Problem};
pub use numbers::{ProblemBuilder, QuadraticFunction};

/// A problem, and how its text was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProblemReading {
    /// The problem.
    pub problem: Problem,
    /// Sentences on the choices that the reader made.
    pub notes: Vec<String>,
}

/// Reads an LP file, an MPS file, or an objective and constraints in everyday notation.
///
/// ```
/// let reading = orthant::read_problem("min -x^2 + x + 4y^2\nx^2 + y^2 <= 4")?;
/// assert!(reading.problem.variables().eq(["x", "y"]));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the text is malformed or ambiguous, passes a limit, or holds what is not quadratic, such as a cube or an
/// indicator constraint. The error has the place and the cause.
pub fn read_problem(input: impl AsRef<[u8]>) -> Result<ProblemReading, Error> {
    read_bytes(input.as_ref())
}

fn read_bytes(bytes: &[u8]) -> Result<ProblemReading, Error> {
    let mut notes = Vec::new();
    let text = decode(bytes, &mut notes)?;
    let mut builder = builder::Builder::new(Source::new(&text), text.len(), notes);
    if mps::is_mps(&text) {
        mps::read(&text, &mut builder)?;
    } else if lp::is_lp(&text) {
        lp::read(&text, &mut builder)?;
    } else {
        written::read(&text, &mut builder)?;
    }
    builder.finish()
}

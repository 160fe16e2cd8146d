//! From bytes to a matrix, a graph or a problem. Text with two readings is refused, and every choice is noted.

mod decode;
mod expression;
mod foreign;
mod graph;
pub(crate) mod limits;
mod matrix;
mod number;
mod problem;
mod program;
mod source;
mod vectors;
pub(crate) mod write;

pub(crate) use decode::decode;
pub use graph::{GraphReading, read_graph};
pub use limits::MAX_INPUT_BYTES;
pub(crate) use matrix::Uncertainty;
pub use matrix::{MatrixReading, read_matrix};
pub(crate) use number::{Precision, read_count, read_number};
pub use problem::{ProblemBuilder, ProblemReading, QuadraticFunction, read_problem};
pub use program::{ProgramReading, read_program};
pub(crate) use source::{Source, quoted};
pub use vectors::read_vectors;
pub use write::{Format, write_matrix};

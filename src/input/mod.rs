//! From bytes to a matrix, a graph or a problem. Text with two readings is refused, and every choice is noted.

mod columns;
mod decode;
pub(crate) mod expression;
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
mod write_symbolic;

pub(crate) use columns::Columns;
pub(crate) use decode::decode;
pub use graph::{GraphReading, read_graph};
pub use limits::MAX_INPUT_BYTES;
pub(crate) use matrix::symbolic::{AnyMatrix, read_any, read_constant};
pub use matrix::symbolic::{SymbolicReading, Symbols, WrittenForm, read_symbolic};
pub use matrix::{MatrixReading, read_matrix};
pub(crate) use matrix::{Uncertainty, read_printed, workbook_table};
pub(crate) use number::{Precision, read_count, read_number};
pub use problem::{ProblemBuilder, ProblemReading, QuadraticFunction, read_problem};
pub use program::{ProgramReading, read_program};
pub(crate) use source::{Source, quoted};
pub use vectors::read_vectors;
pub use write::{Format, write_matrix};
pub use write_symbolic::write_symbolic;

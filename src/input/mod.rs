//! From bytes to a matrix, a graph or a problem. Text with two readings is refused, and every choice is noted.

mod decode;
mod graph;
pub(crate) mod limits;
mod matrix;
mod number;
mod source;
mod write;

pub(crate) use decode::decode;
pub use graph::{GraphReading, read_graph};
pub use limits::MAX_INPUT_BYTES;
pub use matrix::{MatrixReading, read_matrix};
pub(crate) use number::{Precision, read_count, read_number};
pub(crate) use source::{Source, quoted};
pub use write::{Format, write_matrix};

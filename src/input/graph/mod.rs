//! Reads a graph: a DIMACS file, a list of edges, or an adjacency matrix.

mod dimacs;
mod edge_list;

use std::cmp::Ordering;

use super::matrix::is_matrix_file;
use super::{Source, decode, read_matrix};
use crate::{Error, Graph, MatrixReading, Rational};

/// A graph, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphReading {
    /// The graph. Its vertex 0 is vertex 1 in reports.
    pub graph: Graph,
    /// Sentences on every choice that the reader made.
    pub notes: Vec<String>,
}

const LOOPS: &str = "Edges from a vertex to itself were skipped.";

/// Reads a graph from a DIMACS file, a list of edges with one a line, or an adjacency matrix.
///
/// ```
/// let path = orthant::read_graph("1 2\n2 3")?.graph;
/// assert!(path.has_edge(0, 1) && !path.has_edge(0, 2));
/// # Ok::<(), orthant::Error>(())
/// ```
pub fn read_graph(input: impl AsRef<[u8]>) -> Result<GraphReading, Error> {
    read_bytes(input.as_ref())
}

fn read_bytes(bytes: &[u8]) -> Result<GraphReading, Error> {
    if is_matrix_file(bytes) {
        return adjacency(read_matrix(bytes)?);
    }
    let mut notes = Vec::new();
    let text = decode(bytes, &mut notes)?;
    let source = Source::new(&text);
    let line_end = if text.trim().contains('\n') {
        '\n'
    } else {
        ';'
    };
    // A list of pairs, as Python or Mathematica writes it.
    let is_pairs = text.trim_start().starts_with(['[', '{', '(']);
    let lines = text.split(move |character| {
        if is_pairs {
            matches!(character, ')' | ']' | '}')
        } else {
            character == line_end
        }
    });
    let lines = lines
        .map(|line| line.split(['#', '%']).next().unwrap_or(line).trim())
        .filter(|line| words(line).next().is_some());
    let is_problem = |line: &&str| {
        matches!(line.as_bytes(), [b'p' | b'P', b' ' | b'\t', ..]) && words(line).nth(2).is_some()
    };
    let graph = if let Some(problem) = lines.clone().find(is_problem) {
        dimacs::read(problem, lines, source, &mut notes)?
    } else {
        match read_matrix(bytes).and_then(adjacency) {
            // Three edges can look like a labelled matrix of order 2.
            Ok(reading) if reading.graph.order() != 2 || lines.clone().count() <= 2 => {
                return Ok(reading);
            }
            Err(error)
                if lines.clone().next().is_some_and(|line| {
                    words(line).nth(3).is_some() && !line.starts_with("c ")
                }) =>
            {
                return Err(error);
            }
            _ => edge_list::read(lines, source, &mut notes)?,
        }
    };
    Ok(GraphReading { graph, notes })
}

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split([
        ' ', '\t', '\n', '\'', ',', ';', '"', '(', ')', '[', ']', '{', '}',
    ])
    .filter(|word| !word.is_empty() && *word != "--")
}

fn adjacency(reading: MatrixReading) -> Result<GraphReading, Error> {
    let MatrixReading {
        matrix, mut notes, ..
    } = reading;
    let is_edge = |i, j| matrix.sign(i, j) != Ordering::Equal;
    let mut cells = (0..matrix.order()).flat_map(|i| (0..=i).map(move |j| (i, j)));
    if let Some((i, j)) =
        cells.find(|&(i, j)| is_edge(i, j) && (i == j || matrix.get(i, j) != Rational::ONE))
    {
        return Err(Error::new(format!(
            "an adjacency matrix is symmetric, with zeros and ones and a diagonal of zeros, but entry ({}, {}) does not fit",
            i + 1,
            j + 1
        )));
    }
    notes.push("The input was read as an adjacency matrix.".into());
    Ok(GraphReading {
        graph: Graph::from_fn(matrix.order(), is_edge),
        notes,
    })
}

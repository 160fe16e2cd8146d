//! Reads a graph: a DIMACS file, a list of edges, graph6, or an adjacency matrix.

mod dimacs;
mod edge_list;
mod graph6;
mod heading;
mod records;
mod vertices;

use std::cmp::Ordering;

use super::matrix::is_matrix_file;
use super::{Source, decode, foreign, read_matrix};
use crate::{Error, Graph, MatrixReading, Rational};
use records::{Records, vertex_number};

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

/// Reads a graph from a DIMACS file, a list of edges, a line of graph6, or an adjacency matrix.
///
/// ```
/// let path = orthant::read_graph("1 2\n2 3")?.graph;
/// assert!(path.has_edge(0, 1) && !path.has_edge(0, 2));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
/// If the input is in none of the formats of docs/input.md, or has two readings.
pub fn read_graph(input: impl AsRef<[u8]>) -> Result<GraphReading, Error> {
    read_bytes(input.as_ref())
}

fn read_bytes(bytes: &[u8]) -> Result<GraphReading, Error> {
    if is_matrix_file(bytes) {
        let mend = if bytes.starts_with(b"PK") {
            ". A list of edges must be saved as CSV"
        } else {
            ""
        };
        return read_matrix(bytes)
            .and_then(adjacency)
            .map_err(|error| match error.place() {
                Some(_) => error,
                None => Error::new(format!("{error}{mend}")),
            });
    }
    let mut notes = Vec::new();
    if let Some(graph) = dimacs::read_binary(bytes, &mut notes)? {
        return Ok(GraphReading { graph, notes });
    }
    let text = decode(bytes, &mut notes)?;
    let source = Source::new(&text);
    let graph = if let Some(graph) = graph6::read(&text, source)? {
        notes.push("The input was read as graph6. Its vertex 0 is 1 in the report.".into());
        graph
    } else if let Some(graph) = dimacs::read(&text, source, &mut notes)? {
        graph
    } else {
        let as_matrix = match read_matrix(bytes).and_then(adjacency) {
            Ok(reading) if reading.graph.order() != 2 => return Ok(reading),
            other => other,
        };
        foreign::refuse_text(&text, source)?;
        let records = records::read(&text, source)?;
        let last_width = records.list.last().map_or(0, |last| last.fields.len());
        match as_matrix {
            // Three edges can look like a labelled matrix of order 2.
            Ok(reading) if records.list.len() <= 2 || last_width > 2 => return Ok(reading),
            Err(error) if is_meant_as_matrix(&records) => return Err(error),
            _ => edge_list::read(&records, source, &mut notes)?,
        }
    };
    Ok(GraphReading { graph, notes })
}

/// Rows of four numbers or more are no edges. Three rows of three are, unless they have a loop or repeat an edge.
fn is_meant_as_matrix(records: &Records) -> bool {
    let list = &records.list;
    let numbers = |fields: &[&str]| {
        fields
            .iter()
            .filter(|field| field.parse::<f64>().is_ok())
            .count()
    };
    let is_wide = list.last().is_some_and(|last| {
        let width = numbers(&last.fields);
        let heading = list[0].text.to_lowercase();
        let names_ends = heading.contains("source") || heading.contains("from");
        width > 3 && numbers(&list[0].fields) > 0
            || last.fields.len() > 3 && list.len() == width + 1 && !names_ends
    });
    let edge = |fields: &[&str]| match *fields {
        [from, to, _] => {
            let (from, to) = (vertex_number(from)?, vertex_number(to)?);
            (from != to).then_some((from.min(to), from.max(to)))
        }
        _ => None,
    };
    let is_square = list.len() == 3 && list.iter().all(|row| numbers(&row.fields) == 3);
    let edges: Vec<_> = list.iter().take(3).map(|row| edge(&row.fields)).collect();
    is_wide || is_square && (0..3).any(|at| edges[at].is_none() || edges[..at].contains(&edges[at]))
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

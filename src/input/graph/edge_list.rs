//! One edge a line, between numbered or named vertices.

use std::collections::HashMap;

use super::{LOOPS, words};
use crate::input::limits::check_order;
use crate::input::{Source, quoted, read_count};
use crate::{Error, Graph};

pub(super) fn read<'a>(
    lines: impl Iterator<Item = &'a str> + Clone,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Graph, Error> {
    let ends = |line: &'a str| {
        let mut words = words(line);
        let edge = match [words.next(), words.next(), words.next()] {
            [Some(from), Some(to), None] | [Some(from), Some("-"), Some(to)] => {
                Some((from, to)).filter(|_| words.next().is_none())
            }
            [Some(word), None, _] => word
                .split_once('-')
                .filter(|(from, to)| read_count(from).and(read_count(to)).is_some()),
            [Some("e" | "E" | "c"), ..] => {
                return Err(
                    source.error(line, "a DIMACS file needs a line \"p edge VERTICES EDGES\"")
                );
            }
            _ => None,
        };
        edge.map(<[_; 2]>::from).ok_or_else(|| {
            source.error(
                line,
                format!(
                    "{} is not an edge: give two vertices, and no weight",
                    quoted(line)
                ),
            )
        })
    };
    let mut edges = lines.map(ends).collect::<Result<Vec<_>, _>>()?;
    let is_numbered = |edge: &[&str; 2]| edge.iter().all(|end| read_count(end).is_some());
    let Some(&first) = edges.first() else {
        return Err(Error::new("the input is empty: there is no graph"));
    };
    let has_words = first.iter().all(|end| end.starts_with(char::is_alphabetic));
    let is_heading = matches!(
        first.join(" ").to_lowercase().as_str(),
        "source target" | "from to"
    );
    if edges.len() > 1 && has_words && (is_heading || edges[1..].iter().all(is_numbered)) {
        notes.push(format!(
            "The line {} was read as a heading.",
            quoted(&first.join(" "))
        ));
        edges.remove(0);
    }
    let (order, numbers) = if edges.iter().all(is_numbered) {
        numbered(&edges, source, notes)?
    } else {
        named(&edges, source, notes)?
    };
    let mut graph = Graph::new(order);
    numbers
        .iter()
        .for_each(|&[from, to]| graph.add_edge(from, to));
    if numbers.iter().any(|[from, to]| from == to) {
        notes.push(LOOPS.into());
    }
    Ok(graph)
}

/// The order, and the edges with their vertices counted from 0.
type Edges = (usize, Vec<[usize; 2]>);

fn numbered(edges: &[[&str; 2]], source: Source, notes: &mut Vec<String>) -> Result<Edges, Error> {
    let number = |end: &str| read_count(end).unwrap_or(0);
    let ends = || edges.iter().flatten().copied();
    let [vertices, count] = edges[0].map(number);
    if count > 0 && count == edges.len() - 1 && ends().skip(2).all(|end| number(end) <= vertices) {
        let cause = format!(
            "this may be an edge or the size: for a size write \"p edge {vertices} {count}\", and for an edge move it down"
        );
        return Err(source.error(edges[0][0], cause));
    }
    let start = ends().map(number).min().unwrap_or(1).min(1);
    let largest = ends().max_by_key(|end| number(end)).unwrap_or_default();
    let order = check_order((number(largest) - start).saturating_add(1))
        .map_err(|cause| source.error(largest, cause))?;
    notes.push(match start {
        0 => format!("The list numbers its {order} vertices from 0. The report adds 1 to each."),
        _ => format!("The list was read as edges on the vertices 1 to {order}."),
    });
    Ok((
        order,
        edges
            .iter()
            .map(|edge| edge.map(|end| number(end) - start))
            .collect(),
    ))
}

fn named(edges: &[[&str; 2]], source: Source, notes: &mut Vec<String>) -> Result<Edges, Error> {
    let (mut numbers, mut names) = (HashMap::new(), Vec::new());
    let has_numbers = edges.iter().flatten().any(|end| read_count(end).is_some());
    for &end in edges.iter().flatten() {
        if read_count(end).is_none() && (has_numbers || !end.contains(char::is_alphabetic)) {
            return Err(source.error(
                end,
                format!(
                    "{} is not a vertex: give all as whole numbers, or all as names",
                    quoted(end)
                ),
            ));
        }
        numbers.entry(end).or_insert_with(|| {
            names.push(format!("{} is {}", names.len() + 1, quoted(end)));
            names.len() - 1
        });
        check_order(names.len()).map_err(|cause| source.error(end, cause))?;
    }
    notes.push(format!(
        "The vertices are numbered as they first occur: {}.",
        names.join(", ")
    ));
    Ok((
        names.len(),
        edges
            .iter()
            .map(|edge| edge.map(|end| numbers[end]))
            .collect(),
    ))
}

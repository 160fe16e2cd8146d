//! A list of edges between numbered or named vertices, perhaps with weights or other data, which are ignored.

use super::heading::{self, Layout, is_weight};
use super::records::{Record, Records, unquoted, vertex_number};
use super::{LOOPS, vertices};
use crate::input::{Source, quoted};
use crate::{Error, Graph};

pub(super) fn read(
    records: &Records,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Graph, Error> {
    let layout = heading::find(records, source, notes)?;
    let mut list = &records.list[layout.skipped..];
    let stated = stated_order(list, source)?;
    if stated.is_some() {
        notes.push("The first line was read as the numbers of vertices and edges.".into());
        list = &list[1..];
    }
    let Some(first) = list.first() else {
        return Err(Error::new("the list is empty: there is no graph"));
    };
    let edges: Vec<_> = list
        .iter()
        .map(|record| {
            ends(record, first, &layout).map_err(|cause| source.error(record.text, cause))
        })
        .collect::<Result<_, _>>()?;
    let has_data = |record: &Record| {
        let after_ends = record.fields.iter().skip(layout.ends[1] + 1);
        layout.ends[0] + 1 < layout.ends[1] || after_ends.into_iter().any(|field| *field != "{}")
    };
    if list.iter().any(has_data) {
        notes.push("The weights and other data of the edges were ignored.".into());
    }
    let (order, numbers) = vertices::number(&edges, stated, source, notes)?;
    let mut graph = Graph::new(order);
    for &[from, to] in &numbers {
        graph.add_edge(from, to);
    }
    if numbers.iter().any(|[from, to]| from == to) {
        notes.push(LOOPS.into());
    }
    Ok(graph)
}

/// The order, if the first line gives it and the number of edges. That is clear only if the edges have weights.
fn stated_order(list: &[Record], source: Source) -> Result<Option<usize>, Error> {
    let Some((first, edges)) = list.split_first() else {
        return Ok(None);
    };
    let numbers: Option<Vec<_>> = first
        .fields
        .iter()
        .map(|field| vertex_number(field))
        .collect();
    let Some(&[order, count @ 1..=usize::MAX]) = numbers.as_deref() else {
        return Ok(None);
    };
    let mut ends = edges.iter().flat_map(|edge| edge.fields.iter().take(2));
    if count != edges.len() || !ends.all(|end| vertex_number(end).is_some_and(|end| end <= order)) {
        return Ok(None);
    }
    if edges
        .iter()
        .all(|edge| matches!(edge.fields[..], [_, _, third] if weight(third).is_some()))
    {
        return Ok(Some(order));
    }
    let cause = format!(
        "this may be an edge or the size: for a size write \"p edge {order} {count}\", and for an edge move it down"
    );
    Err(source.error(first.text, cause))
}

fn weight(field: &str) -> Option<f64> {
    unquoted(field).replace(',', ".").parse().ok()
}

fn ends<'a>(record: &Record<'a>, first: &Record, layout: &Layout) -> Result<[&'a str; 2], String> {
    let fields = &record.fields[..];
    let not_an_edge = |mend| Err(format!("{} is not an edge: {mend}", quoted(record.text)));
    let weight = match fields {
        _ if !layout.names.is_empty() => {
            let column = layout.names.iter().position(|name| is_weight(name));
            column
                .filter(|column| !layout.ends.contains(column))
                .and_then(|column| weight(fields.get(column)?))
        }
        ["e" | "E", from, to] if vertex_number(from).and(vertex_number(to)).is_some() => {
            return Err("a DIMACS file needs a line \"p edge VERTICES EDGES\"".into());
        }
        [_, _, data] if data.starts_with('{') => None,
        // The lines of an adjacency list differ in length.
        [_, _, ..] if fields.len() != first.fields.len() && !first.text.ends_with('}') => {
            return not_an_edge(
                "give all edges a weight or none, and no vertex with a list of its neighbours",
            );
        }
        [_, _] => None,
        [_, _, third] if weight(third).is_some() => weight(third),
        _ => {
            return not_an_edge(
                "give two vertices and perhaps a weight, but no list of neighbours. Put a name with blanks in quotation marks",
            );
        }
    };
    match layout.ends.map(|column| fields.get(column).copied()) {
        _ if weight.is_some_and(|weight| weight == 0.0 || weight.is_nan()) => Err(
            "a weight that is 0 or missing may mean no edge: remove this line, or the weights"
                .into(),
        ),
        [Some(from), Some(to)] => Ok([from, to]),
        _ => not_an_edge("it needs two vertices"),
    }
}

//! Numbers the vertices of a list of edges from 0.

use std::collections::HashMap;

use super::records::{unquoted, vertex_number};
use crate::Error;
use crate::input::limits::check_order;
use crate::input::matrix::is_sheet_error;
use crate::input::{Source, quoted};

/// What programs write for a missing value.
const MISSING: [&str; 9] = ["", "NA", "NaN", "nan", "N/A", "n/a", "<NA>", "null", "NULL"];

/// The order, and the edges with their vertices counted from 0.
type Edges = (usize, Vec<[usize; 2]>);

/// `stated` is the order, if the list gives it.
pub(super) fn number(
    edges: &[[&str; 2]],
    stated: Option<usize>,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Edges, Error> {
    let numbers = edges
        .iter()
        .map(|&[from, to]| Some([vertex_number(from)?, vertex_number(to)?]));
    match numbers.collect() {
        Some(numbers) => numbered(numbers, edges, stated, source, notes),
        None => named(edges, source, notes),
    }
}

fn numbered(
    mut numbers: Vec<[usize; 2]>,
    edges: &[[&str; 2]],
    stated: Option<usize>,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Edges, Error> {
    let ends = numbers.as_flattened_mut();
    let start = usize::from(!ends.contains(&0));
    let largest = (0..ends.len()).max_by_key(|&at| ends[at]).unwrap_or(0);
    let order = (ends[largest] - start)
        .saturating_add(1)
        .max(stated.unwrap_or(0));
    check_order(order).map_err(|cause| source.error(edges.as_flattened()[largest], cause))?;
    notes.push(match start {
        0 => format!("The list numbers its {order} vertices from 0. The report adds 1 to each."),
        _ => format!("The list was read as edges on the vertices 1 to {order}."),
    });
    let mut occurs = vec![false; order];
    for end in ends {
        *end -= start;
        occurs[*end] = true;
    }
    let absent = || (0..order).filter(|&vertex| !occurs[vertex]);
    if let Some(first) = absent().next().filter(|_| stated.is_none()) {
        notes.push(format!(
            "Numbers that occur in no edge count as isolated vertices, and every largest stable set has them: {} of \
             the {order}, starting with {}. If the numbers are only names, put a letter before each.",
            absent().count(),
            first + start
        ));
    }
    Ok((order, numbers))
}

fn named(edges: &[[&str; 2]], source: Source, notes: &mut Vec<String>) -> Result<Edges, Error> {
    let (mut numbers, mut names) = (HashMap::new(), Vec::new());
    let has_numbers = edges
        .iter()
        .flatten()
        .any(|end| vertex_number(end).is_some());
    let mut number = |end: &str| {
        let name = unquoted(end);
        let is_tuple = name.starts_with('(') && name.ends_with(')');
        let cause = match vertex_number(end) {
            _ if MISSING.contains(&end) || name.is_empty() || is_sheet_error(name) => {
                "is a missing value, and not a vertex: give the edge both ends, or remove it"
            }
            None if has_numbers || !is_tuple && !name.contains(char::is_alphabetic) => {
                "is not a vertex: give all as whole numbers, or all as names"
            }
            _ => {
                let key = if is_tuple {
                    name.replace(' ', "")
                } else {
                    name.into()
                };
                let next = names.len();
                let number = *numbers.entry(key).or_insert(next);
                if number == next {
                    names.push(name.to_owned());
                }
                check_order(names.len()).map_err(|cause| source.error(end, cause))?;
                return Ok(number);
            }
        };
        Err(source.error(end, format!("{} {cause}", quoted(end))))
    };
    let edges = edges
        .iter()
        .map(|&[from, to]| Ok([number(from)?, number(to)?]))
        .collect::<Result<_, Error>>()?;
    let listed: Vec<_> = (1..)
        .zip(&names)
        .map(|(number, name)| format!("{number} is {}", quoted(name)))
        .collect();
    notes.push(format!(
        "The vertices are numbered as they first occur: {}.",
        listed.join(", ")
    ));
    let mut spellings = HashMap::new();
    let twins = names
        .iter()
        .find_map(|name| Some((spellings.insert(folded(name), name)?, name)));
    notes.extend(twins.map(|(first, second)| {
        format!(
            "{} and {} are spelled differently, and were read as two vertices.",
            quoted(first),
            quoted(second)
        )
    }));
    Ok((names.len(), edges))
}

/// A name without the differences that are easily overlooked: letter case, a full stop, and how accents are encoded.
fn folded(name: &str) -> String {
    let mut folded = String::new();
    for letter in name.trim_end_matches('.').to_lowercase().chars() {
        let is_accent = ('\u{300}'..='\u{36f}').contains(&letter);
        if is_accent {
            folded.pop();
        }
        folded.push(if is_accent || ('à'..='ɏ').contains(&letter) {
            '?'
        } else {
            letter
        });
    }
    folded
}

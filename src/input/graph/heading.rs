//! Sets the edges of a list apart from its titles and its heading, and finds the columns of their ends.

use super::records::{Record, Records, unquoted, vertex_number};
use crate::Error;
use crate::input::{Source, quoted};

/// Names for the columns of the two ends, in lower case and without an index such as `1` or `_a`.
const END_NAMES: &str = "source target from to src dst dest destination origin start end head tail node vertex id u v i j \
                         row col column parent child sender receiver left right fromnodeid tonodeid sourceid targetid";
/// The most titles above a heading.
const MOST_TITLES: usize = 8;

/// Where the edges stand in the records.
pub(super) struct Layout {
    /// The records before the first edge.
    pub(super) skipped: usize,
    pub(super) ends: [usize; 2],
    /// The names of the columns, if there is a heading.
    pub(super) names: Vec<String>,
}

/// A name in lower case, without an index at its end.
fn stem(field: &str) -> String {
    let name = unquoted(field).to_lowercase();
    let indices = ["_a", "_b", " a", " b", " node", "_node"];
    let name = indices
        .iter()
        .find_map(|index| name.strip_suffix(index))
        .unwrap_or(&name);
    name.trim_end_matches(|last: char| last.is_ascii_digit())
        .replace([' ', '_', '.'], "")
}

/// The two columns that are named for the ends of an edge. A column `id` counts the edges if two others are.
fn named_ends(record: &Record) -> Option<[usize; 2]> {
    let is_end = |field: &str| END_NAMES.split(' ').any(|name| name == stem(field));
    let columns = || (0..record.fields.len()).filter(|&column| is_end(record.fields[column]));
    let others =
        || columns().filter(|&column| !unquoted(record.fields[column]).eq_ignore_ascii_case("id"));
    Some([others().next()?, others().nth(1)?])
}

pub(super) fn find(
    records: &Records,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Layout, Error> {
    let list = &records.list;
    let filled = |record: &Record| {
        record
            .fields
            .iter()
            .filter(|field| !field.is_empty())
            .count()
    };
    let is_title = |record: &&Record| {
        filled(record) == 1 && unquoted(record.text).starts_with(char::is_alphabetic)
    };
    let titles = list.iter().take(MOST_TITLES).take_while(is_title).count();
    let no_heading = Layout {
        skipped: 0,
        ends: [0, 1],
        names: Vec::new(),
    };
    let Some((first, edges)) = list[titles..].split_first() else {
        return Ok(no_heading);
    };
    if !is_heading(first, edges, records.is_table && titles == 0, source, notes)? {
        return Ok(no_heading);
    }
    if titles > 0 {
        notes.push(format!("The text {} was skipped.", quoted(list[0].text)));
    }
    notes.push(format!(
        "The line {} was read as a heading.",
        quoted(first.text)
    ));
    let Some(width) = edges.iter().map(|edge| edge.fields.len()).max() else {
        return Err(source.error(first.text, "no edges follow this heading"));
    };
    // A data frame numbers its rows in a column with no name.
    let counts_rows = (0..2).any(|start| {
        let numbers = edges
            .iter()
            .map(|edge| edge.fields.first().and_then(|field| vertex_number(field)));
        numbers
            .zip(start..)
            .all(|(number, row)| number == Some(row))
    });
    let has_data = edges[0]
        .fields
        .last()
        .is_some_and(|field| field.starts_with('{'));
    let mut names: Vec<_> = first
        .fields
        .iter()
        .map(|name| unquoted(name).to_lowercase())
        .collect();
    let shift = usize::from(width == names.len() + 1 && counts_rows && !has_data);
    if shift == 1 {
        notes.push("The first column was read as the numbers of the rows.".into());
        names.insert(0, String::new());
    }
    let start = names.iter().take_while(|name| name.is_empty()).count();
    let ends = match named_ends(first) {
        Some(ends) => ends.map(|end| end + shift),
        None if names.iter().skip(start + 2).all(|name| is_weight(name)) => [start, start + 1],
        None => {
            let cause = "it is not clear which columns hold the ends of the edges: call them source and target";
            return Err(source.error(first.text, cause));
        }
    };
    if width > names.len() && !has_data {
        return Err(source.error(
            first.text,
            "the edges have more columns than this heading: name each",
        ));
    }
    Ok(Layout {
        skipped: titles + 1,
        ends,
        names,
    })
}

pub(super) fn is_weight(name: &str) -> bool {
    "weight w value x distance cost length score count"
        .split(' ')
        .any(|known| known == name)
}

/// A heading is words that occur in no edge. So is an edge that meets no other, if its ends look like the others.
fn is_heading(
    first: &Record,
    edges: &[Record],
    may_be_either: bool,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<bool, Error> {
    let names = || {
        first
            .fields
            .iter()
            .map(|field| unquoted(field))
            .filter(|name| !name.is_empty())
    };
    let later = || {
        edges
            .iter()
            .flat_map(|edge| &edge.fields)
            .map(|field| unquoted(field))
    };
    // Where columns have no names, pandas numbers them.
    if names().eq(["0", "1"]) && !edges.is_empty() {
        let has_index = |edge: &Record| edge.fields.len() == 3 && !edge.text.ends_with('}');
        let has_names = edges.iter().all(|edge| {
            edge.fields
                .iter()
                .all(|field| vertex_number(field).is_none())
        });
        if has_names
            || first.fields[0].is_empty()
            || edges.iter().all(has_index) && vertex_number(edges[0].fields[0]) == Some(0)
        {
            return Ok(true);
        }
        if may_be_either {
            notes.push("The line \"0,1\" was read as an edge. If it is the heading that pandas writes, remove it.".into());
        }
    }
    let is_dimacs = matches!(first.fields[..], ["c" | "C", ..])
        && edges
            .iter()
            .any(|edge| matches!(edge.fields[..], ["e" | "E", _, _]));
    if is_dimacs
        || names().count() < 2
        || !names()
            .take(2)
            .all(|name| name.starts_with(char::is_alphabetic))
        || later().any(|field| names().any(|name| name == field && !name.starts_with('{')))
    {
        return Ok(false);
    }
    let is_plain =
        matches!(stem(first.fields[0]).as_str(), "source" | "from") && named_ends(first).is_some();
    if edges.is_empty() {
        return Ok(is_plain);
    }
    if !names().all(|name| name.starts_with(char::is_alphabetic)) {
        return Ok(false);
    }
    let stems: Vec<_> = names().map(stem).collect();
    let is_letter = |name: &str| name.chars().count() == 1;
    let is_like_others = later().any(|field| stems.contains(&stem(field)))
        || names().all(is_letter) && later().all(is_letter);
    let has_numbers = edges.iter().all(|edge| {
        edge.fields
            .iter()
            .take(2)
            .all(|field| vertex_number(field).is_some())
    });
    if has_numbers
        || !is_like_others
            && (named_ends(first).is_some() || stems[0] == stems[1] || stems.len() > 2)
    {
        return Ok(true);
    }
    if may_be_either && !is_like_others {
        let cause = "this may be a heading or an edge: write the heading source,target in its place or above it";
        return Err(source.error(first.text, cause));
    }
    notes.push(format!(
        "The line {} was read as an edge, and not as a heading.",
        quoted(first.text)
    ));
    Ok(false)
}

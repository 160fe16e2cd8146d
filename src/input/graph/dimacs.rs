//! The graph format of the Second DIMACS Challenge: `p edge n m`, and then `e u v` for each edge.
//! Its binary form has the length of that preamble on a line before it, and the lower triangle after it.

use super::LOOPS;
use super::records::lines;
use crate::input::limits::check_order;
use crate::input::{Source, quoted, read_count};
use crate::{Error, Graph};

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split([' ', '\t', ',', ';', '"'])
        .filter(|word| !word.is_empty())
}

/// The line that states the size. An edge from a vertex called p has fewer words, or ends in a weight or in data.
fn is_problem(line: &&str) -> bool {
    let mut words = words(line);
    matches!(line.as_bytes(), [b'p' | b'P', b' ' | b'\t', ..])
        && match [words.nth(1), words.next(), words.next()] {
            [Some("edge" | "col"), Some(_), _] => true,
            [_, Some(third), Some(_)] => !third.starts_with('{'),
            _ => false,
        }
}

/// The graph with no edge yet, and the number of edges that the line states.
fn empty_graph(problem: &str, source: Source) -> Result<(Graph, usize), Error> {
    let sizes: Option<Vec<_>> = words(problem).skip(2).take(3).map(read_count).collect();
    let Some(&[order @ 1..=usize::MAX, stated]) = sizes.as_deref() else {
        return Err(source.error(
            problem,
            "this line should read \"p edge VERTICES EDGES\", with at least one vertex",
        ));
    };
    let order = check_order(order).map_err(|cause| source.error(problem, cause))?;
    Ok((Graph::new(order), stated))
}

/// `None` if the bytes are not in the binary form.
pub(super) fn read_binary(bytes: &[u8], notes: &mut Vec<String>) -> Result<Option<Graph>, Error> {
    let parts = || {
        let end = bytes.iter().take(12).position(|&byte| byte == b'\n')?;
        let length = read_count(str::from_utf8(&bytes[..end]).ok()?.trim())?;
        bytes[end + 1..].split_at_checked(length)
    };
    let Some((preamble, mut rows)) = parts() else {
        return Ok(None);
    };
    let preamble = String::from_utf8_lossy(preamble);
    let Some(problem) = preamble.lines().find(is_problem) else {
        return Ok(None);
    };
    let (mut graph, stated) = empty_graph(problem, Source::new(""))?;
    let width = |vertex: usize| vertex / 8 + 1;
    if (0..graph.order()).map(width).sum::<usize>() != rows.len() {
        return Err(Error::new("this binary DIMACS file is damaged or cut off"));
    }
    let mut listed = 0;
    for vertex in 0..graph.order() {
        let row;
        (row, rows) = rows.split_at(width(vertex));
        for other in (0..vertex).filter(|other| row[other / 8] & (128 >> (other % 8)) != 0) {
            graph.add_edge(vertex, other);
            listed += 1;
        }
    }
    notes.extend((listed != stated).then(|| miscount(stated, listed)));
    Ok(Some(graph))
}

fn miscount(stated: usize, listed: usize) -> String {
    format!("The file states {stated} edges but lists {listed}. Those that it lists were used.")
}

/// `None` if no line states the size.
pub(super) fn read(
    text: &str,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Option<Graph>, Error> {
    let is_one_line = !text.trim().contains('\n');
    let lines = lines(text)
        .flat_map(move |line| line.split(move |end| end == ';' && is_one_line))
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let Some(problem) = lines.clone().find(is_problem) else {
        return Ok(None);
    };
    let (mut graph, stated) = empty_graph(problem, source)?;
    let order = graph.order();
    let (mut listed, mut distinct, mut has_loops, mut has_weights) = (0, 0, false, false);
    for line in lines.filter(|line| line.as_ptr() != problem.as_ptr()) {
        let mut words = words(line).peekable();
        match words.next_if(|word| read_count(word).is_none()) {
            Some(word) if word.starts_with(['c', 'C']) => continue,
            Some("n" | "N") => {
                has_weights = true;
                continue;
            }
            Some("e" | "E") | None => {}
            Some(word) => {
                return Err(source.error(
                    word,
                    format!(
                        "{} starts neither an edge (e) nor a comment (c)",
                        quoted(word)
                    ),
                ));
            }
        }
        let mut vertex = || {
            let word = words
                .next()
                .ok_or_else(|| source.error(line, "an edge needs two vertices"))?;
            let number = read_count(word).filter(|number| (1..=order).contains(number));
            number.map(|number| number - 1).ok_or_else(|| {
                source.error(
                    word,
                    format!("{} is not a vertex from 1 to {order}", quoted(word)),
                )
            })
        };
        let (from, to) = (vertex()?, vertex()?);
        has_weights |= words.next().is_some();
        if let Some(word) = words.next() {
            return Err(source.error(word, "give each edge a line of its own"));
        }
        has_loops |= from == to;
        listed += 1;
        distinct += usize::from(!graph.has_edge(from, to));
        graph.add_edge(from, to);
    }
    // Some published files count each edge twice, or list it twice.
    if listed < stated && 2 * listed != stated {
        return Err(source.error(
            problem,
            format!("this states {stated} edges, but {listed} follow: was the file cut off?"),
        ));
    }
    if listed != stated && distinct != stated {
        notes.push(miscount(stated, listed));
    }
    notes.extend(has_loops.then(|| LOOPS.into()));
    notes.extend(has_weights.then(|| "The weights were ignored.".into()));
    Ok(Some(graph))
}

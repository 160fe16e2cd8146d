//! The graph format of the Second DIMACS Challenge: `p edge n m`, and then `e u v` for each edge.

use super::{LOOPS, words};
use crate::input::limits::check_order;
use crate::input::{Source, quoted, read_count};
use crate::{Error, Graph};

/// `problem` is the one among the `lines` that states the size.
pub(super) fn read<'a>(
    problem: &str,
    lines: impl Iterator<Item = &'a str>,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Graph, Error> {
    let sizes: Option<Vec<_>> = words(problem).skip(2).take(3).map(read_count).collect();
    let Some(&[order @ 1..=usize::MAX, stated]) = sizes.as_deref() else {
        return Err(source.error(
            problem,
            "this line should read \"p edge VERTICES EDGES\", with at least one vertex",
        ));
    };
    let mut graph = Graph::new(check_order(order).map_err(|cause| source.error(problem, cause))?);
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
        notes.push(format!(
            "The file states {stated} edges but lists {listed}. Those that it lists were used."
        ));
    }
    notes.extend(has_loops.then(|| LOOPS.into()));
    notes.extend(has_weights.then(|| "The weights were ignored.".into()));
    Ok(graph)
}

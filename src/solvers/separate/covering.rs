//! A block structure of Dong and Anstreicher that holds every index of a matrix, so that it decides membership.
//!
//! Its graph has an edge for each positive entry, however small. The threshold of the searches for cuts has no say.
//!
//! H. Dong and K. Anstreicher, "Separating doubly nonnegative and completely positive matrices", preprint (2010),
//! forms (1), (7) and (9).

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::SeparateMethod;
use super::blocks::{Structure, touches};
use crate::base::exact::triangle;
use crate::base::graph::bits;
use crate::solvers::factor::DIANANDA_ORDER;
use crate::{Graph, Limit, Matrix, Monitor};

/// Semidefiniteness may have to be tested exactly.
const MAX_ORDER: usize = 100;
/// Each is a block of one semidefinite program.
const MAX_CLIQUES: usize = 2_000;
/// Both searches are complete, and can be exponential. They give up after this many first blocks or partial colourings.
const MAX_FIRST_BLOCKS: usize = 5_000;
const MAX_COLOURINGS: usize = 20_000;

pub(super) struct Covering {
    pub structure: Structure,
    /// The maximal cliques of the graph. In each of the structures they have at most four vertices.
    pub cliques: Vec<Vec<usize>>,
}

impl Covering {
    /// `None` unless the matrix is nonnegative and is found to have the structure of this family.
    pub(super) fn find(
        matrix: &Matrix,
        method: SeparateMethod,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, Limit> {
        let order = matrix.order();
        if !(1..=MAX_ORDER).contains(&order)
            || triangle(order).any(|(i, j)| matrix.sign(i, j).is_lt())
        {
            return Ok(None);
        }
        let graph = Graph::from_fn(order, |i, j| matrix.sign(i, j).is_gt());
        let blocks = match method {
            SeparateMethod::Conic => around_zero(&graph),
            SeparateMethod::Blocks => around_first_block(&graph, monitor)?,
            SeparateMethod::Colouring => stable_sets(&graph, monitor)?,
            _ => None,
        };
        Ok(blocks
            .map(|blocks| Self {
                structure: Structure { method, blocks },
                cliques: maximal_cliques(&graph),
            })
            .filter(|covering| covering.cliques.len() <= MAX_CLIQUES))
    }
}

/// Form (1): five indices, of which the last two have a zero between them.
fn around_zero(graph: &Graph) -> Option<Vec<Vec<usize>>> {
    let (second, first) = triangle(graph.order())
        .find(|&(i, j)| graph.order() == 5 && i != j && !graph.has_edge(i, j))?;
    let rest = (0..5).filter(|&i| i != first && i != second).collect();
    Some(vec![rest, vec![first], vec![second]])
}

/// Form (7): a smallest first block that makes no long odd cycle with any component of the other vertices.
fn around_first_block(
    graph: &Graph,
    monitor: &mut Monitor,
) -> Result<Option<Vec<Vec<usize>>>, Limit> {
    // Each first block comes with the vertices that may not join it, because an earlier branch tries them.
    let mut waiting = VecDeque::from([(Vec::new(), Vec::new())]);
    for _ in 0..MAX_FIRST_BLOCKS {
        let Some((mut first, mut barred)) = waiting.pop_front() else {
            break;
        };
        monitor.poll()?;
        let others = components_outside(graph, &first);
        let is_spoiled =
            |part: &[usize]| induced(graph, &[&first, part].concat()).has_long_odd_cycle();
        if is_spoiled(&[]) {
            continue;
        }
        let Some(spoiled) = others.iter().find(|other| is_spoiled(other)) else {
            first.sort_unstable();
            return Ok(Some([vec![first], others].concat()));
        };
        // A connected part stays in one block, unless one of its vertices joins the first.
        let grown = connected_order(graph, spoiled);
        let lengths: Vec<usize> = (0..grown.len()).collect();
        let length = lengths.partition_point(|&length| !is_spoiled(&grown[..length]));
        for &vertex in &grown[..length] {
            if !barred.contains(&vertex) && waiting.len() < MAX_FIRST_BLOCKS {
                waiting.push_back(([&first[..], &[vertex]].concat(), barred.clone()));
                barred.push(vertex);
            }
        }
    }
    Ok(None)
}

fn induced(graph: &Graph, vertices: &[usize]) -> Graph {
    Graph::from_fn(vertices.len(), |i, j| {
        graph.has_edge(vertices[i], vertices[j])
    })
}

fn components_outside(graph: &Graph, first: &[usize]) -> Vec<Vec<usize>> {
    let rest: Vec<usize> = (0..graph.order()).filter(|i| !first.contains(i)).collect();
    let vertices = |places: Vec<usize>| places.into_iter().map(|place| rest[place]).collect();
    let components = induced(graph, &rest).components();
    components.into_iter().map(vertices).collect()
}

/// The vertices of a component, each with an earlier neighbour. High degrees come first, as they close cycles soonest.
fn connected_order(graph: &Graph, component: &[usize]) -> Vec<usize> {
    let (mut rest, mut order) = (component.to_vec(), Vec::new());
    rest.sort_by_key(|&vertex| Reverse(bits::count(graph.neighbours(vertex))));
    while let Some(place) = rest
        .iter()
        .position(|&vertex| order.is_empty() || touches(graph, vertex, &order))
    {
        order.push(rest.remove(place));
    }
    order
}

/// Form (9): at most four stable sets. It backtracks, and always colours a vertex with the fewest choices.
fn stable_sets(graph: &Graph, monitor: &mut Monitor) -> Result<Option<Vec<Vec<usize>>>, Limit> {
    let mut waiting: Vec<Vec<Option<usize>>> = vec![vec![None; graph.order()]];
    for _ in 0..MAX_COLOURINGS {
        let Some(colours) = waiting.pop() else {
            break;
        };
        monitor.poll()?;
        let used = colours.iter().flatten().max().map_or(0, |last| last + 1);
        let choices = |vertex: usize| {
            let (colours, around) = (&colours, graph.neighbours(vertex));
            (0..DIANANDA_ORDER.min(used + 1))
                .filter(move |&colour| bits::members(around).all(|i| colours[i] != Some(colour)))
        };
        let urgency = |&vertex: &usize| {
            let degree = bits::count(graph.neighbours(vertex));
            (choices(vertex).count(), Reverse(degree))
        };
        let having = |colour: Option<usize>| {
            let colours = &colours;
            (0..graph.order()).filter(move |&vertex| colours[vertex] == colour)
        };
        let Some(vertex) = having(None).min_by_key(urgency) else {
            let mut sets: Vec<Vec<usize>> = (0..used)
                .map(|colour| having(Some(colour)).collect())
                .collect();
            sets.sort();
            return Ok(Some(sets));
        };
        for colour in choices(vertex).rev() {
            let mut next = colours.clone();
            next[vertex] = Some(colour);
            waiting.push(next);
        }
    }
    Ok(None)
}

/// It visits every clique, so they must be small.
fn maximal_cliques(graph: &Graph) -> Vec<Vec<usize>> {
    let (mut waiting, mut maximal) = (vec![Vec::new()], Vec::new());
    while let Some(clique) = waiting.pop() {
        let joining: Vec<usize> = (0..graph.order())
            .filter(|&vertex| clique.iter().all(|&other| graph.has_edge(vertex, other)))
            .collect();
        let later = joining.iter().filter(|&next| clique.last() < Some(next));
        waiting.extend(later.map(|&next| [&clique[..], &[next]].concat()));
        if joining.is_empty() {
            maximal.push(clique);
        }
    }
    maximal.sort();
    maximal
}

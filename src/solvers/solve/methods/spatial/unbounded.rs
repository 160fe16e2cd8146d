//! Boxes with an infinite side. A finite piece is split off, since far enough out the rest is often infeasible or poor.

use crate::solvers::solve::model::float_problem::Region;
use crate::solvers::solve::search::branching::{split, split_integer_or_widest};
use crate::solvers::solve::search::prepare::unbounded_variables;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::tree::Node;

/// The most boxes with an infinite side that are split.
pub(super) const MAX_UNBOUNDED_NODES: u64 = 400;
/// Beyond this, the square of a variable has too few digits left for the tolerances.
const FARTHEST: f64 = 1e9;
/// Each piece reaches this many times as far as the last.
const GROWTH: f64 = 10.0;

/// Splits the unbounded variable in a product that has gone least far. There are no parts once all are too far out.
pub(super) fn split_outwards(node: &Node, state: &SolveState) -> Vec<Region> {
    let (floats, region) = (state.floats, &node.region);
    let reach = |index: usize| 0f64.clamp(region[index].0, region[index].1).abs();
    let open = unbounded_variables(region)
        .into_iter()
        .filter(|&index| floats.nonlinear[index]);
    let Some(index) = open.min_by(|&a, &b| reach(a).total_cmp(&reach(b))) else {
        return split_integer_or_widest(floats, region, &state.region, node.point.as_deref());
    };
    let value = match region[index] {
        _ if reach(index) > FARTHEST => return Vec::new(),
        (lower, _) if lower >= 0.0 => GROWTH * lower.max(1.0),
        (_, upper) if upper <= 0.0 => GROWTH * upper.min(-1.0),
        _ => 0.0,
    };
    split(floats, region, index, value)
}

//! The default method: spatial branch and bound, with a relaxation that suits the problem's structure.

use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::Convex;
use crate::solvers::solve::bounds::exact_bound::exact_bound;
use crate::solvers::solve::heuristics::coordinate_search::search_box;
use crate::solvers::solve::search::branching::{
    bisect_widest, most_fractional, split, split_worst,
};

use crate::solvers::solve::bounds::lifted::{Lifted, Relaxed};
use crate::solvers::solve::bounds::posed::Curvature;
use crate::solvers::solve::bounds::propagate::propagate;
use crate::solvers::solve::bounds::splitting::Splitting;
use crate::solvers::solve::bounds::tangent::tangent;
use crate::solvers::solve::model::program::{Program, Region, convex_rows};
use crate::solvers::solve::search::Search;
use crate::solvers::solve::search::prepare::{
    blame_unbounded, bound_variables, first_points, look_for_ray, tighten, unbounded_variables,
};
use crate::solvers::solve::search::probing::{linear, probe};
use crate::solvers::solve::search::tree::{Node, Tree};
use crate::{Limit, Monitor};

/// Variables are probed at every depth that is a multiple of this, until they keep this share of their widths.
const PROBING_INTERVAL: usize = 8;
const PROBING_GAIN: f64 = 0.8;
/// The first-order method goes on while this many rounds shrink the gap to this share.
const WINDOW: usize = 10;
const PACE: f64 = 0.7;
/// The most variables in products for which the interior-point method solves the semidefinite relaxation.
const MAX_INTERIOR_POINT: usize = 20;
/// The most variables for the first-order method. Looking for violated triangles takes cubic time and space.
const MAX_FIRST_ORDER: usize = 300;
/// Each product of two variables takes four rows of the linear relaxation, whose setup cannot be interrupted.
const MAX_PRODUCTS: usize = 50_000;
/// The most boxes with an infinite side that are split, and the farthest point at which one is.
const MAX_UNBOUNDED_NODES: u64 = 400;
const FARTHEST: f64 = 1e9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relaxation {
    /// The problem itself, without integrality.
    Convex,
    /// McCormick's inequalities on the products that occur.
    Linear,
    Semidefinite,
    /// Semidefinite with triangle inequalities, by the first-order method.
    Triangles,
}

struct Spatial {
    relaxation: Relaxation,
    unbounded_nodes: u64,
}

pub(crate) fn run(search: &mut Search, monitor: &mut Monitor) -> Result<(), Limit> {
    bound_variables(
        search,
        &mut monitor.inner(search.progress(SolveStage::Tightening)),
    )?;
    if !search.is_done() && search.best.is_none() {
        first_points(search, monitor)?;
        tighten(search, monitor)?;
    }
    if let Some(x) = search
        .best
        .as_ref()
        .filter(|_| !search.is_done() && !unbounded_variables(&search.region).is_empty())
        && let Some(plane) = tangent(search.problem, x, monitor)?
    {
        search
            .raise_bound(exact_bound(search.problem, &plane, &search.region, Some(x), monitor)?.0);
    }
    if search.is_done() {
        return search.record(SolveStage::Tightening, monitor, |_| ());
    }
    let Some((first, second)) = choose(search.program, monitor)? else {
        search.obstacle = Some(format!(
            "A nonconvex problem gets a bound only if it has at most {MAX_PRODUCTS} different products."
        ));
        return Err(Limit::Memory);
    };
    let mut spatial = Spatial {
        relaxation: first,
        unbounded_nodes: 0,
    };
    let mut tree = Tree::new(SolveStage::Branching, search);
    // The trial costs about as much as one semidefinite relaxation.
    let trial = 30
        + (search
            .program
            .nonlinear
            .iter()
            .filter(|&&nonlinear| nonlinear)
            .count() as u64)
            .min(20)
            .pow(3)
            / 25;
    if tree.grow(trial, search, monitor, |node, search, monitor| {
        spatial.visit(node, search, monitor)
    })? {
        return Ok(());
    }
    // The dearer relaxation takes over if its root alone does better than the tree so far.
    if let Some(relaxation) = second.filter(|_| unbounded_variables(&search.region).is_empty()) {
        let (mut rival, before) = (
            Spatial {
                relaxation,
                unbounded_nodes: 0,
            },
            search.bound(),
        );
        let mut fresh = Tree::new(SolveStage::Branching, search);
        let has_ended = fresh.grow(1, search, monitor, |node, search, monitor| {
            rival.visit(node, search, monitor)
        })?;
        if search.is_done() {
            return Ok(());
        }
        if search.bound() > before && !has_ended {
            (spatial, tree) = (rival, fresh);
        }
    }
    tree.grow(u64::MAX, search, monitor, |node, search, monitor| {
        spatial.visit(node, search, monitor)
    })
    .map(|_| ())
}

/// The relaxation to start with, and one to try if that is slow. `None` if all are too large.
fn choose(
    program: &Program,
    monitor: &mut Monitor,
) -> Result<Option<(Relaxation, Option<Relaxation>)>, Limit> {
    let lifted = Lifted::new(program, &program.region, &[], |index| {
        program.nonlinear[index]
    });
    let (variables, count) = (program.indices().len(), lifted.block - 1);
    let crossings = lifted.products().iter().filter(|(i, j)| i != j).count();
    let semidefinite = match count {
        _ if program.rows.is_empty() && (8..=MAX_FIRST_ORDER).contains(&variables) => {
            Some(Relaxation::Triangles)
        }
        ..=MAX_INTERIOR_POINT => Some(Relaxation::Semidefinite),
        _ => (variables <= MAX_FIRST_ORDER).then_some(Relaxation::Triangles),
    };
    let has_binary_products = program.indices().any(|index| {
        program.nonlinear[index] && program.is_two_valued(index, program.region[index])
    });
    let cutoff = program.cutoff_row(0.0);
    let is_convex = !has_binary_products
        && convex_rows(program.rows.iter().chain(&cutoff), monitor)?.len() > program.rows.len();
    Ok(Some(match semidefinite {
        _ if is_convex => (Relaxation::Convex, None),
        _ if crossings > MAX_PRODUCTS => return Ok(None),
        Some(dense)
            if crossings >= 2 * count
                || 2 * crossings == count * count.saturating_sub(1) && count <= 4 =>
        {
            (dense, None)
        }
        second => (Relaxation::Linear, second),
    }))
}

impl Spatial {
    fn visit(
        &mut self,
        node: &mut Node,
        search: &mut Search,
        monitor: &mut Monitor,
    ) -> Result<Vec<Region>, Limit> {
        let program = search.program;
        if !propagate(program, &mut node.region, search.value, monitor)? {
            node.bound = f64::INFINITY;
            return Ok(Vec::new());
        }
        if !unbounded_variables(&node.region).is_empty() {
            return self.visit_unbounded(node, search, monitor);
        }
        if self.relaxation == Relaxation::Convex {
            let convex = Convex::new(&program.rows, &node.region, monitor)?;
            let (bound, point) = convex.minimize(&program.objective, monitor)?;
            settle(node, bound, point, search, monitor)?;
            let fractional = node
                .point
                .as_ref()
                .and_then(|x| most_fractional(program, x).map(|index| (index, x[index])));
            return Ok(match fractional {
                Some((index, value)) => split(program, &node.region, index, value),
                None => bisect_widest(program, &node.region, &search.region),
            });
        }
        loop {
            let (lifted, relaxed) = self.relax(node, search, monitor)?;
            settle(
                node,
                relaxed.bound,
                relaxed.point(&lifted.frame),
                search,
                monitor,
            )?;
            if node.bound >= search.target() {
                return Ok(Vec::new());
            }
            let probes = self.relaxation != Relaxation::Triangles
                && node.depth.is_multiple_of(PROBING_INTERVAL);
            if !probes || probe(node, search, monitor)? > PROBING_GAIN {
                return Ok(split_worst(
                    program,
                    &node.region,
                    &search.region,
                    &lifted,
                    &relaxed,
                ));
            }
        }
    }

    fn relax(
        &self,
        node: &mut Node,
        search: &mut Search,
        monitor: &mut Monitor,
    ) -> Result<(Lifted, Relaxed), Limit> {
        let program = search.program;
        if self.relaxation == Relaxation::Linear {
            let lifted = linear(program, &node.region);
            return lifted
                .relax(Curvature::Squares, monitor)
                .map(|relaxed| (lifted, relaxed));
        }
        let is_first_order = self.relaxation == Relaxation::Triangles;
        let mut lifted = Lifted::new(program, &node.region, &[], |index| {
            is_first_order || program.nonlinear[index]
        });
        lifted.add_envelopes(
            lifted
                .all_pairs()
                .into_iter()
                .filter(|(i, j)| i == j || !is_first_order)
                .collect(),
            false,
        );
        lifted.add_row_products(|_| true);
        if !is_first_order {
            return lifted
                .relax(Curvature::Semidefinite, monitor)
                .map(|relaxed| (lifted, relaxed));
        }
        let mut splitting = Splitting::new(lifted);
        let mut gaps = Vec::new();
        loop {
            splitting.round(monitor)?;
            node.bound = node.bound.max(splitting.bound());
            if program.rows.is_empty()
                && let Some(x) = splitting.relaxed().point(&splitting.lifted.frame)
            {
                let x = search_box(program, &search.region, &x, 1, monitor)?;
                if program.objective.value(&x) < search.value {
                    search.descend_from(&x, monitor)?;
                }
            }
            if node.depth == 0 {
                search.raise_bound(node.bound);
                search.record(SolveStage::Relaxation, monitor, |_| ())?;
            }
            // It goes on while the gap closes at a pace that a split could not match.
            let goal = if search.best.is_some() {
                search.value
            } else {
                splitting.estimate()
            };
            gaps.push((goal - splitting.bound()).abs());
            let is_slow = gaps.len() > 2 * WINDOW
                && gaps[gaps.len() - 1] >= PACE * gaps[gaps.len() - 1 - WINDOW];
            if node.bound >= search.target() || is_slow || gaps.len() > 1000 {
                search.cuts += splitting.cuts;
                let relaxed = splitting.relaxed();
                return Ok((splitting.lifted, relaxed));
            }
        }
    }

    /// Splits off a finite piece of an unbounded variable. Far enough out, the rest is often infeasible or poor.
    fn visit_unbounded(
        &mut self,
        node: &mut Node,
        search: &mut Search,
        monitor: &mut Monitor,
    ) -> Result<Vec<Region>, Limit> {
        let program = search.program;
        let (bound, point) = exact_bound(
            search.problem,
            &search.problem.cost(),
            &node.region,
            search.best.as_deref(),
            monitor,
        )?;
        if let Some(x) = point.clone().filter(|_| bound == f64::NEG_INFINITY) {
            look_for_ray(search, x, monitor)?;
        }
        if !search.is_done() {
            settle(node, bound, point, search, monitor)?;
        }
        if node.bound >= search.target() || search.is_done() {
            return Ok(Vec::new());
        }
        self.unbounded_nodes += 1;
        let reach = |index: usize| 0f64.clamp(node.region[index].0, node.region[index].1).abs();
        let open = unbounded_variables(&node.region)
            .into_iter()
            .filter(|&index| program.nonlinear[index]);
        let fractional = node
            .point
            .as_ref()
            .and_then(|x| most_fractional(program, x).map(|index| (index, x[index])));
        let parts = match (
            open.min_by(|&a, &b| reach(a).total_cmp(&reach(b))),
            fractional,
        ) {
            _ if self.unbounded_nodes > MAX_UNBOUNDED_NODES => Vec::new(),
            (Some(index), _) if reach(index) > FARTHEST => Vec::new(),
            (Some(index), _) => {
                let value = match node.region[index] {
                    (lower, _) if lower >= 0.0 => 10.0 * lower.max(1.0),
                    (_, upper) if upper <= 0.0 => 10.0 * upper.min(-1.0),
                    _ => 0.0,
                };
                split(program, &node.region, index, value)
            }
            (None, Some((index, value))) => split(program, &node.region, index, value),
            (None, None) => bisect_widest(program, &node.region, &search.region),
        };
        if parts.is_empty() {
            blame_unbounded(search, &node.region);
        }
        Ok(parts)
    }
}

/// Takes a relaxation's bound, and searches from its point: always near the root, and deeper down ever more seldom.
fn settle(
    node: &mut Node,
    bound: f64,
    point: Option<Vec<f64>>,
    search: &mut Search,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    (node.bound, node.point) = (node.bound.max(bound), point);
    if let Some(x) = node.point.as_ref().filter(|_| node.bound < search.target()) {
        let is_due = search.nodes < 20
            || search
                .nodes
                .is_multiple_of(if search.best.is_some() { 8 } else { 2 });
        if is_due
            || node.depth > 25
            || (search.program.objective.value(x) < search.value && search.program.is_feasible(x))
        {
            search.descend_from(x, monitor)?;
        }
    }
    Ok(())
}

//! The nodes from the root to the current one, and the exact fallback behind their floats.

use std::cmp::Ordering;

use dashu_int::IBig;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::modular::Residues;
use crate::base::exact::integers::check_bytes;
use crate::base::exact::triangle;
use crate::base::graph::bits;
use crate::engine::node::{Node, load};
use crate::engine::scaled::Scaled;
use crate::engine::stop::Stop;
use crate::engine::tableau::Tableau;
use crate::engine::witness;
use crate::{Limit, Matrix, Monitor, Rational};

/// Each node on it is settled before it is used: a pair is allowed exactly if S is definite on it there and in every ancestor.
pub(crate) struct Path<'a> {
    matrix: &'a Matrix,
    pub(crate) level: Level,
    /// Nodes beyond `depth` only keep their memory for reuse.
    nodes: Vec<Node>,
    pub(crate) depth: usize,
    /// Does the current node still wait for [`Self::settle`]?
    pub(crate) is_unsettled: bool,
    /// The first zero of the form that was met.
    pub(crate) zero: Option<Vec<Rational>>,
    /// If there is this list, zeros go here and not into `zero`, so that the search stays strict.
    pub(crate) listed: Option<Vec<Vec<Rational>>>,
    /// About the nanoseconds spent, counted so that it is the same on every machine.
    pub(crate) work: u64,
    pairs: Vec<(usize, usize)>,
    /// Made at the first tie, if the entries are long.
    residues: Option<Option<Residues>>,
}

impl<'a> Path<'a> {
    /// The root, with its slots in the order of `indices`.
    pub(crate) fn new(
        matrix: &'a Matrix,
        scaled: &Scaled,
        indices: Vec<usize>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        let mut root = Node::default();
        root.load_root(scaled, indices);
        let level = Level::new();
        let mut path = Self {
            matrix,
            level,
            nodes: vec![root],
            depth: 0,
            is_unsettled: false,
            zero: None,
            listed: None,
            work: 0,
            pairs: Vec::new(),
            residues: None,
        };
        path.settle_exactly(monitor)?;
        Ok(path)
    }

    #[inline(always)]
    pub(crate) fn node(&self) -> &Node {
        &self.nodes[self.depth]
    }

    /// The matrix index of a row of T.
    pub(crate) fn chosen(&self, row: usize) -> usize {
        self.nodes[row].indices[self.nodes[row + 1].pivot]
    }

    /// Moves to the child that chooses `pivot`, with its neighbours in `live` as candidates.
    /// With `lenient`, zeros are not wanted, and ties may be settled in a way that does not produce them.
    pub(crate) fn descend(
        &mut self,
        pivot: usize,
        live: &[u64],
        lenient: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        if self.node().size() > 500 {
            self.check_memory()?;
        }
        self.depth += 1;
        if self.nodes.len() == self.depth {
            self.nodes.push(Node::default());
        }
        let (above, below) = self.nodes.split_at_mut(self.depth);
        let (parent, node) = (&above[self.depth - 1], &mut below[0]);
        let (trusted, settled) = dispatch!(self.level, simd => {
        let trusted = node.descend(simd, parent, pivot, live);
        (trusted, trusted && node.classify(simd) && exclude_mixed(simd, node, &mut self.pairs))
        });
        let far_from_exact = parent.tableau.is_none();
        self.work += (100 + node.size() * (node.size() + node.depth)) as u64;
        if settled || (trusted && lenient && far_from_exact && self.settle_by_residues(monitor)?) {
            return Ok(());
        }
        self.is_unsettled = true;
        Ok(())
    }

    /// Works towards settling the current node exactly. Exact numbers can take long, so each call computes those of
    /// one more node on the path.
    pub(crate) fn settle(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        if let Some(depth) = (0..self.depth).find(|&depth| self.nodes[depth].tableau.is_none()) {
            return Ok(self.compute_tableau(depth, monitor)?);
        }
        self.is_unsettled = false;
        self.tableau(monitor)?;
        let (above, below) = self.nodes.split_at_mut(self.depth);
        if let Some(tableau) = below[0].tableau.take() {
            below[0].reload(&tableau, &above[self.depth - 1].allowed);
            below[0].tableau = Some(tableau);
        }
        self.settle_exactly(monitor)
    }

    fn check_memory(&self) -> Result<(), Limit> {
        let bytes: usize = self.nodes.iter().map(Node::bytes).sum();
        check_bytes(bytes + self.node().bytes())
    }

    /// The current node's exact numbers, computed from the nearest ancestor that has its own.
    pub(crate) fn tableau(&mut self, monitor: &mut Monitor<'_>) -> Result<&Tableau, Limit> {
        for depth in 0..=self.depth {
            if self.nodes[depth].tableau.is_none() {
                self.compute_tableau(depth, monitor)?;
            }
        }
        Ok(self.nodes[self.depth]
            .tableau
            .as_ref()
            .expect("the loop has filled it"))
    }

    /// The parent of the node at this `depth` must have its own.
    fn compute_tableau(&mut self, depth: usize, monitor: &mut Monitor<'_>) -> Result<(), Limit> {
        let node = &self.nodes[depth];
        let tableau = match self.nodes[..depth].last() {
            Some(Node {
                tableau: Some(tableau),
                allowed,
                ..
            }) => tableau.pivoted(
                node.pivot,
                &node.parent_slots,
                |i, j| allowed.has_edge(i, j),
                true,
                monitor,
            )?,
            _ => Tableau::new(&self.matrix.principal(&node.indices), monitor)?,
        };
        let large = tableau.bytes > 1 << 20;
        self.work += tableau.work();
        self.nodes[depth].tableau = Some(tableau);
        if large { self.check_memory() } else { Ok(()) }
    }

    /// Settles a node whose only doubts are pairs at exactly ±1, if their zeros surely do not descend.
    fn settle_by_residues(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, Limit> {
        if self.residues.is_none() {
            self.residues = Some(Residues::new(self.matrix, monitor)?);
        }
        if matches!(self.residues, Some(None)) {
            return Ok(false);
        }
        let chosen: Vec<usize> = (0..self.depth).map(|row| self.chosen(row)).collect();
        let (node, Some(Some(residues))) = (&mut self.nodes[self.depth], &mut self.residues) else {
            return Ok(false);
        };
        for (i, j) in triangle(node.size()) {
            let (entry, tolerance) = (node.entry(i, j), node.tolerance);
            if entry != 0.0 && entry.abs() < tolerance {
                return Ok(false);
            }
            if entry == f64::INFINITY || node.allowed.has_edge(i, j) {
                continue;
            }
            let rises = |k: usize| node.entry(i, k) + node.entry(j, k) > 4.0 * tolerance;
            let harmless =
                entry > 0.0 || (entry >= -1.0 - tolerance && (0..node.size()).all(rises));
            if !harmless
                || !residues.is_singular(
                    &[&chosen[..], &[node.indices[i], node.indices[j]]].concat(),
                    monitor,
                )?
            {
                return Ok(false);
            }
            node.exclude(i, j);
        }
        Ok(true)
    }

    /// Settles a node whose floats are fresh, with exact numbers for each pair that they leave in doubt.
    fn settle_exactly(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let node = &mut self.nodes[self.depth];
        if dispatch!(self.level, simd => node.classify(simd) && exclude_mixed(simd, node, &mut self.pairs))
        {
            return Ok(());
        }
        let size = node.size();
        for i in 0..size {
            for j in 0..i {
                let node = self.node();
                let entry = node.entry(i, j);
                if entry == f64::INFINITY || node.allowed.has_edge(i, j) {
                    continue;
                }

                if self.tableau(monitor)?.compare_pair(i, j, 1) == Ordering::Less {
                    self.nodes[self.depth].allowed.add_edge(i, j);
                    continue;
                }
                if entry < 0.0 {
                    self.examine_pair(i, j)?;
                }
                self.nodes[self.depth].exclude(i, j);
            }
            if size > 200 {
                monitor.poll()?;
            }
        }
        Ok(())
    }

    /// For S_ij ≤ −√(S_ii S_jj), looks at the vector z = (−S_ij, S_ii) on the pair, lifted to u = (Tz, z).
    /// If u has mixed signs, or is a zero from which the form does not descend, the pair can be excluded.
    fn examine_pair(&mut self, i: usize, j: usize) -> Result<(), Stop> {
        let node = &self.nodes[self.depth];
        let tableau = node
            .tableau
            .as_ref()
            .expect("the pair was just compared exactly");
        let (first, second) = (-tableau.schur(i, j), tableau.schur(i, i));
        let lifted = |row: usize| tableau.lift(row, i) * &first + tableau.lift(row, j) * &second;
        if (0..self.depth).any(|row| lifted(row) < IBig::ZERO) {
            return Ok(());
        }
        // The tableau holds 0 for the pairs that an ancestor excludes, and no critical set has one of those.
        let inherited = |a: usize, b: usize| {
            let parent = self.nodes[..self.depth].last();
            a == b
                || parent.is_none_or(|parent| {
                    parent
                        .allowed
                        .has_edge(node.parent_slots[a], node.parent_slots[b])
                })
        };
        let descends = (0..node.size()).any(|k| {
            inherited(i, k)
                && inherited(j, k)
                && tableau.schur(i, k) * &first + tableau.schur(j, k) * &second < IBig::ZERO
        });
        self.work += 30 * node.size() as u64;
        if descends || self.zero.is_none() {
            let mut u = vec![Rational::ZERO; self.matrix.order()];
            for row in 0..self.depth {
                u[self.chosen(row)] = Rational::integer(lifted(row));
            }
            u[node.indices[i]] = Rational::integer(tableau.denominator() * &first);
            u[node.indices[j]] = Rational::integer(tableau.denominator() * &second);
            let zero = witness::require_zero(self.matrix, u)?;
            match &mut self.listed {
                Some(listed) => listed.push(zero),
                None => self.zero = Some(zero),
            }
        }
        Ok(())
    }
}

/// Excludes each pair below −1 whose lifted sum surely has a negative entry. Returns false if one is left.
#[inline(always)]
fn exclude_mixed<S: Simd>(simd: S, node: &mut Node, pairs: &mut Vec<(usize, usize)>) -> bool {
    pairs.clear();
    for i in 0..node.size() {
        let below = node
            .negative
            .neighbours(i)
            .iter()
            .zip(node.allowed.neighbours(i));
        for j in bits::Members::new(below.map(|(negative, allowed)| negative & !allowed)) {
            if j > i {
                break;
            }
            pairs.push((i, j));
        }
    }
    let bound = -2.0 * node.lift_tolerance;
    for &(i, j) in pairs.iter() {
        let mut mixed = false;
        for (first, second) in node.lift(i).iter().zip(node.lift(j)) {
            mixed |= (load(simd, first) + load(simd, second))
                .simd_lt(bound)
                .any_true();
        }
        if !mixed {
            return false;
        }
        node.exclude(i, j);
    }
    true
}

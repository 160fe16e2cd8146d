//! One cone of a hierarchy, as constraints of a conic model.
//!
//! A cone and its dual are built from the same blocks. A block is a monomial x^β and a basis b(x) of
//! monomials. Inside the copositive cone it subtracts x^β bᵀPb with P ⪰ 0 from the polynomial. In the dual it
//! asks that the moments of x^β bbᵀ form a semidefinite matrix.

use std::collections::HashMap;

use nalgebra::DMatrix;

use super::monomials::{self, Monomial, binomial, count, multinomial};
use super::{Hierarchy, Squares};
use crate::Error;
use crate::base::exact::triangle;
use crate::numeric::conic::{Constraint, Expression, MatrixExpression, Model, Solution};

pub(super) const MAX_LEVEL: usize = 1_000;
const MAX_LINEAR_MONOMIALS: f64 = 50_000.0;
/// Semidefinite blocks tie the monomials' rows together, so the Newton system is nearly dense in them.
const MAX_SEMIDEFINITE_MONOMIALS: f64 = 2_500.0;
const MAX_BLOCK_ORDER: f64 = 60.0;
/// The entries in the triangles of all blocks.
const MAX_BLOCK_ENTRIES: f64 = 8_000.0;
/// Multinomial numbers up to this degree keep a block's weights within the solver's reach.
const MAX_SEMIDEFINITE_LEVEL: usize = 30;

pub(super) struct Block {
    /// √(m(β) m(γ)) for each γ of the basis, where m is the multinomial number. It balances the entries.
    pub scales: Vec<f64>,
    /// For each pair (i, j) with j ≤ i of the basis, the index of its monomial.
    pub entries: Vec<(usize, usize, usize)>,
}

/// A cone of a hierarchy, for matrices of one order.
pub(crate) struct Level {
    pub(super) hierarchy: Hierarchy,
    pub(super) order: usize,
    pub(super) degree: usize,
    pub(super) monomials: Vec<Monomial>,
    pub(super) blocks: Vec<Block>,
}

/// Where a solution holds the matrices P of the copositive side, block by block. The shared one comes last.
pub(crate) enum Grams {
    Variables(Vec<MatrixExpression>),
    Multipliers(Vec<Constraint>),
}

impl Grams {
    pub(super) fn values(&self, solution: &Solution) -> Vec<DMatrix<f64>> {
        match self {
            Self::Variables(matrices) => matrices
                .iter()
                .map(|matrix| solution.matrix(matrix))
                .collect(),
            Self::Multipliers(constraints) => constraints
                .iter()
                .map(|&cone| solution.dual_matrix(cone))
                .collect(),
        }
    }
}

/// The kinds of block: the degree of x^β, the cap on its exponents, and the degree of the basis.
fn block_shapes(squares: Squares, order: usize, level: usize) -> Vec<(usize, usize, usize)> {
    match squares {
        Squares::None | Squares::Shared => Vec::new(),
        Squares::Quadratic => vec![(level, usize::MAX, 1)],
        Squares::AnyDegree => (1..=level / 2 + 1)
            .map(|half| (level + 2 - 2 * half, 1, half))
            .filter(|shape| shape.0 <= order)
            .collect(),
    }
}

pub(super) fn too_large(hierarchy: Hierarchy, order: usize, level: usize, excess: &str) -> Error {
    let cone = hierarchy.cone_name(level);
    let lower = if level > 0 { "a lower level, or " } else { "" };
    let exact = if hierarchy.is_copositive() {
        "`stqp` or `check`"
    } else {
        "`stqp` or `factor`"
    };
    Error::new(format!(
        "{cone} is too large at order {order}: {excess}. Take {lower}the exact {exact}"
    ))
}

pub(super) fn check_size(hierarchy: Hierarchy, order: usize, level: usize) -> Result<(), Error> {
    let check = |what: &str, size: f64, limit: f64| match size > limit {
        true => Err(too_large(
            hierarchy,
            order,
            level,
            &format!("it needs more than {limit} {what}"),
        )),
        false => Ok(()),
    };
    let squares = hierarchy.squares();
    let linear = matches!(squares, Squares::None | Squares::Shared);
    let highest = if linear {
        MAX_LEVEL
    } else {
        MAX_SEMIDEFINITE_LEVEL
    };
    if level > highest {
        return Err(too_large(
            hierarchy,
            order,
            level,
            &format!("the limit is level {highest}"),
        ));
    }
    check(
        "monomials",
        count(order, level + 2),
        if linear {
            MAX_LINEAR_MONOMIALS
        } else {
            MAX_SEMIDEFINITE_MONOMIALS
        },
    )?;
    let mut entries = 0.0;
    let mut largest = if squares == Squares::Shared {
        order as f64
    } else {
        0.0
    };
    for (degree, cap, half) in block_shapes(squares, order, level) {
        let (blocks, size) = (
            if cap == 1 {
                binomial(order, degree)
            } else {
                count(order, degree)
            },
            count(order, half),
        );
        entries += blocks * size * (size + 1.0) / 2.0;
        largest = largest.max(size);
    }
    check("rows in a semidefinite block", largest, MAX_BLOCK_ORDER)?;
    check(
        "entries in its semidefinite blocks",
        entries,
        MAX_BLOCK_ENTRIES,
    )
}

fn float_multinomial(monomial: &Monomial) -> f64 {
    multinomial(monomial).to_f64().value()
}

impl Level {
    /// Fails at once if the cone is beyond the size limits. One `Level` serves any number of models.
    pub(crate) fn new(hierarchy: Hierarchy, level: usize, order: usize) -> Result<Self, Error> {
        check_size(hierarchy, order, level)?;
        let degree = level + 2;
        let monomials = monomials::list(order, degree, usize::MAX);
        let index: HashMap<&Monomial, usize> = monomials.iter().zip(0..).collect();
        let mut blocks = Vec::new();
        for (outer_degree, cap, half) in block_shapes(hierarchy.squares(), order, level) {
            let basis = monomials::list(order, half, usize::MAX);
            for outer in monomials::list(order, outer_degree, cap) {
                let scales = basis
                    .iter()
                    .map(|own| (float_multinomial(&outer) * float_multinomial(own)).sqrt());
                let places = triangle(basis.len());
                let entries = places.map(|(i, j)| {
                    (
                        i,
                        j,
                        index[&monomials::product([&outer, &basis[i], &basis[j]])],
                    )
                });
                blocks.push(Block {
                    scales: scales.collect(),
                    entries: entries.collect(),
                });
            }
        }
        Ok(Self {
            hierarchy,
            order,
            degree,
            monomials,
            blocks,
        })
    }

    /// Adds the constraint that `matrix` lies in the cone.
    pub(crate) fn require(&self, model: &mut Model, matrix: &MatrixExpression) -> Grams {
        if self.hierarchy.is_copositive() {
            return self.require_copositive(model, matrix);
        }
        let (member, grams) = self.dual_member(model);
        for place in triangle(self.order) {
            model.equal(&member[place], &matrix[place]);
        }
        grams
    }

    /// The weight of each entry of a block in the row of its monomial, which is divided by m(α).
    fn weighted_entries(&self, block: &Block) -> Vec<(usize, usize, usize, f64)> {
        let weight = |i: usize, j: usize, row| {
            block.scales[i] * block.scales[j] / float_multinomial(&self.monomials[row])
        };
        block
            .entries
            .iter()
            .map(|&(i, j, row)| (i, j, row, weight(i, j, row)))
            .collect()
    }

    pub(super) fn pair_count(&self) -> usize {
        self.degree * (self.degree - 1)
    }

    fn require_copositive(&self, model: &mut Model, matrix: &MatrixExpression) -> Grams {
        let mut new_gram = |order| {
            let gram = model.symmetric(order);
            model.semidefinite(&gram);
            gram
        };
        let mut grams: Vec<_> = self
            .blocks
            .iter()
            .map(|block| new_gram(block.scales.len()))
            .collect();
        let mut remainder = matrix.clone();
        if self.hierarchy.squares() == Squares::Shared {
            let shared = new_gram(self.order);
            remainder =
                MatrixExpression::from_fn(self.order, |i, j| &matrix[(i, j)] - &shared[(i, j)]);
            grams.push(shared);
        }
        let term = |(i, j, weight)| weight as f64 / self.pair_count() as f64 * &remainder[(i, j)];
        let mut rows: Vec<Expression> = self
            .monomials
            .iter()
            .map(|alpha| monomials::pairs(alpha).map(term).sum())
            .collect();
        for (block, gram) in self.blocks.iter().zip(&grams) {
            for (i, j, row, weight) in self.weighted_entries(block) {
                rows[row].add_scaled(if i == j { -weight } else { -2.0 * weight }, &gram[(i, j)]);
            }
        }
        for row in rows {
            model.at_least(row, 0.0);
        }
        Grams::Variables(grams)
    }

    /// A matrix Σ z_α G_α that ranges over the dual cone. The tensor's entry at α is z_α / m(α).
    pub(super) fn dual_member(&self, model: &mut Model) -> (MatrixExpression, Grams) {
        let masses: Vec<_> = self.monomials.iter().map(|_| model.nonnegative()).collect();
        let mut member = MatrixExpression::from_fn(self.order, |_, _| 0.0);
        for (monomial, &mass) in self.monomials.iter().zip(&masses) {
            for (i, j, weight) in monomials::pairs(monomial) {
                member[(i, j)] +=
                    weight as f64 / (self.pair_count() * if i == j { 1 } else { 2 }) as f64 * mass;
            }
        }
        let mut cones = Vec::new();
        for block in &self.blocks {
            let mut moments = MatrixExpression::from_fn(block.scales.len(), |_, _| 0.0);
            for (i, j, row, weight) in self.weighted_entries(block) {
                moments[(i, j)] = weight * masses[row];
            }
            cones.push(model.semidefinite(&moments));
        }
        if self.hierarchy.squares() == Squares::Shared {
            cones.push(model.semidefinite(&member));
        }
        (member, Grams::Multipliers(cones))
    }
}

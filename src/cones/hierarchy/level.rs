//! One cone of a hierarchy, as constraints of a conic model.
//!
//! A cone and its dual are built from the same blocks. A block is a monomial x^β and a basis b(x) of
//! monomials. Inside the copositive cone it subtracts x^β bᵀPb with P ⪰ 0 from the polynomial. In the dual it
//! asks that the moments of x^β bbᵀ form a semidefinite matrix.

use std::collections::HashMap;

use nalgebra::DMatrix;

use super::monomials::{self, Monomial, multinomial};
use super::size::{self, FIRST_ORDER, INTERIOR_POINT, QUICK_INTERIOR_POINT, block_shapes};
use super::{Hierarchy, Squares};
use crate::Error;
use crate::base::exact::triangle;
use crate::numeric::conic::{
    Constraint, Expression, MatrixExpression, Model, Solution, Solver, Variable,
};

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

/// A matrix Σ z_α G_α that ranges over the dual cone. The tensor's entry at α is z_α / m(α).
pub(crate) struct DualMember {
    pub(crate) matrix: MatrixExpression,
    /// The z_α.
    pub(crate) masses: Vec<Variable>,
    pub(crate) grams: Grams,
}

impl Grams {
    pub(crate) fn values(&self, solution: &Solution) -> Vec<DMatrix<f64>> {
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

fn float_multinomial(monomial: &Monomial) -> f64 {
    multinomial(monomial).to_f64().value()
}

impl Level {
    /// Fails at once if the cone is beyond the interior-point method. One `Level` serves any number of models.
    pub(crate) fn new(hierarchy: Hierarchy, level: usize, order: usize) -> Result<Self, Error> {
        size::check(hierarchy, order, level, INTERIOR_POINT)?;
        Ok(Self::build(hierarchy, level, order))
    }

    /// A cone that may need the first-order method, and so a model of [`Self::dual_member`].
    pub(super) fn for_either_solver(
        hierarchy: Hierarchy,
        level: usize,
        order: usize,
    ) -> Result<Self, Error> {
        size::check(hierarchy, order, level, FIRST_ORDER)?;
        Ok(Self::build(hierarchy, level, order))
    }

    /// The same for a block of a program.
    pub(crate) fn for_program(
        hierarchy: Hierarchy,
        level: usize,
        order: usize,
    ) -> Result<Self, Error> {
        // The semidefinite hierarchies agree at level 0, and the model of this one suits both solvers.
        let built = match level == 0 && !hierarchy.is_polyhedral() {
            true => Hierarchy::Moment,
            false => hierarchy,
        };
        size::check_for_program(hierarchy, built.squares(), order, level)?;
        Ok(Self::build(built, level, order))
    }

    /// The solver that suits its size.
    pub(crate) fn solver(&self) -> Solver {
        let fits = |most| {
            size::excess(self.hierarchy.squares(), self.order, self.degree - 2, most).is_none()
        };
        match (fits(QUICK_INTERIOR_POINT), fits(INTERIOR_POINT)) {
            (true, _) => Solver::InteriorPoint,
            (false, true) => Solver::FirstOrderFirst,
            (false, false) => Solver::FirstOrder,
        }
    }

    /// For each monomial, the triples (i, j, w) for which its coefficient in the polynomial has the sign of Σ w Aᵢⱼ.
    pub(crate) fn generators(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = (usize, usize, usize)>> {
        self.monomials.iter().map(monomials::pairs)
    }

    fn build(hierarchy: Hierarchy, level: usize, order: usize) -> Self {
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
        Self {
            hierarchy,
            order,
            degree,
            monomials,
            blocks,
        }
    }

    /// Adds the constraint that `matrix` lies in the cone.
    pub(crate) fn require(&self, model: &mut Model, matrix: &MatrixExpression) -> Grams {
        if self.hierarchy.is_copositive() {
            return self.require_copositive(model, matrix);
        }
        let member = self.dual_member(model);
        for place in triangle(self.order) {
            model.equal(&member.matrix[place], &matrix[place]);
        }
        member.grams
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

    pub(crate) fn dual_member(&self, model: &mut Model) -> DualMember {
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
        DualMember {
            matrix: member,
            masses,
            grams: Grams::Multipliers(cones),
        }
    }
}

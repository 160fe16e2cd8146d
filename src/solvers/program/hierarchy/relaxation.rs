//! The relaxation of the completely positive side, as a conic model. Its multipliers are a point of the restriction,
//! with the Gram matrices that show it.
//!
//! Subtracting δ⟨E, X⟩ from its objective asks that point to stay in the cone when δE is taken off.

use nalgebra::DMatrix;

use super::restriction::{Coordinates, Restriction};
use crate::base::exact::rounding::{decade, power_of_ten};
use crate::base::exact::triangle;
use crate::cones::hierarchy::{Cofactors, DualMember, Polynomial};
use crate::cones::partition::Edge;
use crate::numeric::conic::{
    Constraint, Expression, MatrixExpression, Model, Outcome, Solution, Solver,
};
use crate::{Limit, Matrix, Monitor, Rational};

/// The most equations that say that the tensors annihilate the vectors of the faces.
const MAX_KERNEL_ROWS: f64 = 2_000.0;

pub(super) struct Relaxation<'a> {
    restriction: &'a Restriction<'a>,
    model: Model,
    units: Units,
    /// It is minimized.
    objective: Expression,
    /// The relaxed matrix, which is zero between blocks.
    member: MatrixExpression,
    blocks: Vec<DualMember>,
    /// The equations whose multipliers are the coordinates. An entry between blocks has none.
    equations: Vec<Option<Constraint>>,
    kernel: Vec<Annihilated>,
}

/// A square c (vᵀx)² of a face, scaled so that the largest entry of v is 1.
struct Annihilated {
    block: usize,
    weight: Rational,
    /// Multiples of vᵀx, each with the equation that its moment is zero.
    rows: Vec<(Polynomial, Constraint)>,
}

/// Powers of ten that bring the data near 1, so that a decimal solution stays one.
struct Units {
    /// Of C.
    constant: Rational,
    /// Of each Aᵢ.
    matrices: Vec<Rational>,
    /// Of the bᵢ over those, and so of X.
    values: Rational,
}

fn unit_of(entries: impl Iterator<Item = Rational>) -> Rational {
    let largest = entries.map(|entry| entry.abs()).max();
    power_of_ten(decade(&largest.unwrap_or_default()))
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(restriction: &'a Restriction, monitor: &mut Monitor) -> Result<Self, Limit> {
        let (pair, order) = (&restriction.written.pair, restriction.order());
        let sparse = pair.pencil.sparse_matrices();
        let matrices: Vec<_> = (sparse.iter().map(|own| unit_of(own.values().cloned()))).collect();
        let units = Units {
            constant: power_of_ten(decade(&pair.pencil.constant.unit())),
            values: unit_of((pair.objective.iter().zip(&matrices)).map(|(b, unit)| b / unit)),
            matrices,
        };
        let mut terms = Vec::new();
        for ((matrix, unit), value) in sparse.iter().zip(&units.matrices).zip(&pair.objective) {
            monitor.poll()?;
            let entries = (matrix.iter()).map(|(&at, entry)| (at, (entry / unit).to_f64()));
            terms.push((entries.collect(), (value / unit / &units.values).to_f64()));
        }
        let constant = Matrix::from_fn(order, |i, j| {
            pair.pencil.constant.get(i, j) / &units.constant
        });
        let mut relaxation = Self {
            restriction,
            model: Model::new(),
            units,
            objective: Expression::default(),
            member: MatrixExpression::from_fn(order, |_, _| 0.0),
            blocks: Vec::new(),
            equations: Vec::new(),
            kernel: Vec::new(),
        };
        relaxation.add_cones();
        match restriction.written.is_standard() {
            true => relaxation.add_primal_form(&constant.to_floats(), &terms, monitor)?,
            false => relaxation.add_dual_form(&constant.to_floats(), &terms),
        }
        relaxation.add_kernel(monitor)?;
        Ok(relaxation)
    }

    fn add_cones(&mut self) {
        for (indices, cone) in &self.restriction.blocks.0 {
            let member = cone.dual_member(&mut self.model);
            for (i, j) in triangle(indices.len()) {
                self.member[(indices[i], indices[j])] = member.matrix[(i, j)].clone();
            }
            self.blocks.push(member);
        }
    }

    /// Minimize ⟨C, X⟩ with ⟨Aᵢ, X⟩ = bᵢ.
    fn add_primal_form(
        &mut self,
        constant: &DMatrix<f64>,
        terms: &[(Vec<(Edge, f64)>, f64)],
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        self.objective = self.member.inner(constant);
        for (entries, value) in terms {
            monitor.poll()?;
            let mut pairing = Expression::default();
            for &(Edge(i, j), entry) in entries {
                pairing.add_scaled(
                    if i == j { entry } else { 2.0 * entry },
                    &self.member[(i, j)],
                );
            }
            self.equations.push(Some(self.model.equal(pairing, *value)));
        }
        Ok(())
    }

    /// Maximize bᵀy with C − Σ yᵢAᵢ the relaxed matrix.
    fn add_dual_form(&mut self, constant: &DMatrix<f64>, terms: &[(Vec<(Edge, f64)>, f64)]) {
        let blocks = &self.restriction.written.blocks;
        let mut matrix = MatrixExpression::from_fn(blocks.len(), |i, j| constant[(i, j)]);
        for (entries, value) in terms {
            let y = self.model.free();
            self.objective -= y * *value;
            for &(Edge(i, j), entry) in entries {
                matrix[(i, j)] -= y * entry;
            }
        }
        for at @ (i, j) in triangle(blocks.len()) {
            let count = if i == j { 1.0 } else { 2.0 };
            let difference = (&matrix[at] - &self.member[at]) * count;
            let equation = (blocks[i] == blocks[j]).then(|| self.model.equal(difference, 0.0));
            self.equations.push(equation);
        }
    }

    /// Leaving these equations out costs only digits.
    fn add_kernel(&mut self, monitor: &mut Monitor) -> Result<(), Limit> {
        let blocks = &self.restriction.blocks.0;
        let squares = self.restriction.faces.iter().flat_map(|face| &face.squares);
        let placed: Vec<_> = squares
            .filter_map(|square| {
                let holds =
                    |indices: &[usize]| indices.iter().any(|&i| !square.vector[i].is_zero());
                Some((
                    blocks.iter().position(|(indices, _)| holds(indices))?,
                    square,
                ))
            })
            .collect();
        let fits = |&cofactors: &Cofactors| {
            let counts = placed
                .iter()
                .map(|&(block, _)| blocks[block].1.count_multiples(cofactors));
            counts.sum::<f64>() <= MAX_KERNEL_ROWS
        };
        let Some(cofactors) = [Cofactors::All, Cofactors::Linear].into_iter().find(fits) else {
            return Ok(());
        };
        for (block, square) in placed {
            monitor.poll()?;
            let ((indices, cone), masses) = (&blocks[block], &self.blocks[block].masses);
            let top = (square.vector.iter().map(Rational::abs).max()).unwrap_or(Rational::ONE);
            let v: Vec<_> = indices.iter().map(|&i| &square.vector[i] / &top).collect();
            let rows = cone.multiples(&v, cofactors).into_iter().map(|multiple| {
                let terms = multiple
                    .iter()
                    .map(|(row, own)| (masses[*row], own.to_f64()));
                let equation = self.model.equal(Expression::weighted(terms), 0.0);
                (multiple, equation)
            });
            self.kernel.push(Annihilated {
                block,
                weight: &square.weight * &top * &top,
                rows: rows.collect(),
            });
        }
        Ok(())
    }

    /// Only the first-order method heeds the tolerance.
    pub(super) fn solve(&mut self, margin: f64, tolerance: f64, monitor: &mut Monitor) -> Outcome {
        (self.model).minimize(&self.objective - self.member.total() * margin);
        let solvers = self
            .restriction
            .blocks
            .0
            .iter()
            .map(|(_, cone)| cone.solver());
        (self.model).solve_by(
            solvers.max().unwrap_or(Solver::InteriorPoint),
            tolerance,
            monitor,
        )
    }

    /// What the copositive matrix was divided by, and then the relaxed one.
    fn matrix_units(&self) -> [&Rational; 2] {
        match self.restriction.written.is_standard() {
            true => [&self.units.constant, &self.units.values],
            false => [&self.units.values, &self.units.constant],
        }
    }

    /// The restriction's merit at which the model's objective is 1.
    pub(super) fn merit_unit(&self) -> Rational {
        &self.units.constant * &self.units.values
    }

    /// The solver's value, in the program's own objective.
    pub(super) fn estimate(&self, solution: &Solution) -> f64 {
        let written = &self.restriction.written;
        let turn = if written.is_standard() { 1.0 } else { -1.0 };
        Rational::from_f64(turn * solution.objective).map_or(f64::NAN, |value| {
            (written.pair.program_value(&(value * self.merit_unit()))).to_f64()
        })
    }

    pub(super) fn relaxed_matrix(&self, solution: &Solution) -> DMatrix<f64> {
        solution.matrix(&self.member) * self.matrix_units()[1].to_f64()
    }

    /// The largest multiplier that is a coordinate.
    pub(super) fn size(&self, solution: &Solution) -> f64 {
        let multipliers = self.equations.iter().flatten();
        multipliers.fold(0.0, |size, &row| solution.dual(row).abs().max(size))
    }

    /// The multipliers, made exact by `round`. The entries of an X do not meet its equations yet.
    pub(super) fn coordinates(
        &self,
        solution: &Solution,
        round: impl Fn(f64) -> Rational,
    ) -> Coordinates {
        let exact = |(index, equation): (usize, &Option<Constraint>)| {
            let rounded = equation.map_or(Rational::ZERO, |row| round(solution.dual(row)));
            match self.restriction.written.is_standard() {
                true => rounded * &self.units.constant / &self.units.matrices[index],
                false => rounded * &self.units.values,
            }
        };
        self.equations.iter().enumerate().map(exact).collect()
    }

    /// For each square (vᵀx)² of a face, how many times the solver took each multiple of vᵀx off the polynomial.
    pub(super) fn cofactors(
        &self,
        solution: &Solution,
        round: impl Fn(f64) -> Rational,
    ) -> Vec<Vec<Rational>> {
        let times =
            |&(_, row): &(Polynomial, Constraint)| round(solution.dual(row)) * &self.units.constant;
        (self
            .kernel
            .iter()
            .map(|square| square.rows.iter().map(times).collect()))
        .collect()
    }

    /// A step of length M along all faces makes up for those multiples, at a loss in the margin of this over M.
    pub(super) fn loss(&self, cofactors: &[Vec<Rational>]) -> Rational {
        (self.kernel.iter().zip(cofactors))
            .filter_map(|(square, own)| Some(own.iter().map(|w| w * w).max()? / &square.weight))
            .sum::<Rational>()
            / Rational::from(4)
    }

    /// A λ for which each block of `matrix` − λE is proved to lie in its cone, once those multiples are taken off.
    pub(super) fn proven_margin(
        &self,
        matrix: &Matrix,
        cofactors: &[Vec<Rational>],
        solution: &Solution,
    ) -> Rational {
        let blocks = self
            .restriction
            .blocks
            .0
            .iter()
            .zip(&self.blocks)
            .enumerate();
        let margins = blocks.map(|(block, ((indices, cone), member))| {
            let multiples: Vec<_> = (self.kernel.iter().zip(cofactors))
                .filter(|(square, _)| square.block == block)
                .flat_map(|(square, times)| square.rows.iter().map(|row| &row.0).zip(times))
                .collect();
            let (unit, grams) = (self.matrix_units()[0], member.grams.values(solution));
            cone.proven_bound(&matrix.principal(indices), unit, &grams, &multiples)
        });
        margins.min().unwrap_or_default()
    }
}

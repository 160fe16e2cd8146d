//! Every program, with its dual, as one standard pair:
//!
//! - the copositive side: max bᵀy subject to S(y) = C − Σ yᵢAᵢ ∈ COP;
//! - the completely positive side: min ⟨C, X⟩ subject to ⟨Aᵢ, X⟩ = bᵢ and X ∈ CP.
//!
//! An inequality gets a slack on a new diagonal entry, since both cones of order 1 are the half-line.
//! The primal form over COP and the dual form over CP swap equations for parameters first.

use super::Pencil;
use crate::base::exact::dot;
use crate::base::exact::echelon::reduce;
use crate::cones::partition::Edge;
use crate::{Cone, Form, Limit, Matrix, Monitor, Program, Rational, Relation, Sense};

/// The most free entries of a matrix variable that are swapped for parameters: those of order 20.
pub(super) const MAX_FREE_ENTRIES: usize = 210;

/// The pair. The program's objective is `offset` + `sign` times that of its side.
#[derive(Clone)]
pub(super) struct Standard {
    pub(super) pencil: Pencil,
    pub(super) objective: Vec<Rational>,
    pub(super) offset: Rational,
    pub(super) sign: Rational,
}

impl Standard {
    /// bᵀy.
    pub(super) fn value(&self, y: &[Rational]) -> Rational {
        dot(&self.objective, y)
    }

    pub(super) fn program_value(&self, value: &Rational) -> Rational {
        &self.offset + &self.sign * value
    }
}

/// A program as written, with its slacks, turned so that the primal form minimizes and the dual form maximizes.
#[derive(Clone)]
pub(super) struct Written<'a> {
    pub(super) program: &'a Program,
    pub(super) pair: Standard,
    pub(super) blocks: Vec<usize>,
}

/// The standard pair of a program whose equations were swapped for parameters.
pub(super) struct Swapped {
    pub(super) pair: Standard,
    /// The entry of the copositive matrix that each parameter stands for.
    pub(super) parameters: Vec<Edge>,
}

impl<'a> Written<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let (order, primal) = (program.order(), program.form == Form::Primal);
        let sign = Rational::from(if primal == (program.sense == Sense::Minimize) {
            1
        } else {
            -1
        });
        let turned = |value: Rational, turn: bool| if turn { value * &sign } else { value };
        let slacks = program
            .terms
            .iter()
            .filter(|term| term.relation != Relation::Equal)
            .count();
        let entry = |i: usize, j: usize| {
            if i < order {
                turned(program.matrix.get(i, j), primal)
            } else {
                Rational::ZERO
            }
        };
        let mut pencil = Pencil::new(Matrix::from_fn(order + slacks, entry), program.terms.len());
        let mut slack = order;
        for (index, term) in program.terms.iter().enumerate() {
            for (i, j) in (0..order).flat_map(|j| (0..=j).map(move |i| (i, j))) {
                pencil.set(index, Edge(i, j), term.matrix.get(i, j));
            }
            if term.relation != Relation::Equal {
                pencil.set(
                    index,
                    Edge(slack, slack),
                    Rational::from(if term.relation == Relation::AtMost {
                        1
                    } else {
                        -1
                    }),
                );
                slack += 1;
            }
        }
        let objective = program
            .terms
            .iter()
            .map(|term| turned(term.value.clone(), !primal))
            .collect();
        Self {
            program,
            blocks: pencil.blocks(),
            pair: Standard {
                pencil,
                objective,
                offset: Rational::ZERO,
                sign,
            },
        }
    }

    /// Is the program already one side of the standard pair?
    pub(super) fn is_standard(&self) -> bool {
        (self.program.form == Form::Dual) == (self.program.cone == Cone::Copositive)
    }

    /// The number of variables y of its standard pair, if the equations are independent.
    pub(super) fn coordinates(&self) -> usize {
        match self.is_standard() {
            true => self.program.terms.len(),
            false => self
                .unknowns()
                .len()
                .saturating_sub(self.program.terms.len()),
        }
    }

    pub(super) fn fits_exact_methods(&self) -> bool {
        self.is_standard() || self.coordinates() <= MAX_FREE_ENTRIES
    }

    /// The entries within blocks. A block-diagonal matrix is in either cone if its blocks are, so the rest can be zero.
    pub(super) fn unknowns(&self) -> Vec<Edge> {
        let order = self.blocks.len();
        (0..order)
            .flat_map(|i| {
                (i..order)
                    .filter(move |&j| self.blocks[i] == self.blocks[j])
                    .map(move |j| Edge(i, j))
            })
            .collect()
    }

    /// Writes the solutions of ⟨Aᵢ, X⟩ = `values` as X₀ − Σ zⱼNⱼ, if there are any. Then ⟨C, X⟩ = ⟨C, X₀⟩ − Σ zⱼ⟨C, Nⱼ⟩.
    /// Dually S = C − Σ yᵢAᵢ for some y exactly if ⟨Nⱼ, S⟩ = ⟨Nⱼ, C⟩, and then bᵀy = ⟨C, X₀⟩ − ⟨X₀, S⟩.
    pub(super) fn swap(
        &self,
        values: &[Rational],
        monitor: &mut Monitor,
    ) -> Result<Option<Swapped>, Limit> {
        // Reversed, so that among equal pivots the first entries are eliminated and the last stay as parameters.
        let (unknowns, written) = (
            self.unknowns().into_iter().rev().collect::<Vec<_>>(),
            &self.pair.pencil,
        );
        let count = |position: Edge| Rational::from(if position.is_vertex() { 1 } else { 2 });
        let mut equations = vec![Vec::new(); values.len()];
        for &position in &unknowns {
            let entries = written
                .coefficients(position)
                .into_iter()
                .map(|entry| entry * count(position));
            equations
                .iter_mut()
                .zip(entries)
                .for_each(|(equation, entry)| equation.push(entry));
        }
        let Some(system) = reduce(
            equations.into_iter().zip(values.iter().cloned()),
            unknowns.len(),
            monitor,
        )?
        else {
            return Ok(None);
        };
        let particular = system.solution_near(vec![Rational::ZERO; unknowns.len()]);
        let mut kernel: Vec<_> = system.free().zip(system.kernel()).collect();
        kernel.reverse();

        let cost = |entries: &[Rational]| -> Rational {
            unknowns
                .iter()
                .zip(entries)
                .map(|(&at, entry)| written.constant.get(at.0, at.1) * entry * count(at))
                .sum()
        };
        let mut pencil = Pencil::new(Matrix::zeros(written.order()), kernel.len());
        for (k, &position) in unknowns.iter().enumerate() {
            pencil
                .constant
                .set(position.0, position.1, particular[k].clone());
            kernel
                .iter()
                .enumerate()
                .for_each(|(j, (_, direction))| pencil.set(j, position, -&direction[k]));
        }
        let objective = kernel
            .iter()
            .map(|(_, direction)| -cost(direction))
            .collect();
        let pair = Standard {
            pencil,
            objective,
            offset: cost(&particular) * &self.pair.sign,
            sign: -&self.pair.sign,
        };
        Ok(Some(Swapped {
            pair,
            parameters: kernel.iter().map(|(free, _)| unknowns[*free]).collect(),
        }))
    }
}

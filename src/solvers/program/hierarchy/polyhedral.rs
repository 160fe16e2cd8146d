//! Cʳ and Tʳ by the exact simplex method. The restriction has one inequality ⟨G_α, S(y)⟩ ≥ 0 for each monomial.

use nalgebra::DMatrix;

use super::restriction::{Coordinates, Ending, Optimum, Restriction};
use crate::base::exact::{position, triangle};
use crate::cones::partition::Edge;
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::solvers::program::Standard;
use crate::solvers::program::report::LevelOutcome;
use crate::{Hierarchy, Limit, Matrix, Monitor, Rational};

/// A pivot costs the square of this, in numbers that grow with it. A larger program is solved in floating point.
const MAX_COORDINATES: usize = 66;

/// A matrix G of the dual cone, as the weights w for which ⟨G, S⟩ = Σ w Sᵢⱼ.
type Generator = Vec<(Edge, usize)>;

pub(super) fn takes(restriction: &Restriction, hierarchy: Hierarchy) -> bool {
    hierarchy.is_polyhedral() && restriction.written.coordinates() <= MAX_COORDINATES
}

pub(super) fn solve(
    restriction: &Restriction,
    best: &mut Option<Coordinates>,
    monitor: &mut Monitor,
) -> Result<Ending, Limit> {
    let written = &restriction.written;
    let pair = match written.is_standard() {
        true => written.pair.clone(),
        false => match written.swap(&written.pair.objective, monitor)? {
            Some(swapped) => swapped.pair,
            None => return Ok(Ending::Empty),
        },
    };
    let coordinates = |y: Vec<Rational>, matrix: Matrix| match written.is_standard() {
        true => y,
        false => (triangle(matrix.order()).map(|(i, j)| matrix.get(i, j))).collect(),
    };
    let generators = generators(restriction);
    Ok(
        match program(&pair, &generators, monitor)?.solve(monitor)? {
            ExactOutcome::Infeasible { .. } => Ending::Empty,
            ExactOutcome::Unbounded { ray, .. } => {
                let matrix = pair.pencil.along(&ray);
                Ending::Ray(Some(coordinates(ray, matrix)))
            }
            ExactOutcome::Optimal {
                point,
                value,
                weights,
            } => {
                let matrix = pair.pencil.at(&point);
                *best = Some(coordinates(point, matrix));
                let terms =
                    (weights.iter()).map(|(row, weight)| (&generators[*row], weight.to_f64()));
                Ending::Solved(Optimum {
                    outcome: LevelOutcome::Solved,
                    estimate: pair.program_value(&value).to_f64(),
                    matrix: sum(restriction.order(), terms),
                })
            }
        },
    )
}

fn generators(restriction: &Restriction) -> Vec<Generator> {
    let blocks = restriction.blocks.0.iter();
    blocks
        .flat_map(|(indices, cone)| {
            let placed =
                |(i, j, weight): (usize, usize, usize)| (Edge::new(indices[i], indices[j]), weight);
            cone.generators().map(move |own| own.map(placed).collect())
        })
        .collect()
}

fn program(
    pair: &Standard,
    generators: &[Generator],
    monitor: &mut Monitor,
) -> Result<ExactLp<usize>, Limit> {
    let entries: Vec<_> = triangle(pair.pencil.order())
        .map(|(i, j)| pair.pencil.entries_at(Edge::new(i, j)))
        .collect();
    let mut program = ExactLp::maximize(pair.objective.clone());
    for (label, generator) in generators.iter().enumerate() {
        monitor.poll()?;
        let mut row = Inequality {
            coefficients: vec![Rational::ZERO; pair.objective.len()],
            constant: Rational::ZERO,
        };
        for &(Edge(i, j), weight) in generator {
            let weight = Rational::integer(weight);
            row.constant += pair.pencil.constant.get(i, j) * &weight;
            for (index, entry) in entries[position(i, j)] {
                row.coefficients[*index] += entry * &weight;
            }
        }
        program.add(label, &row);
        if program.is_full() {
            return Err(Limit::Memory);
        }
    }
    Ok(program)
}

fn sum<'a>(order: usize, terms: impl Iterator<Item = (&'a Generator, f64)>) -> DMatrix<f64> {
    let mut sum = DMatrix::zeros(order, order);
    for (generator, times) in terms {
        for &(Edge(i, j), weight) in generator {
            sum[(i, j)] += times * weight as f64 / 2.0;
            sum[(j, i)] += times * weight as f64 / 2.0;
        }
    }
    sum
}

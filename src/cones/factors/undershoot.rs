//! Seeks B ≥ 0 for which A − BBᵀ is nonnegative and diagonally dominant. That remainder is factored by rule.
//!
//! This serves a definite A whose factors have many zeros or tiny entries, as in a sparse product or a kernel matrix.
//! B starts with far more columns than it needs, each on a clique of the graph, and aims at A less a cushion. The
//! Levenberg–Marquardt method multiplies its entries by positive numbers, so no sign and no zero is ever at stake. With
//! so many unknowns each step is found in the dual, from one equation for each edge and vertex.

use nalgebra::{DMatrix, DVector};

use super::context::SearchContext;
use super::keep_clique;
use crate::base::exact::{position, triangle};
use crate::numeric::dense::solve_definite;
use crate::numeric::stall::Stall;
use crate::{Graph, Limit};

/// The most edges and vertices. A step solves a dense system of this order.
pub(crate) const MAX_EQUATIONS: usize = 3_300;
/// A smaller entry counts as no edge, so that no product underflows. The remainder takes it.
const LEAST_ENTRY: f64 = 1e-60;
/// The columns to start with for each vertex, and the least number of them on each edge.
const COLUMNS_PER_VERTEX: usize = 12;
const COLUMNS_PER_EDGE: usize = 6;
/// How far a starting column may lie beyond its first row of A, away from the second.
const EXTRAPOLATION: f64 = 0.3;
/// The rounds that scale the starting columns to the matrix.
const WEIGHING_ROUNDS: usize = 60;
/// Each vertex also starts with a column of this one entry. The others are too smooth for the small eigenvalues.
const UNIT_COLUMN: f64 = 0.1;
/// The logarithm of what one step may multiply an entry by. The linear model is poor beyond it.
const STEP_RANGE: (f64, f64) = (-3.0, 1.0);
/// The damping at the start, as a multiple of the residual.
const FIRST_CAUTION: f64 = 1e-2;
/// The linear systems in a row that may fail to take a tenth off the residual.
const MAX_IDLE_SOLVES: usize = 10;
/// The share of its diagonal entry that a row of the remainder may sum to. The rest is room for rounding B down.
pub(crate) const DOMINANCE: f64 = 0.9;
/// The share of an entry that BBᵀ may reach. The rest is far more than the rounding errors of the product.
const FILLED: f64 = 1.0 - 1e-13;

/// The positive entries of a column of B, by ascending index.
pub(crate) type Column = Vec<(usize, f64)>;

/// One equation (BBᵀ)ᵢⱼ = aᵢⱼ − cushion for each edge and vertex.
struct Equations<'a> {
    matrix: &'a DMatrix<f64>,
    graph: Graph,
    places: Vec<(usize, usize)>,
    /// For each place of the lower triangle, the number of its equation if it has one.
    numbers: Vec<usize>,
    targets: Vec<f64>,
    /// The cushion of an edge, or half the entry if that is less.
    edge_cushion: f64,
}

/// The columns, with how far they miss the equations.
struct Iterate {
    columns: Vec<Column>,
    products: Vec<f64>,
    residuals: DVector<f64>,
    /// The derivative of each residual by its product.
    slopes: Vec<f64>,
}

/// One attempt from a random start. The diagonal of `matrix` is about 1, and its eigenvalues exceed `cushion`.
pub(crate) fn undershoot(
    matrix: &DMatrix<f64>,
    cushion: f64,
    context: &mut SearchContext,
) -> Result<Option<Vec<Column>>, Limit> {
    let equations = Equations::new(matrix, cushion);
    let mut current = equations.at(equations.start(context)?);
    let (mut caution, mut has_failed, mut stall) = (FIRST_CAUTION, false, Stall::default());
    while !equations.leaves_dominant(&current) {
        stall.observe([current.residuals.norm()]);
        if stall.idle_rounds() > MAX_IDLE_SOLVES {
            return Ok(None);
        }
        let next = equations.step(&current, caution, context)?;
        let next = next.filter(|next| next.residuals.norm() < current.residuals.norm());
        caution *= match (&next, has_failed) {
            (None, _) => 5.0,
            (Some(_), true) => 1.0,
            (Some(_), false) => 0.25,
        };
        has_failed = next.is_none();
        current = next.unwrap_or(current);
    }
    Ok(Some(current.columns))
}

impl<'a> Equations<'a> {
    fn new(matrix: &'a DMatrix<f64>, cushion: f64) -> Self {
        let order = matrix.nrows();
        let is_edge = |i, j| matrix[(i, j)] > LEAST_ENTRY;
        let places: Vec<_> = triangle(order).filter(|&(i, j)| is_edge(i, j)).collect();
        let mut numbers = vec![usize::MAX; position(order, 0)];
        for (number, &(i, j)) in places.iter().enumerate() {
            numbers[position(i, j)] = number;
        }
        let degrees = (0..order).map(|i| (0..order).filter(|&j| is_edge(i, j)).count());
        let edge_cushion = cushion / (2 * degrees.max().unwrap_or(1)) as f64;
        let target = |&(i, j): &(usize, usize)| {
            matrix[(i, j)]
                - if i == j {
                    cushion
                } else {
                    edge_cushion.min(matrix[(i, j)] / 2.0)
                }
        };
        Self {
            matrix,
            graph: Graph::from_fn(order, is_edge),
            targets: places.iter().map(target).collect(),
            places,
            numbers,
            edge_cushion,
        }
    }

    /// Calls `visit` with the equation and the product of each pair of entries of a column.
    fn for_pairs(&self, column: &Column, mut visit: impl FnMut(usize, f64)) {
        for (count, &(i, left)) in column.iter().enumerate() {
            let numbers = &self.numbers[position(i, 0)..];
            column[..=count]
                .iter()
                .for_each(|&(j, right)| visit(numbers[j], left * right));
        }
    }

    fn products(&self, columns: &[Column]) -> Vec<f64> {
        let mut products = vec![0.0; self.places.len()];
        for column in columns {
            self.for_pairs(column, |number, product| products[number] += product);
        }
        products
    }

    /// A tiny entry may be undershot at no cost, but what counts of an excess is its ratio.
    fn at(&self, columns: Vec<Column>) -> Iterate {
        let (products, unit) = (self.products(&columns), self.edge_cushion);
        let miss = |(&product, &target): (&f64, &f64)| match target < unit && product > target {
            true => (unit * (product / target).ln(), unit / product),
            false => (product - target, 1.0),
        };
        let (residuals, slopes): (Vec<_>, _) = products.iter().zip(&self.targets).map(miss).unzip();
        Iterate {
            columns,
            products,
            residuals: residuals.into(),
            slopes,
        }
    }

    fn leaves_dominant(&self, iterate: &Iterate) -> bool {
        let mut slacks = vec![0.0; self.matrix.nrows()];
        for (&(i, j), &product) in self.places.iter().zip(&iterate.products) {
            let rest = self.matrix[(i, j)] - product;
            if product > FILLED * self.matrix[(i, j)] {
                return false;
            } else if i == j {
                slacks[i] += DOMINANCE * rest;
            } else {
                slacks[i] -= rest;
                slacks[j] -= rest;
            }
        }
        slacks.iter().all(|&slack| slack >= 0.0)
    }

    /// Columns around every vertex, then more for the edges that few cover, all scaled to the matrix.
    fn start(&self, context: &mut SearchContext) -> Result<Vec<Column>, Limit> {
        let order = self.matrix.nrows();
        let (mut columns, mut covers) = (Vec::new(), vec![0; self.places.len()]);
        for vertex in (0..order).cycle().take(COLUMNS_PER_VERTEX * order) {
            context.spend(100 * order)?;
            let random = &mut context.random;
            let share = if columns.len() < order {
                0.0
            } else {
                (1.0 + EXTRAPOLATION) * random.f64() - EXTRAPOLATION
            };
            let column = self.between(vertex, self.neighbour(vertex, random), share, random);
            self.for_pairs(&column, |number, _| covers[number] += 1);
            columns.push(column);
        }
        for wanted in 1..=COLUMNS_PER_EDGE {
            for (number, &(i, j)) in self.places.iter().enumerate() {
                if covers[number] < wanted {
                    context.spend(100 * order)?;
                    let column = self.between(i, j, 1.0, &mut context.random);
                    self.for_pairs(&column, |number, _| covers[number] += 1);
                    columns.push(column);
                }
            }
        }
        for _ in 0..WEIGHING_ROUNDS {
            context.spend(4 * covers.iter().sum::<usize>())?;
            self.reweigh(&mut columns);
        }
        columns.extend((0..order).map(|vertex| vec![(vertex, UNIT_COLUMN)]));
        Ok(columns)
    }

    /// A random neighbour, or the vertex itself. Larger entries are likelier.
    fn neighbour(&self, vertex: usize, random: &mut fastrand::Rng) -> usize {
        let row = self.matrix.column(vertex).map(|entry| {
            if entry > LEAST_ENTRY {
                entry.sqrt()
            } else {
                0.0
            }
        });
        let mut left = random.f64() * row.sum();
        let is_reached = |chance: &f64| {
            left -= chance;
            left < 0.0
        };
        row.iter().position(is_reached).unwrap_or(vertex)
    }

    /// A factor that is large at i and j can only be large where both their rows are. So this is the product of the
    /// rows, to the powers 2 − `share` and `share`, on a random clique through the edge.
    fn between(&self, i: usize, j: usize, share: f64, random: &mut fastrand::Rng) -> Column {
        let entry = |k: usize| match (self.matrix[(k, i)], self.matrix[(k, j)]) {
            (first, second) if first.min(second) > LEAST_ENTRY => {
                first.powf(2.0 - share) * second.powf(share)
            }
            _ => 0.0,
        };
        let entries: Vec<f64> = (0..self.matrix.nrows()).map(entry).collect();
        let mut ranks: Vec<f64> = entries
            .iter()
            .map(|entry| entry * random.f64().sqrt())
            .collect();
        (ranks[i], ranks[j]) = (f64::MAX, f64::MAX);
        keep_clique(&mut ranks, &self.graph);
        let clique = || (0..ranks.len()).filter(|&k| ranks[k] > 0.0);
        let top = clique().map(|k| entries[k]).fold(0.0, f64::max);
        clique().map(|k| (k, entries[k] / top)).collect()
    }

    /// Multiplies each term by the mean ratio of A to BBᵀ on it, which lowers their Kullback–Leibler divergence.
    fn reweigh(&self, columns: &mut [Column]) {
        let products = self.products(columns);
        let ratios: Vec<f64> = self
            .targets
            .iter()
            .zip(products)
            .map(|(target, product)| target / product.max(f64::MIN_POSITIVE))
            .collect();
        for column in columns {
            let (mut wanted, mut held) = (0.0, f64::MIN_POSITIVE);
            self.for_pairs(column, |number, product| {
                wanted += ratios[number] * product;
                held += product;
            });
            let scale = (wanted / held).sqrt();
            column.iter_mut().for_each(|(_, entry)| *entry *= scale);
        }
    }

    /// The damped Gauss–Newton step that is shortest in the norm Σ δb²/b. For multipliers Λ it is δb = b ∘ Λb.
    /// The better of that step and its half is taken.
    fn step(
        &self,
        iterate: &Iterate,
        caution: f64,
        context: &mut SearchContext,
    ) -> Result<Option<Iterate>, Limit> {
        let mut system = self.normal_matrix(iterate, context)?;
        let damping = caution * iterate.residuals.norm();
        for number in 0..self.places.len() {
            system[(number, number)] += damping + 4.0 * f64::EPSILON * system[(number, number)];
        }
        context.spend(self.places.len().pow(3) / 60)?;
        let Some(multipliers) = solve_definite(system, -&iterate.residuals, context.monitor)?
        else {
            return Ok(None);
        };
        let pull = |i: usize, j: usize| {
            let number = self.numbers[position(i, j)];
            multipliers[number] * iterate.slopes[number] * if i == j { 2.0 } else { 1.0 }
        };
        let moved = |column: &Column, length: f64| {
            let growth = |i: usize| {
                column
                    .iter()
                    .map(|&(j, entry)| pull(i, j) * entry)
                    .sum::<f64>()
            };
            column
                .iter()
                .map(|&(i, entry)| {
                    (
                        i,
                        entry
                            * (length * (length * growth(i)))
                                .clamp(STEP_RANGE.0, STEP_RANGE.1)
                                .exp(),
                    )
                })
                .collect()
        };
        let steps = [1.0, 0.5].map(|length| {
            self.at(iterate
                .columns
                .iter()
                .map(|column| moved(column, length))
                .collect())
        });
        Ok(steps
            .into_iter()
            .min_by(|a, b| a.residuals.norm().total_cmp(&b.residuals.norm())))
    }

    /// J diag(B) Jᵀ for the Jacobian J of the residuals. Row i of B enters only the equations at vertex i.
    fn normal_matrix(
        &self,
        iterate: &Iterate,
        context: &mut SearchContext,
    ) -> Result<DMatrix<f64>, Limit> {
        let order = self.matrix.nrows();
        let mut through = vec![Vec::new(); order];
        for column in &iterate.columns {
            column
                .iter()
                .for_each(|&(i, entry)| through[i].push((entry.sqrt(), column)));
        }
        let mut system = DMatrix::zeros(self.places.len(), self.places.len());
        let mut rows = vec![0; order];
        for (i, columns) in through.iter().enumerate() {
            let mut numbers = Vec::new();
            for j in (0..order).filter(|&j| self.matrix[(j, i)] > LEAST_ENTRY) {
                rows[j] = numbers.len();
                numbers.push(self.numbers[position(i, j)]);
            }
            context.spend(numbers.len() * columns.len() * (4 + numbers.len() / 10))?;
            let mut part = DMatrix::zeros(numbers.len(), columns.len());
            for (k, &(weight, column)) in columns.iter().enumerate() {
                for &(j, entry) in column {
                    part[(rows[j], k)] = weight
                        * entry
                        * iterate.slopes[numbers[rows[j]]]
                        * if i == j { 2.0 } else { 1.0 };
                }
            }
            let square = &part * part.transpose();
            for (a, b) in triangle(numbers.len()) {
                system[(numbers[a], numbers[b])] += square[(a, b)];
            }
        }
        Ok(system)
    }
}

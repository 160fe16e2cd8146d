//! Finds an identity with small numbers. A semidefinite program proposes the squares, and they are rounded as
//! coarsely as the exact identity allows.

use std::collections::{BTreeMap, BTreeSet};

use dashu_base::{SquareRoot, UnsignedAbs};
use nalgebra::{DMatrix, DVector};

use super::identity::{Identity, Level, Polynomial, Term, product, times_listed};
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::{decimal, power_of_ten, primitive, significant};
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::base::exact::{dot, triangle};
use crate::cones::hierarchy::spn::{self, Spn};
use crate::engine::minimal_zeros;
use crate::numeric::conic::{Expression, MatrixExpression, Model};
use crate::solvers::zeros::flat;
use crate::{Limit, Matrix, Monitor, Rational};

/// Above these orders an identity fills many pages, and its program takes seconds.
const MAX_ORDER: usize = 30;
const MAX_ORDER_OF_LEVEL_ONE: usize = 10;
/// With longer entries, the exact equations of the program take too long.
const LONGEST_ENTRY: usize = 60;
const MOST_ZEROS: usize = 500;
/// A margin, a pivot or a coefficient below this share of the largest entry is the solver's zero.
const NOISE: f64 = 1e-6;
/// The digits that the solver gives.
const DIGITS: i32 = 8;

/// The shortest identity found at the lowest level that has one. For a `strict` matrix, one that shows it comes first.
pub(super) fn find(
    matrix: &Matrix,
    strict: bool,
    monitor: &mut Monitor,
) -> Result<Option<Identity>, Limit> {
    if matrix.order() > MAX_ORDER {
        return Ok(None);
    }
    let mut zeros = BTreeSet::new();
    let is_short =
        triangle(matrix.order()).all(|(i, j)| matrix.get(i, j).to_string().len() <= LONGEST_ENTRY);
    let has_program =
        is_short && (strict || minimal_zeros(matrix, MOST_ZEROS, &mut zeros, monitor).is_ok());
    let zeros: Vec<Zero> = zeros
        .into_iter()
        .map(|vector| Zero {
            flat: flat(matrix, &vector),
            vector,
        })
        .collect();

    let mut by_hand = vec![
        Some(differences(matrix)),
        completed_squares(&negative_part(matrix), monitor)?,
    ];
    if let Spn::Split { semidefinite, .. } = spn::decide(matrix, monitor)? {
        by_hand.push(completed_squares(&semidefinite, monitor)?);
    }
    let mut found: Vec<_> = (by_hand.into_iter().flatten())
        .filter_map(|squares| Identity::new(matrix, &Level::Zero, squares))
        .collect();
    if has_program {
        found.extend(Program::new(matrix, Level::Zero, &zeros).identities(monitor)?);
    }
    for sum in sums(matrix).filter(|_| has_program && matrix.order() <= MAX_ORDER_OF_LEVEL_ONE) {
        if found.is_empty() {
            found = Program::new(matrix, Level::One(sum), &zeros).identities(monitor)?;
        }
    }
    Ok(found
        .into_iter()
        .min_by_key(|identity| (strict && identity.strictness().is_none(), identity.length())))
}

/// The coefficients of the sums to multiply by: all ones, and then the roots of the diagonal if they are in rational
/// ratios. The second undoes a scaling, such as that of Horn's matrix in a cut.
fn sums(matrix: &Matrix) -> impl Iterator<Item = Vec<Rational>> {
    let root = |i: usize| {
        let square = matrix.get(i, i) * matrix.get(0, 0);
        let root = Rational::ratio(
            square.numerator().unsigned_abs().sqrt(),
            square.denominator().sqrt(),
        );
        (root.is_positive() && &root * &root == square).then_some(root)
    };
    let ones = vec![Rational::ONE; matrix.order()];
    let roots = (0..matrix.order())
        .map(root)
        .collect::<Option<Vec<_>>>()
        .map(|roots| primitive(&roots));
    let roots = roots.filter(|roots| *roots != ones);
    std::iter::once(ones).chain(roots)
}

/// A square (xᵢ − xⱼ)² for each negative entry. That is enough if the diagonal outweighs them.
fn differences(matrix: &Matrix) -> Vec<Term> {
    let square = |(j, i): (usize, usize)| {
        let mut vector = vec![Rational::ZERO; matrix.order()];
        (vector[i], vector[j]) = (Rational::ONE, -Rational::ONE);
        Term::new(None, &-matrix.get(i, j), &vector)
    };
    triangle(matrix.order()).filter_map(square).collect()
}

/// The diagonal and the negative entries.
fn negative_part(matrix: &Matrix) -> Matrix {
    Matrix::from_fn(matrix.order(), |i, j| match i == j {
        true => matrix.get(i, i),
        false => matrix.get(i, j).min(Rational::ZERO),
    })
}

fn completed_squares(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Vec<Term>>, Limit> {
    Ok(match definiteness(matrix, monitor)? {
        Definiteness::Semidefinite(squares) => squares
            .iter()
            .map(|square| Term::new(None, &square.weight, &square.vector))
            .collect(),
        Definiteness::Negative(_) => None,
    })
}

/// A minimal zero u, with the rows where Au vanishes. Those include its support.
struct Zero {
    vector: Vec<Rational>,
    flat: Vec<usize>,
}

impl Zero {
    fn holds(&self, i: usize) -> bool {
        !self.vector[i].is_zero()
    }

    /// Is the sum of the two a zero?
    fn joins(&self, other: &Self) -> bool {
        (0..self.vector.len()).all(|i| !other.holds(i) || self.flat.contains(&i))
    }
}

/// The squares with one multiplier sum to xᵀBYBᵀx, for a semidefinite Y.
struct Gram {
    multiplier: Option<usize>,
    /// The columns of B. They span the linear forms that vanish at each zero where these squares must.
    basis: Vec<Vec<Rational>>,
}

/// The unknowns are the lower triangles of all the Y in turn.
struct Program<'a> {
    matrix: &'a Matrix,
    level: Level,
    grams: Vec<Gram>,
    target: Polynomial,
    /// What each unknown adds to each coefficient.
    rows: BTreeMap<Vec<usize>, BTreeMap<usize, Rational>>,
    unknowns: usize,
    /// The monomials that the rest cannot have, because the left side is too small near a zero.
    forced: BTreeSet<Vec<usize>>,
}

impl<'a> Program<'a> {
    fn new(matrix: &'a Matrix, level: Level, zeros: &[Zero]) -> Self {
        let (order, target) = (matrix.order(), level.polynomial(matrix));
        let rows = target
            .keys()
            .map(|variables| (variables.clone(), BTreeMap::new()))
            .collect();
        let mut program = Self {
            matrix,
            level,
            grams: Vec::new(),
            target,
            rows,
            unknowns: 0,
            forced: BTreeSet::new(),
        };
        for multiplier in program.level.multipliers() {
            let near: Vec<&Zero> = zeros
                .iter()
                .filter(|zero| multiplier.is_none_or(|k| zero.flat.contains(&k)))
                .collect();
            let mut vanishing = Echelon::new(order);
            for zero in &near {
                vanishing.add_homogeneous(zero.vector.clone());
                program.force(multiplier, zero, &near);
            }
            program.add(Gram {
                multiplier,
                basis: vanishing.kernel(),
            });
        }
        program
    }

    /// Along a row where Au vanishes, the left side grows only quadratically from the zero u. A monomial of the rest
    /// with that variable, and all its others in the support of u, would grow faster.
    fn force(&mut self, multiplier: Option<usize>, zero: &Zero, near: &[&Zero]) {
        let order = self.matrix.order();
        let partners = match multiplier {
            None => zero.flat.clone(),
            Some(_) => {
                let joined: Vec<_> = near.iter().filter(|other| zero.joins(other)).collect();
                (0..order)
                    .filter(|&j| joined.iter().any(|other| other.holds(j)))
                    .collect()
            }
        };
        for i in (0..order).filter(|&i| zero.holds(i)) {
            self.forced
                .extend(partners.iter().map(|&j| product(multiplier, i, j)));
        }
    }

    fn add(&mut self, gram: Gram) {
        let nonzero = |a: usize| {
            gram.basis[a]
                .iter()
                .enumerate()
                .filter(|(_, entry)| !entry.is_zero())
        };
        for (a, b) in triangle(gram.basis.len()) {
            for ((i, left), (j, right)) in
                nonzero(a).flat_map(|left| nonzero(b).map(move |right| (left, right)))
            {
                let row = self.rows.entry(product(gram.multiplier, i, j)).or_default();
                *row.entry(self.unknowns).or_default() += left * right * times_listed(a, b);
            }
            self.unknowns += 1;
        }
        self.grams.push(gram);
    }

    /// Adds the equation that the rest lacks this monomial. `None` if that is impossible, and `false` if it is no news.
    fn exhaust(&self, variables: &[usize], equations: &mut Echelon) -> Option<bool> {
        let mut row = vec![Rational::ZERO; self.unknowns];
        self.rows[variables]
            .iter()
            .for_each(|(&unknown, entry)| row[unknown] = entry.clone());
        equations.add(row, self.target[variables].clone()).ok()
    }

    /// One identity from each way of rounding, as far as they succeed.
    fn identities(&self, monitor: &mut Monitor) -> Result<Vec<Identity>, Limit> {
        let (unit, mut equations) = (self.matrix.unit(), Echelon::new(self.unknowns));
        let mut model = Model::new();
        let margin = model.bounded(f64::NEG_INFINITY, 1.0);
        let unknowns: Vec<_> = (0..self.unknowns).map(|_| model.free()).collect();
        let mut rests = Vec::new();
        for (variables, row) in &self.rows {
            monitor.poll()?;
            let used = Expression::weighted(
                row.iter()
                    .map(|(&unknown, entry)| (unknowns[unknown], entry.to_f64())),
            );
            let rest = Expression::from((&self.target[variables] / &unit).to_f64()) - used;
            if !self.forced.contains(variables) {
                // A coefficient that no square touches needs no room for rounding.
                model.at_least(
                    &rest,
                    if row.is_empty() {
                        Expression::from(0.0)
                    } else {
                        margin.into()
                    },
                );
                rests.push((variables, rest));
            } else if self.exhaust(variables, &mut equations) == Some(true) {
                model.equal(rest, 0.0);
            }
        }
        // Rounding the entries of Y needs room inside its cone. Rounding its squares does not, and gives fewer.
        let room = if self.forced.is_empty() { 0.0 } else { 1.0 };
        let mut next = unknowns.iter();
        for gram in self.grams.iter().filter(|gram| !gram.basis.is_empty()) {
            let entry = |a, b| {
                Expression::weighted(
                    next.next()
                        .map(|&y| (y, 1.0))
                        .into_iter()
                        .chain((a == b).then_some((margin, -room))),
                )
            };
            model.semidefinite(&MatrixExpression::from_fn(gram.basis.len(), entry));
        }
        model.maximize(margin);
        let Some(solution) = model
            .solve(monitor)
            .candidate()?
            .filter(|solution| solution.value(margin) > -NOISE)
        else {
            return Ok(Vec::new());
        };
        for (variables, _) in rests
            .iter()
            .filter(|(_, rest)| solution.evaluate(rest) < NOISE)
        {
            monitor.poll()?;
            self.exhaust(variables, &mut equations);
        }
        let values: Vec<f64> = unknowns
            .iter()
            .map(|&unknown| solution.value(unknown))
            .collect();
        let found = [
            self.round_squares(&values, &unit, monitor)?,
            self.round_entries(&values, &unit, &equations, monitor)?,
        ];
        Ok(found.into_iter().flatten().collect())
    }

    /// Each Gram matrix with its Y, whose lower triangles are `values`.
    fn matrices(&self, values: Vec<Rational>) -> impl Iterator<Item = (&Gram, Matrix)> {
        let mut values = values.into_iter();
        self.grams.iter().map(move |gram| {
            (
                gram,
                Matrix::from_fn(gram.basis.len(), |_, _| values.next().unwrap_or_default()),
            )
        })
    }

    /// Completes squares in floating point. Then it rounds each to integers up to 1, 2, 3 and so on, with a short weight.
    fn round_squares(
        &self,
        values: &[f64],
        unit: &Rational,
        monitor: &mut Monitor,
    ) -> Result<Option<Identity>, Limit> {
        let exact = values
            .iter()
            .map(|&value| Rational::from_f64(value).unwrap_or_default())
            .collect();
        let squares: Vec<_> = self
            .matrices(exact)
            .flat_map(|(gram, y)| {
                cholesky_columns(y.to_floats())
                    .into_iter()
                    .map(move |column| (gram, column))
            })
            .collect();
        let sizes = (1..10).chain(
            (1..=DIGITS).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power as u32))),
        );
        for size in sizes {
            for digits in [0, 1, 2].map(|more| size.ilog10() as i32 + more) {
                monitor.poll()?;
                let rounded = |(gram, column): &(&Gram, DVector<f64>)| {
                    let step = column.amax() / size as f64;
                    let integers: Vec<Rational> = column
                        .iter()
                        .map(|entry| decimal(entry / step, 0))
                        .collect();
                    Term::new(
                        gram.multiplier,
                        &significant(step * step * unit.to_f64(), digits),
                        &gram.form(&integers),
                    )
                };
                if let Some(identity) = Identity::new(
                    self.matrix,
                    &self.level,
                    squares.iter().filter_map(rounded).collect(),
                ) {
                    return Ok(Some(identity));
                }
            }
        }
        Ok(None)
    }

    /// Rounds the unknowns to ever finer grids, mends the equations, and completes squares exactly.
    fn round_entries(
        &self,
        values: &[f64],
        unit: &Rational,
        equations: &Echelon,
        monitor: &mut Monitor,
    ) -> Result<Option<Identity>, Limit> {
        let leading = unit.to_f64().log10().floor() as i32;
        let grids = (0..=DIGITS).flat_map(|digit| {
            [1, 2, 4].map(|parts| power_of_ten(leading - digit) / Rational::from(parts))
        });
        'grids: for grid in grids {
            let scale = (unit / &grid).to_f64();
            let rounded = values
                .iter()
                .map(|value| decimal(value * scale, 0) * &grid)
                .collect();
            let mut terms = Vec::new();
            for (gram, y) in self.matrices(equations.solution_near(rounded)) {
                let Definiteness::Semidefinite(squares) = definiteness(&y, monitor)? else {
                    continue 'grids;
                };
                terms.extend(squares.iter().filter_map(|square| {
                    Term::new(gram.multiplier, &square.weight, &gram.form(&square.vector))
                }));
            }
            if let Some(identity) = Identity::new(self.matrix, &self.level, terms) {
                return Ok(Some(identity));
            }
        }
        Ok(None)
    }
}

impl Gram {
    /// The linear form with these coordinates in the basis.
    fn form(&self, coordinates: &[Rational]) -> Vec<Rational> {
        let entries = |i: usize| {
            self.basis
                .iter()
                .map(|column| column[i].clone())
                .collect::<Vec<_>>()
        };
        (0..self.basis[0].len())
            .map(|i| dot(&entries(i), coordinates))
            .collect()
    }
}

/// The columns of a Cholesky factor, with the largest pivot first, until only noise is left.
fn cholesky_columns(mut matrix: DMatrix<f64>) -> Vec<DVector<f64>> {
    let mut columns = Vec::new();
    while columns.len() < matrix.nrows() {
        let (pivot, diagonal) = matrix.diagonal().argmax();
        if diagonal < NOISE {
            break;
        }
        let column = matrix.column(pivot) / diagonal.sqrt();
        matrix -= &column * column.transpose();
        columns.push(column);
    }
    columns
}

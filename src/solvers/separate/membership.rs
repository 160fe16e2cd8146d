//! Dong and Anstreicher's tests of membership: A is completely positive exactly if it is a sum of doubly nonnegative
//! pieces, one on each maximal clique of its graph. It needs a [`Covering`], whose cliques have at most four vertices.
//!
//! For form (1) these are the pieces of Theorem 5. Those of Lemma 1 are split further, into their cliques. Lemma 2 is
//! printed with only the diagonal shared out, but an entry off it that lies in several pieces must be shared out too.
//!
//! A semidefinite program proposes the pieces. They are rounded, and count only after an exact check.
//!
//! H. Dong and K. Anstreicher, "Separating doubly nonnegative and completely positive matrices", preprint (2010),
//! Theorem 5, which is Berman and Xu's, and Lemmas 1 and 2.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use dashu_int::UBig;
use nalgebra::DMatrix;

use super::covering::Covering;
use super::faces::{Face, faces};
use super::report::{Decomposition, Piece};
use crate::base::exact::echelon::{Echelon, reduce};
use crate::base::exact::rounding::{power_of_ten, simplest_near};
use crate::base::exact::semidefinite::is_semidefinite;
use crate::base::exact::{dot, triangle};
use crate::numeric::conic::{Expression, MatrixExpression, Model};
use crate::{Limit, Matrix, Monitor, Rational};

/// A piece's share of an entry is rounded to 1, 2, … and at last to this many digits, which is all that a solver gives.
const MAX_DIGITS: i32 = 10;
/// The powers of ten by which the diagonal may grow, if no rounding is exact. The last is well above a solver's error.
const EXCESSES: [i32; 4] = [-9, -8, -7, -6];
/// The most unknowns in the exact equations of a singular matrix.
const MAX_UNKNOWNS: usize = 1_000;

/// Entry (`row`, `column`) of the piece with this number.
#[derive(Clone, Copy)]
struct Place {
    piece: usize,
    row: usize,
    column: usize,
}

/// The equation Σ pieces = A, for an A whose diagonal is near 1.
struct Sum {
    matrix: Matrix,
    faces: Vec<Face>,
    /// For each positive entry of one triangle of A, the places that add up to it.
    places: BTreeMap<(usize, usize), Vec<Place>>,
}

/// Pieces that sum to the matrix, or else to the matrix with a slightly larger diagonal.
pub(super) fn decompose(
    matrix: &Matrix,
    covering: &Covering,
    monitor: &mut Monitor,
) -> Result<Option<Decomposition>, Limit> {
    let scales: Vec<Rational> = (0..matrix.order())
        .map(|i| near_root(&matrix.get(i, i)))
        .collect();
    let scaled = Matrix::from_fn(matrix.order(), |i, j| {
        matrix.get(i, j) / (&scales[i] * &scales[j])
    });
    let Some(sum) =
        faces(&scaled, &covering.cliques, monitor)?.and_then(|faces| Sum::new(scaled, faces))
    else {
        return Ok(None);
    };
    let Some((pieces, excess)) = sum.solve(monitor)? else {
        return Ok(None);
    };
    let numbers = |indices: &Vec<usize>| indices.iter().map(|i| i + 1).collect();
    let unscaled = |(Face { support, .. }, piece): (&Face, Matrix)| Piece {
        support: numbers(support),
        matrix: Matrix::from_fn(support.len(), |i, j| {
            piece.get(i, j) * &scales[support[i]] * &scales[support[j]]
        }),
    };
    let pieces = sum.faces.iter().zip(pieces);
    Ok(Some(Decomposition {
        blocks: covering.structure.blocks.iter().map(numbers).collect(),
        pieces: pieces
            .filter(|(_, piece)| *piece != Matrix::zeros(piece.order()))
            .map(unscaled)
            .collect(),
        excess,
    }))
}

/// A power of 2 near the square root.
fn near_root(entry: &Rational) -> Rational {
    let half = |bits: usize| UBig::ONE << (bits / 2);
    Rational::ratio(
        half(entry.numerator().bit_len()),
        half(entry.denominator().bit_len()),
    )
}

impl Sum {
    /// `None` if a positive entry lies in no face.
    fn new(matrix: Matrix, faces: Vec<Face>) -> Option<Self> {
        let mut places: BTreeMap<_, Vec<Place>> = BTreeMap::new();
        for (piece, Face { support, .. }) in faces.iter().enumerate() {
            for (row, column) in triangle(support.len()) {
                let entry = places.entry((support[row], support[column]));
                entry.or_default().push(Place { piece, row, column });
            }
        }
        let is_held = triangle(matrix.order())
            .all(|(i, j)| matrix.sign(i, j).is_eq() || places.contains_key(&(i, j)));
        is_held.then_some(Self {
            matrix,
            faces,
            places,
        })
    }

    /// The pieces, and the share by which their diagonal is too large.
    fn solve(&self, monitor: &mut Monitor) -> Result<Option<(Vec<Matrix>, Rational)>, Limit> {
        if self.faces.is_empty() {
            return Ok(Some((Vec::new(), Rational::ZERO)));
        }
        let Some(floats) = self.most_central(monitor)? else {
            return Ok(None);
        };
        let is_singular = |face: &Face| face.pivots.len() < face.support.len();
        let mut equations = None;
        if self.faces.iter().any(is_singular)
            && self.first_unknown(self.faces.len()) <= MAX_UNKNOWNS
        {
            let Some(consistent) = self.equations(monitor)? else {
                return Ok(None);
            };
            equations = Some(consistent);
        }
        for digits in 1..=MAX_DIGITS {
            let mut pieces = self.shared_out(&floats, digits);
            if let Some(equations) = &equations {
                pieces = self.moved_into_faces(&pieces, equations);
            }
            if self.holds(&pieces, &Rational::ZERO, monitor)? {
                return Ok(Some((pieces, Rational::ZERO)));
            }
        }
        let finest = self.shared_out(&floats, MAX_DIGITS);
        for excess in EXCESSES.map(power_of_ten) {
            let pieces = self.raised(finest.clone(), &excess);
            if self.holds(&pieces, &excess, monitor)? {
                return Ok(Some((pieces, excess)));
            }
        }
        Ok(None)
    }

    /// The pieces that lie deepest in their faces, which leaves the most room for rounding.
    fn most_central(&self, monitor: &mut Monitor) -> Result<Option<Vec<DMatrix<f64>>>, Limit> {
        let mut model = Model::new();
        let (margin, mut pieces) = (model.free(), Vec::new());
        for face in &self.faces {
            let size = face.pivots.len();
            let core = model.symmetric(size);
            model.semidefinite(&MatrixExpression::from_fn(size, |a, b| {
                &core[(a, b)] - margin * f64::from(a == b)
            }));
            pieces.push(MatrixExpression::from_fn(face.support.len(), |i, j| {
                let terms = triangle(size).zip(face.coefficients(i, j));
                terms
                    .map(|(place, coefficient)| &core[place] * coefficient.to_f64())
                    .sum::<Expression>()
            }));
        }
        for (&(i, j), places) in &self.places {
            let entry = self.matrix.get(i, j).to_f64();
            let parts = places
                .iter()
                .map(|at| &pieces[at.piece][(at.row, at.column)]);
            model.equal(parts.clone().sum::<Expression>(), entry);
            for part in parts.filter(|_| i != j && places.len() > 1) {
                model.at_least(part, margin * entry);
            }
        }
        model.maximize(margin);
        let solution = model.solve(monitor).candidate()?;
        Ok(solution.map(|solution| pieces.iter().map(|piece| solution.matrix(piece)).collect()))
    }

    /// Splits each entry of A in about the proportions of the floats. Those are simple where the pieces are singular
    /// by symmetry, whatever the scale, and they keep the parts of a tiny entry nonnegative.
    fn shared_out(&self, floats: &[DMatrix<f64>], digits: i32) -> Vec<Matrix> {
        let empty = |face: &Face| Matrix::zeros(face.support.len());
        let mut pieces: Vec<Matrix> = self.faces.iter().map(empty).collect();
        let part = |at: &Place| floats[at.piece][(at.row, at.column)].max(0.0);
        for (&(i, j), places) in &self.places {
            let (total, entry) = (places.iter().map(part).sum::<f64>(), self.matrix.get(i, j));
            let mut ascending = places.clone();
            ascending.sort_by(|a, b| part(a).total_cmp(&part(b)));
            let mut left = Rational::ONE;
            for (count, at) in (1..).zip(&ascending) {
                let share = if count == places.len() {
                    left.clone()
                } else {
                    simplest_near(part(at) / total, 0.1_f64.powi(digits)).unwrap_or(Rational::ZERO)
                };
                left -= &share;
                pieces[at.piece].set(at.row, at.column, share * &entry);
            }
        }
        pieces
    }

    /// The unknowns are the entries of one core after another.
    fn first_unknown(&self, piece: usize) -> usize {
        let sizes = self.faces[..piece].iter().map(|face| face.pivots.len());
        sizes.map(|size| size * (size + 1) / 2).sum()
    }

    /// The sum as equations in the cores. `None` if they have no solution.
    fn equations(&self, monitor: &mut Monitor) -> Result<Option<Echelon>, Limit> {
        let unknowns = self.first_unknown(self.faces.len());
        let equations = self.places.iter().map(|(&(i, j), places)| {
            let mut row = vec![Rational::ZERO; unknowns];
            for at in places {
                let coefficients = self.faces[at.piece].coefficients(at.row, at.column);
                for (unknown, coefficient) in (self.first_unknown(at.piece)..).zip(coefficients) {
                    row[unknown] = coefficient;
                }
            }
            (row, self.matrix.get(i, j))
        });
        reduce(equations, unknowns, monitor)
    }

    /// Nearby pieces with the same sum, each in its face.
    fn moved_into_faces(&self, pieces: &[Matrix], equations: &Echelon) -> Vec<Matrix> {
        let guess = self
            .faces
            .iter()
            .zip(pieces)
            .flat_map(|(Face { pivots, .. }, piece)| {
                triangle(pivots.len()).map(|(a, b)| piece.get(pivots[a], pivots[b]))
            });
        let cores = equations.solution_near(guess.collect());
        let piece = |(number, face): (usize, &Face)| {
            let core = &cores[self.first_unknown(number)..self.first_unknown(number + 1)];
            Matrix::from_fn(face.support.len(), |i, j| {
                dot(&face.coefficients(i, j).collect::<Vec<_>>(), core)
            })
        };
        self.faces.iter().enumerate().map(piece).collect()
    }

    /// Spreads `excess` times the diagonal of A evenly over the pieces.
    fn raised(&self, mut pieces: Vec<Matrix>, excess: &Rational) -> Vec<Matrix> {
        for (&(i, _), places) in self.places.iter().filter(|((i, j), _)| i == j) {
            let step = self.matrix.get(i, i) * excess / Rational::from(places.len() as i64);
            for at in places {
                let entry = pieces[at.piece].get(at.row, at.row) + &step;
                pieces[at.piece].set(at.row, at.row, entry);
            }
        }
        pieces
    }

    /// The exact check: the pieces are doubly nonnegative, and sum to A with its diagonal times 1 + `excess`.
    fn holds(
        &self,
        pieces: &[Matrix],
        excess: &Rational,
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        for piece in pieces {
            if triangle(piece.order()).any(|(i, j)| piece.sign(i, j).is_lt())
                || !is_semidefinite(piece, monitor)?
            {
                return Ok(false);
            }
        }
        Ok(self.places.iter().all(|(&(i, j), places)| {
            let parts = places
                .iter()
                .map(|at| pieces[at.piece].get(at.row, at.column));
            let entry = self.matrix.get(i, j);
            let extra = if i == j {
                &entry * excess
            } else {
                Rational::ZERO
            };
            parts.sum::<Rational>() == entry + extra
        }))
    }
}

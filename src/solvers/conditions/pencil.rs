//! A matrix that is linear in one parameter, with rational coefficients.

use dashu_int::IBig;

use super::roots::Point;
use crate::base::exact::rounding::{common_denominator, on_unit_scale};
use crate::base::exact::triangle;
use crate::base::symbolic::{Expression, SymbolicMatrix, Univariate};
use crate::{Limit, Matrix, Monitor, Rational};

/// The sweeps over the coordinates that deepen a witness.
const SWEEPS: usize = 2_000;

/// A + tB.
#[derive(Clone)]
pub(super) struct Pencil {
    pub(super) constant: Matrix,
    pub(super) slope: Matrix,
}

impl Pencil {
    pub(super) fn at(&self, t: &Rational) -> Matrix {
        Matrix::from_fn(self.constant.order(), |i, j| {
            self.constant.get(i, j) + self.slope.get(i, j) * t
        })
    }

    pub(super) fn at_point(&self, point: &Point) -> SymbolicMatrix {
        let (order, t) = (self.constant.order(), point.formula());
        let entry = |(i, j)| {
            Expression::from(self.slope.get(i, j))
                .times(t.clone())
                .plus(self.constant.get(i, j).into())
        };
        SymbolicMatrix::from_triangle(order, triangle(order).map(entry))
    }

    pub(super) fn principal(&self, set: &[usize]) -> Self {
        Self {
            constant: self.constant.principal(set),
            slope: self.slope.principal(set),
        }
    }

    /// Where the value at x changes sign, if it rises with t.
    pub(super) fn bound_from(&self, x: &[Rational]) -> Option<Rational> {
        let rise = self.slope.form(x);
        rise.is_positive().then(|| -self.constant.form(x) / rise)
    }

    /// A witness whose bound is higher, by coordinate descent at the bound so far. This is only a guess.
    pub(super) fn deepened(&self, x: &[Rational]) -> Option<Vec<Rational>> {
        let (a, b) = (self.constant.to_floats(), self.slope.to_floats());
        let mut x = nalgebra::DVector::from_vec(on_unit_scale(x));
        let mut best = (f64::NEG_INFINITY, x.clone());
        for _ in 0..SWEEPS {
            let (rise, t) = (x.dot(&(&b * &x)), -x.dot(&(&a * &x)) / x.dot(&(&b * &x)));
            if !(rise > 0.0 && t > best.0 && t.is_finite()) {
                break;
            }
            best = (t, x.clone());
            let matrix = &a + &b * t;
            for i in (0..x.len()).filter(|&i| matrix[(i, i)] > 0.0) {
                x[i] = (x[i] - matrix.column(i).dot(&x) / matrix[(i, i)]).max(0.0);
            }
            x /= x.max();
        }
        best.1
            .iter()
            .map(|entry| Rational::from_f64((entry * 2_f64.powi(40)).round()))
            .collect()
    }

    /// A multiple of det(A + tB), interpolated from its values at 0, 1, 2 and so on.
    pub(super) fn determinant(&self, monitor: &mut Monitor) -> Result<Univariate, Limit> {
        let order = self.constant.order();
        let entries =
            triangle(order).flat_map(|(i, j)| [self.constant.get(i, j), self.slope.get(i, j)]);
        let unit = Rational::integer(common_denominator(entries));
        let mut differences = Vec::new();
        for t in 0..=order {
            monitor.poll()?;
            let matrix = self.at(&(t as i64).into());
            let row = |i| {
                (0..order)
                    .map(|j| (matrix.get(i, j) * &unit).numerator().clone())
                    .collect()
            };
            differences.push(determinant((0..order).map(row).collect()));
        }
        for done in 1..=order {
            for at in (done..=order).rev() {
                differences[at] = (&differences[at] - &differences[at - 1]) / done;
            }
        }
        let mut coefficients: Vec<IBig> = Vec::new();
        for (t, difference) in differences.into_iter().enumerate().rev() {
            coefficients.insert(0, difference);
            for at in 1..coefficients.len() {
                let step = &coefficients[at] * t;
                coefficients[at - 1] -= step;
            }
        }
        Ok(Univariate::primitive(coefficients))
    }
}

/// Bareiss's elimination.
fn determinant(mut rows: Vec<Vec<IBig>>) -> IBig {
    let (mut previous, mut sign) = (IBig::ONE, 1);
    while let Some(last) = rows.len().checked_sub(1) {
        let Some(found) = rows.iter().rposition(|row| !row[last].is_zero()) else {
            return IBig::ZERO;
        };
        sign *= if found == last { 1 } else { -1 };
        let mut pivot = rows.swap_remove(found);
        for row in &mut rows {
            for column in 0..last {
                row[column] =
                    (&row[column] * &pivot[last] - &row[last] * &pivot[column]) / &previous;
            }
        }
        previous = pivot.swap_remove(last);
    }
    previous * sign
}

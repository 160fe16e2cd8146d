//! The inner product with a fixed matrix K, as a function on a plane or a space of matrices.
//! Where it vanishes is the line or the plane that a witness or a cut stands for.

use serde::{Deserialize, Serialize};

use super::frame::{Direction, origin, validate};
use crate::{Error, Matrix, Rational};

/// The matrix K.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Partner {
    /// K = xxᵀ.
    Vector(Vec<Rational>),
    Rows(Vec<Vec<Rational>>),
}

/// At the coordinates t, ⟨K, ·⟩ is a positive multiple of `offset` + `slopes` · t.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Pairing {
    /// ⟨K, A⟩.
    pub(super) value: Rational,
    pub(super) offset: f64,
    pub(super) slopes: Vec<f64>,
}

pub(crate) fn pairing(
    matrix: &Matrix,
    axes: &[Direction],
    partner: &Partner,
) -> Result<Pairing, Error> {
    validate(matrix, axes)?;
    let order = matrix.order();
    let partner = match partner {
        Partner::Vector(x) if x.len() == order => Matrix::outer(x),
        Partner::Rows(rows) if rows.len() == order => Matrix::from_rows(rows)?,
        _ => return Err(Error::new(format!("the partner needs the order {order}"))),
    };
    let slopes: Vec<Rational> = axes
        .iter()
        .map(|axis| partner.inner(&axis.matrix(order)))
        .collect();
    let unit = slopes
        .iter()
        .map(Rational::abs)
        .max()
        .filter(Rational::is_positive)
        .unwrap_or(Rational::ONE);
    Ok(Pairing {
        value: partner.inner(matrix),
        offset: (partner.inner(&origin(matrix, axes)) / &unit).to_f64(),
        slopes: slopes
            .iter()
            .map(|slope| (slope / &unit).to_f64())
            .collect(),
    })
}

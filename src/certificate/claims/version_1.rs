//! The claims of version 1, which are all about the certificate's matrix itself.

use std::borrow::Cow;

use serde::Deserialize;

use super::claim::Claim;
use super::evidence::{Subject, check_point, sum, value_at};
use super::factorization::{self, Theorem};
use crate::base::exact::triangle;
use crate::certificate::failure::{Failure, require};
use crate::{Matrix, Monitor, Rational};

/// Their spelling, which never changes. The empty braces make serde refuse unknown fields there too.
#[derive(Deserialize)]
#[serde(remote = "Claim", tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
#[rustfmt::skip]
enum Spelling {
    StrictlyCopositive {},
    Copositive {},
    CopositiveBoundary { witness: Vec<Rational> },
    NotCopositive { witness: Vec<Rational> },
    Minimum { value: Rational, point: Vec<Rational> },
    Maximum { value: Rational, point: Vec<Rational> },
    CompletelyPositive { weights: Vec<Rational>, factors: Vec<Vec<Rational>>, #[serde(default)] theorems: Vec<Theorem> },
    NotCompletelyPositive { cut: Matrix },
}

pub(super) fn read(json: &[u8]) -> serde_json::Result<Claim> {
    Spelling::deserialize(&mut serde_json::Deserializer::from_slice(json))
}

pub(super) fn check<'a>(
    claim: &'a Claim,
    matrix: &'a Matrix,
    monitor: &mut Monitor,
) -> Result<Vec<Subject<'a>>, Failure> {
    match claim {
        Claim::StrictlyCopositive => Ok(vec![Subject::strictly_copositive(Cow::Borrowed(matrix))]),
        Claim::Copositive => Ok(vec![Subject::copositive(Cow::Borrowed(matrix))]),
        Claim::CopositiveBoundary { witness } => {
            require!(
                value_at(matrix, witness, monitor)?.is_zero(),
                "the witness is not a zero of the form"
            );
            Ok(vec![Subject::copositive(Cow::Borrowed(matrix))])
        }
        Claim::NotCopositive { witness } => {
            require!(
                value_at(matrix, witness, monitor)?.is_negative(),
                "the witness does not give a negative value"
            );
            Ok(Vec::new())
        }
        Claim::Minimum { value, point } | Claim::Maximum { value, point } => {
            check_point(matrix, point, value, monitor)?;
            let mut shifted =
                matrix.shifted(&(0..matrix.order()).collect::<Vec<_>>(), value, monitor)?;
            if matches!(claim, Claim::Maximum { .. }) {
                triangle(matrix.order()).for_each(|(i, j)| shifted.set(i, j, -shifted.get(i, j)));
            }
            Ok(vec![Subject::copositive(Cow::Owned(shifted))])
        }
        Claim::CompletelyPositive {
            weights,
            factors,
            theorems,
        } => factorization::check(matrix, weights, factors, theorems, monitor).map(|()| Vec::new()),
        Claim::NotCompletelyPositive { cut } => {
            require!(
                cut.order() == matrix.order(),
                "the cut has order {}, not {}",
                cut.order(),
                matrix.order()
            );
            let inner = sum(cut.inner_terms(matrix), monitor)?;
            require!(
                inner.is_negative(),
                "the cut's inner product with the matrix is not negative"
            );
            Ok(vec![Subject::copositive(Cow::Borrowed(cut))])
        }
        _ => Err(Failure::Invalid("the claim needs format version 2".into())),
    }
}

//! The claim that a form is copositive, or not, over a polyhedral cone.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::evidence::{Subject, value_at};
use crate::base::exact::congruence::{combination, congruence};
use crate::base::exact::echelon::Echelon;
use crate::base::exact::extreme_rays::{MAX_RAYS, extreme_rays};
use crate::base::exact::rounding::primitive;
use crate::base::exact::{MAX_ORDER, dot};
use crate::certificate::failure::{Failure, require};
use crate::{Limit, Matrix, Monitor, Rational};

/// What holds for the form xᵀAx on the cone of the vectors Gu with u ≥ 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ConeClaim {
    /// The columns of G.
    pub generators: Vec<Vec<Rational>>,
    /// The rows of an H for which the same cone is that of Hx ≥ 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub inequalities: Option<Vec<Vec<Rational>>>,
    /// The statement.
    pub verdict: ConeVerdict,
    /// For a verdict with a witness x, the u ≥ 0 with x = Gu.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<Rational>>,
    /// For a strict verdict where GᵀAG is not strictly copositive, an ε > 0 with xᵀAx ≥ εxᵀx on the cone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin: Option<Rational>,
}

/// The statement of a [`ConeClaim`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ConeVerdict {
    /// The form is positive at each nonzero vector of the cone.
    StrictlyCopositive,
    /// It is nonnegative on the cone.
    Copositive,
    /// It is nonnegative there, and zero at the witness.
    CopositiveBoundary,
    /// It is negative at the witness.
    NotCopositive,
}

impl ConeClaim {
    /// Must the steps prove strict copositivity?
    pub(super) fn is_strict(&self) -> bool {
        self.verdict == ConeVerdict::StrictlyCopositive && self.margin.is_none()
    }

    /// The matrix Gᵀ(A − εI)G, which the steps are about.
    pub(crate) fn reduced(&self, matrix: &Matrix, monitor: &mut Monitor) -> Result<Matrix, Limit> {
        let mut lowered = Cow::Borrowed(matrix);
        if let Some(margin) = &self.margin {
            (0..matrix.order()).for_each(|i| lowered.to_mut().set(i, i, matrix.get(i, i) - margin));
        }
        congruence(&lowered, &self.generators, monitor)
    }

    pub(super) fn check(
        &self,
        matrix: &Matrix,
        monitor: &mut Monitor,
    ) -> Result<Vec<Subject<'static>>, Failure> {
        require!(
            self.generators.len() <= MAX_ORDER,
            "there are more generators than the limit of {MAX_ORDER}"
        );
        check_lengths("generator", &self.generators, matrix.order())?;
        if let Some(rows) = &self.inequalities {
            check_lengths("inequality", rows, matrix.order())?;
            self.check_span(rows, matrix.order(), monitor)?;
        }
        let fits = |margin: &Rational| {
            margin.is_positive() && self.verdict == ConeVerdict::StrictlyCopositive
        };
        require!(
            self.margin.iter().all(fits),
            "a margin must be positive, and belongs to a strict verdict"
        );
        let reduced = self.reduced(matrix, monitor)?;
        match (self.verdict, &self.weights) {
            (ConeVerdict::StrictlyCopositive | ConeVerdict::Copositive, None) => {}
            (ConeVerdict::CopositiveBoundary, Some(weights)) => {
                require!(
                    value_at(&reduced, weights, monitor)?.is_zero(),
                    "the witness is not a zero of the form"
                );
                require!(
                    !combination(&self.generators, weights)
                        .iter()
                        .all(Rational::is_zero),
                    "the witness is zero"
                );
            }
            (ConeVerdict::NotCopositive, Some(weights)) => {
                require!(
                    value_at(&reduced, weights, monitor)?.is_negative(),
                    "the witness does not give a negative value"
                );
                return Ok(Vec::new());
            }
            _ => {
                return Err(Failure::Invalid(
                    "weights belong to exactly the verdicts that have a witness".into(),
                ));
            }
        }
        let subject = if self.is_strict() {
            Subject::strictly_copositive
        } else {
            Subject::copositive
        };
        Ok(vec![subject(Cow::Owned(reduced))])
    }

    /// The generators must lie in the cone Hx ≥ 0, span its lines, and hold each of its extreme rays up to a line.
    fn check_span(
        &self,
        rows: &[Vec<Rational>],
        order: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let image =
            |x: &[Rational]| primitive(&rows.iter().map(|row| dot(row, x)).collect::<Vec<_>>());
        let listed: HashSet<&Vec<Rational>> = self.generators.iter().collect();
        let (mut images, mut lines, mut rank) = (HashSet::new(), Echelon::new(order), 0);
        for (generator, number) in self.generators.iter().zip(1..) {
            monitor.poll()?;
            let image = image(generator);
            require!(
                !image.iter().any(Rational::is_negative),
                "generator {number} breaks an inequality"
            );
            images.insert(image);
            let opposite: Vec<Rational> = generator.iter().map(|entry| -entry).collect();
            rank += usize::from(listed.contains(&opposite) && lines.add_homogeneous(opposite));
        }
        let cone = extreme_rays(order, rows, MAX_RAYS, monitor)?;
        require!(
            rank == cone.lines.len(),
            "the generators miss a line of the cone"
        );
        for ray in &cone.rays {
            monitor.poll()?;
            require!(
                images.contains(&image(ray)),
                "the generators miss an extreme ray of the cone"
            );
        }
        Ok(())
    }
}

fn check_lengths(noun: &str, vectors: &[Vec<Rational>], order: usize) -> Result<(), Failure> {
    for (vector, number) in vectors.iter().zip(1..) {
        require!(
            vector.len() == order,
            "{noun} {number} does not have {order} entries"
        );
    }
    Ok(())
}

impl fmt::Display for ConeClaim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.verdict {
            ConeVerdict::StrictlyCopositive => "strictly copositive",
            ConeVerdict::Copositive => "copositive",
            ConeVerdict::CopositiveBoundary => "copositive, and not strictly,",
            ConeVerdict::NotCopositive => "not copositive",
        };
        let given = if self.inequalities.is_some() {
            "inequalities"
        } else {
            "generators"
        };
        write!(
            f,
            "the matrix is {verdict} over the cone that the file gives by its {given}"
        )
    }
}

//! Bounds and right-hand sides as LP and MPS files write them, where a huge number stands for infinity.

use super::builder::{Builder, Relation};
use crate::base::problem::Quadratic;
use crate::{Error, Rational};

/// The solvers that write these files take this size and more as infinite.
const HUGE: f64 = 1e20;

/// A bound or a right-hand side.
#[derive(Clone)]
pub(super) enum Side {
    Finite(Rational),
    PlusInfinity,
    MinusInfinity,
}

pub(super) fn is_infinity(word: &str) -> bool {
    ["inf", "infinity", "∞"]
        .iter()
        .any(|spelling| spelling.eq_ignore_ascii_case(word))
}

impl Side {
    /// Reads a number or a word for infinity, with or without a sign.
    pub(super) fn read(text: &str, builder: &mut Builder) -> Result<Self, Error> {
        if !is_infinity(text.strip_prefix(['+', '-']).unwrap_or(text)) {
            let value = builder.number(text)?;
            if value.to_f64().abs() < HUGE {
                return Ok(Self::Finite(value));
            }
        }
        Ok(if text.starts_with('-') {
            Self::MinusInfinity
        } else {
            Self::PlusInfinity
        })
    }

    pub(super) fn negated(self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            Self::PlusInfinity => Self::MinusInfinity,
            Self::MinusInfinity => Self::PlusInfinity,
        }
    }

    /// Requires that `function` stands in `relation` to this side.
    pub(super) fn constrain(
        self,
        name: Option<&str>,
        function: &Quadratic,
        relation: Relation,
        place: &str,
        builder: &mut Builder,
    ) -> Result<(), Error> {
        let Some(value) = self.finite(relation, place, builder)? else {
            return Ok(());
        };
        let difference = function.clone().minus(&Quadratic::term(0, 0, value));
        builder.constrain(name, difference, relation, place)
    }

    /// Replaces a bound of a variable by this side.
    pub(super) fn bound(
        self,
        index: usize,
        relation: Relation,
        place: &str,
        builder: &mut Builder,
    ) -> Result<(), Error> {
        let value = self.finite(relation, place, builder)?;
        let constant = Quadratic::term(0, 0, value.clone().unwrap_or_default());
        builder.check_range(&constant, place)?;
        let variable = builder.variable(index);
        match relation {
            Relation::AtLeast => variable.lower = value,
            Relation::AtMost => variable.upper = value,
            Relation::Equal => (variable.lower, variable.upper) = (value.clone(), value),
        }
        Ok(())
    }

    /// `None` for an infinite side that always holds.
    fn finite(
        self,
        relation: Relation,
        place: &str,
        builder: &Builder,
    ) -> Result<Option<Rational>, Error> {
        match (self, relation) {
            (Self::Finite(value), _) => Ok(Some(value)),
            (Self::MinusInfinity, Relation::AtLeast) | (Self::PlusInfinity, Relation::AtMost) => {
                Ok(None)
            }
            _ => Err(builder.error(
                place,
                "no number satisfies this, since 1e20 and more count as infinite",
            )),
        }
    }
}

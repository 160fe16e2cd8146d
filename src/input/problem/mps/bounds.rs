//! The section BOUNDS of an MPS file, and the bounds that hold where it says nothing.

use std::collections::HashSet;

use crate::input::problem::builder::{Builder, Relation};
use crate::input::problem::side::Side;
use crate::input::quoted;
use crate::{Error, Rational};

/// The variables whose bounds the file has given.
#[derive(Default)]
pub(super) struct Bounds {
    any: HashSet<usize>,
    lower: HashSet<usize>,
}

pub(super) fn needs_number(kind: &str) -> bool {
    !matches!(
        kind.to_ascii_uppercase().as_str(),
        "FR" | "MI" | "PL" | "BV"
    )
}

impl Bounds {
    pub(super) fn set(
        &mut self,
        kind: &str,
        index: usize,
        value: Option<&str>,
        builder: &mut Builder,
    ) -> Result<(), Error> {
        use Relation::{AtLeast, AtMost, Equal};
        let mut number = || match value {
            Some(value) => Side::read(value, builder),
            None => Err(builder.error(kind, "this bound needs a number")),
        };
        let code = kind.to_ascii_uppercase();
        let sides = match code.as_str() {
            "LO" | "LI" => vec![(AtLeast, number()?)],
            "UP" | "UI" => vec![(AtMost, number()?)],
            "FX" => vec![(Equal, number()?)],
            "MI" => vec![(AtLeast, Side::MinusInfinity)],
            "PL" => vec![(AtMost, Side::PlusInfinity)],
            "FR" => vec![(AtLeast, Side::MinusInfinity), (AtMost, Side::PlusInfinity)],
            "BV" => vec![
                (AtLeast, Side::Finite(Rational::ZERO)),
                (AtMost, Side::Finite(Rational::ONE)),
            ],
            "SC" | "SI" => {
                return Err(builder.error(kind, "semi-continuous variables are not supported"));
            }
            _ => {
                let cause = "the kind of a bound is LO, UP, FX, FR, MI, PL, BV, LI or UI";
                return Err(builder.error(kind, cause));
            }
        };
        builder.variable(index).integer |= matches!(code.as_str(), "LI" | "UI" | "BV");
        self.any.insert(index);
        for (relation, side) in sides {
            self.lower.extend((relation != AtMost).then_some(index));
            side.bound(index, relation, kind, builder)?;
        }
        Ok(())
    }

    /// Applies the format's two defaults, with a note each, because not all tools agree on them.
    pub(super) fn complete(&self, builder: &mut Builder) {
        for index in 1..=builder.problem.variables.len() {
            let variable = builder.variable(index);
            let is_negative = variable.upper.as_ref().is_some_and(Rational::is_negative);
            let choice = if variable.integer && !self.any.contains(&index) {
                variable.upper = Some(Rational::ONE);
                "is an integer without bounds, and was read as binary."
            } else if is_negative && !self.lower.contains(&index) {
                variable.lower = None;
                "has a negative upper bound, which removes its lower bound 0."
            } else {
                continue;
            };
            let name = quoted(&variable.name);
            builder.note_once(choice, || format!("{name} {choice}"));
        }
    }
}

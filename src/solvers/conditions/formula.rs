//! Conditions on parameters: comparisons, joined by "and" and "or".

use std::cmp::Ordering;
use std::collections::BTreeSet;

use dashu_base::BitTest;

use crate::Rational;
use crate::base::symbolic::{Expression, Root};
use crate::certificate::real::{approximate, check_defined, sign};
use crate::input::expression::Language;

/// People are shown a decimal in place of a fraction with a longer denominator.
const LONGEST_DENOMINATOR_BITS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Comparison {
    Less,
    AtMost,
    Equal,
    NotEqual,
    AtLeast,
    Greater,
}

impl Comparison {
    fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    /// With its sides exchanged.
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
            same => same,
        }
    }

    fn sign(self, language: Language) -> &'static str {
        let signs = match language {
            Language::Text => ["<", "≤", "=", "≠", "≥", ">"],
            Language::Latex => ["<", "\\le", "=", "\\ne", "\\ge", ">"],
            _ => ["<", "<=", "==", "!=", ">=", ">"],
        };
        signs[self as usize]
    }
}

/// It is read from left to right, and no part is computed once the answer is known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Formula {
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Compare(Expression, Comparison, Expression),
}

impl Formula {
    pub(super) const TRUE: Self = Self::All(Vec::new());
    pub(super) const FALSE: Self = Self::Any(Vec::new());

    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, Self::All, Self::FALSE)
    }

    pub(super) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, Self::Any, Self::TRUE)
    }

    /// Leaves out what is repeated or changes nothing. One part that equals `decisive` settles it.
    fn joined(
        parts: impl IntoIterator<Item = Self>,
        join: fn(Vec<Self>) -> Self,
        decisive: Self,
    ) -> Self {
        let (mut kept, mut seen) = (Vec::new(), BTreeSet::new());
        for part in parts {
            match (part, &decisive) {
                (part, _) if part == decisive => return decisive,
                (Self::All(inner), Self::Any(_)) | (Self::Any(inner), Self::All(_)) => {
                    kept.extend(inner)
                }
                (part, _) => kept.push(part),
            }
        }
        kept.retain(|part| seen.insert(part.clone()));
        <[Self; 1]>::try_from(kept).map_or_else(join, |[only]| only)
    }

    /// What must all hold. The two ends of an interval stay together.
    pub(super) fn conditions(&self) -> &[Self] {
        match self {
            Self::All(parts) if self.as_chain().is_none() => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// Does it hold, once `put` has given each side its value? `None` if a side has none, or is too near to tell.
    pub(super) fn holds(&self, put: &dyn Fn(&Expression) -> Option<Expression>) -> Option<bool> {
        let (parts, decisive) = match self {
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
            Self::Compare(left, comparison, right) => {
                let difference = put(left)?.minus(put(right)?);
                check_defined(&difference).ok()?;
                return Some(comparison.admits(sign(&difference)?));
            }
        };
        let mut answer = Some(!decisive);
        for part in parts {
            match part.holds(put) {
                Some(holds) if holds == decisive => return Some(decisive),
                Some(_) => {}
                None => answer = None,
            }
        }
        answer
    }

    pub(super) fn write(&self, language: Language) -> String {
        let is_for_people = matches!(language, Language::Text | Language::Latex);
        if is_for_people && let Some((lower, below, subject, above, upper)) = self.as_chain() {
            let [lower, subject, upper] = [lower, subject, upper].map(|part| side(part, language));
            return format!(
                "{lower} {} {subject} {} {upper}",
                below.reversed().sign(language),
                above.sign(language)
            );
        }
        let [yes, no, and, or] = match language {
            Language::Text => ["always", "never", " and ", " or "],
            Language::Latex => [
                "\\text{always}",
                "\\text{never}",
                " \\ \\text{and}\\ ",
                " \\ \\text{or}\\ ",
            ],
            Language::C => ["1", "0", " && ", " || "],
            Language::Mathematica => ["True", "False", " && ", " || "],
            _ => ["True", "False", " and ", " or "],
        };
        match self {
            Self::All(parts) if parts.is_empty() => yes.into(),
            Self::Any(parts) if parts.is_empty() => no.into(),
            Self::All(parts) => Self::list(parts, and, language),
            Self::Any(parts) => Self::list(parts, or, language),
            Self::Compare(left, comparison, Expression::Root(root)) if !is_for_people => {
                format!(
                    "({})",
                    Self::against_root(left, *comparison, root).write(language)
                )
            }
            Self::Compare(left, comparison, right) => {
                format!(
                    "{} {} {}",
                    language.write(left),
                    comparison.sign(language),
                    side(right, language)
                )
            }
        }
    }

    /// As one part of a list.
    pub(super) fn bracketed(&self, language: Language) -> String {
        let is_chain =
            matches!(language, Language::Text | Language::Latex) && self.as_chain().is_some();
        match self {
            Self::All(parts) | Self::Any(parts) if !parts.is_empty() && !is_chain => {
                format!("({})", self.write(language))
            }
            _ => self.write(language),
        }
    }

    fn list(parts: &[Self], joint: &str, language: Language) -> String {
        parts
            .iter()
            .map(|part| part.bracketed(language))
            .collect::<Vec<_>>()
            .join(joint)
    }

    /// The parts of a ≤ t ≤ b.
    fn as_chain(
        &self,
    ) -> Option<(
        &Expression,
        Comparison,
        &Expression,
        Comparison,
        &Expression,
    )> {
        let Self::All(parts) = self else { return None };
        match &parts[..] {
            [
                Self::Compare(subject, below, lower),
                Self::Compare(again, above, upper),
            ] if subject == again
                && *below >= Comparison::AtLeast
                && *above <= Comparison::AtMost =>
            {
                Some((lower, *below, subject, *above, upper))
            }
            _ => None,
        }
    }

    /// Inside the root's interval, the sign of its polynomial tells the side.
    fn against_root(subject: &Expression, comparison: Comparison, root: &Root) -> Self {
        let compare = |comparison, end: &Rational| {
            Self::Compare(subject.clone(), comparison, end.clone().into())
        };
        let inner = if root.polynomial.sign_at(&root.upper).is_gt() {
            comparison
        } else {
            comparison.reversed()
        };
        let near = Self::all([
            compare(Comparison::Greater, &root.lower),
            compare(Comparison::Less, &root.upper),
            Self::Compare(root.polynomial.formula(subject), inner, 0.into()),
        ]);
        let below = comparison
            .admits(Ordering::Less)
            .then(|| compare(Comparison::AtMost, &root.lower));
        let above = comparison
            .admits(Ordering::Greater)
            .then(|| compare(Comparison::AtLeast, &root.upper));
        Self::any(below.into_iter().chain(above).chain([near]))
    }
}

/// A side of a comparison. People get the first digits of a number that has no short form.
pub(super) fn side(formula: &Expression, language: Language) -> String {
    let is_long = match formula {
        Expression::Root(_) => true,
        other => other
            .as_number()
            .is_some_and(|value| value.denominator().bit_len() > LONGEST_DENOMINATOR_BITS),
    };
    let dots = match language {
        Language::Text => "…",
        Language::Latex => "\\ldots",
        _ => return language.write(formula),
    };
    match is_long
        .then(|| approximate(formula, 60).ok())
        .flatten()
        .map(|value| value.to_f64())
    {
        Some(value) if (1e-3..1e9).contains(&value.abs()) => {
            let digits = format!("{value:.16}");
            let sign = if value < 0.0 && language == Language::Text {
                "−"
            } else if value < 0.0 {
                "-"
            } else {
                ""
            };
            format!("{sign}{}{dots}", &digits.trim_start_matches('-')[..14])
        }
        _ => language.write(formula),
    }
}

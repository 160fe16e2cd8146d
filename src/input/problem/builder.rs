//! Collects what the readers find, and checks it against the limits.

use std::collections::HashMap;

use super::ProblemReading;
pub(super) use crate::Relation;
use crate::base::exact::MAX_ORDER;
use crate::base::problem::{Condition, Quadratic, Unknown};
use crate::input::limits::{Budget, MAX_DIGITS, too_many_digits};
use crate::input::number::digits;
use crate::input::{Source, quoted, read_number};
use crate::{Error, Problem, Rational};

/// What a term costs in the budget, besides its digits.
const TERM_COST: usize = 40;

impl Relation {
    /// The relation with its sides exchanged.
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
            Self::AtLeast => Self::AtMost,
        }
    }
}

#[derive(Clone)]
pub(super) struct Builder<'a> {
    pub problem: Problem,
    /// The lower bound of a new variable.
    pub default_lower: Option<Rational>,
    source: Source<'a>,
    notes: Vec<String>,
    indices: HashMap<String, usize>,
    budget: Budget,
}

impl<'a> Builder<'a> {
    pub(super) fn new(source: Source<'a>, length: usize, notes: Vec<String>) -> Self {
        let (problem, indices) = Default::default();
        Self {
            problem,
            default_lower: None,
            source,
            notes,
            indices,
            budget: Budget::new(length),
        }
    }

    pub(super) fn error(&self, place: &str, cause: impl Into<String>) -> Error {
        self.source.error(place, cause)
    }

    /// Adds a note once. A long list of them would go unread.
    pub(super) fn note(&mut self, note: String) {
        if self.notes.len() < 12 && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Adds a note for the first case of its kind. All notes of that kind have the same `ending`.
    pub(super) fn note_once(&mut self, ending: &str, note: impl FnOnce() -> String) {
        if !self.notes.iter().any(|known| known.ends_with(ending)) {
            self.note(note());
        }
    }

    /// The index of a variable that has appeared already.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The index of a variable, from 1.
    pub(super) fn index(&mut self, name: &str, place: &str) -> Result<usize, Error> {
        if let Some(index) = self.find(name) {
            return Ok(index);
        }
        if self.indices.len() == MAX_ORDER {
            return Err(self.error(
                place,
                format!("there are too many variables: the limit is {MAX_ORDER}"),
            ));
        }
        let lower = self.default_lower.clone();
        self.problem.variables.push(Unknown {
            name: name.into(),
            lower,
            upper: None,
            integer: false,
        });
        self.indices
            .insert(name.into(), self.problem.variables.len());
        Ok(self.indices.len())
    }

    pub(super) fn variable(&mut self, index: usize) -> &mut Unknown {
        &mut self.problem.variables[index - 1]
    }

    pub(super) fn number(&mut self, text: &str) -> Result<Rational, Error> {
        let number = read_number(text).map_err(|cause| self.error(text, cause))?;
        self.budget
            .spend(digits(&number))
            .map_err(|cause| self.error(text, cause))?;
        Ok(number)
    }

    pub(super) fn product(
        &mut self,
        left: &Quadratic,
        right: &Quadratic,
        place: &str,
    ) -> Result<Quadratic, Error> {
        let longest = |factor: &Quadratic| factor.terms.values().map(digits).max().unwrap_or(0);
        let length = longest(left) + longest(right);
        if length > MAX_DIGITS {
            return Err(self.error(place, too_many_digits()));
        }
        let cost = left
            .terms
            .len()
            .saturating_mul(right.terms.len())
            .saturating_mul(TERM_COST + length);
        self.budget
            .spend(cost)
            .map_err(|cause| self.error(place, cause))?;
        left.times(right)
            .ok_or_else(|| self.error(place, "terms of degree above 2 are not supported"))
    }

    /// The solver works in floating point, and multiplies coefficients and bounds.
    pub(super) fn check_range(&self, function: &Quadratic, place: &str) -> Result<(), Error> {
        if function
            .terms
            .values()
            .all(|coefficient| (1e-50..=1e50).contains(&coefficient.to_f64().abs()))
        {
            return Ok(());
        }
        Err(self.error(
            place,
            "a number here is out of range: its size must be 0, or from 1e-50 to 1e50",
        ))
    }

    /// Requires that `difference` stands in `relation` to 0.
    pub(super) fn constrain(
        &mut self,
        name: Option<&str>,
        difference: Quadratic,
        relation: Relation,
        place: &str,
    ) -> Result<(), Error> {
        self.check_range(&difference, place)?;
        let constraints = &mut self.problem.constraints;
        constraints.push(Condition {
            name: name.map_or_else(
                || format!("constraint {}", constraints.len() + 1),
                String::from,
            ),
            function: if relation == Relation::AtMost {
                difference.negated()
            } else {
                difference
            },
            equality: relation == Relation::Equal,
        });
        Ok(())
    }

    /// Narrows the bounds of a variable.
    pub(super) fn narrow(&mut self, index: usize, relation: Relation, value: Rational) {
        let variable = self.variable(index);
        if relation != Relation::AtMost
            && variable.lower.as_ref().is_none_or(|lower| *lower < value)
        {
            variable.lower = Some(value.clone());
        }
        if relation != Relation::AtLeast
            && variable.upper.as_ref().is_none_or(|upper| *upper > value)
        {
            variable.upper = Some(value);
        }
    }

    pub(super) fn make_binary(&mut self, index: usize) {
        self.variable(index).integer = true;
        self.narrow(index, Relation::AtLeast, Rational::ZERO);
        self.narrow(index, Relation::AtMost, Rational::ONE);
    }

    pub(super) fn finish(mut self) -> Result<ProblemReading, Error> {
        if self.problem.variables.is_empty() {
            return Err(Error::new("the problem has no variables"));
        }
        let mut spellings = HashMap::new();
        let twins = self
            .problem
            .variables()
            .find_map(|name| Some((spellings.insert(name.to_lowercase(), name)?, name)));
        if let Some((first, second)) = twins {
            self.note(format!(
                "{} and {} were read as different variables.",
                quoted(first),
                quoted(second)
            ));
        }
        Ok(ProblemReading {
            problem: self.problem,
            notes: self.notes,
        })
    }
}

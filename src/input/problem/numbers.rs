//! A problem from numbers, for a program that has no text.

use super::builder::{Builder, Relation};
use crate::base::problem::Quadratic;
use crate::input::{Source, quoted};
use crate::{Error, Matrix, Problem, Rational, Sense};

/// This is no part of any text, so an error here has no place.
const NOWHERE: &str = "nowhere";

/// A function xᵀQx + cᵀx + d, as a sum of parts. Variables are numbered from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct QuadraticFunction(Quadratic);

impl QuadraticFunction {
    /// The function cᵀx. Missing coefficients at the end are 0.
    pub fn linear(coefficients: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        let mut function = Quadratic::default();
        for (coefficient, index) in coefficients.into_iter().zip(1..) {
            function.add_term(0, index, coefficient.into());
        }
        Self(function)
    }

    /// Adds xᵀQx.
    #[must_use]
    pub fn plus_form(mut self, matrix: &Matrix) -> Self {
        for (i, row) in matrix.rows().into_iter().enumerate() {
            for (j, entry) in row.into_iter().enumerate() {
                self.0.add_term(i + 1, j + 1, entry);
            }
        }
        self
    }

    /// Adds `coefficient` xᵢxⱼ.
    #[must_use]
    pub fn plus_product(mut self, coefficient: impl Into<Rational>, i: usize, j: usize) -> Self {
        self.0
            .add_term(i.saturating_add(1), j.saturating_add(1), coefficient.into());
        self
    }

    /// Adds a constant.
    #[must_use]
    pub fn plus_constant(mut self, constant: impl Into<Rational>) -> Self {
        self.0.add_term(0, 0, constant.into());
        self
    }
}

/// Builds a [`Problem`] from numbers. A variable is free and continuous until it is restricted.
///
/// ```
/// use orthant::{Matrix, Monitor, ProblemBuilder, QuadraticFunction, Relation, Sense, SolveOptions, solve};
///
/// // Minimize x − x² + 4y² on the disc x² + y² ≤ 4, with x ≥ −1.
/// let objective = QuadraticFunction::linear([1, 0]).plus_form(&Matrix::from_rows(&[[-1, 0], [0, 4]])?);
/// let norm = QuadraticFunction::default().plus_product(1, 0, 0).plus_product(1, 1, 1);
/// let problem = ProblemBuilder::new(["x", "y"], Sense::Minimize, objective)
///     .constraint("disc", norm, Relation::AtMost, 4)
///     .bound(0, Relation::AtLeast, -1)
///     .build()?;
/// let report = solve(&problem, &SolveOptions::default(), &mut Monitor::default())?;
/// assert_eq!(report.value, Some(-2.0));
/// # Ok::<(), orthant::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    names: Vec<String>,
    sense: Sense,
    objective: Quadratic,
    /// Each function stands in its relation to 0.
    constraints: Vec<(String, Quadratic, Relation)>,
    bounds: Vec<(usize, Relation, Rational)>,
    integers: Vec<usize>,
}

impl ProblemBuilder {
    /// Starts with the names of the variables, and the objective.
    pub fn new(
        names: impl IntoIterator<Item = impl Into<String>>,
        sense: Sense,
        objective: QuadraticFunction,
    ) -> Self {
        Self {
            names: names.into_iter().map(Into::into).collect(),
            sense,
            objective: objective.0,
            constraints: Vec::new(),
            bounds: Vec::new(),
            integers: Vec::new(),
        }
    }

    /// Compares `function` with `value`. A report uses the name for a violation.
    pub fn constraint(
        mut self,
        name: impl Into<String>,
        function: QuadraticFunction,
        relation: Relation,
        value: impl Into<Rational>,
    ) -> Self {
        let difference = function.plus_constant(-value.into()).0;
        self.constraints.push((name.into(), difference, relation));
        self
    }

    /// Compares one variable with `value`.
    pub fn bound(
        mut self,
        variable: usize,
        relation: Relation,
        value: impl Into<Rational>,
    ) -> Self {
        self.bounds.push((variable, relation, value.into()));
        self
    }

    /// Allows a variable only whole values.
    pub fn integer(mut self, variable: usize) -> Self {
        self.integers.push(variable);
        self
    }

    /// The problem.
    ///
    /// # Errors
    ///
    /// If there is no variable, a name is repeated, a variable's number is too large, or the size of a nonzero
    /// coefficient or bound is not between 10⁻⁵⁰ and 10⁵⁰.
    pub fn build(self) -> Result<Problem, Error> {
        let mut builder = Builder::new(Source::new(""), 0, Vec::new());
        for (name, index) in self.names.iter().zip(1..) {
            if builder.index(name, NOWHERE)? != index {
                return Err(Error::new(format!(
                    "two variables are named {}",
                    quoted(name)
                )));
            }
        }
        self.check_variables()?;
        builder.check_range(&self.objective, NOWHERE)?;
        builder.problem.objective = self.objective;
        builder.problem.maximize = self.sense == Sense::Maximize;
        for (name, difference, relation) in self.constraints {
            builder.constrain(Some(&name), difference, relation, NOWHERE)?;
        }
        for (variable, relation, value) in self.bounds {
            builder.check_range(&Quadratic::term(0, 0, value.clone()), NOWHERE)?;
            builder.narrow(variable + 1, relation, value);
        }
        for variable in self.integers {
            builder.variable(variable + 1).integer = true;
        }
        Ok(builder.finish()?.problem)
    }

    fn check_variables(&self) -> Result<(), Error> {
        let functions = self
            .constraints
            .iter()
            .map(|row| &row.1)
            .chain([&self.objective]);
        let keys = functions.flat_map(|function| function.terms.keys());
        let mut used = keys
            .filter_map(|key| key.1.checked_sub(1))
            .chain(self.bounds.iter().map(|bound| bound.0))
            .chain(self.integers.iter().copied());
        let count = self.names.len();
        match used.find(|&variable| variable >= count) {
            None => Ok(()),
            Some(variable) => Err(Error::new(format!(
                "there is no variable {variable}: the {count} variables are numbered from 0"
            ))),
        }
    }
}

//! Formulas in JSON, as docs/certificates.md specifies them: `["*", "1/2", ["^", "3", "1/2"]]` is √3/2.

use std::sync::Arc;

use serde::de::Error;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::expression::{Expression, Function, MAX_BITS, MAX_HEIGHT, is_modest};
use super::matrix::{MAX_SYMBOLIC_ORDER, SymbolicMatrix};
use super::univariate::{MAX_ROOT_DEGREE, Root, Univariate};
use crate::Rational;

/// The most bits in a root's polynomial times its degree, and in its interval times the square of that degree.
const MAX_ROOT_SIZE: usize = 64 * MAX_BITS;

impl Serialize for Expression {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (operator, numbers) = match self {
            Self::Number(value) => return value.serialize(serializer),
            Self::Pi => return serializer.serialize_str("pi"),
            Self::Name(name) => return serializer.serialize_str(name),
            Self::Sum(_) => ("+", Vec::new()),
            Self::Product(_) => ("*", Vec::new()),
            Self::Power(_, exponent) => ("^", vec![Rational::clone(exponent)]),
            Self::Call(function, _) => (function.name(), Vec::new()),
            Self::Root(root) => {
                let coefficients = root.polynomial.0.iter().cloned().map(Rational::integer);
                (
                    "root",
                    [root.lower.clone(), root.upper.clone()]
                        .into_iter()
                        .chain(coefficients)
                        .collect(),
                )
            }
        };
        let mut list = serializer.serialize_seq(None)?;
        list.serialize_element(operator)?;
        self.operands()
            .iter()
            .try_for_each(|operand| list.serialize_element(operand))?;
        numbers
            .iter()
            .try_for_each(|number| list.serialize_element(number))?;
        list.end()
    }
}

/// The rows of the lower triangle.
impl Serialize for SymbolicMatrix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = |row| {
            (0..=row)
                .map(|column| self.entry(row, column))
                .collect::<Vec<_>>()
        };
        serializer.collect_seq((0..self.order()).map(row))
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a formula must be a string or a list")]
enum Written {
    Text(String),
    List(Vec<Written>),
}

/// Reads a matrix without parameters.
impl<'de> Deserialize<'de> for SymbolicMatrix {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = Vec::<Vec<Written>>::deserialize(deserializer)?;
        if rows.len() > MAX_SYMBOLIC_ORDER
            || rows
                .iter()
                .zip(1..)
                .any(|(row, length)| row.len() != length)
        {
            let cause = format!(
                "the entries are not a lower triangle of order at most {MAX_SYMBOLIC_ORDER}"
            );
            return Err(D::Error::custom(cause));
        }
        let entries: Result<Vec<_>, _> = rows
            .iter()
            .flatten()
            .map(|entry| formula(entry, MAX_HEIGHT))
            .collect();
        Ok(Self::from_triangle(
            rows.len(),
            entries.map_err(D::Error::custom)?,
        ))
    }
}

/// The tree exactly as it is written, with nothing worked out.
fn formula(written: &Written, height: usize) -> Result<Expression, String> {
    let (operator, operands) = match written {
        Written::Text(text) if text == "pi" => return Ok(Expression::Pi),
        Written::Text(text) if text.len() > MAX_BITS => {
            return Err("a number in a formula is too long".into());
        }
        Written::Text(text) => {
            return text
                .parse()
                .map(Expression::Number)
                .map_err(|error| error.to_string());
        }
        Written::List(_) if height == 0 => {
            return Err(format!("a formula is nested deeper than {MAX_HEIGHT}"));
        }
        Written::List(items) => match items.split_first() {
            Some((Written::Text(operator), operands)) => (operator.as_str(), operands),
            _ => return Err("a list in a formula must start with its operation".into()),
        },
    };
    let operands: Vec<_> = operands
        .iter()
        .map(|operand| formula(operand, height - 1))
        .collect::<Result<_, _>>()?;
    let expression = match (operator, &operands[..]) {
        ("+", [_, _, ..]) => Some(Expression::Sum(operands)),
        ("*", [_, _, ..]) => Some(Expression::Product(operands)),
        ("^", [base, Expression::Number(exponent)])
            if is_modest(exponent) && !exponent.is_zero() =>
        {
            Some(Expression::Power(
                Box::new(base.clone()),
                Box::new(exponent.clone()),
            ))
        }
        (
            "root",
            [
                Expression::Number(lower),
                Expression::Number(upper),
                coefficients @ ..,
            ],
        ) => root(lower, upper, coefficients),
        _ => Function::named(operator)
            .filter(|function| function.takes(operands.len()))
            .map(|function| Expression::Call(function, operands)),
    };
    let start: String = operator.chars().take(20).collect();
    expression.ok_or(format!(
        "the operation {start:?} is unknown, or cannot take these operands"
    ))
}

fn root(lower: &Rational, upper: &Rational, coefficients: &[Expression]) -> Option<Expression> {
    let whole = |coefficient: &Expression| {
        let value = coefficient.as_number()?;
        value
            .denominator()
            .is_one()
            .then(|| value.numerator().clone())
    };
    let polynomial = Univariate(coefficients.iter().map(whole).collect::<Option<_>>()?);
    let degree = polynomial.degree();
    let ends = Expression::Sum(vec![lower.clone().into(), upper.clone().into()]).longest_number();
    let longest = coefficients.iter().map(Expression::longest_number).max()?;
    if !(1..=MAX_ROOT_DEGREE).contains(&degree)
        || polynomial.0[degree].is_zero()
        || (longest + ends * degree) * degree > MAX_ROOT_SIZE
    {
        return None;
    }
    Some(Expression::Root(Arc::new(Root::new(
        polynomial,
        lower.clone(),
        upper.clone(),
    )?)))
}

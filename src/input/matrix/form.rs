//! A quadratic form, such as `x^2 - 3xy + y^2`.

use std::collections::{BTreeMap, BTreeSet};

use super::Reader;
use super::token::{Dialect, Kind, Token, Tokens, is_among, lowered};
use super::words::{IRRATIONAL, NOT_FINITE, not_a_number};
use crate::base::error::Cause;
use crate::base::polynomial::Polynomial;
use crate::input::expression::names::digit;
use crate::input::expression::{Cursor, Parser, Quadratics};
use crate::input::limits::check_order;
use crate::{Error, Matrix, Rational};

/// A letter, and its index if it has one.
type Variable = (char, Option<u32>);

/// Is this arithmetic with letters, and nothing like a row of entries?
pub(super) fn is_form(text: &str) -> bool {
    let (mut has_variable, mut has_operator, mut after_operand, mut after_line) =
        (false, false, false, false);
    for token in Tokens::of(text.trim_end_matches(['.', ';', ',']), Dialect::Form) {
        match token.kind {
            Kind::Newline => {
                after_line = true;
                continue;
            }
            _ if after_operand
                && (token.kind == Kind::Number || after_line && token.starts_operand()) =>
            {
                return false;
            }
            Kind::Quoted => return false,
            Kind::Open if token.text == "[" => return false,
            Kind::Symbol if is_among(token.text, ", ; | & :") => return false,
            Kind::Word => {
                has_variable = true;
                has_operator |= after_operand && token.text.len() > 1;
            }
            Kind::Symbol | Kind::Number => has_operator = true,
            _ => {}
        }
        after_operand =
            token.ends_operand() || token.text.starts_with(|first| lowered(first).is_some());
        after_line = false;
    }
    has_variable && (has_operator || text.trim().chars().count() == 2) && !has_call_or_title(text)
}

/// Is there a word too long to be two variables, before a bracket or the end of a line?
fn has_call_or_title(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    while let Some(token) = tokens.next() {
        let is_name = token.kind == Kind::Word
            && token
                .text
                .chars()
                .filter(|letter| letter.is_alphabetic())
                .count()
                > 2;
        if is_name && !is_among(token.text, IRRATIONAL) && tokens.rest.starts_with(['(', '[', '\n'])
        {
            return true;
        }
    }
    false
}

pub(super) fn read(text: &str, reader: &mut Reader) -> Result<Matrix, Error> {
    let text = text.trim_start().trim_end_matches(['.', ';', ',']);
    for token in Tokens::new(text) {
        let name = token.text.to_lowercase();
        if token.kind == Kind::Ellipsis {
            return Err(reader.truncated(token.text));
        }
        if name.len() > 2 && (is_among(&name, IRRATIONAL) || is_among(&name, NOT_FINITE))
            || name == "π"
        {
            return Err(reader.no_number(token.text, not_a_number(token.text)));
        }
    }
    let (polynomial, met) = polynomial(text, reader)?;
    let not_a_form = |term: &str| {
        reader.error(
            text,
            format!("this is not a quadratic form: it has {term}. Write a square as x^2"),
        )
    };
    let linear = polynomial.terms().filter_map(|term| match term {
        (&[only], _) => Some(met[only as usize]),
        _ => None,
    });
    if let Some(linear) = linear.min() {
        return Err(not_a_form(&format!("a linear term in {}", name(linear))));
    }
    if !polynomial.constant.is_zero() || met.is_empty() {
        return Err(not_a_form("a constant term"));
    }
    let named = met.iter().copied().collect();
    let variables = fill_gaps(&named).map_err(|cause| reader.error(text, cause))?;
    let mut matrix = Matrix::zeros(variables.len());
    let position = |number: u32| variables.partition_point(|&other| other < met[number as usize]);
    for (monomial, value) in polynomial.terms() {
        let (row, column) = (position(monomial[0]), position(monomial[1]));
        let share = Rational::from(if row == column { 1 } else { 2 });
        matrix.set(row, column, value / share);
    }
    let names = match variables[..] {
        [first, _, _, _, _, .., last] if is_one_family(&named) => {
            format!("{} to {}", name(first), name(last))
        }
        _ => variables
            .iter()
            .copied()
            .map(name)
            .collect::<Vec<_>>()
            .join(", "),
    };
    reader.note(&format!(
        "This is the matrix of a quadratic form, with the variables in the order {names}."
    ));
    if let Some(&absent) = variables.iter().find(|variable| !named.contains(variable)) {
        reader.note(&format!(
            "A variable that does not occur, such as {}, has a row of zeros.",
            name(absent)
        ));
    }
    Ok(matrix)
}

/// The polynomial, and its variables in the order of their numbers.
fn polynomial(text: &str, reader: &mut Reader) -> Result<(Polynomial, Vec<Variable>), Error> {
    let tokens = Tokens::of(text, Dialect::Form).listed();
    let (mut numbers, mut met) = (BTreeMap::new(), Vec::new());
    let mut number = |word: Token| {
        let variable = variable(word.text).ok_or("this index is too large")?;
        Ok(vec![*numbers.entry(variable).or_insert_with(|| {
            met.push(variable);
            met.len() as u32 - 1
        })])
    };
    let polynomial = Parser::new(
        Cursor::new(&tokens),
        Dialect::Form,
        Quadratics(&mut number),
        &mut reader.precision,
        &mut reader.budget,
    )
    .whole(Parser::sum);
    let polynomial = polynomial.map_err(|(place, cause)| reader.error(place, cause))?;
    Ok((polynomial, met))
}

fn variable(word: &str) -> Option<Variable> {
    let index: String = word.chars().filter_map(digit).collect();
    let index = (!index.is_empty()).then(|| index.parse()).transpose();
    word.chars().next().zip(index.ok())
}

fn name((letter, index): Variable) -> String {
    index.map_or(letter.to_string(), |index| format!("{letter}{index}"))
}

fn is_one_family(named: &BTreeSet<Variable>) -> bool {
    named
        .first()
        .zip(named.last())
        .is_some_and(|(first, last)| first.0 == last.0 && first.1.is_some())
}

/// In `x1^2 + x3^2`, the index is the row, so x2 counts too.
fn fill_gaps(named: &BTreeSet<Variable>) -> Result<Vec<Variable>, Cause> {
    if let (Some(&(letter, Some(first))), Some(&(_, Some(last)))) = (named.first(), named.last())
        && is_one_family(named)
    {
        check_order(((last - first.min(1)) as usize).saturating_add(1))?;
        return Ok((first.min(1)..=last)
            .map(|index| (letter, Some(index)))
            .collect());
    }
    check_order(named.len())?;
    Ok(named.iter().copied().collect())
}

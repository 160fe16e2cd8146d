//! The variables of a written problem, and its polynomials: `4y^2`, `2xy`, `(x - 1)²/3`.

use std::collections::HashSet;

use super::builder::Builder;
use crate::Error;
use crate::base::problem::Quadratic;
use crate::input::expression::names::{pieces, without_markup};
use crate::input::expression::token::{Dialect, Kind, Token};
use crate::input::expression::words::{GREEK, is_among};
use crate::input::expression::{Cursor, Parser, Quadratics};
use crate::input::limits::Budget;
use crate::input::{Precision, quoted};

pub(super) const INFINITY: &[&str] = &["inf", "infinity", "∞", "infty"];
const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "exp", "log", "ln", "sqrt", "abs", "norm", "sum", "min", "max",
];

pub(super) struct Scope<'b, 'a> {
    pub builder: &'b mut Builder<'a>,
    /// The one-letter names that stand alone somewhere. They tell `xy` from `price`.
    letters: HashSet<String>,
    /// In LaTeX, letters side by side are always a product.
    is_latex: bool,
    budget: Budget,
}

impl<'b, 'a> Scope<'b, 'a> {
    pub(super) fn new(text: &str, tokens: &[Token], builder: &'b mut Builder<'a>) -> Self {
        let names = tokens
            .iter()
            .filter(|token| token.kind == Kind::Word)
            .map(|token| pieces(token.text));
        Self {
            builder,
            letters: names.filter(|pieces| pieces.len() == 1).flatten().collect(),
            is_latex: tokens.iter().any(|token| token.text.starts_with('\\')),
            budget: Budget::new(text.len()),
        }
    }

    pub(super) fn sum(&mut self, cursor: &mut Cursor) -> Result<Quadratic, Error> {
        let (mut budget, mut precision) = (self.budget.clone(), Precision::default());
        let mut variables = |word| self.indices(word).map_err(|error| error.cause().to_owned());
        let algebra = Quadratics(&mut variables);
        let mut parser = Parser::new(
            *cursor,
            Dialect::Problem,
            algebra,
            &mut precision,
            &mut budget,
        );
        let sum = parser.sum();
        let taken = cursor.rest.len() - parser.cursor.rest.len();
        let sum = sum.map_err(|(place, cause)| self.builder.error(place, cause))?;
        cursor.skip(taken);
        self.budget = budget;
        let mut function = Quadratic::default();
        for (monomial, value) in sum.terms() {
            let index = |at: usize| monomial.get(at).map_or(0, |&index| index as usize);
            function.add_term(index(0), index(1), value.clone());
        }
        Ok(function)
    }

    /// The index of the variable with this name, or of those that it runs together.
    pub(super) fn indices(&mut self, token: Token) -> Result<Vec<u32>, Error> {
        let names = self
            .names(token)
            .map_err(|cause| self.builder.error(token.text, cause))?;
        let index = |name: &String| Ok(self.builder.index(name, token.text)? as u32);
        names.iter().map(index).collect()
    }

    fn names(&mut self, token: Token) -> Result<Vec<String>, String> {
        if token.is_word(FUNCTIONS) {
            return Err(format!("the function {} is not supported", token.text));
        }
        if token.is_word(INFINITY) {
            return Err("infinity can only stand alone on one side of a bound".into());
        }
        if let Some(command) = token.text.strip_prefix('\\') {
            let letter = command.split('_').next().unwrap_or(command);
            if !is_among(letter, GREEK) {
                return Err(format!(
                    "\\{letter} is not supported: write out each term and each constraint"
                ));
            }
            return Ok(vec![without_markup(token.text)]);
        }
        let names = pieces(token.text);
        if self.is_latex && names.len() == 2 {
            return Ok(names);
        }
        let known = names
            .iter()
            .filter(|name| self.letters.contains(*name))
            .count();
        let indexed = names
            .iter()
            .all(|name| name.ends_with(|last: char| last.is_ascii_digit()));
        if let ([first, second], false) = (&names[..], indexed || known == 2) {
            let (word, product) = (quoted(token.text), format!("{first} times {second}"));
            self.builder.note(match known {
                0 => format!("{word} was read as one variable, and not as {product}."),
                _ => format!("{word} was read as {product}."),
            });
        }
        let is_product = indexed || known == names.len() || (names.len(), known) == (2, 1);
        Ok(if is_product && !names.is_empty() {
            names
        } else {
            vec![without_markup(token.text)]
        })
    }
}

//! An inequality or a potential: a polynomial that is a quadratic form in some of its letters, or in their squares.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use serde::Serialize;

use super::{Session, Triangle};
use crate::base::exact::position;
use crate::base::polynomial::Polynomial;
use crate::base::symbolic::{Expression, MAX_SYMBOLIC_ORDER};
use crate::input::expression::names::pieces;
use crate::input::expression::spelling::{key, natural_order};
use crate::input::expression::token::{Dialect, Kind, Token, Tokens, is_among, lowered};
use crate::input::expression::words::is_function;
use crate::input::expression::{Atoms, MAX_DEGREE};
use crate::{Error, Rational};

/// The most terms that the search for the variables looks at.
const SEARCH_STEPS: usize = 20_000_000;
const MIXED_FIELDS: &str = "only a field times its own adjoint, H†H, is read. For two fields, write |H1†H2| as \
    r |H1| |H2|, and minimize over r from 0 to 1 by hand";
const NO_FORM: &str = "this polynomial is neither a quadratic form nor a quadratic form in the squares of its \
    variables, and only those are a question of copositivity. Every term must have degree 2, or degree 4 with even powers";

/// The polynomial or inequality that a matrix stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct WrittenForm {
    /// The variable of each row.
    pub variables: Vec<String>,
    /// Is the form one in their squares? Then they may have any sign. Otherwise they are not negative.
    pub squares: bool,
    /// Was it an inequality? The form is then its larger side less its smaller one.
    pub inequality: bool,
    /// Was that inequality strict?
    pub strict: bool,
}

impl<'a> Session<'a> {
    pub(super) fn polynomial(&mut self, text: &'a str) -> Result<Triangle, Error> {
        let text = text.trim().trim_end_matches(['.', ';', ',']);
        let tokens = Tokens::of(text, Dialect::Formula).listed();
        if let Some(mark) = tokens.iter().find(|token| token.kind == Kind::Ellipsis) {
            return Err(self.reader.truncated(mark.text));
        }
        let tokens = without_daggers(&tokens).map_err(|dagger| {
            self.has_formula = true;
            self.reader.error(dagger, MIXED_FIELDS)
        })?;
        self.scope.names.survey(&tokens);
        self.scope.names.splits_words = !has_long_names(&tokens);
        let (formula, relation) = self.difference(&tokens)?;
        let refuse = |cause: String| self.reader.error(text, cause);
        let mut atoms = Atoms::new(MAX_DEGREE);
        let polynomial = atoms.expand(&formula).map_err(refuse)?;
        if polynomial.length() > 0 && !formula.has_name() {
            return Ok(Triangle {
                order: 1,
                entries: vec![formula],
            });
        }
        let (variables, power) = Letters::new(&polynomial, &atoms, self)
            .variables(&self.symbols.variables)
            .map_err(refuse)?;
        let order = variables.len();
        if order > MAX_SYMBOLIC_ORDER {
            return Err(refuse(format!(
                "there are too many variables: the limit is {MAX_SYMBOLIC_ORDER}"
            )));
        }
        let mut rows = vec![None; atoms.all().len()];
        variables
            .iter()
            .enumerate()
            .for_each(|(row, &atom)| rows[atom as usize] = Some(row));
        let mut entries = vec![Polynomial::default(); position(order, 0)];
        for (monomial, coefficient) in polynomial.terms() {
            let (own, rest): (Vec<u32>, Vec<u32>) = monomial
                .iter()
                .partition(|&&atom| rows[atom as usize].is_some());
            let [row, column] =
                [own[0], own[power]].map(|atom| rows[atom as usize].unwrap_or_default());
            entries[position(row, column)].add_term(
                rest,
                coefficient / Rational::from(if row == column { 1 } else { 2 }),
            );
        }
        let form = WrittenForm {
            variables: variables
                .iter()
                .map(|&atom| name(&atoms, atom).into())
                .collect(),
            squares: power == 2,
            inequality: relation.is_some(),
            strict: relation.is_some_and(Token::is_strict),
        };
        let of = if form.squares {
            "the squares of"
        } else {
            "the variables"
        };
        self.reader.note(&format!(
            "This is the matrix of a quadratic form in {of} {}.",
            form.variables.join(", ")
        ));
        self.form = Some(form);
        Ok(Triangle {
            order,
            entries: entries.iter().map(|entry| atoms.formula(entry)).collect(),
        })
    }

    /// The formula, or the larger side of an inequality less its smaller one.
    fn difference(
        &mut self,
        tokens: &[Token<'a>],
    ) -> Result<(Expression, Option<Token<'a>>), Error> {
        let Some(at) = tokens.iter().position(|token| {
            matches!(
                token.kind,
                Kind::Relation(Ordering::Less | Ordering::Greater)
            )
        }) else {
            return Ok((self.formula(tokens)?, None));
        };
        let (left, sign, right) = (&tokens[..at], tokens[at], &tokens[at + 1..]);
        if left.is_empty() || right.is_empty() {
            return Err(self.reader.error(sign.text, "this inequality lacks a side"));
        }
        let difference = self.formula(left)?.minus(self.formula(right)?);
        Ok((
            if sign.kind == Kind::Relation(Ordering::Less) {
                difference.negated()
            } else {
                difference
            },
            Some(sign),
        ))
    }
}

/// A text that writes its products or powers as code does, or puts a blank after a word, has names of several letters.
fn has_long_names(tokens: &[Token]) -> bool {
    let is_name = |token: Token| token.kind == Kind::Word && !is_function(token.text);
    let names_factor = tokens.windows(2).any(|pair| {
        let is_apart = pair[1].kind == Kind::Word
            && pair[1].spaced
            && pieces(pair[0].text).len() > 1
            && !pair[0].text.contains('_');
        // Such as `lH|H|^4` or `λH (H†H)²`.
        let is_coupling = pair[0].text.starts_with(char::is_lowercase)
            && pair[0].text.chars().nth(1).is_some_and(char::is_uppercase)
            && (pair[1].is('|') || pair[1].is('(') && pair[1].spaced);
        is_name(pair[0]) && (matches!(pair[1].text, "*" | "**") || is_apart || is_coupling)
    });
    // In `3*x^2 + 2*xy` only numbers have the sign. In `lam/2*x^2` a name has it too.
    let multiplies_names = |(at, sign): (usize, &Token)| {
        let before = tokens[..at].iter().rev().take(3);
        sign.text == "*"
            && before
                .take_while(|token| !token.is('+') && !token.is('-'))
                .any(|token| is_name(*token) || token.kind == Kind::Close)
    };
    names_factor || tokens.iter().enumerate().any(multiplies_names)
}

/// Writes each H†H as HH, since only the size of a field matters there.
fn without_daggers<'a>(mut tokens: &[Token<'a>]) -> Result<Vec<Token<'a>>, &'a str> {
    let is_dagger = |token: &Token| is_among(token.text, "† \\dagger \\dag");
    let mut plain = Vec::new();
    while let Some(at) = tokens.iter().position(is_dagger) {
        let (mut before, mut after) = (&tokens[..at], &tokens[at + 1..]);
        if let ([start @ .., open], [close, rest @ ..]) = (before, after)
            && open.is('{')
            && close.is('}')
        {
            (before, after) = (start, rest);
        }
        if let [start @ .., raise] = before
            && raise.is('^')
        {
            before = start;
        }
        let (Some((field, start)), [again, rest @ ..]) = (before.split_last(), after) else {
            return Err(tokens[at].text);
        };
        let is_raised = rest.first().is_some_and(|next| {
            next.is('^') || next.text.starts_with(|mark| lowered(mark).is_some())
        });
        if field.kind != Kind::Word || key(field.text) != key(again.text) || is_raised {
            return Err(tokens[at].text);
        }
        plain.extend(start);
        plain.extend([*field, *again]);
        tokens = rest;
    }
    plain.extend(tokens);
    Ok(plain)
}

fn name(atoms: &Atoms, atom: u32) -> &str {
    match &atoms.all()[atom as usize] {
        Expression::Name(name) => name,
        _ => "",
    }
}

/// The search for the variables among the letters of a polynomial.
struct Letters<'p> {
    atoms: &'p Atoms,
    terms: Vec<&'p [u32]>,
    /// Is the atom a name that may be a variable? One that is set, or stands inside a function, is a parameter.
    is_free: Vec<bool>,
    steps: usize,
}

impl<'p> Letters<'p> {
    fn new(polynomial: &'p Polynomial, atoms: &'p Atoms, session: &Session) -> Self {
        let mut fixed: BTreeSet<String> =
            session.symbols.set.keys().map(|name| key(name)).collect();
        let inner = atoms.all().iter().flat_map(Expression::operands);
        for formula in inner.chain(session.scope.domain.keys().map(|(operand, _)| operand)) {
            formula.walk(&mut |part| {
                if let Expression::Name(name) = part {
                    fixed.insert(key(name));
                }
            });
        }
        let is_free = |atom: &Expression| matches!(atom, Expression::Name(name) if !fixed.contains(&key(name)));
        Self {
            atoms,
            terms: polynomial.terms().map(|(monomial, _)| monomial).collect(),
            is_free: atoms.all().iter().map(is_free).collect(),
            steps: 0,
        }
    }

    /// The variables in their order, and 1 for a form in them or 2 for one in their squares.
    fn variables(&mut self, given: &[String]) -> Result<(Vec<u32>, usize), String> {
        let free: Vec<u32> = (0..)
            .zip(&self.is_free)
            .filter(|(_, is_free)| **is_free)
            .map(|(atom, _)| atom)
            .collect();
        if !given.is_empty() {
            let find = |wanted: &String| {
                let found = free
                    .iter()
                    .copied()
                    .find(|&atom| key(name(self.atoms, atom)) == key(wanted));
                found.ok_or(format!("{} cannot be a variable: it does not occur, has a value, or stands inside a function", crate::input::quoted(wanted)))
            };
            let variables: Vec<u32> = given.iter().map(find).collect::<Result<_, _>>()?;
            if BTreeSet::from_iter(&variables).len() < variables.len() {
                return Err("a variable is named twice".into());
            }
            return Ok((variables.clone(), self.power(&variables).ok_or(NO_FORM)?));
        }
        let mut readings = Vec::new();
        if !free.is_empty() && self.power(&free) == Some(1) {
            readings.push((free.clone(), 1));
        } else {
            let start: Vec<_> = self
                .is_free
                .iter()
                .map(|&is_free| (!is_free).then_some(false))
                .collect();
            self.search(start.clone(), 1, &mut readings);
            self.search(start, 2, &mut readings);
        }
        for (variables, _) in &mut readings {
            variables.sort_by_cached_key(|&atom| natural_order(name(self.atoms, atom)));
        }
        let list = |variables: &[u32]| {
            variables
                .iter()
                .map(|&atom| name(self.atoms, atom))
                .collect::<Vec<_>>()
                .join(",")
        };
        match &readings[..] {
            _ if self.steps > SEARCH_STEPS => {
                Err("the variables were not found in time: name them with --variables".into())
            }
            [] => Err(NO_FORM.into()),
            [(variables, _)] if variables.is_empty() => Err(NO_FORM.into()),
            [(variables, 2)] if self.has_mass(variables, &free) => Err(format!(
                "this is a quadratic form in the squares of {0}, but one of them has no fourth power. If it is a mass, \
                 leave its term out, since only the quartic part decides. Otherwise give --variables {0}",
                list(variables)
            )),
            [only] => Ok(only.clone()),
            [first, second, ..] => Err(format!(
                "the variables could be {} or {}: name them with --variables",
                list(&first.0),
                list(&second.0)
            )),
        }
    }

    /// In `-mu^2 h^2 + l h^4`, mu only looks like a variable.
    fn has_mass(&self, variables: &[u32], free: &[u32]) -> bool {
        variables.iter().any(|&atom| {
            let has_fourth_power = self
                .terms
                .iter()
                .any(|term| term.iter().filter(|&&other| other == atom).count() == 4);
            !has_fourth_power
                && (variables.len() < free.len()
                    || key(name(self.atoms, atom)).starts_with(['m', 'M', 'μ']))
        })
    }

    /// In which power of these variables is every term of degree 2?
    fn power(&self, variables: &[u32]) -> Option<usize> {
        let mut is_variable = vec![false; self.is_free.len()];
        variables
            .iter()
            .for_each(|&atom| is_variable[atom as usize] = true);
        [1, 2].into_iter().find(|&power| {
            self.terms.iter().all(|term| {
                let own: Vec<u32> = term
                    .iter()
                    .copied()
                    .filter(|&atom| is_variable[atom as usize])
                    .collect();
                own.len() == 2 * power && own.chunks(power).all(|run| run[0] == run[power - 1])
            })
        })
    }

    /// Completes a choice of which atoms are variables, in up to two ways.
    fn search(
        &mut self,
        start: Vec<Option<bool>>,
        power: usize,
        readings: &mut Vec<(Vec<u32>, usize)>,
    ) {
        let mut open = vec![start];
        while let Some(mut choice) = open.pop() {
            if readings.len() > 1 || self.steps > SEARCH_STEPS {
                return;
            }
            if !self.propagate(&mut choice, power) {
                continue;
            }
            match self
                .terms
                .iter()
                .copied()
                .flatten()
                .find(|&&atom| choice[atom as usize].is_none())
            {
                Some(&atom) => open.extend([false, true].map(|is_variable| {
                    choice[atom as usize] = Some(is_variable);
                    choice.clone()
                })),
                None => readings.push((
                    (0..)
                        .zip(choice)
                        .filter(|pair| pair.1 == Some(true))
                        .map(|pair| pair.0)
                        .collect(),
                    power,
                )),
            }
        }
    }

    /// Makes the choices that one term forces. False if a term cannot reach its degree.
    fn propagate(&mut self, choice: &mut [Option<bool>], power: usize) -> bool {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            self.steps += self.terms.len() + choice.len();
            for term in &self.terms {
                let count = |wanted| {
                    term.iter()
                        .filter(|&&atom| choice[atom as usize] == wanted)
                        .count()
                };
                let (sure, unsure) = (count(Some(true)), count(None));
                if sure > 2 * power || sure + unsure < 2 * power {
                    return false;
                }
                for run in term.chunk_by(|left, right| left == right) {
                    let (is_uneven, chosen) =
                        (run.len() % power != 0, &mut choice[run[0] as usize]);
                    match *chosen {
                        Some(true) if is_uneven => return false,
                        None if is_uneven || sure + run.len() > 2 * power => *chosen = Some(false),
                        None if sure + unsure - run.len() < 2 * power => *chosen = Some(true),
                        _ => continue,
                    }
                    has_changed = true;
                }
            }
        }
        true
    }
}

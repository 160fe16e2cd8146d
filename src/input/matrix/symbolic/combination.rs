//! Sums and multiples of matrices, such as `[1 -2; -2 1] + t*ones(2)`.

use super::{Session, Triangle};
use crate::Error;
use crate::base::exact::triangle;
use crate::base::symbolic::{Expression, MAX_SYMBOLIC_ORDER};
use crate::input::matrix::list::starts_list;
use crate::input::matrix::reader::{offset, span};
use crate::input::matrix::token::{Dialect, Kind, Token, Tokens, braced, is_among};
use crate::input::matrix::words::base_name;
use crate::input::read_count;

const IDENTITIES: &str = "eye identity IdentityMatrix identity_matrix";
/// What one part of a formula costs in the budget, which counts digits.
const PART_COST: usize = 40;

/// The slices of `text` that are matrices.
pub(super) fn matrices(text: &str) -> Vec<&str> {
    let (mut tokens, mut found) = (Tokens::new(text), Vec::new());
    loop {
        let is_list = tokens
            .peek()
            .is_some_and(|next| next.text != "(" && next.text != "<")
            && starts_list(tokens.clone());
        let Some(first) = tokens.next() else {
            return found;
        };
        let mut ahead = tokens.clone();
        let is_built = first.kind == Kind::Word && (is_list || is_filled(first.text));
        let last = match first.text {
            "\\begin"
                if braced(ahead.rest)
                    .is_some_and(|name| name.contains("matrix") || name == "array") =>
            {
                ahead
                    .find(|token| token.text == "\\end")
                    .and_then(|_| group_end(&mut ahead, 0))
            }
            _ if is_built && ahead.rest.starts_with(['(', '[']) => group_end(&mut ahead, 0),
            _ if is_list && first.kind == Kind::Open => match group_end(&mut ahead, 1) {
                Some(last) => Some(last).filter(|last| has_rows(span(text, first.text, last.text))),
                None => return found,
            },
            _ => None,
        };
        if let Some(last) = last {
            found.push(span(text, first.text, last.text));
            tokens = ahead;
        }
    }
}

fn is_filled(word: &str) -> bool {
    is_among(base_name(word), IDENTITIES) || base_name(word) == "ones"
}

/// The bracket that closes the last of `depth` open ones, or else the next group.
fn group_end<'a>(tokens: &mut Tokens<'a>, mut depth: isize) -> Option<Token<'a>> {
    tokens.find(|token| {
        depth += token.nesting();
        depth <= 0
    })
}

/// Brackets around a sum or an index have no rows.
fn has_rows(list: &str) -> bool {
    let is_nested = list[1..].trim_start().starts_with(&list[..1]) && list.contains(',');
    is_nested || list.starts_with('[') && list.contains([';', '\n'])
}

impl<'a> Session<'a> {
    pub(super) fn combination(
        &mut self,
        text: &'a str,
        matrices: Vec<&'a str>,
    ) -> Result<Triangle, Error> {
        let (mut tokens, mut start) = (Vec::new(), 0);
        let between = |text| Tokens::of(text, Dialect::Formula).listed();
        for &matrix in &matrices {
            tokens.extend(between(&text[start..offset(text, matrix)]));
            tokens.push(Token {
                kind: Kind::Word,
                text: matrix,
                spaced: true,
                starts_line: false,
            });
            start = offset(text, matrix) + matrix.len();
        }
        tokens.extend(between(
            text[start..].trim_end_matches(['.', ';', ',', ' ', '$']),
        ));
        self.scope.names.survey(&between(text));
        let factor = self.reader.factor.take().unwrap_or(crate::Rational::ONE);
        self.scope.matrices = matrices;
        let formula = self.formula(&tokens);
        let matrices = std::mem::take(&mut self.scope.matrices);
        // Code around a matrix is more likely than a sum that is written wrongly.
        self.has_formula = formula.is_err() && matrices.len() > 1;
        let terms = linear_terms(&formula?.times(factor.into())).ok_or_else(|| {
            self.has_formula = matrices.len() > 1;
            self.reader.error(
                text.trim_start(),
                "matrices can only be added to each other, and multiplied by numbers",
            )
        })?;
        self.has_formula = true;
        let mut total: Option<Triangle> = None;
        for (coefficient, number) in terms {
            let (place, mut parts) = (matrices[number], 0);
            let term = self.term(place)?;
            coefficient.walk(&mut |_| parts += 1);
            let cost = term
                .entries
                .len()
                .saturating_mul(parts * PART_COST + coefficient.longest_number() / 3);
            self.reader
                .budget
                .spend(cost)
                .map_err(|cause| self.reader.error(place, cause))?;
            let total = total.get_or_insert_with(|| Triangle {
                order: term.order,
                entries: vec![0.into(); term.entries.len()],
            });
            if total.order != term.order {
                return Err(self.reader.error(
                    place,
                    format!(
                        "this matrix has order {}, and the first has {}",
                        term.order, total.order
                    ),
                ));
            }
            for (sum, entry) in total.entries.iter_mut().zip(term.entries) {
                let added = std::mem::replace(sum, 0.into()).plus(coefficient.clone().times(entry));
                *sum = added
                    .checked()
                    .map_err(|cause| self.reader.error(place, cause))?;
            }
        }
        total.ok_or_else(|| Error::new("there is no matrix here"))
    }

    fn term(&mut self, text: &'a str) -> Result<Triangle, Error> {
        let (name, sizes) = text.split_at(text.find(['(', '[']).unwrap_or(0));
        if !is_filled(name) {
            let reader = self
                .cut_matrix(text)
                .unwrap_or_else(|| Err(self.reader.error(text, "this is no matrix")))?;
            return self.entries(reader);
        }
        let sizes: Vec<_> = sizes
            .split(['(', ')', '[', ']', ',', ' '])
            .filter(|size| !size.is_empty())
            .map(read_count)
            .collect();
        let order = match sizes[..] {
            // NumPy's is a vector.
            [Some(order)] if !name.ends_with(".ones") => order,
            [Some(order), Some(columns)] if order == columns => order,
            _ => 0,
        };
        if !(1..=MAX_SYMBOLIC_ORDER).contains(&order) {
            return Err(self.reader.error(
                text,
                format!("this must be a square matrix of order 1 to {MAX_SYMBOLIC_ORDER}"),
            ));
        }
        let entry = |(row, column)| i64::from(row == column || base_name(name) == "ones").into();
        Ok(Triangle {
            order,
            entries: triangle(order).map(entry).collect(),
        })
    }
}

/// The coefficient and the number of each matrix, if the formula is a linear combination of them.
fn linear_terms(formula: &Expression) -> Option<Vec<(Expression, usize)>> {
    let has_matrix = |formula: &Expression| {
        let mut found = false;
        formula.walk(&mut |part| {
            found |= matches!(part, Expression::Name(name) if name.starts_with('#'))
        });
        found
    };
    match formula {
        Expression::Name(name) => Some(vec![(1.into(), name.strip_prefix('#')?.parse().ok()?)]),
        Expression::Sum(terms) => Some(
            terms
                .iter()
                .map(linear_terms)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        Expression::Product(factors) => {
            let (matrices, scalars): (Vec<_>, Vec<_>) =
                factors.iter().cloned().partition(has_matrix);
            let scale = scalars.into_iter().fold(1.into(), Expression::times);
            let terms = linear_terms(<&[_; 1]>::try_from(&matrices[..]).ok()?.first()?)?;
            Some(
                terms
                    .into_iter()
                    .map(|(coefficient, number)| (scale.clone().times(coefficient), number))
                    .collect(),
            )
        }
        _ => None,
    }
}

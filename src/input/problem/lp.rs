//! The LP file format, as CPLEX, Gurobi and SCIP write it.

use super::builder::{Builder, Relation};
use super::lp_sections::{Section, heading, tokens};
use super::token::{Cursor, INFINITY, Kind, MAXIMIZE, MINIMIZE};
use crate::base::problem::Quadratic;
use crate::input::quoted;
use crate::{Error, Rational};

/// The format's stand-in for infinity: bounds and right-hand sides of this size or more.
const HUGE: f64 = 1e20;

/// A bound or a right-hand side.
enum Side {
    Finite(Rational),
    Infinite { negative: bool },
}

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(), Error> {
    builder.default_lower = Some(Rational::ZERO);
    builder.note(
        "The text was read as an LP file, in which a variable is at least 0 unless Bounds says otherwise.".into(),
    );
    let tokens = tokens(text);
    let mut starts = (1..tokens.len())
        .filter_map(|start| Some((start, heading(&tokens[start..])?)))
        .peekable();
    let mut next_start = || {
        (
            starts.next(),
            starts.peek().map_or(tokens.len(), |next| next.0),
        )
    };
    let (mut section, mut end) = next_start();
    objective(
        Cursor::new(&tokens[..section.map_or(tokens.len(), |first| first.0)]),
        builder,
    )?;
    let mut binaries = Vec::new();
    while let Some((start, (kind, length))) = section {
        let mut cursor = Cursor::new(&tokens[start..end]);
        cursor.skip(length);
        cursor.eat(':');
        if kind == Section::End {
            if let Some(extra) = tokens.get(start + 1) {
                return Err(builder.error(extra.text, "this stands after End"));
            }
            binaries
                .into_iter()
                .for_each(|index| builder.make_binary(index));
            return Ok(());
        }
        while cursor.peek().kind != Kind::End {
            match kind {
                Section::Constraints => constraint(&mut cursor, builder)?,
                Section::Bounds => bound(&mut cursor, builder)?,
                Section::Binaries => binaries.push(variable(&mut cursor, builder)?),
                Section::Integers => variable(&mut cursor, builder)
                    .map(|index| builder.variable(index).integer = true)?,
                Section::Cuts | Section::End => cursor.skip(usize::MAX),
                Section::Unsupported(what) => {
                    return Err(
                        builder.error(tokens[start].text, format!("{what} are not supported"))
                    );
                }
            }
        }
        (section, end) = next_start();
    }
    let cause =
        "this LP file has no End line, so it may have been cut off. If it is whole, add one";
    Err(builder.error(&text[text.trim_end().len()..], cause))
}

fn objective(mut cursor: Cursor, builder: &mut Builder) -> Result<(), Error> {
    let sense = cursor.take();
    if !sense.is_word(MINIMIZE) && !sense.is_word(MAXIMIZE) {
        return Err(builder.error(sense.text, sense.expected("Minimize or Maximize")));
    }
    if cursor.peek().is_word(&["multi"]) && cursor.ahead(1).is('-') {
        return Err(builder.error(cursor.peek().text, "multiple objectives are not supported"));
    }
    cursor.eat(':');
    cursor.label();
    let function = sum(&mut cursor, builder, true)?;
    if cursor.peek().kind != Kind::End {
        return Err(builder.error(
            cursor.peek().text,
            cursor.peek().expected("+, - or Subject To"),
        ));
    }
    builder.check_range(&function, sense.text)?;
    (builder.problem.objective, builder.problem.maximize) = (function, sense.is_word(MAXIMIZE));
    Ok(())
}

fn constraint(cursor: &mut Cursor, builder: &mut Builder) -> Result<(), Error> {
    let (place, name) = (cursor.peek().text, cursor.label());
    let mut sides = Vec::from_iter(leading_side(cursor, builder)?);
    let function = sum(cursor, builder, false)?;
    if sides.is_empty() || matches!(cursor.peek().kind, Kind::Relation(_)) {
        sides.push((relation(cursor, builder)?, side(cursor, builder)?));
    }
    let next = cursor.peek();
    if next.is('→') || (next.text == "<" && cursor.ahead(1).is('→')) {
        return Err(builder.error(next.text, "indicator constraints are not supported"));
    }
    if !next.starts_line && !cursor.ahead(1).is(':') {
        return Err(builder.error(
            next.text,
            "in an LP file, the right-hand side is one number: move this to the left",
        ));
    }
    for (relation, side) in sides {
        if let Some(value) = finite(side, relation, builder, place)? {
            builder.constrain(
                name,
                function.clone().minus(&Quadratic::term(0, 0, value)),
                relation,
                place,
            )?;
        }
    }
    Ok(())
}

fn bound(cursor: &mut Cursor, builder: &mut Builder) -> Result<(), Error> {
    let place = cursor.peek().text;
    let mut sides = Vec::from_iter(leading_side(cursor, builder)?);
    let index = variable(cursor, builder)?;
    if sides.is_empty() && cursor.peek().is_word(&["free"]) {
        cursor.skip(1);
        (builder.variable(index).lower, builder.variable(index).upper) = (None, None);
    } else if sides.is_empty() || matches!(cursor.peek().kind, Kind::Relation(_)) {
        sides.push((relation(cursor, builder)?, side(cursor, builder)?));
    }
    let alone = sides.len() == 1;
    for (relation, side) in sides {
        let value = finite(side, relation, builder, place)?;
        builder.check_range(
            &Quadratic::term(0, 0, value.clone().unwrap_or_default()),
            place,
        )?;
        let variable = builder.variable(index);
        let crosses = value.as_ref().is_some_and(Rational::is_negative)
            && variable.lower == Some(Rational::ZERO);
        match relation {
            Relation::AtLeast => variable.lower = value,
            Relation::AtMost => variable.upper = value,
            Relation::Equal => (variable.lower, variable.upper) = (value.clone(), value),
        }
        if alone && crosses && relation == Relation::AtMost {
            let name = quoted(&variable.name);
            builder.note(format!(
                "The negative upper bound of {name} does not remove its lower bound 0."
            ));
        }
    }
    Ok(())
}

/// `None` for an infinite side that always holds.
fn finite(
    side: Side,
    relation: Relation,
    builder: &Builder,
    place: &str,
) -> Result<Option<Rational>, Error> {
    match (side, relation) {
        (Side::Finite(value), _) => Ok(Some(value)),
        (Side::Infinite { negative: true }, Relation::AtLeast) => Ok(None),
        (Side::Infinite { negative: false }, Relation::AtMost) => Ok(None),
        _ => Err(builder.error(
            place,
            "no number satisfies this, since 1e20 and more count as infinite",
        )),
    }
}

/// The `2 <=` of `2 <= x`, turned round.
fn leading_side(
    cursor: &mut Cursor,
    builder: &mut Builder,
) -> Result<Option<(Relation, Side)>, Error> {
    let mut ahead = *cursor;
    ahead.signs();
    let is_side = ahead.peek().kind == Kind::Number || ahead.peek().is_word(INFINITY);
    if !is_side || !matches!(ahead.ahead(1).kind, Kind::Relation(_)) {
        return Ok(None);
    }
    let side = side(cursor, builder)?;
    Ok(Some((relation(cursor, builder)?.reversed(), side)))
}

fn side(cursor: &mut Cursor, builder: &mut Builder) -> Result<Side, Error> {
    let negative = cursor.signs().unwrap_or(false);
    let token = cursor.take();
    if token.is_word(INFINITY) {
        return Ok(Side::Infinite { negative });
    }
    if token.kind != Kind::Number {
        return Err(builder.error(token.text, token.expected("a number")));
    }
    let value = builder.number(token.text)?;
    Ok(if value.to_f64() >= HUGE {
        Side::Infinite { negative }
    } else {
        Side::Finite(signed(value, negative))
    })
}

fn relation(cursor: &mut Cursor, builder: &Builder) -> Result<Relation, Error> {
    let token = cursor.take();
    match token.kind {
        Kind::Relation(relation) => Ok(relation),
        _ => Err(builder.error(token.text, token.expected("<=, >= or ="))),
    }
}

fn variable(cursor: &mut Cursor, builder: &mut Builder) -> Result<usize, Error> {
    let token = cursor.take();
    if token.kind != Kind::Name {
        return Err(builder.error(token.text, token.expected("a variable")));
    }
    builder.index(token.text, token.text)
}

fn signed(value: Rational, negative: bool) -> Rational {
    if negative { -value } else { value }
}

/// Linear terms, constants, and quadratic terms in brackets. It may be empty.
fn sum(cursor: &mut Cursor, builder: &mut Builder, is_objective: bool) -> Result<Quadratic, Error> {
    let mut total = Quadratic::default();
    let mut first = !matches!(cursor.peek().kind, Kind::End | Kind::Relation(_));
    // Some tools write no sign before a bracket.
    while let Some(negative) = cursor
        .signs()
        .or((first || cursor.peek().is('[')).then_some(false))
    {
        first = false;
        if cursor.eat('[') {
            total.add_scaled(
                &signed(Rational::ONE, negative),
                &bracket(cursor, builder, is_objective)?,
            );
            continue;
        }
        let written = cursor.peek().kind == Kind::Number;
        let coefficient = if written {
            builder.number(cursor.take().text)?
        } else {
            Rational::ONE
        };
        let is_constant = written && (cursor.peek().kind != Kind::Name || cursor.ahead(1).is(':'));
        let index = if is_constant {
            0
        } else {
            variable(cursor, builder)?
        };
        if ['^', '*', '²']
            .iter()
            .any(|&symbol| cursor.peek().is(symbol))
        {
            let cause = "in an LP file, products stand in [ ], and a coefficient has no *. For everyday notation, \
                         leave out End, Bounds, obj: and the \\ comments";
            return Err(builder.error(cursor.peek().text, cause));
        }
        total.add_term(0, index, signed(coefficient, negative));
    }
    Ok(total)
}

fn bracket(
    cursor: &mut Cursor,
    builder: &mut Builder,
    is_objective: bool,
) -> Result<Quadratic, Error> {
    let mut inside = Quadratic::default();
    let mut first = !cursor.peek().is(']');
    while let Some(negative) = cursor.signs().or(first.then_some(false)) {
        first = false;
        let coefficient = if cursor.peek().kind == Kind::Number {
            builder.number(cursor.take().text)?
        } else {
            Rational::ONE
        };
        let left = variable(cursor, builder)?;
        let operator = cursor.take();
        let right = match operator.kind {
            Kind::Symbol('*') => variable(cursor, builder)?,
            Kind::Symbol('²') => left,
            Kind::Symbol('^') if cursor.take().text.parse() == Ok(2.0) => left,
            Kind::Symbol('^') => {
                return Err(
                    builder.error(operator.text, "exponents other than 2 are not supported")
                );
            }
            _ => {
                return Err(builder.error(
                    operator.text,
                    operator.expected("^2 or * in a term inside [ ]"),
                ));
            }
        };
        if cursor.peek().is('*') || cursor.peek().is('^') {
            return Err(builder.error(
                cursor.peek().text,
                "terms of degree above 2 are not supported",
            ));
        }
        inside.add_term(left, right, signed(coefficient, negative));
    }
    let close = cursor.take();
    if !close.is(']') {
        return Err(builder.error(close.text, close.expected("+, - or ]")));
    }
    if !cursor.eat('/') {
        let cause =
            "the quadratic part of an objective is written [ … ] / 2, with doubled coefficients";
        return if is_objective {
            Err(builder.error(close.text, cause))
        } else {
            Ok(inside)
        };
    }
    let divisor = cursor.take();
    if divisor.text.parse() != Ok(2.0) {
        return Err(builder.error(divisor.text, divisor.expected("2")));
    }
    builder.product(
        &inside,
        &Quadratic::term(0, 0, Rational::ratio(1, 2)),
        close.text,
    )
}

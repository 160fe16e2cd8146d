//! A problem as a person writes it: an objective, and then constraints on lines of their own.

use std::cmp::Ordering;

use super::builder::{Builder, Relation};
use super::scope::{INFINITY, Scope};
use crate::base::problem::Quadratic;
use crate::input::expression::Cursor;
use crate::input::expression::token::{Dialect, Kind, Token, Tokens};
use crate::{Error, Rational};

const MINIMIZE: &[&str] = &["min", "minimize", "minimise", "minimum"];
const MAXIMIZE: &[&str] = &["max", "maximize", "maximise", "maximum"];
const BINARY: &[&str] = &["binary", "binaries", "bin", "boolean"];
const INTEGER: &[&str] = &["integer", "integers", "int", "ℤ", "mathbb{z}"];
const SEPARATORS: &[&str] = &["s.t.", "s.t", "st", "and", "where", "with"];
const FREE: &[&str] = &["free", "real", "ℝ", "mathbb{r}"];

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(), Error> {
    let mut tokens = Tokens::of(text, Dialect::Problem).listed();
    lower_subscript(&mut tokens);
    let mut scope = Scope::new(text, &tokens, builder);
    let mut statements = statements(&tokens)
        .into_iter()
        .filter(|statement| !statement.is_empty());
    let first = statements
        .next()
        .ok_or_else(|| Error::new("the input is empty: expected min or max, and an objective"))?;
    objective(Cursor::new(first), &mut scope)?;
    for statement in statements {
        // The items of a list such as `x, y >= 0` wait for the relation or the kind that ends it.
        let (mut waiting, mut declared) = (Vec::new(), None);
        let mut depth = 0;
        let is_comma = |token: &Token| {
            depth += token.nesting();
            depth == 0 && token.is(',')
        };
        let items: Vec<_> = statement
            .split(is_comma)
            .filter(|item| !item.is_empty())
            .collect();
        if shared_range(&items, &mut scope)? {
            continue;
        }
        for item in items {
            condition(item, &mut waiting, &mut declared, &mut scope)?;
        }
        if !waiting.is_empty() {
            let cause =
                "expected a constraint with <=, >= or =, or a declaration such as `x binary`";
            return Err(scope.builder.error(statement[0].text, cause));
        }
    }
    if builder
        .problem
        .variables
        .iter()
        .any(|variable| variable.lower.is_none())
    {
        builder.note(
            "The text was read as everyday notation, in which a variable may be negative.".into(),
        );
    }
    Ok(())
}

/// LaTeX writes `\min_{x \ge 0}`, or `\underset{x \ge 0}{\min}`. What stands there becomes the last statement,
/// unless it only names the variables.
fn lower_subscript(tokens: &mut Vec<Token>) {
    let group_end = |start: usize| {
        let mut depth = 0;
        let length = tokens.get(start..)?.iter().position(|token| {
            depth += token.nesting();
            depth == 0
        })?;
        Some(start + length + 1)
    };
    let cursor = Cursor::new(tokens);
    let is_underset = cursor.peek().is_word(&["underset"]);
    if !is_underset && !cursor.ahead(1).is('_') {
        return;
    }
    let start = if is_underset { 1 } else { 2 };
    let Some(end) = group_end(start) else { return };
    if is_underset && let Some(last) = group_end(end).filter(|&last| last > end + 1) {
        tokens.remove(last - 1);
        tokens.remove(end);
    }
    let mut below: Vec<_> = tokens.drain(start - 1..end).skip(1).collect();
    // All of ℝⁿ is no constraint, whatever the vector is called.
    let is_space = |pair: &[Token]| pair[0].is_word(FREE) && pair[1].is('^');
    let narrows =
        |token: &Token| token.is('_') || token.is('+') || matches!(token.kind, Kind::Relation(_));
    if below.windows(2).any(is_space) && !below.iter().any(narrows) {
        return;
    }
    let is_condition = |token: &Token| {
        matches!(token.kind, Kind::Relation(_)) || token.is('∈') || token.is_word(&["in"])
    };
    if below.iter().any(is_condition) {
        below.pop();
        below[0] = Token {
            kind: Kind::Symbol,
            text: ";",
            ..below[0]
        };
        tokens.append(&mut below);
    }
}

/// Splits at semicolons, at words such as "subject to", and at line ends where nothing is left open.
fn statements<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let is_relation = |token: &Token| matches!(token.kind, Kind::Relation(_));
    let (mut statements, mut start, mut depth, mut position) = (Vec::new(), 0, 0, 0);
    while let Some(token) = tokens.get(position) {
        let next = Cursor::new(&tokens[position..]).ahead(1);
        let separator = if token.is_word(&["subject", "such"]) && next.is_word(&["to", "that"]) {
            2
        } else {
            let ends_objective = token.is(',') && depth == 0 && statements.is_empty();
            usize::from(token.is(';') || ends_objective || token.is_word(SEPARATORS))
        };
        let continues = || {
            let last = &tokens[position - 1];
            let is_open = is_relation(last) || last.is_word(MINIMIZE) || last.is_word(MAXIMIZE);
            let mut line = tokens[position + 1..].iter().take_while(|token| {
                !token.starts_line
                    && !token.is(';')
                    && !token.is_word(SEPARATORS)
                    && !token.is_word(&["subject", "such"])
            });
            let is_more = (token.is('+') || token.is('-')) && !line.any(is_relation);
            depth > 0
                || is_open
                || is_more
                || is_relation(token)
                || "+-*/^:".chars().any(|symbol| last.is(symbol))
        };
        if separator > 0 || (token.starts_line && position > start && !continues()) {
            statements.push(&tokens[start..position]);
            start = position + separator;
            start += usize::from(tokens.get(start).is_some_and(|token| token.is(':')));
        }
        depth += token.nesting();
        position = start.max(position + 1);
    }
    statements.push(&tokens[start..]);
    statements
}

fn objective(mut cursor: Cursor, scope: &mut Scope) -> Result<(), Error> {
    let sense = cursor.take();
    if !sense.is_word(MINIMIZE) && !sense.is_word(MAXIMIZE) {
        return Err(scope
            .builder
            .error(sense.text, sense.expected("min or max, and an objective")));
    }
    cursor.eat('.');
    cursor.eat(':');
    cursor.label();
    // The objective may have a name, as in `z =` or `f(x, y) =`.
    let is_list =
        |token: &&Token| token.kind == Kind::Word || "(,)".chars().any(|symbol| token.is(symbol));
    let length = cursor.rest.iter().take_while(is_list).count();
    if cursor.ahead(length).text == "=" {
        cursor.skip(length + 1);
    }
    let function = scope.sum(&mut cursor)?;
    finished(&mut cursor, "+, - or a new line for the constraints", scope)?;
    scope.builder.check_range(&function, sense.text)?;
    (
        scope.builder.problem.objective,
        scope.builder.problem.maximize,
    ) = (function, sense.is_word(MAXIMIZE));
    Ok(())
}

fn finished(cursor: &mut Cursor, expected: &str, scope: &Scope) -> Result<(), Error> {
    cursor.eat('.');
    match cursor.peek() {
        token if token.kind == Kind::End => Ok(()),
        token if token.is('≠') => Err(scope
            .builder
            .error(token.text, "\"not equal\" is not supported")),
        token => Err(scope.builder.error(token.text, token.expected(expected))),
    }
}

/// One item of a list. `declared` is the kind that stood at its head, as in `binary x, y`.
fn condition<'a>(
    item: &[Token<'a>],
    waiting: &mut Vec<Quadratic>,
    declared: &mut Option<Token<'a>>,
    scope: &mut Scope,
) -> Result<(), Error> {
    let is_kind = |token: &Token| {
        [BINARY, INTEGER, FREE]
            .iter()
            .any(|words| token.is_word(words))
    };
    let mut whole = Cursor::new(item);
    if is_kind(&whole.peek()) {
        *declared = Some(whole.take());
        whole.eat(':');
    }
    let (place, name) = (whole.peek().text, whole.label());
    let is_tail =
        |token: &Token| is_kind(token) || token.is('∈') || token.is_word(&["in", "is", "are"]);
    let (head, tail) = whole.rest.split_at(
        whole
            .rest
            .iter()
            .position(is_tail)
            .unwrap_or(whole.rest.len()),
    );
    if whole.rest.is_empty() {
        return Ok(());
    }
    if !tail.is_empty() || declared.is_some() {
        let mut indices = Vec::new();
        let listed = head.iter().map(|&token| match token.kind {
            Kind::Word => scope.indices(token),
            _ => Err(scope
                .builder
                .error(token.text, token.expected("a variable"))),
        });
        let listed: Vec<_> = listed.collect::<Result<_, _>>()?;
        for function in waiting.drain(..) {
            indices.push(
                as_variable(&function)
                    .ok_or_else(|| scope.builder.error(place, "expected variables"))?,
            );
        }
        indices.extend(listed.into_iter().flatten().map(|index| index as usize));
        return declare(
            &indices,
            Cursor::new(if tail.is_empty() {
                declared.as_slice()
            } else {
                tail
            }),
            scope,
        );
    }
    chain(Cursor::new(head), name, waiting, scope)
}

/// `0 <= x, y, z <= 1` bounds each variable on both sides.
fn shared_range(items: &[&[Token]], scope: &mut Scope) -> Result<bool, Error> {
    let [
        [lower @ .., below, first],
        middle @ ..,
        [last, above, upper @ ..],
    ] = items
    else {
        return Ok(false);
    };
    let names = || {
        [first]
            .into_iter()
            .chain(middle.iter().copied().flatten())
            .chain([last])
    };
    let is_constant = |side: &[Token]| {
        side.iter()
            .all(|token| !matches!(token.kind, Kind::Word | Kind::Relation(_)))
    };
    let is_range = matches!(
        below.kind,
        Kind::Relation(Ordering::Less | Ordering::Greater)
    ) && below.kind == above.kind;
    if !is_range
        || !is_constant(lower)
        || !is_constant(upper)
        || names().any(|name| name.kind != Kind::Word)
    {
        return Ok(false);
    }
    scope
        .builder
        .note("A range around a list, such as 0 <= x, y <= 1, was read as bounds on each of its variables.".into());
    for &name in names() {
        chain(
            Cursor::new(&[lower, &[*below, name, *above], upper].concat()),
            None,
            &mut Vec::new(),
            scope,
        )?;
    }
    Ok(true)
}

fn as_variable(function: &Quadratic) -> Option<usize> {
    let (&(_, index), _) = function
        .terms
        .first_key_value()
        .filter(|(key, _)| key.1 > 0)?;
    (*function == Quadratic::term(0, index, Rational::ONE)).then_some(index)
}

/// `a <= b <= c`, or a function that waits for the rest of its list.
fn chain(
    mut cursor: Cursor,
    name: Option<&str>,
    waiting: &mut Vec<Quadratic>,
    scope: &mut Scope,
) -> Result<(), Error> {
    let place = cursor.peek().text;
    let mut left = side(&mut cursor, scope)?;
    let mut links = 0;
    while let Kind::Relation(order) = cursor.peek().kind {
        let relation = match order {
            Ordering::Less => Relation::AtMost,
            Ordering::Equal => Relation::Equal,
            Ordering::Greater => Relation::AtLeast,
        };
        if cursor.take().is_strict() {
            scope
                .builder
                .note("A strict inequality was read as <= or >=.".into());
        }
        let right = side(&mut cursor, scope)?;
        for function in std::mem::take(waiting) {
            relate(&Ok(function), relation, &right, name, place, scope)?;
        }
        relate(&left, relation, &right, name, place, scope)?;
        (left, links) = (right, links + 1);
    }
    finished(&mut cursor, "+, -, <=, >= or =", scope)?;
    if let (0, Ok(function)) = (links, left) {
        waiting.push(function);
    }
    Ok(())
}

/// A function, or else infinity and whether it is negative.
type Side = Result<Quadratic, bool>;

fn side(cursor: &mut Cursor, scope: &mut Scope) -> Result<Side, Error> {
    let mut ahead = *cursor;
    let negative = ahead.signs() == Some(true);
    if ahead.take().is_word(INFINITY) {
        *cursor = ahead;
        return Ok(Err(negative));
    }
    scope.sum(cursor).map(Ok)
}

/// A linear condition on one variable becomes its bound.
fn relate(
    left: &Side,
    relation: Relation,
    right: &Side,
    name: Option<&str>,
    place: &str,
    scope: &mut Scope,
) -> Result<(), Error> {
    let difference = match (left, relation, right) {
        (Ok(left), _, Ok(right)) => left.clone().minus(right),
        (Err(true), Relation::AtMost, _) | (_, Relation::AtMost, Err(false)) => return Ok(()),
        (Err(false), Relation::AtLeast, _) | (_, Relation::AtLeast, Err(true)) => return Ok(()),
        _ => return Err(scope.builder.error(place, "no number satisfies this")),
    };
    let mut terms = difference.terms.range((0, 1)..);
    let (Some((&(0, index), slope)), None) = (terms.next(), terms.next()) else {
        return scope.builder.constrain(name, difference, relation, place);
    };
    let value = -difference.coefficient(0, 0) / slope;
    scope
        .builder
        .check_range(&Quadratic::term(0, 0, value.clone()), place)?;
    scope.builder.narrow(
        index,
        if slope.is_negative() {
            relation.reversed()
        } else {
            relation
        },
        value,
    );
    Ok(())
}

/// `binary`, `integer`, `free`, `in {0, 1}` or `in [a, b]`.
fn declare(indices: &[usize], mut cursor: Cursor, scope: &mut Scope) -> Result<(), Error> {
    if cursor.peek().is('∈') || cursor.peek().is_word(&["in", "is", "are"]) {
        cursor.skip(1);
    }
    let kind = cursor.take();
    if kind.is('[') {
        for (relation, close) in [(Relation::AtLeast, ','), (Relation::AtMost, ']')] {
            let end = side(&mut cursor, scope)?;
            if !cursor.eat(close) {
                return Err(scope.builder.error(
                    cursor.peek().text,
                    cursor.peek().expected(&close.to_string()),
                ));
            }
            for &index in indices {
                relate(
                    &Ok(Quadratic::term(0, index, Rational::ONE)),
                    relation,
                    &end,
                    None,
                    kind.text,
                    scope,
                )?;
            }
        }
    } else if kind.is_word(BINARY)
        || (kind.is('{')
            && ['0', ',', '1', '}'].map(|symbol| cursor.take().is(symbol)) == [true; 4])
    {
        indices
            .iter()
            .for_each(|&index| scope.builder.make_binary(index));
    } else if kind.is_word(INTEGER) || kind.text == "Z" {
        indices
            .iter()
            .for_each(|&index| scope.builder.variable(index).integer = true);
    } else if !kind.is_word(FREE) && kind.text != "R" {
        return Err(scope.builder.error(
            kind.text,
            "the only supported sets are [a, b], {0, 1}, binary, integer and free",
        ));
    }
    if takes_nonnegative_mark(&mut cursor) {
        for &index in indices {
            scope
                .builder
                .narrow(index, Relation::AtLeast, Rational::ZERO);
        }
    }
    finished(&mut cursor, "a new line", scope)
}

/// Takes the subscript of `\mathbb{R}_+` or `\mathbb{Z}_{\ge 0}`.
fn takes_nonnegative_mark(cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    let (is_lowered, is_braced) = (ahead.eat('_'), ahead.eat('{'));
    let sign = ahead.take();
    let is_at_least = sign.kind == Kind::Relation(Ordering::Greater) && !sign.is_strict();
    let is_mark = is_lowered
        && (sign.is('+') || is_at_least && ahead.eat('0'))
        && (!is_braced || ahead.eat('}'));
    if is_mark {
        *cursor = ahead;
    }
    is_mark
}

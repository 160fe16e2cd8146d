//! Formulas are written once, in Unicode. This file makes their pieces, and turns them into TeX.

use dashu_int::UBig;

use crate::Rational;
use crate::base::exact::rounding::power_of_ten;

/// A longer number may be broken across lines.
const LONGEST_UNBROKEN: usize = 40;
/// Fractions with a denominator up to this read better than their decimals.
const FAMILIAR_DENOMINATOR: u8 = 8;
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉ᵢⱼ";
const LOWERED: &str = "0123456789ij";

fn translated(letter: char, from: &str, to: &str) -> Option<char> {
    to.chars()
        .nth(from.chars().position(|other| other == letter)?)
}

/// A letter with a subscript, for an index that counts from 0.
pub(super) fn indexed(letter: char, index: usize) -> String {
    let digits = (index + 1).to_string();
    std::iter::once(letter)
        .chain(
            digits
                .chars()
                .filter_map(|digit| translated(digit, LOWERED, SUBSCRIPTS)),
        )
        .collect()
}

/// The product of the variables with these ascending indices.
pub(super) fn monomial(indices: &[usize]) -> String {
    let power = |equal: &[usize]| indexed('x', equal[0]) + ["", "²", "³"][equal.len() - 1];
    indices.chunk_by(|a, b| a == b).map(power).collect()
}

/// Exact, and a decimal where that is no longer than the fraction.
pub(super) fn number(value: &Rational) -> String {
    let (fraction, sign) = (
        value.abs().to_string(),
        if value.is_negative() { "−" } else { "" },
    );
    let is_integer = |decimals: &usize| {
        (value * power_of_ten(*decimals as i32))
            .denominator()
            .is_one()
    };
    let decimals = (1..fraction.len().min(LONGEST_UNBROKEN)).find(is_integer);
    match decimals.filter(|_| *value.denominator() > UBig::from(FAMILIAR_DENOMINATOR)) {
        Some(decimals) => {
            let digits = (value.abs() * power_of_ten(decimals as i32)).to_string();
            let digits = format!("{digits:0>width$}", width = decimals + 1);
            let (whole, rest) = digits.split_at(digits.len() - decimals);
            format!("{sign}{whole}.{rest}")
        }
        None => format!("{sign}{fraction}"),
    }
}

pub(super) fn vector(entries: &[Rational]) -> String {
    format!(
        "({})",
        entries.iter().map(number).collect::<Vec<_>>().join(", ")
    )
}

/// The terms of a sum of multiples, each but the first with its sign in front. With none, the sum is 0.
pub(super) fn terms(multiples: impl IntoIterator<Item = (Rational, String)>) -> Vec<String> {
    let mut terms = Vec::new();
    for (coefficient, factor) in multiples
        .into_iter()
        .filter(|(coefficient, _)| !coefficient.is_zero())
    {
        let sign = match (terms.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => "+ ",
            (false, true) => "− ",
        };
        let size = match number(&coefficient.abs()) {
            one if one == "1" && !factor.is_empty() && !factor.starts_with('·') => String::new(),
            fraction if fraction.contains('/') && factor.starts_with(['x', '(']) => fraction + " ",
            plain => plain,
        };
        terms.push(format!("{sign}{size}{factor}"));
    }
    if terms.is_empty() {
        vec!["0".into()]
    } else {
        terms
    }
}

/// The linear form with these coefficients.
pub(super) fn linear(coefficients: &[Rational]) -> String {
    terms(
        coefficients
            .iter()
            .enumerate()
            .map(|(i, entry)| (entry.clone(), indexed('x', i))),
    )
    .join(" ")
}

pub(super) fn tex(formula: &str) -> String {
    let (mut out, mut rest) = (String::new(), formula);
    while let Some(first) = rest.chars().next() {
        let run = |belongs: &dyn Fn(char) -> bool| {
            rest.find(|letter| !belongs(letter)).unwrap_or(rest.len())
        };
        let length = if first.is_ascii_digit() {
            let length = run(&|letter| letter.is_ascii_digit() || letter == '/');
            out += &number_tex(&rest[..length]);
            length
        } else if SUBSCRIPTS.contains(first) {
            let length = run(&|letter| SUBSCRIPTS.contains(letter));
            let lowered: String = rest[..length]
                .chars()
                .filter_map(|letter| translated(letter, SUBSCRIPTS, LOWERED))
                .collect();
            out += &format!("_{{{lowered}}}");
            length
        } else {
            out += symbol_tex(first).unwrap_or(&rest[..first.len_utf8()]);
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    out
}

fn number_tex(number: &str) -> String {
    match number.split_once('/') {
        Some((above, below)) if number.len() <= LONGEST_UNBROKEN => {
            format!(r"\tfrac{{{above}}}{{{below}}}")
        }
        _ => {
            let pieces = number
                .as_bytes()
                .chunks(LONGEST_UNBROKEN)
                .map(String::from_utf8_lossy);
            pieces.collect::<Vec<_>>().join(r"\allowbreak ")
        }
    }
}

fn symbol_tex(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '−' => "-",
        '·' => r"\cdot ",
        '≥' => r"\ge ",
        '≤' => r"\le ",
        '…' => r"\dots ",
        'Σ' => r"\sum ",
        '⟨' => r"\langle ",
        '⟩' => r"\rangle ",
        '{' => r"\{",
        '}' => r"\}",
        ',' => r",\allowbreak ",
        'ᵀ' => r"^{\mathsf T}",
        '²' => "^2",
        '³' => "^3",
        _ => return None,
    })
}

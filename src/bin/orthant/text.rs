//! Pieces of the text for people that several jobs share.

use std::fmt;
use std::io::{self, Write};

use orthant::{Format, Limit, Matrix, Rational, write_matrix};

/// Writes to standard error. If that fails, there is nobody left to tell.
pub fn tell(message: fmt::Arguments) {
    let _ = io::stderr().write_all(message.to_string().as_bytes());
}

/// A clause that says why a job stopped.
pub fn limit(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "the time limit passed",
        Limit::Cancelled => "the run was interrupted",
        Limit::Memory => "the method reached its memory limit",
        _ => "the method can go no further",
    }
}

/// An exact number, and its size as a decimal if that is hard to see.
pub fn number(value: &Rational) -> String {
    let (exact, float) = (value.to_string(), value.to_f64());
    match float.abs() {
        _ if !exact.contains('/') || exact.len() <= 4 || !float.is_normal() => exact,
        1e-3..1e6 => format!("{exact} (about {float:.6})"),
        _ => format!("{exact} (about {float:.5e})"),
    }
}

/// A number to three digits, or exactly if it is beyond the range of floats.
pub fn about(value: &Rational) -> String {
    match value.to_f64() {
        float if float.is_normal() => format!("about {float:.2e}"),
        _ => value.to_string(),
    }
}

/// An exact vector. Of a long one with many zeros, only the other entries are listed.
pub fn vector(entries: &[Rational]) -> String {
    let support = || {
        entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_zero())
    };
    let parts: Vec<_> = if entries.len() > 20 && 3 * support().count() < entries.len() {
        support()
            .map(|(index, entry)| format!("x{} = {entry}", index + 1))
            .chain(["the rest 0".into()])
            .collect()
    } else {
        entries.iter().map(Rational::to_string).collect()
    };
    format!("({})", parts.join(", "))
}

/// A matrix under its name, unless it is too large for a screen.
pub fn named_matrix(name: &str, matrix: &Matrix) -> String {
    match matrix.order() {
        ..=12 => format!("{name} =\n{}", write_matrix(matrix, Format::Plain)),
        _ => format!("--json shows {name}."),
    }
}

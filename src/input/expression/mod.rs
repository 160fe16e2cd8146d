//! The one reader of formulas: an entry of a matrix, a quadratic form, or a side of a constraint.
//!
//! `token` cuts the text by the rules of a `Dialect`, and `parser` knows the grammar. An `Algebra` says what the
//! result is: `quadratic` computes polynomials of degree at most 2, of which a rational number is the simplest, and
//! `formula` builds trees with roots, functions and names. `atoms` multiplies those out, and `write` prints them.

mod atoms;
mod cursor;
mod formula;
pub(super) mod names;
mod parser;
mod quadratic;
pub(super) mod spelling;
pub(super) mod token;
pub(super) mod words;
mod write;

pub(crate) use atoms::{Atoms, MAX_DEGREE};
pub(super) use cursor::Cursor;
pub(super) use formula::{Formulas, Scope, value_of};
pub(super) use parser::{Fault, Parser};
pub(super) use quadratic::Quadratics;
pub(crate) use write::Language;

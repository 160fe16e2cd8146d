//! Linear programs over a cone, from JSON or from a sparse SDPA file.

mod json;
mod sdpa;

use dashu_base::BitTest;

use super::limits::Budget;
use super::{Source, decode, read_number};
use crate::{Cone, Error, Form, Program, Rational};

/// A program, and how its text was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProgramReading {
    /// The program.
    pub program: Program,
    /// Sentences on every choice that was made.
    pub notes: Vec<String>,
}

/// Reads a program as JSON or in the sparse SDPA format.
///
/// An SDPA file names no cone, so it needs `cone`. It states both forms, and `form` picks one: by default the dual.
/// JSON says both things itself, and must agree with those that are given.
pub fn read_program(
    input: impl AsRef<[u8]>,
    cone: Option<Cone>,
    form: Option<Form>,
) -> Result<ProgramReading, Error> {
    let input = input.as_ref();
    let mut notes = Vec::new();
    let text = decode(input, &mut notes)?;
    let mut reader = Reader {
        source: Source::new(&text),
        budget: Budget::new(input.len()),
        notes,
    };
    let program = if text.trim_start().starts_with('{') {
        reader.json(&text, cone, form)?
    } else {
        reader.sdpa(&text, cone, form.unwrap_or(Form::Dual))?
    };
    Ok(ProgramReading {
        program,
        notes: reader.notes,
    })
}

struct Reader<'a> {
    source: Source<'a>,
    budget: Budget,
    notes: Vec<String>,
}

/// One exact number, charged to the budget.
pub(super) fn read_entry(
    source: Source,
    word: &str,
    budget: &mut Budget,
) -> Result<Rational, Error> {
    let charged = |number: Rational| {
        budget
            .spend((number.numerator().bit_len() + number.denominator().bit_len()) / 3)
            .map(|()| number)
    };
    read_number(word)
        .and_then(charged)
        .map_err(|cause| source.error(word, cause))
}

//! Is this proof valid?

use std::io::{self, BufRead, BufReader, Read};

use serde::{Deserialize, Deserializer};

use super::{Context, Outcome};
use crate::certificate::{adjacency, is_about};
use crate::input::decode;
use crate::input::limits::check_size;
use crate::{
    Claim, Cone, Constraint, Error, Form, MAX_INPUT_BYTES, Matrix, MatrixReading, Program,
    Rational, SymbolicMatrix, Verification, read_graph, read_program, verify_stream,
};

/// The options of the `verify` job. Each names some input that the proof must be about.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// The matrix. In JSON it is its text, in any format that is read.
    #[cfg_attr(feature = "wasm", tsify(type = "string", optional))]
    pub matrix: Option<MatrixReading>,
    /// In place of `matrix`, one that may have roots and cosines.
    #[serde(skip)]
    pub symbolic: Option<SymbolicMatrix>,
    /// The text of the graph of a stable set or a clique.
    #[serde(deserialize_with = "text")]
    #[cfg_attr(feature = "wasm", tsify(type = "string", optional))]
    pub graph: Option<Vec<u8>>,
    /// The text of the program.
    #[serde(deserialize_with = "text")]
    #[cfg_attr(feature = "wasm", tsify(type = "string", optional))]
    pub program: Option<Vec<u8>>,
    /// The cone of that program. An SDPA file needs it.
    pub cone: Option<Cone>,
    /// Which of the two programs of an SDPA file is meant. The default is the dual form.
    pub form: Option<Form>,
    /// The generators of the cone.
    pub generators: Option<Vec<Vec<Rational>>>,
    /// The inequalities of the cone.
    pub inequalities: Option<Vec<Vec<Rational>>>,
    /// The constraints of the projection.
    pub constraints: Option<Vec<Constraint>>,
}

fn text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<u8>>, D::Error> {
    Ok(Option::deserialize(deserializer)?.map(String::into_bytes))
}

pub(super) fn run(options: &VerifyOptions, context: &mut Context) -> Result<Verification, Error> {
    let input = context.input;
    run_on_stream(options, &mut { input }, context)
}

pub(super) fn run_on_stream(
    options: &VerifyOptions,
    source: &mut dyn Read,
    context: &mut Context,
) -> Result<Verification, Error> {
    let unreadable =
        |error: io::Error| Error::new(format!("the certificate cannot be read: {error}"));
    let named =
        |name: &str, error: Error| Error::new(format!("the {name} cannot be read: {error}"));
    let graph = options
        .graph
        .as_ref()
        .map(read_graph)
        .transpose()
        .map_err(|error| named("graph", error))?;
    let graph = graph.map(|reading| adjacency(&reading.graph));
    let program = options
        .program
        .as_ref()
        .map(|text| read_program(text, options.cone, options.form));
    let program = program
        .transpose()
        .map_err(|error| named("program", error))?
        .map(|reading| reading.program);
    options
        .symbolic
        .iter()
        .try_for_each(SymbolicMatrix::require_values)?;
    let rational = options
        .symbolic
        .as_ref()
        .and_then(SymbolicMatrix::to_rational);
    let mut matrices = [
        rational.as_ref(),
        expected_matrix(options, context),
        graph.as_ref(),
        program.as_ref().map(|program| &program.matrix),
    ]
    .into_iter()
    .flatten();
    let (matrix, None) = (matrices.next(), matrices.next()) else {
        return Err(Error::new(
            "a proof is about a matrix, a graph or a program, so give only one of them",
        ));
    };

    let mut source = BufReader::new(source);
    let (mut marked, has_mark) = (Vec::new(), has_mark(source.fill_buf().map_err(unreadable)?));
    if has_mark {
        source
            .by_ref()
            .take(MAX_INPUT_BYTES as u64 + 1)
            .read_to_end(&mut marked)
            .map_err(unreadable)?;
        check_size(marked.len())?;
    }
    let decoded = decode(&marked, &mut Vec::new()).ok();
    let start = decoded.as_deref().map_or(&marked[..], str::as_bytes);
    let verification =
        verify_stream(&mut start.chain(source), matrix, context.monitor).map_err(unreadable)?;
    let other = match &verification {
        Verification::Accepted { claim, .. } => other_input(claim, options, program.as_ref()),
        _ => None,
    };
    Ok(conclude(verification, other, context))
}

/// Names what the claim is about, if that differs from the expected input in more than its matrix.
fn other_input(
    claim: &Claim,
    options: &VerifyOptions,
    program: Option<&Program>,
) -> Option<&'static str> {
    let is_graph = matches!(claim, Claim::StableSet { .. } | Claim::Clique { .. });
    let is_program = |given: &Program| matches!(claim, Claim::Program(own) if (own.form, own.cone, own.sense, &own.terms) == (given.form, given.cone, given.sense, &given.terms));
    let has_generators =
        |given: &Vec<_>| matches!(claim, Claim::Cone(own) if own.generators == *given);
    let has_inequalities =
        |given| matches!(claim, Claim::Cone(own) if own.inequalities.as_ref() == Some(given));
    let has_constraints =
        |given: &Vec<_>| matches!(claim, Claim::Projection(own) if own.constraints == *given);
    [
        (
            "another matrix",
            options
                .symbolic
                .iter()
                .all(|given| given.to_rational().is_some() || is_about(claim, given)),
        ),
        ("no graph", options.graph.is_none() || is_graph),
        ("another program", program.is_none_or(is_program)),
        (
            "another cone",
            options.generators.iter().all(has_generators),
        ),
        (
            "another cone",
            options.inequalities.iter().all(has_inequalities),
        ),
        (
            "other constraints",
            options.constraints.iter().all(has_constraints),
        ),
    ]
    .into_iter()
    .find_map(|(input, is_same)| (!is_same).then_some(input))
}

/// For the page's first module. No claim of version 1 is about any input but a matrix.
#[cfg(feature = "wasm")]
pub(super) fn run_version_1(options: &VerifyOptions, context: &mut Context) -> Verification {
    let has_vectors = options.generators.is_some() || options.inequalities.is_some();
    let wants_more = options.graph.is_some()
        || options.program.is_some()
        || has_vectors
        || options.constraints.is_some();
    let matrix = expected_matrix(options, context);
    let verification = crate::certificate::verify_version_1(context.input, matrix, context.monitor);
    conclude(
        verification,
        wants_more.then_some("another kind of input"),
        context,
    )
}

fn expected_matrix<'a>(options: &'a VerifyOptions, context: &mut Context) -> Option<&'a Matrix> {
    let reading = options.matrix.as_ref()?;
    context.notes.extend(reading.notes.clone());
    Some(&reading.matrix)
}

/// An editor or a shell may have saved the file again, with a byte-order mark.
fn has_mark(start: &[u8]) -> bool {
    matches!(start, [0xef | 0xfe | 0xff, ..])
}

/// `other` names the input of the certificate, if that is not the expected one.
fn conclude(
    verification: Verification,
    other: Option<&str>,
    context: &mut Context,
) -> Verification {
    let verification = match (&verification, other) {
        (Verification::Accepted { .. }, Some(input)) => Verification::Rejected {
            reason: format!("the certificate is about {input}"),
        },
        _ => verification,
    };
    context.outcome = match verification {
        Verification::Accepted { .. } => Outcome::Answered,
        Verification::Rejected { .. } => Outcome::Rejected,
        Verification::Stopped { .. } => Outcome::Limit,
    };
    verification
}

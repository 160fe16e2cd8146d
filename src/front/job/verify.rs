//! Is this proof valid?

use serde::Deserialize;

use super::{Context, Outcome};
use crate::input::decode;
use crate::{Error, Matrix, MatrixReading, Monitor, Verification, verify};

/// The options of the `verify` job.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// The matrix that the proof must be about. In JSON it is its text, in any format that is read.
    #[cfg_attr(feature = "wasm", tsify(type = "string", optional))]
    pub matrix: Option<MatrixReading>,
}

pub(super) fn run(options: &VerifyOptions, context: &mut Context) -> Result<Verification, Error> {
    run_checker(verify, options, context)
}

pub(super) fn run_checker(
    verify: fn(&[u8], Option<&Matrix>, &mut Monitor) -> Verification,
    options: &VerifyOptions,
    context: &mut Context,
) -> Result<Verification, Error> {
    let expected = options.matrix.as_ref();
    context.notes.extend(
        expected
            .into_iter()
            .flat_map(|reading| reading.notes.clone()),
    );
    // An editor or a shell may have saved the file again, with a byte-order mark.
    let has_mark = matches!(context.input, [0xef | 0xfe | 0xff, ..]);
    let decoded = has_mark
        .then(|| decode(context.input, &mut Vec::new()).ok())
        .flatten();
    let certificate = decoded.as_deref().map_or(context.input, str::as_bytes);
    let verification = verify(
        certificate,
        expected.map(|reading| &reading.matrix),
        context.monitor,
    );
    context.outcome = match verification {
        Verification::Accepted { .. } => Outcome::Answered,
        Verification::Rejected { .. } => Outcome::Rejected,
        Verification::Stopped { .. } => Outcome::Limit,
    };
    Ok(verification)
}

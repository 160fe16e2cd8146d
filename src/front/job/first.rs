//! The jobs behind the page's first verdict. They reach none of the other solvers, so they link into a small module.

use std::io::Write;

use serde::{Deserialize, Serialize};

use super::{
    CertificateStatus, CheckAnswer, Context, ParseOptions, ParseReport, VerifyOptions, check,
    parse, verify,
};
use crate::engine::decide;
use crate::input::limits::check_size;
use crate::{Error, Monitor, Verification};

/// A `Request` for one of three jobs. An option of `check` is refused, since only the engine is here.
#[derive(Deserialize)]
#[serde(tag = "job", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum FirstRequest {
    Parse(ParseOptions),
    Check {},
    Verify(VerifyOptions),
}

#[derive(Serialize)]
#[serde(tag = "job", rename_all = "kebab-case")]
enum FirstAnswer {
    Parse(ParseReport),
    Check(Box<CheckAnswer>),
    Verify(Box<Verification>),
}

/// In JSON, the same as the `Report`.
#[derive(Serialize)]
pub(crate) struct FirstReport {
    #[serde(flatten)]
    answer: FirstAnswer,
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) certificate: Option<CertificateStatus>,
}

pub(crate) fn run(
    request: &FirstRequest,
    input: &[u8],
    certificate: Option<&mut dyn Write>,
    monitor: &mut Monitor,
) -> Result<FirstReport, Error> {
    check_size(input.len())?;
    let mut context = Context::new(input, certificate, monitor);
    let answer = match request {
        FirstRequest::Parse(options) => {
            FirstAnswer::Parse(parse::run_on_numbers(options, &mut context)?)
        }
        FirstRequest::Check {} => {
            let answer = check::run_test(
                |matrix, monitor| Ok(decide(matrix, monitor).into()),
                &mut context,
            )?;
            FirstAnswer::Check(Box::new(answer))
        }
        FirstRequest::Verify(options) => {
            FirstAnswer::Verify(Box::new(verify::run_version_1(options, &mut context)))
        }
    };
    Ok(FirstReport {
        answer,
        notes: context.notes,
        certificate: context.certificate,
    })
}

//! The WebAssembly exports. js/src wraps `run` in one typed function a job, and the page's worker calls them all.
//!
//! The exports whose names begin with `first` are also linked by themselves (scripts/link.sh), into the small module
//! that gives the page its first verdict.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::time::Duration;

use js_sys::{Function, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use crate::base::monitor::Share;
use crate::front::figure::{self, Figure};
use crate::front::job;
use crate::front::job::first::FirstRequest;
use crate::input::read_printed;
use crate::{
    CertificateStatus, Error, MAX_INPUT_BYTES, Matrix, MatrixReading, Monitor, Place, Progress,
    Request, Symbols, read_matrix, read_symbolic,
};

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// Runs the job that `request` names, and returns the report. Both are JSON, as for the command.
#[wasm_bindgen(js_name = run)]
pub fn run_job(
    request: &str,
    input: &[u8],
    seconds: Option<f64>,
    signal: Option<AbortSignal>,
    on_progress: Option<Function>,
    on_certificate: Option<Function>,
    share: Option<Vec<u32>>,
) -> Result<String, JsValue> {
    let (request, symbols) = read_request(request)?;
    let share = share.filter(|_| matches!(request, Request::Check(_)));
    supervise(
        seconds,
        signal,
        on_progress,
        on_certificate,
        share,
        |writer, monitor| {
            let report = crate::run_with(&request, input, &symbols, writer, monitor)
                .map_err(Error::into_js)?;
            Ok((to_json(&report)?, report.certificate))
        },
    )
}

/// `set` and `variables` stand beside the options of any job. For `verify` they belong to the option `matrix`.
fn read_request(text: &str) -> Result<(Request, Symbols), JsValue> {
    let mut fields: BTreeMap<String, Box<RawValue>> = from_json(text)?;
    let symbols: Symbols = from_json(text)?;
    fields.retain(|name, _| name != "set" && name != "variables");
    let is_verify = fields
        .get("job")
        .is_some_and(|job| job.get() == "\"verify\"");
    let matrix = fields
        .get("matrix")
        .filter(|_| is_verify)
        .and_then(|matrix| serde_json::from_str::<String>(matrix.get()).ok());
    let symbolic = matrix
        .filter(|text| !symbols.is_empty() || read_matrix(text).is_err())
        .map(|text| read_symbolic(text, &symbols));
    let symbolic = symbolic
        .transpose()
        .map_err(|error| Error::new(format!("the options cannot be used: {error}")).into_js())?;
    if symbolic.is_some() {
        fields.remove("matrix");
    }
    let mut request = from_json(&to_json(&fields)?)?;
    if let Request::Verify(options) = &mut request {
        options.symbolic = symbolic.map(|reading| reading.matrix);
    }
    Ok((request, symbols))
}

/// Like `run`, for `parse`, `verify`, and `check` with no options.
#[wasm_bindgen(js_name = firstRun)]
pub fn run_first_job(
    request: &str,
    input: &[u8],
    seconds: Option<f64>,
    signal: Option<AbortSignal>,
    on_progress: Option<Function>,
    on_certificate: Option<Function>,
    share: Option<Vec<u32>>,
) -> Result<String, JsValue> {
    let request: FirstRequest = from_json(request)?;
    let share = share.filter(|_| matches!(request, FirstRequest::Check {}));
    supervise(
        seconds,
        signal,
        on_progress,
        on_certificate,
        share,
        |writer, monitor| {
            let report =
                job::first::run(&request, input, writer, monitor).map_err(Error::into_js)?;
            Ok((to_json(&report)?, report.certificate))
        },
    )
}

/// Puts the caller's controls around `job`, which returns its report and what became of its certificate.
fn supervise(
    seconds: Option<f64>,
    signal: Option<AbortSignal>,
    on_progress: Option<Function>,
    on_certificate: Option<Function>,
    share: Option<Vec<u32>>,
    job: impl FnOnce(
        Option<&mut dyn Write>,
        &mut Monitor,
    ) -> Result<(String, Option<CertificateStatus>), JsValue>,
) -> Result<String, JsValue> {
    let mut thrown = None;
    let mut monitor = Monitor::default().with_observer(|progress| {
        if let Some(Err(error)) = on_progress
            .as_ref()
            .map(|callback| notify(callback, progress))
        {
            thrown.get_or_insert(error);
        }
        let stop = thrown.is_some() || signal.as_ref().is_some_and(AbortSignal::aborted);
        if stop {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    // Only the page's pool of workers gives a share, `[index, count]`, and it waits for all of them.
    if let (Some(&[index, count]), None) = (share.as_deref(), &on_certificate)
        && index < count
    {
        monitor = monitor.with_share(Share {
            index: index.into(),
            count: count.into(),
        });
    }
    if let Some(seconds) = seconds {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Error::new("timeLimit must be a number of seconds, at least 0").into_js());
        }
        monitor =
            monitor.with_time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }

    let mut certificate = CertificateBuffer::default();
    let writer = on_certificate
        .is_some()
        .then_some(&mut certificate as &mut dyn Write);
    let (report, status) = job(writer, &mut monitor)?;
    drop(monitor);
    if let Some(error) = thrown {
        return Err(error);
    }
    if let (Some(callback), Some(CertificateStatus::Written)) = (on_certificate, status) {
        callback.call1(
            &JsValue::UNDEFINED,
            &Uint8Array::from(certificate.0.as_slice()),
        )?;
    }
    Ok(report)
}

thread_local! {
    /// A page asks for many figures of one matrix, and reading a large one is most of the work.
    static LAST_READING: RefCell<Option<(Vec<u8>, MatrixReading)>> = const { RefCell::new(None) };
}

/// Computes a figure of the matrix in the text `input`. The answer is the JSON of the figure and of the reader's notes.
#[wasm_bindgen(js_name = figure)]
pub fn run_figure(request: &str, input: Vec<u8>) -> Result<String, JsValue> {
    let request = from_json(request)?;
    draw(input, |matrix| figure::figure(matrix, &request))
}

/// Like `figure`, for the entries, the form and the signs.
#[wasm_bindgen(js_name = firstFigure)]
pub fn run_first_figure(request: &str, input: Vec<u8>) -> Result<String, JsValue> {
    let request = from_json(request)?;
    draw(input, |matrix| figure::first::figure(matrix, &request))
}

fn draw(
    input: Vec<u8>,
    figure: impl FnOnce(&Matrix) -> Result<Figure, Error>,
) -> Result<String, JsValue> {
    let reading = match LAST_READING.take().filter(|(last, _)| *last == input) {
        Some((_, reading)) => reading,
        None => read_printed(&input).map_err(Error::into_js)?,
    };
    let answer = figure(&reading.matrix).map_err(Error::into_js);
    let answer = answer.and_then(|figure| to_json(&(figure, &reading.notes)));
    LAST_READING.set(Some((input, reading)));
    answer
}

/// Computes the geometry for a job's replay. Request and answer are JSON.
#[wasm_bindgen(js_name = sketch)]
pub fn run_sketch(request: &str, input: &[u8]) -> Result<String, JsValue> {
    to_json(
        &crate::front::figure::sketch::sketch(input, &from_json(request)?)
            .map_err(Error::into_js)?,
    )
}

fn notify(callback: &Function, progress: &Progress) -> Result<JsValue, JsValue> {
    callback.call1(
        &JsValue::UNDEFINED,
        &serde_wasm_bindgen::to_value(progress)?,
    )
}

fn from_json<T: DeserializeOwned>(text: &str) -> Result<T, JsValue> {
    serde_json::from_str(text).map_err(|error| {
        // A place in the JSON would mean nothing to the caller, who passed an object.
        let (cause, place) = (
            error.to_string(),
            format!(" at line {} column {}", error.line(), error.column()),
        );
        Error::new(format!(
            "the options cannot be used: {}",
            cause.trim_end_matches(&place)
        ))
        .into_js()
    })
}

fn to_json(value: &impl Serialize) -> Result<String, JsValue> {
    Ok(serde_json::to_string(value).map_err(JsError::from)?)
}

impl Error {
    /// The fields from which js/src builds an `InputError`.
    fn into_js(self) -> JsValue {
        #[derive(Serialize)]
        struct Refusal<'a> {
            refusal: &'a str,
            place: Option<Place>,
        }
        serde_wasm_bindgen::to_value(&Refusal {
            refusal: self.cause(),
            place: self.place(),
        })
        .unwrap_or_else(Into::into)
    }
}

/// Fails where a plain `Vec` would run out of memory and take the module down.
#[derive(Default)]
struct CertificateBuffer(Vec<u8>);

impl Write for CertificateBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // The checker would refuse a longer one here.
        if self.0.len() + bytes.len() > MAX_INPUT_BYTES {
            return Err(io::Error::other(
                "it is longer than 200 MB; the orthant command can write it to a file",
            ));
        }
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

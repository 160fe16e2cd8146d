//! One job for each line of the input, on all threads, with one line of JSON for each in the same order.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use orthant::{MAX_INPUT_BYTES, Monitor, Report, Request, Symbols};
use rayon::prelude::*;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::arguments::Common;
use crate::failure::{BAD_INPUT, Failure, LIMIT, REJECTED, exit_status};
use crate::watch;

/// The most lines, and about the most bytes, that are in memory at once.
const CHUNK_LINES: usize = 4096;
const CHUNK_BYTES: usize = 4 << 20;

#[derive(Deserialize)]
struct Record<'a> {
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    #[serde(borrow)]
    matrix: Option<&'a RawValue>,
    /// A certificate has this field, and a matrix too.
    format: Option<IgnoredAny>,
}

#[derive(Serialize)]
struct Answer<'a> {
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a RawValue>,
    #[serde(flatten)]
    report: Option<Report>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

/// Returns the exit status: that of bad input if any line was bad, else that of a rejection, else that of a limit.
pub fn run(common: &Common, request: &Request) -> Result<u8, Failure> {
    let name = common
        .file
        .as_deref()
        .unwrap_or(Path::new("the input"))
        .display();
    let unreadable = |error: io::Error| Failure::new(format!("cannot read {name}: {error}"));
    let source: Box<dyn Read> = match &common.file {
        Some(path) if path == Path::new("-") => Box::new(io::stdin()),
        Some(path) => Box::new(File::open(path).map_err(unreadable)?),
        None => Box::new(Cursor::new(common.text.clone().unwrap_or_default())),
    };
    let (mut source, cancelled) = (
        BufReader::with_capacity(CHUNK_BYTES, source),
        watch::cancel_flag(None),
    );
    let symbols = common.symbols()?;
    let (mut first_line, mut statuses) = (1, Vec::new());
    while !cancelled.load(Ordering::Relaxed) {
        let lines = read_chunk(&mut source).map_err(unreadable)?;
        if lines.is_empty() {
            break;
        }
        let filled = lines
            .par_iter()
            .enumerate()
            .filter(|(_, line)| !line.trim_ascii().is_empty());
        let answers: Vec<_> = filled
            .map(|(at, line)| {
                answer(
                    first_line + at,
                    line,
                    common,
                    (request, &symbols),
                    &cancelled,
                )
            })
            .collect();
        first_line += lines.len();
        statuses.extend(answers.iter().map(|(_, status)| status));
        statuses.sort_unstable();
        statuses.dedup();
        let text: String = answers.into_iter().map(|(text, _)| text).collect();
        match io::stdout().write_all(text.as_bytes()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
            written => written
                .map_err(|error| Failure::new(format!("cannot print the reports: {error}")))?,
        }
    }
    statuses.extend(cancelled.load(Ordering::Relaxed).then_some(LIMIT));
    let worst = [BAD_INPUT, REJECTED, LIMIT]
        .into_iter()
        .find(|status| statuses.contains(status));
    Ok(worst.unwrap_or(0))
}

/// Waits for one line and takes the others that have arrived, so that a program can also ask line by line.
fn read_chunk(source: &mut BufReader<impl Read>) -> io::Result<Vec<Vec<u8>>> {
    let mut lines = Vec::new();
    while lines.is_empty() || (lines.len() < CHUNK_LINES && source.buffer().contains(&b'\n')) {
        let mut line = Vec::new();
        if source
            .take(MAX_INPUT_BYTES as u64 + 1)
            .read_until(b'\n', &mut line)?
            == 0
        {
            break;
        }
        if line.len() > MAX_INPUT_BYTES && line.last() != Some(&b'\n') {
            source.skip_until(b'\n')?;
        }
        lines.push(line);
    }
    Ok(lines)
}

/// The line to print, and the exit status of its job.
fn answer(
    line: usize,
    bytes: &[u8],
    common: &Common,
    (request, symbols): (&Request, &Symbols),
    cancelled: &Arc<AtomicBool>,
) -> (String, u8) {
    let mut monitor = Monitor::default().with_cancel_flag(cancelled.clone());
    if let Some(limit) = common.time_limit {
        monitor = monitor.with_time_limit(limit);
    }
    let mut run = |input: &[u8]| {
        orthant::run_with(request, input, symbols, None, &mut monitor).map_err(|error| match error
            .place()
        {
            Some(place) => format!("column {} of the matrix: {}", place.column, error.cause()),
            None => error.to_string(),
        })
    };
    let text = bytes
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(bytes)
        .trim_ascii_start();
    let is_record = text
        .strip_prefix(b"{")
        .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\""));
    let (id, result) = match is_record.then(|| serde_json::from_slice::<Record>(text)) {
        None => (None, run(bytes)),
        Some(Err(error)) => (
            None,
            Err(format!(
                "the line is not an object with a \"matrix\": {error}"
            )),
        ),
        Some(Ok(Record {
            id,
            format: Some(_),
            ..
        })) if matches!(request, Request::Verify(_)) => (id, run(text)),
        Some(Ok(Record {
            id, matrix: None, ..
        })) => (id, Err("the object has no field \"matrix\"".into())),
        Some(Ok(Record {
            id,
            matrix: Some(matrix),
            ..
        })) => match serde_json::from_str::<String>(matrix.get()) {
            Ok(pasted) => (id, run(pasted.as_bytes())),
            Err(_) => (id, run(matrix.get().as_bytes())),
        },
    };
    let status = result.as_ref().map_or(BAD_INPUT, exit_status);
    let (error, report) = (result.as_ref().err().cloned(), result.ok());
    let json = serde_json::to_string(&Answer {
        line,
        id,
        report,
        error,
    })
    .expect("a report has only string keys");
    (json + "\n", status)
}

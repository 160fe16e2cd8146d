//! `check --scan`: a table is streamed through all threads, and comes out with a verdict in each row.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use orthant::{MAX_INPUT_BYTES, Monitor, RowVerdict, ScannedRow, Scanner, read_symbolic};
use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::arguments::Common;
use crate::failure::{BAD_INPUT, Failure, LIMIT};
use crate::input::Input;
use crate::text::tell;
use crate::watch;

/// The most lines, and about the most bytes, that are in memory at once.
const CHUNK_LINES: usize = 8192;
const CHUNK_BYTES: usize = 4 << 20;
/// The lines that one thread takes at a time.
const SHARE_LINES: usize = 256;
/// The rest of a longer line is dropped, and its row is bad.
const LONGEST_LINE: usize = 1 << 20;
/// Further bad rows are only counted.
const MOST_MESSAGES: usize = 20;

/// Returns the exit status: that of bad input if any row was bad, else that of a limit if any reached one.
pub fn run(common: &Common, table: &Path) -> Result<u8, Failure> {
    let input = Input::of(common)?;
    let reading =
        read_symbolic(&input.bytes, &common.symbols()?).map_err(|error| input.failure(&error))?;
    reading
        .notes
        .iter()
        .for_each(|note| tell(format_args!("note: {note}\n")));
    let refuse =
        |cause: &dyn std::fmt::Display| Failure::new(format!("{}: {cause}", table.display()));
    let mut lines = Lines::open(table).map_err(|error| refuse(&error))?;
    let scanner = Scanner::new(reading.matrix, &mut lines);
    let scanner = scanner
        .map_err(|error| refuse(lines.failure.as_ref().map_or(&error, |failure| failure)))?;
    let cancelled = watch::cancel_flag(None);
    let mut total = Findings::default();
    if !common.json {
        write_cells(
            scanner
                .columns()
                .iter()
                .map(String::as_str)
                .chain(["verdict"]),
            &mut total.text,
        );
    }
    let mut is_last = false;
    while !is_last && !cancelled.load(Ordering::Relaxed) {
        let chunk = lines.chunk();
        is_last = chunk.is_empty();
        let shares: Vec<_> = chunk
            .par_chunks(SHARE_LINES)
            .map(|share| Findings::of(share, &scanner, common, &cancelled))
            .collect();
        shares
            .into_iter()
            .for_each(|share| total.add(share, common));
        match io::stdout().write_all(std::mem::take(&mut total.text).as_bytes()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
            written => {
                written.map_err(|error| Failure::new(format!("cannot print the table: {error}")))?
            }
        }
    }
    if let Some(failure) = lines.failure {
        return Err(refuse(&failure));
    }
    if total.bad_rows > MOST_MESSAGES && !common.json {
        tell(format_args!(
            "error: {} rows were bad in all\n",
            total.bad_rows
        ));
    }
    let is_limited = total.is_limited || cancelled.load(Ordering::Relaxed);
    Ok(if total.bad_rows > 0 {
        BAD_INPUT
    } else if is_limited {
        LIMIT
    } else {
        0
    })
}

#[derive(Default)]
struct Findings {
    text: String,
    messages: Vec<String>,
    bad_rows: usize,
    is_limited: bool,
}

impl Findings {
    fn of(
        lines: &[(usize, String)],
        scanner: &Scanner,
        common: &Common,
        cancelled: &Arc<AtomicBool>,
    ) -> Self {
        let mut findings = Self::default();
        let mut monitor = Monitor::default().with_cancel_flag(cancelled.clone());
        for (number, line) in lines {
            if let Some(limit) = common.time_limit {
                monitor = Monitor::default()
                    .with_cancel_flag(cancelled.clone())
                    .with_time_limit(limit);
            }
            let Some(row) = scanner.row(line, &mut monitor) else {
                continue;
            };
            findings.is_limited |= row.verdict == Ok(RowVerdict::Undecided);
            findings.messages.extend(
                row.verdict
                    .as_ref()
                    .err()
                    .map(|error| format!("line {number}: {error}")),
            );
            if common.json {
                findings.text += &json(*number, scanner.columns(), &row);
            } else {
                let verdict = row
                    .verdict
                    .as_ref()
                    .map_or("error".into(), RowVerdict::to_string);
                let cells = row
                    .cells
                    .iter()
                    .map(Cow::as_ref)
                    .chain(std::iter::repeat(""));
                write_cells(
                    cells
                        .take(scanner.columns().len())
                        .chain([verdict.as_str()]),
                    &mut findings.text,
                );
            }
        }
        findings
    }

    fn add(&mut self, share: Self, common: &Common) {
        self.text += &share.text;
        self.is_limited |= share.is_limited;
        for message in share.messages {
            self.bad_rows += 1;
            if self.bad_rows <= MOST_MESSAGES && !common.json {
                tell(format_args!("error: {message}\n"));
            }
        }
    }
}

fn write_cells<'c>(cells: impl Iterator<Item = &'c str>, text: &mut String) {
    for cell in cells {
        if cell.contains([',', '"']) {
            *text += &format!("\"{}\"", cell.replace('"', "\"\""));
        } else {
            *text += cell;
        }
        text.push(',');
    }
    text.pop();
    text.push('\n');
}

fn json(line: usize, names: &[String], row: &ScannedRow) -> String {
    #[derive(Serialize)]
    struct Record<'r> {
        line: usize,
        #[serde(serialize_with = "by_name")]
        values: (&'r [String], &'r [Cow<'r, str>]),
        #[serde(skip_serializing_if = "Option::is_none")]
        verdict: Option<&'r RowVerdict>,
        #[serde(skip_serializing_if = "Option::is_none")]
        error: Option<String>,
    }
    fn by_name<S: Serializer>(
        (names, cells): &(&[String], &[Cow<str>]),
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_map(names.iter().zip(*cells))
    }
    let record = Record {
        line,
        values: (names, &row.cells),
        verdict: row.verdict.as_ref().ok(),
        error: row.verdict.as_ref().err().map(ToString::to_string),
    };
    serde_json::to_string(&record).expect("a record has only string keys") + "\n"
}

/// The lines of a file in UTF-8, UTF-16 or an 8-bit code page, with any line end.
struct Lines {
    source: BufReader<Box<dyn Read>>,
    /// Turns two bytes into a unit, if the file is UTF-16.
    wide: Option<fn([u8; 2]) -> u16>,
    end: u8,
    count: usize,
    failure: Option<io::Error>,
}

impl Lines {
    fn open(path: &Path) -> io::Result<Self> {
        let source: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path)?)
        };
        let mut source = BufReader::with_capacity(CHUNK_BYTES, source);
        if source.fill_buf()?.starts_with(b"PK\x03\x04") {
            let mut bytes = Vec::new();
            source
                .take(MAX_INPUT_BYTES as u64)
                .read_to_end(&mut bytes)?;
            let text = Scanner::text_of_workbook(&bytes).map_err(io::Error::other)?;
            source = BufReader::with_capacity(CHUNK_BYTES, Box::new(io::Cursor::new(text)));
        }
        let start = source.fill_buf()?;
        let wide: Option<fn([u8; 2]) -> u16> = match start {
            [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
            [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
            [0x93, b'N', ..] | [0x1f, 0x8b, ..] => {
                return Err(io::Error::other(
                    "a scan cannot read this binary file: save the table as CSV or .xlsx",
                ));
            }
            _ => None,
        };
        let end = if start.contains(&b'\r') && !start.contains(&b'\n') {
            b'\r'
        } else {
            b'\n'
        };
        Ok(Self {
            source,
            wide,
            end,
            count: 0,
            failure: None,
        })
    }

    /// Waits for one line and takes the others that have arrived, each with its number.
    fn chunk(&mut self) -> Vec<(usize, String)> {
        let mut lines = Vec::new();
        while lines.is_empty()
            || lines.len() < CHUNK_LINES && self.source.buffer().contains(&self.end)
        {
            let Some(line) = self.next() else { break };
            lines.push((self.count, line));
        }
        lines
    }

    fn read_narrow(&mut self) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.source
            .by_ref()
            .take(LONGEST_LINE as u64)
            .read_until(self.end, &mut bytes)?;
        if bytes.len() == LONGEST_LINE && bytes.last() != Some(&self.end) {
            self.source.skip_until(self.end)?;
            return Ok("(too-long)".into());
        }
        Ok(String::from_utf8(bytes)
            .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect()))
    }

    fn read_wide(&mut self, unit: fn([u8; 2]) -> u16) -> io::Result<String> {
        let (mut units, mut pair) = (Vec::new(), [0; 2]);
        while !self.source.fill_buf()?.is_empty() {
            self.source.read_exact(&mut pair)?;
            units.extend((units.len() < LONGEST_LINE).then_some(unit(pair)));
            if unit(pair) == u16::from(self.end) {
                break;
            }
        }
        Ok(if units.len() == LONGEST_LINE {
            "(too-long)".into()
        } else {
            String::from_utf16_lossy(&units)
        })
    }
}

impl Iterator for Lines {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        self.count += 1;
        let line = match self.wide {
            Some(unit) => self.read_wide(unit),
            None => self.read_narrow(),
        };
        line.map_err(|error| self.failure = Some(error))
            .ok()
            .filter(|line| !line.is_empty())
    }
}

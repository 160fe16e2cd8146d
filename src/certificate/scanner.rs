//! Cuts a stream of JSON into its values, so that a proof is never all in memory. It leaves their parsing to serde.

use std::io::{self, ErrorKind, Read};

use super::failure::{Failure, require};
use crate::Limit;
use crate::base::exact::integers::check_bytes;
use crate::base::monitor::{MAX_DEPTH, too_deep};

const BUFFER_BYTES: usize = 1 << 16;
/// What reading one number of a claim or a step costs at most, besides its digits.
const BYTES_PER_ITEM: usize = 128;

/// A claim or a step is in memory whole.
pub(super) fn check_items(json: &[u8]) -> Result<(), Limit> {
    let fits = |items: usize| check_bytes(items.saturating_mul(BYTES_PER_ITEM));
    fits(json.len()).or_else(|_| fits(json.iter().filter(|byte| b",[{".contains(byte)).count()))
}

pub(super) struct Scanner<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    at: usize,
    /// The brackets that are open around the next value.
    depth: usize,
    line: u64,
    /// The blanks before the next value on its line.
    pub(super) indentation: usize,
    /// What ended the stream early.
    pub(super) error: Option<io::Error>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a mut dyn Read) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            at: 0,
            depth: 0,
            line: 1,
            indentation: 0,
            error: None,
        }
    }

    /// Tells whether a byte is left.
    fn fill(&mut self) -> bool {
        while self.at == self.buffer.len() && self.error.is_none() {
            self.buffer.resize(BUFFER_BYTES, 0);
            let outcome = self.source.read(&mut self.buffer);
            self.buffer.truncate(*outcome.as_ref().unwrap_or(&0));
            self.at = 0;
            match outcome {
                Ok(_) => break,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => self.error = Some(error),
            }
        }
        self.at < self.buffer.len()
    }

    /// The next byte that is not white space.
    pub(super) fn peek(&mut self) -> Option<u8> {
        while self.fill() {
            match self.buffer[self.at] {
                b'\n' => (self.line, self.indentation) = (self.line + 1, 0),
                b' ' | b'\t' | b'\r' => self.indentation = self.indentation.saturating_add(1),
                byte => return Some(byte),
            }
            self.at += 1;
        }
        None
    }

    /// Passes `byte`, if it comes next.
    fn skip(&mut self, byte: u8) -> Result<bool, Failure> {
        let is_next = self.peek().ok_or_else(|| self.cut_off())? == byte;
        self.at += usize::from(is_next);
        Ok(is_next)
    }

    pub(super) fn expect(&mut self, byte: u8, what: &str) -> Result<(), Failure> {
        if !self.skip(byte)? {
            return Err(self.malformed(&format!("expected {what}")));
        }
        self.depth += usize::from(matches!(byte, b'[' | b'{'));
        Ok(())
    }

    /// Tells whether a list or an object has another item, and passes the comma or the bracket `end`.
    pub(super) fn has_item(&mut self, is_first: bool, end: u8) -> Result<bool, Failure> {
        if self.skip(end)? {
            self.depth -= 1;
            return Ok(false);
        }
        if !is_first {
            self.expect(b',', "a comma or a closing bracket")?;
        }
        Ok(true)
    }

    /// Appends the next value to `out`: everything up to a comma, a colon or a bracket that closes what is around it.
    pub(super) fn value(&mut self, out: &mut Vec<u8>) -> Result<(), Failure> {
        self.peek();
        let (mut depth, mut is_quoted, mut is_escaped) = (self.depth, false, false);
        while self.fill() {
            let start = self.at;
            for (at, &byte) in self.buffer.iter().enumerate().skip(start) {
                match byte {
                    _ if is_quoted => {
                        is_quoted = byte != b'"' || is_escaped;
                        is_escaped = byte == b'\\' && !is_escaped;
                    }
                    b'"' => is_quoted = true,
                    b'\n' => self.line += 1,
                    b',' | b':' | b']' | b'}' if depth == self.depth => {
                        out.extend_from_slice(&self.buffer[start..at]);
                        self.at = at;
                        return Ok(());
                    }
                    b']' | b'}' => depth -= 1,
                    b'[' | b'{' => {
                        depth += 1;
                        require!(depth <= MAX_DEPTH, "{}", too_deep());
                    }
                    _ => {}
                }
            }
            out.extend_from_slice(&self.buffer[start..]);
            self.at = self.buffer.len();
            check_bytes(out.len())?;
        }
        Err(self.cut_off())
    }

    fn cut_off(&self) -> Failure {
        Failure::Invalid(format!("the file is cut off at line {}", self.line))
    }

    pub(super) fn malformed(&self, fault: &str) -> Failure {
        Failure::Invalid(format!(
            "the file is not a well-formed certificate: {fault} at line {}",
            self.line
        ))
    }
}

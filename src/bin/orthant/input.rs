//! The bytes of a file, of standard input or of `-e`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use orthant::{Error, MAX_INPUT_BYTES, Rational, read_vectors};

use crate::arguments::Common;
use crate::failure::Failure;

pub struct Input {
    /// What precedes a message about this input.
    label: String,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn of(common: &Common) -> Result<Self, Failure> {
        match &common.file {
            Some(path) => Self::read(path),
            None => Ok(Self {
                label: String::new(),
                bytes: common.text.clone().unwrap_or_default().into_bytes(),
            }),
        }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = if path == Path::new("-") {
            (
                "standard input".into(),
                read_within_limit(io::stdin().lock(), 0),
            )
        } else {
            let read = |file: File| read_within_limit(&file, file.metadata()?.len());
            (path.display().to_string(), File::open(path).and_then(read))
        };
        let bytes = bytes.map_err(|error| {
            let is_matrix =
                error.kind() == io::ErrorKind::NotFound && name.contains(['[', ';', '^', '\n']);
            let mend = if is_matrix {
                ". To give the input itself, put -e before it"
            } else {
                ""
            };
            Failure::new(format!("cannot read {name}: {error}{mend}"))
        })?;
        Ok(Self {
            label: format!("{name}: "),
            bytes,
        })
    }

    pub fn failure(&self, error: &Error) -> Failure {
        Failure::in_input(&self.label, &self.bytes, error)
    }
}

/// A file, or standard input for `-`, to be read piece by piece.
pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    let unreadable = |error| Failure::new(format!("cannot read {}: {error}", path.display()));
    Ok(Box::new(File::open(path).map_err(unreadable)?))
}

/// The vectors in a file that an option names.
pub fn read_vector_file(path: &Path) -> Result<Vec<Vec<Rational>>, Failure> {
    let input = Input::read(path)?;
    read_vectors(&input.bytes).map_err(|error| input.failure(&error))
}

fn read_within_limit(source: impl Read, known_size: u64) -> io::Result<Vec<u8>> {
    let limit = MAX_INPUT_BYTES as u64;
    let mut bytes = Vec::new();
    if known_size <= limit {
        bytes.try_reserve_exact(known_size as usize)?;
        if source.take(limit + 1).read_to_end(&mut bytes)? <= MAX_INPUT_BYTES {
            return Ok(bytes);
        }
    }
    Err(io::Error::other(format!(
        "it is too large: the limit is {} MB",
        limit / 1_000_000
    )))
}

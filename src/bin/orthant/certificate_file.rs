//! Writes a certificate to a draft beside its destination, and renames the draft once it is complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process;

use crate::arguments::Common;
use crate::failure::Failure;

pub struct CertificateFile {
    destination: PathBuf,
    /// `None` for a pipe or a device, which must be written to and not replaced.
    draft: Option<PathBuf>,
    /// Opened by the first write, so that a failure cannot cost the verdict.
    file: Option<BufWriter<File>>,
}

impl CertificateFile {
    pub fn new(path: &Path, common: &Common) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Err(Failure::new(
                "standard output carries the report: give --certificate the name of a file",
            ));
        }
        let destination = path.canonicalize().unwrap_or_else(|_| path.into());
        if common
            .file
            .as_ref()
            .and_then(|input| input.canonicalize().ok())
            .as_ref()
            == Some(&destination)
        {
            return Err(Failure::new(
                "the certificate would replace the input: give --certificate another name",
            ));
        }
        let is_special = fs::metadata(&destination).is_ok_and(|metadata| !metadata.is_file());
        let draft = (!is_special)
            .then(|| destination.with_file_name(format!(".orthant-{}.draft", process::id())));
        Ok(Self {
            destination,
            draft,
            file: None,
        })
    }

    pub fn draft(&self) -> Option<PathBuf> {
        self.draft.clone()
    }

    /// Puts the finished certificate in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        let (Some(draft), Some(file)) = (&self.draft, &self.file) else {
            return Ok(());
        };
        if let Ok(old) = fs::metadata(&self.destination) {
            file.get_ref().set_permissions(old.permissions())?;
            // The old certificate goes only once the new one is on the disk.
            file.get_ref().sync_all()?;
        }
        fs::rename(draft, &self.destination)
    }
}

impl Write for CertificateFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let file = match (&mut self.file, &self.draft) {
            (Some(file), _) => file,
            (unopened, Some(draft)) => unopened.insert(BufWriter::new(File::create_new(draft)?)),
            (unopened, None) => unopened.insert(BufWriter::new(File::create(&self.destination)?)),
        };
        file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or(Ok(()), Write::flush)
    }
}

impl Drop for CertificateFile {
    fn drop(&mut self) {
        if let (Some(file), Some(draft)) = (self.file.take(), &self.draft) {
            drop(file);
            // After a commit there is nothing left to remove.
            let _ = fs::remove_file(draft);
        }
    }
}

//! Writes a certificate to a draft beside its destination, and renames the draft once it is complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process;

use crate::arguments::Common;
use crate::failure::Failure;

pub struct CertificateFile {
    destination: PathBuf,
    /// `None` for a pipe, a device or a file that the shell has opened, which must be written to and not replaced.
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
        let input = common.file.as_deref().map(|input| match input.to_str() {
            Some("-") => Path::new("/dev/stdin"),
            _ => input,
        });
        let is_special = fs::metadata(&destination).is_ok_and(|metadata| !metadata.is_file());
        if !is_special
            && input.and_then(|input| input.canonicalize().ok()).as_ref() == Some(&destination)
        {
            return Err(Failure::new(
                "the certificate would replace the input: give --certificate another name",
            ));
        }
        let stream = own_stream(path);
        let is_descriptor = path.starts_with("/dev/fd") || path.starts_with("/proc");
        let draft = (!is_special && !is_descriptor && stream.is_none())
            .then(|| destination.with_file_name(format!(".orthant-{}.draft", process::id())));
        Ok(Self {
            destination,
            draft,
            file: stream.map(BufWriter::new),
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

/// Standard output or standard error, if it leads to the same file as `path`. Writing through it keeps what the file
/// holds, and puts the certificate and the report one after the other.
#[cfg(unix)]
fn own_stream(path: &Path) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let identity = |metadata: fs::Metadata| (metadata.dev(), metadata.ino());
    let wanted = identity(fs::metadata(path).ok()?);
    [io::stdout().as_fd(), io::stderr().as_fd()]
        .into_iter()
        .filter_map(|stream| stream.try_clone_to_owned().ok().map(File::from))
        .find(|stream| {
            stream
                .metadata()
                .is_ok_and(|metadata| identity(metadata) == wanted)
        })
}

#[cfg(not(unix))]
fn own_stream(_: &Path) -> Option<File> {
    None
}

impl Write for CertificateFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let file = match (&mut self.file, &self.draft) {
            (Some(file), _) => file,
            (unopened, Some(draft)) => unopened.insert(BufWriter::new(File::create_new(draft)?)),
            (unopened, None) => unopened.insert(BufWriter::new(
                File::options().append(true).open(&self.destination)?,
            )),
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

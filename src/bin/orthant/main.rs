//! The `orthant` command. It reads, calls the library's job layer, and prints.
//!
//! The Python package compiles this file as a module, and needs to see its modules.

pub(crate) mod arguments;
pub(crate) mod batch;
pub(crate) mod certificate_file;
pub(crate) mod cuts;
pub(crate) mod failure;
pub(crate) mod input;
pub(crate) mod jobs;
pub(crate) mod scan;
pub(crate) mod text;
pub(crate) mod watch;

use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::thread;

use clap::{CommandFactory, Parser};
use orthant::{CertificateStatus, Report, Request};

use arguments::{Action, CommandLine, Common};
use certificate_file::CertificateFile;
use failure::{BAD_INPUT, Failure, exit_status};
use input::Input;

fn main() -> ExitCode {
    execute(std::env::args_os().collect()).into()
}

/// Runs a command line, and returns the exit status.
pub(crate) fn execute(words: Vec<OsString>) -> u8 {
    let status = match CommandLine::parse_from(words).action {
        Action::Job(job) => job
            .request()
            .and_then(|(common, request)| run(common, &request, job.table())),
        Action::Completions { shell } => {
            // The generator panics if its writer fails, and a vector cannot.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "orthant", &mut script);
            print(|out| out.write_all(&script)).map(|()| 0)
        }
    };
    status.unwrap_or_else(|failure| {
        text::tell(format_args!("error: {failure}\n"));
        BAD_INPUT
    })
}

fn run(common: &Common, request: &Request, table: Option<&Path>) -> Result<u8, Failure> {
    if let Some(threads) = common.threads {
        // If the threads cannot be started, rayon falls back on its default pool.
        let _ = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global();
    }
    if let Some(table) = table {
        return scan::run(common, table);
    }
    if common.batch {
        return batch::run(common, request);
    }
    let threads = common.threads.map_or_else(
        || thread::available_parallelism().map_or(1, usize::from),
        usize::from,
    );
    if let (Request::Verify(options), Some(path), None) =
        (request, &common.file, &common.certificate)
    {
        let mut monitor = watch::monitor(common.time_limit, None).with_threads(threads);
        let report = orthant::run_verify(options, &mut input::open(path)?, &mut monitor);
        drop(monitor);
        let report = report.map_err(|error| Failure::new(error.to_string()))?;
        return show(&report, common).map(|()| exit_status(&report));
    }
    let input = Input::of(common)?;
    let mut file = common
        .certificate
        .as_deref()
        .map(|path| CertificateFile::new(path, common))
        .transpose()?;
    let mut monitor = watch::monitor(
        common.time_limit,
        file.as_ref().and_then(CertificateFile::draft),
    )
    .with_threads(threads);
    let result = orthant::run_with(
        request,
        &input.bytes,
        &common.symbols()?,
        file.as_mut().map(|file| file as &mut dyn Write),
        &mut monitor,
    );
    drop(monitor);
    let mut report = result.map_err(|error| input.failure(&error))?;
    drop(input);
    if let Some(file) = file
        && report.certificate == Some(CertificateStatus::Written)
        && let Err(error) = file.commit()
    {
        report.certificate = Some(CertificateStatus::Failed {
            cause: error.to_string(),
        });
    }
    show(&report, common)?;
    Ok(exit_status(&report))
}

/// The answer goes to standard output. Remarks go to standard error, so that the answer can be piped on.
fn show(report: &Report, common: &Common) -> Result<(), Failure> {
    if common.json {
        print(|out| {
            serde_json::to_writer(&mut *out, report)
                .map_err(io::Error::from)
                .and_then(|()| writeln!(out))
        })?;
    } else {
        print(|out| jobs::describe(&report.answer, out))?;
        report
            .notes
            .iter()
            .for_each(|note| text::tell(format_args!("note: {note}\n")));
    }
    let (Some(status), Some(path)) = (&report.certificate, &common.certificate) else {
        return Ok(());
    };
    let path = path.display();
    match status {
        CertificateStatus::Written if common.json => {}
        CertificateStatus::Written => text::tell(format_args!("The certificate is in {path}.\n")),
        CertificateStatus::Failed { cause } => {
            return Err(Failure::new(format!("cannot write {path}: {cause}")));
        }
        CertificateStatus::Stopped { limit } => {
            text::tell(format_args!(
                "No certificate was written: {}.\n",
                text::limit(*limit)
            ));
        }
        _ => text::tell(format_args!(
            "No certificate was written: this answer comes with no proof.\n"
        )),
    }
    Ok(())
}

/// A reader that closes the pipe has seen all that it wants, so that is no failure.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot print the report: {error}")))
        }
        _ => Ok(()),
    }
}

//! The command, run as a user runs it.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orthant"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn orthant(arguments: &[&str]) -> Run {
    command(arguments).output().unwrap().into()
}

/// An empty folder for the files of one test.
pub fn scratch(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn reads_a_file_standard_input_and_inline_text() {
    let (text, expected) = ("-1 0.5\n0.5 2", json!([["-1", "1/2"], ["1/2", "2"]]));
    let path = scratch("sources").join("matrix.txt");
    std::fs::write(&path, text).unwrap();
    let mut piped = command(&["parse", "-", "--json"]).spawn().unwrap();
    piped.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    for run in [
        orthant(&["parse", path.to_str().unwrap(), "--json"]),
        orthant(&["parse", "-e", text, "--json"]),
        piped.wait_with_output().unwrap().into(),
    ] {
        assert_eq!((run.status, &run.json()["matrix"], &run.json()["notes"]), (0, &expected, &json!([])));
    }
}

#[test]
fn bad_input_gets_a_caret() {
    let run = orthant(&["parse", "-e", "1 2\n2 1/0"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert!(run.stderr.starts_with("error: line 2, column 3: "), "{}", run.stderr);
    assert!(run.stderr.ends_with("  2 | 2 1/0\n    |   ^\n"), "{}", run.stderr);
}

#[test]
fn bad_usage_has_status_2() {
    for (arguments, cause) in [
        (&["parse"][..], "FILE"),
        (&["parse", "no such file"], "cannot read no such file"),
        (&["parse", "[1 2; 2 1]"], "put -e before it"),
        (&["parse", "-e", "1", "--time-limit", "-1"], "not negative"),
        (&["parse", "-e", "1", "--time-limit", "NaN"], "not negative"),
        (&["parse", "-e", "1", "--to", "word"], "latex"),
    ] {
        let run = orthant(arguments);
        assert!(run.status == 2 && run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = command(&["parse", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"1 2\n2 1").unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn completions_know_the_options() {
    assert!(orthant(&["completions", "bash"]).stdout.contains("matrix-market"));
}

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
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orthant"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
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
    piped
        .stdin
        .take()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
    for run in [
        orthant(&["parse", path.to_str().unwrap(), "--json"]),
        orthant(&["parse", "-e", text, "--json"]),
        piped.wait_with_output().unwrap().into(),
    ] {
        assert_eq!(
            (run.status, &run.json()["matrix"], &run.json()["notes"]),
            (0, &expected, &json!([]))
        );
    }
}

#[test]
fn bad_input_gets_a_caret() {
    let run = orthant(&["parse", "-e", "1 2\n2 1/0"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert!(
        run.stderr.starts_with("error: line 2, column 3: "),
        "{}",
        run.stderr
    );
    assert!(
        run.stderr.ends_with("  2 | 2 1/0\n    |   ^\n"),
        "{}",
        run.stderr
    );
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
        assert!(
            run.status == 2 && run.stderr.contains(cause),
            "{arguments:?}: {}",
            run.stderr
        );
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
    assert!(
        orthant(&["completions", "bash"])
            .stdout
            .contains("matrix-market")
    );
}

const HORN: &str = "[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]";

#[test]
fn yes_and_no_are_both_answers() {
    for (text, sentence, verdict) in [
        (
            "[2 -1; -1 2]",
            "The matrix is strictly copositive",
            "strictly-copositive",
        ),
        (
            HORN,
            "The matrix is copositive, on the boundary",
            "copositive-boundary",
        ),
        (
            "-1",
            "The matrix is not copositive.\nThe witness x = (1) gives xᵀAx = -1.",
            "not-copositive",
        ),
    ] {
        let run = orthant(&["check", "-e", text]);
        assert!(
            run.status == 0 && run.stdout.starts_with(sentence) && run.stderr.is_empty(),
            "{}{}",
            run.stdout,
            run.stderr
        );
        assert_eq!(
            orthant(&["check", "-e", text, "--json", "--method", "auto"]).json()["verdict"],
            verdict
        );
    }
}

#[test]
fn a_certificate_proves_its_own_matrix_only() {
    let folder = scratch("certificate");
    let [matrix, other, proof] =
        ["horn", "other", "proof"].map(|name| folder.join(name).display().to_string());
    std::fs::write(&matrix, HORN).unwrap();
    std::fs::write(&other, HORN.replacen('1', "2", 1)).unwrap();
    assert_eq!(
        orthant(&["check", &matrix, "--certificate", &proof, "--json"]).json()["certificate"]["status"],
        "written"
    );
    let accepted = orthant(&["verify", &proof, "--matrix", &matrix]);
    assert!(accepted.status == 0 && accepted.stdout.contains("on the boundary"));
    assert_eq!(orthant(&["verify", &proof, "--matrix", &other]).status, 1);
    assert_eq!(
        orthant(&["check", &matrix, "--certificate", &matrix]).status,
        2
    );
    assert_eq!(std::fs::read_to_string(&matrix).unwrap(), HORN);
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), 3);
}

/// The matrix k(E − G) − E of a random graph G, which is copositive just if G has no clique larger than k.
/// Cliques of about 21 vertices are expected at this size, and ruling out 31 takes a search far longer than any test.
fn long_search() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let matrix = orthant::Matrix::from_fn(600, |i, j| {
        if i != j && random.f64() < 0.7 { -1 } else { 29 }.into()
    });
    orthant::write_matrix(&matrix, orthant::Format::Csv)
}

#[test]
fn a_limit_prints_the_report_and_keeps_the_old_certificate() {
    let folder = scratch("limit");
    let [matrix, proof] = ["matrix", "proof"].map(|name| folder.join(name).display().to_string());
    std::fs::write(&matrix, long_search()).unwrap();
    std::fs::write(&proof, "old").unwrap();
    let run = orthant(&[
        "check",
        &matrix,
        "--json",
        "--time-limit",
        "0.01",
        "--certificate",
        &proof,
    ]);
    assert_eq!(
        (run.status, &run.json()["verdict"], &run.json()["limit"]),
        (3, &json!("undecided"), &json!("time"))
    );
    assert_eq!(std::fs::read_to_string(&proof).unwrap(), "old");
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_ends_like_a_time_limit() {
    let mut child = command(&["check", "-", "--json", "--time-limit", "60"])
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(long_search().as_bytes())
        .unwrap();
    // Signal 2 is the second bit of the mask of signals that have a handler.
    let has_handler = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status
            .split_once("SigCgt:")
            .unwrap()
            .1
            .split_whitespace()
            .next()
            .unwrap();
        u64::from_str_radix(mask, 16).unwrap() & 2 != 0
    };
    assert!((0..6_000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        has_handler()
    }));
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, &run.json()["limit"]), (3, &json!("cancelled")));
}

#[cfg(unix)]
#[test]
fn a_failed_write_keeps_the_verdict_and_the_old_certificate() {
    let folder = scratch("full");
    let proof = folder.join("proof").display().to_string();
    std::fs::write(&proof, "old").unwrap();
    // With no room for files, and the signal for that ignored, every write fails as on a full disk.
    let script = [
        "-c",
        "trap '' XFSZ; ulimit -f 0; exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_orthant"),
    ];
    let run = Run::from(
        Command::new("sh")
            .args(script)
            .args(["check", "-e", HORN, "--certificate", &proof])
            .output()
            .unwrap(),
    );
    assert!(
        run.status == 2
            && run.stdout.contains("on the boundary")
            && run.stderr.contains("cannot write"),
        "{}",
        run.stderr
    );
    assert_eq!(std::fs::read_to_string(&proof).unwrap(), "old");
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_certificate_sent_to_an_open_log_keeps_the_log_and_the_answer() {
    let log = scratch("log").join("log");
    for (redirection, kept) in [
        ("/dev/stdout >> log", "old\n"),
        ("/dev/stdout > log", ""),
        ("/dev/stderr 2>> log >&2", "old\n"),
        ("/dev/fd/3 3>> log >> log", "old\n"),
        ("log >> log", "old\n"),
    ] {
        std::fs::write(&log, "old\n").unwrap();
        let script = format!("\"$0\" check -e 1 --certificate {redirection}");
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_orthant")])
            .current_dir(log.parent().unwrap());
        assert!(shell.output().unwrap().status.success());
        let text = std::fs::read_to_string(&log).unwrap();
        let (certificate, _) = text
            .strip_prefix(kept)
            .unwrap()
            .split_once("The matrix is strictly")
            .unwrap();
        assert_eq!(
            orthant(&["verify", "-e", certificate]).status,
            0,
            "{redirection}"
        );
    }
}

#[test]
fn rounded_digits_get_a_warning_and_an_offer() {
    let check = |text| orthant(&["check", "-e", text, "--json"]).json();
    // (3I − E)/6 is zero at (1, 1, 1). Rounded, the sum of its entries is −0.0003.
    let report = check("0.3333 -0.1667 -0.1667\n-0.1667 0.3333 -0.1667\n-0.1667 -0.1667 0.3333");
    assert_eq!(report["verdict"], "not-copositive");
    assert_eq!(
        report["rounding"]["matrix"][0],
        json!(["1/3", "-1/6", "-1/6"])
    );
    assert_eq!(
        report["rounding"]["verdict"]["verdict"],
        "copositive-boundary"
    );
    assert!(
        report["notes"][0]
            .as_str()
            .unwrap()
            .contains("[1/3 -1/6 -1/6; -1/6 1/3 -1/6; -1/6 -1/6 1/3]")
    );
    // Twice that matrix rounds to the inside, and so does its scaled print in MATLAB.
    let report =
        check("1.0e+03 *\n0.6667 -0.3333 -0.3333\n-0.3333 0.6667 -0.3333\n-0.3333 -0.3333 0.6667");
    assert_eq!(
        (&report["verdict"], &report["rounding"]["matrix"][0][0]),
        (&json!("strictly-copositive"), &json!("2000/3"))
    );
    // The boundary is at −√2, which no fraction is evidently near.
    assert_eq!(
        check("1 -1.414213562\n-1.414213562 2")["rounding"],
        json!({"decimals": 9})
    );
    for far_or_exact in [
        "0.3333 -0.1667\n-0.1667 0.3333",
        "0.3333 -0.6667\n-0.6667 0.3333",
        "0.125 -0.250\n-0.250 0.500",
        "1/3 -1/3\n-1/3 1/3",
    ] {
        assert_eq!(check(far_or_exact)["notes"], json!([]), "{far_or_exact}");
    }
}

#[test]
fn every_job_has_an_example_in_its_help() {
    let help = orthant(&["--help"]).stdout;
    let listed = help
        .split_once("Jobs:\n")
        .unwrap()
        .1
        .lines()
        .take_while(|line| !line.is_empty());
    let jobs: Vec<_> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&job| job != "help")
        .collect();
    assert!(jobs.contains(&"check"));
    for job in jobs {
        let help = orthant(&[job, "--help"]).stdout;
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, examples)| examples.contains(&format!("orthant {job} "))),
            "{help}"
        );
    }
}

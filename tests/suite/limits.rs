//! Input beyond the limits, and short input that stands for huge numbers. The command runs under a memory cap, so
//! an allocation before the check ends it with an abort.
#![cfg(target_os = "linux")]

use std::process::Command;

use serde_json::{Value, json};

use crate::command::{Run, scratch};

const MATRIX_JOBS: [&str; 8] = [
    "parse", "check", "stqp", "classify", "bound", "factor", "separate", "project",
];

fn capped(name: &str, arguments: &[&str], write: impl FnOnce(&std::path::Path)) -> Run {
    let path = scratch(name).join("input");
    write(&path);
    let script = "ulimit -v 150000; exec \"$@\"";
    let mut command = Command::new("sh");
    // Each thread's heap would reserve 64 MB of addresses.
    command
        .env("MALLOC_ARENA_MAX", "1")
        .args(["-c", script, "sh", env!("CARGO_BIN_EXE_orthant")]);
    let output = command
        .args(arguments)
        .arg(&path)
        .args(["--json", "--threads", "1"])
        .output()
        .unwrap();
    assert!(
        output.status.code().is_some(),
        "{arguments:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.into()
}

fn on_text(name: &str, arguments: &[&str], text: &str) -> Run {
    capped(name, arguments, |path| std::fs::write(path, text).unwrap())
}

#[track_caller]
fn assert_refused(run: &Run, cause: &str) {
    assert!(
        run.status == 2 && run.stderr.contains(cause),
        "{}: {}",
        run.status,
        run.stderr
    );
}

fn with_cone(job: &str) -> Vec<&str> {
    if matches!(job, "project" | "program") {
        vec![job, "--cone", "copositive"]
    } else {
        vec![job]
    }
}

#[test]
fn every_job_refuses_an_order_a_number_and_a_depth_past_the_limits() {
    let sparse = "%%MatrixMarket matrix coordinate real symmetric\n10001 10001 1\n1 1 1";
    let (deep, long) = (
        format!("{}1{}", "[".repeat(65), "]".repeat(65)),
        "[1e20000]",
    );
    for job in MATRIX_JOBS {
        for (text, cause) in [
            (sparse, "the limit is 10000"),
            (long, "20000 digits"),
            (&deep, "the limit is 64"),
        ] {
            assert_refused(&on_text("past", &with_cone(job), text), cause);
        }
    }
    for job in ["stable-set", "clique"] {
        for text in [sparse, "p edge 10001 1\ne 1 2", "1 10001\n1 2"] {
            assert_refused(&on_text("past", &[job], text), "the limit is 10000");
        }
    }
    let variables: Vec<String> = (0..10_001).map(|index| format!("x{index}")).collect();
    let brackets = format!("min {}x{}", "(".repeat(65), ")".repeat(65));
    for (job, text, cause) in [
        ("solve", &*format!("min {}", variables.join(" + ")), "10000"),
        ("solve", "min 1e20000 x", "20000 digits"),
        ("solve", &brackets, "the limit is 64"),
        ("program", "1\n1\n10001\n1", "order from 1 to"),
        ("program", "1\n1\n1\n1e20000", "20000 digits"),
    ] {
        assert_refused(&on_text("past", &with_cone(job), text), cause);
    }
}

#[test]
fn every_job_refuses_a_file_past_the_limit_without_reading_it() {
    let hollow = |path: &std::path::Path| {
        std::fs::File::create(path)
            .unwrap()
            .set_len(2_000_000_001)
            .unwrap()
    };
    for job in MATRIX_JOBS
        .into_iter()
        .chain(["stable-set", "clique", "solve", "program"])
    {
        assert_refused(
            &capped("hollow", &with_cone(job), hollow),
            "the limit is 2000 MB",
        );
    }
    // A certificate is streamed and may have any size, so this one is rejected for its first byte.
    assert_eq!(capped("hollow", &["verify"], hollow).status, 1);
    scratch("hollow");
}

#[test]
fn one_endless_row_is_refused_before_it_is_stored() {
    let row = |entry: &str| entry.repeat(9_000_000);
    for text in [
        row("1 "),
        format!("[{}1]", row("1,")),
        format!("{}1\\\\", row("1&")),
    ] {
        assert_refused(&on_text("row", &["parse"], &text), "the limit is 10000");
    }
}

fn certificate(claim: Value, matrix: Value, proof: Value) -> String {
    json!({"format": "orthant-certificate", "version": 1, "claim": claim, "matrix": matrix, "proof": proof}).to_string()
}

#[test]
fn a_certificate_past_the_limits_is_rejected() {
    let valid = certificate(
        json!({"kind": "copositive"}),
        json!([["1"]]),
        json!([{"drop": [1]}]),
    );
    assert_eq!(on_text("rejected", &["verify"], &valid).status, 0);
    for (entries, cause) in [
        (
            format!("[[{}\"1\"]]", "\"1\",".repeat(4_000_000)),
            "limit of 10000",
        ),
        (
            format!("[[\"{}\"]]", "1".repeat(2_000_001)),
            "limit of 2000000",
        ),
        (
            format!("[[\"1\"]],\"remark\":{}{}", "[".repeat(64), "]".repeat(64)),
            "the limit is 64",
        ),
    ] {
        let run = on_text(
            "rejected",
            &["verify"],
            &valid.replace("[[\"1\"]]", &entries),
        );
        assert!(
            run.status == 1 && run.stdout.contains(cause),
            "{}",
            run.stdout
        );
    }
    let quoted = valid.replace(
        "[[\"1\"]]",
        &format!("[[\"1\"]],\"remark\":\"\\\"{}\"", "[".repeat(99)),
    );
    assert_eq!(on_text("rejected", &["verify"], &quoted).status, 0);
}

/// Each entry would have 200,000 digits, which is 3.7 GB for the 45,150 of a triangle.
#[test]
fn a_short_certificate_that_stands_for_gigabytes_meets_the_memory_limit() {
    let tiny = format!("1/1{}", "0".repeat(200_000));
    let ones = |corner: &str| {
        let mut rows = vec![vec![json!("1"); 300]; 300];
        rows[0][0] = corner.into();
        json!(rows)
    };
    let mut vertex = vec!["0"; 300];
    vertex[0] = "1";
    let copositive = json!({"kind": "copositive"});
    for text in [
        certificate(copositive.clone(), ones(&tiny), json!([])),
        certificate(
            copositive,
            ones("1"),
            json!([{"squares": {"weight": tiny, "rows": []}}]),
        ),
        certificate(
            json!({"kind": "minimum", "value": tiny, "point": vertex}),
            ones(&tiny),
            json!([]),
        ),
        certificate(
            json!({"kind": "completely-positive", "weights": [tiny], "factors": [vertex]}),
            ones("1"),
            json!([]),
        ),
        certificate(
            json!({"kind": "not-copositive", "witness": "many"}),
            json!([["1"]]),
            json!([]),
        )
        .replace("\"many\"", &format!("[{}0]", "0,".repeat(16_000_000))),
    ] {
        let run = on_text("gigabytes", &["verify"], &text);
        assert_eq!((run.status, &run.json()["limit"]), (3, &json!("memory")));
    }
}

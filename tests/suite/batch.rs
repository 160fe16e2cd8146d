//! `--batch`: many matrices through one process.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::brute_force::{classify, sample};
use crate::command::{orthant, scratch};

fn lines(text: &str) -> Vec<Value> {
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn answers_come_in_order_on_any_number_of_threads() {
    let mut random = Rng::with_seed(1);
    let matrices: Vec<_> = (0..9000)
        .map(|round| sample(&mut random, 1 + round % 5))
        .collect();
    let path = scratch("batch").join("matrices.jsonl");
    std::fs::write(
        &path,
        matrices
            .iter()
            .map(|rows| format!("{}\n", json!(rows)))
            .collect::<String>(),
    )
    .unwrap();
    for threads in ["1", "3"] {
        let run = orthant(&[
            "check",
            "--batch",
            path.to_str().unwrap(),
            "--threads",
            threads,
        ]);
        let answers = lines(&run.stdout);
        assert_eq!((run.status, answers.len()), (0, matrices.len()));
        for (at, (answer, rows)) in answers.iter().zip(&matrices).enumerate() {
            let expected = [
                "not-copositive",
                "copositive-boundary",
                "strictly-copositive",
            ][classify(rows) as usize];
            assert_eq!(
                (&answer["line"], &answer["verdict"]),
                (&json!(at + 1), &json!(expected))
            );
        }
    }
}

#[test]
fn a_bad_line_does_not_stop_the_rest() {
    let input = [
        r#"{"id": {"t": 0.10}, "matrix": [[1, "-1/2"], [-0.5, 0.25]]}"#,
        "[[1, 2], [2, oops]]",
        "",
        r#"{"id": 7}"#,
        r#"{"id": "text", "matrix": "1 -2\n-2 1"}"#,
        "{{1, 0}, {0, 1}}",
    ];
    let run = orthant(&["check", "--batch", "-e", &input.join("\r\n")]);
    let answers = lines(&run.stdout);
    assert_eq!(run.status, 2);
    assert_eq!(
        answers
            .iter()
            .map(|answer| answer["line"].as_u64().unwrap())
            .collect::<Vec<_>>(),
        [1, 2, 4, 5, 6]
    );
    assert!(run.stdout.contains(r#""id":{"t": 0.10}"#));
    assert_eq!(answers[0]["verdict"], "copositive-boundary");
    assert!(
        answers[1]["error"].as_str().unwrap().contains("column 14"),
        "{}",
        answers[1]
    );
    assert!(answers[2]["error"].as_str().unwrap().contains("matrix"));
    assert_eq!(
        (&answers[3]["id"], &answers[3]["verdict"]),
        (&json!("text"), &json!("not-copositive"))
    );
    assert_eq!(answers[4]["verdict"], "strictly-copositive");
}

#[test]
fn each_answer_comes_before_the_next_line_is_needed() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orthant"));
    let mut child = command
        .args(["check", "--batch", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()).lines(),
    );
    for (line, verdict) in [
        ("[[1]]", "strictly-copositive"),
        ("[[-1]]", "not-copositive"),
    ] {
        writeln!(input, "{line}").unwrap();
        assert_eq!(
            lines(&output.next().unwrap().unwrap())[0]["verdict"],
            verdict
        );
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_line_may_be_a_certificate_and_a_rejection_shows_in_the_status() {
    let valid = include_str!("../data/version-1/horn.json").replace('\n', "");
    let forged = valid.replacen("[\"1\",", "[\"0\",", 1);
    let verify = |input: &str| orthant(&["verify", "--batch", "-e", input]);
    let run = verify(&format!("{valid}\n{}", json!({"id": 2, "matrix": valid})));
    assert_eq!((run.status, lines(&run.stdout).len()), (0, 2));
    let run = verify(&format!("{forged}\n{valid}"));
    let answers = lines(&run.stdout);
    assert_eq!(
        (run.status, &answers[0]["status"], &answers[1]["status"]),
        (1, &json!("rejected"), &json!("accepted"))
    );
}

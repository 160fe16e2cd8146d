//! Programs as JSON and as SDPA files, through the readers and the command.

use orthant::{Cone, Form, Place, read_program, read_vectors};
use serde_json::json;

use crate::command::{orthant, scratch};

const EXAMPLE_11: &str = r#"{"cone": "copositive", "maximize": [[0, 0], [0, 1]],
"constraints": [{"matrix": [[2, 1], [1, 2]], "equals": 2}]}"#;

const EXAMPLE_11_SDPA: &str = "\"Example 11\n1 = mDIM\n1 = nBLOCK\n(2) = bLOCKsTRUCT\n{2.0}\n0 1 2 2 1\n1 1 1 1 2\n1 1 1 2 1\n1 1 2 2 2e0\n";

#[test]
fn dense_json_sparse_json_and_sdpa_give_one_program() {
    let sparse = r#"{"maximize": {"order": 2, "entries": [[2, 2, "3/3"]]},
        "constraints": [{"matrix": [[2, 0.5], [1.5, 2]], "equals": "2"}]}"#;
    let read = |text: &str| {
        read_program(text.as_bytes(), Some(Cone::Copositive), Some(Form::Primal)).unwrap()
    };
    assert_eq!(read(sparse).program, read(EXAMPLE_11).program);
    assert!(read(sparse).notes[0].contains("line 2, column 36 is not symmetric"));
    assert_eq!(read(EXAMPLE_11_SDPA).program, read(EXAMPLE_11).program);
}

#[test]
fn the_command_solves_both_programs_of_an_sdpa_file() {
    for arguments in [
        ["--cone", "copositive", "--form", "primal"],
        ["--cone", "completely-positive", "--method", "auto"],
    ] {
        let run = orthant(
            &[
                &["program", "--json", "-e", EXAMPLE_11_SDPA],
                &arguments[..],
            ]
            .concat(),
        );
        let report = run.json();
        assert_eq!((run.status, &report["status"]), (0, &json!("optimal")));
        assert_eq!([&report["lower_bound"], &report["upper_bound"]], ["4/3"; 2]);
    }
}

#[test]
fn a_diagonal_block_holds_linear_inequalities() {
    // Minimize y such that [1 y; y 1] is copositive and y + 1/2 ≥ 0.
    let text = "1\n2\n2 -1\n1\n0 1 1 1 -1\n0 1 2 2 -1\n1 1 1 2 1\n0 2 1 1 -0.5\n1 2 1 1 1";
    let report = orthant(&["program", "--json", "--cone", "copositive", "-e", text]).json();
    assert_eq!(
        (&report["upper_bound"], &report["solution"]["variables"]),
        (&json!("-1/2"), &json!(["-1/2"]))
    );
}

#[test]
fn the_command_answers_in_words_and_takes_a_starting_solution() {
    let start = scratch("program-start").join("start.txt");
    std::fs::write(&start, "2 1\n").unwrap();
    let run = orthant(&[
        "program",
        "-e",
        EXAMPLE_11,
        "--method",
        "partition",
        "--start",
        start.to_str().unwrap(),
    ]);
    assert!(
        run.stdout.starts_with("The optimal value is 4/3.\n"),
        "{}{}",
        run.stdout,
        run.stderr
    );
    assert_eq!(
        orthant(&["program", "-e", EXAMPLE_11, "--time-limit", "0"]).status,
        3
    );
    assert_eq!(
        orthant(&["program", "-e", EXAMPLE_11, "--tolerance", "-1"]).status,
        2
    );
}

#[test]
fn bad_programs_are_refused_with_the_place_and_the_cause() {
    let cases = [
        (
            EXAMPLE_11.replace("[1, 2]]", "[1, 2, 3]]"),
            2,
            37,
            "this row has 3 entries",
        ),
        (EXAMPLE_11.replace("[1, 2]]", "[1, \"x\"]]"), 2, 42, "x"),
        (
            EXAMPLE_11.replace("[[2, 1], [1, 2]]", "[[1]]"),
            2,
            28,
            "has order 1",
        ),
        (
            EXAMPLE_11.replace("equals", "equal"),
            2,
            52,
            "unknown field `equal`",
        ),
        (
            EXAMPLE_11.replace(
                "[[0, 0], [0, 1]]",
                r#"{"order": 1000000000, "entries": []}"#,
            ),
            1,
            36,
            "from 1 to 200",
        ),
        (
            EXAMPLE_11.replace(
                "[[0, 0], [0, 1]]",
                r#"{"order": 2, "entries": [[3, 1, 1]]}"#,
            ),
            1,
            62,
            "from 1 to 2",
        ),
        (
            EXAMPLE_11.replace("\"copositive", "\"completely-positive"),
            1,
            1,
            "another cone",
        ),
        (format!("{EXAMPLE_11_SDPA}1 1 2 1 5"), 10, 1, "given before"),
        (format!("{EXAMPLE_11_SDPA}2 1 1 1 5"), 10, 1, "from 0 to 1"),
        (format!("{EXAMPLE_11_SDPA}1 1 1"), 10, 1, "five numbers"),
        (
            EXAMPLE_11_SDPA.replace("(2)", "(-2)"),
            8,
            5,
            "off the diagonal",
        ),
        (
            EXAMPLE_11_SDPA.replace("(2)", "99999999999999999999999"),
            4,
            1,
            "from 1 to 200",
        ),
        ("1\n1\n2\n".into(), 4, 1, "ends before the objective"),
        ("1 0\n0 1".into(), 1, 3, "JSON or a sparse SDPA file"),
    ];
    for (text, line, column, cause) in cases {
        let error = read_program(text.as_bytes(), Some(Cone::Copositive), None).unwrap_err();
        assert!(
            error.cause().contains(cause) && error.place() == Some(Place { line, column }),
            "{error} in {text}"
        );
    }
    assert!(
        read_program(EXAMPLE_11_SDPA.as_bytes(), None, None)
            .unwrap_err()
            .cause()
            .contains("names no cone")
    );
}

#[test]
fn a_program_that_is_cut_short_is_refused() {
    for end in 0..EXAMPLE_11.len() {
        assert!(read_program(&EXAMPLE_11.as_bytes()[..end], None, None).is_err());
    }
}

#[test]
fn vectors_are_read_in_three_notations() {
    let expected = [[1, -2, 0], [0, 1, 3]].map(|vector| vector.map(orthant::Rational::from));
    for text in [
        "1 -2 0\n\n0, 1, 3\n",
        "[1 -2 0; 0 1 3]",
        "[[1,\n-2, 0],\n [\"0\", 1, 6/2]]",
    ] {
        assert_eq!(read_vectors(text.as_bytes()).unwrap(), expected);
    }
    assert_eq!(
        read_vectors(b"1 2\n 3").unwrap_err().place(),
        Some(Place { line: 2, column: 2 })
    );
}

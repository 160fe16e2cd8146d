//! `classify`, and the split that explains a `check`.

use std::time::Duration;

use orthant::{ClassifyOptions, Evidence, Matrix, Monitor, Rational, Standing, classify};
use serde_json::json;

use crate::command::orthant;
use crate::factor::WITZEL;
use crate::hierarchies::{HORN, PENTAGON, read};

/// One letter a cone: nonnegative, PSD, SPN, copositive, DNN, completely positive. Capitals are exact.
fn standings(matrix: &Matrix, monitor: &mut Monitor) -> String {
    let report = classify(matrix, &ClassifyOptions::default(), monitor).unwrap();
    let letter = |standing| match standing {
        Standing::Inside => 'Y',
        Standing::Outside => 'N',
        Standing::NumericallyInside => 'y',
        Standing::NumericallyOutside => 'n',
        _ => '?',
    };
    report
        .cones
        .iter()
        .map(|entry| letter(entry.standing))
        .collect()
}

#[test]
fn each_gap_between_the_cones_has_its_example() {
    for (text, expected) in [
        ("1 -2\n-2 1", "NNNNNN"),
        (HORN, "NNNYNN"),
        ("1 -1 2\n-1 1 0\n2 0 1", "NNYYNN"),
        ("1 -1\n-1 1", "NYYYNN"),
        ("0 1\n1 0", "YNYYNN"),
        (PENTAGON, "YYYYYN"),
        (WITZEL, "YYYYYY"),
        ("2 1\n1 2", "YYYYYY"),
        ("0", "YYYYYY"),
    ] {
        assert_eq!(
            standings(&read(text), &mut Monitor::default()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn no_tolerance_hides_a_tiny_violation() {
    assert_eq!(
        standings(
            &read("1 -1\n-1 0.999999999999999999999999999999"),
            &mut Monitor::default()
        ),
        "NNNNNN"
    );
}

#[test]
fn large_orders_are_exact_and_limits_are_not() {
    let large = Matrix::from_fn(151, |i, j| (1 + i64::from(i == j)).into());
    assert!(standings(&large, &mut Monitor::default()).starts_with("YYYYY"));
    let expired = standings(
        &read(HORN),
        &mut Monitor::default().with_time_limit(Duration::ZERO),
    );
    assert!(expired.starts_with("N??") && expired.ends_with("NN"));
}

#[test]
fn the_evidence_of_random_matrices_holds() {
    let mut random = fastrand::Rng::with_seed(21);
    let monitor = &mut Monitor::default();
    let horn = read(HORN);
    let mut seen = [0; 2];
    for round in 0..120 {
        let matrix = Matrix::from_fn(5, |i, j| {
            horn.get(i, j) * Rational::from(12)
                + Rational::from(random.i64(-i64::from(round % 4 == 0)..2 + round / 10))
        });
        let places = || (0..5).flat_map(|i| (0..5).map(move |j| (i, j)));
        for entry in classify(&matrix, &ClassifyOptions::default(), monitor)
            .unwrap()
            .cones
        {
            assert!(
                matches!(entry.standing, Standing::Inside | Standing::Outside),
                "{matrix:?}"
            );
            match entry.evidence {
                Evidence::Witness { witness, value } => {
                    assert!(value.is_negative() && matrix.form(&witness) == value)
                }
                Evidence::Split {
                    semidefinite,
                    nonnegative,
                } => {
                    assert!(
                        places().all(|(i, j)| semidefinite.get(i, j) + nonnegative.get(i, j)
                            == matrix.get(i, j))
                    );
                    assert!(
                        standings(&nonnegative, monitor).starts_with('Y')
                            && &standings(&semidefinite, monitor)[1..2] == "Y"
                    );
                    seen[0] += 1;
                }
                Evidence::Separator { separator, value } => {
                    assert_eq!(
                        places()
                            .map(|(i, j)| separator.get(i, j) * matrix.get(i, j))
                            .sum::<Rational>(),
                        value
                    );
                    assert!(
                        value.is_negative() && standings(&separator, monitor).starts_with("YY")
                    );
                    seen[1] += 1;
                }
                _ => {}
            }
        }
    }
    assert!(seen.iter().all(|&count| count >= 10), "{seen:?}");
}

#[test]
fn the_command_classifies() {
    let run = orthant(&["classify", "-e", HORN]);
    assert!(
        run.status == 0
            && run
                .stdout
                .starts_with("The matrix is copositive, but not SPN.")
            && run.stdout.contains("SPN: no")
    );
    let report = orthant(&["classify", "-e", HORN, "--json"]).json();
    assert_eq!(
        [
            &report["cones"][2]["cone"],
            &report["cones"][2]["evidence"]["kind"]
        ],
        ["spn", "separator"]
    );
}

#[test]
fn check_explains_a_boundary_matrix_by_its_only_split() {
    // The zeros (1, 1, 0) and (0, 1, 1) lie in the kernel of P, which leaves P = vvᵀ for v = (1, −1, 1).
    let text = "1 -1 3\n-1 1 -1\n3 -1 1";
    let reason = &orthant(&["check", "-e", text, "--json", "--explain"]).json()["reason"];
    assert_eq!(
        reason["nonnegative"],
        json!([["0", "0", "2"], ["0", "0", "0"], ["2", "0", "0"]])
    );
    assert!(orthant(&["check", "-e", text]).stdout.contains("P ="));
    assert_ne!(
        orthant(&["check", "-e", text, "--json"]).json()["reason"]["kind"],
        "split"
    );
    assert_ne!(
        orthant(&["check", "-e", HORN, "--json", "--explain"]).json()["reason"]["kind"],
        "split"
    );
}

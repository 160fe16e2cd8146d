//! False certificates about complete positivity, each wrong in one way.

use orthant::{Matrix, Monitor, Verification, verify};
use serde_json::{Value, json};

use crate::factor::{WITZEL, certificate, checked};
use crate::hierarchies::{PENTAGON, read};

/// The reason for the rejection, if there is one.
fn fault(certificate: &Value) -> Option<String> {
    match verify(
        certificate.to_string().as_bytes(),
        None,
        &mut Monitor::default(),
    ) {
        Verification::Accepted { .. } => None,
        Verification::Rejected { reason } => Some(reason),
        other => panic!("{other:?}"),
    }
}

fn claimed(matrix: &str, claim: Value) -> Value {
    json!({"format": "orthant-certificate", "version": 1, "claim": claim, "matrix": read(matrix), "proof": []})
}

fn terms(matrix: &str, weights: Value, factors: Value, theorems: Value) -> Option<String> {
    let claim = json!({"kind": "completely-positive", "weights": weights, "factors": factors, "theorems": theorems});
    fault(&claimed(matrix, claim))
}

fn written(matrix: &Matrix) -> Value {
    serde_json::from_slice(&certificate(matrix, &checked(matrix, |_| {}))).unwrap()
}

#[test]
fn terms_must_be_nonnegative_complete_and_exact() {
    assert_eq!(
        terms(
            "1 2\n2 4",
            json!(["9/4"]),
            json!([["2/3", "4/3"]]),
            json!([])
        ),
        None
    );
    for (matrix, weights, factors, cause) in [
        (
            "1 -1\n-1 1",
            json!(["1"]),
            json!([["1", "-1"]]),
            "negative entry",
        ),
        (
            "0 1\n1 0",
            json!(["1", "-1", "-1"]),
            json!([["1", "1"], ["1", "0"], ["0", "1"]]),
            "weight 2",
        ),
        (
            "1 2\n2 4",
            json!(["1", "1"]),
            json!([["1", "2"]]),
            "2 weights",
        ),
        (
            "1 2\n2 4",
            json!(["1"]),
            json!([["1", "2", "0"]]),
            "3 entries",
        ),
        (
            "1 2\n2 4.000000000000000000001",
            json!(["1"]),
            json!([["1", "2"]]),
            "entry (2, 2)",
        ),
        (
            "1 3\n3 4",
            json!(["1"]),
            json!([["1", "2"]]),
            "entry (1, 2)",
        ),
    ] {
        assert!(
            terms(matrix, weights, factors, json!([]))
                .unwrap()
                .contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn changing_any_number_of_a_factorization_is_noticed() {
    let original = written(&read(WITZEL));
    let places = (0..5).flat_map(|k| (0..5).map(move |i| format!("/claim/factors/{k}/{i}")));
    for place in places.chain((0..5).map(|k| format!("/claim/weights/{k}"))) {
        let mut altered = original.clone();
        *altered.pointer_mut(&place).unwrap() = json!("1/1009");
        assert!(fault(&altered).is_some(), "{place}");
    }
}

#[test]
fn each_hypothesis_of_a_theorem_is_checked() {
    let book = "4 1 1 1 1\n1 4 1 1 1\n1 1 1 0 0\n1 1 0 1 0\n1 1 0 0 1";
    let holds = |matrix: &str, theorem: &str| {
        terms(matrix, json!([]), json!([]), json!([theorem])).is_none()
    };
    assert!(holds("2 1 1\n1 2 1\n1 1 2", "diagonally-dominant"));
    assert!(!holds("2 1 1\n1 2 1\n1 1 1.999", "diagonally-dominant"));
    assert!(!holds("2 -1\n-1 2", "diagonally-dominant"));
    assert!(holds("1 1 1 1\n1 1 1 1\n1 1 1 1\n1 1 1 1", "small-order"));
    assert!(
        !holds("1 2\n2 3.999", "small-order")
            && !holds(PENTAGON, "small-order")
            && !holds(book, "small-order")
    );
    assert!(
        !holds(book, "no-long-odd-cycle"),
        "the vector (1, 1, -2, -2, -2) gives -2"
    );
    assert!(holds(&book.replace('4', "5"), "no-long-odd-cycle"));
    assert!(!holds(PENTAGON, "no-long-odd-cycle") && !holds("1", "folklore"));
    // The terms may not take more than there is.
    assert!(
        terms(
            "1 0\n0 1",
            json!(["1/2"]),
            json!([["1", "1"]]),
            json!(["small-order"])
        )
        .is_some()
    );
}

#[test]
fn a_cut_must_separate_and_be_proved_copositive() {
    let original = written(&read(PENTAGON));
    assert_eq!(fault(&original), None);
    let altered = |place: &str, value: Value| {
        let mut altered = original.clone();
        *altered.pointer_mut(place).unwrap() = value;
        fault(&altered).unwrap()
    };
    assert!(altered("/matrix", json!(read(WITZEL))).contains("not negative"));
    assert!(altered("/claim/cut", json!([["-1"]])).contains("order 1"));
    assert!(altered("/proof", json!([])).contains("still open"));
    assert!(!altered("/claim/cut/0/0", json!("0")).is_empty());
    let false_cut = json!({"kind": "not-completely-positive", "cut": read("1 -2\n-2 1")});
    assert!(fault(&claimed("1 1\n1 1", false_cut)).is_some());
}

//! The checker against false proofs: altered certificates, a false use of each rule, and a prover that guesses.

mod claims;

use fastrand::Rng;
use orthant::{Matrix, Monitor, Verification, verify};
use serde_json::{Value, json};

use crate::brute_force::{Kind, Rows, classify, cyclic, exact, sample, symmetric};
use crate::engine::{certificate, decide, planted, semidefinite_plus_nonnegative};

fn certified(matrix: &Matrix) -> Value {
    serde_json::from_slice(&certificate(matrix, &decide(matrix))).unwrap()
}

/// With `ORTHANT_SAMPLES` set, each certificate is also appended to that file, for a second checker: one line of
/// JSON, with its `text` and its `fault`, which is `null` if it was accepted.
pub fn fault_in(bytes: &[u8]) -> Option<String> {
    let fault = match verify(bytes, None, &mut Monitor::default()) {
        Verification::Accepted { .. } => None,
        Verification::Rejected { reason } => Some(reason),
        other => panic!("{other:?}"),
    };
    if let Some(path) = std::env::var_os("ORTHANT_SAMPLES") {
        let line =
            json!({"fault": fault, "text": String::from_utf8_lossy(bytes)}).to_string() + "\n";
        let mut file = std::fs::File::options()
            .create(true)
            .append(true)
            .open(path)
            .unwrap();
        std::io::Write::write_all(&mut file, line.as_bytes()).unwrap();
    }
    fault
}

pub fn fault(certificate: &Value) -> Option<String> {
    fault_in(certificate.to_string().as_bytes())
}

#[track_caller]
pub fn assert_rejected(certificate: &Value, expected: &str) {
    let reason = fault(certificate).unwrap_or_else(|| panic!("accepted: {certificate}"));
    assert!(
        reason.contains(expected),
        "{reason:?} does not say {expected:?}"
    );
}

fn written(rows: &Rows, kind: &str, proof: Value) -> Value {
    json!({"format": "orthant-certificate", "version": 1, "claim": {"kind": kind}, "matrix": exact(rows), "proof": proof})
}

fn with(certificate: &Value, field: &str, value: Value) -> Value {
    let mut changed = certificate.clone();
    changed[field] = value;
    changed
}

/// A clique matrix of a random graph, far enough inside the cone and yet in need of many branches.
fn branching() -> Matrix {
    let mut random = Rng::with_seed(1);
    exact(&symmetric(
        40,
        |i, j| if i == j || random.bool() { 7 } else { -1 },
    ))
}

#[test]
fn the_examples_of_the_specification_are_accepted() {
    let blocks = include_str!("../../docs/certificates.md")
        .split("```json")
        .skip(1);
    let examples: Vec<&str> = blocks
        .map(|block| block.split("```").next().unwrap())
        .filter(|text| text.contains("\"format\""))
        .collect();
    assert!(examples.len() >= 2);
    for example in examples {
        assert_eq!(fault_in(example.as_bytes()), None, "{example}");
    }
}

#[test]
fn version_2_has_everything_of_version_1() {
    let valid = certified(&branching());
    assert_eq!(valid["version"], 1);
    assert_eq!(fault(&with(&valid, "version", json!(2))), None);
}

#[test]
fn a_file_cut_off_anywhere_is_rejected() {
    let horn = exact(&cyclic(5));
    let bytes = certificate(&horn, &decide(&horn));
    let whole = bytes.trim_ascii_end();
    assert_eq!(fault_in(whole), None);
    for length in 0..whole.len() {
        assert!(
            fault_in(&whole[..length]).unwrap().contains("cut off"),
            "{length}"
        );
    }
}

#[test]
fn a_dropped_branch_or_closing_step_is_rejected() {
    let valid = certified(&branching());
    let steps = valid["proof"].as_array().unwrap();
    assert!(
        steps
            .iter()
            .filter(|step| step.get("branch").is_some())
            .count()
            >= 3
    );
    for start in 0..steps.len() {
        for end in [start + 1, start + 2, steps.len()]
            .into_iter()
            .filter(|&end| end <= steps.len())
        {
            assert!(
                fault(&with(
                    &valid,
                    "proof",
                    json!([&steps[..start], &steps[end..]].concat())
                ))
                .is_some()
            );
        }
    }
    assert_rejected(
        &with(
            &valid,
            "proof",
            json!([&steps[..], &[json!("search")]].concat()),
        ),
        "no goal is open",
    );
}

#[test]
fn a_certificate_for_another_matrix_is_rejected() {
    let (horn, other) = (exact(&cyclic(5)), exact(&cyclic(7)));
    let verification = verify(
        &certificate(&horn, &decide(&horn)),
        Some(&other),
        &mut Monitor::default(),
    );
    assert_eq!(
        verification,
        Verification::Rejected {
            reason: "the certificate is about another matrix".into()
        }
    );
}

#[test]
fn changed_entries_and_stronger_claims_pass_only_if_they_are_true() {
    let (mut random, mut false_ones) = (Rng::with_seed(2), 0);
    for round in 0..6000 {
        let mut rows = sample(&mut random, 3 + round % 7);
        let valid = certified(&exact(&rows));
        if round % 3 != 0 {
            let (i, j) = (random.usize(..rows.len()), random.usize(..rows.len()));
            rows[i][j] -= random.i64(1..3);
            rows[j][i] = rows[i][j];
        }
        let truth = classify(&rows);
        for (kind, least) in [
            ("copositive", Kind::Boundary),
            ("strictly-copositive", Kind::Strict),
        ] {
            if truth < least && valid["claim"]["kind"] != "not-copositive" {
                assert_rejected(&written(&rows, kind, valid["proof"].clone()), "step");
                false_ones += 1;
            }
        }
    }
    assert!(false_ones > 3000, "{false_ones}");
}

#[test]
fn reductions_do_not_carry_over_to_a_matrix_just_outside() {
    let mut random = Rng::with_seed(6);
    for (matrix, rule) in [
        (
            semidefinite_plus_nonnegative(&mut random, 72, 18),
            "squares",
        ),
        (planted(&mut random, 44, 20), "free"),
    ] {
        let valid = with(&certified(&matrix), "claim", json!({"kind": "copositive"}));
        assert!(
            valid["proof"]
                .as_array()
                .unwrap()
                .iter()
                .any(|step| step.get(rule).is_some())
        );
        assert_eq!(fault(&valid), None);
        assert_rejected(
            &with(&valid, "claim", json!({"kind": "strictly-copositive"})),
            "step",
        );
        let tiny: orthant::Rational = format!("1/1{}", "0".repeat(40)).parse().unwrap();
        let outside = Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) - &tiny);
        assert_rejected(&with(&valid, "matrix", json!(outside)), "step");
    }
}

#[test]
fn false_witnesses_and_points_are_rejected() {
    let valid = certified(&exact(&cyclic(5)));
    for (claim, reason) in [
        (
            json!({"kind": "copositive-boundary", "witness": ["1", "0", "0", "0", "0"]}),
            "not a zero",
        ),
        (
            json!({"kind": "copositive-boundary", "witness": ["0", "0", "0", "0", "0"]}),
            "is zero",
        ),
        (
            json!({"kind": "copositive-boundary", "witness": ["1", "1"]}),
            "2 entries",
        ),
        (
            json!({"kind": "not-copositive", "witness": ["1", "1", "0", "0", "0"]}),
            "negative value",
        ),
        (
            json!({"kind": "not-copositive", "witness": ["2", "1", "-1", "-1", "1"]}),
            "negative entry",
        ),
        (
            json!({"kind": "minimum", "value": "0", "point": ["1", "1", "0", "0", "0"]}),
            "sum to 1",
        ),
        (
            json!({"kind": "minimum", "value": "-1", "point": ["1/2", "1/2", "0", "0", "0"]}),
            "claimed value",
        ),
        (
            json!({"kind": "minimum", "value": "1", "point": ["1", "0", "0", "0", "0"]}),
            "step",
        ),
        (
            json!({"kind": "maximum", "value": "0", "point": ["1/2", "1/2", "0", "0", "0"]}),
            "step",
        ),
        (json!({"kind": "positive"}), "unknown variant"),
        (json!({"kind": "copositive", "value": "1"}), "unknown field"),
    ] {
        assert_rejected(&with(&valid, "claim", claim), reason);
    }
}

#[test]
fn malformed_certificates_are_rejected() {
    let valid = certified(&exact(&cyclic(5)));
    for (field, value, reason) in [
        ("format", json!("other"), "format"),
        ("version", json!(3), "version is 3"),
        ("matrix", json!([["1", "-3"], ["0", "1"]]), "not symmetric"),
        ("matrix", json!([["1", "0"]]), "not square"),
        ("matrix", json!([["1"], ["1"]]), "not square"),
        ("matrix", json!([vec!["0"; 10_001]]), "limit"),
        ("matrix", json!([["1/0"]]), "not an integer or a fraction"),
        (
            "matrix",
            json!([["1e999999999"]]),
            "not an integer or a fraction",
        ),
        ("matrix", json!([["9".repeat(3_000_000)]]), "limit"),
        ("proof", json!({"drop": [1]}), "list of steps"),
        ("proof", json!([{"drop": [0]}]), "step 1: it cannot be read"),
        ("proof", json!([{"drop": [6]}]), "6 is not a candidate"),
        (
            "proof",
            json!(["search", "trust-me"]),
            "step 2: it cannot be read",
        ),
    ] {
        assert_rejected(&with(&valid, field, value), reason);
    }
}

#[test]
fn each_rule_refuses_a_false_use() {
    // 5I − 2E is definite on each pair, and negative at (1, 1, 1). 3I − E is zero there.
    let outside = symmetric(3, |i, j| if i == j { 3 } else { -2 });
    let boundary = symmetric(3, |i, j| if i == j { 2 } else { -1 });
    let squares = |weight: &str, row: Value| json!([{"squares": {"weight": weight, "rows": [row]}}, {"drop": [1, 2, 3]}]);
    for (proof, reason) in [
        (json!([]), "still open"),
        (json!([{"drop": [1, 2, 3]}]), "negative entry"),
        (json!([{"split": [1]}]), "joins the two parts"),
        (json!([{"core": [1, 2]}]), "core lacks"),
        (
            json!([{"merge": {"index": 1, "into": 2, "ratio": "1"}}]),
            "does not dominate",
        ),
        (
            json!([{"merge": {"index": 1, "into": 1, "ratio": "1"}}]),
            "two indices",
        ),
        (
            json!([{"merge": {"index": 1, "into": 2, "ratio": "-3/2"}}]),
            "positive ratio",
        ),
        (json!([{"free": [1, 2, 3]}]), "pivot 3 is not positive"),
        (
            json!([{"free": [1, 2]}, {"drop": [3]}]),
            "diagonal entry of 3",
        ),
        (squares("-2", json!(["1", "1", "1"])), "weight is negative"),
        (squares("1", json!(["1", "1"])), "one entry for each"),
        (squares("1", json!(["1/2", "1", "1"])), "no integer"),
        (json!([{"branch": 1}]), "before the search"),
        (json!([{"definite": [1, 2, 3]}]), "before the search"),
        (json!(["search", {"branch": 1}]), "form is negative"),
        (json!(["search", {"row": 1}]), "not chosen"),
        (json!(["search", {"below": [[], [0], [0, 0]]}]), "not below"),
        (
            json!(["search", {"below": [[], [-715_827_883], [-715_827_883, -715_827_883]]}]),
            "not positive",
        ),
        (
            json!(["search", {"below": [[], [-715_827_883]]}]),
            "triangle",
        ),
        (
            json!(["search", {"colouring": [[1], [2], [3]]}]),
            "too negative",
        ),
        (
            json!(["search", {"colouring": [[1, 2], [3]]}]),
            "does not fit",
        ),
        (
            json!(["search", {"colouring": [[1], [2]]}]),
            "3 is left out",
        ),
        (
            json!(["search", {"eliminate": [[1], [2], [3]]}]),
            "not positive",
        ),
        (
            json!(["search", {"eliminate": [[1], [2], [2]]}]),
            "2 is not a candidate",
        ),
        (json!(["search", {"definite": [1, 2, 3]}]), "not positive"),
    ] {
        assert_rejected(&written(&outside, "copositive", proof), reason);
    }
    let four = symmetric(4, |i, j| if i == j { 5 } else { -2 });
    assert_rejected(
        &written(
            &four,
            "copositive",
            json!(["search", {"branch": 1}, {"row": 1}]),
        ),
        "positive entry",
    );
    for proof in [
        json!(["search", {"colouring": [[1], [2], [3]]}]),
        json!([{"free": [1, 2]}, {"drop": [3]}]),
    ] {
        assert_eq!(
            fault(&written(&boundary, "copositive", proof.clone())),
            None
        );
        assert_rejected(&written(&boundary, "strictly-copositive", proof), "step 2");
    }
}

/// The fixed-point rules must round against the claim, however little it fails by.
#[test]
fn rounding_never_helps_a_false_claim() {
    for digits in 10..30 {
        let entry = format!("-5{}1/1{}", "0".repeat(digits), "0".repeat(digits + 2));
        let matrix = json!([
            ["1", entry, entry],
            [entry, "1", entry],
            [entry, entry, "1"]
        ]);
        for step in [
            json!({"eliminate": [[1], [2], [3]]}),
            json!({"definite": [1, 2, 3]}),
        ] {
            assert_rejected(
                &with(
                    &written(&cyclic(5), "copositive", json!(["search", step])),
                    "matrix",
                    matrix.clone(),
                ),
                "step 2",
            );
        }
    }
}

fn guess(random: &mut Rng, order: usize) -> Value {
    let mut set: Vec<usize> = (1..=order).filter(|_| random.bool()).collect();
    random.shuffle(&mut set);
    let classes: Vec<&[usize]> = set.chunks(random.usize(1..3)).collect();
    let (index, other) = (random.usize(1..=order), random.usize(1..=order));
    let row: Vec<String> = set.iter().map(|_| random.i8(-1..2).to_string()).collect();
    match random.u8(..15) {
        11 => {
            json!({"below": (0..set.len()).map(|a| vec![random.i32(-3..1) << 28; a]).collect::<Vec<_>>()})
        }
        0 => json!("search"),
        1 => json!({"drop": [index]}),
        2 => json!({"split": set}),
        3 => json!({"core": set}),
        4 => json!({"merge": {"index": index, "into": other, "ratio": "1"}}),
        5 => json!({"free": [index]}),
        6 => json!({"squares": {"weight": "1/2", "rows": [row]}}),
        7 => json!({"row": index}),
        8 => json!({"colouring": classes}),
        9 => json!({"eliminate": classes}),
        10 => json!({"definite": set}),
        _ => json!({"branch": index}),
    }
}

/// Keeps every random step that the checker lets pass, in orders that no solver would choose.
#[test]
fn a_guessing_prover_proves_only_what_is_true() {
    let (mut random, mut proved) = (Rng::with_seed(3), 0);
    for round in 0..900 {
        let rows = sample(&mut random, 3 + round % 3);
        let (kind, least) = [
            ("copositive", Kind::Boundary),
            ("strictly-copositive", Kind::Strict),
        ][round % 2];
        let mut attempt = written(&rows, kind, json!([]));
        for _ in 0..150 {
            attempt["proof"]
                .as_array_mut()
                .unwrap()
                .push(guess(&mut random, rows.len()));
            match fault(&attempt) {
                Some(reason) if reason.contains("still open") => {}
                Some(_) => drop(attempt["proof"].as_array_mut().unwrap().pop()),
                None => {
                    assert!(classify(&rows) >= least, "{attempt}");
                    proved += 1;
                    break;
                }
            }
        }
    }
    assert!(proved > 150, "{proved}");
}

fn on_threads(threads: usize) -> Monitor<'static> {
    Monitor::default().with_threads(threads)
}

/// The indentation only tells the threads where subtrees may end, so no change of it may change the answer.
#[test]
fn threads_and_indentation_change_no_answer() {
    let mut random = Rng::with_seed(1);
    let matrix = exact(&symmetric(130, |i, j| {
        if i == j || random.u8(..10) < 3 {
            16
        } else {
            -1
        }
    }));
    let mut bytes = Vec::new();
    decide(&matrix)
        .write_certificate(&matrix, &mut bytes, &mut on_threads(3))
        .unwrap();
    let text = String::from_utf8(bytes).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let deep: Vec<usize> = (0..lines.len())
        .filter(|&at| lines[at].starts_with("  {"))
        .collect();
    assert!(deep.len() > 1000, "{}", deep.len());
    let answer = |lines: &[&str], threads| {
        verify(
            lines.join("\n").as_bytes(),
            Some(&matrix),
            &mut on_threads(threads),
        )
    };
    let accepted = answer(&lines, 1);
    assert!(
        matches!(accepted, Verification::Accepted { .. }),
        "{accepted:?}"
    );
    assert_eq!(answer(&lines, 3), accepted);

    let (mut misleading, mut short) = (lines.clone(), lines.clone());
    for &at in deep.iter().step_by(50) {
        misleading[at] = lines[at].trim_start();
    }
    assert_eq!(answer(&misleading, 3), accepted);
    short.remove(deep[40]);
    let rejected = answer(&short, 1);
    assert!(matches!(rejected, Verification::Rejected { .. }));
    assert_eq!(answer(&short, 3), rejected);
}

/// Gives one byte at a time, and then fails or ends.
struct Trickle<'a>(&'a [u8], bool);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        match self {
            Self([], true) => Err(std::io::Error::other("the disk is gone")),
            Self(bytes, _) => bytes.read(&mut buffer[..1]),
        }
    }
}

#[test]
fn a_stream_gives_the_same_answer_and_reports_its_own_failure() {
    let matrix = branching();
    let bytes = certificate(&matrix, &decide(&matrix));
    let streamed =
        |bytes, fails| orthant::verify_stream(&mut Trickle(bytes, fails), None, &mut on_threads(1));
    assert_eq!(
        streamed(&bytes, false).unwrap(),
        verify(&bytes, None, &mut on_threads(1))
    );
    assert!(streamed(&bytes[..bytes.len() - 9], true).is_err());
    let text = String::from_utf8(bytes).unwrap();
    for (changed, reason) in [
        (format!("{text}[]"), "more after its end"),
        (text.replace("]}\n", "],\"matrix\":[]}"), "comes twice"),
        (text.replace("]}\n", "],\"proof\":[]}"), "comes twice"),
        (text.replace("]}\n", ",]}"), "cannot be read"),
        (text.replace("]}\n", "],\"remark\":[}}"), "cannot be read"),
    ] {
        assert!(
            fault_in(changed.as_bytes()).unwrap().contains(reason),
            "{reason}"
        );
    }
}

/// Over one common denominator, the entries would take 8 GB.
#[test]
fn many_different_denominators_cost_little() {
    let mut random = Rng::with_seed(4);
    let mut fraction = || {
        format!(
            "{}/{}",
            random.i64(-999_999_999..1_000_000_000),
            random.i64(500_000_000..1_000_000_000)
        )
    };
    let matrix = Matrix::from_fn(300, |i, j| {
        if i == j {
            50.into()
        } else {
            fraction().parse().unwrap()
        }
    });
    let all: Vec<usize> = (1..=300).collect();
    let proof = written(
        &cyclic(5),
        "strictly-copositive",
        json!(["search", {"branch": 300}, {"definite": all[..299]}, {"definite": all[..299]}]),
    );
    assert_eq!(fault(&with(&proof, "matrix", json!(matrix))), None);
}

/// The pivots fade so fast that the checker's enclosures run out on the way down, and it must still see the last sign.
#[test]
fn the_deepest_branch_of_an_ill_conditioned_matrix_is_decided_exactly() {
    use orthant::Rational;
    let (order, number) = (12, |text: String| text.parse::<Rational>().unwrap());
    // Hilbert's form in the differences xᵢ − xₙ vanishes only where all entries are equal.
    let hilbert = |i: usize, j: usize| number(format!("1/{}", i + j + 1));
    let part = |i: usize| {
        if i + 1 < order {
            (i..i + 1, 1)
        } else {
            (0..i, -1)
        }
    };
    let entry = |i: usize, j: usize| {
        part(i)
            .0
            .flat_map(|a| part(j).0.map(move |b| hilbert(a, b)))
            .sum::<Rational>()
            * Rational::from(part(i).1 * part(j).1)
    };
    let mut proof = vec![json!("search")];
    proof.extend((1..order - 1).map(|index| json!({"branch": index})));
    proof.push(json!({"colouring": [[order - 1], [order]]}));
    proof.extend(
        (2..order)
            .rev()
            .map(|first| json!({"free": (first..=order).collect::<Vec<_>>()})),
    );
    let outcome = |shift: i64, sign: i64, kind: &str| {
        let flip = |i: usize| Rational::from(if i == 0 { sign } else { 1 });
        let tiny = number(format!("{shift}/1{}", "0".repeat(60)));
        let matrix = Matrix::from_fn(order, |i, j| {
            entry(i, j) * flip(i) * flip(j) + &tiny * Rational::from(i64::from(i == j))
        });
        fault(&with(
            &written(&cyclic(5), kind, json!(proof)),
            "matrix",
            json!(matrix),
        ))
    };
    assert_eq!(outcome(1, 1, "strictly-copositive"), None);
    assert_eq!(outcome(0, 1, "copositive"), None);
    assert!(
        outcome(0, 1, "strictly-copositive")
            .unwrap()
            .starts_with("step 11: the form is not positive")
    );
    assert!(
        outcome(-1, 1, "copositive")
            .unwrap()
            .starts_with("step 11: the form is negative")
    );
    // With one sign turned, only T rules out the vector that makes the form negative.
    assert_eq!(outcome(-1, -1, "strictly-copositive"), None);
}

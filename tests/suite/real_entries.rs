//! Verdicts on matrices with roots and cosines, and their certificates.

use orthant::{
    Matrix, MatrixCone, Monitor, Standing, Verdict, Verification, check_symbolic,
    classify_symbolic, verify, verify_symbolic,
};
use serde_json::{Value, json};

use crate::brute_force::{Kind, classify, sample};
use crate::certificate::{assert_rejected, fault};
use crate::formulas::read;

pub fn text(order: usize, entry: impl Fn(usize, usize) -> String) -> String {
    let row = |i: usize| {
        (0..order)
            .map(|j| entry(i.max(j), i.min(j)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    format!("[{}]", (0..order).map(row).collect::<Vec<_>>().join("; "))
}

pub fn kind(verdict: &Verdict) -> Kind {
    match verdict {
        Verdict::StrictlyCopositive => Kind::Strict,
        Verdict::CopositiveBoundary { .. } => Kind::Boundary,
        Verdict::NotCopositive { .. } => Kind::Not,
        other => panic!("{other:?}"),
    }
}

fn certified(text: &str) -> (Kind, Value) {
    let (matrix, monitor, mut bytes) = (read(text), &mut Monitor::default(), Vec::new());
    let answer = check_symbolic(&matrix, monitor).unwrap();
    answer.write_certificate(&mut bytes, monitor).unwrap();
    assert!(
        matches!(
            verify_symbolic(&bytes, &matrix, monitor),
            Ok(Verification::Accepted { .. })
        ),
        "{text}"
    );
    let certificate = serde_json::from_slice(&bytes).unwrap();
    assert_eq!(fault(&certificate), None);
    (kind(&answer.report.verdict), certificate)
}

/// Hildebrand's T(ψ), which is on the boundary if the angles are positive and sum to less than π.
fn hildebrand(angles: [&str; 5], shift: &str) -> String {
    text(5, |i, j| match (i - j, if i - j < 3 { j } else { i }) {
        (0, _) => format!("1{shift}"),
        (1 | 4, k) => format!("-cos({}){shift}", angles[k]),
        (_, k) => format!("cos({}+{}){shift}", angles[k], angles[(k + 1) % 5]),
    })
}

#[test]
fn hildebrands_matrices_are_on_the_boundary() {
    let algebraic = ["pi/12", "pi/6", "pi/12", "pi/4", "pi/5"];
    assert_eq!(certified(&hildebrand(algebraic, "")).0, Kind::Boundary);
    let radians = ["0.3", "0.5", "0.4", "0.7", "0.2"];
    for angles in [algebraic, radians] {
        assert_eq!(certified(&hildebrand(angles, "+1e-90")).0, Kind::Strict);
        assert_eq!(certified(&hildebrand(angles, "-1e-90")).0, Kind::Not);
    }
    let open = check_symbolic(&read(&hildebrand(radians, "")), &mut Monitor::default()).unwrap();
    assert!(
        matches!(open.report.verdict, Verdict::NearlyCopositive { tolerance } if tolerance < 1e-200)
    );
    let cones = classify_symbolic(&read(&hildebrand(algebraic, "")), &mut Monitor::default())
        .unwrap()
        .cones;
    assert!(cones.iter().all(|place| place.standing
        == if place.cone == MatrixCone::Copositive {
            Standing::Inside
        } else {
            Standing::Outside
        }));
}

/// DAD has the verdict of A for any positive diagonal D.
#[test]
fn an_irrational_scaling_keeps_the_verdict() {
    let scales = [
        "sqrt(2)",
        "sqrt(6)",
        "2^(1/3)",
        "cos(pi/5)",
        "1/(1+sqrt(3))",
        "sqrt(2+sqrt(2))",
        "tan(pi/8)",
        "max(1,sqrt(3))",
        "rootof(x^3-x-1,1,2)",
        "abs(sin(7*pi/4))",
        "3",
    ];
    let mut random = fastrand::Rng::with_seed(15);
    let mut boundary = 0;
    for _ in 0..80 {
        let order = random.usize(2..5);
        let rows = sample(&mut random, order);
        let pair = [(); 2].map(|()| random.choice(scales).unwrap());
        let scaled = text(order, |i, j| {
            format!("({})*{}*{}", rows[i][j], pair[i % 2], pair[j % 2])
        });
        assert_eq!(certified(&scaled).0, classify(&rows), "{scaled}");
        boundary += usize::from(classify(&rows) == Kind::Boundary);
    }
    assert!(boundary >= 8);
}

#[test]
fn version_1_is_written_where_it_is_enough() {
    assert_eq!(
        certified("[sqrt(4) cos(2*pi/3); -1/2 sqrt(2)*sqrt(8)]").1["version"],
        1
    );
    let (kind, certificate) = certified("[1 -1 pi; -1 1 exp(1); pi exp(1) 1]");
    assert!(kind == Kind::Boundary && certificate["version"] == 2);
}

#[test]
fn too_many_roots_end_at_the_limit() {
    let sum = "sqrt(2)+sqrt(3)+5^(1/7)+7^(1/11)+11^(1/13)+13^(1/17)";
    let run = crate::command::orthant(&[
        "check",
        "-e",
        &format!("[1, -({sum}); -({sum}), ({sum})^2]"),
    ]);
    assert!(
        run.status == 3 && run.stdout.contains("limit"),
        "{}",
        run.stdout
    );
}

#[test]
fn altered_certificates_are_rejected() {
    let altered = |certificate: &Value, place: &str, value: Value| {
        let mut copy = certificate.clone();
        *copy.pointer_mut(place).unwrap() = value;
        copy
    };
    let boundary = certified("[3 -sqrt(6); -sqrt(6) 2]").1;
    for (place, value, reason) in [
        ("/version", json!(1), "version 2"),
        ("/claim/gap", json!(3), "not a gap"),
        ("/claim/gap", json!(900), "within the gap"),
        ("/claim/witness", json!(["1", "1"]), "within the gap"),
        ("/claim/verdict", json!("copositive"), "no place"),
        ("/claim/entries/0/0", json!("2"), "too large"),
        ("/claim/entries/0/0", json!("pi"), "not a gap"),
        (
            "/claim/entries/1/0",
            json!(["*", "-1", ["^", "5", "1/2"]]),
            "too small",
        ),
        ("/claim/entries/1/0", json!(["^", "-6", "1/2"]), "negative"),
        (
            "/claim/entries/1/0",
            json!(["^", ["+", ["^", "4", "1/2"], "-2"], "-1"]),
            "zero",
        ),
        (
            "/claim/entries/1/0",
            json!(["root", "-3", "3", "-6", "0", "1"]),
            "cannot take",
        ),
        ("/claim/entries/1/0", json!("t"), "not an integer"),
        ("/claim/entries/1", json!(["2"]), "triangle"),
        ("/proof", json!([]), "open"),
    ] {
        assert_rejected(&altered(&boundary, place, value), reason);
    }
    let strict = certified("[pi -sqrt(3); -sqrt(3) 1]").1;
    assert_rejected(
        &altered(&strict, "/claim/entries/0/0", json!(["exp", "1"])),
        "too large",
    );
    let refuted = certified("[exp(1) -sqrt(3); -sqrt(3) 1]").1;
    assert_rejected(
        &altered(&refuted, "/claim/entries/0/0", json!("pi")),
        "too small",
    );
    let rational_zero = certified("[1 -1 pi; -1 1 pi; pi pi 1]").1;
    assert_rejected(
        &altered(&rational_zero, "/claim/entries/0/0", json!("pi")),
        "support",
    );

    // The rational matrix in the file is only a bound, and the proof says nothing of it.
    let (bytes, monitor) = (strict.to_string().into_bytes(), &mut Monitor::default());
    let bound: Matrix = serde_json::from_value(strict["matrix"].clone()).unwrap();
    assert!(matches!(
        verify(&bytes, Some(&bound), monitor),
        Verification::Rejected { .. }
    ));
    for (text, is_same) in [
        ("[pi -sqrt(12)/2; -sqrt(3) 1]", true),
        ("[pi -sqrt(2); -sqrt(2) 1]", false),
    ] {
        assert_eq!(
            matches!(
                verify_symbolic(&bytes, &read(text), monitor),
                Ok(Verification::Accepted { .. })
            ),
            is_same
        );
    }
}

#[test]
fn a_damaged_claim_is_accepted_only_if_it_is_true() {
    let original = certified("[3 -sqrt(6); -sqrt(6) 2]").1;
    let mut random = fastrand::Rng::with_seed(2);
    fn formula(random: &mut fastrand::Rng, depth: usize) -> Value {
        if depth == 0 {
            return json!(random.choice(["0", "1", "-1", "2", "6", "1/2", "-1/3", "1000", "pi"]));
        }
        let operation = random.choice([
            "+", "*", "^", "^", "cos", "tan", "exp", "log", "abs", "min", "root",
        ]);
        let operands: Vec<_> = (0..random.usize(1..3))
            .map(|at| formula(random, (depth - 1) * (1 - at)))
            .collect();
        json!([vec![json!(operation)], operands].concat())
    }
    for _ in 0..300 {
        let mut copy = original.clone();
        copy["claim"]["entries"][1][0] = formula(&mut random, 3);
        // Only −√6 keeps the matrix on the boundary, and three operations on these numbers rarely give it.
        assert!(fault(&copy).is_some(), "{copy}");
    }
}

//! The claims about graphs, cones, programs and projections: true ones from the jobs, and false ones made from those.

use fastrand::Rng;
use orthant::{Monitor, Request, run};
use serde_json::{Value, json};

use super::{assert_rejected, fault, fault_in, with};
use crate::brute_force::symmetric;

/// The report and the certificate, if there is one.
fn attempt(request: Value, input: &str) -> (Value, Option<Value>) {
    let (request, mut bytes): (Request, _) = (serde_json::from_value(request).unwrap(), Vec::new());
    let report = run(
        &request,
        input.as_bytes(),
        Some(&mut bytes),
        &mut Monitor::default(),
    )
    .unwrap();
    let report = json!(report);
    let is_written = report["certificate"]["status"] == "written";
    (
        report,
        is_written.then(|| serde_json::from_slice(&bytes).unwrap()),
    )
}

/// The report, and its certificate, which the checker has accepted.
fn proved(request: Value, input: &str) -> (Value, Value) {
    let (report, certificate) = attempt(request, input);
    let certificate = certificate.unwrap_or_else(|| panic!("{input}: {report}"));
    assert_eq!(fault(&certificate), None, "{certificate}");
    assert_rejected(
        &with(&certificate, "version", json!(1)),
        "needs format version 2",
    );
    (report, certificate)
}

/// With `Value::Null`, the field is removed.
fn changed(certificate: &Value, pointer: &str, value: Value) -> Value {
    let mut changed = certificate.clone();
    let (parent, last) = pointer.rsplit_once('/').unwrap();
    match (changed.pointer_mut(parent).unwrap(), value) {
        (Value::Object(fields), Value::Null) => drop(fields.remove(last).unwrap()),
        (Value::Object(fields), value) => drop(fields.insert(last.into(), value)),
        (list, value) => list[last.parse::<usize>().unwrap()] = value,
    }
    changed
}

#[track_caller]
fn assert_each_rejected<const N: usize>(certificate: &Value, changes: [(&str, Value, &str); N]) {
    for (pointer, value, reason) in changes {
        assert_rejected(&changed(certificate, pointer, value), reason);
    }
}

fn status(options: Value, certificate: &Value) -> Value {
    attempt(
        with(&options, "job", json!("verify")),
        &certificate.to_string(),
    )
    .0["status"]
        .clone()
}

fn exact(rows: &[Vec<i64>]) -> Value {
    rows.iter()
        .map(|row| row.iter().map(i64::to_string).collect::<Vec<_>>())
        .collect()
}

const PENTAGON: &str = "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 1 5";

#[test]
fn a_set_is_proved_largest_in_its_own_graph() {
    for (job, method) in [
        ("stable-set", "auto"),
        ("clique", "auto"),
        ("stable-set", "cuts"),
        ("clique", "cuts"),
    ] {
        let (report, certificate) = proved(json!({"job": job, "method": method}), PENTAGON);
        assert_eq!(
            certificate["claim"],
            json!({"kind": job, "set": report["set"]})
        );
        assert_eq!(certificate["matrix"][0], json!(["0", "1", "0", "0", "1"]));
        assert_eq!(status(json!({"graph": PENTAGON}), &certificate), "accepted");
        assert_eq!(
            status(
                json!({"graph": PENTAGON.replace("1 5", "1 4")}),
                &certificate
            ),
            "rejected"
        );
        let (other, conflict) = if job == "clique" {
            ("stable-set", [1, 3])
        } else {
            ("clique", [1, 2])
        };
        assert_each_rejected(
            &certificate,
            [
                ("/claim/kind", json!(other), "cannot hold both"),
                ("/claim/set", json!(conflict), "cannot hold both"),
                ("/claim/set", json!([1, 1]), "cannot hold both"),
                ("/claim/set", json!([1]), "step"),
                ("/claim/set", json!([]), "step"),
                ("/claim/set", json!([0, 2]), "not a vertex"),
                ("/claim/set", json!([6]), "not a vertex"),
                ("/claim/size", json!(2), "unknown field"),
                ("/matrix/0/0", json!("1"), "no adjacency matrix"),
            ],
        );
    }
    let (_, about_a_matrix) = attempt(json!({"job": "check"}), "0 1\n1 0");
    assert_eq!(
        status(
            json!({"graph": "p edge 2 1\ne 1 2"}),
            &about_a_matrix.unwrap()
        ),
        "rejected"
    );
}

#[test]
fn every_verdict_over_a_cone_is_proved() {
    let (mut random, mut seen) = (Rng::with_seed(1), std::collections::BTreeSet::new());
    for round in 0..400 {
        let (order, count) = (random.usize(1..5), random.usize(1..6));
        let matrix = symmetric(order, |i, j| {
            random.i64(-1..2) + i64::from(i == j) * (round % 3)
        });
        let vectors: Vec<Vec<i64>> = (0..count)
            .map(|_| (0..order).map(|_| random.i64(-1..3)).collect())
            .collect();
        let given = if round % 2 == 0 {
            "generators"
        } else {
            "inequalities"
        };
        let (report, certificate) = proved(
            json!({"job": "check-cone", given: exact(&vectors)}),
            &json!(matrix).to_string(),
        );
        let claim = &certificate["claim"];
        assert_eq!(
            (&claim["verdict"], &claim[given]),
            (&report["verdict"], &exact(&vectors))
        );
        assert_eq!(
            status(json!({given: exact(&vectors)}), &certificate),
            "accepted"
        );
        assert_eq!(
            status(json!({given: exact(&vectors[1..])}), &certificate),
            "rejected"
        );
        seen.insert((
            given,
            claim["verdict"].to_string(),
            claim["margin"].is_string(),
        ));

        if claim["verdict"] != "strictly-copositive" {
            let stronger = changed(
                &changed(&certificate, "/claim/weights", Value::Null),
                "/claim/verdict",
                json!("strictly-copositive"),
            );
            assert!(
                fault(&stronger).is_some()
                    && fault(&changed(&stronger, "/claim/margin", json!("1/1000"))).is_some()
            );
        }
        let generators = claim["generators"].as_array().unwrap();
        for left_out in (0..generators.len()).filter(|_| given == "inequalities") {
            let fewer = json!([&generators[..left_out], &generators[left_out + 1..]].concat());
            assert_rejected(
                &changed(&certificate, "/claim/generators", fewer),
                "the generators miss",
            );
        }
    }
    assert_eq!(seen.len(), 8, "{seen:?}");
}

#[test]
fn false_claims_over_a_cone_are_rejected() {
    let wedge = json!({"job": "check-cone", "inequalities": [["1", "-1"], ["1", "1"]]});
    let (_, boundary) = proved(wedge, "1 0\n0 -1");
    assert_each_rejected(
        &boundary,
        [
            (
                "/claim/generators/0",
                json!(["1", "2"]),
                "breaks an inequality",
            ),
            (
                "/claim/generators/0",
                json!(["1"]),
                "does not have 2 entries",
            ),
            (
                "/claim/inequalities/0",
                json!(["1"]),
                "does not have 2 entries",
            ),
            ("/claim/weights", json!(["1", "1"]), "not a zero"),
            ("/claim/weights", json!(["1", "-1"]), "negative entry"),
            ("/claim/weights", Value::Null, "weights belong"),
            ("/claim/verdict", json!("copositive"), "weights belong"),
            ("/claim/verdict", json!("not-copositive"), "negative value"),
            ("/claim/margin", json!("1"), "a margin must"),
            ("/claim/witness", json!(["1", "1"]), "unknown field"),
        ],
    );
    let (_, line) = proved(
        json!({"job": "check-cone", "generators": [["1"], ["-1"]]}),
        "3",
    );
    assert_each_rejected(
        &line,
        [
            ("/claim/margin", json!("4"), "step"),
            ("/claim/margin", json!("0"), "a margin must"),
            ("/claim/margin", Value::Null, "step"),
        ],
    );
    let cancelling = json!({"kind": "cone", "generators": [["1"], ["-1"]], "verdict": "copositive-boundary", "weights": ["1", "1"]});
    assert_rejected(&with(&line, "claim", cancelling), "the witness is zero");
}

fn random_program(random: &mut Rng, round: usize) -> Value {
    let (order, count) = (random.usize(1..4), random.usize(1..3));
    let mut matrix = || symmetric(order, |i, j| random.i64(-2..3) + i64::from(i == j));
    let (first, others): (_, Vec<_>) = (matrix(), (0..count).map(|_| matrix()).collect());
    let (cone, sense) = (
        ["copositive", "completely-positive"][round % 2],
        ["minimize", "maximize"][round / 2 % 2],
    );
    if round % 8 < 4 {
        let objective: Vec<i64> = others.iter().map(|_| random.i64(-2..3)).collect();
        return json!({"cone": cone, sense: objective, "constant": first, "matrices": others});
    }
    let constraint = |matrix| json!({"matrix": matrix, (["equals", "at_most", "at_least"][random.usize(..3)]): random.i64(-1..4)});
    json!({"cone": cone, sense: first, "constraints": others.iter().map(constraint).collect::<Vec<_>>()})
}

#[test]
fn every_answer_to_a_program_is_proved() {
    let (mut random, mut seen) = (Rng::with_seed(1), std::collections::BTreeSet::new());
    for round in 0..240 {
        let text = random_program(&mut random, round).to_string();
        // Without strictly feasible points a program may never end. Those are left out.
        let request = serde_json::from_value(json!({"job": "program", "tolerance": 1e-3})).unwrap();
        let hurried =
            &mut Monitor::default().with_time_limit(std::time::Duration::from_millis(300));
        if json!(run(&request, text.as_bytes(), None, hurried).unwrap())["status"] == "limit" {
            continue;
        }
        let (report, certificate) = proved(json!({"job": "program", "tolerance": 1e-3}), &text);
        assert_eq!(status(json!({"program": text}), &certificate), "accepted");
        let turned = if text.contains("minimize") {
            text.replace("minimize", "maximize")
        } else {
            text.replace("maximize", "minimize")
        };
        assert_eq!(status(json!({"program": turned}), &certificate), "rejected");
        let claim = &certificate["claim"];
        let points: &[&str] = match report["status"].as_str().unwrap() {
            "optimal" => &["solution", "dual_solution"],
            "unbounded" => &["solution", "ray"],
            _ => &["dual_ray"],
        };
        for point in points {
            assert!(report[point].is_null() || claim[point]["value"] == report[point]["value"]);
            let wrong = format!("{}7", claim[point]["value"].as_str().unwrap());
            assert_rejected(
                &changed(&certificate, &format!("/claim/{point}/value"), json!(wrong)),
                "the value is wrong",
            );
        }
        seen.insert((round % 8, points));
    }
    assert_eq!(seen.len(), 24, "{seen:?}");
}

#[test]
fn false_claims_about_a_program_are_rejected() {
    // Example 11 of Bundfuss and Dür, with an inequality. Its maximum is 4/3.
    let example = r#"{"cone": "copositive", "maximize": [[0, 0], [0, 1]], "constraints": [{"matrix": [[2, 1], [1, 2]], "at_most": 2}]}"#;
    let (_, certificate) = proved(json!({"job": "program"}), example);
    let claim = &certificate["claim"];
    assert_eq!(claim["solution"]["value"], "4/3");
    let outside = json!({"value": "2", "member": {"matrix": [["0", "-1"], ["-1", "2"]]}});
    assert_each_rejected(
        &certificate,
        [
            ("/claim/solution", outside, "step"),
            (
                "/claim/terms/0/value",
                json!("1"),
                "constraint 1 does not hold",
            ),
            ("/claim/terms/0/relation", json!(">="), "wrong sign"),
            (
                "/claim/terms/0/matrix",
                json!([["1"]]),
                "does not have order 2",
            ),
            ("/claim/terms/0/name", json!("budget"), "unknown field"),
            ("/claim/sense", json!("minimize"), "wrong sign"),
            ("/claim/form", json!("dual"), "no inequalities"),
            (
                "/claim/cone",
                json!("completely-positive"),
                "weights and factors belong",
            ),
            (
                "/claim/dual_solution/variables/0",
                json!("1/2"),
                "do not give the matrix",
            ),
            (
                "/claim/dual_solution/variables",
                json!([]),
                "0 numbers for 1 terms",
            ),
            (
                "/claim/dual_solution/variables",
                Value::Null,
                "variables belong",
            ),
            (
                "/claim/dual_solution/member/weights/0",
                json!("0"),
                "do not sum",
            ),
            (
                "/claim/solution/member/matrix",
                json!([["1"]]),
                "has order 1",
            ),
            (
                "/claim/ray",
                claim["solution"].clone(),
                "constraint 1 does not hold",
            ),
            (
                "/claim/dual_ray",
                claim["dual_solution"].clone(),
                "does not improve",
            ),
            ("/proof", json!([]), "still open"),
        ],
    );
    let bare = changed(
        &changed(&certificate, "/claim/solution", Value::Null),
        "/claim/dual_solution",
        Value::Null,
    );
    assert_rejected(&bare, "no point");
    assert_rejected(
        &changed(&bare, "/claim/ray", claim["solution"].clone()),
        "needs a solution",
    );

    for cone in ["copositive", "completely-positive"] {
        let rows = [1, 2].map(|value| json!({"matrix": [[1, 0], [0, 1]], "equals": value}));
        let (_, certificate) = proved(
            json!({"job": "program"}),
            &json!({"cone": cone, "minimize": [[1, 0], [0, 1]], "constraints": rows}).to_string(),
        );
        assert_rejected(
            &changed(&certificate, "/claim/terms/1/value", json!("1")),
            "the value is wrong",
        );
    }
}

#[test]
fn both_bounds_of_a_projection_are_proved() {
    let (mut random, mut infeasible) = (Rng::with_seed(1), 0);
    for round in 0..45 {
        let mut matrix = || symmetric(3, |_, _| random.i64(-3..4));
        let (target, normal) = (matrix(), symmetric(3, |i, j| 1 + i64::from(i == j)));
        let constraint = json!({"matrix": exact(&normal), "relation": (["=", "<=", ">="][round / 3 % 3]), "value": random.i64(-2..6).to_string()});
        let constraints = if round % 3 == 2 {
            json!([constraint])
        } else {
            json!([])
        };
        let cone = if round % 3 == 1 {
            "completely-positive"
        } else {
            "copositive"
        };
        let method = if round % 2 == 0 { "auto" } else { "partition" };
        let request = json!({"job": "project", "cone": cone, "method": method, "constraints": constraints, "tolerance": 0.05});
        let (report, certificate) = proved(request, &json!(target).to_string());
        assert_eq!(
            status(
                json!({"matrix": json!(target).to_string(), "constraints": constraints}),
                &certificate
            ),
            "accepted"
        );
        assert_eq!(
            status(
                json!({"constraints": [constraint, constraint]}),
                &certificate
            ),
            "rejected"
        );
        let bound = |name: &str| {
            certificate["claim"][name]
                .as_str()
                .map(|text| text.parse::<orthant::Rational>().unwrap().to_f64())
        };
        if report["status"] == "infeasible" {
            assert_eq!(bound("lower"), None);
            assert_rejected(
                &changed(&certificate, "/claim/constraints/0/value", json!("0")),
                "not empty",
            );
            infeasible += 1;
        } else {
            assert_eq!(
                (bound("lower"), bound("upper")),
                (
                    report["lower_bound"].as_f64(),
                    report["upper_bound"].as_f64()
                )
            );
        }
    }
    assert!(infeasible > 0);
}

#[test]
fn false_claims_about_a_projection_are_rejected() {
    // The nearest copositive matrix is [2 −2; −2 2], at the distance 2.
    let (_, certificate) = proved(json!({"job": "project"}), "1 -3\n-3 1");
    let constraint = json!([{"matrix": [["1", "0"], ["0", "0"]], "relation": "<=", "value": "1"}]);
    assert_each_rejected(
        &certificate,
        [
            ("/claim/upper", json!("1999/1000"), "further away"),
            ("/claim/upper", json!("-2"), "negative"),
            ("/claim/upper", Value::Null, "come together"),
            ("/claim/lower", json!("2001/1000"), "nearer than"),
            ("/claim/lower", Value::Null, "not empty"),
            (
                "/claim/nearest/matrix",
                json!([["1", "-3"], ["-3", "1"]]),
                "step",
            ),
            (
                "/claim/complement/factors/0/0",
                json!("-1"),
                "negative entry",
            ),
            ("/claim/constraints", constraint, "does not hold"),
            ("/claim/multipliers", json!(["1"]), "1 numbers for 0 terms"),
            (
                "/claim/cone",
                json!("completely-positive"),
                "weights and factors belong",
            ),
            ("/matrix", json!([["3", "-1"], ["-1", "3"]]), "nearer than"),
        ],
    );
}

/// These files never change.
#[test]
fn certificates_of_version_2_open() {
    let folder =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version-2")).unwrap();
    let files: Vec<_> = folder
        .map(|entry| std::fs::read(entry.unwrap().path()).unwrap())
        .collect();
    assert!(files.len() >= 8);
    for file in files {
        assert_eq!(fault_in(&file), None);
    }
}

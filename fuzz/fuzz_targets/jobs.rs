//! No small matrix makes a job panic, write a certificate that is rejected, or contradict the exact engine.
#![no_main]

use std::time::Duration;

use orthant::{Matrix, Monitor, Rational, Request, Verification, run, stqp, verify};
use serde_json::{Value, json};

/// A job, and its option that names a method.
const JOBS: [(&str, Option<&str>); 9] = [
    ("check", Some("method")),
    ("stqp", Some("method")),
    ("classify", None),
    ("bound", Some("hierarchy")),
    ("factor", Some("method")),
    ("separate", Some("method")),
    ("project", Some("method")),
    ("program", Some("method")),
    ("stable-set", Some("method")),
];

/// One of the option's values. The error for an unknown one lists them all, so a new method is fuzzed unasked.
fn value_of(job: &str, option: &str, choice: u8) -> String {
    let error = serde_json::from_value::<Request>(json!({"job": job, option: ""})).unwrap_err();
    let message = error.to_string();
    let values = message.split('`').skip(3).step_by(2);
    values.cycle().nth(choice.into()).unwrap().into()
}

fn monitor() -> Monitor<'static> {
    Monitor::default().with_time_limit(Duration::from_millis(30))
}

/// A small integer, or now and then one times a power of ten that floats cannot take.
fn entry(digit: u8, size: u8) -> Rational {
    let power: Rational = format!(
        "1{}",
        "0".repeat([3, 9, 17, 160, 400][usize::from(size) % 5])
    )
    .parse()
    .unwrap();
    let digit = Rational::from(i64::from(digit % 16) - 6);
    match size {
        ..200 => digit,
        200..228 => digit * power,
        _ => digit / power,
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [job, choice, flags, order, rest @ ..] = bytes else {
        return;
    };
    let (job, option) = JOBS[usize::from(*job) % JOBS.len()];
    let (order, flag) = (1 + usize::from(order % 6), |bit: u8| flags >> bit & 1 == 1);
    let mut entries = rest.chunks_exact(2).map(|pair| entry(pair[0], pair[1]));
    let mut matrix = Matrix::from_fn(order, |_, _| entries.next().unwrap_or_default());
    if flag(0) {
        // A square is semidefinite, which takes the completely positive jobs past their first tests.
        matrix = Matrix::from_fn(order, |i, j| {
            (0..order)
                .map(|k| matrix.get(i, k) * matrix.get(j, k))
                .sum()
        });
    }

    let (mut request, mut input) = (json!({"job": job}), json!(matrix));
    if let Some(option) = option {
        request[option] = value_of(job, option, *choice).into();
    }
    let ones = vec![vec![1; order]; order];
    match job {
        "bound" => {
            (request["level"], request["membership"]) = (u8::from(flag(1)).into(), flag(2).into())
        }
        "project" => {
            request["cone"] = if flag(1) {
                "copositive"
            } else {
                "completely-positive"
            }
            .into()
        }
        // Both programs have the minimum on the simplex as their optimum.
        "program" if flag(1) => {
            input = json!({"cone": "copositive", "maximize": [1], "constant": matrix, "matrices": [ones]});
        }
        "program" => {
            let constraints = [json!({"matrix": ones, "equals": 1})];
            input = json!({"cone": "completely-positive", "minimize": matrix, "constraints": constraints});
        }
        "stable-set" => {
            input = json!(Matrix::from_fn(order, |i, j| i64::from(
                i != j && matrix.get(i, j).is_negative()
            )
            .into()))
        }
        _ => {}
    }

    if job == "program" && flag(2) {
        let hierarchy = value_of(job, "hierarchy", *choice);
        request = json!({"job": job, "hierarchy": hierarchy, "level": u8::from(flag(3))});
    }

    let (request, mut certificate) = (serde_json::from_value(request).unwrap(), Vec::new());
    let Ok(report) = run(
        &request,
        input.to_string().as_bytes(),
        Some(&mut certificate),
        &mut monitor(),
    ) else {
        return;
    };
    let report = json!(report);
    if report["certificate"]["status"] == "written" {
        let verification = verify(&certificate, None, &mut monitor());
        assert!(
            !matches!(verification, Verification::Rejected { .. }),
            "{request:?} on {input}: {verification:?}"
        );
    }
    let exact = stqp(&matrix, &Default::default(), &mut monitor()).unwrap();
    assert!(
        exact.limit.is_some() || agrees(job, &report, &exact.value),
        "{request:?} on {input}: {report}"
    );
});

/// Does the report fit the least value of the form on the simplex?
fn agrees(job: &str, report: &Value, least: &Rational) -> bool {
    let number = |name: &str| match &report[name] {
        Value::String(exact) => exact.parse().ok(),
        other => other.as_f64().and_then(Rational::from_f64),
    };
    match (job, report["verdict"].as_str()) {
        ("check", Some("strictly-copositive")) => least.is_positive(),
        ("check", Some("copositive-boundary")) => least.is_zero(),
        ("check", Some("not-copositive")) => least.is_negative(),
        ("check", Some("nearly-copositive")) => {
            number("tolerance").is_some_and(|tolerance| *least >= -tolerance)
        }
        (_, Some("copositive" | "completely-positive")) => !least.is_negative(),
        ("stqp" | "program", _) => {
            !matches!(report["status"].as_str(), Some("infeasible" | "unbounded"))
                && number("lower_bound").is_none_or(|bound| bound <= *least)
                && number("upper_bound").is_none_or(|bound| bound >= *least)
        }
        ("bound", _) => number("bound").is_none_or(|bound| bound <= *least),
        ("project", _) => {
            number("upper_bound").is_none_or(|upper| number("lower_bound") <= Some(upper))
        }
        _ => true,
    }
}

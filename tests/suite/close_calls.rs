//! The warning that rounding may have decided a verdict.

use std::f64::consts::PI;

use orthant::{Monitor, Rational, Request, run};
use serde_json::{Value, json};

use crate::command::orthant;
use crate::files::npy;
use crate::workbooks::one_sheet;

fn check(input: impl AsRef<[u8]>) -> Value {
    let request: Request = serde_json::from_value(json!({"job": "check"})).unwrap();
    json!(run(&request, input.as_ref(), None, &mut Monitor::default()).unwrap())
}

/// For positive angles that sum to less than π, it lies on the boundary (Hildebrand, "The extreme rays of the 5×5
/// copositive cone").
fn hildebrand(angles: [f64; 5], scale: f64) -> Vec<f64> {
    let entry = |i: usize, j: usize| match (j + 5 - i) % 5 {
        0 => 1.0,
        1 => -angles[i].cos(),
        2 => (angles[i] + angles[(i + 1) % 5]).cos(),
        3 => (angles[j] + angles[(j + 1) % 5]).cos(),
        _ => -angles[j].cos(),
    };
    (0..25).map(|at| scale * entry(at / 5, at % 5)).collect()
}

fn table(entries: &[f64], separator: &str, write: fn(f64) -> String) -> Vec<String> {
    let row = |row: &[f64]| {
        row.iter()
            .copied()
            .map(write)
            .collect::<Vec<_>>()
            .join(separator)
    };
    entries.chunks(entries.len().isqrt()).map(row).collect()
}

/// The ways to hand over doubles, by turns.
fn saved(entries: &[f64], way: usize) -> Vec<u8> {
    let shape = format!("{0}, {0}", entries.len().isqrt());
    match way % 5 {
        0 => table(entries, " ", |entry| format!("{entry:?}"))
            .join("\n")
            .into(),
        1 => table(entries, ",", |entry| format!("{entry:.18e}"))
            .join("\n")
            .into(),
        2 => npy(
            "<f8",
            &shape,
            &entries
                .iter()
                .flat_map(|entry| entry.to_le_bytes())
                .collect::<Vec<_>>(),
        ),
        3 => one_sheet(
            &table(entries, "|", |entry| format!("{entry:e}"))
                .iter()
                .map(String::as_str)
                .collect::<Vec<_>>(),
        ),
        _ => table(entries, "\t", |entry| format!("{entry:.14e}"))
            .join("\n")
            .into(),
    }
}

#[test]
fn every_hildebrand_matrix_in_doubles_gets_the_warning() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..400 {
        let shares: [f64; 6] = std::array::from_fn(|_| 0.02 + random.f64());
        let angles = std::array::from_fn(|at| PI * shares[at] / shares.iter().sum::<f64>());
        let scale = 10f64.powi([0, 0, random.i32(-20..=20), random.i32(-200..=200)][round % 4]);
        let entries = hildebrand(angles, scale);
        let report = check(saved(&entries, round));
        assert!(report["rounding"].is_object(), "{round}: {entries:?}");
        assert!(
            report["rounding"]["matrix"].is_null(),
            "{round}: {entries:?}"
        );
        let value: Rational = report["simplex_value"].as_str().unwrap().parse().unwrap();
        assert!(value.to_f64().abs() < 1e-14 * scale, "{round}: {report}");

        // This is far more than any rounding of doubles.
        let shift = scale * if random.bool() { PI } else { -PI } * 1e-12;
        let moved: Vec<_> = entries.iter().map(|entry| entry + shift).collect();
        assert!(
            check(saved(&moved, round))["rounding"].is_null(),
            "{round}: {moved:?}"
        );
    }
}

#[test]
fn no_integer_matrix_gets_the_warning() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..400 {
        // vvᵀ is on the boundary if v has both signs, and taking 1 from an entry makes a close call.
        let size = 10i32.pow(random.u32(1..=6));
        let v = [
            random.i32(1..size),
            -random.i32(1..size),
            random.i32(-size..size),
        ]
        .map(f64::from);
        let mut entries: Vec<_> = (0..9).map(|at| v[at / 3] * v[at % 3]).collect();
        entries[0] -= f64::from(random.u8(..2));
        assert!(
            check(saved(&entries, round))["rounding"].is_null(),
            "{round}: {entries:?}"
        );
    }
    assert!(check("matrix(c(12321L, -12321L, -12321L, 12321L), 2)")["rounding"].is_null());
}

#[test]
fn each_entry_has_its_own_last_place() {
    // The determinant is zero at −√(1/2) = −0.70710678…
    for (text, is_close) in [
        ("1 -0.707; -0.707 0.5000000123456789", true),
        ("1 -0.70700000; -0.70700000 0.50000001", false),
        ("1 -0.7071068123456789; -0.7071068123456789 0.5", false),
        ("1 -0.70710677; -0.70710677 0.5", true),
        ("1.00001e+06 -707107; -707107 499995", true),
        ("1.0000 -1.0000 0; -1.0000 1.0000 0; 0 0 0.1234", true),
        ("1.521e+03 -3.900e+01; -3.900e+01 1.000e+00", false),
        ("1e-90 -7.071e-91; -7.071e-91 5e-91", true),
        ("1e-90 -7.061e-91; -7.061e-91 5e-91", false),
        ("100% -70.71%\n-70.71% 50%", true),
        ("1 -0.9999999; -0.9999999 1", false),
        ("1/3 -1/3 0; -1/3 1/3 0; 0 0 0.1234", false),
    ] {
        assert_eq!(check(text)["rounding"].is_object(), is_close, "{text}");
    }
    let singles = hildebrand([0.3, 0.4, 0.5, 0.6, 0.7], 3.0)
        .into_iter()
        .flat_map(|entry| (entry as f32).to_le_bytes());
    assert!(check(npy("<f4", "5, 5", &singles.collect::<Vec<_>>()))["rounding"].is_object());
}

#[test]
fn fractions_are_offered_only_where_they_were_rounded() {
    let printed = |entries: &[f64], decimals: usize| {
        let row = |row: &[f64]| {
            row.iter()
                .map(|entry| format!("{entry:.decimals$} "))
                .collect::<String>()
                + "\n"
        };
        entries
            .chunks(entries.len().isqrt())
            .map(row)
            .collect::<String>()
    };
    for decimals in 3..=18 {
        for parts in 6..=13 {
            let report = check(printed(
                &hildebrand([PI / f64::from(parts); 5], 1.0),
                decimals,
            ));
            assert!(
                report["rounding"]["matrix"].is_null(),
                "π/{parts}: {report}"
            );
        }
        let sevenths = [9.0, -6.0, -6.0, 4.0].map(|entry| entry / 7.0);
        let report = check(printed(&sevenths, decimals + 1));
        assert_eq!(
            report["rounding"]["matrix"],
            json!([["9/7", "-6/7"], ["-6/7", "4/7"]]),
            "{decimals}"
        );
    }
}

#[test]
fn the_command_says_how_close_the_call_is() {
    // With a = 1 + 10⁻¹⁶ the minimum is (1 − a)/2, at the centre.
    let said = |text| orthant(&["check", "-e", text]).stdout;
    let outside = said("1 -1.0000000000000001; -1.0000000000000001 1");
    assert!(
        outside.contains("sums to 1, it gives about -5.00e-17."),
        "{outside}"
    );
    let inside = said("1 -0.9999999999999999; -0.9999999999999999 1");
    assert!(inside.contains("is about 5.00e-17 or less."), "{inside}");
    let report = check("1 -3; -3 1");
    let number = |value: &Value| value.as_str().unwrap().parse::<Rational>().unwrap();
    let [x, y] = [0, 1].map(|at| number(&report["witness"][at]));
    // Here xᵀAx is (x + y)² − 8xy.
    let product = &x * &y / ((&x + &y) * (&x + &y));
    assert_eq!(
        number(&report["simplex_value"]),
        Rational::ONE - Rational::from(8) * product
    );
}

/// BBᵀ with a positive 6×3 matrix B is singular, and adding I/100 moves it well inside.
#[test]
fn other_jobs_warn_of_a_rounded_boundary() {
    let warns = |request: Value, entries: &[f64]| {
        let order = entries.len().isqrt();
        let rows: Vec<_> = entries.chunks(order).collect();
        let (request, text) = (serde_json::from_value(request), json!(rows).to_string());
        let report = run(
            &request.unwrap(),
            text.as_bytes(),
            None,
            &mut Monitor::default(),
        );
        let notes = report.unwrap().notes;
        notes.iter().any(|note| note.contains("rounding the last"))
    };
    let mut random = fastrand::Rng::with_seed(1);
    for shift in [0.0, 0.01].repeat(5) {
        let rows = [(); 6].map(|()| [(); 3].map(|()| random.f64()));
        let entry = |i: usize, j: usize| {
            let product: f64 = (0..3).map(|k| rows[i][k] * rows[j][k]).sum();
            product + if i == j { shift } else { 0.0 }
        };
        let gram: Vec<f64> = (0..36).map(|at| entry(at / 6, at % 6)).collect();
        for job in ["classify", "factor"] {
            assert_eq!(warns(json!({"job": job}), &gram), shift == 0.0, "{job}");
        }
    }
    let boundary = hildebrand([0.3, 0.4, 0.5, 0.6, 0.7], 1.0);
    assert!(warns(json!({"job": "classify"}), &boundary));
    assert!(!warns(json!({"job": "factor"}), &boundary));
    // The form is π(x² − y²), which vanishes at (1, −1).
    let form = [PI, 0.0, 0.0, -PI];
    let wedge = |y: &str| json!({"job": "check-cone", "generators": [["1", "0"], ["1", y]]});
    assert!(warns(wedge("-1"), &form));
    assert!(!warns(wedge("-99/100"), &form) && !warns(wedge("-101/100"), &form));
}

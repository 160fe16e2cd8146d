//! The copositivity tests that rest on semidefinite programs, against the exact engine.

use std::time::Duration;

use orthant::CheckMethod::{self, Auto, Ellipsoid, ScaledParrilo};
use orthant::{CheckOptions, CheckReport, Limit, Matrix, Monitor, Rational, Verdict, check};

use crate::command::orthant;
use crate::hierarchies::{HORN, Q3, Q4, read};
use crate::trace::{float, recorded, typed};

fn options(method: CheckMethod) -> CheckOptions {
    let mut options = CheckOptions::default();
    (options.method, options.trace) = (method, true);
    options
}

fn run(matrix: &Matrix, method: CheckMethod) -> CheckReport {
    check(matrix, &options(method), &mut Monitor::default()).unwrap()
}

fn shifted(matrix: &Matrix, shift: &Rational) -> Matrix {
    Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) + shift)
}

/// Holds a method's claim against the engine, and tells whether it was a no.
fn refutes(matrix: &Matrix, method: CheckMethod) -> bool {
    match run(matrix, method).verdict {
        Verdict::NotCopositive { witness, value } => {
            assert!(
                value.is_negative()
                    && matrix.form(&witness) == value
                    && !witness.iter().any(Rational::is_negative)
            );
            return true;
        }
        Verdict::NearlyCopositive { tolerance } => {
            let lifted = shifted(matrix, &Rational::from_f64(tolerance).unwrap());
            assert!(
                tolerance < 0.05
                    && !matches!(run(&lifted, Auto).verdict, Verdict::NotCopositive { .. }),
                "{matrix:?}"
            );
        }
        exact => {
            assert_eq!(
                std::mem::discriminant(&exact),
                std::mem::discriminant(&run(matrix, Auto).verdict),
                "{matrix:?}"
            )
        }
    }
    false
}

#[test]
fn both_agree_with_the_engine_on_random_matrices() {
    let mut random = fastrand::Rng::with_seed(31);
    for (method, rounds) in [(ScaledParrilo, 300), (Ellipsoid, 60)] {
        let mut refuted = 0;
        for round in 0..rounds {
            let entry = |i, j| {
                if i == j {
                    random.i64(-1..20).max(0)
                } else {
                    random.i64(-9..10)
                }
                .into()
            };
            refuted += usize::from(refutes(&Matrix::from_fn(1 + round % 5, entry), method));
        }
        assert!((rounds / 6..rounds * 5 / 6).contains(&refuted), "{refuted}");
    }
}

#[test]
fn scaling_decides_on_both_sides_of_a_scaled_horn_matrix() {
    let (horn, scales) = (read(HORN), [1, 7, 300, 2, 41].map(Rational::from));
    let scaled = |shift: &str| {
        let inner = shifted(&horn, &shift.parse().unwrap());
        Matrix::from_fn(5, |i, j| inner.get(i, j) * &scales[i] * &scales[j])
    };
    assert_eq!(
        run(&scaled("1/100000"), ScaledParrilo).verdict,
        Verdict::StrictlyCopositive
    );
    assert!(matches!(
        run(&scaled("0"), ScaledParrilo).verdict,
        Verdict::NearlyCopositive { .. }
    ));
    assert!(!refutes(&scaled("0"), ScaledParrilo) && refutes(&scaled("-1/100000"), ScaledParrilo));
    let mut random = fastrand::Rng::with_seed(32);
    for _ in 0..100 {
        let near = Matrix::from_fn(5, |i, j| {
            horn.get(i, j) * Rational::from(100) + Rational::from(random.i64(-3..8))
        });
        refutes(&near, ScaledParrilo);
    }
}

#[test]
fn the_ellipsoid_method_reproduces_the_examples_of_deng() {
    let curved = run(&read("1/3 -2/3\n-2/3 4/3"), Ellipsoid);
    assert!(matches!(curved.verdict, Verdict::NearlyCopositive { .. }) && curved.steps == 1);
    let second = shifted(&read(Q4), &"-4839/10000".parse().unwrap());
    let report = run(&second, Ellipsoid);
    assert!(matches!(report.verdict, Verdict::NearlyCopositive { tolerance } if tolerance < 1e-3));
    let bounds: Vec<f64> = recorded(&report, "/ellipsoids")
        .iter()
        .map(|step| float(&step["lower_bound"]))
        .collect();
    assert_eq!(bounds.len() as u64, report.steps);
    assert!(bounds.is_sorted() && bounds.iter().all(|&bound| bound < 4e-5));
    assert!(refutes(&shifted(&read(Q3), &16.into()), Ellipsoid));
}

#[test]
fn refining_the_cover_raises_the_bound_and_loses_no_point_of_the_simplex() {
    // H + I/5 is strictly copositive and not SPN, so one ellipsoid is not enough.
    let horn = read(HORN);
    let matrix = Matrix::from_fn(5, |i, j| {
        horn.get(i, j) + Rational::from(i64::from(i == j)) / Rational::from(5)
    });
    let mut options = options(Ellipsoid);
    options.tolerance = Some(0.03);
    let report = check(&matrix, &options, &mut Monitor::default()).unwrap();
    assert!(matches!(report.verdict, Verdict::NearlyCopositive { tolerance } if tolerance <= 0.03));
    let steps = recorded(&report, "/ellipsoids");
    assert!(float(&steps[0]["lower_bound"]) < -0.03);
    let mut cover = vec![steps[0]["rectangle"].clone()];
    for step in steps.iter().filter(|step| !step["halves"][0].is_null()) {
        cover.remove(
            cover
                .iter()
                .position(|rectangle| *rectangle == step["rectangle"])
                .unwrap(),
        );
        cover.extend(typed::<Vec<_>>(&step["halves"]));
    }
    let mut random = fastrand::Rng::with_seed(33);
    for _ in 0..2_000 {
        let x = [(); 5].map(|()| random.f64().powi(4));
        let x = x.map(|entry| entry / x.iter().sum::<f64>());
        assert!(cover.iter().any(|part| {
            (0..5).all(|i| (float(&part["lower"][i])..=float(&part["upper"][i])).contains(&x[i]))
        }));
    }
}

#[test]
fn the_cover_settles_what_one_ellipsoid_cannot() {
    // The minimum on the simplex is 1/20, since Horn's form has a zero there.
    let report = run(&shifted(&read(HORN), &"1/20".parse().unwrap()), Ellipsoid);
    assert!(
        matches!(report.verdict, Verdict::NearlyCopositive { tolerance } if tolerance <= 1.05e-3)
    );
    assert!(report.steps > 1);
    // This order is beyond the interior-point method. Only the entries next to the diagonal are negative.
    let path = |beside: i64| {
        let entry = |i: usize, j: usize| [4, beside, 1][i.abs_diff(j).min(2)].into();
        Matrix::from_fn(32, entry)
    };
    assert!(refutes(&path(-5), Ellipsoid) && !refutes(&path(-2), Ellipsoid));
}

#[test]
fn limits_and_sizes_are_reported() {
    for (method, too_large) in [(ScaledParrilo, 6), (Ellipsoid, 101)] {
        let stopped = check(
            &read(HORN),
            &options(method),
            &mut Monitor::default().with_time_limit(Duration::ZERO),
        );
        assert!(matches!(
            stopped.unwrap().verdict,
            Verdict::Undecided {
                limit: Limit::Time,
                ..
            }
        ));
        let refusal = check(
            &Matrix::zeros(too_large),
            &options(method),
            &mut Monitor::default(),
        );
        assert!(refusal.unwrap_err().cause().contains("auto"));
    }
    assert_eq!(
        orthant(&["check", "-e", HORN, "--method", "scaled-parrilo", "--json"]).json()["verdict"],
        "nearly-copositive"
    );
}

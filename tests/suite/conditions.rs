//! Conditions and ranges, against the engine at random points, at small integers and at the ends.

use fastrand::Rng;
use orthant::{
    ConditionsOptions, ConditionsReport, Cone, Monitor, Rational, SymbolicMatrix, check_symbolic,
    conditions,
};

use crate::brute_force::Kind;
use crate::command::orthant;
use crate::formulas::read;
use crate::real_entries::{kind, text};

fn solved(matrix: &SymbolicMatrix, strict: bool, at: &[(&str, &str)]) -> ConditionsReport {
    let mut options = ConditionsOptions::default();
    options.strict = strict;
    options.at = at
        .iter()
        .map(|&(name, value)| (name.into(), value.into()))
        .collect();
    conditions(matrix, &options, &mut Monitor::default()).unwrap()
}

/// A matrix without a value is outside.
fn is_inside(matrix: &SymbolicMatrix, strict: bool, at: &[(&str, &str)]) -> bool {
    matrix.with_values(at).is_ok_and(|matrix| {
        let kind = kind(
            &check_symbolic(&matrix, &mut Monitor::default())
                .unwrap()
                .report
                .verdict,
        );
        kind == Kind::Strict || kind == Kind::Boundary && !strict
    })
}

fn random_family(
    random: &mut Rng,
    order: usize,
    diagonal: &[&str],
    others: &[&str],
) -> (String, SymbolicMatrix) {
    loop {
        let lower: Vec<Vec<_>> = (0..order)
            .map(|i| {
                (0..=i)
                    .map(|j| {
                        *random
                            .choice(if i == j { diagonal } else { others })
                            .unwrap()
                    })
                    .collect()
            })
            .collect();
        let text = text(order, |i, j| lower[i][j].into());
        if read(&text).parameters().len() > 0 {
            return (text.clone(), read(&text));
        }
    }
}

#[test]
fn ranges_agree_with_the_engine() {
    let linear = (
        &["1", "2", "5", "t", "t+3", "4-t", "2t+1"][..],
        &["-1", "-1", "0", "1", "t", "-t", "t-1", "1-t/2"][..],
    );
    let curved = (
        &["1", "3", "t^2", "t+2", "4-t^2"][..],
        &["-1", "0", "t", "t^2-2", "-t", "t^3-t"][..],
    );
    let kinked = (
        &["2", "abs(t)", "1/t", "sqrt(t+2)"][..],
        &["-1", "t", "min(t,0)", "-sqrt(2)", "t-abs(t)"][..],
    );
    let (mut random, mut ends) = (Rng::with_seed(15), 0);
    for round in 0..150 {
        let ((diagonal, others), largest) =
            [(linear, 6), (curved, 4), (linear, 4), (kinked, 2)][round % 4];
        let order = random.usize(2..=largest);
        let ((text, matrix), strict) = (
            random_family(&mut random, order, diagonal, others),
            random.u8(..3) == 0,
        );
        let intervals = solved(&matrix, strict, &[])
            .intervals
            .unwrap_or_else(|| panic!("{text}"));
        let all_ends = || {
            intervals
                .iter()
                .flat_map(|interval| interval.lower.iter().chain(&interval.upper))
        };
        let tiny = &"1/1000000000000".parse::<Rational>().unwrap();
        let near = all_ends().flat_map(|end| [&end.between[0] - tiny, &end.between[1] + tiny]);
        let anywhere: Vec<_> = (0..4)
            .map(|_| Rational::from(random.i64(-5000..5000)) / Rational::from(997))
            .collect();
        for t in near.chain(anywhere).chain((-3..=3).map(Rational::from)) {
            let says = intervals.iter().any(|interval| {
                interval
                    .lower
                    .as_ref()
                    .is_none_or(|end| t > end.between[1] || end.closed && t == end.between[1])
                    && interval
                        .upper
                        .as_ref()
                        .is_none_or(|end| t < end.between[0] || end.closed && t == end.between[0])
            });
            assert_eq!(
                says,
                is_inside(&matrix, strict, &[("t", &t.to_string())]),
                "{text} at {t}, strict: {strict}"
            );
        }
        for end in all_ends().filter(|end| end.polynomial.is_some()) {
            assert_eq!(
                end.closed,
                is_inside(&matrix, strict, &[("t", &end.value)]),
                "{text} at {end:?}"
            );
            ends += 1;
        }
    }
    assert!(ends > 80, "{ends}");
}

/// These orders are proved by a splitting. The engine, which searches, must agree on both sides of each end.
#[test]
fn ends_of_dense_families_agree_with_the_engine() {
    let (mut random, mut ends) = (Rng::with_seed(50), 0);
    let entries: Vec<_> = (-9..=9).map(|entry| entry.to_string()).collect();
    let entries: Vec<_> = entries.iter().map(String::as_str).collect();
    let sloped = [&entries[..], &["t", "-t", "2t-1", "3-t"]].concat();
    for order in 13..=22 {
        let (text, matrix) = match order % 2 {
            0 => random_family(&mut random, order, &["t", "2t", "t+9"], &entries),
            _ => random_family(&mut random, order, &["50", "70"], &sloped),
        };
        let step = "1/1000000000000".parse::<Rational>().unwrap();
        for interval in solved(&matrix, false, &[]).intervals.unwrap() {
            for (end, is_lower) in [(interval.lower, true), (interval.upper, false)] {
                let Some(end) = end else { continue };
                let sides = [&end.between[0] - &step, &end.between[1] + &step];
                let found = sides.map(|t| is_inside(&matrix, false, &[("t", &t.to_string())]));
                assert!(
                    found == [!is_lower, is_lower] && end.polynomial.is_some(),
                    "{text} at {end:?}"
                );
                ends += 1;
            }
        }
    }
    assert!(ends >= 12, "{ends}");
}

#[test]
fn clauses_agree_with_the_engine() {
    let (mut random, mut inside) = (Rng::with_seed(16), 0);
    for round in 0..50 {
        let diagonal = ["a", "b", "1", "4", "a+b", "2c"];
        let (text, matrix) = random_family(
            &mut random,
            2 + round % 4,
            &diagonal,
            &["c", "d", "-d", "a-c", "-1", "0", "2", "c*d", "-abs(d)/2"],
        );
        for point in 0..8 {
            let mut draw = |_| {
                if point % 2 == 0 {
                    random.choice([-1, 0, 1, 1, 2, 4]).unwrap().to_string()
                } else {
                    format!("{}/97", random.i32(-60..400))
                }
            };
            let values: Vec<_> = matrix.parameters().map(&mut draw).collect();
            let (at, strict) = (
                matrix
                    .parameters()
                    .zip(values.iter().map(String::as_str))
                    .collect::<Vec<_>>(),
                random.bool(),
            );
            // Read in order, a condition has a value until one fails.
            let failure = solved(&matrix, strict, &at)
                .conditions
                .into_iter()
                .find(|condition| condition.holds != Some(true));
            assert!(
                failure
                    .as_ref()
                    .is_none_or(|condition| condition.holds == Some(false)),
                "{text} at {at:?}"
            );
            assert_eq!(
                failure.is_none(),
                is_inside(&matrix, strict, &at),
                "{text} at {at:?}, strict: {strict}"
            );
            inside += usize::from(failure.is_none());
        }
    }
    assert!((50..350).contains(&inside), "{inside}");
}

#[test]
fn known_answers_come_in_their_known_forms() {
    for (text, formula) in [
        ("a^2+b^2+c^2+d^2 >= k(ab+bc+cd)", "k <= sqrt(5) - 1"),
        ("[t -2; -2 1-t]", "False"),
        (
            "[t -1 0 0; -1 2t 0 0; 0 0 1 -t; 0 0 -t 1/2]",
            "t == sqrt(2)/2",
        ),
        ("[1 -cos(t); -cos(t) cos(2t)+1]", "True"),
        (
            "V = lH*h^4 + lS*s^4 + lHS*h^2*s^2",
            "lH >= 0 and lS >= 0 and lHS + 2*sqrt(lH*lS) >= 0",
        ),
        ("[1/a b; b 1]", "a != 0 and 1/a >= 0 and b + sqrt(1/a) >= 0"),
    ] {
        assert_eq!(
            solved(&read(text), false, &[]).formula.as_deref(),
            Some(formula)
        );
    }
    // The largest eigenvalue of a path on n vertices is 2 cos(π/(n + 1)).
    let path = solved(
        &read(&text(12, |i, j| ["t", "-1", "0"][(i - j).min(2)].into())),
        false,
        &[],
    );
    let end = path.intervals.unwrap().remove(0).lower.unwrap();
    assert!(
        (end.approximately - 2.0 * (std::f64::consts::PI / 13.0).cos()).abs() < 1e-14
            && end.polynomial.is_some()
    );
    let round = solved(&read("[t -pi; -pi 1]"), false, &[])
        .intervals
        .unwrap()
        .remove(0)
        .lower
        .unwrap();
    assert!(
        (round.approximately - std::f64::consts::PI.powi(2)).abs() < 1e-13
            && round.polynomial.is_none()
    );
}

#[test]
fn complete_positivity_has_its_ranges() {
    let mut options = ConditionsOptions::default();
    options.cone = Cone::CompletelyPositive;
    let formula = |text| {
        conditions(&read(text), &options, &mut Monitor::default())
            .unwrap()
            .formula
            .unwrap()
    };
    assert_eq!(formula("[2 t; t 1]"), "t >= 0 and t <= sqrt(2)");
    // On a graph without triangles, the comparison matrix must be semidefinite (Drew, Johnson and Loewy).
    assert_eq!(
        formula("[t 1 0 0 1; 1 t 1 0 0; 0 1 t 1 0; 0 0 1 t 1; 1 0 0 1 t]"),
        "t >= 2"
    );
}

#[test]
fn a_hard_case_ends_at_a_stated_limit() {
    let run = orthant(&["conditions", "-e", &text(14, |i, j| format!("a{i}_{j}"))]);
    assert!(
        run.status == 3 && run.stdout.contains("which is the limit"),
        "{}{}",
        run.stdout,
        run.stderr
    );
}

#[test]
fn conditions_are_written_for_other_tools() {
    for (format, line) in [
        (
            "latex",
            r"\lambda_{3} + 2\sqrt{\lambda_{1} \lambda_{2}} \ge 0",
        ),
        ("python", "and lambda_3 + 2*sqrt(lambda_1*lambda_2) >= 0"),
        ("c", "&& lambda_3 + 2*sqrt(lambda_1*lambda_2) >= 0;"),
        ("mathematica", "lambda3 + 2*Sqrt[lambda1*lambda2] >= 0"),
    ] {
        let run = orthant(&[
            "conditions",
            "-e",
            r"\lambda_1 x^2 + \lambda_2 y^2 + \lambda_3 xy",
            "--to",
            format,
        ]);
        assert!(run.stdout.contains(line), "{}{}", run.stdout, run.stderr);
    }
}

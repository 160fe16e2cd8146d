//! `solve`: its statuses, its evidence and its refusals.

use std::time::Duration;

use orthant::{
    Limit, Matrix, Monitor, ProblemBuilder, QuadraticFunction, Rational, Relation, Sense,
    SolveMethod, SolveOptions, SolveReport, SolveStatus, read_problem, solve,
};
use serde_json::json;

use crate::command::orthant;

pub fn options(method: SolveMethod) -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.method, options.trace) = (method, true);
    options
}

pub fn solved_with(text: &str, options: &SolveOptions) -> SolveReport {
    let problem = read_problem(text.as_bytes())
        .unwrap_or_else(|error| panic!("{error} in {text}"))
        .problem;
    solve(
        &problem,
        options,
        &mut Monitor::default().with_time_limit(Duration::from_secs(120)),
    )
    .unwrap_or_else(|error| panic!("{error} in {text}"))
}

pub fn solved(text: &str, method: SolveMethod) -> SolveReport {
    solved_with(text, &options(method))
}

/// The report is optimal and its point feasible. Its value is `optimum`, which its bound does not pass.
#[track_caller]
pub fn assert_optimum(report: &SolveReport, optimum: f64, tolerance: f64) {
    let summary = format!(
        "{:?} {:?} {:?} by {:?}, for {optimum}",
        report.status, report.value, report.bound, report.method
    );
    assert_eq!(report.status, SolveStatus::Optimal, "{summary}");
    let (value, bound) = (report.value.unwrap(), report.bound.unwrap());
    assert!((value - optimum).abs() <= tolerance, "{summary}");
    let shortfall = if report.maximize {
        bound - value
    } else {
        value - bound
    };
    assert!(
        (0.0..=1.001e-6 * value.abs().max(1.0)).contains(&shortfall),
        "{summary}"
    );
    assert!(
        report.violation.as_ref().unwrap().amount <= 1e-7,
        "{summary}"
    );
}

#[test]
fn finds_optima_without_given_bounds() {
    for (text, optimum) in [
        ("min x^2 + y^2; x + y >= 2", 2.0),
        ("min (x + y - 1)^2 + (x - 2y)^2 + 3", 3.0),
        ("max xy; x^2 + xy + y^2 <= 3", 1.0),
        ("max xy; x + y <= 10; x, y >= 0", 25.0),
        ("min x + y; xy >= 4; x, y >= 0", 4.0),
        ("min x^2 + 3xy + y^2 - x; x, y >= 0", -0.25),
        ("min t; t >= xy; -1 <= x, y <= 2", -2.0),
        ("min -x^2; -1 <= x <= 2; y >= x^2", -4.0),
        ("min 0.1x - 0.3y; x - 3y >= 1", 0.1),
        ("min x^2 + y^2; xy = 1", 2.0),
        ("min (x - 1000000)^2 + y; y >= x - 999990", 9.75),
        ("max x + y; x^2 + y^2 = 2", 2.0),
        ("min x + y; x = 1; y = 2", 3.0),
        ("min (x - y)^2 + 1", 1.0),
        ("min 2x^2 - y^2; y = x - 1", -2.0),
        ("min (x + 0.37y - z)^2; x + 0.37y >= z + 3", 9.0),
        ("min -x^2 - y^2; x + y = 0; x - y <= 2; y - x <= 4", -8.0),
    ] {
        println!("{text}");
        assert_optimum(
            &solved(text, SolveMethod::Auto),
            optimum,
            3e-6 * f64::abs(optimum).max(1.0),
        );
    }
}

#[test]
fn a_large_convex_problem_on_a_simplex_needs_no_search() {
    let names: Vec<_> = (1..=40).map(|index| format!("x{index}")).collect();
    let text = format!(
        "min {}^2; {} = 40; {} >= 0",
        names.join("^2 + "),
        names.join(" + "),
        names.join(", ")
    );
    let report = solved(&text, SolveMethod::Auto);
    assert_optimum(&report, 40.0, 1e-6);
    assert_eq!((report.method, report.nodes), (SolveMethod::Spatial, 1));
}

#[test]
fn the_answer_does_not_depend_on_units() {
    for unit in [1e-6, 1e6] {
        for weight in [1e-9, 1e9] {
            let text = format!(
                "min {weight}(-x - y)/{unit}; xy <= 4*{unit}^2; 0 <= x <= 6*{unit}; 0 <= y <= 4*{unit}"
            );
            let report = solved(&text, SolveMethod::Auto);
            assert_eq!(report.status, SolveStatus::Optimal, "{text}");
            assert!(
                (report.value.unwrap() / weight + 20.0 / 3.0).abs() < 1e-5,
                "{text}: {:?}",
                report.value
            );
        }
    }
}

#[test]
fn keeps_integers_whole() {
    // The largest cut of a pentagon has 4 edges.
    let edges = (1..=5)
        .map(|i| format!("x{i} + x{j} - 2x{i}x{j}", j = i % 5 + 1))
        .collect::<Vec<_>>()
        .join(" + ");
    for (text, optimum) in [
        (format!("max {edges}; binary x1, x2, x3, x4, x5"), 4.0),
        (
            "max 5a + 4b + 3c; 4a + 3b + 2c <= 5; a, b, c in {0, 1}".into(),
            7.0,
        ),
        ("min (x - 2.4)^2 + (y + 0.7)^2; x, y integer".into(), 0.25),
        ("max xy; 2x + 3y <= 14; x, y >= 0; x, y integer".into(), 8.0),
    ] {
        for method in [SolveMethod::Auto, SolveMethod::BranchAndCut] {
            let report = solved(&text, method);
            assert_optimum(&report, optimum, 1e-12);
            assert!(report.point.iter().all(|(_, value)| value.fract() == 0.0));
        }
    }
}

#[test]
fn tells_infeasible_problems() {
    for text in [
        "min x; x >= 2; x <= 1",
        "min x; x + y >= 2; x + y <= 1",
        "min x; x^2 + y^2 <= 1; x + y >= 1.5",
        "min x; x^2 + y^2 = 1; xy >= 0.51",
        "min x; x^2 <= -1",
        "min x; 2x + 2y = 1; x, y binary",
        "min x; 0 >= 1",
        "min x^2; 2x - 2y = 1; x, y integer",
        // On the ellipsoid, 5x is at most −7 + √11.
        "min x; (5y - 5x - 2z)^2 + (y + 3)^2 + (2y - 2z - 2)^2 <= 1; x >= 0",
        "min x; x^2 + xy + y^2 <= 1; (x - 5)^2 + (x - 5)y + y^2 <= 1",
    ] {
        let report = solved(text, SolveMethod::Auto);
        assert_eq!(
            (report.status, report.value, report.bound),
            (SolveStatus::Infeasible, None, None),
            "{text}"
        );
    }
    for method in [
        SolveMethod::Ellipsoid,
        SolveMethod::BranchAndCut,
        SolveMethod::Vertices,
        SolveMethod::SdpRlt,
    ] {
        let text = "min xy; 0 <= x, y <= 1; x + y >= 1.5; x + 2y <= 1";
        assert_eq!(
            solved(text, method).status,
            SolveStatus::Infeasible,
            "{method:?}"
        );
    }
}

#[test]
fn an_unbounded_problem_comes_with_a_ray() {
    type Check = fn(f64, f64) -> bool;
    let cases: [(&str, Check); 6] = [
        ("min x + y", |x, y| x + y < -1e3),
        ("max xy; x, y >= 0", |x, y| x > 1e3 && y > 1e3),
        ("min -x^2 + y; 0 <= y <= 1", |x, y| {
            x.abs() > 1e3 && (0.0..=1.0).contains(&y)
        }),
        ("min -x; 3x - 7y = 1", |x, y| {
            x > 1e3 && (3.0 * x - 7.0 * y - 1.0).abs() < 1e-3
        }),
        ("min x + 0y; x^2 + y^2 >= 1", |x, _| x < -1e3),
        ("min x^2 - 3xy + y^2; x, y >= 0", |x, y| {
            x * x - 3.0 * x * y + y * y < -1e3 && x >= 0.0 && y >= 0.0
        }),
    ];
    for (text, is_far) in cases {
        let report = solved(text, SolveMethod::Auto);
        assert_eq!(
            (report.status, report.bound),
            (SolveStatus::Unbounded, None),
            "{text}"
        );
        let far = |index: usize| report.point[index].1 + 1e7 * report.ray[index].1.to_f64();
        assert!(is_far(far(0), far(1)), "{text}");
    }
}

#[test]
fn names_a_variable_that_cannot_be_bounded() {
    // The infimum 0 is not attained.
    let report = solved("min x; x * height = 1; x >= 0", SolveMethod::BranchAndCut);
    assert_eq!(
        (report.status, report.limit),
        (SolveStatus::Limit, Some(Limit::Steps))
    );
    assert!(report.message.unwrap().contains("\"height\""));
    // This is unbounded along a parabola, and along no ray.
    let report = solved("max x; height >= x^2", SolveMethod::Auto);
    assert_eq!((report.status, report.bound), (SolveStatus::Limit, None));
    assert!(report.message.unwrap().contains("\"height\""));
}

#[test]
fn cancellation_far_out_does_not_pass_for_feasibility() {
    let report = solved("min -x; (x - y)^2 <= -0.001", SolveMethod::Auto);
    assert_eq!(report.status, SolveStatus::Infeasible);
}

/// Each coefficient of twenty nines or zeros is 1 as a float. The rows leave x at most, or at least, 10²⁰.
#[test]
fn a_far_point_does_not_buy_a_larger_tolerance() {
    let report = solved(
        "max x; x <= y; y - 0.99999999999999999999x <= 1",
        SolveMethod::Auto,
    );
    assert_optimum(&report, 1e20, 0.0);
    // Here x − y is 1 at the optimum, which no pair of floats of that size can show.
    let report = solved(
        "min x; y <= x - 1; x <= 1.00000000000000000001y",
        SolveMethod::Auto,
    );
    assert_eq!((report.status, report.value), (SolveStatus::Limit, None));
    assert_eq!(report.bound, Some(1e20));
}

#[test]
fn a_box_that_the_best_value_shrinks_to_a_point_is_closed() {
    for (text, optimum) in [
        ("min x + y; x + y >= 0.5; 1 <= x <= 3; 0 <= y <= 2", 1.0),
        (
            "min x + y; x + y >= 0.5; 1 <= x <= 3; 0 <= y <= 2; x integer",
            1.0,
        ),
        (
            "min 4x - 3y + 3y^2; x + x^2 <= 5; 2y^2 <= 4; -2 <= x <= 2; -2 <= y <= 4",
            -8.75,
        ),
        (
            "min -2x + 4x^2 + 2xy; 2x <= 5y; -2 <= x <= 3; 0 <= y <= 2; x integer",
            0.0,
        ),
    ] {
        assert_optimum(&solved(text, SolveMethod::Auto), optimum, 1e-7);
    }
}

#[test]
fn the_engine_settles_an_unbounded_polyhedron() {
    let horn = "(a + b + c + d + e)^2 - 4(ab + bc + cd + de + ea); a, b, c, d, e >= 0";
    for (text, optimum) in [
        ("min -4x^2 + 2y^2; -2x + y >= 0; 2x + y >= 0", 0.0),
        ("min x^2 + xy + y^2 + z^2 + 3yz; y, z >= 0", 0.0),
        (&format!("min 7 + {horn}"), 7.0),
        // The objective is at least 3 (x − 1), and is 0 along the ray x = 1, y = z.
        ("min 3x - 3 + (y - z)^2 + (x - 1)y; x >= 1; y, z >= 0", 0.0),
    ] {
        let report = solved(text, SolveMethod::Auto);
        assert_optimum(&report, optimum, 0.0);
        assert_eq!(
            (report.method, report.bound),
            (SolveMethod::Cone, Some(optimum))
        );
    }
    let report = solved(&format!("min -0.001ab + {horn}"), SolveMethod::Auto);
    assert_eq!(report.status, SolveStatus::Unbounded);
    let empty = solved("min xy; x + y >= 1; x + y <= 0", SolveMethod::Cone);
    assert_eq!(empty.status, SolveStatus::Infeasible);
}

#[test]
fn numbers_and_text_give_one_problem() {
    let objective = || {
        QuadraticFunction::linear([3, -1])
            .plus_product(-2, 1, 0)
            .plus_constant(5)
    };
    let form =
        QuadraticFunction::default().plus_form(&Matrix::from_rows(&[[1, 2], [2, 0]]).unwrap());
    let start = |names: &[&str]| ProblemBuilder::new(names.to_vec(), Sense::Maximize, objective());
    let built = start(&["x", "y"])
        .constraint("c", form, Relation::AtMost, 4)
        .bound(1, Relation::AtLeast, -1)
        .integer(0);
    let text = "max 3x - y - 2xy + 5; c: x^2 + 4xy <= 4; y >= -1; x integer";
    assert_eq!(built.build().unwrap(), read_problem(text).unwrap().problem);
    let huge = Rational::from_f64(1e60).unwrap();
    for (builder, cause) in [
        (start(&["x"]), "no variable 1"),
        (start(&["x", "x"]), "named \"x\""),
        (start(&["x", "y"]).integer(2), "no variable 2"),
        (
            start(&["x", "y"]).bound(0, Relation::Equal, huge),
            "out of range",
        ),
    ] {
        let error = builder.build().unwrap_err();
        assert!(
            error.cause().contains(cause) && error.place().is_none(),
            "{error}"
        );
    }
}

#[test]
fn rounding_does_not_fill_an_empty_set() {
    for text in [
        "min -x; x >= 1e17; x - y >= 1; y >= x",
        "min -x; x - y >= 1e-9; y >= x",
        "min x; 1.00000000000000000001 <= x <= 1",
    ] {
        assert_eq!(
            solved(text, SolveMethod::Auto).status,
            SolveStatus::Infeasible,
            "{text}"
        );
    }
}

#[test]
fn bounds_count_as_written_and_not_as_floats() {
    assert_optimum(
        &solved(
            "min x; 1.00000000000000000001 <= x <= 5; x integer",
            SolveMethod::Auto,
        ),
        2.0,
        0.0,
    );
    assert_optimum(
        &solved(
            "max x; -3 <= x <= 0.99999999999999999999; x integer",
            SolveMethod::Auto,
        ),
        0.0,
        0.0,
    );
    let narrow =
        "min x; 1e20 <= x <= 100000000000000005000; 0 <= y <= 1; x + y >= 100000000000000003000";
    assert_eq!(
        solved(narrow, SolveMethod::Vertices).status,
        SolveStatus::Optimal
    );
}

#[test]
fn too_many_products_or_variables_are_named() {
    let names = |count: usize| {
        (0..count)
            .map(|index| format!("x{index}"))
            .collect::<Vec<_>>()
    };
    let text = format!(
        "min -({})^2; 0 <= {} <= 1; x1 + x2 <= 1",
        names(320).join(" + "),
        names(320).join(", ")
    );
    let report = solved(&text, SolveMethod::Auto);
    assert!(report.limit == Some(Limit::Memory) && report.value.is_some());
    assert!(report.message.unwrap().contains("50000 different products"));

    let problem = read_problem(format!("min {}", names(1001).join(" + ")).as_bytes())
        .unwrap()
        .problem;
    let refusal = solve(&problem, &SolveOptions::default(), &mut Monitor::default()).unwrap_err();
    assert!(refusal.cause().contains("1000"));
}

#[test]
fn a_time_limit_is_a_result() {
    let problem = read_problem(b"min xy; -1 <= x, y <= 1; x^2 + y^2 <= 1")
        .unwrap()
        .problem;
    for method in [
        SolveMethod::Auto,
        SolveMethod::Shor,
        SolveMethod::Ellipsoid,
        SolveMethod::BranchAndCut,
    ] {
        let report = solve(
            &problem,
            &options(method),
            &mut Monitor::default().with_time_limit(Duration::ZERO),
        )
        .unwrap();
        assert_eq!(
            (report.status, report.limit),
            (SolveStatus::Limit, Some(Limit::Time))
        );
    }
}

#[test]
fn a_method_refuses_what_it_cannot_take() {
    for (text, method, cause) in [
        (
            "min x; ring: x^2 + y^2 >= 1",
            SolveMethod::Ellipsoid,
            "\"ring\" is not convex",
        ),
        (
            "min x; disc: x^2 + y^2 <= 1",
            SolveMethod::Vertices,
            "\"disc\" is not linear",
        ),
        (
            "min x; x binary",
            SolveMethod::Vertices,
            "\"x\" is an integer",
        ),
        (
            "min x^2; x^2 - y^2 = 1; x, y >= 0",
            SolveMethod::Preisig,
            "strictly copositive",
        ),
    ] {
        let problem = read_problem(text.as_bytes()).unwrap().problem;
        let error = solve(&problem, &options(method), &mut Monitor::default()).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn the_command_reports_in_words_and_in_json() {
    let text = "min -x^2 + x + 4y^2\nx^2 + y^2 <= 4";
    let run = orthant(&["solve", "-e", text]);
    assert!(
        run.status == 0 && run.stdout.starts_with("The global minimum is -6"),
        "{}",
        run.stdout
    );
    let report = orthant(&["solve", "-e", text, "--json"]).json();
    assert_eq!(
        (&report["status"], &report["point"]),
        (&json!("optimal"), &json!({"x": -2.0, "y": 0.0}))
    );
    assert_eq!(report["violation"], json!({"amount": 0.0}));

    let loose = [
        "solve",
        "-e",
        "max x - x^2 + 1; 0 <= x <= 1",
        "--method",
        "lp-rlt",
        "--json",
    ];
    let run = orthant(&loose);
    assert_eq!((run.status, &run.json()["status"]), (3, &json!("limit")));
    assert!((run.json()["bound"].as_f64().unwrap() - 1.5).abs() < 1e-6);
    assert_eq!(orthant(&[&loose[..], &["--gap", "0.3"]].concat()).status, 0);
    assert_eq!(orthant(&["solve", "-e", text, "--gap", "-1"]).status, 2);
}

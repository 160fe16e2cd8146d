//! `project`, against distances that are known in closed form or from another method.

use std::time::Duration;

use orthant::{
    Cone, Constraint, Limit, Matrix, Monitor, ProjectMethod, ProjectOptions, ProjectReport,
    ProjectStatus, Rational, Relation, Verification, project, verify,
};

use crate::command::orthant;
use crate::factor::{WITZEL, inner, product};
use crate::hierarchies::{HORN, read};
use crate::trace::{float, floats, is_inside, recorded};

const METHODS: [ProjectMethod; 2] = [ProjectMethod::Auto, ProjectMethod::Partition];
const CONES: [Cone; 2] = [Cone::Copositive, Cone::CompletelyPositive];

fn distance(left: &Matrix, right: &Matrix) -> f64 {
    let difference = Matrix::from_fn(left.order(), |i, j| left.get(i, j) - right.get(i, j));
    inner(&difference, &difference).to_f64().sqrt()
}

/// Also checks the certificate, the constraints and the upper bound.
fn checked(matrix: &Matrix, change: impl FnOnce(&mut ProjectOptions)) -> ProjectReport {
    let (mut options, monitor) = (ProjectOptions::default(), &mut Monitor::default());
    change(&mut options);
    let report = project(matrix, &options, monitor).unwrap();
    let Some(nearest) = &report.matrix else {
        return report;
    };
    let mut certificate = Vec::new();
    report.write_certificate(&mut certificate, monitor).unwrap();
    assert!(matches!(
        verify(&certificate, Some(nearest), monitor),
        Verification::Accepted { .. }
    ));
    assert!(
        report
            .factorization
            .iter()
            .all(|terms| product(matrix.order(), terms) == *nearest)
    );
    for Constraint {
        matrix,
        relation,
        value,
    } in &options.constraints
    {
        let order = inner(matrix, nearest).cmp(value);
        assert!(
            order.is_eq()
                || *relation
                    == if order.is_lt() {
                        Relation::AtMost
                    } else {
                        Relation::AtLeast
                    }
        );
    }
    let upper = report.upper_bound.unwrap();
    assert!(
        report.lower_bound <= upper && (distance(matrix, nearest) - upper).abs() <= 1e-14 * upper
    );
    report
}

fn assert_brackets(report: &ProjectReport, distance: f64) {
    assert_eq!(report.status, ProjectStatus::Optimal, "{report:?}");
    assert!(
        report.lower_bound <= distance * (1.0 + 1e-12)
            && distance <= report.upper_bound.unwrap() * (1.0 + 1e-12)
    );
}

fn constraint(matrix: &str, relation: Relation, value: i64) -> Constraint {
    Constraint {
        matrix: read(matrix),
        relation,
        value: value.into(),
    }
}

fn random_matrix(random: &mut fastrand::Rng, order: usize) -> Matrix {
    Matrix::from_fn(order, |_, _| {
        Rational::from(random.i64(-1_000..=1_000)) / Rational::from(1_000)
    })
}

/// In §4.2.1.2 the curved boundary of the feasible set is (1, −t)(1, −t)ᵀ/(1 − t + t²), which a ternary search scans.
fn distance_in_witzels_example() -> f64 {
    let at = |t: f64| {
        let scale = 1.0 - t + t * t;
        ((1.0 / scale - 0.6).powi(2)
            + 2.0 * (1.2 - t / scale).powi(2)
            + (t * t / scale - 1.6).powi(2))
        .sqrt()
    };
    let narrowed = |(low, high): (f64, f64), _| {
        let (left, right) = ((2.0 * low + high) / 3.0, (low + 2.0 * high) / 3.0);
        if at(left) < at(right) {
            (low, right)
        } else {
            (left, high)
        }
    };
    at((0..100).fold((1.0, 3.0), narrowed).0)
}

#[test]
fn witzels_example_converges_from_both_sides() {
    let (matrix, expected) = (read("0.6 -1.2\n-1.2 1.6"), distance_in_witzels_example());
    for method in METHODS {
        let report = checked(&matrix, |options| {
            (options.method, options.trace) = (method, true);
            options.constraints = vec![constraint("2 1\n1 2", Relation::Equal, 2)];
        });
        assert_brackets(&report, expected);
        let steps = recorded(&report, "/steps");
        let lower = |step: &serde_json::Value| float(&step["lower_bound"]);
        let upper =
            |step: &serde_json::Value| step["upper_bound"].as_f64().unwrap_or(f64::INFINITY);
        // As she notes, A lies in the first outer approximation.
        assert!(steps.len() > 2 && lower(&steps[0]) == 0.0);
        assert!(steps.iter().is_sorted_by_key(lower) && steps.iter().rev().is_sorted_by_key(upper));
        assert_eq!(
            serde_json::to_value(&report).unwrap()["plane"].is_object(),
            method == ProjectMethod::Partition
        );
        for step in steps.iter().filter(|_| method == ProjectMethod::Partition) {
            let [inside, outside] =
                ["inner", "outer"].map(|side| floats(&step["view"][side]["optimum"]));
            assert!(
                (inside[0].hypot(inside[1]) - upper(step)).abs() < 1e-7,
                "the picture is not faithful"
            );
            assert!((outside[0].hypot(outside[1]) - lower(step)).abs() < 1e-7);
            assert!(is_inside(&step["view"]["outer"], &inside, 1e-9));
        }
    }
}

#[test]
fn both_methods_find_distances_that_an_eigenvalue_gives() {
    for method in METHODS {
        for (text, cone, expected) in [
            ("1 -3\n-3 1", Cone::Copositive, 2.0),
            ("1 -2\n-2 2", Cone::Copositive, (17_f64.sqrt() - 3.0) / 2.0),
            (
                "1 2\n2 2",
                Cone::CompletelyPositive,
                (17_f64.sqrt() - 3.0) / 2.0,
            ),
            ("1 -1\n-1 1", Cone::CompletelyPositive, 2_f64.sqrt()),
            ("-3e-100 0\n0 -4e-100", Cone::Copositive, 5e-100),
            ("1e150 -3e150\n-3e150 1e150", Cone::Copositive, 2e150),
        ] {
            let mut options = ProjectOptions::default();
            (options.method, options.cone) = (method, cone);
            assert_brackets(
                &project(&read(text), &options, &mut Monitor::default()).unwrap(),
                expected,
            );
        }
    }
}

#[test]
fn a_matrix_of_the_cone_is_its_own_projection() {
    for (text, cone) in [
        (HORN, Cone::Copositive),
        (WITZEL, Cone::CompletelyPositive),
        ("0", Cone::CompletelyPositive),
    ] {
        let report = checked(&read(text), |options| options.cone = cone);
        assert_eq!(
            (report.matrix, report.upper_bound),
            (Some(read(text)), Some(0.0))
        );
    }
}

#[test]
fn random_matrices_of_order_ten_split_as_moreau_says() {
    let mut random = fastrand::Rng::with_seed(3);
    for cone in CONES.repeat(3) {
        let matrix = random_matrix(&mut random, 10);
        let report = checked(&matrix, |options| options.cone = cone);
        assert!(report.gap.unwrap() <= 1e-6 && report.status == ProjectStatus::Optimal);
        let (nearest, complement) = (report.matrix.unwrap(), report.complement.unwrap());
        let difference = Matrix::from_fn(10, |i, j| nearest.get(i, j) - complement.get(i, j));
        assert!(
            distance(&difference, &matrix) < 1e-4
                && inner(&nearest, &complement).to_f64().abs() < 1e-4
        );
    }
}

#[test]
fn the_brackets_of_the_two_methods_overlap() {
    let mut random = fastrand::Rng::with_seed(4);
    for round in 0..12 {
        let matrix = random_matrix(&mut random, 3);
        let constraints = match round % 4 {
            0 => vec![constraint("1 0 0\n0 1 0\n0 0 1", Relation::Equal, 1)],
            2 => vec![
                constraint("1 1 1\n1 1 1\n1 1 1", Relation::AtMost, 1),
                constraint("0 0 0\n0 1 0\n0 0 0", Relation::AtLeast, 1),
            ],
            _ => Vec::new(),
        };
        let [auto, partition] = METHODS.map(|method| {
            checked(&matrix, |options| {
                (options.method, options.tolerance) = (method, 1e-3);
                (options.cone, options.constraints) =
                    (CONES[usize::from(round % 4 == 3)], constraints.clone());
            })
        });
        assert_eq!(
            [auto.status, partition.status],
            [ProjectStatus::Optimal; 2],
            "{round}"
        );
        assert!(
            auto.lower_bound <= partition.upper_bound.unwrap()
                && partition.lower_bound <= auto.upper_bound.unwrap()
        );
    }
}

#[test]
fn constraints_that_no_copositive_matrix_meets_are_proved_so() {
    for method in METHODS {
        let report = checked(&read("1 0\n0 1"), |options| {
            (options.method, options.constraints) =
                (method, vec![constraint("2 1\n1 2", Relation::Equal, -1)]);
        });
        assert_eq!(
            (report.status, report.matrix),
            (ProjectStatus::Infeasible, None)
        );
    }
}

#[test]
fn a_limit_leaves_a_matrix_of_the_cone() {
    let monitor = &mut Monitor::default().with_time_limit(Duration::ZERO);
    let report = project(&read("1 -3\n-3 1"), &ProjectOptions::default(), monitor).unwrap();
    assert_eq!(
        (report.limit, report.matrix),
        (Some(Limit::Time), Some(read("1 0\n0 1")))
    );
}

#[test]
fn the_command_reads_constraints_and_refuses_bad_ones() {
    let run = |more: &[&str]| orthant(&[&["project", "-e", "[1 -3; -3 1]"], more].concat());
    assert!(run(&[]).stdout.contains("at the distance 2.0."));
    let report = run(&["--constraint", "[1 0; 0 1] <= 2", "--json"]).json();
    assert_eq!(
        report["matrix"],
        serde_json::json!([["1", "-1"], ["-1", "1"]])
    );
    for (arguments, cause) in [
        (&["--constraint", "[1 0; 0 1]"][..], "then a number"),
        (&["--constraint", "[1] = 1"], "constraint 1 has order 1"),
        (
            &[
                "--constraint",
                "[1 0; 0 1] = 1",
                "--cone",
                "completely-positive",
            ],
            "need the copositive cone",
        ),
        (&["--tolerance", "-1"], "the tolerance"),
    ] {
        let run = run(arguments);
        assert!(
            run.status == 2 && run.stderr.contains(cause),
            "{}",
            run.stderr
        );
    }
}

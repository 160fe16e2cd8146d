//! The partition tests, Kaplan's test, the Schur-complement recursion, and cones given by generators.

use std::time::Duration;

use orthant::{
    CheckConeOptions, CheckMethod, CheckOptions, CheckReport, Matrix, Monitor, Rational, Verdict,
    check, check_cone,
};
use serde_json::json;

use crate::brute_force::{Kind, classify, cyclic, exact, kind_of, sample, symmetric};
use crate::command::{orthant, scratch};
use crate::published_instances::number;
use crate::trace::{recorded, typed};

const PARTITIONS: [CheckMethod; 3] = [
    CheckMethod::Partition,
    CheckMethod::PartitionSemidefinite,
    CheckMethod::PartitionSpn,
];

fn run(matrix: &Matrix, method: CheckMethod) -> CheckReport {
    let mut options = CheckOptions::default();
    (options.method, options.trace) = (method, true);
    check(
        matrix,
        &options,
        &mut Monitor::default().with_time_limit(Duration::from_secs(120)),
    )
    .unwrap()
}

/// Returns how many verdicts were exact.
fn compare_with_engine(method: CheckMethod, rounds: usize, largest: usize) -> usize {
    let mut random = fastrand::Rng::with_seed(21);
    let agrees_exactly = |round: &usize| {
        let rows = sample(&mut random, 1 + round % largest);
        let matrix = exact(&rows);
        let expected = kind_of(&matrix, &run(&matrix, CheckMethod::Auto).verdict);
        assert_eq!(expected, classify(&rows));
        match run(&matrix, method).verdict {
            Verdict::NearlyCopositive { tolerance } => {
                let allowed = expected == Kind::Boundary
                    || (expected == Kind::Strict && method == CheckMethod::Kaplan);
                assert!(allowed && tolerance < 1e-3, "{method:?} on {rows:?}");
                false
            }
            verdict => {
                assert_eq!(
                    kind_of(&matrix, &verdict),
                    expected,
                    "{method:?} on {rows:?}"
                );
                true
            }
        }
    };
    (0..rounds).filter(agrees_exactly).count()
}

#[test]
fn the_partition_tests_agree_with_the_engine() {
    for method in PARTITIONS {
        assert!(compare_with_engine(method, 200, 5) > 180);
    }
}

#[test]
fn kaplans_test_agrees_with_the_engine() {
    assert!(compare_with_engine(CheckMethod::Kaplan, 400, 8) > 50);
}

#[test]
fn the_schur_recursion_agrees_with_the_engine_and_is_always_exact() {
    assert_eq!(compare_with_engine(CheckMethod::Schur, 400, 6), 400);
}

#[test]
fn the_horn_matrix_is_on_the_boundary_and_is_not_spn() {
    let horn = exact(&cyclic(5));
    for method in PARTITIONS.into_iter().chain([CheckMethod::Schur]) {
        let report = run(&horn, method);
        assert!(kind_of(&horn, &report.verdict) == Kind::Boundary && report.steps > 1);
    }
}

#[test]
fn each_cell_test_settles_its_own_cone_at_once() {
    let semidefinite = exact(&vec![vec![2, -1, 0], vec![-1, 2, -1], vec![0, -1, 2]]);
    let spn = exact(&vec![vec![2, -1, 9], vec![-1, 2, -1], vec![9, -1, 2]]);
    let first = |matrix: &Matrix| {
        PARTITIONS
            .map(|method| recorded(&run(matrix, method), "/refinement/steps")[0]["state"].clone())
    };
    assert_eq!(
        first(&semidefinite),
        ["split", "semidefinite", "semidefinite"]
    );
    assert_eq!(first(&spn), ["split", "split", "spn"]);
}

#[test]
fn the_traced_cells_tile_the_triangle() {
    let matrix = exact(&symmetric(3, |i, j| if i == j { 9 + i as i64 } else { -4 }));
    let steps = recorded(&run(&matrix, CheckMethod::Partition), "/refinement/steps");
    let vertices = |step: &serde_json::Value| typed::<Vec<Vec<Rational>>>(&step["vertices"]);
    let area = |v: &[Vec<Rational>]| {
        ((&v[1][0] - &v[0][0]) * (&v[2][1] - &v[0][1])
            - (&v[2][0] - &v[0][0]) * (&v[1][1] - &v[0][1]))
            .abs()
    };
    let leaves = steps.iter().filter(|step| step["state"] == "nonnegative");
    assert_eq!(
        leaves.map(|step| area(&vertices(step))).sum::<Rational>(),
        Rational::ONE
    );
    for step in &steps[1..] {
        let (vertices, form) = (vertices(step), typed::<Matrix>(&step["form"]));
        assert!(vertices.contains(&typed(
            &steps[typed::<usize>(&step["parent"]) - 1]["bisection"]["point"]
        )));
        assert!((0..3).all(|k| form.get(k, k) == matrix.form(&vertices[k])));
    }
}

#[test]
fn a_violation_below_epsilon_is_never_called_copositive() {
    // 3I − E is zero at the centre, so this is negative there by 10⁻¹², which no midpoint sees early.
    let matrix = Matrix::from_fn(3, |i, j| {
        Rational::from(3 * i64::from(i == j) - 1) - number("1/1000000000000")
    });
    for method in PARTITIONS.into_iter().chain([CheckMethod::Kaplan]) {
        match run(&matrix, method).verdict {
            Verdict::NearlyCopositive { tolerance } => assert!(tolerance >= 1e-12),
            verdict => assert_eq!(kind_of(&matrix, &verdict), Kind::Not),
        }
    }
    let mut options = CheckOptions::default();
    (options.method, options.tolerance) = (CheckMethod::Partition, Some(0.0));
    assert_eq!(
        kind_of(
            &matrix,
            &check(&matrix, &options, &mut Monitor::default())
                .unwrap()
                .verdict
        ),
        Kind::Not
    );
}

#[test]
fn an_epsilon_that_no_float_can_state_leaves_the_matrix_undecided() {
    let huge = orthant::read_matrix("[2e400 -1e400; -1e400 2e400]")
        .unwrap()
        .matrix;
    assert!(matches!(
        run(&huge, CheckMethod::Kaplan).verdict,
        Verdict::Undecided { .. }
    ));
}

#[test]
fn a_size_that_is_out_of_reach_is_refused_and_a_limit_is_a_verdict() {
    for method in PARTITIONS
        .into_iter()
        .chain([CheckMethod::Kaplan, CheckMethod::Schur])
    {
        let mut options = CheckOptions::default();
        options.method = method;
        assert!(
            check(&Matrix::zeros(101), &options, &mut Monitor::default())
                .unwrap_err()
                .cause()
                .contains("auto")
        );
        let stopped = check(
            &exact(&cyclic(7)),
            &options,
            &mut Monitor::default().with_time_limit(Duration::ZERO),
        );
        assert!(matches!(
            stopped.unwrap().verdict,
            Verdict::Undecided { .. }
        ));
    }
}

fn over_cone(diagonal: [i64; 2], generators: &[[i64; 2]]) -> Verdict {
    let mut options = CheckConeOptions::default();
    options.generators = generators
        .iter()
        .map(|generator| generator.map(Rational::from).into())
        .collect();
    let matrix = Matrix::from_rows(&[[diagonal[0], 0], [0, diagonal[1]]]).unwrap();
    let report = check_cone(&matrix, &options, &mut Monitor::default()).unwrap();
    if let Verdict::NotCopositive { witness, .. } | Verdict::CopositiveBoundary { witness } =
        &report.verdict
    {
        let weights = report.weights.unwrap();
        let entry = |i: usize| {
            weights
                .iter()
                .zip(&options.generators)
                .map(|(weight, generator)| weight * &generator[i])
                .sum()
        };
        assert_eq!(*witness, (0..2).map(entry).collect::<Vec<Rational>>());
        assert!(
            !weights.iter().any(Rational::is_negative) && !witness.iter().all(Rational::is_zero)
        );
        assert_eq!(
            matrix.form(witness).is_negative(),
            matches!(report.verdict, Verdict::NotCopositive { .. })
        );
    }
    report.verdict
}

#[test]
fn a_difference_of_squares_is_copositive_just_where_x_exceeds_y() {
    assert_eq!(
        over_cone([1, -1], &[[2, 1], [2, -1], [1, 0]]),
        Verdict::StrictlyCopositive
    );
    assert!(matches!(
        over_cone([1, -1], &[[1, 1], [2, -1]]),
        Verdict::CopositiveBoundary { .. }
    ));
    assert!(matches!(
        over_cone([1, -1], &[[2, 1], [-2, 1]]),
        Verdict::NotCopositive { .. }
    ));
}

#[test]
fn over_the_whole_plane_copositive_means_semidefinite() {
    let plane = [[1, 0], [-1, 0], [0, 0], [1, 1], [-1, -1]];
    assert_eq!(over_cone([1, 2], &plane), Verdict::StrictlyCopositive);
    assert!(matches!(
        over_cone([1, 0], &plane),
        Verdict::CopositiveBoundary { .. }
    ));
    assert!(matches!(
        over_cone([9, -1], &plane),
        Verdict::NotCopositive { .. }
    ));
}

#[test]
fn the_command_runs_the_tests_by_name() {
    let verdicts = [
        ("partition", "strictly-copositive"),
        ("schur", "strictly-copositive"),
        ("kaplan", "nearly-copositive"),
    ];
    for (method, verdict) in verdicts {
        assert_eq!(
            orthant(&["check", "-e", "2 -1\n-1 2", "--json", "--method", method]).json()["verdict"],
            verdict
        );
    }
    let path = scratch("generators").join("cone.txt");
    std::fs::write(&path, "1 1\n2 -1\n").unwrap();
    let over = |matrix: &str| {
        orthant(&[
            "check-cone",
            "-e",
            matrix,
            "--json",
            "--generators",
            path.to_str().unwrap(),
        ])
    };
    assert_eq!(over("1 0\n0 -1").json()["witness"], json!(["1", "1"]));
    assert!(over("1").stderr.contains("generator 1 has 2 entries"));
}

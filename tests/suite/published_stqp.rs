//! The methods of Bundfuss and Dür and of Witzel for standard quadratic programs.

use std::time::Duration;

use orthant::{
    Matrix, Monitor, Rational, Rounding, SpecialClass, StqpMethod, StqpOptions, StqpReport, stqp,
};

use crate::brute_force::{exact, sample, symmetric};
use crate::command::orthant;
use crate::published_instances::{instances, number};
use crate::trace::{float, recorded};

const DESCENTS: [StqpMethod; 3] = [
    StqpMethod::Elimination,
    StqpMethod::Interior,
    StqpMethod::InteriorExtended,
];

fn options(method: StqpMethod) -> StqpOptions {
    let mut options = StqpOptions::default();
    (options.method, options.trace) = (method, true);
    options
}

fn solve(matrix: &Matrix, options: &StqpOptions) -> StqpReport {
    let report = stqp(
        matrix,
        options,
        &mut Monitor::default().with_time_limit(Duration::from_secs(120)),
    )
    .unwrap();
    assert!(
        report.point.iter().sum::<Rational>() == Rational::ONE
            && !report.point.iter().any(Rational::is_negative)
    );
    assert_eq!(
        (matrix.form(&report.point), report.limit),
        (report.value.clone(), None)
    );
    report
}

#[test]
fn witzels_algorithms_solve_q1_to_q4_exactly() {
    for (matrix, optimum) in instances() {
        for method in DESCENTS {
            let report = solve(&matrix, &options(method));
            assert_eq!([&report.lower_bound, &report.value], [&optimum; 2]);
        }
    }
    assert!((instances()[3].1.to_f64() - 0.483933).abs() < 5e-7);
}

#[test]
fn the_iterations_are_those_of_witzels_tables() {
    let counts = |method| instances().map(|(matrix, _)| solve(&matrix, &options(method)).steps);
    // Table 5.1 has 43 for Q3, where the algorithm as printed takes 36. The other eleven are as published.
    assert_eq!(
        DESCENTS.map(counts),
        [[20, 3485, 36, 25], [13, 2307, 27, 20], [9, 1586, 22, 20]]
    );
}

#[test]
fn the_partition_method_solves_q1_to_q4() {
    for (index, (matrix, optimum)) in instances().into_iter().enumerate() {
        let mut options = options(StqpMethod::Partition);
        options.rounding = if index == 1 {
            Rounding::Reciprocal
        } else {
            Rounding::None
        };
        let report = solve(&matrix, &options);
        assert!(report.value == optimum && report.lower_bound <= optimum);
        let allowed = if index < 2 {
            0.0
        } else {
            1e-6 * (1.0 + 2.01 * optimum.abs().to_f64())
        };
        assert!((&optimum - &report.lower_bound).to_f64() <= allowed);
        let steps = recorded(&report, "/bisections");
        assert!(
            steps.is_sorted_by_key(|step| float(&step["lower_bound"]))
                && steps.len() as u64 == report.steps
        );
    }
}

#[test]
fn all_methods_agree_with_the_engine() {
    let mut random = fastrand::Rng::with_seed(31);
    for round in 0..150 {
        let matrix = exact(&sample(&mut random, 1 + round % 6));
        let run = |method| {
            let mut options = options(method);
            (options.maximize, options.tolerance) = (round % 5 == 0, Some(1e-2));
            solve(&matrix, &options)
        };
        let optimum = run(StqpMethod::Auto).value;
        for report in DESCENTS.map(run) {
            assert_eq!(
                [report.lower_bound, report.upper_bound],
                [optimum.clone(), optimum.clone()],
                "{matrix:?}"
            );
        }
        let report = run(StqpMethod::Partition);
        let (lower, upper) = (report.lower_bound, report.upper_bound);
        assert!(lower <= optimum && optimum <= upper, "{matrix:?}");
        assert!(
            (&upper - &lower).to_f64() < 1e-2 * (1.0 + upper.abs().to_f64() + lower.abs().to_f64())
        );
    }
}

#[test]
fn the_partition_method_solves_the_papers_random_problems() {
    let mut random = fastrand::Rng::with_seed(32);
    for order in [10, 30, 100, 200, 500] {
        let range = order as i64 * 1_000_000;
        let matrix = Matrix::from_fn(order, |_, _| {
            Rational::from(random.i64(-range..=range)) / Rational::from(1_000_000)
        });
        let (report, optimum) = (
            solve(&matrix, &options(StqpMethod::Partition)),
            solve(&matrix, &options(StqpMethod::Auto)).value,
        );
        assert!(report.lower_bound <= optimum && optimum <= report.value);
        assert!((report.value - report.lower_bound).to_f64() < 3e-6 * order as f64);
    }
}

#[test]
fn a_known_minimizer_closes_the_gap_without_a_bisection() {
    let mut options = options(StqpMethod::Partition);
    options.start = vec![vec![2.into(), 1.into()]];
    let report = solve(&Matrix::from_rows(&[[1, 0], [0, 2]]).unwrap(), &options);
    assert_eq!((report.lower_bound, report.steps), (number("2/3"), 0));
}

#[test]
fn the_special_classes_are_recognized_and_solved() {
    let product = |q: [i64; 3]| symmetric(3, |i, j| q[i] * q[j]);
    let cases = [
        (
            vec![vec![6, 0, 0], vec![0, 3, 0], vec![0, 0, 2]],
            SpecialClass::Diagonal,
            "1",
        ),
        (
            vec![vec![6, 0, 0], vec![0, -3, 0], vec![0, 0, 0]],
            SpecialClass::Diagonal,
            "-3",
        ),
        (product([3, 2, 5]), SpecialClass::RankOne, "4"),
        (product([3, 1, -5]), SpecialClass::RankOne, "0"),
        // Examples 5.2.8 and 5.2.9, and the interior matrix of §5.3.2.1.
        (
            vec![vec![5, 2], vec![2, 1]],
            SpecialClass::PositiveSemidefinite,
            "1",
        ),
        (
            vec![vec![2, -1], vec![-1, 2]],
            SpecialClass::PositiveSemidefinite,
            "1/2",
        ),
        (vec![vec![0, -2], vec![-2, 0]], SpecialClass::Interior, "-1"),
        (
            vec![vec![-2, 1], vec![1, -3]],
            SpecialClass::NegativeSemidefinite,
            "-3",
        ),
        // Johnson and Reams' matrix minus E, which has a whole segment of minimizers.
        (
            vec![vec![0, -2, 0], vec![-2, 0, -2], vec![0, -2, 0]],
            SpecialClass::Interior,
            "-1",
        ),
    ];
    for (rows, class, value) in cases {
        let report = solve(&exact(&rows), &options(StqpMethod::SpecialClass));
        assert_eq!((report.class, report.value), (Some(class), number(value)));
    }
    // Four times the other matrix of §5.3.2.1, which is not interior.
    let refusal = stqp(
        &exact(&vec![vec![17, 5], vec![5, 1]]),
        &options(StqpMethod::SpecialClass),
        &mut Monitor::default(),
    );
    assert!(refusal.unwrap_err().cause().contains("auto"));
}

#[test]
fn a_limit_keeps_true_bounds_and_a_large_order_is_refused() {
    let (matrix, optimum) = instances()[1].clone();
    for method in DESCENTS.into_iter().chain([StqpMethod::Partition]) {
        let report = stqp(
            &matrix,
            &options(method),
            &mut Monitor::default().with_time_limit(Duration::ZERO),
        )
        .unwrap();
        assert!(
            report.limit.is_some()
                && report.lower_bound <= optimum
                && optimum <= report.upper_bound
        );
    }
    for method in DESCENTS {
        assert!(
            stqp(
                &Matrix::zeros(21),
                &options(method),
                &mut Monitor::default()
            )
            .unwrap_err()
            .cause()
            .contains("auto")
        );
    }
}

#[test]
fn the_command_runs_the_methods_by_name() {
    for method in [
        "partition",
        "elimination",
        "interior",
        "interior-extended",
        "special-class",
    ] {
        let run = orthant(&[
            "stqp",
            "-e",
            "[-1 0; 0 -2]",
            "--maximize",
            "--json",
            "--method",
            method,
        ]);
        assert_eq!(
            (run.status, run.json()["value"].as_str()),
            (0, Some("-2/3"))
        );
    }
}

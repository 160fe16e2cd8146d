//! `program` with a level of a hierarchy. The checker must accept the certificate of every answer.

use std::time::Duration;

use orthant::Hierarchy::{self, C, CPsd, K, Moment, Q, T, TPsd, Td};
use orthant::{
    BoundSide, Cone, LevelOutcome, Limit, Matrix, Monitor, Program, ProgramMethod, ProgramOptions,
    ProgramReport, ProgramStatus, Rational, Sense, program, read_program,
};

use crate::command::orthant;
use crate::graphs::{g12, pena};
use crate::hierarchies::{HORN, PENTAGON, Q3, read};
use crate::published_programs::{burer_letchford, equal, on_a_box, stability};

const ALL: [Hierarchy; 8] = [C, CPsd, Q, K, T, TPsd, Td, Moment];

fn options(hierarchy: Hierarchy, level: usize) -> ProgramOptions {
    let mut options = ProgramOptions::default();
    (options.hierarchy, options.level) = (Some(hierarchy), Some(level));
    options
}

fn solve_with(problem: &Program, options: &ProgramOptions) -> ProgramReport {
    let report = program(problem, options, &mut Monitor::default()).unwrap();
    if report.status != ProgramStatus::NoBound {
        let mut certificate = Vec::new();
        (report.write_certificate(problem, &mut certificate, &mut Monitor::default())).unwrap();
        let run = orthant(&["verify", "-e", &String::from_utf8(certificate).unwrap()]);
        assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    }
    report
}

fn solve(problem: &Program, hierarchy: Hierarchy, level: usize) -> ProgramReport {
    solve_with(problem, &options(hierarchy, level))
}

/// The one bound of a report, which must be on this side.
fn bound(report: &ProgramReport, side: BoundSide) -> Rational {
    assert_eq!(report.status, ProgramStatus::Bound, "{report:?}");
    assert_eq!(report.hierarchy.as_ref().unwrap().side, side);
    match (side, &report.lower_bound, &report.upper_bound) {
        (BoundSide::Lower, Some(bound), None) | (BoundSide::Upper, None, Some(bound)) => {
            bound.clone()
        }
        _ => panic!("{report:?}"),
    }
}

fn assert_just_beyond(report: &ProgramReport, side: BoundSide, value: f64, within: f64) {
    let found = bound(report, side).to_f64();
    let excess = if side == BoundSide::Lower {
        value - found
    } else {
        found - value
    };
    assert!((0.0..within).contains(&excess), "{found} for {value}");
}

fn parsed(text: &str) -> Program {
    read_program(text.as_bytes(), None, None).unwrap().program
}

fn times(factor: i64, matrix: &Matrix) -> Matrix {
    Matrix::from_fn(matrix.order(), |i, j| {
        matrix.get(i, j) * Rational::from(factor)
    })
}

fn ones(order: usize) -> Matrix {
    Matrix::from_fn(order, |_, _| Rational::ONE)
}

/// Four programs whose optimum is the minimum of xᵀAx on the simplex, less A₁₁ in the last two.
fn on_the_simplex(a: &Matrix) -> [Program; 4] {
    let order = a.order();
    let unit = |at| Matrix::from_fn(order, |i, j| i64::from((i, j) == at).into());
    let places = (0..order)
        .flat_map(|i| (0..=i).map(move |j| (i, j)))
        .skip(1);
    // These span the matrices whose entries sum to 0.
    let moves: Vec<Matrix> = places
        .map(|(i, j)| {
            let mut matrix = unit((i, j));
            matrix.set(0, 0, Rational::from(if i == j { -1 } else { -2 }));
            matrix
        })
        .collect();
    let pairing = |b: &Matrix| -> Rational {
        (a.rows().concat().into_iter().zip(b.rows().concat()))
            .map(|(a, b)| a * b)
            .sum()
    };
    let (cop, cp) = (Cone::Copositive, Cone::CompletelyPositive);
    let constraints = moves.iter().map(|b| equal(b.clone(), pairing(b))).collect();
    let variables = moves.iter().map(|b| (-pairing(b), b.clone())).collect();
    [
        Program::dual(
            cop,
            Sense::Maximize,
            a.clone(),
            vec![(Rational::ONE, ones(order))],
        ),
        Program::primal(
            cp,
            Sense::Minimize,
            a.clone(),
            vec![equal(ones(order), Rational::ONE)],
        ),
        Program::primal(cop, Sense::Maximize, times(-1, &unit((0, 0))), constraints),
        Program::dual(cp, Sense::Minimize, unit((0, 0)), variables),
    ]
    .map(Result::unwrap)
}

#[test]
fn every_form_and_cone_gives_the_published_bounds_on_the_simplex() {
    // Bomze and de Klerk: C¹ gives −21 and K¹ the minimum −49/3. Here A₁₁ = −14.
    for (problem, shift) in on_the_simplex(&read(Q3)).iter().zip([0, 0, 14, 14]) {
        for hierarchy in [C, T] {
            let report = solve(problem, hierarchy, 1);
            assert_eq!(bound(&report, BoundSide::Lower), (shift - 21).into());
            assert!(report.hierarchy.unwrap().exact);
        }
        for hierarchy in [Q, K, Td, Moment] {
            let (report, value) = (solve(problem, hierarchy, 1), shift as f64 - 49.0 / 3.0);
            assert_just_beyond(&report, BoundSide::Lower, value, 1e-4);
            let level = report.hierarchy.unwrap();
            assert_eq!(level.hierarchy.is_copositive(), report.solution.is_some());
            assert!(!level.exact && (level.estimate.unwrap() - value).abs() < 1e-4);
            let total: f64 = level.relaxed_matrix.unwrap().concat().iter().sum();
            assert!((total - 1.0).abs() < 1e-6);
        }
    }
    // Level 0 of every semidefinite hierarchy gives Horn's matrix 2/√5 − 1.
    for (problem, shift) in on_the_simplex(&read(HORN)).iter().zip([1.0, 1.0, 2.0, 2.0]) {
        for hierarchy in [CPsd, Q, K, TPsd, Td, Moment] {
            let value = 0.8f64.sqrt() - shift;
            assert_just_beyond(&solve(problem, hierarchy, 0), BoundSide::Lower, value, 1e-6);
        }
    }
}

#[test]
fn the_polyhedral_levels_of_a_stable_set_follow_the_closed_formula() {
    // Peña, Vera and Zuluaga: with r + 2 = uα + v and v < α, the level is C(r + 2, 2)/(C(u, 2) α + uv).
    for (k, level) in (1..=2).flat_map(|k| (0..6).map(move |level| (k, level))) {
        let report = solve(&stability(&pena(k)), C, level);
        let (alpha, degree) = (k as i64 + 1, level as i64 + 2);
        let (u, v) = (degree / alpha, degree % alpha);
        match u * (u - 1) / 2 * alpha + u * v {
            0 => assert_eq!(report.status, ProgramStatus::NoBound),
            pairs => assert_eq!(
                bound(&report, BoundSide::Upper) * Rational::from(pairs),
                (degree * (degree - 1) / 2).into()
            ),
        }
    }
}

#[test]
fn the_first_level_of_parrilo_solves_the_box_problem_of_burer_and_letchford() {
    let problem = burer_letchford();
    // Dong and Anstreicher, §5: the maximum is 1, which K¹ gives. DNN stays above 1.093 even with the triangles.
    assert_just_beyond(&solve(&problem, K, 1), BoundSide::Upper, 1.0, 1e-6);
    assert!(bound(&solve(&problem, K, 0), BoundSide::Upper).to_f64() > 1.093);
}

#[test]
fn the_default_method_notices_a_large_reformulation_of_burer() {
    // A convex function has its maximum at a corner of the box: Σ (3xᵢ² − ixᵢ) is 2 + 1 at best.
    let form = Matrix::from_fn(11, |i, j| match (i, j) {
        (1.., 0) => Rational::from(-(i as i64)) / Rational::from(2),
        (1.., _) if i == j => 3.into(),
        _ => Rational::ZERO,
    });
    let mut options = ProgramOptions::default();
    options.tolerance = 1e-3;
    let report = solve_with(&on_a_box(&form), &options);
    assert!(report.cuts.is_some() && report.status == ProgramStatus::Optimal);
    assert!(report.lower_bound <= Some(3.into()) && report.upper_bound >= Some(3.into()));
}

#[test]
fn the_first_order_method_carries_the_second_level_at_order_12() {
    // Bomze and de Klerk: K¹ is no better than ϑ′ = 1 + √5 on this graph. No level is below α = 3.
    let problem = stability(&g12());
    assert_just_beyond(
        &solve(&problem, K, 1),
        BoundSide::Upper,
        1.0 + 5f64.sqrt(),
        1e-5,
    );
    assert_just_beyond(&solve(&problem, K, 2), BoundSide::Upper, 3.0, 1e-4);
    // Table 1 of Dong and Anstreicher has ϑ′ of G17.
    assert_just_beyond(
        &solve(&stability(&pena(5)), Q, 0),
        BoundSide::Upper,
        7.1335,
        1e-3,
    );
}

#[test]
fn an_empty_restriction_says_nothing_and_a_higher_level_settles_it() {
    let horn = read(HORN);
    let lifted = Matrix::from_fn(5, |i, j| {
        horn.get(i, j) * Rational::from(20) + Rational::ONE
    });
    // It is copositive and not SPN, so no completely positive X has a negative product with it, but a DNN one has.
    let feasible = Program::dual(
        Cone::Copositive,
        Sense::Maximize,
        lifted.clone(),
        Vec::new(),
    );
    let bounded = Program::primal(
        Cone::CompletelyPositive,
        Sense::Minimize,
        lifted,
        Vec::new(),
    );
    for (problem, outcome) in [
        (feasible, LevelOutcome::Infeasible),
        (bounded, LevelOutcome::Unbounded),
    ] {
        let problem = problem.unwrap();
        for hierarchy in ALL {
            let report = solve(&problem, hierarchy, 0);
            assert_eq!(report.status, ProgramStatus::NoBound);
            assert_eq!((report.lower_bound, report.upper_bound), (None, None));
            assert_eq!(report.hierarchy.unwrap().outcome, outcome);
        }
        assert_eq!(
            bound(&solve(&problem, K, 1), BoundSide::Lower),
            Rational::ZERO
        );
    }
}

#[test]
fn rays_prove_a_program_infeasible_or_unbounded() {
    let cases = [
        (
            r#"{"cone": "completely-positive", "minimize": [[1, 0], [0, 1]], "constraints": [{"matrix": [[1, 1], [1, 2]], "at_most": -1}]}"#,
            ProgramStatus::Infeasible,
        ),
        (
            r#"{"cone": "completely-positive", "maximize": [1], "constant": [[1, -1], [-1, 1]], "matrices": [[[1, 0], [0, -1]]]}"#,
            ProgramStatus::Infeasible,
        ),
        // Its dual is infeasible too.
        (
            r#"{"cone": "completely-positive", "minimize": [[-1, 0], [0, 0]], "constraints": [{"matrix": [[0, 0], [0, 1]], "equals": -1}]}"#,
            ProgramStatus::Infeasible,
        ),
        (
            r#"{"cone": "copositive", "maximize": [[0, 1], [1, 0]], "constraints": [{"matrix": [[1, 0], [0, 1]], "equals": 3}]}"#,
            ProgramStatus::Unbounded,
        ),
        (
            r#"{"cone": "copositive", "minimize": [1], "constant": [[1, -5], [-5, 1]], "matrices": [[[0, 1], [1, 0]]]}"#,
            ProgramStatus::Unbounded,
        ),
    ];
    for (text, status) in cases {
        for (hierarchy, level) in [(C, 1), (TPsd, 1), (K, 0), (Td, 2)] {
            assert_eq!(
                solve(&parsed(text), hierarchy, level).status,
                status,
                "{text}"
            );
        }
    }
    // The first level cuts this matrix off, and level 0 holds it.
    let member = Program::dual(
        Cone::CompletelyPositive,
        Sense::Maximize,
        read(PENTAGON),
        Vec::new(),
    )
    .unwrap();
    assert_eq!(solve(&member, Moment, 1).status, ProgramStatus::Infeasible);
    assert_eq!(
        bound(&solve(&member, Moment, 0), BoundSide::Upper)
            .to_f64()
            .round(),
        0.0
    );
}

#[test]
fn blocks_and_a_restriction_without_interior_keep_their_bounds() {
    // The last entry says y ≤ 1/4. One cone C¹ for all three indices would hold no such matrix for y > 0.
    let capped = r#"{"cone": "copositive", "maximize": [1], "constant": [[2, 0, 0], [0, 2, 0], [0, 0, 1]], "matrices": [[[0, 1, 0], [1, 0, 0], [0, 0, 4]]]}"#;
    assert_eq!(
        bound(&solve(&parsed(capped), C, 1), BoundSide::Lower).to_string(),
        "1/4"
    );
    // With X₁₁ = 0 the entry X₁₂ cannot be negative.
    let flat = r#"{"cone": "copositive", "minimize": [[0, 1], [1, 3]], "constraints": [{"matrix": [[1, 0], [0, 0]], "equals": 0}, {"matrix": [[0, 0], [0, 3]], "at_least": 1}]}"#;
    assert_just_beyond(&solve(&parsed(flat), K, 1), BoundSide::Upper, 1.0, 1e-5);
}

#[test]
fn limits_are_results_and_bad_options_are_errors() {
    let problem = stability(&pena(2));
    for hierarchy in ALL {
        let expired = &mut Monitor::default().with_time_limit(Duration::ZERO);
        let report = program(&problem, &options(hierarchy, 2), expired).unwrap();
        assert_eq!(
            (report.status, report.limit),
            (ProgramStatus::Limit, Some(Limit::Time))
        );
        for level in [900, usize::MAX] {
            let refusal = program(
                &problem,
                &options(hierarchy, level),
                &mut Monitor::default(),
            );
            assert!(refusal.unwrap_err().cause().contains("too large"));
        }
    }
    let mut both = options(K, 1);
    both.method = ProgramMethod::Cuts;
    assert!(program(&problem, &both, &mut Monitor::default()).is_err());
}

#[test]
fn the_command_says_what_a_level_shows() {
    let text = r#"{"cone": "completely-positive", "minimize": [[2, -1], [-1, 2]], "constraints": [{"matrix": [[1, 1], [1, 1]], "equals": 1}]}"#;
    let run = orthant(&["program", "-e", text, "--hierarchy", "c", "--level", "3"]);
    assert!(
        run.stdout
            .starts_with("By T^3, the optimal value is at least 1/5. That bound is exact.")
    );
    assert!(
        run.status == 0
            && run
                .stdout
                .contains("relaxes the program. The dual program sees C^3.")
    );

    let text = r#"{"cone": "copositive", "maximize": [1], "constant": [[2, -1], [-1, 2]], "matrices": [[[1, 0], [0, 1]]]}"#;
    let run = orthant(&["program", "-e", text, "--hierarchy", "c"]);
    assert!(
        run.status == 0
            && run
                .stdout
                .contains("That says nothing of the program itself.")
    );
    let report = orthant(&[
        "program",
        "-e",
        text,
        "--level",
        "1",
        "--rounding",
        "integer",
        "--json",
    ])
    .json();
    assert_eq!(
        [
            &report["status"],
            &report["lower_bound"],
            &report["hierarchy"]["hierarchy"]
        ],
        ["bound", "1", "k"]
    );
}

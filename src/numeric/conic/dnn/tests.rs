use std::f64::consts::PI;
use std::ops::ControlFlow;

use super::*;

/// −ϑ′ of the graph with these edges.
fn theta(order: usize, edges: impl Iterator<Item = (usize, usize)>) -> DnnProgram {
    let mut program = DnnProgram::new(DMatrix::from_element(order, order, -1.0), 1.0);
    program
        .rows
        .push(Row::inner(&DMatrix::identity(order, order), 1.0, 1.0));
    program
        .rows
        .extend(edges.map(|(i, j)| Row::new(vec![(i, j, 1.0)], 0.0, 0.0)));
    program
}

fn cycle(order: usize) -> (DnnProgram, f64) {
    let cosine = (PI / order as f64).cos();
    (
        theta(order, (0..order).map(|i| (i, (i + 1) % order))),
        -(order as f64) * cosine / (1.0 + cosine),
    )
}

fn random_program(order: usize, seed: u64) -> DnnProgram {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut symmetric = || {
        let half = DMatrix::from_fn(order, order, |_, _| random.f64() - 0.5);
        half.transpose() + half
    };
    let mut program = DnnProgram::new(symmetric(), 1.0);
    program.rows.push(Row::inner(
        &DMatrix::from_element(order, order, 1.0),
        1.0,
        1.0,
    ));
    // Every row holds at this interior point.
    let inside = (DMatrix::identity(order, order).add_scalar(1.0)) / (order * (order + 1)) as f64;
    for (below, above) in [
        (0.0, 0.0),
        (0.01, f64::INFINITY),
        (f64::INFINITY, 0.0),
        (0.02, 0.02),
    ] {
        let weights = symmetric();
        program.rows.push(Row::inner(
            &weights,
            weights.dot(&inside) - below,
            weights.dot(&inside) + above,
        ));
    }
    program.rows.push(Row::new(
        vec![(0, 1, -2.0)],
        f64::NEG_INFINITY,
        -inside[(0, 1)],
    ));
    program
}

#[test]
fn a_long_odd_cycle_has_the_theta_of_lovasz() {
    let (mut program, expected) = cycle(41);
    let solution = program.solve(&mut Monitor::default());
    assert_eq!(solution.status, DnnStatus::Optimal);
    assert!(
        (expected - 1e-4..=expected).contains(&solution.bound),
        "{}",
        solution.bound
    );
}

#[test]
fn both_methods_agree_under_general_rows() {
    for seed in 0..8 {
        let mut program = random_program(9, seed);
        let reference = program.solve_interior_point(&mut Monitor::default());
        let found = program.solve_first_order(&mut Monitor::default());
        assert_eq!(
            (&reference.status, &found.status),
            (&DnnStatus::Optimal, &DnnStatus::Optimal)
        );
        assert!(
            (found.bound - reference.bound).abs() < 1e-5
                && found.bound <= reference.point.unwrap().objective + 1e-8
        );
        let matrix = found.point.unwrap().matrix;
        assert!(
            program
                .rows
                .iter()
                .all(|row| (row.lower - 1e-4..row.upper + 1e-4).contains(&row.value(&matrix)))
        );
    }
}

#[test]
fn the_bound_holds_at_every_step_and_a_warm_start_goes_on() {
    let (mut program, expected) = cycle(11);
    program.max_steps = 3;
    let solutions: Vec<_> = (0..200)
        .map(|_| program.solve_first_order(&mut Monitor::default()))
        .collect();
    assert_eq!(solutions[0].status, DnnStatus::Inaccurate);
    assert!(solutions.iter().all(|solution| solution.bound <= expected));
    assert!(solutions[199].bound > expected - 1e-3);
    // A stable set has at most 5 of the 11 vertices.
    program.rows.push(Row::inner(
        &DMatrix::from_element(11, 11, 1.0),
        f64::NEG_INFINITY,
        5.0,
    ));
    program.max_steps = 5_000;
    assert!((program.solve_first_order(&mut Monitor::default()).bound + 5.0).abs() < 1e-4);
}

#[test]
fn infeasibility_cutoffs_and_limits_are_reported() {
    let (mut program, expected) = cycle(7);
    let mut cancelled = Monitor::default().with_observer(|_| ControlFlow::Break(()));
    assert_eq!(
        program.solve_first_order(&mut cancelled).status,
        DnnStatus::Stopped(Limit::Cancelled)
    );
    (program.cutoff, program.tolerance) = (expected - 0.1, 0.0);
    assert_eq!(
        program.solve_first_order(&mut Monitor::default()).status,
        DnnStatus::CutOff
    );
    program.cutoff = f64::INFINITY;
    program.rows.push(Row::inner(
        &DMatrix::from_element(7, 7, 1.0),
        4.0,
        f64::INFINITY,
    ));
    assert_eq!(
        program.solve_first_order(&mut Monitor::default()).status,
        DnnStatus::Infeasible
    );
    assert_eq!(
        program.solve_interior_point(&mut Monitor::default()).status,
        DnnStatus::Infeasible
    );
}

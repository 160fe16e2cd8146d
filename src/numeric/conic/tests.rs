use std::ops::ControlFlow;

use nalgebra::DMatrix;

use super::*;
use crate::{Limit, Monitor};

fn optimum(model: &Model) -> Solution {
    match model.solve(&mut Monitor::default()) {
        Outcome::Optimal(solution) => solution,
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-6, "{found} is not {expected}");
}

/// ϑ′ of a cycle: the largest sum of entries of a DNN matrix with trace 1 that vanishes on the edges.
fn theta_of_cycle(order: usize) -> (Model, Constraint) {
    let mut model = Model::new();
    let x = model.nonnegative_symmetric(order);
    let cone = model.semidefinite(&x);
    model.equal(x.trace(), 1.0);
    for i in 0..order {
        model.equal(&x[(i, (i + 1) % order)], 0.0);
    }
    model.maximize(x.total());
    model.assume_trace(&x, 1.0);
    (model, cone)
}

#[test]
fn both_solvers_agree_on_a_linear_program() {
    let mut model = Model::new();
    let (x, y) = (model.nonnegative(), model.bounded(0.0, 10.0));
    let first = model.at_most(x + 2.0 * y, 4.0);
    let second = model.at_most(x + x + x + y, 7.0);
    model.maximize(x + y + 1.0);
    let solution = optimum(&model);
    assert_near(solution.objective, 4.0);
    assert_near(solution.dual(first), 0.4);
    assert_near(solution.dual(second), 0.2);

    let monitor = &mut Monitor::default();
    let vertex = model.solve_simplex(monitor).unwrap();
    assert_near(vertex.objective(&model), 4.0);
    assert_near(vertex.value(x), 2.0);
}

#[test]
fn a_second_order_cone_gives_the_distance_to_a_line() {
    let mut model = Model::new();
    let (x, y, radius) = (
        model.bounded(-9.0, 9.0),
        model.bounded(-9.0, 9.0),
        model.bounded(0.0, 9.0),
    );
    model.equal(3.0 * x + 4.0 * y, 10.0);
    let cone = model.second_order(radius, vec![x.into(), y.into()]);
    model.minimize(radius);
    let solution = optimum(&model);
    assert_near(solution.objective, 2.0);
    assert_near(solution.dual_vector(cone)[1], -0.6);
    assert!((2.0 - 1e-6..=2.0).contains(&model.safe_bound(&solution)));
}

#[test]
fn the_dual_matrix_of_an_eigenvalue_program_is_the_eigenprojection() {
    let matrix = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0]);
    let mut model = Model::new();
    let shift = model.free();
    let mut shifted = MatrixExpression::constant(&matrix);
    (0..2).for_each(|i| shifted[(i, i)] -= shift);
    let cone = model.semidefinite(&shifted);
    model.maximize(shift);
    let solution = optimum(&model);
    assert_near(solution.value(shift), 1.0);
    assert_near(solution.dual_matrix(cone)[(0, 1)], -0.5);
    assert_near(solution.matrix(&shifted)[(1, 1)], 1.0);
}

#[test]
fn odd_cycles_have_the_theta_of_lovasz() {
    for order in [5, 7, 13] {
        let cosine = (std::f64::consts::PI / order as f64).cos();
        let theta = order as f64 * cosine / (1.0 + cosine);
        let (model, _) = theta_of_cycle(order);
        let solution = optimum(&model);
        assert_near(solution.objective, theta);
        assert!((theta..theta + 1e-5).contains(&model.safe_bound(&solution)));
    }
}

#[test]
fn spoiled_multipliers_still_give_a_bound() {
    let (model, cone) = theta_of_cycle(5);
    let mut random = fastrand::Rng::with_seed(1);
    let solved = optimum(&model);
    for noise in [1e-6, 1e-3, 1.0] {
        for _ in 0..50 {
            let mut spoiled = solved.clone();
            spoiled
                .duals
                .iter_mut()
                .for_each(|dual| *dual += noise * (random.f64() - 0.5));
            assert!(
                (5f64.sqrt()..5f64.sqrt() + 50.0 * noise).contains(&model.safe_bound(&spoiled))
            );
        }
    }
    let mut lost = solved;
    lost.duals[cone.rows().start] = f64::NAN;
    assert!(model.safe_bound(&lost) >= 5f64.sqrt());
}

#[test]
fn infeasible_and_unbounded_models_are_told_apart() {
    let monitor = &mut Monitor::default();
    let mut model = Model::new();
    let x = model.free();
    model.at_most(x, 1.0);
    model.minimize(x);
    assert!(matches!(model.solve(monitor), Outcome::Unbounded));
    assert_eq!(
        model.solve_simplex(monitor).err(),
        Some(NoVertex::Unbounded)
    );
    model.at_least(x, 2.0);
    model.assume_range(x, -100.0, 100.0);
    assert!(
        matches!(model.solve(monitor), Outcome::Infeasible(ray) if model.proves_infeasible(&ray))
    );
    assert_eq!(
        model.solve_simplex(monitor).err(),
        Some(NoVertex::Infeasible)
    );
    let (feasible, _) = theta_of_cycle(5);
    assert!(!feasible.proves_infeasible(&optimum(&feasible)));
}

#[test]
fn degenerate_models_end_cleanly() {
    let monitor = &mut Monitor::default();
    let mut model = Model::new();
    model.minimize(3.0);
    assert_near(optimum(&model).objective, 3.0);
    assert_near(model.solve_simplex(monitor).unwrap().objective(&model), 3.0);
    let x = model.free();
    model.at_least(f64::INFINITY * x, 0.0);
    assert!(matches!(model.solve(monitor), Outcome::Failed(_)));
    assert!(matches!(
        model.solve_simplex(monitor),
        Err(NoVertex::Failed(_))
    ));

    let mut model = Model::new();
    let x = model.free();
    model.semidefinite(&MatrixExpression::from_fn(5, |i, j| {
        x * 1e300 + 1e300 * (i as f64 - 2.0 * j as f64)
    }));
    model.minimize(1e300 * x);
    assert!(!matches!(model.solve(monitor), Outcome::Optimal(_)));
}

#[test]
fn the_monitor_stops_a_running_solve() {
    let mut monitor = Monitor::default().with_observer(|_| ControlFlow::Break(()));
    assert!(matches!(
        theta_of_cycle(7).0.solve(&mut monitor),
        Outcome::Stopped(Limit::Cancelled)
    ));
}

#[test]
fn the_first_order_method_finds_an_eigenvalue_with_its_multipliers_and_both_kinds_of_ray() {
    let monitor = &mut Monitor::default();
    let cost = nalgebra::DMatrix::from_row_slice(2, 2, &[1.0, 2.0, 2.0, 1.0]);
    let mut solve = |trace: Option<f64>| {
        let mut model = Model::new();
        let x = model.symmetric(2);
        let cone = model.semidefinite(&x);
        let row = trace.map(|trace| model.equal(x.trace(), trace));
        model.minimize(x.inner(&cost));
        (model.solve_by(Solver::FirstOrder, 1e-8, monitor), cone, row)
    };
    // The least eigenvalue is −1, and C + I = 2E.
    let (Outcome::Optimal(solution), cone, Some(row)) = solve(Some(1.0)) else {
        panic!("no optimum")
    };
    assert!((solution.objective + 1.0).abs() < 1e-6 && (solution.dual(row) + 1.0).abs() < 1e-6);
    assert!(solution.dual_matrix(cone).add_scalar(-2.0).amax() < 1e-6);
    assert!(matches!(solve(Some(-1.0)).0, Outcome::Infeasible(_)));
    assert!(matches!(solve(None).0, Outcome::Unbounded));
}

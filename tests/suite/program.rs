//! Linear programs over both cones. Every answer is checked against its own evidence.

use std::time::Duration;

use orthant::{
    CheckOptions, Cone, Constraint, Matrix, Monitor, Program, ProgramMethod, ProgramOptions,
    ProgramReport, ProgramSolution, ProgramStatus, Rational, Relation, Rounding, Sense, Verdict,
    check, program,
};

use crate::published_instances::{instances, number};
use crate::trace::{floats, is_inside, recorded};

const METHODS: [ProgramMethod; 2] = [ProgramMethod::Auto, ProgramMethod::Partition];
const CONES: [Cone; 2] = [Cone::Copositive, Cone::CompletelyPositive];

fn matrix<const N: usize>(rows: [[i64; N]; N]) -> Matrix {
    Matrix::from_rows(&rows).unwrap()
}

fn ones(order: usize) -> Matrix {
    Matrix::from_fn(order, |_, _| Rational::ONE)
}

fn pairing(a: &Matrix, b: &Matrix) -> Rational {
    a.rows()
        .concat()
        .into_iter()
        .zip(b.rows().concat())
        .map(|(a, b)| a * b)
        .sum()
}

fn equal(matrix: Matrix, value: i64) -> Constraint {
    Constraint {
        matrix,
        relation: Relation::Equal,
        value: value.into(),
    }
}

fn options(method: ProgramMethod) -> ProgramOptions {
    let mut options = ProgramOptions::default();
    options.method = method;
    options
}

fn solve(problem: &Program, options: &ProgramOptions) -> ProgramReport {
    program(
        problem,
        options,
        &mut Monitor::default().with_time_limit(Duration::from_secs(120)),
    )
    .unwrap()
}

fn assert_encloses(report: &ProgramReport, value: &Rational) {
    let (lower, upper) = (
        report.lower_bound.as_ref().unwrap(),
        report.upper_bound.as_ref().unwrap(),
    );
    assert!(
        report.status == ProgramStatus::Optimal && lower <= value && value <= upper,
        "{report:?}"
    );
    assert!((upper - lower).to_f64() < 1e-6 * (1.0 + lower.abs().to_f64() + upper.abs().to_f64()));
}

fn assert_in_cone(solution: &ProgramSolution, cone: Cone) {
    if cone == Cone::Copositive {
        let verdict = check(
            &solution.matrix,
            &CheckOptions::default(),
            &mut Monitor::default(),
        )
        .unwrap()
        .verdict;
        return assert!(matches!(
            verdict,
            Verdict::StrictlyCopositive | Verdict::CopositiveBoundary { .. }
        ));
    }
    let (weights, factors) = (
        solution.weights.as_ref().unwrap(),
        solution.factors.as_ref().unwrap(),
    );
    assert!(
        !weights
            .iter()
            .chain(factors.iter().flatten())
            .any(Rational::is_negative)
    );
    let entry = |i: usize, j: usize| {
        weights
            .iter()
            .zip(factors)
            .map(|(w, v)| w * &v[i] * &v[j])
            .sum()
    };
    assert_eq!(
        Matrix::from_fn(solution.matrix.order(), entry),
        solution.matrix
    );
}

fn other(cone: Cone) -> Cone {
    if cone == Cone::Copositive {
        Cone::CompletelyPositive
    } else {
        Cone::Copositive
    }
}

fn example_11() -> Program {
    Program::primal(
        Cone::Copositive,
        Sense::Maximize,
        matrix([[0, 0], [0, 1]]),
        vec![equal(matrix([[2, 1], [1, 2]]), 2)],
    )
    .unwrap()
}

#[test]
fn example_11_gives_four_thirds() {
    let report = solve(&example_11(), &options(ProgramMethod::Auto));
    assert_eq!(
        (report.lower_bound, report.upper_bound),
        (Some(number("4/3")), Some(number("4/3")))
    );
    let expected =
        Matrix::from_rows(&[["1/3", "-2/3"].map(number), ["-2/3", "4/3"].map(number)]).unwrap();
    assert_eq!(report.solution.unwrap().matrix, expected);
    assert_encloses(
        &solve(&example_11(), &options(ProgramMethod::Partition)),
        &number("4/3"),
    );
}

#[test]
fn the_trace_of_example_11_has_the_polygons_of_figure_1() {
    let mut options = options(ProgramMethod::Partition);
    options.trace = true;
    let report = solve(&example_11(), &options);
    let steps = recorded(&report, "/trace/steps");
    // The nonnegative matrices give 1, and the first outer approximation is unbounded.
    assert!(steps[0]["lower_bound"] == 1.0 && steps[0]["upper_bound"].is_null());
    assert_eq!(
        recorded(&report, "/trace/steps/1/bisections/0/point"),
        ["1/2", "1/2"]
    );
    assert_eq!(recorded(&report, "/trace/axes"), ["X[1,2]", "X[2,2]"]);
    for step in &steps {
        assert!(is_inside(&step["outer"], &[-2.0 / 3.0, 4.0 / 3.0], 1e-12));
        assert!(is_inside(
            &step["inner"],
            &floats(&step["inner"]["optimum"]),
            1e-12
        ));
    }
}

#[test]
fn a_known_solution_gives_its_bound_at_the_first_step() {
    for method in METHODS {
        let mut options = options(method);
        (options.start, options.trace) = (vec![vec![2.into(), 1.into()]], true);
        let report = solve(&example_11(), &options);
        assert_eq!(
            recorded(&report, "/trace/steps")[0]["upper_bound"],
            4.0 / 3.0
        );
        assert_eq!(report.lower_bound, Some(number("4/3")));
    }
}

#[test]
fn q1_to_q4_in_both_forms_by_both_methods() {
    for (index, (q, optimum)) in instances().into_iter().enumerate() {
        let dual = Program::dual(
            Cone::Copositive,
            Sense::Maximize,
            q.clone(),
            vec![(Rational::ONE, ones(q.order()))],
        );
        let primal = Program::primal(
            Cone::CompletelyPositive,
            Sense::Minimize,
            q.clone(),
            vec![equal(ones(q.order()), 1)],
        );
        for (problem, cone) in [dual.unwrap(), primal.unwrap()].iter().zip(CONES) {
            for mut options in METHODS.map(options) {
                if index == 1 && options.method == ProgramMethod::Partition {
                    options.rounding = Rounding::Reciprocal;
                }
                let report = solve(problem, &options);
                assert_encloses(&report, &optimum);
                assert_in_cone(&report.solution.unwrap(), cone);
            }
        }
    }
}

#[test]
fn integer_rounding_proves_the_stability_number_of_the_pentagon_and_refuses_a_false_promise() {
    // de Klerk and Pasechnik: α is the least λ for which λ(I + A) − E is copositive.
    let negated = |matrix: &Matrix| Matrix::from_fn(5, |i, j| -matrix.get(i, j));
    let pentagon = Program::dual(
        Cone::Copositive,
        Sense::Minimize,
        negated(&ones(5)),
        vec![(Rational::ONE, negated(&instances()[0].0))],
    );
    for mut options in METHODS.map(options) {
        options.rounding = Rounding::Integer;
        let report = solve(pentagon.as_ref().unwrap(), &options);
        assert_eq!(
            (report.lower_bound, report.upper_bound),
            (Some(2.into()), Some(2.into()))
        );
    }
    let mut options = options(ProgramMethod::Auto);
    options.rounding = Rounding::Integer;
    let half = Program::dual(
        Cone::Copositive,
        Sense::Maximize,
        matrix([[1]]),
        vec![(Rational::ONE, matrix([[2]]))],
    );
    assert!(
        program(&half.unwrap(), &options, &mut Monitor::default())
            .unwrap_err()
            .cause()
            .contains("not an integer")
    );
}

/// Weak duality: a feasible point and a dual feasible point of nearly the same value prove each other optimal.
#[test]
fn random_programs_of_every_shape_come_with_feasible_points_on_both_sides() {
    let mut random = fastrand::Rng::with_seed(11);
    for round in 0..48 {
        let (order, cone, method) = (
            random.usize(2..=3),
            CONES[round % 2],
            METHODS[round / 2 % 2],
        );
        let (sense, sign) = [
            (Sense::Minimize, Rational::ONE),
            (Sense::Maximize, -Rational::ONE),
        ][round / 4 % 2]
            .clone();
        let is_primal = round / 8 % 2 == 0;
        // This matrix is inside both cones. It makes the program and its dual strictly feasible.
        let centre = Matrix::from_fn(order, |i, j| (1 + i64::from(i == j)).into());
        let count = random.usize(1..=2);
        let mut terms: Vec<Constraint> = (0..count)
            .map(|_| equal(Matrix::from_fn(order, |_, _| random.i64(-5..=5).into()), 0))
            .collect();
        for term in &mut terms {
            term.value =
                pairing(&term.matrix, &centre) * if is_primal { Rational::ONE } else { -&sign };
            if is_primal {
                term.relation =
                    [Relation::Equal, Relation::AtMost, Relation::AtLeast][random.usize(..3)];
            }
        }
        let turned = Matrix::from_fn(order, |i, j| {
            centre.get(i, j)
                * if is_primal {
                    sign.clone()
                } else {
                    Rational::ONE
                }
        });
        let problem = match is_primal {
            true => Program::primal(cone, sense, turned.clone(), terms.clone()),
            false => Program::dual(
                cone,
                sense,
                turned.clone(),
                terms
                    .iter()
                    .map(|t| (t.value.clone(), t.matrix.clone()))
                    .collect(),
            ),
        };
        let mut options = options(method);
        options.tolerance = 1e-4;
        let report = solve(&problem.unwrap(), &options);
        assert!(
            report.status == ProgramStatus::Optimal && report.gap.unwrap() < 1e-4,
            "round {round}: {report:?}"
        );
        let (solution, dual) = (report.solution.unwrap(), report.dual_solution.unwrap());
        assert_in_cone(&solution, cone);
        assert_in_cone(&dual, other(cone));
        let values = [Some(dual.value.clone()), Some(solution.value.clone())];
        let bounds = if sense == Sense::Minimize {
            [report.lower_bound, report.upper_bound]
        } else {
            [report.upper_bound, report.lower_bound]
        };
        assert_eq!(values, bounds);

        // The dual of a primal maximum negates its matrix, and that of a dual minimum negates b.
        let (x, y) = if is_primal {
            (solution, dual)
        } else {
            (dual, solution)
        };
        let (matrix_sign, value_sign) = if is_primal {
            (sign.clone(), Rational::ONE)
        } else {
            (Rational::ONE, -sign)
        };
        let variables = y.variables.unwrap();
        let combination = |i, j| {
            terms
                .iter()
                .zip(&variables)
                .map(|(term, y)| term.matrix.get(i, j) * y)
                .sum::<Rational>()
        };
        assert_eq!(
            y.matrix,
            Matrix::from_fn(order, |i, j| (turned.get(i, j) - combination(i, j))
                * &matrix_sign)
        );
        assert_eq!(
            y.value,
            terms
                .iter()
                .zip(&variables)
                .map(|(term, y)| &term.value * y)
                .sum()
        );
        assert_eq!(x.value, pairing(&turned, &x.matrix) * &value_sign);
        for (term, multiplier) in terms.iter().zip(&variables) {
            let (excess, multiplier) = (
                pairing(&term.matrix, &x.matrix) * &value_sign - &term.value,
                multiplier * &matrix_sign,
            );
            assert!(match term.relation {
                Relation::Equal => excess.is_zero(),
                Relation::AtMost => !excess.is_positive() && !multiplier.is_positive(),
                Relation::AtLeast => !excess.is_negative() && !multiplier.is_negative(),
            });
        }
    }
}

#[test]
fn infeasible_programs_are_refuted_by_a_ray_of_the_dual() {
    // X is forced to be [1 −2; −2 1], which is in neither cone.
    let forced = || {
        vec![
            equal(matrix([[1, 0], [0, 0]]), 1),
            equal(matrix([[0, 0], [0, 1]]), 1),
            equal(matrix([[0, 1], [1, 0]]), -4),
        ]
    };
    for (cone, options) in CONES
        .into_iter()
        .flat_map(|cone| METHODS.map(|method| (cone, options(method))))
    {
        let report = solve(
            &Program::primal(cone, Sense::Minimize, ones(2), forced()).unwrap(),
            &options,
        );
        let ray = report.dual_ray.unwrap();
        assert_in_cone(&ray, other(cone));
        assert!(
            report.status == ProgramStatus::Infeasible
                && pairing(&ray.matrix, &matrix([[1, -2], [-2, 1]])).is_negative()
        );

        let contradiction = Program::primal(
            cone,
            Sense::Minimize,
            ones(2),
            vec![equal(ones(2), 1), equal(ones(2), 2)],
        );
        assert_eq!(
            solve(&contradiction.unwrap(), &options).status,
            ProgramStatus::Infeasible
        );

        // The objective improves along a ray, and still no point is feasible.
        let both = Program::dual(
            cone,
            Sense::Maximize,
            matrix([[-1, 0], [0, 0]]),
            vec![(Rational::ONE, matrix([[0, 0], [0, -1]]))],
        );
        assert_eq!(
            solve(&both.unwrap(), &options).status,
            ProgramStatus::Infeasible
        );
    }
}

#[test]
fn unbounded_programs_come_with_a_point_and_a_ray() {
    for (cone, options) in CONES
        .into_iter()
        .flat_map(|cone| METHODS.map(|method| (cone, options(method))))
    {
        let (objective, balance) = (matrix([[1, 1], [1, 0]]), matrix([[1, 0], [0, -1]]));
        let report = solve(
            &Program::primal(
                cone,
                Sense::Maximize,
                objective.clone(),
                vec![equal(balance.clone(), 1)],
            )
            .unwrap(),
            &options,
        );
        let (point, ray) = (report.solution.unwrap(), report.ray.unwrap());
        assert_eq!(
            (report.status, report.lower_bound, report.upper_bound),
            (ProgramStatus::Unbounded, None, None)
        );
        assert_eq!(
            [
                pairing(&balance, &point.matrix),
                pairing(&balance, &ray.matrix)
            ],
            [Rational::ONE, Rational::ZERO]
        );
        assert!(ray.value.is_positive() && ray.value == pairing(&objective, &ray.matrix));
        assert_eq!(point.value, pairing(&objective, &point.matrix));
        assert_in_cone(&point, cone);
        assert_in_cone(&ray, cone);

        // Two variables with one matrix and different costs can be traded against each other for ever.
        let idle = Program::dual(
            cone,
            Sense::Minimize,
            matrix([[2, 1], [1, 2]]),
            vec![(1.into(), ones(2)), (2.into(), ones(2))],
        );
        let report = solve(&idle.unwrap(), &options);
        assert!(
            report.status == ProgramStatus::Unbounded && report.ray.unwrap().value.is_negative()
        );
    }
}

#[test]
fn the_horn_matrix_separates_a_doubly_nonnegative_matrix_from_the_completely_positive_cone() {
    // The circulant with 9 on the diagonal and 5 on the cycle is doubly nonnegative. The Horn matrix gives 5(d − 10)
    // for the diagonal d, so complete positivity needs d ≥ 10, where the matrix is diagonally dominant.
    let cycle = Matrix::from_fn(5, |i, j| {
        if [1, 4].contains(&(i - j)) {
            5.into()
        } else {
            Rational::ZERO
        }
    });
    let minus_identity = Matrix::from_fn(5, |i, j| (-i64::from(i == j)).into());
    let problem = Program::dual(
        Cone::CompletelyPositive,
        Sense::Minimize,
        cycle,
        vec![(Rational::ONE, minus_identity)],
    );
    let report = solve(&problem.unwrap(), &options(ProgramMethod::Auto));
    assert_encloses(&report, &10.into());
    assert_in_cone(&report.solution.unwrap(), Cone::CompletelyPositive);
}

#[test]
fn an_irrational_optimum_ends_even_with_no_tolerance() {
    // With X₁₂ = −1, copositivity needs X₁₁X₂₂ ≥ 1, so the least X₁₁ + 2X₂₂ is √8.
    let constraints = vec![equal(matrix([[0, 1], [1, 0]]), -2)];
    let problem = Program::primal(
        Cone::Copositive,
        Sense::Minimize,
        matrix([[1, 0], [0, 2]]),
        constraints,
    )
    .unwrap();
    for mut options in METHODS.map(options) {
        options.tolerance = 0.0;
        let report = solve(&problem, &options);
        let [lower, upper] = [report.lower_bound, report.upper_bound].map(Option::unwrap);
        assert!(
            report.limit == Some(orthant::Limit::Steps)
                && &lower * &lower < 8.into()
                && &upper * &upper > 8.into()
        );
    }
}

#[test]
fn a_limit_is_a_result() {
    for options in METHODS.map(options) {
        let report = program(
            &example_11(),
            &options,
            &mut Monitor::default().with_time_limit(Duration::ZERO),
        )
        .unwrap();
        assert_eq!(
            (report.status, report.limit),
            (ProgramStatus::Limit, Some(orthant::Limit::Time))
        );
    }
}

/// Both points are feasible and in their cones, so their values enclose the optimum.
#[test]
fn large_programs_close_with_exact_points_on_both_sides() {
    let mut random = fastrand::Rng::with_seed(4);
    // The first has more free entries than the exact methods take.
    let shapes = [
        (CONES[0], 22, 6, 0),
        (CONES[0], 10, 12, 3),
        (CONES[1], 10, 32, 0),
        (CONES[1], 22, 10, 4),
    ];
    for (cone, order, count, inequalities) in shapes {
        // It is well inside both cones, which makes both sides strictly feasible.
        let centre = Matrix::from_fn(order, |i, j| (9 + 4 * i64::from(i == j)).into());
        let mut constraints: Vec<Constraint> = (0..count)
            .map(|_| equal(Matrix::from_fn(order, |_, _| random.i64(-9..=9).into()), 0))
            .collect();
        constraints.push(constraints[count - 1].clone());
        for (index, constraint) in constraints.iter_mut().enumerate() {
            constraint.value = pairing(&constraint.matrix, &centre);
            if index < inequalities {
                constraint.relation = Relation::AtMost;
            }
        }
        let problem =
            Program::primal(cone, Sense::Minimize, centre.clone(), constraints.clone()).unwrap();
        let report = solve(&problem, &ProgramOptions::default());
        assert_encloses(&report, report.lower_bound.as_ref().unwrap());
        let (solution, dual) = (report.solution.unwrap(), report.dual_solution.unwrap());
        assert_in_cone(&solution, cone);
        assert_in_cone(&dual, other(cone));
        let weighted = || constraints.iter().zip(dual.variables.as_ref().unwrap());
        for (constraint, multiplier) in weighted() {
            let excess = pairing(&constraint.matrix, &solution.matrix) - &constraint.value;
            assert!(match constraint.relation {
                Relation::Equal => excess.is_zero(),
                _ => !excess.is_positive() && !multiplier.is_positive(),
            });
        }
        let rest = |i, j| {
            centre.get(i, j)
                - weighted()
                    .map(|(term, y)| term.matrix.get(i, j) * y)
                    .sum::<Rational>()
        };
        assert_eq!(dual.matrix, Matrix::from_fn(order, rest));
        assert_eq!(report.upper_bound, Some(pairing(&centre, &solution.matrix)));
        assert_eq!(
            report.lower_bound,
            Some(weighted().map(|(term, y)| &term.value * y).sum())
        );
    }
}

/// The largest y that keeps yG + I completely positive, for the graph G of an odd cycle, is 1/2: without triangles
/// the comparison matrix I − yG must be semidefinite. Semidefiniteness alone would allow more.
#[test]
fn a_large_program_in_dual_form_gets_past_the_doubly_nonnegative_bound() {
    let cycle = Matrix::from_fn(9, |i, j| (-i64::from(i - j == 1 || i - j == 8)).into());
    let identity = Matrix::from_fn(9, |i, j| i64::from(i == j).into());
    let problem = Program::dual(
        CONES[1],
        Sense::Maximize,
        identity,
        vec![(Rational::ONE, cycle)],
    );
    let report = solve(&problem.unwrap(), &ProgramOptions::default());
    assert_encloses(&report, &"1/2".parse().unwrap());
    assert_in_cone(&report.solution.unwrap(), CONES[1]);
    assert_in_cone(&report.dual_solution.unwrap(), CONES[0]);
}

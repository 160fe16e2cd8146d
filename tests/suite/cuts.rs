//! The cutting-plane loop, on the stable set problems of Witzel's chapter 6 and of Dong and Anstreicher.

use orthant::SeparateMethod::{self, *};
use orthant::{
    Cone, Constraint, CutOptions, CutReport, CutsEnd, Graph, Limit, Matrix, Monitor, Program,
    ProgramMethod, ProgramOptions, ProgramReport, ProgramStatus, Rational, Relation, Sense,
    StableSetMethod, StableSetOptions, StableSetReport,
};

use crate::command::orthant;
use crate::graphs::{g12, pena};
use crate::trace::{recorded, typed};

fn cut_options(method: SeparateMethod, rounds: usize, per_round: usize) -> CutOptions {
    let mut options = CutOptions::default();
    (
        options.method,
        options.rounds,
        options.per_round,
        options.trace,
    ) = (method, rounds, per_round, true);
    options
}

fn stable_set(graph: &Graph, cuts: CutOptions, monitor: &mut Monitor) -> StableSetReport {
    let mut options = StableSetOptions::default();
    (options.method, options.cuts) = (StableSetMethod::Cuts, cuts);
    let report = orthant::stable_set(graph, &options, monitor).unwrap();
    assert!(
        report
            .set
            .iter()
            .all(|&a| report.set.iter().all(|&b| !graph.has_edge(a - 1, b - 1)))
    );
    report
}

fn rounds(graph: &Graph, method: SeparateMethod, rounds: usize) -> CutReport {
    stable_set(
        graph,
        cut_options(method, rounds, 100),
        &mut Monitor::default(),
    )
    .cuts
    .unwrap()
}

fn last_bound(report: &CutReport) -> f64 {
    report.rounds.last().unwrap().bound.unwrap()
}

#[track_caller]
fn assert_digits(found: f64, published: f64, decimals: i32) {
    assert!(
        (found - published).abs() <= 0.51 * 10_f64.powi(-decimals),
        "{found} is not {published}"
    );
}

#[test]
fn the_relaxation_gives_schrijvers_bound_on_all_six_graphs() {
    let graphs = (1..=5).map(pena).chain([g12()]);
    for (graph, published) in graphs.zip([2.2361, 3.4678, 4.6944, 5.9162, 7.1340, 3.2361]) {
        let report = rounds(&graph, Auto, 0);
        assert_eq!((report.rounds.len(), &report.end), (1, &CutsEnd::Rounds));
        assert_digits(last_bound(&report), published, 4);
    }
}

#[test]
fn triangle_free_cuts_give_table_6_3() {
    for (k, (published, count)) in (1..).zip([
        (2.0, 1),
        (3.2163, 4),
        (4.4307, 10),
        (5.6460, 20),
        (6.8615, 35),
    ]) {
        let report = rounds(&pena(k), TriangleFree, 1);
        assert_digits(last_bound(&report), published, 4);
        assert_eq!(report.rounds[1].added, count);
    }
}

#[test]
fn subgraph_cuts_give_table_6_4() {
    for (k, published) in (1..).zip([2.0, 3.2609, 4.5097, 5.7506, 6.9843]) {
        assert_digits(last_bound(&rounds(&pena(k), Subgraph, 1)), published, 4);
    }
}

#[test]
fn ten_projection_cuts_do_as_well_on_g8_as_in_table_6_2() {
    for (method, published) in [(ProjectionWeight, 3.452), (ProjectionObjective, 3.176)] {
        assert!(
            (3.0..published).contains(&last_bound(&rounds(&pena(2), method, 10))),
            "{method}"
        );
    }
}

#[test]
fn the_first_projection_cut_gives_table_6_2_with_its_bisections() {
    let table = [
        (1, 2.0, [5, 5, 10]),
        (3, 4.610, [11, 39, 15]),
        (4, 5.825, [14, 68, 18]),
        (5, 7.065, [17, 105, 24]),
    ];
    for (k, published, counts) in table {
        for (method, count) in [ProjectionWeight, ProjectionObjective, ProjectionMixed]
            .into_iter()
            .zip(counts)
        {
            let report = rounds(&pena(k), method, 1);
            assert_digits(last_bound(&report), published, 3);
            assert_eq!(
                recorded(&report, "/rounds/1/bisections").len(),
                count,
                "{method}, k = {k}"
            );
        }
    }
}

#[test]
fn one_cut_of_theorem_9_closes_g12() {
    let report = stable_set(
        &g12(),
        cut_options(Colouring, 1, 1),
        &mut Monitor::default(),
    )
    .cuts
    .unwrap();
    let [cut] = &recorded(&report, "/rounds/1/cuts")[..] else {
        panic!("{report:?}")
    };
    assert_eq!(
        typed::<Vec<Vec<usize>>>(&cut["blocks"])
            .iter()
            .map(Vec::len)
            .collect::<Vec<_>>(),
        [3; 4]
    );
    assert!((3.0..3.00001).contains(&last_bound(&report)), "{report:?}");
}

#[test]
fn the_default_cuts_beat_the_best_published_bounds() {
    for (k, published) in (2..).zip([3.001, 4.001, 5.40, 6.56]) {
        let report = stable_set(&pena(k), CutOptions::default(), &mut Monitor::default());
        assert!(
            ((k + 1) as f64..=published).contains(&last_bound(report.cuts.as_ref().unwrap())),
            "{report:?}"
        );
        assert_eq!((report.set.len(), report.upper_bound), (k + 1, k + 1));
    }
}

#[test]
fn no_bound_falls_below_the_stability_number() {
    let mut random = fastrand::Rng::with_seed(3);
    let methods = [
        Auto,
        Horn,
        Conic,
        Blocks,
        Colouring,
        BurerDong,
        Perron,
        ProjectionMixed,
        HoffmanPereira,
        Clique,
        Deepest,
    ];
    for method in methods {
        // A pentagon, which leaves a gap, beside a random graph.
        let graph = Graph::from_fn(9, |i, j| {
            if i < 5 {
                matches!(i - j, 1 | 4)
            } else {
                j >= 5 && random.bool()
            }
        });
        let is_stable = |set: &u32| {
            (0..9).all(|i| (0..i).all(|j| set >> i & set >> j & 1 == 0 || !graph.has_edge(i, j)))
        };
        let alpha = (0..512)
            .filter(is_stable)
            .map(u32::count_ones)
            .max()
            .unwrap();
        let report = rounds(&graph, method, 2);
        assert!(last_bound(&report) >= f64::from(alpha), "{method}");
        assert!(
            last_bound(&report) < report.rounds[0].bound.unwrap() - 1e-3,
            "{method}: {report:?}"
        );
    }
}

#[test]
fn the_smallest_graphs_and_a_limit_give_true_bounds() {
    for (graph, alpha) in [
        (Graph::new(0), 0),
        (Graph::new(1), 1),
        (Graph::new(4), 4),
        (Graph::new(4).complement(), 1),
    ] {
        let report = stable_set(&graph, CutOptions::default(), &mut Monitor::default());
        assert_eq!((report.set.len(), report.upper_bound), (alpha, alpha));
    }
    let report = stable_set(
        &pena(2),
        CutOptions::default(),
        &mut Monitor::default().with_time_limit(Default::default()),
    );
    assert_eq!((report.limit, report.upper_bound), (Some(Limit::Time), 8));
}

fn program(program: &Program, cuts: CutOptions) -> ProgramReport {
    let mut options = ProgramOptions::default();
    (options.method, options.cuts) = (ProgramMethod::Cuts, cuts);
    orthant::program(program, &options, &mut Monitor::default()).unwrap()
}

fn constraint(matrix: Matrix, relation: Relation, value: i64) -> Constraint {
    Constraint {
        matrix,
        relation,
        value: value.into(),
    }
}

/// I + A, and E.
fn motzkin_straus(graph: &Graph) -> [Matrix; 2] {
    let order = graph.order();
    [
        Matrix::from_fn(order, |i, j| {
            i64::from(i == j || graph.has_edge(i, j)).into()
        }),
        Matrix::from_fn(order, |_, _| 1.into()),
    ]
}

#[test]
fn a_completely_positive_program_gets_exact_bounds_round_by_round() {
    let [form, ones] = motzkin_straus(&pena(2));
    let minimum = Program::primal(
        Cone::CompletelyPositive,
        Sense::Minimize,
        form.clone(),
        vec![constraint(ones.clone(), Relation::Equal, 1)],
    );
    let maximum = Program::primal(
        Cone::CompletelyPositive,
        Sense::Maximize,
        ones,
        vec![constraint(form, Relation::AtMost, 1)],
    );
    for (problem, relaxed, optimum) in [(minimum, 1.0 / 3.4678, "1/3"), (maximum, 3.4678, "3")] {
        let (problem, optimum): (_, Rational) = (problem.unwrap(), optimum.parse().unwrap());
        let report = program(&problem, CutOptions::default());
        assert_eq!(report.status, ProgramStatus::Optimal, "{report:?}");
        assert!((report.lower_bound.unwrap()..=report.upper_bound.unwrap()).contains(&optimum));
        assert_digits(report.cuts.unwrap().rounds[0].bound.unwrap(), relaxed, 4);

        let report = program(&problem, cut_options(Auto, 0, 1));
        assert_eq!(
            (report.limit, report.cuts.unwrap().end),
            (Some(Limit::Steps), CutsEnd::Rounds)
        );
    }
}

#[test]
fn cuts_close_the_box_problem_of_burer_and_letchford() {
    // Four times the objective (13) of Dong and Anstreicher, on the vector (1, x, s) with x + s = e. Its maximum is 4.
    let objective = [
        [0, 6, 2, 0],
        [6, -9, -12, -12],
        [2, -12, 0, -2],
        [0, -12, -2, 4],
    ];
    let objective = Matrix::from_fn(7, |i, j| objective.get(i).map_or(0, |row| row[j]).into());
    let square = |vector: [i64; 7]| Matrix::from_fn(7, |i, j| (vector[i] * vector[j]).into());
    let sums = [
        [-1, 1, 0, 0, 1, 0, 0],
        [-1, 0, 1, 0, 0, 1, 0],
        [-1, 0, 0, 1, 0, 0, 1],
    ];
    let mut constraints = vec![constraint(
        square([1, 0, 0, 0, 0, 0, 0]),
        Relation::Equal,
        1,
    )];
    constraints.extend(sums.map(|sum| constraint(square(sum), Relation::Equal, 0)));
    let problem = Program::primal(
        Cone::CompletelyPositive,
        Sense::Maximize,
        objective,
        constraints,
    )
    .unwrap();
    let report = program(&problem, cut_options(Conic, 50, 100));
    assert!(report.cuts.unwrap().rounds[0].bound.unwrap() > 4.0 * 1.093);
    assert!((4.0..4.00004).contains(&report.upper_bound.unwrap().to_f64()));
}

#[test]
fn cuts_prove_a_program_infeasible_whose_relaxation_is_not() {
    // On the pentagon ⟨I + A, X⟩ is at least 1/2 of ⟨E, X⟩, and in the relaxation only 0.447 of it.
    let [form, ones] = motzkin_straus(&pena(1));
    let constraints = vec![
        constraint(form, Relation::Equal, 46),
        constraint(ones, Relation::Equal, 100),
    ];
    let problem = Program::primal(
        Cone::CompletelyPositive,
        Sense::Minimize,
        Matrix::zeros(5),
        constraints,
    )
    .unwrap();
    let report = program(&problem, CutOptions::default());
    assert_eq!(report.status, ProgramStatus::Infeasible);
    assert!(report.dual_ray.is_some() && !report.cuts.unwrap().rounds.is_empty());
}

#[test]
fn the_command_shows_the_bound_after_each_round() {
    let pentagon = "1 2\n2 3\n3 4\n4 5\n5 1";
    let text = orthant(&["stable-set", "-e", pentagon, "--method", "triangle-free"]).stdout;
    assert!(
        text.contains("2.236068  ϑ′") && text.contains("2.000000  round 1, 1 cut"),
        "{text}"
    );
    let report = orthant(&[
        "clique", "-e", pentagon, "--method", "cuts", "--rounds", "0", "--json",
    ])
    .json();
    assert_eq!(
        (&report["upper_bound"], &report["cuts"]["end"]["kind"]),
        (&2.into(), &"rounds".into())
    );

    let example = r#"{"cone": "copositive", "maximize": [[0, 0], [0, 1]], "constraints": [{"matrix": [[2, 1], [1, 2]], "equals": 2}]}"#;
    let text = orthant(&["program", "-e", example, "--method", "cuts"]).stdout;
    assert!(
        text.contains("1.333333  the doubly nonnegative relaxation"),
        "{text}"
    );
}

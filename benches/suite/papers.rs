//! Deng's three methods and Burer's reformulation on their papers' problems, with each paper's figure beside ours.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fastrand::Rng;
use orthant::{
    CheckMethod, CheckOptions, Matrix, Monitor, Rational, SeparateMethod, SolveMethod,
    SolveOptions, SolveReport, SolveStatus, Verdict, check, read_matrix, read_problem, solve,
};

use crate::quadratic::instance;

/// A search is stopped after this many boxes or ellipsoids, which only the variants as published reach.
const MAX_NODES: u64 = 1_000;
const TIME_LIMIT: Duration = Duration::from_secs(60);
const FAMILY_SIZE: u64 = 100;

const HORN: &str = "[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]";
const Q1: &str = "[-14 -15 -16 0 0; -15 -14 -12.5 -22.5 -15; -16 -12.5 -10 -26.5 -16; 0 -22.5 -26.5 0 0; \
                  0 -15 -16 0 -14]";
const Q2: &str = "[0.9044 0.1054 0.5140 0.3322 0; 0.1054 0.8715 0.7385 0.5866 0.9751; \
                  0.5140 0.7385 0.6936 0.5368 0.8086; 0.3322 0.5866 0.5368 0.5633 0.7478; \
                  0 0.9751 0.8086 0.7478 1.2932]";
const EXAMPLE_4_4_1: &str = "min -x^2 + x + 4y^2; x^2 + y^2 <= 4; x^2 - 4x + y^2/4 <= 0";
const EXAMPLE_4_4_2: &str = "min -x^2 + x + y^2; x^2 + y^2 <= 4; (x + y)^2 + y^2 - 2x <= 0";
const EXAMPLE_5_5_1: &str = "min x3 + x1 x5 + x2 x5 + x3 x5; x5 = x1 x4; x6 = x2 x3; x5 x6 >= 25
    x1^2 + x2^2 + x3^2 + x4^2 = 40; 1 <= x1, x2, x3, x4 <= 5";
const EXAMPLE_5_5_2: &str = "min x1 + x2 + x3; x4 + x6 <= 400; x5 + x7 - x4 <= 400; x8 - x5 <= 100
    100x1 - x1x6 + 833.33x4 <= 83333.33; x2x4 - x2x7 - 1250x4 + 1250x5 <= 0; x3x5 - x3x8 - 2500x5 <= -1250000
    100 <= x1 <= 10000; 1000 <= x2, x3 <= 10000; 10 <= x4, x5, x6, x7, x8 <= 1000";
const BOX: &str = "max -2.25x^2 - 6xy - 6xz - yz + z^2 + 3x + y; 0 <= x, y, z <= 1";

pub fn run() {
    println!(
        "{:<60}{:>12}{:>24}{:>10}",
        "what", "paper", "ours", "seconds"
    );
    detecting_copositivity();
    covering_a_convex_set();
    branching_and_cutting();
    cutting_the_box_problem();
}

fn row<Figure: Display>(what: &str, paper: impl Display, ours: impl FnOnce() -> Figure) {
    let start = Instant::now();
    let ours = ours().to_string();
    println!(
        "{what:<60}{paper:>12}{ours:>24}{:>10.2}",
        start.elapsed().as_secs_f64()
    );
}

fn monitor() -> Monitor<'static> {
    Monitor::default()
        .with_time_limit(TIME_LIMIT)
        .with_observer(|progress| {
            let is_tree = matches!(progress.stage, "branch and bound" | "ellipsoid cover");
            if is_tree && progress.steps >= MAX_NODES {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
}

fn solved(text: &str, method: SolveMethod, choose: impl FnOnce(&mut SolveOptions)) -> SolveReport {
    let mut options = SolveOptions::default();
    options.method = method;
    choose(&mut options);
    solve(
        &read_problem(text).unwrap().problem,
        &options,
        &mut monitor(),
    )
    .unwrap()
}

/// The count, and the gap if that is still open.
fn closed(report: &SolveReport, count: u64) -> String {
    match report.status {
        SolveStatus::Optimal => count.to_string(),
        _ => format!("{count}, gap {:.1e}", report.gap.unwrap_or(f64::INFINITY)),
    }
}

/// Deng's section 3.6, with his ε = 0.001.
fn detecting_copositivity() {
    let rounds = |matrix: Matrix| {
        let mut options = CheckOptions::default();
        (options.method, options.tolerance) = (CheckMethod::Ellipsoid, Some(1e-3));
        let report = check(&matrix, &options, &mut monitor()).unwrap();
        match report.verdict {
            Verdict::Undecided { .. } => format!("{}, undecided", report.steps),
            _ => report.steps.to_string(),
        }
    };
    let shifted = |text: &str, shift: &str| {
        let (matrix, shift): (_, Rational) =
            (read_matrix(text).unwrap().matrix, shift.parse().unwrap());
        Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) + &shift)
    };
    row("AEA-DC, M1: rounds", 200, || rounds(shifted(Q1, "49/3")));
    row("AEA-DC, M2: rounds", 8, || {
        rounds(shifted(Q2, "-4839/10000"))
    });
    row("AEA-DC, Horn + E/20: rounds", "", || {
        rounds(shifted(HORN, "1/20"))
    });
    let mut random = Rng::with_seed(1);
    let mut uniform = |low: i64| Rational::from(random.i64(low..=1000)) / Rational::from(1000);
    let signed = Matrix::from_fn(80, |_, _| uniform(-1000));
    row("AEA-DC, Table 3.1, order 80: rounds", 1, || rounds(signed));
    let factor = Matrix::from_fn(70, |_, _| uniform(-1000));
    let square = |i, j| {
        (0..70)
            .map(|k| factor.get(i, k) * factor.get(j, k))
            .sum::<Rational>()
    };
    let sum = Matrix::from_fn(70, |i, j| square(i, j) + uniform(0));
    row("AEA-DC, Table 3.3, order 70: rounds", "1 to 31", || {
        rounds(sum)
    });
}

/// Deng's sections 4.4 and 4.5. Each of his rounds after the first brings up to two ellipsoids.
fn covering_a_convex_set() {
    for (name, text, paper) in [("4.4.1", EXAMPLE_4_4_1, 40), ("4.4.2", EXAMPLE_4_4_2, 8)] {
        row(
            &format!("AEA-ETRS, Example {name}: his rounds, our ellipsoids"),
            paper,
            || {
                // The optimum is −2, so this is his absolute 0.001.
                let report = solved(text, SolveMethod::Ellipsoid, |options| options.gap = 5e-4);
                closed(&report, report.nodes)
            },
        );
    }
    let member = |seed: u64, as_published: bool| {
        solved(&instance(seed), SolveMethod::Ellipsoid, |options| {
            (options.gap, options.as_published) = (1e-5, as_published);
        })
    };
    let mut hard = Vec::new();
    row(
        "AEA-ETRS, section 4.5: of 100, closed in one round",
        74,
        || {
            let reports = (0..FAMILY_SIZE).map(|seed| (seed, member(seed, false)));
            hard.extend(
                reports.filter(|(_, report)| {
                    report.nodes > 1 || report.status != SolveStatus::Optimal
                }),
            );
            FAMILY_SIZE - hard.len() as u64
        },
    );
    row("  the others: closed", "26 of 26", || {
        let done = hard
            .iter()
            .filter(|(_, report)| report.status == SolveStatus::Optimal);
        format!("{} of {}", done.count(), hard.len())
    });
    let counts = || hard.iter().map(|(_, report)| report.nodes);
    row(
        "  the others: his rounds, our ellipsoids",
        "43 to 507",
        || {
            format!(
                "{} to {}",
                counts().min().unwrap_or(0),
                counts().max().unwrap_or(0)
            )
        },
    );
    if let Some(&(seed, _)) = hard.first() {
        row("  the first of them, as published", "", || {
            let report = member(seed, true);
            closed(&report, report.nodes)
        });
    }
}

/// Deng's Tables 5.1 and 5.2.
fn branching_and_cutting() {
    for (name, text, papers) in [
        ("5.5.1", EXAMPLE_5_5_1, [9, 213]),
        ("5.5.2", EXAMPLE_5_5_2, [3, 177]),
    ] {
        for (variant, as_published) in [("as published", true), ("ours", false)] {
            for ((polar, cuts), paper) in
                [("with", true), ("without", false)].into_iter().zip(papers)
            {
                row(
                    &format!("BCA-BQCQP, {name}, {variant}, {polar} polar cuts: nodes"),
                    paper,
                    || {
                        let report = solved(text, SolveMethod::BranchAndCut, |options| {
                            (options.as_published, options.cuts) = (as_published, cuts);
                        });
                        closed(&report, report.nodes)
                    },
                );
            }
        }
    }
    row(
        "BCA-BQCQP, 5.5.2: the greatest feasible x8",
        "395.6012",
        || {
            let widest = EXAMPLE_5_5_2.replace("min x1 + x2 + x3", "max x8");
            format!(
                "{:.4}",
                solved(&widest, SolveMethod::Auto, |_| ())
                    .value
                    .unwrap_or(f64::NAN)
            )
        },
    );
}

/// Dong and Anstreicher's section 5.
fn cutting_the_box_problem() {
    for (family, paper) in [(SeparateMethod::Conic, "21"), (SeparateMethod::Auto, "")] {
        row(
            &format!("Burer, box problem, family {family}: cuts"),
            paper,
            || {
                let report = solved(BOX, SolveMethod::Burer, |options| {
                    (options.family, options.triangles) = (family, true);
                });
                closed(&report, report.cuts)
            },
        );
    }
}

//! Deng's three methods.

use fastrand::Rng;
use orthant::{
    CheckMethod, CheckOptions, Matrix, Rational, SolveMethod, SolveStatus, Verdict, check,
    read_matrix,
};

use super::instances::{instances, number};
use super::rows::{ANY_NODES, closed, heading, list, monitor, row, solved, timed};
use crate::quadratic::instance;

const FAMILY_SIZE: u64 = 100;

const HORN: &str = "[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]";
const EXAMPLE_4_4_1: &str = "min -x^2 + x + 4y^2; x^2 + y^2 <= 4; x^2 - 4x + y^2/4 <= 0";
const EXAMPLE_4_4_2: &str = "min -x^2 + x + y^2; x^2 + y^2 <= 4; (x + y)^2 + y^2 - 2x <= 0";
const EXAMPLE_5_5_1: &str = "min x3 + x1 x5 + x2 x5 + x3 x5; x5 = x1 x4; x6 = x2 x3; x5 x6 >= 25
    x1^2 + x2^2 + x3^2 + x4^2 = 40; 1 <= x1, x2, x3, x4 <= 5";
const EXAMPLE_5_5_2: &str = "min x1 + x2 + x3; x4 + x6 <= 400; x5 + x7 - x4 <= 400; x8 - x5 <= 100
    100x1 - x1x6 + 833.33x4 <= 83333.33; x2x4 - x2x7 - 1250x4 + 1250x5 <= 0; x3x5 - x3x8 - 2500x5 <= -1250000
    100 <= x1 <= 10000; 1000 <= x2, x3 <= 10000; 10 <= x4, x5, x6, x7, x8 <= 1000";

pub fn run() {
    heading("Deng");
    detecting_copositivity();
    covering_a_convex_set();
    branching_and_cutting();
}

/// With his ε = 0.001.
fn rounds(matrix: &Matrix) -> String {
    let mut options = CheckOptions::default();
    (options.method, options.tolerance) = (CheckMethod::Ellipsoid, Some(1e-3));
    let report = check(matrix, &options, &mut monitor()).unwrap();
    match report.verdict {
        Verdict::Undecided { .. } => format!("undecided after {}", report.steps),
        _ => report.steps.to_string(),
    }
}

fn timed_rounds(matrix: &Matrix) -> String {
    let (rounds, seconds) = timed(|| rounds(matrix));
    format!("{rounds}, in {seconds:.2} s")
}

/// Section 3.6.
fn detecting_copositivity() {
    let shifted = |matrix: &Matrix, shift: &str| {
        Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) + number(shift))
    };
    let [_, _, (genetics, _), (portfolio, _)] = instances();
    let examples = [
        shifted(&genetics, "49/3"),
        shifted(&portfolio, "-4839/10000"),
    ];
    row(
        ["AEA-DC", "M₁, M₂", "Rounds", "200, 8"],
        list(examples.iter().map(rounds)),
    );
    let mut random = Rng::with_seed(1);
    let mut uniform = |low: i64| Rational::from(random.i64(low..=1000)) / Rational::from(1000);
    let signed = Matrix::from_fn(80, |_, _| uniform(-1000));
    row(
        ["", "Table 3.1, order 80", "Rounds", "1"],
        timed_rounds(&signed),
    );
    let factor = Matrix::from_fn(70, |_, _| uniform(-1000));
    let square = |i, j| {
        (0..70)
            .map(|k| factor.get(i, k) * factor.get(j, k))
            .sum::<Rational>()
    };
    let sum = Matrix::from_fn(70, |i, j| square(i, j) + uniform(0));
    row(
        ["", "Table 3.3, order 70", "Rounds", "1 to 31"],
        timed_rounds(&sum),
    );
    let horn = shifted(&read_matrix(HORN).unwrap().matrix, "1/20");
    row(
        ["", "Horn's matrix plus E/20", "Rounds", ""],
        timed_rounds(&horn),
    );
}

/// Sections 4.4 and 4.5. Each of his rounds after the first brings up to two ellipsoids.
fn covering_a_convex_set() {
    let counts = [EXAMPLE_4_4_1, EXAMPLE_4_4_2].map(|text| {
        // The optimum is −2, so this is his absolute 0.001.
        let report = solved(text, SolveMethod::Ellipsoid, ANY_NODES, |options| {
            options.gap = 5e-4
        });
        closed(&report, report.nodes)
    });
    row(
        [
            "AEA-ETRS",
            "Examples 4.4.1, 4.4.2",
            "His rounds, our ellipsoids",
            "40, 8",
        ],
        list(counts),
    );
    let member = |seed: u64| {
        timed(|| {
            solved(
                &instance(seed),
                SolveMethod::Ellipsoid,
                ANY_NODES,
                |options| options.gap = 1e-5,
            )
        })
    };
    let (reports, seconds): (Vec<_>, Vec<_>) = (0..FAMILY_SIZE).map(member).unzip();
    let optimal = reports
        .iter()
        .filter(|report| report.status == SolveStatus::Optimal);
    let (easy, hard): (Vec<u64>, Vec<u64>) = optimal
        .map(|report| report.nodes)
        .partition(|&nodes| nodes <= 1);
    let longest = seconds.into_iter().fold(0.0, f64::max);
    row(
        [
            "",
            "§4.5, 100 problems with n = 10",
            "Closed to a gap of 10⁻⁵",
            "100",
        ],
        format!("{}, each within {longest:.1} s", easy.len() + hard.len()),
    );
    row(["", "", "In one round", "74"], easy.len());
    let [least, most] = [hard.iter().min(), hard.iter().max()].map(|count| count.unwrap_or(&0));
    row(
        [
            "",
            "",
            "His rounds, our ellipsoids, for the others",
            "43 to 507",
        ],
        format!("{least} to {most}"),
    );
}

/// Tables 5.1 and 5.2.
fn branching_and_cutting() {
    let figure = "Boxes with polar cuts, and without";
    row(
        ["BCA-BQCQP as published", "Example 5.5.1", figure, "9, 213"],
        boxes(EXAMPLE_5_5_1, true),
    );
    row(
        [
            "",
            "Example 5.5.2",
            "Bound after 3 boxes with, and 177 without",
            "7049, 7049",
        ],
        list(
            [(3, true), (177, false)]
                .map(|(boxes, cuts)| format!("{:.0}", published_bound(boxes, cuts))),
        ),
    );
    let widest = EXAMPLE_5_5_2.replace("min x1 + x2 + x3", "max x8");
    let greatest = solved(&widest, SolveMethod::Auto, ANY_NODES, |_| ())
        .value
        .unwrap();
    row(
        [
            "",
            "",
            "His bound on x₈, our greatest feasible x₈",
            "395.60",
        ],
        format!("{greatest:.2}"),
    );
    row(
        ["BCA-BQCQP by default", "Example 5.5.1", figure, ""],
        boxes(EXAMPLE_5_5_1, false),
    );
    row(
        ["", "Example 5.5.2", "The same", ""],
        boxes(EXAMPLE_5_5_2, false),
    );
}

fn boxes(text: &str, as_published: bool) -> String {
    list([true, false].map(|cuts| {
        let report = solved(text, SolveMethod::BranchAndCut, ANY_NODES, |options| {
            (options.as_published, options.cuts) = (as_published, cuts);
        });
        closed(&report, report.nodes)
    }))
}

/// On Example 5.5.2. It is read from the trace, because the search may stop a few boxes late.
fn published_bound(boxes: usize, cuts: bool) -> f64 {
    let report = solved(
        EXAMPLE_5_5_2,
        SolveMethod::BranchAndCut,
        boxes as u64 + 1,
        |options| {
            (options.as_published, options.cuts, options.trace) = (true, cuts, true);
        },
    );
    let trace = serde_json::json!(report);
    let steps = trace["steps"].as_array().unwrap().iter();
    let visits = steps.filter(|step| step["stage"] == "branching");
    visits.take(boxes).last().unwrap()["lower_bound"]
        .as_f64()
        .unwrap()
}

//! Witzel's tables in chapters 5 and 6.

use orthant::SeparateMethod::{self, *};
use orthant::{CutReport, StqpMethod, StqpOptions, stqp};

use super::instances::instances;
use super::rows::{bound_after, heading, list, monitor, rounds_of_cuts, row};
use crate::cuts::graphs::pena;

const GRAPHS: &str = "G₁₁, G₁₄, G₁₇";

pub fn run() {
    heading("Witzel");
    descending_to_faces();
    cutting_by_subgraphs();
    cutting_by_projection();
}

/// Tables 5.1 to 5.3.
fn descending_to_faces() {
    for (name, method, paper) in [
        ("`elimination`", StqpMethod::Elimination, "20, 3485, 43, 25"),
        ("`interior`", StqpMethod::Interior, "13, 2307, 27, 20"),
        (
            "`interior-extended`",
            StqpMethod::InteriorExtended,
            "9, 1586, 22, 20",
        ),
    ] {
        let mut options = StqpOptions::default();
        options.method = method;
        let counts =
            instances().map(|(matrix, _)| stqp(&matrix, &options, &mut monitor()).unwrap().steps);
        row([name, "Q₁ to Q₄", "Iterations", paper], list(counts));
    }
}

/// On the graph with 3k + 2 vertices.
fn rounds(k: usize, method: SeparateMethod, rounds: usize) -> CutReport {
    rounds_of_cuts(&pena(k), |options| {
        (options.method, options.rounds, options.trace) = (method, rounds, true);
    })
}

/// Tables 6.3 and 6.4.
fn cutting_by_subgraphs() {
    for (name, method, paper) in [
        ("`triangle-free`", TriangleFree, "4.4307, 5.6460, 6.8615"),
        ("`subgraph`", Subgraph, "4.5097, 5.7506, 6.9843"),
    ] {
        let bounds = [3, 4, 5].map(|k| format!("{:.4}", bound_after(&rounds(k, method, 1), 1)));
        row([name, GRAPHS, "Bound after one round", paper], list(bounds));
    }
}

/// The bound after this many cuts, and the bisections up to there.
fn progress(report: &CutReport, cuts: usize) -> String {
    let rounds = report.rounds.iter().take(cuts + 1);
    let bisections: usize = rounds
        .map(|round| {
            serde_json::json!(round)["bisections"]
                .as_array()
                .map_or(0, Vec::len)
        })
        .sum();
    format!("{:.3} ({bisections})", bound_after(report, cuts))
}

/// Table 6.2.
fn cutting_by_projection() {
    let after = |reports: &[CutReport], cuts: usize| {
        list(reports.iter().map(|report| progress(report, cuts)))
    };
    let weight = [3, 4, 5].map(|k| rounds(k, ProjectionWeight, 10));
    row(
        [
            "`projection-weight`",
            GRAPHS,
            "Bound (bisections) after 1 cut",
            "4.610 (11), 5.825 (14), 7.065 (17)",
        ],
        after(&weight, 1),
    );
    row(["", "", "After 3 cuts", ""], after(&weight, 3));
    row(
        [
            "",
            "",
            "After 10 cuts",
            "4.544 (23), 5.758 (24), 6.986 (28)",
        ],
        after(&weight, 10),
    );
    let objective = [rounds(3, ProjectionObjective, 10)];
    row(
        [
            "`projection-objective`",
            "G₁₁",
            "After 1 cut, and 10",
            "4.610 (39), 4.000 (147)",
        ],
        list([1, 10].map(|cuts| after(&objective, cuts))),
    );
    let mixed = [3, 4].map(|k| rounds(k, ProjectionMixed, 10));
    row(
        [
            "`projection-mixed`",
            "G₁₁, G₁₄",
            "After 1 cut",
            "4.610 (15), 5.825 (18)",
        ],
        after(&mixed, 1),
    );
    row(
        ["", "", "After 10 cuts", "4.260 (141), 5.757 (721)"],
        after(&mixed, 10),
    );
}

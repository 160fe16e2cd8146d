//! Dong and Anstreicher's section 5, and the table of its later version in Anstreicher's slides of 2012.

use orthant::{Graph, Hierarchy, Program, ProgramOptions, SeparateMethod, SolveMethod, program};

use super::programs::{burer_letchford, stability};
use super::rows::{
    ANY_NODES, bound_after, closed, heading, list, monitor, rounds_of_cuts, row, solved,
};
use crate::cuts::graphs::{g12, pena};

const BOX: &str = "max -2.25x^2 - 6xy - 6xz - yz + z^2 + 3x + y; 0 <= x, y, z <= 1";

pub fn run() {
    heading("Dong and Anstreicher");
    cutting_the_box_problem();
    cutting_by_colourings();
    climbing_hierarchies();
}

fn climbing_hierarchies() {
    let levels = |problem: &Program, hierarchy: Hierarchy, levels: &[usize], digits: usize| {
        list(levels.iter().map(|&level| {
            let mut options = ProgramOptions::default();
            (options.hierarchy, options.level) = (Some(hierarchy), Some(level));
            let report = program(problem, &options, &mut monitor()).unwrap();
            format!("{:.digits$}", report.upper_bound.unwrap().to_f64())
        }))
    };
    row(
        [
            "`program --hierarchy`",
            "Burer and Letchford's box problem",
            "Bound by K¹",
            "1.0",
        ],
        levels(&burer_letchford(), Hierarchy::K, &[1], 6),
    );
    row(
        ["", "G₁₂", "Bounds by K⁰, K¹, K²", "3.24, 3.24, none"],
        levels(&stability(&g12()), Hierarchy::K, &[0, 1, 2], 3),
    );
    row(
        ["", "G₁₇", "Bounds by Q⁰, Q¹, Q²", "7.134, none, none"],
        levels(&stability(&pena(5)), Hierarchy::Q, &[0, 1, 2], 3),
    );
}

fn cutting_the_box_problem() {
    let report = solved(BOX, SolveMethod::Burer, ANY_NODES, |options| {
        (options.cuts, options.triangles) = (false, true);
    });
    row(
        [
            "`burer --triangles`",
            "Burer and Letchford's box problem",
            "Bound without cuts",
            "1.093",
        ],
        format!("{:.3}", report.bound.unwrap()),
    );
    for (family, figure, paper) in [
        (SeparateMethod::Conic, "Cuts of `conic`", "21"),
        (SeparateMethod::Auto, "Cuts of `auto`", ""),
    ] {
        let report = solved(BOX, SolveMethod::Burer, ANY_NODES, |options| {
            (options.family, options.triangles) = (family, true);
        });
        row(["", "", figure, paper], closed(&report, report.cuts));
    }
}

fn bound(graph: &Graph, rounds: usize, per_round: usize) -> f64 {
    let report = rounds_of_cuts(graph, |options| {
        (options.method, options.rounds, options.per_round) =
            (SeparateMethod::Colouring, rounds, per_round);
    });
    bound_after(&report, rounds)
}

/// Their figures are means of 20 runs on random structures. Each of our rounds may add their median number of cuts.
fn cutting_by_colourings() {
    row(
        ["`colouring`", "G₁₂", "Bound after 1 cut", "3.0000"],
        format!("{:.4}", bound(&g12(), 1, 1)),
    );
    let bounds = |rounds: usize, cuts: [usize; 3]| {
        list(
            (3..)
                .zip(cuts)
                .map(|(k, cuts)| format!("{:.3}", bound(&pena(k), rounds, cuts))),
        )
    };
    row(
        [
            "",
            "G₁₁, G₁₄, G₁₇",
            "After 9, 10, 10 cuts",
            "4.500, 5.722, 6.930",
        ],
        bounds(1, [9, 10, 10]),
    );
    row(
        [
            "",
            "",
            "After 4 rounds of about 17 (Anstreicher's slides)",
            "4.248, 5.422, 6.620",
        ],
        bounds(4, [17; 3]),
    );
}

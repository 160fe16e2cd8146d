//! `solve` on the examples of Deng, Witzel, and Dong and Anstreicher.

use orthant::{Monitor, SeparateMethod, SolveMethod, SolveStatus, read_problem, solve};

use crate::solve::{assert_optimum, options, solved, solved_with};
use crate::trace::{float, floats, recorded};

const DENG_4_4_1: &str = "min -x^2 + x + 4y^2; x^2 + y^2 <= 4; x^2 - 4x + y^2/4 <= 0";
const DENG_5_5_1: &str = "min x3 + x1 x5 + x2 x5 + x3 x5
    x5 - x1 x4 = 0;  x6 - x2 x3 = 0;  x1^2 + x2^2 + x3^2 + x4^2 = 40;  x5 x6 >= 25
    1 <= x1, x2, x3, x4 <= 5";
const DENG_5_5_2: &str = "min x1 + x2 + x3
    0.0025x4 + 0.0025x6 <= 1;  -0.0025x4 + 0.0025x5 + 0.0025x7 <= 1;  -0.01x5 + 0.01x8 <= 1
    100x1 - x1x6 + 833.33x4 <= 83333.33
    x2x4 - x2x7 - 1250x4 + 1250x5 <= 0
    x3x5 - x3x8 - 2500x5 <= -1250000
    100 <= x1 <= 10000;  1000 <= x2, x3 <= 10000;  10 <= x4, x5, x6, x7, x8 <= 1000";
const BURER_LETCHFORD: &str = "max -2.25x^2 - 6xy - 6xz - yz + z^2 + 3x + y; 0 <= x, y, z <= 1";

#[test]
fn dengs_convex_examples_give_minus_two() {
    let second = "min -x^2 + x + y^2; x^2 + y^2 <= 4; (x + y)^2 + y^2 - 2x <= 0";
    for text in [DENG_4_4_1, second, &format!("{DENG_4_4_1}; x + y <= 2")] {
        for method in [
            SolveMethod::Auto,
            SolveMethod::Ellipsoid,
            SolveMethod::BranchAndCut,
        ] {
            let report = solved(text, method);
            assert_optimum(&report, -2.0, 2e-6);
            assert!((report.point[0].1 - 2.0).abs() < 1e-3 && report.point[1].1.abs() < 1e-3);
        }
    }
}

#[test]
fn the_first_ellipsoid_is_dengs() {
    let report = solved(DENG_4_4_1, SolveMethod::Ellipsoid);
    let first = recorded(&report, "/steps")
        .into_iter()
        .find(|step| step["stage"] == "ellipsoid")
        .unwrap();
    let sides = ["lower", "upper"]
        .map(|side| floats(&first["cell"]["rectangle"][side]))
        .concat();
    assert!(
        sides
            .iter()
            .zip([0.0, -1.9826, 2.0, 1.9826])
            .all(|(side, expected)| (side - expected).abs() < 1e-4)
    );
    assert!((float(&first["lower_bound"]) + 2.5).abs() < 1e-4);
    let sensitive = floats(&first["point"]);
    assert!(
        (sensitive[0] - 2.4142).abs() < 1e-3 && sensitive[1].abs() < 1e-2,
        "{sensitive:?}"
    );
    assert_eq!(first["parts"].as_array().unwrap().len(), 2);
    assert!(float(&first["parts"][0]["rectangle"]["upper"][1]).abs() < 1e-6);
}

#[test]
fn range_reduction_finds_the_feasible_interval() {
    // Example 5.2.1, also under a loose upper bound, and mirrored.
    for (text, lower, upper) in [
        ("min x; x + x^2 <= 6; x >= 1", 1.0, 2.0),
        ("min x; x + x^2 <= 6; 1 <= x <= 100", 1.0, 2.0),
        ("min x; -x + x^2 <= 6; -100 <= x <= -1", -2.0, -1.0),
    ] {
        let report = solved(text, SolveMethod::BranchAndCut);
        let step = recorded(&report, "/steps")
            .into_iter()
            .find(|step| step["stage"] == "tightening")
            .unwrap();
        let reduced = &step["parts"][0]["rectangle"];
        assert!(
            (lower - 1e-6..=lower).contains(&float(&reduced["lower"][0])),
            "{reduced:?}"
        );
        assert!(
            (upper..=upper + 1e-6).contains(&float(&reduced["upper"][0])),
            "{reduced:?}"
        );
    }
}

#[test]
fn dengs_nonconvex_examples_give_their_optima() {
    for method in [SolveMethod::Auto, SolveMethod::BranchAndCut] {
        assert_optimum(&solved(DENG_5_5_1, method), 17.01402, 1e-5);
    }
    assert_optimum(&solved(DENG_5_5_2, SolveMethod::Auto), 7049.244, 1e-3);
}

#[test]
fn polar_cuts_save_nodes() {
    let mut plain = options(SolveMethod::BranchAndCut);
    plain.cuts = false;
    let (without, with) = (
        solved_with(DENG_5_5_2, &plain),
        solved(DENG_5_5_2, SolveMethod::BranchAndCut),
    );
    assert_optimum(&without, 7049.244, 1e-3);
    assert_optimum(&with, 7049.244, 1e-3);
    assert!(
        without.cuts == 0 && with.cuts > 0 && with.nodes < without.nodes,
        "{} and {}",
        with.nodes,
        without.nodes
    );
}

#[test]
fn as_published_the_polar_cuts_do_the_work() {
    let text = "min x^2 - 2xy + 3x - 4y; 2x^2 - 4xy - 4y^2 + x - 2y <= -2; x^2 - x - y >= 1; -2 <= x, y <= 2";
    let mut published = options(SolveMethod::BranchAndCut);
    published.as_published = true;
    let with = solved_with(text, &published);
    published.cuts = false;
    let without = solved_with(text, &published);
    // On y = 2 the objective is x² − x − 8, which the last row keeps at −5 or more. No point of a fine grid is lower.
    assert_optimum(&with, -5.0, 1e-5);
    assert_optimum(&without, -5.0, 1e-5);
    assert!(
        2 * with.nodes <= without.nodes,
        "{} and {}",
        with.nodes,
        without.nodes
    );
}

#[test]
fn fitted_ellipsoids_close_what_round_ones_leave_open() {
    // This is Example 4.4.1 with four more variables that are 0 at the optimum.
    let squares = "a^2 + b^2 + c^2 + d^2";
    let text = format!(
        "min -x^2 + x + 4y^2 + {squares}; x^2 + y^2 + {squares} <= 4; x^2 - 4x + y^2/4 <= 0"
    );
    let fitted = solved(&text, SolveMethod::Ellipsoid);
    assert_optimum(&fitted, -2.0, 2e-6);
    let mut published = options(SolveMethod::Ellipsoid);
    (published.as_published, published.gap) = (true, 1.0);
    assert!(solved_with(&text, &published).bound.unwrap() < -2.1);
}

#[test]
fn burers_reformulation_takes_a_family_of_cuts() {
    let mut options = options(SolveMethod::Burer);
    (options.triangles, options.family) = (true, SeparateMethod::Conic);
    let report = solved_with(BURER_LETCHFORD, &options);
    assert_optimum(&report, 1.0, 1e-9);
    // Dong and Anstreicher add 21 such cuts.
    assert!((10..=42).contains(&report.cuts), "{}", report.cuts);
    options.family = SeparateMethod::BermanXu;
    let problem = read_problem(BURER_LETCHFORD).unwrap().problem;
    assert!(solve(&problem, &options, &mut Monitor::default()).is_err());
}

#[test]
fn the_relaxations_stand_in_their_known_order() {
    let bound = |text: &str, method, triangles| {
        let mut options = options(method);
        options.triangles = triangles;
        solved_with(text, &options).bound
    };
    assert!((bound(BURER_LETCHFORD, SolveMethod::SdpRlt, true).unwrap() - 1.093).abs() < 5e-4);
    assert!(bound(BURER_LETCHFORD, SolveMethod::LpRlt, false).unwrap() > 1.2);
    // Shor's relaxation leaves the diagonal free, and it is exact for one ball.
    assert_eq!(bound(BURER_LETCHFORD, SolveMethod::Shor, false), None);
    assert_optimum(
        &solved("min -x^2 + x + 4y^2; x^2 + y^2 <= 4", SolveMethod::Shor),
        -6.0,
        1e-6,
    );
    // The largest cut of a triangle is 2. McCormick's inequalities allow 3, and the semidefinite bound is 9/4.
    let cut = "max 2x + 2y + 2z - 2xy - 2yz - 2xz; x, y, z binary";
    for (method, triangles, expected) in [
        (SolveMethod::LpRlt, false, 3.0),
        (SolveMethod::SdpRlt, false, 2.25),
        (SolveMethod::LpRlt, true, 2.0),
    ] {
        assert!((bound(cut, method, triangles).unwrap() - expected).abs() < 1e-6);
    }
}

#[test]
fn witzels_single_constraint_examples_give_one_and_minus_one() {
    let squares = "(x1^2 + x2^2 + x3^2 + x4^2 + x5^2)";
    let horn = "((x1 + x2 + x3 + x4 + x5)^2 - 4(x1x2 + x2x3 + x3x4 + x4x5 + x5x1))";
    for (objective, constraint, optimum) in [
        (format!("6{squares}"), format!("6{squares} - {horn}"), 1.0),
        (format!("-{squares}"), format!("{horn} + {squares}"), -1.0),
    ] {
        for method in [SolveMethod::Preisig, SolveMethod::Auto] {
            let report = solved(
                &format!("min {objective}; {constraint} = 1; x1, x2, x3, x4, x5 >= 0"),
                method,
            );
            assert_eq!(report.method, SolveMethod::Preisig);
            assert_optimum(&report, optimum, 1e-6);
        }
    }
    // The largest eigenvalue of [1 1; 1 0] is the golden ratio, and its eigenvector is positive.
    let report = solved(
        "max x^2 + 2xy + 1; x^2 + y^2 = 2; x, y >= 0",
        SolveMethod::Preisig,
    );
    assert_optimum(&report, 2.0 + 5f64.sqrt(), 1e-6);
}

#[test]
fn a_polytope_becomes_a_simplex_over_its_vertices() {
    let report = solved(BURER_LETCHFORD, SolveMethod::Vertices);
    assert_optimum(&report, 1.0, 1e-12);
    assert_eq!(report.nodes, 8);
    // By Motzkin and Straus, the maximum for a pentagon is (1 − 1/2)/2.
    let report = solved(
        "max ab + bc + cd + de + ea; a + b + c + d + e = 1; a, b, c, d, e >= 0",
        SolveMethod::Auto,
    );
    assert_eq!(
        (report.method, report.status, report.value),
        (SolveMethod::Vertices, SolveStatus::Optimal, Some(0.25))
    );
}

#[test]
fn copositive_cuts_close_the_gap_of_burer_and_letchford() {
    // As in the paper, the relaxation that the cuts start from has the triangle inequalities.
    for method in [SolveMethod::Burer, SolveMethod::BurerReduced] {
        let mut options = options(method);
        options.triangles = true;
        let report = solved_with(BURER_LETCHFORD, &options);
        assert_optimum(&report, 1.0, 1e-9);
        let first = &recorded(&report, "/steps")[0];
        assert!(
            (float(&first["upper_bound"]) - 1.093).abs() < 5e-4,
            "{first}"
        );
        assert!(report.bound.unwrap() <= 1.0 + 1e-6 && report.cuts > 0);
        options.cuts = false;
        assert!((solved_with(BURER_LETCHFORD, &options).bound.unwrap() - 1.093).abs() < 5e-4);
    }
}

#[test]
fn burers_reformulation_takes_binaries_and_linear_rows() {
    // With b = 1 the best x is 1, for the value −2. With b = 0 it is 2, for the value −4.
    for method in [SolveMethod::Burer, SolveMethod::BurerReduced] {
        assert_optimum(
            &solved("min -x^2 - b; x + b <= 2; x >= 0; b binary", method),
            -4.0,
            1e-6,
        );
        assert_optimum(&solved("max xy; x + 2y = 4; x, y >= -1", method), 2.0, 1e-6);
    }
}

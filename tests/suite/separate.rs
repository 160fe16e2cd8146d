//! Cuts for one matrix. The certificate's checker rechecks every cut, and brute force the short ones.

mod membership;

use orthant::SeparateMethod::{self, *};
use orthant::{
    Claim, CutOrigin, Limit, Matrix, Monitor, Rational, SeparateOptions, SeparateReport,
    Separation, Verification,
};

use crate::brute_force::{Kind, Rows, classify};
use crate::command::orthant;

const FOR_PENTAGONS: [SeparateMethod; 15] = [
    Auto,
    Deepest,
    Horn,
    Conic,
    Blocks,
    Colouring,
    BurerDong,
    Perron,
    ProjectionWeight,
    ProjectionObjective,
    ProjectionMixed,
    TriangleFree,
    HoffmanPereira,
    Subgraph,
    Clique,
];

fn run(matrix: &Matrix, method: SeparateMethod) -> Result<SeparateReport, orthant::Error> {
    let mut options = SeparateOptions::default();
    options.method = method;
    orthant::separate(matrix, &options, &mut Monitor::default())
}

fn inner(left: &Matrix, right: &Matrix) -> Rational {
    left.rows()
        .concat()
        .into_iter()
        .zip(right.rows().concat())
        .map(|(a, b)| a * b)
        .sum()
}

/// The cut, its depth and its origin, if there is one.
fn checked_cut(matrix: &Matrix, method: SeparateMethod) -> Option<(Matrix, f64, CutOrigin)> {
    let report = run(matrix, method).unwrap();
    let Separation::Separated {
        cut,
        value,
        depth,
        origin,
    } = report.result.clone()
    else {
        return None;
    };
    assert!(
        value.is_negative() && value == inner(&cut, matrix),
        "{method}"
    );
    let squared = (&value * &value / inner(&cut, &cut) / inner(matrix, matrix)).to_f64();
    assert!(
        (depth * depth - squared).abs() <= 1e-9 * squared,
        "{method}"
    );
    // Longer entries would overflow the brute force.
    let short = |entry: &Rational| {
        entry
            .to_string()
            .parse::<i64>()
            .ok()
            .filter(|entry| entry.abs() < 200)
    };
    let rows: Option<Rows> = cut
        .rows()
        .iter()
        .map(|row| row.iter().map(short).collect())
        .collect();
    assert!(
        rows.filter(|rows| rows.len() <= 7)
            .is_none_or(|rows| classify(&rows) != Kind::Not),
        "{method}: {cut:?}"
    );
    let mut proof = Vec::new();
    report
        .write_certificate(matrix, &mut proof, &mut Monitor::default())
        .unwrap();
    let Verification::Accepted { claim, .. } =
        orthant::verify(&proof, Some(matrix), &mut Monitor::default())
    else {
        panic!("{method}: the certificate is not accepted")
    };
    assert_eq!(claim, Claim::NotCompletelyPositive { cut: cut.clone() });
    Some((cut, depth, origin))
}

/// The entries at the distances 0, 1, … around a cycle, and zero beyond.
fn circulant(order: usize, band: &[i64]) -> Matrix {
    Matrix::from_fn(order, |i, j| {
        band.get((i - j).min(order + j - i))
            .copied()
            .unwrap_or(0)
            .into()
    })
}

fn gram(vectors: &[Vec<i64>]) -> Matrix {
    Matrix::from_fn(vectors.len(), |i, j| {
        vectors[i]
            .iter()
            .zip(&vectors[j])
            .map(|(a, b)| a * b)
            .sum::<i64>()
            .into()
    })
}

/// Equation (5) of Dong and Anstreicher, which has rank 3. It is not completely positive exactly if yz > uv.
fn book(u: i64, v: i64, [x, y, z]: [i64; 3]) -> Matrix {
    // Here u, v, x, y and z count in tenths.
    gram(&[
        vec![10, 0, x],
        vec![u, 10, y],
        vec![v, 10, -z],
        vec![10, 0, 0],
        vec![0, 10, 0],
    ])
}

#[test]
fn every_method_separates_the_pentagon() {
    let pentagon = circulant(5, &[5, 3]);
    for method in FOR_PENTAGONS {
        let (cut, _, origin) =
            checked_cut(&pentagon, method).unwrap_or_else(|| panic!("{method} finds no cut"));
        assert!(origin.method == method || method == Auto);
        if matches!(
            method,
            Horn | Perron | TriangleFree | HoffmanPereira | Subgraph | Clique
        ) {
            assert_eq!(
                cut,
                circulant(5, &[1, -1, 1]),
                "by symmetry {method} gives the Horn matrix itself"
            );
        }
    }
}

#[test]
fn no_method_separates_a_completely_positive_matrix() {
    let mut random = fastrand::Rng::with_seed(1);
    let sparse = |_| (0..7).map(|_| random.i64(-3..4).max(0)).collect();
    let boundary = circulant(5, &[2, 1]);
    for matrix in [
        boundary,
        gram(&(0..7).map(sparse).collect::<Vec<_>>()),
        Matrix::zeros(6),
        circulant(1, &[1]),
    ] {
        for method in [
            Auto,
            Deepest,
            DoublyNonnegative,
            Horn,
            Conic,
            Blocks,
            Colouring,
            BurerDong,
            Perron,
            TriangleFree,
            Clique,
        ] {
            let result = run(&matrix, method).unwrap().result;
            let may_decide = matches!(method, Conic | Blocks | Colouring);
            assert!(
                result == Separation::NoCut
                    || may_decide && result == Separation::CompletelyPositive,
                "{method}"
            );
        }
    }
}

#[test]
fn theorem_2_and_the_berman_xu_test_follow_the_sign_of_yz_minus_uv() {
    for (u, v, rest) in [
        (0, 9, [10, 9, 9]),
        (2, 12, [7, 9, 11]),
        (5, 12, [7, 9, 11]),
        (9, 12, [7, 9, 11]),
        (9, 11, [7, 9, 11]),
    ] {
        let (matrix, is_outside) = (book(u, v, rest), rest[1] * rest[2] > u * v);
        for method in [Horn, BermanXu, Conic, BurerDong, Perron] {
            assert_eq!(
                checked_cut(&matrix, method).is_some(),
                is_outside,
                "{method} at u = {u}, v = {v}"
            );
        }
        assert_eq!(
            run(&matrix, BermanXu).unwrap().result == Separation::CompletelyPositive,
            !is_outside
        );
    }
}

#[test]
fn above_rank_3_the_berman_xu_test_can_only_say_yes() {
    // On a pentagon λ₄ = λ₅ = 0 and μ = 2, whether or not the matrix is completely positive.
    for band in [[5, 3], [3, 1]] {
        let report = run(&circulant(5, &band), BermanXu).unwrap();
        assert_eq!(
            (report.result, report.berman_xu.unwrap().negatives),
            (Separation::NoCut, 2)
        );
    }
    assert_eq!(
        run(&circulant(5, &[1]), BermanXu).unwrap().result,
        Separation::CompletelyPositive
    );
}

#[test]
fn the_complete_methods_of_order_5_agree_on_random_matrices() {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut inside, mut outside) = (0, 0);
    while inside < 25 || outside < 25 {
        // Near the five vectors of a pentagon, with the last two orthogonal.
        let pentagon = [
            [20, 0, 25, 0],
            [0, 20, -25, 0],
            [12, 12, 0, 0],
            [20, 0, 0, 0],
            [0, 20, 0, 0],
        ];
        let mut vectors: Vec<Vec<i64>> = pentagon.map(Vec::from).into();
        let rank = random.usize(3..5);
        vectors[..3]
            .iter_mut()
            .flat_map(|vector| &mut vector[..rank])
            .for_each(|entry| *entry = random.i64(-20..20));
        let matrix = gram(&vectors);
        if matrix.rows().concat().iter().any(Rational::is_negative) {
            continue;
        }
        let test = run(&matrix, BermanXu).unwrap().result;
        let is_inside = test == Separation::CompletelyPositive;
        if if is_inside { inside } else { outside } >= 25 {
            continue;
        }
        let is_cut = checked_cut(&matrix, Conic).is_some();
        assert_eq!(
            checked_cut(&matrix, BurerDong).is_some(),
            is_cut,
            "{matrix:?}"
        );
        assert!(
            test == Separation::NoCut || is_cut != is_inside,
            "{matrix:?}"
        );
        *if is_inside { &mut inside } else { &mut outside } += 1;
    }
}

#[test]
fn a_hildebrand_cut_separates_a_positive_matrix_that_no_horn_cut_does() {
    // With all angles θ and cos θ = 9/10, the zeros of T(θ) are the shifts of (5, 9, 5, 0, 0). The sum of their
    // squares has the band 131, 90, 25 and ⟨T, X⟩ = 0, so a smaller diagonal takes it out of the cone.
    let matrix = circulant(5, &[1305, 900, 250]);
    assert!(inner(&circulant(5, &[100, -90, 62]), &matrix).is_negative());
    for method in [Horn, Conic, TriangleFree] {
        assert!(checked_cut(&matrix, method).is_none(), "{method}");
    }
    for method in [Perron, BurerDong, Deepest, Auto] {
        assert!(checked_cut(&matrix, method).is_some(), "{method}");
    }
}

#[test]
fn a_long_odd_cycle_needs_a_cut_on_all_of_it() {
    // I + tC on a cycle of length 7 is semidefinite up to t = 0.555, and completely positive up to 1/2.
    let cycle = circulant(7, &[20, 11]);
    for method in [Horn, Conic, BurerDong, Perron] {
        assert!(checked_cut(&cycle, method).is_none(), "{method}");
    }
    let (extreme, deeper, _) = checked_cut(&cycle, HoffmanPereira).unwrap();
    let (plain, depth, _) = checked_cut(&cycle, TriangleFree).unwrap();
    assert_eq!(
        (extreme, plain),
        (circulant(7, &[1, -1, 1]), circulant(7, &[1, -1, 1, 1]))
    );
    assert!(deeper < depth);
    for method in [Blocks, Colouring] {
        let (_, _, origin) = checked_cut(&cycle, method).unwrap();
        assert_eq!(origin.blocks.concat().len(), 7);
    }
    assert!(checked_cut(&circulant(31, &[1000, 501]), HoffmanPereira).is_some());
}

#[test]
fn a_triangle_free_cut_is_found_beside_a_triangle() {
    // A path in the cycle is bipartite, so a cut needs all 41 of its vertices.
    let cycle = circulant(41, &[10_000, 5_005]);
    let ear = |j: usize| if j == 41 { 10_000 } else { i64::from(j < 2) };
    let matrix = Matrix::from_fn(42, |i, j| {
        if i < 41 {
            cycle.get(i, j)
        } else {
            ear(j).into()
        }
    });
    assert_eq!(
        checked_cut(&matrix, TriangleFree).unwrap().2.support.len(),
        41
    );
}

#[test]
fn the_deepest_cut_is_as_deep_as_any_other() {
    for matrix in [
        circulant(5, &[5, 3]),
        circulant(7, &[20, 11]),
        book(2, 12, [7, 9, 11]),
        circulant(4, &[2, -1, 3]),
        circulant(3, &[0, 1]),
    ] {
        let (_, deepest, _) = checked_cut(&matrix, Deepest).unwrap();
        for method in [
            DoublyNonnegative,
            Horn,
            BurerDong,
            HoffmanPereira,
            Colouring,
            Auto,
        ] {
            assert!(
                checked_cut(&matrix, method).is_none_or(|(_, depth, _)| deepest <= 0.97 * depth),
                "{method}"
            );
        }
    }
}

#[test]
fn a_pentagon_is_found_inside_a_larger_matrix_whatever_its_scale() {
    let (pentagon, places) = (circulant(5, &[5, 3]), [29, 3, 17, 8, 11]);
    let huge: Rational = format!("1{}", "0".repeat(200)).parse().unwrap();
    let factor = |i: usize| {
        if i == 3 {
            huge.clone()
        } else {
            Rational::from(i as i64 + 1)
        }
    };
    let matrix = Matrix::from_fn(30, |i, j| {
        let place = |index| places.iter().position(|&place| place == index);
        let entry = place(i)
            .zip(place(j))
            .map_or(i64::from(i == j).into(), |(a, b)| pentagon.get(a, b));
        entry * factor(i) * factor(j)
    });
    for method in [
        Horn,
        Conic,
        Blocks,
        Colouring,
        BurerDong,
        Perron,
        TriangleFree,
        HoffmanPereira,
    ] {
        let Separation::Separated { mut origin, .. } = run(&matrix, method).unwrap().result else {
            panic!("{method}")
        };
        origin.support.sort_unstable();
        assert_eq!(origin.support, [4, 9, 12, 18, 30], "{method}");
    }
}

#[test]
fn auto_separates_what_is_not_doubly_nonnegative_by_any_margin() {
    let tiny: Rational = format!("1/1{}", "0".repeat(40)).parse().unwrap();
    for entry in [
        Rational::from(-1),
        Rational::from(2),
        -&tiny,
        Rational::ONE + &tiny,
    ] {
        let matrix = Matrix::from_fn(2, |i, j| if i == j { Rational::ONE } else { entry.clone() });
        assert!(checked_cut(&matrix, Auto).is_some(), "{entry}");
    }
}

#[test]
fn a_method_that_does_not_apply_names_one_that_does() {
    let cause = |matrix: Matrix, method| run(&matrix, method).unwrap_err().to_string();
    assert!(cause(circulant(7, &[2, 1]), BermanXu).contains("order 5, not 7; try conic"));
    assert!(cause(circulant(5, &[3, 1, 1]), BermanXu).contains("try burer-dong"));
    assert!(cause(circulant(5, &[1, 1]), BermanXu).contains("semidefinite"));
    assert!(cause(circulant(31, &[2, 1]), ProjectionWeight).contains("up to 30, not 31; try auto"));
}

#[test]
fn a_limit_is_a_result() {
    let mut monitor = Monitor::default().with_time_limit(std::time::Duration::ZERO);
    let report = orthant::separate(
        &circulant(5, &[5, 3]),
        &SeparateOptions::default(),
        &mut monitor,
    )
    .unwrap();
    assert_eq!(report.result, Separation::Limit { limit: Limit::Time });
}

#[test]
fn the_command_prints_the_cut_and_its_depth() {
    let pentagon = "[5 3 0 0 3; 3 5 3 0 0; 0 3 5 3 0; 0 0 3 5 3; 3 0 0 3 5]";
    let report = orthant(&[
        "separate", "-e", pentagon, "--method", "horn", "--json", "--trace",
    ])
    .json();
    assert_eq!(
        report["cut"][0],
        serde_json::json!(["1", "-1", "1", "1", "-1"])
    );
    assert_eq!(
        (&report["value"], &report["steps"][0]["method"]),
        (&"-5".into(), &"horn".into())
    );
    assert!((report["depth"].as_f64().unwrap() + 215_f64.sqrt().recip()).abs() < 1e-12);
    assert!(
        orthant(&["separate", "-e", pentagon])
            .stdout
            .starts_with("The matrix A is not completely positive")
    );
}

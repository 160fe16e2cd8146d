//! The yes of Dong and Anstreicher's block structures, against sums of squares, `factor` and `project`.

use fastrand::Rng;
use orthant::SeparateMethod::{self, Blocks, Colouring, Conic};
use orthant::{
    CertificateError, Claim, Cone, FactorOptions, FactorVerdict, Matrix, Monitor, ProjectOptions,
    Rational, SeparateReport, Separation, Verification,
};

use super::{checked_cut, circulant, gram, run};
use crate::command::orthant;

const FAMILIES: [SeparateMethod; 3] = [Conic, Blocks, Colouring];

fn number(text: &str) -> Rational {
    let matrix = orthant::read_matrix(format!("[{text}]")).unwrap().matrix;
    matrix.get(0, 0)
}

fn certificate(report: &SeparateReport, matrix: &Matrix) -> Result<Vec<u8>, CertificateError> {
    let mut proof = Vec::new();
    report.write_certificate(matrix, &mut proof, &mut Monitor::default())?;
    Ok(proof)
}

/// The answer. The pieces of a yes must add up, and the checker must accept an exact one.
fn checked(matrix: &Matrix, method: SeparateMethod) -> Separation {
    let report = run(matrix, method).unwrap();
    let Some(decomposition) = &report.decomposition else {
        assert!(!matches!(
            report.result,
            Separation::CompletelyPositive | Separation::NearlyCompletelyPositive
        ));
        return report.result;
    };
    let mut indices = decomposition.blocks.concat();
    indices.sort_unstable();
    assert!(indices.into_iter().eq(1..=matrix.order()));
    let mut sum = Matrix::zeros(matrix.order());
    for piece in &decomposition.pieces {
        assert!(piece.support.len() <= 4);
        for (a, i) in piece.support.iter().enumerate() {
            for (b, j) in piece.support[..=a].iter().enumerate() {
                sum.set(i - 1, j - 1, sum.get(i - 1, j - 1) + piece.matrix.get(a, b));
            }
        }
    }
    assert_eq!(sum, raised(matrix, &decomposition.excess));
    if report.result == Separation::CompletelyPositive {
        let proof = certificate(&report, matrix).unwrap();
        assert!(matches!(
            orthant::verify(&proof, Some(matrix), &mut Monitor::default()),
            Verification::Accepted {
                claim: Claim::CompletelyPositive { .. },
                ..
            }
        ));
    } else {
        assert!(decomposition.excess.is_positive() && decomposition.excess <= number("1e-6"));
        assert!(matches!(
            certificate(&report, matrix),
            Err(CertificateError::Unavailable)
        ));
    }
    report.result
}

/// The diagonal times 1 + `share`.
fn raised(matrix: &Matrix, share: &Rational) -> Matrix {
    Matrix::from_fn(matrix.order(), |i, j| {
        matrix.get(i, j) + matrix.get(i, j) * share * Rational::from(i64::from(i == j))
    })
}

/// The order, and where forms (1), (7) and (9) may have a positive entry.
fn form(method: SeparateMethod) -> (usize, fn(usize, usize) -> bool) {
    match method {
        Conic => (5, |i, j| i.min(j) < 3),
        Blocks => (8, |i, j| i.min(j) < 2 || i / 2 == j / 2),
        _ => (7, |i, j| i / 2 != j / 2),
    }
}

/// A sum of squares on random cliques of the form.
fn inside(method: SeparateMethod, terms: usize, random: &mut Rng) -> Matrix {
    let (order, is_edge) = form(method);
    let mut vectors = vec![Vec::new(); order];
    for _ in 0..terms {
        let (mut vertices, mut clique) = (Vec::from_iter(0..order), Vec::new());
        random.shuffle(&mut vertices);
        for vertex in vertices {
            let joins = clique.iter().all(|&other| is_edge(vertex, other));
            clique.extend(joins.then_some(vertex));
            vectors[vertex].push(if joins { random.i64(0..6) } else { 0 });
        }
    }
    gram(&vectors)
}

#[test]
fn sums_of_squares_of_any_rank_get_an_exact_yes() {
    let mut random = Rng::with_seed(1);
    for method in FAMILIES {
        for terms in [1, 2, 3, 4, 6, 12, 30] {
            let matrix = inside(method, terms, &mut random);
            assert_eq!(
                checked(&matrix, method),
                Separation::CompletelyPositive,
                "{method}: {matrix:?}"
            );
        }
    }
}

#[test]
fn the_answers_are_those_of_factor_and_project() {
    let mut random = Rng::with_seed(2);
    for method in FAMILIES {
        let ((order, is_edge), mut counts) = (form(method), [0, 0]);
        // Each form has this pentagon, which is semidefinite from a diagonal of 162 and completely positive from 200.
        let cycle = match method {
            Conic => [0, 3, 1, 4, 2],
            Blocks => [0, 2, 3, 1, 4],
            _ => [0, 2, 4, 1, 6],
        };
        for diagonal in [165, 170, 180, 195, 200, 210] {
            let mut matrix = inside(method, 8, &mut random);
            matrix = Matrix::from_fn(order, |i, j| matrix.get(i, j) / Rational::from(8));
            for (place, &i) in cycle.iter().enumerate() {
                let j = cycle[(place + 1) % 5];
                assert!(is_edge(i, j));
                matrix.set(i, j, matrix.get(i, j) + Rational::from(100));
                matrix.set(i, i, matrix.get(i, i) + Rational::from(diagonal));
            }
            let monitor = &mut Monitor::default();
            let verdict = orthant::factor(&matrix, &FactorOptions::default(), monitor)
                .unwrap()
                .verdict;
            let mut options = ProjectOptions::default();
            options.cone = Cone::CompletelyPositive;
            let distance = orthant::project(&matrix, &options, monitor)
                .unwrap()
                .lower_bound;
            let is_inside = checked(&matrix, method) == Separation::CompletelyPositive;
            assert_eq!(
                [
                    matches!(verdict, FactorVerdict::CompletelyPositive { .. }),
                    distance <= 0.0,
                    checked_cut(&matrix, method).is_none()
                ],
                [is_inside; 3],
                "{method}: {matrix:?}"
            );
            counts[usize::from(is_inside)] += 1;
        }
        assert!(
            counts.iter().all(|&count| count >= 2),
            "{method}: {counts:?}"
        );
    }
}

#[test]
fn the_boundary_is_proved_at_any_scale_and_nothing_beyond_it_is() {
    // On a pentagon, 2I + C is the sum of the squares on its edges, and its product with Horn's matrix is 0.
    let scales = ["1", "7/3", "1e40", "1e-30", "12345"].map(number);
    let plain = circulant(5, &[2, 1]);
    let scaled = Matrix::from_fn(5, |i, j| plain.get(i, j) * &scales[i] * &scales[j]);
    for method in FAMILIES {
        for matrix in [&plain, &scaled] {
            assert_eq!(checked(matrix, method), Separation::CompletelyPositive);
            assert!(checked_cut(&raised(matrix, &number("-1e-6")), method).is_some());
            assert_eq!(
                checked(&raised(matrix, &number("-1e-30")), method),
                Separation::NearlyCompletelyPositive
            );
        }
    }
}

#[test]
fn an_entry_below_the_threshold_of_the_graph_is_no_zero() {
    let with = |band: [i64; 2], entry: &str| {
        let mut matrix = circulant(5, &band);
        (0..5).for_each(|i| matrix.set(i, (i + 2) % 5, number(entry)));
        matrix
    };
    for method in FAMILIES {
        // A complete graph has none of the structures, and a negative entry is outside.
        for entry in ["1e-7", "-1e-7", "-1e-30"] {
            assert_eq!(
                checked(&with([3, 1], entry), method),
                Separation::NoCut,
                "{method}"
            );
        }
        let mut matrix = circulant(5, &[3, 1]);
        matrix.set(0, 2, number("1e-30"));
        assert_eq!(checked(&matrix, method), Separation::CompletelyPositive);
        // Not semidefinite, by far less than floats can see.
        let ones = Matrix::from_fn(5, |i, j| i64::from(i == j || i < 2).into());
        assert_eq!(
            checked(&raised(&ones, &number("-1e-30")), method),
            Separation::NoCut
        );
    }
}

#[test]
fn a_family_needs_its_structure_on_the_whole_matrix() {
    let heptagon = circulant(7, &[3, 1]);
    assert_eq!(checked(&heptagon, Conic), Separation::NoCut);
    let antihole = circulant(9, &[9, 0, 1, 1, 1]);
    assert_eq!(
        checked(&antihole, Colouring),
        Separation::NoCut,
        "it needs five colours"
    );
    // Only opposite vertices are apart, so a first block would have six, and a pentagon among them.
    assert_eq!(
        checked(&circulant(8, &[9, 1, 1, 1]), Blocks),
        Separation::NoCut
    );
    assert_eq!(
        checked(&circulant(8, &[9, 1, 1, 1]), Colouring),
        Separation::CompletelyPositive
    );
}

#[test]
fn a_structure_beyond_the_samples_is_decided_both_ways() {
    // I + tC on an odd cycle is completely positive up to t = 1/2, and at order 27 semidefinite up to 0.5034.
    for method in [Blocks, Colouring] {
        assert_eq!(
            checked(&circulant(27, &[2, 1]), method),
            Separation::CompletelyPositive
        );
        let (_, _, origin) = checked_cut(&circulant(27, &[1000, 502]), method).unwrap();
        assert_eq!(origin.support.len(), 27);
    }
}

#[test]
fn the_command_shows_the_pieces_and_marks_a_numerical_yes() {
    let pentagon =
        |d: &str| format!("[{d} 1 0 0 1; 1 {d} 1 0 0; 0 1 {d} 1 0; 0 0 1 {d} 1; 1 0 0 1 {d}]");
    let report = orthant(&[
        "separate",
        "-e",
        &pentagon("2"),
        "--method",
        "conic",
        "--json",
    ])
    .json();
    assert_eq!(report["status"], "completely-positive");
    assert_eq!(
        report["decomposition"]["pieces"][0],
        serde_json::json!({"support": [1, 2], "matrix": [["1", "1"], ["1", "1"]]})
    );
    let near = orthant(&[
        "separate",
        "-e",
        &pentagon("1.99999999999999999999"),
        "--method",
        "conic",
    ]);
    assert!(
        near.stdout.starts_with("Numerically,") && near.stdout.contains("multiplied by 1 + 1e-9")
    );
}

//! Semidefinite and nearly convex matrices: the routes that settle them without a search, and their two proof steps.

use fastrand::Rng;
use orthant::{
    Evidence, Matrix, Monitor, Rational, Reason, Standing, StqpOptions, Verification, stqp, verify,
};
use serde_json::{Value, json};

use crate::brute_force::{Kind, Rows, classify, exact, sample, symmetric};
use crate::certificate::fault_in;
use crate::engine::proved;

fn is_accepted(certificate: &[u8]) -> bool {
    fault_in(certificate).is_none()
}

fn proves(matrix: &Matrix, claim: Value, proof: Value) -> bool {
    let file = json!({"format": "orthant-certificate", "version": 2, "claim": claim, "matrix": matrix, "proof": proof});
    let text = file.to_string().into_bytes();
    let verification = verify(&text, None, &mut Monitor::default());
    // A second checker gets each accepted file, and a sample of the many others.
    (matches!(verification, Verification::Accepted { .. }) || text.len().is_multiple_of(16))
        && is_accepted(&text)
}

fn vectors(random: &mut Rng, count: usize, length: usize) -> Rows {
    (0..count)
        .map(|_| (0..length).map(|_| random.i64(-9..10)).collect())
        .collect()
}

fn product(left: &[i64], right: &[i64]) -> i64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn gram(vectors: &Rows) -> Matrix {
    exact(&symmetric(vectors.len(), |i, j| {
        product(&vectors[i], &vectors[j])
    }))
}

fn tiny() -> Rational {
    format!("1/1{}", "0".repeat(40)).parse().unwrap()
}

/// A matrix is semidefinite exactly if every change of signs leaves it copositive.
fn is_semidefinite(rows: &Rows) -> bool {
    (0..1_usize << rows.len()).all(|signs| {
        let sign = |i: usize| 1 - 2 * (signs >> i & 1) as i64;
        classify(&symmetric(rows.len(), |i, j| {
            rows[i][j] * sign(i) * sign(j)
        })) != Kind::Not
    })
}

#[test]
fn some_basis_closes_a_goal_exactly_if_the_matrix_is_semidefinite() {
    let (mut random, mut counts) = (Rng::with_seed(1), [0; 2]);
    for round in 0..600 {
        let order = 1 + round % 4;
        let rows = sample(&mut random, order);
        let some_basis_proves = |kind: &str| {
            (0..1_usize << order).any(|set| {
                let basis: Vec<usize> = (1..=order).filter(|i| set >> (i - 1) & 1 == 1).collect();
                proves(
                    &exact(&rows),
                    json!({"kind": kind}),
                    json!([{"semidefinite": basis}]),
                )
            })
        };
        let expected = is_semidefinite(&rows);
        assert_eq!(some_basis_proves("copositive"), expected, "{rows:?}");
        assert!(!some_basis_proves("strictly-copositive") || classify(&rows) == Kind::Strict);
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

/// Random steps that close the cases of random splits, in the checker's order.
fn random_cases(random: &mut Rng, order: usize, value: i64) -> Vec<Value> {
    let (mut cases, mut steps) = (
        vec![((1..=order).collect::<Vec<_>>(), Vec::new())],
        Vec::new(),
    );
    while let Some((open, mut inside)) = cases.pop() {
        let mut split = Vec::new();
        for &index in &open {
            if steps.len() < 2 && !inside.contains(&index) && random.u8(..3) == 0 {
                cases.push((
                    open.iter().copied().filter(|&i| i != index).collect(),
                    inside.clone(),
                ));
                inside.push(index);
                split.push(index);
            }
        }
        let is_touching = open.first() == Some(&1) && random.u8(..4) > 0;
        let equations = inside.len().saturating_sub(1) + usize::from(is_touching);
        let multipliers: Vec<Vec<String>> = (0..equations)
            .map(|_| open.iter().map(|_| random.i64(-1..4).to_string()).collect())
            .collect();
        let less: Rows = (0..open.len())
            .map(|a| (0..a).map(|_| random.i64(-3..3).max(0)).collect())
            .collect();
        let mut step = json!({"split": split, "weight": "1", "less": less, "multipliers": multipliers, "basis": open});
        if !is_touching {
            step["level"] = (value + random.i64(-1..2)).to_string().into();
        }
        steps.push(json!({"convex": step}));
    }
    steps
}

#[test]
fn random_convex_steps_prove_no_false_minimum() {
    let (mut random, mut false_claims, mut accepted) = (Rng::with_seed(2), 0, [0; 2]);
    for round in 0..30_000 {
        let order = 2 + round % 2;
        let rows = symmetric(order, |i, j| {
            random.i64(-2..3) + if i == j && i > 0 { 4 } else { 0 }
        });
        let point: Vec<&str> = (0..order).map(|i| if i == 0 { "1" } else { "0" }).collect();
        let claim = json!({"kind": "minimum", "value": rows[0][0].to_string(), "point": point});
        let is_true = classify(&symmetric(order, |i, j| rows[i][j] - rows[0][0])) != Kind::Not;
        let steps = random_cases(&mut random, order, rows[0][0]);
        if proves(&exact(&rows), claim, json!(steps)) {
            assert!(is_true, "{rows:?} {steps:?}");
            accepted[usize::from(steps.len() > 1)] += 1;
        }
        false_claims += usize::from(!is_true);
    }
    assert!(
        false_claims > 5000 && accepted.iter().all(|&count| count > 100),
        "{false_claims} {accepted:?}"
    );
}

#[test]
fn singular_gram_matrices_are_decided_on_both_sides_of_the_boundary() {
    let mut random = Rng::with_seed(3);
    // Seventy of the vectors sum to zero, so the zeros need long integers.
    let mut around = vectors(&mut random, 90, 45);
    around[0] = (0..45)
        .map(|k| -around[1..70].iter().map(|vector| vector[k]).sum::<i64>())
        .collect();
    let matrix = gram(&around);
    assert_eq!(proved(&matrix), (Kind::Boundary, Reason::Semidefinite));
    let lowered = Matrix::from_fn(90, |i, j| matrix.get(i, j) - tiny());
    assert_eq!(proved(&lowered).0, Kind::Not);

    // All these lie on one side of a hyperplane.
    let mut aside = vectors(&mut random, 90, 45);
    aside.iter_mut().for_each(|vector| vector[0] = 1);
    assert_eq!(proved(&gram(&aside)).0, Kind::Strict);
}

/// The Laplacian of a complete graph is semidefinite with the zero (1, …, 1), so one changed entry decides.
#[test]
fn a_laplacian_is_decided_by_its_last_digits() {
    let mut random = Rng::with_seed(6);
    let weights = symmetric(50, |i, j| i64::from(i != j) * random.i64(1..1 << 50));
    let laplacian = exact(&symmetric(50, |i, j| {
        i64::from(i == j) * weights[i].iter().sum::<i64>() - weights[i][j]
    }));
    for (change, expected) in [
        (1, (Kind::Strict, Reason::Squares)),
        (0, (Kind::Boundary, Reason::Semidefinite)),
        (-1, (Kind::Not, Reason::Violation)),
    ] {
        let mut matrix = laplacian.clone();
        matrix.set(7, 7, laplacian.get(7, 7) + Rational::from(change));
        assert_eq!(proved(&matrix), expected);
    }
}

#[test]
fn squares_vanish_at_several_zeros() {
    let mut random = Rng::with_seed(7);
    let mut rows = vectors(&mut random, 90, 45);
    for start in [0, 15, 30] {
        rows[start] = (0..45)
            .map(|k| {
                -rows[start + 1..start + 15]
                    .iter()
                    .map(|row| row[k])
                    .sum::<i64>()
            })
            .collect();
    }
    let matrix = exact(&symmetric(90, |i, j| {
        let is_tight = i == j || (i < 45 && i / 15 == j / 15);
        product(&rows[i], &rows[j]) + i64::from(!is_tight) * random.i64(0..500)
    }));
    assert_eq!(proved(&matrix), (Kind::Boundary, Reason::Squares));
}

#[test]
fn classify_places_large_matrices_in_the_semidefinite_cone_exactly() {
    let place = |matrix: &Matrix| {
        let report =
            orthant::classify(matrix, &Default::default(), &mut Monitor::default()).unwrap();
        match &report.cones[1].evidence {
            Evidence::Squares { rank, .. } if report.cones[1].standing == Standing::Inside => {
                Some(*rank)
            }
            Evidence::Witness { witness, .. } if matrix.form(witness).is_negative() => None,
            other => panic!("{other:?}"),
        }
    };
    // The first columns are those of a multiple of the identity, which fixes the rank. No entry is negative.
    let mut rows = vectors(&mut Rng::with_seed(4), 160, 20);
    rows.iter_mut()
        .flatten()
        .for_each(|entry| *entry = entry.abs());
    (0..20).for_each(|i| rows[i] = (0..20).map(|k| i64::from(k == i)).collect());
    let matrix = gram(&rows);
    assert_eq!(place(&matrix), Some(20));
    for (change, expected) in [(tiny(), Some(21)), (-tiny(), None)] {
        let mut changed = matrix.clone();
        changed.set(99, 99, matrix.get(99, 99) + change);
        assert_eq!(place(&changed), expected);
    }
    let hilbert = Matrix::from_fn(40, |i, j| {
        Rational::ONE / Rational::from((i + j + 1) as i64)
    });
    assert_eq!(place(&hilbert), Some(40));
}

/// The optimum's certificate, which the checker has accepted.
fn optimum(matrix: &Matrix, maximize: bool) -> Value {
    let mut options = StqpOptions::default();
    options.maximize = maximize;
    let (monitor, mut bytes) = (&mut Monitor::default(), Vec::new());
    let report = stqp(matrix, &options, monitor).unwrap();
    report
        .write_certificate(matrix, &mut bytes, monitor)
        .unwrap();
    assert!(is_accepted(&bytes));
    serde_json::from_slice(&bytes).unwrap()
}

/// A sum of squares less `negative` other squares.
fn indefinite(random: &mut Rng, order: usize, negative: usize) -> Matrix {
    let (up, down) = (
        vectors(random, order, 2 * order),
        vectors(random, order, negative),
    );
    exact(&symmetric(order, |i, j| {
        product(&up[i], &up[j]) - product(&down[i], &down[j])
    }))
}

#[test]
fn convex_and_nearly_convex_programs_are_proved_by_one_step() {
    let mut random = Rng::with_seed(5);
    let mut low_rank = vectors(&mut random, 50, 10);
    low_rank.iter_mut().for_each(|vector| vector[0] += 10);
    for matrix in [
        indefinite(&mut random, 50, 0),
        gram(&low_rank),
        indefinite(&mut random, 50, 20),
    ] {
        let least = optimum(&matrix, false);
        assert!(least["proof"][0]["convex"].is_object() && least["proof"][1].is_null());
        let greatest = optimum(&Matrix::from_fn(50, |i, j| -matrix.get(i, j)), true);
        assert_eq!(greatest["claim"]["point"], least["claim"]["point"]);
    }
}

#[test]
fn a_gap_in_the_relaxation_is_closed_by_branching() {
    // Only about one such matrix in 200 leaves a gap.
    let matrix = indefinite(&mut Rng::with_seed(62), 60, 45);
    let file = optimum(&matrix, false);
    assert!(file["proof"][1]["convex"].is_object());
    let steps = file["proof"].as_array().unwrap();
    assert!(!proves(
        &matrix,
        file["claim"].clone(),
        json!(steps[..steps.len() - 1])
    ));
}

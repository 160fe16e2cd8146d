//! Copositivity over a cone that is given by inequalities.

use orthant::{CheckConeOptions, Matrix, Monitor, Rational, Verdict, check, check_cone};
use serde_json::json;

use crate::command::orthant;

fn over(matrix: &Matrix, rows: &[Vec<i64>]) -> Verdict {
    let mut options = CheckConeOptions::default();
    let exact = |row: &Vec<i64>| row.iter().map(|&entry| Rational::from(entry)).collect();
    options.inequalities = rows.iter().map(exact).collect();
    let verdict = check_cone(matrix, &options, &mut Monitor::default())
        .unwrap()
        .verdict;
    if let Verdict::CopositiveBoundary { witness } | Verdict::NotCopositive { witness, .. } =
        &verdict
    {
        let height = |row: &Vec<Rational>| {
            row.iter()
                .zip(witness)
                .map(|(h, x)| h * x)
                .sum::<Rational>()
        };
        assert!(
            options
                .inequalities
                .iter()
                .all(|row| !height(row).is_negative())
        );
        assert!(!witness.iter().all(Rational::is_zero) && !matrix.form(witness).is_positive());
        let is_zero = matches!(verdict, Verdict::CopositiveBoundary { .. });
        assert_eq!(matrix.form(witness).is_zero(), is_zero);
    }
    verdict
}

/// 0 for a no, 1 for the boundary, and 2 for a strict yes.
fn rank(verdict: &Verdict) -> u8 {
    match verdict {
        Verdict::NotCopositive { .. } => 0,
        Verdict::CopositiveBoundary { .. } => 1,
        Verdict::StrictlyCopositive => 2,
        other => panic!("{other:?}"),
    }
}

/// With some variables free, the cone is a union of orthants. A shear turns it, and a sum of two rows adds nothing.
#[test]
fn a_turned_cone_with_lines_agrees_with_its_orthants() {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(12), [0; 3]);
    for _ in 0..400 {
        let order = random.usize(2..=4);
        let signed = random.usize(1..=order);
        let entry = |i, j| {
            if i == j {
                random.i64(1..=3)
            } else {
                random.i64(-1..=2)
            }
            .into()
        };
        let matrix = Matrix::from_fn(order, entry);
        let on_orthant = |flips: usize| {
            let sign = |i: usize| Rational::from(1 - 2 * (flips << signed >> i & 1) as i64);
            let flipped = Matrix::from_fn(order, |i, j| matrix.get(i, j) * sign(i) * sign(j));
            rank(
                &check(&flipped, &Default::default(), &mut Monitor::default())
                    .unwrap()
                    .verdict,
            )
        };
        let wanted = (0..1 << (order - signed)).map(on_orthant).min().unwrap();
        let row = |i: usize| {
            (0..order)
                .map(|j| {
                    if j > i {
                        random.i64(-2..=2)
                    } else {
                        (i == j).into()
                    }
                })
                .collect()
        };
        let shear: Vec<Vec<i64>> = (0..order).map(row).collect();
        let turned = Matrix::from_fn(order, |i, j| {
            let pairs = (0..order * order).map(|k| (k / order, k % order));
            pairs
                .map(|(p, q)| matrix.get(p, q) * Rational::from(shear[p][i] * shear[q][j]))
                .sum()
        });
        let mut rows = vec![
            (0..order)
                .map(|j| shear[0][j] + shear[signed - 1][j])
                .collect(),
        ];
        rows.extend_from_slice(&shear[..signed]);
        assert_eq!(
            rank(&over(&turned, &rows)),
            wanted,
            "{turned:?} on {rows:?}"
        );
        seen[usize::from(wanted)] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 20), "{seen:?}");
}

#[test]
fn a_half_space_of_high_order_needs_no_search_over_its_lines() {
    let identity = Matrix::from_fn(30, |i, j| i64::from(i == j).into());
    assert_eq!(over(&identity, &[vec![1; 30]]), Verdict::StrictlyCopositive);
}

#[test]
fn the_command_lists_the_generators() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("inequalities.txt");
    let run = |rows: &str, more: &[&str]| {
        std::fs::write(&file, rows).unwrap();
        let start = [
            "check-cone",
            "-e",
            "[-4 0; 0 1]",
            "--inequalities",
            file.to_str().unwrap(),
        ];
        orthant(&[&start, more].concat())
    };
    let report = run("-2 1\n2 1", &["--json"]).json();
    assert_eq!(report["verdict"], "copositive-boundary");
    assert_eq!(report["generators"], json!([["-1", "2"], ["1", "2"]]));
    assert!(run("1 0\n0 1\n-1 -1", &[]).stdout.contains("Only x = 0"));
    assert!(
        run("1 2 3", &[])
            .stderr
            .contains("inequality 1 has 3 entries")
    );
    assert_eq!(run("1 2", &["--generators", "-"]).status, 2);
}

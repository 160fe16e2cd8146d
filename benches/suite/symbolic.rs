//! Matrices with cosines and parameters, from their text to the answer, on one thread.

use std::time::{Duration, Instant};

use orthant::{
    ConditionsOptions, Monitor, Scanner, SymbolicMatrix, Symbols, check_symbolic, conditions,
    read_symbolic,
};

const TIME_LIMIT: Duration = Duration::from_secs(10);
const SCANNED_ROWS: usize = 200_000;

fn text(order: usize, mut entry: impl FnMut(usize, usize) -> String) -> String {
    let lower: Vec<Vec<_>> = (0..order)
        .map(|i| (0..=i).map(|j| entry(i, j)).collect())
        .collect();
    let row = |i: usize| {
        (0..order)
            .map(|j| lower[i.max(j)][i.min(j)].as_str())
            .collect::<Vec<_>>()
            .join(", ")
    };
    format!("[{}]", (0..order).map(row).collect::<Vec<_>>().join("; "))
}

fn read(text: &str) -> SymbolicMatrix {
    read_symbolic(text, &Symbols::default()).unwrap().matrix
}

fn time(name: &str, work: impl FnOnce(&mut Monitor)) {
    let start = Instant::now();
    work(&mut Monitor::default().with_time_limit(TIME_LIMIT));
    println!("{name:<58}{:>10.1} ms", start.elapsed().as_secs_f64() * 1e3);
}

pub fn run() {
    for (angles, parts) in [
        ([1, 1, 1, 1, 1], 6),
        ([1, 1, 1, 1, 1], 7),
        ([7, 11, 13, 9, 4], 60),
    ] {
        let hildebrand = text(5, |i, j| match (i - j, if i - j < 3 { j } else { i }) {
            (0, _) => "1".into(),
            (1 | 4, k) => format!("-cos({}*pi/{parts})", angles[k]),
            (_, k) => format!("cos({}*pi/{parts})", angles[k] + angles[(k + 1) % 5]),
        });
        time(
            &format!("Hildebrand's matrix, angles in units of π/{parts}"),
            |monitor| drop(check_symbolic(&read(&hildebrand), monitor)),
        );
    }
    let solve = |name: &str, text: String| {
        time(name, |monitor| {
            let report = conditions(&read(&text), &ConditionsOptions::default(), monitor);
            if report.unwrap().limit.is_some() {
                print!("unfinished: ");
            }
        });
    };
    for order in 4..=6 {
        solve(
            &format!("conditions for a general matrix of order {order}"),
            text(order, |i, j| format!("a{}{}", j + 1, i + 1)),
        );
    }
    let mut random = fastrand::Rng::with_seed(1);
    solve(
        "range of A + tI, order 50",
        text(50, |i, j| {
            if i == j {
                "t".into()
            } else {
                random.i32(-9..=9).to_string()
            }
        }),
    );
    solve(
        "range of A − tE, order 50",
        text(50, |i, j| {
            format!("{}-t", if i == j { 20 } else { random.i32(-9..=20) })
        }),
    );
    solve(
        "range of A + tB, order 50",
        text(50, |i, j| {
            format!(
                "{}+({})*t",
                if i == j { 60 } else { random.i32(-9..=30) },
                random.i32(-9..=9)
            )
        }),
    );
    solve(
        "range of a path, order 50",
        text(50, |i, j| ["t", "-1", "0"][(i - j).min(2)].into()),
    );

    let model = read("lH*h^4 + lS*s^4 + lX*x^4 + lHS*h^2*s^2 + lHX*h^2*x^2 + lSX*s^2*x^2");
    let scanner = Scanner::new(model, &mut ["lH,lS,lX,lHS,lHX,lSX"].iter()).unwrap();
    let mut row = |_| {
        [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]
            .map(|shift| (random.f64() * 2.0 - shift).to_string())
            .join(",")
    };
    let rows: Vec<_> = (0..SCANNED_ROWS).map(&mut row).collect();
    time(
        &format!("scan of {SCANNED_ROWS} rows of a 3×3 model"),
        |monitor| {
            assert!(rows.iter().all(|row| {
                scanner
                    .row(row, monitor)
                    .is_some_and(|row| row.verdict.is_ok())
            }));
        },
    );
}

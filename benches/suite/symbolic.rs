//! Matrices with cosines and parameters, from their text to the answer, on one thread.

use std::time::{Duration, Instant};

use fastrand::Rng;
use orthant::{
    ConditionsOptions, Monitor, ParseOptions, Request, Scanner, SymbolicMatrix, Symbols, Verdict,
    check_symbolic, conditions, read_matrix, read_symbolic,
};

const RUNS: usize = 3;
/// The random families of each kind.
const FAMILIES: usize = 5;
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

/// The least of a few runs. `work` says whether it got its answer.
fn seconds(mut work: impl FnMut(&mut Monitor) -> bool) -> f64 {
    let run = |_| {
        let start = Instant::now();
        assert!(
            work(&mut Monitor::default().with_time_limit(TIME_LIMIT)),
            "there is no answer"
        );
        start.elapsed().as_secs_f64()
    };
    (0..RUNS).map(run).fold(f64::INFINITY, f64::min)
}

fn show(name: &str, seconds: f64) {
    println!("{name:<58}{:>10.1} ms", seconds * 1e3);
}

fn solving(text: &str) -> f64 {
    seconds(|monitor| {
        let report = conditions(&read(text), &ConditionsOptions::default(), monitor);
        report.unwrap().limit.is_none()
    })
}

pub fn run() {
    let mut random = fastrand::Rng::with_seed(1);
    hildebrand();
    for order in 4..=6 {
        let general = text(order, |i, j| format!("a{}{}", j + 1, i + 1));
        show(
            &format!("conditions for a general matrix of order {order}"),
            solving(&general),
        );
    }
    ranges(&mut random);
    scan(&mut random);
    rational(&mut random);
}

fn hildebrand() {
    for (angles, parts) in [
        ([1, 1, 1, 1, 1], 6),
        ([1, 1, 1, 1, 1], 7),
        ([7, 11, 13, 9, 4], 60),
    ] {
        let matrix = text(5, |i, j| match (i - j, if i - j < 3 { j } else { i }) {
            (0, _) => "1".into(),
            (1 | 4, k) => format!("-cos({}*pi/{parts})", angles[k]),
            (_, k) => format!("cos({}*pi/{parts})", angles[k] + angles[(k + 1) % 5]),
        });
        let deciding = seconds(|monitor| {
            let verdict = check_symbolic(&read(&matrix), monitor)
                .unwrap()
                .report
                .verdict;
            matches!(verdict, Verdict::CopositiveBoundary { .. })
        });
        show(
            &format!("Hildebrand's matrix, angles in units of π/{parts}"),
            deciding,
        );
    }
}

fn ranges(random: &mut Rng) {
    type Entry = fn(&mut Rng, bool) -> String;
    let families: [(&str, Entry); 4] = [
        ("A + tI", |random, is_diagonal| {
            if is_diagonal {
                "t".into()
            } else {
                random.i32(-9..=9).to_string()
            }
        }),
        ("A − tE", |random, is_diagonal| {
            format!("{}-t", if is_diagonal { 20 } else { random.i32(-9..=20) })
        }),
        ("A + tB, mostly positive A", |random, is_diagonal| {
            format!(
                "{}+({})*t",
                if is_diagonal { 60 } else { random.i32(-9..=30) },
                random.i32(-9..=9)
            )
        }),
        ("A + tB", |random, is_diagonal| {
            format!(
                "{}+({})*t",
                if is_diagonal { 90 } else { random.i32(-9..=9) },
                random.i32(-9..=9)
            )
        }),
    ];
    for (name, entry) in families {
        let times = (0..FAMILIES).map(|_| solving(&text(50, |i, j| entry(random, i == j))));
        show(
            &format!("range of {name}, order 50, slowest of {FAMILIES}"),
            times.fold(0.0, f64::max),
        );
    }
    let path = text(50, |i, j| ["t", "-1", "0"][(i - j).min(2)].into());
    show("range of a path, order 50", solving(&path));
}

fn scan(random: &mut Rng) {
    let model = read("lH*h^4 + lS*s^4 + lX*x^4 + lHS*h^2*s^2 + lHX*h^2*x^2 + lSX*s^2*x^2");
    let scanner = Scanner::new(model, &mut ["lH,lS,lX,lHS,lHX,lSX"].iter()).unwrap();
    let row = |_| {
        [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]
            .map(|shift| (random.f64() * 2.0 - shift).to_string())
            .join(",")
    };
    let rows: Vec<_> = (0..SCANNED_ROWS).map(row).collect();
    let scanning = seconds(|monitor| {
        rows.iter().all(|row| {
            scanner
                .row(row, monitor)
                .is_some_and(|row| row.verdict.is_ok())
        })
    });
    show(
        &format!("scan of {SCANNED_ROWS} rows of a 3×3 model"),
        scanning,
    );
}

/// The job `parse` takes formulas too, and `read_matrix` only numbers.
fn rational(random: &mut Rng) {
    let request = Request::Parse(ParseOptions::default());
    for (order, count) in [(5, 20_000), (500, 2)] {
        let matrix = text(order, |_, _| random.i32(-999..=999).to_string());
        // In turns, so that both meet the same noise.
        let (mut plain, mut job) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..RUNS {
            plain = plain.min(seconds(|_| {
                (0..count).all(|_| read_matrix(&matrix).is_ok())
            }));
            job = job.min(seconds(|monitor| {
                (0..count).all(|_| orthant::run(&request, matrix.as_bytes(), None, monitor).is_ok())
            }));
        }
        let name = format!("rational order {order}: a job's reading over read_matrix");
        println!("{name:<58}{:>10.2}", job / plain);
    }
}

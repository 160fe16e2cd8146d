//! A verdict for each row of a table.

use orthant::{Monitor, RowVerdict, Scanner};

use crate::brute_force::{Kind, classify, symmetric};
use crate::command::{orthant, scratch};
use crate::formulas::read;
use crate::real_entries::text;

/// Small tenths put many rows on the boundary, where floats alone would err.
#[test]
fn rows_agree_with_enumeration() {
    let mut random = fastrand::Rng::with_seed(15);
    for order in 2..=4 {
        let places: Vec<_> = (0..order)
            .flat_map(|i| (0..=i).map(move |j| (i, j)))
            .collect();
        let heading = places
            .iter()
            .map(|(i, j)| format!("a{i}{j}"))
            .collect::<Vec<_>>()
            .join(",");
        let scanner = Scanner::new(
            read(&text(order, |i, j| format!("a{i}{j}"))),
            &mut [heading].iter(),
        )
        .unwrap();
        for _ in 0..600 {
            let rows = symmetric(order, |i, j| {
                if i == j {
                    random.i64(0..7)
                } else {
                    random.i64(-3..3)
                }
            });
            let line = places
                .iter()
                .map(|&(i, j)| (rows[i][j] as f64 / 10.0).to_string())
                .collect::<Vec<_>>()
                .join(",");
            let expected = match classify(&rows) {
                Kind::Strict => RowVerdict::StrictlyCopositive,
                Kind::Boundary => RowVerdict::CopositiveBoundary,
                Kind::Not => RowVerdict::NotCopositive,
            };
            assert_eq!(
                scanner.row(&line, &mut Monitor::default()).unwrap().verdict,
                Ok(expected),
                "{line}"
            );
        }
    }
}

#[test]
fn tables_are_read_as_people_save_them() {
    let path = scratch("scan").join("table");
    let wide: Vec<u8> = "\u{feff}a\tb\r\n4\t-2\r\n0,5\t-1\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for table in [
        &b"a,b\n4,-2\n0.5,-1"[..],
        b"\xef\xbb\xbf,note,b,a\r\n0,\"x, y\",-2,4.0\r\n1,,-1,5e-1\r\n\r\n",
        b"Scan of 2026\na;b\n4;-2\n0,5;-1\n",
        b"# a b\n4.000e+00  -2.000e+00\n# more\n5.000e-01  -1.000e+00\n",
        b"\"a\" \"b\"\n\"1\" 4 -2\n\"2\" 1/2 -1\n",
        b"| a | b |\n|---|---|\n| 4 | -2 |\n| sqrt(1/2) | -1 |\n",
        b"     a  b\n0  4.0 -2\n1  0.5 -1\n",
        b"```\na,b\n4,-2\n0.5,-1\n```\n",
        b"a,b\r4,-2\r0.5,-1\r",
        &wide,
    ] {
        std::fs::write(&path, table).unwrap();
        let run = orthant(&[
            "check",
            "-e",
            "[a b; b c]",
            "--set",
            "c=1",
            "--scan",
            path.to_str().unwrap(),
        ]);
        let last: Vec<_> = run
            .stdout
            .lines()
            .filter_map(|line| line.rsplit(',').next())
            .collect();
        assert_eq!(
            last,
            ["verdict", "copositive-boundary", "not-copositive"],
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_bad_row_does_not_stop_the_rest() {
    let path = scratch("bad-rows").join("table.csv");
    std::fs::write(&path, "a,b\n1,nan\n0,1\n1\n1,2026-01-02\n1,\n1,0\n").unwrap();
    let scan = |matrix| {
        orthant(&[
            "check",
            "-e",
            matrix,
            "--json",
            "--scan",
            path.to_str().unwrap(),
        ])
    };
    let run = scan("[1/a b; b 1]");
    let records: Vec<serde_json::Value> = run
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert!(
        run.status == 2
            && records.len() == 6
            && records[..5]
                .iter()
                .all(|record| record["error"].is_string())
    );
    assert!(records[5]["verdict"] == "strictly-copositive" && records[5]["line"] == 7);
    assert!(scan("[a c; c b]").stderr.contains("no column for c"));
}

//! Seeded properties of the readers and writers.

use orthant::{Format, Matrix, Rational, read_matrix, write_matrix};

use crate::paste::{REFUSALS, SAMPLES};

const FORMATS: [Format; 13] = {
    use Format::{
        Compact, Csv, Form, Json, Julia, Latex, Markdown, Mathematica, Matlab, MatrixMarket, Numpy,
        Plain, R,
    };
    [
        Plain,
        Csv,
        Matlab,
        Numpy,
        Latex,
        Mathematica,
        Julia,
        R,
        Markdown,
        Json,
        MatrixMarket,
        Compact,
        Form,
    ]
};

fn digits(random: &mut fastrand::Rng, most: usize) -> String {
    (0..random.usize(1..=most))
        .map(|_| random.digit(10))
        .collect()
}

fn random_matrix(random: &mut fastrand::Rng) -> Matrix {
    let kind = random.usize(..4);
    Matrix::from_fn(random.usize(1..=6), |_, _| {
        let text = match kind {
            0 => random.i32(-1..4).to_string(),
            1 => format!("{}/{}", random.i32(-20..20), random.u32(1..13)),
            2 => format!("{}/1000", random.i32(-3000..3000)),
            _ => format!("-{}/1{}", digits(random, 45), digits(random, 45)),
        };
        text.parse().unwrap()
    })
}

#[test]
fn every_format_reads_back() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1_500 {
        let matrix = random_matrix(&mut random);
        for format in FORMATS {
            let text = write_matrix(&matrix, format);
            assert_eq!(
                read_matrix(&text).map(|reading| reading.matrix).as_ref(),
                Ok(&matrix),
                "{text}"
            );
        }
    }
}

#[test]
fn a_first_entry_of_a_thousand_digits_does_not_hide_the_separator() {
    let long = format!("7{}/11", "0".repeat(1_000));
    let matrix = crate::paste::matrix(&format!("{long} {long}; {long} 7"));
    for format in FORMATS {
        assert_eq!(
            read_matrix(write_matrix(&matrix, format)).map(|reading| reading.matrix),
            Ok(matrix.clone())
        );
    }
}

#[test]
fn csv_has_only_what_a_spreadsheet_takes_for_numbers() {
    let matrix = crate::paste::matrix("-1/3 -1/8; -1/8 7/3");
    assert_eq!(
        write_matrix(&matrix, Format::Csv),
        "\"-0 1/3\",-0.125\n-0.125,\"2 1/3\""
    );
}

/// The expected value is built digit by digit, across the sizes at which the reader leaves machine words.
#[test]
fn decimals_are_exact() {
    let mut random = fastrand::Rng::with_seed(2);
    let ten = Rational::from(10);
    for _ in 0..20_000 {
        let (whole, fraction, exponent) = (
            digits(&mut random, 12),
            digits(&mut random, 12),
            random.i32(-22..22),
        );
        let append =
            |value: Rational, digit: u8| value * &ten + Rational::from(i64::from(digit - b'0'));
        let mantissa = whole
            .bytes()
            .chain(fraction.bytes())
            .fold(Rational::ZERO, append);
        let shift = exponent - fraction.len() as i32;
        let expected = (0..shift.abs()).fold(-mantissa, |value, _| {
            if shift < 0 {
                value / &ten
            } else {
                value * &ten
            }
        });
        let text = format!("-{whole}.{fraction}e{exponent}");
        for text in [format!("[{text}]"), format!("\"{text}\""), text] {
            assert_eq!(
                read_matrix(&text).unwrap().matrix.get(0, 0),
                expected,
                "{text}"
            );
        }
    }
}

#[test]
fn a_matrix_keeps_its_quadratic_form() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2_000 {
        let order = random.usize(1..=5);
        let rows: Vec<Vec<i64>> = (0..order)
            .map(|_| (0..order).map(|_| random.i64(-2..4)).collect())
            .collect();
        let expected = Matrix::from_fn(order, |i, j| {
            Rational::from(rows[i][j] + rows[j][i]) / Rational::from(2)
        });
        let separator = [" ", ",", ";", "\t", " | "][random.usize(..5)];
        let line = |row: &Vec<i64>| {
            row.iter()
                .map(i64::to_string)
                .collect::<Vec<_>>()
                .join(separator)
        };
        let plain = rows.iter().map(line).collect::<Vec<_>>().join("\n");
        for text in [format!("Title\n{plain}"), format!("{rows:?}"), plain] {
            assert_eq!(
                read_matrix(&text).map(|reading| reading.matrix).as_ref(),
                Ok(&expected),
                "{text}"
            );
        }
    }
}

/// Drops, repeats, replaces or splices in a few bytes.
pub fn mutate(bytes: &mut Vec<u8>, donor: &[u8], random: &mut fastrand::Rng) {
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = bytes.len().min(start + random.usize(..4));
        let from = random.usize(..=donor.len());
        let piece = match random.usize(..8) {
            0 => vec![random.u8(..)],
            1 | 2 => Vec::new(),
            3 => bytes[start..end].repeat(3),
            4 => {
                bytes.truncate(start);
                continue;
            }
            _ => donor[from..donor.len().min(from + random.usize(1..12))].to_vec(),
        };
        bytes.splice(start..end, piece);
    }
}

#[test]
fn damaged_text_never_panics_and_errors_point_into_it() {
    let mut random = fastrand::Rng::with_seed(4);
    let texts: Vec<_> = SAMPLES
        .iter()
        .map(|sample| sample.0)
        .chain(REFUSALS.iter().map(|refusal| refusal.0))
        .collect();
    for _ in 0..100_000 {
        let mut bytes = texts[random.usize(..texts.len())].as_bytes().to_vec();
        mutate(
            &mut bytes,
            texts[random.usize(..texts.len())].as_bytes(),
            &mut random,
        );
        let shown = || String::from_utf8_lossy(&bytes).into_owned();
        match std::panic::catch_unwind(|| read_matrix(&bytes))
            .unwrap_or_else(|_| panic!("{:?}", shown()))
        {
            Ok(reading) => assert!(reading.matrix.order() > 0, "{:?}", shown()),
            Err(error) => {
                let is_inside = |place: orthant::Place| {
                    place
                        .line_in(&bytes)
                        .is_some_and(|line| place.column <= line.chars().count() + 1)
                };
                assert!(
                    error.place().is_none_or(is_inside),
                    "{:?}: {error}",
                    shown()
                );
            }
        }
    }
}

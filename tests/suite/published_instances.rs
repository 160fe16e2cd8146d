//! The four standard quadratic programs of Bomze and de Klerk, as Bundfuss and Dür print them.

use orthant::{Matrix, Rational, read_matrix};

pub fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// Q1 to Q4, each with its minimum on the simplex.
pub fn instances() -> [(Matrix, Rational); 4] {
    let pattern = |rows: &str| {
        let digits = |row: &str| {
            row.bytes()
                .map(|digit| i64::from(digit - b'0'))
                .collect::<Vec<_>>()
        };
        Matrix::from_rows(&rows.split_whitespace().map(digits).collect::<Vec<_>>()).unwrap()
    };
    let read = |text: &str| read_matrix(text.as_bytes()).unwrap().matrix;
    let icosahedron = "100000111111 010011001111 001101010111 001110101011 010110110101 011001111001
                       100111100110 101011011010 110101011100 111010101100 111100110010 111111000001";
    let genetics = "-14 -15 -16 0 0
                    -15 -14 -12.5 -22.5 -15
                    -16 -12.5 -10 -26.5 -16
                    0 -22.5 -26.5 0 0
                    0 -15 -16 0 -14";
    let portfolio = "0.9044 0.1054 0.5140 0.3322 0
                     0.1054 0.8715 0.7385 0.5866 0.9751
                     0.5140 0.7385 0.6936 0.5368 0.8086
                     0.3322 0.5866 0.5368 0.5633 0.7478
                     0 0.9751 0.8086 0.7478 1.2932";
    [
        (pattern("10110 01011 10101 11010 01101"), number("1/2")),
        (pattern(icosahedron), number("1/3")),
        (read(genetics), number("-49/3")),
        // 0.483933: the least value among the stationary points of all 31 faces.
        (read(portfolio), number("17856312811/36898317500")),
    ]
}

//! An independent test of copositivity for small integer matrices, and seeded matrices that are full of ties.

use fastrand::Rng;
use orthant::{Matrix, Verdict};

pub type Rows = Vec<Vec<i64>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Not,
    Boundary,
    Strict,
}

/// The kind that an exact verdict states. Its witness is checked on the way.
pub fn kind_of(matrix: &Matrix, verdict: &Verdict) -> Kind {
    let (kind, witness) = match verdict {
        Verdict::StrictlyCopositive => return Kind::Strict,
        Verdict::CopositiveBoundary { witness } => (Kind::Boundary, witness),
        Verdict::NotCopositive { witness, value } => {
            assert_eq!(*value, matrix.form(witness));
            (Kind::Not, witness)
        }
        other => panic!("{other:?} for {matrix:?}"),
    };
    assert!(
        witness.iter().all(|x| !x.is_negative()) && witness.iter().any(|x| x.is_positive()),
        "{matrix:?}"
    );
    let value = matrix.form(witness);
    assert!(
        if kind == Kind::Not {
            value.is_negative()
        } else {
            value.is_zero()
        },
        "{matrix:?}"
    );
    kind
}

/// The sign of the minimum on the simplex. A minimizer with the fewest nonzero entries is the only solution of
/// Ax = λ1, Σx = 1 on its support, and its value is λ. So it is enough to solve that system on every support.
pub fn classify(rows: &Rows) -> Kind {
    let order = rows.len();
    let kind_on = |set: usize| {
        let support: Vec<usize> = (0..order).filter(|i| set >> i & 1 == 1).collect();
        let size = support.len();
        let mut system = [[0_i128; 14]; 13];
        for (a, &i) in support.iter().enumerate() {
            support
                .iter()
                .enumerate()
                .for_each(|(b, &j)| system[a][b] = rows[i][j].into());
            (system[a][size], system[size][a]) = (-1, 1);
        }
        system[size][size + 1] = 1;
        let mut previous = 1;
        for column in 0..=size {
            let pivot = (column..=size).find(|&row| system[row][column] != 0)?;
            system.swap(column, pivot);
            let top = system[column];
            for row in (0..=size).filter(|&row| row != column) {
                for k in column + 1..size + 2 {
                    system[row][k] =
                        (top[column] * system[row][k] - system[row][column] * top[k]) / previous;
                }
            }
            previous = top[column];
        }
        let sign = |row: usize| system[row][size + 1].signum() * previous.signum();
        (0..size)
            .all(|row| sign(row) > 0)
            .then(|| [Kind::Not, Kind::Boundary, Kind::Strict][(sign(size) + 1) as usize])
    };
    (1..1 << order).filter_map(kind_on).min().unwrap()
}

pub fn symmetric(order: usize, mut entry: impl FnMut(usize, usize) -> i64) -> Rows {
    let lower: Rows = (0..order)
        .map(|i| (0..=i).map(|j| entry(i, j)).collect())
        .collect();
    (0..order)
        .map(|i| (0..order).map(|j| lower[i.max(j)][i.min(j)]).collect())
        .collect()
}

pub fn exact(rows: &Rows) -> Matrix {
    Matrix::from_rows(rows).unwrap()
}

/// The circulant with first row (1, −1, 1, 0, …, 0, 1, −1): Horn's matrix for order 5, Hoffman and Pereira's for 7.
pub fn cyclic(order: usize) -> Rows {
    symmetric(order, |i, j| {
        [1, -1, 1, 0][(i - j).min(order - (i - j)).min(3)]
    })
}

/// A matrix near the boundary of the cone, often with zero diagonal entries or repeated rows.
pub fn sample(random: &mut Rng, order: usize) -> Rows {
    let mut rows = match random.u8(..6) {
        0 => symmetric(order, |i, j| {
            if i == j {
                random.i64(0..4)
            } else {
                random.i64(-1..3)
            }
        }),
        1 => symmetric(order, |i, j| {
            if i == j {
                random.i64(3..7)
            } else {
                random.i64(-3..5)
            }
        }),
        2 => {
            let level = random.i64(1..5);
            symmetric(
                order,
                |i, j| if i == j || random.bool() { level } else { -1 },
            )
        }
        3 if order >= 5 => cyclic(order),
        kind => {
            let rank = random.usize(1..=order);
            let vectors: Rows = (0..order)
                .map(|_| (0..rank).map(|_| random.i64(-2..3)).collect())
                .collect();
            let product = |i: usize, j: usize| {
                vectors[i]
                    .iter()
                    .zip(&vectors[j])
                    .map(|(a, b)| a * b)
                    .sum::<i64>()
            };
            symmetric(order, |i, j| {
                product(i, j)
                    + if kind == 4 && i != j {
                        random.i64(-2..4).max(0)
                    } else {
                        0
                    }
            })
        }
    };
    for _ in 0..random.u8(..3) {
        let (i, j) = (random.usize(..order), random.usize(..order));
        if random.u8(..3) == 0 {
            let copy = |k: usize| if k == i { j } else { k };
            rows = symmetric(order, |a, b| rows[copy(a)][copy(b)]);
        } else {
            rows[i][j] += random.i64(-1..2);
            rows[j][i] = rows[i][j];
        }
    }
    rows
}

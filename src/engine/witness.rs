//! Exact vectors that show a matrix not to be strictly copositive, made as simple as possible.

use dashu_int::IBig;

use super::scaled::Wide;
use super::stop::Stop;
use crate::base::exact::rounding::primitive;
use crate::{Matrix, Rational};

/// A float sum above this share of the sum of its terms' sizes is taken as positive. That can only pass over a witness.
const SUM_ERROR: f64 = 1e-14;

fn support(x: &[Rational]) -> Vec<usize> {
    (0..x.len()).filter(|&i| !x[i].is_zero()).collect()
}

/// The vector of length `order` that has `entries` at `indices`, and zeros elsewhere.
pub(crate) fn padded(
    order: usize,
    indices: &[usize],
    entries: impl IntoIterator<Item = Rational>,
) -> Vec<Rational> {
    let mut x = vec![Rational::ZERO; order];
    indices
        .iter()
        .zip(entries)
        .for_each(|(&i, entry)| x[i] = entry);
    x
}

/// The violating vector on a pair with a_ij < −√(a_ii a_jj) and a_ii > 0.
pub(super) fn of_pair(matrix: &Matrix, i: usize, j: usize) -> Vec<Rational> {
    padded(
        matrix.order(),
        &[i, j],
        [-matrix.get(i, j), matrix.get(i, i)],
    )
}

/// For a nonzero u ≥ 0 with uᵀAu ≤ 0: returns u if it is a zero with Au ≥ 0, and else stops with a violation.
pub(super) fn require_zero(matrix: &Matrix, u: Vec<Rational>) -> Result<Vec<Rational>, Stop> {
    let mut u = primitive(&u);
    let value = matrix.form(&u);
    if value.is_negative() {
        return Err(Stop::Violation(u));
    }
    assert!(value.is_zero(), "a crash is better than a false zero");
    let support = support(&u);
    let slope = |k: usize| {
        support
            .iter()
            .map(|&j| matrix.get(k, j) * &u[j])
            .sum::<Rational>()
    };
    let Some((k, slope)) = (0..u.len())
        .map(|k| (k, slope(k)))
        .find(|(_, slope)| slope.is_negative())
    else {
        return Ok(u);
    };
    // Along e_k the form changes by 2t·slope + t²·a_kk.
    let diagonal = matrix.get(k, k);
    u[k] += if diagonal.is_positive() {
        -slope / diagonal
    } else {
        Rational::ONE
    };
    Err(Stop::Violation(u))
}

/// A violating vector of integers, as small as rounding the violating `x` can make them.
pub(super) fn simplify(matrix: &Matrix, x: &[Rational]) -> Vec<Rational> {
    let exact = primitive(x);
    let support = support(&exact);
    let sizes: Vec<Wide> = support
        .iter()
        .map(|&i| Wide::from_rational(&exact[i]))
        .collect();
    let Some(largest) = (0..support.len()).max_by_key(|&a| &exact[support[a]]) else {
        return exact;
    };
    let ratios: Vec<Wide> = sizes.iter().map(|size| size.over(sizes[largest])).collect();
    let bits = sizes[largest].magnitude().unwrap_or(0);

    let floats: Vec<Vec<f64>> = support
        .iter()
        .map(|&i| support.iter().map(|&j| matrix.approximate(i, j)).collect())
        .collect();
    let surely_positive = |rounded: &[IBig]| {
        let y: Vec<f64> = rounded.iter().map(|entry| entry.to_f64().value()).collect();
        let terms = floats
            .iter()
            .zip(&y)
            .flat_map(|(row, &left)| row.iter().zip(&y).map(move |(a, right)| left * a * right));
        let (value, size) = terms.fold((0.0, 0.0), |(value, size), term| {
            (value + term, size + term.abs())
        });
        value > SUM_ERROR * size
    };
    // The largest entry runs through 1 to 128, and then through ever sparser powers of two.
    let small = (1..=128_u32)
        .filter(|top| i64::from(top.ilog2()) < bits)
        .map(|top| (f64::from(top), 0));
    let shifts = std::iter::successors(Some(8), |shift| Some(shift + 1 + shift / 16));
    for (top, shift) in small.chain(
        shifts
            .take_while(|&shift| shift + 1 < bits)
            .map(|shift| (1.0, shift)),
    ) {
        let rounded: Vec<IBig> = match shift {
            0..48 => ratios
                .iter()
                .map(|ratio| ratio.rounded(top, shift))
                .collect(),
            _ => support
                .iter()
                .map(|&i| exact[i].numerator() >> (bits - shift) as usize)
                .collect(),
        };
        if surely_positive(&rounded) {
            continue;
        }
        let y = padded(
            x.len(),
            &support,
            rounded.into_iter().map(Rational::integer),
        );
        if matrix.form(&y).is_negative() {
            return primitive(&y);
        }
    }
    exact
}

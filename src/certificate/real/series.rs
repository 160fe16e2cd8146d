//! π, exp, log and cos by their power series. Each series is cut off where the rest is at most its last term.

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;

use super::ball::Ball;

/// Bits that absorb the roundings of a series.
const GUARD_BITS: usize = 32;
/// Rounding alone keeps a term at a few units, so one of this size ends a series.
const LAST_TERM: u8 = 16;

/// Reducing an argument by this many bits costs about as much as it saves in terms.
fn reduction(bits: usize) -> usize {
    bits.isqrt() / 2 + 1
}

/// Sums `weigh(k, tₖ)` from k = 0, where t₀ is `first` and tₖ is `next(k, tₖ₋₁)`. The true tₖ must at least halve at each
/// step, and `weigh` must not enlarge them.
fn sum(
    first: Ball,
    next: impl Fn(usize, &Ball) -> Ball,
    weigh: impl Fn(usize, &Ball) -> Ball,
) -> Ball {
    let (mut total, mut term) = (weigh(0, &first), first);
    for k in 1.. {
        if term.size() <= IBig::from(LAST_TERM) {
            break;
        }
        term = next(k, &term);
        total = total.plus(&weigh(k, &term));
    }
    total.widened(&term.size())
}

/// Machin's formula, π = 16 arctan(1/5) − 4 arctan(1/239).
pub(super) fn pi(bits: usize) -> Ball {
    let arctangent = |inverse: usize| {
        let first = Ball::one(bits + GUARD_BITS).divided(inverse);
        sum(
            first,
            |_, term| term.divided(inverse * inverse).scaled(-1),
            |k, term| term.divided(2 * k + 1),
        )
    };
    arctangent(5)
        .scaled(16)
        .minus(&arctangent(239).scaled(4))
        .with_bits(bits)
}

/// `x` in finer units, halved until it is small, and the number of halvings.
fn reduced(x: &IBig, bits: usize) -> (Ball, usize) {
    let halvings = x.abs().bit_len().saturating_sub(bits) + reduction(bits);
    let fine = Ball::point(x.clone(), bits).with_bits(bits + 2 * halvings + GUARD_BITS);
    (fine.halved(halvings), halvings)
}

/// The argument counts units of 2^−`bits`, here and below.
pub(super) fn exp(x: &IBig, bits: usize) -> Ball {
    if x >> bits < -IBig::from(bits) {
        return Ball::between(IBig::ZERO, IBig::ONE, bits);
    }
    let (small, halvings) = reduced(x, bits);
    let series = sum(
        Ball::one(small.bits),
        |k, term| term.times(&small).divided(k),
        |_, term| term.clone(),
    );
    (0..halvings)
        .fold(series, |value, _| value.times(&value))
        .with_bits(bits)
}

pub(super) fn cos(x: &IBig, bits: usize) -> Ball {
    let (small, halvings) = reduced(x, bits);
    let (one, factor) = (Ball::one(small.bits), small.times(&small).scaled(-1));
    let series = sum(
        one.clone(),
        |k, term| term.times(&factor).divided(2 * k * (2 * k - 1)),
        |_, term| term.clone(),
    );
    (0..halvings)
        .fold(series, |value, _| value.times(&value).scaled(2).minus(&one))
        .with_bits(bits)
}

/// For a positive argument. Square roots bring it near to 1.
pub(super) fn log(x: &IBig, bits: usize) -> Ball {
    let fine = bits + reduction(bits) + 2 * GUARD_BITS;
    let (one, mut near, mut roots) = (
        Ball::one(fine),
        Ball::point(x.clone(), bits).with_bits(fine),
        0,
    );
    while near.minus(&one).size().bit_len() + reduction(bits) > fine {
        (near, roots) = (near.square_root(), roots + 1);
    }
    let rest = near.minus(&one);
    let factor = rest.scaled(-1);
    let series = sum(
        rest,
        |_, term| term.times(&factor),
        |k, term| term.divided(k + 1),
    );
    series.scaled(IBig::ONE << roots).with_bits(bits)
}

//! The inner product of two vectors.

use std::iter::Sum;
use std::ops::Mul;

/// Σ leftᵢ · rightᵢ, as far as the shorter vector goes.
pub(crate) fn dot<'a, T: Sum>(left: &'a [T], right: &'a [T]) -> T
where
    &'a T: Mul<Output = T>,
{
    left.iter()
        .zip(right)
        .map(|(left, right)| left * right)
        .sum()
}

//! The proofs that are one calculation: a witness, a factorization, and the inner product with a cut.

use super::document::{Block, Document};
use super::identity::{Level, Term, times_listed};
use super::notation::{monomial, number, terms, vector};
use crate::base::exact::{dot, outer_sum, triangle};
use crate::{Limit, Matrix, Monitor, Rational, Theorem};

/// Up to this many nonzero entries, a witness is multiplied out term by term.
const MOST_SPELLED_OUT: usize = 4;

/// A factor of a product of numbers.
fn factor(value: &Rational) -> String {
    if value.is_negative() {
        format!("·({})", number(value))
    } else {
        format!("·{}", number(value))
    }
}

/// The left side as the sum of the products of these pairs, then as the sum of their values, then as its total.
fn products(left: String, pairs: &[(Rational, String, Rational)]) -> Block {
    let values = || {
        pairs
            .iter()
            .map(|(first, _, second)| first * second)
            .filter(|value| !value.is_zero())
    };
    let mut sums = vec![terms(
        pairs
            .iter()
            .filter(|(.., second)| !second.is_zero())
            .map(|(first, written, _)| (first.clone(), written.clone())),
    )];
    if (2..=MOST_SPELLED_OUT.pow(2)).contains(&values().count()) {
        sums.push(terms(values().map(|value| (value, String::new()))));
    }
    sums.push(vec![number(&values().sum())]);
    Block::equation(left, &sums)
}

/// Computes the value of the form at `x`.
pub(super) fn evaluate(name: char, matrix: &Matrix, x: &[Rational], document: &mut Document) {
    let support: Vec<usize> = (0..x.len()).filter(|&i| !x[i].is_zero()).collect();
    if support.len() <= MOST_SPELLED_OUT {
        let term = |(a, b): (usize, usize)| {
            let (i, j) = (support[b], support[a]);
            (
                matrix.get(i, j) * times_listed(i, j),
                factor(&x[i]) + &factor(&x[j]),
                &x[i] * &x[j],
            )
        };
        document.say(format!("At $x = {}$, the terms of the form are", vector(x)));
        return document.show(products(
            format!("xᵀ{name}x"),
            &triangle(support.len()).map(term).collect::<Vec<_>>(),
        ));
    }
    let image: Vec<Rational> = (0..x.len()).map(|i| dot(&matrix.row(i), x)).collect();
    document.say(format!(
        "At $x = {}$ we have ${name}x = {}$, and so",
        vector(x),
        vector(&image)
    ));
    let term = |&i: &usize| (x[i].clone(), factor(&image[i]), image[i].clone());
    document.show(products(
        format!("xᵀ{name}x"),
        &support.iter().map(term).collect::<Vec<_>>(),
    ));
}

/// A matrix that the proof brings in. If it is too wide for the page, its form stands for it.
pub(super) fn define(name: char, matrix: &Matrix) -> Block {
    Block::matrix(name, matrix).unwrap_or_else(|| {
        let monomials = Level::Zero
            .polynomial(matrix)
            .into_iter()
            .map(|(variables, coefficient)| (coefficient, monomial(&variables)));
        Block::equation(format!("xᵀ{name}x"), &[terms(monomials)])
    })
}

pub(super) fn separate(matrix: &Matrix, cut: &Matrix, document: &mut Document) {
    document.say("A copositive $K$ has $⟨K, vvᵀ⟩ = vᵀKv ≥ 0$ for each $v ≥ 0$, and so $⟨K, A⟩ ≥ 0$ for each completely positive $A$. Take");
    document.show(define('K', cut));
    document
        .say("Summing over the lower triangle, with each entry of $K$ off the diagonal doubled,");
    let term = |(i, j): (usize, usize)| {
        (
            cut.get(i, j) * times_listed(i, j),
            factor(&matrix.get(i, j)),
            matrix.get(i, j),
        )
    };
    document.show(products(
        "⟨K, A⟩".into(),
        &triangle(matrix.order()).map(term).collect::<Vec<_>>(),
    ));
    document.say("That is negative. It remains to show that $K$ is copositive.");
}

pub(super) fn factorize(
    matrix: &Matrix,
    (weights, factors): (&[Rational], &[Vec<Rational>]),
    theorems: &[Theorem],
    document: &mut Document,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    let sum = outer_sum(matrix.order(), weights.iter().zip(factors), monitor)?;
    let rest = Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) - sum.get(i, j));
    let squares = weights
        .iter()
        .zip(factors)
        .filter_map(|(weight, factor)| Term::new(None, weight, factor));
    let squares: Vec<_> = squares.map(|square| square.written()).collect();
    let hypotheses = theorems
        .iter()
        .map(Theorem::to_string)
        .collect::<Vec<_>>()
        .join(", or ");
    let by_theorem = |name: char| {
        format!(
            "Each connected block of ${name}$ is zero, or {hypotheses}. So ${name}$ is completely positive."
        )
    };
    if squares.is_empty() && !theorems.is_empty() {
        document.say(by_theorem('A'));
        return Ok(());
    }
    let remainder = (!theorems.is_empty()).then(|| (Rational::ONE, "xᵀRx".into()));
    document.say("Expanding shows that");
    document.show(Block::equation(
        "xᵀAx".into(),
        &[terms(squares.into_iter().chain(remainder))],
    ));
    document.say("Each square $w(vᵀx)²$ here has $w > 0$ and $v ≥ 0$, and its matrix is $wvvᵀ$.");
    if !theorems.is_empty() {
        document.show(define('R', &rest));
        document.say(by_theorem('R'));
    }
    Ok(())
}

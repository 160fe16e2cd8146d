//! Monomials x^α, and what each contributes to (Σxᵢ)ʳ xᵀAx.
//!
//! With d = |α| = r + 2, the coefficient of x^α is the multinomial number of α times ⟨G_α, A⟩, where
//! G_α = (ααᵀ − diag α) / (d(d − 1)) (Bomze and de Klerk, "Solving standard quadratic optimization problems
//! via linear, semidefinite and copositive programming"). The entries of G_α sum to 1.

use dashu_int::UBig;

/// The pairs (index, positive exponent), by ascending index.
pub(super) type Monomial = Vec<(usize, usize)>;

/// How many monomials of this degree there are. A float, because it may be astronomical.
pub(super) fn count(order: usize, degree: usize) -> f64 {
    binomial((order + degree).saturating_sub(1), degree)
}

pub(super) fn binomial(n: usize, k: usize) -> f64 {
    if k > n {
        0.0
    } else {
        (0..k.min(n - k))
            .fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64)
            .round()
    }
}

/// Visits the monomials of one degree whose exponents are at most `cap`, until `visit` fails.
pub(super) fn for_each<E>(
    order: usize,
    degree: usize,
    cap: usize,
    visit: &mut impl FnMut(&Monomial) -> Result<(), E>,
) -> Result<(), E> {
    extend(&mut Vec::new(), order, degree, cap, visit)
}

fn extend<E>(
    start: &mut Monomial,
    order: usize,
    missing: usize,
    cap: usize,
    visit: &mut impl FnMut(&Monomial) -> Result<(), E>,
) -> Result<(), E> {
    if missing == 0 {
        return visit(start);
    }
    for index in start.last().map_or(0, |last| last.0 + 1)..order {
        let least = if index + 1 == order { missing } else { 1 };
        for exponent in (least..=missing.min(cap)).rev() {
            start.push((index, exponent));
            extend(start, order, missing - exponent, cap, visit)?;
            start.pop();
        }
    }
    Ok(())
}

pub(super) fn list(order: usize, degree: usize, cap: usize) -> Vec<Monomial> {
    let mut all = Vec::new();
    let Ok(()) = for_each::<std::convert::Infallible>(order, degree, cap, &mut |monomial| {
        all.push(monomial.clone());
        Ok(())
    });
    all
}

pub(super) fn product(factors: [&Monomial; 3]) -> Monomial {
    let mut pairs: Monomial = factors.into_iter().flatten().copied().collect();
    pairs.sort_unstable();
    pairs
        .chunk_by(|a, b| a.0 == b.0)
        .map(|run| (run[0].0, run.iter().map(|pair| pair.1).sum()))
        .collect()
}

pub(super) fn exponents(monomial: &Monomial, order: usize) -> Vec<usize> {
    let mut exponents = vec![0; order];
    monomial
        .iter()
        .for_each(|&(index, exponent)| exponents[index] = exponent);
    exponents
}

/// The coefficient of the monomial in (Σxᵢ)^degree.
pub(super) fn multinomial(monomial: &Monomial) -> UBig {
    let places = monomial.iter().flat_map(|&(_, exponent)| 1..=exponent);
    places
        .zip(1usize..)
        .fold(UBig::ONE, |product, (place, total)| product * total / place)
}

/// The triples (i, j, w) with j ≤ i for which d(d − 1) ⟨G_α, A⟩ = Σ w Aᵢⱼ.
pub(super) fn pairs(monomial: &Monomial) -> impl Iterator<Item = (usize, usize, usize)> {
    monomial.iter().enumerate().flat_map(|(place, &(i, own))| {
        let mixed = monomial[..place]
            .iter()
            .map(move |&(j, other)| (i, j, 2 * own * other));
        mixed.chain((own > 1).then_some((i, i, own * (own - 1))))
    })
}

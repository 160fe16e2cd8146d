//! Multiples of a linear form vᵀx, for a matrix to which any amount of vvᵀ may be added.
//!
//! Let p be the polynomial of degree r + 1 whose symmetric tensor has the entries w. Its slices are vectors, and for
//! each of them M (vᵀx)² − (vᵀx)(wᵀx) + (wᵀx)²/(4M) is a square. So adding M vvᵀ does as well as adding (vᵀx) p to the
//! level's polynomial, at a loss of max w²/(4M) times E. In the dual cone, the tensor then annihilates v.

use std::collections::HashMap;

use super::monomials::{self, Monomial, count, multinomial};
use super::{Level, Squares};
use crate::Rational;

/// A polynomial of the level's degree: the index of each monomial, with its coefficient over its multinomial number.
pub(crate) type Polynomial = Vec<(usize, Rational)>;

/// The polynomials p that multiply vᵀx.
#[derive(Clone, Copy)]
pub(crate) enum Cofactors {
    /// All that the cone's squares make up for.
    All,
    /// Only (Σxᵢ)ʳ wᵀx. They are fewer, and leave the solver more to do.
    Linear,
}

impl Level {
    fn cofactor_degree(&self, cofactors: Cofactors) -> usize {
        match (cofactors, self.hierarchy.squares()) {
            (Cofactors::All, Squares::Quadratic | Squares::AnyDegree) => self.degree - 1,
            _ => 1,
        }
    }

    pub(crate) fn count_multiples(&self, cofactors: Cofactors) -> f64 {
        count(self.order, self.cofactor_degree(cofactors))
    }

    /// (vᵀx) p, for each p whose tensor has one entry 1. The cone must hold the semidefinite one.
    pub(crate) fn multiples(&self, v: &[Rational], cofactors: Cofactors) -> Vec<Polynomial> {
        let degree = self.cofactor_degree(cofactors);
        let index: HashMap<&Monomial, usize> = self.monomials.iter().zip(0..).collect();
        let rests = monomials::list(self.order, self.degree - 1 - degree, usize::MAX);
        let multiple = |own: &Monomial| {
            let mut terms = Vec::new();
            for (i, entry) in v.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
                for rest in &rests {
                    let product = monomials::product([own, rest, &vec![(i, 1)]]);
                    let ways = multinomial(own) * multinomial(rest);
                    terms.push((
                        index[&product],
                        Rational::ratio(ways, multinomial(&product)) * entry,
                    ));
                }
            }
            terms
        };
        (monomials::list(self.order, degree, usize::MAX)
            .iter()
            .map(multiple))
        .collect()
    }
}

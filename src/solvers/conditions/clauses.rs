//! Necessary and sufficient conditions on any number of parameters, with one clause for each set of indices.
//!
//! A matrix whose proper principal submatrices are copositive is not copositive exactly if its determinant is negative
//! and its adjugate nonnegative: R. W. Cottle, G. J. Habetler and C. E. Lemke, "On classes of copositive matrices",
//! Linear Algebra and its Applications 3 (1970). One column x of the adjugate is enough. Ax is then the determinant
//! times a unit vector, and a copositive matrix has no x ≥ 0 with Ax ≤ 0 and Ax ≠ 0.
//!
//! Orders 2 and 3 get the forms with roots that the literature uses: K. P. Hadeler, "On copositive matrices", Linear
//! Algebra and its Applications 49 (1983).

use std::collections::{BTreeMap, BTreeSet};

use dashu_base::UnsignedAbs;

use super::formula::{Comparison, Formula};
use super::minors::{Minors, Set, Stop, members};
use super::roots::square_part;
use crate::base::exact::triangle;
use crate::base::polynomial::Polynomial;
use crate::base::symbolic::{Expression, Function, Need};
use crate::certificate::real::sign;
use crate::solvers::real;
use crate::{Monitor, Rational};

/// The most terms in all conditions together. A general matrix of order 7 has about 30,000.
const MAX_TERMS: usize = 100_000;

pub(super) fn copositive(
    minors: Minors,
    strict: bool,
    monitor: &mut Monitor,
) -> Result<Formula, Stop> {
    let mut clauses = Clauses::new(minors, strict)?;
    for index in 0..clauses.minors.matrix.order() {
        clauses.assert(clauses.minors.entry(index, index).clone(), strict)?;
    }
    for set in clauses
        .minors
        .connected_sets(|entry| !clauses.is_known(entry, false), true)?
    {
        if clauses.list.contains(&Formula::FALSE) {
            break;
        }
        clauses.add_set(set, monitor)?;
    }
    Ok(Formula::all(clauses.list))
}

/// No entry and no principal minor is negative. Up to order 4, that is complete positivity.
pub(super) fn doubly_nonnegative(minors: Minors, monitor: &mut Monitor) -> Result<Formula, Stop> {
    let mut clauses = Clauses::new(minors, false)?;
    for (row, column) in triangle(clauses.minors.matrix.order()) {
        clauses.assert(clauses.minors.entry(row, column).clone(), false)?;
    }
    for set in clauses
        .minors
        .connected_sets(|entry| entry.length() > 0, false)?
    {
        let minor = clauses.minors.minor(set, set, monitor)?;
        clauses.assert(Polynomial::clone(&minor), false)?;
    }
    Ok(Formula::all(clauses.list))
}

struct Clauses<'m> {
    minors: Minors<'m>,
    strict: bool,
    list: Vec<Formula>,
    /// The primitive polynomials that the clauses so far make nonnegative, and whether they make them positive.
    facts: BTreeSet<(Polynomial, bool)>,
    terms: usize,
}

impl<'m> Clauses<'m> {
    /// The first clauses say that every entry has a value.
    fn new(minors: Minors<'m>, strict: bool) -> Result<Self, Stop> {
        let matrix = minors.matrix;
        let mut clauses = Self {
            minors,
            strict,
            list: Vec::new(),
            facts: BTreeSet::new(),
            terms: 0,
        };
        for requirement in &matrix.domain {
            let operand = clauses
                .minors
                .atoms
                .expand(&requirement.operand)
                .map_err(Stop::TooHard)?;
            match requirement.need {
                Need::NonZero if clauses.is_known(&operand, true) => {}
                Need::NonZero => clauses
                    .list
                    .push(clauses.written(&operand.primitive().1, Comparison::NotEqual)),
                need => clauses.assert(operand, need == Need::Positive)?,
            }
        }
        Ok(clauses)
    }

    fn add_set(&mut self, set: Set, monitor: &mut Monitor) -> Result<(), Stop> {
        let indices: Vec<usize> = members(set).collect();
        let block = self.minors.matrix.principal(&indices);
        if indices.len() > 1 && !block.values.iter().any(Expression::has_name) {
            self.list
                .extend((!real::holds(&block, self.strict, monitor)?).then_some(Formula::FALSE));
            return Ok(());
        }
        let is_not_positive = |(a, b): (usize, usize)| {
            a == b
                || self.is_known(
                    &self.minors.entry(indices[a], indices[b]).clone().negated(),
                    false,
                )
        };
        match indices[..] {
            [_] => Ok(()),
            [i, j] => {
                let pair = self.pair(i, j)?;
                self.assert(pair, self.strict)
            }
            // Without a positive entry off the diagonal, copositive is semidefinite.
            _ if triangle(indices.len()).all(is_not_positive) => {
                let determinant = self.minors.minor(set, set, monitor)?;
                self.assert(Polynomial::clone(&determinant), self.strict)
            }
            [i, j, k] => {
                let triple = self.triple(i, j, k)?;
                self.assert(triple, self.strict)
            }
            _ => self.add_adjugate(set, monitor),
        }
    }

    /// āᵢⱼ = aᵢⱼ + √(aᵢᵢaⱼⱼ).
    fn pair(&mut self, i: usize, j: usize) -> Result<Polynomial, Stop> {
        let mut pair = self.root([i, j].map(|index| self.minors.entry(index, index).clone()))?;
        pair.add(self.minors.entry(i, j).clone());
        Ok(pair)
    }

    /// √(a₁₁a₂₂a₃₃) + a₁₂√a₃₃ + a₁₃√a₂₂ + a₂₃√a₁₁ + √(2ā₁₂ā₁₃ā₂₃).
    fn triple(&mut self, i: usize, j: usize, k: usize) -> Result<Polynomial, Stop> {
        let mut sum = self.root([i, j, k].map(|index| self.minors.entry(index, index).clone()))?;
        for (row, column, other) in [(i, j, k), (i, k, j), (j, k, i)] {
            let (entry, root) = (
                self.minors.entry(row, column).clone(),
                self.root([self.minors.entry(other, other).clone()])?,
            );
            sum.add(self.minors.multiply(&entry, &root)?);
        }
        let pairs = [
            Rational::from(2).into(),
            self.pair(i, j)?,
            self.pair(i, k)?,
            self.pair(j, k)?,
        ];
        sum.add(self.root(pairs)?);
        Ok(sum)
    }

    /// The root of a product whose factors are not negative, with the squares taken out.
    fn root<const COUNT: usize>(
        &mut self,
        factors: [Polynomial; COUNT],
    ) -> Result<Polynomial, Stop> {
        let (mut number, mut outside, mut inside) = (
            Rational::ONE,
            Polynomial::from(Rational::ONE),
            BTreeSet::new(),
        );
        for factor in factors {
            let (content, primitive) = factor.primitive();
            number *= content;
            if let Some(twin) = inside.take(&primitive) {
                outside = self.minors.multiply(&outside, &twin)?;
            } else if primitive.as_number().is_none() {
                inside.insert(primitive);
            }
        }
        if number.is_zero() {
            return Ok(Polynomial::default());
        }
        let (whole, rest) = square_part(number.numerator().unsigned_abs() * number.denominator());
        outside = self.minors.multiply(
            &outside,
            &Rational::ratio(whole, number.denominator().clone()).into(),
        )?;
        let radicand = inside
            .iter()
            .map(|factor| self.minors.atoms.formula(factor))
            .fold(Rational::integer(rest).into(), Expression::times);
        let root = self
            .minors
            .atoms
            .expand(&radicand.square_root())
            .map_err(Stop::TooHard)?;
        self.minors.multiply(&outside, &root)
    }

    /// The determinant is not negative, or an entry in the shortest column of the adjugate is.
    fn add_adjugate(&mut self, set: Set, monitor: &mut Monitor) -> Result<(), Stop> {
        let mut columns = Vec::new();
        for (b, j) in members(set).enumerate() {
            let mut negatives = BTreeSet::new();
            for (a, i) in members(set).enumerate() {
                let minor =
                    Polynomial::clone(&*self.minors.minor(set ^ 1 << i, set ^ 1 << j, monitor)?);
                negatives.insert(
                    if (a + b) % 2 == 0 {
                        minor.negated()
                    } else {
                        minor
                    }
                    .primitive()
                    .1,
                );
            }
            negatives.retain(|entry| self.settled(entry, !self.strict) != Some(false));
            if negatives
                .iter()
                .any(|entry| self.is_known(entry, !self.strict))
            {
                return Ok(());
            }
            columns.push((
                negatives.iter().map(Polynomial::length).sum::<usize>(),
                negatives,
            ));
        }
        let determinant = self.minors.minor(set, set, monitor)?;
        let mut alternatives = vec![self.comparison(&determinant, self.strict)?];
        for entry in columns.into_iter().min().unwrap_or_default().1 {
            alternatives.push(self.comparison(&entry, !self.strict)?);
        }
        self.list.push(Formula::any(alternatives));
        Ok(())
    }

    fn assert(&mut self, polynomial: Polynomial, strictly: bool) -> Result<(), Stop> {
        let clause = self.comparison(&polynomial, strictly)?;
        self.list.push(clause);
        let primitive = polynomial.primitive().1;
        self.facts
            .extend([(primitive.clone(), false), (primitive, strictly)]);
        Ok(())
    }

    /// Says that the polynomial is positive, or else not negative.
    fn comparison(&mut self, polynomial: &Polynomial, strictly: bool) -> Result<Formula, Stop> {
        let polynomial = polynomial
            .without_factors(|atom| self.is_atom_known(atom, true))
            .primitive()
            .1;
        if let Some(holds) = self.settled(&polynomial, strictly) {
            return Ok(if holds { Formula::TRUE } else { Formula::FALSE });
        }
        self.terms += polynomial.length();
        if self.terms > MAX_TERMS {
            return Err(Stop::TooHard(format!(
                "the conditions have more than {MAX_TERMS} terms, which is the limit"
            )));
        }
        Ok(self.written(
            &polynomial,
            if strictly {
                Comparison::Greater
            } else {
                Comparison::AtLeast
            },
        ))
    }

    /// A lone term has its number on the right, and most terms are positive.
    fn written(&self, polynomial: &Polynomial, comparison: Comparison) -> Formula {
        let terms = || {
            polynomial
                .terms()
                .filter(|(monomial, _)| !monomial.is_empty())
        };
        if let [(monomial, coefficient)] = terms().take(2).collect::<Vec<_>>()[..] {
            let mut lone = Polynomial::default();
            lone.add_term(monomial.into(), Rational::ONE);
            let comparison = if coefficient.is_negative() {
                comparison.reversed()
            } else {
                comparison
            };
            return Formula::Compare(
                self.minors.atoms.formula(&lone),
                comparison,
                (-&polynomial.constant / coefficient).into(),
            );
        }
        if 2 * terms()
            .filter(|(_, coefficient)| coefficient.is_negative())
            .count()
            > polynomial.length() + 1
            || polynomial.terms().all(|term| term.1.is_negative())
        {
            return Formula::Compare(
                self.grouped(&polynomial.clone().negated()),
                comparison.reversed(),
                0.into(),
            );
        }
        Formula::Compare(self.grouped(polynomial), comparison, 0.into())
    }

    /// Three or more terms with one coefficient share it, as in 2(ab + bc − ac).
    fn grouped(&self, polynomial: &Polynomial) -> Expression {
        let mut groups = BTreeMap::<Rational, Polynomial>::new();
        for (monomial, coefficient) in polynomial.terms() {
            let size = coefficient.abs();
            groups
                .entry(size.clone())
                .or_default()
                .add_term(monomial.into(), coefficient / size);
        }
        groups.retain(|size, group| {
            *size != Rational::ONE && group.length() > 2 && group.length() < polynomial.length()
        });
        let mut rest = Polynomial::default();
        for (monomial, coefficient) in polynomial
            .terms()
            .filter(|term| !groups.contains_key(&term.1.abs()))
        {
            rest.add_term(monomial.into(), coefficient.clone());
        }
        let atoms = &self.minors.atoms;
        groups
            .into_iter()
            .fold(atoms.formula(&rest), |sum, (size, group)| {
                let is_negative = group.terms().all(|term| term.1.is_negative());
                match is_negative {
                    true => sum.minus(atoms.formula(&group.negated()).times(size.into())),
                    false => sum.plus(atoms.formula(&group).times(size.into())),
                }
            })
    }

    fn settled(&self, polynomial: &Polynomial, strictly: bool) -> Option<bool> {
        if self.is_known(polynomial, strictly) {
            return Some(true);
        }
        self.is_known(&polynomial.clone().negated(), !strictly)
            .then_some(false)
    }

    /// Do the clauses so far make it positive, or else not negative?
    fn is_known(&self, polynomial: &Polynomial, strictly: bool) -> bool {
        let atoms = self.minors.atoms.all();
        if polynomial.terms().all(|(monomial, _)| {
            monomial
                .iter()
                .all(|&atom| !atoms[atom as usize].has_name())
        }) {
            return sign(&self.minors.atoms.formula(polynomial))
                .is_some_and(|sign| sign.is_gt() || sign.is_eq() && !strictly);
        }
        let is_term_known = |(monomial, coefficient): (&[u32], &Rational), strictly: bool| {
            let is_run_known = |run: &[u32]| {
                !strictly && run.len().is_multiple_of(2) || self.is_atom_known(run[0], strictly)
            };
            coefficient.is_positive()
                && monomial
                    .chunk_by(|left, right| left == right)
                    .all(is_run_known)
        };
        let by_terms = polynomial.terms().all(|term| is_term_known(term, false))
            && (!strictly || polynomial.terms().any(|term| is_term_known(term, true)));
        by_terms || self.facts.contains(&(polynomial.primitive().1, strictly))
    }

    fn is_atom_known(&self, atom: u32, strictly: bool) -> bool {
        let by_kind = match &self.minors.atoms.all()[atom as usize] {
            constant if !constant.has_name() => sign(constant).is_some_and(|sign| sign.is_gt()),
            Expression::Call(Function::Exp, _) => true,
            Expression::Call(Function::Abs, _) => !strictly,
            Expression::Power(_, exponent) => !strictly && exponent.is_positive(),
            _ => false,
        };
        by_kind || self.facts.contains(&(Polynomial::variable(atom), strictly))
    }
}

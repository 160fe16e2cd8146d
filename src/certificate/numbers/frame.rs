//! The exact questions about S and T. Each tries the enclosure first.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use dashu_base::{BitTest, DivEuclid};
use dashu_int::IBig;

use super::ball::{BITS, Ball, scaled};
use super::enclosure::{Enclosure, HEADROOM};
use super::memory::{Memory, Reservation};
use super::pairs::Pairs;
use super::tableau::{Primitive, Tableau};
use crate::base::exact::integers::{bytes, check_bytes};
use crate::base::exact::{position, triangle};
use crate::{Limit, Matrix, Monitor, Rational};

/// The matrix W of the steps `eliminate` and `definite` counts in units of 2⁻⁶⁰.
pub(crate) const FIXED_BITS: usize = 60;

/// Where the exact numbers come from.
enum Origin<'a> {
    /// S is the principal submatrix on these rows, and T has none.
    Matrix(Arc<(Cow<'a, Matrix>, Reservation<'a>)>, Vec<usize>),
    /// S is the frame's tableau, and T has no rows.
    Tableau,
    /// They follow from a parent's, by this pivot, on these of its slots.
    Branch(Arc<Frame<'a>>, usize, Vec<usize>),
}

/// S and T on some slots, which count from 0. The rows of T are in the order of the pivots.
pub(crate) struct Frame<'a> {
    origin: Origin<'a>,
    size: usize,
    tableau: OnceLock<Tableau<'a>>,
    /// Each row of T up to a positive factor, with the tableau's scale on each column.
    lifts: OnceLock<Vec<Primitive<'a>>>,
    /// There is one in a search.
    enclosure: Option<Enclosure<'a>>,
    pub(crate) memory: &'a Memory,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(matrix: Cow<'a, Matrix>, memory: &'a Memory) -> Result<Self, Limit> {
        let size = matrix.order();
        let (mut longest, mut nonzero, mut total) = (0, 0_usize, 0);
        for (i, j) in triangle(size) {
            nonzero += usize::from(matrix.sign(i, j).is_ne());
            if matrix.small(i, j).is_none() {
                let entry = matrix.get(i, j);
                (longest, total) = (
                    entry.denominator().bit_len().max(longest),
                    total + length(&entry),
                );
            }
        }
        // One pivot can spread the longest denominator over every entry.
        check_bytes(nonzero.saturating_mul(longest / 8))?;
        let owned = matches!(matrix, Cow::Owned(_))
            .then(|| total + position(size, 0) * size_of::<[i64; 2]>());
        let held = Arc::new((matrix, memory.reserve(owned.unwrap_or(0))?));
        Ok(Self::from(
            Origin::Matrix(held, (0..size).collect()),
            size,
            memory,
        ))
    }

    /// The frame of the matrix with these entries.
    pub(crate) fn from_fn(
        size: usize,
        memory: &'a Memory,
        monitor: &mut Monitor,
        mut entry: impl FnMut(usize, usize, &mut Monitor) -> Result<Rational, Limit>,
    ) -> Result<Self, Limit> {
        let (mut matrix, mut growing) = (Matrix::zeros(size), memory.reserve(0)?);
        for (i, j) in triangle(size) {
            let entry = entry(i, j, monitor)?;
            if growing.grow(length(&entry))? {
                monitor.poll()?;
            }
            matrix.set(i, j, entry);
        }
        drop(growing);
        Self::new(Cow::Owned(matrix), memory)
    }

    fn from(origin: Origin<'a>, size: usize, memory: &'a Memory) -> Self {
        let (tableau, lifts) = Default::default();
        Self {
            origin,
            size,
            tableau,
            lifts,
            enclosure: None,
            memory,
        }
    }

    fn from_tableau(tableau: Tableau<'a>, memory: &'a Memory) -> Self {
        let size = tableau.scales.len();
        Self {
            tableau: tableau.into(),
            ..Self::from(Origin::Tableau, size, memory)
        }
    }

    /// S on `slots`, with no chosen index.
    pub(crate) fn restricted(&self, slots: &[usize], monitor: &mut Monitor) -> Result<Self, Limit> {
        if let Origin::Matrix(held, rows) = &self.origin {
            let rows = slots.iter().map(|&slot| rows[slot]).collect();
            return Ok(Self::from(
                Origin::Matrix(held.clone(), rows),
                slots.len(),
                self.memory,
            ));
        }
        Ok(Self::from_tableau(
            self.tableau(monitor)?.restricted(slots, monitor)?,
            self.memory,
        ))
    }

    /// The Schur complement of a positive pivot on `slots`, with no chosen index.
    pub(crate) fn freed(
        &self,
        pivot: usize,
        slots: &[usize],
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        Ok(Self::from_tableau(
            self.tableau(monitor)?.pivoted(pivot, slots, monitor)?,
            self.memory,
        ))
    }

    /// S and T on the ascending `slots`, once `pivot` is chosen too. It must form a definite pair with each of them.
    pub(crate) fn branch(
        self: &Arc<Self>,
        pivot: usize,
        slots: Vec<usize>,
        excluded: &Pairs,
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let enclosure = self
            .searched()
            .pivoted(pivot, &slots, excluded, self.memory)?;
        let size = slots.len();
        let child = Self::from(
            Origin::Branch(self.clone(), pivot, slots),
            size,
            self.memory,
        );
        match enclosure {
            Some(_) => Ok(Self { enclosure, ..child }),
            None => child.enclosed(monitor),
        }
    }

    /// Adds a fresh enclosure, from the exact numbers. The diagonal must be positive.
    pub(crate) fn enclosed(mut self, monitor: &mut Monitor) -> Result<Self, Limit> {
        let halves = (0..self.size)
            .map(|i| self.half_exponent(i, monitor))
            .collect::<Result<Vec<_>, _>>()?;
        let mut lifts = Vec::new();
        for row in self.lifts(monitor)? {
            let columns = || {
                row.integers
                    .iter()
                    .zip(&self.tableau.get().expect("T is computed after S").scales)
                    .zip(&halves)
            };
            let magnitudes =
                columns().map(|((entry, scale), half)| bits(entry) - bits(scale) - half);
            let shift = magnitudes.max().unwrap_or(0) + HEADROOM as isize;
            let balls =
                columns().map(|((entry, scale), half)| Ball::quotient(entry, scale, -half - shift));
            lifts.extend(balls.map(|ball| ball.expect("the shift keeps it in range")));
        }
        let schur = |i: usize, j: usize| {
            if j == 0 {
                monitor.poll()?;
            }
            let (numerator, denominator) = self.fraction(i, j, monitor)?;
            Ok(Ball::quotient(
                &numerator,
                &denominator,
                -halves[i] - halves[j],
            ))
        };
        self.enclosure = Some(Enclosure::new(self.size, schur, lifts, self.memory)?);
        Ok(self)
    }

    fn searched(&self) -> &Enclosure<'a> {
        self.enclosure
            .as_ref()
            .expect("only the steps of a search ask this")
    }

    fn tableau(&self, monitor: &mut Monitor) -> Result<&Tableau<'a>, Limit> {
        if let Some(tableau) = self.tableau.get() {
            return Ok(tableau);
        }
        let tableau = match &self.origin {
            Origin::Matrix(held, rows) => Tableau::new(
                self.size,
                |i, j| held.0.get(rows[i], rows[j]),
                self.memory,
                monitor,
            )?,
            Origin::Branch(parent, pivot, slots) => {
                parent.tableau(monitor)?.pivoted(*pivot, slots, monitor)?
            }
            Origin::Tableau => unreachable!("it was given"),
        };
        Ok(self.tableau.get_or_init(|| tableau))
    }

    fn lifts(&self, monitor: &mut Monitor) -> Result<&[Primitive<'a>], Limit> {
        let Origin::Branch(parent, pivot, slots) = &self.origin else {
            return Ok(&[]);
        };
        if let Some(lifts) = self.lifts.get() {
            return Ok(lifts);
        }
        self.tableau(monitor)?;
        let (schur, mut rows) = (parent.tableau(monitor)?, Vec::new());
        let column = |j: usize| schur.integer(*pivot, j);
        for Primitive { integers: row, .. } in parent.lifts(monitor)? {
            let updated = slots
                .iter()
                .map(|&j| column(*pivot) * &row[j] - &row[*pivot] * column(j));
            rows.push(Primitive::new(updated, self.memory, monitor)?);
        }
        rows.push(Primitive::new(
            slots.iter().map(|&j| -column(j)),
            self.memory,
            monitor,
        )?);
        Ok(self.lifts.get_or_init(|| rows))
    }

    /// An entry that can be read without a tableau.
    fn given(&self, i: usize, j: usize) -> Option<Rational> {
        match &self.origin {
            Origin::Matrix(held, rows) => Some(held.0.get(rows[i], rows[j])),
            _ => None,
        }
    }

    fn fraction(&self, i: usize, j: usize, monitor: &mut Monitor) -> Result<(IBig, IBig), Limit> {
        match self.given(i, j) {
            Some(entry) => Ok((
                entry.numerator().clone(),
                entry.denominator().clone().into(),
            )),
            None => Ok(self.tableau(monitor)?.fraction(i, j)),
        }
    }

    /// S_ij.
    pub(crate) fn entry(
        &self,
        i: usize,
        j: usize,
        monitor: &mut Monitor,
    ) -> Result<Rational, Limit> {
        match self.given(i, j) {
            Some(entry) => Ok(entry),
            None => self
                .fraction(i, j, monitor)
                .map(|(p, q)| Rational::ratio(p, q)),
        }
    }

    /// How S_ij compares with 0.
    pub(crate) fn sign(
        &self,
        i: usize,
        j: usize,
        monitor: &mut Monitor,
    ) -> Result<Ordering, Limit> {
        if let Some(sign) = self
            .enclosure
            .as_ref()
            .and_then(|balls| balls.entry(i, j)?.sign())
        {
            return Ok(sign);
        }
        match &self.origin {
            Origin::Matrix(held, rows) => Ok(held.0.sign(rows[i], rows[j])),
            _ => Ok(self.tableau(monitor)?.integer(i, j).cmp(&IBig::ZERO)),
        }
    }

    /// How q² S_a S_b compares with p² S_c S_d, for four places, and q > 0. Each slot must occur as often in a and b
    /// as in c and d, so that no scaling of the rows matters.
    fn compare(
        &self,
        places: [(usize, usize); 4],
        (p, q): (u32, u32),
        monitor: &mut Monitor,
    ) -> Result<Ordering, Limit> {
        let enclosed = self.enclosure.as_ref().and_then(|balls| {
            let [a, b, c, d] = places.map(|(i, j)| balls.entry(i, j));
            if p == q {
                return Ball::compare_products([a?, b?, c?, d?]);
            }
            let ratio = Ball::ratio(p, q)?;
            Ball::compare_products([a?, b?, c?.times(ratio)?, d?.times(ratio)?])
        });
        if let Some(order) = enclosed {
            return Ok(order);
        }
        let [p, q] = [p, q].map(|factor| u64::from(factor).pow(2));
        if let [Some(a), Some(b), Some(c), Some(d)] = places.map(|(i, j)| self.given(i, j)) {
            return Ok((a * b * Rational::integer(q)).cmp(&(c * d * Rational::integer(p))));
        }
        let tableau = self.tableau(monitor)?;
        let [a, b, c, d] = places.map(|(i, j)| tableau.integer(i, j));
        Ok((a * b * q).cmp(&(c * d * p)))
    }

    /// How S_ij² compares with (p/q)² S_ii S_jj.
    pub(crate) fn compare_pair(
        &self,
        i: usize,
        j: usize,
        ratio: (u32, u32),
        monitor: &mut Monitor,
    ) -> Result<Ordering, Limit> {
        self.compare([(i, j), (i, j), (i, i), (j, j)], ratio, monitor)
    }

    /// The pairs j < i, in ascending order, among which are all others than `excluded` with S_ij² ≥ S_ii S_jj.
    pub(crate) fn doubtful_pairs(&self, excluded: &Pairs) -> Vec<(usize, usize)> {
        self.searched().doubtful_pairs(excluded)
    }

    /// Is (Sz)_k negative, for z = −S_ij e_i + S_ii e_j?
    pub(crate) fn descends(
        &self,
        (i, j): (usize, usize),
        k: usize,
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        Ok(k != i
            && self
                .compare([(i, i), (j, k), (i, j), (i, k)], (1, 1), monitor)?
                .is_lt())
    }

    /// Has Tz a negative entry, for the same z? If the enclosure says yes, that is so.
    pub(crate) fn is_surely_mixed(&self, (i, j): (usize, usize), depth: usize) -> bool {
        let balls = self.searched();
        let terms = |entry, row| {
            [
                balls.diagonal(i),
                balls.lift(row, j),
                entry,
                balls.lift(row, i),
            ]
        };
        let is_negative =
            |entry, row| Ball::compare_products(terms(entry, row)) == Some(Ordering::Less);
        balls
            .entry(i, j)
            .is_some_and(|entry| (0..depth).any(|row| is_negative(entry, row)))
    }

    /// The same question, answered exactly.
    pub(crate) fn is_mixed(
        &self,
        (i, j): (usize, usize),
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        for Primitive { integers: row, .. } in self.lifts(monitor)? {
            let schur = self.tableau(monitor)?;
            if schur.integer(i, i) * &row[j] < schur.integer(i, j) * &row[i] {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// How an entry of T compares with 0.
    pub(crate) fn lift_sign(
        &self,
        row: usize,
        j: usize,
        monitor: &mut Monitor,
    ) -> Result<Ordering, Limit> {
        match self.searched().lift(row, j).sign() {
            Some(sign) => Ok(sign),
            None => Ok(self.lifts(monitor)?[row].integers[j].cmp(&IBig::ZERO)),
        }
    }

    /// h_i = ⌊log₄ S_ii⌋.
    fn half_exponent(&self, i: usize, monitor: &mut Monitor) -> Result<isize, Limit> {
        let (numerator, denominator) = self.fraction(i, i, monitor)?;
        let exponent = bits(&numerator) - bits(&denominator);
        let (numerator, denominator) = scaled(&numerator, &denominator, -exponent);
        Ok((exponent - isize::from(numerator < denominator)).div_euclid(2))
    }

    /// The lower triangle of W on `slots`, in their order, with `gap` for each `excluded` pair.
    pub(crate) fn fixed_point(
        &self,
        slots: &[usize],
        excluded: &Pairs,
        gap: i128,
        monitor: &mut Monitor,
    ) -> Result<Vec<i128>, Limit> {
        let halves = slots
            .iter()
            .map(|&i| self.half_exponent(i, monitor))
            .collect::<Result<Vec<_>, _>>()?;
        let entry = |(a, b): (usize, usize)| {
            if b == 0 {
                monitor.poll()?;
            }
            if excluded.contains(slots[a], slots[b]) {
                return Ok(gap);
            }
            let (numerator, denominator) = self.fraction(slots[a], slots[b], monitor)?;
            let (numerator, denominator) = scaled(
                &numerator,
                &denominator,
                FIXED_BITS as isize - halves[a] - halves[b],
            );
            Ok(i128::try_from(numerator.div_euclid(denominator))
                .expect("an allowed pair is definite, so this is below 4"))
        };
        triangle(slots.len()).map(entry).collect()
    }

    /// Lower bounds on those entries, all above −8, and the most by which one may be short of its unrounded value.
    pub(crate) fn fixed_point_below(
        &self,
        slots: &[usize],
        excluded: &Pairs,
        gap: i128,
    ) -> Option<(Vec<i128>, i128)> {
        let balls = self.searched();
        let shifts = slots
            .iter()
            .map(|&i| balls.doublings(i))
            .collect::<Option<Vec<_>>>()?;
        let (mut entries, mut widest) = (Vec::with_capacity(position(slots.len(), 0)), 0);
        for (a, (&i, own)) in slots.iter().zip(&shifts).enumerate() {
            entries.extend(slots[..=a].iter().zip(&shifts).map(|(&j, other)| {
                let (is_gap, ball) = (excluded.contains(i, j), balls.allowed_entry(i, j));
                let unit = 1_i64 << (own + other + FIXED_BITS - BITS);
                let [low, width] = [ball.low(), ball.high() - ball.low()]
                    .map(|x| i128::from(x) * i128::from(unit));
                widest = widest.max(std::hint::select_unpredictable(is_gap, 0, width));
                std::hint::select_unpredictable(is_gap, gap, low)
            }));
        }
        (widest < 4 << FIXED_BITS).then_some((entries, widest))
    }
}

fn bits(integer: &IBig) -> isize {
    integer.bit_len() as isize
}

/// About the bytes of a number.
fn length(number: &Rational) -> usize {
    bytes([number.numerator()]) + number.denominator().bit_len() / 8
}

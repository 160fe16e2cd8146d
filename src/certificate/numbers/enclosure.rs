//! Balls around the entries of S and T, carried from a goal to its branches.

use super::ball::{BITS, Ball};
use super::memory::{Memory, Reservation};
use super::pairs::Pairs;
use crate::Limit;
use crate::base::exact::position;

/// A new row of T starts at 2⁻¹⁶ times its size, which leaves it room to grow.
pub(super) const HEADROOM: usize = 16;
/// With fewer bits of a diagonal entry known, too many questions would be in doubt.
const LEAST_BITS: u32 = 16;

/// Row and column i of S, and column i of T, are multiplied by some power of two. Each row of T has a positive
/// factor of its own. The diagonal of S is positive and below 4.
pub(super) struct Enclosure<'a> {
    /// The lower triangle of S.
    schur: Vec<Ball>,
    /// The places of `schur` that enclose nothing, because the entry was too large or was excluded before.
    blank: Pairs,
    /// T by rows.
    lifts: Vec<Ball>,
    size: usize,
    _reservation: Reservation<'a>,
}

impl<'a> Enclosure<'a> {
    /// `schur` gives the entry at each place of the lower triangle, if it is in range.
    pub(super) fn new(
        size: usize,
        mut schur: impl FnMut(usize, usize) -> Result<Option<Ball>, Limit>,
        lifts: Vec<Ball>,
        memory: &'a Memory,
    ) -> Result<Self, Limit> {
        let _reservation = Self::reserve(size, lifts.len(), memory)?;
        let mut blank = Pairs::default().restricted(&(0..size).collect::<Vec<_>>());
        let mut balls = Vec::with_capacity(position(size, 0));
        for i in 0..size {
            for j in 0..=i {
                balls.push(schur(i, j)?.unwrap_or_else(|| {
                    blank.insert(i, j);
                    Ball::ZERO
                }));
            }
        }
        Ok(Self {
            schur: balls,
            blank,
            lifts,
            size,
            _reservation,
        })
    }

    fn reserve(size: usize, lifts: usize, memory: &'a Memory) -> Result<Reservation<'a>, Limit> {
        memory.reserve((position(size, 0) + lifts) * (size_of::<Ball>() + 2))
    }

    pub(super) fn entry(&self, i: usize, j: usize) -> Option<Ball> {
        (!self.blank.contains(i, j)).then(|| self.schur[position(i, j)])
    }

    /// An allowed pair is never blank.
    pub(super) fn allowed_entry(&self, i: usize, j: usize) -> Ball {
        self.schur[position(i, j)]
    }

    pub(super) fn diagonal(&self, i: usize) -> Ball {
        self.schur[position(i, i)]
    }

    pub(super) fn lift(&self, row: usize, j: usize) -> Ball {
        self.lifts[row * self.size + j]
    }

    /// The pairs j < i, in ascending order, that are not `excluded` and may have S_ij² ≥ S_ii S_jj.
    pub(super) fn doubtful_pairs(&self, excluded: &Pairs) -> Vec<(usize, usize)> {
        let lows: Vec<i64> = (0..self.size).map(|i| self.diagonal(i).low()).collect();
        let mut pairs = Vec::new();
        for (i, &own) in lows.iter().enumerate() {
            let flags = self.blank.row(i).iter().zip(excluded.row(i));
            let row = self.schur[position(i, 0)..][..i]
                .iter()
                .zip(&lows)
                .zip(flags);
            for (j, ((entry, &other), (&is_blank, &is_excluded))) in row.enumerate() {
                let is_large =
                    i128::from(entry.size()).pow(2) >= i128::from(own) * i128::from(other);
                if (is_large | is_blank) & !is_excluded {
                    pairs.push((i, j));
                }
            }
        }
        pairs
    }

    /// The enclosure on the ascending `slots` once `pivot` is chosen too, unless it would be too coarse.
    /// It leaves out the pairs of `excluded`, which must hold every blank one.
    pub(super) fn pivoted(
        &self,
        pivot: usize,
        slots: &[usize],
        excluded: &Pairs,
        memory: &'a Memory,
    ) -> Result<Option<Self>, Limit> {
        let size = slots.len();
        let _reservation = Self::reserve(size, self.lifts.len(), memory)?;
        let blank = excluded.restricted(slots);
        let child = self
            .eliminated(pivot, slots, &blank)
            .map(|(schur, lifts)| Self {
                schur,
                blank,
                lifts,
                size,
                _reservation,
            });
        Ok(child.filter(|child| (0..size).all(|i| child.diagonal(i).is_positive_to(LEAST_BITS))))
    }

    /// S_ij − S_ip S_pj / S_pp and T_rj − T_rp S_pj / S_pp, and the new row −S_pj / S_pp of T.
    fn eliminated(
        &self,
        pivot: usize,
        slots: &[usize],
        blank: &Pairs,
    ) -> Option<(Vec<Ball>, Vec<Ball>)> {
        // Doubling the pivot's row and column k times changes none of these, and keeps every factor in range.
        let k = doublings(self.diagonal(pivot).low());
        let inverse = self.diagonal(pivot).doubled(2 * k)?.reciprocal()?;
        let depth = self.lifts.len() / self.size;
        let mut multipliers = Vec::with_capacity(slots.len());
        let mut schur = Vec::with_capacity(position(slots.len(), 0));
        for (a, &i) in slots.iter().enumerate() {
            let factor = self.entry(i, pivot)?.doubled(k)?;
            multipliers.push(factor.times(inverse)?);
            let before = &self.schur[position(i, 0)..];
            for ((&j, &multiplier), &is_blank) in slots.iter().zip(&multipliers).zip(blank.row(a)) {
                let entry = std::hint::select_unpredictable(is_blank, Ball::ZERO, before[j]);
                schur.push(entry.minus_product(factor, multiplier)?);
            }
        }
        let mut lifts = Vec::with_capacity((depth + 1) * slots.len());
        for before in self.lifts.chunks_exact(self.size) {
            let factor = before[pivot].doubled(k)?;
            for (&j, &multiplier) in slots.iter().zip(&multipliers) {
                lifts.push(before[j].minus_product(factor, multiplier)?);
            }
        }
        for &multiplier in &multipliers {
            lifts.push(Ball::ZERO.minus_product(Ball::inverse_power_of_two(HEADROOM), multiplier)?);
        }
        Some((schur, lifts))
    }

    /// The k for which 4ᵏ S_ii surely lies in [1, 4), if there is one.
    pub(super) fn doublings(&self, i: usize) -> Option<usize> {
        let (k, high) = (doublings(self.diagonal(i).low()), self.diagonal(i).high());
        (i128::from(high) << (2 * k) < 4 << BITS).then_some(k)
    }
}

/// The k for which 4ᵏ times this positive number of units lies in [1, 4), or 0 if it is larger.
fn doublings(units: i64) -> usize {
    (BITS + 1).saturating_sub(units.ilog2() as usize) / 2
}

//! Decides a small matrix of doubles in floating point, with proved bounds on every error. It answers only where those
//! bounds prove the answer, and leaves the rest, the whole boundary included, to the exact engine.
//!
//! Let I be a critical set of a strict proof, j its last index and C the others. By the lemma on critical sets in
//! docs/certificates.md, A is definite on every proper subset of I, the Schur complement d of C in I is at most 0, and
//! the vector u = (−A_C⁻¹a_Cj, 1), which gives uᵀAu = d, is positive. So the filter eliminates along every ascending
//! definite set C, and looks at u wherever a pivot d is not positive.

/// Above this order the engine's bounds are worth more than the filter's speed.
pub const MAX_ORDER: usize = 10;

/// Twice the relative error of one rounding.
const ROUNDING: f64 = f64::EPSILON;
/// Makes up for the few roundings within the formula of a radius.
const INFLATION: f64 = 1.0 + 16.0 * f64::EPSILON;
/// Makes up for underflow. Its square is still a normal number, and so is quick to compute with.
const LEAST_RADIUS: f64 = 1e-150;

/// The numbers within `radius` of `middle`. After an overflow the radius is infinite or NaN, and no sign is sure.
#[derive(Clone, Copy, Default)]
struct Ball {
    middle: f64,
    radius: f64,
}

impl Ball {
    fn new(middle: f64, error: f64) -> Self {
        let radius = (error + ROUNDING * middle.abs()) * INFLATION + LEAST_RADIUS;
        Self { middle, radius }
    }

    /// The mean of any two numbers that round to `a` and `b`.
    fn mean(a: f64, b: f64) -> Self {
        Self::new((a + b) / 2.0, ROUNDING * (a.abs() + b.abs()))
    }

    /// This less the product of `a` and `b`.
    fn less(self, a: Self, b: Self) -> Self {
        let product = a.middle * b.middle;
        let spread = a.middle.abs() * b.radius + a.radius * (b.middle.abs() + b.radius);
        Self::new(
            self.middle - product,
            self.radius + spread + ROUNDING * product.abs(),
        )
    }

    /// The `divisor` must be surely positive.
    fn over(self, divisor: Self) -> Self {
        let quotient = self.middle / divisor.middle;
        let spread = self.radius + quotient.abs() * divisor.radius;
        Self::new(quotient, spread / (divisor.middle - divisor.radius))
    }

    /// With room to spare, so that dividing by it is tame.
    fn is_positive(self) -> bool {
        self.middle > 2.0 * self.radius
    }

    fn is_negative(self) -> bool {
        self.middle < -self.radius
    }
}

/// One step of the elimination.
#[derive(Default)]
struct Level {
    /// The upper triangle of the Schur complement of the indices chosen above.
    complement: [[Ball; MAX_ORDER]; MAX_ORDER],
    /// The index that is chosen here, and its row divided by its diagonal entry.
    pivot: usize,
    multipliers: [Ball; MAX_ORDER],
}

/// The filter's scratch space.
#[derive(Default)]
pub struct Filter {
    levels: Vec<Level>,
    /// Has a sign that matters been too close to call?
    is_in_doubt: bool,
}

/// A vector u ≥ 0 surely gives uᵀAu < 0.
struct Violation;

impl Filter {
    /// True if the symmetric part is strictly copositive, and false if it is not copositive, for any numbers that
    /// round to the entries. They must be finite.
    pub fn is_copositive(
        &mut self,
        order: usize,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Option<bool> {
        if order > MAX_ORDER {
            return None;
        }
        self.levels.resize_with(order + 1, Level::default);
        self.is_in_doubt = false;
        for i in 0..order {
            for j in i..order {
                self.levels[0].complement[i][j] = Ball::mean(entry(i, j), entry(j, i));
            }
        }
        let indices: [usize; MAX_ORDER] = std::array::from_fn(|i| i);
        match self.search(0, &indices[..order]) {
            Err(Violation) => Some(false),
            Ok(()) => (!self.is_in_doubt).then_some(true),
        }
    }

    /// Looks at every set that goes on from the first `depth` pivots with some of the `candidates`.
    fn search(&mut self, depth: usize, candidates: &[usize]) -> Result<(), Violation> {
        let (mut definite, mut count) = ([0; MAX_ORDER], 0);
        for &j in candidates {
            if self.levels[depth].complement[j][j].is_positive() {
                definite[count] = j;
                count += 1;
            } else {
                self.examine(depth, j)?;
            }
        }
        let mut rest = &definite[..count];
        while self.may_be_negative(depth, rest) {
            let pivot = rest[0];
            rest = &rest[1..];
            self.eliminate(depth, pivot, rest);
            self.search(depth + 1, rest)?;
        }
        Ok(())
    }

    /// If the complement is positive on these indices, every set that goes on with them is strictly copositive.
    fn may_be_negative(&self, depth: usize, indices: &[usize]) -> bool {
        let complement = &self.levels[depth].complement;
        let is_positive_row = |(a, &i): (usize, &usize)| {
            let later = &indices[a + 1..];
            later.iter().all(|&j| complement[i][j].is_positive())
        };
        !indices.iter().enumerate().all(is_positive_row)
    }

    fn eliminate(&mut self, depth: usize, pivot: usize, rest: &[usize]) {
        let (above, below) = self.levels.split_at_mut(depth + 1);
        let (level, next) = (&mut above[depth], &mut below[0].complement);
        level.pivot = pivot;
        let row = &level.complement[pivot];
        for (a, &i) in rest.iter().enumerate() {
            let multiplier = row[i].over(row[pivot]);
            level.multipliers[i] = multiplier;
            for &j in &rest[a..] {
                next[i][j] = level.complement[i][j].less(multiplier, row[j]);
            }
        }
    }

    /// Finds u by back substitution, for an index whose pivot is not surely positive.
    fn examine(&mut self, depth: usize, last: usize) -> Result<(), Violation> {
        let levels = &self.levels[..=depth];
        if !levels[depth].complement[last][last].is_negative() {
            self.is_in_doubt = true;
            return Ok(());
        }
        let mut u = [Ball::default(); MAX_ORDER];
        let mut is_positive = true;
        for k in (0..depth).rev() {
            let multipliers = &levels[k].multipliers;
            let start = Ball {
                middle: -multipliers[last].middle,
                ..multipliers[last]
            };
            u[k] = (k + 1..depth).fold(start, |sum, later| {
                sum.less(multipliers[levels[later].pivot], u[later])
            });
            if u[k].is_negative() {
                return Ok(());
            }
            is_positive &= u[k].is_positive();
        }
        self.is_in_doubt = true;
        if is_positive { Err(Violation) } else { Ok(()) }
    }
}

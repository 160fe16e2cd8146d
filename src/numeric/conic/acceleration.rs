//! Anderson acceleration of a fixed-point iteration v ← v + g(v), with a safeguard (Garstka, Cannon and
//! Goulart, "Safeguarded Anderson acceleration for parametric nonexpansive operators").

use nalgebra::{DMatrix, DVector};

const MEMORY: usize = 10;
/// The share of the iterates' squared differences by which a damped accelerator regularizes.
const DAMPING: f64 = 1e-8;

#[derive(Default)]
pub(super) struct Accelerator {
    /// The last plain iterate v + g, and its g.
    last: Option<(DVector<f64>, DVector<f64>)>,
    /// Differences of successive such pairs.
    differences: Vec<(DVector<f64>, DVector<f64>)>,
    /// The products of the differences of g.
    gram: DMatrix<f64>,
    damping: f64,
}

impl Accelerator {
    /// While g hardly changes, its differences are noise, and extrapolating from them throws the iterate far off. This
    /// one then takes plain steps (Fu, Zhang and Boyd, "Anderson accelerated Douglas–Rachford splitting").
    pub(super) fn damped() -> Self {
        Self {
            damping: DAMPING,
            ..Self::default()
        }
    }

    /// The point at which to evaluate g next.
    pub(super) fn next(&mut self, point: &DVector<f64>, step: DVector<f64>) -> DVector<f64> {
        let plain = point + &step;
        if let Some((last_plain, last_step)) = self.last.take() {
            if !self.differences.is_empty() && step.norm() > 2.0 * last_step.norm() {
                // The extrapolation did harm. Go back to the plain iterate, and forget.
                self.differences.clear();
                return last_plain;
            }
            if self.differences.len() == MEMORY {
                self.differences.clear();
            }
            self.remember(&plain - last_plain, &step - last_step);
        }
        let mut extrapolated = plain.clone();
        for ((difference, _), &weight) in self
            .differences
            .iter()
            .zip(self.weights(&step).iter().flatten())
        {
            extrapolated.axpy(-weight, difference, 1.0);
        }
        self.last = Some((plain, step));
        extrapolated
    }

    fn remember(&mut self, plain: DVector<f64>, step: DVector<f64>) {
        let new = self.differences.len();
        self.differences.push((plain, step));
        self.gram.resize_mut(new + 1, new + 1, 0.0);
        for (old, (_, other)) in self.differences.iter().enumerate() {
            let product = other.dot(&self.differences[new].1);
            (self.gram[(old, new)], self.gram[(new, old)]) = (product, product);
        }
    }

    /// The combination of remembered differences that is nearest to `step`, unless it is wild.
    fn weights(&self, step: &DVector<f64>) -> Option<DVector<f64>> {
        let count = self.differences.len();
        if count == 0 {
            return None;
        }
        let motion = self
            .differences
            .iter()
            .map(|(plain, _)| plain.norm_squared());
        let damping = if self.damping > 0.0 {
            self.damping * motion.sum::<f64>()
        } else {
            0.0
        };
        let regularized =
            &self.gram + DMatrix::identity(count, count) * (1e-10 * self.gram.trace() + damping);
        let products = DVector::from_iterator(
            count,
            self.differences.iter().map(|(_, other)| other.dot(step)),
        );
        Some(regularized.cholesky()?.solve(&products)).filter(|weights| weights.norm() < 1e4)
    }
}

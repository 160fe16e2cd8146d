//! Ends a method whose rounds have stopped gaining.

/// Watches `N` measures that should fall.
pub(super) struct Patience<const N: usize> {
    best: [f64; N],
    /// The rounds since one of them last fell by a tenth.
    pub(super) stale: usize,
}

impl<const N: usize> Patience<N> {
    pub(super) fn new() -> Self {
        Self {
            best: [f64::INFINITY; N],
            stale: 0,
        }
    }

    pub(super) fn observe(&mut self, measures: [f64; N]) {
        self.stale += 1;
        for (best, now) in self.best.iter_mut().zip(measures) {
            if now < 0.9 * *best {
                (*best, self.stale) = (now, 0);
            }
        }
    }
}

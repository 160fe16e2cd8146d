//! Tells when an iteration has stopped gaining.

/// Unless a method says otherwise, a gain is a fall by a tenth.
const USUAL_GAIN: f64 = 0.9;

/// Watches `N` measures that should fall, such as a gap or a violation.
pub(crate) struct Stall<const N: usize> {
    /// A measure gains when it falls below its record times this.
    gains: [f64; N],
    /// Each measure at its last gain. There are none before the first round.
    records: Option<[f64; N]>,
    idle_rounds: usize,
}

impl<const N: usize> Default for Stall<N> {
    fn default() -> Self {
        Self::with_gains([USUAL_GAIN; N])
    }
}

impl<const N: usize> Stall<N> {
    pub(crate) fn with_gains(gains: [f64; N]) -> Self {
        Self {
            gains,
            records: None,
            idle_rounds: 0,
        }
    }

    /// Ends a round. A measure that does not exist yet is infinite.
    pub(crate) fn observe(&mut self, measures: [f64; N]) {
        let Some(records) = &mut self.records else {
            self.records = Some(measures);
            return;
        };
        self.idle_rounds += 1;
        for ((record, now), gain) in records.iter_mut().zip(measures).zip(self.gains) {
            if now < gain * *record {
                (*record, self.idle_rounds) = (now, 0);
            }
        }
    }

    /// The rounds since a measure last gained.
    pub(crate) fn idle_rounds(&self) -> usize {
        self.idle_rounds
    }

    /// True in every `period`-th round without a gain, counting the round of the last one.
    pub(crate) fn is_due(&self, period: usize) -> bool {
        (self.idle_rounds + 1).is_multiple_of(period)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_falls_add_up_to_a_gain_in_any_measure() {
        let mut stall = Stall::with_gains([0.9, 0.5]);
        let rounds = [
            [1.0, 8.0],
            [0.95, 7.0],
            [0.91, 5.0],
            [0.89, 5.0],
            [0.89, 4.1],
            [2.0, 3.9],
        ];
        let idle = rounds.map(|measures| {
            stall.observe(measures);
            stall.idle_rounds()
        });
        assert_eq!(idle, [0, 1, 2, 0, 1, 0]);
    }
}

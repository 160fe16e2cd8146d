//! Counts the memory of the numbers that a checker holds, on all its threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::Limit;
use crate::base::exact::integers::check_bytes;

/// Smaller amounts are not counted, so that the threads rarely meet here.
const GRAIN: usize = 1 << 16;

#[derive(Default)]
pub(crate) struct Memory(AtomicUsize);

/// The bytes of one table of numbers. Dropping it gives them back.
pub(super) struct Reservation<'a> {
    pub(super) memory: &'a Memory,
    counted: usize,
    pending: usize,
}

impl Memory {
    pub(super) fn reserve(&self, bytes: usize) -> Result<Reservation<'_>, Limit> {
        let mut reservation = Reservation {
            memory: self,
            counted: 0,
            pending: 0,
        };
        reservation.grow(bytes)?;
        Ok(reservation)
    }
}

impl Reservation<'_> {
    /// Tells whether it has grown by a grain, which is also a good time to poll the monitor.
    pub(super) fn grow(&mut self, bytes: usize) -> Result<bool, Limit> {
        self.pending += bytes;
        if self.pending < GRAIN {
            return Ok(false);
        }
        let added = std::mem::take(&mut self.pending);
        self.counted += added;
        check_bytes(self.memory.0.fetch_add(added, Relaxed) + added).map(|()| true)
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        if self.counted > 0 {
            self.memory.0.fetch_sub(self.counted, Relaxed);
        }
    }
}

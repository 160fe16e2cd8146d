//! The step `semidefinite`.

use dashu_base::BitTest;

use super::goal::Goal;
use crate::base::exact::integers::check_bytes;
use crate::base::exact::modular::spans;
use crate::base::exact::position;
use crate::certificate::failure::{Failure, require};
use crate::certificate::numbers::Frame;
use crate::certificate::step::Index;
use crate::{Matrix, Monitor};

impl Goal<'_> {
    /// S must be definite on the `basis`, and have no higher rank.
    pub(crate) fn close_by_basis(
        &mut self,
        basis: &[Index],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let taken = basis.iter().map(|&index| self.take(index));
        let mut slots = taken.collect::<Result<Vec<_>, _>>()?;
        let rank = slots.len();
        slots.append(&mut self.candidates);
        require!(
            !self.strict || rank == slots.len(),
            "a strict goal needs every candidate in the basis"
        );
        if rank > 0 {
            let frame = Frame::from_fn(rank, self.frame.memory, monitor, |a, b, monitor| {
                self.frame.entry(slots[a], slots[b], monitor)
            })?;
            let mut block = Goal::new(frame, rank, true);
            let indices = block.indices.clone();
            let outcome = block
                .search(monitor)
                .and_then(|()| block.close_by_definiteness(&indices, monitor));
            require!(
                !matches!(outcome, Err(Failure::Invalid(_))),
                "the matrix is not shown to be definite on the basis"
            );
            outcome?;
        }
        if rank < slots.len() {
            let (mut matrix, mut bits) = (Matrix::zeros(slots.len()), 0_usize);
            for (a, &i) in slots.iter().enumerate() {
                monitor.poll()?;
                for (b, &j) in slots[..=a].iter().enumerate() {
                    let entry = self.frame.entry(i, j, monitor)?;
                    bits += entry.numerator().bit_len() + entry.denominator().bit_len();
                    matrix.set(a, b, entry);
                }
                check_bytes(bits / 8 + position(a, 0) * size_of::<[u64; 2]>())?;
            }
            let leading: Vec<usize> = (0..rank).collect();
            require!(
                spans(
                    &leading,
                    &matrix.to_integers(monitor)?.0,
                    slots.len(),
                    monitor
                )?,
                "the Schur complement of the basis is not zero"
            );
        }
        Ok(())
    }
}

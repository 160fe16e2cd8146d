//! What a goal looks like, for those who explain a proof. No rule uses it.

use super::goal::Goal;
use crate::base::exact::triangle;
use crate::certificate::step::Index;
use crate::{Limit, Matrix, Monitor};

pub(crate) struct View {
    pub(crate) chosen: Vec<Index>,
    pub(crate) candidates: Vec<Index>,
    /// S, and the excluded pairs by their rows in it, unless there are too many candidates.
    pub(crate) numbers: Option<(Matrix, Vec<(usize, usize)>)>,
}

impl Goal<'_> {
    pub(crate) fn view(&self, most: usize, monitor: &mut Monitor) -> Result<View, Limit> {
        let (slots, mut numbers) = (&self.candidates, None);
        if slots.len() <= most {
            let mut schur = Matrix::zeros(slots.len());
            for (a, b) in triangle(slots.len()) {
                monitor.poll()?;
                schur.set(a, b, self.frame.entry(slots[a], slots[b], monitor)?);
            }
            let excluded =
                triangle(slots.len()).filter(|&(a, b)| self.excluded.contains(slots[a], slots[b]));
            numbers = Some((schur, excluded.collect()));
        }
        let candidates = slots.iter().map(|&slot| self.indices[slot]).collect();
        Ok(View {
            chosen: self.chosen.clone(),
            candidates,
            numbers,
        })
    }
}

//! The state of a proof in the making.

use super::proof::Part;
use crate::certificate::Step;
use crate::{Monitor, Progress, Rational};

/// A zero of the form, if the proof met one.
pub(super) type Zero = Option<Vec<Rational>>;

pub(super) struct Prover<'a, 'b> {
    pub(super) monitor: &'a mut Monitor<'b>,
    /// Is strict copositivity still to be proved? A zero ends that.
    pub(super) strict: bool,
    /// Set if a limit left a part proved copositive with its strictness unknown.
    pub(super) strictness_open: bool,
    /// The work that may still be spent, if this is only an attempt on a reduced matrix.
    pub(super) budget: Option<u64>,
    pub(super) parts: Vec<Part>,
    pub(super) nodes: u64,
    /// How far the search had come when a limit stopped it.
    pub(super) progress: Progress,
}

impl<'a, 'b> Prover<'a, 'b> {
    pub(super) fn new(strict: bool, budget: Option<u64>, monitor: &'a mut Monitor<'b>) -> Self {
        Self {
            monitor,
            strict,
            strictness_open: false,
            budget,
            parts: Vec::new(),
            nodes: 0,
            progress: Progress::new("preparing", 0),
        }
    }

    pub(super) fn record(&mut self, step: Step) {
        self.parts.push(Part::Step(step));
    }
}

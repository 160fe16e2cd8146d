//! The weighted colouring bound.
//!
//! Let c be the size of the most negative entry in the rows of a class, whose members exclude each other.
//! The classes are safe if the sum of c / (1 + c) over them is at most 1.
//!
//! The recolouring is that of E. Tomita, Y. Sutani, T. Higashi, S. Takahashi and M. Wakatsuki, "A simple and faster
//! branch-and-bound algorithm for finding a maximum clique", WALCOM 2010.

use super::safe_set::{Rule, SafeSet};
use super::survey::Survey;
use crate::base::graph::bits;
use crate::engine::node::Node;

/// What becomes of classes whose sum is within rounding of 1.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ties {
    /// They are taken, and the set gets [`Rule::Colouring`] to say that it needs an exact test.
    Taken,
    Refused,
}

#[derive(Default)]
pub(crate) struct Colouring {
    uncoloured: Vec<u64>,
    open: Vec<u64>,
    /// The members of each class in turn, as sets.
    classes: Vec<u64>,
    /// The c of each class.
    worst: Vec<f64>,
}

impl Colouring {
    /// Colours greedily in slot order, and then recolours.
    #[inline(always)]
    pub(crate) fn grow(&mut self, node: &Node, survey: &Survey, ties: Ties, safe: &mut SafeSet) {
        let error = match ties {
            Ties::Taken => -4.0 * survey.margin,
            Ties::Refused => survey.margin,
        };
        let weight = |worst: f64, error: f64| (worst + error) / (1.0 + worst + error) + error;
        self.uncoloured.clone_from(&survey.live);
        self.classes.clear();
        self.worst.clear();
        let (words, mut room) = (survey.live.len(), 1.0);
        loop {
            // The largest c whose weight still fits.
            let fit = room - error;
            let ceiling = if fit >= 1.0 {
                f64::INFINITY
            } else {
                fit / (1.0 - fit) - error
            };
            let (start, mut worst) = (self.classes.len(), f64::NEG_INFINITY);
            self.classes.resize(start + words, 0);
            self.open.clone_from(&self.uncoloured);
            while let Some(slot) = bits::first(&self.open) {
                bits::remove(&mut self.open, slot);
                if survey.worst[slot] < ceiling {
                    worst = worst.max(survey.worst[slot]);
                    bits::insert(&mut self.classes[start..], slot);
                    bits::remove(&mut self.uncoloured, slot);
                    bits::subtract(&mut self.open, node.allowed.neighbours(slot));
                }
            }
            if worst < 0.0 {
                self.classes.truncate(start);
                break;
            }
            self.worst.push(worst);
            room -= weight(worst, error);
        }
        self.recolour(node, survey);

        let sure = ties == Ties::Refused
            || self
                .worst
                .iter()
                .map(|&worst| weight(worst, survey.margin))
                .sum::<f64>()
                < 1.0;
        safe.clear(if sure {
            Rule::Eliminate
        } else {
            Rule::Colouring
        });
        for class in self.classes.chunks_exact(words) {
            safe.members.extend(bits::members(class));
            safe.class_ends.push(safe.members.len());
        }
    }

    /// Fits an uncoloured slot into a class where it has one neighbour, which moves to another class
    /// (Tomita's Re-NUMBER). A class keeps its c, up to the part of the margin that is spare.
    #[inline(always)]
    fn recolour(&mut self, node: &Node, survey: &Survey) {
        let words = survey.live.len();
        let fits = |slot: usize, class: usize| {
            survey.worst[slot] <= self.worst[class] + 0.5 * node.tolerance
        };
        for slot in bits::members(&self.uncoloured) {
            let neighbours = node.allowed.neighbours(slot);
            for class in (0..self.worst.len()).filter(|&class| fits(slot, class)) {
                let members = &self.classes[class * words..][..words];
                if bits::count_common(members, neighbours) > 1 {
                    continue;
                }
                let blocker = bits::common(members, neighbours).next();
                if let Some(blocker) = blocker {
                    let has_room = |other: usize| {
                        let members = &self.classes[other * words..][..words];
                        bits::count_common(members, node.allowed.neighbours(blocker)) == 0
                    };
                    let refuge = (0..self.worst.len())
                        .find(|&other| other != class && has_room(other) && fits(blocker, other));
                    let Some(refuge) = refuge else { continue };
                    bits::remove(&mut self.classes[class * words..], blocker);
                    bits::insert(&mut self.classes[refuge * words..], blocker);
                }
                bits::insert(&mut self.classes[class * words..], slot);
                break;
            }
        }
    }
}

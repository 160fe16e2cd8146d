//! The cones themselves: their slices by planes, their bodies in three dimensions, and moves inside a plane.

mod body;
mod frame;
mod layer;
mod pairing;
mod pencil;
mod polygon;
mod snap;
#[cfg(test)]
mod tests;

pub(super) use body::{Body, body};
pub(super) use frame::{Direction, SliceFrame, frame};
pub(super) use layer::{Layer, Region, slice};
pub(super) use pairing::{Pairing, Partner, pairing};
pub(super) use snap::{Aim, moved};

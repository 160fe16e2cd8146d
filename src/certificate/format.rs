//! The name of the format, and its versions.

pub(super) const FORMAT: &str = "orthant-certificate";

/// A version has every claim and step of those before it. A certificate is written in the oldest that is enough,
/// so that older checkers read as much as they can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    One = 1,
    Two = 2,
}

impl Version {
    pub(super) fn numbered(number: u64) -> Option<Self> {
        [Self::One, Self::Two]
            .into_iter()
            .find(|version| version.number() == number)
    }

    pub(super) fn number(self) -> u64 {
        self as u64
    }
}

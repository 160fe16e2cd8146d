//! The search that suits a block.

use super::block::Block;
use super::search::SupportSearch;
use super::search::cliques::CliqueSearch;
use super::search::division::{Division, Top};
use super::stop::Stop;
use crate::{Monitor, Progress, Rational};

#[expect(clippy::large_enum_variant, reason = "a thread has only one")]
pub(super) enum Searcher<'a> {
    Supports(SupportSearch<'a>),
    Cliques(CliqueSearch<'a>),
}

impl<'a> Searcher<'a> {
    pub(super) fn new(
        Block {
            matrix,
            scaled,
            uniform,
            ..
        }: Block<'a>,
        strict: bool,
        division: Option<&'a Division>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        Ok(match uniform {
            Some(graph) => Self::Cliques(CliqueSearch::new(matrix, graph, strict, division)),
            None => Self::Supports(SupportSearch::new(
                matrix, scaled, strict, division, monitor,
            )?),
        })
    }

    /// Goes on for about `work` nanoseconds. Returns true when it is finished.
    pub(super) fn run(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Stop> {
        match self {
            Self::Supports(search) => search.run(work, monitor),
            Self::Cliques(search) => search.run(work, monitor),
        }
    }

    /// Tells it that a zero is known, so that no bound needs to be strict.
    pub(super) fn give_up_strictness(&mut self) {
        match self {
            Self::Supports(search) => search.strict = false,
            Self::Cliques(search) => search.strict = false,
        }
    }

    /// The first zero of the form that it has met.
    pub(super) fn zero(&self) -> Option<&Vec<Rational>> {
        match self {
            Self::Supports(search) => search.zero(),
            Self::Cliques(search) => search.zero.as_ref(),
        }
    }

    /// Its walk through the top, if it is divided.
    pub(super) fn top(&self) -> Option<&Top<'a>> {
        match self {
            Self::Supports(search) => search.top.as_ref(),
            Self::Cliques(search) => search.top.as_ref(),
        }
    }

    /// About the nanoseconds spent.
    pub(super) fn work(&self) -> u64 {
        match self {
            Self::Supports(search) => search.work(),
            Self::Cliques(search) => search.work,
        }
    }

    /// Its steps are the nodes.
    pub(super) fn progress(&self) -> Progress {
        match self {
            Self::Supports(search) => search.progress(),
            Self::Cliques(search) => search.progress(),
        }
    }
}

//! How large is the largest clique?

use super::{Context, stable_set};
use crate::{Error, StableSetOptions, StableSetReport, clique};

pub(super) fn run(
    options: &StableSetOptions,
    context: &mut Context,
) -> Result<StableSetReport, Error> {
    stable_set::run_job(clique, options, context)
}

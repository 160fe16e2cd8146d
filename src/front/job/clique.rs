//! How large is the largest clique?

use super::{Context, stable_set};
use crate::{Error, StableSetOptions, StableSetReport};

pub(super) fn run(
    options: &StableSetOptions,
    context: &mut Context,
) -> Result<StableSetReport, Error> {
    stable_set::run_on(&context.graph()?.complement(), options, context)
}

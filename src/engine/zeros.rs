//! All minimal zeros of a copositive matrix.
//!
//! Their supports are the critical sets of a strict proof. So a search whose bounds stay strict meets each of them.

use std::collections::BTreeSet;

use super::scaled::Scaled;
use super::search::SupportSearch;
use super::stop::Stop;
use super::witness::padded;
use crate::base::exact::rounding::primitive;
use crate::base::exact::triangle;
use crate::{Limit, Matrix, Monitor, Rational};

/// The work between two counts of the zeros.
const COUNTING_WORK: u64 = 100_000;

/// Adds each minimal zero to `found`, with coprime integer entries. The limit is `Steps` once there are more than `most`.
pub(crate) fn minimal_zeros(
    matrix: &Matrix,
    most: usize,
    found: &mut BTreeSet<Vec<Rational>>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Limit> {
    let order = matrix.order();
    let (rest, units): (Vec<usize>, Vec<usize>) =
        (0..order).partition(|&i| matrix.sign(i, i).is_gt());
    found.extend(
        units
            .iter()
            .take(most.saturating_add(1))
            .map(|&i| padded(order, &[i], [Rational::ONE])),
    );
    let part = matrix.principal(&rest);
    let scaled = Scaled::new(&part);
    let limit = |stop| match stop {
        Stop::Limit(limit) => limit,
        Stop::Violation(_) => unreachable!("the matrix is copositive"),
    };
    // The search settles the pairs before it can be asked to list anything.
    for (i, j) in triangle(part.order()).filter(|&(i, j)| part.sign(i, j).is_lt()) {
        monitor.poll()?;
        let (entry, diagonal) = (part.get(i, j), part.get(i, i));
        if &entry * &entry == &diagonal * part.get(j, j) && found.len() <= most {
            found.insert(padded(
                order,
                &[rest[i], rest[j]],
                primitive(&[-entry, diagonal]),
            ));
        }
    }
    let mut search = SupportSearch::new(&part, &scaled, true, None, monitor).map_err(limit)?;
    search.list_zeros();
    loop {
        let outcome = search.run(COUNTING_WORK, monitor);
        found.extend(
            search
                .list_zeros()
                .iter()
                .map(|zero| padded(order, &rest, primitive(zero))),
        );
        if found.len() > most {
            return Err(Limit::Steps);
        }
        if outcome.map_err(limit)? {
            return Ok(());
        }
        monitor.report(&search.progress())?;
    }
}

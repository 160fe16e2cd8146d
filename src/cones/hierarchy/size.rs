//! How large a level is, and which solver can take it.

use super::monomials::{binomial, count};
use super::{Hierarchy, Squares};
use crate::Error;

pub(super) const MAX_LEVEL: usize = 1_000;
/// Multinomial numbers up to this degree keep a block's weights within the solver's reach.
const MAX_SEMIDEFINITE_LEVEL: usize = 30;

/// What a level needs, or the most that a solver takes. Floats, because they may be astronomical.
#[derive(Clone, Copy)]
pub(super) struct Size {
    monomials: f64,
    block_order: f64,
    /// The entries in the triangles of all blocks.
    block_entries: f64,
}

/// The interior-point method on Cʳ, with or without one semidefinite matrix.
const LINEAR: Size = Size {
    monomials: 50_000.0,
    block_order: 60.0,
    block_entries: f64::INFINITY,
};
/// Semidefinite blocks tie the monomials' rows together, so the Newton system is nearly dense in them.
pub(super) const INTERIOR_POINT: Size = Size {
    monomials: 2_500.0,
    block_order: 60.0,
    block_entries: 8_000.0,
};
/// Beyond this it takes seconds, and the first-order method is usually tens of times faster.
pub(super) const QUICK_INTERIOR_POINT: Size = Size {
    monomials: 500.0,
    block_order: 30.0,
    block_entries: 2_000.0,
};
/// A step of the first-order method is one eigendecomposition for each block.
pub(super) const FIRST_ORDER: Size = Size {
    monomials: 30_000.0,
    block_order: 200.0,
    block_entries: 150_000.0,
};

/// The kinds of block: the degree of x^β, the cap on its exponents, and the degree of the basis.
pub(super) fn block_shapes(
    squares: Squares,
    order: usize,
    level: usize,
) -> Vec<(usize, usize, usize)> {
    match squares {
        Squares::None | Squares::Shared => Vec::new(),
        Squares::Quadratic => vec![(level, usize::MAX, 1)],
        Squares::AnyDegree => (1..=level / 2 + 1)
            .map(|half| (level + 2 - 2 * half, 1, half))
            .filter(|shape| shape.0 <= order)
            .collect(),
    }
}

/// The refusal of a level. `exact` names the jobs that do without one.
fn refusal(hierarchy: Hierarchy, order: usize, level: usize, excess: &str, exact: &str) -> Error {
    let cone = hierarchy.cone_name(level);
    let lower = if level > 0 { "a lower level, or " } else { "" };
    Error::new(format!(
        "{cone} is too large at order {order}: {excess}. Take {lower}the exact {exact}"
    ))
}

pub(super) fn too_large(hierarchy: Hierarchy, order: usize, level: usize, excess: &str) -> Error {
    let exact = if hierarchy.is_copositive() {
        "`stqp` or `check`"
    } else {
        "`stqp` or `factor`"
    };
    refusal(hierarchy, order, level, excess, exact)
}

/// Refuses a level that is beyond `most`.
pub(super) fn check(
    hierarchy: Hierarchy,
    order: usize,
    level: usize,
    most: Size,
) -> Result<(), Error> {
    excess(hierarchy.squares(), order, level, most).map_or(Ok(()), |excess| {
        Err(too_large(hierarchy, order, level, &excess))
    })
}

/// The same for a block of a program, whose level is built with these `squares`.
pub(super) fn check_for_program(
    hierarchy: Hierarchy,
    squares: Squares,
    order: usize,
    level: usize,
) -> Result<(), Error> {
    excess(squares, order, level, FIRST_ORDER).map_or(Ok(()), |excess| {
        Err(refusal(
            hierarchy,
            order,
            level,
            &excess,
            "`program`, with no hierarchy",
        ))
    })
}

/// How a level passes `most`, if it does. A level with no blocks of its own has the limits of a linear program.
pub(super) fn excess(squares: Squares, order: usize, level: usize, most: Size) -> Option<String> {
    let (most, highest) = match squares {
        Squares::None | Squares::Shared => (LINEAR, MAX_LEVEL),
        Squares::Quadratic | Squares::AnyDegree => (most, MAX_SEMIDEFINITE_LEVEL),
    };
    if level > highest {
        return Some(format!("the limit is level {highest}"));
    }
    let needed = Size::of(squares, order, level);
    [
        (needed.monomials, most.monomials, "monomials"),
        (
            needed.block_order,
            most.block_order,
            "rows in a semidefinite block",
        ),
        (
            needed.block_entries,
            most.block_entries,
            "entries in its semidefinite blocks",
        ),
    ]
    .into_iter()
    .find(|(size, limit, _)| size > limit)
    .map(|(_, limit, what)| format!("it needs more than {limit} {what}"))
}

impl Size {
    fn of(squares: Squares, order: usize, level: usize) -> Self {
        let mut size = Self {
            monomials: count(order, level + 2),
            block_order: if squares == Squares::Shared {
                order as f64
            } else {
                0.0
            },
            block_entries: 0.0,
        };
        for (degree, cap, half) in block_shapes(squares, order, level) {
            let blocks = if cap == 1 {
                binomial(order, degree)
            } else {
                count(order, degree)
            };
            let rows = count(order, half);
            size.block_entries += blocks * rows * (rows + 1.0) / 2.0;
            size.block_order = size.block_order.max(rows);
        }
        size
    }
}

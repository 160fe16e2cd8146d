//! The Schur-complement recursion of Li and Feng (Witzel, Theorem 2.2.13).
//!
//! With a > 0, the matrix [a bᵀ; b C] is copositive exactly if C is, and C − bbᵀ/a is nonnegative on the cone
//! {x ≥ 0 : bᵀx ≤ 0}. That cone is cut into simplicial ones, and on each of them the condition is
//! copositivity of a matrix of one order less (Lemma 5.4.1). Everything is exact.
//!
//! The number of cones grows exponentially, so it needs a small order.
//!
//! P. Li and Y.-Y. Feng, "Criteria for copositive matrices of order four", Linear Algebra and its Applications 194
//! (1993). J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone",
//! dissertation, University of Trier (2013).

use serde::Serialize;

use super::witnesses::Witnesses;
use crate::cones::partition::{Cell, MAX_STEPS};
use crate::{Limit, Matrix, Monitor, Progress, Rational, Verdict};

enum Task {
    /// Is the form copositive on the cell?
    Whole(Cell),
    /// Is it so on the part where bᵀx ≤ 0, for the row b of this vertex?
    Complement(Cell, usize),
}

/// One matrix in the Schur-complement recursion. It is VᵀAV for a nonnegative V.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ComplementStep {
    /// The step that led here, counted from 1.
    pub(crate) parent: Option<usize>,
    /// The columns of V.
    pub(crate) generators: Vec<Vec<Rational>>,
    /// VᵀAV.
    pub(crate) form: Matrix,
    /// The row that is eliminated next, counted from 1. There is none if the form is nonnegative or refuted.
    pub(crate) pivot: Option<usize>,
}

pub(crate) fn decide(
    matrix: &Matrix,
    progress: &mut Progress,
    mut trace: Option<&mut Vec<ComplementStep>>,
    monitor: &mut Monitor,
) -> Result<Verdict, Limit> {
    let mut witnesses = Witnesses::new(matrix);
    let mut open = vec![(Task::Whole(Cell::new(matrix)), None)];
    while let Some((task, parent)) = open.pop() {
        monitor.report(progress)?;
        let cell = match task {
            Task::Whole(cell) => cell,
            Task::Complement(cell, pivot) => {
                open.extend(reduce(cell, pivot).into_iter().map(|task| (task, parent)));
                continue;
            }
        };
        progress.steps += 1;
        let refuted = witnesses.inspect(&cell);
        let pivot = cheapest_pivot(&cell.form).filter(|_| refuted.is_none());
        if let Some(trace) = trace.as_mut().filter(|trace| trace.len() < MAX_STEPS) {
            let generators = cell
                .vertices
                .iter()
                .map(|vertex| vertex.dense(matrix.order()))
                .collect();
            trace.push(ComplementStep {
                parent,
                generators,
                form: cell.form.clone(),
                pivot: pivot.map(|row| row + 1),
            });
        }
        if let Some(refuted) = refuted {
            return Ok(refuted);
        }
        let (Some(pivot), parent) = (pivot, Some(progress.steps as usize)) else {
            continue;
        };
        // Corollary 2.2.14: if b ≤ 0 is not zero, the condition on the complement implies the one on C.
        if signs(&cell.form, pivot).1.next().is_some()
            || signs(&cell.form, pivot).0.next().is_none()
        {
            open.push((Task::Whole(cell.without(pivot)), parent));
        }
        open.push((Task::Complement(cell, pivot), parent));
    }
    Ok(witnesses.copositive())
}

/// The other columns where a row is negative, and those where it is positive.
fn signs(form: &Matrix, row: usize) -> (impl Iterator<Item = usize>, impl Iterator<Item = usize>) {
    let others = (0..form.order()).filter(move |&column| column != row);
    (
        others.clone().filter(move |&j| form.sign(row, j).is_lt()),
        others.filter(move |&j| form.sign(row, j).is_gt()),
    )
}

/// The row that needs the fewest pieces. `None` for a nonnegative matrix, which needs none.
fn cheapest_pivot(form: &Matrix) -> Option<usize> {
    let counts: Vec<(usize, usize)> = (0..form.order())
        .map(|row| signs(form, row))
        .map(|(minus, plus)| (minus.count(), plus.count()))
        .collect();
    let pieces = |&row: &usize| match counts[row] {
        (0, _) => 0,
        (minus, plus) => {
            (1..=plus).fold(1, |binomial: usize, k| {
                binomial.saturating_mul(minus - 1 + k) / k
            }) + usize::from(plus > 0)
        }
    };
    (0..form.order())
        .min_by_key(pieces)
        .filter(|_| counts.iter().any(|&(minus, _)| minus > 0))
}

fn reduce(mut cell: Cell, pivot: usize) -> Vec<Task> {
    let (a, b) = (cell.form.get(pivot, pivot), cell.form.row(pivot));
    let (minus, plus) = {
        let (mut minus, mut plus) = signs(&cell.form, pivot);
        (minus.next(), plus.next())
    };
    // With b ≥ 0 on this piece, the condition on C covers it.
    let Some(i) = minus else { return Vec::new() };
    if a.is_zero() {
        // Far enough along the pivot, the form is negative.
        cell.replace(
            i,
            &Rational::ONE,
            pivot,
            &((cell.form.get(i, i).abs() + Rational::ONE) / -&b[i]),
        );
        return vec![Task::Whole(cell)];
    }
    if let Some(j) = plus {
        let mut halves = cell.split(i, j, &(&b[j] / (&b[j] - &b[i])));
        halves[0].shorten(i);
        halves[1].shorten(j);
        return halves.map(|half| Task::Complement(half, pivot)).into();
    }
    for (k, entry) in b
        .iter()
        .enumerate()
        .filter(|(_, entry)| entry.is_negative())
    {
        cell.replace(k, &Rational::ONE, pivot, &(-entry / &a));
        cell.shorten(k);
    }
    vec![Task::Whole(cell.without(pivot))]
}

//! Cuts ⟨K, M⟩ ≥ 0 for a matrix M of floats that should lie in one of the two cones.

use std::cell::Cell;

use nalgebra::{DMatrix, DVector};

use crate::cones::factors::violators::mixture;
use crate::cones::partition::Edge;
use crate::numeric::descent::descend_from;
use crate::numeric::eigen::eigen;
use crate::{Cone, Limit, Monitor};

/// Minimizers closer than this give the same cut.
const SAME_POINT: f64 = 1e-4;

/// A matrix K of the dual cone.
pub(super) enum Shape {
    /// vvᵀ. For a copositive M the entries of v are nonnegative integers, so that it can be used exactly.
    Square(DVector<f64>),
    /// Any other copositive matrix, for a completely positive M.
    Copositive(DMatrix<f64>),
}

impl Shape {
    pub(super) fn matrix(&self) -> DMatrix<f64> {
        match self {
            Self::Square(vector) => vector * vector.transpose(),
            Self::Copositive(matrix) => matrix.clone(),
        }
    }
}

/// A cut, as a row of the linear program.
pub(super) struct Cut {
    pub(super) shape: Shape,
    /// ⟨K, D⟩ for the interior direction D. The row is divided by it.
    pub(super) size: f64,
    /// The last round in which it had a multiplier.
    pub(super) last_used: Cell<usize>,
}

/// Finds cuts, block by block.
pub(super) struct Separator {
    cone: Cone,
    blocks: Vec<Vec<usize>>,
    /// A direction D into the cone. M has the margin δ if M − δD lies in the cone.
    pub(super) interior: DMatrix<f64>,
    random: fastrand::Rng,
}

impl Separator {
    /// `labels` names the block of each index, and `positions` are the entries that can vary.
    pub(super) fn new(cone: Cone, labels: &[usize], positions: &[Edge]) -> Self {
        let order = labels.len();
        let members = |label: usize| {
            (0..order)
                .filter(|&i| labels[i] == label)
                .collect::<Vec<_>>()
        };
        let blocks = (0..order)
            .map(members)
            .filter(|block| !block.is_empty())
            .collect();
        let mut interior = DMatrix::identity(order, order);
        if cone == Cone::Copositive {
            interior.fill(1.0);
        } else {
            // It is diagonally dominant, and asks nothing of an entry that is always zero.
            for &Edge(i, j) in positions.iter().filter(|position| !position.is_vertex()) {
                (interior[(i, j)], interior[(j, i)]) = (1.0 / order as f64, 1.0 / order as f64);
            }
        }
        Self {
            cone,
            blocks,
            interior,
            random: fastrand::Rng::with_seed(1),
        }
    }

    /// Cuts that M − `margin` D violates. `active` are those that held the last point, and `breadth` says how many
    /// random descents to make for each index.
    pub(super) fn cuts(
        &mut self,
        matrix: &DMatrix<f64>,
        margin: f64,
        active: &[&Shape],
        breadth: usize,
        monitor: &mut Monitor,
    ) -> Result<Vec<Shape>, Limit> {
        let (order, lowered) = (matrix.nrows(), matrix - margin * &self.interior);
        let mut cuts = Vec::new();
        for block in &self.blocks {
            let part = lowered.select_rows(block).select_columns(block);
            let vectors = match self.cone {
                Cone::Copositive => negative_minimizers(
                    &part,
                    &starts(active, block),
                    breadth,
                    &mut self.random,
                    monitor,
                )?,
                Cone::CompletelyPositive => negative_eigenvectors(&part),
            };
            for vector in vectors {
                let mut padded = DVector::zeros(order);
                block
                    .iter()
                    .zip(&vector)
                    .for_each(|(&i, &entry)| padded[i] = entry);
                cuts.push(self.square(padded, margin / matrix.amax()));
            }
        }
        if self.cone == Cone::CompletelyPositive {
            cuts.extend(negative_entries(&lowered));
        }
        Ok(cuts)
    }

    /// The cut vvᵀ. Rounding a minimizer changes its value by the square of the error, which stays well below the
    /// margin, here a share of the largest entry.
    pub(super) fn square(&self, vector: DVector<f64>, margin: f64) -> Shape {
        if self.cone == Cone::CompletelyPositive {
            return Shape::Square(vector);
        }
        let (grid, top) = (
            (10.0 / margin.sqrt()).clamp(1e2, 1e8).log2().ceil().exp2(),
            vector.max(),
        );
        Shape::Square(vector.map(|entry| (entry / top * grid).round()))
    }
}

/// The vectors of the active cuts that lie in a block, as columns.
fn starts(active: &[&Shape], block: &[usize]) -> DMatrix<f64> {
    let vectors = active.iter().filter_map(|shape| match shape {
        Shape::Square(vector) => Some(vector.select_rows(block)).filter(|part| part.max() > 0.0),
        Shape::Copositive(_) => None,
    });
    let columns: Vec<_> = vectors.collect();
    match columns.is_empty() {
        true => DMatrix::identity(block.len(), block.len()),
        false => DMatrix::from_columns(&columns),
    }
}

/// Distinct local minimizers with a negative value, by descent from the columns of `starts` and from mixtures of them.
fn negative_minimizers(
    form: &DMatrix<f64>,
    starts: &DMatrix<f64>,
    breadth: usize,
    random: &mut fastrand::Rng,
    monitor: &mut Monitor,
) -> Result<Vec<DVector<f64>>, Limit> {
    let (order, scaled) = (form.nrows(), form / form.amax().max(f64::MIN_POSITIVE));
    let mixtures = (0..breadth * (order - 1)).map(|_| mixture(starts, random));
    let mut found: Vec<DVector<f64>> = Vec::new();
    for start in starts
        .as_slice()
        .chunks(order)
        .map(<[f64]>::to_vec)
        .chain(mixtures)
    {
        monitor.poll()?;
        let point = descend_from(&scaled, &start);
        if point.dot(&(form * &point)) < 0.0
            && found
                .iter()
                .all(|known| known.metric_distance(&point) > SAME_POINT)
        {
            found.push(point);
        }
    }
    Ok(found)
}

fn negative_eigenvectors(matrix: &DMatrix<f64>) -> Vec<DVector<f64>> {
    eigen(matrix).map_or_else(Vec::new, |spectrum| {
        let negative = spectrum.values.iter().take_while(|&&value| value < 0.0);
        spectrum
            .vectors
            .column_iter()
            .take(negative.count())
            .map(|column| column.into_owned())
            .collect()
    })
}

/// The cuts of the lowest entries off the diagonal, at most as many as the order.
fn negative_entries(matrix: &DMatrix<f64>) -> Vec<Shape> {
    let order = matrix.nrows();
    let mut places: Vec<_> = (0..order)
        .flat_map(|i| (0..i).map(move |j| (i, j)))
        .filter(|&place| matrix[place] < 0.0)
        .collect();
    places.sort_by(|&a, &b| matrix[a].total_cmp(&matrix[b]));
    let cut = |(i, j): (usize, usize)| {
        let mut cut = DMatrix::zeros(order, order);
        (cut[(i, j)], cut[(j, i)]) = (1.0, 1.0);
        Shape::Copositive(cut)
    };
    places.into_iter().take(order).map(cut).collect()
}

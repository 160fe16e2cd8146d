//! Douglas–Rachford between the definite matrices and those entrywise below a bound. It looks for one that is both,
//! which splits the bound into a semidefinite and a nonnegative matrix.
//!
//! The iteration aims at eigenvalues above a floor. It need not get there: each step clips its definite matrix to the
//! bound, and is done if that is still definite. All of this only proposes, and each caller checks the result.
//!
//! P.-L. Lions and B. Mercier, "Splitting algorithms for the sum of two nonlinear operators", SIAM Journal on
//! Numerical Analysis 16 (1979).

use nalgebra::{DMatrix, DVector};

use crate::numeric::cholesky::{Cholesky, cholesky};
use crate::numeric::kernels::Kernels;
use crate::numeric::low_spectrum::eigenpairs_below;
use crate::{Limit, Monitor};

/// The slack that an entry or a pivot needs to survive rounding.
pub(crate) const ROUNDING: f64 = 1e-10;
/// Beside a unit diagonal, this is about the room that a matrix well inside the cone has.
pub(super) const FIRST_FLOOR: f64 = 0.02;
/// A vector this near to the span of the others adds nothing to it.
const DEPENDENT: f64 = 1e-9;
/// Each step goes this far beyond the plain one. Below 2 it converges, and this saves about a third of the steps.
const RELAXATION: f64 = 1.6;
/// The gap between the two sets has stopped closing if so many steps leave this share of it.
const WINDOW: u32 = 5;
const STANDSTILL: f64 = 0.8;
/// The floor may be what keeps the sets apart while it is above this share of the gap for each row. It then sinks.
const FLOOR_MATTERS: f64 = 0.1;
const SINKING: f64 = 0.25;
/// While the gap stands still, the iterate drifts by about that much in each step. If there is a split, the drift ends
/// after a distance of the size of the entries. So a narrow gap deserves many steps, and a wide one few.
pub(crate) const HOPELESS_DRIFT: f64 = 6.0;

/// A semidefinite matrix that vanishes at the zeros and nowhere else, with its factor.
/// With at most one zero it lies below the bound, up to rounding. With more it is only near to that.
pub(crate) struct Split {
    pub(crate) semidefinite: DMatrix<f64>,
    pub(crate) factor: Cholesky,
}

pub(crate) struct Splitting {
    kernels: Kernels,
    /// It has about a unit diagonal.
    bound: DMatrix<f64>,
    zeros: Vec<DVector<f64>>,
    /// An orthonormal basis of their span.
    kernel: Vec<DVector<f64>>,
    /// An orthonormal basis of the directions in which the matrix need not be definite.
    normals: Vec<DVector<f64>>,
    /// The entries within the support of a zero, where the two matrices must be equal.
    pub(crate) tight: DMatrix<bool>,
    iterate: DMatrix<f64>,
    floor: f64,
    /// The length of the step that began the current window, and the steps since.
    gap: f64,
    steps: u32,
    /// The windows in which the gap did not close, though the floor was not to blame.
    pub(crate) stalls: u32,
    /// The sum of the gaps in those windows.
    pub(crate) drift: f64,
    /// By row, how far the definite matrix was above the bound in the last step. If there is no split, this tends
    /// to a mixture of the points where the form is lowest.
    pub(crate) pressure: Vec<f64>,
}

impl Splitting {
    /// `zeros` are nonnegative vectors at which the bound's form vanishes. The entries that are not tight are
    /// lowered by `slack`.
    pub(crate) fn new(mut bound: DMatrix<f64>, zeros: Vec<DVector<f64>>, slack: f64) -> Self {
        let tight = bound
            .map_with_location(|i, j, _| zeros.iter().any(|zero| zero[i] != 0.0 && zero[j] != 0.0));
        bound.zip_apply(&tight, |entry, tight| *entry -= f64::from(!tight) * slack);
        Self {
            kernels: Kernels::new(),
            pressure: vec![0.0; bound.nrows()],
            iterate: bound.map(|entry| entry.min(1.0)),
            bound,
            kernel: orthonormal(zeros.iter().cloned()),
            zeros,
            normals: Vec::new(),
            tight,
            floor: FIRST_FLOOR,
            gap: f64::INFINITY,
            steps: 0,
            stalls: 0,
            drift: 0.0,
        }
    }

    /// Asks for definiteness only where the `equations` hold, one in each column. They must hold at the zeros.
    pub(crate) fn subject_to(mut self, equations: &DMatrix<f64>) -> Self {
        self.normals = orthonormal(equations.column_iter().map(DVector::from));
        self
    }

    /// About the nanoseconds that one step takes.
    pub(crate) fn step_work(order: usize) -> u64 {
        4000 + (order as u64).pow(2) * (order as u64 / 8 + 80)
    }

    pub(crate) fn is_hopeless(&self) -> bool {
        self.drift > HOPELESS_DRIFT
    }

    pub(crate) fn step(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Split>, Limit> {
        let definite = self.nearest_definite(monitor)?;
        let gap = self.reflect(&definite);
        self.watch(gap);
        let mut semidefinite = self.clipped(definite);
        self.restrict(&mut semidefinite, &self.kernel, 0.0);
        let (order, mut within) = (semidefinite.nrows(), semidefinite.clone());
        self.restrict(&mut within, &self.normals, 1.0);
        let factor = cholesky(order, |i, j| within[(i, j)], ROUNDING, monitor)?;
        Ok(factor
            .filter(|factor| factor.pivots.len() + self.kernel.len() == order)
            .map(|factor| Split {
                semidefinite,
                factor,
            }))
    }

    /// The nearest matrix to the iterate that vanishes at the zeros, and has its other eigenvalues above the floor.
    fn nearest_definite(&self, monitor: &mut Monitor<'_>) -> Result<DMatrix<f64>, Limit> {
        let (mut matrix, order) = (self.iterate.clone(), self.iterate.nrows());
        self.restrict(&mut matrix, &self.kernel, 1.0);
        let mut within = matrix.clone();
        self.restrict(&mut within, &self.normals, 1.0);
        let low = eigenpairs_below(&within, self.floor, monitor)?;
        for (j, column) in matrix.as_mut_slice().chunks_mut(order).enumerate() {
            if j > 100 {
                monitor.poll()?;
            }
            for pair in &low {
                let factor = (self.floor - pair.value) * pair.vector[j];
                self.kernels.add(&mut column[..=j], factor, &pair.vector);
            }
        }
        matrix.fill_lower_triangle_with_upper_triangle();
        self.restrict(&mut matrix, &self.kernel, 0.0);
        Ok(matrix)
    }

    /// Makes the orthonormal `units` eigenvectors with this `eigenvalue`, and keeps the form orthogonal to them.
    fn restrict(&self, matrix: &mut DMatrix<f64>, units: &[DVector<f64>], eigenvalue: f64) {
        let (kernels, order) = (self.kernels, matrix.nrows());
        for unit in units.iter().map(DVector::as_slice) {
            let columns = matrix.as_slice().chunks(order);
            let mut image: Vec<f64> = columns.map(|column| kernels.dot(column, unit)).collect();
            let value = kernels.dot(&image, unit);
            kernels.add(&mut image, -(value + eigenvalue) / 2.0, unit);
            for (j, column) in matrix.as_mut_slice().chunks_mut(order).enumerate() {
                kernels.add(column, -unit[j], &image);
                kernels.add(column, -image[j], unit);
            }
        }
    }

    /// Moves the iterate from `definite` towards the nearest matrix below the bound to its reflection there.
    /// Returns the distance between the two.
    fn reflect(&mut self, definite: &DMatrix<f64>) -> f64 {
        let (order, mut square) = (definite.nrows(), 0.0);
        for (j, column) in self.iterate.as_mut_slice().chunks_mut(order).enumerate() {
            let mut pressure = 0.0;
            for (at, iterate) in (j * order..).zip(column) {
                let target = if self.tight[at] {
                    self.bound[at]
                } else {
                    self.bound[at].min(2.0 * definite[at] - *iterate)
                };
                let step = target - definite[at];
                *iterate += RELAXATION * step;
                square += step * step;
                pressure -= step.min(0.0);
            }
            self.pressure[j] = pressure;
        }
        square.sqrt()
    }

    /// At the end of a window without progress, lowers the floor or counts a stall.
    fn watch(&mut self, gap: f64) {
        if self.steps.is_multiple_of(WINDOW) {
            if gap > STANDSTILL * self.gap {
                if self.floor > FLOOR_MATTERS * gap / (self.bound.nrows() as f64).sqrt() {
                    self.floor *= SINKING;
                } else {
                    self.stalls += 1;
                    self.drift += f64::from(WINDOW) * gap;
                }
            }
            self.gap = gap;
        }
        self.steps += 1;
    }

    /// A matrix C near `matrix` that is below the bound, meets it on the diagonal and the tight entries, and has
    /// Cx ≥ 0 at each zero x. Restricting it subtracts Cx, which keeps it below.
    fn clipped(&self, mut matrix: DMatrix<f64>) -> DMatrix<f64> {
        let order = matrix.nrows();
        for (at, entry) in matrix.as_mut_slice().iter_mut().enumerate() {
            *entry = match self.tight[at] {
                true => self.bound[at],
                false => entry.min(self.bound[at]),
            };
        }
        (0..order).for_each(|i| matrix[(i, i)] = self.bound[(i, i)]);
        for zero in &self.zeros {
            let support: Vec<usize> = (0..order).filter(|&j| zero[j] != 0.0).collect();
            for i in (0..order).filter(|&i| zero[i] == 0.0) {
                let slope = |of: &DMatrix<f64>| support.iter().map(|&j| of[(j, i)] * zero[j]).sum();
                let (highest, now): (f64, f64) = (slope(&self.bound), slope(&matrix));
                if now < 0.0 {
                    let kept = if highest > 0.0 {
                        highest / (highest - now)
                    } else {
                        0.0
                    };
                    for &j in &support {
                        let raised =
                            self.bound[(j, i)] - kept * (self.bound[(j, i)] - matrix[(j, i)]);
                        (matrix[(i, j)], matrix[(j, i)]) = (raised, raised);
                    }
                }
            }
        }
        matrix
    }
}

/// A basis of the span, by Gram and Schmidt.
fn orthonormal(vectors: impl Iterator<Item = DVector<f64>>) -> Vec<DVector<f64>> {
    let mut basis: Vec<DVector<f64>> = Vec::new();
    for vector in vectors {
        let remove = |rest: DVector<f64>, unit: &DVector<f64>| &rest - unit * unit.dot(&rest);
        basis.extend(basis.iter().fold(vector, remove).try_normalize(DEPENDENT));
    }
    basis
}

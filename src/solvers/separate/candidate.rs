//! From a cut in floating point to one that is exactly copositive.
//!
//! Every cut has the form P ∘ uuᵀ with u ≥ 0, which is copositive if its core P is. So u is rounded freely.
//! The core is rounded to integers, and raised until the engine proves it.

use nalgebra::DMatrix;

use super::target::{Target, principal};
use super::{CutOrigin, CutStep, SeparateMethod};
use crate::base::exact::rounding::primitive;
use crate::base::exact::triangle;
use crate::engine::{Membership, is_copositive};
use crate::numeric::grid::{Direction, deep_roundings, on_grid};
use crate::numeric::layout::rows;
use crate::{Limit, Matrix, Monitor, Rational};

/// The largest entry of a core or a scale that is rounded as finely as a solver can tell.
const FINE_GRID: f64 = 1e12;
/// A cut with short numbers must keep this share of the depth.
const KEPT_DEPTH: f64 = 0.999;
/// A scale whose entries differ by more than this would cost a core its accuracy.
const MILD_SCALE: f64 = 10.0;
/// Cuts of norm 1 that are this close would give a solver the same row twice.
const SAME_CUT: f64 = 1e-4;
const MAX_SHOWN_SUPPORT: usize = 30;

/// Who will use a cut.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    /// Short numbers are worth a thousandth of the depth.
    Person,
    Solver,
}

/// The matrix `core` ∘ `scale` `scale`ᵀ on `support`. It is believed to be copositive, up to rounding.
#[derive(Clone)]
pub(super) struct Candidate {
    pub method: SeparateMethod,
    pub support: Vec<usize>,
    pub blocks: Vec<Vec<usize>>,
    pub core: DMatrix<f64>,
    pub scale: Vec<f64>,
}

/// A candidate whose core and scale are integers, and whose core the engine has proved copositive.
#[derive(Clone)]
pub(crate) struct Cut {
    proved: Candidate,
    /// ⟨K, X⟩ / (‖K‖‖X‖).
    pub depth: f64,
}

impl Candidate {
    pub(super) fn new(method: SeparateMethod, support: &[usize], core: DMatrix<f64>) -> Self {
        Self {
            method,
            support: support.to_vec(),
            blocks: Vec::new(),
            core,
            scale: vec![1.0; support.len()],
        }
    }

    /// The same cut with the scale taken into a core that has no simple pattern to keep, for shorter numbers.
    pub(super) fn folded(self) -> Self {
        let is_mild = self
            .scale
            .iter()
            .all(|small| self.scale.iter().all(|large| *large <= MILD_SCALE * small));
        if is_mild {
            Self {
                core: self.weights(),
                scale: vec![1.0; self.scale.len()],
                ..self
            }
        } else {
            self
        }
    }

    fn weights(&self) -> DMatrix<f64> {
        self.core
            .map_with_location(|i, j, entry| self.scale[i] * entry * self.scale[j])
    }

    /// NaN if the cut is zero or has overflowed, so that it passes no comparison.
    pub(super) fn depth(&self, target: &Target) -> f64 {
        let weights = self.weights();
        weights.dot(&principal(&target.matrix, &self.support)) / weights.norm()
    }

    /// `None` if making the candidate exactly copositive costs half of its depth.
    pub(super) fn prove(
        &self,
        target: &Target,
        reader: Reader,
        monitor: &mut Monitor,
    ) -> Result<Option<Cut>, Limit> {
        let depth = self.depth(target);
        if reader == Reader::Person
            && let Some(cut) = self.prove_with_short_numbers(target, monitor)?
        {
            return Ok(Some(cut));
        }
        self.with_scale(&on_grid(
            &self.scale_column(),
            FINE_GRID,
            Direction::Nearest,
        ))
        .with_core(on_grid(&self.core, FINE_GRID, Direction::Nearest))
        .raised_until_proved(target, depth / 2.0, monitor)
    }

    /// Half of the depth that may be lost goes to the scale, and the rest to the core.
    fn prove_with_short_numbers(
        &self,
        target: &Target,
        monitor: &mut Monitor,
    ) -> Result<Option<Cut>, Limit> {
        let grids = || {
            (1..=12)
                .map(f64::from)
                .chain((2..=12).map(|digits| 10_f64.powi(digits)))
        };
        let (depth, scale) = (self.depth(target), self.scale_column());
        let wanted = KEPT_DEPTH * depth;
        let scaled_depth = |scale: &DMatrix<f64>| self.with_scale(scale).depth(target);
        let Some(scale) = deep_roundings(
            &scale,
            grids(),
            Direction::Nearest,
            scaled_depth,
            (wanted + depth) / 2.0,
        )
        .next() else {
            return Ok(None);
        };
        let scaled = self.with_scale(&scale);
        let core_depth = |core: &DMatrix<f64>| scaled.with_core(core.clone()).depth(target);
        for core in deep_roundings(&self.core, grids(), Direction::Nearest, core_depth, wanted) {
            if let Some(cut) = scaled
                .with_core(core)
                .raised_until_proved(target, wanted, monitor)?
            {
                return Ok(Some(cut));
            }
        }
        Ok(None)
    }

    fn scale_column(&self) -> DMatrix<f64> {
        DMatrix::from_fn(self.scale.len(), 1, |i, _| self.scale[i].max(0.0))
    }

    fn with_scale(&self, scale: &DMatrix<f64>) -> Self {
        Self {
            scale: scale.as_slice().to_vec(),
            ..self.clone()
        }
    }

    fn with_core(&self, mut core: DMatrix<f64>) -> Self {
        core.fill_upper_triangle_with_lower_triangle();
        Self {
            core,
            ..self.clone()
        }
    }

    /// Adds to every entry of an integer core until the engine proves it, or its depth is no longer `wanted`.
    fn raised_until_proved(
        self,
        target: &Target,
        wanted: f64,
        monitor: &mut Monitor,
    ) -> Result<Option<Cut>, Limit> {
        let (grid, mut proved) = (self.core.amax(), self);
        let mut raised = 0.0_f64;
        while proved.depth(target) <= wanted {
            let core = proved.exact_core();
            let Membership::Outside(x) = is_copositive(&core, monitor)? else {
                return Ok(Some(Cut {
                    depth: proved.depth(target),
                    proved,
                }));
            };
            // Adding t to every entry adds t to the form on the simplex. A witness need not be the worst point.
            let sum: Rational = x.iter().sum();
            let step = (-core.form(&x) / (&sum * &sum))
                .to_f64()
                .ceil()
                .max(raised)
                .max(1.0);
            proved.core.add_scalar_mut(step);
            raised += step;
            if raised > grid {
                break;
            }
        }
        Ok(None)
    }

    fn exact_core(&self) -> Matrix {
        Matrix::from_fn(self.support.len(), |i, j| {
            Rational::from(self.core[(i, j)] as i64)
        })
    }
}

impl Target {
    /// The cut D(`core` ∘ uuᵀ)D, which cuts X off if `core` ∘ uuᵀ cuts DXD off.
    pub(super) fn scaled_cut(
        &self,
        method: SeparateMethod,
        support: &[usize],
        core: DMatrix<f64>,
        u: impl IntoIterator<Item = f64>,
    ) -> Candidate {
        let scale = support
            .iter()
            .zip(u)
            .map(|(&i, u)| self.scale[i] * u)
            .collect();
        Candidate {
            scale,
            ..Candidate::new(method, support, core)
        }
    }
}

impl Cut {
    /// The entries (i, j, Kᵢⱼ) of one triangle of the support.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, Rational)> {
        let Candidate {
            support,
            core,
            scale,
            ..
        } = &self.proved;
        let exact = |integer: f64| Rational::from(integer as i64);
        let entry =
            move |i: usize, j: usize| exact(core[(i, j)]) * exact(scale[i]) * exact(scale[j]);
        triangle(support.len()).map(move |(i, j)| (support[i], support[j], entry(i, j)))
    }

    /// The multiple of FKF that has coprime integers, where F has the diagonal `factors`.
    pub(super) fn matrix(&self, factors: &[Rational]) -> Matrix {
        let entries: Vec<_> = self
            .entries()
            .map(|(i, j, entry)| entry * &factors[i] * &factors[j])
            .collect();
        let mut matrix = Matrix::zeros(factors.len());
        self.entries()
            .zip(primitive(&entries))
            .for_each(|((i, j, _), entry)| matrix.set(i, j, entry));
        matrix
    }

    /// Is it nearly a multiple of the other?
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let (own, theirs) = (&self.proved, &other.proved);
        let places: Option<Vec<usize>> = own
            .support
            .iter()
            .map(|i| theirs.support.iter().position(|j| i == j))
            .collect();
        places.is_some_and(|places| {
            (own.weights().normalize() - principal(&theirs.weights().normalize(), &places)).norm()
                < SAME_CUT
        })
    }

    pub(crate) fn step(&self) -> CutStep {
        let Candidate {
            method,
            support,
            blocks,
            ..
        } = &self.proved;
        let weights = self.proved.weights();

        CutStep {
            origin: CutOrigin::new(*method, support, blocks),
            depth: self.depth,
            weights: if support.len() <= MAX_SHOWN_SUPPORT {
                rows(&(&weights / weights.amax()))
            } else {
                Vec::new()
            },
        }
    }
}

impl CutOrigin {
    /// Takes indices that count from 0.
    pub(super) fn new(method: SeparateMethod, support: &[usize], blocks: &[Vec<usize>]) -> Self {
        let numbers = |indices: &[usize]| indices.iter().map(|i| i + 1).collect();
        Self {
            method,
            support: numbers(support),
            blocks: blocks.iter().map(|block| numbers(block)).collect(),
        }
    }
}

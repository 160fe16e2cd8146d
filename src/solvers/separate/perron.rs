//! Horn and Hildebrand cuts from a Perron vector (Witzel, §6.2).
//!
//! If T is copositive and B = X ∘ T is not, while X is doubly nonnegative of order 5, then −B⁻¹ ≥ 0. Its Perron
//! vector u has uᵀBu < 0, so T ∘ uuᵀ is a cut. The Hildebrand matrix T(θ) has the entries 1, −cos θᵢ and
//! cos(θᵢ + θᵢ₊₁) at the distances 0, 1 and 2 around a cycle, where θ ≥ 0 and Σθ ≤ π. T(0) is the Horn matrix.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! Universität Trier (2013), §6.2.
//! R. Hildebrand, "The extreme rays of the 5 × 5 copositive cone", Linear Algebra and its Applications 437 (2012),
//! 1538–1547.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

use super::SeparateMethod;
use super::candidate::Candidate;
use super::five::{Five, cycles};
use super::target::Target;
use crate::numeric::eigen::eigen;

const MAX_SWEEPS: usize = 300;
/// The Horn matrix is stationary in θ, so the search starts away from it, with all five angles equal.
const STARTING_ANGLES: [f64; 2] = [PI / 20.0, PI / 7.0];

type Angles = [f64; 5];

fn hildebrand(angles: &Angles) -> DMatrix<f64> {
    let mut matrix = DMatrix::identity(5, 5);
    for i in 0..5 {
        let (next, after) = ((i + 1) % 5, (i + 2) % 5);
        for (j, entry) in [
            (next, -angles[i].cos()),
            (after, (angles[i] + angles[next]).cos()),
        ] {
            (matrix[(i, j)], matrix[(j, i)]) = (entry, entry);
        }
    }
    matrix
}

/// The positive eigenvector of X ∘ T(θ), if it has one, and its eigenvalue.
fn perron_pair(part: &DMatrix<f64>, angles: &Angles) -> Option<(f64, DVector<f64>)> {
    let spectrum = eigen(&part.component_mul(&hildebrand(angles)))?;
    let place = spectrum
        .vectors
        .column_iter()
        .position(|u| u.min() > 0.0 || u.max() < 0.0)?;
    Some((spectrum.values[place], spectrum.vectors.column(place).abs()))
}

/// Lowers ⟨T(θ), W⟩ one angle at a time. As a function of one angle t it is a constant less a cos t + b sin t.
fn sweep(angles: &mut Angles, weights: &DMatrix<f64>) {
    for i in 0..5 {
        let (before, next, after) = ((i + 4) % 5, (i + 1) % 5, (i + 2) % 5);
        let (left, right) = (weights[(before, next)], weights[(i, after)]);
        let a = weights[(i, next)] - left * angles[before].cos() - right * angles[next].cos();
        let b = left * angles[before].sin() + right * angles[next].sin();
        let room = PI - (angles.iter().sum::<f64>() - angles[i]);
        angles[i] = b.atan2(a).min(room).max(0.0);
    }
}

/// Alternates between the vector and the angles. This is a local search, and may miss a cut.
fn descend(part: &DMatrix<f64>, mut angles: Angles) -> Option<(f64, DVector<f64>, Angles)> {
    let (mut value, mut u) = perron_pair(part, &angles)?;
    for _ in 0..MAX_SWEEPS {
        let mut next = angles;
        sweep(&mut next, &part.component_mul(&(&u * u.transpose())));
        let Some(better) =
            perron_pair(part, &next).filter(|pair| pair.0 < value - 1e-7 * value.abs())
        else {
            break;
        };
        ((value, u), angles) = (better, next);
    }
    Some((value, u, angles))
}

/// For each cycle of the set, the best of the Horn matrix and the Hildebrand matrices that the search reaches.
pub(super) fn cuts(target: &Target, set: Five) -> Vec<Candidate> {
    let cut = |cycle: Five| {
        let part = target.part(&cycle);
        let starts = [0.0].into_iter().chain(STARTING_ANGLES);
        let found = starts.filter_map(|angle| descend(&part, [angle; 5]));
        let (_, u, angles) = found.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(target.scaled_cut(
            SeparateMethod::Perron,
            &cycle,
            hildebrand(&angles),
            u.iter().copied(),
        ))
    };
    cycles(target, set).filter_map(cut).collect()
}

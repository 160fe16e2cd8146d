//! Local search on a box without constraints: each variable in turn moves to its best value.

use crate::solvers::solve::model::float_problem::{Domain, FloatProblem, Region};
use crate::{Limit, Monitor};

const SWEEPS: usize = 50;
/// A move of less than this share of an interval does not call for another sweep. The local search polishes the point.
const SMALL_MOVE: f64 = 1e-4;

/// The best point of a chain of descents. Each starts from the best point so far, with a few variables moved at random.
pub(crate) fn search_box(
    floats: &FloatProblem,
    region: &Region,
    start: &[f64],
    descents: usize,
    monitor: &mut Monitor,
) -> Result<Vec<f64>, Limit> {
    let (mut squares, mut neighbours) = (vec![0.0; region.len()], vec![Vec::new(); region.len()]);
    for &(i, j, weight) in &floats.objective.terms {
        if i == j {
            squares[i] = weight;
        } else {
            neighbours[i].push((j, weight));
            neighbours[j].push((i, weight));
        }
    }
    let mut random = fastrand::Rng::with_seed(6);
    let (mut best, mut least) = (start.to_vec(), f64::INFINITY);
    for descent in 0..descents {
        monitor.poll()?;
        let mut x = best.clone();
        let share = if descent == 0 { 0.0 } else { random.f64() };
        for index in floats.indices() {
            if random.f64() < share {
                x[index] = if random.bool() {
                    region[index].0
                } else {
                    region[index].1
                };
            }
        }
        for _ in 0..SWEEPS {
            let mut moved = false;
            for index in floats.indices() {
                let (square, (lower, upper)) = (squares[index], region[index]);
                let slope: f64 = neighbours[index]
                    .iter()
                    .map(|&(other, weight)| weight * x[other])
                    .sum();
                let vertex = -slope / (2.0 * square);
                let next = match floats.domains[index] {
                    _ if square <= 0.0 => {
                        if square * (lower + upper) + slope < 0.0 {
                            upper
                        } else {
                            lower
                        }
                    }
                    Domain::Integers => vertex.round().max(lower).min(upper),
                    _ => vertex.max(lower).min(upper),
                };
                moved |= (next - x[index]).abs() > SMALL_MOVE * (upper - lower);
                x[index] = next;
            }
            if !moved {
                break;
            }
        }
        let value = floats.objective.value(&x);
        if value < least {
            (best, least) = (x, value);
        }
    }
    Ok(best)
}

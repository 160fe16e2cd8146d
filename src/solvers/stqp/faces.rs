//! Witzel's Algorithms 5.3.1 and 5.3.2, which descend from the simplex to its faces until each is easy.
//!
//! Every subproblem of both is the minimum on a face. As in her §5.3.4, one whose matrix has been met
//! before is skipped. All tests and solutions are exact.
//!
//! There are up to 2ⁿ faces, so they need a small order.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! University of Trier (2013).

use std::collections::{HashMap, HashSet, VecDeque};

use serde::Serialize;

use super::classes::{self, Solved, SpecialClass};
use super::incumbent::Incumbent;
use crate::base::exact::inertia::negative_eigenvalues;
use crate::cones::partition::MAX_STEPS;
use crate::{Limit, Matrix, Monitor, Rational};

/// Nearly all 2ⁿ faces may be visited.
pub(super) const MAX_FACE_ORDER: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    /// Algorithm 5.3.1: eliminate a variable, and look at the quadratic part that is left.
    Elimination,
    /// Algorithm 5.3.2: test whether the matrix is interior.
    Interior,
    /// Its extension: p negative eigenvalues of a nonnegative shift let the order drop by p at once.
    Inertia,
}

/// The visit to one face of the simplex.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct FaceStep {
    /// The step that led here, counted from 1.
    pub(crate) parent: Option<usize>,
    /// The variables that may be positive, counted from 1.
    pub(crate) face: Vec<usize>,
    /// Was the last of them eliminated before the test?
    pub(crate) eliminated: bool,
    /// What made the face easy. Without one, it was passed on.
    pub(crate) class: Option<SpecialClass>,
    /// A minimizer on an easy face, with an entry for each of its variables.
    pub(crate) point: Option<Vec<Rational>>,
    /// The best value so far, for display.
    pub(crate) best_value: f64,
}

/// A member of the list J₁ or J, or of J₂ if its last variable is eliminated.
#[derive(Clone, Copy)]
struct Face {
    members: u32,
    eliminated: bool,
}

impl Face {
    fn indices(self) -> Vec<usize> {
        (0..MAX_FACE_ORDER)
            .filter(|index| self.members >> index & 1 == 1)
            .collect()
    }

    /// The faces with `dropped` fewer members.
    fn below(self, dropped: usize) -> Vec<Self> {
        let subsets = std::iter::successors(Some(self.members), |subset| {
            Some(subset.checked_sub(1)? & self.members)
        });
        let faces: Vec<u32> = match dropped {
            1 => self
                .indices()
                .into_iter()
                .map(|index| self.members ^ 1 << index)
                .collect(),
            _ => subsets
                .filter(|subset| (subset ^ self.members).count_ones() as usize == dropped)
                .collect(),
        };
        faces
            .into_iter()
            .map(|members| Self {
                members,
                eliminated: false,
            })
            .collect()
    }
}

pub(super) fn minimize(
    matrix: &Matrix,
    rule: Rule,
    best: &mut Incumbent,
    mut trace: Option<&mut Vec<FaceStep>>,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    let order = matrix.order();
    let least = best.lower_bound.clone();
    let mut history = History::new(matrix);
    let mut open = VecDeque::from([(
        Face {
            members: (1 << order) - 1,
            eliminated: false,
        },
        None,
    )]);
    while let Some((face, parent)) = open.pop_front() {
        best.step("visiting faces", monitor)?;
        let indices = face.indices();
        let solved = match visit(&matrix.principal(&indices), face, rule, &least, monitor)? {
            Ok(solved) => Some(solved),
            Err(next) => {
                open.extend(
                    next.into_iter()
                        .filter(|&face| history.is_new(face))
                        .map(|face| (face, Some(best.steps as usize))),
                );
                None
            }
        };
        if let Some((_, weights)) = &solved {
            let mut point = vec![Rational::ZERO; order];
            indices
                .iter()
                .zip(weights)
                .for_each(|(&index, weight)| point[index] = weight.clone());
            best.offer(matrix, point);
        }
        if let Some(trace) = trace.as_mut().filter(|trace| trace.len() < MAX_STEPS) {
            let ((class, point), eliminated) = (solved.unzip(), face.eliminated);
            let face = indices.iter().map(|index| index + 1).collect();
            trace.push(FaceStep {
                parent,
                face,
                eliminated,
                class,
                point,
                best_value: best.value.to_f64(),
            });
        }
    }
    best.lower_bound = best.value.clone();
    Ok(())
}

/// The solution on a face with this matrix, or the subproblems that take its place.
fn visit(
    form: &Matrix,
    face: Face,
    rule: Rule,
    least: &Rational,
    monitor: &mut Monitor,
) -> Result<Result<Solved, Vec<Face>>, Limit> {
    let curvature = if face.eliminated {
        &classes::reduced(form)
    } else {
        form
    };
    if let Some(solved) = classes::semidefinite(form, curvature, monitor)? {
        return Ok(Ok(solved));
    }
    if face.eliminated {
        // The facets that keep the eliminated variable are (5.10), and the one without it is (5.9).
        let apex = 1 << face.members.ilog2();
        return Ok(Err(face
            .below(1)
            .into_iter()
            .map(|facet| Face {
                eliminated: facet.members & apex != 0,
                ..facet
            })
            .collect()));
    }
    if rule == Rule::Elimination {
        return Ok(Err(vec![Face {
            eliminated: true,
            ..face
        }]));
    }
    if rule == Rule::Inertia {
        let negative = negative_eigenvalues(
            Matrix::from_fn(form.order(), |i, j| form.get(i, j) - least),
            monitor,
        )?;
        if negative > 0 {
            return Ok(Err(face.below(negative)));
        }
    }
    Ok(classes::interior(form, monitor)?.ok_or_else(|| face.below(1)))
}

/// The subproblems so far, by their matrices. Each distinct entry has a number, which keeps them small.
struct History {
    codes: Vec<Vec<u8>>,
    faces: HashSet<(u32, bool)>,
    matrices: HashSet<(Box<[u8]>, bool)>,
}

impl History {
    fn new(matrix: &Matrix) -> Self {
        let mut known = HashMap::new();
        let mut code = |entry: Rational| {
            let next = known.len() as u8;
            *known.entry(entry).or_insert(next)
        };
        let codes = matrix
            .rows()
            .into_iter()
            .map(|row| row.into_iter().map(&mut code).collect())
            .collect();
        Self {
            codes,
            faces: HashSet::new(),
            matrices: HashSet::new(),
        }
    }

    fn is_new(&mut self, face: Face) -> bool {
        self.faces.insert((face.members, face.eliminated)) && {
            let (indices, codes) = (face.indices(), &self.codes);
            let triangle = indices
                .iter()
                .enumerate()
                .flat_map(|(k, &i)| indices[..=k].iter().map(move |&j| codes[i][j]));
            self.matrices.insert((triangle.collect(), face.eliminated))
        }
    }
}

//! The copositive side of a program, with a level's inner cone in place of the copositive one.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use crate::base::exact::position;
use crate::cones::hierarchy::Level;
use crate::solvers::program::faces::Face;
use crate::solvers::program::recover::Kind;
use crate::solvers::program::report::{LevelOutcome, ProgramSolution};
use crate::solvers::program::standard::Written;
use crate::{Error, Hierarchy, Matrix, Rational};

/// A point or a ray: the y of C − Σ yᵢAᵢ if that is the copositive matrix, and else the lower triangle of X.
pub(super) type Coordinates = Vec<Rational>;

/// Each diagonal block gets a cone of its own. That is smaller than one cone for all, and never weaker.
pub(super) struct Blocks(pub(super) Vec<(Vec<usize>, Level)>);

impl Blocks {
    pub(super) fn new(
        written: &Written,
        hierarchy: Hierarchy,
        level: usize,
    ) -> Result<Self, Error> {
        let mut members = BTreeMap::<usize, Vec<usize>>::new();
        for (index, &block) in written.blocks.iter().enumerate() {
            members.entry(block).or_default().push(index);
        }
        let with_cone = |indices: Vec<usize>| {
            // Every cone of order 1 is the half-line.
            let cone = match indices.len() {
                1 => Level::new(Hierarchy::C, 0, 1)?,
                order => Level::for_program(hierarchy, level, order)?,
            };
            Ok((indices, cone))
        };
        (members
            .into_values()
            .map(with_cone)
            .collect::<Result<_, _>>())
        .map(Self)
    }
}

pub(super) struct Restriction<'a> {
    pub(super) written: Written<'a>,
    pub(super) blocks: &'a Blocks,
    /// They are of use only in a cone that holds the semidefinite one.
    pub(super) faces: &'a [Face],
}

/// How the solve of a restriction ends, unless it meets a limit.
pub(super) enum Ending {
    Solved(Optimum),
    /// The objective improves along a ray. Here is one, if it was proved.
    Ray(Option<Coordinates>),
    /// It has no point.
    Empty,
    Failed(String),
}

pub(super) struct Optimum {
    /// `Solved` or `Inaccurate`.
    pub(super) outcome: LevelOutcome,
    /// The level's value, in the program's own objective.
    pub(super) estimate: f64,
    /// The best matrix of the relaxation.
    pub(super) matrix: DMatrix<f64>,
}

impl Restriction<'_> {
    pub(super) fn order(&self) -> usize {
        self.written.blocks.len()
    }

    /// Its points are the rays of this one.
    pub(super) fn homogeneous(&self) -> Self {
        match self.written.is_standard() {
            true => self.without_matrix(),
            false => self.without_values(),
        }
    }

    pub(super) fn without_objective(&self) -> Self {
        match self.written.is_standard() {
            true => self.without_values(),
            false => self.without_matrix(),
        }
    }

    /// With C = 0.
    fn without_matrix(&self) -> Self {
        let mut written = self.written.clone();
        written.pair.pencil.constant = Matrix::zeros(self.order());
        Self { written, ..*self }
    }

    /// With b = 0.
    fn without_values(&self) -> Self {
        let mut written = self.written.clone();
        written.pair.objective.fill(Rational::ZERO);
        Self { written, ..*self }
    }

    /// The matrix that has to be copositive, with its slacks.
    pub(super) fn matrix(&self, point: &[Rational], kind: Kind) -> Matrix {
        let pencil = &self.written.pair.pencil;
        match (self.written.is_standard(), kind) {
            (true, Kind::Point) => pencil.at(point),
            (true, Kind::Ray) => pencil.along(point),
            (false, _) => Matrix::from_fn(self.order(), |i, j| point[position(i, j)].clone()),
        }
    }

    /// The objective at a point, turned so that more is better.
    pub(super) fn merit(&self, point: &[Rational]) -> Rational {
        let pair = &self.written.pair;
        match self.written.is_standard() {
            true => pair.value(point),
            false => -pair.pencil.constant.inner(&self.matrix(point, Kind::Point)),
        }
    }

    pub(super) fn solution(&self, point: &[Rational], kind: Kind) -> ProgramSolution {
        let written = &self.written;
        match written.is_standard() {
            true => written.copositive_solution(&written.pair, point, kind),
            false => written.matrix_solution(&self.matrix(point, kind)),
        }
    }
}

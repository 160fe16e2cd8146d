//! The doubly nonnegative relaxation of the completely positive side, and rounds of copositive cuts.
//!
//! The relaxation's dual asks for S(y) to be in SPN plus a sum of cuts. Its y is rounded, and the engine proves
//! S(y) copositive, so the bound is exact. The zeros of S(y) then span a guess at the completely positive solution.

use nalgebra::{DMatrix, DVector};

use super::Standard;
use super::bracket::{Bracket, End};
use super::separation::separate;
use crate::base::exact::rounding::{on_unit_scale, simplest_near};
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::base::exact::triangle;
use crate::cones::hierarchy::{Hierarchy, Level};
use crate::cones::partition::{Edge, Point};
use crate::numeric::conic::dnn::{DnnProgram, Row};
use crate::numeric::conic::{Expression, MatrixExpression, Model};
use crate::numeric::exact_lp::{ExactLp, ExactOutcome};
use crate::solvers::relaxation::CuttingPlanes;
use crate::{CutOptions, CutReport, CutsEnd, Error, Limit, Matrix, Monitor, Rational};

/// The dual of the relaxation needs the interior-point method.
const MAX_ORDER: usize = 40;
/// How far inside the cone S(y) is asked to lie, as a share of the largest entry of C, until the engine agrees.
const MARGINS: [f64; 4] = [0.0, 2e-8, 1e-6, 1e-4];
/// Above ‖w‖² for the terms vwᵀ + wvᵀ that a dual solution is likely to use.
const FACE_WEIGHT: f64 = 1e4;
/// The share of the largest entry of C that rounding y may cost, besides the margin.
const ROUNDING_LOSS: f64 = 1e-7;
const STAGE: &str = "rounds of cuts";

/// The floats of a standard pair.
struct Relaxed<'a> {
    pair: &'a Standard,
    /// The largest entry of C, by which C and y are divided.
    unit: Rational,
    constant: DMatrix<f64>,
    /// ⟨Aᵢ, X⟩ = bᵢ.
    equations: Vec<Row>,
    /// The equations that say ⟨A, X⟩ = 0 for a semidefinite A, and the vectors that X therefore annihilates.
    faces: Vec<usize>,
    kernel: Vec<DVector<f64>>,
}

/// Refuses a pair of this order, or options, that [`solve`] cannot take.
pub(super) fn check(order: usize, options: &CutOptions) -> Result<(), Error> {
    if order > MAX_ORDER {
        return Err(Error::new(format!(
            "the method cuts takes an order up to {MAX_ORDER}, counting one for each inequality, not {order}; try auto"
        )));
    }
    CuttingPlanes::check(order, options)
}

/// Leaves the record of the rounds in `report`, unless that holds one.
pub(super) fn solve(
    bracket: &mut Bracket,
    start: &[Point],
    (options, report): (&CutOptions, &mut Option<CutReport>),
    monitor: &mut Monitor,
) -> Result<End, Limit> {
    let relaxed = Relaxed::new(bracket.pair, monitor)?;
    let mut program = DnnProgram::new(relaxed.constant.clone(), f64::INFINITY);
    program.rows.clone_from(&relaxed.equations);
    program.kernel.clone_from(&relaxed.kernel);
    let mut cutting = CuttingPlanes::new(program, options).map_err(|_| Limit::Memory)?;
    let mut bounds = Vec::new();
    let end = relaxed.rounds(&mut cutting, &mut bounds, bracket, start, monitor);

    let (mut record, pair) = (cutting.finish(), bracket.pair);
    for (number, round) in record.rounds.iter_mut().enumerate() {
        let estimate = round.estimate.and_then(Rational::from_f64);
        round.estimate =
            estimate.map(|value| pair.program_value(&(value * &relaxed.unit)).to_f64());
        let bound = bounds
            .get(number)
            .or(bounds.last())
            .and_then(Option::as_ref);
        round.bound = bound.map(|value| {
            (pair.program_value(value) * &pair.sign).to_f64_below() * pair.sign.to_f64()
        });
    }
    record.end = match (&end, record.end) {
        (Ok(End::Solved), _) => CutsEnd::Closed,
        (Ok(End::CopositiveRay(_)), _) => CutsEnd::Infeasible,
        (&Err(limit), own) if limit != Limit::Steps || own == CutsEnd::Closed => {
            CutsEnd::Stopped { limit }
        }
        // The floats are rounded data, so only an exact ray shows that the program's own relaxation is empty.
        (_, CutsEnd::Infeasible) => CutsEnd::Failed {
            cause: "the relaxation seems infeasible, but that could not be proved".into(),
        },
        (_, own) => own,
    };
    report.get_or_insert(record);
    end
}

impl<'a> Relaxed<'a> {
    fn new(pair: &'a Standard, monitor: &mut Monitor) -> Result<Self, Limit> {
        let (constant, unit) = pair.pencil.constant.to_unit_floats();
        let equation = |value: &Rational| Row::new(Vec::new(), value.to_f64(), value.to_f64());
        let mut equations: Vec<Row> = pair.objective.iter().map(equation).collect();
        for position @ Edge(i, j) in pair.pencil.positions() {
            let entries = equations.iter_mut().zip(pair.pencil.coefficients(position));
            for (row, entry) in entries.filter(|(_, entry)| !entry.is_zero()) {
                row.terms
                    .push((i, j, entry.to_f64() * if i == j { 1.0 } else { 2.0 }));
            }
        }
        let (mut faces, mut kernel) = (Vec::new(), Vec::new());
        for index in (0..equations.len()).filter(|&index| pair.objective[index].is_zero()) {
            let direction: Vec<Rational> = (0..equations.len())
                .map(|other| (-i64::from(other == index)).into())
                .collect();
            if let Definiteness::Semidefinite(squares) =
                definiteness(&pair.pencil.along(&direction), monitor)?
            {
                faces.extend((!squares.is_empty()).then_some(index));
                kernel.extend(
                    squares
                        .iter()
                        .map(|square| DVector::from_vec(on_unit_scale(&square.vector))),
                );
            }
        }
        Ok(Self {
            pair,
            unit,
            constant,
            equations,
            faces,
            kernel,
        })
    }

    /// Pushes the best exact value of the copositive side on `bounds` after each round.
    fn rounds(
        &self,
        cutting: &mut CuttingPlanes,
        bounds: &mut Vec<Option<Rational>>,
        bracket: &mut Bracket,
        start: &[Point],
        monitor: &mut Monitor,
    ) -> Result<End, Limit> {
        let pencil = &self.pair.pencil;
        let mut columns = ExactLp::maximize(self.pair.objective.clone());

        let mut points: Vec<Point> = pencil.first_points().chain(start.to_vec()).collect();
        loop {
            let inner = &mut monitor.inner(bracket.progress(STAGE));
            let is_solved = cutting.round(inner);
            if is_solved {
                self.proved_dual(cutting.cuts(), false, inner)?
                    .into_iter()
                    .for_each(|y| bracket.offer_lower(y));
                bounds.push(bracket.lower.as_ref().map(|(value, _)| value.clone()));
            } else if cutting.has_failed()
                && let Some(ray) = self.proved_dual(cutting.cuts(), true, inner)?
            {
                return Ok(End::CopositiveRay(ray));
            }
            if let Some((_, y)) = &bracket.lower {
                let (matrix, slack) = (pencil.at(y), &self.unit * Rational::ratio(1, 100_000));
                let lowered = Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) - &slack);
                points.extend(separate(&lowered, &[], inner)?);
            }
            for point in points.drain(..) {
                if !columns.labels().any(|known| *known == point) {
                    columns.add(point.clone(), &pencil.inequality(&point, &point));
                }
            }
            match columns.solve(inner)? {
                ExactOutcome::Optimal { value, weights, .. } => {
                    bracket.offer_upper(value, || weights)
                }
                ExactOutcome::Infeasible { weights } => {
                    return Ok(End::CompletelyPositiveRay(weights));
                }
                ExactOutcome::Unbounded { .. } => {}
            }
            if is_solved {
                bracket.step(STAGE, &mut Monitor::default(), |_| ())?;
            }
            if bracket.is_done() {
                return Ok(End::Solved);
            }
            if !is_solved {
                return inner.poll().and(Err(Limit::Steps));
            }
        }
    }

    /// A good y for which S(y) is proved copositive, or else such a direction in which bᵀy grows.
    fn proved_dual(
        &self,
        cuts: &[Row],
        is_ray: bool,
        monitor: &mut Monitor,
    ) -> Result<Option<Vec<Rational>>, Limit> {
        for margin in MARGINS
            .into_iter()
            .filter(|&margin| margin > 0.0 || self.faces.is_empty())
        {
            let Some(floats) = self.dual(cuts, is_ray, margin, monitor)? else {
                continue;
            };
            // On the boundary only a simple fraction can be right.
            let tolerances = if margin == 0.0 {
                [1e-5, 1e-7]
            } else {
                [margin * 1e-2, margin * 1e-5]
            };
            for tolerance in tolerances {
                let exact = |&entry: &f64| Some(simplest_near(entry, tolerance)? * &self.unit);
                let Some(y) = floats.iter().map(exact).collect::<Option<Vec<_>>>() else {
                    continue;
                };
                let change = self.equations.iter().zip(&y).zip(&floats);
                let loss: f64 = change
                    .map(|((row, y), float)| row.lower * (float - (y / &self.unit).to_f64()))
                    .sum();
                let is_useful = if is_ray {
                    self.pair.value(&y).is_positive()
                } else {
                    loss <= ROUNDING_LOSS + margin
                };
                let matrix = if is_ray {
                    self.pair.pencil.along(&y)
                } else {
                    self.pair.pencil.at(&y)
                };
                if is_useful && separate(&matrix, &[], monitor)?.is_empty() {
                    return Ok(Some(y));
                }
            }
        }
        Ok(None)
    }

    /// Maximizes bᵀy subject to C − Σ yᵢAᵢ − `margin` I − Σ μₖKₖ ∈ SPN and μ ≥ 0. A ray has no C, and bᵀy ≤ 1.
    fn dual(
        &self,
        cuts: &[Row],
        is_ray: bool,
        margin: f64,
        monitor: &mut Monitor,
    ) -> Result<Option<Vec<f64>>, Limit> {
        let order = self.constant.nrows();
        let mut model = Model::new();
        let y: Vec<_> = self.equations.iter().map(|_| model.free()).collect();
        let multipliers: Vec<_> = cuts.iter().map(|_| model.nonnegative()).collect();
        let mut rest =
            MatrixExpression::from_fn(
                order,
                |i, j| if is_ray { 0.0 } else { self.constant[(i, j)] },
            );
        triangle(order)
            .filter(|(i, j)| i == j)
            .for_each(|place| rest[place] -= margin);
        for (row, &variable) in self
            .equations
            .iter()
            .chain(cuts)
            .zip(y.iter().chain(&multipliers))
        {
            for &(i, j, weight) in &row.terms {
                rest[(i, j)] -= variable * (weight / if i == j { 1.0 } else { 2.0 });
            }
        }
        // A term vwᵀ + wvᵀ for v in the kernel is free, since the margin and a large multiple of vvᵀ make up for it.
        for (v, i) in self
            .kernel
            .iter()
            .flat_map(|v| (0..order).map(move |i| (v, i)))
        {
            let w = model.free();
            (0..order).for_each(|j| rest[(i, j)] += w * (v[j] * if i == j { 2.0 } else { 1.0 }));
        }
        let Ok(cone) = Level::new(Hierarchy::K, 0, order) else {
            return Ok(None);
        };
        cone.require(&mut model, &rest);
        let value = Expression::weighted(
            y.iter()
                .zip(&self.equations)
                .map(|(&y, row)| (y, row.lower)),
        );
        if is_ray {
            model.at_most(&value, 1.0);
        }
        model.maximize(value);
        let Some(solution) = model.solve(monitor).candidate()? else {
            return Ok(None);
        };
        let mut values: Vec<f64> = y.iter().map(|&y| solution.value(y)).collect();
        for &index in &self.faces {
            let size = self.equations[index]
                .terms
                .iter()
                .map(|term| term.2.abs())
                .fold(0.0, f64::max);
            values[index] = (values[index].min(0.0) - FACE_WEIGHT / margin / size).floor();
        }
        Ok(Some(values))
    }
}

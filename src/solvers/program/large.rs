//! The default for large programs: solve in floating point, a little inside both cones, and prove the result once.
//!
//! It works on the program as written, with one coordinate for each constraint or variable. So the matrix
//! C − Σ yᵢAᵢ may have to be copositive or completely positive. The engine or `factor` proves that, and a cut that
//! they find instead goes back to the bundle. The multipliers of the cuts give the matrix X of the other side.

use nalgebra::{DMatrix, DVector};

use super::bundle::{Bundle, Multipliers};
use super::equations::combination;
use super::float_cuts::Shape;
use super::orthonormal::Orthonormal;
use super::recover::Kind;
use super::standard::Written;
use super::{ProgramSolution, ProgramStep};
use crate::base::exact::rounding::{decimal, on_unit_scale, primitive};
use crate::cones::factors::columns::Columns;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::cut::generate;
use crate::cones::factors::terms::Terms;
use crate::cones::partition::Goal;
use crate::engine::{Membership, is_copositive};
use crate::numeric::descent::descend_from;
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::{
    Cone, FactorOptions, FactorVerdict, Limit, Matrix, Monitor, Progress, Rational, factor,
};

/// Wide gaps are quick to prove, and come first so that a limit finds bounds.
const EARLY_GAPS: [f64; 4] = [1e-1, 1e-2, 1e-3, 1e-4];
/// Floating point closes no narrower gap.
const LEAST_GAP: f64 = 1e-9;
const STAGE: &str = "cutting in floating point";

/// The best points so far, of the side C − Σ yᵢAᵢ and of the side X.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) variables: Option<ProgramSolution>,
    pub(super) matrix: Option<ProgramSolution>,
    pub(super) rounds: u64,
    pub(super) steps: Vec<ProgramStep>,
}

/// What became of a matrix that should lie in its cone.
enum Attempt {
    Proved(ProgramSolution),
    CutOff(Shape),
    Undecided,
}

struct Solver<'a> {
    written: &'a Written<'a>,
    floats: &'a Orthonormal,
    bundle: Bundle<'a>,
}

/// Improves the findings until they meet the goal, and tells whether they do.
pub(super) fn solve(
    written: &Written,
    goal: Goal,
    findings: &mut Findings,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    monitor.poll()?;
    let Some(floats) = &Orthonormal::new(&written.pair) else {
        return Ok(false);
    };
    let cone = if written.is_standard() {
        Cone::Copositive
    } else {
        Cone::CompletelyPositive
    };
    let mut solver = Solver {
        written,
        floats,
        bundle: Bundle::new(floats, cone, &written.blocks),
    };
    let last = goal.tolerance.max(LEAST_GAP);
    // The engine would take nearly as long for each further proof as for the last one.
    let early = if written.is_standard() {
        &EARLY_GAPS[..1]
    } else {
        &EARLY_GAPS
    };
    for &gap in early
        .iter()
        .filter(|&&gap| gap > 10.0 * last)
        .chain([&last])
    {
        let ending = solver.narrow(gap, findings, monitor);
        findings.rounds = solver.bundle.rounds as u64;
        let Progress {
            lower_bound,
            upper_bound,
            ..
        } = findings.progress(written);
        findings.steps.push(ProgramStep {
            lower_bound,
            upper_bound,
            ..ProgramStep::default()
        });
        ending?;
        if let [Some(lower), Some(upper)] = findings.bounds(written)
            && goal.is_met(lower, upper)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Findings {
    /// The lower and the upper bound on the program's own objective.
    fn bounds(&self, written: &Written) -> [Option<&Rational>; 2] {
        let [first, second] =
            [&self.variables, &self.matrix].map(|point| point.as_ref().map(|point| &point.value));
        if written.pair.sign.is_negative() {
            [second, first]
        } else {
            [first, second]
        }
    }

    fn progress(&self, written: &Written) -> Progress {
        let [lower_bound, upper_bound] = self
            .bounds(written)
            .map(|bound| bound.map(Rational::to_f64));
        Progress {
            lower_bound,
            upper_bound,
            ..Progress::new(STAGE, self.rounds)
        }
    }
}

/// Keeps the point whose value times `sign` is greater.
pub(super) fn keep_better(
    best: &mut Option<ProgramSolution>,
    offered: Option<ProgramSolution>,
    sign: &Rational,
) {
    *best = best
        .take()
        .into_iter()
        .chain(offered)
        .max_by_key(|point| &point.value * sign);
}

impl Solver<'_> {
    /// Seeks a proved point of each side, with values within the relative `gap`.
    fn narrow(
        &mut self,
        gap: f64,
        findings: &mut Findings,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let sign = &self.written.pair.sign;
        let mut is_first = true;
        while let Some(multipliers) =
            self.bundle
                .converge(gap, &findings.progress(self.written), monitor)?
        {
            let monitor = &mut monitor.inner(findings.progress(self.written));
            // X comes first, since the other proof may never end.
            if is_first {
                keep_better(
                    &mut findings.matrix,
                    self.matrix(&multipliers, monitor)?,
                    &-sign,
                );
            }
            match self.prove_centre(monitor)? {
                Attempt::CutOff(cut) => {
                    self.bundle.add(cut);
                    is_first = false;
                    continue;
                }
                Attempt::Proved(point) => keep_better(&mut findings.variables, Some(point), sign),
                Attempt::Undecided => {}
            }
            if !is_first {
                keep_better(
                    &mut findings.matrix,
                    self.matrix(&multipliers, monitor)?,
                    &-sign,
                );
            }
            break;
        }
        Ok(())
    }

    fn prove_centre(&self, monitor: &mut Monitor) -> Result<Attempt, Limit> {
        // The margin of an entry off the diagonal may be only δ/n.
        let room = self.bundle.margin / (8 * self.floats.constant.nrows()) as f64;
        let variables = self.floats.variables(&self.bundle.centre, room);
        match self.written.is_standard() {
            true => self.prove_copositive(&variables, monitor),
            false => self.prove_completely_positive(variables, monitor),
        }
    }

    /// An exact X near the sum of the cuts.
    fn matrix(
        &self,
        multipliers: &Multipliers,
        monitor: &mut Monitor,
    ) -> Result<Option<ProgramSolution>, Limit> {
        match self.written.is_standard() {
            true => self.completely_positive_matrix(multipliers, monitor),
            false => self.copositive_matrix(multipliers, monitor),
        }
    }

    fn prove_copositive(
        &self,
        variables: &[Rational],
        monitor: &mut Monitor,
    ) -> Result<Attempt, Limit> {
        let pair = &self.written.pair;
        let Membership::Outside(witness) = is_copositive(&pair.pencil.at(variables), monitor)?
        else {
            return Ok(Attempt::Proved(self.written.copositive_solution(
                pair,
                variables,
                Kind::Point,
            )));
        };
        let matrix = self.floats.at(&self.bundle.centre);
        let point = descend_from(&(&matrix / matrix.amax()), &on_unit_scale(&witness));
        Ok(self.cut_off(
            self.bundle
                .separator
                .square(point, self.bundle.margin / matrix.amax()),
        ))
    }

    fn prove_completely_positive(
        &self,
        variables: Vec<Rational>,
        monitor: &mut Monitor,
    ) -> Result<Attempt, Limit> {
        let matrix = self.written.pair.pencil.at(&variables);
        let options = FactorOptions {
            any_length: true,
            ..FactorOptions::default()
        };
        let verdict = factor(&matrix, &options, monitor).map(|report| report.verdict);
        let cut = match verdict {
            Ok(FactorVerdict::CompletelyPositive { factorization, .. }) if factorization.exact => {
                let terms = Terms(
                    factorization
                        .weights
                        .into_iter()
                        .zip(factorization.factors)
                        .collect(),
                );
                return Ok(Attempt::Proved(self.written.factored_solution(
                    &matrix,
                    terms,
                    Some(variables),
                )));
            }
            Ok(FactorVerdict::NotCompletelyPositive { cut, .. }) => Some(cut),
            _ => self.cut_within_margin(monitor)?,
        };
        Ok(cut.map_or(Attempt::Undecided, |cut| {
            self.cut_off(Shape::Copositive(cut.to_unit_floats().0))
        }))
    }

    /// Where the matrix is too near the boundary for `factor`, it is further outside once the margin is taken off.
    fn cut_within_margin(&self, monitor: &mut Monitor) -> Result<Option<Matrix>, Limit> {
        let lowered = self.floats.at(&self.bundle.centre)
            - self.bundle.margin * &self.bundle.separator.interior;
        let exact = Matrix::from_fn(lowered.nrows(), |i, j| {
            Rational::from_f64(lowered[(i, j)]).unwrap_or_default()
        });
        generate(
            &mut Columns::new(lowered),
            &exact,
            &mut SearchContext::new(STAGE, monitor),
        )
    }

    /// A cut that floats cannot see would bring the same centre back.
    fn cut_off(&self, cut: Shape) -> Attempt {
        let (matrix, bundle) = (cut.matrix(), &self.bundle);
        let wanted = bundle.margin / 2.0 * matrix.dot(&bundle.separator.interior);
        match matrix.dot(&self.floats.at(&bundle.centre)) < wanted {
            true => Attempt::CutOff(cut),
            false => Attempt::Undecided,
        }
    }

    /// X = Σ wvvᵀ over the cuts, with exact weights that meet the equations.
    fn completely_positive_matrix(
        &self,
        multipliers: &Multipliers,
        monitor: &mut Monitor,
    ) -> Result<Option<ProgramSolution>, Limit> {
        let pair = &self.written.pair;
        let active = exact_vectors(multipliers.iter().map(|(cut, _)| &cut.shape));
        let mut columns = Vec::new();
        for vector in &active {
            monitor.poll()?;
            columns.push(pair.pencil.pairings(&Matrix::outer(vector)));
        }
        let terms = match combination(&columns, &pair.objective, monitor)? {
            Some(weights) if !weights.iter().any(Rational::is_negative) => {
                Some(Terms(weights.into_iter().zip(active).collect()))
            }
            _ => self.weigh_all_cuts(monitor)?,
        };
        let Some(terms) = terms else {
            return Ok(None);
        };
        let matrix = terms.sum(pair.pencil.order(), monitor)?;
        Ok(Some(self.written.factored_solution(&matrix, terms, None)))
    }

    /// At a degenerate optimum the cuts with a multiplier are too few, and the exact simplex method picks others.
    fn weigh_all_cuts(&self, monitor: &mut Monitor) -> Result<Option<Terms>, Limit> {
        let (pair, vectors) = (&self.written.pair, exact_vectors(self.bundle.shapes()));
        let mut program = ExactLp::maximize(pair.objective.clone());
        for (label, vector) in vectors.iter().enumerate() {
            monitor.poll()?;
            let coefficients = pair.pencil.pairings(&Matrix::outer(vector));
            program.add(
                label,
                &Inequality {
                    coefficients,
                    constant: pair.pencil.constant.form(vector),
                },
            );
        }
        let ExactOutcome::Optimal { weights, .. } = program.solve(monitor)? else {
            return Ok(None);
        };
        Ok(Some(Terms(
            weights
                .into_iter()
                .map(|(label, weight)| (weight, vectors[label].clone()))
                .collect(),
        )))
    }

    /// X = Σ wK over the cuts, plus the margin. It is rounded, a few entries are changed to meet the equations exactly,
    /// and the engine proves it.
    fn copositive_matrix(
        &self,
        multipliers: &Multipliers,
        monitor: &mut Monitor,
    ) -> Result<Option<ProgramSolution>, Limit> {
        let (pair, order) = (&self.written.pair, self.floats.constant.nrows());
        let margin = DMatrix::from_diagonal_element(order, order, self.bundle.dual_margin);
        let sum = multipliers.iter().fold(margin, |sum, (cut, weight)| {
            sum + *weight * cut.shape.matrix()
        }) * self.floats.length;
        let room = self.bundle.dual_margin * self.floats.length / (10 * order * order) as f64;
        let (decimals, blocks) = ((-room.log10()).ceil() as i32, &self.written.blocks);
        let matrix = Matrix::from_fn(order, |i, j| {
            decimal(
                if blocks[i] == blocks[j] {
                    sum[(i, j)]
                } else {
                    0.0
                },
                decimals,
            )
        });
        let pivots = self.floats.pivots();
        let Some(matrix) = pair
            .pencil
            .meet(matrix, &pair.objective, &pivots, monitor)?
        else {
            return Ok(None);
        };
        Ok(match is_copositive(&matrix, monitor)? {
            Membership::Inside(_) => Some(self.written.matrix_solution(&matrix)),
            Membership::Outside(_) => None,
        })
    }
}

/// The vectors v of the cuts vvᵀ, as coprime integers.
fn exact_vectors<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Vec<Vec<Rational>> {
    let exact = |vector: &DVector<f64>| {
        primitive(
            &vector
                .iter()
                .map(|&entry| decimal(entry, 0))
                .collect::<Vec<_>>(),
        )
    };
    shapes
        .filter_map(|shape| match shape {
            Shape::Square(vector) => Some(exact(vector)),
            Shape::Copositive(_) => None,
        })
        .collect()
}

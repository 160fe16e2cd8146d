//! Burer's completely positive reformulation, solved by the doubly nonnegative relaxation and copositive cuts.
//!
//! It needs linear constraints, and bounded variables that are continuous or binary. The reformulation is exact, but the
//! cuts may leave a gap.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone"
//! (dissertation, 2013), Theorems 3.2.2 and 3.2.3. H. Dong and K. Anstreicher, "Separating doubly nonnegative and
//! completely positive matrices" (2010), section 5.

use nalgebra::{DMatrix, DVector};

use crate::numeric::conic::dnn::{DnnProgram, Row};
use crate::solvers::relaxation::CuttingPlanes;
use crate::solvers::solve::bounds::lifted::Lifted;
use crate::solvers::solve::model::form::Form;
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::trace::drawn_point;
use crate::solvers::solve::{SolveMethod, SolveStage};
use crate::{CutOptions, CutsEnd, Limit, Monitor};

const MAX_ORDER: usize = 200;
/// Covers the rounding of the equations, in units of the scaled objective.
const ALLOWANCE: f64 = 1e-10;
const MAX_ROUNDS: usize = 200;
/// The rounds of triangle inequalities, how many each adds for a variable, and the violation that is no solver's error.
const MAX_TRIANGLE_ROUNDS: usize = 50;
const TRIANGLES_PER_VARIABLE: usize = 5;
const MIN_VIOLATION: f64 = 1e-5;
/// In these first rounds each row of the matrix starts a local search, if it has more than this weight.
const LEANING_ROUNDS: u64 = 2;
const MIN_LEANING: f64 = 1e-3;
/// A slack gets at least this range, so that its column does not vanish.
const MIN_SLACK_RANGE: f64 = 1e-6;
/// In an equation whose largest coefficient is 1, a smaller number is taken for rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// An equation of which less than this is left after a substitution has become 0 = 0.
const VANISHED: f64 = 1e-12;

/// The problem in nonnegative coordinates y ≤ 1: a constant, the variables, and slacks.
struct StandardForm {
    /// Row k gives tₖ as a linear function of y. Row 0 gives the constant 1.
    images: DMatrix<f64>,
    /// Each says aᵀy = 0.
    equations: Vec<DVector<f64>>,
}

impl StandardForm {
    fn new(lifted: &Lifted) -> Self {
        let (count, rows) = (lifted.scaling.order(), &lifted.rows[..lifted.given]);
        let most = 2 * count + rows.len();
        let mut images = DMatrix::from_fn(count, most, |k, column| match (k, column) {
            (0, 0) => 1.0,
            (_, 0) => -1.0,
            _ => 2.0 * f64::from(k == column),
        });
        let (mut equations, mut order) = (Vec::new(), count);
        let mut add = |form: &Form, equality: bool, equations: &mut Vec<DVector<f64>>| {
            let mut equation = DVector::zeros(most);
            form.terms
                .iter()
                .for_each(|&(_, k, weight)| equation += images.row(k).transpose() * weight);
            if !equality {
                equation[order] = -(equation[0]
                    + equation
                        .iter()
                        .skip(1)
                        .map(|entry| entry.max(0.0))
                        .sum::<f64>())
                .max(MIN_SLACK_RANGE);
                order += 1;
            }
            equations.push(&equation / equation.amax());
        };
        rows.iter()
            .for_each(|row| add(&row.form, row.equality, &mut equations));
        for k in 1..count {
            if !equations
                .iter()
                .filter_map(as_constant)
                .any(|weights| weights[k] >= 1.0 - NEGLIGIBLE)
            {
                add(&Form::line(1.0, -1.0, k), false, &mut equations);
            }
        }
        images.resize_horizontally_mut(order, 0.0);
        Self {
            images,
            equations: equations
                .into_iter()
                .map(|equation| equation.rows(0, order).into())
                .collect(),
        }
    }

    /// The second form: the constant becomes αᵀy, for some α ≥ 0 that the equations give.
    fn without_constant(self) -> Self {
        let candidates: Vec<_> = self.equations.iter().filter_map(as_constant).collect();
        let Some(sum) = candidates.iter().cloned().reduce(|sum, next| sum + next) else {
            return self;
        };
        let mut substitution = DMatrix::identity(sum.len(), sum.len());
        substitution.set_row(0, &(sum.transpose() / candidates.len() as f64));
        let substitution = substitution.remove_column(0);
        let equations = self
            .equations
            .iter()
            .map(|equation| substitution.tr_mul(equation));
        Self {
            equations: equations
                .filter(|equation| equation.amax() > VANISHED)
                .collect(),
            images: self.images * substitution,
        }
    }

    /// The matrix of a form in t, as a form in y.
    fn matrix(&self, form: &Form) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.images.nrows(), self.images.nrows());
        form.terms
            .iter()
            .for_each(|&(i, j, weight)| matrix[(i, j)] = weight / 2.0);
        self.images.tr_mul(&(matrix.transpose() + matrix)) * &self.images
    }

    fn moments(&self, matrix: &DMatrix<f64>) -> DMatrix<f64> {
        &self.images * matrix * self.images.transpose()
    }

    fn row(&self, row: &crate::solvers::solve::model::form::Row) -> Row {
        Row::inner(
            &self.matrix(&row.form),
            0.0,
            if row.equality { 0.0 } else { f64::INFINITY },
        )
    }

    /// Burer's program: each equation enters as it stands, and squared.
    fn program(&self, lifted: &Lifted) -> DnnProgram {
        let order = self.images.ncols();
        let mut program = DnnProgram::new(self.matrix(&lifted.objective), order as f64);
        program
            .rows
            .push(Row::inner(&self.matrix(&Form::line(1.0, 0.0, 0)), 1.0, 1.0));
        for equation in &self.equations {
            let factors = [self.images.row(0).transpose(), equation.clone()];
            program.rows.extend(
                factors.map(|factor| Row::inner(&(equation * factor.transpose()), 0.0, 0.0)),
            );
        }
        program.kernel.clone_from(&self.equations);
        program
            .rows
            .extend(lifted.rows[lifted.given..].iter().map(|row| self.row(row)));
        program
    }
}

/// The weights α ≥ 0 if the equation can be written αᵀy = 1, in the coordinates after the constant.
fn as_constant(equation: &DVector<f64>) -> Option<DVector<f64>> {
    let mut weights = equation / -equation[0];
    weights[0] = 0.0;
    (equation[0].abs() > NEGLIGIBLE && weights.min() >= 0.0).then_some(weights)
}

pub(crate) fn run(
    method: SolveMethod,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    if !complete_box(state, monitor)? {
        return Ok(());
    }
    let mut lifted = Lifted::new(state.floats, &state.region, &[], |_| true);
    if lifted.scaling.order() + lifted.given > MAX_ORDER {
        state.obstacle = Some(
            "The reformulation would be too large. The default method needs no such matrix.".into(),
        );
        return Err(Limit::Memory);
    }
    let standard = match method {
        SolveMethod::BurerReduced => StandardForm::new(&lifted).without_constant(),
        _ => StandardForm::new(&lifted),
    };
    let mut program = standard.program(&lifted);
    if state.options.triangles {
        let monitor = &mut monitor.inner(state.progress(SolveStage::Relaxation));
        add_triangles(&mut program, &mut lifted, &standard, monitor);
    }
    let options = CutOptions {
        method: state.options.family,
        rounds: if state.options.cuts { MAX_ROUNDS } else { 0 },
        ..CutOptions::default()
    };
    let mut cutting = CuttingPlanes::new(program, &options).map_err(|error| {
        state.obstacle = Some(format!("For this reformulation, {error}."));
        Limit::Memory
    })?;
    while !state.is_done() && cut_and_solve(&mut cutting, &lifted, &standard, state, monitor)? {}
    let report = cutting.finish();
    state.cuts = report.rounds.iter().map(|round| round.added as u64).sum();
    if let CutsEnd::Stopped { limit } = report.end {
        return Err(limit);
    }
    let cuts = if state.options.cuts {
        ", even with the copositive cuts that were found"
    } else {
        ""
    };
    state.obstacle = Some(format!(
        "The doubly nonnegative relaxation does not close the gap{cuts}."
    ));
    Ok(())
}

/// Adds triangle inequalities until the relaxation violates none.
fn add_triangles(
    program: &mut DnnProgram,
    lifted: &mut Lifted,
    standard: &StandardForm,
    monitor: &mut Monitor,
) {
    for _ in 0..MAX_TRIANGLE_ROUNDS {
        let Some(point) = program.solve(monitor).point else {
            return;
        };
        let (before, most) = (lifted.rows.len(), TRIANGLES_PER_VARIABLE * lifted.block);
        let added = lifted.add_triangles(&standard.moments(&point.matrix), most, MIN_VIOLATION);
        program
            .rows
            .extend(lifted.rows[before..].iter().map(|row| standard.row(row)));
        if added == 0 || monitor.poll().is_err() {
            return;
        }
    }
}

/// One round, with its bound and its points. False if the rounds have ended.
fn cut_and_solve(
    cutting: &mut CuttingPlanes,
    lifted: &Lifted,
    standard: &StandardForm,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    let is_solved = cutting.round(&mut monitor.inner(state.progress(SolveStage::Relaxation)));
    state.raise_bound(lifted.unscaled(cutting.bound() - ALLOWANCE));
    let Some(point) = cutting.point().filter(|_| is_solved) else {
        return Ok(false);
    };
    let moments = standard.moments(&point.matrix);
    let x = lifted.scaling.point(moments.column(0).as_slice());
    (state.nodes, state.cuts) = (state.nodes + 1, cutting.cuts().len() as u64);
    state.descend_from(&x, monitor)?;
    // The relaxation may mix several optimal points. A row of its matrix leans towards one of them.
    let leanings = if state.nodes <= LEANING_ROUNDS {
        lifted.block
    } else {
        0
    };
    for (k, sign) in (1..leanings).flat_map(|k| [(k, 1.0), (k, -1.0)]) {
        let leaning = moments.column(0) + moments.column(k) * sign;
        if leaning[0] > MIN_LEANING && !state.is_done() {
            let start = lifted.scaling.point((&leaning / leaning[0]).as_slice());
            state.descend_from(&start, monitor)?;
        }
    }
    state.record(SolveStage::Relaxation, monitor, |step| {
        step.point = drawn_point(&x)
    })?;
    Ok(true)
}

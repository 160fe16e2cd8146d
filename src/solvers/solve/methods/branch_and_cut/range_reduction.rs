//! Deng's range reduction (section 5.2), for variables of any sign.

use crate::solvers::solve::bounds::lifted::{Lifted, Tangents};
use crate::solvers::solve::bounds::lifted_model::{Curvature, LiftedModel};
use crate::solvers::solve::bounds::propagate::narrow;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region};
use crate::solvers::solve::model::form::Form;
use crate::solvers::solve::search::branching::is_wide;
use crate::{Limit, Monitor};

const ROUNDS: usize = 30;

/// LP-RLT on the products that occur, which has the same projection as on all pairs, under a cutoff.
pub(crate) fn linear_relaxation(floats: &FloatProblem, region: &Region, cutoff: f64) -> Lifted {
    let mut lifted = Lifted::new(
        floats,
        region,
        floats.cutoff_row(cutoff).as_slice(),
        |index| floats.nonlinear[index],
    );
    lifted.add_envelopes(lifted.products(), Tangents::Added);
    lifted
}

/// Bounds each x and its square over LP-RLT, until no interval loses more than the share `negligible` of its
/// first width in a round. False if the region has no feasible point within the cutoff.
pub(crate) fn reduce_ranges(
    floats: &FloatProblem,
    region: &mut Region,
    cutoff: f64,
    negligible: f64,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    let width = |range: (f64, f64)| range.1 - range.0;
    let first = region.clone();
    for _ in 0..ROUNDS {
        let before = region.clone();
        for index in floats
            .indices()
            .filter(|&index| is_wide(before[index], floats.region[index]))
        {
            if !reduce(floats, region, index, cutoff, monitor)? {
                return Ok(false);
            }
        }
        if floats
            .indices()
            .all(|i| width(before[i]) - width(region[i]) <= negligible * width(first[i]))
        {
            break;
        }
    }
    Ok(true)
}

fn reduce(
    floats: &FloatProblem,
    region: &mut Region,
    index: usize,
    cutoff: f64,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    let lifted = linear_relaxation(floats, region, cutoff);
    let place = lifted.scaling.axes[index].place;
    let mut conic = LiftedModel::new(&lifted, Curvature::None);
    let mut range_of = |function: Form| {
        let (form, error) = lifted.scaling.form(&function);
        let mut least = |sign: f64| {
            let bound = conic
                .minimize(
                    &form.plus(-form.constant()).scaled(sign / form.scale()),
                    monitor,
                )?
                .bound;
            Ok(sign * form.constant() - error + form.scale() * bound)
        };
        Ok((least(1.0)?, -least(-1.0)?))
    };
    let (mut lower, mut upper) = range_of(Form::line(0.0, 1.0, index))?;
    if lifted.products().contains(&(place, place)) {
        // The square puts x in [−far, −near] or in [near, far].
        let (least, greatest) = range_of(Form::new([(index, index, 1.0)]))?;
        let (near, far) = (
            least.max(0.0).sqrt().next_down(),
            greatest.max(0.0).sqrt().next_up(),
        );
        (lower, upper) = (lower.max(-far), upper.min(far));
        (lower, upper) = (
            if lower > -near {
                lower.max(near)
            } else {
                lower
            },
            if upper < near {
                upper.min(-near)
            } else {
                upper
            },
        );
    }
    Ok(narrow(floats, region, index, (lower, upper)))
}

//! The relaxations Shor, LP-RLT and SDP-RLT, each solved once (Deng, problems 5.3 to 5.5).

use crate::solvers::solve::bounds::lifted::Lifted;
use crate::solvers::solve::bounds::posed::Curvature;
use crate::solvers::solve::model::form::Row;
use crate::solvers::solve::model::program::{Program, Region};
use crate::solvers::solve::search::Search;
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::trace::drawn_point;
use crate::solvers::solve::{SolveMethod, SolveStage};
use crate::{Limit, Monitor};

/// The problem with McCormick's inequalities on every pair of variables in products.
pub(crate) fn with_envelopes(program: &Program, region: &Region, cuts: &[Row]) -> Lifted {
    let mut lifted = Lifted::new(program, region, cuts, |index| program.nonlinear[index]);
    lifted.add_envelopes(lifted.all_pairs(), true);
    lifted
}

pub(crate) fn run(
    method: SolveMethod,
    search: &mut Search,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    if !complete_box(search, monitor)? {
        return Ok(());
    }
    let program = search.program;
    let mut lifted = match method {
        SolveMethod::Shor => Lifted::new(program, &search.region, &[], |index| {
            program.nonlinear[index]
        }),
        _ => with_envelopes(program, &search.region, &[]),
    };
    let curvature = if method == SolveMethod::LpRlt {
        Curvature::None
    } else {
        Curvature::Semidefinite
    };
    loop {
        let relaxed = lifted.relax(
            curvature,
            &mut monitor.inner(search.progress(SolveStage::Relaxation)),
        )?;
        let point = relaxed.point(&lifted.frame);
        search.raise_bound(relaxed.bound);
        search.nodes += 1;
        if let Some(x) = &point {
            search.descend_from(x, monitor)?;
        }
        search.record(SolveStage::Relaxation, monitor, |step| {
            step.point = point.as_deref().and_then(drawn_point)
        })?;
        let Some(moments) = relaxed.moments else {
            search.obstacle = Some("The relaxation gives no finite bound.".into());
            return Ok(());
        };
        let separates = search.options.triangles && !search.is_done() && search.nodes < 100;
        let added = if separates {
            lifted.add_triangles(&moments, 20 * lifted.block, 1e-6)
        } else {
            0
        };
        search.cuts += added as u64;
        if added == 0 {
            search.obstacle = Some("This relaxation is not tight enough to close the gap.".into());
            return Ok(());
        }
    }
}

//! The rows of the table, and the runs that several papers share.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use orthant::{
    CutOptions, CutReport, Graph, Monitor, SolveMethod, SolveOptions, SolveReport, SolveStatus,
    StableSetMethod, StableSetOptions, read_problem, solve, stable_set,
};

/// Only a fault should reach this. A count that depended on it would differ between machines.
const TIME_LIMIT: Duration = Duration::from_secs(60);
pub const ANY_NODES: u64 = u64::MAX;

/// An empty `method` or `problem` is that of the row above.
pub fn row([method, problem, figure, paper]: [&str; 4], ours: impl Display) {
    let line = format!("| {method} | {problem} | {figure} | {paper} | {ours} |");
    println!("{}", line.replace("|  ", "| "));
}

pub fn heading(paper: &str) {
    println!("| **{paper}** | | | | |");
}

pub fn list<Item: Display>(items: impl IntoIterator<Item = Item>) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(", ")
}

pub fn monitor() -> Monitor<'static> {
    Monitor::default().with_time_limit(TIME_LIMIT)
}

/// The result, and the seconds that it took.
pub fn timed<Found>(work: impl FnOnce() -> Found) -> (Found, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// The search is stopped soon after `nodes` boxes or ellipsoids.
pub fn solved(
    text: &str,
    method: SolveMethod,
    nodes: u64,
    choose: impl FnOnce(&mut SolveOptions),
) -> SolveReport {
    let mut options = SolveOptions::default();
    options.method = method;
    choose(&mut options);
    let mut monitor = monitor().with_observer(move |progress| {
        let is_tree = matches!(progress.stage, "branch and bound" | "ellipsoid cover");
        if is_tree && progress.steps >= nodes {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    solve(&read_problem(text).unwrap().problem, &options, &mut monitor).unwrap()
}

/// The count, and the gap if that is still open.
pub fn closed(report: &SolveReport, count: u64) -> String {
    let gap = 100.0 * report.gap.unwrap_or(f64::INFINITY);
    match report.status {
        SolveStatus::Optimal => count.to_string(),
        _ => format!("a gap of {gap:.1}% after {count}"),
    }
}

pub fn rounds_of_cuts(graph: &Graph, choose: impl FnOnce(&mut CutOptions)) -> CutReport {
    let mut options = StableSetOptions::default();
    options.method = StableSetMethod::Cuts;
    choose(&mut options.cuts);
    let report = stable_set(graph, &options, &mut monitor()).unwrap();
    report.cuts.unwrap()
}

/// The bound after this many rounds, or after the last if the gap closed before.
pub fn bound_after(report: &CutReport, rounds: usize) -> f64 {
    let last = report.rounds.iter().take(rounds + 1).next_back();
    last.and_then(|round| round.bound).unwrap()
}

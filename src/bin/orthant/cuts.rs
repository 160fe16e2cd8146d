//! The arguments and the table of a cutting-plane loop, for the jobs that have one.

use std::io::{self, Write};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use orthant::{CutOptions, CutReport, CutsEnd, SeparateMethod};
use serde::de::DeserializeOwned;

use crate::arguments::{by_name, names};
use crate::text;

#[derive(clap::Args)]
pub struct Rounds {
    /// With cuts: the most rounds, or 0 for the doubly nonnegative relaxation alone
    #[arg(long, value_name = "COUNT", default_value_t = CutOptions::default().rounds)]
    rounds: usize,
    /// With cuts: the most that one round adds
    #[arg(long, value_name = "COUNT", default_value_t = CutOptions::default().per_round)]
    per_round: usize,
}

impl Rounds {
    pub fn options(&self, method: SeparateMethod, trace: bool) -> CutOptions {
        let mut options = CutOptions::default();
        (
            options.method,
            options.rounds,
            options.per_round,
            options.trace,
        ) = (method, self.rounds, self.per_round, trace);
        options
    }
}

/// Parses one of a job's methods, or a family of cuts, which stands for its method `cuts` with that family.
pub fn method_or_family<T>() -> impl TypedValueParser<Value = (T, SeparateMethod)>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    let families = names::<SeparateMethod>()
        .iter()
        .filter(|&&name| !matches!(name, "auto" | "berman-xu"));
    PossibleValuesParser::new(names::<T>().iter().chain(families)).try_map(|name| {
        match by_name(&name) {
            Ok(method) => Ok((method, SeparateMethod::Auto)),
            Err(_) => by_name("cuts").and_then(|method| Ok((method, by_name(&name)?))),
        }
    })
}

/// Writes the bound of the relaxation, which has the given name, and then that of each round.
pub fn describe(report: &CutReport, relaxation: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "The bound after each round, shown to the nearest 10⁻⁶:"
    )?;
    for (number, round) in report.rounds.iter().enumerate() {
        let bound = round
            .bound
            .map_or("none".into(), |bound| format!("{bound:.6}"));
        match (number, round.added) {
            (0, _) => writeln!(out, "  {bound}  {relaxation}")?,
            (_, 1) => writeln!(out, "  {bound}  round {number}, 1 cut")?,
            (_, added) => writeln!(out, "  {bound}  round {number}, {added} cuts")?,
        }
    }
    let cause = match &report.end {
        CutsEnd::Closed => "the gap is closed",
        CutsEnd::NoCut => "the method finds no further cut",
        CutsEnd::Stalled => "the value has stopped moving",
        CutsEnd::Infeasible => "the relaxation is infeasible",
        CutsEnd::Failed { cause } => cause,
        CutsEnd::Stopped { limit } => text::limit(*limit),
        _ => "--rounds allows no more",
    };
    writeln!(out, "The rounds ended because {cause}.")
}

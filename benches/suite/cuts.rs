//! The bound that each family of cuts reaches in ten rounds on the stable set problems of the literature.

#[path = "../../tests/suite/graphs.rs"]
pub mod graphs;

use std::time::{Duration, Instant};

use orthant::SeparateMethod::*;
use orthant::{Monitor, StableSetMethod, StableSetOptions, stable_set};

const TIME_LIMIT: Duration = Duration::from_secs(10);

pub fn run() {
    let graphs = [
        graphs::pena(2),
        graphs::pena(3),
        graphs::g12(),
        graphs::pena(4),
        graphs::pena(5),
    ];
    println!("bound (rounds, seconds), within {TIME_LIMIT:?}");
    println!(
        "{:22}{}",
        "",
        graphs
            .iter()
            .map(|graph| format!("G{:<19}", graph.order()))
            .collect::<String>()
    );
    let small = [
        Horn,
        Perron,
        Conic,
        BurerDong,
        TriangleFree,
        HoffmanPereira,
        Subgraph,
    ];
    let large = [
        Blocks,
        Colouring,
        ProjectionWeight,
        ProjectionObjective,
        ProjectionMixed,
        Deepest,
        Clique,
        Auto,
    ];
    for method in small.into_iter().chain(large) {
        let mut options = StableSetOptions::default();
        (options.method, options.cuts.method, options.cuts.rounds) =
            (StableSetMethod::Cuts, method, 10);
        print!("{:22}", method.to_string());
        for graph in &graphs {
            let start = Instant::now();
            let report = stable_set(
                graph,
                &options,
                &mut Monitor::default().with_time_limit(TIME_LIMIT),
            )
            .unwrap();
            let rounds = report.cuts.unwrap().rounds;
            let bound = rounds.last().and_then(|round| round.bound).unwrap();
            print!(
                "{:20}",
                format!(
                    "{bound:.4} ({}, {:.2})",
                    rounds.len() - 1,
                    start.elapsed().as_secs_f64()
                )
            );
        }
        println!();
    }
}
